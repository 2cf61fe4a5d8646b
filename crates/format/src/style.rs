//! Which forms are indented in which way.

use std::collections::BTreeMap;

use osier_reader::{Options, TokenKind, Tokens};

/// How the operands of a form are indented.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indent {
    /// They line up with the first, as those of `if` and of any procedure do.
    Call,
    /// So many come before a body, as one does in `when`. The body is indented by two columns, and
    /// they by four. This is the number of Emacs's `scheme-indent-function`.
    Body(u8),
    /// All are indented by two columns, as in `define`.
    Definition,
}

/// The syntax of a text, and the indentation of its macros. The default is Scheme.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub(crate) options: Options,
    pub(crate) is_clojure: bool,
    macros: BTreeMap<String, Indent>,
}

impl Style {
    /// Reads with `options`. Those of [`Options::clojure`] also select the forms of zLisp.
    #[must_use]
    pub fn options(self, options: Options) -> Style {
        let is_clojure = Tokens::new("{", options).any(|token| token.kind() == TokenKind::Open);
        Style { options, is_clojure, ..self }
    }

    /// Sets the indentation of the forms that start with `name`, even if that is a standard one.
    #[must_use]
    pub fn indent(mut self, name: impl Into<String>, indent: Indent) -> Style {
        self.macros.insert(name.into(), indent);
        self
    }

    /// The indentation of a form that is known to be syntax.
    pub(crate) fn of_form(&self, name: &str) -> Option<Indent> {
        let standard = if self.is_clojure { of_zlisp } else { of_scheme };
        self.macros.get(name).copied().or_else(|| standard(name))
    }

    /// Whether a name may stand before the usual operands, as in a named `let`.
    pub(crate) fn may_be_named(&self, name: &str) -> bool {
        matches!(name, "let" | "match-let" | "stream-let" | "syntax-rules" | "fn")
    }
}

/// The indentation of any other form in code.
pub(crate) fn guess(name: &str) -> Indent {
    let is_other_word = name.starts_with("default") || name.starts_with("defer");
    if name.starts_with("def") && !is_other_word { Indent::Definition } else { Indent::Call }
}

#[rustfmt::skip]
fn of_scheme(name: &str) -> Option<Indent> {
    Some(match name {
        "and" | "cond" | "cond-expand" | "if" | "or" | "set!" => Indent::Call,

        "define" | "define*" | "define-library" | "define-macro" | "define-record-type"
        | "define-syntax" | "define-values" => Indent::Definition,

        "begin" | "case-lambda" | "delay" | "delay-force" | "match-lambda" | "match-lambda*"
        | "with-output-to-string" => Indent::Body(0),

        "and-let*" | "call-with-input-file" | "call-with-output-file" | "call-with-port"
        | "call-with-values" | "case" | "fluid-let" | "guard" | "lambda" | "lambda*" | "let" | "let*"
        | "let*-values" | "let-syntax" | "let-values" | "letrec" | "letrec*" | "letrec-syntax"
        | "library" | "match" | "match-let" | "match-let*" | "match-letrec" | "parameterize"
        | "stream-lambda" | "stream-let" | "stream-match" | "syntax-rules" | "test-group"
        | "test-group-with-cleanup" | "unless" | "when" | "while" | "with-input-from-file"
        | "with-input-from-string" | "with-output-to-file" | "with-syntax" | "λ" => Indent::Body(1),

        "do" | "let-optionals" | "let-optionals*" | "receive" | "syntax-case" => Indent::Body(2),

        "dynamic-wind" => Indent::Body(3),

        _ => return None,
    })
}

fn of_zlisp(name: &str) -> Option<Indent> {
    Some(match name {
        "and" | "or" => Indent::Call,
        "def" | "def!" | "defmacro" | "defmacro!" | "defn" | "defun" => Indent::Definition,
        "cond" | "do" | "try" | "try*" => Indent::Body(0),
        "catch" | "catch*" | "fn" | "fn*" | "if" | "let" | "let*" | "unless" | "when" => {
            Indent::Body(1)
        }
        _ => return None,
    })
}
