;;; SRFI 113: sets and bags.

(import (scheme base) (srfi 113) (srfi 128))

(define (s . elements) (list->set default-comparator elements))
(define (b . elements) (list->bag default-comparator elements))
(define (both thunk) (call-with-values thunk (lambda (set obj) (list (bag->list set) obj))))

(define small (s 1 2 1.0))
(list small (b) (set? (b)) (set->list small) (set-member small 2.0 #f) (set-member small 3 #f))
; => (#<set> #<bag> #f (1 2) 2 #f)
(map set->list (list (set-adjoin small 3) (set-delete small 1) (set-replace small 2.0) (set-replace small 5) small))
; => ((1 2 3) (2) (1 2.0) (1 2) (1 2))
(map (lambda (combine) (set->list (combine small (s 2 3))))
     (list set-union set-intersection set-difference set-xor))
; => ((1 2 3) (2) (1) (1 3))
(list (set<? (s) (s 1) small) (set<? small small) (set>=? small small (s 2)) (set=? small (s 2 1)) (set-disjoint? small (s 3)))
; => (#t #f #t #t #t)
(set->list (set-map default-comparator even? (s 1 2 3))) ; => (#f #t)
(set->list (set-unfold zero? - (lambda (n) (- n 1)) 2 eqv-comparator)) ; => (-2 -1)
(call-with-values (lambda () (set-partition odd? (s 1 2 3))) (lambda sets (map set->list sets))) ; => ((1 3) (2))
(set-member (set string-ci-comparator "Ab") "aB" #f) ; => "Ab"
(list (set-size (s (s 1 2) (s 2 1) (b 1 2))) (set-size (set set-comparator small (s 2.0 1)))) ; => (2 1)

(define letters (b 'a 'b 'a))
(list (bag-size letters) (bag-unique-size letters) (bag->list letters) (bag-count symbol? letters)) ; => (3 2 (a a b) 3)
(map (lambda (combine) (bag->alist (combine letters (b 'a 'b 'b 'b))))
     (list bag-union bag-intersection bag-difference bag-xor bag-sum))
; => (((a . 2) (b . 3)) ((a . 1) (b . 1)) ((a . 1)) ((a . 1) (b . 2)) ((a . 3) (b . 4)))
(map bag->alist (list (bag-product 2 letters) (bag-product 0 letters) (bag-delete letters 'a) (set->bag (bag->set letters))))
; => (((a . 4) (b . 2)) () ((b . 1)) ((a . 1) (b . 1)))
(list (bag<? (b 'a 'b) letters) (bag=? (b 'a 'b) letters)) ; => (#t #f)
(bag->alist (bag-decrement! (alist->bag eq-comparator '((a . 2) (b . 1))) 'a 5)) ; => ((b . 1))
(both (lambda () (bag-search! (b 1 1) 1.0 #f (lambda (found update remove) (update 5 found))))) ; => ((1 5) 1)
(both (lambda () (bag-search! (b 1) 2 (lambda (insert ignore) (insert 'new)) #f))) ; => ((1 2) new)
(bag-increment! letters 'a 1.5) ; error: osier::run::wrong_type
(set-union small '(1)) ; error: osier::run::wrong_type
(set=? small (set eq-comparator 1 2)) ; error: osier::run::wrong_type
(set eq? 1) ; error: osier::run::wrong_type
