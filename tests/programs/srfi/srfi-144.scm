;;; SRFI 144: flonums.

(import (scheme base) (srfi 144))

(define-syntax both (syntax-rules () ((_ call) (call-with-values (lambda () call) list))))

(list (fl+) (fl*) (fl+ -0.0) (fl+ 1.0 2.0 3.0) (fl- 1.0) (fl/ 0.0)) ; => (0.0 1.0 -0.0 6.0 -1.0 +inf.0)
(list (fl* 1e300 1e300) (fl+* 2.0 3.0 4.0) (fl<? 1.0 2.0 2.0)) ; => (+inf.0 10.0 #f)
(list (flmax) (flmin) (flmax 1.0 +nan.0) (flmin +nan.0)) ; => (-inf.0 +inf.0 1.0 +nan.0)
(list (flonum 1/4) (flonum? 1) (make-flonum 3.0 4) (make-flonum 1.0 9999999999)) ; => (0.25 #f 48.0 +inf.0)
(list (flsqrt -1.0) (fllog -1.0) (flexpt -8.0 0.5) (flasin 2.0)) ; => (+nan.0 +nan.0 +nan.0 +nan.0)
(list (= (fladjacent 0.0 1.0) fl-least) (= (fl- (fladjacent 1.0 2.0) 1.0) fl-epsilon)) ; => (#t #t)
(map flexponent '(10.0 0.1 0.0 -inf.0)) ; => (3.0 -4.0 -inf.0 +inf.0)
(map flnumerator '(-2.25 6.0 +inf.0)) ; => (-9.0 6.0 +inf.0)
(map fldenominator '(-2.25 0.0 +inf.0 +nan.0)) ; => (4.0 1.0 1.0 +nan.0)
(list (flquotient -7.0 2.0) (flremainder -7.0 2.0) (flquotient 1.0 0.1)) ; => (-3.0 -1.0 9.0)
(both (flinteger-fraction -3.75)) ; => (-3.0 -0.75)
(both (flnormalized-fraction-exponent 10.0)) ; => (0.625 4)
(both (flremquo 11.0 3.0)) ; => (-1.0 4)
(both (flloggamma 2.0)) ; => (0.0 1.0)
(list (flgamma 5.0) (flerf +inf.0) (flfirst-bessel 0 0.0) (flsecond-bessel 1 0.0)) ; => (24.0 1.0 1.0 -inf.0)
(list ((make-fllog-base 10.0) 1000.0) (flround ((make-fllog-base 3.0) 81.0))) ; => (3.0 4.0)
(list fl-pi (flsign-bit -0.0) (fldenormalized? fl-least)) ; => (3.141592653589793 1 #t)
(flsqrt 4) ; error: osier::run::wrong_type
(fl+ 'a) ; error: osier::run::wrong_type
(flfirst-bessel 1000000000 1.0) ; error: osier::run::out_of_range
