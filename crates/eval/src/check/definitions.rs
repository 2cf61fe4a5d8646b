//! What a program and its libraries define, and how each of those is used.

use hashbrown::{HashMap, HashSet};
use osier_ast::{Def, Exp, Library, LibraryName};
use osier_reader::{Name, Options, Span, TokenKind, Tokens};

use super::Checker;
use super::arity::system_call;
use crate::driver::{Documentation, Notes, Place, may_be_identifier, place_of};

/// A variable or a macro that a text defines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// Where the definition names it.
    pub name: Span,
    /// The name, and what the definition binds it to.
    pub form: Span,
    /// The library that it belongs to, if any.
    pub library: Option<LibraryName>,
    /// Its kind, its parameters and its doc string.
    pub documentation: Documentation,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Definitions {
    /// Those of the text, and then those of the libraries that it imports.
    pub top_level: Vec<Definition>,
    /// Procedures and macros only.
    local: Vec<Definition>,
    /// The position in both of those together.
    by_place: HashMap<Place, usize>,
    /// What the libraries export.
    pub exported: HashSet<Name>,
}

impl Definitions {
    pub fn at(&self, name: &Span) -> Option<&Definition> {
        let index = *self.by_place.get(&place_of(name))?;
        self.top_level.get(index).or_else(|| self.local.get(index - self.top_level.len()))
    }
}

impl Checker<'_> {
    /// Each definition of the text in order, and then those of the libraries that it leads to.
    pub(super) fn all_definitions(&self) -> Vec<(&Def, Option<&Library>)> {
        let roots = self.dry_run.trees.iter().rev().filter_map(|tree| match tree {
            Exp::Def { def, .. } => Some((&**def, None)),
            _ => None,
        });
        let (mut unseen, mut found) = (Vec::from_iter(roots), Vec::new());
        let (mut imported, mut seen) = (Vec::<&Library>::new(), HashSet::new());
        loop {
            let Some((def, home)) = unseen.pop() else {
                let Some(library) = imported.pop() else { return found };
                unseen.extend(library.body.iter().rev().map(|it| (it, Some(library))));
                continue;
            };
            match def {
                Def::Seq(defs) => unseen.extend(defs.iter().rev().map(|it| (it, home))),
                Def::Library(library) => {
                    seen.insert(&library.name);
                    unseen.extend(library.body.iter().rev().map(|it| (it, Some(&**library))));
                }
                Def::Import(sets) => {
                    let libraries = sets.iter().filter_map(|it| it.library.as_deref());
                    imported.extend(libraries.filter(|it| seen.insert(&it.name)));
                }
                _ => found.push((def, home)),
            }
        }
    }

    pub(super) fn definitions(&self, notes: &Notes) -> Definitions {
        let (mut all, mut libraries) = (Definitions::default(), HashSet::new());
        let macro_at = |name: &Name, place: &Span| {
            let shapes = notes.shapes.get(&place_of(place)).map(|it| it.1.clone());
            definition(
                name,
                place,
                place.clone(),
                "Syntax",
                shapes.or_else(|| Some(vec![header(place)?])).unwrap_or_default(),
            )
        };
        for (def, library) in self.all_definitions() {
            let new = library.filter(|it| libraries.insert(&it.name));
            all.exported.extend(new.iter().flat_map(|it| it.exports.iter().cloned()));
            let found = match def {
                Def::Val(it, value) => self.variable(&it.global.name, &it.span, value),
                Def::Syntax(name, place) => macro_at(name, place),
                _ => continue,
            };
            if may_be_identifier(&found.name) {
                all.top_level
                    .push(Definition { library: library.map(|it| it.name.clone()), ..found });
            }
        }
        for exp in self.dry_run.trees.iter().flat_map(Exp::walk) {
            if let Exp::Let { bindings, .. } | Exp::Letrec { bindings, .. } = exp {
                let procedures = bindings
                    .iter()
                    .filter(|it| it.local.is_written() && matches!(it.value, Exp::Lambda(_)));
                all.local.extend(
                    procedures.map(|it| self.variable(it.local.name(), it.local.span(), &it.value)),
                );
            }
        }
        all.local
            .extend(notes.shapes.values().map(|(place, _)| macro_at(&place.text().into(), place)));
        for (index, it) in all.top_level.iter().chain(&all.local).enumerate() {
            all.by_place.entry(place_of(&it.name)).or_insert(index);
        }
        all
    }

    fn variable(&self, name: &Name, place: &Span, value: &Exp) -> Definition {
        let clauses = match system_call(value) {
            Some(("%case-lambda", clauses)) => clauses,
            _ => std::slice::from_ref(value),
        };
        let lambdas =
            clauses.iter().filter_map(|it| if let Exp::Lambda(it) = it { Some(it) } else { None });
        let call = |parameters: &[&str]| match self.language.reader_options() {
            Some(_) => format!("({})", [&[name.as_str()], parameters].concat().join(" ")),
            None => format!("{name}({})", parameters.join(", ")),
        };
        let written = || header(place).filter(|_| self.language.reader_options().is_some());
        let signatures = match system_call(value) {
            Some(("%record-predicate", _)) => vec![call(&["object"])],
            Some(("%record-accessor", _)) => vec![call(&["record"])],
            Some(("%record-modifier", _)) => vec![call(&["record", "value"])],
            Some(("%record-constructor", _)) => {
                vec![written().unwrap_or_else(|| call(&["field", "..."]))]
            }
            // Only the text has the optional parameters.
            _ if value.span().range().contains(&place.range().start)
                && matches!(value, Exp::Lambda(_))
                && let Some(header) = written() =>
            {
                vec![header]
            }
            _ => Vec::from_iter(lambdas.clone().map(|lambda| {
                let rest = lambda.rest.iter().flat_map(|it| [it.name().as_str(), "..."]);
                call(&Vec::from_iter(lambda.params.iter().map(|it| it.name().as_str()).chain(rest)))
            })),
        };
        let kind = if signatures.is_empty() { "Variable" } else { "Procedure" };
        let mut found = definition(name, place, place.to(value.span()), kind, signatures);
        found.documentation.text.extend(lambdas.filter_map(|it| it.doc.as_deref()).take(1));
        found
    }
}

fn definition(
    name: &Name,
    place: &Span,
    form: Span,
    kind: &'static str,
    signatures: Vec<String>,
) -> Definition {
    let documentation = Documentation {
        name: name.clone(),
        signatures,
        kind: Some(kind),
        ..Documentation::default()
    };
    Definition { name: place.clone(), form, library: None, documentation }
}

/// The list that starts with the name at `place`, on one line, if there is a short one.
fn header(place: &Span) -> Option<String> {
    const LONGEST: usize = 512;
    let (text, start) = (place.source()?.text(), place.range().start.checked_sub(1)?);
    let text = text
        .get(start..text.floor_char_boundary(start + LONGEST))
        .filter(|it| it.starts_with('('))?;
    let (mut line, mut depth) = (String::new(), 0);
    for token in Tokens::new(text, Options::default()) {
        depth += i32::from(token.kind() == TokenKind::Open)
            - i32::from(token.kind() == TokenKind::Close);
        match token.kind().is_trivia() {
            true if line.ends_with(' ') => {}
            true => line.push(' '),
            false => line.push_str(token.text()),
        }
        if depth == 0 {
            return Some(line);
        }
    }
    None
}

/// The lines of comment directly above a definition that starts its line.
pub(super) fn comment_above(name: &Span) -> String {
    let before = name.source().map_or("", |source| &source.text()[..name.range().start]);
    let (above, line) = before.rsplit_once('\n').unwrap_or_default();
    let is_definition =
        line.trim_start().starts_with("(def") && line.split_whitespace().nth(2).is_none();
    let lines = above
        .rsplit('\n')
        .map_while(|line| line.trim().strip_prefix(';').filter(|_| is_definition));
    let mut lines = Vec::from_iter(lines.map(|line| line.trim_start_matches(';').trim()));
    lines.reverse();
    lines.join("\n")
}
