//! From Cranelift's IR to memory that can be run.

use std::sync::{LazyLock, OnceLock};

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{Function, Opcode};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use memmap2::{Mmap, MmapMut};
use osier_vm::tier::{Gateway, LARGEST_NATIVE_FRAME};

use crate::translate;

/// Cranelift's optimiser doubles the time to compile, and finds little that `translate` has left. So it
/// gets only a small function, or a middling one with a division, which it may avoid.
const SMALL: usize = 600;
const MIDDLING: usize = 4000;

pub(crate) struct Backend {
    plain: OwnedTargetIsa,
    optimising: OwnedTargetIsa,
    gateway: OnceLock<Option<Mmap>>,
}

fn isa(opt_level: &str) -> Option<OwnedTargetIsa> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", opt_level),
        // It holds the machine.
        ("enable_pinned_reg", "true"),
        // Tail calls need them.
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
    ] {
        flags.set(name, value).ok()?;
    }
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}

fn is_worth_optimising(Function { stencil, .. }: &Function) -> bool {
    let mut insts = stencil.layout.blocks().flat_map(|block| stencil.layout.block_insts(block));
    let divides = |inst| matches!(stencil.dfg.insts[inst].opcode(), Opcode::Sdiv | Opcode::Srem);
    stencil.dfg.num_insts() < if insts.any(divides) { MIDDLING } else { SMALL }
}

impl Backend {
    pub fn get() -> Option<&'static Backend> {
        static BACKEND: LazyLock<Option<Backend>> = LazyLock::new(|| {
            Some(Backend {
                plain: isa("none")?,
                optimising: isa("speed")?,
                gateway: OnceLock::new(),
            })
        });
        BACKEND.as_ref()
    }

    /// How Rust's `extern "C"` functions are called.
    pub fn helper_convention(&self) -> CallConv {
        self.plain.default_call_conv()
    }

    pub fn gateway(&self) -> Option<Gateway> {
        let memory = self
            .gateway
            .get_or_init(|| self.assemble(translate::gateway(self.helper_convention())));
        // SAFETY: the function has that signature, and its memory is never freed.
        Some(unsafe { std::mem::transmute::<*const u8, Gateway>(memory.as_ref()?.as_ptr()) })
    }

    /// The memory is first writable and then executable, and never both.
    pub fn assemble(&self, function: Function) -> Option<Mmap> {
        let isa = if is_worth_optimising(&function) { &self.optimising } else { &self.plain };
        let mut context = Context::for_function(function);
        let compiled = context.compile(&**isa, &mut ControlPlane::default());
        let compiled = compiled
            .inspect_err(|error| debug_assert!(false, "{:?}\n{}", error.inner, error.func))
            .ok()?;
        // Below the frame pointer lie it and the return address.
        let frame = compiled.buffer.frame_layout()?.frame_to_fp_offset as usize + 16;
        if frame > LARGEST_NATIVE_FRAME || !compiled.buffer.relocs().is_empty() {
            return None;
        }
        let mut memory = MmapMut::map_anon(compiled.code_buffer().len()).ok()?;
        memory.copy_from_slice(compiled.code_buffer());
        let memory = memory.make_exec().ok()?;
        // This processor does not fetch what was written until it is told to, on every core.
        #[cfg(all(target_os = "linux", target_arch = "aarch64"))]
        {
            use wasmtime_internal_jit_icache_coherence::{clear_cache, pipeline_flush_mt};
            // SAFETY: the range is that of the mapping.
            unsafe { clear_cache(memory.as_ptr().cast(), memory.len()) }.ok()?;
            pipeline_flush_mt().ok()?;
        }
        Some(memory)
    }
}
