//! `cond-expand` and its feature requirements.

use crate::expand::library::library_name;
use crate::expand::{Expander, Usage};
use crate::{Result, Syntax, features};

impl Expander<'_> {
    /// The forms of the first clause whose requirement is met; none if there is no such clause.
    pub(crate) fn chosen_forms(&mut self, usage: &Usage) -> Result<Vec<Syntax>> {
        for (position, clause) in usage.operands.iter().enumerate() {
            let Some(pair) = clause.as_pair().filter(|_| clause.is_list()) else {
                return Err(usage.malformed(clause, "expected (requirement form ...)"));
            };
            if self.is_else(usage, &pair.head, &usage.operands[position + 1..])?
                || self.is_met(usage, &pair.head)?
            {
                return Ok(pair.tail.items().cloned().collect());
            }
        }
        Ok(Vec::new())
    }

    fn is_met(&mut self, usage: &Usage, requirement: &Syntax) -> Result<bool> {
        if let Some(feature) = requirement.as_symbol() {
            self.meter.note(1);
            return Ok(feature == "else" || features().any(|present| *feature == present));
        }
        let items = requirement.to_list().unwrap_or_default();
        let operator = items.first().and_then(Syntax::as_symbol).map(|name| name.as_str());
        self.nested(requirement.span(), |this| match (operator, items.get(1..)) {
            (Some(connective @ ("and" | "or")), Some(operands)) => {
                let decisive = connective == "or";
                for operand in operands {
                    if this.is_met(usage, operand)? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            (Some("not"), Some([operand])) => Ok(!this.is_met(usage, operand)?),
            (Some("library"), Some([name])) => {
                this.library_exists(&library_name(usage, name)?, name.span())
            }
            _ => Err(usage.malformed(
                requirement,
                "expected a feature, (library name), (and ...), (or ...) or (not requirement)",
            )),
        })
    }
}
