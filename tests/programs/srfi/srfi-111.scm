;;; SRFI 111: boxes.

(import (scheme base) (srfi 111))

(define b (box 1))
(set-box! b (+ (unbox b) 1))
(list b (box? b) (box? '(2)) (equal? b (box 2))) ; => (#<box value: 2> #t #f #f)
(unbox 2) ; error: osier::run::wrong_type
