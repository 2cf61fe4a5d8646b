//! Between forms and values: for `read-string`, `eval` and macros.

use std::collections::HashMap;

use osier_eval::Handle;
use osier_eval::builtin::{Cx, Fault, Result, Value, standard};
use osier_reader::{Datum, Options, Sexp, Span, grow_stack};

use super::{Map, Shape, Vector, entries, items};

/// The value that `form` denotes.
pub(crate) fn to_value<'h>(cx: Cx<'h>, form: &Sexp) -> Result<Value<'h>> {
    ValueMaker { cx, origins: None, bytes: 0 }.value(form)
}

/// `value` as a form with every part at `span`, and about how many bytes that takes.
pub(crate) fn to_form<'h>(cx: Cx<'h>, value: Value<'h>, span: &Span) -> Result<(Sexp, usize)> {
    FormMaker { cx, span, origins: HashMap::new(), bytes: 0 }.finish(value)
}

/// A part of a macro's operands, and the bytes that a copy of it takes.
type Origin<'s> = (&'s Sexp, usize);

/// The forms that a macro's operands were made of. What the macro passes on keeps its place in the
/// source, so errors point at the user's text.
pub(crate) struct Origins<'s> {
    forms: Vec<Origin<'s>>,
    /// A vector with the value of each form.
    values: Handle,
}

impl<'s> Origins<'s> {
    /// Gives also the value of each of `operands`.
    pub fn of<'h>(cx: Cx<'h>, operands: &'s [Sexp]) -> Result<(Self, Vec<Value<'h>>)> {
        let mut maker = ValueMaker { cx, origins: Some(Vec::new()), bytes: 0 };
        let made = operands.iter().map(|operand| maker.value(operand)).collect::<Result<_>>()?;
        let (values, forms): (Vec<_>, _) = maker.origins.into_iter().flatten().unzip();
        Ok((Origins { forms, values: cx.root(cx.vector(&values)?.value()) }, made))
    }

    /// As [`to_form`], but only what the macro made itself is at `span`.
    pub fn form<'h>(&self, cx: Cx<'h>, expansion: Value<'h>, span: &Span) -> Result<(Sexp, usize)> {
        let values = items(cx, cx.value(&self.values)?)?;
        // A symbol is one object wherever it stands, so it gets the first of its places.
        let origins = values.into_iter().zip(self.forms.iter().copied()).rev().collect();
        FormMaker { cx, span, origins, bytes: 0 }.finish(expansion)
    }
}

struct ValueMaker<'h, 's> {
    cx: Cx<'h>,
    origins: Option<Vec<(Value<'h>, Origin<'s>)>>,
    /// The size of the forms so far.
    bytes: usize,
}

impl<'h, 's> ValueMaker<'h, 's> {
    fn value(&mut self, form: &'s Sexp) -> Result<Value<'h>> {
        let (cx, before) = (self.cx, self.bytes);
        self.bytes += NODE_BYTES;
        let mut values = |forms: &'s [Sexp]| {
            grow_stack(|| forms.iter().map(|form| self.value(form)).collect::<Result<Vec<_>>>())
        };
        let value = match &form.datum {
            Datum::List(forms) => cx.list(&values(forms)?)?,
            Datum::Vector(forms) => Vector::new(cx, &values(forms)?)?.value(cx)?,
            Datum::Map(forms) => Map::new(cx, values(forms)?.as_chunks().0)?.value(cx)?,
            Datum::Symbol(_) => standard::to_value(cx, form)?,
            _ => return standard::to_value(cx, form),
        };
        cx.charge(4)?;
        if let Some(origins) = &mut self.origins {
            origins.push((value, (form, self.bytes - before)));
        }
        Ok(value)
    }
}

/// About how many bytes a node of a form takes.
const NODE_BYTES: usize = 2 * size_of::<Sexp>();

struct FormMaker<'h, 's> {
    cx: Cx<'h>,
    span: &'s Span,
    origins: HashMap<Value<'h>, Origin<'s>>,
    /// The size of what has been made, which sharing can make far larger than the value.
    bytes: usize,
}

impl<'h> FormMaker<'h, '_> {
    fn finish(mut self, value: Value<'h>) -> Result<(Sexp, usize)> {
        Ok((self.form(value, 0)?, self.bytes))
    }

    fn form(&mut self, value: Value<'h>, depth: usize) -> Result<Sexp> {
        let cx = self.cx;
        if let Some(&(form, bytes)) = self.origins.get(&value) {
            return self.account(bytes).map(|()| form.clone());
        }
        if depth > Options::DEFAULT_MAX_DEPTH {
            let limit = Options::DEFAULT_MAX_DEPTH;
            let message = format!("a value that nests more than {limit} deep cannot become code");
            return Err(Fault::new("osier::run::out_of_range", message));
        }
        let (make, parts): (fn(Vec<Sexp>) -> Datum, _) = match Shape::of(value) {
            Shape::List(_) => (Datum::List, items(cx, value)?),
            Shape::Vector(_) => (Datum::Vector, items(cx, value)?),
            Shape::Map(_) | Shape::Table(_) => (Datum::Map, entries(cx, value)?.into_flattened()),
            _ => {
                let leaf = standard::to_sexp(cx, value, self.span)?;
                return self.account(NODE_BYTES + size_apart(value, &leaf)).map(|()| leaf);
            }
        };
        self.account(NODE_BYTES + size_of_val(&*parts))?;
        let forms = parts.into_iter().map(|part| self.form(part, depth + 1));
        Ok(Sexp::new(make(grow_stack(|| forms.collect::<Result<_>>())?), self.span.clone()))
    }

    fn account(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        self.cx.reserve(self.bytes)?;
        self.cx.charge(bytes / 16)
    }
}

/// The bytes that `leaf`, the form of `value`, holds apart from its node.
fn size_apart(value: Value<'_>, leaf: &Sexp) -> usize {
    match &leaf.datum {
        Datum::String(text) | Datum::Symbol(text) | Datum::Keyword(text) => text.len(),
        Datum::Bytevector(bytes) => bytes.len(),
        _ => standard::number_size(value) * 32,
    }
}
