//! The `osier` command, which wires the stages together and knows how none of them works.
//!
//! It takes arguments and files, and gives output, diagnostics and an exit status. It runs programs
//! through the public `osier::Engine` alone, so an application can do whatever it does.
//!
//! This crate is internal: its library exists so that the tests can build the same program, and may
//! change in any release. The command line itself is stable.

#![forbid(unsafe_code)]

mod advice;
mod args;
mod check;
mod console;
mod dap;
mod doc;
mod dump;
mod each;
mod failure;
mod fmt;
mod input;
mod language;
mod lsp;
mod profile;
mod project;
mod repl;
mod run;
mod session;
mod test;
mod units;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use clap::CommandFactory;

use args::{Cli, Command};
use console::Console;
use failure::{Failure, Outcome};

/// Runs the command that the arguments of the process give.
pub fn main() -> ExitCode {
    let cli = Cli::of_process();
    // Beside a larger limit, what the allocator keeps is not worth the page faults.
    if cli.settings.max_memory.is_some_and(|bytes| bytes <= 512 << 20) {
        osier::return_memory_eagerly();
    }
    let console = Console::new(cli.settings.color);
    match dispatch(cli, &console) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            console.report_failure(&failure);
            ExitCode::from(failure.status())
        }
    }
}

/// A diagnostic as the command shows it where there is no colour.
pub fn render(diagnostic: &osier_reader::Diagnostic) -> String {
    Console::plain().render(diagnostic)
}

fn dispatch(Cli { command, run, settings }: Cli, console: &Console) -> Outcome {
    let Some(command) = command else {
        if run.is_empty() && io::stdin().is_terminal() {
            return repl::start(&settings, console);
        }
        return run::program(&run, &settings, console);
    };
    if !run.is_empty() {
        return Err(Failure::usage("the name of a command goes before the options that it takes"));
    }
    match command {
        Command::Run(run) => run::program(&run, &settings, console),
        Command::Repl => repl::start(&settings, console),
        Command::Check(args) => check::programs(&args, &settings, console),
        Command::Fmt(args) => fmt::files(&args, &settings, console),
        Command::Lsp { .. } => lsp::serve(settings, console),
        Command::Test(args) => test::run(&args, &settings, console),
        Command::Doc { name, vocabulary } => {
            let mut entries = settings.language().manual();
            if let Some(path) = vocabulary {
                entries.splice(..0, input::vocabulary(&path)?.manual());
            }
            match name {
                Some(name) => doc::describe(&name, &entries, console),
                None => doc::list(entries, console),
            }
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "osier", &mut script);
            console.print(String::from_utf8_lossy(&script))
        }
        Command::Dap => dap::serve(&settings),
        Command::Tokens(args) => dump::tokens(&args, &settings, console),
        Command::Read(args) => dump::data(&args, &settings, console),
        Command::Ast(args) => dump::trees(&args, &settings, console),
        Command::Bytecode { dump, stage } => dump::bytecode(&dump, stage, &settings, console),
    }
}
