//! What is known, at one point of the machine code, of the interpreter's registers and fuel.

use cranelift_codegen::ir::{Block, Value};
use osier_runtime::layout::Kind;
use osier_runtime::word::Word;

/// What is known of a tagged value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    Any,
    Fixnum,
    Char,
    Pair,
    /// An object that is no procedure.
    Object(Kind),
    /// A record of the type that had this word during compilation.
    Record(Word),
    Procedure,
    /// A closure of this code.
    Closure(Word),
}

impl Type {
    pub fn implies(self, other: Type) -> bool {
        self == other
            || matches!(
                (self, other),
                (_, Type::Any)
                    | (Type::Closure(_), Type::Procedure)
                    | (Type::Record(_), Type::Object(Kind::Record))
            )
    }
}

/// Where a register's value is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slot {
    /// It is no address in the heap, or one that never moves.
    Constant(Word),
    Tagged(Value, Type),
    /// An unboxed float, and its word if that has been at hand.
    Float(Value, Option<Value>),
    /// The procedure of the lowest frame, which stays in that frame.
    Callee,
}

impl Slot {
    pub fn known_type(self) -> Type {
        match self {
            Slot::Constant(word) if word.is_fixnum() => Type::Fixnum,
            Slot::Constant(word) if word.is_character() => Type::Char,
            Slot::Tagged(_, known) => known,
            Slot::Callee => Type::Procedure,
            _ => Type::Any,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Slot::Float(..)) || matches!(self, Slot::Constant(word) if word.is_flonum())
    }

    pub fn is_fixnum(self) -> bool {
        self.known_type() == Type::Fixnum
    }

    /// Whether it is known to be no address in the heap.
    pub fn is_immediate(self) -> bool {
        matches!(self.known_type(), Type::Fixnum | Type::Char)
            || matches!(self, Slot::Constant(word) if !word.is_pointer())
    }
}

/// How a register comes into a block that several edges lead to.
#[derive(Clone, Copy)]
pub(super) enum Parameter {
    Tagged(Type),
    Float,
}

impl Parameter {
    /// The most that can be said of a register that holds one of `slots`.
    pub fn for_any_of(mut slots: impl Iterator<Item = Slot> + Clone) -> Parameter {
        if slots.clone().all(Slot::is_float) {
            return Parameter::Float;
        }
        let first = slots.next().map_or(Type::Any, Slot::known_type);
        Parameter::Tagged(if slots.all(|slot| slot.known_type() == first) {
            first
        } else {
            Type::Any
        })
    }
}

#[derive(Clone)]
pub(super) struct State {
    /// The live registers of the lowest frame, and of those that are inlined above it.
    pub slots: Vec<Option<Slot>>,
    /// The fuel that is left is `fuel` less `owed`.
    pub fuel: Value,
    pub owed: i64,
    /// A block that departs at an earlier instruction, since which nothing has had an effect.
    pub checkpoint: Option<Block>,
    /// Whether the processor's stack is known to have room for a call.
    pub has_stack: bool,
}

impl State {
    /// A register that nothing has written is live only for a stub that would write it first.
    pub fn get(&self, register: usize) -> Slot {
        self.slots.get(register).copied().flatten().unwrap_or(Slot::Constant(Word::ZERO))
    }

    pub fn set(&mut self, register: usize, slot: Slot) {
        self.slots.resize(self.slots.len().max(register + 1), None);
        self.slots[register] = Some(slot);
    }

    /// Notes more about each register that holds `old`.
    pub fn refine(&mut self, old: Slot, new: Slot) {
        self.slots.iter_mut().flatten().filter(|slot| **slot == old).for_each(|slot| *slot = new);
    }
}
