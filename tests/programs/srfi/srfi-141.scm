;;; SRFI 141: integer division.

(import (scheme base) (srfi 141))

(define (table divide)
  (map (lambda (n d) (call-with-values (lambda () (divide n d)) list)) '(7 -7 7 -7 5 6) '(2 2 -2 -2 2 3)))

(table ceiling/) ; => ((4 -1) (-3 -1) (-3 1) (4 1) (3 -1) (2 0))
(table round/) ; => ((4 -1) (-4 1) (-4 -1) (4 1) (2 1) (2 0))
(table euclidean/) ; => ((3 1) (-4 1) (-3 1) (4 1) (2 1) (2 0))
(table balanced/) ; => ((4 -1) (-3 -1) (-4 -1) (3 -1) (3 -1) (2 0))
(list (round-quotient 10 3) (round-quotient 11 3) (round-remainder 11 -3)) ; => (3 4 -1)
(list (ceiling-quotient 7.0 2) (euclidean-remainder -7 2.0)) ; => (4.0 1.0)
(ceiling-quotient (+ (expt 10 30) 1) (expt 10 10)) ; => 100000000000000000001
(balanced-remainder 200 256) ; => -56
(round/ 1 0) ; error: osier::run::division_by_zero
(ceiling/ 1/2 2) ; error: osier::run::wrong_type
