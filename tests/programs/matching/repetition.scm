;;; Lists
(map (match-lambda ((a ...) a) (_ #f)) '(() (1 2) (1 . 2) 3)) ; => (() (1 2) #f #f)
(match '((a 1) (b 2)) (((k v) ___) (list k v))) ; => ((a b) (1 2))
(match '((a 1 2) (b)) (((k v ...) ...) (list k v))) ; => ((a b) ((1 2) ()))
(map (match-lambda (((? odd? n) ...) n) (_ #f)) '((1 3) (1 2) (1 . 3))) ; => ((1 3) #f #f)
(match '((1) (2)) (((and all (n)) ...) (list all n))) ; => (((1) (2)) (1 2))
(match '(1 (2)) (((or (n) n) ...) n)) ; => (1 2)
(match (circular-list 1) ((a ...) 1) ((a ... b) 2) (_ 'circular)) ; => circular

;;; Tails
(map (match-lambda ((a b ... c d) (list a b c d)) (_ #f)) '((1 2 3) (1 2 3 4 5) (1 2) (1 2 3 . 4)))
; => ((1 () 2 3) (1 (2 3) 4 5) #f #f)
(match '(1 2 . 3) ((a ... . end) (list a end))) ; => ((1 2) 3)
(match '(1 2 . 3) ((a ... . (? number? end)) (list a end))) ; => ((1 2) 3)
(match '((1) (2) 3) (((a) ... b) (list a b))) ; => ((1 2) 3)

;;; Counts
(define lists '(() (1) (1 2) (1 2 3)))
(map (match-lambda ((a ..1) a) (_ #f)) lists) ; => (#f (1) (1 2) (1 2 3))
(map (match-lambda ((a **1 _) a) (_ #f)) lists) ; => (#f #f (1) (1 2))
(map (match-lambda ((a =.. 2) a) (_ #f)) lists) ; => (#f #f (1 2) #f)
(map (match-lambda ((a *.. 1 2) a) (_ #f)) lists) ; => (#f (1) (1 2) #f)
(match '(2 a b c) ((n items =.. n last) (list items last))) ; => ((a b) c)

;;; Vectors
(map (match-lambda (#(a b ... c) (list a b c)) (_ #f)) '(#(1) #(1 2) #(1 2 3 4) (1 2)))
; => (#f (1 () 2) (1 (2 3) 4) #f)
(match '#((a . 1) (b . 2)) (#((k . v) ..1) (list k v))) ; => ((a b) (1 2))

;;; Trees
(match '(a (b 1) (c (d 2) (e goal))) ((path *** 'goal) path)) ; => (a c e)
(match '(a (b 1) (c 2)) (((not 'b) *** (? number? n)) n)) ; => 2
(match 'goal ((path *** 'goal) path)) ; => ()
(match '(a (b) . c) ((_ *** 'goal) 1) (_ 'absent)) ; => absent

;;; Mistakes
(match 1 ((a ... b ...) 1)) ; error: osier::syntax::malformed
(match 1 (#(a ... b ...) 1)) ; error: osier::syntax::malformed
(match 1 ((...) 1)) ; error: osier::syntax::malformed
(match 1 ((a *.. 1) 1) (_ 2)) ; error: osier::syntax::malformed
(match 1 ((a ***) 1) (_ 2)) ; error: osier::syntax::malformed
(match 1 (((set! a) ... b) 1)) ; error: osier::syntax::malformed
