//! The one driver of all languages. It asks a program for its trees, has them compiled and run, and
//! answers what the machine and the front ends ask in turn.
//!
//! ```text
//! Language ──parse──▶ Translation ──next tree──▶ Evaluator ──compile, call──▶ Machine
//!     ▲                    │                      ▲  │  ▲                        │
//!     │                    └─────── Services ─────┘  │  └──────── Upcalls ───────┘
//!     └──────────────── wording of errors ───────────┘
//! ```

mod coroutine;
mod debugging;
mod dry_run;
mod evaluator;
mod findings;
mod hindsight;
mod inspection;
mod language;
mod loader;
mod module;
mod reading;
mod registry;
mod services;
mod stopped;
mod translation;
mod upcalls;
mod wording;

pub use coroutine::{Coroutine, Progress};
pub use debugging::{Cause, Debugger, Resume};
pub(crate) use dry_run::{DryRun, definitions, globals_in};
pub(crate) use evaluator::EnvData;
pub use evaluator::Evaluator;
pub(crate) use findings::{Findings, Mentioned, Notes, Place, may_be_identifier, place_of};
pub use hindsight::DefinedType;
pub use language::{Documentation, Language, Role};
pub(crate) use loader::{Serve, SourceLoader};
pub use module::{Intrinsic, SystemModule};
pub(crate) use module::{Modules, STANDARD};
pub use reading::read_source;
pub use services::Services;
pub use stopped::Origin;
pub use translation::Translation;
