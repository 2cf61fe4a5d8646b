;;; The names that Structure and Interpretation of Computer Programs takes for granted.

;; Another name for #t.
(define true #t)

;; Another name for #f.
(define false #f)

;; The empty list.
(define nil '())

;; z plus one.
(define (inc z) (+ z 1))

;; z minus one.
(define (dec z) (- z 1))

;; obj itself.
(define (identity obj) obj)

;; (compose proc ...)
;; A procedure that calls the last proc, and passes the values of each to the one before it.
(define (compose . procs)
  (reduce-right (lambda (outer inner)
                  (lambda args (call-with-values (lambda () (apply inner args)) outer)))
                values
                procs))

;; (random [bound])
;; A number from 0 up to but not including bound, which is 1.0 by default. It is an integer if bound is exact.
;; Every run gives the same numbers, unless it first calls `(random-source-randomize! default-random-source)`.
(define random
  (case-lambda
    (() (random-real))
    ((bound)
     (cond ((and (exact-integer? bound) (> bound 0)) (random-integer bound))
           ((and (real? bound) (inexact? bound) (> bound 0)) (* bound (random-real)))
           (else (%wrong-type 'random "a positive integer or float" bound))))))

;; The microseconds since some fixed moment.
(define (runtime) (current-jiffy))

;; What `#lang sicp` does with the value of each top-level expression.
(define (%show-result result)
  (call-with-values (lambda () result)
    (lambda results
      (for-each (lambda (value)
                  (unless (eq? value (void))
                    (write value)
                    (newline)))
                results))))

;; In its car, the continuations of the choices that are left to try.
(define %amb-choices (list '()))

(define (%amb thunks)
  (let ((earlier (car %amb-choices)))
    (cond ((pair? thunks)
           (if (call/cc (lambda (retry) (set-car! %amb-choices (cons retry earlier)) #t))
               ((car thunks))
               (%amb (cdr thunks))))
          ((null? earlier) (error "amb: no choice is left"))
          (else (set-car! %amb-choices (cdr earlier))
                ((car earlier) #f)))))

;;; Streams, as pairs whose cdr is a promise. Those of SRFI 41 are another type.

;; The stream with no elements, which is the empty list.
(define the-empty-stream '())

;; Another name for `the-empty-stream`.
(define stream-nil '())

;; Whether obj is a stream with a first element.
(define (stream-pair? obj) (and (pair? obj) (promise? (cdr obj))))

;; Whether obj is the empty stream.
(define (stream-null? obj) (null? obj))

;; Another name for `stream-null?`.
(define (empty-stream? obj) (null? obj))

(define (%checked-stream-pair who obj)
  (cond ((stream-pair? obj) obj)
        ((%stream? obj) (%wrong-type who "a stream of `cons-stream` (SRFI 41 makes another type)" obj))
        (else (%wrong-type who "a stream with an element" obj))))

(define (%checked-stream-count who obj)
  (if (real? obj) obj (%wrong-type who "a number after the stream" obj)))

;; The first element of stream.
(define (stream-car stream) (car (%checked-stream-pair 'stream-car stream)))

;; The rest of stream, which is computed if it has not been.
(define (stream-cdr stream) (force (cdr (%checked-stream-pair 'stream-cdr stream))))

;; Another name for `stream-car`.
(define (stream-first stream) (stream-car stream))

;; Another name for `stream-cdr`.
(define (stream-rest stream) (stream-cdr stream))

;; stream without its first count elements.
(define (stream-tail stream count)
  (if (> (%checked-stream-count 'stream-tail count) 0)
      (stream-tail (stream-cdr stream) (- count 1))
      stream))

;; The element of stream at index.
(define (stream-ref stream index)
  (stream-car (stream-tail stream (%checked-stream-count 'stream-ref index))))

;; A stream of the first count elements of stream.
(define (stream-head stream count)
  (if (> (%checked-stream-count 'stream-head count) 0)
      (cons-stream (stream-car stream) (if (> count 1) (stream-head (stream-cdr stream) (- count 1)) '()))
      '()))

;; (stream-map proc stream ...)
;; The stream of what proc gives for the elements of the streams, as far as the shortest goes.
(define (stream-map proc stream . others)
  (let next ((streams (cons stream others)))
    (if (any null? streams)
        '()
        (cons-stream (apply proc (map stream-car streams)) (next (map stream-cdr streams))))))

;; The stream of the elements of stream that satisfy pred.
(define (stream-filter pred stream)
  (cond ((null? stream) '())
        ((pred (stream-car stream))
         (cons-stream (car stream) (stream-filter pred (stream-cdr stream))))
        (else (stream-filter pred (stream-cdr stream)))))

;; Calls proc on each element of stream.
(define (stream-for-each proc stream)
  (unless (null? stream)
    (proc (stream-car stream))
    (stream-for-each proc (stream-cdr stream))))

;; (stream-append stream ...)
;; The elements of each stream in turn.
(define (stream-append . streams)
  (let next ((stream '()) (others streams))
    (cond ((not (null? stream)) (cons-stream (stream-car stream) (next (stream-cdr stream) others)))
          ((null? others) '())
          (else (next (car others) (cdr others))))))

;; (stream->list stream [count])
;; A list of the elements of stream, or of at most count of them.
(define stream->list
  (%optional-lambda (stream->list stream) ((count +inf.0))
    (let next ((stream stream) (count (%checked-stream-count 'stream->list count)) (items '()))
      (if (or (null? stream) (<= count 0))
          (reverse! items)
          (next (if (> count 1) (stream-cdr stream) '()) (- count 1) (cons (stream-car stream) items))))))

;; A stream of the elements of list.
(define (list->stream list)
  (if (null? list) '() (cons-stream (car list) (list->stream (cdr list)))))

;; (stream obj ...)
;; A stream of the objs.
(define (stream . objs) (list->stream objs))
