//! What an editor shows as one types: completions, documentation, and the call around a place.

use hashbrown::HashMap;
use osier_ast::Home;
use osier_reader::{Name, Span, TokenKind};

use super::definitions::comment_above;
use super::{Analysis, Definition, Reference, Target};
use crate::driver::Documentation;

/// The documentation of the names that no text defines: a host's and a language's.
///
/// ```
/// use osier_eval::{Env, Language, Manual, Scheme};
/// use osier_reader::Source;
///
/// let text = "(define (shout string-of-words) (string-up";
/// let analysis = Env::new().analyse(&Scheme, &Source::new("a.scm", text));
/// let word = analysis.word_before(text.len()).unwrap();
/// let found = analysis.completions(text.len(), word.text(), &Manual::new(Scheme.manual()));
/// assert!(found.iter().any(|it| it.name == "string-upcase" && it.text.contains("upper case")));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Manual {
    entries: HashMap<Name, Vec<Documentation>>,
    /// The attributes and methods of classes, under names such as `Vec2.length`.
    members: Vec<Documentation>,
}

/// A call that is being written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    /// What is called.
    pub operator: Documentation,
    /// The position of the operand at the place, from 0.
    pub operand: usize,
}

impl Manual {
    /// Of the entries for one name, the earlier is preferred. So a host's should come first.
    pub fn new(entries: impl IntoIterator<Item = Documentation>) -> Manual {
        let mut manual = Manual::default();
        for entry in entries {
            match entry.kind {
                Some("Method" | "Attribute") => manual.members.push(entry),
                Some("Class") => {}
                _ => manual.entries.entry(entry.name.clone()).or_default().push(entry),
            }
        }
        manual
    }

    /// Each member with its own name. A check knows no types, so they are those of all classes; but a
    /// class that `object` is named after comes first.
    fn members(&self, object: &str) -> Vec<(&str, &Documentation)> {
        let named = self.members.iter().filter_map(|it| Some((it.name.split_once('.')?, it)));
        let (mut all, object) = (Vec::from_iter(named), object.to_lowercase().replace('-', ""));
        all.sort_by_key(|((class, _), _)| !object.contains(&class.to_lowercase()));
        all.into_iter().map(|((_, name), entry)| (name, entry)).collect()
    }
}

/// For an editor.
impl Analysis {
    /// The part of a name that ends at `offset`, which may be empty; `None` in a string or a comment.
    pub fn word_before(&self, offset: usize) -> Option<Span> {
        use TokenKind::*;
        let start = match self.tokens[..self.tokens.partition_point(|it| it.1.start < offset)]
            .last()
        {
            Some((Symbol, range)) if offset <= range.end => range.start,
            Some((LineComment | UnclosedString | UnclosedComment | Shebang | Number, range))
                if offset <= range.end =>
            {
                return None;
            }
            Some((String | BlockComment | Character, range)) if offset < range.end => return None,
            _ => offset,
        };
        Some(self.source.span(start..offset))
    }

    /// What `word` could become at `offset`: the names in scope that have its letters in order, from the
    /// innermost out. After the dot of a dotted name, those are the members of the host's classes.
    pub fn completions(&self, offset: usize, word: &str, manual: &Manual) -> Vec<Documentation> {
        let mut by_name = HashMap::new();
        let own = self.scopes.unit_at(offset).and_then(|it| Some(&it.library.as_ref()?.0));
        for it in self.definitions.top_level.iter().rev() {
            let name = &it.documentation.name;
            if it.library.as_ref() == own
                || it.library.is_some() && self.definitions.exported.contains(name)
            {
                by_name.insert(name, it);
            }
        }
        let names = self.scopes.at(offset).filter(|(name, _)| has_letters(name, word));
        let mut found = Vec::from_iter(names.map(|(name, binding)| {
            let defined =
                binding.map_or_else(|| by_name.get(name).copied(), |it| self.definitions.at(it));
            let is_written = binding.is_some_and(|it| it.text() == name.as_str());
            let given = || {
                self.entry(name, offset, binding.is_some(), manual).filter(|_| !is_written).cloned()
            };
            let entry = defined.map(documented).or_else(given).unwrap_or_else(|| variable(name));
            Documentation { name: name.clone(), ..entry }
        }));
        if let Some((object, typed)) = word.rsplit_once('.') {
            let members = manual.members(object).into_iter().filter(|it| has_letters(it.0, typed));
            found.extend(members.map(|(name, entry)| Documentation {
                name: format!("{object}.{name}").into(),
                ..entry.clone()
            }));
        }
        found
    }

    /// The name or the attribute at `offset`, and its documentation.
    pub fn documentation_at(
        &self,
        offset: usize,
        manual: &Manual,
    ) -> Option<(Span, Documentation)> {
        let Some(reference) = self.reference_at(offset) else {
            return self.member_at(offset, manual);
        };
        let entry = match &reference.definition {
            Some(place) => match self.definitions.at(place) {
                Some(definition) => documented(definition),
                None if reference.target == Target::Syntax => {
                    Documentation { kind: Some("Syntax"), ..variable(&reference.name) }
                }
                None => variable(&reference.name),
            },
            None => self.entry_for(reference, manual)?.clone(),
        };
        Some((reference.span.clone(), entry))
    }

    /// The [kind](Documentation::kind) of what `reference` names, if that is known.
    pub fn kind_of(&self, reference: &Reference, manual: &Manual) -> Option<&'static str> {
        match &reference.definition {
            _ if reference.target == Target::Syntax => Some("Syntax"),
            Some(place) => {
                self.definitions.at(place).map_or(Some("Variable"), |it| it.documentation.kind)
            }
            None => self.entry_for(reference, manual)?.kind,
        }
    }

    /// The innermost call or form around `offset` whose operator has a signature.
    pub fn call_at(&self, offset: usize, manual: &Manual) -> Option<Call> {
        let before = &self.tokens[..self.tokens.partition_point(|it| it.1.start < offset)];
        let tokens = Vec::from_iter(before.iter().filter(|it| !it.0.is_trivia()));
        // What touches the place is the operand that is being written.
        let mut is_writing = tokens.last().is_some_and(|it| {
            offset <= it.1.end && !matches!(it.0, TokenKind::Open | TokenKind::Abbreviation)
        });
        let (mut depth, mut items, mut commas) = (0, 0usize, 0);
        for (index, (kind, range)) in tokens.iter().enumerate().rev() {
            match kind {
                TokenKind::Close => depth += 1,
                TokenKind::Open if depth > 0 => {
                    depth -= 1;
                    items += usize::from(depth == 0);
                }
                TokenKind::Open => {
                    let (operator, operand) = match self.is_infix {
                        true => (tokens.get(index.checked_sub(1)?), commas),
                        false => (
                            tokens.get(index + 1),
                            items.saturating_sub(1 + usize::from(is_writing)),
                        ),
                    };
                    let name = operator.filter(|it| it.0 == TokenKind::Symbol);
                    let found = name.and_then(|it| self.documentation_at(it.1.end, manual));
                    if let Some((_, operator)) =
                        found.filter(|it| it.1.signatures.iter().any(|it| it.contains('(')))
                    {
                        return Some(Call { operator, operand });
                    }
                    if self.source.text()[..range.start].ends_with('\n') {
                        return None;
                    }
                    (items, commas, is_writing) = (1, 0, true);
                }
                _ if depth > 0 => {}
                TokenKind::Punctuation => commas += 1,
                TokenKind::Abbreviation | TokenKind::Label => {}
                _ => items += 1,
            }
        }
        None
    }

    fn member_at(&self, offset: usize, manual: &Manual) -> Option<(Span, Documentation)> {
        let before = &self.tokens[..self.tokens.partition_point(|it| it.1.start < offset)];
        let (_, range) =
            before.last().filter(|it| it.0 == TokenKind::Symbol && offset <= it.1.end)?;
        let text = self.source.text();
        let (object, _) = text.get(range.start..offset)?.rsplit_once('.')?;
        let start = range.start + object.len() + 1;
        let name = text[start..range.end].split('.').next()?;
        let mut members = manual.members(object).into_iter();
        let (own, entry) =
            members.find(|it| it.0 == name || Some(it.0) == name.strip_suffix('?'))?;
        Some((self.source.span(start..start + own.len()), entry.clone()))
    }

    fn entry_for<'m>(
        &self,
        reference: &Reference,
        manual: &'m Manual,
    ) -> Option<&'m Documentation> {
        let is_hosts = matches!(&reference.target, Target::Global(it) if matches!(it.home, Home::Library(_) | Home::Environment(_)));
        let entry = |name| self.entry(name, reference.span.range().start, is_hosts, manual);
        entry(&reference.name).or_else(|| entry(reference.span.text()))
    }

    /// Two libraries may give one name different meanings, and the one that is imported counts.
    fn entry<'m>(
        &self,
        name: &str,
        offset: usize,
        is_hosts: bool,
        manual: &'m Manual,
    ) -> Option<&'m Documentation> {
        let entries = manual.entries.get(name)?;
        let imports = self.scopes.unit_at(offset).map_or(&[][..], |it| &it.imports);
        let is_imported = |library: &&str| {
            imports.iter().any(|it| it.parts().iter().map(Name::as_str).eq(library.split(' ')))
        };
        entries.iter().min_by_key(|it| {
            (
                is_hosts && !it.libraries.is_empty(),
                !it.libraries.iter().any(is_imported),
                it.needs_import,
            )
        })
    }
}

fn documented(definition: &Definition) -> Documentation {
    let mut entry = definition.documentation.clone();
    if entry.text.is_empty() {
        entry.text = comment_above(&definition.name);
    }
    entry
}

fn variable(name: &Name) -> Documentation {
    Documentation { name: name.clone(), kind: Some("Variable"), ..Documentation::default() }
}

fn has_letters(name: &str, letters: &str) -> bool {
    let mut rest = name.chars();
    letters.chars().all(|letter| rest.any(|it| it.eq_ignore_ascii_case(&letter)))
}
