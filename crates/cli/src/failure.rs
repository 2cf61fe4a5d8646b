//! The ways in which a command ends early, and the exit status of each.

use std::io;
use std::path::Path;

use osier_reader::{Diagnostic, ErrorKind};

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// The program is wrong, reached a limit or called `exit`.
    Program(Diagnostic),
    /// The command line is wrong, or a file cannot be read.
    Usage(String),
    /// A file is not text in an encoding that can be told for sure.
    Undecodable(Diagnostic),
    /// Standard output cannot be written.
    Output(io::Error),
    /// All has been said, and the command ends with this status.
    Finished(u8),
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure::Usage(message.into())
    }

    pub fn unreadable(path: &Path, error: &io::Error) -> Failure {
        Failure::Usage(format!("cannot read {}: {}", path.display(), reason(error)))
    }

    pub fn unwritable(path: &Path, error: &io::Error) -> Failure {
        Failure::Usage(format!("cannot write {}: {}", path.display(), reason(error)))
    }

    pub fn status(&self) -> u8 {
        match self {
            Failure::Program(diagnostic) => match diagnostic.kind() {
                // The operating system keeps the low byte.
                ErrorKind::Exit(status) => status as u8,
                ErrorKind::Limit => 3,
                _ => 1,
            },
            Failure::Usage(_) | Failure::Undecodable(_) => 2,
            Failure::Output(error) => u8::from(!is_closed_pipe(error)),
            Failure::Finished(status) => *status,
        }
    }

    /// Whether even a command that goes on after errors has to end.
    pub fn is_final(&self) -> bool {
        match self {
            Failure::Program(diagnostic) => matches!(diagnostic.kind(), ErrorKind::Exit(_)),
            Failure::Output(_) | Failure::Finished(_) => true,
            Failure::Usage(_) | Failure::Undecodable(_) => false,
        }
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Program(diagnostic)
    }
}

/// A reader that has seen enough, as `head` has, is no error.
pub fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}
