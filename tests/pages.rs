//! The pages of the manual that have examples in Rust, which are run as doctests.
//!
//! An example can use what `tests/Cargo.toml` depends on. All other examples are run by
//! `suite/manual`.

#[cfg(doctest)]
#[allow(rustdoc::invalid_codeblock_attributes, reason = "`file=` is for `suite/manual`")]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
mod embedding {}

#[cfg(doctest)]
#[doc = include_str!("../docs/host-types.md")]
mod host_types {}

#[cfg(doctest)]
#[doc = include_str!("../docs/data.md")]
mod data {}

#[cfg(doctest)]
#[doc = include_str!("../docs/debugging.md")]
mod debugging {}

#[cfg(doctest)]
#[doc = include_str!("../docs/stages.md")]
mod stages {}

#[cfg(doctest)]
#[allow(rustdoc::invalid_codeblock_attributes, reason = "`file=` is for `suite/manual`")]
#[doc = include_str!("../docs/tour.md")]
mod tour {}

#[cfg(doctest)]
#[doc = include_str!("../docs/contributing.md")]
mod contributing {}

#[cfg(doctest)]
#[doc = include_str!("../docs/plugins.md")]
mod plugins {}

#[cfg(doctest)]
#[doc = include_str!("../docs/editors.md")]
mod editors {}

#[cfg(doctest)]
#[allow(rustdoc::invalid_codeblock_attributes, reason = "`file=` is for `suite/manual`")]
#[doc = include_str!("../docs/testing.md")]
mod testing {}

#[cfg(doctest)]
#[allow(rustdoc::invalid_codeblock_attributes, reason = "`file=` is for `suite/manual`")]
#[doc = include_str!("../docs/performance.md")]
mod performance {}
