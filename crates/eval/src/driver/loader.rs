//! Files of code that the host serves itself.

use std::path::{Component, Path};
use std::sync::Arc;

use osier_runtime::{Cx, Result};
use osier_vm::catching_panics;

/// As on a disk, this ends the chain of a file that includes itself by ever longer paths.
const LONGEST_PATH: usize = 1024;

type Contents = Box<dyn AsRef<[u8]>>;
type ByName = dyn Fn(&str) -> Result<Option<Contents>> + Send + Sync;
type ByPath = dyn Fn(&Path) -> Result<Option<Contents>> + Send + Sync;

/// The host's function from a path to a file, if it has given one. Builtins find it in their heap.
#[derive(Clone, Default)]
pub(crate) struct SourceLoader(pub Option<Serve>);

#[derive(Clone)]
pub(crate) enum Serve {
    /// It has a root of its own, which no path leads out of.
    Rooted(Arc<ByName>),
    /// It stands for the disk.
    Anywhere(Arc<ByPath>),
}

impl SourceLoader {
    pub fn of(cx: Cx<'_>) -> SourceLoader {
        cx.state::<SourceLoader>().clone()
    }

    pub fn has_root(&self) -> bool {
        matches!(self.0, Some(Serve::Rooted(_)))
    }

    pub fn read(&self, path: &Path) -> Result<Option<Contents>> {
        match &self.0 {
            Some(Serve::Rooted(serve)) if let Some(path) = plain(path) => {
                catching_panics(|| serve(&path))
            }
            Some(Serve::Anywhere(serve)) if path.as_os_str().len() <= LONGEST_PATH => {
                catching_panics(|| serve(path))
            }
            _ => Ok(None),
        }
    }
}

/// `path` as names with `/` between them, unless it is absolute or climbs above its start.
fn plain(path: &Path) -> Option<String> {
    if path.as_os_str().len() > LONGEST_PATH {
        return None;
    }
    let mut names = Vec::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => names.push(name.to_str()?),
            Component::ParentDir => _ = names.pop()?,
            Component::CurDir => {}
            Component::RootDir | Component::Prefix(_) => return None,
        }
    }
    Some(names.join("/"))
}
