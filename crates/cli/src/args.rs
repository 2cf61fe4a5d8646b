//! The grammar of the command line. Its doc comments are the text of `--help`.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{
    Args, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, ValueHint,
};
use clap_complete::Shell;
use osier::{Grant, Limits};

use crate::language::{self, Language};
use crate::{project, units};

const EXAMPLES: &str = "\
Examples:
  osier script.scm one two             Run a program with arguments
  osier -e '(expt 2 100)'              Evaluate text and write its value
  osier --sandbox --timeout 2s a.scm   Run a stranger's program
  osier check *.scm                    Find errors without running anything
  osier doc string-split               Show what a standard procedure does
  osier --output json config.scm       Write a program's last value as JSON
  osier --each a.jsonl -e '(get input \"id\")'
                                       Evaluate an expression for each record
  osier ast -e '(when a (b))'          Show what a stage makes of a program

Exit status: 0 success, 1 the program's error, 2 wrong usage or an unreadable file,
3 a limit was reached, or what the program gave to `exit`.";

/// Run Scheme programs, or start a REPL
#[derive(Parser)]
#[command(name = "osier", bin_name = "osier", version, after_help = EXAMPLES)]
#[command(override_usage = "osier [OPTIONS] [FILE [ARG]...]
       osier [OPTIONS] -e TEXT [ARG]...
       osier COMMAND [OPTIONS] ...")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub run: Run,
    #[command(flatten)]
    pub settings: Settings,
}

impl Cli {
    /// The arguments of the process. If they are wrong, or ask for help, it ends.
    pub fn of_process() -> Cli {
        if let Some(plain) = Cli::plain_run() {
            return plain;
        }
        // Parsing stops at the first mistake, which may come before `--color`.
        let words = Vec::from_iter(std::env::args_os().map(|it| it.to_string_lossy().into_owned()));
        let mut choices = words.windows(2).filter_map(|pair| match pair[0].as_str() {
            "--color" => pair[1].parse().ok(),
            _ => pair[1].strip_prefix("--color=")?.parse().ok(),
        });
        let grammar = Cli::command().color(choices.next_back().unwrap_or_default());
        let mut grammar = project::yield_to_files(grammar, &words);
        let parsed = Cli::from_arg_matches_mut(&mut grammar.get_matches_mut());
        parsed.unwrap_or_else(|error| error.format(&mut grammar).exit())
    }

    /// `osier FILE ARG...` or `osier -e TEXT`, for which building the grammar would be a third of the
    /// start-up. No command has a dot or a slash in its name.
    fn plain_run() -> Option<Cli> {
        let words = Vec::from_iter(std::env::args_os().skip(1));
        let is_option = |word: &OsString| word.as_encoded_bytes().starts_with(b"-");
        let run = match &words[..] {
            [flag, text] if flag == "-e" && !is_option(text) => {
                Run { eval: Some(text.to_str()?.into()), ..Run::default() }
            }
            [file, ..] if file.to_str()?.contains(['.', '/']) && !words.iter().any(is_option) => {
                Run { words, ..Run::default() }
            }
            _ => return None,
        };
        Some(Cli { command: None, run, settings: Settings::default() })
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a program; `osier FILE` does the same
    Run(Run),
    /// Read, evaluate and print; bare `osier` on a terminal does the same
    Repl,
    /// Find the errors of programs without running them
    Check(Check),
    /// Format Scheme and zLisp files in place
    Fmt(Fmt),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp {
        /// Changes nothing; some editors always pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Find and run SRFI 64 tests
    Test(Test),
    /// Show the signature and description of a standard procedure or form
    Doc {
        /// The name [default: list them all]
        #[arg(allow_hyphen_values = true)]
        name: Option<String>,
        /// Show also the names of a host, from the FILE that its engine has written
        #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        vocabulary: Option<PathBuf>,
    },
    /// Serve an editor's debugger, by the Debug Adapter Protocol on standard input and output
    Dap,
    /// Show a program's tokens
    Tokens(Dump),
    /// Show a program's S-expressions
    Read(Dump),
    /// Show a program's syntax tree, with its macros expanded
    Ast(TreeDump),
    /// Show a program's bytecode
    Bytecode {
        #[command(flatten)]
        dump: Dump,
        #[command(flatten)]
        stage: Stage,
    },
    /// Write a script that makes a shell complete osier's commands and options
    Completions { shell: Shell },
}

#[derive(Args, Default, PartialEq)]
pub struct Run {
    /// Evaluate TEXT in place of a file, and write its last value
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    pub eval: Option<String>,

    /// Bind `input` to the JSON in FILE; `-` is standard input
    #[arg(long, value_name = "FILE", help_heading = "JSON")]
    pub input: Option<PathBuf>,

    /// Evaluate the last form for each JSON value in FILE, with `input` bound to it
    #[arg(long, value_name = "FILE", conflicts_with = "input", help_heading = "JSON")]
    pub each: Option<PathBuf>,

    /// Use N threads for --each [default: one for each core]
    #[arg(short, long, value_name = "N", requires = "each", help_heading = "JSON")]
    pub jobs: Option<NonZero<u16>>,

    /// Write the last value, as `write` does or as compact JSON
    #[arg(long, value_enum, value_name = "FORMAT", help_heading = "JSON")]
    pub output: Option<Output>,

    /// Show the costliest procedures, and write a flame graph
    #[arg(long, value_name = "FILE.svg", conflicts_with = "each")]
    #[arg(value_parser = path_ending_in("svg"), value_hint = ValueHint::FilePath)]
    pub profile: Option<PathBuf>,

    /// The program (`-` is standard input), then its arguments
    #[arg(value_name = "FILE", trailing_var_arg = true, value_hint = ValueHint::FilePath)]
    pub words: Vec<OsString>,
}

impl Run {
    pub fn is_empty(&self) -> bool {
        *self == Run::default()
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Output {
    Text,
    Json,
}

#[derive(Args)]
pub struct Fmt {
    /// Files and folders; `-` formats standard input to standard output
    #[arg(value_name = "PATH", default_value = ".", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,

    /// Change nothing, but print the difference, and fail if there is one
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Check {
    /// The programs; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "eval")]
    pub files: Vec<PathBuf>,

    /// Check TEXT
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    pub eval: Option<String>,

    /// Take NAME to be bound when the program runs, as `input` is by --input and --each
    #[arg(long, value_name = "NAME")]
    pub bound: Vec<String>,

    /// Check them as a host's scripts, with the names in the FILE that its engine has written
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub vocabulary: Option<PathBuf>,

    /// Text on standard error, or JSON for tools on standard output
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Args)]
pub struct Test {
    /// Files to run, and folders in which to seek files of tests
    #[arg(value_name = "PATH", default_value = ".", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,

    /// Run only the tests that have TEXT in their name, which is like `group/test`
    #[arg(short, long, value_name = "TEXT")]
    pub filter: Vec<String>,

    /// Run N files at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,

    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE.xml", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = path_ending_in("xml"))]
    pub junit: Option<PathBuf>,

    /// Show what a file prints even if its tests pass
    #[arg(long)]
    pub show_output: bool,
}

/// For a file that is written. Otherwise, to forget its name would overwrite the program that follows.
fn path_ending_in(extension: &'static str) -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(move |path| {
        let is_right = path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension));
        is_right.then_some(path).ok_or(format!("the name must end in .{extension}"))
    })
}

/// Where the text to dump comes from.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Text {
    /// The program; `-` is standard input
    pub file: Option<PathBuf>,

    /// Take TEXT in place of a file
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    pub eval: Option<String>,
}

#[derive(Args)]
pub struct Dump {
    #[command(flatten)]
    pub text: Text,

    /// Text for people, or JSON for tools
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

/// What to show before or after the bytecode.
#[derive(Args)]
#[group(multiple = false, conflicts_with = "format")]
pub struct Stage {
    /// Show also the compiler's tree, with what its passes have found
    #[arg(long)]
    pub passes: bool,

    /// Show instead what the native tier would hand to Cranelift
    #[arg(long, conflicts_with = "no_native")]
    pub native: bool,
}

#[derive(Args)]
pub struct TreeDump {
    #[command(flatten)]
    pub text: Text,

    /// Text for people, JSON for tools, or a graph for Graphviz
    #[arg(long, value_enum, default_value_t)]
    pub format: TreeFormat,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum TreeFormat {
    #[default]
    Text,
    Json,
    Dot,
}

// What holds for every command, and may stand before or after its name.
#[derive(Args, Default)]
pub struct Settings {
    /// The language [default: by the `#lang` line, else by the extension, else scheme]
    #[arg(long, global = true, value_parser = language::choices(), help_heading = "Language")]
    pub lang: Option<Language>,

    /// Also seek libraries and included files in DIR, and then in the folders of OSIER_PATH
    #[arg(short = 'I', global = true, value_name = "DIR", help_heading = "Language")]
    #[arg(value_hint = ValueHint::DirPath)]
    pub library_path: Vec<PathBuf>,

    /// Have JSON's `null` test as false
    #[arg(long, global = true, help_heading = "Language")]
    pub nil_is_false: bool,

    /// Refuse a test of `if`, `and`, `or` or `cond` that is not a boolean
    #[arg(long, global = true, help_heading = "Language")]
    pub strict_booleans: bool,

    /// What an unbound name evaluates to
    #[arg(long, global = true, value_enum, default_value_t, help_heading = "Language")]
    #[arg(value_name = "MEANING")]
    pub unbound: Unbound,

    /// Stop after N units of work; a call costs about one
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    #[arg(value_parser = units::count)]
    pub fuel: Option<u64>,

    /// Stop at SIZE of memory, such as 64M or 2G
    #[arg(long, global = true, value_name = "SIZE", help_heading = "Limits")]
    #[arg(value_parser = units::size)]
    pub max_memory: Option<usize>,

    /// Stop after TIME, such as 200ms, 2s or 5m
    #[arg(long, global = true, value_name = "TIME", help_heading = "Limits")]
    #[arg(value_parser = units::duration)]
    pub timeout: Option<Duration>,

    /// Deny the program files, environment variables and `exit`
    #[arg(long, global = true, help_heading = "Limits")]
    pub sandbox: bool,

    /// Only interpret, and compile nothing to machine code
    #[arg(long, global = true, help_heading = "Limits")]
    pub no_native: bool,

    /// When to use colour; `auto` is on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_enum, value_name = "WHEN", default_value_t)]
    pub color: ColorChoice,
}

impl Settings {
    /// The language of the texts that name none.
    pub fn language(&self) -> Language {
        self.lang.unwrap_or(osier::LANGUAGES[0])
    }

    /// The folders of `-I`, and then those of `OSIER_PATH`.
    pub fn library_path(&self) -> impl Iterator<Item = PathBuf> {
        let listed = std::env::var_os("OSIER_PATH").unwrap_or_default();
        let listed = Vec::from_iter(std::env::split_paths(&listed));
        self.library_path
            .iter()
            .cloned()
            .chain(listed.into_iter().filter(|it| !it.as_os_str().is_empty()))
    }

    pub fn limits(&self) -> Limits {
        let limits = self.fuel.into_iter().fold(Limits::default(), Limits::fuel);
        let limits = self.max_memory.into_iter().fold(limits, Limits::memory);
        self.timeout.into_iter().fold(limits, Limits::timeout)
    }

    /// What a program may do, beside using the console.
    pub fn grants(&self) -> impl Iterator<Item = Grant> + use<> {
        let grants = if self.sandbox { &[Grant::Clock] } else { Grant::ALL };
        grants.iter().copied().filter(|&grant| grant != Grant::Console)
    }
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Unbound {
    #[default]
    Error,
    Symbol,
}
