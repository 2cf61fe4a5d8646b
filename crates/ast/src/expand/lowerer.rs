//! The [`Lowerer`]: what lasts from one expansion to the next.
//!
//! What it knows of the standard library is all looked up on demand.

use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use hashbrown::HashMap;
use osier_reader::Name;

use super::Expander;
use super::fallbacks::Future;
use super::macros::Macro;
use super::scope::TopLevel;
use crate::standard::StandardCatalogue;
use crate::{Catalogue, Exports, Global, Keyword, LibraryName};

/// Lowers top-level forms, and remembers the macros, variables and libraries that they define.
///
/// It is cheap to make. A clone shares everything until one of the two defines something.
#[derive(Clone)]
pub struct Lowerer {
    pub(crate) top: Arc<TopLevel>,
    standard: Option<Arc<Standard>>,
    /// Whether a program with no `import` sees standard names beyond the keywords.
    has_prelude: bool,
    pub(crate) is_bare: bool,
    /// The program started with `import`.
    pub(crate) sees_only_imports: bool,
    pub(crate) earlier_code: EarlierCode,
    pub(crate) is_interactive: bool,
    pub(crate) future: Future,
    pub(crate) strict_booleans: bool,
    pub(crate) max_expansion: u64,
    pub(crate) attribute_reader: Option<Global>,
}

/// The least that the program's code so far has seen without importing it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum EarlierCode {
    None,
    SawPrelude,
    SawOnlyImports,
}

struct Standard {
    catalogue: Arc<dyn Catalogue>,
    /// The system macros that have been compiled.
    macros: RwLock<HashMap<Name, Arc<Macro>>>,
}

impl Lowerer {
    /// How deep expressions may nest, after macro expansion.
    pub const MAX_DEPTH: usize = crate::meter::MAX_DEPTH;

    /// The default for [`Lowerer::max_expansion`].
    pub const DEFAULT_MAX_EXPANSION: u64 = 10_000_000;

    /// A lowerer for programs that say what they use. They can import every standard library,
    /// and without an `import` they see only the [keywords](crate::Keyword).
    pub fn new() -> Lowerer {
        Lowerer { has_prelude: false, ..Lowerer::standard() }
    }

    /// A lowerer for Scheme as Osier runs it: as [`new`](Lowerer::new), but a program without an
    /// `import` also sees the everyday procedures and macros of the standard libraries.
    pub fn standard() -> Lowerer {
        static FRESH: LazyLock<Lowerer> =
            LazyLock::new(|| Lowerer::with_catalogue(Arc::new(StandardCatalogue)));
        FRESH.clone()
    }

    /// A lowerer that knows the names of another standard library in place of Osier's.
    pub fn with_catalogue(catalogue: Arc<dyn Catalogue>) -> Lowerer {
        Lowerer {
            top: Arc::new(TopLevel::new()),
            standard: Some(Arc::new(Standard { catalogue, macros: RwLock::default() })),
            has_prelude: true,
            is_bare: false,
            sees_only_imports: false,
            earlier_code: EarlierCode::None,
            is_interactive: false,
            future: Future::Known,
            strict_booleans: false,
            max_expansion: Lowerer::DEFAULT_MAX_EXPANSION,
            attribute_reader: None,
        }
    }

    /// Hides every keyword and standard name, so that programs have only what the host
    /// [binds](Lowerer::bind).
    #[must_use]
    pub fn bare(self) -> Lowerer {
        Lowerer { is_bare: true, ..self }
    }

    /// Makes it an error when a test of the user's `if`, `and`, `or` or `cond` is not a boolean.
    /// The last operand of `and` and `or` is not a test, nor is what `=>` passes on.
    #[must_use]
    pub fn strict_booleans(self, strict_booleans: bool) -> Lowerer {
        Lowerer { strict_booleans, ..self }
    }

    /// Limits the [units of work](crate::Host::charge) that macros may add to one top-level form, beyond
    /// 64 for each node of its source.
    #[must_use]
    pub fn max_expansion(self, max_expansion: u64) -> Lowerer {
        Lowerer { max_expansion, ..self }
    }

    /// Lowers a dotted name that is not itself bound, such as `order.customer.name`, as
    /// `(reader (reader order 'customer) 'name)`.
    #[must_use]
    pub fn attributes(self, reader: Global) -> Lowerer {
        Lowerer { attribute_reader: Some(reader), ..self }
    }

    /// Turns [`attributes`](Lowerer::attributes) on or off.
    #[doc(hidden)]
    pub fn set_attribute_reader(&mut self, reader: Option<Global>) {
        self.attribute_reader = reader;
    }

    /// Whether [`attributes`](Lowerer::attributes) are on.
    #[doc(hidden)]
    pub fn reads_attributes(&self) -> bool {
        self.attribute_reader.is_some()
    }

    /// Has an `import` do what it does at a REPL: read changed files anew, and replace definitions.
    #[doc(hidden)]
    pub fn set_interactive(&mut self, is_interactive: bool) {
        self.is_interactive = is_interactive;
    }

    /// Whether it is [bare](Lowerer::bare).
    #[doc(hidden)]
    pub fn is_bare(&self) -> bool {
        self.is_bare
    }

    /// Whether [`scan_definitions`](Lowerer::scan_definitions) has seen a definition of `name`.
    #[doc(hidden)]
    pub fn is_announced(&self, name: &Name) -> bool {
        self.top.announced.contains(name)
    }

    /// What an [`Export::Standard`] calls the keyword, macro or procedure that the standard library
    /// exports as `name`.
    #[doc(hidden)]
    pub fn standard_name(&self, name: &Name) -> Option<Name> {
        if Keyword::named(name).is_some() {
            return Some(name.clone());
        }
        let catalogue = &self.standard.as_ref()?.catalogue;
        catalogue.prelude(name).or_else(|| {
            let libraries = catalogue.libraries().into_iter();
            let mut exports = libraries.filter_map(|library| catalogue.library(&library)).flatten();
            exports.find(|(exported, _)| exported == name).map(|(_, standard)| standard)
        })
    }

    pub(crate) fn top_mut(&mut self) -> &mut TopLevel {
        Arc::make_mut(&mut self.top)
    }

    pub(crate) fn sees_prelude(&self) -> bool {
        !self.is_bare && !self.sees_only_imports
    }

    /// The system name that `name` stands for in a program that neither defines nor imports it.
    pub(crate) fn given_name(&self, name: &Name) -> Option<Name> {
        match Keyword::given(name) {
            Some(Keyword::Import | Keyword::DefineLibrary) if !self.is_bare => Some(name.clone()),
            _ if !self.sees_prelude() => None,
            Some(_) => Some(name.clone()),
            None => self.prelude_name(name),
        }
    }

    pub(crate) fn prelude_name(&self, name: &Name) -> Option<Name> {
        self.standard.as_ref().filter(|_| self.has_prelude)?.catalogue.prelude(name)
    }

    /// The system name of the syntax that `name` falls back on.
    pub(crate) fn fallback_syntax(&self, name: &str) -> Option<Name> {
        let standard = self.standard.as_ref().filter(|_| self.has_prelude && !self.is_bare)?;
        standard.catalogue.fallback_syntax(name)
    }

    pub(crate) fn is_standard_variable(&self, name: &Name) -> bool {
        Keyword::named(name).is_none() && self.system_macro(name).is_none()
    }

    pub(crate) fn note_code(&mut self) {
        let seen = match self.sees_prelude() {
            true => EarlierCode::SawPrelude,
            false => EarlierCode::SawOnlyImports,
        };
        self.earlier_code = self.earlier_code.max(seen);
    }

    pub(crate) fn standard_library(&self, name: &LibraryName) -> Option<Exports> {
        self.standard.as_ref().filter(|_| !self.is_bare)?.catalogue.library(name)
    }

    /// The libraries that need no file.
    pub(crate) fn library_names(&self) -> Vec<LibraryName> {
        let standard = self.standard.iter().flat_map(|standard| standard.catalogue.libraries());
        let declared = self.top.libraries.keys().chain(self.top.environments.keys());
        standard.filter(|_| !self.is_bare).chain(declared.cloned()).collect()
    }

    pub(crate) fn system_macro(&self, name: &Name) -> Option<Arc<Macro>> {
        let Standard { catalogue, macros } = &**self.standard.as_ref()?;
        if let Some(known) = macros.read().unwrap_or_else(PoisonError::into_inner).get(name) {
            return Some(known.clone());
        }
        let form = catalogue.system_macro(name)?;
        // Compiling it needs only keywords, and no program pays for being the first to use it.
        let mut lowerer = Lowerer { standard: None, ..Lowerer::new() };
        let compiled = Expander::new(&mut lowerer, &mut ()).compile_system_macro(&form);
        let compiled = compiled.inspect_err(|error| debug_assert!(false, "{error:#}")).ok()?;
        let mut macros = macros.write().unwrap_or_else(PoisonError::into_inner);
        Some(macros.entry(name.clone()).or_insert(compiled).clone())
    }
}

impl Default for Lowerer {
    fn default() -> Lowerer {
        Lowerer::new()
    }
}

osier_reader::opaque_debug!(Lowerer);
