//! From instructions with labels to finished code, with needless jumps taken out.

use osier_runtime::Value;
use osier_runtime::word::Word;
use rustc_hash::FxHashMap;

use super::{Argument, Field, Handler, Instr, Op, Place, Register, Site};

/// A position in the code being written. An instruction's `Offset` field holds one until the end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label(pub u32);

/// A value that is at hand without running anything.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand<'h> {
    /// It is in that register.
    Register(Register),
    /// It is known now.
    Constant(Value<'h>),
}

/// Code that is ready to be loaded.
pub struct Assembly<'h> {
    /// The instructions.
    pub instrs: Vec<Instr>,
    pub(crate) constants: Vec<Value<'h>>,
    pub(crate) places: Vec<(u32, Place)>,
    pub(crate) sites: Vec<Site<u32>>,
}

/// Collects the instructions of one procedure.
#[derive(Default)]
pub struct Assembler<'h> {
    /// The [scope](Place::scope) of the places that are added from now on.
    pub scope: u32,
    items: Vec<Item>,
    /// For each label that is placed, the index of its item.
    labels: Vec<Option<usize>>,
    constants: Vec<Value<'h>>,
    constant_indices: FxHashMap<Word, u32>,
    places: Vec<Place>,
    sites: Vec<Site<Label>>,
}

#[derive(Clone, Copy)]
enum Item {
    /// An instruction, and the index of its place.
    Instr(Instr, Option<u32>),
    Label(Label),
    /// The start of the site with that index.
    Site(u32),
}

impl<'h> Assembler<'h> {
    /// About how many instructions there are so far.
    pub fn instr_count(&self) -> usize {
        self.items.len()
    }

    /// Adds an instruction.
    pub fn emit(&mut self, instr: Instr) {
        self.items.push(Item::Instr(instr, None));
    }

    /// Emits an instruction that can fail or call.
    pub fn emit_at(&mut self, instr: Instr, place: Place) {
        self.items.push(Item::Instr(instr, Some(self.places.len() as u32)));
        self.places.push(Place { scope: place.scope.max(self.scope), ..place });
    }

    /// Adds what charges for copying so many `words`, unless they are few.
    pub fn charge_for_copying(&mut self, words: u32) {
        if words >= 128 {
            self.emit(Instr::new(Op::Tick, words, 0, 0));
        }
    }

    /// Has a very wide frame paid for after the entry, since a continuation may copy it however little
    /// of the code runs.
    pub fn charge_for_frame(&mut self, size: Register) {
        if size >= 1024 {
            self.items.insert(1, Item::Instr(Instr::new(Op::Tick, size / 8, 0, 0), None));
            self.labels.iter_mut().flatten().for_each(|index| *index += 1);
        }
    }

    /// A new label, to be [placed](Assembler::place) once.
    pub fn label(&mut self) -> Label {
        self.labels.push(None);
        Label(self.labels.len() as u32 - 1)
    }

    /// Makes `label` stand for the next instruction.
    pub fn place(&mut self, label: Label) {
        self.labels[label.0 as usize] = Some(self.items.len());
        self.items.push(Item::Label(label));
    }

    /// Whether a jump to `label` would go back.
    pub fn is_placed(&self, label: Label) -> bool {
        self.labels[label.0 as usize].is_some()
    }

    /// Adds a jump forward.
    pub fn jump(&mut self, target: Label) {
        self.emit(Instr::new(Op::Jump, target.0, 0, 0));
    }

    /// What a `Const` field holds for `value` until the end.
    pub fn constant(&mut self, value: Value<'h>) -> u32 {
        *self.constant_indices.entry(value.word()).or_insert_with(|| {
            self.constants.push(value);
            self.constants.len() as u32 - 1
        })
    }

    /// Adds what it takes to have `operand` in `register`.
    pub fn load(&mut self, register: Register, operand: Operand<'h>) {
        let instr = match operand {
            Operand::Register(source) if source == register => return,
            Operand::Register(source) => Instr::new(Op::Move, register, source, 0),
            Operand::Constant(value) if value.word().is_pointer() => {
                Instr::new(Op::Constant, register, 0, self.constant(value))
            }
            Operand::Constant(value) => Instr::with_wide(Op::Load, register, value.word()),
        };
        self.emit(instr);
    }

    /// `operand`, as a [`Site`] notes it.
    pub fn argument(&mut self, operand: Operand<'h>) -> Argument {
        match operand {
            Operand::Register(register) => Argument::Register(register),
            Operand::Constant(value) => Argument::Constant(self.constant(value)),
        }
    }

    /// Starts `site` at the next instruction.
    pub fn begin_site(&mut self, mut site: Site<Label>) {
        site.callees.iter_mut().for_each(|(_, place)| place.scope = self.scope);
        self.items.push(Item::Site(self.sites.len() as u32));
        self.sites.push(site);
    }

    /// Tidies the jumps, and turns labels into distances.
    pub fn finish(mut self) -> Assembly<'h> {
        self.thread_jumps();
        self.drop_unreachable();
        self.drop_needless_jumps();
        self.lay_out()
    }

    /// Aims each jump at where the jumps that it lands on end up, and returns early if it can.
    fn thread_jumps(&mut self) {
        let mut landings: Vec<Option<Instr>> = vec![None; self.labels.len()];
        let mut following = None;
        // Jumps go forward, so going backward finds each one's target already threaded.
        for item in self.items.iter_mut().rev() {
            match item {
                Item::Label(label) => landings[label.0 as usize] = following,
                Item::Site(site) => {
                    let outcome = &mut self.sites[*site as usize].outcome;
                    *outcome = outcome.map(|label| match landings[label.0 as usize] {
                        Some(landing) if landing.op() == Op::Jump => Label(landing.a),
                        _ => label,
                    });
                    following = None;
                }
                Item::Instr(instr, _) => {
                    if instr.op() == Op::Jump || instr.op().sense().is_some() {
                        match landings[instr.a as usize] {
                            Some(landing) if landing.op() == Op::Jump => instr.a = landing.a,
                            Some(landing) if instr.op() == Op::Jump && returns(landing) => {
                                *instr = landing;
                            }
                            _ => {}
                        }
                    }
                    following = Some(*instr);
                }
            }
        }
    }

    fn drop_unreachable(&mut self) {
        let mut targeted = vec![false; self.labels.len()];
        let mut pending = vec![0];
        let mut reached = vec![false; self.items.len()];
        while let Some(start) = pending.pop() {
            let mut target = |label: Label| {
                targeted[label.0 as usize] = true;
                pending.extend(self.labels[label.0 as usize]);
            };
            for (item, reached) in self.items[start..].iter().zip(&mut reached[start..]) {
                if std::mem::replace(reached, true) {
                    break;
                }
                match item {
                    Item::Label(_) => {}
                    Item::Site(site) => _ = self.sites[*site as usize].outcome.map(&mut target),
                    Item::Instr(instr, _) => {
                        if instr.op().fields()[0] == Field::Offset {
                            target(Label(instr.a));
                        }
                        if instr.op().ends_block() {
                            break;
                        }
                    }
                }
            }
        }
        let mut reached = reached.into_iter();
        self.items.retain(|item| {
            let is_idle = matches!(item, Item::Label(label) if !targeted[label.0 as usize]);
            reached.next() == Some(true) && !is_idle
        });
    }

    /// Drops jumps to the next instruction, and turns a test that jumps over a jump around.
    fn drop_needless_jumps(&mut self) {
        // Built back to front. `run_of[label] == run` if the label stands before its last item.
        let mut kept: Vec<Item> = Vec::with_capacity(self.items.len());
        let mut run_of = vec![0; self.labels.len()];
        let mut run = 1;
        for &(mut item) in self.items.iter().rev() {
            match &mut item {
                Item::Label(label) => run_of[label.0 as usize] = run,
                Item::Site(_) => run += 1,
                Item::Instr(jump, _) if jump.op() == Op::Jump && run_of[jump.a as usize] == run => {
                    continue;
                }
                Item::Instr(instr, _) => {
                    if let Some(negated) = instr.op().negated()
                        && run_of[instr.a as usize] == run - 1
                        && let Some(&Item::Instr(jump, _)) = kept.last()
                        && jump.op() == Op::Jump
                    {
                        *instr = Instr { a: jump.a, handler: Handler::of(negated), ..*instr };
                        kept.pop();
                    }
                    run += 1;
                }
            }
            kept.push(item);
        }
        kept.reverse();
        self.items = kept;
    }

    fn lay_out(mut self) -> Assembly<'h> {
        let mut instrs = Vec::with_capacity(self.items.len());
        let mut places = Vec::with_capacity(self.places.len());
        let mut positions = vec![0; self.labels.len()];
        let mut starts = vec![None; self.sites.len()];
        let mut open_sites = 0;
        for item in self.items {
            if open_sites > 0 && matches!(item, Item::Label(_)) {
                // A site needs an instruction of its own, to overwrite when it is deoptimised.
                instrs.push(Instr::new(Op::Nop, 0, 0, 0));
            }
            let index = instrs.len() as u32;
            match item {
                Item::Label(label) => positions[label.0 as usize] = index,
                Item::Site(site) => starts[site as usize] = Some((index, open_sites)),
                Item::Instr(instr, place) => {
                    let take = |place: u32| std::mem::take(&mut self.places[place as usize]);
                    places.extend(place.map(take).map(|place| (index, place)));
                    instrs.push(instr);
                }
            }
            open_sites = if matches!(item, Item::Site(_)) { open_sites + 1 } else { 0 };
        }
        resolve(&mut instrs, &positions);
        let sites = self.sites.into_iter().zip(starts).filter_map(|(site, start)| {
            let (Site { callees, args, base, outcome, .. }, (start, depth)) = (site, start?);
            let outcome = outcome.map(|label| positions[label.0 as usize]);
            Some(Site { start, callees, args, base, outcome, depth })
        });
        Assembly { instrs, constants: self.constants, places, sites: sites.collect() }
    }
}

fn returns(instr: Instr) -> bool {
    matches!(instr.op(), Op::Return | Op::ReturnWord)
}

/// Turns labels and indices of constants into distances.
fn resolve(instrs: &mut [Instr], positions: &[u32]) {
    const BYTES: u32 = size_of::<Instr>() as u32;
    const WORDS: u32 = BYTES / size_of::<Word>() as u32;
    let end = instrs.len() as u32;
    for (index, instr) in (0..).zip(instrs) {
        let [a, _, c] = instr.op().fields();
        if a == Field::Offset {
            instr.a = positions[instr.a as usize].wrapping_sub(index).wrapping_mul(BYTES);
        }
        if c == Field::Const {
            instr.c += (end - index) * WORDS;
        }
        if matches!(instr.op(), Op::CallSelf | Op::Loop) {
            instr.b = (index - 1).wrapping_mul(BYTES);
        }
    }
}
