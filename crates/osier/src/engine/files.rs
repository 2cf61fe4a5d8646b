//! Where scripts get code and files from, short of the whole disk.

use std::path::Path;

use osier_stdlib::Disk;

use crate::{Access, Engine, Result, errors};

/// Code and files.
impl Engine {
    /// Has `loader` asked for the files of libraries, of `include` and of `load`. That needs no grant.
    /// What it does not have is sought among the files that are granted, if any are.
    ///
    /// It is given a relative path such as `text/case.sld`, with `/` between the names and with no
    /// `.` or `..`. A snapshot passes it on.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// engine.set_source_loader(|path| Ok((path == "rates.scm").then_some("(define vat 20)")));
    /// assert_eq!(engine.eval::<u32>(r#"(include "rates.scm") vat"#)?, 20);
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn set_source_loader<T: AsRef<[u8]> + 'static>(
        &mut self,
        loader: impl Fn(&str) -> Result<Option<T>> + Send + Sync + 'static,
    ) {
        self.env.set_source_loader(move |path| Ok(loader(path)?.map(|it| Box::new(it) as _)));
    }

    /// As [`Engine::set_source_loader`] and in its place, for a loader that stands for the disk, as an
    /// editor's unsaved files do. It is given each path as it is, and must itself refuse what scripts
    /// may not read.
    pub fn set_path_loader<T: AsRef<[u8]> + 'static>(
        &mut self,
        loader: impl Fn(&Path) -> Result<Option<T>> + Send + Sync + 'static,
    ) {
        self.env.set_path_loader(move |path| Ok(loader(path)?.map(|it| Box::new(it) as _)));
    }

    /// Lets scripts use the files within `folder`, in the place of any folder that was granted before.
    /// Their paths are relative to it, and neither `..` nor a link leads out of it.
    ///
    /// [`Grant::Files`](crate::Grant::Files) overrides this. As with any grant, a snapshot does not
    /// pass it on.
    ///
    /// # Errors
    ///
    /// If the folder cannot be opened.
    pub fn grant_folder(&mut self, folder: impl AsRef<Path>, access: Access) -> Result<()> {
        let folder = folder.as_ref();
        self.flushes |= access != Access::Read;
        let granted = self.env.enter(|cx| Disk::grant_folder(cx, folder, access));
        granted.map_err(|error| errors::unreadable(&folder.display().to_string(), error))
    }
}
