;;; SRFI 2
(define (half-of key)
  (and-let* ((entry (assq key '((a . 4) (b . 3)))) (n (cdr entry)) ((even? n)) n) (/ n 2)))
(map half-of '(a b c)) ; => (2 #f #f)
(list (and-let* ()) (and-let* ((a 1) (a (+ a 1)))) (and-let* () (define a 3) a)) ; => (#t 2 3)
(and-let* (2 (a 1))) ; error: osier::syntax::malformed

;;; fluid-let
(define depth 0)
(define (get-depth) depth)
(list (fluid-let ((depth 1)) (get-depth)) depth) ; => (1 0)
(let ((a 1) (b 2)) (fluid-let ((a b) (b a)) (list a b))) ; => (2 1)
(list (call/cc (lambda (leave) (fluid-let ((depth 5)) (leave depth)))) depth) ; => (5 0)
(fluid-let () 1) ; => 1

;;; while
(let ((n 3) (again '())) (while (> n 0) (set! again (cons n again)) (set! n (- n 1))) again)
; => (1 2 3)

;;; SRFI 145
(assume (memq 'b '(a b)) "never shown" (car 0)) ; => (b)
(guard (e (#t (error-object-irritants e))) (assume (< 2 1) "order" 2)) ; => ((< 2 1) "order" 2)
