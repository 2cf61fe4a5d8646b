//! The instructions on variables, closures, pairs, vectors, text and records, and the predicates.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use osier_runtime::heap_offsets;
use osier_runtime::layout::{Header, Kind};
use osier_runtime::word::{CHARACTER, Tag, Word};
use osier_vm::bytecode::{CALLEE, Instr, Op};
use osier_vm::tier::{LARGEST_ALLOCATION, helpers, offsets};

use super::Translator;
use super::emit::field;
use super::joins::Edge;
use super::state::{Slot, Type};

const fn object_field(index: isize) -> i32 {
    field(Tag::Object, index)
}

impl Translator<'_, '_, '_> {
    /// Translates `instr`, unless it is better left to the interpreter.
    pub(super) fn access(&mut self, instr: Instr) -> bool {
        use Op::*;
        let (result, known) = match instr.op() {
            Global | Unbox => (self.read_variable(), Type::Any),
            Box => {
                let fields = [self.word(self.b()), self.out.load_from_machine(offsets::ERA)];
                (self.allocate(Some(Kind::Variable), &fields), Type::Any)
            }
            Captured => {
                let captured = self.captured(instr.b as usize);
                self.give(captured);
                return true;
            }
            Closure => return self.make_closure(instr),
            Cons => {
                let fields = [self.b(), self.c()].map(|slot| self.word(slot));
                (self.allocate(None, &fields), Type::Pair)
            }
            Car => (self.descend(0b1_0), Type::Any),
            Cdr => (self.descend(0b1_1), Type::Any),
            Cadr => (self.descend(0b1_01), Type::Any),
            Cddr => (self.descend(0b1_11), Type::Any),
            Cxr => (self.descend(instr.c), Type::Any),
            VectorRef | VectorRefImm => {
                let slot = self.element().1;
                (self.out.load(slot, object_field(0)), Type::Any)
            }
            VectorLength => {
                let vector = self.expect(self.b(), Type::Object(Kind::Vector));
                let length = self.field_count(vector);
                (self.out.ins().ishl_imm_s(length, 2), Type::Fixnum)
            }
            StringLength => {
                let string = self.expect(self.b(), Type::Object(Kind::String));
                (self.out.load(string, object_field(0)), Type::Fixnum)
            }
            StringRef => (self.string_ref(), Type::Char),
            CharToInteger => {
                let character = self.expect(self.b(), Type::Char);
                (self.out.ins().ushr_imm_s(character, 6), Type::Fixnum)
            }
            ByteRef => {
                let (bytes, index) = self.position(Kind::Bytes);
                let byte = self.load_unit(I8, bytes, index, object_field(1));
                (self.out.ins().ishl_imm_s(byte, 2), Type::Fixnum)
            }
            Record if usize::from(instr.n) + 2 <= LARGEST_ALLOCATION => {
                let slots = [self.c()]
                    .into_iter()
                    .chain((0..instr.n.into()).map(|index: u32| self.get(instr.b + index)));
                let fields =
                    Vec::from_iter(Vec::from_iter(slots).into_iter().map(|slot| self.word(slot)));
                (self.allocate(Some(Kind::Record), &fields), self.record_type())
            }
            RecordRef => {
                let record = self.expect(self.b(), self.record_type());
                (self.out.load(record, object_field(1 + instr.n as isize)), Type::Any)
            }
            FieldImm if (0..1 << 16).contains(&instr.immediate().integer()) => {
                let (record, index) = (
                    self.expect(self.b(), Type::Object(Kind::Record)),
                    1 + instr.immediate().integer(),
                );
                let count = self.field_count(record);
                let has_field = self.out.compare(IntCC::UnsignedGreaterThan, count, index);
                self.guard(has_field);
                (self.out.load(record, object_field(index as isize)), Type::Any)
            }
            _ => return self.mutation(instr),
        };
        self.give(Slot::Tagged(result, known));
        true
    }

    fn mutation(&mut self, instr: Instr) -> bool {
        use Op::*;
        let mut value = self.a();
        let (object, offset) = match instr.op() {
            SetGlobal | SetBox => {
                if instr.op() == SetGlobal {
                    self.read_variable();
                }
                let variable = self.variable();
                let (era, floor) = (
                    self.out.load(variable, object_field(1)),
                    self.out.load_from_machine(offsets::ERA_FLOOR),
                );
                let is_assignable =
                    self.out.ins().icmp(IntCC::SignedGreaterThanOrEqual, era, floor);
                self.guard(is_assignable);
                (variable, object_field(0))
            }
            Tie => {
                let closure = self.word(self.a());
                self.captures.remove(&closure);
                value = self.c();
                (closure, field(Tag::Procedure, 1 + instr.b as isize))
            }
            SetCar | SetCdr => {
                let pair = self.expect(self.b(), Type::Pair);
                let [start, end] =
                    heap_offsets::FROZEN.map(|it| self.out.load_from_machine(offsets::HEAP + it));
                let size = self.out.ins().isub(end, start);
                let may_be_frozen = self.lies_in(pair, start, size);
                self.guard_against(may_be_frozen);
                (pair, field(Tag::Pair, if instr.op() == SetCar { -1 } else { 0 }))
            }
            VectorSet | VectorSetImm => {
                let (vector, slot) = self.element();
                self.guard_mutable(vector);
                (slot, object_field(0))
            }
            RecordSet => {
                let record = self.expect(self.b(), self.record_type());
                self.guard_mutable(record);
                (record, object_field(1 + instr.n as isize))
            }
            ByteSet => {
                let ((bytes, index), byte) = (self.position(Kind::Bytes), self.word(value));
                self.guard_mutable(bytes);
                let excess = self.out.mask(byte, !(0xFF << 2));
                self.guard_against(excess);
                let (address, byte) =
                    (self.out.ins().iadd(bytes, index), self.out.ins().ushr_imm_s(byte, 2));
                let byte = self.out.ins().ireduce(I8, byte);
                self.out.store(byte, address, object_field(1));
                self.state.checkpoint = None;
                return true;
            }
            _ => return false,
        };
        self.store(object, offset, value);
        true
    }

    /// Stores through the write barrier.
    fn store(&mut self, object: Value, offset: i32, value: Slot) {
        let word = self.word(value);
        self.state.checkpoint = None;
        if value.is_immediate() {
            return self.out.store(word, object, offset);
        }
        let (plain, done) = (self.out.next_block(), self.out.next_block());
        let [start, words] =
            heap_offsets::NURSERY.map(|it| self.out.load_from_machine(offsets::HEAP + it));
        let size = self.out.ins().ishl_imm_s(words, 3);
        let is_young = self.lies_in(word, start, size);
        self.out.go_on_if(is_young, plain);
        let slot = self.out.add(object, offset.into());
        let is_young = self.lies_in(slot, start, size);
        self.out.go_on_unless(is_young, plain);
        self.out.set_cold(self.out.current());
        self.out.call_helper(helpers::store as *const (), &[slot, word]);
        self.out.jump(done, &[]);
        self.out.switch_to(plain);
        self.out.store(word, object, offset);
        self.out.jump(done, &[]);
        self.out.switch_to(done);
    }

    fn lies_in(&mut self, address: Value, start: Value, size: Value) -> Value {
        let offset = self.out.ins().isub(address, start);
        self.out.ins().icmp(IntCC::UnsignedLessThan, offset, size)
    }

    fn guard_mutable(&mut self, object: Value) {
        let header = self.out.load(object, object_field(-1));
        let is_frozen = self.out.mask(header, Header::FROZEN as i64);
        self.guard_against(is_frozen);
    }

    /// The variable of the current instruction: a global's, or else `b`.
    fn variable(&mut self) -> Value {
        match self.instr().op() {
            Op::Unbox | Op::SetBox => self.word(self.b()),
            _ => self.out.constant(self.instr().wide()),
        }
    }

    /// What that variable holds, which may be nothing.
    pub(super) fn content(&mut self) -> Value {
        let variable = self.variable();
        self.out.load(variable, object_field(0))
    }

    fn read_variable(&mut self) -> Value {
        let content = self.content();
        let is_undefined = self.out.is(content, Word::UNDEFINED);
        self.guard_against(is_undefined);
        content
    }

    fn captured(&mut self, index: usize) -> Slot {
        let closure = self.word(self.get(CALLEE));
        let known = self.captures.get(&closure).map(|captures| captures[index]);
        known.unwrap_or_else(|| {
            Slot::Tagged(
                self.out.load(closure, field(Tag::Procedure, 1 + index as isize)),
                Type::Any,
            )
        })
    }

    fn make_closure(&mut self, instr: Instr) -> bool {
        let code = self.frame.code;
        let registers = (self.at + 1..).map(|at| code.instr(at)).flat_map(|it| [it.a, it.b, it.c]);
        let registers = Vec::from_iter(registers.take(instr.b as usize));
        let own = code.constant_of(self.at).word();
        let mut fields = vec![self.out.constant(own)];
        fields.extend(registers.iter().map(|&register| self.word(self.get(register))));
        let closure = self.allocate(Some(Kind::Closure), &fields);
        let captures =
            registers.iter().zip(&fields[1..]).map(|(&register, &word)| match self.get(register) {
                Slot::Callee => Slot::Tagged(word, Type::Procedure),
                slot => slot,
            });
        self.captures.insert(closure, Vec::from_iter(captures));
        self.give(Slot::Tagged(closure, Type::Closure(own)));
        true
    }

    fn descend(&mut self, mut path: u32) -> Value {
        let mut part = self.b();
        while path > 1 {
            let pair = self.expect(part, Type::Pair);
            part = Slot::Tagged(
                self.out.load(pair, field(Tag::Pair, (path as isize & 1) - 1)),
                Type::Any,
            );
            path >>= 1;
        }
        self.word(part)
    }

    fn field_count(&mut self, object: Value) -> Value {
        let header = self.out.load(object, object_field(-1));
        self.out.ins().ushr_imm_s(header, i64::from(Header::FIELDS_SHIFT))
    }

    /// The object `b` of that kind, and the index `c`, which is guarded to be one of its own.
    fn position(&mut self, kind: Kind) -> (Value, Value) {
        let (object, index) = (self.expect(self.b(), Type::Object(kind)), self.c());
        let index = self.expect(index, Type::Fixnum);
        let (length, integer) =
            (self.out.load(object, object_field(0)), self.out.ins().ushr_imm_s(index, 2));
        let is_inside = self.out.ins().icmp(IntCC::UnsignedLessThan, index, length);
        self.guard(is_inside);
        (object, integer)
    }

    /// The vector `b`, and that moved on so that its first field is element `c`.
    fn element(&mut self) -> (Value, Value) {
        let (vector, index) = (self.expect(self.b(), Type::Object(Kind::Vector)), self.c());
        let index = self.expect(index, Type::Fixnum);
        let (length, integer) = (self.field_count(vector), self.out.ins().ushr_imm_s(index, 2));
        let is_inside = self.out.ins().icmp(IntCC::UnsignedLessThan, integer, length);
        self.guard(is_inside);
        let offset = self.out.ins().ishl_imm_s(index, 1);
        (vector, self.out.ins().iadd(vector, offset))
    }

    fn load_unit(
        &mut self,
        of: cranelift_codegen::ir::Type,
        object: Value,
        index: Value,
        offset: i32,
    ) -> Value {
        let distance = self.out.ins().imul_imm_s(index, i64::from(of.bytes()));
        let address = self.out.ins().iadd(object, distance);
        let unit = self.out.load_as(of, address, offset);
        self.out.ins().uextend(I64, unit)
    }

    fn string_ref(&mut self) -> Value {
        let (string, index) = self.position(Kind::String);
        let (wide, done) = (self.out.cold_block(), self.out.next_block());
        let text = self.out.load(string, object_field(1));
        let is_narrow = self.out.is(text, Word::FALSE);
        self.out.go_on_if(is_narrow, wide);
        let unit = self.load_unit(I8, string, index, object_field(2));
        self.out.jump(done, &[unit]);
        self.out.switch_to(wide);
        let unit = self.load_unit(I32, text, index, object_field(1));
        self.out.jump(done, &[unit]);
        self.out.switch_to(done);
        let unit = self.out.parameter(done, I64);
        let shifted = self.out.ins().ishl_imm_s(unit, 8);
        self.out.add(shifted, CHARACTER as i64)
    }

    fn record_type(&self) -> Type {
        Type::Record(self.frame.code.constant_of(self.at).word())
    }
}

/// Predicates.
impl Translator<'_, '_, '_> {
    /// The edges on which the current test holds and fails, unless it is better left to the interpreter.
    pub(super) fn predicate(&mut self, op: Op) -> Option<[Edge; 2]> {
        use Op::*;
        let wanted = match op {
            IfPair => Type::Pair,
            IfProcedure => Type::Procedure,
            IfChar => Type::Char,
            IfSymbol => Type::Object(Kind::Symbol),
            IfString => Type::Object(Kind::String),
            IfVector => Type::Object(Kind::Vector),
            IfRecord => self.record_type(),
            IfInstance if !self.feedback().has_missed => return Some(self.is_instance()),
            IfEqv | IfEqual | IfAlike | IfNumber => return Some(self.on_atoms(op)),
            _ => return self.condition(op).map(|holds| self.fork(holds)),
        };
        // A float is boxed first, as that may fail too.
        self.word(self.b());
        let fails = Edge { block: self.out.next_block(), state: self.state.clone() };
        self.on_failure = Some(fails.block);
        self.expect(self.b(), wanted);
        self.on_failure = None;
        let holds = self.out.next_block();
        self.out.jump(holds, &[]);
        Some([Edge { block: holds, state: self.state.clone() }, fails])
    }

    fn is_instance(&mut self) -> [Edge; 2] {
        let (word, wanted) = (self.word(self.b()), self.c());
        let wanted = self.expect(wanted, Type::Object(Kind::RecordType));
        let fails = Edge { block: self.out.next_block(), state: self.state.clone() };
        self.on_failure = Some(fails.block);
        self.expect(self.b(), Type::Object(Kind::Record));
        self.guard_record_type(word, wanted);
        self.on_failure = None;
        [self.edge(), fails]
    }

    fn condition(&mut self, op: Op) -> Option<Value> {
        use Op::*;
        let is_plain = !self.feedback().has_missed;
        Some(match op {
            IfTrue => {
                let word = self.word(self.b());
                self.out.compare(IntCC::NotEqual, word, Word::FALSE.0 as i64)
            }
            IfTruthy => {
                let word = self.word(self.b());
                let others = self.out.mask(word, !(Word::FALSE.0 ^ Word::NIL.0) as i64);
                self.out.compare(IntCC::NotEqual, others, Word::FALSE.0 as i64)
            }
            IfEq | IfEqImm | IfEqConst | IfSameChar | IfSameCharImm if is_plain => {
                let wanted =
                    if matches!(op, IfSameChar | IfSameCharImm) { Type::Char } else { Type::Any };
                let [x, y] = [self.b(), self.c()].map(|slot| self.expect(slot, wanted));
                self.out.ins().icmp(IntCC::Equal, x, y)
            }
            IfParity if is_plain => {
                let word = self.expect(self.b(), Type::Fixnum);
                let bit = self.out.mask(word, 4);
                self.out.compare(
                    if self.instr().c == 0 { IntCC::Equal } else { IntCC::NotEqual },
                    bit,
                    0,
                )
            }
            IfEmpty if is_plain => {
                let word = self.word(self.b());
                let (is_pair, is_empty) =
                    (self.out.has_tag(word, Tag::Pair as u64, 7), self.out.is(word, Word::NULL));
                let is_list = self.out.ins().bor(is_pair, is_empty);
                self.guard(is_list);
                is_empty
            }
            _ => return None,
        })
    }

    /// A test that is quick on the commonest operands, and else is the interpreter's.
    fn on_atoms(&mut self, op: Op) -> [Edge; 2] {
        let atoms: &[_] = match op {
            Op::IfNumber => &[Some(Type::Any), None],
            _ if self.feedback().was_exact => {
                &[Some(Type::Fixnum), Some(Type::Object(Kind::Symbol)), None]
            }
            _ => &[Some(Type::Object(Kind::Symbol)), Some(Type::Char), None],
        };
        [self.b(), self.c()].into_iter().for_each(|slot| _ = self.word(slot));
        let forks = self.in_turn(atoms, |this, atom| {
            let holds = match *atom {
                None => this.perform_test(),
                Some(_) if op == Op::IfNumber => {
                    let word = this.word(this.b());
                    let is_object = this.out.has_tag(word, Tag::Object as u64, 7);
                    this.guard_against(is_object);
                    this.out.has_tag(word, 0, 1)
                }
                Some(atom) => {
                    let (x, y) = (this.expect(this.b(), atom), this.c());
                    let y = this.word(y);
                    this.out.ins().icmp(IntCC::Equal, x, y)
                }
            };
            this.fork(holds)
        });
        self.merge_forks(forks)
    }
}
