//! Osier and its peers, and how to measure one run of each.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::{HERE, Result};

pub struct Runner {
    pub name: &'static str,
    /// Whether it is Osier run in another way, which is shown over plain Osier and not under it.
    pub is_variant: bool,
    program: PathBuf,
    args: Vec<String>,
    /// That of the workloads that it runs.
    extension: &'static str,
}

/// What a whole process took.
#[derive(Clone, Copy)]
pub struct Sample {
    pub seconds: f64,
    pub peak_bytes: f64,
}

impl Sample {
    pub fn min(self, other: Sample) -> Sample {
        Sample {
            seconds: self.seconds.min(other.seconds),
            peak_bytes: self.peak_bytes.min(other.peak_bytes),
        }
    }
}

impl Runner {
    /// Osier first, and then the others.
    pub fn installed(osier: &Path, luau: &Path) -> Vec<Runner> {
        let runner = |name, program: &Path, args: &[&str], extension| Runner {
            name,
            is_variant: program == osier,
            program: program.into(),
            args: args.iter().map(|arg| arg.to_string()).collect(),
            extension,
        };
        let limits = ["--fuel", "100000000000", "--timeout", "600s", "--max-memory", "1G"];
        let (for_guile, for_chez) =
            (format!("{HERE}/peers/guile.scm"), format!("{HERE}/peers/chez.scm"));
        let mut runners = vec![
            runner("Osier", osier, &[], "scm"),
            runner("Lua 5.4", "lua5.4".as_ref(), &[], "lua"),
            runner("Luau", luau, &[], "lua"),
            runner("LuaJIT", "luajit".as_ref(), &[], "lua"),
            runner("Guile", "guile".as_ref(), &["-l", &for_guile], "scm"),
            runner("Chez", "chezscheme".as_ref(), &["--script", &for_chez], "scm"),
            runner("with limits", osier, &limits, "scm"),
            runner("interpreted", osier, &["--no-native"], "scm"),
            runner("profiled", osier, &["--profile", "profile.svg"], "scm"),
            runner("in zLisp", osier, &[], "zl"),
        ];
        runners.retain(|runner| {
            let mut probe = Command::new(&runner.program);
            probe.arg("--version").stdin(Stdio::null()).output().is_ok()
        });
        runners
    }

    /// Runs this runner's version of `workload`, if there is one, and gives what it printed too.
    pub fn run(&self, workload: &Path, directory: &Path) -> Result<Option<(Sample, String)>> {
        let file = workload.with_extension(self.extension);
        // Chez Scheme has no `match`, and Luau no files.
        let lacking = [("Chez", "match.scm"), ("Luau", "text.lua")];
        if !file.exists() || lacking.iter().any(|it| self.name == it.0 && file.ends_with(it.1)) {
            return Ok(None);
        }
        let mut command = Command::new(&self.program);
        command.args(&self.args).arg(&file).current_dir(directory);
        // Guile keeps what it compiles here, so only its first run pays for that.
        command.env("XDG_CACHE_HOME", directory).stdout(Stdio::piped()).stderr(Stdio::null());

        let started = Instant::now();
        let mut child = command.spawn()?;
        let printed = child.stdout.take().map(io::read_to_string).transpose()?;
        let ended = child.wait4()?;
        let seconds = started.elapsed().as_secs_f64();
        if !ended.status.success() {
            return Err(format!("{} fails on {}", self.name, file.display()).into());
        }
        Ok(printed
            .map(|printed| (Sample { seconds, peak_bytes: ended.rusage.maxrss as f64 }, printed)))
    }
}
