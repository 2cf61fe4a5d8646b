;;; Mapping, folding and unfolding lists: R7RS and SRFI 1.
;;;
;;; Results are built by recursion, never by mutation, so a continuation captured in the middle can
;;; be resumed any number of times. With several lists, `%cars` gives #f once the shortest has ended.

(define (%not-a-list who obj) (%wrong-type who "a list" obj))

;; (map proc list1 list2 ...)
;; The results of proc on the elements of the lists, left to right, until the shortest list ends.
(define map
  (case-lambda
    ((proc items)
     (let loop ((rest items))
       (cond ((pair? rest)
              (let ((value (proc (car rest))))
                (cons value (loop (cdr rest)))))
             ((null? rest) '())
             (else (loop (%check-list 'map items))))))
    ((proc items1 items2)
     (let loop ((rest1 items1) (rest2 items2))
       (cond ((and (pair? rest1) (pair? rest2))
              (let ((value (proc (car rest1) (car rest2))))
                (cons value (loop (cdr rest1) (cdr rest2)))))
             ((or (null? rest1) (null? rest2)) '())
             ((pair? rest1) (loop rest1 (%check-list 'map items2)))
             (else (loop (%check-list 'map items1) rest2)))))
    ((proc items . others) (%map-lists 'map proc (map %listed (cons items others))))))

(define (%map-lists who proc lists)
  (let ((cars (%cars who lists '())))
    (if cars
        (let ((value (apply proc cars)))
          (cons value (%map-lists who proc (%cdrs lists))))
        '())))

;; (for-each proc list1 list2 ...)
;; Calls proc on the elements of the lists, left to right, until the shortest list ends.
(define for-each
  (case-lambda
    ((proc items)
     (let loop ((rest items))
       (cond ((pair? rest)
              (proc (car rest))
              (loop (cdr rest)))
             ((not (null? rest)) (loop (%check-list 'for-each items))))))
    ((proc items1 items2)
     (let loop ((rest1 items1) (rest2 items2))
       (cond ((and (pair? rest1) (pair? rest2))
              (proc (car rest1) (car rest2))
              (loop (cdr rest1) (cdr rest2)))
             ((not (or (null? rest1) (null? rest2)))
              (if (pair? rest1)
                  (loop rest1 (%check-list 'for-each items2))
                  (loop (%check-list 'for-each items1) rest2))))))
    ((proc items . others)
     (let loop ((lists (map %listed (cons items others))))
       (let ((cars (%cars 'for-each lists '())))
         (when cars
           (apply proc cars)
           (loop (%cdrs lists))))))))

;; (map-in-order proc list1 list2 ...)
;; The same procedure as `map`, which works left to right.
(define map-in-order map)

;; Like `map`, but stores the results in list1.
(define (map! proc list1 . lists)
  (%check-list 'map! list1)
  (pair-for-each (lambda (target results) (set-car! target (car results)))
                 list1
                 (apply map proc list1 lists))
  list1)

(define (%map-as who proc items others)
  (if (null? others)
      (map proc (%check-list who items))
      (%map-lists who proc (cons items others))))

;; Like `map`, but appends the results.
(define (append-map proc list1 . lists)
  (concatenate (%map-as 'append-map proc list1 lists)))

;; Like `append-map`, but may reuse the pairs of the results.
(define (append-map! proc list1 . lists)
  (concatenate! (%map-as 'append-map! proc list1 lists)))

;; Like `map`, but keeps only the true results.
(define (filter-map proc list1 . lists)
  (filter (lambda (result) result) (%map-as 'filter-map proc list1 lists)))

;; Like `for-each`, but calls proc on the pairs of the lists rather than on their elements.
(define (pair-for-each proc list1 . lists)
  (let loop ((lists (cons list1 lists)))
    (when (%cars 'pair-for-each lists '())
      (let ((tails (%cdrs lists)))
        (apply proc lists)
        (loop tails)))))

;; (fold kons knil list1 list2 ...)
;; Accumulates from the left: (kons en ... (kons e2 (kons e1 knil))).
(define fold
  (case-lambda
    ((kons knil items)
     (let loop ((rest (%check-list 'fold items)) (state knil))
       (if (pair? rest) (loop (cdr rest) (kons (car rest) state)) state)))
    ((kons knil items . others)
     (let loop ((lists (cons items others)) (state knil))
       (let ((arguments (%cars 'fold lists (list state))))
         (if arguments (loop (%cdrs lists) (apply kons arguments)) state))))))

;; (fold-right kons knil list1 list2 ...)
;; Accumulates from the right: (kons e1 (kons e2 ... (kons en knil))).
(define fold-right
  (case-lambda
    ((kons knil items) (fold kons knil (reverse (%check-list 'fold-right items))))
    ((kons knil items . others)
     (fold-right (lambda (cars state) (apply kons (append cars (list state))))
                 knil
                 (%map-lists 'fold-right list (cons items others))))))

;; Like `fold`, but calls kons on the pairs of the lists rather than on their elements.
(define (pair-fold kons knil list1 . lists)
  (let loop ((lists (cons list1 lists)) (state knil))
    (if (%cars 'pair-fold lists '())
        (let ((tails (%cdrs lists)))
          (loop tails (apply kons (append lists (list state)))))
        state)))

;; Like `fold-right`, but calls kons on the pairs of the lists rather than on their elements.
(define (pair-fold-right kons knil list1 . lists)
  (let loop ((lists (cons list1 lists)))
    (if (%cars 'pair-fold-right lists '())
        (apply kons (append lists (list (loop (%cdrs lists)))))
        knil)))

;; Like `fold`, starting from the first element. An empty list gives identity.
(define (reduce proc identity list)
  (let ((list (%check-list 'reduce list)))
    (if (null? list) identity (fold proc (car list) (cdr list)))))

;; Like `fold-right`, starting from the last element. An empty list gives identity.
(define (reduce-right proc identity list)
  (reduce proc identity (reverse (%check-list 'reduce-right list))))

;; (unfold stop? mapper successor seed [tail-gen])
;; The list of (mapper seed) for seed, (successor seed) and so on, until stop? holds.
(define unfold
  (%optional-lambda (unfold stop? mapper successor seed) ((tail-gen (lambda (seed) '())))
    (let loop ((seed seed))
      (if (stop? seed)
          (tail-gen seed)
          (let ((value (mapper seed)))
            (cons value (loop (successor seed))))))))

;; (unfold-right stop? mapper successor seed [tail])
;; Like `unfold`, but builds the list from its end, in front of tail.
(define unfold-right
  (%optional-lambda (unfold-right stop? mapper successor seed) ((tail '()))
    (let loop ((seed seed) (result tail))
      (if (stop? seed)
          result
          (let ((value (mapper seed)))
            (loop (successor seed) (cons value result)))))))

;; The number of elements that satisfy pred.
(define (count pred list1 . lists)
  (fold (lambda (result total) (if result (+ total 1) total)) 0 (%map-as 'count pred list1 lists)))

;; The list of the lists' first elements, then that of their second elements, and so on.
(define (zip list1 . lists)
  (%map-as 'zip list list1 lists))

;; The first element of each list in lists.
(define (unzip1 lists) (map first lists))

;; Two values: the first element of each list in lists, and the second of each.
(define (unzip2 lists) (values (map first lists) (map second lists)))

;; Like `unzip2`, for three elements.
(define (unzip3 lists) (values (map first lists) (map second lists) (map third lists)))

;; Like `unzip2`, for four elements.
(define (unzip4 lists)
  (values (map first lists) (map second lists) (map third lists) (map fourth lists)))

;; Like `unzip2`, for five elements.
(define (unzip5 lists)
  (values (map first lists) (map second lists) (map third lists) (map fourth lists)
          (map fifth lists)))

;; The list of (proc i) for each i from 0 to below count.
(define (list-tabulate count proc)
  (do ((i (- (%check-count 'list-tabulate count) 1) (- i 1))
       (result '() (cons (proc i) result)))
      ((< i 0) result)))

;; (iota count [start] [step])
;; The list of count numbers from start (0), each step (1) more than the one before.
(define iota
  (case-lambda
    ((count) (iota count 0 1))
    ((count start) (iota count start 1))
    ((count start step)
     (%reserve-list (%check-count 'iota count))
     (do ((i (- count 1) (- i 1))
          (result '() (cons (+ start (* i step)) result)))
         ((< i 0) result)))))
