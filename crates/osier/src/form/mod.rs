//! Special forms that the host writes in Rust, and the modules that hold them or that they open.
//!
//! A use `(name a b)` is lowered to `(procedure 'usage (lambda () a) (lambda () b))`, where the
//! lambdas have the form's variables as their parameters, and `usage` tells how all was written. So
//! operands are compiled once, with the script.

mod lower;
mod module;
mod operand;

use std::fmt;
use std::ops::{Bound, Range, RangeBounds};
use std::sync::Arc;

pub(crate) use module::Installed;
pub use module::Module;
pub use operand::{Operand, OperandKind, Operands};
use osier_ast::LibraryName;
use osier_eval::builtin::Reply;
use osier_eval::internal::Evaluator;
use osier_reader::Name;
use osier_runtime::{Arity, Fault};
use osier_vm::{Description, HostHeader};

pub(crate) use self::lower::{Lowering, Rule};
use crate::convert::give;
use crate::{Context, IntoValue, Result};

/// A special form: it gets its [operands](Operands) unevaluated, and evaluates each never, once or
/// many times.
///
/// What a form declares is checked before anything runs, also in a branch that is never taken: the
/// number of operands, the options, and that every name within it is defined.
///
/// ```
/// use osier::{Engine, Form, Value};
///
/// // (LET name value body)
/// let form = Form::new(3, |cx, operands| {
///     let value: Value = operands[1].eval(cx)?;
///     operands[2].eval_with::<Value>(cx, (value,))
/// });
///
/// let mut engine = Engine::new();
/// engine.register_form("LET", form.binds(0, 2))?;
/// assert_eq!(engine.eval::<i32>("(LET x 6 (* x 7))")?, 42);
/// assert_eq!(engine.eval::<i32>("(LET x x 1)").unwrap_err().message(), "`x` is not defined");
/// # Ok::<(), osier::Error>(())
/// ```
#[must_use]
pub struct Form {
    count: Range<usize>,
    options: Vec<Name>,
    rules: Vec<(Range<usize>, Rule)>,
    scopes: Vec<(Range<usize>, Module)>,
    description: Option<Description>,
    run: Box<Run>,
}

type Run = dyn Fn(&mut Evaluator<'_>) -> Result<Reply, Fault> + Send + Sync;

impl Form {
    /// A form that takes `count` operands, such as `3` or `1..`, not counting its options.
    pub fn new<R: IntoValue>(
        count: impl Numbers,
        run: impl Fn(&mut Context<'_>, &Operands) -> Result<R> + Send + Sync + 'static,
    ) -> Form {
        let run = Box::new(move |inner: &mut Evaluator<'_>| {
            let operands = inner.arguments(Operands::of)?;
            let result = run(&mut Context::nested(inner), &operands)?;
            inner.reply(|cx, _| give(cx, result))
        });
        Form {
            count: count.range(),
            options: Vec::new(),
            rules: Vec::new(),
            scopes: Vec::new(),
            description: None,
            run,
        }
    }

    /// Documents it for [tools](crate::Vocabulary). The `operands` are written as in a use, such as
    /// `times body ...`.
    pub fn documented(mut self, operands: &str, doc: &str) -> Form {
        self.description = Some(Description { parameters: operands.into(), doc: doc.into() });
        self
    }

    /// Allows `#:name value` before, between or after the operands.
    pub fn option(mut self, name: &str) -> Form {
        self.options.push(name.into());
        self
    }

    /// Makes the operands at `positions` data, not code: they evaluate as if they were quoted.
    pub fn quoted(mut self, positions: impl Numbers) -> Form {
        self.rules.push((positions.range(), Rule::Quoted));
        self
    }

    /// Makes the operand at position `name` the name of a variable, which the operands at `positions`
    /// see. [`Operand::eval_with`] gives it its value.
    pub fn binds(mut self, name: usize, positions: impl Numbers) -> Form {
        self.rules.push((positions.range(), Rule::Binds(name)));
        self
    }

    /// Lets the operands at `positions` see variables of these names. [`Operand::eval_with`] gives
    /// them their values.
    pub fn variables(
        mut self,
        positions: impl Numbers,
        names: impl IntoIterator<Item: AsRef<str>>,
    ) -> Form {
        let names = names.into_iter().map(|name| name.as_ref().into()).collect();
        self.rules.push((positions.range(), Rule::Variables(names)));
        self
    }

    /// Lets the operands at `positions`, and nothing outside them, see the members of `module`.
    pub fn scope(mut self, positions: impl Numbers, module: Module) -> Form {
        self.scopes.push((positions.range(), module));
        self
    }

    /// Puts what the form needs at run time into the engine, and gives what lowers its uses.
    pub(crate) fn install(self, context: &mut Context<'_>, name: &str) -> Result<Arc<Lowering>> {
        let Form { count, options, mut rules, scopes, description, run } = self;
        let library = LibraryName::new([name]);
        for (positions, module) in scopes {
            rules.push((positions, Rule::Members(module.install(context, &library)?)));
        }
        let procedure =
            context.inner.function(HostHeader::new(name, Arity { min: 1, max: None }), run)?;
        let procedure = context.hidden_global(&library, name, &procedure)?;
        let words = rules.iter().flat_map(|(_, rule)| rule.words());
        context.inner.scheme().scoping.add_form(&procedure, words);
        let max = (count.end != usize::MAX).then(|| count.end.saturating_sub(1));
        let count = Arity { min: count.start, max };
        Ok(Arc::new(Lowering { count, options, rules, description, procedure }))
    }
}

impl fmt::Debug for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Form").field("options", &self.options).finish_non_exhaustive()
    }
}

/// A number, or a range of them: `2`, `1..`, `..`, `2..=3`. Positions start at 0.
pub trait Numbers {
    #[doc(hidden)]
    fn range(self) -> Range<usize>;
}

impl Numbers for usize {
    fn range(self) -> Range<usize> {
        (self..=self).range()
    }
}

macro_rules! ranges {
    ($($type:ty),*) => {$(
        impl Numbers for $type {
            fn range(self) -> Range<usize> {
                half_open(self)
            }
        }
    )*};
}

ranges!(
    Range<usize>,
    std::ops::RangeFrom<usize>,
    std::ops::RangeFull,
    std::ops::RangeInclusive<usize>,
    std::ops::RangeTo<usize>,
    std::ops::RangeToInclusive<usize>
);

fn half_open(range: impl RangeBounds<usize>) -> Range<usize> {
    let start = if let Bound::Included(&start) = range.start_bound() { start } else { 0 };
    match range.end_bound() {
        Bound::Included(last) => start..last.saturating_add(1),
        Bound::Excluded(&end) => start..end,
        Bound::Unbounded => start..usize::MAX,
    }
}
