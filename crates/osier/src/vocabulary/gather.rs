//! From an engine to its vocabulary.

use osier_ast::Global;
use osier_reader::Name;
use osier_runtime::{Arity, Handle};
use osier_vm::Description;

use super::register::{Bound, Register};
use super::{Group, Meaning, Operands, Settings, Usage, Vocabulary, Word};
use crate::form::{Installed, Lowering, Rule};
use crate::object::Classes;
use crate::{Context, Result};

impl Context<'_> {
    pub(crate) fn vocabulary(&mut self) -> Result<Vocabulary> {
        let Register(tables) = self.inner.language_state::<Register>().clone();
        let mut words = Vec::new();
        for name in self.inner.defined_names() {
            if !tables.syntax.contains_key(&name) || self.inner.lowerer().is_given_variable(&name) {
                let value = self.inner.global(&Global::program(name.clone()))?;
                words.push(self.word_for_value(&name, value)?);
            }
        }
        for (name, bound) in &tables.syntax {
            let meaning = match bound {
                _ if self.inner.lowerer().is_given_variable(name) => continue,
                Bound::Form(form) => self.form_meaning(form)?,
                Bound::Alias(standard) => Meaning::Alias(standard.to_string()),
            };
            words.push(Word { name: name.to_string(), meaning });
        }
        words.sort_by(|a, b| a.name.cmp(&b.name));

        let mut modules = Vec::new();
        for (name, members) in &tables.modules {
            modules.push(Group { name: name.parts().join(" "), words: self.members(members)? });
        }
        for name in self.inner.environment_names() {
            let words = self.inner.definitions_in(&name)?.into_iter().map(|variable| {
                let value = self.inner.get_in(&name, &variable)?;
                self.word_for_value(&variable, value)
            });
            modules.push(Group { words: words.collect::<Result<_>>()?, name });
        }
        let classes = classes(self.inner.language_state::<Classes>());
        Ok(Vocabulary { settings: self.settings(), words, modules, classes })
    }

    fn settings(&mut self) -> Settings {
        let options = self.inner.scheme().options;
        Settings {
            language: self.inner.default_language().name().into(),
            is_bare: self.inner.lowerer().is_bare(),
            dotted_names: self.inner.lowerer().reads_attributes(),
            dsl_literals: options == options.dsl_literals(true),
            has_resolver: self.inner.has_resolver(),
        }
    }

    fn word_for_value(&mut self, name: &str, value: Option<Handle>) -> Result<Word> {
        let found = value.map(|value| self.inner.inspect(&value)).transpose()?.flatten();
        let usage = found.and_then(|(signature, clauses)| {
            let arity = signature.arities.into_iter().reduce(|a, b| Arity {
                min: a.min.min(b.min),
                max: a.max.zip(b.max).map(|(a, b)| a.max(b)),
            })?;
            let doc = clauses.iter().map(|it| &it.doc).find(|doc| !doc.is_empty()).cloned();
            let parameters = clauses.into_iter().next()?.parameters;
            let description = Description { parameters, doc: doc.unwrap_or_default() };
            Some(Usage { arity, description })
        });
        Ok(Word { name: name.into(), meaning: usage.map_or(Meaning::Variable, Meaning::Function) })
    }

    fn members(&mut self, members: &[(Name, Installed)]) -> Result<Vec<Word>> {
        let words = members.iter().map(|(name, member)| match member {
            Installed::Variable(global) => {
                self.inner.global(global).and_then(|value| self.word_for_value(name, value))
            }
            Installed::Form(form) => {
                Ok(Word { name: name.to_string(), meaning: self.form_meaning(form)? })
            }
        });
        words.collect()
    }

    fn form_meaning(&mut self, form: &Lowering) -> Result<Meaning> {
        let strings = |names: &[Name]| names.iter().map(ToString::to_string).collect();
        let mut rules = Vec::new();
        for (positions, rule) in &form.rules {
            let operands = match rule {
                Rule::Quoted => Operands::Quoted,
                Rule::Binds(at) => Operands::Binds(*at),
                Rule::Variables(names) => Operands::Variables(strings(names)),
                Rule::Members(members) => Operands::Scope(self.members(members)?),
            };
            rules.push((positions.clone(), operands));
        }
        Ok(Meaning::Form(
            usage(form.count, form.description.as_ref()),
            strings(&form.options),
            rules,
        ))
    }
}

fn usage(arity: Arity, description: Option<&Description>) -> Usage {
    Usage {
        arity,
        description: description.cloned().unwrap_or_else(|| Description::of_arity(arity)),
    }
}

fn classes(classes: &Classes) -> Vec<Group> {
    let groups = classes.listing().map(|(name, members)| {
        let words = members.into_iter().map(|(name, method)| {
            let method = method.map(|(arity, description)| usage(arity, description));
            Word { name: name.into(), meaning: method.map_or(Meaning::Variable, Meaning::Function) }
        });
        Group { name: name.into(), words: words.collect() }
    });
    groups.collect()
}
