;;; What the embedding needs in Scheme. No library exports these.

;; What `object.name` is lowered to.
(define (%attribute object name)
  (let ((value (%read-attribute object name %attribute)))
    (if (eq? value %attribute)
        (lambda args (apply %call-method name object args))
        value)))

;; What `object?.name` is lowered to, and each link after it.
(define (%optional-attribute object name)
  (let ((value (%read-optional-attribute object name %attribute)))
    (if (eq? value %attribute) (%attribute object name) value)))

;; The machine calls this in the place of an object.
(define (%call-object object . args)
  (let ((target (%call-target object)))
    (apply %call-method (car target) (cdr target) args)))

;; One procedure that takes the steps of a compiled script, and gives the value of the last.
(define (%sequence steps)
  (lambda ()
    (let next ((steps steps))
      (cond ((null? steps) (if #f #f))
            ((null? (cdr steps)) ((car steps)))
            (else ((car steps)) (next (cdr steps)))))))
