//! What a host offers its scripts, as data that tools can read without the host.

#[cfg(feature = "serde")]
mod file;
mod gather;
mod manual;
mod register;
mod stubs;

use std::ops::Range;

use osier_runtime::Arity;
use osier_vm::Description;

/// The functions, variables, forms, modules and classes of an engine, with their signatures and
/// documentation.
///
/// Its text, as `Display` writes it and `FromStr` reads it, is the file that `osier check` and
/// `osier doc` take with `--vocabulary`. The format has a version, and later releases read earlier ones.
///
/// ```
/// use osier::{Engine, Vocabulary};
///
/// let mut host = Engine::new();
/// host.register("notify", |_: String| ())?;
/// let file = host.vocabulary()?.to_string();
///
/// let mut tool = Engine::new();
/// tool.assume(&file.parse::<Vocabulary>()?)?;
/// assert_eq!(tool.check("(notify)")[0].message(), "`notify` takes 1 argument, but is given 0");
/// # Ok::<(), osier::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub(crate) settings: Settings,
    words: Vec<Word>,
    modules: Vec<Group>,
    classes: Vec<Group>,
}

/// Those of an engine that decide whether a script is right.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub language: String,
    pub is_bare: bool,
    pub dotted_names: bool,
    pub dsl_literals: bool,
    pub has_resolver: bool,
}

/// A module or a class.
#[derive(Clone, Debug)]
struct Group {
    name: String,
    words: Vec<Word>,
}

#[derive(Clone, Debug)]
struct Word {
    name: String,
    meaning: Meaning,
}

#[derive(Clone, Debug)]
enum Meaning {
    Variable,
    Function(Usage),
    /// With its options, and what holds for the operands at some positions.
    Form(Usage, Vec<String>, Vec<(Range<usize>, Operands)>),
    /// Another name for a standard one.
    Alias(String),
}

#[derive(Clone, Debug)]
struct Usage {
    arity: Arity,
    description: Description,
}

/// What a form declares of some of its operands.
#[derive(Clone, Debug)]
enum Operands {
    Quoted,
    Binds(usize),
    Variables(Vec<String>),
    Scope(Vec<Word>),
}
