//! Osier's virtual machine: register bytecode, and the machine that runs it.
//!
//! This crate is internal: it may change in any release, and Osier's other crates pin it with `=`.
//!
//! It takes instructions from an [`Assembler`](bytecode::Assembler), and gives values. It knows no
//! syntax tree, no compiler and no language. What it needs of those, it asks through [`Upcalls`].
//!
//! ```
//! use osier_runtime::Value;
//! use osier_vm::Machine;
//! use osier_vm::bytecode::{Assembler, CodeInfo, Instr, Op};
//!
//! let length = Machine::default().load(|mut loader| {
//!     let mut out = Assembler::default();
//!     out.emit(Instr { a: 2, ..Instr::entry(Op::Enter, 0, false) });
//!     out.emit(Instr::with_wide(Op::ReturnWord, 0, Value::TRUE.word()));
//!     loader.code(out.finish(), CodeInfo::default(), 0).map(|code| code.instr_count())
//! });
//! assert_eq!(length.unwrap(), 2);
//! ```
//!
//! The machine runs code with no checks of its own, so memory safety rests on the compiler's output,
//! and on [`Upcalls`] leaving the machine in its place. A debug build [verifies](verify) all code as
//! it is loaded.

#![allow(unsafe_code, reason = "the VM runs bytecode that it trusts, on raw values")]

#[macro_use]
pub mod bytecode;
mod code;
mod deoptimise;
mod describing;
mod errors;
mod liveness;
mod loader;
mod machine;
mod procedures;
pub mod profile;
mod signature;
mod verifier;

pub use code::{Cell, Code, immediate};
pub use errors::{ERROR, ESCAPE, UNBOUND, internal, not_a_procedure, refusal};
pub use liveness::Liveness;
pub use loader::Loader;
pub use machine::{
    Arguments, FrozenMachine, Machine, Misuse, Origin, Reply, Start, Stop, Store, Upcalls,
    catching_panics, debugging, tier,
};
pub use procedures::{BUILTINS, Control, RecordProcedure};
pub use signature::{Description, HostHeader, Signature, call_text, wrong_count};
pub use verifier::{Flaw, verify};
