;;; The names of textbooks.

(list true false (identity 1) ((λ (x) (* x x)) 3))   ; => (#t #f 1 9)
((compose list - +) 1 2)                              ; => (-3)
((compose + (lambda (x) (values x x))) 4)             ; => 8
((compose) 5)                                         ; => 5
(list (random 1) (< (random 0.5) 0.5) (< (random) 1)) ; => (0 #t #t)
(random 0)                                            ; error: osier::run::wrong_type
(exact-integer? (runtime))                            ; => #t
(list #\Space #\NEWLINE #\A)                          ; => (#\space #\newline #\A)

(define (from n) (cons-stream n (from (+ n 1))))
(stream->list (stream-map + (from 0) (stream-filter even? (from 0))) 4) ; => (0 3 6 9)
(stream->list (stream-append (stream 1) the-empty-stream (stream-head (from 5) 2))) ; => (1 5 6)
(stream-ref (stream-tail (from 0) 3) 4)               ; => 7
(stream->list (stream-head (cons-stream 1 (error "not forced")) 1)) ; => (1)
(stream-for-each display (list->stream '(1 2)))       ; prints: 12
(map stream-pair? (list (from 0) '(1) '()))           ; => (#t #f #f)
(stream-car the-empty-stream)                         ; error: osier::run::wrong_type

(import (only (osier sicp) amb))
(let* ((a (amb 1 2 3)) (b (amb 1 2 3))) (if (= (* a b) 6) (list a b) (amb))) ; => (2 3)
