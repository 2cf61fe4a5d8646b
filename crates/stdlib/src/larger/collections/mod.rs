//! What the collections need of the heap. They are mostly written in Scheme.

pub(crate) mod ephemerons;
pub(crate) mod tables;
