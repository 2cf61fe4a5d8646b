//! From an SRE to automata. They are immutable: what a search changes is in its engine's cache.

use std::error::Error;
use std::sync::atomic::{AtomicU64, Ordering};

use memchr::memmem::Finder;
use osier_runtime::{Cx, Reservation, Result, Value};
use regex_automata::MatchKind;
use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson::{Compiler, NFA, WhichCaptures};
use regex_syntax::hir::{self, Capture, ClassUnicode as Class, Hir, HirKind, Look, Repetition};

use super::alphabet::Alphabet;
use super::backtrack::Loops;
use super::tree::{Builder, GRAPHEME_EDGE, MOST_SIZE, Mode, Node, too_large};

/// A compiled regular expression.
pub(super) struct Regexp {
    pub alphabet: Alphabet,
    /// The name of each group, from the first on.
    pub groups: Vec<Option<Box<str>>>,
    /// About how many states its automata have.
    pub size: usize,
    pub has_graphemes: bool,
    pub required: Option<Required>,
    /// For a match anywhere.
    pub partial: Program,
    /// For a match of the whole text.
    pub whole: Program,
    pub bytes: usize,
    _reservation: Reservation,
}

/// Some ASCII text that is in every match.
pub(super) struct Required {
    pub finder: Finder<'static>,
    pub is_prefix: bool,
}

/// The engines for one pattern.
pub(super) struct Program {
    /// Tells it from every other in the process.
    pub id: u64,
    /// Finds where a match ends.
    pub forward: DFA,
    /// Finds where it starts, unless that can only be at the start of the text.
    pub backward: Option<DFA>,
    pub loops: Loops,
}

/// The HIR of `node`, and its size.
fn lower(cx: Cx<'_>, node: &Node, classes: &[Class]) -> Result<(Hir, usize)> {
    let (hir, size) = match node {
        &Node::Class(number) => {
            let class = &classes[number];
            let wide = class.iter().filter(|run| !run.end().is_ascii()).count();
            let size = 1 + 2 * wide + class.ranges().len() / 8;
            (Hir::class(hir::Class::Unicode(class.clone())), size)
        }
        &Node::Look(look) => (Hir::look(look), 1),
        Node::Sequence(parts) | Node::Choice(parts) => {
            let (mut hirs, mut total) = (Vec::new(), usize::from(parts.len() != 1));
            for part in parts {
                let (hir, size) = lower(cx, part, classes)?;
                total += size;
                if total > MOST_SIZE {
                    return Err(too_large());
                }
                hirs.push(hir);
            }
            let join = if matches!(node, Node::Choice(_)) { Hir::alternation } else { Hir::concat };
            (join(hirs), total)
        }
        &Node::Repeat { min, max, greedy, ref body } => {
            let (body, size) = lower(cx, body, classes)?;
            let copies = max.unwrap_or(min).max(1);
            let (min, max) = (min as u32, max.map(|max| max as u32));
            let hir = Hir::repetition(Repetition { min, max, greedy, sub: Box::new(body) });
            (hir, (size + 1).saturating_mul(copies))
        }
        &Node::Group(number, ref body) => {
            let (body, size) = lower(cx, body, classes)?;
            (
                Hir::capture(Capture { index: number as u32, name: None, sub: Box::new(body) }),
                size + 2,
            )
        }
    };
    if size > MOST_SIZE {
        return Err(too_large());
    }
    cx.charge(32 + 4 * size).map(|()| (hir, size))
}

/// Lists the parts that every match of `hir` has one after the other.
fn parts<'a>(hir: &'a Hir, found: &mut Vec<&'a Hir>) {
    match hir.kind() {
        HirKind::Concat(hirs) => hirs.iter().for_each(|hir| parts(hir, found)),
        HirKind::Capture(group) => parts(&group.sub, found),
        _ => found.push(hir),
    }
}

impl Required {
    fn of(hir: &Hir) -> Option<Required> {
        let mut all = Vec::new();
        parts(hir, &mut all);
        let literals = all.iter().enumerate().filter_map(|(index, hir)| match hir.kind() {
            HirKind::Literal(text) if text.0.is_ascii() => Some((index, &text.0)),
            _ => None,
        });
        let (index, text) = literals.rev().max_by_key(|(_, text)| text.len())?;
        Some(Required { finder: Finder::new(text).into_owned(), is_prefix: index == 0 })
    }
}

/// Builds the automata of a pattern of that size, and charges before each.
struct Factory<'h> {
    cx: Cx<'h>,
    compiler: Compiler,
    size: usize,
}

/// The engines refuse nothing but what is too large.
fn built<T>(result: Result<T, impl Error>) -> Result<T> {
    result.map_err(|_| too_large())
}

impl Factory<'_> {
    fn lazy_dfa(&mut self, hir: &Hir, is_backward: bool) -> Result<DFA> {
        self.cx.charge(2048 + 32 * self.size)?;
        let (groups, kind) = match is_backward {
            true => (WhichCaptures::None, MatchKind::All),
            false => (WhichCaptures::All, MatchKind::LeftmostFirst),
        };
        let config = NFA::config().utf8(false).reverse(is_backward).which_captures(groups);
        let nfa = built(self.compiler.configure(config).build_from_hir(hir))?;
        let config = DFA::config()
            .match_kind(kind)
            .unicode_word_boundary(true)
            .cache_capacity((128 << 10) + 64 * self.size)
            .skip_cache_capacity_check(true);
        built(DFA::builder().configure(config).build_from_nfa(nfa))
    }

    fn program(&mut self, hir: &Hir) -> Result<Program> {
        static PROGRAMS: AtomicU64 = AtomicU64::new(0);
        let forward = self.lazy_dfa(hir, false)?;
        let nfa = forward.get_nfa();
        let is_anchored = nfa.is_always_start_anchored();
        let backward = (!is_anchored).then(|| self.lazy_dfa(hir, true)).transpose()?;
        let mut loops = Loops::default();
        if hir.properties().explicit_captures_len() > 0 && self.size < 4000 {
            self.cx.charge(64 * self.size)?;
            loops = Loops::of(nfa);
        }
        let id = PROGRAMS.fetch_add(1, Ordering::Relaxed);
        Ok(Program { id, forward, backward, loops })
    }
}

impl Program {
    fn memory_usage(&self) -> usize {
        let dfas = [&self.forward].into_iter().chain(&self.backward);
        dfas.map(|dfa| dfa.get_nfa().memory_usage()).sum::<usize>() + self.loops.memory_usage()
    }
}

impl Regexp {
    pub fn compile<'h>(cx: Cx<'h>, sre: Value<'h>) -> Result<Regexp> {
        // Translating and building both recur, as deep as the notations may nest.
        const STACK: usize = if cfg!(debug_assertions) { 16 << 20 } else { 2 << 20 };
        stacker::maybe_grow(STACK, STACK, || Regexp::build(cx, sre))
    }

    fn build<'h>(cx: Cx<'h>, sre: Value<'h>) -> Result<Regexp> {
        let mut builder = Builder::new(cx);
        let tree = builder.sre(sre, Mode::default())?;
        let mut classes = vec![&[][..]; builder.classes.len()];
        builder.classes.iter().for_each(|(class, &number)| classes[number] = class);
        let alphabet = Alphabet::new(cx, &classes)?;
        let (mut symbolic, mut runs) = (Vec::new(), 0);
        for class in classes {
            let class = alphabet.class(cx, class)?;
            runs += class.ranges().len();
            if runs > MOST_SIZE {
                return Err(too_large());
            }
            symbolic.push(class);
        }
        let (hir, size) = lower(cx, &tree, &symbolic)?;

        cx.reserve(512 * size)?;
        let mut factory = Factory { cx, compiler: Compiler::new(), size };
        let (partial, required) = (factory.program(&hir)?, Required::of(&hir));
        let has_graphemes = hir.properties().look_set().contains(GRAPHEME_EDGE);
        let whole = Hir::concat(vec![Hir::look(Look::Start), hir, Hir::look(Look::End)]);
        let whole = factory.program(&whole)?;

        let groups = builder.groups;
        let names: usize = groups.iter().map(|name| 16 + name.as_deref().map_or(0, str::len)).sum();
        let automata = partial.memory_usage() + whole.memory_usage() + alphabet.memory_usage();
        let bytes = size_of::<Regexp>() + size + names + automata;
        let _reservation = cx.reservation(bytes)?;
        Ok(Regexp {
            alphabet,
            groups,
            size,
            has_graphemes,
            required,
            partial,
            whole,
            bytes,
            _reservation,
        })
    }
}
