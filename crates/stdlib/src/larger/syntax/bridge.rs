//! Between values and the expander's [`Operations`] on syntax objects.

use std::cell::Cell;
use std::collections::HashMap;
use std::ptr;

use osier_ast::objects::{self, Expansion, Operations};
use osier_ast::{Host, Syntax};
use osier_reader::{Datum, Diagnostic, Opaque, Sexp, Span};
use osier_runtime::datum::{self, Embedded};
use osier_runtime::{Cx, Fault, Native, Result, Value, Vector};

/// About how many bytes a unit of the expander's work takes up.
const UNIT_BYTES: usize = 128;

/// The expansions whose transformers have been called, innermost last. Some may have ended.
#[derive(Default)]
pub(super) struct Expansions(pub Vec<Expansion>);

/// One builtin's use of the expander.
pub(super) struct Bridge<'h> {
    cx: Cx<'h>,
    /// The fault that a diagnostic stands for while it passes through the expander.
    fault: Cell<Option<Fault>>,
}

/// The bridge, and the units that it has been charged.
struct Account<'b, 'h>(&'b Bridge<'h>, usize);

pub(super) fn operate<'h, T>(
    cx: Cx<'h>,
    work: impl FnOnce(&Bridge<'h>, &mut Operations<'_>) -> Result<T, Diagnostic>,
) -> Result<T> {
    let expansion = {
        let Expansions(all) = &mut *cx.state();
        all.retain(Expansion::is_open);
        all.last().cloned()
    };
    let bridge = Bridge { cx, fault: Cell::new(None) };
    objects::operate(expansion.as_ref(), &mut Account(&bridge, 0), |it| work(&bridge, it))
        .map_err(|error| bridge.fault.take().unwrap_or_else(|| error.into()))
}

/// As [`operate`], for `work` that makes a syntax object or a datum.
pub(super) fn make<'h>(
    cx: Cx<'h>,
    work: impl FnOnce(&Bridge<'h>, &mut Operations<'_>) -> Result<Sexp, Diagnostic>,
) -> Result<Value<'h>> {
    to_value(cx, &operate(cx, work)?)
}

pub(super) fn to_value<'h>(cx: Cx<'h>, object: &Sexp) -> Result<Value<'h>> {
    let mut made = HashMap::new();
    datum::to_value_with(cx, object, &mut |opaque| {
        let Some(syntax) = opaque.downcast_ref::<Syntax>() else {
            return datum::to_value(cx, &Datum::Opaque(opaque.clone()).into());
        };
        if let Some(&same) = made.get(&ptr::from_ref(syntax)) {
            return Ok(same);
        }
        let object = cx.host_object("syntax object", display, Embedded(opaque.clone()))?.value();
        made.insert(ptr::from_ref(syntax), object);
        Ok(object)
    })
}

fn display<'h>(
    object: Native<'h>,
    cx: Cx<'h>,
    operation: &str,
    _: &[Value<'h>],
) -> Result<Option<Value<'h>>> {
    let syntax = object.get::<Embedded>().and_then(|it| it.0.downcast_ref::<Syntax>());
    let text = syntax.filter(|_| operation == "display").map(|it| format!("#<syntax {it}>"));
    text.map(|text| cx.charge(64).and_then(|()| Ok(cx.string(&text)?.value()))).transpose()
}

impl<'h> Bridge<'h> {
    pub fn pass<T>(&self, outcome: Result<T>) -> Result<T, Diagnostic> {
        outcome.map_err(|fault| {
            self.fault.set(Some(fault));
            Diagnostic::error("osier::run::wrong_type", "")
        })
    }

    /// `value` as an S-expression, whose unwrapped parts are at the use of the macro.
    pub fn read(&self, value: Value<'h>, ops: &Operations<'_>) -> Result<Sexp, Diagnostic> {
        self.pass(datum::to_sexp(self.cx, value, &ops.span()))
    }

    pub fn as_identifier(
        &self,
        value: Value<'h>,
        ops: &mut Operations<'_>,
    ) -> Result<Option<Syntax>, Diagnostic> {
        if value.as_pair().is_some() || value.cast::<Vector<'h>>().is_some() {
            return Ok(None);
        }
        ops.identifier(&self.read(value, ops)?)
    }

    pub fn identifier(
        &self,
        value: Value<'h>,
        ops: &mut Operations<'_>,
    ) -> Result<Syntax, Diagnostic> {
        let found = self.as_identifier(value, ops)?;
        self.pass(found.ok_or_else(|| Fault::wrong_type(self.cx, "an identifier", value)))
    }
}

impl Host for Account<'_, '_> {
    fn charge(&mut self, units: u64, _: &Span) -> Result<(), Diagnostic> {
        let Account(bridge, total) = self;
        *total = total.saturating_add(units as usize);
        bridge.pass(bridge.cx.charge(8 + 4 * units as usize))?;
        bridge.pass(bridge.cx.reserve(total.saturating_mul(UNIT_BYTES)))
    }

    fn retain(&mut self, units: u64) -> Result<Opaque, Diagnostic> {
        let bytes = (units as usize).saturating_mul(UNIT_BYTES);
        self.0.pass(self.0.cx.reservation(bytes)).map(Opaque::new)
    }
}

/// Gives each part of `output` that a renaming macro took from its `input` the place that it had there.
/// Each comes with its S-expression.
pub(super) fn restore_places<'h>(
    cx: Cx<'h>,
    input: (Value<'h>, &mut Sexp),
    output: (Value<'h>, &mut Sexp),
) -> Result<()> {
    let mut places = HashMap::new();
    each_part(cx, input, |keys, span| {
        keys.into_iter().for_each(|key| _ = places.entry(key).or_insert_with(|| span.clone()));
        cx.reserve(places.len() * 80)
    })?;
    each_part(cx, output, |keys, span| {
        keys.iter().filter_map(|key| places.get(key)).take(1).for_each(|it| *span = it.clone());
        Ok(())
    })
}

/// Visits the items of nested lists. Each is known by the pair that holds it, and then by itself.
fn each_part<'h>(
    cx: Cx<'h>,
    root: (Value<'h>, &mut Sexp),
    mut visit: impl FnMut([(Value<'h>, bool); 2], &mut Span) -> Result<()>,
) -> Result<()> {
    let mut unseen = vec![(root.0, false, root.0, root.1)];
    while let Some((holder, is_held, value, sexp)) = unseen.pop() {
        cx.charge(8)?;
        visit([(holder, is_held), (value, false)], &mut sexp.span)?;
        if let Datum::List(items) | Datum::Dotted(items, _) = &mut sexp.datum {
            let pairs = std::iter::successors(value.as_pair(), |pair| pair.cdr().as_pair());
            let start = unseen.len();
            unseen.extend(
                pairs.zip(items).map(|(pair, item)| (pair.value(), true, pair.car(), item)),
            );
            unseen[start..].reverse();
        }
    }
    Ok(())
}
