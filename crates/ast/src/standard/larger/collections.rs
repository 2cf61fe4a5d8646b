//! What the libraries of collections export.
//!
//! Where one procedure serves two kinds of collection, or is its own linear-update variant, its
//! other names are `renaming`s.

use super::Library;

/// SRFI 128, with the additions that SRFI 162 asks it to have.
const COMPARATORS: &str =
    "comparator? comparator-ordered? comparator-hashable? make-comparator make-pair-comparator
     make-list-comparator make-vector-comparator make-eq-comparator make-eqv-comparator
     make-equal-comparator boolean-hash char-hash char-ci-hash string-hash string-ci-hash
     symbol-hash number-hash hash-bound hash-salt make-default-comparator default-hash
     comparator-register-default! comparator-type-test-predicate comparator-equality-predicate
     comparator-ordering-predicate comparator-hash-function comparator-test-type
     comparator-check-type comparator-hash =? <? >? <=? >=? comparator-if<=> comparator-max
     comparator-min comparator-max-in-list comparator-min-in-list default-comparator
     boolean-comparator real-comparator char-comparator char-ci-comparator string-comparator
     string-ci-comparator pair-comparator list-comparator vector-comparator eq-comparator
     eqv-comparator equal-comparator";

#[rustfmt::skip]
pub(super) static LIBRARIES: &[Library] = &[
    Library::on_import("srfi 41",
        "stream-null stream-cons stream? srfi-41/stream-null? srfi-41/stream-pair?
         srfi-41/stream-car srfi-41/stream-cdr stream-lambda define-stream srfi-41/list->stream
         port->stream srfi-41/stream srfi-41/stream->list srfi-41/stream-append stream-concat
         stream-constant stream-drop stream-drop-while srfi-41/stream-filter stream-fold
         srfi-41/stream-for-each stream-from stream-iterate stream-length stream-let
         srfi-41/stream-map stream-match stream-of stream-range srfi-41/stream-ref stream-reverse
         stream-scan stream-take stream-take-while stream-unfold stream-unfolds stream-zip"),
    Library::on_import("srfi 111", "box box? unbox set-box!"),
    Library::on_import("srfi 113",
        "set set-unfold set? list->set set-contains? set-empty? set-disjoint? set-member
         set-element-comparator set-adjoin set-adjoin! set-replace set-replace! set-delete
         set-delete! set-delete-all set-delete-all! set-search! set-size set-find set-count
         set-any? set-every? set-map set-for-each set-fold set-filter set-filter! set-remove
         set-remove! set-partition set-copy set->list list->set! set=? set<? set>? set<=? set>=?
         set-union set-intersection set-difference set-xor set-union! set-intersection!
         set-difference! set-xor! bag bag-unfold bag? list->bag bag-sum bag-sum! bag-product
         bag-product! bag-unique-size bag-element-count bag-for-each-unique bag-fold-unique
         bag-increment! bag-decrement! bag->set set->bag set->bag! bag->alist alist->bag
         set-comparator bag-comparator")
        .renaming(&[
            ("set-partition!", "set-partition"), ("bag-partition!", "set-partition"),
            ("bag-contains?", "set-contains?"), ("bag-empty?", "set-empty?"),
            ("bag-disjoint?", "set-disjoint?"), ("bag-member", "set-member"),
            ("bag-element-comparator", "set-element-comparator"), ("bag-adjoin", "set-adjoin"),
            ("bag-adjoin!", "set-adjoin!"), ("bag-replace", "set-replace"),
            ("bag-replace!", "set-replace!"), ("bag-delete", "set-delete"),
            ("bag-delete!", "set-delete!"), ("bag-delete-all", "set-delete-all"),
            ("bag-delete-all!", "set-delete-all!"), ("bag-search!", "set-search!"),
            ("bag-size", "set-size"), ("bag-find", "set-find"), ("bag-count", "set-count"),
            ("bag-any?", "set-any?"), ("bag-every?", "set-every?"), ("bag-map", "set-map"),
            ("bag-for-each", "set-for-each"), ("bag-fold", "set-fold"),
            ("bag-filter", "set-filter"), ("bag-filter!", "set-filter!"),
            ("bag-remove", "set-remove"), ("bag-remove!", "set-remove!"),
            ("bag-partition", "set-partition"), ("bag-copy", "set-copy"),
            ("bag->list", "set->list"), ("list->bag!", "list->set!"), ("bag=?", "set=?"),
            ("bag<?", "set<?"), ("bag>?", "set>?"), ("bag<=?", "set<=?"), ("bag>=?", "set>=?"),
            ("bag-union", "set-union"), ("bag-intersection", "set-intersection"),
            ("bag-difference", "set-difference"), ("bag-xor", "set-xor"),
            ("bag-union!", "set-union!"), ("bag-intersection!", "set-intersection!"),
            ("bag-difference!", "set-difference!"), ("bag-xor!", "set-xor!"),
        ]),
    Library::on_import("srfi 124",
        "ephemeron? make-ephemeron ephemeron-broken? ephemeron-key ephemeron-datum
         reference-barrier"),
    Library::on_import("srfi 125",
        "srfi-125/make-hash-table hash-table hash-table-unfold srfi-125/alist->hash-table
         hash-table? hash-table-contains? hash-table-exists? hash-table-empty? hash-table=?
         hash-table-mutable? hash-table-ref hash-table-ref/default srfi-125/hash-table-set!
         srfi-125/hash-table-delete! hash-table-intern! srfi-125/hash-table-update!
         hash-table-update!/default hash-table-pop! hash-table-clear! hash-table-size
         hash-table-keys hash-table-values hash-table-entries hash-table-find
         srfi-125/hash-table-count hash-table-map hash-table-for-each hash-table-map!
         hash-table-map->list srfi-125/hash-table-fold hash-table-prune! hash-table-copy
         hash-table-empty-copy hash-table->alist hash-table-union! hash-table-intersection!
         hash-table-difference! hash-table-xor! srfi-125/hash string-hash string-ci-hash
         hash-table-equivalence-function hash-table-hash-function")
        .renaming(&[
            ("hash-table-walk", "hash-table-for-each"), ("hash-table-merge!", "hash-table-union!"),
            ("hash-by-identity", "srfi-125/hash"),
        ]),
    Library::on_import("srfi 128", COMPARATORS),
    Library::on_import("srfi 146",
        "mapping mapping-unfold mapping? alist->mapping mapping-contains? mapping-empty?
         mapping-disjoint? mapping-ref mapping-ref/default mapping-key-comparator mapping-adjoin
         mapping-set mapping-replace mapping-delete mapping-delete-all mapping-intern
         mapping-update mapping-update/default mapping-pop mapping-search mapping-size
         mapping-find mapping-count mapping-any? mapping-every? mapping-keys mapping-values
         mapping-entries mapping-map mapping-map->list mapping-for-each mapping-fold
         mapping-filter mapping-remove mapping-partition mapping-copy mapping->alist
         alist->mapping! mapping=? mapping<? mapping>? mapping<=? mapping>=? mapping-union
         mapping-intersection mapping-difference mapping-xor mapping-min-key mapping-max-key
         mapping-min-value mapping-max-value mapping-min-entry mapping-max-entry
         mapping-key-predecessor mapping-key-successor mapping-range= mapping-range<
         mapping-range> mapping-range<= mapping-range>= mapping-split mapping-catenate
         mapping-fold/reverse comparator? mapping-comparator make-mapping-comparator")
        .renaming(&[
            ("mapping-adjoin!", "mapping-adjoin"), ("mapping-set!", "mapping-set"),
            ("mapping-replace!", "mapping-replace"), ("mapping-delete!", "mapping-delete"),
            ("mapping-delete-all!", "mapping-delete-all"), ("mapping-intern!", "mapping-intern"),
            ("mapping-update!", "mapping-update"), ("mapping-pop!", "mapping-pop"),
            ("mapping-search!", "mapping-search"), ("mapping-filter!", "mapping-filter"),
            ("mapping-remove!", "mapping-remove"), ("mapping-partition!", "mapping-partition"),
            ("mapping-union!", "mapping-union"), ("mapping-intersection!", "mapping-intersection"),
            ("mapping-difference!", "mapping-difference"), ("mapping-xor!", "mapping-xor"),
            ("mapping-update!/default", "mapping-update/default"),
            ("mapping-range=!", "mapping-range="), ("mapping-range<!", "mapping-range<"),
            ("mapping-range>!", "mapping-range>"), ("mapping-range<=!", "mapping-range<="),
            ("mapping-range>=!", "mapping-range>="), ("mapping-split!", "mapping-split"),
            ("mapping-catenate!", "mapping-catenate"), ("mapping/ordered", "mapping"),
            ("mapping-unfold/ordered", "mapping-unfold"),
            ("alist->mapping/ordered", "alist->mapping"),
            ("alist->mapping/ordered!", "alist->mapping!"), ("mapping-map/monotone", "mapping-map"),
            ("mapping-map/monotone!", "mapping-map"),
        ]),
    Library::on_import("srfi 146 hash",
        "hashmap hashmap-unfold hashmap? alist->hashmap comparator? hashmap-comparator
         make-hashmap-comparator")
        .renaming(&[
            ("hashmap-contains?", "mapping-contains?"), ("hashmap-empty?", "mapping-empty?"),
            ("hashmap-disjoint?", "mapping-disjoint?"), ("hashmap-ref", "mapping-ref"),
            ("hashmap-ref/default", "mapping-ref/default"),
            ("hashmap-key-comparator", "mapping-key-comparator"),
            ("hashmap-adjoin", "mapping-adjoin"), ("hashmap-set", "mapping-set"),
            ("hashmap-replace", "mapping-replace"), ("hashmap-delete", "mapping-delete"),
            ("hashmap-delete-all", "mapping-delete-all"), ("hashmap-intern", "mapping-intern"),
            ("hashmap-update", "mapping-update"),
            ("hashmap-update/default", "mapping-update/default"), ("hashmap-pop", "mapping-pop"),
            ("hashmap-search", "mapping-search"), ("hashmap-size", "mapping-size"),
            ("hashmap-find", "mapping-find"), ("hashmap-count", "mapping-count"),
            ("hashmap-any?", "mapping-any?"), ("hashmap-every?", "mapping-every?"),
            ("hashmap-keys", "mapping-keys"), ("hashmap-values", "mapping-values"),
            ("hashmap-entries", "mapping-entries"), ("hashmap-map", "mapping-map"),
            ("hashmap-map->list", "mapping-map->list"), ("hashmap-for-each", "mapping-for-each"),
            ("hashmap-fold", "mapping-fold"), ("hashmap-filter", "mapping-filter"),
            ("hashmap-remove", "mapping-remove"), ("hashmap-partition", "mapping-partition"),
            ("hashmap-copy", "mapping-copy"), ("hashmap->alist", "mapping->alist"),
            ("alist->hashmap!", "alist->mapping!"), ("hashmap=?", "mapping=?"),
            ("hashmap<?", "mapping<?"), ("hashmap>?", "mapping>?"), ("hashmap<=?", "mapping<=?"),
            ("hashmap>=?", "mapping>=?"), ("hashmap-union", "mapping-union"),
            ("hashmap-intersection", "mapping-intersection"),
            ("hashmap-difference", "mapping-difference"), ("hashmap-xor", "mapping-xor"),
            ("hashmap-adjoin!", "mapping-adjoin"), ("hashmap-set!", "mapping-set"),
            ("hashmap-replace!", "mapping-replace"), ("hashmap-delete!", "mapping-delete"),
            ("hashmap-delete-all!", "mapping-delete-all"), ("hashmap-intern!", "mapping-intern"),
            ("hashmap-update!", "mapping-update"), ("hashmap-pop!", "mapping-pop"),
            ("hashmap-search!", "mapping-search"), ("hashmap-filter!", "mapping-filter"),
            ("hashmap-remove!", "mapping-remove"), ("hashmap-partition!", "mapping-partition"),
            ("hashmap-union!", "mapping-union"), ("hashmap-intersection!", "mapping-intersection"),
            ("hashmap-difference!", "mapping-difference"), ("hashmap-xor!", "mapping-xor"),
            ("hashmap-update!/default", "mapping-update/default"),
        ]),
    Library::on_import("srfi 158",
        "generator make-iota-generator make-range-generator make-coroutine-generator
         list->generator vector->generator reverse-vector->generator string->generator
         bytevector->generator make-for-each-generator make-unfold-generator gcons* gappend
         gcombine gfilter gremove gtake gdrop gtake-while gdrop-while gdelete
         gdelete-neighbor-dups gindex gselect generator->list generator->reverse-list
         generator->vector generator->vector! generator->string generator-fold generator-for-each
         generator-find generator-count generator-any generator-every generator-unfold
         circular-generator gflatten ggroup gmerge gmap gstate-filter generator-map->list
         make-accumulator count-accumulator list-accumulator reverse-list-accumulator
         vector-accumulator reverse-vector-accumulator vector-accumulator! string-accumulator
         bytevector-accumulator bytevector-accumulator! sum-accumulator product-accumulator"),
    Library::on_import("srfi 121",
        "generator make-iota-generator make-range-generator make-coroutine-generator
         list->generator vector->generator reverse-vector->generator string->generator
         bytevector->generator make-for-each-generator make-unfold-generator gcons* gappend
         gcombine gfilter gremove gtake gdrop gtake-while gdrop-while gdelete
         gdelete-neighbor-dups gindex gselect generator->list generator->reverse-list
         generator->vector generator->vector! generator->string generator-fold generator-for-each
         generator-find generator-count generator-any generator-every generator-unfold"),
    Library::on_import("srfi 162", COMPARATORS),
];
