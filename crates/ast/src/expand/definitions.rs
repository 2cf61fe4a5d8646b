//! Where definitions may stand: in a body, and at the top level of a program or a library.
//!
//! All three take two passes. The first expands each form just far enough to see whether it is a
//! definition, and binds the names; the second lowers the values, which thus see every name.

use std::mem;

use osier_reader::Span;

use super::{Expander, Usage};
use crate::expand::forms::{ValueCount, name_procedure};
use crate::expand::scope::{Entry, Meaning, NamespaceId};
use crate::{Binding, Def, Defined, Exp, Keyword, Local, Result, Syntax, Var, error};

/// A form after the first pass.
pub(crate) enum Pending {
    Variable { variable: Var, value: Init, gives_value: bool },
    Statement(Syntax),
    Done(Def),
}

/// The value of a definition, to be lowered in the second pass.
pub(crate) enum Init {
    Expression(Syntax),
    /// That of `(define (name . formals) body ...)`.
    Procedure(Usage),
    /// The multiple values of an expression, checked for their number.
    Values(Syntax, ValueCount),
    Ready(Exp),
    /// That of the top-level definition with this number, which is [held](super::early).
    Held(usize),
}

/// A form after the second pass.
enum Step {
    Local(Binding),
    Top(Def),
}

impl Pending {
    pub fn variable(variable: Var, value: Init) -> Pending {
        Pending::Variable { variable, value, gives_value: false }
    }
}

impl Expander<'_> {
    /// Lowers a body, in a scope of its own.
    pub(crate) fn body(&mut self, forms: &[Syntax], span: &Span) -> Result<Exp> {
        let (mut bindings, mut statements) = (Vec::new(), Vec::<Exp>::new());
        let depth = self.locals.depth();
        let steps = self.scoped(|this| {
            this.steps(forms.to_vec()).inspect(|_| this.observe_scopes(depth, span))
        });
        for step in steps? {
            match step {
                Step::Local(binding) => {
                    // Statements between definitions keep their turn as values that nothing uses.
                    if let Some(first) = statements.first() {
                        let span = first.span().clone();
                        let value = Exp::sequence(mem::take(&mut statements), span.clone());
                        bindings.push(Binding { local: Local::introduced("_", span), value });
                    }
                    bindings.push(binding);
                }
                Step::Top(Def::Exp(statement)) => statements.push(statement),
                Step::Top(_) => {}
            }
        }
        if statements.is_empty() {
            self.recover(error::no_expression(forms.last().map_or(span, Syntax::span)))?;
        }
        let body = Exp::sequence(statements, span.clone());
        if bindings.is_empty() {
            return Ok(body);
        }
        Ok(Exp::Letrec { bindings, body: body.into(), span: span.clone() })
    }

    pub(crate) fn top_level_forms(&mut self, forms: Vec<Syntax>) -> Result<Vec<Def>> {
        let defs = self.steps(forms)?.into_iter().filter_map(|step| match step {
            Step::Top(def) => Some(def),
            Step::Local(_) => None,
        });
        Ok(self.unrun.release(defs.collect()))
    }

    /// Gives an [`Exp::Def`] only if the form defines or imports something.
    pub(super) fn top_level_form(&mut self, form: Syntax) -> Result<Exp> {
        let span = form.span().clone();
        let defs = self.top_level_forms(vec![form])?;
        if defs.iter().all(|def| matches!(def, Def::Exp(_))) {
            let statements = defs.into_iter().filter_map(|def| match def {
                Def::Exp(statement) => Some(statement),
                _ => None,
            });
            return Ok(Exp::sequence(statements.collect(), span));
        }
        let def = <[Def; 1]>::try_from(defs).map_or_else(Def::Seq, |[def]| def);
        Ok(Exp::definition(def, span))
    }

    fn steps(&mut self, mut unseen: Vec<Syntax>) -> Result<Vec<Step>> {
        unseen.reverse();
        let (mut pending, mut steps) = (Vec::new(), Vec::new());
        while let Some(form) = unseen.pop() {
            let span = form.span().clone();
            if let Err(error) = self.first_pass(form, &mut unseen, &mut pending, &mut steps) {
                self.recover(error)?;
                pending.push(Pending::Done(Def::Exp(Exp::Unspecified(span))));
            }
            self.unrun.hold(&mut pending);
        }
        self.second_pass(&mut pending, &mut steps)?;
        Ok(steps)
    }

    #[inline(never)]
    fn first_pass(
        &mut self,
        form: Syntax,
        unseen: &mut Vec<Syntax>,
        pending: &mut Vec<Pending>,
        steps: &mut Vec<Step>,
    ) -> Result<()> {
        use Keyword::*;
        let (form, operator) = self.expand_operator(form)?;
        if let Some(Meaning::Macro(definition)) = form.as_ident().map(|ident| self.resolve(ident))
            && definition.takes_any_use()
        {
            self.report_syntax(&form, &Meaning::Macro(definition.clone()));
            unseen.push(self.expand_macro(&definition, &form)?);
            return Ok(());
        }
        let Some(Meaning::Keyword(keyword)) = operator else {
            pending.push(Pending::Statement(form));
            return Ok(());
        };
        if self.is_top_level() && self.changes_syntax(keyword, &form) {
            self.second_pass(pending, steps)?;
        }
        let usage = || Usage::new(keyword, &form);
        match keyword {
            Begin | CondExpand | Include | IncludeCi => {
                unseen.extend(self.grouped_forms(&usage()?)?.into_iter().rev());
            }
            Define | DefineStar | Val => pending.push(self.define(usage()?)?),
            DefineValues => pending.extend(self.define_values(&usage()?)?),
            DefineRecordType => pending.extend(self.define_record_type(&usage()?)?),
            DefineSyntax | DefineMacro => {
                pending.push(Pending::Done(self.define_macro(&usage()?)?))
            }
            Import if self.is_top_level() => pending.push(Pending::Done(self.import(&usage()?)?)),
            DefineLibrary if self.is_top_level() => {
                pending.push(Pending::Done(Def::Library(self.define_library(&usage()?, None)?)));
            }
            _ => pending.push(Pending::Statement(form)),
        }
        Ok(())
    }

    /// Whether a top-level form may change what the forms before it meant, as a new definition of
    /// a macro does.
    fn changes_syntax(&self, keyword: Keyword, form: &Syntax) -> bool {
        let target = form.items().nth(1);
        let name = target.and_then(|target| target.as_ident().or(target.operator()));
        let entry = || name.and_then(|name| self.entry(self.namespace, name));
        match keyword {
            Keyword::Import => true,
            Keyword::DefineSyntax | Keyword::DefineMacro => {
                matches!(entry(), Some(Entry::Bound(_)))
            }
            Keyword::Define | Keyword::DefineStar | Keyword::Val => {
                matches!(entry(), Some(Entry::Bound(meaning)) if meaning.is_syntax())
            }
            _ => false,
        }
    }

    fn second_pass(&mut self, pending: &mut Vec<Pending>, steps: &mut Vec<Step>) -> Result<()> {
        for form in pending.drain(..) {
            if self.namespace == NamespaceId::Program && !matches!(form, Pending::Done(_)) {
                self.lowerer.note_code();
            }
            steps.push(match form {
                Pending::Done(def) => Step::Top(def),
                Pending::Statement(form) => Step::Top(Def::Exp(self.expression(&form)?)),
                Pending::Variable { variable, value, gives_value } => {
                    let value = self.value(value);
                    let value = self.or_placeholder(value, variable.span())?;
                    let value = name_procedure(value, variable.name());
                    match variable {
                        Var::Local(local, _) => Step::Local(Binding { local, value }),
                        Var::Global(global, span) => {
                            Step::Top(Def::Val(Defined { global, span, gives_value }, value))
                        }
                    }
                }
            });
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn value(&mut self, value: Init) -> Result<Exp> {
        match value {
            Init::Expression(form) => self.expression(&form),
            Init::Procedure(usage) => self.or_completed(&usage, Self::defined_procedure),
            Init::Values(form, count) => Ok(count.check(self.expression(&form)?)),
            Init::Ready(exp) => Ok(exp),
            Init::Held(index) => self.lower_held(index).map(|()| Exp::Unspecified(Span::unknown())),
        }
    }
}
