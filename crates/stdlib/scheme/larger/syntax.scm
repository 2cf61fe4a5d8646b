;;; Transformers: procedures from the use of a macro to its expansion.

(define-record-type %syntax-variable-transformer
  (%syntax-make-variable-transformer procedure)
  %syntax-variable-transformer?
  (procedure %syntax-variable-procedure))

;; A transformer like proc, which is also given each `set!` of its keyword.
(define (make-variable-transformer proc)
  (unless (procedure? proc) (%wrong-type 'make-variable-transformer "a procedure" proc))
  (%syntax-make-variable-transformer proc))

;; What the expander calls for each use of a keyword that is bound to transformer.
(define (%syntax-transformer transformer)
  (let* ((variable? (%syntax-variable-transformer? transformer))
         (proc (if variable? (%syntax-variable-procedure transformer) transformer)))
    (unless (procedure? proc) (%wrong-type 'define-syntax "a transformer" proc))
    (lambda (expansion) (%syntax-output (proc (%syntax-input expansion variable?))))))

;; A transformer that calls (proc form rename compare) on the use as a list. A symbol in the result
;; means what the user's would; (rename symbol) means what it does where the macro is defined.
(define (er-macro-transformer proc)
  (%syntax-renaming 'er-macro-transformer proc #f))

;; A transformer that calls (proc form inject compare) on the use as a list. A symbol in the result
;; means what it does where the macro is defined; (inject symbol) means what the user's would.
(define (ir-macro-transformer proc)
  (%syntax-renaming 'ir-macro-transformer proc #t))

(define (%syntax-renaming who proc implicit?)
  (unless (procedure? proc) (%wrong-type who "a procedure" proc))
  (lambda (form)
    (define known '())
    (define (identify name)
      (if implicit?
          (datum->syntax (syntax-case form () ((keyword . _) #'keyword) (_ form)) name)
          (%syntax-rename name)))
    ;; These macros compare identifiers with `eq?`.
    (define (rename name)
      (unless (assq name known) (set! known (cons (cons name (identify name)) known)))
      (cdr (assq name known)))
    (define (compare a b)
      (if (and (identifier? a) (identifier? b)) (free-identifier=? a b) (eqv? a b)))
    (let ((input (%syntax-expose form implicit?)))
      (%syntax-enclose (proc input rename compare) input form))))
