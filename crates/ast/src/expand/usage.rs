//! One use of a keyword, and the errors that show its right shape.

use osier_reader::{Datum, Diagnostic, Span};

use crate::syntax::Kind;
use crate::{Keyword, Result, Syntax, error};

pub(crate) struct Usage {
    pub keyword: Keyword,
    pub form: Syntax,
    pub operands: Vec<Syntax>,
}

impl Usage {
    pub fn new(keyword: Keyword, form: &Syntax) -> Result<Usage> {
        let operands = form.items().skip(1).cloned().collect();
        let usage = Usage { keyword, form: form.clone(), operands };
        match form.dotted_tail() {
            Some(tail) => Err(usage.malformed(tail, "a form cannot end in a dotted tail")),
            None => Ok(usage),
        }
    }

    pub fn span(&self) -> Span {
        self.form.span().clone()
    }

    /// A binding form with what a half-typed one lacks: values for its variables, a test, a body.
    pub fn completed(&self) -> Option<Usage> {
        use Keyword::*;
        let filler = || Syntax::new(Kind::Atom(Datum::Bool(false)), self.form.span());
        let mut operands = self.operands.clone();
        match self.keyword {
            Lambda | LambdaStar | Define | DefineStar => {}
            Let | LetStar | Letrec | LetrecStar | Do => {
                let bindings = operands.iter_mut().find(|operand| operand.is_list())?;
                let named = bindings.items().filter(|binding| binding.operator().is_some());
                let complete = |it: &Syntax| {
                    Syntax::list(
                        it.items().cloned().chain([filler()]).take(2).collect(),
                        None,
                        it.span(),
                    )
                };
                *bindings = Syntax::list(named.map(complete).collect(), None, bindings.span());
            }
            _ => return None,
        }
        operands.retain(|operand| self.keyword != Do || !operand.is_null());
        operands.push(Syntax::list(vec![filler()], None, self.form.span()));
        Some(Usage { keyword: self.keyword, form: self.form.clone(), operands })
    }

    /// The error that `part` of the form is not as it should be.
    pub fn malformed(&self, part: &Syntax, label: impl Into<String>) -> Diagnostic {
        error::malformed(self.keyword.name(), &self.form, part.span(), label.into())
            .with_help(format!("write {}", self.keyword.signature()))
    }

    /// The error that the operands are not the `expected` ones.
    pub fn expected(&self, expected: &str) -> Diagnostic {
        self.malformed(&self.form, format!("expected {expected}"))
    }

    /// The items of `part`, which must be a list of `what`.
    pub fn list(&self, part: &Syntax, what: &str) -> Result<Vec<Syntax>> {
        part.to_list().ok_or_else(|| self.malformed(part, format!("expected {what}")))
    }

    /// The two items of each list in `part`, as in the bindings of `let`.
    pub fn pairs(&self, part: &Syntax, shape: &str) -> Result<Vec<[Syntax; 2]>> {
        let pair = |item: &Syntax| {
            let pair = item.to_list().and_then(|items| items.try_into().ok());
            pair.ok_or_else(|| self.malformed(item, format!("expected {shape}")))
        };
        self.list(part, "a list of bindings")?.iter().map(pair).collect()
    }

    /// The first operand, which is `what`, and the body after it.
    pub fn head_and_body(&self, what: &str) -> Result<(&Syntax, &[Syntax])> {
        match &self.operands[..] {
            [head, body @ ..] if !body.is_empty() => Ok((head, body)),
            _ => Err(self.expected(&format!("{what} and a body"))),
        }
    }

    /// The one operand, which is `what`.
    pub fn only_operand(&self, what: &str) -> Result<&Syntax> {
        match &self.operands[..] {
            [operand] => Ok(operand),
            _ => Err(self.expected(what)),
        }
    }

    /// Gives `part` back if it is an identifier.
    pub fn name<'a>(&self, part: &'a Syntax) -> Result<&'a Syntax> {
        part.as_ident().map(|_| part).ok_or_else(|| {
            let error = self.malformed(part, "expected a name");
            match (self.keyword, part.as_atom()) {
                (Keyword::Define | Keyword::Lambda, Some(osier_reader::Datum::Keyword(_))) => {
                    error.with_help("`define*` and `lambda*` take #:optional, #:key and #:rest")
                }
                _ => error,
            }
        })
    }
}
