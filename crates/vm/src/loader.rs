//! Making code objects, procedures and cells in a machine's heap.

use std::any::Any;
use std::sync::Arc;

use osier_runtime::layout::{Kind, Object, code};
use osier_runtime::word::{Tag, Word};
use osier_runtime::{Builtin, Cx, Fault, Limit, Result, Value};

use crate::bytecode::{Assembly, CodeInfo, Instr, Op, Register};
use crate::code::{BUILTIN, Cell, Code, HOST, WORDS_PER_INSTR, procedure};
use crate::{HostHeader, errors, verifier};

/// Any distance within code of at most this many instructions and constants fits a field.
const LONGEST_CODE: usize = i32::MAX as usize / size_of::<Instr>();

/// What all the code of a machine relies on. A snapshot passes it on.
#[derive(Clone, Default)]
pub(crate) struct CodeTables {
    /// Whether the code that is made from now on takes `nil` for false.
    nil_is_false: bool,
    /// The builtins that instructions name by number.
    pub builtins: Vec<&'static Builtin>,
    /// The most registers that any code uses.
    pub largest_frame: Register,
    /// The era of the globals that are not frozen.
    pub era: usize,
}

/// A visit to a machine's heap, by someone who may also add code to it.
pub struct Loader<'m, 'h> {
    /// The heap.
    pub cx: Cx<'h>,
    pub(crate) tables: &'m mut CodeTables,
}

impl<'h> Loader<'_, 'h> {
    /// Makes the code of a procedure. `info` keeps that many `bytes` alive besides itself.
    ///
    /// `assembly` must pass [`verify`](crate::verify), and only a debug build checks that it does.
    pub fn code(
        &mut self,
        assembly: Assembly<'h>,
        info: CodeInfo,
        bytes: usize,
    ) -> Result<Code<'h>> {
        let frame = assembly.instrs[0].a;
        self.tables.largest_frame = self.tables.largest_frame.max(frame);
        self.code_in_frame(assembly, frame, info, bytes)
    }

    pub(crate) fn code_in_frame(
        &self,
        assembly: Assembly<'h>,
        frame: Register,
        info: CodeInfo,
        bytes: usize,
    ) -> Result<Code<'h>> {
        if assembly.instrs.len() + assembly.constants.len() > LONGEST_CODE {
            return Err(Fault::limit(Limit::SystemMemory));
        }
        if cfg!(debug_assertions) {
            verifier::verify(&assembly, frame, &self.tables.builtins).map_err(errors::flawed)?;
        }
        let (cx, Assembly { instrs, constants, places, sites }) = (self.cx, assembly);
        let name = match &info.name {
            Some(name) if info.is_system => cx.keyword(name)?.value(),
            Some(name) => cx.symbol(name)?.value(),
            None => Value::FALSE,
        };
        let info = Arc::new(CodeInfo { places, sites, era: self.tables.era, ..info });
        let holder = cx.shared_native("code", Arc::clone(&info))?;
        holder.set_reserved(cx, info.size_in_bytes() + bytes)?;

        let length = instrs.len() * WORDS_PER_INSTR;
        let fields = code::INSTRUCTIONS + length + constants.len();
        cx.reserve(fields * size_of::<Word>())?;
        // SAFETY: it is filled below.
        let object = unsafe { cx.heap().allocate_pinned(Kind::Code, fields) }?;
        let word = Word::pointer(object.0, Tag::Object);
        info.code.get_or_init(|| word);
        // SAFETY: these writes fill the fresh object, and a value is a word.
        let made = unsafe {
            object.init(code::NAME, name.word());
            object.init(code::INFO, holder.value().word());
            object.init(code::PATCHES, Word::NULL);
            object.init(code::LENGTH, Word::count(length));
            object.init(code::NATIVE, Word::ZERO);
            object.init(code::NATIVE_TABLE, Word::ZERO);
            let start = object.slot(code::INSTRUCTIONS);
            start.cast::<Instr>().copy_from_nonoverlapping(instrs.as_ptr(), instrs.len());
            start.add(length).copy_from_nonoverlapping(constants.as_ptr().cast(), constants.len());
            Value::from_word(word)
        };
        Code::from_value(made).ok_or_else(errors::internal)
    }

    /// A closure that captures nothing. It needs its [code](Loader::install) before it is called.
    pub fn blank_closure(&self) -> Result<Value<'h>> {
        procedure(self.cx, Kind::Closure, &HOST, &[])
    }

    /// A closure of `code`, which captures nothing.
    pub fn closure(&self, code: Code<'h>) -> Result<Value<'h>> {
        self.blank_closure().inspect(|&closure| self.install(closure, code))
    }

    /// Replaces the code of a closure that captures nothing, is not frozen and is not running.
    pub fn install(&self, closure: Value<'h>, code: Code<'h>) {
        assert!(closure.kind() == Some(Kind::Closure) && !self.cx.is_frozen(closure));
        debug_assert_eq!(verifier::captures_needed(code), 0);
        let slot = Object(closure.word().address()).slot(0);
        // SAFETY: the closure is live and may be written.
        unsafe { self.cx.heap().store(slot, code.as_value().word()) };
    }

    /// The procedure that runs `builtin`.
    pub fn primitive(&self, builtin: &'static Builtin) -> Result<Value<'h>> {
        // SAFETY: an aligned address outside the heap reads as a fixnum.
        let address = unsafe { Value::from_word(Word::foreign(builtin)) };
        procedure(self.cx, Kind::Primitive, &BUILTIN, &[address])
    }

    /// A procedure that hands `function` to [`Upcalls::call_host`](crate::Upcalls::call_host).
    pub fn host_function(
        &self,
        header: HostHeader<'_>,
        function: impl Any + Send + Sync,
    ) -> Result<Value<'h>> {
        let HostHeader { name, arity, takes_object, description } = header;
        let name = self.cx.keyword(name)?.value();
        let function = self.cx.shared_native("host function", function)?.value();
        let (min, max) = (Value::count(arity.min), arity.max.map_or(Value::FALSE, Value::count));
        let description = description.map(|it| self.cx.shared_native("description", it.clone()));
        let description = description.transpose()?.map_or(Value::FALSE, |it| it.value());
        let fields = [name, function, min, max, Value::boolean(takes_object), description];
        procedure(self.cx, Kind::Named, &HOST, &fields)
    }

    /// The instruction that jumps if a value is true.
    pub fn truth_test(&self) -> Op {
        if self.tables.nil_is_false { Op::IfTruthy } else { Op::IfTrue }
    }

    /// Has the code that is made from now on take `nil` for false, or not.
    pub fn set_nil_is_false(&mut self, nil_is_false: bool) {
        self.tables.nil_is_false = nil_is_false;
    }

    /// The cell of a global, with no value yet.
    pub fn cell(&self) -> Result<Value<'h>> {
        // SAFETY: it is filled below.
        let object = unsafe { self.cx.heap().allocate_pinned(Kind::Variable, 2) }?;
        // SAFETY: these writes fill the fresh object.
        unsafe {
            object.init(0, Word::UNDEFINED);
            object.init(1, Word::count(self.tables.era));
            Ok(Value::from_word(Word::pointer(object.0, Tag::Object)))
        }
    }

    /// Sets whether an assignment of `cell` leaves the fast path, so that the code which relies on its
    /// value can be deoptimised first. A watched cell has an era below every floor.
    pub fn watch(&self, cell: Cell<'h>, is_watched: bool) -> Result<()> {
        self.cx.check_mutable(cell.as_value())?;
        let era = if is_watched { self.cx.integer(-1) } else { Value::count(self.tables.era) };
        // SAFETY: the cell is live and not frozen, and a fixnum needs no barrier.
        unsafe { Object(cell.as_value().word().address()).slot(1).write(era.word()) };
        Ok(())
    }

    /// What a variable holds until its definition has run.
    pub fn undefined(&self) -> Value<'h> {
        // SAFETY: it is no pointer.
        unsafe { Value::from_word(Word::UNDEFINED) }
    }

    /// The number by which instructions name `builtin`.
    pub fn builtin_number(&mut self, builtin: &'static Builtin) -> u16 {
        let builtins = &mut self.tables.builtins;
        let known = builtins.iter().position(|known| std::ptr::eq(*known, builtin));
        known.unwrap_or_else(|| {
            builtins.push(builtin);
            builtins.len() - 1
        }) as u16
    }

    /// The builtin that has that number.
    pub fn builtin(&self, number: u16) -> &'static Builtin {
        self.tables.builtins[usize::from(number)]
    }
}
