//! The stack of frames.
//!
//! ```text
//!         a caller's frame                      the running frame
//! ┌────────┬───────────┬───────────┬────────┬───────────┬───────────┬─────────────┐
//! │ return │ procedure │ arguments │ return │ procedure │ arguments │ temporaries │
//! │        │           │ and locals│        │           │ and locals│             │
//! └────────┴───────────┴───────────┴────────┴───────────┴───────────┴─────────────┘
//! ├──── `a` of the caller's call ──▶ frame
//! ```
//!
//! A return address follows a call, whose `a` leads back to the caller's frame, and the result
//! takes the return address's place. So frames hold no address of the stack, and can be copied.
//!
//! When the stack grows deep, or a continuation is captured, all frames below the running one move
//! to an immutable *segment* in the heap, and the running frame returns to `Underflow`, which
//! copies a few back. So depth is bounded by memory alone, a minor collection scans only the top of
//! a deep recursion, and capturing again copies only what is new.
//!
//! Every word is always a live value: a collection updates those in use and clears the others.

use osier_runtime::layout::{Kind, Object};
use osier_runtime::word::{Tag, Word};
use osier_runtime::{Cx, Dynamic, Fault, Heap, Limit, Result, Value};

use super::pruning::Pruner;
use crate::bytecode::{CALLEE, FIRST_ARGUMENT, Instr, Op, Register};
use crate::code::entry_of;

/// The most bytes of pending calls.
const STACK_LIMIT: usize = 1 << 30;
/// Frames move to a segment when there are more words of them than this, and a collection has had to
/// scan them. Until then they may have more, where memory is plenty.
const SPILL_AT: usize = 32 << 10;
const SPILL_UNSCANNED_AT: usize = 256 << 10;
const SPILL_AT_UNDER_STRESS: usize = 48;
/// How many words there are room for above the running frame, at the least.
pub(super) const HEADROOM: usize = 64;

/// The fields of a segment.
const PARENT: usize = 0;
const PARENT_END: usize = 1;
const DEPTH: usize = 2;
const IS_PRUNED: usize = 3;
/// The frames from here on have been returned to once.
const RETURNED: usize = 4;
const FRAMES: usize = 5;

/// What else a stack keeps alive.
const SEGMENT: usize = 0;
const TAIL_CALLER: usize = 1;
const REPLY: usize = 2;
const SAVED_REGISTERS: usize = 3;

/// Each is an instruction in the place of a call, for its `a`, and what that call returns to.
static UNDERFLOW: [Instr; 2] = [Instr::new(Op::Nop, 0, 0, 0), Instr::new(Op::Underflow, 0, 0, 0)];
static RESUME: [Instr; 2] = [Instr::new(Op::Nop, 2, 0, 0), Instr::new(Op::Resume, 0, 0, 0)];

pub(super) fn landing(stub: &'static [Instr; 2]) -> *const Instr {
    stub.as_ptr().wrapping_add(1)
}

pub(super) struct Stack {
    pub ip: *const Instr,
    /// At an entry instruction, how many arguments the frame has.
    pub argument_count: u32,
    /// Tells this run from those that a host has nested it in. An outermost run is 0.
    pub run: usize,
    frame: usize,
    /// No frame starts at or above this, and all words from `limit + largest_frame` on are zero.
    limit: usize,
    largest_frame: usize,
    words: Vec<Word>,
    roots: [Word; SAVED_REGISTERS + Dynamic::ALL.len()],
    /// Where in the segment the next return address is.
    segment_end: usize,
    /// How many words the next underflow brings back.
    chunk: usize,
    /// At an entry instruction, the tail call that led there, if there is a tail caller.
    tail_call: *const Instr,
    /// How many bytes the heap has been told of.
    reserved: usize,
    /// Whether the last collection found more than [`SPILL_AT`] words.
    was_deep: bool,
}

/// A call that is under way: the procedure, and the instruction that it is at.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Activation<'h> {
    pub procedure: Value<'h>,
    pub ip: *const Instr,
    /// None are left of a frame that has made a tail call.
    pub registers: &'h [Word],
}

impl Default for Stack {
    fn default() -> Stack {
        Stack {
            ip: landing(&UNDERFLOW),
            argument_count: 0,
            run: 0,
            frame: 0,
            limit: 0,
            largest_frame: HEADROOM,
            words: Vec::new(),
            roots: [Word::FALSE; _],
            segment_end: 0,
            chunk: 1,
            tail_call: std::ptr::null(),
            reserved: 0,
            was_deep: false,
        }
    }
}

/// The running frame.
impl Stack {
    /// Drops every frame, and leaves an empty one that ends the run when it returns.
    #[inline]
    pub fn reset(&mut self) {
        (self.ip, self.frame) = (landing(&UNDERFLOW), 0);
        self.roots[..SAVED_REGISTERS].fill(Word::FALSE);
        self.allow_frames_below(HEADROOM);
        self.words[0] = Word::foreign(landing(&UNDERFLOW));
    }

    #[inline]
    pub fn instr(&self) -> Instr {
        // SAFETY: the running frame keeps its code alive.
        unsafe { self.ip.read() }
    }

    #[inline]
    pub fn get<'h>(&self, _: Cx<'h>, register: Register) -> Value<'h> {
        // SAFETY: every word is a live value.
        unsafe { Value::from_word(self.words[self.frame + register as usize]) }
    }

    #[inline]
    pub fn row<'h>(&self, _: Cx<'h>, first: Register, count: u32) -> &[Value<'h>] {
        let words = &self.words[self.frame + first as usize..][..count as usize];
        // SAFETY: every word is a live value.
        unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), words.len()) }
    }

    /// At an entry instruction, the arguments.
    #[inline]
    pub fn arguments<'h>(&self, cx: Cx<'h>) -> &[Value<'h>] {
        self.row(cx, FIRST_ARGUMENT, self.argument_count)
    }

    #[inline]
    pub fn set(&mut self, register: Register, value: Value<'_>) {
        self.words[self.frame + register as usize] = value.word();
    }

    /// The frame, and the address that no frame may reach, with room for frames of that size.
    #[inline]
    pub fn pointers(&mut self, largest_frame: Register) -> (*mut Word, *mut Word) {
        if largest_frame as usize > self.largest_frame {
            self.largest_frame = largest_frame as usize;
            self.words.resize(self.words.len().max(self.limit + self.largest_frame), Word::ZERO);
        }
        let start = self.words.as_mut_ptr();
        (start.wrapping_add(self.frame), start.wrapping_add(self.limit))
    }

    #[inline]
    pub fn move_to(&mut self, ip: *const Instr, frame: *mut Word) {
        self.ip = ip;
        self.frame = (frame.addr() - self.words.as_ptr().addr()) / size_of::<Word>();
    }

    /// Allows for the running frame, which machine code may have left above the limit.
    #[inline]
    pub fn admit_frame(&mut self) {
        self.allow_frames_below(self.frame + 1);
    }

    #[inline(always)]
    pub fn note_entry(&mut self, count: u32, tail_caller: Word, call: *const Instr) {
        (self.argument_count, self.roots[TAIL_CALLER], self.tail_call) = (count, tail_caller, call);
    }

    /// Starts a frame at `base` that returns to the next instruction. That one's `a` is `base`.
    pub fn push_frame(&mut self, base: Register) {
        self.frame += base as usize;
        self.allow_frames_below(self.frame + 1);
        self.words[self.frame] = Word::foreign(self.ip.wrapping_add(1));
        self.roots[TAIL_CALLER] = Word::FALSE;
    }

    /// Makes the running frame a call of `procedure`, with the `count` arguments that are in it.
    #[inline]
    pub fn start(&mut self, procedure: osier_runtime::Procedure<'_>, count: u32) {
        self.set(CALLEE, procedure.value());
        // SAFETY: the procedure is live.
        (self.ip, self.argument_count) = (unsafe { entry_of(procedure.value().word()) }, count);
    }

    /// Makes the running frame a call of `procedure` on `args`.
    #[inline]
    pub fn replace_frame<'h>(
        &mut self,
        heap: &'h Heap,
        procedure: osier_runtime::Procedure<'h>,
        args: &[Value<'h>],
    ) -> Result<()> {
        if args.len() + FIRST_ARGUMENT as usize > HEADROOM {
            self.grow(heap, self.frame + args.len())?;
        }
        let row = &mut self.words[self.frame + FIRST_ARGUMENT as usize..][..args.len()];
        row.iter_mut().zip(args).for_each(|(slot, arg)| *slot = arg.word());
        self.start(procedure, args.len() as u32);
        Ok(())
    }

    /// Returns `result` from the running frame.
    #[inline]
    pub fn leave(&mut self, result: Value<'_>) {
        self.ip = std::mem::replace(&mut self.words[self.frame], result.word()).as_foreign();
        // SAFETY: a frame starts with a return address, which follows a call.
        self.frame -= unsafe { (*self.ip.sub(1)).a } as usize;
    }

    /// Starts an empty frame above the running one. When it returns, the instruction at `ip` runs.
    pub fn interrupt(&mut self) {
        let distance = self.extent();
        self.frame += distance + 2;
        self.allow_frames_below(self.frame + 1);
        let link = [Word::foreign(self.ip.wrapping_add(1)), Word::count(distance)];
        self.words[self.frame - 2..self.frame].copy_from_slice(&link);
        self.words[self.frame] = Word::foreign(landing(&RESUME));
        self.roots[TAIL_CALLER] = Word::FALSE;
    }

    /// Undoes [`Stack::interrupt`], at `Resume`.
    pub fn resume(&mut self) {
        self.ip = self.words[self.frame].as_foreign::<Instr>().wrapping_sub(1);
        self.frame -= self.words[self.frame + 1].index();
    }

    /// How many words the running frame uses.
    fn extent(&self) -> usize {
        match self.instr().op() {
            Op::Underflow => 1,
            Op::Resume => 3,
            op if op.is_entry() => (FIRST_ARGUMENT + self.argument_count) as usize,
            // SAFETY: within a body, the frame holds the procedure, whose entry has the size.
            _ => unsafe { (*entry_of(self.words[self.frame + CALLEE as usize])).a as usize },
        }
    }

    /// Where a host's function leaves its result.
    #[inline]
    pub fn set_reply(&mut self, value: Value<'_>) {
        self.roots[REPLY] = value.word();
    }

    #[inline]
    pub fn take_reply<'h>(&mut self, _: Cx<'h>) -> Value<'h> {
        // SAFETY: it is a root.
        unsafe { Value::from_word(std::mem::replace(&mut self.roots[REPLY], Word::UNSPECIFIED)) }
    }

    /// Keeps the dynamic state while a nested run goes on.
    pub fn save_registers(&mut self, cx: Cx<'_>) {
        let words = Dynamic::ALL.map(|register| cx.register(register).word());
        self.roots[SAVED_REGISTERS..].copy_from_slice(&words);
    }

    pub fn saved_register<'h>(&self, _: Cx<'h>, register: Dynamic) -> Value<'h> {
        // SAFETY: it is a root.
        unsafe { Value::from_word(self.roots[SAVED_REGISTERS + register as usize]) }
    }
}

/// Memory.
impl Stack {
    #[inline]
    fn allow_frames_below(&mut self, limit: usize) {
        if limit > self.limit {
            self.limit = limit;
            self.words.resize(self.words.len().max(limit + self.largest_frame), Word::ZERO);
        }
    }

    fn grow(&mut self, heap: &Heap, limit: usize) -> Result<()> {
        let reserved = (2 * (limit + self.largest_frame) * size_of::<Word>()).max(self.reserved);
        if reserved > STACK_LIMIT {
            return Err(Fault::limit(Limit::Stack(STACK_LIMIT)));
        }
        heap.update_reserved(self.reserved, reserved)?;
        self.reserved = reserved;
        self.allow_frames_below(limit);
        Ok(())
    }

    /// Makes room for the running frame to call another.
    pub fn make_room(&mut self, heap: &Heap) -> Result<()> {
        let spill_at = match std::mem::take(&mut self.was_deep) {
            _ if heap.is_stressed() => SPILL_AT_UNDER_STRESS,
            true => SPILL_AT,
            false => (heap.memory_limit() / 4096).clamp(SPILL_AT, SPILL_UNSCANNED_AT),
        };
        if self.frame > spill_at {
            self.spill(heap)?;
        }
        self.grow(heap, (2 * self.frame).min(spill_at).max(self.frame) + self.largest_frame + 1)
    }

    pub fn release(self, heap: &Heap) {
        // Shrinking cannot fail.
        _ = heap.update_reserved(self.reserved, 0);
    }

    /// Clears the dead registers of all frames. Those in a segment need that only once.
    pub fn prune(&mut self, cx: Cx<'_>, pruner: &mut Pruner) {
        // At these two there is no running frame. They are soon left.
        let op = self.instr().op();
        if matches!(op, Op::Underflow | Op::Resume) {
            return;
        }
        if !op.is_entry() {
            self.roots[TAIL_CALLER] = Word::FALSE;
        }
        // SAFETY: these are the frames that `activations` walks, and the barrier guards each store of
        // a new closure to a segment. No segment is frozen, and no slice of one is held elsewhere.
        unsafe {
            if !op.is_entry() {
                let running = self.frame..self.frame + self.extent();
                let blank = pruner.prune(cx, &mut self.words[running], self.ip);
                blank.into_iter().for_each(|it| self.words[self.frame + CALLEE as usize] = it);
            }
            for (at, blank) in prune_below(cx, pruner, &mut self.words, self.frame) {
                self.words[at] = blank;
            }
            let mut link = self.roots[SEGMENT];
            while let Some(segment) = Object::of_kind(link, Kind::Segment)
                && segment.field(IS_PRUNED) == Word::FALSE
            {
                let length = segment.header().fields() - FRAMES;
                let frames = std::slice::from_raw_parts_mut(segment.slot(FRAMES), length);
                for (at, blank) in prune_below(cx, pruner, frames, length - 1) {
                    cx.heap().store(segment.slot(FRAMES + at), blank);
                }
                segment.slot(IS_PRUNED).write(Word::TRUE);
                link = segment.field(PARENT);
            }
        }
    }

    /// Clears the words that are not in use, and gives those that are, for a collection to update.
    pub fn roots(&mut self) -> [&mut [Word]; 2] {
        let dirty = (self.limit + self.largest_frame).min(self.words.len());
        let top = (self.frame + self.extent()).min(dirty);
        self.words[top..dirty].fill(Word::ZERO);
        self.was_deep = self.frame > SPILL_AT;
        self.limit = self.limit.min(if self.was_deep { top } else { top + 2 * HEADROOM });
        [&mut self.words[..top], &mut self.roots]
    }
}

/// Segments.
impl Stack {
    /// Moves all frames but the running one to the heap.
    #[inline]
    fn spill(&mut self, heap: &Heap) -> Result<()> {
        if self.frame == 0 {
            return Ok(());
        }
        let frames = &self.words[..=self.frame];
        // SAFETY: the segment is a root.
        let below = unsafe { Object::of_kind(self.roots[SEGMENT], Kind::Segment) }
            // SAFETY: every segment has this field.
            .map_or(0, |parent| unsafe { parent.field(DEPTH) }.index() + self.segment_end);
        if (below + frames.len()) * size_of::<Word>() > STACK_LIMIT {
            return Err(Fault::limit(Limit::Stack(STACK_LIMIT)));
        }
        if frames.len() > HEADROOM {
            heap.reserve(size_of_val(frames))?;
        }
        // SAFETY: it is filled below.
        let segment = unsafe { heap.allocate(Kind::Segment, FRAMES + frames.len()) }?;
        // SAFETY: these writes fill the fresh object.
        unsafe {
            segment.init(PARENT, self.roots[SEGMENT]);
            segment.init(PARENT_END, Word::count(self.segment_end));
            segment.init(DEPTH, Word::count(below));
            segment.init(IS_PRUNED, Word::FALSE);
            segment.init(RETURNED, Word::count(frames.len()));
            segment.slot(FRAMES).copy_from_nonoverlapping(frames.as_ptr(), frames.len());
        }
        self.roots[SEGMENT] = Word::pointer(segment.0, Tag::Object);
        let running = self.frame..(self.frame + self.extent()).min(self.words.len());
        self.words.copy_within(running, 0);
        self.words[0] = Word::foreign(landing(&UNDERFLOW));
        (self.segment_end, self.frame, self.chunk) = (self.frame, 0, 1);
        Ok(())
    }

    /// All that the running frame will return to, as two values for [`Stack::reinstate`].
    pub fn capture<'h>(&mut self, heap: &'h Heap) -> Result<[Value<'h>; 2]> {
        self.spill(heap)?;
        // SAFETY: the segment is a root.
        Ok([unsafe { Value::from_word(self.roots[SEGMENT]) }, Value::count(self.segment_end)])
    }

    /// Drops every frame, and leaves an empty one that returns to what was captured.
    ///
    /// # Safety
    /// The two values are what [`Stack::capture`] gave.
    #[inline]
    pub unsafe fn reinstate(&mut self, [segment, end]: [Value<'_>; 2]) {
        self.reset();
        (self.roots[SEGMENT], self.segment_end) = (segment.word(), end.word().index());
        self.chunk = 1;
    }

    /// How many words of frames are below the running one, here and in the heap.
    pub fn height(&self) -> usize {
        // SAFETY: the segment is a root, and every segment has this field.
        let below = unsafe {
            Object::of_kind(self.roots[SEGMENT], Kind::Segment).map(|it| it.field(DEPTH).index())
        };
        below.map_or(0, |below| below + self.segment_end) + self.frame
    }

    /// Whether any frames are in the heap.
    #[inline]
    pub fn has_segment(&self) -> bool {
        self.roots[SEGMENT] != Word::FALSE
    }

    /// At `Underflow`: brings frames back and returns to them, or gives the result of the run.
    ///
    /// A call has paid for one return to a frame of ordinary width. Any more is charged here.
    #[inline]
    pub fn underflow<'h>(&mut self, cx: Cx<'h>) -> Result<Option<Value<'h>>> {
        let result = self.get(cx, 0);
        // SAFETY: the segment is a root.
        let Some(segment) = (unsafe { Segment::from_word(cx, self.roots[SEGMENT]) }) else {
            return Ok(Some(result));
        };
        let end = self.segment_end;
        let (mut start, mut fuel) = (end, 0);
        let object = segment.object;
        // SAFETY: the root is a live segment, which has this field.
        let returned = unsafe {
            let is_frozen = cx.is_frozen(Value::from_word(self.roots[SEGMENT]));
            if is_frozen { 0 } else { object.field(RETURNED).index() }
        };
        while start > 0 && end - start < self.chunk {
            // SAFETY: a return address is at `end`, and at each frame that it leads to.
            let below = unsafe { caller(segment.frames, start) }.1;
            fuel += usize::from(below >= returned) + (start - below) / 128;
            start = below;
        }
        if start < returned {
            // SAFETY: it is not frozen, and a fixnum needs no barrier.
            unsafe { object.slot(RETURNED).write(Word::count(start)) };
        }
        self.chunk = (4 * (end - start)).min(SPILL_AT / 8);
        self.frame = end - start;
        self.allow_frames_below(self.frame + 1);
        self.words[..=self.frame].copy_from_slice(&segment.frames[start..=end]);
        self.words[0] = Word::foreign(landing(&UNDERFLOW));
        (self.roots[SEGMENT], self.segment_end) =
            if start == 0 { segment.parent } else { (self.roots[SEGMENT], start) };
        self.leave(result);
        cx.charge(fuel).map(|()| None)
    }

    /// The calls under way, innermost first.
    pub fn activations<'h>(&'h self, cx: Cx<'h>) -> impl Iterator<Item = Activation<'h>> {
        // SAFETY: roots and the words of frames are live values.
        let value = |word| unsafe { Value::from_word(word) };
        let activation =
            move |word, ip, registers| Activation { procedure: value(word), ip, registers };
        let (running, mut top) = match self.instr().op() {
            Op::Underflow | Op::Resume => (None, None),
            op if op.is_entry() => {
                let caller = Some(self.roots[TAIL_CALLER]).filter(|&word| word != Word::FALSE);
                (caller.map(|word| activation(word, self.tail_call, &[][..])), Some(self.frame))
            }
            _ => {
                let registers = &self.words[self.frame..];
                (Some(activation(registers[1], self.ip, registers)), Some(self.frame))
            }
        };
        let mut frames = &self.words[..];
        let mut link = (self.roots[SEGMENT], self.segment_end);
        running.into_iter().chain(std::iter::from_fn(move || {
            let start = match top.filter(|&top| top > 0) {
                Some(start) => start,
                None => {
                    // SAFETY: the link is a root, or a field of a live segment.
                    let segment = unsafe { Segment::from_word(cx, link.0) }?;
                    frames = segment.frames;
                    std::mem::replace(&mut link, segment.parent).1
                }
            };
            // SAFETY: a frame starts there.
            let (ip, frame) = unsafe { caller(frames, start) };
            top = Some(frame);
            Some(activation(frames[frame + 1], ip.wrapping_sub(1), &frames[frame..start]))
        }))
    }
}

/// Frames in the heap. The last word is a return address.
struct Segment<'h> {
    object: Object,
    frames: &'h [Word],
    parent: (Word, usize),
}

impl<'h> Segment<'h> {
    /// # Safety
    /// `word` is a live value.
    #[inline]
    unsafe fn from_word(_: Cx<'h>, word: Word) -> Option<Segment<'h>> {
        // SAFETY: a live segment has these fields. Its frames change only for a collection.
        unsafe {
            let object = Object::of_kind(word, Kind::Segment)?;
            let length = object.header().fields() - FRAMES;
            Some(Segment {
                object,
                frames: std::slice::from_raw_parts(object.slot(FRAMES), length),
                parent: (object.field(PARENT), object.field(PARENT_END).index()),
            })
        }
    }
}

/// Prunes the frames below the one at `start`. Gives each closure that is to replace a frame's own,
/// with its index.
///
/// # Safety
/// `frames[start]` is a return address, and the words below it are frames.
unsafe fn prune_below(
    cx: Cx<'_>,
    pruner: &mut Pruner,
    frames: &mut [Word],
    mut start: usize,
) -> Vec<(usize, Word)> {
    let mut blanks = Vec::new();
    while start > 0 {
        let is_interrupted = frames[start].as_foreign::<Instr>() == landing(&RESUME);
        // SAFETY: as the caller promises.
        unsafe {
            // An interrupted frame goes on with the very instruction, and has a link above it.
            let (next, frame) = caller(frames, start);
            let (ip, end) = if is_interrupted { (next.sub(1), start - 2) } else { (next, start) };
            let blank = pruner.prune(cx, &mut frames[frame..end], ip);
            blanks.extend(blank.map(|blank| (frame + CALLEE as usize, blank)));
            start = frame;
        }
    }
    blanks
}

/// Where the frame at `start` returns to, and where that caller's frame starts.
///
/// # Safety
/// `frames[start]` is a return address.
#[inline]
unsafe fn caller(frames: &[Word], start: usize) -> (*const Instr, usize) {
    let ip = frames[start].as_foreign::<Instr>();
    // SAFETY: a return address follows a call.
    let frame = start - unsafe { (*ip.sub(1)).a } as usize;
    if ip == landing(&RESUME) {
        return (frames[frame].as_foreign(), frame - frames[frame + 1].index());
    }
    (ip, frame)
}
