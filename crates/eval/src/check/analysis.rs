//! What the identifiers of a program refer to, and which names are in scope where.

use std::collections::BTreeMap;
use std::ops::Range;

use hashbrown::{HashMap, HashSet};
use osier_ast::{Def, Exp, Global, Home, Local, Var};
use osier_reader::{Diagnostic, Name, Span, TokenKind};

use super::{Checker, identity};
use crate::driver::{Evaluator, Services, definitions};

/// All that [a check](crate::Env::analyse) has found out about a text. Places are offsets in bytes.
#[derive(Clone, Debug)]
pub struct Analysis {
    diagnostics: Vec<Diagnostic>,
    references: Vec<Reference>,
    locals: Vec<(Range<usize>, Name)>,
    /// The names of each library in the text, and last those of the program.
    top_levels: Vec<(Range<usize>, Vec<Name>)>,
}

/// An identifier, and what it means.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reference {
    /// The identifier.
    pub span: Span,
    /// What it names.
    pub target: Target,
    /// Where the program or one of its libraries binds that, if one does.
    pub definition: Option<Span>,
}

/// What an identifier names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A local variable.
    Local(Local),
    /// A top-level variable, which may be a standard one, the host's, or unbound.
    Global(Global),
    /// A keyword or a macro.
    Syntax,
}

impl Analysis {
    /// The errors and warnings, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The identifiers that bind or use something, in the order of the text.
    pub fn references(&self) -> &[Reference] {
        &self.references
    }

    /// The identifier that `offset` lies in or at the end of.
    pub fn reference_at(&self, offset: usize) -> Option<&Reference> {
        let after = self.references.partition_point(|it| it.span.range().start <= offset);
        self.references[..after].last().filter(|it| offset <= it.span.range().end)
    }

    /// The names that are in scope at `offset`: the local variables from the innermost out, and then
    /// the others, sorted.
    pub fn names_at(&self, offset: usize) -> Vec<Name> {
        let locals = self.locals.iter().rev().filter(|it| it.0.contains(&offset)).map(|it| &it.1);
        let top_level = self.top_levels.iter().find(|it| it.0.contains(&offset));
        let mut seen = HashSet::new();
        let all = locals.chain(top_level.into_iter().flat_map(|it| &it.1));
        all.filter(|name| seen.insert(*name)).cloned().collect()
    }

    pub(super) fn of(mut checker: Checker<'_>, evaluator: &mut Evaluator<'_>) -> Analysis {
        let mut homes = Vec::new();
        for def in checker.dry_run.trees.iter().flat_map(definitions) {
            if let Def::Library(library) = def {
                homes.push((checker.inside(&library.span), Home::Library(library.name.clone())));
            }
        }
        homes.push((0..usize::MAX, Home::Program));
        let (references, locals) = checker.identifiers();
        let mut services = Services::dry(evaluator, &mut checker.dry_run);
        let top_levels =
            homes.into_iter().map(|(at, home)| (at, services.names(checker.language, &home)));
        Analysis {
            references,
            locals,
            top_levels: top_levels.collect(),
            diagnostics: checker.found,
        }
    }
}

impl Checker<'_> {
    /// The places within a form. One that is unfinished takes in the place where it breaks off.
    fn inside(&self, form: &Span) -> Range<usize> {
        let Range { start, end } = form.range();
        let is_open = self.dry_run.findings.damage.last().is_some_and(|(_, it)| it.end == end);
        if form.source() == Some(self.source) {
            start + 1..end + usize::from(is_open)
        } else {
            0..0
        }
    }

    /// The references, and the places in which each local variable is in scope.
    fn identifiers(&self) -> (Vec<Reference>, Vec<(Range<usize>, Name)>) {
        let trees = &self.dry_run.trees;
        let (mut defined, mut libraries) = (HashMap::new(), HashSet::new());
        let (mut variables, mut syntax) = (Vec::new(), self.dry_run.findings.syntax.clone());
        let mut unseen: Vec<_> = trees.iter().flat_map(Exp::walk).flat_map(definitions).collect();
        // Backwards, so that the first definition of a variable is the one that stays.
        while let Some(def) = unseen.pop() {
            match def {
                Def::Val(it, _) => {
                    defined.insert(identity(&it.global), &it.span);
                    variables.push(Var::Global(it.global.clone(), it.span.clone()));
                }
                Def::Syntax(_, span) => syntax.push((span.clone(), Some(span.clone()))),
                Def::Import(imports) => {
                    let new = imports
                        .iter()
                        .flat_map(|it| &it.library)
                        .filter(|it| libraries.insert(&it.name));
                    unseen.extend(new.flat_map(|library| &library.body).flat_map(Def::walk));
                }
                _ => {}
            }
        }
        let mut scopes = Vec::new();
        for exp in trees.iter().flat_map(Exp::walk) {
            let Range { start, end } = self.inside(exp.span());
            let bound: Vec<(&Local, usize)> = match exp {
                Exp::Lambda(it) => it.params.iter().chain(&it.rest).map(|it| (it, start)).collect(),
                Exp::Letrec { bindings, .. } => {
                    bindings.iter().map(|it| (&it.local, start)).collect()
                }
                Exp::Let { bindings, .. } => {
                    bindings.iter().map(|it| (&it.local, it.value.span().range().end + 1)).collect()
                }
                _ => Vec::new(),
            };
            for (local, start) in bound.into_iter().filter(|(local, _)| local.is_written()) {
                variables.push(Var::Local(local.clone(), local.span().clone()));
                scopes.push((start..end, local.name().clone()));
            }
            variables.extend(exp.used_variable().filter(|it| !it.name().starts_with('%')).cloned());
        }
        let variables = variables.into_iter().map(|variable| match variable {
            Var::Local(it, span) => (span, Some(it.span().clone()), Target::Local(it)),
            Var::Global(it, span) => {
                (span, defined.get(&identity(&it)).map(|&at| at.clone()), Target::Global(it))
            }
        });
        // In some languages a macro is the value of a variable.
        let syntax = syntax.into_iter().map(|(span, definition)| {
            let variable =
                defined.get(&identity(&Global::program(span.text()))).map(|&at| at.clone());
            (span, definition.or(variable), Target::Syntax)
        });
        // What a macro writes has the place of its whole use, which is no identifier.
        let tokens = self.language.tokens(self.source.text());
        let symbols =
            tokens.iter().filter(|it| it.kind() == TokenKind::Symbol).map(|it| it.range());
        let (symbols, mut references) = (HashSet::<_>::from_iter(symbols), BTreeMap::new());
        for (span, definition, target) in syntax.chain(variables) {
            if span.source() == Some(self.source) && symbols.contains(&span.range()) {
                references.entry(span.range().start).or_insert(Reference {
                    span,
                    target,
                    definition,
                });
            }
        }
        (references.into_values().collect(), scopes)
    }
}
