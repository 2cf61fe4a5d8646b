;; An interpreter that takes its forms apart with `match`. Compare match-by-hand.scm.
(define-record-type point (make-point x y) point? (x point-x) (y point-y))
(define-record-type circle (make-circle radius) circle? (radius circle-radius))
(define program
  `(sum (add (mul x 3) (neg (add x 1))) (if (neg x) (mul 2 2) 7) (norm ,(make-point 3 4))
        (norm ,(make-circle 2)) (let (y (add x 2)) (mul y y))))
(define (value form x)
  (match form
    ((? number?) form)
    ((? symbol?) x)
    (('add a b) (+ (value a x) (value b x)))
    (('mul a b) (* (value a x) (value b x)))
    (('neg a) (- (value a x)))
    (('if test a b) (value (if (zero? (value test x)) a b) x))
    (('let (_ init) body) (value body (value init x)))
    (('norm ($ point a b)) (+ (* a a) (* b b)))
    (('norm ($ circle radius)) radius)
    (('sum . terms)
     (let next ((terms terms) (total 0))
       (match terms
         (() total)
         ((term . more) (next more (+ total (value term x)))))))))
(display (do ((i 0 (+ i 1)) (total 0 (+ total (value program (modulo i 10))))) ((= i 500000) total)))
(newline)
