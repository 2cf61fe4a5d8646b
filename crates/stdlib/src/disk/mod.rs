//! All access of scripts to files: anywhere with [`Grant::Files`], or else within a granted folder.

mod folder;
#[cfg(feature = "libraries")]
mod tree;

use std::fs::{self, File};
use std::io;
use std::io::ErrorKind::{NotADirectory, NotFound, Unsupported};
use std::path::Path;
use std::sync::Arc;

use folder::Folder;
use osier_runtime::{Cx, Fault, Result};
#[cfg(feature = "libraries")]
pub(crate) use tree::Names;

use crate::Grant;

/// What scripts may do in a granted folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// Read, inspect and list files, and load code from them.
    Read,
    /// All that, and create, overwrite, rename and delete files and folders.
    ReadWrite,
}

/// An engine's folder.
#[derive(Default)]
struct Granted(Option<(Arc<Folder>, Access)>);

/// The files that a script may use.
pub struct Disk(Option<Arc<Folder>>);

impl Disk {
    /// Lets scripts use the folder at `path`, in the place of any other.
    pub fn grant_folder(cx: Cx<'_>, path: &Path, access: Access) -> io::Result<()> {
        Folder::new(path).map(|folder| *cx.state() = Granted(Some((folder.into(), access))))
    }

    /// Fails unless `access` is granted somewhere.
    pub fn require(cx: Cx<'_>, access: Access) -> Result<Disk> {
        let Err(refusal) = Grant::Files.require(cx) else { return Ok(Disk(None)) };
        match &cx.state::<Granted>().0 {
            None => Err(refusal),
            Some((_, Access::Read)) if access != Access::Read => {
                Err(denied("this script may only read its folder")
                    .with_help("only its host can give it `Access::ReadWrite`"))
            }
            Some((folder, _)) => Ok(Disk(Some(Arc::clone(folder)))),
        }
    }

    /// The refusal that `error` stands for, if the path led out of the folder.
    pub fn refusal(&self, error: &io::Error) -> Option<Fault> {
        (self.0.is_some() && folder::is_escape(error)).then(|| {
            denied("this script has no access to files outside its folder")
                .with_help("a path is relative to that folder; neither `..` nor a link leads out")
        })
    }

    /// Opens a file of code, if there is one.
    pub fn open_code(&self, path: &Path) -> io::Result<Option<File>> {
        // What a script includes is sought beside it, by the path that the host has read it from.
        let beside = self.0.as_ref().and_then(|folder| path.strip_prefix(&folder.given).ok());
        for path in beside.into_iter().chain([path]) {
            match self.open(path) {
                Err(it) if matches!(it.kind(), NotFound | NotADirectory | Unsupported) => {}
                opened => return opened.map(Some),
            }
        }
        Ok(None)
    }

    pub(crate) fn open(&self, path: &Path) -> io::Result<File> {
        self.0.as_ref().map_or_else(|| File::open(path), |folder| folder.open(path))
    }

    pub(crate) fn create(&self, path: &Path) -> io::Result<File> {
        self.0.as_ref().map_or_else(|| File::create(path), |folder| folder.create(path))
    }

    /// What cannot be looked at does not exist, but a way out of the folder is an error.
    pub(crate) fn exists(&self, path: &Path) -> io::Result<bool> {
        match self.0.as_ref().map_or_else(|| fs::exists(path), |folder| folder.exists(path)) {
            Err(error) if self.refusal(&error).is_none() => Ok(false),
            outcome => outcome,
        }
    }

    pub(crate) fn remove(&self, path: &Path) -> io::Result<()> {
        self.0.as_ref().map_or_else(|| fs::remove_file(path), |folder| folder.remove(path))
    }
}

fn denied(message: &'static str) -> Fault {
    Fault::new("osier::run::denied", message)
}
