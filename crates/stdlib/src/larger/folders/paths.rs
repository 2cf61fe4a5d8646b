//! Paths as text. Nothing here looks at the disk.

use std::path::PathBuf;

use osier_runtime::{Cx, Result, Str, Value, builtins};

use super::text;

pub(super) fn path_of<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<PathBuf> {
    cx.charge(8 + path.len() / 2)?;
    cx.reserve(path.len().saturating_mul(8))?;
    Ok(path.to_string().into())
}

builtins!(
    /// The path of each part within the one before it. An absolute part starts afresh.
    #[name = "path-join"]
    fn join<'h>(cx: Cx<'h>, path: Str<'h>, part: &[Value<'h>]) -> Result<String> {
        let mut joined = path_of(cx, path)?;
        for &part in part {
            cx.reserve(joined.capacity().saturating_mul(3))?;
            joined.push(path_of(cx, cx.expect(part)?)?);
        }
        Ok(text(joined))
    }

    /// path without its last part, or `"."` if nothing is left. A root is its own folder.
    #[name = "path-directory"]
    fn directory<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<String> {
        let path = path_of(cx, path)?;
        let folder = text(path.parent().unwrap_or(&path));
        Ok(if folder.is_empty() { ".".into() } else { folder })
    }

    /// The last part of path, or `#f` if that names no file, as a root and `..` do not.
    #[name = "path-file-name"]
    fn file_name<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<Option<String>> {
        Ok(path_of(cx, path)?.file_name().map(text))
    }

    /// What follows the last dot in the file name of path, or `#f`. A dot that starts the name does not count.
    #[name = "path-extension"]
    fn extension<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<Option<String>> {
        Ok(path_of(cx, path)?.extension().map(text))
    }

    /// path without its extension and the dot before that.
    #[name = "path-strip-extension"]
    fn strip_extension<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<String> {
        let mut path = path_of(cx, path)?;
        path.set_extension("");
        Ok(text(path))
    }
);
