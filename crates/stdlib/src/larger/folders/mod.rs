//! Folders and their entries, under the names of SRFI 170. Everything here goes through a [`Disk`].

pub(super) mod paths;

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use osier_runtime::{Cx, Fault, FromValue, ListBuilder, Native, Result, Str, Value, builtins};

use crate::disk::{Access, Disk, Names};
use crate::files::{SYSTEM_CALL_FUEL, attempt};
use crate::ports::system_error;

/// What the system keeps for an open folder. Counting it has forgotten ones collected in good time.
const LISTING_SIZE: usize = 32 << 10;

/// A folder that is being read.
struct Listing {
    names: Names,
    has_dotfiles: bool,
}

impl Listing {
    fn open<'h>(cx: Cx<'h>, path: Str<'h>, dotfiles: Option<Value<'h>>) -> Result<Listing> {
        let names = attempt(cx, ("list", Access::Read), path, Disk::list)?;
        Ok(Listing { names, has_dotfiles: dotfiles.is_some_and(Value::is_true) })
    }

    fn next<'h>(&mut self, cx: Cx<'h>) -> Result<Option<Value<'h>>> {
        loop {
            cx.charge(SYSTEM_CALL_FUEL / 8)?;
            let Some(name) = self.names.next() else { return Ok(None) };
            let name = name.map_err(|error| system_error("read the directory", &error))?;
            if self.has_dotfiles || !name.as_encoded_bytes().starts_with(b".") {
                return Ok(Some(cx.string(&name.to_string_lossy())?.into()));
            }
        }
    }
}

/// What `open-directory` gives. It has no listing once it is closed.
struct Directory<'h>(Native<'h>, &'h Mutex<Option<Listing>>);

impl<'h> FromValue<'h> for Directory<'h> {
    const EXPECTED: &'static str = "a directory object";

    fn from_value(value: Value<'h>) -> Option<Self> {
        let native: Native<'h> = value.cast()?;
        Some(Directory(native, native.get()?))
    }
}

impl<'h> Directory<'h> {
    fn listing(&self, cx: Cx<'h>) -> Result<MutexGuard<'h, Option<Listing>>> {
        cx.check_mutable(self.0.into())?;
        Ok(self.1.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

fn text(path: impl AsRef<Path>) -> String {
    path.as_ref().to_string_lossy().into()
}

builtins!(
    /// Makes a folder at path, in one that exists. The permissions are `#o775` by default, less the umask.
    #[name = "create-directory"]
    fn create_directory<'h>(cx: Cx<'h>, path: Str<'h>, permissions: Option<usize>) -> Result<()> {
        let mode = permissions.map_or(0o775, |bits| bits as u32 & 0o7777);
        attempt(cx, ("create", Access::ReadWrite), path, |disk, path| disk.make_folder(path, mode))
    }

    /// Deletes the folder at path, which must be empty.
    #[name = "delete-directory"]
    fn delete_directory<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<()> {
        attempt(cx, ("delete", Access::ReadWrite), path, Disk::remove_folder)
    }

    /// Moves the file or folder at old to new, in the place of any that is there.
    #[name = "rename-file"]
    fn rename_file<'h>(cx: Cx<'h>, old: Str<'h>, new: Str<'h>) -> Result<()> {
        let new = paths::path_of(cx, new)?;
        attempt(cx, ("rename", Access::ReadWrite), old, |disk, old| disk.rename(old, &new))
    }

    /// The path that the symbolic link at path holds.
    #[name = "read-symlink"]
    fn read_symlink<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<String> {
        attempt(cx, ("read the link", Access::Read), path, Disk::link_target).map(text)
    }

    /// The absolute path of the file at path, with no symbolic link, `.` or `..`.
    #[name = "real-path"]
    fn real_path<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<String> {
        attempt(cx, ("resolve", Access::Read), path, Disk::resolve).map(text)
    }

    /// The absolute path of the folder that relative paths start at.
    #[name = "current-directory"]
    fn current_directory<'h>(cx: Cx<'h>) -> Result<String> {
        real_path(cx, cx.string(".")?)
    }

    /// The list of the fields of a `file-info`.
    #[name = "srfi-170/file-info"]
    fn status<'h>(cx: Cx<'h>, path: Str<'h>, follow: Value<'h>) -> Result<Value<'h>> {
        let inspect = |disk: &Disk, path: &Path| disk.status(path, follow.is_true());
        let fields = attempt(cx, ("inspect", Access::Read), path, inspect)?;
        cx.list(&fields.map(|field| cx.wide_integer(field)))
    }

    /// As `directory-files`, in the system's order.
    #[name = "srfi-170/directory-files"]
    fn directory_files<'h>(
        cx: Cx<'h>,
        path: Str<'h>,
        dotfiles: Option<Value<'h>>,
    ) -> Result<Value<'h>> {
        let (mut listing, mut names) = (Listing::open(cx, path, dotfiles)?, ListBuilder::new(cx));
        while let Some(name) = listing.next(cx)? {
            names.push(name);
        }
        Ok(names.finish())
    }

    /// An object from which `read-directory` takes the names that `directory-files` would list, unsorted.
    #[name = "open-directory"]
    fn open_directory<'h>(
        cx: Cx<'h>,
        path: Str<'h>,
        dotfiles: Option<Value<'h>>,
    ) -> Result<Native<'h>> {
        let listing = Mutex::new(Some(Listing::open(cx, path, dotfiles)?));
        let directory = cx.shared_native("directory", listing)?;
        directory.set_reserved(cx, LISTING_SIZE).map(|()| directory)
    }

    /// The next name in directory, or the end-of-file object.
    #[name = "read-directory"]
    fn read_directory<'h>(cx: Cx<'h>, directory: Directory<'h>) -> Result<Value<'h>> {
        let mut listing = directory.listing(cx)?;
        let closed = || Fault::wrong_type(cx, "an open directory", directory.0.into());
        let listing = listing.as_mut().ok_or_else(closed)?;
        cx.note_effect();
        Ok(listing.next(cx)?.unwrap_or(Value::EOF))
    }

    /// Closes directory, if it is open.
    #[name = "close-directory"]
    fn close_directory<'h>(cx: Cx<'h>, directory: Directory<'h>) -> Result<()> {
        *directory.listing(cx)? = None;
        directory.0.set_reserved(cx, size_of::<Mutex<Listing>>())
    }
);
