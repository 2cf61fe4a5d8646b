//! `define`, `val` and `set!`.

use osier_reader::Diagnostic;

use crate::expand::scope::{Meaning, NamespaceId, Origin};
use crate::expand::{Expander, Init, Pending, Usage};
use crate::{Exp, Global, Home, Keyword, Mention, Result, Syntax, Var, error};

impl Expander<'_> {
    pub(crate) fn define(&mut self, usage: Usage) -> Result<Pending> {
        let gives_value = usage.keyword == Keyword::Val;
        let target = usage.operands.first().ok_or_else(|| usage.expected("a name and a value"))?;
        let mut name = target;
        while let Some(header) = name.as_pair().filter(|_| !gives_value) {
            self.meter.note(1);
            name = &header.head;
        }
        let variable = self.bind_variable(usage.name(name)?)?;
        let value = match &usage.operands[1..] {
            _ if target.as_pair().is_some() => Init::Procedure(usage),
            [value] => Init::Expression(value.clone()),
            [] => return Err(usage.expected("a value after the name")),
            [_, extra, ..] => return Err(usage.malformed(extra, "a variable takes one value")),
        };
        Ok(Pending::Variable { variable, value, gives_value })
    }

    pub(crate) fn assignment(&mut self, usage: &Usage) -> Result<Exp> {
        let [name, value] = &usage.operands[..] else {
            return Err(usage.expected("a variable and a value"));
        };
        if let Some(assignment) = self.assign_item(name, value, usage.span()) {
            return assignment;
        }
        let ident = name.as_ident().ok_or_else(|| usage.malformed(name, "expected a variable"))?;
        if let Some(path) = self.path(name).filter(|path| path.is_plain()) {
            return self.assign_path(&path, value, usage.span());
        }
        let meaning = self.resolve(ident);
        self.observe_name(name, &meaning, Mention::Use);
        let target = match meaning {
            Meaning::Local(local) => {
                self.assigned.insert(local.clone());
                Var::Local(local, name.span().clone())
            }
            Meaning::Global(global, origin) if self.may_assign(&global, origin) => {
                Var::Global(global, name.span().clone())
            }
            Meaning::Global(global, _) => return Err(assigned_import(name, &global)),
            Meaning::Macro(definition) if definition.takes_any_use() => {
                self.report_syntax(name, &Meaning::Macro(definition.clone()));
                let form = self.expand_assignment(&definition, &usage.form, name)?;
                return self.expression(&form);
            }
            _ => return Err(error::keyword_as_variable(name, None)),
        };
        Ok(Exp::Set { target, value: self.expression(value)?.into(), span: usage.span() })
    }

    fn may_assign(&self, global: &Global, origin: Origin) -> bool {
        match global.home {
            Home::System => self.namespace == NamespaceId::System,
            _ => origin != Origin::Imported,
        }
    }
}

fn assigned_import(name: &Syntax, global: &Global) -> Diagnostic {
    let owner = match &global.home {
        Home::Library(library) | Home::Environment(library) => library.to_string(),
        Home::Program => "the host".into(),
        _ => "the standard library".into(),
    };
    let message = format!("`{name}` is imported, and cannot be assigned");
    Diagnostic::error("osier::syntax::assigned_import", message)
        .at(name.span(), format!("this belongs to {owner}"))
        .with_help("only its owner can change a variable; `define` makes one of your own")
}
