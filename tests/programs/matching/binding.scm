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
