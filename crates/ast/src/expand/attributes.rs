//! Dotted names, such as `order.customer.name`, where the host has asked for them.
//!
//! Each link is read by the host's procedure. If that is the system's `%attribute`, there is more:
//! assignment, optional links as in `order.coupon?.code`, and method calls that make no closure.

use osier_reader::{Datum, Name, Sexp, Span};

use super::Expander;
use super::observe::written_place;
use super::scope::{Meaning, Origin};
use crate::syntax::{Ident, Kind};
use crate::{Binding, Exp, Global, Home, Local, Observation, Result, Syntax};

/// A dotted name that is not itself bound.
pub(super) struct Path {
    reader: Global,
    pub object: Syntax,
    links: Vec<Name>,
    /// From which link on an absent value gives `#f`.
    optional_from: usize,
    span: Span,
}

impl Path {
    /// Whether it may be called as a method.
    pub fn is_callable(&self) -> bool {
        self.reader.home == Home::System
    }

    /// Whether it may be assigned.
    pub fn is_plain(&self) -> bool {
        self.is_callable() && self.optional_from >= self.links.len()
    }

    fn symbol(&self, link: &Name) -> Exp {
        Exp::Literal(Sexp::new(Datum::Symbol(link.clone()), self.span.clone()))
    }

    fn reader(&self) -> Exp {
        Exp::global(self.reader.clone(), self.span.clone())
    }
}

impl Expander<'_> {
    pub(super) fn path(&mut self, name: &Syntax) -> Option<Path> {
        let (reader, span) = (self.lowerer.attribute_reader.as_ref()?, name.span().clone());
        let ident = name.as_ident()?;
        let (mut first, links) = ident.name.split_once('.')?;
        let (reader, is_empty) = (reader.clone(), ident.name.split('.').any(str::is_empty));
        if is_empty || self.lowerer.is_announced(&ident.name) || !self.is_unbound(ident) {
            return None;
        }
        self.meter.note(links.len());
        let links = Vec::from_iter(links.split('.').map(Name::new));
        let marked = links[..links.len() - 1].iter().position(|link| link.ends_with('?'));
        let mut optional_from =
            marked.filter(|_| reader.home == Home::System).unwrap_or(usize::MAX);
        if let Some(bare) = first.strip_suffix('?').filter(|_| reader.home == Home::System)
            && self.is_unbound(&ident.sibling(first.into()))
        {
            (first, optional_from) = (bare, 0);
        }
        if self.is_observed {
            let (place, length) = (written_place(name), first.len());
            self.meter.host.observe(Observation::Subject { place, length });
        }
        let subject = ident.mark.as_ref().and_then(|mark| mark.subject.clone());
        let object =
            subject.unwrap_or_else(|| Syntax::new(Kind::Ident(ident.sibling(first.into())), &span));
        Some(Path { reader, object, links, optional_from, span })
    }

    fn is_unbound(&mut self, ident: &Ident) -> bool {
        matches!(self.resolve(ident), Meaning::Global(_, Origin::Unbound))
    }

    /// Lowers `a.b.c` as `(reader (reader a 'b) 'c)`.
    pub(super) fn read_path(&mut self, path: &Path) -> Result<Exp> {
        let object = self.expression(&path.object)?;
        Ok(path.links.iter().enumerate().fold(object, |object, (index, link)| {
            let (args, span) = (vec![object, path.symbol(link)], path.span.clone());
            match index < path.optional_from {
                true => Exp::call(path.reader(), args, span),
                false => Exp::call_system("%optional-attribute", args, span),
            }
        }))
    }

    /// Lowers `(set! a.b.c value)`.
    pub(super) fn assign_path(&mut self, path: &Path, value: &Syntax, span: Span) -> Result<Exp> {
        let mut args = vec![self.expression(value)?, self.expression(&path.object)?];
        args.extend(path.links.iter().map(|link| path.symbol(link)));
        Ok(Exp::call_system("%set-attribute!", args, span))
    }

    /// Lowers `(set! (get object key ...) value)`, if `place` is such a call.
    pub(crate) fn assign_item(
        &mut self,
        place: &Syntax,
        value: &Syntax,
        span: Span,
    ) -> Option<Result<Exp>> {
        self.lowerer.attribute_reader.as_ref().filter(|reader| reader.home == Home::System)?;
        let Meaning::Global(operator, _) = self.resolve(place.operator()?) else { return None };
        operator.standard_name().filter(|name| *name == "get")?;
        let mut operands = place.to_list().filter(|items| items.len() > 2)?;
        operands[0] = value.clone();
        Some(self.expressions(&operands).map(|args| Exp::call_system("%set-item!", args, span)))
    }

    /// Lowers `(a.b x)`. `%try-method` gives back its first argument if `b` is no method that it can run.
    ///
    /// ```scheme
    /// (let* ((o a) (y x) (result (%try-method %attribute 'b o y)))
    ///   (if (eq? result %attribute) ((%attribute o 'b) y) result))
    /// ```
    pub(super) fn call_path(
        &mut self,
        mut path: Path,
        operands: &[Syntax],
        span: &Span,
    ) -> Result<Exp> {
        let bind = |value| Binding { local: Local::introduced("operand", span.clone()), value };
        let within =
            |bindings, body: Exp| Exp::Let { bindings, body: body.into(), span: span.clone() };
        // Past an absent link there is no call, and no operand is evaluated.
        if !path.is_plain() {
            let found = bind(self.read_path(&path)?);
            let callee = || Exp::local(&found.local, span.clone());
            let call = Exp::call(callee(), self.expressions(operands)?, span.clone());
            let body = Exp::And { operands: vec![callee(), call], span: span.clone() };
            return Ok(within(vec![found], body));
        }
        let name = path.links.pop().unwrap_or_default();
        let values = [self.read_path(&path)?].into_iter().chain(self.expressions(operands)?);
        let bindings = Vec::from_iter(values.map(bind));
        let uses = || bindings.iter().map(|it| Exp::local(&it.local, span.clone()));

        let args = [path.reader(), path.symbol(&name)].into_iter().chain(uses()).collect();
        let tried = bind(Exp::call_system("%try-method", args, span.clone()));
        let result = || Exp::local(&tried.local, span.clone());
        let args = uses().take(1).chain([path.symbol(&name)]).collect();
        let attribute = Exp::call(path.reader(), args, path.span.clone());
        let body = Exp::conditional(
            Exp::call_system("eq?", vec![result(), path.reader()], span.clone()),
            Exp::call(attribute, uses().skip(1).collect(), span.clone()),
            result(),
            span.clone(),
        );
        Ok(within(bindings, within(vec![tried], body)))
    }
}
