//! All that a check finds out about a text, for an editor.

use std::ops::Range;

use osier_ast::LibraryName;
use osier_reader::{Diagnostic, Name, Source, TokenKind};

use super::definitions::Definitions;
use super::references::{self, Reference};
use super::scopes::Scopes;
use super::{Checker, Definition, unused};
use crate::driver::{Evaluator, Notes, Role};

/// All that [a check](crate::Env::analyse) has found out about a text. Places are offsets in bytes.
#[derive(Clone, Debug)]
pub struct Analysis {
    pub(super) source: Source,
    pub(super) role: Role,
    /// Whether a call is written `f(a, b)`.
    pub(super) is_infix: bool,
    /// All but the white space.
    pub(super) tokens: Vec<Lexeme>,
    diagnostics: Vec<Diagnostic>,
    /// Those of the text, and then those of each file that it includes.
    references: Vec<Reference>,
    own_references: usize,
    pub(super) definitions: Definitions,
    pub(super) scopes: Scopes,
}

pub(super) type Lexeme = (TokenKind, Range<usize>);

impl Analysis {
    /// The text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The errors and warnings, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The identifiers that bind or use something, in the order of the text.
    pub fn references(&self) -> &[Reference] {
        &self.references[..self.own_references]
    }

    /// The [references](Analysis::references) of the text, and then those of the files that it includes.
    pub fn all_references(&self) -> &[Reference] {
        &self.references
    }

    /// The identifier that `offset` lies in or at the end of.
    pub fn reference_at(&self, offset: usize) -> Option<&Reference> {
        let after = self.references().partition_point(|it| it.span.range().start <= offset);
        self.references[..after].last().filter(|it| offset <= it.span.range().end)
    }

    /// The names that are in scope at `offset`: the local ones from the innermost out, and then the
    /// others, sorted.
    pub fn names_at(&self, offset: usize) -> Vec<Name> {
        self.scopes.at(offset).map(|(name, _)| name.clone()).collect()
    }

    /// What the text and its libraries define at their top levels, in the order of the text.
    pub fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.top_level.iter().filter(|it| it.name.source() == Some(&self.source))
    }

    /// The libraries that the text declares, and that export `name`.
    pub fn exporters(&self, name: &str) -> impl Iterator<Item = &LibraryName> {
        let libraries = self.scopes.units.iter().filter_map(|unit| unit.library.as_ref());
        libraries.filter(move |it| it.1.iter().any(|own| own == name)).map(|it| &it.0)
    }

    /// Whether `other` differs from this in no more than its spelling: each identifier means what the
    /// same ones do, and the same things are wrong. A renaming is safe if this holds of all its files.
    pub fn binds_like(&self, other: &Analysis) -> bool {
        // Whether a variable may go unused depends on its name.
        let codes = |it: &Analysis| {
            Vec::from_iter(
                it.diagnostics.iter().map(Diagnostic::code).filter(|it| *it != unused::CODE),
            )
        };
        codes(self) == codes(other)
            && references::classes(&self.references).eq(references::classes(&other.references))
    }

    pub(super) fn of(
        mut checker: Checker<'_>,
        evaluator: &mut Evaluator<'_>,
        role: Role,
    ) -> Analysis {
        let source = checker.source.clone();
        let notes =
            checker.dry_run.findings.notes.take().unwrap_or_else(|| Notes::new(&source, None));
        let tokens = checker.lexemes(&source);
        let definitions = checker.definitions(&notes);
        let (references, own_references) = checker.references(&notes, &tokens);
        Analysis {
            scopes: checker.scopes(notes, evaluator),
            is_infix: checker.language.reader_options().is_none(),
            diagnostics: checker.found,
            source,
            role,
            tokens,
            references,
            own_references,
            definitions,
        }
    }
}

impl Checker<'_> {
    pub(super) fn lexemes(&self, source: &Source) -> Vec<Lexeme> {
        let tokens = self.language.tokens(source.text()).into_iter();
        tokens
            .filter(|it| it.kind() != TokenKind::Whitespace)
            .map(|it| (it.kind(), it.range()))
            .collect()
    }
}
