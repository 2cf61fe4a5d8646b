//! The errors that do not belong to one form.

use osier_reader::{Diagnostic, Name, Span};

use crate::{Keyword, Syntax};

/// If a macro wrote `form`, shows what it wrote and where the macro is.
pub(crate) fn with_expansion(error: Diagnostic, form: &Syntax) -> Diagnostic {
    match form.operator().or(form.as_ident()).and_then(|ident| ident.mark.as_ref()) {
        Some(mark) if !mark.is_system => {
            error.also(&mark.macro_span, format!("`{}` expands to `{form}`", mark.macro_name))
        }
        _ => error,
    }
}

/// Advice that names the candidate which `name` is most likely a typo for.
pub fn near_name(name: &str, candidates: impl IntoIterator<Item = Name>) -> Option<String> {
    nearest_name(name, &mut candidates.into_iter())
}

fn nearest_name(name: &str, candidates: &mut dyn Iterator<Item = Name>) -> Option<String> {
    const LONGEST: usize = 64;
    /// The most pairs of characters that are compared.
    const MOST_STEPS: usize = 1 << 18;
    let tolerance = (name.len() / 3).min(3);
    let (_, nearest) = candidates
        .filter(|other| other.len().abs_diff(name.len()) <= tolerance && name.len() <= LONGEST)
        .take(MOST_STEPS / name.len().clamp(1, LONGEST).pow(2))
        .map(|other| (strsim::osa_distance(name, &other), other))
        .filter(|(distance, _)| (1..=tolerance).contains(distance))
        .min_by_key(|(distance, _)| *distance)?;
    Some(format!("did you mean `{nearest}`?"))
}

pub(crate) fn with_advice(error: Diagnostic, advice: Option<String>) -> Diagnostic {
    advice.into_iter().fold(error, Diagnostic::with_help)
}

/// Whether `error` says that a form is no expression, though it could be part of a special form.
pub(crate) fn is_no_expression(error: &Diagnostic) -> bool {
    let kinds = ["misplaced_definition", "misplaced_keyword", "empty_call", "dotted_call"];
    kinds.iter().any(|kind| error.code().ends_with(kind))
}

pub(crate) const UNBOUND: &str = "osier::syntax::unbound";

pub(crate) fn unbound(name: &str, span: &Span) -> Diagnostic {
    Diagnostic::error(UNBOUND, format!("`{name}` is not defined")).at(span, "used here")
}

/// The part at `span` of a `form` of the keyword `name` is not as it should be.
pub(crate) fn malformed(name: &str, form: &Syntax, span: &Span, label: String) -> Diagnostic {
    let error = Diagnostic::error("osier::syntax::malformed", format!("ill-formed `{name}`"));
    with_expansion(error.at(span, label), form)
}

pub(crate) fn not_a_name(syntax: &Syntax) -> Diagnostic {
    Diagnostic::error("osier::syntax::not_a_name", format!("`{syntax}` cannot be bound"))
        .at(syntax.span(), "expected a name")
}

pub(crate) fn duplicate(name: &Syntax, earlier: &Span) -> Diagnostic {
    Diagnostic::error("osier::syntax::duplicate", format!("`{name}` is bound twice"))
        .at(name.span(), "bound again here")
        .also(earlier, "first bound here")
}

pub(crate) fn immutable_environment(span: &Span) -> Diagnostic {
    let message = "the bindings of this environment cannot be changed";
    Diagnostic::error("osier::syntax::immutable_environment", message)
        .at(span, "this would add one")
        .with_help("evaluate definitions in `(interaction-environment)`, or inside `(let () ...)`")
}

pub(crate) fn misplaced_definition(form: &Syntax) -> Diagnostic {
    let message = "a definition cannot stand where an expression must";
    let error = Diagnostic::error("osier::syntax::misplaced_definition", message)
        .at(form.span(), "this has no value")
        .with_help("definitions stand at top level or in a body; `(let () ...)` makes a body");
    with_expansion(error, form)
}

/// A keyword that has a meaning only in some other form, or only at top level.
pub(crate) fn misplaced_keyword(keyword: Keyword, form: &Syntax) -> Diagnostic {
    let place = match keyword {
        Keyword::Unquote => "inside a quasiquote",
        Keyword::UnquoteSplicing => "in a list or a vector inside a quasiquote",
        Keyword::Unsyntax => "inside a quasisyntax",
        Keyword::UnsyntaxSplicing => "in a list or a vector inside a quasisyntax",
        Keyword::Else | Keyword::Arrow => "in a clause of `cond`, `case` or `guard`",
        Keyword::Ellipsis | Keyword::Underscore => "inside `syntax-rules`",
        Keyword::SyntaxRules => "in `define-syntax`, `let-syntax` or `letrec-syntax`",
        _ => "at the top level of a program",
    };
    let message = format!("`{}` is out of place", keyword.name());
    let error = Diagnostic::error("osier::syntax::misplaced_keyword", message)
        .at(form.span(), format!("this can stand only {place}"));
    with_expansion(error, form)
}

pub(crate) fn keyword_as_variable(name: &Syntax, signature: Option<&str>) -> Diagnostic {
    let message = format!("`{name}` is syntax, not a variable");
    let error = Diagnostic::error("osier::syntax::keyword_as_variable", message)
        .at(name.span(), "this has no value");
    with_advice(with_expansion(error, name), signature.map(|shape| format!("write {shape}")))
}

pub(crate) fn pattern_variable_as_value(name: &Syntax) -> Diagnostic {
    let message = format!("`{name}` is a pattern variable, which only a template can use");
    Diagnostic::error("osier::syntax::keyword_as_variable", message)
        .at(name.span(), "this has no value")
        .with_help(format!("write #'{name} for the syntax that it matched"))
}

pub(crate) fn empty_call(span: &Span) -> Diagnostic {
    Diagnostic::error("osier::syntax::empty_call", "`()` is not an expression")
        .at(span, "a call needs a procedure")
        .with_help("the empty list is written '()")
}

pub(crate) fn dotted_call(form: &Syntax) -> Diagnostic {
    let error = Diagnostic::error("osier::syntax::dotted_call", "a call cannot have a dotted tail")
        .at(form.span(), "this is not a proper list")
        .with_help("pass a list of arguments with `apply`, or quote the pair if it is data");
    with_expansion(error, form)
}

pub(crate) fn no_expression(span: &Span) -> Diagnostic {
    Diagnostic::error("osier::syntax::no_expression", "a body must end with an expression")
        .at(span, "nothing here gives a value")
        .with_help("what a body defines is visible only inside it")
}

pub(crate) fn unloaded(span: &Span) -> Diagnostic {
    Diagnostic::error("osier::run::no_environment", "this environment is no longer loaded")
        .at(span, "evaluated here")
}
