//! From a name on the command line to text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use osier_reader::{Diagnostic, ErrorKind, Source};

use crate::args::Settings;
use crate::failure::{Failure, Outcome};

/// What diagnostics call standard input.
pub const STDIN_NAME: &str = "<stdin>";

/// So much of a file tells whether it is text at all.
const SAMPLE: u64 = 1 << 16;
/// How many copies of a file there are while it is decoded.
const COPIES: usize = 3;

pub fn is_stdin(path: &Path) -> bool {
    path == "-"
}

/// The text of a file, however it was saved, or of standard input for `-`.
pub fn file(path: &Path, settings: &Settings) -> Outcome<Source> {
    Ok(file_with_bytes(path, settings)?.0)
}

/// As [`file()`], with the bytes that the text was saved as.
pub fn file_with_bytes(path: &Path, settings: &Settings) -> Outcome<(Source, Vec<u8>)> {
    if is_stdin(path) {
        return text(io::stdin(), path, STDIN_NAME, settings);
    }
    let file = File::open(path).map_err(|error| Failure::unreadable(path, &error))?;
    let (source, bytes) = text(file, path, &path.to_string_lossy(), settings)?;
    Ok((source.with_path(path), bytes))
}

/// A device or a pipe may have no end, so no more is read than the memory limit could hold.
fn text(
    mut input: impl Read,
    path: &Path,
    name: &str,
    settings: &Settings,
) -> Outcome<(Source, Vec<u8>)> {
    let unreadable = |error| Failure::unreadable(path, &error);
    let mut bytes = Vec::new();
    if input.by_ref().take(SAMPLE).read_to_end(&mut bytes).map_err(unreadable)? as u64 == SAMPLE {
        if let Err(error) = Source::decode(name, &bytes)
            && error.code() == "osier::read::binary_file"
        {
            return Err(Failure::Undecodable(error));
        }
        let most = settings.limits().max_memory() / COPIES;
        input.take(most as u64).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() > most {
            let message = format!("{name} is too large for the memory limit");
            let error = Diagnostic::error("osier::limit::memory", message);
            let error = error.with_help("raise the limit with `--max-memory`");
            return Err(error.with_kind(ErrorKind::Limit).into());
        }
    }
    Ok((Source::decode(name, &bytes).map_err(Failure::Undecodable)?, bytes))
}

/// The text given to `-e` if there is one, else that of the file, else standard input.
pub fn program(text: Option<&str>, path: Option<&Path>, settings: &Settings) -> Outcome<Source> {
    match text {
        Some(text) => Ok(Source::new("<eval>", text)),
        None => file(path.unwrap_or(Path::new("-")), settings),
    }
}

/// The vocabulary that a host has written to `path`.
pub fn vocabulary(path: &Path) -> Outcome<osier::Vocabulary> {
    let text = std::fs::read_to_string(path).map_err(|error| Failure::unreadable(path, &error))?;
    text.parse().map_err(|error: osier::Error| {
        Failure::usage(format!("{}: {}", path.display(), error.message()))
    })
}
