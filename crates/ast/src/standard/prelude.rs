//! What a program with no `import` sees beyond whole standard libraries.

use super::Library;

/// Osier's own additions. A program that uses `import` finds them in `(osier base)`.
pub(super) static EXTENSIONS: Library = Library::new(
    "osier base",
    "add1 assert bytevector->list bytevector-fill! call-with-input-string call-with-output-string
     define-macro env exact-floor exact-nonnegative-integer? exact-rational? exact-round gensym
     hash-table-clear! hash-table-contains? hash-table-count keyword->string keyword->symbol
     keyword? list->bytevector nil? pair rest sort sort! string->keyword string-reverse sub1
     subvector symbol->keyword symbol-append symbol<? val void with-input-from-string
     with-output-to-string",
)
.renaming(&[("1+", "add1"), ("1-", "sub1")]);

pub(super) static JSON: Library =
    Library::new("osier json", "get get-or json-null json-null? json-object json-read json-write");

/// Everyday names from libraries that the prelude does not take whole.
pub(super) static BORROWED: Library = Library::new(
    "osier prelude",
    "exact->inexact inexact->exact null-environment scheme-report-environment",
);
