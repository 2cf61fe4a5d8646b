//! The names that textbooks take for granted.

use super::Library;

#[rustfmt::skip]
pub(super) const LIBRARIES: &[Library] = &[
    Library::of_fallbacks("osier learning",
        "true false random runtime compose identity cons-stream the-empty-stream stream-nil stream
         stream-pair? stream-null? empty-stream? stream-car stream-cdr stream-first stream-rest
         stream-ref stream-head stream-tail stream-map stream-filter stream-for-each stream-append
         stream->list list->stream")
        .renaming(&[("λ", "lambda")]),
    Library::on_import("osier sicp", "nil inc dec amb #%require #%provide"),
];
