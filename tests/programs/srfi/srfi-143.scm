;;; SRFI 143: fixnums.

(import (scheme base) (srfi 143))

(define-syntax both (syntax-rules () ((_ call) (call-with-values (lambda () call) list))))

(list (= fx-greatest (- (expt 2 (- fx-width 1)) 1)) (= fx-least (- -1 fx-greatest))) ; => (#t #t)
(map fixnum? (list fx-greatest fx-least (+ fx-greatest 1) (- fx-least 1) 1.0)) ; => (#t #t #f #f #f)
(list (fx+ 1 2) (fx- 1 2) (fxneg 3) (fx* 2 3) (fxquotient -7 2) (fx<? 1 2 3)) ; => (3 -1 -3 6 -3 #t)
(list (fxarithmetic-shift-left 3 2) (fxarithmetic-shift-right -9 1) (fxand 6 3)) ; => (12 -5 2)
(both (fxsqrt 17)) ; => (4 1)
(equal? (both (fx+/carry fx-greatest 1 0)) (list fx-least 1)) ; => #t
(equal? (both (fx-/carry fx-least 0 1)) (list fx-greatest -1)) ; => #t
(both (fx*/carry fx-least fx-least 5)) ; => (5 1152921504606846976)
(fxarithmetic-shift-right 1 -1) ; error: osier::run::wrong_type
