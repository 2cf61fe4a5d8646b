//! One folder, and nothing outside it. The operating system follows each path from the open folder,
//! so a link that changes between a check and its use cannot lead out either.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{self, Path, PathBuf};

/// An open folder. As a trait object, `cap-std` is linked only into a host that grants one.
pub(super) trait Confined: Send + Sync + RefUnwindSafe + UnwindSafe {
    fn open(&self, path: &Path) -> io::Result<File>;
    fn create(&self, path: &Path) -> io::Result<File>;
    fn exists(&self, path: &Path) -> io::Result<bool>;
    fn remove(&self, path: &Path) -> io::Result<()>;
    #[cfg(feature = "libraries")]
    fn tree(&self) -> &dyn super::tree::Tree;
}

cfg_select! {
    target_os = "unknown" => {
        fn open_folder(_: &Path) -> io::Result<Box<dyn Confined>> {
            Err(ErrorKind::Unsupported.into())
        }
    }
    _ => {
        use cap_std::fs::Dir;

        fn open_folder(path: &Path) -> io::Result<Box<dyn Confined>> {
            Ok(Box::new(Dir::open_ambient_dir(path, cap_std::ambient_authority())?))
        }

        impl Confined for Dir {
            fn open(&self, path: &Path) -> io::Result<File> {
                Ok(Dir::open(self, path)?.into_std())
            }

            fn create(&self, path: &Path) -> io::Result<File> {
                Ok(Dir::create(self, path)?.into_std())
            }

            fn exists(&self, path: &Path) -> io::Result<bool> {
                self.try_exists(path)
            }

            fn remove(&self, path: &Path) -> io::Result<()> {
                self.remove_file(path)
            }

            #[cfg(feature = "libraries")]
            fn tree(&self) -> &dyn super::tree::Tree {
                self
            }
        }
    }
}

pub(super) struct Folder {
    pub dir: Box<dyn Confined>,
    /// As the host wrote it.
    pub given: PathBuf,
    /// What an absolute path into it may start with. The second has no links.
    pub prefixes: [PathBuf; 2],
}

impl Folder {
    pub fn new(path: &Path) -> io::Result<Folder> {
        let dir = open_folder(path)?;
        let prefixes = [path::absolute(path)?, path.canonicalize()?];
        Ok(Folder { dir, given: path.into(), prefixes })
    }

    /// An absolute path that starts elsewhere stays absolute, and is refused.
    pub fn inner<'p>(&self, path: &'p Path) -> &'p Path {
        match self.prefixes.iter().find_map(|prefix| path.strip_prefix(prefix).ok()) {
            Some(rest) if rest.as_os_str().is_empty() => Path::new("."),
            rest => rest.unwrap_or(path),
        }
    }

    pub fn open(&self, path: &Path) -> io::Result<File> {
        self.dir.open(self.inner(path))
    }

    pub fn create(&self, path: &Path) -> io::Result<File> {
        self.dir.create(self.inner(path))
    }

    pub fn exists(&self, path: &Path) -> io::Result<bool> {
        self.dir.exists(self.inner(path))
    }

    pub fn remove(&self, path: &Path) -> io::Result<()> {
        self.dir.remove(self.inner(path))
    }
}

/// Whether `error` says that a path leads outside. The system's own refusals have a number.
pub(super) fn is_escape(error: &io::Error) -> bool {
    error.kind() == ErrorKind::PermissionDenied && error.raw_os_error().is_none()
}
