//! Files: R7RS 6.13.1 and 6.14. Everything here needs [`Grant::Files`].

use std::fs::{self, File};
use std::io::{self, ErrorKind};

use osier_runtime::{Cx, Native, Result, Str, builtins, print};

use crate::Grant;
use crate::ports::input::Input;
use crate::ports::output::{Output, Sink};
use crate::ports::source::Source;
use crate::ports::{BUFFER_SIZE, Format, open, system_error};

/// About what a call of the operating system costs.
const SYSTEM_CALL_FUEL: usize = 500;

/// Does something to the file at `path`, if that is allowed.
fn attempt<'h, R>(
    cx: Cx<'h>,
    verb: &str,
    path: Str<'h>,
    action: impl FnOnce(&str) -> io::Result<R>,
) -> Result<R> {
    Grant::Files.require(cx)?;
    cx.charge(SYSTEM_CALL_FUEL + path.len() / 16)?;
    cx.reserve(2 * path.len() + 2 * BUFFER_SIZE)?;
    action(&path.to_string())
        .map_err(|error| system_error(&format!("{verb} {}", print::brief(cx, path.into())), &error))
}

// A file port reserves its buffer from the start, so that ports which a program forgets to
// close are collected long before the process runs out of descriptors.

fn open_input<'h>(cx: Cx<'h>, path: Str<'h>, format: Format) -> Result<Native<'h>> {
    let source = attempt(cx, "open", path, |path| {
        let file = File::open(path)?;
        match file.metadata()?.file_type() {
            kind if kind.is_dir() => Err(ErrorKind::IsADirectory.into()),
            kind if kind.is_file() => Ok(Source::File(file)),
            _ => Ok(Source::device(file)),
        }
    })?;
    open(cx, Input::new(format, &path.to_string(), source), BUFFER_SIZE)
}

fn open_output<'h>(cx: Cx<'h>, path: Str<'h>, format: Format) -> Result<Native<'h>> {
    let file = attempt(cx, "create", path, |path| File::create(path))?;
    let sink = Sink::File { file, path: print::brief(cx, path.into()), is_watched: false };
    open(cx, Output::new(format, sink), BUFFER_SIZE)
}

builtins!(
    /// A port that reads the text of a file in UTF-8.
    #[name = "open-input-file"]
    fn open_input_file<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<Native<'h>> {
        open_input(cx, path, Format::Text)
    }

    /// A port that reads the bytes of a file.
    #[name = "open-binary-input-file"]
    fn open_binary_input_file<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<Native<'h>> {
        open_input(cx, path, Format::Bytes)
    }

    /// A port that writes text to a file in UTF-8. A file that exists is emptied.
    #[name = "open-output-file"]
    fn open_output_file<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<Native<'h>> {
        open_output(cx, path, Format::Text)
    }

    /// A port that writes bytes to a file. A file that exists is emptied.
    #[name = "open-binary-output-file"]
    fn open_binary_output_file<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<Native<'h>> {
        open_output(cx, path, Format::Bytes)
    }

    /// Whether there is a file or a directory at path.
    #[name = "file-exists?"]
    fn file_exists<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<bool> {
        attempt(cx, "look for", path, |path| Ok(fs::exists(path).unwrap_or(false)))
    }

    /// Deletes the file at path. It is an error if there is none.
    #[name = "delete-file"]
    fn delete_file<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<()> {
        attempt(cx, "delete", path, |path| fs::remove_file(path))
    }
);
