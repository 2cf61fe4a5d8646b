//! Clearing the [dead](crate::liveness) registers of frames, so that programs are safe for space.

use osier_runtime::layout::{Kind, Object};
use osier_runtime::word::Word;
use osier_runtime::{Cx, Value};
use rustc_hash::FxHashMap;

use crate::bytecode::{CALLEE, FIRST_ARGUMENT, Instr};
use crate::code::{Code, procedure_field};
use crate::liveness::Liveness;

/// What has been worked out for each piece of code that frames were met of.
#[derive(Default)]
pub(super) struct Pruner {
    known: FxHashMap<Word, (Option<Liveness>, Option<Word>)>,
}

impl Pruner {
    /// Clears what a `frame` that is to go on at `ip` will not read. Gives a closure to put in the
    /// place of its own, if that holds values which it no longer needs.
    ///
    /// # Safety
    /// `frame` is the words of a frame within a procedure's body, which are live values of `cx`.
    pub unsafe fn prune(
        &mut self,
        cx: Cx<'_>,
        frame: &mut [Word],
        ip: *const Instr,
    ) -> Option<Word> {
        // SAFETY: as the caller promises.
        let procedure = unsafe { Value::from_word(frame[CALLEE as usize]) };
        // A debugger shows also the variables that will not be read again.
        let code =
            Code::of(procedure).filter(|it| it.info().is_none_or(|it| it.variables.is_empty()))?;
        // The stub of a deoptimised site is not in the code, and is soon left.
        let at = code.index_of(ip)? as usize;
        let known = self.known.entry(code.as_value().word());
        let (liveness, blank) = known.or_insert_with(|| (Liveness::of(code), None));
        let liveness = liveness.as_ref()?;
        for (register, word) in frame.iter_mut().enumerate().skip(FIRST_ARGUMENT as usize) {
            if !liveness.is_live(at, register) {
                *word = Word::ZERO;
            }
        }
        // The frame still needs its code, for its size and for backtraces.
        procedure_field(procedure, 1).filter(|_| !liveness.is_live(at, CALLEE as usize))?;
        if blank.is_none() {
            // SAFETY: the one field is filled at once, and the code that is left reads no other.
            let object: Object = unsafe { cx.heap().allocate(Kind::Closure, 1) }.ok()?;
            // SAFETY: as above.
            unsafe { object.init(0, code.as_value().word()) };
            *blank = Some(Word::pointer(object.0, Kind::Closure.tag()));
        }
        *blank
    }
}
