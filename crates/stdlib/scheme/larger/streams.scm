;;; Streams: SRFI 41.
;;;
;;; A stream holds a promise of the empty list, or of a pair of the element's promise and the rest.
;;; A promise keeps its thunk until it is forced. So a lazy procedure that passes over elements
;;; takes each step in a `%lazy-stream` of its own: in a loop, the thunk would hold on to them.

(define-record-type %stream (%make-stream promise) %stream? (promise %stream-promise))

(define (%check-stream who obj)
  (cond ((%stream? obj) obj)
        ((stream-pair? obj) (%wrong-type who "a stream of SRFI 41 (`cons-stream` makes another type)" obj))
        (else (%wrong-type who "a stream" obj))))

(define (%check-streams who streams) (map (lambda (stream) (%check-stream who stream)) streams))

(define (%check-stream-procedure who obj)
  (if (procedure? obj) obj (%wrong-type who "a procedure" obj)))

(define (%delay-stream who thunk)
  (%make-stream (%delay-force (lambda () (%stream-promise (%check-stream who (thunk)))))))

(define (%promise-of value) (%make-promise (cons 'done value)))

;; The stream of the value of promise, and then rest.
(define (%stream-pair promise rest) (%make-stream (%promise-of (cons promise rest))))

(define (%stream-force stream) (force (%stream-promise stream)))

;; The stream with no elements.
(define stream-null (%make-stream (%make-promise (list 'done))))

;; Whether obj is a stream.
(define (stream? obj) (%stream? obj))

;; Whether obj is a stream with no elements.
(define (srfi-41/stream-null? obj) (and (%stream? obj) (null? (%stream-force obj))))

;; Whether obj is a stream with an element.
(define (srfi-41/stream-pair? obj) (and (%stream? obj) (pair? (%stream-force obj))))

(define (%stream-parts who stream)
  (let ((parts (%stream-force (%check-stream who stream))))
    (if (pair? parts) parts (%wrong-type who "a stream with an element" stream))))

;; The first element of stream.
(define (srfi-41/stream-car stream) (force (car (%stream-parts 'stream-car stream))))

;; The stream of the elements of stream after the first.
(define (srfi-41/stream-cdr stream) (cdr (%stream-parts 'stream-cdr stream)))

;;; Constructors

;; The stream of the elements of list.
(define (srfi-41/list->stream list)
  (fold-right (lambda (element rest) (%stream-pair (%promise-of element) rest))
              stream-null
              (%check-list 'list->stream list)))

;; (port->stream [port])
;; The stream of the characters of port, which are read as they are needed.
(define port->stream
  (%optional-lambda (port->stream) ((port (current-input-port)))
    (unless (input-port? port) (%wrong-type 'port->stream "an input port" port))
    (%lazy-stream (let ((char (read-char port)))
                    (if (eof-object? char)
                        stream-null
                        (%stream-pair (%promise-of char) (port->stream port)))))))

;; The endless stream of the objs, over and over.
(define (stream-constant . objs)
  (let next ((rest objs))
    (cond ((pair? rest) (%stream-pair (%promise-of (car rest)) (%lazy-stream (next (cdr rest)))))
          ((pair? objs) (next objs))
          (else stream-null))))

(define (%check-stream-number who obj) (if (number? obj) obj (%wrong-type who "a number" obj)))

;; (stream-from first [step])
;; The endless stream of the numbers from first on, step or 1 apart.
(define stream-from
  (%optional-lambda (stream-from first) ((step 1))
    (%check-stream-number 'stream-from step)
    (let next ((n (%check-stream-number 'stream-from first)))
      (%stream-pair (%promise-of n) (%lazy-stream (next (+ n step)))))))

;; (stream-range first past [step])
;; The stream of the numbers from first up or down to past, which is left out.
(define stream-range
  (%optional-lambda (stream-range first past)
      ((step (if (< (%check-stream-number 'stream-range first)
                    (%check-stream-number 'stream-range past))
                 1
                 -1)))
    (%check-stream-number 'stream-range past)
    (let ((before? (if (negative? (%check-stream-number 'stream-range step)) > <)))
      (let next ((n (%check-stream-number 'stream-range first)))
        (if (before? n past)
            (%stream-pair (%promise-of n) (%lazy-stream (next (+ n step))))
            stream-null)))))

;; The endless stream of base, (proc base), (proc (proc base)) and so on.
(define (stream-iterate proc base)
  (%check-stream-procedure 'stream-iterate proc)
  (%stream-pair (%promise-of base) (%lazy-stream (stream-iterate proc (proc base)))))

;; The stream of (mapper seed) for each seed from base on, for as long as they satisfy pred.
(define (stream-unfold mapper pred successor base)
  (for-each (lambda (proc) (%check-stream-procedure 'stream-unfold proc))
            (list mapper pred successor))
  (%lazy-stream
   (let next ((seed base))
     (if (pred seed)
         (%stream-pair (delay (mapper seed)) (%lazy-stream (next (successor seed))))
         stream-null))))

;; Several streams. proc gives the next seed and, for each stream, a list of its next elements, `#f`
;; for none yet, or the empty list for its end.
(define (stream-unfolds proc seed)
  (define (rounds seed)
    (%lazy-stream (let-values (((seed . results) (proc seed)))
                    (%stream-pair (%promise-of results) (rounds seed)))))
  (define (column index stream)
    (%lazy-stream
     (let ((result (list-ref (srfi-41/stream-car stream) index))
           (rest (column index (srfi-41/stream-cdr stream))))
       (cond ((not result) rest)
             ((null? result) stream-null)
             (else (fold-right (lambda (element rest) (%stream-pair (%promise-of element) rest))
                               rest
                               (%check-list 'stream-unfolds result)))))))
  (%check-stream-procedure 'stream-unfolds proc)
  (let ((all (rounds seed)))
    (apply values
           (list-tabulate (length (srfi-41/stream-car all)) (lambda (index) (column index all))))))

;;; From streams to streams

(define (%stream-append stream rest)
  (%lazy-stream (%if-stream (stream head tail)
                  (%stream-pair head (%stream-append tail rest))
                  rest)))

;; The stream of the elements of each of the streams in turn.
(define (srfi-41/stream-append . streams)
  (reduce-right %stream-append stream-null (%check-streams 'stream-append streams)))

;; The stream of the elements of each of the streams that are the elements of stream.
(define (stream-concat stream)
  (%check-stream 'stream-concat stream)
  (%lazy-stream (%if-stream (stream head tail)
                  (%stream-append (%check-stream 'stream-concat (force head)) (stream-concat tail))
                  stream-null)))

;; The stream of the first n elements of stream, or of all if it has fewer.
(define (stream-take n stream)
  (%check-stream 'stream-take stream)
  (if (= (%check-count 'stream-take n) 0)
      stream-null
      (%lazy-stream (%if-stream (stream head tail)
                      (%stream-pair head (stream-take (- n 1) tail))
                      stream-null))))

;; What is left of stream after n elements.
(define (stream-drop n stream)
  (%check-stream 'stream-drop stream)
  (if (= (%check-count 'stream-drop n) 0)
      stream
      (%lazy-stream (%if-stream (stream head tail) (stream-drop (- n 1) tail) stream-null))))

;; The stream of the elements of stream before the first that fails pred.
(define (stream-take-while pred stream)
  (%stream-step (stream-take-while pred stream head tail)
    (if (pred (force head)) (%stream-pair head (stream-take-while pred tail)) stream-null)))

;; What is left of stream from the first element that fails pred.
(define (stream-drop-while pred stream)
  (%stream-step (stream-drop-while pred stream head tail)
    (if (pred (force head)) (stream-drop-while pred tail) stream)))

;; The stream of the elements of stream that satisfy pred.
(define (srfi-41/stream-filter pred stream)
  (%stream-step (stream-filter pred stream head tail)
    (let ((rest (srfi-41/stream-filter pred tail)))
      (if (pred (force head)) (%stream-pair head rest) rest))))

;; The pairs that the streams promise, or #f if one has ended.
(define (%stream-fronts streams)
  (let loop ((streams streams) (fronts '()))
    (if (null? streams)
        (reverse fronts)
        (let ((parts (%stream-force (car streams))))
          (and (pair? parts) (loop (cdr streams) (cons parts fronts)))))))

(define (%stream-apply proc fronts) (apply proc (map (lambda (parts) (force (car parts))) fronts)))

(define (%stream-map proc streams)
  (%lazy-stream (let ((fronts (%stream-fronts streams)))
                  (if fronts
                      (%stream-pair (delay (%stream-apply proc fronts))
                                    (%stream-map proc (map cdr fronts)))
                      stream-null))))

;; (stream-map proc stream1 stream2 ...)
;; The stream of the results of proc on the elements of the streams, until the shortest ends.
(define srfi-41/stream-map
  (case-lambda
    ((proc stream)
     (%stream-step (stream-map proc stream head tail)
       (%stream-pair (delay (proc (force head))) (srfi-41/stream-map proc tail))))
    ((proc stream . streams)
     (%stream-map (%check-stream-procedure 'stream-map proc)
                  (%check-streams 'stream-map (cons stream streams))))))

;; The stream of lists of the elements of the streams, until the shortest ends.
(define (stream-zip stream . streams)
  (%stream-map list (%check-streams 'stream-zip (cons stream streams))))

;; The stream of base and then of each state of `stream-fold`.
(define (stream-scan proc base stream)
  (%stream-pair (%promise-of base)
                (%stream-step (stream-scan proc stream head tail)
                  (stream-scan proc (proc base (force head)) tail))))

;; The stream of the elements of stream, last first.
(define (stream-reverse stream)
  (let next ((stream (%check-stream 'stream-reverse stream)) (reversed stream-null))
    (%lazy-stream (%if-stream (stream head tail)
                    (next tail (%stream-pair head reversed))
                    reversed))))

;;; Consumers

;; (stream->list [n] stream)
;; The list of the elements of stream, or of at most its first n.
(define srfi-41/stream->list
  (case-lambda
    ((stream) (reverse (stream-fold xcons '() (%check-stream 'stream->list stream))))
    ((n stream)
     (srfi-41/stream->list (stream-take (%check-count 'stream->list n)
                                        (%check-stream 'stream->list stream))))))

;; Accumulates (proc state element) over the elements of stream, starting from base.
(define (stream-fold proc base stream)
  (%check-stream-procedure 'stream-fold proc)
  (let loop ((state base) (stream (%check-stream 'stream-fold stream)))
    (%if-stream (stream head tail) (loop (proc state (force head)) tail) state)))

;; Calls proc on the elements of the streams, until the shortest ends.
(define (srfi-41/stream-for-each proc stream . streams)
  (%check-stream-procedure 'stream-for-each proc)
  (let loop ((streams (%check-streams 'stream-for-each (cons stream streams))))
    (let ((fronts (%stream-fronts streams)))
      (when fronts
        (%stream-apply proc fronts)
        (loop (map cdr fronts))))))

;; The number of elements of stream. They are not evaluated.
(define (stream-length stream)
  (let loop ((n 0) (stream (%check-stream 'stream-length stream)))
    (%if-stream (stream head tail) (loop (+ n 1) tail) n)))

;; The element of stream at index n.
(define (srfi-41/stream-ref stream n)
  (let loop ((stream (%check-stream 'stream-ref stream)) (left (%check-count 'stream-ref n)))
    (%if-stream (stream head tail)
      (if (= left 0) (force head) (loop tail (- left 1)))
      (%wrong-type 'stream-ref "an index within the stream" n))))
