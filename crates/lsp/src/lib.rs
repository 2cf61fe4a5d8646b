//! Osier's language server: it speaks the Language Server Protocol on behalf of the checker.
//!
//! All that it knows of a text comes from [`osier::Engine::analyse`]. It runs no program, and of a host
//! it needs only the [vocabulary](osier::Vocabulary), so it calls none of the host's functions either.
//!
//! This crate is a stable boundary: what its documentation shows keeps working in later releases.
//!
//! ```no_run
//! use osier::{Documented, Engine};
//! use osier_lsp::{Project, Server};
//!
//! let mut engine = Engine::new();
//! engine.register("notify", Documented::new("text", "Shows text to the user.", |_: String| ()))?;
//! Server::new(Project::default().vocabulary(engine.vocabulary()?)).serve_stdio()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! One thread reads the messages, applies the edits and answers completion. Another answers all other
//! requests in their order, and while there are none it checks the files that have changed.

#![forbid(unsafe_code)]

mod checking;
mod features;
mod positions;
mod project;
mod server;
mod transport;
mod worker;
mod workspace;

pub use osier_format::{Indent, Style};
pub use project::Project;
pub use server::Server;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A request that panics is answered with an error, and must not end the others.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
