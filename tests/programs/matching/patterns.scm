;;; Literals, variables, lists and vectors
(define (kind value)
  (match value
    (0 'zero) (0.0 'inexact) ("a" 'string) (#\a 'char) ('a 'symbol) (#:a 'keyword) (#f 'false)
    (() 'empty) ('(1 (2)) 'quoted) (#u8(1) 'bytes) ((_) 'one) ((_ _) 'two) ((_ . _) 'pair)
    (#() 'no-items) (#(_ _) 'two-items) (_ 'other)))
(map kind '(0 0.0 "a" #\a a #:a #f ())) ; => (zero inexact string char symbol keyword false empty)
(map kind '((1 (2)) #u8(1) (1) (1 2) (1 2 3) (1 . 2))) ; => (quoted bytes one two pair pair)
(map kind '(#() #(1 2) #(1) b)) ; => (no-items two-items other other)
(match '(1 (2 . 3) #(4 (5))) ((a (b . c) #(d (e))) (list e d c b a))) ; => (5 4 3 2 1)
(match '(1) ((a) (define b 2) (set! a (+ a b)) a)) ; => 3
(match #f (else (cond (#f 1) (else 2)))) ; => 2
(let ((n 0)) (match (begin (set! n (+ n 1)) '(b)) (('a) 0) (('b) n))) ; => 1
(match '(1 23) ((a) a)) ; error: osier::run::no_match
(match 1) ; error: osier::run::no_match
(guard (e (#t (error-object-irritants e))) (match '(1 23) ((a) a))) ; => ((1 23))

;;; Clauses that share tests keep their order
(define (order value)
  (match value (('a 1) 1) (('b _) 2) (('a _) 3) ((_ 1) 4) (('c _) 5) (('a) 6) (_ 7)))
(map order '((a 1) (b 1) (a 2) (c 1) (c 2) (a) (d 2))) ; => (1 2 3 4 5 6 7)

;;; Repeated variables
(map (match-lambda ((a a) 'same) (_ 'different)) '(((1) (1)) (1 2))) ; => (same different)
(map (match-lambda (((a ...) (a ...)) a) (_ #f)) '(((1 2) (1 2)) ((1) (2)))) ; => ((1 2) #f)
(map (match-lambda ((k (k v) ...) v) (_ #f)) '((a (a 1) (a 2)) (a (a 1) (b 2)))) ; => ((1 2) #f)
(map (match-lambda ((((a) ...) ((a) ...)) a) (_ #f)) '((((1)) ((1))) (((1)) ((2))))) ; => ((1) #f)

;;; Quasi-patterns
(match '(let x 1) (`(let ,name ,value) (list name value))) ; => (x 1)
(match '(f 1 2 end) (`(f ,@arguments end) arguments)) ; => (1 2)
(match '(f 1 . 2) (`(f ,a . ,b) (list a b))) ; => (1 2)
(match '(f (1) (2)) (`(f (,a) ...) a)) ; => (1 2)
(match '#(v 1 2) (`#(v ,@items) items)) ; => (1 2)
(match '(_ and) (`(_ and) 'literal)) ; => literal
(match '(a `(b ,(c 1))) (`(a `(b ,(c ,n))) n)) ; => 1

;;; and, or, not, ? and =
(match '(1 2) ((and all (a . _)) (list all a))) ; => ((1 2) 1)
(map (match-lambda ((or ('l x) (x 'r)) x) ((or) 0) (_ #f)) '((l 1) (2 r) (3))) ; => (1 2 #f)
(match '(1) ((or (a) (a b)) (list a b))) ; => (1 #f)
(map (match-lambda ((not 1 2) 'neither) (_ 'either)) '(1 2 3)) ; => (either either neither)
(map (match-lambda ((a (? (lambda (b) (> b a)) b)) b) (_ #f)) '((1 2) (2 1))) ; => (2 #f)
(match "abc" ((= string-length (? odd? n)) n)) ; => 3
(match '(1 2) ((a . (? pair? b)) b)) ; => (2)
(match '(i see it there) ((subject verb object place) (list object place))) ; => (it there)
(match '(1 2) ((get key) (+ get key))) ; => 3
(let ((pair? list) (car list) (equal? list)) (match '(1 2) ((2 a) 0) ((1 a) a))) ; => 2
(let ((? 0)) (match '(1 2) ((? a) (list ? a)))) ; => (1 2)

;;; Failure
(define (sign value)
  (match value ((n) (=> fail) (if (> n 0) 'positive (fail))) (_ 'other)))
(map sign '((1) (-1))) ; => (positive other)
(match 1 (n (=> fail) (list (fail))) (n n)) ; => (1)
(match 1 (n (=> fail) (fail))) ; error: osier::run::no_match

;;; Records
(define-record-type point (make-point x y) point? (x point-x) (y point-y))
(define-record-type <tag> (tag name) tag? (name tag-name))
(define (place value)
  (match value
    (($ point 0 y) y) ((struct point x) x) ((@ <tag> (name (object point (y y)))) (- y)) (_ #f)))
(map place (list (make-point 0 7) (make-point 1 7) (tag (make-point 2 3)) (tag 1) 5))
; => (7 1 -3 #f #f)
(let () (define-record-type own (own a) own? (a own-a)) (match (tag 1) (($ <tag> a) a))) ; => 1
(match (tag 1) (($ <tag> a b) a)) ; error: osier::run::missing_key
(match (tag 1) ((@ <tag> (nmae a)) a)) ; error: osier::run::missing_key
(match 1 (($ tag a) a)) ; error: osier::run::wrong_type

;;; Keys
(define (event value)
  (match value
    ((get (type "click") (at #(x y))) (+ x y))
    ((get ("type" "key") ('shift shift)) shift)
    ((get (x x)) x)
    (_ 'unknown)))
(event (json-object 'type "click" 'at #(1 2))) ; => 3
(event (json-object 'type "key" 'shift #f)) ; => #f
(map event (list (json-object 'type "key") (make-point 4 5) 6)) ; => (unknown 4 unknown)
(let ((key 2)) (match (alist->hash-table '((2 . b))) ((get (,key v)) v))) ; => b

;;; Places
(let ((p (list 1 2))) (match p (((get! a) (set! b)) (set-car! p 3) (b (a)) p))) ; => (3 3)
(let ((v (vector 1 2 3))) (match v (#((set! a) _ ... (set! z)) (a 'a) (z 'z) v))) ; => #(a 2 z)
(let ((p (make-point 1 2))) (match p (($ point _ (set! y)) (y 5) (point-y p)))) ; => 5
(let ((p (list 1 2))) (match p (((set! all) ...) (for-each (lambda (f) (f 0)) all) p))) ; => (0 0)

;;; Macros
(define-syntax second-or
  (syntax-rules () ((_ value a) (match value ((x a _ ___) (list x a)) (_ #f)))))
(second-or '(1 2 3) x) ; => (1 2)

;;; Mistakes
(match) ; error: osier::syntax::malformed
(match 1 ((a . b))) ; error: osier::syntax::malformed
(match 1 ((?) 1) (_ 2)) ; error: osier::syntax::malformed
(match 1 ((= car) 1) (_ 2)) ; error: osier::syntax::malformed
(match 1 ((@ point x) 1) (_ 2)) ; error: osier::syntax::malformed
(match 1 ((set! x) 1) (_ 2)) ; error: osier::syntax::malformed
(match 1 ((a ,b) 1)) ; error: osier::syntax::malformed
(match 1 (a (=> 1) 1)) ; error: osier::syntax::malformed
