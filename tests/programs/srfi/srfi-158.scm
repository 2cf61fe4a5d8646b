;;; SRFI 158: generators and accumulators.

(import (scheme base) (only (srfi 1) unfold) (srfi 158))

(define (all . gens) (map generator->list gens))
(define (upto n) (make-iota-generator n))

(all (make-iota-generator 2 1 0.5) (make-range-generator 1 6 2) (gtake (circular-generator 1 2) 3))
; => ((1.0 1.5) (1 3 5) (1 2 1))
(all (reverse-vector->generator #(a b c d) 1 3) (string->generator "abc" 1) (bytevector->generator #u8(1 2) 0 1))
; => ((c b) (#\b #\c) (1))
(vector->generator #(1) 2) ; error: osier::run::out_of_range
(define walk (make-for-each-generator vector-for-each #(1 2)))
(list (walk) (walk) (eof-object? (walk)) (eof-object? (walk))) ; => (1 2 #t #t)
(all (make-unfold-generator zero? - (lambda (n) (- n 1)) 2) (gcons* 'a (gappend (upto 1) (upto 2))))
; => ((-2 -1) (a 0 0 1))
(all (ggroup (upto 3) 2) (gflatten (ggroup (upto 3) 2 'x)) (gtake (upto 1) 2 'x) (gdrop (upto 3) 2))
; => (((0 1) (2)) (0 1 2 x) (0 x) (2))
(all (gmerge < (generator 1 4) (generator 1.0 2) (generator 0 5)) (gmap + (upto 2) (upto 9)))
; => ((0 1 1.0 2 4 5) (0 2))
(all (gcombine (lambda (n sum) (values sum (+ n sum))) 0 (upto 4))
     (gstate-filter (lambda (n keep?) (values keep? (not keep?))) #t (upto 4)))
; => ((0 0 1 3) (0 2))
(all (gtake-while even? (generator 0 1 2)) (gdrop-while even? (generator 0 1 2)) (gdelete 1 (gremove zero? (upto 3))))
; => ((0) (1 2) (2))
(all (gdelete-neighbor-dups (generator 1 1 2 1)) (gindex (upto 4) (generator 1 3 9)) (gselect (upto 3) (generator #t #f 1)))
; => ((1 2 1) (1 3) (0 2))
(let ((gen (upto 9)))
  (list (generator->vector gen 2) (generator-find odd? gen) (generator-any (lambda (n) (* n 2)) gen) (gen)))
; => (#(0 1) 3 8 5)
(list (generator-every - (upto 3)) (generator-count odd? (upto 4)) (generator-fold list '() (upto 1) (upto 2)))
; => (-2 2 (0 0 ()))
(let ((v (vector 'a 'b 'c))) (list (generator->vector! v 1 (upto 9)) v)) ; => (2 #(a 0 1))
(generator-unfold (upto 2) unfold) ; => (0 1)
(generator->list '(1 2)) ; error: osier::run::wrong_type
(generator->list (list->generator '(1 . 2))) ; error: osier::run::wrong_type
(ggroup (upto 1) 0) ; error: osier::run::wrong_type

(map (lambda (add!) (generator-for-each add! (generator 2 3)) (add! (eof-object)))
     (list (count-accumulator) (list-accumulator) (reverse-vector-accumulator) (bytevector-accumulator)
           (vector-accumulator! (make-vector 3 0) 1) (sum-accumulator) (product-accumulator)))
; => (2 (2 3) #(3 2) #u8(2 3) #(0 2 3) 5 6)
