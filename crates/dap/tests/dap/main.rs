//! The adapter, as an editor sees it.

mod editor;
mod protocol;
mod stopping;
mod values;
