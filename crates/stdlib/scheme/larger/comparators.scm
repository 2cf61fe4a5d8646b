;;; Comparators: SRFI 128 and SRFI 162.

;; less? and hash are #f where there is none.
(define-record-type %comparator
  (%make-comparator test same? less? hash)
  %comparator?
  (test %comparator-test)
  (same? %comparator-same)
  (less? %comparator-less)
  (hash %comparator-hash))

(define (%check-comparator who obj)
  (if (%comparator? obj) obj (%wrong-type who "a comparator" obj)))

(define (%equality-of who comparator) (%comparator-same (%check-comparator who comparator)))

(define (%ordering-of who comparator)
  (or (%comparator-less (%check-comparator who comparator))
      (%wrong-type who "a comparator with an ordering predicate" comparator)))

;; A standard equality predicate needs no hash function.
(define (%hashing-of who comparator)
  (let ((same? (%equality-of who comparator)))
    (cond ((%comparator-hash comparator))
          ((or (%native-equivalence same?) (eq? same? string-ci=?)) (%default-hash same?))
          (else (%wrong-type who "a comparator with a hash function" comparator)))))

;; Whether obj is a comparator.
(define (comparator? obj) (%comparator? obj))

;; Whether comparator has an ordering predicate.
(define (comparator-ordered? comparator)
  (and (%comparator-less (%check-comparator 'comparator-ordered? comparator)) #t))

;; Whether comparator has a hash function.
(define (comparator-hashable? comparator)
  (and (%comparator-hash (%check-comparator 'comparator-hashable? comparator)) #t))

;; The predicate that tells what comparator can compare.
(define (comparator-type-test-predicate comparator)
  (%comparator-test (%check-comparator 'comparator-type-test-predicate comparator)))

;; The predicate that tells whether two objects are the same to comparator.
(define (comparator-equality-predicate comparator)
  (%equality-of 'comparator-equality-predicate comparator))

;; The predicate that tells whether one object comes before another. If there is none, it fails.
(define (comparator-ordering-predicate comparator)
  (or (%comparator-less (%check-comparator 'comparator-ordering-predicate comparator))
      (lambda (a b) (%ordering-of 'comparator-ordering-predicate comparator))))

;; The hash function of comparator. If there is none, it fails.
(define (comparator-hash-function comparator)
  (or (%comparator-hash (%check-comparator 'comparator-hash-function comparator))
      (lambda (obj) (%wrong-type 'comparator-hash "a comparator with a hash function" comparator))))

;; Whether comparator can compare obj.
(define (comparator-test-type comparator obj)
  ((%comparator-test (%check-comparator 'comparator-test-type comparator)) obj))

;; `#t` if comparator can compare obj, and otherwise an error.
(define (comparator-check-type comparator obj)
  (if ((%comparator-test (%check-comparator 'comparator-check-type comparator)) obj)
      #t
      (%wrong-type 'comparator-check-type "an object of the comparator's type" obj)))

;; The hash code that comparator gives obj.
(define (comparator-hash comparator obj)
  ((comparator-hash-function (%check-comparator 'comparator-hash comparator)) obj))

;;; Constructors

;; A comparator of those procedures. ordering and hash may be `#f`; type-test and equality `#t`.
(define (make-comparator type-test equality ordering hash)
  (define (checked proc)
    (if (procedure? proc) proc (%wrong-type 'make-comparator "a procedure" proc)))
  (%make-comparator (if (eq? type-test #t) %any-object? (checked type-test))
                    (if (and (eq? equality #t) ordering)
                        (lambda (a b) (not (or (ordering a b) (ordering b a))))
                        (checked equality))
                    (and ordering (checked ordering))
                    (and hash (checked hash))))

(define (%any-object? obj) #t)

(define (%mix-hash code next) (modulo (+ (* code 1000003) next 1) (hash-bound)))

;; A comparator of pairs, by their cars and then their cdrs.
(define (make-pair-comparator car-comparator cdr-comparator)
  (let ((same-car? (%equality-of 'make-pair-comparator car-comparator))
        (same-cdr? (%equality-of 'make-pair-comparator cdr-comparator))
        (less-car? (%comparator-less car-comparator))
        (less-cdr? (%comparator-less cdr-comparator))
        (hash-car (%comparator-hash car-comparator))
        (hash-cdr (%comparator-hash cdr-comparator)))
    (%make-comparator
     (lambda (obj)
       (and (pair? obj)
            (comparator-test-type car-comparator (car obj))
            (comparator-test-type cdr-comparator (cdr obj))))
     (lambda (a b) (and (same-car? (car a) (car b)) (same-cdr? (cdr a) (cdr b))))
     (and less-car? less-cdr?
          (lambda (a b)
            (if (same-car? (car a) (car b))
                (less-cdr? (cdr a) (cdr b))
                (less-car? (car a) (car b)))))
     (and hash-car hash-cdr (lambda (obj) (%mix-hash (hash-car (car obj)) (hash-cdr (cdr obj))))))))

;; A comparator of sequences that are taken apart by head and tail, in lexicographic order.
(define (make-list-comparator element-comparator type-test empty? head tail)
  (let ((same? (%equality-of 'make-list-comparator element-comparator))
        (test (%comparator-test element-comparator))
        (less? (%comparator-less element-comparator))
        (hash (%comparator-hash element-comparator)))
    ;; Gives decide what is left of both after the elements that they share.
    (define (past-common a b decide)
      (if (and (not (empty? a)) (not (empty? b)) (same? (head a) (head b)))
          (past-common (tail a) (tail b) decide)
          (decide a b)))
    (define (both-empty? a b) (and (empty? a) (empty? b)))
    (define (first-less? a b) (and (not (empty? b)) (or (empty? a) (less? (head a) (head b)))))
    (%make-comparator
     (lambda (obj)
       (and (type-test obj)
            (let loop ((rest obj)) (or (empty? rest) (and (test (head rest)) (loop (tail rest)))))))
     (lambda (a b) (past-common a b both-empty?))
     (and less? (lambda (a b) (past-common a b first-less?)))
     (and hash
          (lambda (obj)
            (do ((rest obj (tail rest)) (code 0 (%mix-hash code (hash (head rest)))))
                ((empty? rest) code)))))))

;; A comparator of indexed sequences, by their lengths and then their elements.
(define (make-vector-comparator element-comparator type-test length ref)
  (let ((same? (%equality-of 'make-vector-comparator element-comparator))
        (test (%comparator-test element-comparator))
        (less? (%comparator-less element-comparator))
        (hash (%comparator-hash element-comparator)))
    (define (first-difference a b)
      (let loop ((i 0))
        (and (< i (length a)) (if (same? (ref a i) (ref b i)) (loop (+ i 1)) i))))
    (%make-comparator
     (lambda (obj)
       (and (type-test obj)
            (let loop ((i 0)) (or (= i (length obj)) (and (test (ref obj i)) (loop (+ i 1)))))))
     (lambda (a b) (and (= (length a) (length b)) (not (first-difference a b))))
     (and less?
          (lambda (a b)
            (if (= (length a) (length b))
                (let ((i (first-difference a b))) (and i (less? (ref a i) (ref b i))))
                (< (length a) (length b)))))
     (and hash
          (lambda (obj)
            (do ((i 0 (+ i 1)) (code 0 (%mix-hash code (hash (ref obj i)))))
                ((= i (length obj)) code)))))))

;; The comparator whose equality is `eq?`.
(define (make-eq-comparator) eq-comparator)

;; The comparator whose equality is `eqv?`.
(define (make-eqv-comparator) eqv-comparator)

;; The comparator whose equality is `equal?`.
(define (make-equal-comparator) equal-comparator)

;; The comparator of all values, which is like `equal?` but compares numbers by `=`.
(define (make-default-comparator) default-comparator)

;; The comparator that `make-eq-comparator` gives.
(define eq-comparator (%make-comparator %any-object? eq? %default<? default-hash))

;; The comparator that `make-eqv-comparator` gives.
(define eqv-comparator (%make-comparator %any-object? eqv? %default<? default-hash))

;; The comparator that `make-equal-comparator` gives.
(define equal-comparator (%make-comparator %any-object? equal? %default<? default-hash))

;; The comparator that `make-default-comparator` gives.
(define default-comparator (%make-comparator %any-object? %default=? %default<? default-hash))

;; The comparator of booleans, with `#f` first.
(define boolean-comparator (%make-comparator boolean? boolean=? %default<? boolean-hash))

;; The comparator of real numbers.
(define real-comparator (%make-comparator real? = < number-hash))

;; The comparator of characters.
(define char-comparator (%make-comparator char? char=? char<? char-hash))

;; The comparator of characters that ignores case.
(define char-ci-comparator (%make-comparator char? char-ci=? char-ci<? char-ci-hash))

;; The comparator of strings.
(define string-comparator (%make-comparator string? string=? string<? string-hash))

;; The comparator of strings that ignores case.
(define string-ci-comparator (%make-comparator string? string-ci=? string-ci<? string-ci-hash))

;; The default comparator, for pairs alone.
(define pair-comparator (%make-comparator pair? %default=? %default<? default-hash))

;; The default comparator, for lists alone.
(define list-comparator (%make-comparator list? %default=? %default<? default-hash))

;; The default comparator, for vectors alone.
(define vector-comparator (%make-comparator vector? %default=? %default<? default-hash))

;;; Hash functions

;; A hash code for a boolean.
(define (boolean-hash obj) (hash obj))

;; A hash code for a character.
(define (char-hash obj) (hash obj))

;; A hash code that is the same for characters that are `char-ci=?`.
(define (char-ci-hash obj) (hash (char-foldcase obj)))

;; A hash code for a symbol.
(define (symbol-hash obj) (hash obj))

;; A hash code that is the same for numbers that are `=`.
(define (number-hash obj) (hash (%default-outline obj)))

;; A hash code that is the same for objects that are the same to the default comparator.
(define (default-hash obj) (hash (%default-stand-in obj)))

;;; The default comparator. `default_comparator.rs` has the types that it knows by itself.

;; Its cdr is the list of the registered comparators. An engine on a snapshot changes its own copy.
(define %default-types
  (cons #f (list set-comparator bag-comparator mapping-comparator hashmap-comparator)))

;; Has the default comparator use comparator for the objects that pass its type test.
(define (comparator-register-default! comparator)
  (let ((types (%thaw %default-types)))
    (set-cdr! types
              (cons (%check-comparator 'comparator-register-default! comparator) (cdr types)))))

;; The registered comparators from that of obj on; none if it has none.
(define (%default-type obj)
  (drop-while (lambda (comparator) (not ((%comparator-test comparator) obj)))
              (cdr (%thaw %default-types))))

;; The outline of key, with hash codes in the place of registered objects.
(define (%default-stand-in key)
  (define (stand-in part)
    (let ((type (if (%default-foreign? part) (%default-type part) '())))
      (cond ((null? type) part)
            ((%comparator-hash (car type))
             => (lambda (hash) (%checked-hash 'default-hash hash part)))
            (else 0))))
  (let ((outline (%default-outline key)))
    (if (vector? outline) (vector-map stand-in outline) (stand-in outline))))

;; -1, 0 or 1, as a comes before b, with it or after it. Two foreign objects are left to others.
(define (%default-compare a b others)
  (cond ((%default-atom-order a b))
        ((pair? a)
         (let ((order (%default-compare (car a) (car b) others)))
           (if (eq? order 0) (%default-compare (cdr a) (cdr b) others) order)))
        ((vector? a)
         (let loop ((i 0) (order (%default-atom-order (vector-length a) (vector-length b))))
           (if (and (eq? order 0) (< i (vector-length a)))
               (loop (+ i 1) (%default-compare (vector-ref a i) (vector-ref b i) others))
               order)))
        (else
         (let ((type (%default-type a)) (other (%default-type b)))
           (if (eq? type other)
               (others (and (pair? type) (car type)) a b)
               (%default-atom-order (length other) (length type)))))))

;; Objects that have no order tie, though they are not the same.
(define (%default-order a b)
  (%default-compare a b (lambda (type a b)
                          (let ((less? (and type (%comparator-less type))))
                            (if less? (%three-way less? a b) 0)))))

(define (%three-way less? a b) (cond ((less? a b) -1) ((less? b a) 1) (else 0)))

(define (%default<? a b) (eq? (%default-order a b) -1))

(define (%default=? a b)
  (eq? 0 (%default-compare a b (lambda (type a b)
                                 (if ((if type (%comparator-same type) equal?) a b) 0 1)))))

;;; Comparison

(define (%each-related? related? first others)
  (or (null? others)
      (and (related? first (car others)) (%each-related? related? (car others) (cdr others)))))

;; Whether the objects are all the same to comparator.
(define (=? comparator obj1 obj2 . objs)
  (%each-related? (%equality-of '=? comparator) obj1 (cons obj2 objs)))

;; Whether each object comes before the next.
(define (<? comparator obj1 obj2 . objs)
  (%each-related? (%ordering-of '<? comparator) obj1 (cons obj2 objs)))

;; Whether each object comes after the next.
(define (>? comparator obj1 obj2 . objs)
  (let ((less? (%ordering-of '>? comparator)))
    (%each-related? (lambda (a b) (less? b a)) obj1 (cons obj2 objs))))

;; Whether no object comes after the next.
(define (<=? comparator obj1 obj2 . objs)
  (let ((less? (%ordering-of '<=? comparator)) (same? (%comparator-same comparator)))
    (%each-related? (lambda (a b) (or (same? a b) (less? a b))) obj1 (cons obj2 objs))))

;; Whether no object comes before the next.
(define (>=? comparator obj1 obj2 . objs)
  (let ((less? (%ordering-of '>=? comparator)) (same? (%comparator-same comparator)))
    (%each-related? (lambda (a b) (or (same? a b) (less? b a))) obj1 (cons obj2 objs))))

(define (%comparator-extreme who comparator objs greatest?)
  (let ((less? (%ordering-of who comparator)) (objs (%check-list who objs)))
    (when (null? objs) (%wrong-type who "a list with an element" objs))
    (reduce (lambda (obj best) (if (if greatest? (less? best obj) (less? obj best)) obj best)) #f
            objs)))

;; The greatest of the objects.
(define (comparator-max comparator obj . objs)
  (%comparator-extreme 'comparator-max comparator (cons obj objs) #t))

;; The least of the objects.
(define (comparator-min comparator obj . objs)
  (%comparator-extreme 'comparator-min comparator (cons obj objs) #f))

;; The greatest element of list.
(define (comparator-max-in-list comparator list)
  (%comparator-extreme 'comparator-max-in-list comparator list #t))

;; The least element of list.
(define (comparator-min-in-list comparator list)
  (%comparator-extreme 'comparator-min-in-list comparator list #f))
