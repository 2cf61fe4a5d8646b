;;; What a transformer can call, in libraries and at top level.

(define-library (tools)
  (export twice runs)
  (import (scheme base) (osier syntax))
  (begin
    (define count 0)
    (set! count (+ count 1))
    (define (runs) count)
    (define (double n) (* 2 n))
    (define (twice form) #`(double #,form))))

(define-library (macros)
  (export quadruple early-use sized last-of)
  (import (scheme base) (srfi 211 syntax-case) (srfi 211 explicit-renaming) (tools))
  (begin
    (define (early-use) (quadruple 1))
    (define-record-type size (make-size n) size? (n size-n))
    (define default (make-size 3))
    (define (operand form) (syntax-case form () ((_ e) #'e)))
    (define-syntax quadruple (lambda (form) (again (twice (operand form)))))
    (define (again form) (twice form))
    (define (sized-by size) (lambda (form) (size-n size)))
    (define-syntax sized (sized-by default))
    (define (final items) (car (reverse items)))
    (define-syntax last-of (er-macro-transformer (lambda (form r c) (list (r 'final) (cadr form)))))))

(define-library (client)
  (export value)
  (import (scheme base) (macros))
  (begin (define value (quadruple (sized)))))

(import (scheme base) (scheme eval) (osier syntax) (client) (macros) (only (tools) runs))
(list value (early-use) (runs)) ; => (12 4 1)
(let ((double 0) (final 0)) (quadruple (last-of '(1 2)))) ; => 8
(eval '(quadruple 5) (environment '(macros))) ; => 20

(begin (define (helper) #'(+ 1 2)) (define-syntax three (lambda (form) (helper))) (three)) ; => 3

;; What the transformer keeps outlives the expansion.
(define kept #f)
(define-syntax keep (lambda (form) (set! kept form) #t))
(keep a (b . c)) ; => #t
kept ; => #<syntax (keep a (b . c))>

;; Circular data pass through.
(define-syntax same (lambda (form) (syntax-case form () ((_ e) #'e))))
(same '#0=(a . #0#)) ; => #0=(a . #0#)
(syntax->datum (datum->syntax #'here '#0=(a . #0#))) ; => #0=(a . #0#)

;; R6RS leaves these open.
(eval #'(+ 1 2) (environment '(scheme base))) ; => 3
#`(1 . #,@'(2)) ; error: osier::syntax::misplaced_keyword
