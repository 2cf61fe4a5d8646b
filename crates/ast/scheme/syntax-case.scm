;;; The forms of R6RS that are built on `syntax-case`.

;; (with-syntax ((pattern expression) ...) body ...)
;; Evaluates the body with the variables of each pattern bound to the parts of its expression's value.
(define-syntax with-syntax
  (syntax-rules ()
    ((_ ((pattern expression)) first body ...)
     (syntax-case expression () (pattern (let () first body ...))))
    ((_ ((pattern expression) ...) first body ...)
     (syntax-case (list expression ...) () ((pattern ...) (let () first body ...))))))

;; (identifier-syntax template) or (identifier-syntax (id template) ((set! id pattern) template))
;; A transformer that replaces its keyword with the template. The second form also replaces a `set!`.
(define-syntax identifier-syntax
  (syntax-rules (set!)
    ((_ template)
     (lambda (form)
       (syntax-case form ()
         ((_ . operands) #'(template . operands))
         (_ #'template))))
    ((_ (id template) ((set! target pattern) assignment))
     (make-variable-transformer
      (lambda (form)
        (syntax-case form (set!)
          ((set! target pattern) #'assignment)
          ((id . operands) #'(template . operands))
          (id #'template)))))))
