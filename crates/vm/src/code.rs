//! Code objects, the cells of globals, and what all procedures have in common.

use std::sync::Arc;

use osier_runtime::layout::{Header, Kind, Object, code};
use osier_runtime::word::{Tag, Word};
use osier_runtime::{Arity, Cx, Heap, Native, Result, Value};

use crate::bytecode::{CodeInfo, Instr, Op};

pub(crate) const WORDS_PER_INSTR: usize = size_of::<Instr>() / size_of::<Word>();

/// The field of a record procedure that holds the type.
pub(crate) const RECORD_TYPE: usize = 2;
/// The next: a field's index; or a constructor's argument count, and then a vector that tells which
/// argument goes in each field.
pub(crate) const RECORD_DETAIL: usize = 3;
/// The field of a host's function that holds its code. The least and most arguments follow.
pub(crate) const HOST_CODE: usize = 2;
pub(crate) const HOST_TAKES_OBJECT: usize = 5;
pub(crate) const HOST_DESCRIPTION: usize = 6;

/// A code object. It never moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Code<'h>(Value<'h>);

/// A cell that holds a global's value. It never moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cell<'h>(Value<'h>);

/// Code that is one entry instruction, which does all the work. It lies outside every heap.
#[repr(C)]
pub(crate) struct Stub {
    header: Header,
    fields: [Word; code::INSTRUCTIONS],
    entry: Instr,
}

impl Stub {
    const fn new(op: Op, required: u32, variadic: bool) -> Stub {
        Stub {
            header: Header::frozen(Kind::Code, code::INSTRUCTIONS + WORDS_PER_INSTR),
            fields: [
                Word::FALSE,
                Word::FALSE,
                Word::NULL,
                Word::count(WORDS_PER_INSTR),
                Word::ZERO,
                Word::ZERO,
            ],
            entry: Instr::entry(op, required, variadic),
        }
    }

    pub(crate) fn word(&'static self) -> Word {
        Word::pointer(std::ptr::from_ref(self).cast_mut().cast(), Tag::Object)
    }
}

pub(crate) static BUILTIN: Stub = Stub::new(Op::EnterBuiltin, 0, true);
pub(crate) static HOST: Stub = Stub::new(Op::EnterHost, 0, true);
pub(crate) static CASES: Stub = Stub::new(Op::EnterCases, 0, true);
pub(crate) static PARAMETER: Stub = Stub::new(Op::EnterParameter, 0, false);
pub(crate) static CONSTRUCTOR: Stub = Stub::new(Op::EnterConstructor, 0, true);
pub(crate) static PREDICATE: Stub = Stub::new(Op::EnterPredicate, 1, false);
pub(crate) static ACCESSOR: Stub = Stub::new(Op::EnterAccessor, 1, false);
pub(crate) static MODIFIER: Stub = Stub::new(Op::EnterModifier, 2, false);
pub(crate) static APPLY: Stub = Stub::new(Op::EnterApply, 2, true);
pub(crate) static APPLY_VALUES: Stub = Stub::new(Op::EnterApplyValues, 2, false);
pub(crate) static CAPTURE: Stub = Stub::new(Op::EnterCapture, 1, false);
pub(crate) static YIELD: Stub = Stub::new(Op::EnterYield, 0, true);
pub(crate) static CONTINUATION: Stub = Stub::new(Op::EnterContinuation, 0, true);

/// The first instruction of a procedure.
///
/// # Safety
/// `procedure` is a live procedure.
#[inline(always)]
pub(crate) unsafe fn entry_of(procedure: Word) -> *const Instr {
    // SAFETY: every procedure has its code in its first field.
    let code = unsafe { Object(procedure.untag(Tag::Procedure)).field(0) };
    Object(code.untag(Tag::Object)).slot(code::INSTRUCTIONS).cast()
}

/// Field `index` of `procedure`, if it has one that holds a value. Field 0 is its code.
#[inline]
pub(crate) fn procedure_field(procedure: Value<'_>, index: usize) -> Option<Value<'_>> {
    let object = Object(procedure.word().untag(Tag::Procedure));
    // SAFETY: a procedure is live, and all its fields are values or read as fixnums.
    unsafe {
        let has_field =
            procedure.word().has_tag(Tag::Procedure) && index < object.header().fields();
        has_field.then(|| Value::from_word(object.field(index)))
    }
}

/// How many arguments a host's function takes.
#[inline]
pub(crate) fn host_arity(procedure: Value<'_>) -> Option<Arity> {
    let count = |field| procedure_field(procedure, field)?.as_fixnum().map(|count| count as usize);
    Some(Arity { min: count(HOST_CODE + 1)?, max: count(HOST_CODE + 2) })
}

/// Visits `heap`, for the machine, which has only one heap within reach.
#[inline]
pub(crate) fn visit(heap: &Heap) -> Cx<'_> {
    // SAFETY: the machine gives this lifetime only to values of its heap, and hands it on only to
    // code that works for any lifetime.
    unsafe { Cx::new(heap) }
}

/// A procedure of that kind, whose code is `stub` and whose other fields are as `stub` needs.
#[inline]
pub(crate) fn procedure<'h>(
    cx: Cx<'h>,
    kind: Kind,
    stub: &'static Stub,
    fields: &[Value<'h>],
) -> Result<Value<'h>> {
    cx.reserve(size_of_val(fields))?;
    // SAFETY: it is filled below.
    let object = unsafe { cx.heap().allocate(kind, 1 + fields.len()) }?;
    // SAFETY: these writes fill the fresh object, and a value is a word.
    unsafe {
        object.init(0, stub.word());
        object.slot(1).copy_from_nonoverlapping(fields.as_ptr().cast(), fields.len());
        Ok(Value::from_word(Word::pointer(object.0, Tag::Procedure)))
    }
}

impl<'h> Cell<'h> {
    /// The cell that `value` is, if it is one.
    pub fn from_value(value: Value<'h>) -> Option<Cell<'h>> {
        (value.kind() == Some(Kind::Variable)).then_some(Cell(value))
    }

    /// The cell itself.
    pub fn as_value(self) -> Value<'h> {
        self.0
    }

    /// The global's value, if it has one.
    pub fn get(self) -> Option<Value<'h>> {
        // SAFETY: a live variable holds a live value.
        let value = unsafe { Value::from_word(Object(self.0.word().address()).field(0)) };
        (value.word() != Word::UNDEFINED).then_some(value)
    }

    /// Gives the global a value, unless it is frozen.
    pub fn set(self, cx: Cx<'h>, value: Value<'h>) -> Result<()> {
        cx.check_mutable(self.0)?;
        // SAFETY: the variable is live and not frozen.
        unsafe { cx.heap().store(Object(self.0.word().address()).slot(0), value.word()) };
        Ok(())
    }
}

impl<'h> Code<'h> {
    /// The code that `value` is, if it is code.
    pub fn from_value(value: Value<'h>) -> Option<Code<'h>> {
        (value.kind() == Some(Kind::Code)).then_some(Code(value))
    }

    /// The code that `procedure` runs, if it is a procedure.
    pub fn of(procedure: Value<'h>) -> Option<Code<'h>> {
        procedure_field(procedure, 0).map(Code)
    }

    /// Whether `value` is a procedure that is to be compiled at its first call.
    pub fn is_uncompiled(value: Value<'_>) -> bool {
        Code::of(value).is_some_and(|code| code.entry().op() == Op::EnterUncompiled)
    }

    /// The code object itself.
    pub fn as_value(self) -> Value<'h> {
        self.0
    }

    pub(crate) fn object(self) -> Object {
        Object(self.0.word().untag(Tag::Object))
    }

    fn field(self, index: usize) -> Value<'h> {
        // SAFETY: the code is live, and our callers ask for fields that hold values.
        unsafe { Value::from_word(self.object().field(index)) }
    }

    /// What is known about it; nothing, for a stub.
    pub fn info(self) -> Option<&'h Arc<CodeInfo>> {
        self.field(code::INFO).cast::<Native<'h>>()?.get()
    }

    /// Has `other`, whose address this code comes to hold, live as long as this does.
    pub(crate) fn keep_alive(self, cx: Cx<'h>, other: Code<'h>) -> Result<()> {
        cx.check_mutable(self.0)?;
        let all = cx.cons(other.0, self.field(code::PATCHES)).value();
        // SAFETY: the code is live and not frozen.
        unsafe { cx.heap().store(self.object().slot(code::PATCHES), all.word()) };
        Ok(())
    }

    /// The code that `info` belongs to.
    ///
    /// # Safety
    /// The code is of this visit's heap or of an ancestor's. Only its code object keeps an info alive
    /// between visits, so one that was upgraded from a weak reference during the visit has live code.
    pub unsafe fn of_info(_: Cx<'h>, info: &CodeInfo) -> Option<Code<'h>> {
        // SAFETY: as the caller promises.
        Code::from_value(unsafe { Value::from_word(*info.code.get()?) })
    }

    /// How many instructions it has.
    pub fn instr_count(self) -> usize {
        self.field(code::LENGTH).word().index() / WORDS_PER_INSTR
    }

    /// Where instruction number `index` lies.
    pub fn address(self, index: usize) -> *mut Instr {
        self.object().slot(code::INSTRUCTIONS).cast::<Instr>().wrapping_add(index)
    }

    /// The number of the instruction at `address`, if that is in this code.
    pub(crate) fn index_of(self, address: *const Instr) -> Option<u32> {
        let index = address.addr().checked_sub(self.address(0).addr())? / size_of::<Instr>();
        (index < self.instr_count()).then_some(index as u32)
    }

    /// Instruction number `index`.
    pub fn instr(self, index: usize) -> Instr {
        assert!(index < self.instr_count());
        // SAFETY: the code is live and has that instruction.
        unsafe { self.address(index).read() }
    }

    /// Its first instruction.
    pub fn entry(self) -> Instr {
        self.instr(0)
    }

    /// The values that follow its instructions.
    pub fn constants(self) -> impl ExactSizeIterator<Item = Value<'h>> + DoubleEndedIterator {
        // SAFETY: the code is live.
        let fields = unsafe { self.object().header() }.fields();
        (code::INSTRUCTIONS + self.instr_count() * WORDS_PER_INSTR..fields)
            .map(move |i| self.field(i))
    }

    pub(crate) fn constant(self, index: usize) -> Value<'h> {
        assert!(index < self.constants().len());
        self.field(code::INSTRUCTIONS + self.instr_count() * WORDS_PER_INSTR + index)
    }

    /// The constant that the `Const` field of instruction number `index` names.
    pub fn constant_of(self, index: usize) -> Value<'h> {
        self.constant(self.instr(index).c as usize - (self.instr_count() - index) * WORDS_PER_INSTR)
    }
}

/// The value that a word is, unless it is an address in a heap.
pub fn immediate<'h>(word: Word) -> Option<Value<'h>> {
    // SAFETY: what is no pointer is live in every heap.
    (!word.is_pointer()).then(|| unsafe { Value::from_word(word) })
}
