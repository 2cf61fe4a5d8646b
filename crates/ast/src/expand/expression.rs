//! Expressions: constants, variables and calls, and the dispatch to macros and special forms.

use osier_reader::{Diagnostic, Span};

use super::attributes::Path;
use super::{Expander, Usage};
use crate::expand::scope::{Meaning, NamespaceId, Origin};
use crate::syntax::{Ident, Kind};
use crate::{Exp, Global, Keyword, Mention, Result, Syntax, Var, error};

impl Expander<'_> {
    pub(crate) fn expression(&mut self, syntax: &Syntax) -> Result<Exp> {
        let outcome = self.nested(syntax.span(), |this| {
            let (form, operator) = this.expand_operator(syntax.clone())?;
            this.form_of(operator, &form)
        });
        self.or_placeholder(outcome, syntax.span())
    }

    /// Lowers `form`, whose operator is no macro.
    #[inline]
    pub(super) fn form_of(&mut self, operator: Option<Meaning>, form: &Syntax) -> Result<Exp> {
        match operator {
            Some(Meaning::Keyword(keyword)) => self.special_form(&Usage::new(keyword, form)?),
            Some(Meaning::Form(special)) => self.host_form(&*special, form),
            Some(other) if let Some((global, syntax)) = self.fallback(&other) => {
                self.syntax_or_call(form, global, syntax)
            }
            _ => self.plain_expression(form),
        }
    }

    pub(crate) fn expressions(&mut self, forms: &[Syntax]) -> Result<Vec<Exp>> {
        let mut exps = Vec::with_capacity(forms.len());
        for form in forms {
            exps.push(self.expression(form)?);
        }
        Ok(exps)
    }

    pub(crate) fn sequence(&mut self, forms: &[Syntax], span: Span) -> Result<Exp> {
        Ok(Exp::sequence(self.expressions(forms)?, span))
    }

    /// Expands `form` until it is no macro use, and tells what its operator then means.
    #[inline(never)]
    pub(crate) fn expand_operator(
        &mut self,
        mut form: Syntax,
    ) -> Result<(Syntax, Option<Meaning>)> {
        loop {
            let operator = form.operator().map(|operator| self.resolve(operator));
            let operator = operator.map(|it| self.certain_fallback(&it).unwrap_or(it));
            if let (Some(meaning), Some(pair)) = (&operator, form.as_pair()) {
                self.report_syntax(&pair.head, meaning);
            }
            match operator {
                Some(Meaning::Macro(definition)) => form = self.expand_macro(&definition, &form)?,
                operator => {
                    self.meter.charge(form.length(), form.span())?;
                    return Ok((form, operator));
                }
            }
        }
    }

    fn special_form(&mut self, usage: &Usage) -> Result<Exp> {
        use Keyword::*;
        let lower = match usage.keyword {
            Quote => Self::quote,
            Quasiquote => Self::quasiquote,
            Lambda | LambdaStar => Self::lambda,
            Match => Self::match_value,
            MatchLambda | MatchLambdaStar => Self::match_lambda,
            MatchLet | MatchLetStar => Self::match_let,
            MatchLetrec => Self::match_letrec,
            AndLetStar => Self::and_let,
            CaseLambda => Self::case_lambda,
            If => Self::conditional,
            And | Or => Self::connective,
            When | Unless => Self::one_armed,
            Cond => Self::cond,
            Case => Self::case,
            Set => Self::assignment,
            Begin | CondExpand | Include | IncludeCi => Self::group,
            Let => Self::parallel_let,
            LetStar => Self::sequential_let,
            Letrec | LetrecStar => Self::letrec,
            LetValues | LetStarValues => Self::let_values,
            Do => Self::do_loop,
            Delay | DelayForce => Self::delay,
            Parameterize => Self::parameterize,
            Guard => Self::guard,
            LetSyntax | LetrecSyntax => Self::let_syntax,
            SyntaxError => Self::syntax_error,
            SyntaxCase => Self::syntax_case,
            SyntaxTemplate | Quasisyntax => Self::syntax_template,
            Define | DefineStar | Val | DefineValues | DefineRecordType | DefineSyntax
            | DefineMacro => {
                return Err(error::misplaced_definition(&usage.form));
            }
            Unquote | UnquoteSplicing | Else | Arrow | Ellipsis | Underscore | SyntaxRules
            | Import | DefineLibrary | Unsyntax | UnsyntaxSplicing => {
                return Err(error::misplaced_keyword(usage.keyword, &usage.form));
            }
        };
        if self.is_observed {
            self.observe_inits(usage);
        }
        self.or_completed(usage, lower)
    }

    fn group(&mut self, usage: &Usage) -> Result<Exp> {
        let forms = self.grouped_forms(usage)?;
        self.sequence(&forms, usage.span())
    }

    /// The forms that a `begin`, a `cond-expand` or an `include` stands for.
    pub(super) fn grouped_forms(&mut self, usage: &Usage) -> Result<Vec<Syntax>> {
        match usage.keyword {
            Keyword::CondExpand => self.chosen_forms(usage),
            Keyword::Include | Keyword::IncludeCi => self.included_forms(usage),
            _ => Ok(usage.operands.clone()),
        }
    }

    #[inline(never)]
    fn plain_expression(&mut self, form: &Syntax) -> Result<Exp> {
        match form.kind() {
            Kind::Ident(ident) => self.reference(ident, form),
            Kind::Pair(_) => self.call(form),
            Kind::Null if !self.allows_unquoted_empty_list() => Err(error::empty_call(form.span())),
            _ => self.datum(form).map(Exp::Literal),
        }
    }

    /// A program with no `import` may write `()` for the empty list, as many textbooks do.
    fn allows_unquoted_empty_list(&self) -> bool {
        self.namespace == NamespaceId::Program && self.lowerer.sees_prelude()
    }

    #[inline(never)]
    fn reference(&mut self, ident: &Ident, name: &Syntax) -> Result<Exp> {
        let span = name.span().clone();
        let meaning = self.resolve(ident);
        if let Meaning::Global(_, Origin::Unbound) = meaning
            && let Some(path) = self.path(name)
        {
            return self.read_path(&path);
        }
        self.observe_name(name, &meaning, Mention::Use);
        match meaning {
            Meaning::Local(local) => Ok(Exp::Var(Var::Local(local, span))),
            Meaning::Global(global, _) => Ok(Exp::global(global, span)),
            // A REPL keeps its last result there, without a definition that we would have seen.
            Meaning::Keyword(Keyword::Underscore) if self.namespace == NamespaceId::Program => {
                Ok(Exp::global(Global::program("_"), span))
            }
            Meaning::Keyword(keyword) => {
                Err(error::keyword_as_variable(name, Some(keyword.signature())))
            }
            Meaning::Form(special) => Err(error::keyword_as_variable(name, special.signature())),
            Meaning::Macro(definition) if definition.takes_any_use() => {
                self.report_syntax(name, &Meaning::Macro(definition.clone()));
                self.expand_macro(&definition, name).and_then(|form| self.expression(&form))
            }
            Meaning::Macro(_) => Err(error::keyword_as_variable(name, None)),
            Meaning::Pattern(_) => Err(error::pattern_variable_as_value(name)),
        }
    }

    fn call(&mut self, form: &Syntax) -> Result<Exp> {
        let items = form.to_list().ok_or_else(|| error::dotted_call(form))?;
        let span = form.span().clone();
        if let Some(path) = self.path(&items[0]).filter(Path::is_callable) {
            return self.call_path(path, &items[1..], &span);
        }
        let callee = self.expression(&items[0])?;
        let args = self.expressions(&items[1..]);
        let mut args = args.map_err(|error| self.suspect_operator(error, &callee, &items[1..]))?;
        if let Exp::Var(operator @ Var::Global(global, _)) = &callee
            && global.standard_name().is_some_and(|name| name == "apply")
            && let Some(list) = args.pop_if(|_| items.len() > 2)
        {
            let (operator, callee) = (operator.clone(), args.remove(0).into());
            return Ok(Exp::Apply { operator, callee, args, list: list.into(), span });
        }
        Ok(Exp::call(callee, args, span))
    }

    /// If an operand is wrong and the operator is unknown, that may be a keyword with a typo in it.
    #[cold]
    fn suspect_operator(
        &mut self,
        error: Diagnostic,
        callee: &Exp,
        operands: &[Syntax],
    ) -> Diagnostic {
        let Exp::Var(Var::Global(global, span)) = callee else { return error };
        let is_in = |operand: &Syntax| error.span() == Some(operand.span());
        let is_alone = error.labels().count() == 1 && operands.iter().any(is_in);
        // As in `(assign val (reg val))`, a keyword is likely to be a word of the unknown form.
        let is_word = is_alone && error.code().ends_with("keyword_as_variable")
            || error.code() == error::UNBOUND && error.labels().count() == 2;
        if !(is_word || is_alone && error::is_no_expression(&error))
            || self.lowerer.is_bound(global)
            || self.lowerer.is_announced(&global.name)
        {
            return error;
        }
        _ = self.meter.host.charge(self.lowerer.cost_of_advice(global) as u64 / 2, span);
        let error = match error.labels().last().filter(|_| is_word) {
            Some(word) => error::unbound(&global.name, span)
                .also(word.span(), "so this is taken for a variable, but it is syntax"),
            None => error.also(span, "this is not defined, so the form is taken for a call"),
        };
        error::with_advice(error, self.lowerer.advice_for(global, span))
    }
}
