//! Shorthands for Cranelift's instructions.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    self, AbiParam, Block, BlockArg, Function, InsertBuilder, InstBuilder, MemFlagsData, Signature,
    Value,
};
use cranelift_codegen::isa::CallConv;
use osier_runtime::word::{Tag, Word};
use osier_vm::bytecode::{CALLEE, FIRST_ARGUMENT};
use osier_vm::tier::offsets;

/// How many arguments go in the processor's registers. The others stay in the frame.
pub(super) const IN_REGISTERS: usize = 3;
const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// That of a procedure's machine code: it takes its frame, the fuel, itself and its first arguments,
/// and gives its result and the fuel. A caller may leave out the arguments that there are not.
pub(super) fn procedure_signature(arguments: usize) -> Signature {
    signature(CallConv::Tail, 3 + arguments.min(IN_REGISTERS), 2)
}

fn signature(call_conv: CallConv, parameters: usize, results: usize) -> Signature {
    let words = |count| vec![AbiParam::new(I64); count];
    Signature { params: words(parameters), returns: words(results), call_conv }
}

/// Where field `index` lies from a pointer with that tag. The header is field -1.
pub(super) const fn field(tag: Tag, index: isize) -> i32 {
    8 * (index as i32 + 1) - tag as i32
}

pub(super) struct Emitter<'f> {
    cursor: FuncCursor<'f>,
    helper_convention: CallConv,
}

impl<'f> Emitter<'f> {
    /// Starts `function`, and gives its parameters.
    pub fn new(
        function: &'f mut Function,
        helper_convention: CallConv,
    ) -> (Emitter<'f>, Vec<Value>) {
        let count = function.signature.params.len();
        let mut out = Emitter { cursor: FuncCursor::new(function), helper_convention };
        let entry = out.block();
        out.switch_to(entry);
        let parameters = (0..count).map(|_| out.parameter(entry, I64)).collect();
        (out, parameters)
    }

    pub fn ins(&mut self) -> InsertBuilder<'_, &mut FuncCursor<'f>> {
        self.cursor.ins()
    }

    /// How many instructions there are so far.
    pub fn size(&self) -> usize {
        self.cursor.func.dfg.num_insts()
    }

    pub fn block(&mut self) -> Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        block
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.block();
        self.set_cold(block);
        block
    }

    pub fn set_cold(&mut self, block: Block) {
        self.cursor.func.layout.set_cold(block);
    }

    /// A block that is cold if the current one is.
    pub fn next_block(&mut self) -> Block {
        if self.is_cold(self.current()) { self.cold_block() } else { self.block() }
    }

    pub fn is_cold(&self, block: Block) -> bool {
        self.cursor.func.layout.is_cold(block)
    }

    pub fn parameter(&mut self, block: Block, of: ir::Type) -> Value {
        self.cursor.func.dfg.append_block_param(block, of)
    }

    pub fn current(&self) -> Block {
        self.cursor.current_block().expect("there is one from the start")
    }

    pub fn switch_to(&mut self, block: Block) {
        self.cursor.goto_bottom(block);
    }

    pub fn jump(&mut self, block: Block, arguments: &[Value]) {
        self.ins().jump(block, &Vec::from_iter(arguments.iter().map(|&it| BlockArg::Value(it))));
    }

    /// Goes on in a new block if `condition` is not zero, and else goes to `otherwise`.
    pub fn go_on_if(&mut self, condition: Value, otherwise: Block) {
        let next = self.next_block();
        self.ins().brif(condition, next, &[], otherwise, &[]);
        self.switch_to(next);
    }

    pub fn go_on_unless(&mut self, condition: Value, otherwise: Block) {
        let next = self.next_block();
        self.ins().brif(condition, otherwise, &[], next, &[]);
        self.switch_to(next);
    }

    pub fn integer(&mut self, integer: i64) -> Value {
        self.ins().iconst(I64, integer)
    }

    pub fn constant(&mut self, word: Word) -> Value {
        self.integer(word.0 as i64)
    }

    pub fn address<T>(&mut self, address: *const T) -> Value {
        self.integer(address.expose_provenance() as i64)
    }

    pub fn add(&mut self, value: Value, integer: i64) -> Value {
        if integer == 0 { value } else { self.ins().iadd_imm_s(value, integer) }
    }

    pub fn mask(&mut self, value: Value, bits: i64) -> Value {
        self.ins().band_imm_s(value, bits)
    }

    pub fn compare(&mut self, condition: IntCC, value: Value, integer: i64) -> Value {
        self.ins().icmp_imm_s(condition, value, integer)
    }

    pub fn is(&mut self, value: Value, word: Word) -> Value {
        self.compare(IntCC::Equal, value, word.0 as i64)
    }

    /// Whether `value` less `tag` has none of the `bits`.
    pub fn has_tag(&mut self, value: Value, tag: u64, bits: i64) -> Value {
        let untagged = self.add(value, -(tag as i64));
        let low = self.mask(untagged, bits);
        self.compare(IntCC::Equal, low, 0)
    }

    pub fn load(&mut self, address: Value, offset: i32) -> Value {
        self.load_as(I64, address, offset)
    }

    pub fn load_as(&mut self, of: ir::Type, address: Value, offset: i32) -> Value {
        self.ins().load(of, TRUSTED, address, offset)
    }

    /// Loads what cannot change while machine code runs, from where it can always be read.
    pub fn load_invariant(&mut self, address: *const Word) -> Value {
        let address = self.address(address);
        self.ins().load(I64, TRUSTED.with_readonly().with_can_move(), address, 0)
    }

    pub fn store(&mut self, value: Value, address: Value, offset: i32) {
        self.ins().store(TRUSTED, value, address, offset);
    }

    pub fn machine(&mut self) -> Value {
        self.ins().get_pinned_reg(I64)
    }

    pub fn load_from_machine(&mut self, offset: usize) -> Value {
        let machine = self.machine();
        self.load(machine, offset as i32)
    }

    /// Calls one of the machine's helpers, which gives a word or nothing.
    pub fn call_helper(&mut self, helper: *const (), arguments: &[Value]) -> Value {
        let arguments = [&[self.machine()], arguments].concat();
        let (signature, helper) =
            (signature(self.helper_convention, arguments.len(), 1), self.address(helper));
        self.call(signature, helper, &arguments)[0]
    }

    pub fn call(
        &mut self,
        signature: Signature,
        address: Value,
        arguments: &[Value],
    ) -> Vec<Value> {
        let signature = self.cursor.func.import_signature(signature);
        let call = self.ins().call_indirect(signature, address, arguments);
        self.cursor.func.dfg.inst_results(call).to_vec()
    }

    pub fn tail_call(&mut self, signature: Signature, address: Value, arguments: &[Value]) {
        let signature = self.cursor.func.import_signature(signature);
        self.ins().return_call_indirect(signature, address, arguments);
    }
}

/// The function that is an [`osier_vm::tier::Gateway`].
pub(crate) fn gateway(convention: CallConv) -> Function {
    let mut function =
        Function::with_name_signature(Default::default(), signature(convention, 4, 1));
    let (mut out, parameters) = Emitter::new(&mut function, convention);
    let [machine, address, fp, fuel] = parameters[..] else { unreachable!("it has four") };
    // Cranelift leaves it to us to preserve this register.
    let saved = out.machine();
    out.ins().set_pinned_reg(machine);
    let registers =
        (CALLEE..FIRST_ARGUMENT + IN_REGISTERS as u32).map(|it| out.load(fp, 8 * it as i32));
    let arguments = Vec::from_iter([fp, fuel].into_iter().chain(registers));
    let results = out.call(procedure_signature(IN_REGISTERS), address, &arguments);
    out.store(results[1], machine, offsets::FUEL as i32);
    out.ins().set_pinned_reg(saved);
    out.ins().return_(&[results[0]]);
    function
}
