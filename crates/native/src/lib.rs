//! Osier's native tier: hot bytecode to machine code, with Cranelift.
//!
//! This crate is internal: it may change in any release, and Osier's other crates pin it with `=`.
//!
//! It takes a procedure's bytecode and what has been seen of it, and gives machine code. It knows no
//! syntax tree and no language. [`osier_vm::tier`] decides what to compile, and runs it.
//!
//! | Pass | Makes |
//! |---|---|
//! | `translate` | Cranelift's IR, in one walk that also infers types, unboxes floats and inlines calls |
//! | Cranelift | Machine code, with constants folded, invariants hoisted and registers allocated |
//! | `backend` | Memory that can be run, and no longer written |
//!
//! ```
//! use osier_vm::Machine;
//! use osier_vm::tier::{Mode, Settings};
//!
//! let mut machine = Machine::default();
//! machine.set_native(osier_native::compiler().map(|compiler| Settings { compiler, mode: Mode::Hot }));
//! let is_arm = cfg!(all(target_os = "linux", target_arch = "aarch64"));
//! assert_eq!(machine.native_compiler().is_some(), is_arm || cfg!(all(unix, target_arch = "x86_64")));
//! ```

#![allow(unsafe_code, reason = "it makes code that the machine trusts")]

mod backend;
mod translate;

use osier_vm::tier::{Compiled, Compiler, Gateway, Job};

use self::backend::Backend;

/// The compiler, on a system that it makes code for. It does no work until it is first used.
pub fn compiler() -> Option<&'static dyn Compiler> {
    let is_arm = cfg!(all(target_os = "linux", target_arch = "aarch64"));
    (is_arm || cfg!(all(unix, target_arch = "x86_64"))).then_some(&Cranelift)
}

struct Cranelift;

// SAFETY: `translate` gives each instruction the meaning of its fast path, or has the interpreter run it.
unsafe impl Compiler for Cranelift {
    fn compile<'h>(&self, job: &Job<'_, 'h>) -> Option<Compiled<'h>> {
        let backend = Backend::get()?;
        let (function, departures, sources) =
            translate::translate(job, backend.helper_convention())?;
        let memory = backend.assemble(function)?;
        let sizes =
            departures.iter().map(|it| size_of_val(&**it) + size_of_val(&it.fixups[..]) + 32);
        let bytes = memory.len().next_multiple_of(4096) + sizes.sum::<usize>();
        let address = memory.as_ptr().expose_provenance() as u64;
        Some(Compiled { address, owner: Box::new((memory, departures)), bytes, sources })
    }

    fn describe(&self, job: &Job<'_, '_>) -> Option<String> {
        Some(translate::translate(job, Backend::get()?.helper_convention())?.0.to_string())
    }

    fn gateway(&self) -> Option<Gateway> {
        Backend::get()?.gateway()
    }
}
