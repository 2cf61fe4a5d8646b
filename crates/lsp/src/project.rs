//! What the server must know about some files, beyond their text.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use osier::eval::Role;
use osier::{Engine, Limits, Result, Vocabulary};
use osier_format::Style;

type Prepare = dyn Fn(&mut Engine) -> Result<()> + Send + Sync;

/// How scripts are checked and formatted. By default they are programs for the `osier` command.
#[derive(Clone, Default)]
pub struct Project {
    pub(crate) vocabulary: Option<Vocabulary>,
    library_path: Vec<PathBuf>,
    pub(crate) style: Style,
    prepare: Option<Arc<Prepare>>,
}

impl Project {
    /// Takes them for the scripts of a host that has this vocabulary.
    #[must_use]
    pub fn vocabulary(self, vocabulary: Vocabulary) -> Project {
        Project { vocabulary: Some(vocabulary), ..self }
    }

    /// Adds folders in which libraries and included files are sought.
    #[must_use]
    pub fn library_path(mut self, folders: impl IntoIterator<Item: Into<PathBuf>>) -> Project {
        self.library_path.extend(folders.into_iter().map(Into::into));
        self
    }

    /// Sets the indentation of macros.
    #[must_use]
    pub fn style(self, style: Style) -> Project {
        Project { style, ..self }
    }

    /// Has `prepare` add what no vocabulary holds, such as macros or a language, to the new engine that
    /// each check gets. It should be quick, and grant nothing.
    #[must_use]
    pub fn prepare(
        self,
        prepare: impl Fn(&mut Engine) -> Result<()> + Send + Sync + 'static,
    ) -> Project {
        Project { prepare: Some(Arc::new(prepare)), ..self }
    }

    /// A host's script keeps the standard names in sight when it starts with `import`.
    pub(crate) fn role(&self) -> Role {
        if self.vocabulary.is_some() { Role::Addition } else { Role::Program }
    }

    pub(crate) fn engine(&self) -> Result<Engine> {
        let mut engine = Engine::new();
        engine.set_dotted_names(false);
        engine.set_limits(limits());
        self.library_path.iter().for_each(|folder| engine.add_library_path(folder));
        self.vocabulary.iter().try_for_each(|vocabulary| engine.assume(vocabulary))?;
        self.prepare.iter().try_for_each(|prepare| prepare(&mut engine))?;
        Ok(engine)
    }
}

/// What one check may spend.
pub(crate) fn limits() -> Limits {
    Limits::default().memory(1 << 30).timeout(Duration::from_secs(30))
}

impl fmt::Debug for Project {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Project").field("library_path", &self.library_path).finish_non_exhaustive()
    }
}
