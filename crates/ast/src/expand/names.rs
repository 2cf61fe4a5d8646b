//! What tools ask about names: which are visible, and which are bound by nothing.

use osier_reader::{Diagnostic, Name, Options, Span, TokenKind, Tokens};

use crate::expand::scope::{Entry, Meaning, Namespace};
use crate::syntax::Ident;
use crate::{
    Exp, Exports, Global, Home, Keyword, LibraryName, Lowerer, error, premature, unbound_uses,
};

/// Advice takes a search of all names, so only this many unbound names get it.
const MOST_ADVISED: usize = 50;
/// How many bytes before a use are searched for the local variable that it may misspell.
const REACH: usize = 4096;

/// Everyday names of other Lisps, and what Scheme has in their place.
const FOREIGN_NAMES: &[(&[&str], &str)] = &[
    (&["true"], "`#t`"),
    (&["false"], "`#f`"),
    (&["inc"], "`add1`"),
    (&["dec"], "`sub1`"),
    (&["nil", "null", "empty"], "`'()` for the empty list"),
    (&["empty?"], "`null?`"),
    (&["defun", "defn", "defvar"], "`define`"),
    (&["defmacro", "define-syntax-rule"], "`syntax-rules` and `define-macro`"),
    (&["struct", "define-struct", "defstruct"], "`define-record-type`"),
    (&["fn"], "`lambda`"),
    (&["real-time", "current-milliseconds"], "`current-jiffy` and `current-second`"),
    (&["make-hash", "make-equal-hash-table", "make-hashtable"], "`make-hash-table`"),
    (&["hash-ref", "hashtable-ref", "gethash"], "`hash-table-ref` and `hash-table-ref/default`"),
    (&["hash-set!", "hashtable-set!"], "`hash-table-set!`"),
    (&["try", "catch", "with-handlers", "handler-case"], "`guard`"),
    (&["throw", "assertion-violation"], "`raise` and `error`"),
    (&["mapcar"], "`map`"),
    (&["andmap", "for-all"], "`every`"),
    (&["ormap", "exists"], "`any`"),
    (&["memp", "memf"], "`find-tail`"),
    (&["regexp-match", "regexp-match?", "string-match"], "`regexp-search`"),
    (&["syntax->list"], "`syntax-case`: write (syntax-case form () ((item ...) #'(item ...)))"),
    (&["time"], "`current-jiffy`: call it before and after, and divide by (jiffies-per-second)"),
    (&["build-list"], "`list-tabulate`"),
    (&["mod"], "`modulo`"),
    (&["progn"], "`begin`"),
    (&["setq", "setf"], "`set!`"),
    (&["foldl"], "`fold`"),
    (&["foldr"], "`fold-right`"),
    (&["print", "println", "displayln"], "`display`, `write` and `newline`"),
    (
        &["printf", "fprintf", "eprintf"],
        "`format`: write (format #t \"~a~%\" value), or a port for #t",
    ),
    (&["sprintf"], "`format`: write (format \"~a\" value)"),
    (&["require", "use-modules"], "`import`"),
];

impl Lowerer {
    /// The variables and keywords that are visible at the program's top level, sorted.
    pub fn names(&self) -> Vec<Name> {
        self.names_in(&Home::Program)
    }

    /// Whether `name` is among the [names](Lowerer::names).
    #[doc(hidden)]
    pub fn is_visible(&self, name: &Name) -> bool {
        self.top.program.entries.contains_key(&Ident::plain(name.clone()))
            || self.given_name(name).is_some()
    }

    /// Whether something binds `global`: the standard library, the host, or a definition among the
    /// forms lowered so far. Ask after lowering the whole program.
    pub fn is_bound(&self, global: &Global) -> bool {
        let version = self.version_of(global);
        if global.mark != 0 && version.is_none() || global.standard_name().is_some() {
            return true;
        }
        if let Home::Environment(_) = global.home {
            return version.is_some_and(|it| it.defined(&global.name).is_some());
        }
        if global.home == Home::Library(LibraryName::of_environment()) {
            return false;
        }
        let ident = Ident::plain(global.name.clone());
        // A home with no namespace is the host's, which answers for its own variables.
        self.namespace_of(&global.home).is_none_or(|namespace| {
            namespace.is_incomplete
                || matches!(namespace.entries.get(&ident), Some(Entry::Bound(Meaning::Global(..))))
        })
    }

    /// An error for each use, in `trees`, of a variable that is not [bound](Lowerer::is_bound).
    pub fn unbound_names(&self, trees: &[Exp]) -> Vec<Diagnostic> {
        let uses = unbound_uses(trees.iter().flat_map(Exp::walk), |global| self.is_bound(global));
        let report = |(count, (global, span)): (usize, (&Global, &Span))| {
            error::with_advice(
                error::unbound(&global.name, span),
                (count < MOST_ADVISED).then(|| self.advice_for(global, span)).flatten(),
            )
        };
        uses.enumerate().map(report).collect()
    }

    /// Help for an unbound variable that is used at `span`: the library to import it from, or a
    /// name that is near it.
    pub fn advice_for(&self, global: &Global, span: &Span) -> Option<String> {
        let name = &global.name;
        if let Some(advice) = premature::advice(name, text_before(span)) {
            return Some(advice);
        }
        if let (Home::Environment(owner), 0) = (&global.home, global.mark) {
            return Some(format!("it was imported from {owner}, which no longer defines it"));
        }
        let namespace = self.version_of(global).or_else(|| self.namespace_of(&global.home));
        let entry =
            namespace.and_then(|namespace| namespace.entries.get(&Ident::plain(name.clone())));
        if matches!(entry, Some(Entry::Bound(Meaning::Macro(_)))) {
            return Some(format!("`{name}` is a macro, and must be defined before it is used"));
        }
        if matches!(global.home, Home::Library(_)) && self.top.given.contains_key(name) {
            return Some(
                "a library sees only what it imports, so the host must offer this in a module"
                    .into(),
            );
        }
        if name == "export" && matches!(global.home, Home::Environment(_)) {
            return Some("importers see all that an environment defines, with no `export`".into());
        }
        let exporter = self.library_names().into_iter().find(|library| {
            match self.top.libraries.get(library) {
                Some(interface) => interface.exports.contains_key(name),
                None => self.standard_library(library).iter().flatten().any(|(own, _)| own == name),
            }
        });
        // For `true`, the standard's own word is better advice than a library.
        let foreign = FOREIGN_NAMES.iter().find(|(names, _)| names.contains(&name.as_str()));
        let is_learners = |library: &LibraryName| library.parts() == ["osier", "learning"];
        if let Some(library) = exporter.filter(|it| foreign.is_none() || !is_learners(it)) {
            // A standard name that is in sight lacks a value only if it is a keyword.
            if global.home == Home::Program && self.is_given(name) {
                let keyword = self.fallback_syntax(name).and_then(|it| Keyword::named(&it));
                let shape = keyword.map(|it| format!("; write {}", it.signature()));
                let shape = shape.unwrap_or_default();
                return Some(format!("`{name}` is syntax, and has no value{shape}"));
            }
            let has_prefix = |other: &Name| {
                other
                    .strip_suffix(name.as_str())
                    .is_some_and(|rest| rest.ends_with([':', '/', '.']))
            };
            return Some(match self.names_in(&global.home).into_iter().find(has_prefix) {
                Some(prefixed) => format!("did you mean `{prefixed}`?"),
                None if library.parts() == ["srfi", "41"]
                    && global.home == Home::Program
                    && self.sees_prelude() =>
                {
                    let own = match name.as_str() {
                        "stream-take" => "write (stream-head stream count)",
                        "stream-drop" => "write (stream-tail stream count)",
                        "stream-cons" => "write `cons-stream`",
                        "stream-null" => "write `the-empty-stream`",
                        _ => "see (osier learning) for what those have",
                    };
                    format!(
                        "(import {library}) provides it, but its streams are another type than `cons-stream`'s: {own}"
                    )
                }
                None => format!("(import {library}) provides it"),
            });
        }
        if let Some((owner, path)) = name.split_once('.')
            && self.is_bound(&Global::program(Name::new(owner)))
        {
            return Some(match self.attribute_reader {
                Some(_) => "a dotted name means an attribute only in a script".into(),
                None => format!("to read a key, write (get {owner} '{})", path.replace('.', " '")),
            });
        }
        if name == "library" && !self.is_bare {
            let shape = "(define-library (name) (export ...) (import ...) (begin ...))";
            return Some(format!("`library` is R6RS's, and Osier is R7RS: write {shape}"));
        }
        if let Some((_, own)) = foreign.filter(|_| !self.is_bare) {
            return Some(format!("Scheme has {own}"));
        }
        let known = match self.version_of(global) {
            Some(version) => self.names_in_version(version),
            None => self.names_in(&global.home),
        };
        error::near_name(name, names_before(span).into_iter().chain(known))
    }

    /// The fuel that [`advice_for`](Lowerer::advice_for) is worth. A script can catch the error that
    /// it is for, over and over.
    #[doc(hidden)]
    pub fn cost_of_advice(&self, global: &Global) -> usize {
        let version = self.version_of(global).map(|it| it.entries.len() + self.top.given.len());
        let names = version.or(self.namespace_of(&global.home).map(|it| it.entries.len()));
        let names = names.unwrap_or(0) + self.top.environments.len();
        8192 + 8 * (names + self.top.libraries.len())
    }

    /// All that a program with no `import` sees, with the system names.
    pub(crate) fn prelude(&self) -> Exports {
        let keywords = Keyword::ALL.iter().filter_map(|keyword| Keyword::given(keyword.name()));
        let keywords =
            keywords.map(|it| (Name::from_static(it.name()), Name::from_static(it.name())));
        let libraries = self.library_names().into_iter();
        let exports = libraries.filter_map(|library| self.standard_library(&library)).flatten();
        let shown = exports.filter_map(|(name, _)| {
            let system = self.prelude_name(&name).or_else(|| self.fallback_syntax(&name))?;
            Some((name, system))
        });
        keywords.chain(shown).filter(|_| !self.is_bare).collect()
    }

    fn is_given(&self, name: &Name) -> bool {
        self.given_name(name).is_some()
            || self.sees_prelude() && self.fallback_syntax(name).is_some()
    }

    fn namespace_of(&self, home: &Home) -> Option<&Namespace> {
        match home {
            Home::Program => Some(&self.top.program),
            Home::Library(name) => {
                self.top.namespace(self.top.libraries.get(name)?.code.as_ref()?.1)
            }
            Home::Environment(name) => self.top.namespace(*self.top.environments.get(name)?),
            Home::System => None,
        }
    }

    /// The variables and keywords that are visible at the top level of `home`, sorted.
    #[doc(hidden)]
    pub fn names_in(&self, home: &Home) -> Vec<Name> {
        let own = self.namespace_of(home).into_iter().flat_map(|own| own.entries.keys());
        let mut names: Vec<Name> =
            own.filter(|ident| ident.mark.is_none()).map(|ident| ident.name.clone()).collect();
        if *home == Home::Program {
            let standard = self.prelude().into_iter().map(|(name, _)| name);
            names.extend(standard.filter(|name| self.is_given(name)));
        }
        osier_reader::sort_compactly(&mut names, Ord::cmp);
        names.dedup();
        names
    }
}

/// What precedes `span` in its top-level form, as far as that is within reach.
fn text_before(span: &Span) -> &str {
    let text = span.source().map_or("", |source| &source.text()[..span.range().start]);
    let near = &text[text.floor_char_boundary(text.len().saturating_sub(REACH))..];
    &near[near.rfind("\n(").unwrap_or(0)..]
}

/// The words that precede `span` in its top-level form. They take the place of the local variables,
/// whose names are gone by the time that code runs.
fn names_before(span: &Span) -> Vec<Name> {
    Tokens::new(text_before(span), Options::default())
        .filter(|token| token.kind() == TokenKind::Symbol)
        .map(|token| token.text().into())
        .collect()
}
