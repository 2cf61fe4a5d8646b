//! The optional and keyword parameters of `lambda*` and `define*`, by Guile's rules.
//!
//! They are taken from a rest parameter one by one, so that each default sees those before it:
//!
//! ```text
//! (lambda* (w #:optional (h w)) …)   ⇒   (lambda (w . options)
//!                                          (let* ((h (if (pair? options) (car options) w)) …) …))
//! ```

use osier_reader::{Datum, Name, Sexp, Span};

use super::constant;
use super::procedure::Formals;
use crate::expand::{Expander, Usage};
use crate::{Exp, Keyword, Lambda, Local, Result, Syntax, Table};

/// The parts of a parameter list, in the order that they must have.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Section {
    Required,
    Optional,
    Key,
    OtherKeys,
}

/// What follows the required parameters.
pub(super) struct Options<'a> {
    optional: Vec<Parameter<'a>>,
    /// By their keywords.
    keyed: Table<Name, Parameter<'a>>,
    last: Section,
    rest: Option<&'a Syntax>,
    span: &'a Span,
}

struct Parameter<'a> {
    name: &'a Syntax,
    default: Option<&'a Syntax>,
}

fn keyword(syntax: &Syntax) -> Option<&Name> {
    if let Datum::Keyword(name) = syntax.as_atom()? { Some(name) } else { None }
}

impl<'a> Options<'a> {
    /// Gives no options if `list` says no more than plain formals can.
    pub fn parse(usage: &Usage, list: &'a Syntax) -> Result<(Formals<'a>, Option<Options<'a>>)> {
        let (mut required, mut optional, mut keyed) = (Vec::new(), Vec::new(), Table::default());
        let mut rest = list.dotted_tail().map(|name| usage.name(name)).transpose()?;
        let (mut items, mut last, mut has_ended) = (list.items(), Section::Required, false);
        while let Some(item) = items.next() {
            let wrong = |label: &str| Err(usage.malformed(item, label));
            match (keyword(item).map(Name::as_str), last) {
                (Some("optional"), Section::Required) => last = Section::Optional,
                (Some("key"), Section::Required | Section::Optional) => last = Section::Key,
                (Some("allow-other-keys"), Section::Key) => last = Section::OtherKeys,
                (Some("rest"), _) if rest.is_none() => {
                    let Some(name) = items.next() else { return wrong("a name must follow this") };
                    (rest, has_ended) = (Some(usage.name(name)?), true);
                    continue;
                }
                (Some("optional" | "key" | "allow-other-keys" | "rest"), _) => {
                    return wrong("this is out of order, or repeated");
                }
                (Some(_), _) => return wrong("expected #:optional, #:key or #:rest"),
                _ if has_ended || last == Section::OtherKeys => {
                    return wrong("no parameter can stand here");
                }
                (None, Section::Required) if item.as_pair().is_some() => {
                    return wrong("a parameter with a default must follow #:optional or #:key");
                }
                (None, Section::Required) => required.push(usage.name(item)?),
                (None, _) => {
                    let (name, default, key) = match item.items().collect::<Vec<_>>()[..] {
                        [] => (item, None, None),
                        [name, default] if item.is_list() => (name, Some(default), None),
                        [name, default, key] if last == Section::Key && keyword(key).is_some() => {
                            (name, Some(default), keyword(key))
                        }
                        _ => return wrong("expected a name or (name default)"),
                    };
                    let parameter = Parameter { name: usage.name(name)?, default };
                    match key.or(name.as_symbol()).filter(|_| last == Section::Key) {
                        Some(key) if keyed.contains_key(key) => {
                            return wrong("an earlier parameter has this keyword");
                        }
                        Some(key) => drop(keyed.insert(key.clone(), parameter)),
                        None => optional.push(parameter),
                    }
                }
            }
            has_ended = false;
        }
        let options = Options { optional, keyed, last, rest, span: list.span() };
        Ok((Formals { required, rest }, (last > Section::Required).then_some(options)))
    }
}

impl Expander<'_> {
    /// Binds `options` from the list `arguments`, around `body`.
    pub(super) fn with_options(
        &mut self,
        usage: &Usage,
        options: Options<'_>,
        arguments: &Local,
        body: impl FnOnce(&mut Self) -> Result<Exp>,
    ) -> Result<Exp> {
        let Options { optional, keyed, last, rest, span } = options;
        let var = |local: &Local| Exp::local(local, span.clone());
        let call = |name: &'static str, args| Exp::call_system(name, args, span.clone());
        let truth = |truth| constant(Datum::Bool(truth), span);
        let choice = |test, then, otherwise| Exp::conditional(test, then, otherwise, span.clone());
        let default = |this: &mut Self, parameter: &Parameter<'_>| match parameter.default {
            Some(default) => this.expression(default),
            None => Ok(truth(false)),
        };
        let (mut bindings, mut arguments) = (Vec::new(), arguments.clone());
        for parameter in &optional {
            // The first keyword ends the optional arguments.
            let is_given = || {
                let first = || call("keyword?", vec![call("car", vec![var(&arguments)])]);
                let mut operands = vec![call("pair?", vec![var(&arguments)])];
                operands.extend((last >= Section::Key).then(|| call("not", vec![first()])));
                Exp::And { operands, span: span.clone() }
            };
            let part =
                |name, otherwise| choice(is_given(), call(name, vec![var(&arguments)]), otherwise);
            let (value, others) =
                (part("car", default(self, parameter)?), part("cdr", var(&arguments)));
            arguments = Local::introduced("options", span.clone());
            bindings
                .extend([(self.bind_local(parameter.name)?, value), (arguments.clone(), others)]);
        }
        if last >= Section::Key || rest.is_none() {
            let known = keyed.keys().map(|key| Sexp::from(Datum::Keyword(key.clone())));
            let check = call(
                "%keywords-check",
                vec![
                    constant(procedure_name(usage), span),
                    var(&arguments),
                    constant(Datum::List(known.collect()), span),
                    truth(last == Section::OtherKeys),
                    truth(rest.is_some()),
                ],
            );
            let check = choice(call("pair?", vec![var(&arguments)]), check, truth(false));
            bindings.push((Local::introduced("_", span.clone()), check));
        }
        if let Some(rest) = rest {
            bindings.push((self.bind_local(rest)?, var(&arguments)));
        }
        for (key, parameter) in &keyed {
            let (found, key) =
                (Local::introduced("found", span.clone()), Datum::Keyword(key.clone()));
            let value =
                choice(var(&found), call("car", vec![var(&found)]), default(self, parameter)?);
            bindings
                .push((found, call("%keywords-find", vec![var(&arguments), constant(key, span)])));
            bindings.push((self.bind_local(parameter.name)?, value));
        }
        // They stay parameters, which a check does not expect to be used. This compiles as `let` does.
        Ok(bindings.into_iter().rfold(body(self)?, |body, (local, value)| {
            let scope = Lambda::new(vec![local], None, body, usage.span());
            Exp::call(scope.into(), vec![value], usage.span())
        }))
    }
}

/// The name that a `define*` gives, or false.
fn procedure_name(usage: &Usage) -> Datum {
    let header = usage.operands.first().filter(|_| usage.keyword == Keyword::DefineStar);
    let name = header.and_then(Syntax::operator);
    name.map_or(Datum::Bool(false), |ident| Datum::Symbol(ident.name.clone()))
}
