//! The file that keeps entries from one run to the next.
//!
//! It is JSON Lines: a header, then each entry as a string, oldest first. An entry is appended in
//! one write, so that several REPLs can share the file, and a crash spoils one line at most.

use std::env;
use std::fs::{self, DirBuilder, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use serde_json::{Value, json};

/// How many entries are recalled. The file is cut back to as many when it has twice that.
pub const CAPACITY: usize = 10_000;

const FORMAT: &str = "osier-history";
/// It rises when a change could break a program that reads the file.
const VERSION: u32 = 1;

/// The file that `OSIER_HISTORY` names, else one in the platform's place for such state. There is
/// none if that variable is empty, or the user has no home.
pub fn path() -> Option<PathBuf> {
    if let Some(path) = env::var_os("OSIER_HISTORY") {
        return (!path.is_empty()).then(|| path.into());
    }
    let places = etcetera::choose_base_strategy().ok()?;
    Some(places.state_dir().unwrap_or_else(|| places.data_dir()).join("osier").join("history"))
}

/// The entries in the file. One that is not of this format and version is an error, and unchanged.
pub fn load(path: &Path) -> io::Result<Vec<String>> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        read => read?,
    };
    if bytes.is_empty() {
        return Ok(Vec::new());
    }
    let text = String::from_utf8_lossy(&bytes);
    let mut lines = text.trim_start_matches('\u{feff}').lines();
    let header: Value = lines.next().and_then(|line| line.parse().ok()).unwrap_or_default();
    if header["format"] != FORMAT {
        return Err(io::Error::other("it holds something else"));
    }
    if header["version"] != VERSION {
        return Err(io::Error::other("it is from another version of the command"));
    }
    let mut entries: Vec<String> = lines.flat_map(serde_json::from_str).collect();
    if entries.len() >= 2 * CAPACITY {
        entries.drain(..entries.len() - CAPACITY);
        replace(&path.canonicalize()?, &entries)?;
    } else if !text.ends_with('\n') {
        open(path)?.write_all(b"\n")?;
    }
    Ok(entries)
}

pub fn append(path: &Path, entries: &[String]) -> io::Result<()> {
    let mut folders = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
    path.parent().map_or(Ok(()), |folder| folders.recursive(true).create(folder))?;
    let mut file = open(path)?;
    let header = json!({ "format": FORMAT, "version": VERSION });
    let header = (file.metadata()?.len() == 0).then_some(header);
    let lines = header.into_iter().chain(entries.iter().map(|entry| json!(entry)));
    file.write_all(lines.map(|line| format!("{line}\n")).collect::<String>().as_bytes())
}

fn replace(path: &Path, entries: &[String]) -> io::Result<()> {
    let draft = path.with_added_extension(std::process::id().to_string());
    append(&draft, entries)?;
    fs::rename(draft, path)
}

fn open(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    // What is typed may hold secrets.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.append(true).create(true).open(path)
}
