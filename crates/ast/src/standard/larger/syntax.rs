//! Procedural hygienic macros: R6RS's `syntax-case`, and the renaming transformers.

use super::Library;

pub(super) const LIBRARIES: &[Library] = &[
    Library::of_fallbacks(
        "osier syntax",
        "bound-identifier=? datum->syntax er-macro-transformer free-identifier=?
         generate-temporaries identifier-syntax identifier? ir-macro-transformer
         make-variable-transformer quasisyntax syntax syntax->datum syntax-case syntax-violation
         unsyntax unsyntax-splicing with-syntax",
    ),
    Library::on_import(
        "srfi 211 syntax-case",
        "bound-identifier=? datum->syntax free-identifier=? generate-temporaries identifier?
         quasisyntax syntax syntax->datum syntax-case syntax-violation unsyntax unsyntax-splicing
         with-syntax",
    ),
    Library::on_import("srfi 211 identifier-syntax", "identifier-syntax"),
    Library::on_import("srfi 211 variable-transformer", "make-variable-transformer"),
    Library::on_import("srfi 211 explicit-renaming", "er-macro-transformer identifier?"),
    Library::on_import("srfi 211 implicit-renaming", "identifier? ir-macro-transformer"),
];
