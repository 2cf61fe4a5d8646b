//! Forms to trees: names are resolved, macros expanded, and special forms reduced to the core.

mod binding;
mod conditional;
mod expansion;
mod scope;
mod special;
mod template;

use osier_ast::{Exp, Global};
use osier_eval::Handle;
use osier_eval::Services;
use osier_reader::{Datum, Diagnostic, ErrorKind, Name, Sexp, Span, grow_stack};

use self::scope::Scope;
pub(crate) use self::special::Special;
use crate::library;

type Result<T> = std::result::Result<T, Diagnostic>;

/// Lowers one top-level form.
pub(crate) struct Lowerer<'s, 'a> {
    services: &'s mut Services<'a>,
    scope: Scope,
    /// How many forms and expansions are around the one that is being lowered.
    pub depth: usize,
}

/// What the first item of a list makes of it.
pub(crate) enum Operator {
    Special(Special),
    /// The function that expands it.
    Macro(Handle),
    Function,
}

/// A use of a special form.
#[derive(Clone, Copy)]
struct Usage<'f> {
    special: Special,
    name: &'f str,
    operands: &'f [Sexp],
    span: &'f Span,
}

impl<'f> Usage<'f> {
    /// The parts of a list that starts with a symbol.
    fn new(special: Special, list: &'f Sexp) -> Usage<'f> {
        let (head, operands) = list.as_list().and_then(<[_]>::split_first).unwrap_or((list, &[]));
        Usage {
            special,
            name: head.as_symbol().map_or("", Name::as_str),
            operands,
            span: &list.span,
        }
    }

    fn miscounted(self) -> Diagnostic {
        let fault = match self.operands.len() {
            0 => "this has no operands".into(),
            1 => "this has 1 operand".into(),
            count => format!("this has {count} operands"),
        };
        self.wrong(self.span, &fault)
    }

    fn wrong(self, part: &Span, fault: &str) -> Diagnostic {
        self.special.ill_formed(self.name, part, fault)
    }

    fn misplaced(self, place: &str) -> Diagnostic {
        let message = format!("`{}` is out of place", self.name);
        Diagnostic::error("osier::syntax::misplaced_keyword", message)
            .at(self.span, format!("this can stand only {place}"))
    }
}

impl<'s, 'a> Lowerer<'s, 'a> {
    pub fn new(services: &'s mut Services<'a>, depth: usize) -> Self {
        Lowerer { services, scope: Scope::default(), depth }
    }

    pub fn exp(&mut self, form: &Sexp) -> Result<Exp> {
        let (mark, functions) = (self.scope.mark(), self.scope.functions);
        let lowered = self.nested(&form.span, |this| match &form.datum {
            Datum::Symbol(name) => this.variable(name, &form.span),
            Datum::List(items) if !items.is_empty() => this.compound(form, items),
            Datum::Vector(items) => Ok(library::call("vector", this.exps(items)?, &form.span)),
            Datum::Map(items) => Ok(library::call("hash-map", this.exps(items)?, &form.span)),
            _ => Ok(Exp::Literal(form.clone())),
        });
        match lowered {
            // A check goes on, so that the variables around the error are not lost with it.
            Err(error) if mark + functions > 0 && error.kind() == ErrorKind::Program => {
                self.scope.leave(mark);
                self.scope.functions = functions;
                self.services.recover(error, &Span::unknown())?;
                Ok(constant(Datum::Nil, &form.span))
            }
            lowered => lowered,
        }
    }

    fn exps(&mut self, forms: &[Sexp]) -> Result<Vec<Exp>> {
        forms.iter().map(|form| self.exp(form)).collect()
    }

    /// Forms in order. The value of none is `nil`.
    fn body(&mut self, forms: &[Sexp], span: &Span) -> Result<Exp> {
        match forms {
            [] => Ok(constant(Datum::Nil, span)),
            _ => Ok(Exp::sequence(self.exps(forms)?, span.clone())),
        }
    }

    fn variable(&mut self, name: &Name, span: &Span) -> Result<Exp> {
        if let Some(local) = self.scope.bound(name) {
            return Ok(Exp::local(local, span.clone()));
        }
        let global = library::global(name);
        if global.default.is_none() && !self.services.is_defined(&global) {
            if let Some(local) = self.scope.ahead(name) {
                return Ok(Exp::local(local, span.clone()));
            }
            if let Some(special) = Special::named(name) {
                let message = format!("`{name}` is syntax, not a variable");
                return Err(Diagnostic::error("osier::syntax::keyword_as_variable", message)
                    .at(span, "this has no value")
                    .with_help(format!("write {}", special.usage(name))));
            }
        }
        Ok(Exp::global(global, span.clone()))
    }

    /// What kind of form `form` is. All but a list that starts with a symbol count as calls.
    pub fn operator(&mut self, form: &Sexp) -> Result<Operator> {
        let head = form.as_list().and_then(<[_]>::first);
        let Some(Sexp { datum: Datum::Symbol(name), span }) = head else {
            return Ok(Operator::Function);
        };
        let global = Global::program(name.clone());
        let operator = match Special::reserved(name) {
            Some(special) => Operator::Special(special),
            None if self.scope.bound(name).is_some() => Operator::Function,
            None if self.services.is_defined(&global) => {
                self.expander(&global)?.map_or(Operator::Function, Operator::Macro)
            }
            None => Special::named(name).map_or(Operator::Function, Operator::Special),
        };
        if !matches!(operator, Operator::Function) {
            self.services.note_syntax(span, None);
        }
        Ok(operator)
    }

    fn compound(&mut self, form: &Sexp, items: &[Sexp]) -> Result<Exp> {
        let span = &form.span;
        match (self.operator(form)?, items) {
            (Operator::Special(special), _) => self.special(Usage::new(special, form)),
            (Operator::Macro(expander), _) => {
                let expansion = self.expand(&expander, form)?;
                self.exp(&expansion)
            }
            (_, [key @ Sexp { datum: Datum::Keyword(_), .. }, map, default @ ..])
                if default.len() < 2 =>
            {
                let args = [map, key].into_iter().chain(default).map(|arg| self.exp(arg));
                Ok(library::call("get", args.collect::<Result<_>>()?, span))
            }
            _ => Ok(Exp::call(self.exp(&items[0])?, self.exps(&items[1..])?, span.clone())),
        }
    }

    fn special(&mut self, form: Usage<'_>) -> Result<Exp> {
        match (form.special, form.operands) {
            (Special::Quote, [datum]) => self.quote(datum),
            (Special::Quasiquote, [template]) => self.quasiquote(template),
            (Special::Macroexpand, [operand]) => self.macroexpand(operand, form.span),
            (Special::Quote | Special::Quasiquote | Special::Macroexpand, _) => {
                Err(form.miscounted())
            }
            (Special::Unquote, _) => Err(form.misplaced("inside a quasiquote")),
            (Special::Catch, _) => Err(form.misplaced("at the end of a `try`")),
            (Special::Do, body) => self.body(body, form.span),
            (Special::Def | Special::Defn | Special::Defmacro, _) => self.definition(form),
            (Special::Fn, _) => self.function_literal(form),
            (Special::Let, _) => self.sequential_let(form),
            (Special::Try, _) => self.attempt(form),
            (Special::If | Special::When | Special::Unless, _) => self.conditional(form),
            (Special::Cond, _) => self.cond(form),
            (Special::And, _) => self.and(form),
            (Special::Or, _) => self.or(form),
        }
    }
}

/// Limits.
impl Lowerer<'_, '_> {
    fn nested<T>(&mut self, span: &Span, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.descend(span)?;
        let lowered = grow_stack(|| lower(self));
        self.depth -= 1;
        lowered
    }

    pub fn descend(&mut self, span: &Span) -> Result<()> {
        self.services.descend(self.depth, span).map(|()| self.depth += 1)
    }
}

fn constant(datum: Datum, span: &Span) -> Exp {
    Exp::Literal(Sexp::new(datum, span.clone()))
}
