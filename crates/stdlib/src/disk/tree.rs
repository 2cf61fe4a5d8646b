//! Folders and their entries: listing, making, renaming and inspecting, anywhere or within one folder.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

#[cfg(not(target_os = "unknown"))]
use cap_std::fs::Dir;

use super::Disk;

/// The names in a folder, as they are read.
pub(crate) type Names = Box<dyn Iterator<Item = io::Result<OsString>> + Send>;

/// The fields of SRFI 170's `file-info` in its order, with the times in nanoseconds since 1970.
type Status = [i128; 13];

pub(super) trait Tree {
    fn list(&self, path: &Path) -> io::Result<Names>;
    fn make_folder(&self, path: &Path, mode: u32) -> io::Result<()>;
    fn remove_folder(&self, path: &Path) -> io::Result<()>;
    fn rename(&self, old: &Path, new: &Path) -> io::Result<()>;
    fn status(&self, path: &Path, follows: bool) -> io::Result<Status>;
    fn link_target(&self, path: &Path) -> io::Result<PathBuf>;
    fn resolve(&self, path: &Path) -> io::Result<PathBuf>;
}

/// `std` and `cap-std` have metadata with the same methods, but no trait in common.
#[cfg(unix)]
macro_rules! status {
    ($metadata:expr, $extension:path, $_to_std:expr) => {{
        use $extension;
        let it = $metadata;
        let time = |seconds, part| i128::from(seconds) * 1_000_000_000 + i128::from(part);
        [
            it.dev().into(),
            it.ino().into(),
            it.mode().into(),
            it.nlink().into(),
            it.uid().into(),
            it.gid().into(),
            it.rdev().into(),
            it.size().into(),
            it.blksize().into(),
            it.blocks().into(),
            time(it.atime(), it.atime_nsec()),
            time(it.mtime(), it.mtime_nsec()),
            time(it.ctime(), it.ctime_nsec()),
        ]
    }};
}

/// What only Unix has is zero.
#[cfg(not(unix))]
macro_rules! status {
    ($metadata:expr, $_extension:path, $to_std:expr) => {{
        let it = $metadata;
        let time =
            |time| jiff::Timestamp::try_from($to_std(time)).map_or(0, |it| it.as_nanosecond());
        let [read, changed] = [it.accessed(), it.modified()].map(|it| it.map_or(0, time));
        let kind = match (it.is_symlink(), it.is_dir()) {
            (true, _) => 0o120_000,
            (_, true) => 0o040_111,
            _ => 0o100_000,
        };
        let mode = kind | if it.permissions().readonly() { 0o444 } else { 0o666 };
        [0, 0, mode, 1, 0, 0, 0, it.len().into(), 0, 0, read, changed, changed]
    }};
}

struct Anywhere;

impl Tree for Anywhere {
    fn list(&self, path: &Path) -> io::Result<Names> {
        Ok(Box::new(fs::read_dir(path)?.map(|entry| Ok(entry?.file_name()))))
    }

    fn make_folder(&self, path: &Path, _mode: u32) -> io::Result<()> {
        let builder = &mut fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(builder, _mode);
        builder.create(path)
    }

    fn remove_folder(&self, path: &Path) -> io::Result<()> {
        fs::remove_dir(path)
    }

    fn rename(&self, old: &Path, new: &Path) -> io::Result<()> {
        fs::rename(old, new)
    }

    fn status(&self, path: &Path, follows: bool) -> io::Result<Status> {
        let metadata = if follows { fs::metadata(path) } else { fs::symlink_metadata(path) };
        Ok(status!(metadata?, std::os::unix::fs::MetadataExt, std::time::SystemTime::from))
    }

    fn link_target(&self, path: &Path) -> io::Result<PathBuf> {
        fs::read_link(path)
    }

    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }
}

#[cfg(not(target_os = "unknown"))]
impl Tree for Dir {
    fn list(&self, path: &Path) -> io::Result<Names> {
        Ok(Box::new(self.read_dir(path)?.map(|entry| Ok(entry?.file_name()))))
    }

    fn make_folder(&self, path: &Path, _mode: u32) -> io::Result<()> {
        let builder = &mut cap_std::fs::DirBuilder::new();
        #[cfg(unix)]
        cap_std::fs::DirBuilderExt::mode(builder, _mode);
        self.create_dir_with(path, builder)
    }

    fn remove_folder(&self, path: &Path) -> io::Result<()> {
        self.remove_dir(path)
    }

    fn rename(&self, old: &Path, new: &Path) -> io::Result<()> {
        Dir::rename(self, old, self, new)
    }

    fn status(&self, path: &Path, follows: bool) -> io::Result<Status> {
        let metadata = if follows { self.metadata(path) } else { self.symlink_metadata(path) };
        Ok(status!(metadata?, cap_std::fs::MetadataExt, cap_std::time::SystemTime::into_std))
    }

    fn link_target(&self, path: &Path) -> io::Result<PathBuf> {
        self.read_link(path)
    }

    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        self.canonicalize(path)
    }
}

impl Disk {
    fn tree(&self) -> &dyn Tree {
        self.0.as_ref().map_or(&Anywhere, |folder| folder.dir.tree())
    }

    fn inner<'p>(&self, path: &'p Path) -> &'p Path {
        self.0.as_ref().map_or(path, |folder| folder.inner(path))
    }

    pub(crate) fn list(&self, path: &Path) -> io::Result<Names> {
        self.tree().list(self.inner(path))
    }

    pub(crate) fn make_folder(&self, path: &Path, mode: u32) -> io::Result<()> {
        self.tree().make_folder(self.inner(path), mode)
    }

    pub(crate) fn remove_folder(&self, path: &Path) -> io::Result<()> {
        self.tree().remove_folder(self.inner(path))
    }

    pub(crate) fn rename(&self, old: &Path, new: &Path) -> io::Result<()> {
        self.tree().rename(self.inner(old), self.inner(new))
    }

    pub(crate) fn status(&self, path: &Path, follows: bool) -> io::Result<Status> {
        self.tree().status(self.inner(path), follows)
    }

    pub(crate) fn link_target(&self, path: &Path) -> io::Result<PathBuf> {
        self.tree().link_target(self.inner(path))
    }

    /// The absolute path with no link, `.` or `..`.
    pub(crate) fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let resolved = self.tree().resolve(self.inner(path))?;
        Ok(match &self.0 {
            Some(folder) => folder.prefixes[1].join(resolved).components().collect(),
            None => resolved,
        })
    }
}
