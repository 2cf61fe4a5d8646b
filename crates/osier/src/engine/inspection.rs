//! Asking an engine what it holds.

use osier_ast::Lowerer;

use crate::debug::{self, Debugger};
use crate::{Description, Engine, Procedure, Result, Vocabulary};

/// Looking inside.
impl Engine {
    /// The variables that scripts have defined in the main environment, oldest first. The host's names,
    /// imports and macros are not among them.
    pub fn definitions(&self) -> Vec<String> {
        let own = self.env.borrowed(|inner| {
            let names = inner.defined_names().into_iter().rev();
            let lowerer = inner.lowerer();
            names.filter(|it| !lowerer.is_given_variable(it)).map(|it| it.to_string()).collect()
        });
        own.unwrap_or_default()
    }

    /// As [`Engine::definitions`], for a [named environment](Engine::load_environment).
    pub fn definitions_in(&self, environment: &str) -> Result<Vec<String>> {
        let names = self.env.borrowed(|inner| inner.definitions_in(environment))??;
        Ok(names.iter().map(ToString::to_string).collect())
    }

    /// The name, parameters, place and documentation of `procedure`. A string at the start of a body is
    /// the documentation, if more follows it.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// let area = engine.eval(r#"(define (area w h) "The size of a rectangle." (* w h)) area"#)?;
    /// let area = engine.describe(&area)?;
    /// assert_eq!(area.parameters(), ["w", "h"]);
    /// assert_eq!(area.doc(), Some("The size of a rectangle."));
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn describe(&mut self, procedure: &Procedure) -> Result<Description> {
        self.context().describe(procedure)
    }

    /// Has scripts stop for `debugger`, in the place of any other, and turns the native tier off.
    ///
    /// Attach it before they are loaded: code that has been compiled already, as that of a snapshot,
    /// never stops and shows no variables.
    pub fn attach_debugger(&mut self, debugger: impl Debugger + 'static) {
        self.env.set_native(false);
        self.context().inner.set_debugger(Some(debug::wrap(debugger)));
    }

    /// Drops the debugger. What was compiled for it stays slower until it is loaded again, and the
    /// native tier stays off until it is [turned on](Engine::set_native).
    pub fn detach_debugger(&mut self) {
        self.context().inner.set_debugger(None);
    }

    /// What this engine offers its scripts beyond the standard library, for tools to read.
    pub fn vocabulary(&mut self) -> Result<Vocabulary> {
        self.context().vocabulary()
    }

    /// Gives a new engine the names and settings of `vocabulary`, so that it can
    /// [check](Engine::check) the scripts of another. To run one of those functions or forms is an error.
    pub fn assume(&mut self, vocabulary: &Vocabulary) -> Result<()> {
        let settings = &vocabulary.settings;
        if settings.is_bare {
            self.env.change_lowerer(Lowerer::bare);
        }
        if settings.has_resolver {
            self.set_resolver(|_, _| Ok(None::<()>));
        }
        self.set_dotted_names(settings.dotted_names);
        self.set_dsl_literals(settings.dsl_literals);
        // A language that the host has added may be unknown here.
        _ = self.set_language(&settings.language);
        self.context().assume(vocabulary)
    }
}
