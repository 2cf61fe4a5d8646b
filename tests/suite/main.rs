//! Tests of Osier as a whole, through text in and text out.

mod agreement;
mod analysis;
mod architecture;
mod bytecode;
mod cases;
mod cli;
mod command;
mod depth;
mod diagnostics;
mod dialects;
mod file_ports;
mod libraries;
mod manual;
mod native;
mod plugins;
mod programs;
mod purity;
mod reloading;
mod safety;
mod snapshot;
#[cfg(unix)]
mod terminal;
