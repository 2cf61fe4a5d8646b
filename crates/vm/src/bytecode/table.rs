//! Every opcode, once: what it means, what its fields `a`, `b` and `c` hold, and its fast path.
//!
//! A fast path that does not apply *misses*. The machine then calls builtin number `n` on the
//! operands, so an instruction such as `Add` is right for every argument, and fails as `+` does.

/// Hands the table to a macro: first the name of the interpreter, then the three kinds of opcode.
macro_rules! with_opcodes {
    ($consumer:ident) => {
        $consumer! { vm;
            // How a procedure starts. `a` is the size of its frame, `b` the argument count with
            // which a caller may skip this instruction, `c` the least count, and `n` is 1 if it
            // takes more.
            entries {
                /// Checks the argument count.
                Enter = vm.enter();
                /// Gathers the arguments after the first `c` in a list.
                EnterRest = vm.enter_rest();
                /// Compiles the procedure, and starts again.
                EnterUncompiled = vm.defer();
                /// Runs a builtin.
                EnterBuiltin = vm.enter_builtin();
                /// Runs a host's function.
                EnterHost = vm.defer();
                /// Starts the first clause of a `case-lambda` that fits.
                EnterCases = vm.enter_cases();
                /// Gives a parameter object's value.
                EnterParameter = vm.enter_parameter();
                /// Makes a record.
                EnterConstructor = vm.enter_constructor();
                /// Tests for a record's type.
                EnterPredicate = vm.enter_predicate();
                /// Reads a record's field.
                EnterAccessor = vm.enter_accessor();
                /// Changes a record's field.
                EnterModifier = vm.enter_modifier();
                /// Is `apply`.
                EnterApply = vm.enter_apply();
                /// Calls its first argument on the values that its second holds.
                EnterApplyValues = vm.enter_apply_values();
                /// Is `call/cc`.
                EnterCapture = vm.enter_capture();
                /// Is `yield`.
                EnterYield = vm.defer();
                /// Reinstates a continuation.
                EnterContinuation = vm.enter_continuation();
            }

            actions {
                /// Does nothing.
                Nop(Unused, Unused, Unused) = vm.next();
                /// Spends fuel: a unit for a long stretch of code, and more for `a` words that are copied.
                Tick(Number, Unused, Unused) = vm.tick();
                /// `a = b`
                Move(Out, In, Unused) = vm.give(vm.b());
                /// `a =` a value that is not in the heap.
                Load(Out, Word, Unused) = vm.give(vm.wide());
                /// `a =` a constant.
                Constant(Out, Unused, Const) = vm.give(vm.constant());

                /// `a =` a global.
                Global(Out, Cell, Unused) = vm.read_variable(vm.wide());
                /// Assigns `a` to a global that is defined.
                SetGlobal(In, Cell, Unused) = vm.assign(vm.wide(), vm.a());
                /// Defines a global as `a`.
                Define(In, Cell, Unused) = vm.defer();
                /// Lets a debugger stop before the code of lines `a` to `b`, or after a call if they are 0.
                Probe(Number, Number, Unused) = vm.defer();
                /// `a =` a new variable that holds `b`.
                Box(Out, In, Unused) = vm.make_variable();
                /// `a =` the content of the variable `b`.
                Unbox(Out, In, Unused) = vm.read_variable(vm.b());
                /// Assigns `a` to the variable `b`.
                SetBox(In, In, Unused) = vm.initialise(vm.b(), vm.a());
                /// `a =` captured value number `b`.
                Captured(Out, Number, Unused) = vm.captured();
                /// `a =` a closure of the code `c` over the `b` registers that follow.
                Closure(Out, Number, Const) = vm.make_closure();
                /// Three registers for the `Closure` before it. It is never run.
                Captures(In, In, In) = vm.next();
                /// Makes `c` the captured value number `b` of the closure `a`.
                Tie(In, Number, In) = vm.tie();

                /// Goes forward.
                Jump(Offset, Unused, Unused) = vm.jump();
                /// Spends fuel and goes back. The procedure's body starts `b` bytes back.
                Loop(Offset, Unused, Unused) = vm.repeat();
                /// Goes to the stub of a deoptimised site, or back from one.
                JumpFar(Unused, Address, Unused) = vm.jump_far();
                /// Calls `b` on `c` arguments, with a frame at `a`, where the result will be.
                Call(Out, In, Number) = vm.call(vm.b(), vm.instr().c);
                /// As `Call`, for a global and `n` arguments.
                CallGlobal(Out, Cell, Unused) = vm.call(vm.global(), vm.instr().n.into());
                /// As `Call`, for the running procedure, whose body is `b` bytes back.
                CallSelf(Out, Unused, Unused) = vm.call_self();
                /// Calls `b` on the first `c` arguments of this frame, in its place.
                TailCall(Unused, In, Number) = vm.tail_call(vm.b(), vm.instr().c);
                /// As `TailCall`, for a global and `n` arguments.
                TailCallGlobal(Unused, Cell, Unused) = vm.tail_call(vm.global(), vm.instr().n.into());
                /// Returns `a`.
                Return(In, Unused, Unused) = vm.leave(vm.a());
                /// Returns a value that is not in the heap.
                ReturnWord(Unused, Word, Unused) = vm.leave(vm.wide());
                /// Where the lowest frame of the stack returns to.
                Underflow(Unused, Unused, Unused) = vm.underflow();
                /// Where the frame above an interrupted one returns to.
                Resume(Unused, Unused, Unused) = vm.defer();

                /// `a =` builtin number `n` of the `c` registers from `b` on.
                Builtin(Out, Row, Number) = vm.builtin_of_row();
                /// `a =` builtin number `n` of `b` and `c`.
                Builtin2(Out, In, In) = vm.builtin_of_two();

                /// `a = b + c`
                Add(Out, In, In) = vm.add(vm.c());
                /// `a = b + c`
                AddImm(Out, In, Imm) = vm.add(vm.fixnum());
                /// `a = b - c`
                Subtract(Out, In, In) = vm.subtract(vm.c());
                /// `a = b - c`
                SubtractImm(Out, In, Imm) = vm.subtract(vm.fixnum());
                /// `a = b * c`
                Multiply(Out, In, In) = vm.multiply(vm.c());
                /// `a = b * c`
                MultiplyImm(Out, In, Imm) = vm.multiply(vm.fixnum());
                /// `a = b / c`
                Divide(Out, In, In) = vm.divide();
                /// `a = (quotient b c)`
                Quotient(Out, In, In) = vm.quotient(vm.c());
                /// `a = (quotient b c)`
                QuotientImm(Out, In, Imm) = vm.quotient(vm.fixnum());
                /// `a = (remainder b c)`
                Remainder(Out, In, In) = vm.remainder(vm.c());
                /// `a = (remainder b c)`
                RemainderImm(Out, In, Imm) = vm.remainder(vm.fixnum());
                /// `a = (modulo b c)`
                Modulo(Out, In, In) = vm.modulo(vm.c());
                /// `a = (modulo b c)`
                ModuloImm(Out, In, Imm) = vm.modulo(vm.fixnum());
                /// `a = (min b c)`
                Min(Out, In, In) = vm.on_fixnums(vm.c(), i64::min);
                /// `a = (max b c)`
                Max(Out, In, In) = vm.on_fixnums(vm.c(), i64::max);
                /// `a = (bitwise-and b c)`
                BitAnd(Out, In, In) = vm.on_fixnums(vm.c(), |x, y| x & y);
                /// `a = (bitwise-ior b c)`
                BitOr(Out, In, In) = vm.on_fixnums(vm.c(), |x, y| x | y);
                /// `a = (bitwise-xor b c)`
                BitXor(Out, In, In) = vm.on_fixnums(vm.c(), |x, y| x ^ y);
                /// `a = -b`
                Negate(Out, In, Unused) = vm.on_number(i64::checked_neg, |x| -x);
                /// `a = (abs b)`
                Abs(Out, In, Unused) = vm.on_number(i64::checked_abs, f64::abs);

                /// `a = (cons b c)`
                Cons(Out, In, In) = vm.cons();
                /// `a = (cons b c)`, where `c` is a pair or the empty list.
                Prepend(Out, In, In) = vm.prepend();
                /// `a = (car b)`
                Car(Out, In, Unused) = vm.descend(0b1_0);
                /// `a = (cdr b)`
                Cdr(Out, In, Unused) = vm.descend(0b1_1);
                /// `a = (cadr b)`
                Cadr(Out, In, Unused) = vm.descend(0b1_01);
                /// `a = (cddr b)`
                Cddr(Out, In, Unused) = vm.descend(0b1_11);
                /// `a =` a part of `b`: a cdr for each 1 in `c` and a car for each 0, lowest bit
                /// first, below the highest 1.
                Cxr(Out, In, Number) = vm.descend(vm.instr().c);
                /// `(set-car! b a)`
                SetCar(In, In, Unused) = vm.set_in_pair(0);
                /// `(set-cdr! b a)`
                SetCdr(In, In, Unused) = vm.set_in_pair(1);
                /// `a = (vector-ref b c)`
                VectorRef(Out, In, In) = vm.vector_ref(vm.c());
                /// `a = (vector-ref b c)`
                VectorRefImm(Out, In, Imm) = vm.vector_ref(vm.fixnum());
                /// `(vector-set! b c a)`
                VectorSet(In, In, In) = vm.vector_set(vm.c());
                /// `(vector-set! b c a)`
                VectorSetImm(In, In, Imm) = vm.vector_set(vm.fixnum());
                /// `a = (vector-length b)`
                VectorLength(Out, In, Unused) = vm.vector_length();
                /// `a = (string-ref b c)`
                StringRef(Out, In, In) = vm.string_ref();
                /// `a = (string-length b)`
                StringLength(Out, In, Unused) = vm.string_length();
                /// `a = (char->integer b)`
                CharToInteger(Out, In, Unused) = vm.char_to_integer();
                /// `a = (bytevector-u8-ref b c)`
                ByteRef(Out, In, In) = vm.byte_ref();
                /// `(bytevector-u8-set! b c a)`
                ByteSet(In, In, In) = vm.byte_set();
                /// `a =` a record of the type `c`, with the `n` registers from `b` on.
                Record(Out, Row, Const) = vm.make_record();
                /// `a =` field `n` of `b`, a record of the type `c`.
                RecordRef(Out, In, Const) = vm.record_ref();
                /// Stores `a` in field `n` of `b`, a record of the type `c`.
                RecordSet(In, In, Const) = vm.record_set();
                /// `a =` field `c` of `b`, a record of any type.
                FieldImm(Out, In, Imm) = vm.field_ref(vm.fixnum());
            }

            // Each gives two opcodes, which go `a` bytes forward if the test holds, and unless it
            // does.
            tests {
                /// `b` is not false.
                IfTrue / UnlessTrue(In, Unused) = vm.is_true();
                /// `b` is neither false nor nil.
                IfTruthy / UnlessTruthy(In, Unused) = vm.is_truthy();
                /// `(eq? b c)`
                IfEq / UnlessEq(In, In) = vm.is(vm.c());
                /// `(eq? b c)`
                IfEqImm / UnlessEqImm(In, Imm) = vm.is(vm.immediate());
                /// `(eq? b c)`
                IfEqConst / UnlessEqConst(In, Const) = vm.is(vm.constant());
                /// `(eqv? b c)`
                IfEqv / UnlessEqv(In, In) = vm.is_eqv();
                /// `(equal? b c)`
                IfEqual / UnlessEqual(In, In) = vm.is_equal();
                /// As `IfEqual`, but the empty list may be like an object of another type.
                IfAlike / UnlessAlike(In, In) = vm.is_alike();
                /// `b` is the empty list and not a pair.
                IfEmpty / UnlessEmpty(In, Unused) = vm.is_empty();
                /// `b = c`
                IfSame / UnlessSame(In, In) = vm.compare(vm.c(), i64::eq, f64::eq);
                /// `b = c`
                IfSameImm / UnlessSameImm(In, Imm) = vm.compare(vm.fixnum(), i64::eq, f64::eq);
                /// `b < c`
                IfLess / UnlessLess(In, In) = vm.compare(vm.c(), i64::lt, f64::lt);
                /// `b < c`
                IfLessImm / UnlessLessImm(In, Imm) = vm.compare(vm.fixnum(), i64::lt, f64::lt);
                /// `b <= c`
                IfAtMost / UnlessAtMost(In, In) = vm.compare(vm.c(), i64::le, f64::le);
                /// `b <= c`
                IfAtMostImm / UnlessAtMostImm(In, Imm) = vm.compare(vm.fixnum(), i64::le, f64::le);
                /// `b > c`
                IfGreater / UnlessGreater(In, In) = vm.compare(vm.c(), i64::gt, f64::gt);
                /// `b > c`
                IfGreaterImm / UnlessGreaterImm(In, Imm) = vm.compare(vm.fixnum(), i64::gt, f64::gt);
                /// `b >= c`
                IfAtLeast / UnlessAtLeast(In, In) = vm.compare(vm.c(), i64::ge, f64::ge);
                /// `b >= c`
                IfAtLeastImm / UnlessAtLeastImm(In, Imm) = vm.compare(vm.fixnum(), i64::ge, f64::ge);
                /// The integer `b` leaves `c` when it is halved.
                IfParity / UnlessParity(In, Number) = vm.has_parity();
                /// `(char=? b c)`
                IfSameChar / UnlessSameChar(In, In) = vm.is_same_char(vm.c());
                /// `(char=? b c)`
                IfSameCharImm / UnlessSameCharImm(In, Imm) = vm.is_same_char(vm.immediate());
                /// `(pair? b)`
                IfPair / UnlessPair(In, Unused) = vm.has_tag(Tag::Pair);
                /// `(procedure? b)`
                IfProcedure / UnlessProcedure(In, Unused) = vm.has_tag(Tag::Procedure);
                /// `(symbol? b)`
                IfSymbol / UnlessSymbol(In, Unused) = vm.has_kind(Kind::Symbol);
                /// `(string? b)`
                IfString / UnlessString(In, Unused) = vm.has_kind(Kind::String);
                /// `(vector? b)`
                IfVector / UnlessVector(In, Unused) = vm.has_kind(Kind::Vector);
                /// `(char? b)`
                IfChar / UnlessChar(In, Unused) = vm.is_char();
                /// `(number? b)`
                IfNumber / UnlessNumber(In, Unused) = vm.is_number();
                /// `b` is a record of the type `c`.
                IfRecord / UnlessRecord(In, Const) = vm.is_record();
                /// `b` is a record of the type in the register `c`.
                IfInstance / UnlessInstance(In, In) = vm.is_instance();
            }
        }
    };
}

pub(crate) use with_opcodes;
