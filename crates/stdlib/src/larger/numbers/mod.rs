//! Integer division, fixnums, flonums and numeric vectors.

pub(super) mod division;
pub(super) mod fixnums;
pub(super) mod flonums;
pub(super) mod vectors;
