//! Instruction selection: which builtins have instructions, and which.

use osier_runtime::word::Word;

use osier_vm::bytecode::Op;

/// How the instructions for a builtin are put together.
#[derive(Clone, Copy)]
pub(crate) enum Selection {
    /// One operand gives a value. The number goes in `c`.
    Unary(Op, u32),
    /// Two operands give a value, and more are folded in from the left.
    Binary(Binary),
    /// The last operand is stored in the first, at the index between them if there is one.
    Store(Binary),
    /// A test of one operand. The number goes in `c`.
    Predicate(Op, u32),
    /// A test of two operands.
    Compare(Binary),
    /// An equivalence, which is `eq?` if one operand is a constant atom.
    Equivalence(Op),
    /// The opposite of a value's truth, which that test finds.
    Not(Op),
    /// Its operand, but false for nil: what makes a test of a value where nil counts as false.
    NilAsFalse,
}

#[derive(Clone, Copy)]
pub(crate) struct Binary {
    pub on_registers: Op,
    /// For when the second operand is a small constant.
    pub on_right: Option<Op>,
    /// For when the first is, with the operands exchanged.
    pub on_left: Option<Op>,
}

impl Selection {
    pub fn is_test(self) -> bool {
        matches!(self, Selection::Predicate(..) | Selection::Compare(_) | Selection::Equivalence(_))
    }
}

/// How to compile a call of the builtin `name` with `count` arguments, if it has instructions.
///
/// The names with `%`, but for those of `match`, are no builtins. They are there for other languages'
/// builtins to be [compiled as](crate::SystemNamespace::compiled_as).
pub(crate) fn select(name: &str, count: usize) -> Option<Selection> {
    let plain = |on_registers| Binary { on_registers, on_right: None, on_left: None };
    let right = |op, immediate| Binary { on_right: Some(immediate), ..plain(op) };
    let both = |op, immediate, mirrored| Binary { on_left: Some(mirrored), ..right(op, immediate) };
    let is = |word: Word| Selection::Predicate(Op::IfEqImm, word.0 as u32);
    Some(match (name, count) {
        ("+", 2..) => Selection::Binary(both(Op::Add, Op::AddImm, Op::AddImm)),
        ("-", 2..) => Selection::Binary(right(Op::Subtract, Op::SubtractImm)),
        ("*", 2..) => Selection::Binary(both(Op::Multiply, Op::MultiplyImm, Op::MultiplyImm)),
        ("/", 2..) => Selection::Binary(plain(Op::Divide)),
        ("quotient" | "truncate-quotient", 2) => {
            Selection::Binary(right(Op::Quotient, Op::QuotientImm))
        }
        ("remainder" | "truncate-remainder", 2) => {
            Selection::Binary(right(Op::Remainder, Op::RemainderImm))
        }
        ("modulo" | "floor-remainder", 2) => Selection::Binary(right(Op::Modulo, Op::ModuloImm)),
        ("min", 2..) => Selection::Binary(plain(Op::Min)),
        ("max", 2..) => Selection::Binary(plain(Op::Max)),
        ("bitwise-and", 2..) => Selection::Binary(plain(Op::BitAnd)),
        ("bitwise-ior", 2..) => Selection::Binary(plain(Op::BitOr)),
        ("bitwise-xor", 2..) => Selection::Binary(plain(Op::BitXor)),
        ("-", 1) => Selection::Unary(Op::Negate, 0),
        ("abs", 1) => Selection::Unary(Op::Abs, 0),

        ("=", 2) => Selection::Compare(both(Op::IfSame, Op::IfSameImm, Op::IfSameImm)),
        ("<", 2) => Selection::Compare(both(Op::IfLess, Op::IfLessImm, Op::IfGreaterImm)),
        (">", 2) => Selection::Compare(both(Op::IfGreater, Op::IfGreaterImm, Op::IfLessImm)),
        ("<=", 2) => Selection::Compare(both(Op::IfAtMost, Op::IfAtMostImm, Op::IfAtLeastImm)),
        (">=", 2) => Selection::Compare(both(Op::IfAtLeast, Op::IfAtLeastImm, Op::IfAtMostImm)),
        ("zero?", 1) => Selection::Predicate(Op::IfSameImm, 0),
        ("positive?", 1) => Selection::Predicate(Op::IfGreaterImm, 0),
        ("negative?", 1) => Selection::Predicate(Op::IfLessImm, 0),
        ("even?", 1) => Selection::Predicate(Op::IfParity, 0),
        ("odd?", 1) => Selection::Predicate(Op::IfParity, 1),

        ("not", 1) => Selection::Not(Op::UnlessTrue),
        ("%falsy?", 1) => Selection::Not(Op::UnlessTruthy),
        ("%nil->false", 1) => Selection::NilAsFalse,
        ("%alike?", 2) => Selection::Equivalence(Op::IfAlike),
        ("%empty?", 1) => Selection::Predicate(Op::IfEmpty, 0),
        ("%prepend", 2) => Selection::Binary(plain(Op::Prepend)),
        ("nil?", 1) => is(Word::NIL),
        ("eq?", 2) => Selection::Equivalence(Op::IfEq),
        ("eqv?", 2) => Selection::Equivalence(Op::IfEqv),
        ("equal?", 2) => Selection::Equivalence(Op::IfEqual),
        ("char=?", 2) => {
            Selection::Compare(both(Op::IfSameChar, Op::IfSameCharImm, Op::IfSameCharImm))
        }
        ("null?", 1) => is(Word::NULL),
        ("eof-object?", 1) => is(Word::EOF),
        ("pair?", 1) => Selection::Predicate(Op::IfPair, 0),
        ("procedure?", 1) => Selection::Predicate(Op::IfProcedure, 0),
        ("symbol?", 1) => Selection::Predicate(Op::IfSymbol, 0),
        ("string?", 1) => Selection::Predicate(Op::IfString, 0),
        ("vector?", 1) => Selection::Predicate(Op::IfVector, 0),
        ("char?", 1) => Selection::Predicate(Op::IfChar, 0),
        ("number?", 1) => Selection::Predicate(Op::IfNumber, 0),

        ("cons" | "pair", 2) => Selection::Binary(plain(Op::Cons)),
        ("car" | "first", 1) => Selection::Unary(Op::Car, 0),
        ("cdr" | "rest", 1) => Selection::Unary(Op::Cdr, 0),
        ("cadr" | "second", 1) => Selection::Unary(Op::Cadr, 0),
        ("cddr", 1) => Selection::Unary(Op::Cddr, 0),
        ("third", 1) => Selection::Unary(Op::Cxr, path("caddr")?),
        ("set-car!", 2) => Selection::Store(plain(Op::SetCar)),
        ("set-cdr!", 2) => Selection::Store(plain(Op::SetCdr)),
        ("vector-ref", 2) => Selection::Binary(right(Op::VectorRef, Op::VectorRefImm)),
        ("vector-set!", 3) => Selection::Store(right(Op::VectorSet, Op::VectorSetImm)),
        ("vector-length", 1) => Selection::Unary(Op::VectorLength, 0),
        ("%match-type?", 2) => Selection::Compare(plain(Op::IfInstance)),
        ("%match-field", 2) => Selection::Binary(right(Op::Builtin2, Op::FieldImm)),
        ("string-ref", 2) => Selection::Binary(plain(Op::StringRef)),
        ("string-length", 1) => Selection::Unary(Op::StringLength, 0),
        ("char->integer", 1) => Selection::Unary(Op::CharToInteger, 0),
        ("bytevector-u8-ref", 2) => Selection::Binary(plain(Op::ByteRef)),
        ("bytevector-u8-set!", 3) => Selection::Store(plain(Op::ByteSet)),
        (_, 1) => Selection::Unary(Op::Cxr, path(name)?),
        _ => return None,
    })
}

/// What [`Op::Cxr`] takes to do as `name`, if that is such as `cadar`.
fn path(name: &str) -> Option<u32> {
    let steps = name.strip_prefix('c')?.strip_suffix('r').filter(|steps| steps.len() > 1)?;
    steps.chars().try_fold(1, |path, step| Some(path << 1 | "ad".find(step)? as u32))
}
