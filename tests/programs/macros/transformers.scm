;;; Macros whose transformers are procedures. This file also runs in an R6RS Scheme.

;; Syntax that a transformer keeps can name a hidden definition later. This comes first, since the
;; first such definition is when the expander looks for those that nothing can name.
(define kept #f)
(define-syntax keep (lambda (x) (syntax-case x () ((_ e) (begin (set! kept #'e) #t)))))
(define-syntax define-kept (syntax-rules () ((_) (begin (define hidden 41) (keep (+ hidden 1))))))
(define-kept)
(define-syntax use-kept (lambda (x) kept))
(use-kept) ; => 42

;; Hygiene.
(define-syntax either
  (lambda (x)
    (syntax-case x ()
      ((_) #'#f)
      ((_ e) #'e)
      ((_ e rest ...) #'(let ((t e)) (if t t (either rest ...)))))))
(let ((t 5) (if list) (let 0)) (either #f #f t)) ; => 5
(either . 1) ; error: osier::syntax::no_matching_rule
(define-syntax one-name (lambda (x) (let ((name #'t)) #`(let ((#,name 1)) t))))
(let ((t 2)) (list t (one-name))) ; => (2 1)
(define-syntax nest
  (lambda (x)
    (syntax-case x ()
      ((_ () name ...) #'(list name ...))
      ((_ (e . rest) name ...) #'(let ((t e)) (nest rest name ... t))))))
(nest (1 2 3)) ; => (1 2 3)
(define-syntax by-rules (syntax-rules () ((_ e) (let ((t 1)) (either #f (list t e))))))
(let ((t 2)) (by-rules t)) ; => (1 2)

;; Literals and the comparisons of identifiers.
(define-syntax else? (lambda (x) (syntax-case x (else) ((_ else) #t) ((_ _) #f))))
(list (else? else) (else? other) (let ((else 1)) (else? else))) ; => (#t #f #f)
(let ((fred 17))
  (define-syntax a (lambda (x) (syntax-case x () ((_ id) #'(b id fred)))))
  (define-syntax b
    (lambda (x)
      (syntax-case x ()
        ((_ one other)
         #`(list #,(free-identifier=? #'one #'other) #,(bound-identifier=? #'one #'other))))))
  (list (a fred) (let ((fred 0)) (a fred)) (b fred fred))) ; => ((#t #f) (#f #f) (#t #t))
(let ((key 1))
  (let-syntax ((key? (lambda (x) (syntax-case x (key) ((_ key) #t) (_ #f)))))
    (list (key? key) (let ((key 2)) (key? key))))) ; => (#t #f)

;; Breaking hygiene.
(define-syntax forever
  (lambda (x)
    (syntax-case x ()
      ((k e ...)
       (with-syntax ((break (datum->syntax #'k 'break)))
         #'(call/cc (lambda (break) (let again () e ... (again)))))))))
(let ((n 3) (all '()))
  (forever (if (= n 0) (break all)) (set! all (cons n all)) (set! n (- n 1)))) ; => (1 2 3)
(define-syntax inner-break (syntax-rules () ((_ e) (forever (break e)))))
(let ((break -)) (inner-break (break 1))) ; => -1
(define (joined context . parts)
  (define (text part) (if (string? part) part (symbol->string (syntax->datum part))))
  (datum->syntax context (string->symbol (apply string-append (map text parts)))))
(define-syntax define-structure
  (lambda (x)
    (syntax-case x ()
      ((_ name field ...)
       (with-syntax ((make (joined #'name "make-" #'name))
                     ((get ...) (map (lambda (f) (joined f #'name "-" f)) #'(field ...)))
                     ((index ...) (iota (length #'(field ...)))))
         #'(begin (define (make field ...) (vector field ...))
                  (define (get it) (vector-ref it index)) ...))))))
(define-structure point x y)
(point-y (make-point 1 2)) ; => 2
(let () (define (use) (cell-a (make-cell 7))) (define-structure cell a) (use)) ; => 7

;; Temporaries, and definitions that only the expansion sees.
(define-syntax set-all!
  (lambda (x)
    (syntax-case x ()
      ((_ (name e) ...)
       (with-syntax (((t ...) (generate-temporaries #'(name ...))))
         #'(let ((t e) ...) (set! name t) ...))))))
(let ((a 1) (b 2)) (set-all! (a b) (b a)) (list a b)) ; => (2 1)
(define-syntax define-counter
  (lambda (x)
    (syntax-case x ()
      ((_ name) #'(begin (define state 0) (define (name) (set! state (+ state 1)) state))))))
(define-counter tick)
(define-counter tock)
(let* ((a (tick)) (b (tick)) (c (tock))) (list a b c)) ; => (1 2 1)

;; Any expression that gives a procedure.
(define (constantly n) (lambda (x) n))
(define-syntax seven (constantly 7))
(define eight-transformer (constantly 8))
(define-syntax eight eight-transformer)
(define-syntax next (let ((n 0)) (lambda (x) (set! n (+ n 1)) n)))
(list (seven) (eight) seven) ; => (7 8 7)
(+ (next) (next) (next)) ; => 6
(eval '(define-syntax not-one (list 1))) ; error: osier::run::wrong_type
(lambda (n) (let-syntax ((m (lambda (x) n))) (m))) ; error: osier::syntax::local_in_macro
(define-syntax raw (lambda (x) (list 'quote 1)))
(raw) ; error: osier::syntax::not_a_name
(define-syntax picky
  (lambda (x)
    (syntax-case x ()
      ((_ name) (identifier? #'name) #''name)
      ((_ other) (syntax-violation #f "expected a name" x #'other)))))
(picky a) ; => a
(lambda () (picky 1)) ; error: osier::syntax::syntax_error

;; Local macros.
(let ((x 'outer)) (let-syntax ((m (lambda (x) #'list))) ((m) x))) ; => (outer)
(let ((y 'outer)) (let-syntax ((m (lambda (x) #'y))) (let ((y 'inner)) (m)))) ; => outer
(let ((f (lambda (n) (+ n 1))))
  (let-syntax ((f (lambda (x) (syntax-case x () ((_ e) #'(f (f e))))))) (f 1))) ; => 3
(letrec-syntax ((ev? (lambda (x) (syntax-case x () ((_) #t) ((_ a . r) #'(od? . r)))))
                (od? (lambda (x) (syntax-case x () ((_) #f) ((_ a . r) #'(ev? . r))))))
  (list (ev? 1 2) (ev? 1 2 3))) ; => (#t #f)
(let () (define-syntax m (lambda (x) #'(later))) (define (f) (m)) (define (later) 1) (f)) ; => 1
(define-syntax uses-own
  (lambda (x) (let-syntax ((twice (lambda (y) (syntax-case y () ((_ e) #'(* 2 e)))))) (twice 21))))
(uses-own) ; => 42

;; Macros that define macros.
(define-syntax define-lister
  (lambda (x)
    (syntax-case x ()
      ((_ name first)
       #'(define-syntax name
           (lambda (y) (syntax-case y () ((_ e (... ...)) #'(list first e (... ...))))))))))
(define-lister from-zero 0)
(let ((list 1) (e 2)) (from-zero list e)) ; => (0 1 2)
(define-syntax define-hidden
  (syntax-rules ()
    ((_ name value) (begin (define hidden value) (define-syntax name (lambda (x) #'hidden))))))
(define-hidden first-secret 1)
(define-hidden second-secret 2)
(list first-secret (second-secret)) ; => (1 2)

;; Keywords that stand alone, or are assigned.
(define p (cons 4 5))
(define-syntax p-car (identifier-syntax (car p)))
(define-syntax plus (identifier-syntax +))
(list p-car (plus 1 2) (apply plus '(3 4))) ; => (4 3 7)
(set! p-car 1) ; error: osier::syntax::keyword_as_variable
(define-syntax p-cdr (identifier-syntax (_ (cdr p)) ((set! _ e) (set-cdr! p e))))
(begin (set! p-cdr 15) (list p-cdr p)) ; => (15 (4 . 15))
(define-syntax which
  (make-variable-transformer
   (lambda (x) (syntax-case x (set!) ((set! _ e) #''(set e)) ((_ . a) #''(call . a)) (_ #''alone)))))
(list which (which 1) (set! which 2)) ; => (alone (call 1) (set 2))
(define-syntax define-it (lambda (x) #`(define #,(datum->syntax x 'it) 9)))
(let () define-it it) ; => 9
