;;; Evaluating data as code. The evaluator only compiles: what it makes is called from here, so
;;; tail calls, continuations and pauses work across `eval` and `load` as they do anywhere.

;; (eval expression [environment])
;; The value of expression in environment, which by default is the program's own top level.
(define eval
  (case-lambda
    ((expression) ((%compile expression (interaction-environment))))
    ((expression environment) ((%compile expression environment)))))

;; (load filename [environment])
;; Evaluates the forms of a file, or else of that with `.scm` added, in environment, which by default is the program's own top level.
(define load
  (case-lambda
    ((filename) (load filename (interaction-environment)))
    ((filename environment)
     (let ((program (%open-program filename environment)))
       (let next ((step (%next-step program)) (value (if #f #f)))
         (if step
             (let ((value (step))) (next (%next-step program) value))
             value))))))

;; (environment import-set ...)
;; An immutable environment for `eval`, with the bindings that the import sets give.
(define (environment . import-sets)
  (let ((made (%environment import-sets)))
    ((cdr made))
    (car made)))

;; The environment of the program's own top level, where `eval` may also define.
(define (interaction-environment) (%top-level))

;; What the procedure `name` is within a version of a named environment, whose top level it uses.
(define (%bound-to version name)
  (let ((own (%named-environment version)))
    (case name
      ((eval) (case-lambda ((form) (eval form own)) ((form other) (eval form other))))
      ((load) (case-lambda ((file) (load file own)) ((file other) (load file other))))
      ((env) (lambda () (%definitions version)))
      (else (lambda () own)))))

(define (%check-report-version who version)
  (unless (eqv? version 5) (%wrong-type who "the version 5" version)))

;; An environment with the bindings of R5RS. The version must be 5.
(define (scheme-report-environment version)
  (%check-report-version 'scheme-report-environment version)
  (environment '(scheme r5rs)))

;; An environment with only the keywords of R5RS. The version must be 5.
(define (null-environment version)
  (%check-report-version 'null-environment version)
  (environment
   '(only (scheme r5rs)
     ... => _ and begin case cond define define-syntax delay do else if lambda let let*
     let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules unquote
     unquote-splicing)))

;; The program's own top-level bindings as an association list, newest first.
(define (env) (%definitions))

;; The list of the feature identifiers that `cond-expand` knows.
(define (features) (%features))

;; What (parameter value) does, as in SRFI 39. Only the evaluator knows whether that is allowed.
(define (%set-parameter! parameter value)
  (let ((converted ((%parameter-converter parameter) value)))
    (%store-parameter! parameter (assq parameter (%parameters)) converted)))
