//! What a script may do to the world outside its engine.

use osier_runtime::Fault;

/// Something that a script may do only if its host says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grant {
    /// Open, inspect, rename and delete files, list and make folders, and load code from files.
    Files,
    /// Read environment variables, and `exit`.
    Process,
    /// Read the time and the local time zone.
    Clock,
    /// Use the standard input, output and error of the process.
    Console,
}

impl Grant {
    /// Every grant.
    pub const ALL: &[Grant] = &[Grant::Files, Grant::Process, Grant::Clock, Grant::Console];

    fn subject(self) -> &'static str {
        match self {
            Grant::Files => "files",
            Grant::Process => "the process",
            Grant::Clock => "the clock",
            Grant::Console => "the console",
        }
    }

    #[cold]
    pub(crate) fn refusal(self) -> Fault {
        Fault::new("osier::run::denied", format!("this script has no access to {}", self.subject()))
            .with_help(format!("it runs in a sandbox; only its host can give it `Grant::{self:?}`"))
    }
}
