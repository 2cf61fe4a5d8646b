//! Builtins whose commonest cases cost less than the call of a builtin does.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use osier_runtime::layout::Kind;
use osier_runtime::word::{FLONUM, Tag, Word};
use osier_vm::bytecode::{Instr, Op};

use super::Translator;
use super::emit::field;
use super::state::{Slot, Type};

/// The most elements of a new list or vector. So short a vector costs no fuel.
const MOST_ELEMENTS: usize = 7;
/// The most pairs that are walked. So short a walk costs no fuel.
const MOST_STEPS: i64 = 15;

#[derive(Clone, Copy, PartialEq)]
enum Search {
    Tail,
    Entry,
    Length,
}

impl Translator<'_, '_, '_> {
    /// Translates `instr`, if it calls one of these builtins.
    pub(super) fn intrinsic(&mut self, instr: Instr) -> bool {
        let args = match instr.op() {
            Op::Builtin => Vec::from_iter((instr.b..instr.b + instr.c).map(|it| self.get(it))),
            Op::Builtin2 => vec![self.b(), self.c()],
            _ => return false,
        };
        match (self.job.loader.builtin(instr.n).name, &args[..]) {
            ("list", _) if args.len() <= MOST_ELEMENTS => {
                self.require_fuel(args.len() as i64);
                let list = self.list(&args);
                self.state.owed += args.len() as i64;
                self.give(list);
            }
            ("vector", [_, ..]) if args.len() <= MOST_ELEMENTS => {
                let fields = Vec::from_iter(args.iter().map(|&element| self.word(element)));
                let vector = self.allocate(Some(Kind::Vector), &fields);
                self.give(Slot::Tagged(vector, Type::Object(Kind::Vector)));
            }
            ("exact-integer?" | "integer?" | "exact?" | "real?", &[number]) => {
                self.or_by_builtin(&args, |this| {
                    this.expect(number, Type::Fixnum);
                    Slot::Constant(Word::TRUE)
                });
            }
            ("length", &[list]) => {
                self.or_by_builtin(&args, |this| this.search(Search::Length, list, list));
            }
            (name @ ("memq" | "memv" | "assq" | "assv"), &[key, list]) => {
                let search = if name.starts_with("mem") { Search::Tail } else { Search::Entry };
                self.or_by_builtin(&args, |this| {
                    if name.ends_with('v') {
                        // Numbers in the heap, and NaNs, can be alike with other words.
                        let key = this.word(key);
                        for (tag, bits) in [(Tag::Object as u64, 7), (FLONUM, 3)] {
                            let has_tag = this.out.has_tag(key, tag, bits);
                            this.guard_against(has_tag);
                        }
                    }
                    this.search(search, key, list)
                });
            }
            _ => return false,
        }
        true
    }

    pub(super) fn list(&mut self, elements: &[Slot]) -> Slot {
        elements.iter().rfold(Slot::Constant(Word::NULL), |tail, &element| {
            let fields = [self.word(element), self.word(tail)];
            Slot::Tagged(self.allocate(None, &fields), Type::Pair)
        })
    }

    /// Gives what `fast` does, or calls the builtin if one of its guards fails.
    fn or_by_builtin(&mut self, args: &[Slot], fast: impl Fn(&mut Self) -> Slot) {
        // Floats are boxed first, as that may fail too.
        args.iter().for_each(|&arg| _ = self.word(arg));
        let edges = self.in_turn(&[true, false], |this, &is_fast| {
            if is_fast {
                let result = fast(this);
                this.give(result);
            } else {
                this.perform();
            }
            this.edge()
        });
        self.join_after(edges);
    }

    fn search(&mut self, search: Search, key: Slot, list: Slot) -> Slot {
        let (key, list, zero) = (self.word(key), self.word(list), self.out.integer(0));
        let [turn, end, done] = [(); 3].map(|()| self.out.next_block());
        self.out.jump(turn, &[list, zero]);
        self.out.switch_to(turn);
        let [rest, steps] = [(); 2].map(|()| self.out.parameter(turn, I64));
        let is_pair = self.out.has_tag(rest, Tag::Pair as u64, 7);
        self.out.go_on_if(is_pair, end);
        let is_short = self.out.compare(IntCC::SignedLessThan, steps, MOST_STEPS);
        self.guard(is_short);
        if search != Search::Length {
            let (mut found, mut own) = (rest, self.car(rest));
            if search == Search::Entry {
                found = self.expect(Slot::Tagged(own, Type::Any), Type::Pair);
                own = self.car(found);
            }
            let (is_same, next) =
                (self.out.ins().icmp(IntCC::Equal, own, key), self.out.next_block());
            self.out.ins().brif(is_same, done, &[found.into()], next, &[]);
            self.out.switch_to(next);
        }
        let onward = [self.out.load(rest, field(Tag::Pair, 0)), self.out.add(steps, 1)];
        self.out.jump(turn, &onward);

        self.out.switch_to(end);
        let is_proper = self.out.is(rest, Word::NULL);
        self.guard(is_proper);
        let (result, known) = match search {
            Search::Length => (self.out.ins().ishl_imm_s(steps, 2), Type::Fixnum),
            _ => (self.out.constant(Word::FALSE), Type::Any),
        };
        self.out.jump(done, &[result]);
        self.out.switch_to(done);
        Slot::Tagged(self.out.parameter(done, I64), known)
    }

    fn car(&mut self, pair: Value) -> Value {
        self.out.load(pair, field(Tag::Pair, -1))
    }
}
