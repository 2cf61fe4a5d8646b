//! The forms that bind names: definitions, functions, `let` and `try`.

use std::collections::HashSet;
use std::slice;

use osier_ast::{Binding, Def, Defined, Exp, Global, Lambda, Local};
use osier_reader::{Datum, Diagnostic, Name, Sexp, Span};

use super::{Lowerer, Operator, Result, Special, Usage};
use crate::library;

impl Lowerer<'_, '_> {
    /// A definition is always global, wherever it stands.
    pub(super) fn definition(&mut self, form: Usage<'_>) -> Result<Exp> {
        let [target, operands @ ..] = form.operands else { return Err(form.miscounted()) };
        let name = name_of(target)?;
        let mut value = match (form.special, operands) {
            (Special::Def | Special::Defmacro, [value]) => self.named_value(name, value)?,
            (Special::Def, _) | (_, []) => return Err(form.miscounted()),
            (_, [Sexp { datum: Datum::String(_), .. }, operands @ ..]) | (_, operands) => {
                self.function(Usage { operands, ..form }, Some(name))?
            }
        };
        if form.special == Special::Defmacro {
            value = library::call("%macro", vec![value], form.span);
        }
        let defined = Defined::new(Global::program(name.clone()), target.span.clone());
        Ok(Exp::definition(Def::Val(defined.giving_value(), value), form.span.clone()))
    }

    /// Lowers `value`, and calls it `name` if it is a function.
    fn named_value(&mut self, name: &Name, value: &Sexp) -> Result<Exp> {
        if !self.is_function(value)? {
            return self.exp(value);
        }
        let form = Usage::new(Special::Fn, value);
        self.nested(&value.span, |this| match own_name(form) {
            Some(_) => this.function_literal(form),
            None => this.function(form, Some(name)),
        })
    }

    /// A `fn`. If a name stands before its parameters, its body can call it by that.
    pub(super) fn function_literal(&mut self, form: Usage<'_>) -> Result<Exp> {
        let Some((name, operands)) = own_name(form) else { return self.function(form, None) };
        let (local, mark) = (local(name)?, self.scope.mark());
        self.scope.bind(&local);
        let value = self.function(Usage { operands, ..form }, Some(local.name()))?;
        self.scope.leave(mark);
        let body = Exp::local(&local, form.span.clone()).into();
        Ok(Exp::Letrec { bindings: vec![Binding { local, value }], body, span: form.span.clone() })
    }

    fn is_function(&mut self, form: &Sexp) -> Result<bool> {
        Ok(matches!(self.operator(form)?, Operator::Special(Special::Fn)))
    }

    fn function(&mut self, form: Usage<'_>, name: Option<&Name>) -> Result<Exp> {
        let [params, body @ ..] = form.operands else { return Err(form.miscounted()) };
        let params =
            sequence(params).ok_or_else(|| form.wrong(&params.span, "expected the parameters"))?;
        if let Some(first @ Sexp { datum: Datum::Vector(_), .. }) = params.first()
            && let Some(Sexp { datum: Datum::List(_), .. }) = form.operands.first()
        {
            let fault = "a function has one list of parameters; `&` takes a varying number";
            return Err(form.wrong(&first.span, fault));
        }
        let ampersand =
            params.iter().position(|param| param.as_symbol().is_some_and(|name| name == "&"));
        let (required, rest) = match params.split_at(ampersand.unwrap_or(params.len())) {
            (required, []) => (required, None),
            (required, [_, rest]) => (required, Some(rest)),
            (_, [ampersand, ..]) => {
                return Err(form.wrong(&ampersand.span, "one name must follow this"));
            }
        };
        let lambda = self.lambda(required, rest, body, form.span)?;
        Ok(name.into_iter().cloned().fold(lambda, Lambda::named).into())
    }

    fn lambda(
        &mut self,
        required: &[Sexp],
        rest: Option<&Sexp>,
        body: &[Sexp],
        span: &Span,
    ) -> Result<Lambda> {
        let required = required.iter().map(local).collect::<Result<Vec<_>>>()?;
        let rest = rest.map(local).transpose()?;
        let mark = self.scope.mark();
        required.iter().chain(&rest).for_each(|param| self.scope.bind(param));
        self.scope.functions += 1;
        let body = self.body(body, span)?;
        self.scope.functions -= 1;
        self.scope.leave(mark);
        Ok(Lambda::new(required, rest, body, span.clone()))
    }

    /// Each value sees the names before it. Functions that stand together see each other too.
    pub(super) fn sequential_let(&mut self, form: Usage<'_>) -> Result<Exp> {
        let [list, body @ ..] = form.operands else { return Err(form.miscounted()) };
        let items =
            sequence(list).ok_or_else(|| form.wrong(&list.span, "expected names and values"))?;
        let (pairs, unpaired) = items.as_chunks::<2>();
        let locals = pairs.iter().map(|[name, _]| local(name)).collect::<Result<Vec<_>>>()?;
        if let [name] = unpaired {
            self.services
                .recover(form.wrong(&name.span, "no value follows this"), &Span::unknown())?;
        }

        let mark = self.scope.mark();
        self.scope.announce(&locals);
        let (mut bindings, mut arrived, mut is_recursive) = (Vec::new(), 0, false);
        for (index, ([_, value], local)) in pairs.iter().zip(&locals).enumerate() {
            let mut together = HashSet::new();
            while (arrived == index || !together.is_empty())
                && let Some([_, next]) = pairs.get(arrived)
                && self.is_function(next)?
                && together.insert(locals[arrived].name())
            {
                self.scope.arrive(&locals[arrived]);
                (arrived, is_recursive) = (arrived + 1, true);
            }
            bindings.push(Binding {
                local: local.clone(),
                value: self.named_value(local.name(), value)?,
            });
            if arrived == index {
                is_recursive |= self.scope.arrive(local);
                arrived += 1;
            }
        }
        let (body, span) = (self.body(body, form.span)?.into(), form.span.clone());
        self.scope.leave(mark);
        Ok(if is_recursive {
            Exp::Letrec { bindings, body, span }
        } else {
            Exp::Let { bindings, body, span }
        })
    }

    pub(super) fn attempt(&mut self, form: Usage<'_>) -> Result<Exp> {
        let Some((last, body)) = form.operands.split_last() else { return Err(form.miscounted()) };
        let Operator::Special(Special::Catch) = self.operator(last)? else {
            return self.body(form.operands, form.span);
        };
        let catch = Usage::new(Special::Catch, last);
        let [name, handler @ ..] = catch.operands else { return Err(catch.miscounted()) };
        if let [Sexp { datum: Datum::Symbol(_), .. }, _, ..] = handler
            && name.as_symbol().is_some_and(|name| is_exception_class(name))
        {
            return Err(catch.wrong(&name.span, "a `catch` takes all that is thrown, and no class"));
        }
        let body = self.lambda(&[], None, body, form.span)?;
        let handler = self.lambda(slice::from_ref(name), None, handler, catch.span)?;
        Ok(library::call("%try", vec![body.into(), handler.into()], form.span))
    }
}

/// The name that stands before the parameters of a `fn`, and the operands after it.
fn own_name(form: Usage<'_>) -> Option<(&Sexp, &[Sexp])> {
    let (name, operands) = form.operands.split_first()?;
    (name.as_symbol().is_some() && operands.first().and_then(sequence).is_some())
        .then_some((name, operands))
}

/// Whether Clojure's `(catch name e ...)` is meant, which would otherwise bind the class's name.
fn is_exception_class(name: &str) -> bool {
    ["Exception", "ExceptionInfo", "Error", "Throwable"].iter().any(|end| name.ends_with(end))
        && name.rsplit('.').next().is_some_and(|last| last.starts_with(char::is_uppercase))
}

/// The items of a list or a vector.
fn sequence(form: &Sexp) -> Option<&[Sexp]> {
    match &form.datum {
        Datum::List(items) | Datum::Vector(items) => Some(items),
        _ => None,
    }
}

fn local(form: &Sexp) -> Result<Local> {
    let name = name_of(form)?;
    // A name that a macro has made has the place of the macro's use.
    let make = if form.span.text() == name.as_str() { Local::fresh } else { Local::introduced };
    Ok(make(name.clone(), form.span.clone()))
}

fn name_of(form: &Sexp) -> Result<&Name> {
    form.as_symbol().ok_or_else(|| {
        let error = Diagnostic::error("osier::syntax::not_a_name", "only a symbol can be bound")
            .at(&form.span, "expected a name");
        match form.datum {
            Datum::Vector(_) | Datum::Map(_) => error
                .with_help("there is no destructuring; take the value apart with `nth` or `get`"),
            _ => error,
        }
    })
}
