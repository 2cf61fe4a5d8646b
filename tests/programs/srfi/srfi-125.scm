;;; SRFI 125: hash tables.

(import (scheme base) (srfi 125) (srfi 128) (prefix (srfi 69) old:))

(define table (hash-table default-comparator 1 'one '(2.5 "a") 'list 'k 'symbol))
(map (lambda (key) (hash-table-ref/default table key #f)) '(1 1.0 (5/2 "a") (2.5 "a") k 2))
; => (one one list list symbol #f)
(hash-table-set! table 1.0 'uno 3 'three)
(list (hash-table-delete! table 'k 'z '(5/2 "a")) (old:hash-table->alist table)) ; => (2 ((1 . uno) (3 . three)))
(list (hash-table-intern! table 3 list) (hash-table-intern! table 4 list)) ; => (three ())
(hash-table-update! table 3 list list symbol->string)
(hash-table-map->list cons table) ; => ((1 . uno) (3 "three") (4))
(call-with-values (lambda () (hash-table-pop! table)) list) ; => (4 ())
(hash-table-pop! (hash-table-empty-copy table)) ; error: osier::run::wrong_type
(hash-table-set! table 1) ; error: osier::run::wrong_type
(make-hash-table (make-comparator real? = < #f)) ; error: osier::run::wrong_type
(eq? (hash-table-hash-function table) default-hash) ; => #t

;; Keys that are hashed by their addresses are found after they have moved.
(define-record-type thing (make-thing) thing?)
(define things (list (make-thing) (make-thing) (make-thing)))
(define moving (make-hash-table default-comparator))
(for-each (lambda (it n) (hash-table-set! moving it n (list 1 it) (- n))) things '(1 2 3))
(call-with-values (lambda () (hash-table-pop! moving)) (lambda (key value) value)) ; => -3
(do ((i 0 (+ i 1))) ((= i 20)) (make-vector 1000))
(hash-table-set! moving (make-thing) 0)
(map (lambda (it) (list (hash-table-ref moving it) (hash-table-ref/default moving (list 1.0 it) #f))) things)
; => ((1 -1) (2 -2) (3 #f))

(define (numbers . keys) (alist->hash-table (map (lambda (n) (cons n (* n n))) keys) eqv-comparator))
(map (lambda (combine!) (hash-table-keys (combine! (numbers 1 2) (numbers 2 3))))
     (list hash-table-union! hash-table-intersection! hash-table-difference! hash-table-xor!))
; => ((1 2 3) (2) (1) (1 3))
(hash-table-values (hash-table-merge! (numbers 2) (hash-table eqv-comparator 2 0))) ; => (4)
(list (hash-table=? real-comparator (numbers 1 2) (numbers 2 1))
      (hash-table=? real-comparator (numbers 1 2) (hash-table-map - (numbers 1 2))))
; => (#t #f)
(list (hash-table-count < (numbers 1 2 3))
      (hash-table-find (lambda (key value) (and (even? key) value)) (numbers 1 2) list)
      (hash-table-fold + 0 (numbers 2))
      (hash-table-fold (numbers 2) + 0))
; => (2 4 6 6)
(let ((table (hash-table-unfold zero? (lambda (n) (values n n)) (lambda (n) (- n 1)) 3 equal?)))
  (hash-table-prune! (lambda (key value) (= key 2)) table)
  (hash-table-map! * table)
  (call-with-values (lambda () (hash-table-entries table)) list))
; => ((3 1) (9 1))
