;;; Patterns, templates and syntax objects. This file also runs in an R6RS Scheme.

'(#'a #`(b #,c #,@d)) ; => ((syntax a) (quasisyntax (b (unsyntax c) (unsyntax-splicing d))))

;; Without this a form might yet be a call, and its errors would wait until it runs.
(import (osier syntax))

;; Patterns.
(define (shape x)
  (syntax-case x (else)
    (() 'empty)
    (else 'literal)
    (1 'one)
    ("s" 'string)
    (id (identifier? #'id) 'identifier)
    (#(a b ...) (list 'vector (length #'(b ...))))
    ((_ _) 'two)
    ((a ... y z) (syntax->datum #'(z y a ...)))
    ((a b ... . c) (syntax->datum #'(c b ... a)))
    (_ 'other)))
(map shape (list #'() #'else #'1 #'"s" #'x #'2)) ; => (empty literal one string identifier other)
(map shape (list #'#(1 2 3) #'(1 2) #'(1 2 3 4) #'(1 2 . 3))) ; => ((vector 2) two (4 3 1 2) (3 2 1))
(shape (list #'a 2 (vector 3))) ; => (#(3) 2 a)
(shape (cons 1 #'(2 3))) ; => (3 2 1)
(syntax-case #'(1 2) () ((a) 'one)) ; error: osier::syntax::no_matching_rule
(syntax-case 1 ()) ; error: osier::syntax::no_matching_rule
(syntax-case 1 () (a a)) ; error: osier::syntax::keyword_as_variable
(syntax-case 1 () (a (set! a 1))) ; error: osier::syntax::keyword_as_variable
(syntax-case 1 () ((a a) 1)) ; error: osier::syntax::duplicate
(syntax-case 1 () ((a ... b ...) 1)) ; error: osier::syntax::ellipsis
(syntax-case 1 () (a)) ; error: osier::syntax::malformed
(syntax-case 1 (2) (a 1)) ; error: osier::syntax::malformed
(let ((count 0)) (syntax-case (begin (set! count (+ count 1)) 5) () (() 0) (#() 0) (_ count))) ; => 1

;; Templates.
(define-syntax built
  (syntax-rules () ((_ input pattern template) (syntax->datum (syntax-case 'input () (pattern template))))))
(built ((a 1 2) (b)) ((k v ...) ...) #'((k ...) v ... ...)) ; => ((a b) 1 2)
(built ((1 2) (x y z)) ((a ...) (b ...)) #'((a b ...) ...)) ; => ((1 x y z) (2 x y z))
(built ((a 1 2) (b 3 4)) ((k v ...) ...) #'((k v) ... ...)) ; => ((a 1) (b 2) (a 3) (b 4))
(built (0 1 2) (a b ...) #'#((a . b) ...)) ; => #((0 . 1) (0 . 2))
(built (1) (a) #'(a (... ...) (... (a ...)))) ; => (1 ... (1 ...))
(built (1 2) (a ...) #'a) ; error: osier::syntax::ellipsis
(built (1 2) (a b) #'(a ...)) ; error: osier::syntax::ellipsis
(built ((1 2) (3)) ((a ...) (b ...)) #'((a b) ...)) ; error: osier::syntax::unequal_lengths
(built (1 2) (a b) (syntax-case '(3 4) () ((b ...) #'((a b) ...)))) ; => ((1 3) (1 4))
(built (1) (a) (let ((a 2)) #'a)) ; => a

;; What is unwrapped.
(syntax-case #'(1 2) () ((a ...) (list? #'(a ...)))) ; => #t
(syntax-case #'(1 2) () ((a . b) (list (pair? #'(a . b)) (pair? #'b) (vector? #'#(a))))) ; => (#t #f #t)
(list (null? #'()) (pair? #'(a b)) (symbol? #'a) (number? #'1)) ; => (#t #f #f #f)
(syntax-case '(1 (2 "s") x) () ((a b c) (list #'a #'b #'c))) ; => (1 (2 "s") x)
(syntax-case (list car) () ((a) (eq? #'a car))) ; => #t
(map identifier? (list #'a 'a #'(a) #'1 (list #'a) "a")) ; => (#t #f #f #f #f #f)
(syntax->datum (list #'a (vector #'(b . c)) 1)) ; => (a #((b . c)) 1)

;; quasisyntax.
(syntax->datum #`(1 #,(+ 1 1) #,@(list 3 4) #,@'() 5)) ; => (1 2 3 4 5)
(syntax->datum #`(1 . #,(+ 1 1))) ; => (1 . 2)
(syntax->datum #`(#,@#'(1 2) . 3)) ; => (1 2 . 3)
(syntax->datum #`#(a #,@(list 1 2) #,3)) ; => #(a 1 2 3)
(syntax->datum #`#,(list 1 2)) ; => (1 2)
(syntax->datum #`((unsyntax 1 2) (unsyntax) (unsyntax-splicing '(3) '(4 5)))) ; => (1 2 3 4 5)
(syntax->datum #`(1 #`(2 #,(3 #,(+ 2 2))))) ; => (1 (quasisyntax (2 (unsyntax (3 4)))))
(syntax->datum #`#`(#,#,@(list 1 2))) ; => (quasisyntax ((unsyntax 1 2)))
(syntax->datum #'(1 #,x)) ; => (1 (unsyntax x))
(built (1 2) (a ...) #`((a #,(* 2 5) #,@'(x y)) ...)) ; => ((1 10 x y) (2 10 x y))
(length #`(a #,@(list 1 2))) ; => 3
#`(1 #,@2) ; error: osier::run::wrong_type

;; with-syntax.
(syntax->datum (with-syntax ((a 1) ((b ...) '(2 3))) (define c #'a) #`(b ... #,c))) ; => (2 3 1)
(with-syntax () 1) ; => 1
(with-syntax ((a 1)) (with-syntax ((a 2) (b #'a)) #'(a b))) ; => (2 1)
(with-syntax (((a b) '(1))) 1) ; error: osier::syntax::no_matching_rule

;; Identifiers.
(list (bound-identifier=? #'a #'a) (bound-identifier=? #'a #'b)) ; => (#t #f)
(list (free-identifier=? #'car #'car) (free-identifier=? #'car #'cdr)) ; => (#t #f)
(bound-identifier=? #'b (datum->syntax #'a 'b)) ; => #t
(syntax->datum (datum->syntax #'a '(b #(1 "s") . c))) ; => (b #(1 "s") . c)
(map identifier? (generate-temporaries #'(a 1 (b)))) ; => (#t #t #t)
(apply bound-identifier=? (generate-temporaries '(a a))) ; => #f
(apply free-identifier=? (generate-temporaries '(a a))) ; => #f
(generate-temporaries '(a . b)) ; error: osier::run::wrong_type
(bound-identifier=? 'a #'a) ; error: osier::run::wrong_type
(free-identifier=? #'a #'(a)) ; error: osier::run::wrong_type
(datum->syntax 'a 'b) ; error: osier::run::wrong_type
(syntax-violation 'who "wrong" #'(a b) #'b) ; error: osier::syntax::syntax_error
(guard (e (#t 'caught)) (syntax-violation #f "wrong" '(a b))) ; => caught
