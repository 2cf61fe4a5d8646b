//! Guards, and what happens when one fails.
//!
//! A failed guard *departs*: it stores the live registers, and the interpreter goes on from there. Until
//! something has an effect, all guards share the departure of the first, since the interpreter can as
//! well do the instructions between again. So no error and no rare case needs code of its own.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use osier_runtime::heap_offsets;
use osier_runtime::layout::{Header, Kind};
use osier_runtime::word::{CHARACTER, FLONUM, FLONUM_BIAS, Tag, Word};
use osier_vm::bytecode::{CALLEE, Field, Op, Register};
use osier_vm::tier::{DEPARTED, Departure, Fixup, helpers, offsets};

use super::Translator;
use super::emit::field;
use super::state::{Slot, Type};

/// What is true of a constant for good.
pub(super) fn type_of(constant: osier_runtime::Value<'_>) -> Type {
    match constant.kind() {
        _ if constant.word().has_tag(Tag::Pair) => Type::Pair,
        _ if constant.word().has_tag(Tag::Procedure) => Type::Procedure,
        Some(kind) => Type::Object(kind),
        None => Type::Any,
    }
}

/// Departing.
impl Translator<'_, '_, '_> {
    /// A block that departs. It stores the registers that are `wanted`, and has the interpreter go on
    /// with the current instruction if it `resumes`.
    pub(super) fn departure(&mut self, wanted: impl Fn(usize) -> bool, resumes: bool) -> Block {
        let (origin, block, mut fixups) = (self.out.current(), self.out.cold_block(), Vec::new());
        self.out.switch_to(block);
        let slots = self.state.slots.iter().enumerate().filter(|it| wanted(it.0));
        for (register, slot) in
            slots.filter_map(|(register, slot)| Some((register as Register, (*slot)?)))
        {
            let (value, fixup) = match slot {
                Slot::Constant(word) => (None, Some(Fixup::Word(word))),
                Slot::Tagged(word, _) | Slot::Float(_, Some(word)) => (Some(word), None),
                Slot::Float(float, None) => (Some(float), Some(Fixup::Float)),
                Slot::Callee => (None, (register != CALLEE).then_some(Fixup::Callee)),
            };
            value.into_iter().for_each(|value| self.out.store(value, self.fp, 8 * register as i32));
            fixups.extend(fixup.map(|fixup| (register, fixup)));
        }
        let resume = resumes.then(|| {
            (Word::foreign(self.frame.code.address(self.at)), self.frame.base as Register)
        });
        let departure = Box::new(Departure {
            entrance: (self.job.code.as_value().word(), self.job.start),
            resume,
            fixups,
        });
        let arguments = [
            self.out.address(&raw const *departure),
            self.out.add(self.state.fuel, -self.state.owed),
        ];
        self.departures.push(departure);
        let leaving = self.leaving.unwrap_or_else(|| self.common_end());
        self.out.jump(leaving, &arguments);
        self.out.switch_to(origin);
        block
    }

    fn common_end(&mut self) -> Block {
        let (origin, block) = (self.out.current(), *self.leaving.insert(self.out.cold_block()));
        let [departure, fuel] = [(); 2].map(|()| self.out.parameter(block, I64));
        self.out.switch_to(block);
        // In a register, the fuel would cost every call of this code the saving of one more.
        let machine = self.out.machine();
        self.out.store(fuel, machine, offsets::FUEL as i32);
        self.out.call_helper(helpers::depart as *const (), &[departure, self.fp]);
        let results = [self.out.constant(DEPARTED), self.out.load_from_machine(offsets::FUEL)];
        self.out.ins().return_(&results);
        self.out.switch_to(origin);
        block
    }

    /// Where to depart from here. The current instruction must have had no effect yet.
    pub(super) fn checkpoint(&mut self) -> Block {
        let block = self.state.checkpoint.unwrap_or_else(|| self.departure(|_| true, true));
        *self.state.checkpoint.insert(block)
    }

    fn failure(&mut self) -> Block {
        self.on_failure.unwrap_or_else(|| self.checkpoint())
    }

    pub(super) fn guard(&mut self, condition: Value) {
        let failure = self.failure();
        self.out.go_on_if(condition, failure);
    }

    pub(super) fn guard_against(&mut self, condition: Value) {
        let failure = self.failure();
        self.out.go_on_unless(condition, failure);
    }

    /// Guards that there is so much fuel to spend.
    pub(super) fn require_fuel(&mut self, units: i64) {
        let wanted = self.state.owed + units;
        let is_left = self.out.compare(IntCC::SignedGreaterThanOrEqual, self.state.fuel, wanted);
        self.guard(is_left);
    }

    pub(super) fn spend(&mut self) {
        self.require_fuel(1);
        self.state.owed += 1;
    }

    /// The fuel that is left.
    pub(super) fn fuel(&mut self) -> Value {
        self.out.add(self.state.fuel, -self.state.owed)
    }
}

/// Having the interpreter run an instruction.
impl Translator<'_, '_, '_> {
    /// Gives whether it has jumped.
    fn hand_to_interpreter(&mut self) -> Value {
        let (instr, base) = (self.instr(), self.frame.base);
        let mut operands = Vec::new();
        for (kind, content) in instr.op().fields().into_iter().zip([instr.a, instr.b, instr.c]) {
            operands.extend(match kind {
                Field::In => content..content + 1,
                // The stub of a site may read what the instruction overwrites.
                Field::Out if self.state.slots[base + content as usize].is_some() => {
                    content..content + 1
                }
                Field::Row => {
                    content
                        ..content + if instr.op() == Op::Record { instr.n.into() } else { instr.c }
                }
                _ => 0..0,
            });
        }
        let words = Vec::from_iter(operands.iter().map(|&register| self.word(self.get(register))));
        let operands = Vec::from_iter(operands.iter().map(|&register| base + register as usize));
        for (&register, word) in operands.iter().zip(words) {
            self.out.store(word, self.fp, 8 * register as i32);
        }
        let helper = match instr.op() {
            Op::Builtin => helpers::builtin_of_row,
            Op::Builtin2 => helpers::builtin_of_two,
            _ => helpers::perform,
        };
        let arguments = [
            self.out.address(self.frame.code.address(self.at)),
            self.out.add(self.fp, 8 * base as i64),
        ];
        let outcome = self.out.call_helper(helper as *const (), &arguments);
        let departure = self.departure(|register| !operands.contains(&register), false);
        let has_departed = self.out.is(outcome, DEPARTED);
        self.out.go_on_unless(has_departed, departure);
        self.state.checkpoint = None;
        outcome
    }

    pub(super) fn perform(&mut self) {
        self.hand_to_interpreter();
        if self.instr().op().has_result() {
            let result =
                self.out.load(self.fp, 8 * (self.frame.base as i32 + self.instr().a as i32));
            self.give(Slot::Tagged(result, Type::Any));
        }
    }

    /// Gives whether the positive form of the test holds.
    pub(super) fn perform_test(&mut self) -> Value {
        let has_jumped = self.hand_to_interpreter();
        self.out.is(has_jumped, Word::boolean(self.instr().op().sense() == Some(true)))
    }

    /// Translates each of `ways` to run the current instruction, for when those before it have failed.
    /// Gives what each gives.
    pub(super) fn in_turn<W, T>(
        &mut self,
        ways: &[W],
        mut translate: impl FnMut(&mut Self, &W) -> T,
    ) -> Vec<T> {
        let (state, mut outcomes) = (self.state.clone(), Vec::new());
        for (index, way) in ways.iter().enumerate() {
            let next = (index + 1 < ways.len()).then(|| self.out.next_block());
            self.on_failure = next;
            outcomes.push(translate(self, way));
            self.on_failure = None;
            if let Some(next) = next {
                self.out.switch_to(next);
                self.state = state.clone();
            }
        }
        outcomes
    }
}

/// Types and representations.
impl Translator<'_, '_, '_> {
    /// The word of a value.
    pub(super) fn word(&mut self, slot: Slot) -> Value {
        match slot {
            Slot::Constant(word) => self.out.constant(word),
            Slot::Tagged(word, _) | Slot::Float(_, Some(word)) => word,
            Slot::Callee => self.out.load(self.fp, 8 * CALLEE as i32),
            Slot::Float(float, None) => {
                let boxed = self.state.slots.iter().find_map(|other| match *other {
                    Some(Slot::Float(other, word)) if other == float => word,
                    _ => None,
                });
                let word = boxed.unwrap_or_else(|| self.box_float(float));
                self.state.refine(slot, Slot::Float(float, Some(word)));
                word
            }
        }
    }

    /// The word of a value, which is guarded to be of the type `wanted`.
    pub(super) fn expect(&mut self, slot: Slot, wanted: Type) -> Value {
        let (word, known) = (self.word(slot), slot.known_type());
        if known.implies(wanted) {
            return word;
        }
        let (tag, bits) = match wanted {
            Type::Any => return word,
            Type::Fixnum => (0, 3),
            Type::Char => (CHARACTER, 0xFF),
            Type::Pair => (Tag::Pair as u64, 7),
            Type::Object(_) | Type::Record(_) => (Tag::Object as u64, 7),
            Type::Procedure | Type::Closure(_) => (Tag::Procedure as u64, 7),
        };
        if !(known == Type::Procedure && tag == Tag::Procedure as u64) {
            let has_tag = self.out.has_tag(word, tag, bits);
            self.guard(has_tag);
        }
        match wanted {
            Type::Object(kind) => self.guard_kind(word, Tag::Object, kind),
            Type::Record(_) => {
                self.guard_kind(word, Tag::Object, Kind::Record);
                let wanted = self.c();
                let wanted = self.word(wanted);
                self.guard_record_type(word, wanted);
            }
            Type::Closure(code) => {
                let own = self.out.load(word, field(Tag::Procedure, 0));
                let is_same = self.out.is(own, code);
                self.guard(is_same);
            }
            _ => {}
        }
        if let Slot::Tagged(..) = slot {
            self.state.refine(slot, Slot::Tagged(word, wanted));
        }
        word
    }

    pub(super) fn guard_record_type(&mut self, record: Value, wanted: Value) {
        let own = self.out.load(record, field(Tag::Object, 0));
        let is_same = self.out.ins().icmp(IntCC::Equal, own, wanted);
        self.guard(is_same);
    }

    pub(super) fn guard_kind(&mut self, object: Value, tag: Tag, kind: Kind) {
        let own = self.out.load_as(I8, object, field(tag, -1) + 1);
        let is_same = self.out.compare(IntCC::Equal, own, kind as i64);
        self.guard(is_same);
    }

    /// The float that a value is guarded to be.
    pub(super) fn float(&mut self, slot: Slot) -> Value {
        let word = match slot {
            Slot::Float(float, _) => return float,
            Slot::Constant(word) if word.is_flonum() => {
                return self.out.ins().f64const(word.float());
            }
            _ => self.word(slot),
        };
        // It is made here, so that what follows can share it.
        self.failure();
        let (boxed, done) = (self.out.cold_block(), self.out.next_block());
        let is_flonum = self.out.has_tag(word, FLONUM, 3);
        self.out.go_on_if(is_flonum, boxed);
        let rotated = self.out.ins().rotr_imm_s(word, 4);
        let bits = self.out.add(rotated, -(FLONUM_BIAS as i64));
        let float = self.out.ins().bitcast(F64, MemFlagsData::new(), bits);
        self.out.jump(done, &[float]);

        self.out.switch_to(boxed);
        let is_object = self.out.has_tag(word, Tag::Object as u64, 7);
        self.guard(is_object);
        self.guard_kind(word, Tag::Object, Kind::Float);
        let float = self.out.load_as(F64, word, field(Tag::Object, 0));
        self.out.jump(done, &[float]);

        self.out.switch_to(done);
        let float = self.out.parameter(done, F64);
        if let Slot::Tagged(..) = slot {
            self.state.refine(slot, Slot::Float(float, Some(word)));
        }
        float
    }

    fn box_float(&mut self, float: Value) -> Value {
        let (boxed, done, checkpoint) =
            (self.out.cold_block(), self.out.next_block(), self.state.checkpoint);
        let bits = self.out.ins().bitcast(I64, MemFlagsData::new(), float);
        let biased = self.out.add(bits, FLONUM_BIAS as i64);
        let word = self.out.ins().rotl_imm_s(biased, 4);
        let is_flonum = self.out.has_tag(word, FLONUM, 3);
        self.out.go_on_if(is_flonum, boxed);
        self.out.jump(done, &[word]);

        self.out.switch_to(boxed);
        let object = self.allocate(Some(Kind::Float), &[float]);
        self.out.jump(done, &[object]);

        self.out.switch_to(done);
        self.state.checkpoint = checkpoint;
        self.out.parameter(done, I64)
    }

    /// A new object of that kind, or else a pair. Doing that again does no harm, so it is no effect.
    pub(super) fn allocate(&mut self, kind: Option<Kind>, fields: &[Value]) -> Value {
        let header = kind.map(|kind| self.out.constant(Header::new(kind, fields.len()).word()));
        let words = Vec::from_iter(header.into_iter().chain(fields.iter().copied()));
        let room = self.out.load_from_machine(offsets::HEAP + heap_offsets::NEXT);
        let next = self.out.add(room, 8 * words.len() as i64);
        let threshold = self.out.load_from_machine(offsets::HEAP + heap_offsets::THRESHOLD);
        let fits = self.out.ins().icmp(IntCC::UnsignedLessThanOrEqual, next, threshold);
        self.guard(fits);
        (0..).zip(words).for_each(|(index, word)| self.out.store(word, room, 8 * index));
        let machine = self.out.machine();
        self.out.store(next, machine, (offsets::HEAP + heap_offsets::NEXT) as i32);
        self.out.add(room, kind.map_or(Tag::Pair, Kind::tag) as i64)
    }
}
