//! The everyday forms of scripts: `match`, keyword arguments and `format`.

use super::Library;

#[rustfmt::skip]
pub(super) static LIBRARIES: &[Library] = &[
    Library::of_fallbacks("osier match",
        "match match-lambda match-lambda* match-let match-let* match-letrec"),
    Library::of_fallbacks("osier control", "define* lambda* fluid-let while"),
    Library::of_fallbacks("osier format", "format pretty-print pp"),
    Library::of_fallbacks("srfi 2", "and-let*"),
    Library::on_import("srfi 28", "format"),
    Library::on_import("srfi 48", "format"),
    Library::of_fallbacks("srfi 145", "assume"),
];
