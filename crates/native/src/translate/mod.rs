//! From bytecode to Cranelift's IR, by abstract interpretation in one forward walk.
//!
//! Each register stands for an SSA value and what is known of its type. An instruction *guards* what
//! it needs and does not know, so a type is checked once however often it is used:
//!
//! ```text
//! Multiply r7 r4 r4          guard r4 is a float, else depart
//! Add      r7 r7 r4    ⇒     x = unbox r4;  r7 = x * x + x
//! ```
//!
//! Only `Loop` goes back, so all other edges into an instruction are known when the walk reaches it.
//! The start of a loop takes the types that have been seen there, and each edge into it guards those.
//! That needs no fixed point, and moves the checks out of the loop.

mod calls;
mod emit;
mod guards;
mod intrinsics;
mod joins;
mod numbers;
mod objects;
mod state;

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use cranelift_codegen::ir::{Block, Function, InstBuilder, Value};
use cranelift_codegen::isa::CallConv;
use osier_runtime::word::Word;
use osier_vm::bytecode::{
    CALLEE, FIRST_ARGUMENT, Feedback, Field, Instr, Observations, Op, Register,
};
use osier_vm::tier::{Departure, Job, LONGEST};
use osier_vm::{Code, Liveness};

pub(crate) use self::emit::gateway;
use self::emit::{Emitter, IN_REGISTERS, procedure_signature};
use self::joins::Edge;
use self::state::{Slot, State, Type};

/// Code with more registers is not compiled: each instruction takes time for each register.
const MOST_REGISTERS: Register = 128;
/// Nor is code that comes to more of Cranelift's instructions, which it could not compile within 50 ms.
const LARGEST: usize = 12_000;

/// Machine code holds their addresses, so each has a box.
pub(crate) type Departures = Vec<Box<Departure>>;

/// The function for `job`, what must live as long as its machine code, and the code that it relies on.
pub(crate) fn translate<'h>(
    job: &Job<'_, 'h>,
    convention: CallConv,
) -> Option<(Function, Departures, Vec<Code<'h>>)> {
    let frame = Rc::new(Frame::new(job.code, 0, None)?);
    let mut function =
        Function::with_name_signature(Default::default(), procedure_signature(IN_REGISTERS));
    let (mut out, parameters) = Emitter::new(&mut function, convention);
    let (fp, fuel, callee) = (parameters[0], parameters[1], parameters[2]);
    out.store(callee, fp, 8 * CALLEE as i32);
    let mut state = State {
        slots: vec![None, Some(Slot::Callee)],
        fuel,
        owed: 0,
        checkpoint: None,
        has_stack: false,
    };
    let entry = job.code.entry();
    let given =
        if job.start == 1 { FIRST_ARGUMENT + entry.c + u32::from(entry.n) } else { entry.a };
    for (index, register) in (FIRST_ARGUMENT as usize..given as usize).enumerate() {
        if frame.liveness.is_live(job.start, register) {
            let value = parameters
                .get(3 + index)
                .copied()
                .unwrap_or_else(|| out.load(fp, 8 * register as i32));
            state.set(register, Slot::Tagged(value, Type::Any));
        }
    }
    let mut translator = Translator {
        job,
        out,
        fp,
        state,
        frame,
        at: job.start,
        on_failure: None,
        leaving: None,
        returns: Vec::new(),
        captures: HashMap::new(),
        inlined: 0,
        departures: Vec::new(),
        sources: Vec::new(),
    };
    translator.walk(job.start);
    let Translator { departures, sources, .. } = translator;
    (function.dfg.num_insts() <= LARGEST).then_some((function, departures, sources))
}

/// The procedure that is compiled, or one that is inlined in it.
struct Frame<'h> {
    code: Code<'h>,
    /// The number of its first register within the lowest frame.
    base: usize,
    liveness: Liveness,
    observations: Observations,
    /// The one that it is inlined in.
    caller: Option<Rc<Frame<'h>>>,
}

impl<'h> Frame<'h> {
    fn new(code: Code<'h>, base: usize, caller: Option<Rc<Frame<'h>>>) -> Option<Frame<'h>> {
        let liveness = (code.entry().a <= MOST_REGISTERS && code.instr_count() <= LONGEST)
            .then(|| Liveness::of(code))??;
        let mut observations = code.info()?.observations().unwrap_or_default();
        observations.instrs.resize_with(code.instr_count(), Feedback::default);
        Some(Frame { code, base, liveness, observations, caller })
    }
}

struct Translator<'a, 'f, 'h> {
    job: &'a Job<'a, 'h>,
    out: Emitter<'f>,
    /// The address of the lowest frame.
    fp: Value,
    state: State,
    frame: Rc<Frame<'h>>,
    /// The number of the instruction.
    at: usize,
    /// Where a guard goes when it fails, if not to a departure.
    on_failure: Option<Block>,
    /// Where all departures end.
    leaving: Option<Block>,
    /// For each call that is being inlined, the edges on which it has returned.
    returns: Vec<Vec<Edge>>,
    /// What the closures that this code makes have captured.
    captures: HashMap<Value, Vec<Slot>>,
    /// How many instructions have been inlined.
    inlined: usize,
    departures: Departures,
    sources: Vec<Code<'h>>,
}

/// Where control goes after an instruction.
enum Flow {
    Next,
    /// To the next instruction, or to the target in `a` on that edge.
    Branch(Edge),
    Jump,
    /// To the next instruction, on those edges.
    Returned(Vec<Edge>),
    End,
}

impl Translator<'_, '_, '_> {
    /// Translates all that can be reached in the current frame from instruction `start`.
    fn walk(&mut self, start: usize) {
        let code = self.frame.code;
        let mut edges = BTreeMap::from([(start, vec![self.edge()])]);
        let mut loops = joins::loops(code, start);
        for at in 1..code.instr_count() {
            if self.out.size() > LARGEST {
                return;
            }
            self.at = at;
            let arrivals = edges.remove(&at).unwrap_or_default();
            match loops.get_mut(&at) {
                Some(header) => self.start_loop(header, arrivals),
                None if arrivals.is_empty() => continue,
                None => self.join(arrivals),
            }
            let instr = code.instr(at);
            let target = at.wrapping_add_signed(instr.distance());
            let mut add = |to: usize, edge: Edge| edges.entry(to).or_default().push(edge);
            if instr.op() == Op::Loop {
                self.repeat(&loops[&target]);
                continue;
            }
            match self.instruction(instr) {
                Flow::Next => add(at + 1, self.edge()),
                Flow::Branch(taken) => {
                    add(at + 1, self.edge());
                    add(target, taken);
                }
                Flow::Jump => add(target, self.edge()),
                Flow::Returned(returns) => returns.into_iter().for_each(|edge| add(at + 1, edge)),
                Flow::End => {}
            }
        }
    }

    fn instruction(&mut self, instr: Instr) -> Flow {
        use Op::*;
        match instr.op() {
            Nop | Captures => {}
            Tick if instr.a < 16 => self.spend(),
            Move => self.give(self.b()),
            Load => self.give(Slot::Constant(instr.wide())),
            Constant => {
                let constant = self.c();
                self.give(constant);
            }
            Jump => return Flow::Jump,
            Call | CallGlobal | CallSelf | TailCall | TailCallGlobal => return self.call(instr),
            Return => return self.leave(self.get(instr.a)),
            ReturnWord => return self.leave(Slot::Constant(instr.wide())),
            Tick | Define | JumpFar => {
                let departure = self.checkpoint();
                self.out.jump(departure, &[]);
                return Flow::End;
            }
            op if let Some(sense) = op.sense() => {
                return self.test(if sense { op } else { op.negated().unwrap_or(op) }, sense);
            }
            op => {
                let is_done = self.arithmetic(op)
                    || !self.feedback().has_missed && (self.access(instr) || self.intrinsic(instr));
                if !is_done {
                    self.perform();
                }
            }
        }
        Flow::Next
    }

    /// Translates a test, which jumps if `op`, its positive form, gives `sense`.
    fn test(&mut self, op: Op, sense: bool) -> Flow {
        let mut ways = self.comparison(op).or_else(|| self.predicate(op)).unwrap_or_else(|| {
            let holds = self.perform_test();
            self.fork(holds)
        });
        if !sense {
            ways.reverse();
        }
        let instrs = &self.frame.observations.instrs;
        let next = [self.at.wrapping_add_signed(self.instr().distance()), self.at + 1];
        // What is never seen beside what is seen often is laid out of the way.
        for (edge, _) in
            ways.iter().zip(next).filter(|it| instrs[it.1].runs == 0 && instrs[self.at].runs > 16)
        {
            self.out.set_cold(edge.block);
        }
        let [taken, other] = ways;
        self.follow(other);
        Flow::Branch(taken)
    }

    fn leave(&mut self, result: Slot) -> Flow {
        if self.frame.base == 0 {
            let results = [self.word(result), self.fuel()];
            self.out.ins().return_(&results);
        } else {
            self.state.slots.truncate(self.frame.base);
            self.state.set(self.frame.base, result);
            let edge = self.edge();
            self.returns
                .last_mut()
                .into_iter()
                .zip([edge])
                .for_each(|(returns, edge)| returns.push(edge));
        }
        Flow::End
    }
}

/// Operands.
impl Translator<'_, '_, '_> {
    fn instr(&self) -> Instr {
        self.frame.code.instr(self.at)
    }

    fn feedback(&self) -> &Feedback {
        &self.frame.observations.instrs[self.at]
    }

    fn get(&self, register: Register) -> Slot {
        self.state.get(self.frame.base + register as usize)
    }

    fn a(&self) -> Slot {
        self.get(self.instr().a)
    }

    fn b(&self) -> Slot {
        self.get(self.instr().b)
    }

    /// The operand in `c`, of whatever kind. An instruction with none has `b` there too.
    fn c(&mut self) -> Slot {
        let (instr, code) = (self.instr(), self.frame.code);
        match instr.op().fields()[2] {
            Field::In => self.get(instr.c),
            Field::Imm => Slot::Constant(instr.immediate()),
            Field::Const => {
                let constant = code.constant_of(self.at);
                if !constant.word().is_pointer() || Code::from_value(constant).is_some() {
                    return Slot::Constant(constant.word());
                }
                // The collector may move it.
                let word = self.out.load_invariant(
                    code.address(self.at).cast::<Word>().wrapping_add(instr.c as usize),
                );
                Slot::Tagged(word, guards::type_of(constant))
            }
            _ => self.b(),
        }
    }

    fn give(&mut self, result: Slot) {
        self.state.set(self.frame.base + self.instr().a as usize, result);
    }
}
