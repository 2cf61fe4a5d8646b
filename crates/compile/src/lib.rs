//! Osier's compiler: from [`Exp`](osier_ast::Exp) to register bytecode.
//!
//! This crate is internal: it may change in any release, and Osier's other crates pin it with `=`.
//!
//! It knows no surface syntax, and never runs the machine. Each pass opens with a program before and
//! after it:
//!
//! | Pass | What it does |
//! |---|---|
//! | `convert` | Makes the compiler's own tree, links globals, and propagates copies and constants |
//! | `convert::known` | Within that, finds what a call of a global will run, and inlines small procedures |
//! | `convert::letrec` | Within that, orders recursive bindings so that few need a box |
//! | `convert::probes` | Within that, and only for a debugger, marks where a run can be stopped |
//! | `loops` | Finds the local procedures that can be jumped to |
//! | `captures` | Finds the variables that each closure needs |
//! | `generate` | Assigns registers and writes instructions |
//! | [`fuse`](osier_vm::bytecode::fuse) | Has common pairs of instructions run in one step |
//!
//! A procedure that is defined at top level is compiled when it is first called. So a program pays
//! only for what it runs, and the compiler sees the values of the globals that it refers to.
//!
//! ```
//! use osier_ast::Exp;
//! use osier_compile::{LinkTables, Linker, disassemble};
//! use osier_reader::Datum;
//!
//! # use osier_compile::{SystemItem, SystemNamespace};
//! # use osier_vm::Loader;
//! # struct NoLibrary;
//! # impl SystemNamespace for NoLibrary {
//! #     fn definition<'h>(&self, _: &Loader<'_, 'h>, _: &osier_reader::Name)
//! #     -> osier_runtime::Result<SystemItem<'h>> { Ok(SystemItem::Absent) }
//! #     fn compiled_as(&self, name: &'static str) -> &'static str { name }
//! #     fn is_tail_caller(&self, _: &str) -> bool { false }
//! # }
//! let (program, mut tables) = ([Exp::Literal(Datum::Bool(true).into())], LinkTables::default());
//! let listings = osier_vm::Machine::default().load(|loader| {
//!     disassemble(&mut Linker { loader, tables: &mut tables, system: &NoLibrary }, &program, None)
//! });
//! assert!(listings.unwrap()[0].to_string().ends_with("ReturnWord         #t\n"));
//! ```

#![forbid(unsafe_code)]

mod captures;
mod convert;
mod generate;
mod link;
mod listing;
mod loops;
mod outline;
mod pipeline;
mod selection;
mod source;
mod tree;

pub use link::{Globals, LinkTables, Linker, SystemItem, SystemNamespace, global_of};
pub use listing::{Listing, disassemble};
pub use pipeline::{definition, force, thunk, thunk_in_frame};
