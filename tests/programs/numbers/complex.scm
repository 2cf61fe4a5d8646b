;;; (scheme complex), and arithmetic on complex numbers.

(make-rectangular 1 2) ; => 1+2i
(make-rectangular 1/2 0) ; => 1/2
(make-rectangular 1.5 -2.5) ; => 1.5-2.5i
(make-rectangular 1. 0.) ; => 1.0+0.0i
(make-polar 2 0) ; => 2
(make-polar 0 1) ; => 0
(< (magnitude (- (make-polar 2 (atan 1 0)) +2i)) 1e-15) ; => #t
(map real-part '(1+2i 3 1.5-2.5i)) ; => (1 3 1.5)
(map imag-part '(1+2i 3 1.5 1.5-2.5i)) ; => (2 0 0 -2.5)
(map magnitude '(3+4i -5 -1/2 3.-4.i 1+i)) ; => (5 5 1/2 5.0 1.4142135623730951)
(finite? (magnitude 1e300+1e300i)) ; => #t
(map angle '(1 -1 1. +i)) ; => (0 3.141592653589793 0.0 1.5707963267948966)

(+ 1+2i 3-2i) ; => 4
(- 1+2i 1) ; => +2i
(- 3/2+i) ; => -3/2-i
(* +i +i) ; => -1
(* 1+2i 3+4i) ; => -5+10i
(* 2 1/2+i) ; => 1+2i
(/ 1+2i 3+4i) ; => 11/25+2/25i
(/ +i) ; => -i
(/ 2+4i 2) ; => 1+2i
(+ 1.+2.i 3.-2.i) ; => 4.0+0.0i
(- 1 .5+.5i) ; => 0.5-0.5i
(* 1.+2.i 3.+4.i) ; => -5.0+10.0i
(* 2 1.5+inf.0i) ; => 3.0+inf.0i
(/ -5.+10.i 3.+4.i) ; => 1.0+2.0i
(/ 1e300+1e300i 1e300+1e300i) ; => 1.0+0.0i
(* 1/2 1.+2.i) ; => 0.5+1.0i
(* 1+2i 3.+4.i) ; => -5.0+10.0i

(/ 1+i 0) ; error: osier::run::division_by_zero
(make-rectangular +i 1) ; error: osier::run::wrong_type
(real-part 'a) ; error: osier::run::wrong_type

;; Infinite parts.
(sqrt +inf.0+1.0i)  ; => +inf.0+0.0i
(sqrt -inf.0+1.0i)  ; => 0.0+inf.0i
(sqrt 1.0-inf.0i)  ; => +inf.0-inf.0i
(exp +inf.0+0.0i)  ; => +inf.0+0.0i
(exp -inf.0+inf.0i)  ; => 0.0+0.0i
(sin 0.0+inf.0i)  ; => 0.0+inf.0i
(cos 0.0+inf.0i)  ; => +inf.0-0.0i
(tan +inf.0+inf.0i)  ; => 0.0+1.0i
(asin +inf.0+1.0i)  ; => 1.5707963267948966+inf.0i
(acos -inf.0+1.0i)  ; => 3.141592653589793-inf.0i
(atan 1.0+inf.0i)  ; => 1.5707963267948966+0.0i
(zero? (/ 1 +inf.0+inf.0i))  ; => #t

;; Tiny parts are not lost beside 1, and huge ones do not overflow on the way.
(map (lambda (f) (f 1e-20+1e-20i)) (list sin tan asin atan))  ; => (1.0e-20+1.0e-20i 1.0e-20+1.0e-20i 1.0e-20+1.0e-20i 1.0e-20+1.0e-20i)
(acos 1e-20+1e-20i)  ; => 1.5707963267948966-1.0e-20i
(positive? (real-part (log 1.0+1e-20i)))  ; => #t
(map finite? (list (log 1.7e308+1.7e308i) (sqrt 1.7e308+1.7e308i) (asin 1e200+1e200i)))  ; => (#t #t #t)
(map finite? (list (exp 710.0+0.8i) (sin 0.8+710.6i) (atan 1e-200+1.0i)))  ; => (#t #t #t)

;; On a cut, the side is that of the report's formulas.
(map (lambda (z) (positive? (real-part (atan z)))) '(+2i -2i 0.0-2.0i))  ; => (#t #f #f)
(map (lambda (z) (positive? (imag-part (asin z)))) '(2 2+0.0i -2 -2+0.0i))  ; => (#f #f #t #t)
