;;; The numeric vectors of SRFI 4 and 160. Each definition is written once. When a program names
;;; `f64vector-copy`, that of `@vector-copy` is read with `f64` for every `@`.
;;;
;;; A `%numeric-` builtin learns the type, and whom to blame, from the name that it is given first.

;;; Making

;; (make-@vector length [fill])
;; A new vector of `length` times `fill`, or of zeros. `@` stands for a type, such as `u8` or `f64`.
(define make-@vector
  (case-lambda
    ((length) (%numeric-make 'make-@vector length))
    ((length fill)
     (let ((vector (%numeric-make 'make-@vector length)))
       (%numeric-fill! 'make-@vector vector fill)
       vector))))

;; A new vector of the numbers. One of floats makes exact numbers inexact.
(define (@vector . numbers) (%numeric-from-list '@vector numbers))

;; Stores what `(proc i state)` gives at each `i` from `from`, by `step`, until `to`.
(define (%@vector-unfold! who proc vector from to step seed)
  (let unfold ((i from) (state seed))
    (if (= i to)
        vector
        (let-values (((value state) (proc i state)))
          (%numeric-set! who vector i value)
          (unfold (+ i step) state)))))

;; A new vector whose elements come from `(proc index state)`, which gives one and the next state.
(define (@vector-unfold proc length seed)
  (%@vector-unfold! '@vector-unfold proc (%numeric-make '@vector-unfold length) 0 length 1 seed))

;; Like `@vector-unfold`, from right to left.
(define (@vector-unfold-right proc length seed)
  (let ((vector (%numeric-make '@vector-unfold-right length)))
    (%@vector-unfold! '@vector-unfold-right proc vector (- length 1) -1 -1 seed)))

;; (@vector-copy vector [start] [end])
;; A new vector of the elements of `vector`, or of those from `start` up to `end`.
(define (@vector-copy vector . bounds) (apply %numeric-copy '@vector-copy vector bounds))

;; (@vector-reverse-copy vector [start] [end])
;; Like `@vector-copy`, in reverse order.
(define (@vector-reverse-copy vector . bounds)
  (%numeric-reverse! '@vector-reverse-copy (apply %numeric-copy '@vector-reverse-copy vector bounds)))

(define (%@vector-concatenate who vectors)
  (let* ((length (fold (lambda (vector sum) (+ sum (%numeric-length who vector))) 0 vectors))
         (joined (%numeric-make who length)))
    (fold (lambda (vector at) (%numeric-copy! who joined at vector)) 0 vectors)
    joined))

;; A new vector of the elements of all the vectors.
(define (@vector-append . vectors) (%@vector-concatenate '@vector-append vectors))

;; A new vector of the elements of all the vectors in `list`.
(define (@vector-concatenate list)
  (unless (list? list) (%wrong-type '@vector-concatenate "a list" list))
  (%@vector-concatenate '@vector-concatenate list))

;; (@vector-append-subvectors vector start end ...)
;; A new vector of the elements from each `start` up to each `end` of each `vector`.
(define (@vector-append-subvectors . triples)
  (let ((who '@vector-append-subvectors))
    (unless (zero? (remainder (length triples) 3))
      (%wrong-type who "a start and an end for each vector" triples))
    (do ((rest triples (cdddr rest))
         (parts '() (cons (%numeric-copy who (car rest) (cadr rest) (caddr rest)) parts)))
        ((null? rest) (%@vector-concatenate who (reverse parts))))))

;;; Testing and selecting

;; Whether `obj` is a number of the type: in its range, and as exact as it is.
(define (@? obj) (%numeric-element? '@? obj))

;; Whether `obj` is a vector of the type. A `u8vector` is a bytevector.
(define (@vector? obj) (%numeric-vector? '@vector? obj))

;; Whether `vector` has no elements.
(define (@vector-empty? vector) (zero? (%numeric-length '@vector-empty? vector)))

;; Whether the vectors have the same length, and their elements are `=`.
(define (@vector= . vectors)
  (let ((lengths (map (lambda (vector) (%numeric-length '@vector= vector)) vectors)))
    (or (null? vectors)
        (and (apply = lengths) (apply @vector-every = vectors)))))

;; (@vector-ref vector index)
;; The element at `index`, counting from zero.
(define @vector-ref srfi-4/@vector-ref)

;; (@vector-length vector)
;; The number of elements in `vector`.
(define @vector-length srfi-4/@vector-length)

;; The index that leaves `count` elements after it.
(define (%@vector-from-end who vector count)
  (let ((length (%numeric-length who vector)))
    (%check-bounds who length 0 count)
    (- length count)))

;; A new vector of the first `count` elements.
(define (@vector-take vector count) (%numeric-copy '@vector-take vector 0 count))

;; A new vector of the last `count` elements.
(define (@vector-take-right vector count)
  (%numeric-copy '@vector-take-right vector (%@vector-from-end '@vector-take-right vector count)))

;; A new vector of all but the first `count` elements.
(define (@vector-drop vector count) (%numeric-copy '@vector-drop vector count))

;; A new vector of all but the last `count` elements.
(define (@vector-drop-right vector count)
  (%numeric-copy '@vector-drop-right vector 0 (%@vector-from-end '@vector-drop-right vector count)))

;; A list of vectors of `count` elements of `vector` each. The last may have fewer.
(define (@vector-segment vector count)
  (unless (and (exact-integer? count) (positive? count))
    (%wrong-type '@vector-segment "a positive exact integer" count))
  (let ((end (%numeric-length '@vector-segment vector)))
    (do ((i 0 (+ i count))
         (parts '() (cons (%numeric-copy '@vector-segment vector i (min end (+ i count))) parts)))
        ((>= i end) (reverse parts)))))

;;; Iteration

;; The length of the shortest.
(define (%@vector-end who vector others)
  (fold (lambda (other end) (min end (%numeric-length who other))) (%numeric-length who vector) others))

(define (%@vector-elements vectors i) (map (lambda (vector) (@vector-ref vector i)) vectors))

(define (%@vector-call proc vector others i)
  (if (null? others)
      (proc (@vector-ref vector i))
      (apply proc (@vector-ref vector i) (%@vector-elements others i))))

(define (%@vector-fold kons knil vector others from to step)
  (do ((i from (+ i step))
       (state knil (if (null? others)
                       (kons state (@vector-ref vector i))
                       (apply kons state (@vector-ref vector i) (%@vector-elements others i)))))
      ((= i to) state)))

;; Folds `(kons state element ...)` over the vectors from left to right, until the shortest ends.
(define (@vector-fold kons knil vector . others)
  (%@vector-fold kons knil vector others 0 (%@vector-end '@vector-fold vector others) 1))

;; Like `@vector-fold`, from right to left.
(define (@vector-fold-right kons knil vector . others)
  (%@vector-fold kons knil vector others (- (%@vector-end '@vector-fold-right vector others) 1) -1 -1))

(define (%@vector-map! who results end proc vector others)
  (do ((i 0 (+ i 1))) ((= i end))
    (%numeric-set! who results i (%@vector-call proc vector others i))))

;; A new vector of the results of `proc` on the elements of the vectors, as long as the shortest.
(define (@vector-map proc vector . others)
  (let* ((end (%@vector-end '@vector-map vector others))
         (results (%numeric-make '@vector-map end)))
    (%@vector-map! '@vector-map results end proc vector others)
    results))

;; Like `@vector-map`, but stores the results in `vector`.
(define (@vector-map! proc vector . others)
  (%@vector-map! '@vector-map! vector (%@vector-end '@vector-map! vector others) proc vector others))

;; Calls `proc` on the elements of the vectors, from left to right, until the shortest ends.
(define (@vector-for-each proc vector . others)
  (let ((end (%@vector-end '@vector-for-each vector others)))
    (do ((i 0 (+ i 1))) ((= i end))
      (%@vector-call proc vector others i))))

;; The number of indexes at which the elements satisfy `pred`.
(define (@vector-count pred vector . others)
  (let ((end (%@vector-end '@vector-count vector others)))
    (do ((i 0 (+ i 1))
         (count 0 (if (%@vector-call pred vector others i) (+ count 1) count)))
        ((= i end) count))))

;; A new vector of each state that `(@vector-fold kons knil vector)` goes through after `knil`.
(define (@vector-cumulate kons knil vector)
  (let ((end (%numeric-length '@vector-cumulate vector)))
    (define (next i state)
      (let ((state (kons state (@vector-ref vector i)))) (values state state)))
    (%@vector-unfold! '@vector-cumulate next (%numeric-make '@vector-cumulate end) 0 end 1 knil)))

;;; Searching

;; The first index, going by `step`, at which the truth of `pred` is `wanted`; or #f.
(define (%@vector-search who wanted step pred vector others)
  (let ((end (%@vector-end who vector others)))
    (let search ((i (if (= step 1) 0 (- end 1))))
      (cond ((or (< i 0) (= i end)) #f)
            ((eq? (not (%@vector-call pred vector others i)) wanted) (search (+ i step)))
            (else i)))))

;; The first index at which the elements satisfy `pred`, or #f.
(define (@vector-index pred vector . others) (%@vector-search '@vector-index #t 1 pred vector others))

;; The last index at which the elements satisfy `pred`, or #f.
(define (@vector-index-right pred vector . others)
  (%@vector-search '@vector-index-right #t -1 pred vector others))

;; The first index at which the elements do not satisfy `pred`, or #f.
(define (@vector-skip pred vector . others) (%@vector-search '@vector-skip #f 1 pred vector others))

;; The last index at which the elements do not satisfy `pred`, or #f.
(define (@vector-skip-right pred vector . others)
  (%@vector-search '@vector-skip-right #f -1 pred vector others))

(define (%@vector-prefix-end who pred vector)
  (or (%@vector-search who #f 1 pred vector '()) (@vector-length vector)))

(define (%@vector-suffix-start who pred vector)
  (+ 1 (or (%@vector-search who #f -1 pred vector '()) -1)))

;; A new vector of the elements at the start that satisfy `pred`.
(define (@vector-take-while pred vector)
  (@vector-take vector (%@vector-prefix-end '@vector-take-while pred vector)))

;; A new vector of the elements at the end that satisfy `pred`.
(define (@vector-take-while-right pred vector)
  (@vector-drop vector (%@vector-suffix-start '@vector-take-while-right pred vector)))

;; A new vector without the elements at the start that satisfy `pred`.
(define (@vector-drop-while pred vector)
  (@vector-drop vector (%@vector-prefix-end '@vector-drop-while pred vector)))

;; A new vector without the elements at the end that satisfy `pred`.
(define (@vector-drop-while-right pred vector)
  (@vector-take vector (%@vector-suffix-start '@vector-drop-while-right pred vector)))

;; The first true result of `pred` on the elements of the vectors, or #f.
(define (@vector-any pred vector . others)
  (let ((end (%@vector-end '@vector-any vector others)))
    (let search ((i 0))
      (and (< i end) (or (%@vector-call pred vector others i) (search (+ i 1)))))))

;; The last result of `pred` on the elements of the vectors if all are true, or else #f.
(define (@vector-every pred vector . others)
  (let ((end (%@vector-end '@vector-every vector others)))
    (do ((i 0 (+ i 1))
         (result #t (%@vector-call pred vector others i)))
        ((or (not result) (= i end)) result))))

(define (%@vector-partition who pred vector)
  (let* ((end (%numeric-length who vector))
         (parts (%numeric-make who end)))
    ;; The others fill it from the back, and are turned round at the end.
    (let divide ((i 0) (count 0))
      (if (= i end)
          (values (%numeric-reverse! who parts count) count)
          (let* ((element (@vector-ref vector i))
                 (satisfies? (pred element)))
            (@vector-set! parts (if satisfies? count (- end 1 (- i count))) element)
            (divide (+ i 1) (if satisfies? (+ count 1) count)))))))

;; Two values: a new vector with the elements that satisfy `pred` before the others, and their number.
(define (@vector-partition pred vector) (%@vector-partition '@vector-partition pred vector))

;; A new vector of the elements that satisfy `pred`.
(define (@vector-filter pred vector)
  (call-with-values (lambda () (%@vector-partition '@vector-filter pred vector)) @vector-take))

;; A new vector of the elements that do not satisfy `pred`.
(define (@vector-remove pred vector)
  (call-with-values (lambda () (%@vector-partition '@vector-remove pred vector)) @vector-drop))

;;; Changing

;; (@vector-set! vector index number)
;; Replaces the element at `index`.
(define @vector-set! srfi-4/@vector-set!)

;; Exchanges the elements at `i` and `j`.
(define (@vector-swap! vector i j)
  (%numeric-length '@vector-swap! vector)
  (let ((first (@vector-ref vector i)))
    (%numeric-set! '@vector-swap! vector i (@vector-ref vector j))
    (@vector-set! vector j first)))

;; (@vector-fill! vector fill [start] [end])
;; Stores `fill` throughout `vector`, or from `start` up to `end`.
(define (@vector-fill! vector fill . bounds) (apply %numeric-fill! '@vector-fill! vector fill bounds))

;; (@vector-reverse! vector [start] [end])
;; Reverses the elements of `vector`, or those from `start` up to `end`.
(define (@vector-reverse! vector . bounds)
  (apply %numeric-reverse! '@vector-reverse! vector bounds)
  (void))

;; (@vector-copy! to at from [start] [end])
;; Copies elements of `from` into `to`, beginning at the index `at`. The two may overlap.
(define (@vector-copy! to at from . bounds)
  (apply %numeric-copy! '@vector-copy! to at from bounds)
  (void))

;; (@vector-reverse-copy! to at from [start] [end])
;; Like `@vector-copy!`, in reverse order.
(define (@vector-reverse-copy! to at from . bounds)
  (@vector-reverse! to at (apply %numeric-copy! '@vector-reverse-copy! to at from bounds)))

;; Like `@vector-unfold`, but stores the elements in `vector`, from `start` up to `end`, and gives that.
(define (@vector-unfold! proc vector start end seed)
  (%check-bounds '@vector-unfold! (%numeric-length '@vector-unfold! vector) start end)
  (%@vector-unfold! '@vector-unfold! proc vector start end 1 seed))

;; Like `@vector-unfold!`, from right to left.
(define (@vector-unfold-right! proc vector start end seed)
  (%check-bounds '@vector-unfold-right! (%numeric-length '@vector-unfold-right! vector) start end)
  (%@vector-unfold! '@vector-unfold-right! proc vector (- end 1) (- start 1) -1 seed))

;;; Converting

(define (%@vector->list who vector bounds)
  (let-values (((start end) (apply %check-bounds who (%numeric-length who vector) bounds)))
    (do ((i (- end 1) (- i 1))
         (list '() (cons (@vector-ref vector i) list)))
        ((< i start) list))))

;; (@vector->list vector [start] [end])
;; A list of the elements of `vector`.
(define (@vector->list vector . bounds) (%@vector->list '@vector->list vector bounds))

;; (reverse-@vector->list vector [start] [end])
;; A list of the elements of `vector`, in reverse order.
(define (reverse-@vector->list vector . bounds)
  (reverse (%@vector->list 'reverse-@vector->list vector bounds)))

;; A new vector of the numbers in `list`.
(define (list->@vector list) (%numeric-from-list 'list->@vector list))

;; A new vector of the numbers in `list`, in reverse order.
(define (reverse-list->@vector list)
  (%numeric-reverse! 'reverse-list->@vector (%numeric-from-list 'reverse-list->@vector list)))

;; (@vector->vector vector [start] [end])
;; An ordinary vector of the elements of `vector`.
(define (@vector->vector vector . bounds) (list->vector (%@vector->list '@vector->vector vector bounds)))

;; (vector->@vector vector [start] [end])
;; A new vector of the numbers in an ordinary vector.
(define (vector->@vector vector . bounds)
  (apply %check-bounds 'vector->@vector (%checked-vector-length 'vector->@vector vector) bounds)
  (%numeric-from-list 'vector->@vector (apply vector->list vector bounds)))

;; A procedure that gives the next element of `vector` at each call, and then the end-of-file object.
(define (make-@vector-generator vector)
  (let ((end (%numeric-length 'make-@vector-generator vector)) (i 0))
    (lambda ()
      (if (= i end)
          (eof-object)
          (begin (set! i (+ i 1)) (@vector-ref vector (- i 1)))))))

;; (write-@vector vector [port])
;; Writes `vector` as `write` does, as in `#f64(1.0 2.0)`.
(define (write-@vector vector . port)
  (%numeric-length 'write-@vector vector)
  (apply write vector port))

;;; Comparing

(define (%@vector<? a b)
  (if (= (@vector-length a) (@vector-length b))
      (let ((i (@vector-skip = a b)))
        (and i
             (let ((x (@vector-ref a i)) (y (@vector-ref b i)))
               (if (= (real-part x) (real-part y))
                   (< (imag-part x) (imag-part y))
                   (< (real-part x) (real-part y))))))
      (< (@vector-length a) (@vector-length b))))

;; Adding zero turns -0.0 into 0.0, which is `=` to it.
(define (%@vector-hash vector)
  (hash (if (@? 0) vector (@vector-map (lambda (x) (+ x (if (real? x) 0.0 0.0+0.0i))) vector))))

;; The comparator of vectors of the type. A shorter one is less; then the first difference decides.
(define @vector-comparator (%make-comparator @vector? @vector= %@vector<? %@vector-hash))
