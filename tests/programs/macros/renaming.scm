;;; Explicit and implicit renaming.

(define-syntax swap!
  (er-macro-transformer
   (lambda (form rename compare)
     (let ((a (cadr form)) (b (caddr form)))
       `(,(rename 'let) ((,(rename 't) ,a)) (,(rename 'set!) ,a ,b) (,(rename 'set!) ,b ,(rename 't)))))))
(let ((t 1) (let 2)) (swap! t let) (list t let)) ; => (2 1)
(define-syntax swapped (syntax-rules () ((_ a) (let ((t 0)) (swap! t a) (list t a)))))
(let ((t 1)) (swapped t)) ; => (1 0)

(define-syntax facts
  (er-macro-transformer
   (lambda (form rename compare)
     (let ((a (cadr form)) (b (caddr form)))
       (list (rename 'quote)
             (list (symbol? a) (identifier? a) (eq? a b) (compare a (rename 'else))
                   (eq? (rename 'x) (rename 'x)) (rename 'x)))))))
(facts else else) ; => (#t #t #t #t #t x)
(let ((else 1)) (facts else 1)) ; => (#t #t #f #f #t x)
(facts 1 2) ; => (#f #f #f #f #t x)
(let-syntax ((m (syntax-rules () ((_) (facts else else))))) (m)) ; => (#f #t #t #t #t x)

(define-syntax if-it
  (er-macro-transformer
   (lambda (form r compare) `(,(r 'let) ((it ,(cadr form))) (,(r 'if) it ,@(cddr form))))))
(if-it (memv 2 '(1 2)) it 'no) ; => (2)

(define-syntax or-it
  (ir-macro-transformer
   (lambda (form inject compare)
     `(let* ((t ,(cadr form)) (,(inject 'it) (list t))) (if t t ,(caddr form))))))
(let ((t 5) (if 6)) (or-it #f (list t if it))) ; => (5 6 (#f))
(define-syntax else? (ir-macro-transformer (lambda (form inject compare) (compare (cadr form) 'else))))
(list (else? else) (let ((else 1)) (else? else))) ; => (#t #f)

(define-syntax wrong (er-macro-transformer (lambda (form rename compare) (rename 1))))
(eval '(wrong)) ; error: osier::run::wrong_type
(er-macro-transformer 1) ; error: osier::run::wrong_type
((er-macro-transformer list) #'(a)) ; error: osier::syntax::syntax_error
