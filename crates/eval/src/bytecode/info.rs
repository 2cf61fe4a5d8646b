//! What is kept beside the instructions, for errors and for undoing assumptions.

use std::sync::{Arc, OnceLock};

use osier_ast::{Global, Lambda, Library};
use osier_reader::{Name, Span};
use osier_runtime::word::Word;
use smallvec::SmallVec;

use super::Register;
use crate::system::Definition;

/// All that is known about one piece of code.
#[derive(Default)]
pub(crate) struct CodeInfo {
    pub name: Option<Name>,
    /// The `lambda`.
    pub span: Span,
    /// Whether it belongs to a standard library, whose frames traces leave out.
    pub is_system: bool,
    /// What it is to be compiled from, or may be inlined from.
    pub source: Option<Source>,
    /// In order of instruction number.
    pub places: Vec<(u32, Place)>,
    pub sites: Vec<Site<u32>>,
    /// The code object, which this lives exactly as long as.
    pub code: OnceLock<Word>,
}

/// What a procedure is compiled from on its first call.
#[derive(Clone)]
pub(crate) enum Source {
    /// A `lambda` with no free local variable.
    Lambda(Arc<Lambda>),
    /// A library's body, and the global that says whether it has run.
    Library(Arc<Library>, Global),
    /// A standard procedure that has not even been read.
    Text(Definition),
}

/// Where in the source an instruction came from.
#[derive(Clone, Default)]
pub(crate) struct Place {
    pub span: Span,
    /// The inlined procedure that `span` lies in.
    pub within: Option<Arc<Inlining>>,
    pub subject: Subject,
}

/// The variable that an instruction reads, writes or calls.
#[derive(Clone, Default)]
pub(crate) enum Subject {
    #[default]
    None,
    Local(Name),
    /// A global, and where its name stands.
    Global(Arc<Global>, Span),
}

/// A call that was replaced by the procedure's body.
pub(crate) struct Inlining {
    pub name: Option<Name>,
    pub call: Place,
}

/// A call of a global that was compiled on the assumption that it keeps its value.
///
/// It holds all that is needed to make the call in the ordinary way instead. `L` names a later
/// instruction: a label at first, and then its number.
pub(crate) struct Site<L> {
    /// The instruction that runs when the arguments are ready, and at no other time.
    pub start: u32,
    /// The variable that is called on `args`, then any that are called on the result in turn.
    pub callees: SmallVec<[(Word, Place); 1]>,
    pub args: SmallVec<[Argument; 3]>,
    /// The first register that is free for a frame.
    pub base: Register,
    pub outcome: Outcome<L>,
    /// How many sites around this one start at the same instruction.
    pub depth: u16,
}

/// Where an argument is at the start of a [`Site`].
#[derive(Clone, Copy)]
pub(crate) enum Argument {
    Register(Register),
    /// An index into the code's constants.
    Constant(u32),
}

/// What happens to the result of a [`Site`].
#[derive(Clone, Copy)]
pub(crate) struct Outcome<L> {
    /// Where to go instead if it is false.
    pub if_false: Option<L>,
    pub delivery: Delivery<L>,
}

#[derive(Clone, Copy)]
pub(crate) enum Delivery<L> {
    Return,
    /// Go there, with the result in that register if it is needed.
    Resume(L, Option<Register>),
}

impl<L: Copy> Outcome<L> {
    pub fn map<M>(self, mut convert: impl FnMut(L) -> M) -> Outcome<M> {
        let delivery = match self.delivery {
            Delivery::Return => Delivery::Return,
            Delivery::Resume(at, result) => Delivery::Resume(convert(at), result),
        };
        Outcome { if_false: self.if_false.map(convert), delivery }
    }
}

impl CodeInfo {
    /// The place of instruction number `index`, if it has one.
    pub fn place(&self, index: u32) -> Option<&Place> {
        let found = self.places.binary_search_by_key(&index, |(index, _)| *index).ok()?;
        Some(&self.places[found].1)
    }

    /// About how many bytes this takes up.
    pub fn size_in_bytes(&self) -> usize {
        let spilled = self.sites.iter().map(|site| site.args.len() * size_of::<Argument>());
        let locals = self.places.iter().filter_map(|(_, place)| match &place.subject {
            Subject::Local(name) => Some(name),
            _ => None,
        });
        size_of::<CodeInfo>()
            + locals.chain(&self.name).map(Name::size_in_bytes).sum::<usize>()
            + self.places.capacity() * size_of::<(u32, Place)>()
            + self.sites.capacity() * size_of::<Site<u32>>()
            + spilled.sum::<usize>()
    }
}

impl Place {
    pub fn about(&self, subject: Subject) -> Place {
        Place { span: self.span.clone(), within: self.within.clone(), subject }
    }

    pub fn global(&self) -> Option<&Global> {
        match &self.subject {
            Subject::Global(global, _) => Some(global),
            _ => None,
        }
    }
}
