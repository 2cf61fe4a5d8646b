;;; SRFI 4 and 160: numeric vectors.

(import (scheme base) (scheme eval) (scheme read) (scheme write) (srfi 69) (osier json)
        (srfi 4) (srfi 160 base) (srfi 160 s16) (srfi 160 f64) (srfi 160 u8))

;; Each type holds its range, and no more.
(list (s8vector -128 127) (u16vector 65535) (s32vector -2147483648)) ; => (#s8(-128 127) #u16(65535) #s32(-2147483648))
(u64vector->list (u64vector 18446744073709551615)) ; => (18446744073709551615)
(s64vector-ref #s64(-9223372036854775808) 0) ; => -9223372036854775808
(list (f32vector 0.1 1/2) #F64(1 -0.0 +nan.0)) ; => (#f32(0.10000000149011612 0.5) #f64(1.0 -0.0 +nan.0))
(list (c64vector 1 +2.5i) (make-c128vector 1 1-2i)) ; => (#c64(1.0+0.0i 0.0+2.5i) #c128(1.0-2.0i))
(list (s8? -128) (s8? 128) (u8? 1.0) (f64? 1) (f64? 1.0) (f32? +1.0i) (c64? +1.0i) (u32? 'a)) ; => (#t #f #f #f #t #f #t #f)
(s8vector 128) ; error: osier::run::wrong_type
(u64vector -1) ; error: osier::run::wrong_type
(make-s16vector 0 1.0) ; error: osier::run::wrong_type
(f64vector-set! (f64vector 1) 0 +i) ; error: osier::run::wrong_type
(f64vector-ref #f32(1) 0) ; error: osier::run::wrong_type
(f64vector-ref #f64(1) 1) ; error: osier::run::out_of_range
(s16vector-set! (s16vector 1) 2305843009213693951 0) ; error: osier::run::out_of_range
(guard (e (#t (error-object-message e))) (s16vector-take '(1) 1)) ; => "s16vector-take: expected an s16vector, got"

;; A u8vector is a bytevector, and no other is.
(list (u8vector? (bytevector)) (bytevector? (u8vector)) (bytevector? #s8()) (vector? #s8())) ; => (#t #t #f #f)
(u8vector-map + #u8(1 2) #u8(10 20 30)) ; => #u8(11 22)

;; They are data like any other.
(list (equal? #f64(1 +nan.0) (f64vector 1 (/ 0. 0.))) (equal? #s8(1) #u8(1)) (equal? #s8(1) #s8(2))) ; => (#t #f #f)
(hash-table-ref/default (alist->hash-table '((#s8(1) . a) (#u8(1) . b))) (s8vector 1) #f) ; => a
(read (open-input-string "(#s16(-1 #x10) #f #f32())")) ; => (#s16(-1 16) #f #f32())
(guard (e (#t (read-error? e))) (read (open-input-string "#s8(200)"))) ; => #t
(eval (list 'quote (s16vector 1)) (environment '(scheme base))) ; => #s16(1)
(json-write #f64(1.5 2)) ; prints: [1.5,2.0]
(write-s16vector #s16(1 2)) ; prints: #s16(1 2)

(define v #s16(1 2 3 4 5))
(s16vector-unfold-right (lambda (i x) (values (* i x) (+ x 1))) 3 1) ; => #s16(0 2 2)
(list (s16vector-copy v 3) (s16vector-reverse-copy v 1 4)) ; => (#s16(4 5) #s16(4 3 2))
(s16vector-append-subvectors v 0 1 v 3 5) ; => #s16(1 4 5)
(list (s16vector-take-right v 2) (s16vector-drop-right v 4) (s16vector-segment v 3)) ; => (#s16(4 5) #s16(1) (#s16(1 2 3) #s16(4 5)))
(s16vector-fold-right (lambda (all a b) (cons (+ a b) all)) '() v #s16(10 20)) ; => (11 22)
(list (s16vector-cumulate + 0 v) (s16vector-count odd? v)) ; => (#s16(1 3 6 10 15) 3)
(list (s16vector-index even? v) (s16vector-skip-right odd? v) (s16vector-index zero? v)) ; => (1 3 #f)
(list (s16vector-take-while-right odd? v) (s16vector-drop-while positive? v)) ; => (#s16(5) #s16())
(call-with-values (lambda () (s16vector-partition even? v)) list) ; => (#s16(2 4 1 3 5) 2)
(list (s16vector-any even? #s16()) (s16vector-every - v) (f64vector= #f64(0.0) #f64(-0.0))) ; => (#f -5 #t)
(list (reverse-s16vector->list v 3) (vector->s16vector #(1 2 3) 1) (s16vector->vector v 4)) ; => ((5 4) #s16(2 3) #(5))
(let* ((next (make-s16vector-generator #s16(7))) (first (next))) (list first (eof-object? (next)))) ; => (7 #t)

(define (changed change!) (let ((copy (s16vector-copy v))) (change! copy) copy))
(changed (lambda (w) (s16vector-copy! w 1 w 0 4))) ; => #s16(1 1 2 3 4)
(changed (lambda (w) (s16vector-reverse-copy! w 0 w 2))) ; => #s16(5 4 3 4 5)
(changed (lambda (w) (s16vector-fill! w -1 1 3) (s16vector-swap! w 0 4))) ; => #s16(5 -1 -1 4 1)
(changed (lambda (w) (s16vector-reverse! w 1))) ; => #s16(1 5 4 3 2)
(changed (lambda (w) (s16vector-copy! w 1 v))) ; error: osier::run::out_of_range
(s16vector-take-right v 6) ; error: osier::run::out_of_range
(s16vector-segment v 0) ; error: osier::run::wrong_type
(s16vector-copy v 0 1 2) ; error: osier::run::arity
