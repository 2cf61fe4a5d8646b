((match-lambda* ((a) a) ((a b) (+ a b))) 1 2) ; => 3
(define first-of (match-lambda ((a . _) a)))
first-of ; => #<procedure first-of>
(let ((a 1)) (match-let (((a b) '(2 3)) (c a)) (list a b c))) ; => (2 3 1)
(match-let* (((a b) '(1 2)) (#(a) (vector (+ a b)))) a) ; => 3
(match-let next (((n . more) '(1 2 3)) (sum 0))
  (if (null? more) (+ n sum) (next more (+ n sum)))) ; => 6
(match-letrec (((even odd) (list (lambda (n) (or (= n 0) (odd (- n 1))))
                                 (lambda (n) (and (> n 0) (even (- n 1))))))
               (#(answer) (vector (even 4))))
  answer) ; => #t
(match-let () (define a 1) a) ; => 1
(guard (e (#t (error-object-irritants e))) (match-let (((a) '(1)) ((b) 2)) a)) ; => (2)
(match-let ((a)) a) ; error: osier::syntax::malformed
(match-let* (((a . b) '(1)))) ; error: osier::syntax::no_expression

;;; From libraries, under other names
(define-library (shapes)
  (import (prefix (scheme base) b:) (rename (osier match) (match given)))
  (export total)
  (begin (b:define (total v) (given v ((b:and (_ . _) (n b:...)) (b:apply b:+ n)) (_ 0)))))
(import (shapes))
(map total '((1 2) 3)) ; => (3 0)

;; A guard sees the pattern's variables, and a false one goes on with the next clause.
(map (match-lambda ((a b) #:when (< a b) 'rising) ((a b) #:when (> a b) 'falling) (_ 'level))
     '((1 2) (2 1) (1 1))) ; => (rising falling level)
(match 1 (n (=> next) #:when (odd? n) (next)) (_ #:when)) ; => #:when
(match 1 (n #:when #f n)) ; error: osier::run::no_match
(match 1 (n #:when #t)) ; error: osier::syntax::malformed
(match 1 (n #:unless #t n)) ; error: osier::syntax::malformed
