//! Checking a use of a host's form, and lowering it to a call.

use std::ops::Range;
use std::sync::Arc;

use osier_ast::{Exp, Form, Global, Lambda, Local, SpecialForm, Syntax};
use osier_reader::{Datum, Name, Opaque, Sexp};
use osier_runtime::Arity;
use osier_vm::Description;

use super::module::Installed;
use super::operand::{OperandKind, Usage, Written};
use crate::{Error, Result, errors};

/// A form that has been given to an engine.
pub(crate) struct Lowering {
    pub count: Arity,
    pub options: Vec<Name>,
    /// Each holds for the operands at some positions.
    pub rules: Vec<(Range<usize>, Rule)>,
    pub description: Option<Description>,
    pub procedure: Global,
}

pub(crate) enum Rule {
    Quoted,
    /// They see a variable that the operand at that position names.
    Binds(usize),
    Variables(Vec<Name>),
    Members(Vec<(Name, Installed)>),
}

impl Rule {
    /// The names that it brings into scope, as far as the host chooses them.
    pub fn words(&self) -> Vec<&Name> {
        match self {
            Rule::Quoted | Rule::Binds(_) => Vec::new(),
            Rule::Variables(names) => names.iter().collect(),
            Rule::Members(members) => members.iter().map(|(name, _)| name).collect(),
        }
    }
}

/// An option's name and its value.
type Setting<'f> = (&'f Name, &'f Syntax);

impl SpecialForm for Lowering {
    fn lower(&self, form: &mut Form<'_, '_>) -> Result<Exp> {
        let (operands, settings) = self.separate(form)?;
        if !self.count.accepts(operands.len()) {
            let message = errors::wrong_count(form.name(), self.count, "operand", operands.len());
            return Err(
                Error::error("osier::syntax::operand_count", message).at(form.span(), "here")
            );
        }
        let (mut args, mut written) = (Vec::new(), Vec::new());
        for (position, operand) in operands.iter().enumerate() {
            let lambda = self.operand(form, &operands, position)?;
            written.push(describe(form, operand, &lambda.params)?);
            args.push(lambda.into());
        }
        for (_, value) in &settings {
            written.push(describe(form, value, &[])?);
            args.push(
                Lambda::new(Vec::new(), None, form.lower(value)?, value.span().clone()).into(),
            );
        }
        let span = form.span();
        let options = settings.into_iter().map(|(name, _)| name.clone()).collect();
        let usage = Opaque::new(Arc::new(Usage { span: span.clone(), written, options }));
        args.insert(0, Exp::Literal(Sexp::new(Datum::Opaque(usage), span.clone())));
        Ok(Exp::call(Exp::global(self.procedure.clone(), span.clone()), args, span.clone()))
    }
}

impl Lowering {
    /// The operands proper, and the options.
    fn separate<'f>(&self, form: &Form<'f, '_>) -> Result<(Vec<&'f Syntax>, Vec<Setting<'f>>)> {
        let (mut operands, mut settings) = (Vec::new(), Vec::<Setting<'f>>::new());
        let mut all = form.operands().iter();
        while let Some(next) = all.next() {
            let Some(name) = option_name(next) else {
                operands.push(next);
                continue;
            };
            if !self.options.contains(name) {
                return Err(self.unknown_option(form, name).at(next.span(), "given here"));
            }
            if settings.iter().any(|(earlier, _)| *earlier == name) {
                return Err(form.malformed(next.span(), "this option is given twice"));
            }
            let value = all.next().filter(|value| option_name(value).is_none());
            let missing = || form.malformed(next.span(), "no value follows this option");
            settings.push((name, value.ok_or_else(missing)?));
        }
        Ok((operands, settings))
    }

    fn unknown_option(&self, form: &Form<'_, '_>, name: &Name) -> Error {
        let help = match errors::some_of(self.options.iter().map(|name| format!("#:{name}"))) {
            known if known.is_empty() => "it takes no options".into(),
            known => format!("it takes {known}"),
        };
        let message = format!("`{}` has no option `#:{name}`", form.name());
        Error::error("osier::syntax::unknown_option", message).with_help(help)
    }

    /// The procedure that evaluates the operand at `position`.
    fn operand(
        &self,
        form: &mut Form<'_, '_>,
        operands: &[&Syntax],
        position: usize,
    ) -> Result<Lambda> {
        let syntax = operands[position];
        let is_name =
            self.rules.iter().any(|(_, rule)| matches!(rule, Rule::Binds(at) if *at == position));
        if is_name && syntax.as_symbol().is_none() {
            return Err(form.malformed(syntax.span(), "expected a name"));
        }
        let rules = self.rules.iter().filter(|(positions, _)| positions.contains(&position));
        let rules: Vec<&Rule> = rules.map(|(_, rule)| rule).collect();
        let mut params = Vec::new();
        let body = if is_name || rules.iter().any(|rule| matches!(rule, Rule::Quoted)) {
            Exp::Literal(form.datum(syntax)?)
        } else {
            within(form, &rules, operands, &mut params, syntax)?
        };
        Ok(Lambda::new(params, None, body, syntax.span().clone()))
    }
}

/// Lowers `syntax` with what `rules` bind, and adds the variables among that to `params`. Variables
/// hide members, and a later variable an earlier one.
fn within(
    form: &mut Form<'_, '_>,
    rules: &[&Rule],
    operands: &[&Syntax],
    params: &mut Vec<Local>,
    syntax: &Syntax,
) -> Result<Exp> {
    let next = rules.iter().position(|rule| matches!(rule, Rule::Members(_))).unwrap_or(0);
    let Some(rule) = rules.get(next) else { return form.lower(syntax) };
    form.scope(|form| {
        match rule {
            Rule::Quoted => {}
            Rule::Binds(at) => {
                params.extend(operands.get(*at).map(|name| form.bind(name)).transpose()?)
            }
            Rule::Variables(names) => {
                names.iter().try_for_each(|name| form.bind_name(name).map(|it| params.push(it)))?;
            }
            Rule::Members(members) => {
                members.iter().try_for_each(|(name, member)| match member {
                    Installed::Variable(global) => form.bind_global(name, global.clone()),
                    Installed::Form(inner) => form.bind_form(name, inner.clone()),
                })?
            }
        }
        within(form, &[&rules[..next], &rules[next + 1..]].concat(), operands, params, syntax)
    })
}

fn option_name(syntax: &Syntax) -> Option<&Name> {
    if let Some(Datum::Keyword(name)) = syntax.as_atom() { Some(name) } else { None }
}

fn describe(form: &mut Form<'_, '_>, syntax: &Syntax, variables: &[Local]) -> Result<Written> {
    let kind = match syntax.as_atom() {
        Some(Datum::Number(_)) => OperandKind::Number,
        Some(Datum::String(_)) => OperandKind::String,
        Some(Datum::Bool(_)) => OperandKind::Boolean,
        Some(Datum::Nil) => OperandKind::Nil,
        None if syntax.as_symbol().is_some() => OperandKind::Name,
        None if syntax.to_list().is_some() => OperandKind::List,
        _ => OperandKind::Other,
    };
    // What a macro wrote has the place of the macro's use, and so no text of its own.
    let is_generated = syntax.span() == form.span() || !syntax.span().is_known();
    let text = match syntax.as_symbol() {
        None if is_generated => Some(form.datum(syntax)?.to_string().into()),
        name => name.cloned(),
    };
    Ok(Written { kind, text, span: syntax.span().clone(), variables: variables.len() })
}
