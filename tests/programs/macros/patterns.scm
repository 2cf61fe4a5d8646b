;;; R7RS 4.3.2 and 4.3.3: the pattern language, and `syntax-error`.

(define-syntax shape
  (syntax-rules (to)
    ((_) 'nothing)
    ((_ 1 "a" #\b) 'constants)
    ((_ a to b) '(from a b))
    ((_ #(first rest ...)) '(vector first (rest ...)))
    ((_ (key value ...) ...) '((key ...) (value ... ...)))
    ((_ _ _) '(two _))
    ((_ front ... last) '(last front ...))
    ((_ front ... . tail) '(dotted tail front ...))))
(shape) ; => nothing
(shape 1 "a" #\b) ; => constants
(shape 1.0 "a" #\b) ; => (#\b 1.0 "a")
(shape 1 to 2) ; => (from 1 2)
(shape #(1 2 3)) ; => (vector 1 (2 3))
(shape (a 1 2) (b) (c 3)) ; => ((a b c) (1 2 3))
(shape 1 2) ; => (two _)
(shape 1 2 . 3) ; => (dotted 3 1 2)

(define-syntax table (syntax-rules () ((_ (row ...) (column ...)) '((row column ...) ...))))
(table (a b) (1 2 3)) ; => ((a 1 2 3) (b 1 2 3))

(define-syntax define-lister
  (syntax-rules ()
    ((_ name first) (define-syntax name
                      (syntax-rules () ((_ item (... ...)) (list first item (... ...))))))))
(define-lister from-zero 0)
(from-zero 1 2) ; => (0 1 2)

(define-syntax dots (syntax-rules etc () ((_ item etc) '((item ...) etc))))
(dots 1 2) ; => ((1 ...) (2 ...))
(define-syntax escaped (syntax-rules () ((_ x) '(... (x ...)))))
(escaped 1) ; => (1 ...)
(define-syntax literals (syntax-rules (_ ...) ((m _) 'underscore) ((m ...) 'dots) ((m x) 'other)))
(list (literals _) (literals ...) (literals 1)) ; => (underscore dots other)

;; A macro can stand for a transformer.
(define-syntax constantly (syntax-rules () ((_ value) (syntax-rules () ((_ . operands) value)))))
(define-syntax seven (constantly 7))
(seven (if)) ; => 7

(define-syntax key-of
  (syntax-rules ()
    ((_ (key . value)) 'key)
    ((_ other) (syntax-error "expected a pair, not" other))))
(key-of (a . 1)) ; => a
(lambda () (key-of 1)) ; error: osier::syntax::syntax_error
(key-of) ; error: osier::syntax::no_matching_rule
;; An ill-formed rule is an error only when a use reaches it.
(define-syntax flat (syntax-rules () ((_) 'none) ((_ 0 x ...) x) ((_ 1) 1 1) ((_ x) x) (_ 2)))
(list (flat) (flat 5)) ; => (none 5)
(flat 0 1) ; error: osier::syntax::ellipsis
(flat 1) ; error: osier::syntax::malformed
(flat 2 3) ; error: osier::syntax::malformed

;; A variable under more ellipses than it has in the pattern.
(define-syntax product (syntax-rules () ((_ (a ...) (b ...)) '((a b ...) ...))))
(product (1 2) (x y z)) ; => ((1 x y z) (2 x y z))
(define-syntax with-all (syntax-rules () ((_ (a b) ...) '((a b ...) ...))))
(with-all (1 x) (2 y)) ; => ((1 x y) (2 x y))
(define-syntax distribute (syntax-rules () ((_ (key value ...) ...) '(((key value) ...) ...))))
(distribute (a 1 2) (b 3 4)) ; => (((a 1) (a 2)) ((b 3) (b 4)))
(distribute (a) (b 1 2 3)) ; => (() ((b 1) (b 2) (b 3)))
(define-syntax paths (syntax-rules () ((_ (a (b c ...) ...) ...) '((c b a) ... ... ...))))
(paths (a (b 1 2) (c 3)) (d (e 4))) ; => ((1 b a) (2 b a) (3 c a) (4 e d))
(define-syntax by-column (syntax-rules () ((_ (name ...) (cell ...) ...) '(((name cell) ...) ...))))
(by-column (x y) (1 2) (3 4) (5 6)) ; => (((x 1) (y 2)) ((x 3) (y 4)) ((x 5) (y 6)))
