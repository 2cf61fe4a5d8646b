//! From data to syntax and back.
//!
//! Datum labels are transparent in syntax: a reference to a finished datum is that very node, and
//! only a reference from inside the datum remains, as a [`Kind::Cycle`]. Each literal gets labels of
//! its own on the way back, so it is complete even if the source shared parts between literals.

use std::sync::Arc;

use hashbrown::HashMap;
use osier_reader::{Datum, Diagnostic, Name, Opaque, Sexp, Span, grow_stack};

use super::{Ident, Kind, Syntax};
use crate::Result;
use crate::meter::{BYTES_PER_UNIT, Meter};
use crate::var::fresh_id;

impl Syntax {
    /// Converts a datum. If it `is_new` source, it adds to the room that macros have to expand.
    pub(crate) fn from_sexp(
        sexp: &Sexp,
        identify: &dyn Fn(&Name) -> Ident,
        is_new: bool,
        meter: &mut Meter<'_>,
    ) -> Result<Syntax> {
        ToSyntax { identify, is_new, meter, labelled: HashMap::new() }.convert(sexp)
    }

    /// Converts to a datum, in which `spell` names the identifiers.
    pub(crate) fn to_sexp(
        &self,
        spell: &mut dyn FnMut(&Ident) -> Name,
        meter: &mut Meter<'_>,
    ) -> Result<Sexp> {
        ToSexp { spell, keep: &mut |_| None, meter, labels: HashMap::new() }.convert(self)
    }

    /// Converts to a datum, but for the parts that `keep` makes opaque.
    pub(crate) fn to_sexp_keeping(
        &self,
        keep: &mut dyn FnMut(&Syntax) -> Option<Opaque>,
        meter: &mut Meter<'_>,
    ) -> Result<Sexp> {
        let spell = &mut |ident: &Ident| ident.name.clone();
        ToSexp { spell, keep, meter, labels: HashMap::new() }.convert(self)
    }

    /// The units that the text of a name or a string takes up. Copies share it.
    pub(super) fn text_size(&self) -> usize {
        match self.kind() {
            Kind::Ident(Ident { name, .. })
            | Kind::Atom(Datum::String(name) | Datum::Keyword(name)) => name.len() / BYTES_PER_UNIT,
            _ => 0,
        }
    }

    /// What copying an atom costs beyond one unit of work.
    pub(crate) fn extra_size(&self) -> usize {
        match self.as_atom() {
            Some(atom @ (Datum::Number(_) | Datum::Bytevector(_) | Datum::NumericVector(..))) => {
                atom.own_size() / BYTES_PER_UNIT
            }
            Some(Datum::Map(items)) => items.len(),
            _ => 0,
        }
    }
}

struct ToSyntax<'a, 'h> {
    identify: &'a dyn Fn(&Name) -> Ident,
    is_new: bool,
    meter: &'a mut Meter<'h>,
    labelled: HashMap<u64, Syntax>,
}

impl ToSyntax<'_, '_> {
    fn convert(&mut self, sexp: &Sexp) -> Result<Syntax> {
        let span = &sexp.span;
        // An item of a list is two nodes: itself, and a pair.
        let units = 2 + sexp.datum.own_size() / BYTES_PER_UNIT;
        if self.is_new {
            self.meter.allow_for_source(units as u64 - 1);
        }
        self.meter.charge(units, span)?;
        let kind = match &sexp.datum {
            Datum::Symbol(name) => Kind::Ident((self.identify)(name)),
            Datum::List(items) => return Ok(Syntax::list(self.convert_all(items)?, None, span)),
            Datum::Dotted(items, tail) => {
                let items = self.convert_all(items)?;
                return Ok(Syntax::list(items, Some(grow_stack(|| self.convert(tail))?), span));
            }
            Datum::Vector(items) => Kind::Vector(self.convert_all(items)?),
            Datum::Label(..) => return grow_stack(|| self.convert_labelled(sexp)),
            Datum::Reference(number) => match self.labelled.get(number) {
                Some(syntax) => return Ok(syntax.clone()),
                None => Kind::Cycle(0),
            },
            Datum::Opaque(opaque) if let Some(syntax) = opaque.downcast_ref::<Syntax>() => {
                return Ok(syntax.clone());
            }
            atom => Kind::Atom(atom.clone()),
        };
        Ok(Syntax::new(kind, span))
    }

    fn convert_all(&mut self, items: &[Sexp]) -> Result<Vec<Syntax>> {
        grow_stack(|| items.iter().map(|item| self.convert(item)).collect())
    }

    fn convert_labelled(&mut self, mut sexp: &Sexp) -> Result<Syntax> {
        let label = fresh_id();
        let cycle = Syntax::new(Kind::Cycle(label), &sexp.span);
        let mut numbers = Vec::new();
        while let Datum::Label(number, inner) = &sexp.datum {
            numbers.push(*number);
            self.labelled.insert(*number, cycle.clone());
            sexp = inner;
        }
        let mut syntax = self.convert(sexp)?;
        // Only a reference is shared already, and what it refers to has its own label.
        if let Some(node) = Arc::get_mut(&mut syntax.0) {
            node.label = label;
        }
        self.labelled.extend(numbers.into_iter().map(|number| (number, syntax.clone())));
        Ok(syntax)
    }
}

struct ToSexp<'a, 'h> {
    spell: &'a mut dyn FnMut(&Ident) -> Name,
    keep: &'a mut dyn FnMut(&Syntax) -> Option<Opaque>,
    meter: &'a mut Meter<'h>,
    /// The number given to each label met so far.
    labels: HashMap<u64, u64>,
}

impl ToSexp<'_, '_> {
    fn convert(&mut self, syntax: &Syntax) -> Result<Sexp> {
        let located = |datum| Sexp::new(datum, syntax.span().clone());
        if let Some(kept) = (self.keep)(syntax) {
            return self.meter.charge(1, syntax.span()).map(|()| located(Datum::Opaque(kept)));
        }
        let label = syntax.0.label;
        if label == 0 {
            return self.datum(syntax).map(located);
        }
        if let Some(&number) = self.labels.get(&label) {
            return Ok(located(Datum::Reference(number)));
        }
        let number = self.labels.len() as u64;
        self.labels.insert(label, number);
        Ok(located(Datum::Label(number, Box::new(located(self.datum(syntax)?)))))
    }

    fn datum(&mut self, syntax: &Syntax) -> Result<Datum> {
        self.meter.charge(1 + syntax.extra_size(), syntax.span())?;
        Ok(match syntax.kind() {
            Kind::Ident(ident) => Datum::Symbol((self.spell)(ident)),
            Kind::Atom(datum) => datum.clone(),
            Kind::Null => Datum::List(Vec::new()),
            Kind::Pair(_) => self.nested(syntax, |this| this.list(syntax))?,
            Kind::Vector(items) => Datum::Vector(
                self.nested(syntax, |this| items.iter().map(|item| this.convert(item)).collect())?,
            ),
            Kind::Cycle(label) => match self.labels.get(label) {
                Some(&number) => Datum::Reference(number),
                None => return Err(circular(syntax.span())),
            },
        })
    }

    fn list(&mut self, mut rest: &Syntax) -> Result<Datum> {
        let mut items = Vec::new();
        while let Some(pair) = rest.as_pair()
            && (items.is_empty() || rest.0.label == 0 && (self.keep)(rest).is_none())
        {
            items.push(self.convert(&pair.head)?);
            rest = &pair.tail;
        }
        if rest.is_null() {
            return Ok(Datum::List(items));
        }
        Ok(Datum::Dotted(items, Box::new(self.convert(rest)?)))
    }

    fn nested<T>(
        &mut self,
        syntax: &Syntax,
        level: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.meter.descend(syntax.span())?;
        let outcome = grow_stack(|| level(self));
        self.meter.ascend();
        outcome
    }
}

pub(crate) fn circular(span: &Span) -> Diagnostic {
    Diagnostic::error("osier::syntax::circular", "code cannot contain itself")
        .at(span, "this is circular")
        .with_help("only a literal can be circular: put the quote before the label")
}
