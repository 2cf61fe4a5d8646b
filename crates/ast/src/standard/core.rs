//! What the libraries export that every build has.

use super::Library;

#[rustfmt::skip]
pub(super) static LIBRARIES: &[Library] = &[
    // R7RS-small, as in the report's appendix A.
    Library::in_prelude("scheme base",
        "* + - ... / < <= = => > >= _ abs and append apply assoc assq assv begin binary-port?
         boolean=? boolean? bytevector bytevector-append bytevector-copy bytevector-copy!
         bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector? caar cadr
         call-with-current-continuation call-with-port call-with-values call/cc car case cdar cddr
         cdr ceiling char->integer char-ready? char<=? char<? char=? char>=? char>? char?
         close-input-port close-output-port close-port complex? cond cond-expand cons
         current-error-port current-input-port current-output-port define define-record-type
         define-syntax define-values denominator do dynamic-wind else eof-object eof-object? eq?
         equal? eqv? error error-object-irritants error-object-message error-object? even? exact
         exact-integer-sqrt exact-integer? exact? expt features file-error? floor floor-quotient
         floor-remainder floor/ flush-output-port for-each gcd get-output-bytevector
         get-output-string guard if include include-ci inexact inexact? input-port-open? input-port?
         integer->char integer? lambda lcm length let let* let*-values let-syntax let-values letrec
         letrec* letrec-syntax list list->string list->vector list-copy list-ref list-set! list-tail
         list? make-bytevector make-list make-parameter make-string make-vector map max member memq
         memv min modulo negative? newline not null? number->string number? numerator odd?
         open-input-bytevector open-input-string open-output-bytevector open-output-string or
         output-port-open? output-port? pair? parameterize peek-char peek-u8 port? positive?
         procedure? quasiquote quote quotient raise raise-continuable rational? rationalize
         read-bytevector read-bytevector! read-char read-error? read-line read-string read-u8 real?
         remainder reverse round set! set-car! set-cdr! square string string->list string->number
         string->symbol string->utf8 string->vector string-append string-copy string-copy!
         string-fill! string-for-each string-length string-map string-ref string-set! string<=?
         string<? string=? string>=? string>? string? substring symbol->string symbol=? symbol?
         syntax-error syntax-rules textual-port? truncate truncate-quotient truncate-remainder
         truncate/ u8-ready? unless unquote unquote-splicing utf8->string values vector vector->list
         vector->string vector-append vector-copy vector-copy! vector-fill! vector-for-each
         vector-length vector-map vector-ref vector-set! vector? when with-exception-handler
         write-bytevector write-char write-string write-u8 zero?"),
    Library::in_prelude("scheme case-lambda", "case-lambda"),
    Library::in_prelude("scheme char",
        "char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase
         char-foldcase char-lower-case? char-numeric? char-upcase char-upper-case? char-whitespace?
         digit-value string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>? string-downcase
         string-foldcase string-upcase"),
    Library::in_prelude("scheme complex",
        "angle imag-part magnitude make-polar make-rectangular real-part"),
    Library::in_prelude("scheme cxr",
        "caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr
         caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr"),
    Library::in_prelude("scheme eval", "environment eval"),
    Library::in_prelude("scheme file",
        "call-with-input-file call-with-output-file delete-file file-exists? open-binary-input-file
         open-binary-output-file open-input-file open-output-file with-input-from-file
         with-output-to-file"),
    Library::in_prelude("scheme inexact",
        "acos asin atan cos exp finite? infinite? log nan? sin sqrt tan"),
    Library::in_prelude("scheme lazy", "delay delay-force force make-promise promise?"),
    Library::in_prelude("scheme load", "load"),
    Library::in_prelude("scheme process-context",
        "command-line emergency-exit exit get-environment-variable get-environment-variables"),
    Library::in_prelude("scheme read", "read"),
    Library::in_prelude("scheme repl", "interaction-environment"),
    Library::in_prelude("scheme time", "current-jiffy current-second jiffies-per-second"),
    Library::in_prelude("scheme write", "display write write-shared write-simple"),
    Library::on_import("scheme r5rs",
        "* + - ... / < <= = => > >= _ abs acos and angle append apply asin assoc assq assv atan
         begin boolean? caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar
         caaadr caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr
         cdddar cddddr call-with-current-continuation call-with-input-file call-with-output-file
         call-with-values car case cdr ceiling char->integer char-alphabetic? char-ci<=? char-ci<?
         char-ci=? char-ci>=? char-ci>? char-downcase char-lower-case? char-numeric? char-ready?
         char-upcase char-upper-case? char-whitespace? char<=? char<? char=? char>=? char>? char?
         close-input-port close-output-port complex? cond cons cos current-input-port
         current-output-port define define-syntax delay denominator display do dynamic-wind else
         eof-object? eq? equal? eqv? eval even? exact->inexact exact? exp expt floor for-each force
         gcd if imag-part inexact->exact inexact? input-port? integer->char integer?
         interaction-environment lambda lcm length let let* let-syntax letrec letrec-syntax list
         list->string list->vector list-ref list-tail list? load log magnitude make-polar
         make-rectangular make-string make-vector map max member memq memv min modulo negative?
         newline not null-environment null? number->string number? numerator odd? open-input-file
         open-output-file or output-port? pair? peek-char positive? procedure? quasiquote quote
         quotient rational? rationalize read read-char real-part real? remainder reverse round
         scheme-report-environment set! set-car! set-cdr! sin sqrt string string->list
         string->number string->symbol string-append string-ci<=? string-ci<? string-ci=?
         string-ci>=? string-ci>? string-copy string-fill! string-length string-ref string-set!
         string<=? string<? string=? string>=? string>? string? substring symbol->string symbol?
         syntax-rules tan truncate unquote unquote-splicing values vector vector->list vector-fill!
         vector-length vector-ref vector-set! vector? with-input-from-file with-output-to-file write
         write-char zero?")
        .showing("exact->inexact inexact->exact null-environment scheme-report-environment"),

    // The SRFIs, each in the order of its specification. Those that R7RS took in are for older
    // programs.
    Library::in_prelude("srfi 1",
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
         find find-tail any every list-index take-while drop-while take-while! span break span!
         break! delete delete-duplicates delete! delete-duplicates! assoc assq assv alist-cons
         alist-copy alist-delete alist-delete! lset<= lset= lset-adjoin lset-union lset-union!
         lset-intersection lset-intersection! lset-difference lset-difference! lset-xor lset-xor!
         lset-diff+intersection lset-diff+intersection! set-car! set-cdr!"),
    Library::on_import("srfi 6", "open-input-string open-output-string get-output-string"),
    Library::in_prelude("srfi 8", "receive"),
    Library::on_import("srfi 9", "define-record-type"),
    Library::on_import("srfi 11", "let-values let*-values"),
    Library::on_import("srfi 16", "case-lambda"),
    Library::on_import("srfi 23", "error"),
    Library::in_prelude("srfi 26", "cut cute"),
    Library::in_prelude("srfi 27",
        "random-integer random-real default-random-source make-random-source random-source?
         random-source-state-ref random-source-state-set! random-source-randomize!
         random-source-pseudo-randomize! random-source-make-integers random-source-make-reals"),
    Library::on_import("srfi 34", "with-exception-handler guard raise"),
    Library::on_import("srfi 39", "make-parameter parameterize"),
    Library::on_import("srfi 64",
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
         test-runner-on-final test-runner-on-final! test-on-test-begin-simple
         test-on-test-end-simple test-on-group-begin-simple test-on-group-end-simple
         test-on-bad-count-simple test-on-bad-end-name-simple test-on-final-simple
         test-runner-pass-count test-runner-fail-count test-runner-xpass-count
         test-runner-xfail-count test-runner-skip-count test-runner-test-name test-runner-group-path
         test-runner-group-stack test-runner-aux-value test-runner-aux-value!"),
    Library::in_prelude("srfi 69",
        "make-hash-table hash-table? alist->hash-table hash-table-equivalence-function
         hash-table-hash-function hash-table-ref hash-table-ref/default hash-table-set!
         hash-table-delete! hash-table-exists? hash-table-update! hash-table-update!/default
         hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
         hash-table->alist hash-table-copy hash-table-merge! hash string-hash string-ci-hash
         hash-by-identity"),
    Library::on_import("srfi 98", "get-environment-variable get-environment-variables"),
    Library::in_prelude("srfi 132",
        "list-sorted? vector-sorted? list-sort list-stable-sort list-sort! list-stable-sort!
         vector-sort vector-stable-sort vector-sort! vector-stable-sort! list-merge list-merge!
         vector-merge vector-merge! list-delete-neighbor-dups list-delete-neighbor-dups!
         vector-delete-neighbor-dups vector-delete-neighbor-dups! vector-find-median
         vector-find-median! vector-select! vector-separate!"),
    Library::in_prelude("srfi 133",
        "make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
         vector-append vector-concatenate vector-append-subvectors vector? vector-empty? vector=
         vector-ref vector-length vector-fold vector-fold-right vector-map vector-map!
         vector-for-each vector-count vector-cumulate vector-index vector-index-right vector-skip
         vector-skip-right vector-binary-search vector-any vector-every vector-partition vector-set!
         vector-swap! vector-fill! vector-reverse! vector-copy! vector-reverse-copy! vector-unfold!
         vector-unfold-right! vector->list reverse-vector->list list->vector reverse-list->vector
         vector->string string->vector"),
    Library::in_prelude("srfi 151",
        "bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
         bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2 arithmetic-shift bit-count
         integer-length bitwise-if bit-set? copy-bit bit-swap any-bit-set? every-bit-set?
         first-set-bit bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
         bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse bits->list
         list->bits bits->vector vector->bits bits bitwise-fold bitwise-for-each bitwise-unfold
         make-bitwise-generator"),
    Library::in_prelude("srfi 152",
        "string? string-null? string-every string-any make-string string string-tabulate
         string-unfold string-unfold-right string->vector string->list vector->string list->string
         reverse-list->string string-length string-ref substring string-copy string-take
         string-take-right string-drop string-drop-right string-pad string-pad-right string-trim
         string-trim-right string-trim-both string-replace string=? string-ci=? string<? string-ci<?
         string>? string-ci>? string<=? string-ci<=? string>=? string-ci>=? string-prefix-length
         string-suffix-length string-prefix? string-suffix? string-index string-index-right
         string-skip string-skip-right string-contains string-contains-right string-take-while
         string-take-while-right string-drop-while string-drop-while-right string-break string-span
         string-append string-concatenate string-concatenate-reverse string-join string-fold
         string-fold-right string-map string-for-each string-count string-filter string-remove
         string-replicate string-segment string-split read-string write-string string-set!
         string-fill! string-copy!"),

    // Osier's own additions.
    Library::in_prelude("osier base",
        "add1 assert bytevector->list bytevector-fill! call-with-input-string
         call-with-output-string define-macro env exact-floor exact-nonnegative-integer?
         exact-rational? exact-round gensym hash-table-clear! hash-table-contains? hash-table-count
         keyword->string keyword->symbol keyword? list->bytevector nil? pair rest sort sort!
         string->keyword string-reverse sub1 subvector symbol->keyword symbol-append symbol<? val
         void with-input-from-string with-output-to-string")
        .renaming(&[("1+", "add1"), ("1-", "sub1")]),
    Library::in_prelude("osier json",
        "get get-or json-null json-null? json-object json-read json-write"),
    Library::of_fallbacks("osier tasks", "yield"),
];
