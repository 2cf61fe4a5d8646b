;;; SRFI 124: ephemerons.

(import (scheme base) (srfi 124))

;; Large vectors bring on a full collection, sooner or later.
(define (breaks? ephemeron)
  (let loop ((tries 200))
    (or (ephemeron-broken? ephemeron)
        (and (> tries 0) (make-bytevector 1000000) (loop (- tries 1))))))

(define key (list 'key))
(define first (make-ephemeron key (list 'datum key)))
(define second (make-ephemeron (ephemeron-datum first) (vector 1 2)))
(define lone (let ((key (list 'lone))) (make-ephemeron key (cons key key))))
(define fixed (make-ephemeron 7 (list 8)))

(list first (ephemeron? first) (ephemeron? key)) ; => (#<ephemeron> #t #f)
(list (breaks? lone) (ephemeron-key lone) (ephemeron-datum lone)) ; => (#t #f #f)
(list (eq? (ephemeron-key first) key) (ephemeron-datum second)) ; => (#t #(1 2))
(reference-barrier key)
(set! key #f)
(list (breaks? first) (breaks? second) (ephemeron-datum fixed)) ; => (#t #t (8))
(ephemeron-key '(1)) ; error: osier::run::wrong_type
