;;; SRFI 41: streams.

(import (scheme base) (scheme write) (srfi 41))

(define lazy (stream 1 (car '()) 3))
(list (stream-length lazy) (stream-ref (stream-reverse (stream-map - lazy)) 0)) ; => (3 -3)
(stream-ref lazy 1) ; error: osier::run::wrong_type
(stream-ref lazy 3) ; error: osier::run::wrong_type
(stream-car stream-null) ; error: osier::run::wrong_type
(stream-pair? (stream-cdr (stream-cons 1 2))) ; error: osier::run::wrong_type
(stream-filter odd? '(1)) ; error: osier::run::wrong_type
(let ((s (stream-cons (display "once") stream-null))) (stream-car s) (stream-car s)) ; prints: once

(define fibs (stream-cons 0 (stream-cons 1 (stream-map + fibs (stream-cdr fibs)))))
(stream->list 8 fibs) ; => (0 1 1 2 3 5 8 13)
(define-stream (halves n) (if (= n 0) stream-null (stream-cons n (halves (quotient n 2)))))
(stream->list (stream-append (halves 4) (stream) (stream-range 3 0))) ; => (4 2 1 3 2 1)
(stream->list 5 (stream-concat (stream-map halves (stream-from 0)))) ; => (1 2 1 3 1)
(stream->list (stream-take-while odd? (stream-drop-while even? (list->stream '(0 1 3 4 5))))) ; => (1 3)
(stream->list 3 (stream-zip (stream-constant 'a 'b) (stream-scan * 1 (stream-iterate square 2))))
; => ((a 1) (b 2) (a 8))
(stream->list (stream-drop 1 (port->stream (open-input-string "abc")))) ; => (#\b #\c)
(stream-fold - 0 (stream-unfold square positive? (lambda (n) (- n 1)) 3)) ; => -14
(stream-for-each (lambda (a b) (display (+ a b))) (stream 1 2) fibs) ; prints: 13
(stream->list (stream-of (list a c) (a in (stream 1 2 3)) (odd? a) (b in (stream-range 0 a)) (c is (- b))))
; => ((1 0) (3 0) (3 -1) (3 -2))
(call-with-values
    (lambda ()
      (stream-unfolds (lambda (n) (if (> n 3) (values n '() '()) (values (+ n 1) (list n) (and (odd? n) (list n))))) 1))
  (lambda streams (map stream->list streams)))
; => ((1 2 3) (1 3))

(define (shape s) (stream-match s (() 'none) ((a) a) ((a _ c . _) (< a c) 'rising) ((_ . rest) (stream-length rest))))
(map shape (list (stream) (stream 5) lazy (stream 3 2 1))) ; => (none 5 rising 2)
(stream-match lazy (() 0)) ; error: osier::run::wrong_type
