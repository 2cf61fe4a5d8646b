//! What both notations are translated to: a tree whose leaves are classes of characters.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use osier_runtime::{Cx, Fault, Result};
use regex_syntax::hir::{ClassUnicode as Class, ClassUnicodeRange as Run, Look};

use crate::larger::char_sets::{class_of, parse_class, pay_for_runs};

/// How deep either notation may nest.
pub(super) const MOST_DEPTH: u32 = 250;
/// The most states of an automaton, roughly. So many are built in a few milliseconds.
pub(super) const MOST_SIZE: usize = 50_000;
/// The most runs in all the different classes of a pattern.
const MOST_RUNS: usize = 100_000;

/// The automata have no assertions about grapheme clusters. These two, which neither notation
/// offers, stand in, and only the simulation runs a pattern that has them.
pub(super) const GRAPHEME_EDGE: Look = Look::WordStartHalfUnicode;
pub(super) const WITHIN_GRAPHEME: Look = Look::WordEndHalfUnicode;

pub(super) enum Node {
    /// One character of the class with that number.
    Class(usize),
    Look(Look),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat {
        min: usize,
        max: Option<usize>,
        greedy: bool,
        body: Box<Node>,
    },
    Group(usize, Box<Node>),
}

/// The options that a part of a pattern is under.
#[derive(Clone, Copy, Default)]
pub(super) struct Mode {
    pub ignores_case: bool,
    pub is_ascii: bool,
    pub ignores_groups: bool,
}

/// What is gathered while a tree is built.
pub(super) struct Builder<'h> {
    pub cx: Cx<'h>,
    /// The number of each different class.
    pub classes: BTreeMap<Vec<Run>, usize>,
    /// The name of each group, from the first on.
    pub groups: Vec<Option<Box<str>>>,
    leaves: usize,
    runs: usize,
}

pub(super) fn invalid(message: impl Into<String>) -> Fault {
    Fault::new("osier::run::regexp", message)
}

pub(super) fn too_large() -> Fault {
    invalid("the regular expression is too large")
        .with_help("a counted repetition takes as much room as its copies would")
}

pub(super) fn unsupported(what: &str) -> Fault {
    invalid(format!("{what} not supported")).with_help(
        "matching takes linear time, which rules that out; match more, and test the submatches",
    )
}

impl<'h> Builder<'h> {
    pub fn new(cx: Cx<'h>) -> Self {
        Builder { cx, classes: BTreeMap::new(), groups: Vec::new(), leaves: 0, runs: 0 }
    }

    pub fn class(&mut self, class: &Class) -> Result<Node> {
        let runs = class.ranges();
        pay_for_runs(self.cx, runs.len())?;
        if !self.classes.contains_key(runs) {
            self.runs += runs.len();
            self.classes.insert(runs.to_vec(), self.classes.len());
        }
        self.leaves += 1;
        if self.leaves > MOST_SIZE || self.runs > MOST_RUNS {
            return Err(too_large());
        }
        self.cx.reserve(128 * self.leaves + 64 * self.runs)?;
        Ok(Node::Class(self.classes[runs]))
    }

    pub fn literal(&mut self, char: char, mode: Mode) -> Result<Node> {
        self.class(&self.with_cases(class_of([(char, char)]), mode)?)
    }

    /// Numbers a group, which must be done before those within it. It gives what to do with its body.
    pub fn group(&mut self, name: Option<&str>, mode: Mode) -> impl FnOnce(Node) -> Node + use<> {
        let number = (!mode.ignores_groups).then(|| {
            self.groups.push(name.map(Box::from));
            self.groups.len()
        });
        move |body| match number {
            Some(number) => Node::Group(number, Box::new(body)),
            None => body,
        }
    }

    /// `class`, and the other cases of its members if `mode` ignores case.
    pub fn with_cases(&self, mut class: Class, mode: Mode) -> Result<Class> {
        // Folding visits each character of a run, so it is given only those that have another case.
        static CASED: LazyLock<Class> =
            LazyLock::new(|| parse_class(r"\p{CWCM}").unwrap_or_else(Class::empty));
        if mode.ignores_case {
            let ascii = class_of([('A', 'Z'), ('a', 'z')]);
            let mut cased = class.clone();
            cased.intersect(if mode.is_ascii { &ascii } else { &CASED });
            let count: usize = cased.iter().map(Run::len).sum();
            pay_for_runs(self.cx, 32 + class.ranges().len() + 8 * count)?;
            cased.case_fold_simple();
            if mode.is_ascii {
                cased.intersect(&ascii);
            }
            class.union(&cased);
        }
        Ok(class)
    }

    /// The class of Unicode's that the string syntax writes as `text`, if there is one.
    pub fn look_up(&self, text: &str) -> Result<Option<Class>> {
        self.cx.charge(2000)?;
        Ok(parse_class(text))
    }

    /// Applies `operation` to `class` and `other`.
    pub fn combine(
        &self,
        class: &mut Class,
        operation: fn(&mut Class, &Class),
        other: &Class,
    ) -> Result<()> {
        pay_for_runs(self.cx, class.ranges().len() + other.ranges().len())?;
        operation(class, other);
        if class.ranges().len() > MOST_RUNS { Err(too_large()) } else { Ok(()) }
    }
}

impl Mode {
    /// An assertion about words, in its variant for this mode.
    pub fn look(self, unicode: Look, ascii: Look) -> Node {
        Node::Look(if self.is_ascii { ascii } else { unicode })
    }

    pub fn word_start(self) -> Node {
        self.look(Look::WordStartUnicode, Look::WordStartAscii)
    }

    pub fn word_end(self) -> Node {
        self.look(Look::WordEndUnicode, Look::WordEndAscii)
    }

    pub fn no_word_edge(self) -> Node {
        self.look(Look::WordUnicodeNegate, Look::WordAsciiNegate)
    }
}
