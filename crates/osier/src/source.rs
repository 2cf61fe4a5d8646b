//! The things that can be run as a script.

use std::path::{Path, PathBuf};

use osier_reader::Source;

use crate::{Result, errors};

pub(crate) const NAMELESS: &str = "<script>";

/// The text of a script.
///
/// | Type | Errors call it |
/// |---|---|
/// | `&str`, `String` | `<script>` |
/// | [`Source`] | By its name |
/// | `&Path`, `PathBuf` | By its path. The host reads the file, so that needs no grant |
pub trait IntoSource {
    /// The text, with its name.
    fn into_source(self) -> Result<Source>;
}

macro_rules! into_source {
    ($($($type:ty),+ => |$this:ident| $conversion:expr;)*) => {$($(
        impl IntoSource for $type {
            fn into_source(self) -> Result<Source> {
                let $this = self;
                $conversion
            }
        }
    )+)*};
}

into_source! {
    &str, &String, String => |text| Ok(Source::new(NAMELESS, text));
    Source => |source| Ok(source);
    &Source => |source| Ok(source.clone());
    &Path, &PathBuf => |path| read(path);
    PathBuf => |path| read(&path);
}

fn read(path: &Path) -> Result<Source> {
    let name = path.display().to_string();
    let bytes = std::fs::read(path).map_err(|error| errors::unreadable(&name, error))?;
    Ok(Source::decode(name, &bytes)?.with_path(path))
}
