//! From a vocabulary to functions and forms that can be checked, but not run.

use osier_runtime::Handle;
use osier_vm::HostHeader;

use super::{Meaning, Operands, Usage, Vocabulary, Word};
use crate::{Context, Error, Form, Module, Result};

impl Context<'_> {
    pub(crate) fn assume(&mut self, vocabulary: &Vocabulary) -> Result<()> {
        for Word { name, meaning } in &vocabulary.words {
            match meaning {
                Meaning::Variable => self.set(name, ())?,
                Meaning::Function(usage) => {
                    self.stub(name, usage).and_then(|stub| self.inner.define(name, &stub))?;
                }
                Meaning::Form(usage, options, rules) => {
                    self.bind_form(name, form(usage, options, rules))?;
                }
                Meaning::Alias(standard) => self.bind_alias(name, standard)?,
            }
        }
        vocabulary.modules.iter().try_for_each(|it| self.bind_module(&it.name, module(&it.words)))
    }

    fn stub(&mut self, name: &str, usage: &Usage) -> Result<Handle> {
        let description = Some(&usage.description);
        let header = HostHeader { description, ..HostHeader::new(name, usage.arity) };
        self.inner.function(header, |_| Err(absent().into()))
    }
}

fn absent() -> Error {
    Error::host("this is only known from a vocabulary, and cannot be run")
}

fn module(words: &[Word]) -> Module {
    words.iter().fold(Module::new(), |module, Word { name, meaning }| match meaning {
        Meaning::Variable | Meaning::Alias(_) => module.value(name, ()),
        Meaning::Function(usage) => {
            let usage = usage.clone();
            module.variable(name, move |context, name| context.stub(name, &usage))
        }
        Meaning::Form(usage, options, rules) => module.form(name, form(usage, options, rules)),
    })
}

fn form(usage: &Usage, options: &[String], rules: &[(std::ops::Range<usize>, Operands)]) -> Form {
    let Usage { arity, description } = usage;
    let form =
        Form::new(arity.min..=arity.max.unwrap_or(usize::MAX), |_, _| Err::<(), _>(absent()));
    let form = form.documented(&description.parameters, &description.doc);
    let form = options.iter().fold(form, |form, name| form.option(name));
    rules.iter().fold(form, |form, (positions, rule)| match rule {
        Operands::Quoted => form.quoted(positions.clone()),
        Operands::Binds(at) => form.binds(*at, positions.clone()),
        Operands::Variables(names) => form.variables(positions.clone(), names),
        Operands::Scope(words) => form.scope(positions.clone(), module(words)),
    })
}
