;;; Sets and bags: SRFI 113.
;;;
;;; Both are a table from each element to its count, which in a set is never above 1. So one
;;; procedure serves both, and the library exports it under both names.

(define-record-type %set
  (%make-set comparator table)
  %set?
  (comparator %set-comparator)
  (table %set-table))

(define-record-type %bag
  (%make-bag comparator table)
  %bag?
  (comparator %bag-comparator)
  (table %bag-table))

(define (%counts-of who set)
  (cond ((%set? set) (%set-table set))
        ((%bag? set) (%bag-table set))
        (else (%wrong-type who "a set or a bag" set))))

;; The table of other, whose elements must be compared as those of set are.
(define (%counts-beside who set other)
  (let ((own (%counts-of who set)) (table (%counts-of who other)))
    (if (eq? (hash-table-equivalence-function own) (hash-table-equivalence-function table))
        table
        (%wrong-type who "a set or a bag with the same comparator" other))))

(define (%empty-set who make comparator) (make comparator (%comparator-table who comparator)))

(define (%set-maker set) (if (%bag? set) %make-bag %make-set))

(define (%set-copy who set)
  (let ((table (hash-table-copy (%counts-of who set))))
    ((%set-maker set) (set-element-comparator set) table)))

;; Gives element the count that change makes of its present one, and returns set.
(define (%set-recount! who set element change)
  (let* ((table (%counts-of who set)) (count (change (hash-table-ref/default table element 0))))
    (if (> count 0)
        (hash-table-set! table element (if (%bag? set) count 1))
        (hash-table-delete! table element))
    set))

(define (%set-add! who set element count)
  (if (and (%set? set) (> count 0))
      (begin (hash-table-set! (%set-table set) element 1) set)
      (%set-recount! who set element (lambda (present) (+ present count)))))

(define (%set-add-all! who set elements)
  (%counts-of who set)
  (fold (lambda (element set) (%set-add! who set element 1)) set (%check-list who elements)))

;;; Constructors and conversions

;; A new set of the elements, which comparator tells apart.
(define (set comparator . elements)
  (%set-add-all! 'set (%empty-set 'set %make-set comparator) elements))

;; A new bag of the elements, which comparator tells apart.
(define (bag comparator . elements)
  (%set-add-all! 'bag (%empty-set 'bag %make-bag comparator) elements))

(define (%set-unfold who make comparator stop? mapper successor seed)
  (if (and (procedure? comparator) (%comparator? seed))
      (%set-unfold who make seed comparator stop? mapper successor)
      (do ((set (%empty-set who make comparator) (%set-add! who set (mapper seed) 1))
           (seed seed (successor seed)))
          ((stop? seed) set))))

;; A new set of (mapper seed) for each seed until one satisfies stop?. The comparator may come last.
(define (set-unfold comparator stop? mapper successor seed)
  (%set-unfold 'set-unfold %make-set comparator stop? mapper successor seed))

;; A new bag of (mapper seed) for each seed until one satisfies stop?. The comparator may come last.
(define (bag-unfold comparator stop? mapper successor seed)
  (%set-unfold 'bag-unfold %make-bag comparator stop? mapper successor seed))

;; A new set of the elements of list.
(define (list->set comparator list)
  (%set-add-all! 'list->set (%empty-set 'list->set %make-set comparator) list))

;; A new bag of the elements of list.
(define (list->bag comparator list)
  (%set-add-all! 'list->bag (%empty-set 'list->bag %make-bag comparator) list))

;; Adds the elements of list to set, and returns set.
(define (list->set! set list) (%set-add-all! 'list->set! set list))

;; A new bag of the keys of alist, each as often as its value says.
(define (alist->bag comparator alist)
  (%fold-alist 'alist->bag
               (lambda (element count bag)
                 (%set-add! 'alist->bag bag element (%bag-count 'alist->bag count)))
               (%empty-set 'alist->bag %make-bag comparator)
               alist))

(define (%bag-count who count)
  (if (exact-integer? count) count (%wrong-type who "an exact integer" count)))

;; A list of pairs of each element of bag and its count.
(define (bag->alist bag) (hash-table->alist (%counts-of 'bag->alist bag)))

;; The list of the elements of set, oldest first.
(define (set->list set)
  (if (%set? set)
      (hash-table-keys (%set-table set))
      (reverse (%set-fold 'set->list cons '() set))))

;; A new collection of the same kind, comparator and elements.
(define (set-copy set) (%set-copy 'set-copy set))

;; A new set of the elements of bag.
(define (bag->set bag)
  (let ((elements (hash-table-keys (%counts-of 'bag->set bag))))
    (list->set (set-element-comparator bag) elements)))

;; A new bag of the elements of set.
(define (set->bag set)
  (let ((table (hash-table-copy (%counts-of 'set->bag set))))
    (%make-bag (set-element-comparator set) table)))

;; Adds the elements of set to bag, and returns bag.
(define (set->bag! bag set) (%set-combine! 'set->bag! + bag (list set)))

;;; Questions

;; Whether obj is a set.
(define (set? obj) (%set? obj))

;; Whether obj is a bag.
(define (bag? obj) (%bag? obj))

;; Whether element is in set.
(define (set-contains? set element) (hash-table-exists? (%counts-of 'set-contains? set) element))

;; How often element is in bag.
(define (bag-element-count bag element)
  (hash-table-ref/default (%counts-of 'bag-element-count bag) element 0))

;; Whether set has no elements.
(define (set-empty? set) (hash-table-empty? (%counts-of 'set-empty? set)))

;; Whether the two have no element in common.
(define (set-disjoint? set1 set2)
  (let ((a (%counts-of 'set-disjoint? set1)) (b (%counts-beside 'set-disjoint? set1 set2)))
    (if (> (hash-table-size a) (hash-table-size b))
        (set-disjoint? set2 set1)
        (%table-every? a (lambda (element count) (not (hash-table-exists? b element)))))))

(define (%set-member who set element default)
  (let ((table (%counts-of who set)))
    (let-values (((key code) (%resolve-key who table element)))
      (%table-key table key default code))))

;; The element of set that is the same as element, or else default.
(define (set-member set element default) (%set-member 'set-member set element default))

;; The comparator of the elements of set.
(define (set-element-comparator set)
  (%counts-of 'set-element-comparator set)
  (if (%set? set) (%set-comparator set) (%bag-comparator set)))

;; The number of elements of set. In a bag, each counts as often as it is there.
(define (set-size set)
  (if (%set? set)
      (hash-table-size (%set-table set))
      (fold + 0 (hash-table-values (%counts-of 'set-size set)))))

;; The number of different elements of bag.
(define (bag-unique-size bag) (hash-table-size (%counts-of 'bag-unique-size bag)))

;; The oldest element of set that satisfies pred, or else (fail).
(define (set-find pred set fail)
  (let ((found (find-tail pred (hash-table-keys (%counts-of 'set-find set)))))
    (if found (car found) (fail))))

;; How many elements of set satisfy pred.
(define (set-count pred set)
  (hash-table-fold (%counts-of 'set-count set)
                   (lambda (element count sum) (if (pred element) (+ sum count) sum))
                   0))

;; Whether some element of set satisfies pred.
(define (set-any? pred set) (and (any pred (hash-table-keys (%counts-of 'set-any? set))) #t))

;; Whether every element of set satisfies pred.
(define (set-every? pred set) (and (every pred (hash-table-keys (%counts-of 'set-every? set))) #t))

;;; Updaters

;; A copy of set with the elements added.
(define (set-adjoin set . elements)
  (%set-add-all! 'set-adjoin (%set-copy 'set-adjoin set) elements))

;; Adds the elements to set, and returns set.
(define (set-adjoin! set . elements) (%set-add-all! 'set-adjoin! set elements))

(define (%set-replace! who set element)
  (let ((count (hash-table-ref/default (%counts-of who set) element 0)))
    (%set-add! who (%set-delete! who set (list element)) element count)))

;; A copy of set with element in the place of the one that is the same, if there is one.
(define (set-replace set element) (%set-replace! 'set-replace (%set-copy 'set-replace set) element))

;; Puts element in the place of the one of set that is the same, if there is one, and returns set.
(define (set-replace! set element) (%set-replace! 'set-replace! set element))

(define (%set-delete! who set elements)
  (let ((table (%counts-of who set)))
    (for-each (lambda (element) (hash-table-delete! table element)) (%check-list who elements))
    set))

;; A copy of set without the elements, however often they are there.
(define (set-delete set . elements) (%set-delete! 'set-delete (%set-copy 'set-delete set) elements))

;; Removes the elements from set, however often they are there, and returns set.
(define (set-delete! set . elements) (%set-delete! 'set-delete! set elements))

;; A copy of set without the elements of list.
(define (set-delete-all set list)
  (%set-delete! 'set-delete-all (%set-copy 'set-delete-all set) list))

;; Removes the elements of list from set, and returns set.
(define (set-delete-all! set list) (%set-delete! 'set-delete-all! set list))

;; Calls (fail insert ignore) or (succeed element update remove), which calls one of those two:
;; (insert obj), (ignore obj), (update element obj) or (remove obj). Gives set and obj.
(define (set-search! set element fail succeed)
  (define (add! element count) (%set-add! 'set-search! set element count))
  (let ((found (%set-member 'set-search! set element %absent)))
    (if (eq? found %absent)
        (fail (lambda (obj) (values (add! element 1) obj)) (lambda (obj) (values set obj)))
        (succeed found
                 (lambda (new obj) (add! found -1) (values (add! new 1) obj))
                 (lambda (obj) (values (add! found -1) obj))))))

;; Adds element to bag count times, and returns bag.
(define (bag-increment! bag element count)
  (%set-add! 'bag-increment! bag element (%bag-count 'bag-increment! count)))

;; Removes element from bag count times, or as often as it is there, and returns bag.
(define (bag-decrement! bag element count)
  (%set-add! 'bag-decrement! bag element (- (%bag-count 'bag-decrement! count))))

;;; Mapping and folding

;; A new collection of the results of proc on the elements of set. proc may also come first.
(define (set-map comparator proc set)
  (if (and (procedure? comparator) (%comparator? proc))
      (set-map proc comparator set)
      (hash-table-fold (%counts-of 'set-map set)
                       (lambda (element count result)
                         (%set-add! 'set-map result (proc element) count))
                       (%empty-set 'set-map (%set-maker set) comparator))))

(define (%set-fold who kons knil set)
  (hash-table-fold (%counts-of who set)
                   (lambda (element count state)
                     (do ((left count (- left 1)) (state state (kons element state)))
                         ((= left 0) state)))
                   knil))

;; Accumulates (kons element state) over the elements of set, oldest first, starting from knil.
(define (set-fold kons knil set) (%set-fold 'set-fold kons knil set))

;; Calls proc on each element of set, oldest first.
(define (set-for-each proc set)
  (%set-fold 'set-for-each (lambda (element state) (proc element) state) (void) set))

;; Accumulates (kons element count state) over the different elements of bag, starting from knil.
(define (bag-fold-unique kons knil bag)
  (hash-table-fold (%counts-of 'bag-fold-unique bag) kons knil))

;; Calls (proc element count) for each different element of bag.
(define (bag-for-each-unique proc bag) (hash-table-walk (%counts-of 'bag-for-each-unique bag) proc))

(define (%set-prune! who set pred verdict)
  (hash-table-prune! (lambda (element count) (if (pred element) verdict (not verdict)))
                     (%counts-of who set))
  set)

;; A copy of set with only the elements that satisfy pred.
(define (set-filter pred set) (%set-prune! 'set-filter (%set-copy 'set-filter set) pred #f))

;; Leaves in set only the elements that satisfy pred, and returns set.
(define (set-filter! pred set) (%set-prune! 'set-filter! set pred #f))

;; A copy of set without the elements that satisfy pred.
(define (set-remove pred set) (%set-prune! 'set-remove (%set-copy 'set-remove set) pred #t))

;; Removes from set the elements that satisfy pred, and returns set.
(define (set-remove! pred set) (%set-prune! 'set-remove! set pred #t))

;; Two new collections: of the elements of set that satisfy pred, and of the others.
(define (set-partition pred set)
  (let ((passed (%set-prune! 'set-partition (%set-copy 'set-partition set) pred #f)))
    (values passed (set-difference set passed))))

;;; Subsets

(define (%counts-within? a b)
  (and (<= (hash-table-size a) (hash-table-size b))
       (%table-every? a (lambda (element count) (<= count (hash-table-ref/default b element 0))))))

(define (%counts-below? a b) (and (%counts-within? a b) (not (%counts-within? b a))))

(define (%sets-related? who related? set sets)
  (%each-related? related?
                  (%counts-of who set)
                  (map (lambda (other) (%counts-beside who set other)) sets)))

;; Whether all have the same elements.
(define (set=? set . sets)
  (%sets-related? 'set=? (lambda (a b) (hash-table=? eqv-comparator a b)) set sets))

;; Whether each is a proper subset of the next.
(define (set<? set . sets) (%sets-related? 'set<? %counts-below? set sets))

;; Whether each is a proper superset of the next.
(define (set>? set . sets) (%sets-related? 'set>? (lambda (a b) (%counts-below? b a)) set sets))

;; Whether each is a subset of the next.
(define (set<=? set . sets) (%sets-related? 'set<=? %counts-within? set sets))

;; Whether each is a superset of the next.
(define (set>=? set . sets) (%sets-related? 'set>=? (lambda (a b) (%counts-within? b a)) set sets))

;;; Set theory

;; For each element of each of others, combines its count in set with its count there.
(define (%set-combine! who combine set others)
  (%counts-of who set)
  (for-each (lambda (other)
              (hash-table-walk (%counts-beside who set other)
                               (lambda (element count)
                                 (%set-recount! who set element
                                                (lambda (own) (combine own count))))))
            others)
  set)

;; Gives each element of set the count (change element count).
(define (%set-recount-all! who set change)
  (for-each (lambda (element)
              (%set-recount! who set element (lambda (count) (change element count))))
            (hash-table-keys (%counts-of who set)))
  set)

(define (%set-intersect! who set others)
  (let ((tables (map (lambda (other) (%counts-beside who set other)) others)))
    (%set-recount-all! who set
                       (lambda (element count)
                         (fold (lambda (table least)
                                 (min least (hash-table-ref/default table element 0)))
                               count
                               tables)))))

(define (%count-distance a b) (abs (- a b)))

;; A new collection of what is in any of them, as often as in the one that has it most.
(define (set-union set . sets) (%set-combine! 'set-union max (%set-copy 'set-union set) sets))

;; Like `set-union`, but changes and returns the first.
(define (set-union! set . sets) (%set-combine! 'set-union! max set sets))

;; A new collection of what is in all of them, as often as in the one that has it least.
(define (set-intersection set . sets)
  (%set-intersect! 'set-intersection (%set-copy 'set-intersection set) sets))

;; Like `set-intersection`, but changes and returns the first.
(define (set-intersection! set . sets) (%set-intersect! 'set-intersection! set sets))

;; A new collection of what is left of the first when the others are taken away.
(define (set-difference set . sets)
  (%set-combine! 'set-difference - (%set-copy 'set-difference set) sets))

;; Like `set-difference`, but changes and returns the first.
(define (set-difference! set . sets) (%set-combine! 'set-difference! - set sets))

;; A new collection of what either has beyond the other.
(define (set-xor set1 set2)
  (%set-combine! 'set-xor %count-distance (%set-copy 'set-xor set1) (list set2)))

;; Like `set-xor`, but changes and returns the first.
(define (set-xor! set1 set2) (%set-combine! 'set-xor! %count-distance set1 (list set2)))

;; A new bag of the elements of all the bags, with the sums of their counts.
(define (bag-sum bag . bags) (%set-combine! 'bag-sum + (%set-copy 'bag-sum bag) bags))

;; Like `bag-sum`, but changes and returns the first.
(define (bag-sum! bag . bags) (%set-combine! 'bag-sum! + bag bags))

(define (%bag-scale! who n bag)
  (%bag-count who n)
  (%set-recount-all! who bag (lambda (element count) (* n count))))

;; A new bag with each element of bag n times as often.
(define (bag-product n bag) (%bag-scale! 'bag-product n (%set-copy 'bag-product bag)))

;; Like `bag-product`, but changes and returns bag.
(define (bag-product! n bag) (%bag-scale! 'bag-product! n bag))

;;; Comparators

;; A sum, since the order of the elements must not count.
(define (%set-hash set)
  (let ((hash (%hashing-of 'comparator-hash (set-element-comparator set))))
    (bag-fold-unique (lambda (element count sum)
                       (modulo (+ sum (* count (%checked-hash 'comparator-hash hash element)))
                               (hash-bound)))
                     0
                     set)))

;; The comparator of sets. It has no ordering.
(define set-comparator (%make-comparator set? set=? #f %set-hash))

;; The comparator of bags. It has no ordering.
(define bag-comparator (%make-comparator bag? set=? #f %set-hash))
