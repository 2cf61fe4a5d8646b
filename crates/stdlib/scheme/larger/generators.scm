;;; Generators and accumulators: SRFI 158, and SRFI 121, which is a part of it.

;; obj if it is a procedure, or a generator of the items of a host's object.
(define (%generator who obj)
  (if (procedure? obj)
      obj
      (let ((items (%listed obj)))
        (if (eq? items obj) (%wrong-type who "a generator" obj) (list->generator items)))))

;; One generator for several: of the lists of their next items, until one of them ends.
(define (%generator-zip who gens)
  (let ((gens (map (lambda (gen) (%generator who gen)) gens)))
    (lambda ()
      (let loop ((rest gens) (items '()))
        (if (null? rest)
            (reverse items)
            (%if-next (item (car rest)) (loop (cdr rest) (cons item items))))))))

;;; Constructors

;; A generator of the objs.
(define (generator . objs) (list->generator objs))

;; A generator of the objs, over and over.
(define (circular-generator obj . objs)
  (let ((rest (apply circular-list obj objs)))
    (lambda () (%pop-item! rest))))

;; start, made inexact if step is.
(define (%generator-start who start step)
  (for-each (lambda (n) (unless (number? n) (%wrong-type who "a number" n))) (list start step))
  (if (exact? step) start (inexact start)))

;; (make-iota-generator count [start] [step])
;; A generator of count numbers from start or 0 on, step or 1 apart.
(define make-iota-generator
  (%optional-lambda (make-iota-generator count) ((start 0) (step 1))
    (unless (real? count) (%wrong-type 'make-iota-generator "a count" count))
    (let ((start (%generator-start 'make-iota-generator start step)))
      (%index-generator (lambda (i) (if (= i 0) start (+ start (* i step)))) 0 count))))

;; (make-range-generator start [end] [step])
;; A generator of the numbers from start on, step or 1 apart, for as long as they are less than end.
(define make-range-generator
  (%optional-lambda (make-range-generator start) ((end #f) (step 1))
    (unless (or (not end) (real? end)) (%wrong-type 'make-range-generator "a real number" end))
    (let ((next (%generator-start 'make-range-generator start step)))
      (lambda ()
        (let ((n next))
          (cond ((and end (not (< n end))) (eof-object))
                (else (set! next (+ n step)) n)))))))

;; A generator of all that proc passes to its one argument, yield. proc runs only as far as is
;; needed.
(define (make-coroutine-generator proc)
  (define return #f)
  (define (yield item)
    (call/cc (lambda (k) (set! resume k) (return item))))
  (define (resume ignored)
    (proc yield)
    (set! resume #f)
    (return (eof-object)))
  (lambda ()
    (if resume (call/cc (lambda (k) (set! return k) (resume (void)))) (eof-object))))

;; A generator of all that (for-each proc obj) passes to proc.
(define (make-for-each-generator for-each obj)
  (make-coroutine-generator (lambda (yield) (for-each yield obj))))

;; A generator of (mapper seed) for each seed, until one satisfies stop?.
(define (make-unfold-generator stop? mapper successor seed)
  (%generator-fused
   (lambda ()
     (if (stop? seed)
         (eof-object)
         (let ((item (mapper seed)))
           (set! seed (successor seed))
           item)))))

;; gen, which is not called again once it has ended.
(define (%generator-fused gen)
  (lambda ()
    (let ((item (gen)))
      (when (eof-object? item) (set! gen eof-object))
      item)))

;; A generator of the elements of list, which may be circular, or of the items of a host's object.
(define (list->generator list)
  (let ((rest (if (pair? list) list (%check-list 'list->generator list))))
    (lambda ()
      (cond ((pair? rest) (%pop-item! rest))
            ((null? rest) (eof-object))
            (else (%wrong-type 'list->generator "a list that ends in ()" rest))))))

(define (%index-generator item start end)
  (lambda ()
    (let ((i start))
      (cond ((< i end) (set! start (+ i 1)) (item i))
            (else (eof-object))))))

;; A generator of (item index start end) for each index within bounds, a list of a start and an end.
(define (%slice-generator who length bounds item)
  (let-values (((start end) (apply %check-bounds who length bounds)))
    (%index-generator (lambda (i) (item i start end)) start end)))

;; (vector->generator vector [start] [end])
;; A generator of the elements of vector.
(define (vector->generator vector . bounds)
  (%slice-generator 'vector->generator (%checked-vector-length 'vector->generator vector) bounds
                    (lambda (i start end) (vector-ref vector i))))

;; (reverse-vector->generator vector [start] [end])
;; A generator of the elements of vector, last first.
(define (reverse-vector->generator vector . bounds)
  (%slice-generator 'reverse-vector->generator
                    (%checked-vector-length 'reverse-vector->generator vector) bounds
                    (lambda (i start end) (vector-ref vector (- (+ start end) i 1)))))

;; (string->generator string [start] [end])
;; A generator of the characters of string.
(define (string->generator string . bounds)
  (%slice-generator 'string->generator (%checked-string-length 'string->generator string) bounds
                    (lambda (i start end) (string-ref string i))))

;; (bytevector->generator bytevector [start] [end])
;; A generator of the bytes of bytevector.
(define (bytevector->generator bytevector . bounds)
  (unless (bytevector? bytevector) (%wrong-type 'bytevector->generator "a bytevector" bytevector))
  (%slice-generator 'bytevector->generator (bytevector-length bytevector) bounds
                    (lambda (i start end) (bytevector-u8-ref bytevector i))))

;;; From generators to generators

;; (gcons* item ... gen)
;; A generator of the items, and then of those of gen.
(define (gcons* first . others)
  (let* ((all (cons first others)) (items (drop-right all 1)) (gen (%generator 'gcons* (last all))))
    (lambda () (if (pair? items) (%pop-item! items) (gen)))))

;; A generator of the items of each of the gens in turn.
(define (gappend . gens)
  (let ((gens (map (lambda (gen) (%generator 'gappend gen)) gens)))
    (define (next)
      (if (null? gens)
          (eof-object)
          (%if-next (item (car gens)) item (begin (set! gens (cdr gens)) (next)))))
    next))

;; A generator of the elements of the lists that gen gives.
(define (gflatten gen)
  (let ((gen (%generator 'gflatten gen)) (rest '()))
    (define (next)
      (if (pair? rest)
          (%pop-item! rest)
          (%if-next (list gen) (begin (set! rest (%check-list 'gflatten list)) (next)))))
    next))

;; (ggroup gen k [padding])
;; A generator of lists of k items of gen. The last may be shorter, unless padding fills it.
(define ggroup
  (%optional-lambda (ggroup gen k) ((padding %absent))
    (when (= (%check-count 'ggroup k) 0) (%wrong-type 'ggroup "a positive exact integer" k))
    (let ((gen (%generator 'ggroup gen)))
      (lambda ()
        (let ((group (generator->list gen k)))
          (cond ((null? group) (eof-object))
                ((eq? padding %absent) group)
                (else (append group (make-list (- k (length group)) padding)))))))))

;; A generator of the items of the sorted gens, in the order of less?. Of equal ones, the leftmost
;; is first.
(define (gmerge less? gen . gens)
  (define (merge left right)
    (let ((a %absent) (b %absent))
      (lambda ()
        (when (eq? a %absent) (set! a (left)))
        (when (eq? b %absent) (set! b (right)))
        (if (and (not (eof-object? b)) (or (eof-object? a) (less? b a)))
            (let ((item b)) (set! b %absent) item)
            (let ((item a)) (unless (eof-object? a) (set! a %absent)) item)))))
  (let halve ((gens (cons gen gens)) (count (+ (length gens) 1)))
    (let ((half (quotient count 2)))
      (if (= half 0)
          (%generator 'gmerge (car gens))
          (merge (halve gens half) (halve (list-tail gens half) (- count half)))))))

(define (%gmap who proc gen gens)
  (if (null? gens)
      (let ((gen (%generator who gen))) (lambda () (%if-next (item gen) (proc item))))
      (%gmap who (lambda (items) (apply proc items)) (%generator-zip who (cons gen gens)) '())))

;; A generator of the results of proc on the items of the gens, until one of them ends.
(define (gmap proc gen . gens) (%gmap 'gmap proc gen gens))

;; A generator of the first value of (proc item ... seed). The second is the next seed.
(define (gcombine proc seed gen . gens)
  (%gmap 'gcombine
         (lambda items
           (let-values (((result next) (apply proc (append items (list seed)))))
             (set! seed next)
             result))
         gen gens))

(define (%gfilter who keep? gen)
  (let ((gen (%generator who gen)))
    (define (next) (%if-next (item gen) (if (keep? item) item (next))))
    next))

;; A generator of the items of gen that satisfy pred.
(define (gfilter pred gen) (%gfilter 'gfilter pred gen))

;; A generator of the items of gen that do not satisfy pred.
(define (gremove pred gen) (%gfilter 'gremove (lambda (item) (not (pred item))) gen))

;; A generator of the items of gen for which the first value of (proc item seed) is true. The second
;; is the next seed.
(define (gstate-filter proc seed gen)
  (%gfilter 'gstate-filter
            (lambda (item) (let-values (((keep? next) (proc item seed))) (set! seed next) keep?))
            gen))

;; (gtake gen k [padding])
;; A generator of the first k items of gen. If that has fewer, padding makes up for them.
(define gtake
  (%optional-lambda (gtake gen k) ((padding (eof-object)))
    (let ((gen (%generator 'gtake gen)))
      (%index-generator (lambda (i) (%if-next (item gen) item padding)) 0
                        (%check-count 'gtake k)))))

;; A generator of the items of gen after the first k.
(define (gdrop gen k)
  (%check-count 'gdrop k)
  (%gfilter 'gdrop (lambda (item) (or (= k 0) (begin (set! k (- k 1)) #f))) gen))

;; A generator of the items of gen before the first that fails pred.
(define (gtake-while pred gen)
  (%generator-fused (%gmap 'gtake-while (lambda (item) (if (pred item) item (eof-object))) gen
                           '())))

;; A generator of the items of gen from the first that fails pred.
(define (gdrop-while pred gen)
  (let ((found? #f))
    (%gfilter 'gdrop-while (lambda (item) (unless found? (set! found? (not (pred item)))) found?)
              gen)))

;; (gdelete item gen [same?])
;; A generator of the items of gen that are not the same as item, by same? or `equal?`.
(define gdelete
  (%optional-lambda (gdelete item gen) ((same? equal?))
    (%gfilter 'gdelete (lambda (other) (not (same? item other))) gen)))

;; (gdelete-neighbor-dups gen [same?])
;; A generator of the first of each run of items of gen that are the same, by same? or `equal?`.
(define gdelete-neighbor-dups
  (%optional-lambda (gdelete-neighbor-dups gen) ((same? equal?))
    (let ((last %absent))
      (%gfilter 'gdelete-neighbor-dups
                (lambda (item)
                  (and (or (eq? last %absent) (not (same? last item))) (begin (set! last item) #t)))
                gen))))

;; A generator of the items of gen at the rising indexes that index-gen gives.
(define (gindex gen index-gen)
  (let ((gen (%generator 'gindex gen)) (position 0))
    (define (item-at index)
      (when (< (%check-count 'gindex index) position) (%wrong-type 'gindex "a rising index" index))
      (set! position (+ position 1))
      (%if-next (item gen) (if (> position index) item (item-at index))))
    (%generator-fused (%gmap 'gindex item-at index-gen '()))))

;; A generator of the items of gen for which the item of truth-gen is true.
(define (gselect gen truth-gen)
  (gmap car (gfilter cadr (%generator-zip 'gselect (list gen truth-gen)))))

;;; Consumers

(define (%generator-fold who kons state gen)
  (let ((gen (%generator who gen)))
    (let loop ((state state)) (%if-next (item gen) (loop (kons item state)) state))))

;; limit is a list of the most items to take, if there is a most.
(define (%generator-reversed who gen limit)
  (cond ((null? limit) (%generator-fold who cons '() gen))
        ((null? (cdr limit))
         (%generator-fold who cons '() (gtake (%generator who gen) (%check-count who (car limit)))))
        (else (%wrong-type who "at most one count" limit))))

;; (generator->list gen [k])
;; The list of the items of gen, or of at most k.
(define (generator->list gen . limit) (reverse (%generator-reversed 'generator->list gen limit)))

;; (generator->reverse-list gen [k])
;; The list of the items of gen, or of at most k, last first.
(define (generator->reverse-list gen . limit)
  (%generator-reversed 'generator->reverse-list gen limit))

;; (generator->vector gen [k])
;; A vector of the items of gen, or of at most k.
(define (generator->vector gen . limit)
  (reverse-list->vector (%generator-reversed 'generator->vector gen limit)))

;; (generator->string gen [k])
;; A string of the characters that gen gives, or of at most k.
(define (generator->string gen . limit)
  (reverse-list->string (%generator-reversed 'generator->string gen limit)))

;; Stores items of gen in vector from at on, until either ends, and tells how many.
(define (generator->vector! vector at gen)
  (let-values (((at end)
                (%check-bounds 'generator->vector!
                               (%checked-vector-length 'generator->vector! vector) at)))
    (generator-fold (lambda (item count) (vector-set! vector (+ at count) item) (+ count 1))
                    0
                    (gtake (%generator 'generator->vector! gen) (- end at)))))

;; Accumulates (kons item ... state) over the items of the gens, until one of them ends.
(define (generator-fold kons knil gen . gens)
  (if (null? gens)
      (%generator-fold 'generator-fold kons knil gen)
      (generator-fold (lambda (items state) (apply kons (append items (list state))))
                      knil
                      (%generator-zip 'generator-fold (cons gen gens)))))

;; Calls proc on the items of the gens, until one of them ends.
(define (generator-for-each proc gen . gens)
  (if (null? gens)
      (%generator-fold 'generator-for-each (lambda (item state) (proc item) state) (void) gen)
      (generator-for-each (lambda (items) (apply proc items))
                          (%generator-zip 'generator-for-each (cons gen gens)))))

;; The list of the results of proc on the items of the gens, until one of them ends.
(define (generator-map->list proc gen . gens)
  (reverse (generator-fold (lambda (items results) (cons (apply proc items) results))
                           '()
                           (%generator-zip 'generator-map->list (cons gen gens)))))

;; The first item of gen that satisfies pred, or `#f`.
(define (generator-find pred gen) (%if-next (item (%gfilter 'generator-find pred gen)) item #f))

;; How many items of gen satisfy pred.
(define (generator-count pred gen)
  (%generator-fold 'generator-count (lambda (item n) (if (pred item) (+ n 1) n)) 0 gen))

;; The first true result of pred on an item of gen, or `#f`.
(define (generator-any pred gen)
  (let ((gen (%generator 'generator-any gen)))
    (let loop () (%if-next (item gen) (or (pred item) (loop)) #f))))

;; `#f` if an item of gen fails pred, and otherwise the last result of pred, or `#t`.
(define (generator-every pred gen)
  (let ((gen (%generator 'generator-every gen)))
    (let loop ((result #t)) (and result (%if-next (item gen) (loop (pred item)) result)))))

;; The collection that unfold, which is called like SRFI 1's, makes of the items of gen.
(define (generator-unfold gen unfold . arguments)
  (let ((gen (%generator 'generator-unfold gen)))
    (apply unfold eof-object? values (lambda (item) (gen)) (gen) arguments)))

;;; Accumulators

;; A procedure that adds each item to a state by (kons item state). An end-of-file object gets
;; (finalize state).
(define (make-accumulator kons knil finalize)
  (lambda (item) (if (eof-object? item) (finalize knil) (set! knil (kons item knil)))))

;; An accumulator that counts its items.
(define (count-accumulator) (make-accumulator (lambda (item n) (+ n 1)) 0 values))

;; An accumulator of a list.
(define (list-accumulator) (make-accumulator cons '() reverse))

;; An accumulator of a list, last item first.
(define (reverse-list-accumulator) (make-accumulator cons '() values))

;; An accumulator of a vector.
(define (vector-accumulator) (make-accumulator cons '() reverse-list->vector))

;; An accumulator of a vector, last item first.
(define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))

;; An accumulator of a string.
(define (string-accumulator) (make-accumulator cons '() reverse-list->string))

;; An accumulator of a bytevector.
(define (bytevector-accumulator)
  (make-accumulator cons '() (lambda (bytes) (list->bytevector (reverse bytes)))))

(define (%storing-accumulator store! target at)
  (make-accumulator (lambda (item index) (store! target index item) (+ index 1)) at
                    (lambda (index) target)))

;; An accumulator that stores its items in vector from at on, and gives vector.
(define (vector-accumulator! vector at)
  (%check-bounds 'vector-accumulator! (%checked-vector-length 'vector-accumulator! vector) at)
  (%storing-accumulator vector-set! vector at))

;; An accumulator that stores its items in bytevector from at on, and gives bytevector.
(define (bytevector-accumulator! bytevector at)
  (unless (bytevector? bytevector) (%wrong-type 'bytevector-accumulator! "a bytevector" bytevector))
  (%check-bounds 'bytevector-accumulator! (bytevector-length bytevector) at)
  (%storing-accumulator bytevector-u8-set! bytevector at))

;; An accumulator of a sum.
(define (sum-accumulator) (make-accumulator + 0 values))

;; An accumulator of a product.
(define (product-accumulator) (make-accumulator * 1 values))
