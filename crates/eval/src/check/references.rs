//! What each identifier of a program refers to, and where its spelling comes from.

use hashbrown::{HashMap, HashSet};
use osier_ast::{Def, Exp, Global, Home, Local, Mention, Sense, Var};
use osier_reader::{Name, Source, Span, TokenKind};
use osier_runtime::unprefixed;

use super::analysis::Lexeme;
use super::{Checker, identity};
use crate::driver::{Mentioned, Notes, may_be_identifier, place_of};

/// An identifier, and what it means.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reference {
    /// The identifier. Of a dotted name, it is the first part.
    pub span: Span,
    /// What it names.
    pub target: Target,
    /// Where the program or one of its libraries binds that, if one does.
    pub definition: Option<Span>,
    /// The identifier whose spelling it repeats: that of its definition, or a new name that an import
    /// or an export gives. To rename it is to change all that have this origin.
    pub origin: Option<Span>,
    /// The name of the target where that is defined.
    pub(super) name: Name,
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
    /// A variable of a macro's pattern.
    Pattern,
}

/// What the references to one thing share, even if their analyses have read its file apart.
#[derive(PartialEq, Eq, Hash)]
enum Thing<'a> {
    Defined(&'a str, usize),
    Named(&'a Name),
}

impl Reference {
    /// The part of the identifier that repeats its [origin](Reference::origin): all but the prefix
    /// that an import has added.
    pub fn stem(&self) -> Span {
        let (range, origin) = (self.span.range(), self.origin.as_ref().map_or("", Span::text));
        match (self.span.source(), self.span.text().strip_suffix(origin)) {
            (Some(source), Some(prefix)) if !origin.is_empty() => {
                source.span(range.start + prefix.len()..range.end)
            }
            _ => self.span.clone(),
        }
    }

    fn thing(&self) -> Thing<'_> {
        match &self.definition {
            Some(it) => Thing::Defined(it.source().map_or("", Source::name), it.range().start),
            None => Thing::Named(&self.name),
        }
    }
}

/// For each reference, the position of the first that means the same.
pub(super) fn classes(references: &[Reference]) -> impl Iterator<Item = usize> {
    let mut first = HashMap::new();
    references.iter().enumerate().map(move |(index, it)| *first.entry(it.thing()).or_insert(index))
}

/// Where the top-level names are first defined, and whether each is a macro.
struct Defined<'a> {
    places: HashMap<(Home, &'a Name, u64), (&'a Span, bool)>,
    notes: &'a Notes,
}

impl Defined<'_> {
    fn find(&self, global: &Global) -> Option<(Span, bool)> {
        let (home, name, mark) = identity(global);
        let (place, is_macro) = *self.places.get(&(home.clone(), name, mark))?;
        Some((self.notes.introduced_globals.get(&mark).unwrap_or(place).clone(), is_macro))
    }

    fn reference(&self, span: &Span, sense: &Sense) -> Reference {
        let (target, name, definition) = match sense {
            Sense::Local(it) => {
                (Target::Local(it.clone()), it.name().clone(), Some(it.span().clone()))
            }
            Sense::Global(it) => match self.find(it) {
                // A template may name a macro that is yet to be defined, such as its own.
                Some((place, true)) => (Target::Syntax, it.name.clone(), Some(place)),
                found => {
                    let name = it
                        .standard_name()
                        .map_or_else(|| it.name.clone(), |it| unprefixed(it).into());
                    (Target::Global(it.clone()), name, found.map(|it| it.0))
                }
            },
            // In some languages a macro is the value of a variable.
            Sense::Syntax(name, place) => {
                let variable = || self.find(&Global::program(span.text())).filter(|it| !it.1);
                (Target::Syntax, name.clone(), place.clone().or_else(|| Some(variable()?.0)))
            }
            Sense::Pattern(place) => (Target::Pattern, place.text().into(), Some(place.clone())),
        };
        let origin = definition.clone().filter(may_be_identifier);
        Reference { span: span.clone(), target, definition, origin, name }
    }

    fn mentioned(&self, it: &Mentioned) -> Reference {
        let found = self.reference(&it.place, &it.sense);
        match &it.binding {
            Some(_) => {
                Reference { definition: it.binding.clone(), origin: it.binding.clone(), ..found }
            }
            None => found,
        }
    }
}

impl Checker<'_> {
    /// The references of the text and of what it includes, and how many are the text's own.
    pub(super) fn references(&self, notes: &Notes, tokens: &[Lexeme]) -> (Vec<Reference>, usize) {
        let mut defined = Defined { places: HashMap::new(), notes };
        for (def, library) in self.all_definitions() {
            let (key, place) = match def {
                Def::Val(it, _) => {
                    ((it.global.home.clone(), &it.global.name, it.global.mark), (&it.span, false))
                }
                Def::Syntax(name, span) => (
                    (library.map_or(Home::Program, |it| Home::Library(it.name.clone())), name, 0),
                    (span, true),
                ),
                _ => continue,
            };
            defined.places.entry(key).or_insert(place);
        }

        // Of those at one place, the first counts: what was observed, then the trees, then guesses.
        let noted = |is_guess: bool| {
            let names =
                notes.names.values().filter(move |it| (it.mention == Mention::Guess) == is_guess);
            names.map(|it| defined.mentioned(it))
        };
        let (mut found, mut sources, mut seen) =
            (Vec::from_iter(noted(false)), Vec::new(), HashSet::new());
        let mut include = |span: &Span| {
            let other = span.source().filter(|it| *it != self.source && !it.is_builtin());
            sources.extend(other.filter(|it| seen.insert(it.text().as_ptr())).cloned());
        };
        for exp in self.dry_run.trees.iter().flat_map(Exp::walk) {
            identifiers(exp, |span, sense| {
                include(span);
                let sense = sense.filter(|_| may_be_identifier(span));
                found.extend(sense.map(|sense| defined.reference(span, &sense)));
            });
        }
        found.extend(noted(true));
        let mut order = Vec::from_iter(found.iter().map(|it| place_of(&it.span)).zip(0..));
        order.sort_unstable();
        order.dedup_by_key(|it| it.0);

        let mut references = Vec::new();
        let mut take = |source: &Source, tokens: &[Lexeme]| {
            let start = source.text().as_ptr().addr();
            let mut rest = &order[order.partition_point(|it| it.0 < start)..];
            for (_, range) in tokens.iter().filter(|it| it.0 == TokenKind::Symbol) {
                let place = start + range.start;
                rest = &rest[rest.iter().take_while(|it| it.0 < place).count()..];
                let Some(&(_, index)) = rest.first().filter(|it| it.0 == place) else { continue };
                let mut reference: Reference = Reference::clone(&found[index]);
                if reference.span.range() == *range {
                    reference.span = notes.subjects.get(&place).cloned().unwrap_or(reference.span);
                    references.push(reference);
                }
            }
            references.len()
        };
        let own = take(self.source, tokens);
        sources.iter().for_each(|source| _ = take(source, &self.lexemes(source)));

        let aliases = notes.names.values().filter(|it| it.mention == Mention::Alias);
        follow_aliases(&mut references, &Vec::from_iter(aliases.map(|it| defined.mentioned(it))));
        (references, own)
    }
}

/// Gives `visit` each name that the node `exp` itself binds or uses. A macro's has no sense here.
fn identifiers(exp: &Exp, mut visit: impl FnMut(&Span, Option<Sense>)) {
    let mut bind = |it: &Local| {
        if it.is_written() {
            visit(it.span(), Some(Sense::Local(it.clone())));
        }
    };
    match exp {
        Exp::Lambda(it) => it.params.iter().chain(&it.rest).for_each(bind),
        Exp::Let { bindings, .. } | Exp::Letrec { bindings, .. } => {
            bindings.iter().for_each(|it| bind(&it.local))
        }
        Exp::Def { def, .. } => def.walk().for_each(|def| match def {
            Def::Val(it, _) => visit(&it.span, Some(Sense::Global(it.global.clone()))),
            Def::Syntax(_, span) => visit(span, None),
            _ => {}
        }),
        _ => match exp.used_variable() {
            Some(Var::Local(it, span)) => visit(span, Some(Sense::Local(it.clone()))),
            Some(Var::Global(it, span)) if it.home != Home::System || !it.name.starts_with('%') => {
                visit(span, Some(Sense::Global(it.clone())));
            }
            _ => {}
        },
    }
}

/// Of all the names of its target, an identifier repeats the longest that it ends with.
fn follow_aliases(references: &mut [Reference], aliases: &[Reference]) {
    let mut names = HashMap::<_, Vec<_>>::new();
    aliases.iter().for_each(|it| names.entry(it.thing()).or_default().push(&it.span));
    for reference in references.iter_mut().filter(|_| !aliases.is_empty()) {
        let span = &reference.span;
        let Some(others) = names.get(&reference.thing()) else { continue };
        let fitting = others
            .iter()
            .copied()
            .chain(&reference.origin)
            .filter(|it| span.text().ends_with(it.text()));
        let rank = |it: &&Span| {
            let is_earlier = it.source() == span.source() && it.range().start <= span.range().start;
            (it.text().len(), is_earlier, it.range().start)
        };
        let origin = fitting.max_by_key(rank).or(reference.origin.as_ref()).cloned();
        reference.origin = origin;
    }
}
