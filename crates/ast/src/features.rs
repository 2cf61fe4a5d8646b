//! The feature identifiers of `cond-expand`.

use std::collections::BTreeMap;
use std::env::consts::{ARCH, FAMILY, OS};
use std::sync::LazyLock;

use crate::standard::libraries;

/// The features that `cond-expand` finds present, which is also what `(features)` lists.
pub fn features() -> impl Iterator<Item = &'static str> {
    static SRFIS: LazyLock<BTreeMap<u32, String>> = LazyLock::new(|| {
        let numbers =
            libraries().filter_map(|it| it.name().strip_prefix("srfi ")?.split(' ').next());
        numbers.filter_map(|it| Some((it.parse().ok()?, format!("srfi-{it}")))).collect()
    });
    let language = "r7rs exact-closed exact-complex ieee-float full-unicode ratios";
    let regexps = cfg_select! {
        feature = "libraries" => ["regexp-non-greedy", "regexp-unicode"],
        _ => [""; 0],
    };
    let platform = [
        "osier",
        concat!("osier-", env!("CARGO_PKG_VERSION")),
        if cfg!(unix) { "posix" } else { "" },
        if FAMILY == OS { "" } else { FAMILY },
        // Where the report's appendix B has a name, it is used in place of Rust's.
        match OS {
            "linux" => "gnu-linux",
            "macos" => "darwin",
            other => other,
        },
        match ARCH {
            "x86_64" => "x86-64",
            "x86" => "i386",
            other => other,
        },
        if cfg!(target_endian = "little") { "little-endian" } else { "big-endian" },
    ];
    let srfis = SRFIS.values().map(String::as_str);
    let platform = platform.into_iter().filter(|name| !name.is_empty());
    language.split(' ').chain(srfis).chain(regexps).chain(platform)
}
