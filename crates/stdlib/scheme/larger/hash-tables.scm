;;; Hash tables: what SRFI 125 adds to those of `tables.scm`, or does otherwise.

;; An empty table whose keys comparator compares.
(define (%comparator-table who comparator)
  (let ((same? (%equality-of who comparator)))
    (%make-table same? (if (eq? same? %default=?)
                           (cons default-hash %default-stand-in)
                           (%hashing-of who comparator)))))

;; how is a comparator, or an equality predicate that arguments may give a hash function.
(define (%table-like who how arguments)
  (if (procedure? how) (apply make-hash-table how arguments) (%comparator-table who how)))

;; (make-hash-table comparator argument ...) or (make-hash-table same? [hash] argument ...)
;; An empty table that keeps its keys in insertion order. The arguments are ignored.
(define (srfi-125/make-hash-table how . arguments) (%table-like 'make-hash-table how arguments))

;; Accumulates (kons key value state) over a list of keys and values in turn.
(define (%fold-alternating who kons state items)
  (cond ((null? items) state)
        ((null? (cdr items)) (%wrong-type who "a value after each key" (car items)))
        (else (%fold-alternating who kons (kons (car items) (cadr items) state) (cddr items)))))

(define (%table-with! key value table)
  (hash-table-set! table key value)
  table)

(define (%table-adjoin! key value table)
  (if (hash-table-exists? table key) table (%table-with! key value table)))

(define (%fold-alist who kons state alist)
  (fold (lambda (entry state)
          (unless (pair? entry) (%wrong-type who "a list of pairs" alist))
          (kons (car entry) (cdr entry) state))
        state
        (%check-list who alist)))

;; Accumulates (kons key value state) over the two values that mapper makes of each seed.
(define (%fold-seeds kons state stop? mapper successor seed)
  (if (stop? seed)
      state
      (let-values (((key value) (mapper seed)))
        (%fold-seeds kons (kons key value state) stop? mapper successor (successor seed)))))

;; (hash-table comparator [key value] ...)
;; A new table of those entries.
(define (hash-table comparator . entries)
  (%fold-alternating 'hash-table %table-with! (%table-like 'hash-table comparator '()) entries))

;; A new table of the key and the value that mapper gives for each seed, until one satisfies stop?.
(define (hash-table-unfold stop? mapper successor seed comparator . arguments)
  (%fold-seeds %table-with! (%table-like 'hash-table-unfold comparator arguments)
               stop? mapper successor seed))

;; A new table of the entries of alist. Of several entries for one key, the first counts.
(define (srfi-125/alist->hash-table alist comparator . arguments)
  (%fold-alist 'alist->hash-table %table-adjoin!
               (%table-like 'alist->hash-table comparator arguments) alist))

;; A new table with no entries that compares keys as table does.
(define (hash-table-empty-copy table)
  (let ((procedures (%table-procedures (%check-table 'hash-table-empty-copy table))))
    (if (pair? procedures)
        (%make-table (car procedures) (cdr procedures))
        (make-hash-table (hash-table-equivalence-function table)))))

;; Whether table has no entries.
(define (hash-table-empty? table) (= (hash-table-size (%check-table 'hash-table-empty? table)) 0))

;; Whether the tables have the same keys, with values that are the same to value-comparator.
(define (hash-table=? value-comparator table1 table2)
  (let ((same? (%equality-of 'hash-table=? value-comparator)))
    (and (= (hash-table-size (%check-table 'hash-table=? table1))
            (hash-table-size (%check-table 'hash-table=? table2)))
         (%table-every? table1
                        (lambda (key value)
                          (let ((other (hash-table-ref/default table2 key %absent)))
                            (and (not (eq? other %absent)) (same? value other))))))))

(define (%table-every? table pred)
  (not (hash-table-find (lambda (key value) (not (pred key value))) table (lambda () #f))))

;; (hash-table-set! table [key value] ...)
;; Gives each key its value in table.
(define srfi-125/hash-table-set!
  (case-lambda
    ((table key value) (hash-table-set! table key value))
    ((table . entries)
     (%fold-alternating 'hash-table-set! %table-with! (%check-table 'hash-table-set! table) entries)
     (void))))

;; Removes the keys from table, and tells how many of them were there.
(define (srfi-125/hash-table-delete! table . keys)
  (let ((size (hash-table-size (%check-table 'hash-table-delete! table))))
    (for-each (lambda (key) (hash-table-delete! table key)) keys)
    (- size (hash-table-size table))))

;; The value of key in table. If it has none, it is first given that of (fail).
(define (hash-table-intern! table key fail)
  (let ((value (%look-up hash-table-intern! table key %absent)))
    (if (eq? value %absent)
        (let ((value (fail)))
          (hash-table-set! table key value)
          value)
        value)))

;; (hash-table-update! table key proc [fail] [succeed])
;; Gives key what proc makes of (hash-table-ref table key fail succeed).
(define srfi-125/hash-table-update!
  (case-lambda
    ((table key proc) (hash-table-update! table key proc))
    ((table key proc fail) (hash-table-update! table key proc fail))
    ((table key proc fail succeed)
     (%check-table 'hash-table-update! table)
     (hash-table-set! table key (proc (hash-table-ref table key fail succeed))))))

;; Two values: the list of the keys of table, and that of their values.
(define (hash-table-entries table)
  (values (hash-table-keys (%check-table 'hash-table-entries table)) (hash-table-values table)))

;; The first true result of (proc key value) on an entry of table, or else (fail).
(define (hash-table-find proc table fail)
  (or (any (lambda (entry) (proc (car entry) (cdr entry)))
           (hash-table->alist (%check-table 'hash-table-find table)))
      (fail)))

;; (hash-table-count [pred] table)
;; How many entries of table satisfy (pred key value).
(define srfi-125/hash-table-count
  (case-lambda
    ((table) (hash-table-size (%check-table 'hash-table-count table)))
    ((pred table)
     (hash-table-fold (%check-table 'hash-table-count table)
                      (lambda (key value n) (if (pred key value) (+ n 1) n))
                      0))))

;; (hash-table-map proc [comparator] table)
;; A new table with the keys of table, each with what proc makes of its value.
(define hash-table-map
  (case-lambda
    ((proc table)
     (%table-map proc table (hash-table-empty-copy (%check-table 'hash-table-map table))))
    ((proc comparator table) (%table-map proc table (%table-like 'hash-table-map comparator '())))))

(define (%table-map proc table result)
  (hash-table-fold (%check-table 'hash-table-map table)
                   (lambda (key value result) (%table-with! key (proc value) result))
                   result))

;; Calls (proc key value) for each entry, oldest first. The table may also come first.
(define (hash-table-for-each proc table)
  (if (hash-table? proc)
      (hash-table-walk proc table)
      (hash-table-walk (%check-table 'hash-table-for-each table) proc)))

;; Replaces the value of each entry of table by (proc key value).
(define (hash-table-map! proc table)
  (hash-table-walk (%check-table 'hash-table-map! table)
                   (lambda (key value) (hash-table-set! table key (proc key value)))))

;; The list of the results of (proc key value) on the entries of table, oldest first.
(define (hash-table-map->list proc table)
  (map proc (hash-table-keys (%check-table 'hash-table-map->list table)) (hash-table-values table)))

;; Accumulates (kons key value state) over the entries, oldest first. The table may also come first.
(define (srfi-125/hash-table-fold kons knil table)
  (if (hash-table? kons) (hash-table-fold kons knil table) (hash-table-fold table kons knil)))

;; Removes from table the entries that satisfy (pred key value).
(define (hash-table-prune! pred table)
  (hash-table-walk (%check-table 'hash-table-prune! table)
                   (lambda (key value) (when (pred key value) (hash-table-delete! table key)))))

;; Adds to table1 the entries of table2 whose keys it lacks, and returns table1.
(define (hash-table-union! table1 table2)
  (hash-table-fold (%check-table 'hash-table-union! table2)
                   %table-adjoin!
                   (%check-table 'hash-table-union! table1)))

;; Removes from table1 the keys that table2 lacks, and returns table1.
(define (hash-table-intersection! table1 table2)
  (%check-table 'hash-table-intersection! table2)
  (hash-table-prune! (lambda (key value) (not (hash-table-exists? table2 key)))
                     (%check-table 'hash-table-intersection! table1))
  table1)

;; Removes from table1 the keys of table2, and returns table1.
(define (hash-table-difference! table1 table2)
  (%check-table 'hash-table-difference! table1)
  (for-each (lambda (key) (hash-table-delete! table1 key))
            (hash-table-keys (%check-table 'hash-table-difference! table2)))
  table1)

;; Leaves in table1 the entries whose keys only one of the tables has, and returns table1.
(define (hash-table-xor! table1 table2)
  (%check-table 'hash-table-xor! table1)
  (hash-table-walk (%check-table 'hash-table-xor! table2)
                   (lambda (key value)
                     (if (hash-table-exists? table1 key)
                         (hash-table-delete! table1 key)
                         (hash-table-set! table1 key value))))
  table1)

;; (srfi-125/hash obj [argument])
;; The same as `default-hash`. The argument is ignored.
(define srfi-125/hash (%optional-lambda (srfi-125/hash obj) ((argument #f)) (default-hash obj)))
