//! Procedures written in Rust. Name, arity, type errors and documentation come from one
//! declaration.

use std::ops::Range;

use crate::convert::FromValue;
use crate::cx::Cx;
use crate::fault::{Fault, Result};
use crate::objects::check_range;
use crate::value::Value;

/// Declares procedures as plain typed functions, and lists them in a constant `BUILTINS`.
///
/// A parameter is a [`Cx`], which takes no argument; anything [`FromValue`]; an `Option` of such a
/// type, which is optional; [`Bounds`]; or a slice of values, which takes the rest. The result is anything
/// [`IntoValue`](crate::IntoValue). The only lifetime is `'h`. A function may have
/// several names, each after its own documentation.
///
/// ```
/// use osier_runtime::{Cx, Heap, Pair, Value, builtins};
///
/// builtins!(
///     /// A pair with the car and the cdr of `pair` exchanged.
///     #[name = "flip"]
///     fn flip<'h>(cx: Cx<'h>, pair: Pair<'h>) -> Pair<'h> {
///         cx.cons(pair.cdr(), pair.car())
///     }
/// );
///
/// assert_eq!(BUILTINS[0].signature(), "(flip pair)");
/// Heap::new().enter(|cx| assert!(BUILTINS[0].call(cx, &[Value::NULL]).is_err()));
/// ```
#[macro_export]
macro_rules! builtins {
    // A rule of its own, since the parameters cannot be repeated within the repetition of names.
    (@table $($function:ident, $params:expr, $($name:literal [$($doc:literal)+])+;)*) => {
        &[$($($crate::Builtin::new($name, concat!($params, $("\n", $doc),+), $function.0, $function.1),)+)*]
    };
    ($(
        $($(#[doc = $doc:literal])+ #[name = $name:literal])+
        $visibility:vis fn $function:ident $(<$heap:lifetime>)? (
            $($param:ident: $type:ty),* $(,)?
        ) $(-> $result:ty)? $body:block
    )*) => {
        $(
            $($(#[doc = $doc])+)+
            #[inline]
            $visibility fn $function $(<$heap>)? ($($param: $type),*) $(-> $result)? $body
        )*

        /// The procedures of this topic.
        pub const BUILTINS: &[$crate::Builtin] = {
            $(let $function: (_, $crate::BuiltinFn) = {
                const fn params<$($heap)?>() -> &'static [$crate::Shape] {
                    const { &[$(<$type as $crate::Param>::SHAPE),*] }
                }
                (params(), |cx, _args| {
                    let _args = &mut &*_args;
                    let result = $function($({
                        let $param = $crate::Param::take(cx, _args)?;
                        $param
                    }),*);
                    $crate::IntoValue::into_value(result, cx)
                })
            };)*
            $crate::builtins!(@table $(
                $function, concat!($(stringify!($param), " "),*), $($name [$($doc)+])+;
            )*)
        };
    };
}

/// The code of a builtin.
pub type BuiltinFn = for<'h> fn(Cx<'h>, &[Value<'h>]) -> Result<Value<'h>>;

/// A procedure written in Rust. See [`builtins!`].
pub struct Builtin {
    /// What programs call it.
    pub name: &'static str,
    /// How many arguments it takes.
    pub arity: Arity,
    /// A line of the parameters' names, and then the documentation. It is one text, since each
    /// pointer in a static has to be relocated whenever the program starts.
    text: &'static str,
    shapes: [Shape; MOST_PARAMS],
    function: BuiltinFn,
}

const MOST_PARAMS: usize = 8;

/// How many arguments a procedure takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity {
    /// At least this many.
    pub min: usize,
    /// At most this many, if there is a bound.
    pub max: Option<usize>,
}

impl Arity {
    /// Whether a call may have `count` arguments.
    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        self.min <= count && self.max.is_none_or(|max| count <= max)
    }
}

/// How many arguments a parameter takes.
#[derive(Clone, Copy)]
pub enum Shape {
    /// None.
    Context,
    /// One.
    Required,
    /// One, if there is one.
    Optional,
    /// A start and an end, as far as there are any.
    Bounds,
    /// All that are left.
    Rest,
}

impl Builtin {
    /// What [`builtins!`] expands to.
    pub const fn new(
        name: &'static str,
        text: &'static str,
        params: &[Shape],
        function: BuiltinFn,
    ) -> Builtin {
        let (mut min, mut max, mut bounded, mut index) = (0, 0, true, 0);
        let mut shapes = [Shape::Context; MOST_PARAMS];
        assert!(params.len() <= MOST_PARAMS, "a builtin has too many parameters");
        while index < params.len() {
            shapes[index] = params[index];
            match params[index] {
                Shape::Context => {}
                Shape::Required => (min, max) = (min + 1, max + 1),
                Shape::Optional => max += 1,
                Shape::Bounds => max += 2,
                Shape::Rest => bounded = false,
            }
            index += 1;
        }
        let arity = Arity { min, max: if bounded { Some(max) } else { None } };
        Builtin { name, arity, text, shapes, function }
    }

    /// Calls it. The caller has checked the number of arguments.
    #[inline(always)]
    pub fn call<'h>(&self, cx: Cx<'h>, args: &[Value<'h>]) -> Result<Value<'h>> {
        (self.function)(cx, args)
    }

    /// How a call looks: `(substring string start [end])`.
    pub fn signature(&self) -> String {
        let names = self.text.lines().next().unwrap_or_default();
        let params = names.split_terminator(' ').zip(self.shapes).map(|(name, shape)| {
            let name = name.trim_matches('_').replace('_', "-");
            match shape {
                Shape::Context => String::new(),
                Shape::Required => format!(" {name}"),
                Shape::Optional => format!(" [{name}]"),
                Shape::Bounds => format!(" [start{0}] [end{0}]", name.trim_start_matches("range")),
                Shape::Rest => format!(" {name} ..."),
            }
        });
        format!("({}{})", self.name, params.collect::<String>())
    }

    /// What it does.
    pub fn doc(&self) -> String {
        self.text.lines().skip(1).map(str::trim).collect::<Vec<_>>().join(" ")
    }
}

/// The type of a builtin's parameter.
pub trait Param<'a, 'h>: Sized {
    /// How many arguments it takes.
    const SHAPE: Shape;

    /// Takes them from the front of `args`.
    fn take(cx: Cx<'h>, args: &mut &'a [Value<'h>]) -> Result<Self>;
}

impl<'h> Param<'_, 'h> for Cx<'h> {
    const SHAPE: Shape = Shape::Context;

    #[inline(always)]
    fn take(cx: Cx<'h>, _: &mut &[Value<'h>]) -> Result<Self> {
        Ok(cx)
    }
}

impl<'h, T: FromValue<'h>> Param<'_, 'h> for T {
    const SHAPE: Shape = Shape::Required;

    #[inline(always)]
    fn take(cx: Cx<'h>, args: &mut &[Value<'h>]) -> Result<Self> {
        match args.split_off_first() {
            Some(&value) => cx.expect(value),
            None => Err(Fault::too_few_arguments()),
        }
    }
}

impl<'h, T: FromValue<'h>> Param<'_, 'h> for Option<T> {
    const SHAPE: Shape = Shape::Optional;

    #[inline(always)]
    fn take(cx: Cx<'h>, args: &mut &[Value<'h>]) -> Result<Self> {
        args.split_off_first().map(|&value| cx.expect(value)).transpose()
    }
}

impl<'a, 'h> Param<'a, 'h> for &'a [Value<'h>] {
    const SHAPE: Shape = Shape::Rest;

    #[inline(always)]
    fn take(_: Cx<'h>, args: &mut &'a [Value<'h>]) -> Result<Self> {
        Ok(std::mem::take(args))
    }
}

/// The optional `start` and `end` that select part of a string, a vector or a bytevector.
///
/// A parameter `range` shows as `[start] [end]`, and `range2` as `[start2] [end2]`.
#[derive(Clone, Copy, Default)]
pub struct Bounds(pub Option<usize>, pub Option<usize>);

impl Bounds {
    /// The indexes that are selected among `length` elements, if they fit; by default, all.
    #[inline]
    pub fn within(self, length: usize) -> Result<Range<usize>> {
        let range = self.0.unwrap_or(0)..self.1.unwrap_or(length);
        check_range(&range, length).map(|_| range)
    }
}

impl<'h> Param<'_, 'h> for Bounds {
    const SHAPE: Shape = Shape::Bounds;

    #[inline(always)]
    fn take(cx: Cx<'h>, args: &mut &[Value<'h>]) -> Result<Self> {
        Ok(Bounds(Param::take(cx, args)?, Param::take(cx, args)?))
    }
}
