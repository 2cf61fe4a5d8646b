//! Looking identifiers up, and binding them.

use std::borrow::Cow;

use osier_reader::{Name, Span};

use super::{Entry, Meaning, Namespace, NamespaceId, Origin, Scope};
use crate::expand::Expander;
use crate::syntax::Ident;
use crate::{Global, Home, Keyword, LibraryName, Local, Mention, Result, Syntax, Var, error};

/// The standard procedures that use "the top level". Each named environment has its own.
pub(crate) const REFLECTIVE: [&str; 4] = ["eval", "load", "interaction-environment", "env"];

impl Expander<'_> {
    pub(crate) fn scope(&self) -> Scope {
        Scope { namespace: self.namespace, depth: self.locals.depth() }
    }

    pub(crate) fn is_top_level(&self) -> bool {
        self.locals.depth() == 0
    }

    /// Runs `inside` in a new scope, and then closes that and any others that it opened.
    pub(crate) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.locals.depth();
        self.locals.open();
        let outcome = inside(self);
        self.locals.close_to(depth);
        outcome
    }

    pub(crate) fn resolve(&mut self, ident: &Ident) -> Meaning {
        self.resolve_in(ident, self.scope())
    }

    pub(crate) fn resolve_in(&mut self, ident: &Ident, mut scope: Scope) -> Meaning {
        let mut ident = Cow::Borrowed(ident);
        loop {
            self.meter.note(ident.name.len() / 256);
            if let Some(meaning) = self.locals.find(&ident, scope.depth) {
                return meaning.clone();
            }
            match self.entry(scope.namespace, &ident) {
                Some(Entry::Bound(meaning)) => return meaning.clone(),
                Some(Entry::Standard(standard)) => {
                    return self.standard_meaning(scope.namespace, &ident.name, standard);
                }
                None => {}
            }
            let Some(mark) = &ident.mark else {
                return self.default_meaning(scope.namespace, &ident.name);
            };
            self.meter.note(1);
            scope = Scope { depth: scope.depth.min(mark.scope.depth), ..mark.scope };
            ident = Cow::Owned(Ident { name: ident.name.clone(), mark: mark.older.clone() });
        }
    }

    /// Whether `syntax` is an identifier that means `keyword`.
    pub(crate) fn is_keyword(&mut self, syntax: &Syntax, keyword: Keyword) -> bool {
        syntax.as_ident().is_some_and(|ident| match self.resolve(ident) {
            // The REPL's variable `_` must not spoil the patterns that are typed after it.
            Meaning::Global(..) if keyword == Keyword::Underscore => ident.name == "_",
            meaning => meaning.is_same(&Meaning::Keyword(keyword)),
        })
    }

    /// As [`is_keyword`](Self::is_keyword) for the `else` or `=>` of a clause, and tells the host.
    pub(crate) fn uses_keyword(&mut self, syntax: &Syntax, keyword: Keyword) -> bool {
        let is_used = self.is_keyword(syntax, keyword);
        if is_used {
            self.observe_name(syntax, &Meaning::Keyword(keyword), Mention::Use);
            self.meter.host.syntax_used(syntax.span(), None);
        }
        is_used
    }

    /// Tells the host if the identifier `name`, which means `meaning`, is syntax.
    pub(crate) fn report_syntax(&mut self, name: &Syntax, meaning: &Meaning) {
        let definition = match meaning {
            Meaning::Local(_) | Meaning::Global(..) | Meaning::Pattern(_) => return,
            Meaning::Macro(definition) => definition.place(),
            Meaning::Keyword(_) | Meaning::Form(_) => None,
        };
        self.observe_name(name, meaning, Mention::Use);
        self.meter.host.syntax_used(name.span(), definition);
    }

    pub(crate) fn namespace(&self, id: NamespaceId) -> Option<&Namespace> {
        match id {
            NamespaceId::Environment => Some(&self.environment?.program),
            _ => self.lowerer.top.namespace(id).or_else(|| self.environment?.namespace(id)),
        }
    }

    pub(crate) fn entry(&self, id: NamespaceId, ident: &Ident) -> Option<&Entry> {
        self.namespace(id)?.entries.get(ident)
    }

    fn home(&self, id: NamespaceId) -> Home {
        match self.namespace(id) {
            Some(namespace) => namespace.home.clone(),
            None if id == NamespaceId::System => Home::System,
            None => Home::Library(LibraryName::new(["unknown"])),
        }
    }

    pub(crate) fn is_environment(&self, id: NamespaceId) -> bool {
        self.namespace(id).is_some_and(|namespace| namespace.version.is_some())
    }

    /// The namespace's own variable `name`.
    fn own_variable(&self, id: NamespaceId, name: &Name) -> Global {
        match self.namespace(id) {
            Some(namespace) => namespace.variable(name.clone()),
            None => Global::new(self.home(id), name.clone()),
        }
    }

    /// What a name means that the namespace has neither defined nor imported.
    fn default_meaning(&self, id: NamespaceId, name: &Name) -> Meaning {
        let standard = match id {
            NamespaceId::System => Some(name.clone()),
            NamespaceId::Program => self.lowerer.given_name(name),
            _ if self.is_environment(id) => match self.lowerer.shared_entry(name) {
                Some(Entry::Bound(meaning)) => return meaning,
                Some(Entry::Standard(standard)) => Some(standard),
                None => None,
            },
            NamespaceId::Library(_) | NamespaceId::Environment => None,
        };
        match standard {
            Some(standard) => self.standard_meaning(id, name, &standard),
            None => Meaning::Global(self.own_variable(id, name), Origin::Unbound),
        }
    }

    /// The keyword or the macro that has the system name `name`.
    pub(crate) fn system_syntax(&self, name: &Name) -> Option<Meaning> {
        let keyword = Keyword::named(name).map(Meaning::Keyword);
        keyword.or_else(|| self.lowerer.system_macro(name).map(Meaning::Macro))
    }

    /// What the standard library's `standard` means in a namespace that calls it `name`.
    fn standard_meaning(&self, id: NamespaceId, name: &Name, standard: &Name) -> Meaning {
        let in_program = id == NamespaceId::Program;
        match self.system_syntax(standard) {
            // A procedure may run after the definition that is to come; other code runs before it.
            Some(_) if in_program && self.in_procedure && self.lowerer.is_announced(name) => {
                Meaning::Global(Global::program(name.clone()), Origin::Defined)
            }
            Some(syntax) => syntax,
            None if in_program => {
                let global = Global::program(name.clone()).with_default(standard.clone());
                Meaning::Global(global, Origin::Standard)
            }
            None if REFLECTIVE.contains(&standard.as_str()) && self.is_environment(id) => {
                let global = self.own_variable(id, standard).with_default(standard.clone());
                Meaning::Global(global, Origin::Standard)
            }
            None => Meaning::Global(Global::system(standard.clone()), Origin::Standard),
        }
    }

    /// Binds the identifier `name` in the innermost scope, or at top level if none is open.
    pub(crate) fn bind(&mut self, name: &Syntax, meaning: Meaning) -> Result<()> {
        let ident = name.as_ident().ok_or_else(|| error::not_a_name(name))?;
        self.meter.charge(1, name.span())?;
        self.observe_name(name, &meaning, Mention::Binding);
        if self.is_top_level() {
            return self.bind_top(ident, Entry::Bound(meaning), name.span());
        }
        let outcome = self.locals.bind(ident, meaning, name.span());
        outcome.map_err(|earlier| error::duplicate(name, &earlier))
    }

    pub(crate) fn bind_top(&mut self, ident: &Ident, entry: Entry, span: &Span) -> Result<()> {
        match self.namespace {
            NamespaceId::Environment => return Err(error::immutable_environment(span)),
            NamespaceId::System => {}
            id => self.journal.extend(self.lowerer.top_mut().bind(id, ident, entry)),
        }
        Ok(())
    }

    /// Binds a new variable in the innermost scope.
    pub(crate) fn bind_local(&mut self, name: &Syntax) -> Result<Local> {
        let ident = name.as_ident().ok_or_else(|| error::not_a_name(name))?;
        let make = if ident.mark.is_some() { Local::introduced } else { Local::fresh };
        let local = make(ident.name.clone(), name.span().clone());
        self.bind(name, Meaning::Local(local.clone()))?;
        Ok(local)
    }

    /// Binds the variable of a definition.
    pub(crate) fn bind_variable(&mut self, name: &Syntax) -> Result<Var> {
        let span = name.span().clone();
        if !self.is_top_level() {
            return Ok(Var::Local(self.bind_local(name)?, span));
        }
        let ident = name.as_ident().ok_or_else(|| error::not_a_name(name))?;
        let home = self.home(self.namespace);
        let is_new_mark = ident.mark.is_some() && self.entry(self.namespace, ident).is_none();
        let global = match self.resolve(ident) {
            Meaning::Global(global, origin)
                if global.home == home
                    && (origin != Origin::Standard || global.name == ident.name)
                    && origin != Origin::Imported
                    && !is_new_mark =>
            {
                global
            }
            _ if ident.mark.is_some() => Global::new(home, ident.name.clone()).transient(),
            _ => self.own_variable(self.namespace, &ident.name),
        };
        self.bind(name, Meaning::Global(global.clone(), Origin::Defined))?;
        Ok(Var::Global(global, span))
    }

    /// A variable for a definition that no identifier can name.
    pub(crate) fn hidden_variable(&self, name: &str, span: &Span) -> Result<Var> {
        if !self.is_top_level() {
            return Ok(Var::Local(Local::introduced(name, span.clone()), span.clone()));
        }
        if self.namespace == NamespaceId::Environment {
            return Err(error::immutable_environment(span));
        }
        Ok(Var::Global(Global::new(self.home(self.namespace), name).transient(), span.clone()))
    }
}
