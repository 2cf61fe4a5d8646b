;; Compiles a workload as one unit, after defining the standard names that Chez Scheme lacks or spells
;; otherwise.
(optimize-level 2)
(define-syntax define-record-type
  (syntax-rules ()
    ((_ type (constructor argument ...) predicate (field accessor modifier ...) ...)
     (define-plain-record (type constructor predicate) (field accessor modifier ...) ...))))
(define-syntax define-plain-record
  (lambda (form)
    (define (field-spec field)
      (syntax-case field ()
        ((name accessor) #'(immutable name accessor))
        ((name accessor modifier) #'(mutable name accessor modifier))))
    (syntax-case form ()
      ((_ names field ...)
       #`(begin
           (import (rename (only (rnrs) define-record-type) (define-record-type define-r6rs-record)))
           (define-r6rs-record names (fields #,@(map field-spec #'(field ...)))))))))
(define names
  '((define (make-hash-table) (make-hashtable equal-hash equal?))
    (define hash-table-ref/default hashtable-ref)
    (define hash-table-set! hashtable-set!)
    (define hash-table-size hashtable-size)
    (define read-line get-line)))
(define (definitions port)
  (let ((form (read port)))
    (cond ((eof-object? form) '((void)))
          ((memq (car form) '(define define-record-type define-syntax)) (cons form (definitions port)))
          (else (cons `(define ,(gensym) (begin ,form #f)) (definitions port))))))
(compile `(let () ,@names (let () ,@(call-with-input-file (car (command-line-arguments)) definitions))))
