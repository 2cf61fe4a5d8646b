//! The languages of an environment, what they remember, and which one a text is in.

use std::any::Any;
use std::path::Path;

use osier_reader::{Diagnostic, LangLine, Source};

use super::{Evaluator, Language};

pub(crate) struct Registry {
    pub all: Vec<&'static dyn Language>,
    /// That of the texts which name none.
    pub default: &'static dyn Language,
    /// That of the program which was last lowered. Diagnostics are worded in it.
    pub current: &'static dyn Language,
    states: Vec<Box<dyn State>>,
}

/// What a language remembers from one program to the next, such as its macros.
trait State: Any + Send + Sync {
    fn duplicate(&self) -> Box<dyn State>;
}

impl<T: Any + Clone + Send + Sync> State for T {
    fn duplicate(&self) -> Box<dyn State> {
        Box::new(self.clone())
    }
}

impl Registry {
    pub fn new(language: &'static dyn Language) -> Registry {
        Registry { all: vec![language], default: language, current: language, states: Vec::new() }
    }

    pub fn state<T: Any + Clone + Default + Send + Sync>(&mut self) -> &mut T {
        let states = &mut self.states;
        let index =
            states.iter().position(|it| (&**it as &dyn Any).is::<T>()).unwrap_or_else(|| {
                states.push(Box::<T>::default());
                states.len() - 1
            });
        (&mut *states[index] as &mut dyn Any).downcast_mut().expect("it was found by its type")
    }
}

impl Clone for Registry {
    fn clone(&self) -> Registry {
        let states = self.states.iter().map(|state| (**state).duplicate()).collect();
        Registry { all: self.all.clone(), states, ..*self }
    }
}

impl Evaluator<'_> {
    /// Lets texts ask for `language`, in the place of any other of its name.
    pub fn add_language(&mut self, language: &'static dyn Language) {
        let all = &mut self.data.languages.all;
        all.retain(|known| known.name() != language.name());
        all.push(language);
    }

    /// The language of the texts that name none.
    pub fn default_language(&mut self) -> &mut &'static dyn Language {
        &mut self.data.languages.default
    }

    /// The language that is called `name`.
    pub fn language_named(&self, name: &str) -> Result<&'static dyn Language, Diagnostic> {
        let all = &self.data.languages.all;
        all.iter().copied().find(|language| language.name() == name).ok_or_else(|| {
            let names = Vec::from_iter(all.iter().map(|language| language.name())).join(", ");
            let message = format!("there is no language `{name}`");
            Diagnostic::error("osier::read::unknown_language", message)
                .with_help(format!("the languages at hand are: {names}"))
        })
    }

    /// The language that `source` asks for, by a `#lang` line or else by its extension; or else the
    /// default.
    pub fn language_of(&self, source: &Source) -> Result<&'static dyn Language, Diagnostic> {
        if let Some(line) = LangLine::find(source) {
            return self.language_named(line.language()).map_err(|error| {
                let help = format!(
                    "{}; `#lang` also takes r7rs and sicp",
                    error.help().unwrap_or_default()
                );
                error.at(line.span(), "").with_help(help)
            });
        }
        let Registry { all, default, .. } = &self.data.languages;
        let extension = source.path().unwrap_or(Path::new(source.name())).extension();
        let is_given = |own: &&str| extension.is_some_and(|given| given.eq_ignore_ascii_case(own));
        Ok(*all.iter().rfind(|it| it.extensions().iter().any(is_given)).unwrap_or(default))
    }

    /// This environment's one `T`, made on first use. A snapshot passes it on.
    pub fn language_state<T: Any + Clone + Default + Send + Sync>(&mut self) -> &mut T {
        self.data.languages.state()
    }
}
