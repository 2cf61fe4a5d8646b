//! Files: R7RS 6.13.1 and 6.14. Everything here goes through a [`Disk`].

use std::io::{self, ErrorKind};
use std::path::Path;

use osier_runtime::{Cx, Native, Result, Str, builtins, print};

use crate::disk::{Access, Disk};
use crate::ports::input::Input;
use crate::ports::output::{Output, Sink};
use crate::ports::source::Source;
use crate::ports::{BUFFER_SIZE, Format, open, system_error};

/// About what a call of the operating system costs.
pub(crate) const SYSTEM_CALL_FUEL: usize = 500;

/// Does something to the file at `path`, if that is allowed.
pub(crate) fn attempt<'h, R>(
    cx: Cx<'h>,
    (verb, access): (&str, Access),
    path: Str<'h>,
    action: impl FnOnce(&Disk, &Path) -> io::Result<R>,
) -> Result<R> {
    let disk = Disk::require(cx, access)?;
    cx.charge(SYSTEM_CALL_FUEL + path.len() / 16)?;
    cx.reserve(2 * path.len() + 2 * BUFFER_SIZE)?;
    action(&disk, Path::new(&path.to_string())).map_err(|error| {
        let failed = || system_error(&format!("{verb} {}", print::brief(cx, path.into())), &error);
        disk.refusal(&error).unwrap_or_else(failed)
    })
}

// A file port reserves its buffer from the start, so that ports which a program forgets to
// close are collected long before the process runs out of descriptors.

fn open_input<'h>(cx: Cx<'h>, path: Str<'h>, format: Format) -> Result<Native<'h>> {
    let source = attempt(cx, ("open", Access::Read), path, |disk, path| {
        let file = disk.open(path)?;
        match file.metadata()?.file_type() {
            kind if kind.is_dir() => Err(ErrorKind::IsADirectory.into()),
            kind if kind.is_file() => Ok(Source::File(file)),
            _ => Ok(Source::device(file)),
        }
    })?;
    open(cx, Input::new(format, &path.to_string(), source), BUFFER_SIZE)
}

fn open_output<'h>(cx: Cx<'h>, path: Str<'h>, format: Format) -> Result<Native<'h>> {
    let file = attempt(cx, ("create", Access::ReadWrite), path, Disk::create)?;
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
        attempt(cx, ("look for", Access::Read), path, Disk::exists)
    }

    /// Deletes the file at path. It is an error if there is none.
    #[name = "delete-file"]
    fn delete_file<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<()> {
        attempt(cx, ("delete", Access::ReadWrite), path, Disk::remove)
    }
);
