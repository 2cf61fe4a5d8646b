;;; The vector procedures that call a procedure: those of R7RS and of SRFI 133.

(define (%checked-vector-length who vector)
  (if (vector? vector) (vector-length vector) (%wrong-type who "a vector" vector)))

(define (%shortest-vector-length who vectors)
  (apply min (map (lambda (vector) (%checked-vector-length who vector)) vectors)))

(define (%elements-at vectors i)
  (map (lambda (vector) (vector-ref vector i)) vectors))

;;; Iteration

;; (vector-for-each proc vector1 vector2 ...)
;; Calls `proc` on the elements of the vectors, from left to right, until the shortest ends.
(define vector-for-each
  (%vectors-lambda (vector-for-each proc) (vector end call)
    (do ((i 0 (+ i 1))) ((= i end))
      (call i))))

;; (vector-map proc vector1 vector2 ...)
;; A vector of the results of `proc` on the elements of the vectors, as long as the shortest.
(define vector-map
  (%vectors-lambda (vector-map proc) (vector end call)
    ;; The results wait in a list, so that a second return leaves the first one's vector alone.
    (do ((i 0 (+ i 1))
         (results '() (cons (call i) results)))
        ((= i end) (reverse-list->vector results)))))

;; (vector-map! proc vector1 vector2 ...)
;; Like `vector-map`, but stores the results in `vector1`.
(define vector-map!
  (%vectors-lambda (vector-map! proc) (vector end call)
    (do ((i 0 (+ i 1))) ((= i end))
      (vector-set! vector i (call i)))))

;; (vector-fold kons knil vector1 vector2 ...)
;; Folds `(kons state element ...)` over the vectors from left to right.
(define vector-fold
  (%vectors-lambda (vector-fold kons knil) (vector end call)
    (do ((i 0 (+ i 1))
         (state knil (call i state)))
        ((= i end) state))))

;; (vector-fold-right kons knil vector1 vector2 ...)
;; Folds `(kons state element ...)` over the vectors from right to left.
(define vector-fold-right
  (%vectors-lambda (vector-fold-right kons knil) (vector end call)
    (do ((i (- end 1) (- i 1))
         (state knil (call i state)))
        ((< i 0) state))))

;; (vector-count pred vector1 vector2 ...)
;; The number of indexes at which the elements satisfy `pred`.
(define vector-count
  (%vectors-lambda (vector-count pred) (vector end call)
    (do ((i 0 (+ i 1))
         (count 0 (if (call i) (+ count 1) count)))
        ((= i end) count))))

;; A vector of each state that `(vector-fold kons knil vector)` goes through after `knil`.
(define (vector-cumulate kons knil vector)
  (let* ((end (%checked-vector-length 'vector-cumulate vector))
         (states (make-vector end)))
    (let cumulate ((i 0) (state knil))
      (if (= i end)
          states
          (let ((state (kons state (vector-ref vector i))))
            (vector-set! states i state)
            (cumulate (+ i 1) state))))))

;; Whether the vectors have the same length, and each one's elements are `same?` as the next one's.
(define (vector= same? . vectors)
  (or (null? vectors)
      (let compare ((left (car vectors)) (others (cdr vectors)))
        (let ((end (%checked-vector-length 'vector= left)))
          (or (null? others)
              (let ((right (car others)))
                (and (= end (%checked-vector-length 'vector= right))
                     (let scan ((i 0))
                       (or (= i end)
                           (and (same? (vector-ref left i) (vector-ref right i)) (scan (+ i 1)))))
                     (compare right (cdr others)))))))))

;;; Searching

;; (vector-index pred vector1 vector2 ...)
;; The first index at which the elements satisfy `pred`, or #f.
(define vector-index
  (%vectors-lambda (vector-index pred) (vector end call)
    (let scan ((i 0))
      (and (< i end) (if (call i) i (scan (+ i 1)))))))

;; (vector-index-right pred vector1 vector2 ...)
;; The last index at which the elements satisfy `pred`, or #f.
(define vector-index-right
  (%vectors-lambda (vector-index-right pred) (vector end call)
    (let scan ((i (- end 1)))
      (and (>= i 0) (if (call i) i (scan (- i 1)))))))

;; (vector-skip pred vector1 vector2 ...)
;; The first index at which the elements do not satisfy `pred`, or #f.
(define vector-skip
  (%vectors-lambda (vector-skip pred) (vector end call)
    (let scan ((i 0))
      (and (< i end) (if (call i) (scan (+ i 1)) i)))))

;; (vector-skip-right pred vector1 vector2 ...)
;; The last index at which the elements do not satisfy `pred`, or #f.
(define vector-skip-right
  (%vectors-lambda (vector-skip-right pred) (vector end call)
    (let scan ((i (- end 1)))
      (and (>= i 0) (if (call i) (scan (- i 1)) i)))))

;; (vector-any pred vector1 vector2 ...)
;; The first true result of `pred` on the elements, or #f.
(define vector-any
  (%vectors-lambda (vector-any pred) (vector end call)
    (and (> end 0)
         (let scan ((i 0))
           (if (= (+ i 1) end) (call i) (or (call i) (scan (+ i 1))))))))

;; (vector-every pred vector1 vector2 ...)
;; False if `pred` is false at some index; otherwise its last result, or #t if there is none.
(define vector-every
  (%vectors-lambda (vector-every pred) (vector end call)
    (or (= end 0)
        (let scan ((i 0))
          (if (= (+ i 1) end) (call i) (and (call i) (scan (+ i 1))))))))

;; The index in a sorted vector of an element for which `(compare element value)` is zero, or #f.
;; `compare` is negative for an element that comes before `value`, and positive for one after it.
(define (vector-binary-search vector value compare)
  (let search ((start 0) (end (%checked-vector-length 'vector-binary-search vector)))
    (and (< start end)
         (let* ((middle (quotient (+ start end) 2))
                (order (compare (vector-ref vector middle) value)))
           (cond ((< order 0) (search (+ middle 1) end))
                 ((> order 0) (search start middle))
                 (else middle))))))

;; Two values: a vector of the elements that satisfy `pred` and then the others, and the count of the former.
(define (vector-partition pred vector)
  (let ((end (%checked-vector-length 'vector-partition vector)))
    (let sort ((i 0) (chosen '()) (others '()))
      (if (= i end)
          (values (reverse-list->vector (append others chosen)) (length chosen))
          (let ((element (vector-ref vector i)))
            (if (pred element)
                (sort (+ i 1) (cons element chosen) others)
                (sort (+ i 1) chosen (cons element others))))))))

;;; Unfolding

;; Fills the indexes from `first` up to `stop`, going by `step`, and returns the vector.
(define (%vector-unfold! proc vector first stop step seeds)
  (cond ((null? seeds)
         (do ((i first (+ i step))) ((= i stop) vector)
           (vector-set! vector i (proc i))))
        ((null? (cdr seeds))
         (let fill ((i first) (seed (car seeds)))
           (if (= i stop)
               vector
               (let-values (((element seed) (proc i seed)))
                 (vector-set! vector i element)
                 (fill (+ i step) seed)))))
        (else
         (let fill ((i first) (seeds seeds))
           (if (= i stop)
               vector
               (let-values (((element . seeds) (apply proc i seeds)))
                 (vector-set! vector i element)
                 (fill (+ i step) seeds)))))))

;; A vector filled from left to right: `(proc index seed ...)` returns an element and the next seeds.
(define (vector-unfold proc length . seeds)
  (%check-count 'vector-unfold length)
  (%vector-unfold! proc (make-vector length) 0 length 1 seeds))

;; Like `vector-unfold`, but fills the vector from right to left.
(define (vector-unfold-right proc length . seeds)
  (%check-count 'vector-unfold-right length)
  (%vector-unfold! proc (make-vector length) (- length 1) -1 -1 seeds))

;; Like `vector-unfold`, but fills `vector` from `start` to `end`.
(define (vector-unfold! proc vector start end . seeds)
  (%check-bounds 'vector-unfold! (%checked-vector-length 'vector-unfold! vector) start end)
  (%vector-unfold! proc vector start end 1 seeds)
  (if #f #f))

;; Like `vector-unfold-right`, but fills `vector` from `end` back to `start`.
(define (vector-unfold-right! proc vector start end . seeds)
  (%check-bounds 'vector-unfold-right! (%checked-vector-length 'vector-unfold-right! vector) start end)
  (%vector-unfold! proc vector (- end 1) (- start 1) -1 seeds)
  (if #f #f))
