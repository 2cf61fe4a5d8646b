;;; Local variables, top-level variables and macros may have the names of forms.
(let ((match (assq 'b '((b . 2))))) (and match (cdr match))) ; => 2
((lambda (while) (while 1 2)) +) ; => 3
(let () (define (f) (match 1 2)) (define (match a b) b) (f)) ; => 2
(match 1 (match (+ match 1))) ; => 2
match-let ; error: osier::run::unbound
(define (get-match) match)
(define match 5)
(set! match (+ match 1))
(get-match) ; => 6
(define-syntax while (syntax-rules () ((_ a) 'own)))
(while #t) ; => own
(define-syntax define* (syntax-rules () ((_ name) (define name 'own))))
(define* mine)
mine ; => own
;; The other forms do not depend on those.
((match-lambda ((a . _) a)) '(1)) ; => 1
