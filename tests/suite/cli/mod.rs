//! The `osier` command, as a user runs it.

mod check;
mod conventions;
mod dap;
mod dumps;
mod each;
#[cfg(unix)]
mod editing;
mod fallbacks;
mod files;
mod fmt;
#[cfg(unix)]
mod history;
mod input;
mod json;
mod libraries;
mod limits;
mod lsp;
mod piped_repl;
mod profile;
mod project;
mod running;
mod test;
