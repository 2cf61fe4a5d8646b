;;; SRFI 128 and SRFI 162: comparators.

(import (scheme base) (srfi 128))

(define d (make-default-comparator))
(<? d '() '(1) '(1 . 2) #f #t #\a "a" "b" 'a 'b -1 1/2 1.0 1+i #(9) #(1 1) #u8(9) #u8(1 1) #u8(1 2)) ; => #t
(list (=? d '(1 #(2.5)) '(1.0 #(5/2))) (=? (make-equal-comparator) 1 1.0)) ; => (#t #f)
(list (<=? d 1 1 2) (>=? d 2 2 3) (>? d 3 2 1) (comparator-if<=> 2 1 'less 'same 'more)) ; => (#t #f #t more)
(map (lambda (a b) (= (default-hash a) (default-hash b)))
     (list 0 '(1 1/2) (expt 2 80) 3 "a")
     (list -0.0 '(1.0 0.5) (expt 2.0 80) 3.0+0.0i "b"))
; => (#t #t #t #t #f)
(< (comparator-hash eq-comparator '#0=(1 . #0#)) (hash-bound)) ; => #t

(define lists (make-list-comparator char-ci-comparator list? null? car cdr))
(list (=? lists '(#\a) '(#\A)) (<? lists '() '(#\a) '(#\A #\a) '(#\b))) ; => (#t #t)
(list (comparator-test-type lists '(1)) (= (comparator-hash lists '(#\a)) (comparator-hash lists '(#\A)))) ; => (#f #t)
(define vectors (make-vector-comparator real-comparator vector? vector-length vector-ref))
(list (<? vectors #(9) #(1 2) #(2 1)) (<? vectors #(2 1) #(1 2))) ; => (#t #f)
(comparator-max-in-list (make-pair-comparator d d) '((1 . 2) (2 . 0) (2 . -1))) ; => (2 . 0)
(comparator-min d "b" "a" "c") ; => "a"

(define plain (make-comparator symbol? eq? #f #f))
(map comparator-ordered? (list plain (make-pair-comparator d plain) d)) ; => (#f #f #t)
(<? plain 'a 'b) ; error: osier::run::wrong_type
(comparator-hash plain 'a) ; error: osier::run::wrong_type
(comparator-check-type plain 1) ; error: osier::run::wrong_type
(=? eq? 1 1) ; error: osier::run::wrong_type

(define-record-type id (make-id n) id? (n id-n))
(list (=? d (make-id 1) (make-id 1)) (<? d (make-id 1) (make-id 2))) ; => (#f #f)
(comparator-register-default!
 (make-comparator id? #t (lambda (a b) (< (id-n a) (id-n b))) id-n))
(list (=? d (list (make-id 1)) (list (make-id 1))) (<? d 5 (make-id 1) (make-id 2))) ; => (#t #t)
(= (default-hash (vector (make-id 1))) (default-hash (vector (make-id 1)))) ; => #t
