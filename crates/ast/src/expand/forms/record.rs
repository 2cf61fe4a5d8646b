//! `define-record-type`.

use osier_reader::{Datum, Diagnostic, Sexp};

use super::{constant, index};
use crate::expand::{Expander, Init, Pending, Usage};
use crate::syntax::Ident;
use crate::{Exp, Result, Syntax, Table, error};

/// The fields in order, each with its name as written.
type Fields = Table<Ident, Syntax>;

/// A procedure that the form defines: its name, the system procedure that makes it, and what that
/// needs beyond the type and the name.
struct Procedure(Syntax, &'static str, Option<Datum>);

impl Expander<'_> {
    pub(crate) fn define_record_type(&mut self, usage: &Usage) -> Result<Vec<Pending>> {
        self.record_definitions(usage).map_err(|error| {
            let is_clause =
                |it: &Ident| ["fields", "parent", "protocol"].contains(&it.name.as_str());
            let is_r6rs = usage.operands.iter().filter_map(Syntax::operator).any(is_clause);
            let advice = "these clauses are R6RS's, and Osier is R7RS: write \
                (define-record-type point (make-point x) point? (x point-x set-point-x!))";
            error::with_advice(error, is_r6rs.then(|| advice.into()))
        })
    }

    fn record_definitions(&mut self, usage: &Usage) -> Result<Vec<Pending>> {
        let [type_name, constructor, predicate, specs @ ..] = &usage.operands[..] else {
            return Err(usage.expected("a name, a constructor and a predicate"));
        };
        usage.name(type_name)?;
        let (fields, field_procedures) = self.fields(usage, specs)?;
        let mut procedures = Vec::from_iter(self.constructor(usage, constructor, &fields)?);
        if !is_omitted(predicate) {
            procedures.push(Procedure(usage.name(predicate)?.clone(), "%record-predicate", None));
        }
        procedures.extend(field_procedures);
        self.scoped(|this| this.bind_locals(procedures.iter().map(|Procedure(name, ..)| name)))?;

        // It is common to name the constructor after the type, and then the constructor wins.
        let is_taken = |Procedure(name, ..): &Procedure| name.as_ident() == type_name.as_ident();
        let record_type = if procedures.iter().any(is_taken) {
            self.hidden_variable("record-type", type_name.span())?
        } else {
            self.bind_variable(type_name)?
        };
        let field_names = fields.values().map(|name| self.datum(name)).collect::<Result<_>>()?;
        let field_names = constant(Datum::List(field_names), usage.form.span());
        let args = vec![Exp::Literal(self.datum(type_name)?), field_names];
        let value = Init::Ready(Exp::call_system("%record-type", args, usage.span()));
        let mut definitions = vec![Pending::variable(record_type.clone(), value)];
        for Procedure(name, maker, detail) in procedures {
            let mut args = vec![Exp::Var(record_type.clone()), Exp::Literal(self.datum(&name)?)];
            args.extend(detail.map(|detail| constant(detail, name.span())));
            let value = Init::Ready(Exp::call_system(maker, args, name.span().clone()));
            definitions.push(Pending::variable(self.bind_variable(&name)?, value));
        }
        Ok(definitions)
    }

    fn fields(&mut self, usage: &Usage, specs: &[Syntax]) -> Result<(Fields, Vec<Procedure>)> {
        let (mut fields, mut procedures) = (Fields::default(), Vec::new());
        for spec in specs {
            let items = spec.to_list().unwrap_or_else(|| vec![spec.clone()]);
            let Some(ident) = items.first().and_then(Syntax::as_ident).filter(|_| items.len() <= 3)
            else {
                return Err(usage.malformed(spec, "expected (field accessor [modifier])"));
            };
            let (position, earlier) = fields.insert_full(ident.clone(), items[0].clone());
            if let Some(earlier) = earlier {
                self.recover(error::duplicate(&items[0], earlier.span()))?;
            }
            for (name, maker) in items[1..].iter().zip(["%record-accessor", "%record-modifier"]) {
                procedures.push(Procedure(usage.name(name)?.clone(), maker, Some(index(position))));
            }
        }
        Ok((fields, procedures))
    }

    /// A bare name takes all the fields, in order.
    fn constructor(
        &mut self,
        usage: &Usage,
        spec: &Syntax,
        fields: &Fields,
    ) -> Result<Option<Procedure>> {
        let items = spec.to_list().unwrap_or_default();
        let (name, positions) = match items.split_first() {
            Some((name, params)) => (name, self.positions(usage, params, fields)?),
            None if is_omitted(spec) => return Ok(None),
            None => (spec, (0..fields.len()).collect()),
        };
        let positions = positions.into_iter().map(|position| Sexp::from(index(position)));
        let detail = Some(Datum::List(positions.collect()));
        Ok(Some(Procedure(usage.name(name)?.clone(), "%record-constructor", detail)))
    }

    fn positions(
        &mut self,
        usage: &Usage,
        params: &[Syntax],
        fields: &Fields,
    ) -> Result<Vec<usize>> {
        let mut positions = Vec::new();
        for param in params {
            match usage.name(param)?.as_ident().and_then(|ident| fields.get_index_of(ident)) {
                Some(position) => positions.push(position),
                None => {
                    self.meter.charge(fields.len(), param.span())?;
                    self.recover(unknown_field(param, fields))?;
                }
            }
        }
        self.scoped(|this| this.bind_locals(params))?;
        Ok(positions)
    }
}

fn is_omitted(spec: &Syntax) -> bool {
    spec.as_atom() == Some(&Datum::Bool(false))
}

fn unknown_field(param: &Syntax, fields: &Fields) -> Diagnostic {
    let name = param.to_string();
    let advice = error::near_name(&name, fields.keys().map(|field| field.name.clone()));
    Diagnostic::error("osier::syntax::unknown_field", format!("the record has no field `{name}`"))
        .at(param.span(), "the constructor takes it")
        .with_help(advice.unwrap_or_else(|| format!("declare it as ({name} accessor)")))
}
