//! What is kept beside the instructions, for errors and for undoing assumptions.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, RwLock};

use osier_reader::{Name, Span};
use osier_runtime::word::Word;
use smallvec::SmallVec;

use super::{Profile, Register};

/// All that is known about one piece of code.
#[derive(Default)]
pub struct CodeInfo {
    /// What the procedure is called.
    pub name: Option<Name>,
    /// The text of the procedure.
    pub span: Span,
    /// What tools show of it, if the user wrote it.
    pub heading: Heading,
    /// Whether it belongs to a standard library, whose frames traces leave out.
    pub is_system: bool,
    /// What the compiler needs to compile it at its first call, or to inline it.
    pub source: Option<Box<dyn Any + Send + Sync>>,
    /// In order of instruction number.
    pub places: Vec<(u32, Place)>,
    /// The calls that rely on the values of globals, in order of instruction number.
    pub sites: Vec<Site<u32>>,
    /// Where its local variables are, if it was compiled for a debugger.
    pub variables: Box<[VariableInfo]>,
    /// The code object, which this lives exactly as long as.
    pub code: OnceLock<Word>,
    /// The stubs of its deoptimised sites, by address. The code object keeps them alive.
    pub stubs: RwLock<BTreeMap<usize, Word>>,
    /// The era of its machine. Code can rely on that of no later era to outlive it in a snapshot.
    pub era: usize,
    /// What the native tier knows of it, once it has been seen to run.
    pub profile: OnceLock<Box<Mutex<Profile>>>,
}

/// A local variable. With those that it leads to, it is a scope.
#[derive(Clone)]
pub struct VariableInfo {
    /// Its name.
    pub name: Name,
    /// Tells it from others of that name, of which it hides those with a lower number.
    pub id: usize,
    /// Where its value, or else its box, is.
    pub slot: Slot,
    /// Whether a procedure around this one binds it.
    pub is_captured: bool,
    /// The [scope](Place::scope) that it was added to.
    pub outer: u32,
}

/// Where a frame has a variable.
#[derive(Clone, Copy)]
pub enum Slot {
    /// In that register.
    Register(Register),
    /// In that field of its closure.
    Captured(u32),
    /// At that index of its code's constants.
    Constant(u32),
}

/// How the text of a procedure starts.
#[derive(Clone, Default)]
pub struct Heading {
    /// The names of its parameters. One for further arguments comes last.
    pub parameters: Box<[Name]>,
    /// Its doc string.
    pub doc: Option<Name>,
}

/// What the machine knows of a global variable, beside its cell.
pub struct GlobalName<Key: ?Sized = dyn Any + Send + Sync> {
    /// What errors call it.
    pub name: Name,
    /// Whether it is the standard library's, or has a standard value by default.
    pub is_standard: bool,
    /// What tells it from others of that name. Only the compiler looks inside.
    pub key: Key,
}

/// Where in the source an instruction came from.
#[derive(Clone, Default)]
pub struct Place {
    /// The text.
    pub span: Span,
    /// The inlined procedure that `span` lies in.
    pub within: Option<Arc<Inlining>>,
    /// The variable that errors name.
    pub subject: Subject,
    /// The innermost of the code's [variables](CodeInfo::variables) here, from 1; 0 for none.
    pub scope: u32,
}

/// The variable that an instruction reads, writes or calls.
#[derive(Clone, Default)]
pub enum Subject {
    /// There is none.
    #[default]
    None,
    /// A local variable.
    Local(Name),
    /// A global, and where its name stands.
    Global(Arc<GlobalName>, Span),
}

/// A call that was replaced by the procedure's body.
pub struct Inlining {
    /// The procedure's name.
    pub name: Option<Name>,
    /// Its text.
    pub span: Span,
    /// Where it is called.
    pub call: Place,
}

/// A call of a global that was compiled on the assumption that it keeps its value.
///
/// It holds all that is needed to make the call in the ordinary way instead. `L` names a later
/// instruction: a label at first, and then its number.
pub struct Site<L> {
    /// The instruction that runs when the arguments are ready, and at no other time.
    pub start: u32,
    /// The variable that is called on `args`, then any that are called on the result in turn.
    pub callees: SmallVec<[(Word, Place); 1]>,
    /// Where the arguments are.
    pub args: SmallVec<[Argument; 3]>,
    /// The first register that is free for a frame.
    pub base: Register,
    /// Where the result goes.
    pub outcome: Outcome<L>,
    /// How many sites around this one start at the same instruction.
    pub depth: u16,
}

/// Where an argument is at the start of a [`Site`].
#[derive(Clone, Copy)]
pub enum Argument {
    /// In that register.
    Register(Register),
    /// An index into the code's constants.
    Constant(u32),
}

/// What happens to the result of a [`Site`].
#[derive(Clone, Copy)]
pub struct Outcome<L> {
    /// Where to go instead if it is false.
    pub if_false: Option<L>,
    /// Where it goes otherwise.
    pub delivery: Delivery<L>,
}

/// How the code goes on after a [`Site`].
#[derive(Clone, Copy)]
pub enum Delivery<L> {
    /// Return the result.
    Return,
    /// Go there, with the result in that register if it is needed.
    Resume(L, Option<Register>),
}

impl<L: Copy> Outcome<L> {
    pub(crate) fn map<M>(self, mut convert: impl FnMut(L) -> M) -> Outcome<M> {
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
        let Heading { parameters, doc } = &self.heading;
        size_of::<CodeInfo>()
            + size_of_val(&**parameters)
            + size_of_val(&*self.variables)
            + locals
                .chain(&self.name)
                .chain(parameters)
                .chain(doc)
                .chain(self.variables.iter().map(|it| &it.name))
                .map(Name::size_in_bytes)
                .sum::<usize>()
            + self.places.capacity() * size_of::<(u32, Place)>()
            + self.sites.capacity() * size_of::<Site<u32>>()
            + spilled.sum::<usize>()
    }
}

impl VariableInfo {
    /// Those of `all` that are in `scope`, the latest first.
    pub fn in_scope(all: &[VariableInfo], scope: u32) -> impl Iterator<Item = &VariableInfo> {
        let numbered = |number: u32| all.get(number.checked_sub(1)? as usize);
        std::iter::successors(numbered(scope), move |it| numbered(it.outer))
    }
}

impl Place {
    /// The same place, for an instruction on `subject`.
    pub fn about(&self, subject: Subject) -> Place {
        Place { span: self.span.clone(), within: self.within.clone(), subject, scope: self.scope }
    }

    /// The subject, if that is a global.
    pub fn global(&self) -> Option<&GlobalName> {
        match &self.subject {
            Subject::Global(global, _) => Some(global),
            _ => None,
        }
    }
}
