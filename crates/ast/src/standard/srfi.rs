//! The SRFI libraries, each in the order of its specification.

use super::Library;

pub(super) static LISTS: Library = Library::new(
    "srfi 1",
    "cons list xcons cons* make-list list-tabulate list-copy circular-list iota pair? null?
     proper-list? circular-list? dotted-list? not-pair? null-list? list= car cdr caar cadr cdar
     cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar
     cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr list-ref first
     second third fourth fifth sixth seventh eighth ninth tenth car+cdr take drop take-right
     drop-right take! drop-right! split-at split-at! last last-pair length length+ append
     concatenate reverse append! concatenate! reverse! append-reverse append-reverse! zip unzip1
     unzip2 unzip3 unzip4 unzip5 count map for-each fold unfold pair-fold reduce fold-right
     unfold-right pair-fold-right reduce-right append-map append-map! map! pair-for-each
     filter-map map-in-order filter partition remove filter! partition! remove! member memq memv
     find find-tail any every list-index take-while drop-while take-while! span break span! break!
     delete delete-duplicates delete! delete-duplicates! assoc assq assv alist-cons alist-copy
     alist-delete alist-delete! lset<= lset= lset-adjoin lset-union lset-union! lset-intersection
     lset-intersection! lset-difference lset-difference! lset-xor lset-xor! lset-diff+intersection
     lset-diff+intersection! set-car! set-cdr!",
);

pub(super) static RECEIVE: Library = Library::new("srfi 8", "receive");

pub(super) static CUT: Library = Library::new("srfi 26", "cut cute");

pub(super) static RANDOM: Library = Library::new(
    "srfi 27",
    "random-integer random-real default-random-source make-random-source random-source?
     random-source-state-ref random-source-state-set! random-source-randomize!
     random-source-pseudo-randomize! random-source-make-integers random-source-make-reals",
);

pub(super) static TESTING: Library = Library::new(
    "srfi 64",
    "test-begin test-end test-group test-group-with-cleanup test-assert test-eqv test-equal
     test-eq test-approximate test-error test-read-eval-string test-apply test-with-runner
     test-match-name test-match-nth test-match-any test-match-all test-skip test-expect-fail
     test-runner? test-runner-current test-runner-get test-runner-simple test-runner-null
     test-runner-create test-runner-factory test-runner-reset test-result-kind test-passed?
     test-result-ref test-result-set! test-result-remove test-result-clear test-result-alist
     test-runner-on-test-begin test-runner-on-test-begin! test-runner-on-test-end
     test-runner-on-test-end! test-runner-on-group-begin test-runner-on-group-begin!
     test-runner-on-group-end test-runner-on-group-end! test-runner-on-bad-count
     test-runner-on-bad-count! test-runner-on-bad-end-name test-runner-on-bad-end-name!
     test-runner-on-final test-runner-on-final! test-on-test-begin-simple test-on-test-end-simple
     test-on-group-begin-simple test-on-group-end-simple test-on-bad-count-simple
     test-on-bad-end-name-simple test-on-final-simple test-runner-pass-count
     test-runner-fail-count test-runner-xpass-count test-runner-xfail-count test-runner-skip-count
     test-runner-test-name test-runner-group-path test-runner-group-stack test-runner-aux-value
     test-runner-aux-value!",
);

pub(super) static HASH_TABLES: Library = Library::new(
    "srfi 69",
    "make-hash-table hash-table? alist->hash-table hash-table-equivalence-function
     hash-table-hash-function hash-table-ref hash-table-ref/default hash-table-set!
     hash-table-delete! hash-table-exists? hash-table-update! hash-table-update!/default
     hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
     hash-table->alist hash-table-copy hash-table-merge! hash string-hash string-ci-hash
     hash-by-identity",
);

pub(super) static SORTING: Library = Library::new(
    "srfi 132",
    "list-sorted? vector-sorted? list-sort list-stable-sort list-sort! list-stable-sort!
     vector-sort vector-stable-sort vector-sort! vector-stable-sort! list-merge list-merge!
     vector-merge vector-merge! list-delete-neighbor-dups list-delete-neighbor-dups!
     vector-delete-neighbor-dups vector-delete-neighbor-dups! vector-find-median
     vector-find-median! vector-select! vector-separate!",
);

pub(super) static VECTORS: Library = Library::new(
    "srfi 133",
    "make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
     vector-append vector-concatenate vector-append-subvectors vector? vector-empty? vector=
     vector-ref vector-length vector-fold vector-fold-right vector-map vector-map! vector-for-each
     vector-count vector-cumulate vector-index vector-index-right vector-skip vector-skip-right
     vector-binary-search vector-any vector-every vector-partition vector-set! vector-swap!
     vector-fill! vector-reverse! vector-copy! vector-reverse-copy! vector-unfold!
     vector-unfold-right! vector->list reverse-vector->list list->vector reverse-list->vector
     vector->string string->vector",
);

pub(super) static BITWISE: Library = Library::new(
    "srfi 151",
    "bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
     bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2 arithmetic-shift bit-count
     integer-length bitwise-if bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
     bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set bit-field-replace
     bit-field-replace-same bit-field-rotate bit-field-reverse bits->list list->bits bits->vector
     vector->bits bits bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator",
);

pub(super) static STRINGS: Library = Library::new(
    "srfi 152",
    "string? string-null? string-every string-any make-string string string-tabulate string-unfold
     string-unfold-right string->vector string->list vector->string list->string
     reverse-list->string string-length string-ref substring string-copy string-take
     string-take-right string-drop string-drop-right string-pad string-pad-right string-trim
     string-trim-right string-trim-both string-replace string=? string-ci=? string<? string-ci<?
     string>? string-ci>? string<=? string-ci<=? string>=? string-ci>=? string-prefix-length
     string-suffix-length string-prefix? string-suffix? string-index string-index-right string-skip
     string-skip-right string-contains string-contains-right string-take-while
     string-take-while-right string-drop-while string-drop-while-right string-break string-span
     string-append string-concatenate string-concatenate-reverse string-join string-fold
     string-fold-right string-map string-for-each string-count string-filter string-remove
     string-replicate string-segment string-split read-string write-string string-set! string-fill!
     string-copy!",
);

// R7RS took these in, and older programs still import them.

pub(super) static STRING_PORTS: Library =
    Library::new("srfi 6", "open-input-string open-output-string get-output-string");

pub(super) static RECORDS: Library = Library::new("srfi 9", "define-record-type");

pub(super) static LET_VALUES: Library = Library::new("srfi 11", "let-values let*-values");

pub(super) static CASE_LAMBDA: Library = Library::new("srfi 16", "case-lambda");

pub(super) static ERROR: Library = Library::new("srfi 23", "error");

pub(super) static EXCEPTIONS: Library =
    Library::new("srfi 34", "with-exception-handler guard raise");

pub(super) static PARAMETERS: Library = Library::new("srfi 39", "make-parameter parameterize");

pub(super) static ENVIRONMENT_VARIABLES: Library =
    Library::new("srfi 98", "get-environment-variable get-environment-variables");
