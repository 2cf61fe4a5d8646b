//! The system namespace: an index of the standard library, made once in a process.

mod definition;
mod documentation;
mod evaluation;

use std::sync::OnceLock;

pub(crate) use definition::Definition;
pub(crate) use documentation::signature;
pub use documentation::{Documentation, documentation};
use osier_reader::Name;
use osier_runtime::{Arity, Builtin, Result};
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::vm::{self, Control, Reply};

/// Procedures to add to the system namespace: the library of a language. Its names must be its
/// own, as a prefix such as `cell/` makes them.
pub struct Module {
    builtins: &'static [&'static [Builtin]],
    hosted: &'static [Hosted],
    sources: &'static [(&'static str, &'static str)],
    instructions: &'static [(&'static str, &'static str)],
    tail_callers: &'static [&'static str],
    index: OnceLock<FxHashMap<&'static str, Item>>,
    /// The names that `define-record-type`s define. Finding them takes reading, so it is put off.
    records: OnceLock<FxHashMap<Name, Definition>>,
}

/// A procedure of a [`Module`] that needs the evaluator.
pub struct Hosted {
    /// What programs call it.
    pub name: &'static str,
    /// How many arguments it takes.
    pub arity: Arity,
    /// Its code.
    pub run: fn(&mut Context<'_>) -> Result<Reply>,
}

/// A procedure that the VM has an instruction for.
pub(crate) struct ControlProcedure {
    pub name: &'static str,
    pub kind: Control,
    /// As a definition in Scheme would have it.
    comment: &'static str,
}

/// What a system name stands for.
#[derive(Clone, Copy)]
pub(crate) enum Item {
    Builtin(&'static Builtin),
    Control(&'static ControlProcedure),
    Hosted(&'static Hosted),
    /// `(define (name …) …)`
    Procedure(Definition),
    /// Any other definition of variables.
    Value(Definition),
    Macro(Definition),
}

static CONTROL: &[ControlProcedure] = &[
    ControlProcedure {
        name: "apply",
        kind: Control::Apply,
        comment: ";; (apply proc arg ... list)\n\
                  ;; Calls proc with the args and then the elements of list.",
    },
    ControlProcedure {
        name: "call-with-current-continuation",
        kind: Control::CallWithContinuation,
        comment: ";; (call-with-current-continuation receiver)\n\
                  ;; Calls receiver with a procedure that returns from this call, any number of times.",
    },
    ControlProcedure { name: "%apply-values", kind: Control::ApplyValues, comment: "" },
];

static STANDARD: OnceLock<[Module; 2]> = OnceLock::new();

fn standard_modules() -> &'static [Module; 2] {
    const EVALUATION: &str = include_str!("../../scheme/evaluation.scm");
    STANDARD.get_or_init(|| {
        [
            Module::new(osier_stdlib::BUILTINS, &[], osier_stdlib::SOURCES),
            Module::new(&[vm::BUILTINS], evaluation::HOSTED, &[("evaluation.scm", EVALUATION)]),
        ]
    })
}

/// A lowerer that knows the standard library, and nothing else yet.
pub(crate) fn lowerer() -> osier_ast::Lowerer {
    osier_ast::Lowerer::standard()
}

/// `name` without the prefix of its [`Module`]: what programs call it.
pub(crate) fn unprefixed(name: &str) -> &str {
    match name.split_once('/') {
        Some((prefix, rest)) if !rest.is_empty() && prefix.len() > 1 => rest,
        _ => name,
    }
}

/// The prefix that the [`Module`] of `name` has, which is empty for the standard library.
pub(crate) fn prefix(name: &str) -> &str {
    &name[..name.len() - unprefixed(name).len()]
}

/// What `name` is in the standard library, or else in one of `modules`.
pub(crate) fn find(modules: &[&'static Module], name: &Name) -> Option<Item> {
    let all = || standard_modules().iter().chain(modules.iter().copied());
    (all().find_map(|module| module.index().get(name.as_str()).copied()))
        .or_else(|| CONTROL.iter().find(|control| control.name == name.as_str()).map(Item::Control))
        .or_else(|| all().find_map(|module| module.records().get(name).copied()).map(Item::Value))
}

impl Module {
    /// A module of procedures in Rust and in Scheme. `sources` are as
    /// [`osier_stdlib::SOURCES`], and see the whole system namespace.
    pub const fn new(
        builtins: &'static [&'static [Builtin]],
        hosted: &'static [Hosted],
        sources: &'static [(&'static str, &'static str)],
    ) -> Module {
        Module {
            builtins,
            hosted,
            sources,
            instructions: &[],
            tail_callers: &[],
            index: OnceLock::new(),
            records: OnceLock::new(),
        }
    }

    /// Has the first builtin of each pair compiled to the instructions of the second. It must give
    /// the same result wherever their fast path applies; in every other case it is itself called.
    #[must_use]
    pub const fn with_instructions(
        mut self,
        pairs: &'static [(&'static str, &'static str)],
    ) -> Module {
        self.instructions = pairs;
        self
    }

    /// Names the procedures that end in a call of the user's code. A tail call of any other keeps
    /// its caller's frame, so that an error has a place.
    #[must_use]
    pub const fn with_tail_callers(mut self, names: &'static [&'static str]) -> Module {
        self.tail_callers = names;
        self
    }

    /// The names that programs use for what it defines. Those that start with `%` are private.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.index().keys().map(|name| unprefixed(name)).filter(|name| !name.starts_with('%'))
    }

    /// Whether it defines `name`, with its prefix.
    pub fn defines(&self, name: &str) -> bool {
        self.index().contains_key(name)
    }

    /// The builtin whose instructions `name` borrows.
    pub(crate) fn lender(&self, name: &str) -> Option<&'static str> {
        self.instructions.iter().find(|(borrower, _)| *borrower == name).map(|pair| pair.1)
    }

    pub(crate) fn is_tail_caller(&self, name: &str) -> bool {
        self.tail_callers.contains(&name)
    }

    fn definitions(&self) -> impl Iterator<Item = Definition> {
        self.sources.iter().flat_map(Definition::all_in)
    }

    fn index(&self) -> &FxHashMap<&'static str, Item> {
        self.index.get_or_init(|| {
            let count: usize = self.builtins.iter().map(|topic| topic.len()).sum();
            let mut index = FxHashMap::with_capacity_and_hasher(2 * count, Default::default());
            let builtins = self.builtins.iter().copied().flatten();
            index.extend(builtins.map(|builtin| (builtin.name, Item::Builtin(builtin))));
            index.extend(self.hosted.iter().map(|hosted| (hosted.name, Item::Hosted(hosted))));
            index.extend(self.definitions().filter_map(Definition::item));
            index
        })
    }

    fn records(&self) -> &FxHashMap<Name, Definition> {
        self.records.get_or_init(|| {
            let named = |definition: Definition| {
                definition.record_names().into_iter().map(move |name| (name, definition))
            };
            self.definitions().flat_map(named).collect()
        })
    }
}
