;;; The constants of SRFI 143 and 144.

;; The bits of a fixnum, with its sign.
(define fx-width 62)
;; The greatest fixnum.
(define fx-greatest 2305843009213693951)
;; The least fixnum.
(define fx-least -2305843009213693952)

;; The greatest finite flonum.
(define fl-greatest 1.7976931348623157e308)
;; The least positive flonum.
(define fl-least 5e-324)
;; The distance from 1.0 to the next flonum.
(define fl-epsilon 2.220446049250313e-16)
;; Whether `fl+*` is as fast as `fl+` of `fl*`. It is not.
(define fl-fast-fl+* #f)
;; What `flinteger-exponent` gives for zero.
(define fl-integer-exponent-zero (flinteger-exponent 0.0))
;; What `flinteger-exponent` gives for NaN.
(define fl-integer-exponent-nan (flinteger-exponent +nan.0))

;; e.
(define fl-e 2.718281828459045)
;; 1/e.
(define fl-1/e 0.36787944117144233)
;; e².
(define fl-e-2 7.38905609893065)
;; e to the power π/4.
(define fl-e-pi/4 2.1932800507380152)
;; log₂ e.
(define fl-log2-e 1.4426950408889634)
;; log₁₀ e.
(define fl-log10-e 0.4342944819032518)
;; ln 2.
(define fl-log-2 0.6931471805599453)
;; 1/ln 2.
(define fl-1/log-2 1.4426950408889634)
;; ln 3.
(define fl-log-3 1.0986122886681098)
;; ln π.
(define fl-log-pi 1.1447298858494002)
;; ln 10.
(define fl-log-10 2.302585092994046)
;; 1/ln 10.
(define fl-1/log-10 0.4342944819032518)
;; π.
(define fl-pi 3.141592653589793)
;; 1/π.
(define fl-1/pi 0.3183098861837907)
;; 2π.
(define fl-2pi 6.283185307179586)
;; π/2.
(define fl-pi/2 1.5707963267948966)
;; π/4.
(define fl-pi/4 0.7853981633974483)
;; π².
(define fl-pi-squared 9.869604401089358)
;; π/180, a degree in radians.
(define fl-degree 0.017453292519943295)
;; 2/π.
(define fl-2/pi 0.6366197723675814)
;; 2/√π.
(define fl-2/sqrt-pi 1.1283791670955126)
;; √2.
(define fl-sqrt-2 1.4142135623730951)
;; √3.
(define fl-sqrt-3 1.7320508075688772)
;; √5.
(define fl-sqrt-5 2.23606797749979)
;; √10.
(define fl-sqrt-10 3.1622776601683795)
;; 1/√2.
(define fl-1/sqrt-2 0.7071067811865476)
;; ∛2.
(define fl-cbrt-2 1.2599210498948732)
;; ∛3.
(define fl-cbrt-3 1.4422495703074083)
;; ∜2.
(define fl-4thrt-2 1.189207115002721)
;; φ, the golden ratio.
(define fl-phi 1.618033988749895)
;; ln φ.
(define fl-log-phi 0.48121182505960347)
;; 1/ln φ.
(define fl-1/log-phi 2.0780869212350277)
;; γ, Euler's constant.
(define fl-euler 0.5772156649015329)
;; e to the power γ.
(define fl-e-euler 1.781072417990198)
;; sin 1.
(define fl-sin-1 0.8414709848078965)
;; cos 1.
(define fl-cos-1 0.5403023058681398)
;; Γ(1/2).
(define fl-gamma-1/2 1.772453850905516)
;; Γ(1/3).
(define fl-gamma-1/3 2.6789385347077475)
;; Γ(2/3).
(define fl-gamma-2/3 1.3541179394264005)

;; A procedure that gives the logarithm of a flonum to `base`, which is above 1.0.
(define (make-fllog-base base)
  (cond ((not (and (flonum? base) (> base 1.0))) (%wrong-type 'make-fllog-base "a flonum above 1.0" base))
        ((= base 2.0) fllog2)
        ((= base 10.0) fllog10)
        (else (let ((scale (fllog base))) (lambda (x) (/ (fllog x) scale))))))
