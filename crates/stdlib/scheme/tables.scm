;;; Hash tables: SRFI 69.
;;;
;;; Each operation first asks its builtin, which serves a table with a standard equivalence. For any
;;; other table, `%resolve-key` calls the table's procedures, and the builtin is asked again.

;; (make-hash-table [same?] [hash] argument ...)
;; An empty table that compares keys with same?, or `equal?`, and keeps them in insertion order.
(define make-hash-table
  (case-lambda
    (() (%make-table equal? hash))
    ((same?) (make-hash-table same? (%default-hash same?)))
    ((same? hash . ignored)
     (unless (procedure? same?) (%wrong-type 'make-hash-table "a procedure" same?))
     ;; Some Schemes take a size here.
     (%make-table same? (if (procedure? hash) hash (%default-hash same?))))))

(define (%default-hash same?)
  (cond ((or (eq? same? eq?) (eq? same? eqv?)) hash-by-identity)
        ((eq? same? string=?) string-hash)
        ((eq? same? string-ci=?) string-ci-hash)
        ((eq? same? char-ci=?) %char-ci-hash)
        ((eq? same? =) %number-hash)
        (else hash)))

;; (string-ci-hash string [bound])
;; A hash code below bound that is the same for strings that are `string-ci=?`.
(define (string-ci-hash string . bound) (apply string-hash (string-foldcase string) bound))

(define (%char-ci-hash char . bound) (apply hash (char-foldcase char) bound))

;; Adding a zero turns -0.0 into 0.0.
(define (%number-hash z . bound) (apply hash (+ (inexact (real-part z)) 0.0) bound))

;; (alist->hash-table alist [same?] [hash] argument ...)
;; A new table of the entries of alist. Of several entries for one key, the first counts.
(define (alist->hash-table alist . arguments)
  (let ((table (apply make-hash-table arguments)))
    (for-each (lambda (entry)
                (unless (pair? entry) (%wrong-type 'alist->hash-table "a list of pairs" alist))
                (unless (hash-table-exists? table (car entry))
                  (hash-table-set! table (car entry) (cdr entry))))
              (%check-list 'alist->hash-table alist))
    table))

(define (%check-table who obj)
  (if (hash-table? obj) obj (%wrong-type who "a hash table" obj)))

;; The procedure by which table compares keys.
(define (hash-table-equivalence-function table)
  (let ((procedures (%table-procedures (%check-table 'hash-table-equivalence-function table))))
    (if (pair? procedures)
        (car procedures)
        (vector-ref (vector eq? eqv? equal? string=?) procedures))))

;; The procedure by which table hashes keys.
(define (hash-table-hash-function table)
  (let ((procedures (%table-procedures (%check-table 'hash-table-hash-function table))))
    (cond ((not (pair? procedures)) (%default-hash (hash-table-equivalence-function table)))
          ((pair? (cdr procedures)) (cadr procedures))
          (else (cdr procedures)))))

;; Two values: the key of table that is the same as key, or else key; and its hash code, or #f if
;; the table computes that itself.
(define (%resolve-key who table key)
  (if (%table-custom? (%check-table who table))
      (let* ((same? (car (%table-procedures table)))
             (code (%hash-code who (cdr (%table-procedures table)) key))
             (found (member key (%table-candidates table key code) same?)))
        (values (if found (car found) key) code))
      (values key #f)))

(define (%hash-code who hash key)
  (cond ((pair? hash) (list ((cdr hash) key)))
        ((%native-hash? hash) #f)
        (else (%checked-hash who hash key))))

(define (%checked-hash who hash key)
  (let ((code (if (%accepts? hash 1) (hash key) (hash key 1073741789))))
    (if (exact-integer? code) code (%wrong-type who "an exact integer as hash code" code))))

(define (%resolved-ref who table key default)
  (let-values (((key code) (%resolve-key who table key)))
    (%table-ref table key default code)))

;; What no table holds.
(define %absent (list 'absent))

;; The value of key in table, or default if it has none.
(define (hash-table-ref/default table key default)
  (%look-up hash-table-ref/default table key default))

;; (hash-table-ref table key [fail] [succeed])
;; The value of key in table, passed through succeed. If it has none, calls the thunk fail.
(define hash-table-ref
  (case-lambda
    ((table key)
     (let ((value (%look-up hash-table-ref table key %absent)))
       (if (eq? value %absent) (%missing-key 'hash-table-ref key) value)))
    ((table key fail)
     (let ((value (%look-up hash-table-ref table key %absent)))
       (if (eq? value %absent) (fail) value)))
    ((table key fail succeed)
     (let ((value (%look-up hash-table-ref table key %absent)))
       (if (eq? value %absent) (fail) (succeed value))))))

;; Whether key has a value in table.
(define (hash-table-exists? table key)
  (not (eq? (%look-up hash-table-exists? table key %absent) %absent)))

;; (hash-table-contains? table key)
;; The same procedure as `hash-table-exists?`.
(define hash-table-contains? hash-table-exists?)

;; (hash-table-count table)
;; The same procedure as `hash-table-size`.
(define hash-table-count hash-table-size)

;; Gives key that value in table. A key that is there already keeps its place in the order.
(define (hash-table-set! table key value)
  (or (%table-set! table key value)
      (let-values (((key code) (%resolve-key 'hash-table-set! table key)))
        (%table-set! table key value code))))

;; Removes key from table, if it is there.
(define (hash-table-delete! table key)
  (or (%table-delete! table key)
      (let-values (((key code) (%resolve-key 'hash-table-delete! table key)))
        (%table-delete! table key code))))

;; (hash-table-update! table key proc [fail])
;; Replaces the value of key by what proc makes of it, or of (fail) if it has none.
(define hash-table-update!
  (case-lambda
    ((table key proc)
     (let ((value (%look-up hash-table-update! table key %absent)))
       (when (eq? value %absent) (%missing-key 'hash-table-update! key))
       (hash-table-set! table key (proc value))))
    ((table key proc fail)
     (let ((value (%look-up hash-table-update! table key %absent)))
       (hash-table-set! table key (proc (if (eq? value %absent) (fail) value)))))))

;; Replaces the value of key by what proc makes of it, or of default if it has none.
(define (hash-table-update!/default table key proc default)
  (hash-table-set! table key (proc (%look-up hash-table-update!/default table key default))))

;; Calls (proc key value) for each entry that table has now, oldest first.
(define (hash-table-walk table proc)
  (for-each proc (hash-table-keys (%check-table 'hash-table-walk table)) (hash-table-values table)))

;; Accumulates (kons key value state) over the entries of table, oldest first, starting from knil.
(define (hash-table-fold table kons knil)
  (fold (lambda (entry state) (kons (car entry) (cdr entry) state))
        knil
        (hash-table->alist (%check-table 'hash-table-fold table))))

;; Gives table1 every entry of table2, in place of any with the same key, and returns table1.
(define (hash-table-merge! table1 table2)
  (%check-table 'hash-table-merge! table1)
  (hash-table-walk (%check-table 'hash-table-merge! table2)
                   (lambda (key value) (hash-table-set! table1 key value)))
  table1)
