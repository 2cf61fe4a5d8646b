;;; The names of `syntax-case` give way to a program's own, wherever those are defined.

(define (early) (list (syntax 1) (identifier? 'a) (with-syntax 2 3)))
(define (syntax n) (+ n 1))
(define (identifier? x) (symbol? x))
(define (with-syntax a b) (* a b))
(early) ; => (2 #t 6)
