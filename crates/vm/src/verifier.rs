//! The bytecode verifier: it checks what the interpreter takes for granted of the compiler's output.
//!
//! That is registers within the frame, jumps to the starts of instructions, constants and builtins
//! that exist and suit their opcodes, and no way to run off the end or to loop without spending
//! fuel. It does not follow values through registers, so it cannot tell that `Unbox` gets a box.

use std::fmt;

use osier_runtime::word::Tag;
use osier_runtime::{Builtin, RecordType, Value};

use crate::bytecode::{
    Argument, Assembly, CALLEE, Delivery, FIRST_ARGUMENT, Field, Instr, Op, Register, Site,
    fused_handler,
};
use crate::code::{Code, WORDS_PER_INSTR};

/// What is wrong with some code.
#[derive(Debug, PartialEq, Eq)]
pub struct Flaw {
    /// The number of the instruction.
    pub at: usize,
    /// The rule that it breaks.
    pub rule: &'static str,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at instruction {}: {}", self.at, self.rule)
    }
}

type Verdict = Result<(), &'static str>;

fn require(holds: bool, rule: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(rule) }
}

/// Checks code that is to run in a frame of that size, with those numbered `builtins`.
pub fn verify(assembly: &Assembly<'_>, frame: Register, builtins: &[&Builtin]) -> Result<(), Flaw> {
    let verifier = Verifier { assembly, frame: frame.into(), builtins };
    for at in 0..assembly.instrs.len() {
        verifier.instruction(at).map_err(|rule| Flaw { at, rule })?;
    }
    for site in &assembly.sites {
        verifier.site(site).map_err(|rule| Flaw { at: site.start as usize, rule })?;
    }
    Ok(())
}

/// How many values a closure of `code` must have captured.
pub(crate) fn captures_needed(code: Code<'_>) -> u32 {
    let instrs = (0..code.instr_count()).map(|index| code.instr(index));
    instrs.filter(|instr| instr.op() == Op::Captured).map(|instr| instr.b + 1).max().unwrap_or(0)
}

struct Verifier<'a, 'h> {
    assembly: &'a Assembly<'h>,
    frame: u64,
    builtins: &'a [&'a Builtin],
}

impl<'h> Verifier<'_, 'h> {
    fn instruction(&self, at: usize) -> Verdict {
        let instrs = &self.assembly.instrs;
        let (instr, op) = (instrs[at], instrs[at].op());
        let is_fused_well = !instr.is_fused() || instr.handler == fused_handler(instrs, at);
        require(is_fused_well, "a pair's second instruction must follow its first")?;
        let is_last = at + 1 == instrs.len();
        require(!is_last || op.ends_block() || op == Op::EnterUncompiled, "code must not run on")?;
        require(at == 0 || !op.is_entry(), "an entry must come first")?;
        let contents = op.fields().into_iter().zip([instr.a, instr.b, instr.c]);
        contents.into_iter().try_for_each(|(field, content)| self.field(at, field, content))?;
        self.operation(at, instr)
    }

    fn field(&self, at: usize, field: Field, content: u32) -> Verdict {
        let instr = self.assembly.instrs[at];
        match field {
            Field::Unused | Field::Number | Field::Row | Field::Address => Ok(()),
            // `Captures` has zeros in the fields that it does not need.
            Field::In if instr.op() == Op::Captures => self.registers(content, 1),
            Field::In | Field::Out => {
                let first = if field == Field::In { CALLEE } else { FIRST_ARGUMENT };
                require(content >= first, "the return address and the callee are not for use")?;
                self.registers(content, 1)
            }
            Field::Imm => match instr.op() {
                Op::IfEqImm | Op::UnlessEqImm | Op::IfSameCharImm | Op::UnlessSameCharImm => {
                    require(!instr.immediate().is_pointer(), "an immediate is no address")
                }
                _ => require(instr.immediate().is_fixnum(), "this immediate must be a fixnum"),
            },
            Field::Word => require(!instr.wide().is_pointer(), "an immediate is no address"),
            Field::Cell => require(instr.wide().has_tag(Tag::Object), "a cell is an object"),
            Field::Const => self.constant(at).map(drop),
            Field::Offset => {
                let is_whole = content.is_multiple_of(size_of::<Instr>() as u32);
                require(is_whole, "a jump must land on the start of an instruction")?;
                let is_back = instr.distance() <= 0;
                require(is_back == (instr.op() == Op::Loop), "only `Loop` goes back, for fuel")?;
                self.target(at.wrapping_add_signed(instr.distance()))
            }
        }
    }

    /// What an opcode needs beyond what the kinds of its fields say.
    fn operation(&self, at: usize, instr: Instr) -> Verdict {
        let (Instr { a, b, c, .. }, n) = (instr, u32::from(instr.n));
        let call =
            |base: u32, count: u32| self.registers(base.saturating_add(FIRST_ARGUMENT), count);
        match instr.op() {
            Op::Enter | Op::EnterRest => call(0, c.saturating_add(n)),
            Op::Call => call(a, c),
            Op::CallGlobal => call(a, n),
            Op::TailCall => call(0, c),
            Op::TailCallGlobal => call(0, n),
            Op::Loop => require(
                at.checked_sub(b as usize / size_of::<Instr>()) == Some(1),
                "it must know the body",
            ),
            Op::CallSelf => {
                let entry = self.assembly.instrs[0];
                let body = at.checked_sub(b as usize / size_of::<Instr>());
                require(entry.op() == Op::Enter && body == Some(1), "it must go to the body")?;
                call(a, entry.c)
            }
            Op::Builtin => self.registers(b, c).and(self.builtin(instr.n, Some(c))),
            Op::Builtin2 => self.builtin(instr.n, Some(2)),
            Op::Closure => self.closure(at, b),
            Op::Captures => {
                let before = self.assembly.instrs[..at].last().map(Instr::op);
                require(matches!(before, Some(Op::Closure | Op::Captures)), "it needs a closure")
            }
            Op::Record => {
                require(self.field_count(at)? == n, "a record needs a value for each field")?;
                self.registers(b, n)
            }
            Op::RecordRef | Op::RecordSet => {
                require(n < self.field_count(at)?, "the record type must have the field")
            }
            Op::IfRecord | Op::UnlessRecord => self.field_count(at).map(drop),
            Op::IfTrue
            | Op::UnlessTrue
            | Op::IfTruthy
            | Op::UnlessTruthy
            | Op::IfEq
            | Op::UnlessEq => Ok(()),
            // These call builtin number `n` unchecked when their fast path does not apply.
            op if op.is_binary() => self.builtin(instr.n & !Instr::SWAPPED, None),
            _ => Ok(()),
        }
    }

    fn registers(&self, first: Register, count: u32) -> Verdict {
        require(
            u64::from(first) + u64::from(count) <= self.frame,
            "registers must lie in the frame",
        )
    }

    fn target(&self, index: usize) -> Verdict {
        let op = self.assembly.instrs.get(index).map(Instr::op);
        require(
            op.is_some_and(|op| !op.is_entry() && op != Op::Captures),
            "a jump must land in code",
        )
    }

    fn constant(&self, at: usize) -> Result<Value<'h>, &'static str> {
        let Assembly { instrs, constants, .. } = self.assembly;
        let index = (instrs[at].c as usize).checked_sub((instrs.len() - at) * WORDS_PER_INSTR);
        index.and_then(|index| constants.get(index).copied()).ok_or("the constant must exist")
    }

    fn field_count(&self, at: usize) -> Result<u32, &'static str> {
        let of = self.constant(at)?.cast::<RecordType<'h>>().ok_or("it needs a record type")?;
        Ok(of.field_names().len() as u32)
    }

    fn builtin(&self, number: u16, count: Option<u32>) -> Verdict {
        let builtin = self.builtins.get(usize::from(number)).ok_or("the builtin must exist")?;
        let is_taken = count.is_none_or(|count| builtin.arity.accepts(count as usize));
        require(is_taken, "the builtin must take that many arguments")
    }

    fn closure(&self, at: usize, count: u32) -> Verdict {
        let code = Code::from_value(self.constant(at)?).ok_or("a closure needs code")?;
        require(count >= captures_needed(code).max(1), "a closure must hold what its code reads")?;
        let rows = self.assembly.instrs[at + 1..].iter().take_while(|it| it.op() == Op::Captures);
        require(rows.count() == count.div_ceil(3) as usize, "its captures must follow a closure")
    }

    /// A site must have all that its stub will need, should it be deoptimised.
    fn site(&self, site: &Site<u32>) -> Verdict {
        self.target(site.start as usize)?;
        self.registers(site.base, FIRST_ARGUMENT + site.args.len().max(1) as u32)?;
        site.args.iter().try_for_each(|argument| match *argument {
            Argument::Register(register) => self.registers(register, 1),
            Argument::Constant(index) => {
                require((index as usize) < self.assembly.constants.len(), "the constant must exist")
            }
        })?;
        if let Delivery::Resume(next, result) = site.outcome.delivery {
            self.target(next as usize)?;
            result.into_iter().try_for_each(|register| self.registers(register, 1))?;
        }
        site.outcome.if_false.into_iter().try_for_each(|no| self.target(no as usize))
    }
}
