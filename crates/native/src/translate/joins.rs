//! Where several edges meet: after a conditional, and at the start of a loop.

use std::collections::BTreeMap;

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use osier_runtime::layout::Kind;
use osier_vm::Code;
use osier_vm::bytecode::{FIRST_ARGUMENT, Op, Seen};

use super::Translator;
use super::state::{Parameter, Slot, State, Type};

/// A block that has no end yet, and what is known there.
pub(super) struct Edge {
    pub block: Block,
    pub state: State,
}

#[derive(Default)]
pub(super) struct Loop {
    /// The number of the last instruction that goes back to its start.
    end: usize,
    /// Whether it can be entered other than at its start.
    pub has_side_door: bool,
    block: Option<Block>,
    parameters: Vec<(usize, Parameter)>,
}

/// The loops that can be reached from instruction `start`, by the instruction that they start at.
pub(super) fn loops(code: Code<'_>, start: usize) -> BTreeMap<usize, Loop> {
    let (mut loops, mut is_reached) = (BTreeMap::<_, Loop>::new(), vec![false; code.instr_count()]);
    let (mut unseen, mut jumps) = (vec![start], vec![(0, start)]);
    while let Some(at) = unseen.pop() {
        if std::mem::replace(&mut is_reached[at], true) {
            continue;
        }
        let (op, target) = (code.instr(at).op(), at.wrapping_add_signed(code.instr(at).distance()));
        unseen.extend((!op.ends_block()).then_some(at + 1));
        if matches!(op, Op::Jump | Op::Loop) || op.sense().is_some() {
            unseen.push(target);
            jumps.push((at, target));
        }
        if op == Op::Loop {
            let end = &mut loops.entry(target).or_default().end;
            *end = at.max(*end);
        }
    }
    for (&first, found) in &mut loops {
        let inside = first + 1..=found.end;
        found.has_side_door = jumps
            .iter()
            .any(|(from, to)| inside.contains(to) && *from != first && !inside.contains(from));
    }
    loops
}

impl Translator<'_, '_, '_> {
    pub(super) fn edge(&self) -> Edge {
        Edge { block: self.out.current(), state: self.state.clone() }
    }

    /// Goes on at the end of `edge`.
    pub(super) fn follow(&mut self, edge: Edge) {
        self.out.switch_to(edge.block);
        self.state = edge.state;
    }

    /// The edges on which `condition` holds, and on which it does not.
    pub(super) fn fork(&mut self, condition: Value) -> [Edge; 2] {
        let blocks = [self.out.next_block(), self.out.next_block()];
        self.out.ins().brif(condition, blocks[0], &[], blocks[1], &[]);
        blocks.map(|block| Edge { block, state: self.state.clone() })
    }

    /// Forgets the registers of the current frame that the current instruction does not need.
    pub(super) fn forget_dead(&self, state: &mut State) {
        let (frame, first) = (&self.frame, FIRST_ARGUMENT as usize);
        state.slots.resize(frame.base + frame.code.entry().a as usize, None);
        for (register, slot) in state.slots[frame.base..].iter_mut().enumerate().skip(first) {
            slot.take_if(|_| !frame.liveness.is_live(self.at, register));
        }
    }

    /// Goes on where `edges` meet, at the current instruction.
    pub(super) fn join(&mut self, mut edges: Vec<Edge>) {
        edges.iter_mut().for_each(|edge| self.forget_dead(&mut edge.state));
        self.merge(edges);
    }

    /// As [`Self::join`], at the next instruction, where a float may have to be boxed.
    pub(super) fn join_after(&mut self, edges: Vec<Edge>) {
        self.at += 1;
        self.join(edges);
        self.at -= 1;
    }

    /// Goes on where `edges` meet, of which there is at least one.
    pub(super) fn merge(&mut self, mut edges: Vec<Edge>) {
        if edges.len() == 1 {
            return self.follow(edges.remove(0));
        }
        let mut state = edges[0].state.clone();
        state
            .slots
            .resize(edges.iter().map(|edge| edge.state.slots.len()).max().unwrap_or(0), None);
        let mut parameters = Vec::new();
        for register in 0..state.slots.len() {
            let slots = edges.iter().map(|edge| edge.state.slots.get(register).copied().flatten());
            let held = slots.clone().map(|slot| slot.unwrap_or(Slot::Constant(Default::default())));
            if slots.clone().any(|slot| slot != state.slots[register]) {
                match common_word(held.clone()) {
                    Some(slot) => state.set(register, slot),
                    None => parameters.push((register, Parameter::for_any_of(held))),
                }
            }
        }
        let block = if edges.iter().all(|edge| self.out.is_cold(edge.block)) {
            self.out.cold_block()
        } else {
            self.out.block()
        };
        state
            .checkpoint
            .take_if(|own| edges.iter().any(|edge| edge.state.checkpoint != Some(*own)));
        state.has_stack = edges.iter().all(|edge| edge.state.has_stack);
        let has_fuel =
            edges.iter().any(|edge| (edge.state.fuel, edge.state.owed) != (state.fuel, state.owed));
        for edge in edges {
            self.follow(edge);
            self.go_to(block, &parameters, has_fuel);
        }
        self.open(block, state, &parameters, has_fuel);
    }

    /// Jumps to `block`, with the registers that it takes made to suit.
    fn go_to(&mut self, block: Block, parameters: &[(usize, Parameter)], has_fuel: bool) {
        let mut arguments =
            Vec::from_iter(parameters.iter().map(|&(register, parameter)| match parameter {
                Parameter::Float => self.float(self.state.get(register)),
                Parameter::Tagged(wanted) => self.expect(self.state.get(register), wanted),
            }));
        arguments.extend(has_fuel.then(|| self.fuel()));
        self.out.jump(block, &arguments);
    }

    fn open(
        &mut self,
        block: Block,
        mut state: State,
        parameters: &[(usize, Parameter)],
        has_fuel: bool,
    ) {
        for &(register, parameter) in parameters {
            state.set(
                register,
                match parameter {
                    Parameter::Float => Slot::Float(self.out.parameter(block, F64), None),
                    Parameter::Tagged(known) => Slot::Tagged(self.out.parameter(block, I64), known),
                },
            );
        }
        if has_fuel {
            (state.fuel, state.owed) = (self.out.parameter(block, I64), 0);
        }
        self.follow(Edge { block, state });
    }

    /// Goes on at the start of a loop, which is the current instruction.
    pub(super) fn start_loop(&mut self, header: &mut Loop, edges: Vec<Edge>) {
        let (frame, is_entered) = (self.frame.clone(), !edges.is_empty());
        // With no edge yet, the code starts within this loop, in the lowest frame.
        match is_entered {
            true => self.join(edges),
            false => self.state.slots = vec![None, Some(Slot::Callee)],
        }
        let seen = frame.observations.loops.get(&self.at);
        let instrs = || (self.at..=header.end).map(|at| frame.code.instr(at));
        let is_written =
            |own: usize| instrs().any(|it| it.op().has_result() && it.a as usize == own);
        let live = (FIRST_ARGUMENT as usize..frame.code.entry().a as usize)
            .filter(|&it| frame.liveness.is_live(self.at, it));
        let live = Vec::from_iter(
            live.map(|own| (own, is_written(own) || header.has_side_door || !is_entered)),
        );
        for (own, changes) in live {
            let (register, seen) =
                (frame.base + own, seen.map_or(Seen::default(), |seen| seen[own]));
            let parameter = match seen {
                _ if self.job.is_contrary && seen != Seen::FLOAT => Parameter::Float,
                Seen::FIXNUM => Parameter::Tagged(Type::Fixnum),
                Seen::FLOAT => Parameter::Float,
                Seen::VECTOR => Parameter::Tagged(Type::Object(Kind::Vector)),
                _ => Parameter::Tagged(Type::Any),
            };
            match parameter {
                _ if changes => header.parameters.push((register, parameter)),
                Parameter::Float => _ = self.float(self.state.get(register)),
                Parameter::Tagged(Type::Any) => {}
                Parameter::Tagged(wanted) => _ = self.expect(self.state.get(register), wanted),
            }
        }
        let block = *header.block.insert(self.out.block());
        let mut state = State { checkpoint: None, has_stack: false, ..self.state.clone() };
        if is_entered {
            self.go_to(block, &header.parameters, true);
        }
        self.forget_dead(&mut state);
        self.open(block, state, &header.parameters, true);
    }

    /// Translates a `Loop`.
    pub(super) fn repeat(&mut self, header: &Loop) {
        // An earlier checkpoint would keep the values of this turn alive beside those of the next.
        self.state.checkpoint = None;
        self.spend();
        header.block.into_iter().for_each(|block| self.go_to(block, &header.parameters, true));
    }
}

/// One slot for all of `slots`, if they hold the same value and differ only in what is known of it.
fn common_word(mut slots: impl Iterator<Item = Slot> + Clone) -> Option<Slot> {
    let word = |slot| match slot {
        Slot::Tagged(word, _) | Slot::Float(_, Some(word)) => Some(word),
        _ => None,
    };
    let first = slots.clone().next()?;
    if let Slot::Float(float, _) = first
        && slots.clone().all(|slot| matches!(slot, Slot::Float(other, _) if other == float))
    {
        return Some(Slot::Float(float, None));
    }
    let known = match Parameter::for_any_of(slots.clone()) {
        Parameter::Tagged(known) => known,
        Parameter::Float => return None,
    };
    word(first)
        .filter(|&own| slots.all(|slot| word(slot) == Some(own)))
        .map(|word| Slot::Tagged(word, known))
}
