//! Code objects, and the procedures and variables that the VM makes.

use std::sync::Arc;

use osier_runtime::layout::{Header, Kind, Object, code};
use osier_runtime::word::{Tag, Word};
use osier_runtime::{Builtin, Cx, Fault, Heap, Limit, Native, Result, Value};

use crate::bytecode::{Assembly, CodeInfo, Instr, Op};

const WORDS_PER_INSTR: usize = size_of::<Instr>() / size_of::<Word>();
/// Any distance within code of at most this many instructions and constants fits a field.
const LONGEST_CODE: usize = i32::MAX as usize / size_of::<Instr>();

/// A heap, visited by someone who may also make the VM's own objects in it.
#[derive(Clone, Copy)]
pub(crate) struct Loader<'h> {
    pub cx: Cx<'h>,
    pub heap: &'h Heap,
}

/// A code object. It never moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Code<'h>(Value<'h>);

/// A cell that holds a global's value. It never moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cell<'h>(Value<'h>);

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
            fields: [Word::FALSE, Word::FALSE, Word::NULL, Word::count(WORDS_PER_INSTR)],
            entry: Instr::entry(op, required, variadic),
        }
    }

    pub(super) fn word(&'static self) -> Word {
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
pub(crate) static CONTINUATION: Stub = Stub::new(Op::EnterContinuation, 0, true);

/// The first instruction of a procedure.
///
/// # Safety
/// `procedure` is a live procedure.
#[inline(always)]
pub(super) unsafe fn entry_of(procedure: Word) -> *const Instr {
    // SAFETY: every procedure has its code in its first field.
    let code = unsafe { Object(procedure.untag(Tag::Procedure)).field(0) };
    Object(code.untag(Tag::Object)).slot(code::INSTRUCTIONS).cast()
}

/// Field `index` of `procedure`, if it has one that holds a value. Field 0 is its code.
pub(crate) fn procedure_field(procedure: Value<'_>, index: usize) -> Option<Value<'_>> {
    let object = Object(procedure.word().untag(Tag::Procedure));
    // SAFETY: a procedure is live, and all its fields are values or read as fixnums.
    unsafe {
        let has_field =
            procedure.word().has_tag(Tag::Procedure) && index < object.header().fields();
        has_field.then(|| Value::from_word(object.field(index)))
    }
}

impl<'h> Loader<'h> {
    /// Runs `visit` on `heap`. No value can leave it but in a handle.
    #[inline]
    pub fn visit<R>(heap: &Heap, visit: impl for<'v> FnOnce(Loader<'v>) -> R) -> R {
        visit(Loader::new(heap))
    }

    /// As [`Loader::visit`], for the machine itself, which has only one heap within reach.
    #[inline]
    pub(super) fn new(heap: &'h Heap) -> Loader<'h> {
        // SAFETY: the VM gives `'h` only to values of this heap, and `visit` can give it to none.
        Loader { cx: unsafe { Cx::new(heap) }, heap }
    }

    /// Makes a code object. `bytes` is what `info` keeps alive besides itself, in bytes.
    ///
    /// The VM trusts code: `assembly` must come from the compiler, and the machine must have been
    /// told the size of its frame.
    pub fn code(self, assembly: Assembly<'h>, info: CodeInfo, bytes: usize) -> Result<Code<'h>> {
        let Assembly { instrs, constants, places, sites } = assembly;
        if instrs.len() + constants.len() > LONGEST_CODE {
            return Err(Fault::limit(Limit::SystemMemory));
        }
        let name = match &info.name {
            Some(name) if info.is_system => self.cx.keyword(name)?.value(),
            Some(name) => self.cx.symbol(name)?.value(),
            None => Value::FALSE,
        };
        let info = Arc::new(CodeInfo { places, sites, ..info });
        let holder = self.cx.shared_native("code", Arc::clone(&info))?;
        holder.set_reserved(self.cx, info.size_in_bytes() + bytes)?;
        let length = instrs.len() * WORDS_PER_INSTR;
        let fields = code::INSTRUCTIONS + length + constants.len();
        self.cx.reserve(fields * size_of::<Word>())?;
        // SAFETY: it is filled below.
        let object = unsafe { self.heap.allocate_pinned(Kind::Code, fields) }?;
        let word = Word::pointer(object.0, Tag::Object);
        info.code.get_or_init(|| word);
        // SAFETY: these writes fill the fresh object, and a value is a word.
        unsafe {
            object.init(code::NAME, name.word());
            object.init(code::INFO, holder.value().word());
            object.init(code::PATCHES, Word::NULL);
            object.init(code::LENGTH, Word::count(length));
            let start = object.slot(code::INSTRUCTIONS);
            start.cast::<Instr>().copy_from_nonoverlapping(instrs.as_ptr(), instrs.len());
            start.add(length).copy_from_nonoverlapping(constants.as_ptr().cast(), constants.len());
            Ok(Code(Value::from_word(word)))
        }
    }

    /// A closure that captures nothing. It needs its [code](Loader::install) before it is called.
    pub fn blank_closure(self) -> Result<Value<'h>> {
        self.procedure(Kind::Closure, &HOST, &[])
    }

    /// A closure of `code`, which captures nothing.
    pub fn closure(self, code: Code<'h>) -> Result<Value<'h>> {
        let closure = self.blank_closure()?;
        self.install(closure, code);
        Ok(closure)
    }

    /// Replaces the code of a closure that captures nothing, is not frozen and is not running.
    pub fn install(self, closure: Value<'h>, code: Code<'h>) {
        assert!(closure.kind() == Some(Kind::Closure) && !self.cx.is_frozen(closure));
        // SAFETY: the closure is live and may be written.
        unsafe { self.heap.store(Object(closure.word().address()).slot(0), code.0.word()) };
    }

    /// The procedure that runs `builtin`.
    pub fn primitive(self, builtin: &'static Builtin) -> Result<Value<'h>> {
        // SAFETY: an aligned address outside the heap reads as a fixnum.
        let address = unsafe { Value::from_word(Word::foreign(builtin)) };
        self.procedure(Kind::Primitive, &BUILTIN, &[address])
    }

    /// A procedure of that kind, whose code is `stub` and whose other fields are as `stub` needs.
    pub(super) fn procedure(
        self,
        kind: Kind,
        stub: &'static Stub,
        fields: &[Value<'h>],
    ) -> Result<Value<'h>> {
        self.cx.reserve(size_of_val(fields))?;
        // SAFETY: it is filled below.
        let object = unsafe { self.heap.allocate(kind, 1 + fields.len()) }?;
        // SAFETY: these writes fill the fresh object, and a value is a word.
        unsafe {
            object.init(0, stub.word());
            object.slot(1).copy_from_nonoverlapping(fields.as_ptr().cast(), fields.len());
            Ok(Value::from_word(Word::pointer(object.0, Tag::Procedure)))
        }
    }

    /// A cell with no value, which counts as made in `era`.
    pub fn cell(self, era: u64) -> Result<Cell<'h>> {
        // SAFETY: it is filled below.
        let object = unsafe { self.heap.allocate_pinned(Kind::Variable, 2) }?;
        // SAFETY: these writes fill the fresh object.
        unsafe {
            object.init(0, Word::UNDEFINED);
            object.init(1, Word::count(era as usize));
            Ok(Cell(Value::from_word(Word::pointer(object.0, Tag::Object))))
        }
    }

    /// What a variable holds until its definition has run.
    pub fn undefined(self) -> Value<'h> {
        // SAFETY: it is no pointer.
        unsafe { Value::from_word(Word::UNDEFINED) }
    }
}

impl<'h> Cell<'h> {
    pub fn from_value(value: Value<'h>) -> Option<Cell<'h>> {
        (value.kind() == Some(Kind::Variable)).then_some(Cell(value))
    }

    pub fn as_value(self) -> Value<'h> {
        self.0
    }

    /// The global's value, if it has one.
    pub fn get(self) -> Option<Value<'h>> {
        // SAFETY: a live variable holds a live value.
        let value = unsafe { Value::from_word(Object(self.0.word().address()).field(0)) };
        (value.word() != Word::UNDEFINED).then_some(value)
    }

    pub fn set(self, loader: Loader<'h>, value: Value<'h>) -> Result<()> {
        loader.cx.check_mutable(self.0)?;
        // SAFETY: the variable is live and not frozen.
        unsafe { loader.heap.store(Object(self.0.word().address()).slot(0), value.word()) };
        Ok(())
    }
}

impl<'h> Code<'h> {
    pub fn from_value(value: Value<'h>) -> Option<Code<'h>> {
        (value.kind() == Some(Kind::Code)).then_some(Code(value))
    }

    /// The code that `procedure` runs, if it is a procedure.
    pub fn of(procedure: Value<'h>) -> Option<Code<'h>> {
        procedure_field(procedure, 0).map(Code)
    }

    pub fn as_value(self) -> Value<'h> {
        self.0
    }

    pub(super) fn object(self) -> Object {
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

    /// The list of the detours that it has been given.
    pub(super) fn detours(self) -> Value<'h> {
        self.field(code::PATCHES)
    }

    pub fn len(self) -> usize {
        self.field(code::LENGTH).word().index() / WORDS_PER_INSTR
    }

    pub(super) fn address(self, index: usize) -> *mut Instr {
        self.object().slot(code::INSTRUCTIONS).cast::<Instr>().wrapping_add(index)
    }

    /// The number of the instruction at `address`, if that is in this code.
    pub(super) fn index_of(self, address: *const Instr) -> Option<u32> {
        let index = address.addr().checked_sub(self.address(0).addr())? / size_of::<Instr>();
        (index < self.len()).then_some(index as u32)
    }

    pub fn instr(self, index: usize) -> Instr {
        assert!(index < self.len());
        // SAFETY: the code is live and has that instruction.
        unsafe { self.address(index).read() }
    }

    pub fn entry(self) -> Instr {
        self.instr(0)
    }

    pub fn constants(self) -> impl ExactSizeIterator<Item = Value<'h>> + DoubleEndedIterator {
        // SAFETY: the code is live.
        let fields = unsafe { self.object().header() }.fields();
        (code::INSTRUCTIONS + self.len() * WORDS_PER_INSTR..fields).map(move |i| self.field(i))
    }

    pub fn constant(self, index: usize) -> Value<'h> {
        assert!(index < self.constants().len());
        self.field(code::INSTRUCTIONS + self.len() * WORDS_PER_INSTR + index)
    }

    /// The constant that the `Const` field of instruction number `index` names.
    pub fn constant_of(self, index: usize) -> Value<'h> {
        self.constant(self.instr(index).c as usize - (self.len() - index) * WORDS_PER_INSTR)
    }
}

/// The value that a word is, unless it is an address in a heap.
pub(crate) fn immediate<'h>(word: Word) -> Option<Value<'h>> {
    // SAFETY: what is no pointer is live in every heap.
    (!word.is_pointer()).then(|| unsafe { Value::from_word(word) })
}
