//! Strings, character sets and regular expressions.

use super::Library;

#[rustfmt::skip]
pub(super) static LIBRARIES: &[Library] = &[
    // What it shares with R7RS and SRFI 69 is the same binding, so they can be imported together.
    Library::on_import("srfi 13",
        "string? string-null? string-every string-any make-string string string-tabulate
         string->list list->string reverse-list->string string-join string-length string-ref
         string-copy string-copy! string-take string-take-right string-drop string-drop-right
         string-pad string-pad-right string-trim string-trim-right string-trim-both string-set!
         string-fill! string-compare string-compare-ci string<> string= string< string> string<=
         string>= string-ci<> string-ci= string-ci< string-ci> string-ci<= string-ci>= string-hash
         string-hash-ci string-prefix-length string-suffix-length string-prefix-length-ci
         string-suffix-length-ci string-prefix? string-suffix? string-prefix-ci? string-suffix-ci?
         string-index string-index-right string-skip string-skip-right string-count string-contains
         string-contains-ci string-titlecase string-upcase string-downcase string-titlecase!
         string-upcase! string-downcase! string-reverse string-reverse! string-append
         string-concatenate string-concatenate-reverse string-map string-map! string-fold
         string-fold-right string-unfold string-unfold-right string-for-each string-for-each-index
         xsubstring string-xcopy! string-replace string-tokenize string-filter string-delete
         string-parse-start+end string-parse-final-start+end let-string-start+end
         check-substring-spec substring-spec-ok? make-kmp-restart-vector kmp-step
         string-kmp-partial-search")
        .renaming(&[
            ("substring/shared", "substring"),
            ("string-append/shared", "string-append"),
            ("string-concatenate/shared", "string-concatenate"),
            ("string-concatenate-reverse/shared", "string-concatenate-reverse"),
        ]),
    // Sets are immutable, so a procedure that may reuse its argument is the one that does not.
    Library::on_import("srfi 14",
        "char-set? char-set= char-set<= char-set-hash char-set-cursor char-set-ref
         char-set-cursor-next end-of-char-set? char-set-fold char-set-unfold char-set-for-each
         char-set-map char-set-copy char-set list->char-set string->char-set char-set-filter
         ucs-range->char-set ->char-set char-set->list char-set->string char-set-size char-set-count
         char-set-contains? char-set-every char-set-any char-set-adjoin char-set-delete
         char-set-complement char-set-union char-set-intersection char-set-difference char-set-xor
         char-set-diff+intersection char-set:lower-case char-set:upper-case char-set:title-case
         char-set:letter char-set:digit char-set:letter+digit char-set:graphic char-set:printing
         char-set:whitespace char-set:iso-control char-set:punctuation char-set:symbol
         char-set:hex-digit char-set:blank char-set:ascii char-set:empty char-set:full")
        .renaming(&[
            ("char-set-unfold!", "char-set-unfold"),
            ("list->char-set!", "list->char-set"),
            ("string->char-set!", "string->char-set"),
            ("char-set-filter!", "char-set-filter"),
            ("ucs-range->char-set!", "ucs-range->char-set"),
            ("char-set-adjoin!", "char-set-adjoin"),
            ("char-set-delete!", "char-set-delete"),
            ("char-set-complement!", "char-set-complement"),
            ("char-set-union!", "char-set-union"),
            ("char-set-intersection!", "char-set-intersection"),
            ("char-set-difference!", "char-set-difference"),
            ("char-set-xor!", "char-set-xor"),
            ("char-set-diff+intersection!", "char-set-diff+intersection"),
        ]),
    Library::of_fallbacks("srfi 115",
        "regexp rx regexp->sre char-set->sre valid-sre? regexp? regexp-matches regexp-matches?
         regexp-search regexp-fold regexp-extract regexp-split regexp-partition regexp-replace
         regexp-replace-all regexp-match? regexp-match-count regexp-match-submatch
         regexp-match-submatch-start regexp-match-submatch-end regexp-match->list"),
    // A cursor is an index.
    Library::on_import("srfi 130",
        "string-cursor-start string-cursor-end string-cursor-next string-cursor-prev
         string-cursor-forward string-cursor-back string-cursor-diff string-cursor->index
         string-index->cursor string-null? string-every string-any string-tabulate string-unfold
         string-unfold-right reverse-list->string string-join string-take string-take-right
         string-drop string-drop-right string-pad string-pad-right string-trim string-trim-right
         string-trim-both string-prefix-length string-suffix-length string-prefix? string-suffix?
         srfi-130/string-index srfi-130/string-index-right srfi-130/string-skip
         srfi-130/string-skip-right string-contains string-contains-right string-reverse
         string-concatenate string-concatenate-reverse string-fold string-fold-right
         string-for-each-cursor string-replicate string-count string-replace string-split
         string-filter string-remove")
        .renaming(&[
            ("string-cursor?", "exact-nonnegative-integer?"),
            ("string-cursor=?", "="),
            ("string-cursor<?", "<"),
            ("string-cursor>?", ">"),
            ("string-cursor<=?", "<="),
            ("string-cursor>=?", ">="),
            ("string->list/cursors", "string->list"),
            ("string->vector/cursors", "string->vector"),
            ("string-ref/cursor", "string-ref"),
            ("substring/cursors", "substring"),
            ("string-copy/cursors", "string-copy"),
        ]),
    Library::of_fallbacks("osier regexp", "string->regexp"),
];
