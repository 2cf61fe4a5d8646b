//! Between the reader's S-expressions and values: for `quote`, `read`, `eval` and macros.

use osier_reader::{Datum, Opaque, Options, Sexp, Span, grow_stack};
use rustc_hash::FxHashMap;

use crate::labels::{Labelled, Labels, Mention, data_children};
use crate::table::{Equivalence, Table};
use crate::{Cx, Fault, Handle, NumericVector, Result, Value, View};

/// The contents of a native object that becomes this opaque datum, and not a [`Handle`].
pub struct Embedded(pub Opaque);

/// What gives the value of an opaque datum that is no [`Handle`].
pub type Embed<'e, 'h> = &'e mut dyn FnMut(&Opaque) -> Result<Value<'h>>;

/// The value that `sexp` denotes. Labels become sharing, and an opaque [`Handle`] its value.
pub fn to_value<'h>(cx: Cx<'h>, sexp: &Sexp) -> Result<Value<'h>> {
    to_value_with(cx, sexp, &mut |it| Ok(cx.shared_native("host object", it.clone())?.into()))
}

/// As [`to_value`], with another meaning for opaque data.
pub fn to_value_with<'h>(cx: Cx<'h>, sexp: &Sexp, embed: Embed<'_, 'h>) -> Result<Value<'h>> {
    ValueMaker { cx, embed, labelled: FxHashMap::default(), pending_labels: Vec::new() }.value(sexp)
}

/// `value` as an S-expression with every part at `span`. Cycles get labels, and what has no written
/// form becomes an opaque [`Handle`].
pub fn to_sexp<'h>(cx: Cx<'h>, value: Value<'h>, span: &Span) -> Result<Sexp> {
    let labels = Labels::find(cx, value, data_children, Labelled::Cycles)?;
    SexpMaker { cx, span, labels, bytes: 0 }.sexp(value, 0)
}

struct ValueMaker<'e, 'h> {
    cx: Cx<'h>,
    embed: Embed<'e, 'h>,
    labelled: FxHashMap<u64, Value<'h>>,
    /// The labels of the value that is made next.
    pending_labels: Vec<u64>,
}

impl<'h> ValueMaker<'_, 'h> {
    fn value(&mut self, sexp: &Sexp) -> Result<Value<'h>> {
        let cx = self.cx;
        cx.charge(2)?;
        let atom = match &sexp.datum {
            Datum::List(items) => return grow_stack(|| self.list(items, None)),
            Datum::Dotted(items, tail) => return grow_stack(|| self.list(items, Some(tail))),
            Datum::Vector(items) => return grow_stack(|| self.vector(items)),
            Datum::Map(items) => return grow_stack(|| self.table(items)),
            Datum::Label(label, labelled) => {
                self.pending_labels.push(*label);
                return grow_stack(|| self.value(labelled));
            }
            Datum::Reference(label) => {
                *self.labelled.get(label).ok_or_else(|| meaningless(sexp))?
            }
            Datum::Bool(truth) => Value::boolean(*truth),
            Datum::Char(character) => Value::character(*character),
            Datum::Number(number) => cx.number(number)?,
            Datum::String(text) => cx.string(text)?.into(),
            Datum::Symbol(name) => cx.symbol(name)?.into(),
            Datum::Keyword(name) => cx.keyword(name)?.into(),
            Datum::Nil => Value::NIL,
            Datum::Bytevector(bytes) => cx.bytevector(bytes)?.into(),
            Datum::NumericVector(element, bytes) => {
                NumericVector::new(cx, *element, cx.bytevector(bytes)?).value()
            }
            Datum::Opaque(opaque) => match opaque.downcast_ref::<Handle>() {
                Some(handle) => cx.value(handle)?,
                None => (self.embed)(opaque)?,
            },
            _ => return Err(meaningless(sexp)),
        };
        Ok(self.bind_labels(atom))
    }

    /// Gives a new value its labels. A container gets them while still empty, so that its parts can
    /// refer to it.
    fn bind_labels(&mut self, value: Value<'h>) -> Value<'h> {
        while let Some(label) = self.pending_labels.pop() {
            self.labelled.insert(label, value);
        }
        value
    }

    fn list(&mut self, items: &[Sexp], tail: Option<&Sexp>) -> Result<Value<'h>> {
        let cx = self.cx;
        let Some((first, others)) = items.split_first() else {
            return match tail {
                Some(tail) => self.value(tail),
                None => Ok(self.bind_labels(Value::NULL)),
            };
        };
        let mut last = cx.cons(Value::FALSE, Value::NULL);
        let list = self.bind_labels(last.into());
        last.set_car(cx, self.value(first)?)?;
        for item in others {
            let next = cx.cons(self.value(item)?, Value::NULL);
            last.set_cdr(cx, next.into())?;
            last = next;
        }
        if let Some(tail) = tail {
            last.set_cdr(cx, self.value(tail)?)?;
        }
        Ok(list)
    }

    fn vector(&mut self, items: &[Sexp]) -> Result<Value<'h>> {
        let vector = self.cx.make_vector(items.len(), Value::FALSE)?;
        self.bind_labels(vector.into());
        for (index, item) in items.iter().enumerate() {
            vector.set(self.cx, index, self.value(item)?)?;
        }
        Ok(vector.into())
    }

    fn table(&mut self, items: &[Sexp]) -> Result<Value<'h>> {
        let table = Table::new(self.cx, Equivalence::Equal)?;
        self.bind_labels(table.into());
        for [key, value] in items.as_chunks().0 {
            table.set(self.cx, self.value(key)?, self.value(value)?)?;
        }
        Ok(table.into())
    }
}

fn meaningless(sexp: &Sexp) -> Fault {
    Fault::new("osier::run::wrong_type", format!("{sexp} does not denote a value here"))
}

struct SexpMaker<'h, 's> {
    cx: Cx<'h>,
    span: &'s Span,
    labels: Labels<'h>,
    /// The size of what has been made, which sharing can make far larger than the value.
    bytes: usize,
}

impl<'h> SexpMaker<'h, '_> {
    fn sexp(&mut self, value: Value<'h>, depth: usize) -> Result<Sexp> {
        self.account(2 * size_of::<Sexp>())?;
        let datum = match self.labels.mention(value) {
            Some(Mention::Later(label)) => Datum::Reference(label),
            Some(Mention::First(label)) => {
                let labelled = Sexp::new(self.datum(value, depth)?, self.span.clone());
                Datum::Label(label, Box::new(labelled))
            }
            None => self.datum(value, depth)?,
        };
        Ok(Sexp::new(datum, self.span.clone()))
    }

    fn account(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        self.cx.reserve(self.bytes)?;
        self.cx.charge(bytes / 16)
    }

    fn datum(&mut self, value: Value<'h>, depth: usize) -> Result<Datum> {
        if depth > Options::DEFAULT_MAX_DEPTH {
            let limit = Options::DEFAULT_MAX_DEPTH;
            let message = format!("a value that nests more than {limit} deep cannot become code");
            return Err(Fault::new("osier::run::out_of_range", message));
        }
        if value.is_number() {
            self.account(crate::equal::number_size(value) * 32)?;
        }
        Ok(match value.view() {
            View::Null | View::Pair(_) => grow_stack(|| self.list(value, depth + 1))?,
            View::Vector(vector) => {
                let items = vector.iter().map(|item| self.sexp(item, depth + 1));
                Datum::Vector(grow_stack(|| items.collect::<Result<_>>())?)
            }
            View::Bool(truth) => Datum::Bool(truth),
            View::Char(character) => Datum::Char(character),
            View::Nil => Datum::Nil,
            View::String(string) => {
                self.account(string.len())?;
                Datum::String(string.to_string().into())
            }
            View::Symbol(symbol) => {
                self.account(symbol.name().len())?;
                Datum::Symbol(symbol.name().into())
            }
            View::Keyword(keyword) => {
                self.account(keyword.name().len())?;
                Datum::Keyword(keyword.name().into())
            }
            View::Bytevector(bytes) => {
                self.account(bytes.len())?;
                Datum::Bytevector(bytes.read(<[u8]>::to_vec))
            }
            View::Native(native) if let Some(Embedded(opaque)) = native.get() => {
                Datum::Opaque(opaque.clone())
            }
            View::NumericVector(vector) => {
                self.account(vector.bytes.len())?;
                Datum::NumericVector(vector.element, vector.bytes.read(|bytes| bytes.into()))
            }
            _ => match value.to_number() {
                Some(number) => Datum::Number(number),
                None => Datum::Opaque(Opaque::new(self.cx.root(value))),
            },
        })
    }

    fn list(&mut self, mut rest: Value<'h>, depth: usize) -> Result<Datum> {
        let mut items = Vec::new();
        while let Some(pair) = rest.as_pair()
            && (items.is_empty() || !self.labels.contains(rest))
        {
            items.push(self.sexp(pair.car(), depth)?);
            rest = pair.cdr();
        }
        Ok(match rest {
            Value::NULL => Datum::List(items),
            tail => Datum::Dotted(items, Box::new(self.sexp(tail, depth)?)),
        })
    }
}
