;;; Sorting, merging and selection: SRFI 132. Every sort is a stable merge sort on a vector.

;; Calls (proc start end) with the part of vector that bounds, a list of at most two, selects.
(define (%with-bounds who vector bounds proc)
  (unless (vector? vector) (%wrong-type who "a vector" vector))
  (let-values (((start end) (apply %check-bounds who (vector-length vector) bounds)))
    (proc start end)))

(define (%insertion-sort! less? v start end)
  (do ((next (+ start 1) (+ next 1)))
      ((>= next end))
    (let ((item (vector-ref v next)))
      (let shift ((hole next))
        (if (and (> hole start) (less? item (vector-ref v (- hole 1))))
            (begin (vector-set! v hole (vector-ref v (- hole 1)))
                   (shift (- hole 1)))
            (vector-set! v hole item))))))

;; The run of b may lie at the end of the target range, since writing never overtakes reading.
(define (%merge-into! less? target at a i a-end b j b-end)
  (let loop ((at at) (i i) (j j))
    (cond ((= i a-end) (vector-copy! target at b j b-end))
          ((= j b-end) (vector-copy! target at a i a-end))
          (else
           (let ((x (vector-ref a i)) (y (vector-ref b j)))
             (if (less? y x)
                 (begin (vector-set! target at y) (loop (+ at 1) i (+ j 1)))
                 (begin (vector-set! target at x) (loop (+ at 1) (+ i 1) j))))))))

(define (%merge-sort! less? v start end)
  (let ((spare (make-vector (quotient (- end start) 2) #f)))
    (let sort-range ((start start) (end end))
      (if (<= (- end start) 6)
          (%insertion-sort! less? v start end)
          (let ((middle (quotient (+ start end) 2)))
            (sort-range start middle)
            (sort-range middle end)
            (when (less? (vector-ref v middle) (vector-ref v (- middle 1)))
              (vector-copy! spare 0 v start middle)
              (%merge-into! less? v start spare 0 (- middle start) v middle end)))))))

(define (%sorted! less? v)
  (%merge-sort! less? v 0 (vector-length v))
  v)

;; A list of the elements of list, in the order of less?. Equal elements keep their order.
(define (list-sort less? list)
  (vector->list (%sorted! less? (list->vector (%check-list 'list-sort list)))))

;; Like `list-sort`, but stores the result in the pairs of list, and returns list.
(define (list-sort! less? list)
  (do ((rest (%check-list 'list-sort! list) (cdr rest))
       (sorted (list-sort less? list) (cdr sorted)))
      ((null? sorted) list)
    (set-car! rest (car sorted))))

;; (vector-sort less? vector [start] [end])
;; A vector of the elements of vector, in the order of less?. Equal elements keep their order.
(define (vector-sort less? vector . bounds)
  (%with-bounds 'vector-sort vector bounds
                (lambda (start end) (%sorted! less? (vector-copy vector start end)))))

;; (vector-sort! less? vector [start] [end])
;; Sorts vector in place, in the order of less?. Equal elements keep their order.
(define (vector-sort! less? vector . bounds)
  (%with-bounds 'vector-sort! vector bounds
                (lambda (start end) (%merge-sort! less? vector start end))))

;; (list-stable-sort less? list)
;; The same procedure as `list-sort`.
(define list-stable-sort list-sort)

;; (list-stable-sort! less? list)
;; The same procedure as `list-sort!`.
(define list-stable-sort! list-sort!)

;; (vector-stable-sort less? vector [start] [end])
;; The same procedure as `vector-sort`.
(define vector-stable-sort vector-sort)

;; (vector-stable-sort! less? vector [start] [end])
;; The same procedure as `vector-sort!`.
(define vector-stable-sort! vector-sort!)

(define (%sort-sequence who sequence less? sort-list sort-vector)
  (cond ((list? sequence) (sort-list less? sequence))
        ((vector? sequence) (sort-vector less? sequence))
        ((and (procedure? sequence) (not (procedure? less?)))
         (%sort-sequence who less? sequence sort-list sort-vector))
        (else (%wrong-type who "a list or a vector" sequence))))

;; A stably sorted copy of sequence, a list or a vector. The arguments may come in either order.
(define (sort sequence less?)
  (%sort-sequence 'sort (%listed sequence) less? list-sort vector-sort))

;; Like `sort`, but sorts sequence in place, and returns it.
(define (sort! sequence less?)
  (%sort-sequence 'sort! sequence less? list-sort! %sorted!))

;; Whether no element of list is less than the one before it.
(define (list-sorted? less? list)
  (%neighbours? (lambda (a b) (not (less? b a))) (%check-list 'list-sorted? list)))

;; (vector-sorted? less? vector [start] [end])
;; Whether no element of vector is less than the one before it.
(define (vector-sorted? less? vector . bounds)
  (%with-bounds 'vector-sorted? vector bounds
                (lambda (start end)
                  (let loop ((i (+ start 1)))
                    (or (>= i end)
                        (and (not (less? (vector-ref vector i) (vector-ref vector (- i 1))))
                             (loop (+ i 1))))))))

;; The elements of two sorted lists, in order. Of equal elements, those of list1 come first.
(define (list-merge less? list1 list2)
  (list-merge! less?
               (list-copy (%check-list 'list-merge list1))
               (list-copy (%check-list 'list-merge list2))))

;; Like `list-merge`, but links the pairs of the two lists into the result.
(define (list-merge! less? list1 list2)
  (let ((head (cons #f '())))
    (let loop ((last head)
               (a (%check-list 'list-merge! list1))
               (b (%check-list 'list-merge! list2)))
      (cond ((null? a) (set-cdr! last b))
            ((null? b) (set-cdr! last a))
            ((less? (car b) (car a)) (set-cdr! last b) (loop b a (cdr b)))
            (else (set-cdr! last a) (loop a (cdr a) b))))
    (cdr head)))

;; Calls (proc start1 end1 start2 end2) with the parts of two vectors that bounds selects.
(define (%with-merge-bounds who a b bounds proc)
  (let-values (((a-bounds b-bounds) (split-at bounds (min 2 (length bounds)))))
    (%with-bounds who a a-bounds
                  (lambda (i a-end)
                    (%with-bounds who b b-bounds (lambda (j b-end) (proc i a-end j b-end)))))))

;; (vector-merge less? vector1 vector2 [start1] [end1] [start2] [end2])
;; The elements of two sorted vectors, in order. Of equal elements, those of vector1 come first.
(define (vector-merge less? a b . bounds)
  (%with-merge-bounds 'vector-merge a b bounds
                      (lambda (i a-end j b-end)
                        (let ((target (make-vector (+ (- a-end i) (- b-end j)) #f)))
                          (%merge-into! less? target 0 a i a-end b j b-end)
                          target))))

;; (vector-merge! less? target vector1 vector2 [at] [start1] [end1] [start2] [end2])
;; Like `vector-merge`, but writes the result into target, from index at.
(define vector-merge!
  (case-lambda
    ((less? target a b) (vector-merge! less? target a b 0))
    ((less? target a b at . bounds)
     (%with-merge-bounds 'vector-merge! a b bounds
                         (lambda (i a-end j b-end)
                           (%merge-into! less? target at a i a-end b j b-end))))))

;; The first element of each run of neighbours in list for which (same? earlier later) holds.
(define (list-delete-neighbor-dups same? list)
  (list-delete-neighbor-dups! same? (list-copy (%check-list 'list-delete-neighbor-dups list))))

;; Like `list-delete-neighbor-dups`, but unlinks the duplicates from list.
(define (list-delete-neighbor-dups! same? list)
  (let loop ((kept (%check-list 'list-delete-neighbor-dups! list)))
    (cond ((or (null? kept) (null? (cdr kept))) list)
          ((same? (car kept) (cadr kept)) (set-cdr! kept (cddr kept)) (loop kept))
          (else (loop (cdr kept))))))

(define (%pack-distinct! same? v start end)
  (let loop ((next start) (packed start))
    (cond ((= next end) packed)
          ((and (> packed start) (same? (vector-ref v (- packed 1)) (vector-ref v next)))
           (loop (+ next 1) packed))
          (else
           (vector-set! v packed (vector-ref v next))
           (loop (+ next 1) (+ packed 1))))))

;; (vector-delete-neighbor-dups same? vector [start] [end])
;; The first element of each run of neighbours in vector for which (same? earlier later) holds.
(define (vector-delete-neighbor-dups same? vector . bounds)
  (%with-bounds 'vector-delete-neighbor-dups vector bounds
                (lambda (start end)
                  (let ((copy (vector-copy vector start end)))
                    (vector-copy copy 0 (%pack-distinct! same? copy 0 (- end start)))))))

;; (vector-delete-neighbor-dups! same? vector [start] [end])
;; Like `vector-delete-neighbor-dups`, but packs the result from start, and returns where it ends.
(define (vector-delete-neighbor-dups! same? vector . bounds)
  (%with-bounds 'vector-delete-neighbor-dups! vector bounds
                (lambda (start end) (%pack-distinct! same? vector start end))))

;; Quickselect: puts at index the element that a sort would, with none greater before it. The
;; pivots follow a fixed pseudo-random sequence, so that ordered input is no worse than any other.
(define (%select! less? v index start end)
  (let narrow ((start start) (end end) (seed 1))
    (when (> (- end start) 1)
      (vector-swap! v start (+ start (modulo seed (- end start))))
      (let ((pivot (vector-ref v start)) (seed (modulo (* seed 16807) 2147483647)))
        ;; Less than the pivot below `low`, equal below `next`, greater from `high`.
        (let split ((low start) (next (+ start 1)) (high end))
          (cond ((= next high)
                 (cond ((< index low) (narrow start low seed))
                       ((>= index high) (narrow high end seed))))
                ((less? (vector-ref v next) pivot)
                 (vector-swap! v low next)
                 (split (+ low 1) (+ next 1) high))
                ((less? pivot (vector-ref v next))
                 (vector-swap! v next (- high 1))
                 (split low next (- high 1)))
                (else (split low (+ next 1) high))))))))

;; (vector-select! less? vector k [start] [end])
;; The element that would have k others before it if vector were sorted. Reorders vector.
(define (vector-select! less? vector k . bounds)
  (%with-bounds 'vector-select! vector bounds
                (lambda (start end)
                  (%check-bounds 'vector-select! (- end start) k (+ k 1))
                  (%select! less? vector (+ start k) start end)
                  (vector-ref vector (+ start k)))))

;; (vector-separate! less? vector k [start] [end])
;; Reorders vector so that its k smallest elements come first.
(define (vector-separate! less? vector k . bounds)
  (%with-bounds 'vector-separate! vector bounds
                (lambda (start end)
                  (%check-bounds 'vector-separate! (- end start) k)
                  (%select! less? vector (+ start k) start end))))

(define (%median size nth knil mean)
  (let ((half (quotient size 2)))
    (cond ((= size 0) knil)
          ((odd? size) (nth half))
          (else (mean (nth (- half 1)) (nth half))))))

(define (%average a b) (/ (+ a b) 2))

;; (vector-find-median less? vector knil [mean])
;; The middle element in the order of less?, the mean of the middle two, or knil if there is none.
(define vector-find-median
  (%optional-lambda (vector-find-median less? vector knil) ((mean %average))
    (let ((copy (vector-copy vector)))
      (%median (vector-length copy) (lambda (k) (vector-select! less? copy k)) knil mean))))

;; (vector-find-median! less? vector knil [mean])
;; Like `vector-find-median`, but leaves vector sorted.
(define vector-find-median!
  (%optional-lambda (vector-find-median! less? vector knil) ((mean %average))
    (vector-sort! less? vector)
    (%median (vector-length vector) (lambda (k) (vector-ref vector k)) knil mean)))
