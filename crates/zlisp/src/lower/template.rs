//! `quote` and `quasiquote`. A literal of the core would hold Scheme's vectors and tables, so
//! zLisp's own are built by calls.

use std::mem;

use osier_ast::Exp;
use osier_reader::{Datum, Name, Sexp, Span};

use super::{Lowerer, Result, Special, Usage, constant};
use crate::library;

/// What an item of a template becomes.
enum Part<'f> {
    Literal(&'f Sexp),
    Computed(Exp),
    /// A collection whose items take its place.
    Spliced(Exp),
}

impl Part<'_> {
    fn into_exp(self) -> Exp {
        match self {
            Part::Literal(datum) => Exp::Literal(datum.clone()),
            Part::Computed(exp) | Part::Spliced(exp) => exp,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Quoting {
    Plain,
    /// A quasiquote, with the number that sets its generated names apart from any other's.
    Template(u64),
}

/// How many quasiquotes have been lowered.
#[derive(Default)]
struct Templates(u64);

impl Lowerer<'_, '_> {
    pub(super) fn quote(&mut self, datum: &Sexp) -> Result<Exp> {
        self.part(datum, Quoting::Plain).map(Part::into_exp)
    }

    pub(super) fn quasiquote(&mut self, template: &Sexp) -> Result<Exp> {
        let number = self.services.enter(|cx| {
            cx.state::<Templates>().0 += 1;
            Ok(cx.state::<Templates>().0)
        })?;
        match self.part(template, Quoting::Template(number))? {
            Part::Spliced(_) => {
                Err(Usage::new(Special::Unquote, template)
                    .misplaced("in a list, a vector or a map"))
            }
            part => Ok(part.into_exp()),
        }
    }

    fn part<'f>(&mut self, template: &'f Sexp, quoting: Quoting) -> Result<Part<'f>> {
        self.nested(&template.span, |this| {
            let (items, constructor) = match &template.datum {
                Datum::List(items) => (items, None),
                Datum::Vector(items) => (items, Some("vector")),
                Datum::Map(items) => (items, Some("hash-map")),
                Datum::Symbol(name)
                    if let Quoting::Template(number) = quoting
                        && let Some(stem) = name.strip_suffix('#').filter(|it| !it.is_empty()) =>
                {
                    let fresh = Datum::Symbol(Name::new(&format!("{stem}__{number}__auto")));
                    return Ok(Part::Computed(constant(fresh, &template.span)));
                }
                _ => return Ok(Part::Literal(template)),
            };
            let form = Usage::new(Special::Unquote, template);
            match (form.name, form.operands) {
                _ if quoting == Quoting::Plain => {}
                ("unquote", [operand]) => return this.exp(operand).map(Part::Computed),
                ("splice-unquote", [operand]) => return this.exp(operand).map(Part::Spliced),
                ("unquote" | "splice-unquote", _) => return Err(form.miscounted()),
                _ => {}
            }
            let parts = items.iter().map(|item| this.part(item, quoting));
            let parts = parts.collect::<Result<Vec<_>>>()?;
            if constructor.is_none() && parts.iter().all(|part| matches!(part, Part::Literal(_))) {
                return Ok(Part::Literal(template));
            }
            Ok(Part::Computed(build(constructor, parts, &template.span)))
        })
    }
}

/// What makes a collection of `parts`: a list, unless there is a `constructor`.
fn build(constructor: Option<&str>, parts: Vec<Part<'_>>, span: &Span) -> Exp {
    let list = |items| Exp::call_system("list", items, span.clone());
    let (mut segments, mut run) = (Vec::new(), Vec::new());
    for part in parts {
        match part {
            Part::Spliced(collection) => {
                segments.extend((!run.is_empty()).then(|| list(mem::take(&mut run))));
                segments.push(collection);
            }
            part => run.push(part.into_exp()),
        }
    }
    if segments.is_empty() {
        return match constructor {
            Some(constructor) => library::call(constructor, run, span),
            None => list(run),
        };
    }
    segments.extend((!run.is_empty()).then(|| list(run)));
    let items = library::call("concat", segments, span);
    match constructor {
        Some(constructor) => {
            library::call("apply", vec![library::function(constructor, span), items], span)
        }
        None => items,
    }
}
