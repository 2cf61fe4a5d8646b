//! Syntax that gives way to a procedure of the program's, wherever that is defined.
//!
//! `match` and `while` are newer than some programs that have procedures of those names. So such a
//! name resolves as an unbound variable does, and is taken for syntax only as an operator. If the
//! definition may yet come, as at a later prompt, the form is lowered both ways:
//!
//! ```text
//! (while (ready?) (step))   ⇒   (if (procedure? while) (while (ready?) (step)) ⟨the loop⟩)
//! ```

use std::{iter, mem};

use hashbrown::HashSet;
use osier_reader::{Datum, Diagnostic, ErrorKind, Name, Sexp};

use super::scope::{Entry, Meaning, Origin};
use super::{Evaluation, Expander};
use crate::standard::NO_DEFINITION;
use crate::{Exp, Global, Home, Lowerer, Result, Syntax};

/// What is known of the definitions that are to come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Future {
    /// They have all been [announced](Lowerer::scan_definitions).
    Known,
    /// There may be others.
    Open,
    /// There may be others, but a form is to be lowered one way only: as syntax, if it is well formed.
    Guessed,
}

impl Lowerer {
    /// Says what is known of the definitions that are to come.
    #[doc(hidden)]
    pub fn set_future(&mut self, future: Future) {
        self.future = future;
    }

    /// Whether `forms` may define, in a way that cannot be announced, a name that is fallback syntax.
    #[doc(hidden)]
    pub fn may_override(&self, forms: &[Sexp]) -> bool {
        let is_fallback = |name: &Name| self.fallback_syntax(name).is_some();
        let defined_by = |keyword: &str| -> HashSet<&str> {
            let names = forms.iter().filter_map(|form| match form.as_list()? {
                [operator, header, ..] if operator.as_symbol()? == keyword => head(header),
                _ => None,
            });
            names.map(Name::as_str).collect()
        };
        let (variables, macros) = (defined_by("define"), defined_by("define-syntax"));
        let is_syntax = |entry: &Entry| matches!(entry, Entry::Bound(it) if it.is_syntax());
        let has_macros = !macros.is_empty() || self.top.program.entries.values().any(is_syntax);
        let mut unseen: Vec<_> = forms.iter().map(|form| (form, false)).collect();
        while let Some((form, is_in_macro)) = unseen.pop() {
            let (Datum::List(items) | Datum::Dotted(items, _)) = &form.datum else { continue };
            let [operator, operands @ ..] = &items[..] else { continue };
            let operator = operator.as_symbol().map_or("", Name::as_str);
            let names = || operands.iter().filter_map(Sexp::as_symbol);
            let header = operands.first().filter(|_| operator.starts_with("def")).and_then(head);
            // An interpreter's own `eval` defines nothing here, but a macro that is given the name may.
            if matches!(operator, "import" | "include" | "include-ci" | "define-macro")
                || is_reflective(operator) && !variables.contains(operator)
                || names().any(|name| is_reflective(name) || has_macros && is_fallback(name))
                || is_in_macro && self.fallback_syntax(operator).is_some()
                || header.into_iter().chain(several_defined(form)).any(is_fallback)
            {
                return true;
            }
            let is_in_macro = is_in_macro || macros.contains(operator);
            let lists = items.iter().filter(|item| item.as_symbol().is_none());
            unseen.extend(lists.map(|list| (list, is_in_macro)));
        }
        false
    }
}

impl Expander<'_> {
    /// The syntax that an operator with that `meaning` falls back on.
    pub(crate) fn fallback(&self, meaning: &Meaning) -> Option<(Global, Meaning)> {
        let Meaning::Global(global, Origin::Unbound) = meaning else { return None };
        let sees_it = match global.home {
            Home::Program => self.lowerer.sees_prelude(),
            Home::Environment(_) => true,
            _ => false,
        };
        let system = self.lowerer.fallback_syntax(&global.name).filter(|_| sees_it)?;
        let is_to_come = self.in_procedure && self.lowerer.is_announced(&global.name);
        if is_to_come || self.overridden.contains(&global.name) {
            return None;
        }
        Some((global.clone(), self.system_syntax(&system)?))
    }

    /// As [`Expander::fallback`], if there is no doubt about it. A definition is no call.
    pub(super) fn certain_fallback(&self, meaning: &Meaning) -> Option<Meaning> {
        let (global, syntax) = self.fallback(meaning)?;
        (self.lowerer.future == Future::Known || global.name.starts_with("define"))
            .then_some(syntax)
    }

    /// Does `work`, in which no form is lowered both ways.
    pub(crate) fn one_way<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let future = self.lowerer.future;
        self.lowerer.future = if future == Future::Open { Future::Guessed } else { future };
        let outcome = work(self);
        self.lowerer.future = future;
        outcome
    }

    /// Lowers `form`, whose operator is `syntax` unless `global` comes to hold a procedure.
    #[inline(never)]
    pub(super) fn syntax_or_call(
        &mut self,
        form: &Syntax,
        global: Global,
        syntax: Meaning,
    ) -> Result<Exp> {
        let (span, is_open) = (form.span(), self.lowerer.future == Future::Open);
        form.items().take(1).for_each(|name| self.report_syntax(name, &syntax));
        let errors = self.recovered.as_ref().map(Vec::len);
        let expansion = match syntax {
            Meaning::Macro(it) => self.expand_macro(&it, form).and_then(|it| self.expression(&it)),
            keyword => self.form_of(Some(keyword), form),
        };
        let expansion = self.unless_fatal(expansion)?;
        if !is_open && expansion.is_ok() && errors == self.recovered.as_ref().map(Vec::len) {
            return expansion;
        }
        let args = self.as_arguments(form, &global.name)?.ok();
        let Some(args) = args.filter(|args| !args.iter().any(calls_a_constant)) else {
            return expansion;
        };
        if !is_open {
            self.recovered.iter_mut().zip(errors).for_each(|(all, earlier)| all.truncate(earlier));
            return Ok(Exp::call(Exp::global(global, span.clone()), args, span.clone()));
        }
        let operator = || Exp::global(global.clone().with_default(NO_DEFINITION), span.clone());
        Ok(Exp::If {
            test: Exp::call_system("procedure?", vec![operator()], span.clone()).into(),
            then: Exp::call(operator(), args, span.clone()).into(),
            otherwise: expansion.unwrap_or_else(|error| refusal(&error, form)).into(),
            span: span.clone(),
        })
    }

    /// The operands of `form` as those of a call of the procedure `name`.
    fn as_arguments(&mut self, form: &Syntax, name: &Name) -> Result<Result<Vec<Exp>>> {
        let Some(items) = form.to_list() else { return Ok(Err(crate::error::dotted_call(form))) };
        let recovered = mem::take(&mut self.recovered);
        self.overridden.push(name.clone());
        let args = self.expressions(&items[1..]);
        self.overridden.pop();
        self.recovered = recovered;
        self.unless_fatal(args)
    }

    /// Passes on an error that is not the form's fault.
    fn unless_fatal<T>(&self, outcome: Result<T>) -> Result<Result<T>> {
        match outcome {
            Err(error)
                if error.kind() != ErrorKind::Program
                    || self.evaluation == Evaluation::Postponed =>
            {
                Err(error)
            }
            outcome => Ok(outcome),
        }
    }
}

/// The names that `form` defines, if it is a `define-values` or a `define-record-type`.
pub(crate) fn several_defined(form: &Sexp) -> Vec<&Name> {
    fn parts(list: &Sexp) -> Vec<&Sexp> {
        match &list.datum {
            Datum::List(items) => items.iter().collect(),
            Datum::Dotted(items, tail) => items.iter().chain([&**tail]).collect(),
            _ => vec![list],
        }
    }
    let Some([operator, operands @ ..]) = form.as_list() else { return Vec::new() };
    let headers = match (operator.as_symbol().map(Name::as_str), operands) {
        (Some("define-values"), [formals, _]) => parts(formals),
        (Some("define-record-type"), [name, constructor, predicate, fields @ ..]) => {
            let procedures = fields.iter().flat_map(|field| parts(field).into_iter().skip(1));
            [name, constructor, predicate].into_iter().chain(procedures).collect()
        }
        _ => Vec::new(),
    };
    headers.into_iter().filter_map(head).collect()
}

fn is_reflective(name: &str) -> bool {
    matches!(name, "load" | "eval")
}

/// The name that `header` is or starts with, however deep.
fn head(mut header: &Sexp) -> Option<&Name> {
    while let Datum::List(items) | Datum::Dotted(items, _) = &header.datum {
        header = items.first()?;
    }
    header.as_symbol()
}

/// Whether `argument` is bound to fail, as the clause `(('add a b) …)` is. No working program has it.
fn calls_a_constant(argument: &Exp) -> bool {
    let callees = iter::successors(Some(argument), |exp| match exp {
        Exp::Call { callee, .. } => Some(callee),
        _ => None,
    });
    // A host's object may be a literal, and can be called.
    callees
        .skip(1)
        .any(|it| matches!(it, Exp::Literal(it) if !matches!(it.datum, Datum::Opaque(_))))
}

/// Code that reports `error` when it runs.
fn refusal(error: &Diagnostic, form: &Syntax) -> Exp {
    let span = error.span().unwrap_or(form.span());
    let label = error.labels().next().map(|label| label.text()).filter(|&text| text != "here");
    let message = label.map_or(error.message().into(), |it| format!("{}: {it}", error.message()));
    let texts = [&*message, error.help().unwrap_or_default()]
        .map(|text| Exp::Literal(Sexp::new(Datum::String(text.into()), span.clone())));
    Exp::call_system("%refuse-syntax", texts.into(), span.clone())
}
