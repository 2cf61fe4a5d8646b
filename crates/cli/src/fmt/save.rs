//! Replaces the text of a file, and nothing else about it.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// `text` in the encoding in which `old` was saved as `bytes`, with the same byte-order mark.
pub fn encode_like(text: &str, old: &str, bytes: &[u8]) -> Vec<u8> {
    let encodings: [fn(&str) -> Vec<u8>; 2] = [
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let in_encoding = |encode: fn(&str) -> Vec<u8>| {
        let mark = bytes.strip_suffix(&*encode(old))?;
        (mark.is_empty() || mark == encode("\u{feff}")).then(|| [mark, &encode(text)].concat())
    };
    in_encoding(|text| text.into())
        .or_else(|| encodings.into_iter().find_map(in_encoding))
        .unwrap_or_else(|| text.into())
}

/// Writes a new file and renames it over the old one, so that a crash leaves one or the other.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // Renaming would succeed even where the file may not be written.
    let mut old = File::options().write(true).open(&path)?;
    let mut new = NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    new.write_all(bytes)?;
    if !can_stand_in(new.as_file(), &metadata) {
        // The copy has shown that the disk has room.
        drop(new);
        old.write_all(bytes)?;
        return old.set_len(bytes.len() as u64);
    }
    drop(old);
    new.as_file().set_permissions(metadata.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&path).map(drop).map_err(|failure| failure.error)
}

/// Gives `new` the owner of the old file. It cannot take over that one's hard links.
#[cfg(unix)]
fn can_stand_in(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &Metadata) -> bool {
    true
}
