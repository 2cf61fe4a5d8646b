;;; Mappings and hashmaps: SRFI 146. What needs an order is in `ordered-mappings.scm`.
;;;
;;; Both are a sorted tree of entries: a mapping's by key, a hashmap's by hash code. Only
;;; `%mapping-locate` knows the difference, so one procedure serves both, and the libraries export
;;; it under both names. Nothing is ever changed, so it is also its own linear-update variant.

(define-record-type %mapping
  (%make-mapping comparator tree)
  %mapping?
  (comparator %mapping-comparator)
  (tree %mapping-tree))

(define-record-type %hashmap
  (%make-hashmap comparator tree)
  %hashmap?
  (comparator %hashmap-comparator)
  (tree %hashmap-tree))

;; In a mapping, every code is 0.
(define-record-type %mapping-entry
  (%make-mapping-entry key value code)
  %mapping-entry?
  (key %mapping-entry-key)
  (value %mapping-entry-value)
  (code %mapping-entry-code))

(define (%tree-of who mapping)
  (cond ((%mapping? mapping) (%mapping-tree mapping))
        ((%hashmap? mapping) (%hashmap-tree mapping))
        (else (%wrong-type who "a mapping or a hashmap" mapping))))

(define (%mapping-with mapping tree)
  (if (%mapping? mapping)
      (%make-mapping (%mapping-comparator mapping) tree)
      (%make-hashmap (%hashmap-comparator mapping) tree)))

(define (%empty-mapping who comparator)
  (%ordering-of who comparator)
  (%make-mapping comparator #f))

(define (%empty-hashmap who comparator)
  (%hashing-of who comparator)
  (%make-hashmap comparator #f))

;; Three values: the entry of key, or #f; the index that it has, or would have; and its code.
;;
;; Different keys can tie, in their codes or in the default order, and then lie on either side of
;; each other. That order also sorts the keys of one code, so that chosen collisions do no harm.
(define (%mapping-locate who mapping key)
  (let* ((tree (%tree-of who mapping))
         (hashed? (%hashmap? mapping))
         (comparator (if hashed? (%hashmap-comparator mapping) (%mapping-comparator mapping)))
         (code (if hashed? (%checked-hash who (%hashing-of who comparator) key) 0))
         (less? (%comparator-less comparator))
         (default? (eq? less? %default<?)))
    (let search ((tree tree) (start 0))
      (if tree
          (%with-tree (tree left entry right here)
            (let* ((other (%mapping-entry-key entry))
                   (index (+ start here))
                   (side (cond ((not (= code (%mapping-entry-code entry)))
                                (- code (%mapping-entry-code entry)))
                               (default? (or (%default-atom-order key other)
                                             (%default-order key other)))
                               (hashed? 0)
                               (else (%three-way less? key other)))))
              (cond ((< side 0) (search left start))
                    ((> side 0) (search right (+ index 1)))
                    (((%comparator-same comparator) key other) (values entry index code))
                    (else (let-values (((found at code) (search left start)))
                            (if found (values found at code) (search right (+ index 1))))))))
          (values #f start code)))))

(define (%mapping-find-entry who mapping key)
  (let-values (((found index code) (%mapping-locate who mapping key))) found))

;; found, index and code are those of `%mapping-locate`.
(define (%mapping-store mapping found index code key value)
  (%mapping-with mapping ((if found %tree-replace %tree-insert)
                          (%tree-of 'mapping-set mapping)
                          index
                          (%make-mapping-entry key value code))))

(define (%mapping-without mapping index)
  (%mapping-with mapping (%tree-delete (%tree-of 'mapping-delete mapping) index)))

(define (%mapping-set key value mapping)
  (let-values (((found index code) (%mapping-locate 'mapping-set mapping key)))
    (%mapping-store mapping found index code key value)))

(define (%mapping-adjoin key value mapping)
  (let-values (((found index code) (%mapping-locate 'mapping-adjoin mapping key)))
    (if found mapping (%mapping-store mapping #f index code key value))))

(define (%mapping-delete key mapping)
  (let-values (((found index code) (%mapping-locate 'mapping-delete mapping key)))
    (if found (%mapping-without mapping index) mapping)))

(define (%check-mapping who obj)
  (%tree-of who obj)
  obj)

;; proc, which takes a key and a value, as a procedure of an entry.
(define (%of-mapping-entry proc)
  (lambda (entry) (proc (%mapping-entry-key entry) (%mapping-entry-value entry))))

(define (%mapping-fold who fold kons knil mapping)
  (fold (lambda (entry state) (kons (%mapping-entry-key entry) (%mapping-entry-value entry) state))
        knil
        (%tree-of who mapping)))

(define (%mapping-list who item mapping)
  (%tree-fold-right (lambda (entry rest) (cons (item entry) rest)) '() (%tree-of who mapping)))

;;; Constructors and conversions

;; (mapping comparator [key value] ...)
;; A mapping of those entries, in the order of comparator. Of several for one key, the first counts.
(define (mapping comparator . entries)
  (%fold-alternating 'mapping %mapping-adjoin (%empty-mapping 'mapping comparator) entries))

;; (hashmap comparator [key value] ...)
;; A hashmap of those entries, hashed by comparator. Of several for one key, the first counts.
(define (hashmap comparator . entries)
  (%fold-alternating 'hashmap %mapping-adjoin (%empty-hashmap 'hashmap comparator) entries))

;; A mapping of the key and the value that mapper gives for each seed, until one satisfies stop?.
(define (mapping-unfold stop? mapper successor seed comparator)
  (%fold-seeds %mapping-adjoin (%empty-mapping 'mapping-unfold comparator) stop? mapper successor
               seed))

;; A hashmap of the key and the value that mapper gives for each seed, until one satisfies stop?.
(define (hashmap-unfold stop? mapper successor seed comparator)
  (%fold-seeds %mapping-adjoin (%empty-hashmap 'hashmap-unfold comparator) stop? mapper successor
               seed))

;; A mapping of the entries of alist. Of several for one key, the first counts.
(define (alist->mapping comparator alist)
  (%fold-alist 'alist->mapping %mapping-adjoin (%empty-mapping 'alist->mapping comparator) alist))

;; A hashmap of the entries of alist. Of several for one key, the first counts.
(define (alist->hashmap comparator alist)
  (%fold-alist 'alist->hashmap %mapping-adjoin (%empty-hashmap 'alist->hashmap comparator) alist))

;; mapping with those entries of alist added whose keys it lacks.
(define (alist->mapping! mapping alist)
  (%fold-alist 'alist->mapping! %mapping-adjoin (%check-mapping 'alist->mapping! mapping) alist))

;; An association list of the entries of mapping, in order.
(define (mapping->alist mapping) (%mapping-list 'mapping->alist (%of-mapping-entry cons) mapping))

;; mapping itself, since it cannot change.
(define (mapping-copy mapping) (%check-mapping 'mapping-copy mapping))

;;; Questions

;; Whether obj is a mapping.
(define (mapping? obj) (%mapping? obj))

;; Whether obj is a hashmap.
(define (hashmap? obj) (%hashmap? obj))

;; Whether key has a value in mapping.
(define (mapping-contains? mapping key)
  (and (%mapping-find-entry 'mapping-contains? mapping key) #t))

;; Whether mapping has no entries.
(define (mapping-empty? mapping) (not (%tree-of 'mapping-empty? mapping)))

;; Whether the two have no key in common.
(define (mapping-disjoint? mapping1 mapping2)
  (%check-mapping 'mapping-disjoint? mapping2)
  (not (%tree-find (%in-mapping mapping2) (%tree-of 'mapping-disjoint? mapping1))))

(define (%in-mapping mapping)
  (lambda (entry) (mapping-contains? mapping (%mapping-entry-key entry))))

;; (mapping-ref mapping key [fail] [succeed])
;; The value of key in mapping, passed through succeed. If it has none, calls the thunk fail.
(define mapping-ref
  (%optional-lambda (mapping-ref mapping key) ((fail #f) (succeed #f))
    (%mapping-result 'mapping-ref (%mapping-find-entry 'mapping-ref mapping key) key fail succeed)))

(define (%mapping-result who found key fail succeed)
  (cond ((not found) (if fail (fail) (%missing-key who key)))
        (succeed (succeed (%mapping-entry-value found)))
        (else (%mapping-entry-value found))))

;; The value of key in mapping, or default if it has none.
(define (mapping-ref/default mapping key default)
  (let ((found (%mapping-find-entry 'mapping-ref/default mapping key)))
    (if found (%mapping-entry-value found) default)))

;; The comparator of the keys of mapping.
(define (mapping-key-comparator mapping)
  (if (%mapping? (%check-mapping 'mapping-key-comparator mapping))
      (%mapping-comparator mapping)
      (%hashmap-comparator mapping)))

;; The number of entries of mapping.
(define (mapping-size mapping) (%tree-size (%tree-of 'mapping-size mapping)))

;; Two values: the first key and value that satisfy (pred key value). If none do, calls fail.
(define (mapping-find pred mapping fail)
  (let ((found (%tree-find (%of-mapping-entry pred) (%tree-of 'mapping-find mapping))))
    (if found ((%of-mapping-entry values) found) (fail))))

;; How many entries of mapping satisfy (pred key value).
(define (mapping-count pred mapping)
  (%mapping-fold 'mapping-count %tree-fold (lambda (key value n) (if (pred key value) (+ n 1) n)) 0
                 mapping))

;; Whether some entry of mapping satisfies (pred key value).
(define (mapping-any? pred mapping)
  (and (%tree-find (%of-mapping-entry pred) (%tree-of 'mapping-any? mapping)) #t))

;; Whether every entry of mapping satisfies (pred key value).
(define (mapping-every? pred mapping)
  (not (mapping-any? (lambda (key value) (not (pred key value)))
                     (%check-mapping 'mapping-every? mapping))))

;; The list of the keys of mapping, in order.
(define (mapping-keys mapping) (%mapping-list 'mapping-keys %mapping-entry-key mapping))

;; The list of the values of mapping, in the order of its keys.
(define (mapping-values mapping) (%mapping-list 'mapping-values %mapping-entry-value mapping))

;; Two values: the list of the keys of mapping, and that of their values.
(define (mapping-entries mapping)
  (values (%mapping-list 'mapping-entries %mapping-entry-key mapping) (mapping-values mapping)))

;;; Updaters

;; (mapping-adjoin mapping [key value] ...)
;; mapping with those entries added whose keys it lacks.
(define (mapping-adjoin mapping . entries)
  (%fold-alternating 'mapping-adjoin %mapping-adjoin (%check-mapping 'mapping-adjoin mapping)
                     entries))

;; (mapping-set mapping [key value] ...)
;; mapping with those entries, in the place of any for the same keys.
(define mapping-set
  (case-lambda
    ((mapping key value) (%mapping-set key value mapping))
    ((mapping . entries)
     (%fold-alternating 'mapping-set %mapping-set (%check-mapping 'mapping-set mapping) entries))))

;; mapping with that entry in the place of the one for the same key, if it has one.
(define (mapping-replace mapping key value)
  (let-values (((found index code) (%mapping-locate 'mapping-replace mapping key)))
    (if found (%mapping-store mapping found index code key value) mapping)))

;; mapping without the keys.
(define (mapping-delete mapping . keys)
  (fold %mapping-delete (%check-mapping 'mapping-delete mapping) keys))

;; mapping without the keys in list.
(define (mapping-delete-all mapping list)
  (fold %mapping-delete (%check-mapping 'mapping-delete-all mapping)
        (%check-list 'mapping-delete-all list)))

;; Two values: mapping, with (fail) as the value of key if that has none; and the value of key.
(define (mapping-intern mapping key fail)
  (let-values (((found index code) (%mapping-locate 'mapping-intern mapping key)))
    (if found
        (values mapping (%mapping-entry-value found))
        (let ((value (fail))) (values (%mapping-store mapping #f index code key value) value)))))

;; (mapping-update mapping key proc [fail] [succeed])
;; mapping where key has what proc makes of (mapping-ref mapping key fail succeed).
(define mapping-update
  (%optional-lambda (mapping-update mapping key proc) ((fail #f) (succeed #f))
    (let-values (((found index code) (%mapping-locate 'mapping-update mapping key)))
      (%mapping-store mapping found index code key
                      (proc (%mapping-result 'mapping-update found key fail succeed))))))

;; mapping where key has what proc makes of its value, or of default if it has none.
(define (mapping-update/default mapping key proc default)
  (mapping-update (%check-mapping 'mapping-update/default mapping) key proc (lambda () default)))

;; (mapping-pop mapping [fail])
;; Three values: mapping without its first entry, and that key and value. If it is empty, calls
;; fail.
(define mapping-pop
  (%optional-lambda (mapping-pop mapping) ((fail #f))
    (let ((tree (%tree-of 'mapping-pop mapping)))
      (cond (tree (let ((entry (%tree-ref tree 0)))
                    (values (%mapping-without mapping 0) (%mapping-entry-key entry)
                            (%mapping-entry-value entry))))
            (fail (fail))
            (else (%wrong-type 'mapping-pop "a mapping with an entry" mapping))))))

;; Calls (fail insert ignore) or (succeed key value update remove), which calls one of those two:
;; (insert value obj), (ignore obj), (update key value obj) or (remove obj). Gives the result and
;; obj.
(define (mapping-search mapping key fail succeed)
  (let-values (((found index code) (%mapping-locate 'mapping-search mapping key)))
    (if found
        (succeed (%mapping-entry-key found)
                 (%mapping-entry-value found)
                 (lambda (key value obj)
                   (values (%mapping-set key value (%mapping-without mapping index)) obj))
                 (lambda (obj) (values (%mapping-without mapping index) obj)))
        (fail (lambda (value obj) (values (%mapping-store mapping #f index code key value) obj))
              (lambda (obj) (values mapping obj))))))

;;; Mapping and folding

;; One of the same kind as mapping, of the key and the value that (proc key value) gives for each
;; entry.
(define (mapping-map proc comparator mapping)
  (%mapping-fold 'mapping-map %tree-fold
                 (lambda (key value result)
                   (let-values (((key value) (proc key value))) (%mapping-adjoin key value result)))
                 ((if (%hashmap? mapping) %empty-hashmap %empty-mapping) 'mapping-map comparator)
                 mapping))

;; Calls (proc key value) for each entry of mapping, in order.
(define (mapping-for-each proc mapping)
  (%mapping-fold 'mapping-for-each %tree-fold (lambda (key value state) (proc key value) state)
                 (void) mapping))

;; Accumulates (kons key value state) over the entries of mapping, in order, starting from knil.
(define (mapping-fold kons knil mapping) (%mapping-fold 'mapping-fold %tree-fold kons knil mapping))

;; The list of the results of (proc key value) on the entries of mapping, in order.
(define (mapping-map->list proc mapping)
  (map (%of-mapping-entry proc) (%mapping-list 'mapping-map->list values mapping)))

(define (%mapping-filter who keep? mapping)
  (%mapping-with mapping (%tree-filter keep? (%tree-of who mapping))))

;; mapping with only the entries that satisfy (pred key value).
(define (mapping-filter pred mapping)
  (%mapping-filter 'mapping-filter (%of-mapping-entry pred) mapping))

;; mapping without the entries that satisfy (pred key value).
(define (mapping-remove pred mapping)
  (%mapping-filter 'mapping-remove (%of-mapping-entry (lambda (key value) (not (pred key value))))
                   mapping))

;; Two values: mapping with only the entries that satisfy (pred key value), and without them.
(define (mapping-partition pred mapping)
  (values (%mapping-filter 'mapping-partition (%of-mapping-entry pred) mapping)
          (mapping-remove pred mapping)))

;;; Submappings

;; Whether the size of each is size-related? to that of the next, which has all its entries.
(define (%mappings-nested? who size-related? comparator mappings)
  (let ((same? (%equality-of who comparator)))
    (for-each (lambda (mapping) (%check-mapping who mapping)) mappings)
    (%each-related?
     (lambda (a b)
       (and (size-related? (mapping-size a) (mapping-size b))
            (mapping-every? (lambda (key value)
                              (let ((found (%mapping-find-entry who b key)))
                                (and found (same? value (%mapping-entry-value found)))))
                            a)))
     (car mappings)
     (cdr mappings))))

;; Whether all have one key comparator and the same entries. comparator compares the values.
(define (mapping=? comparator mapping . mappings)
  (let ((keys (mapping-key-comparator (%check-mapping 'mapping=? mapping))))
    (and (every (lambda (other)
                  (eq? keys (mapping-key-comparator (%check-mapping 'mapping=? other))))
                mappings)
         (%mappings-nested? 'mapping=? = comparator (cons mapping mappings)))))

;; Whether the entries of each are a proper subset of those of the next.
(define (mapping<? comparator mapping . mappings)
  (%mappings-nested? 'mapping<? < comparator (cons mapping mappings)))

;; Whether the entries of each are a proper superset of those of the next.
(define (mapping>? comparator mapping . mappings)
  (%mappings-nested? 'mapping>? < comparator (reverse (cons mapping mappings))))

;; Whether the entries of each are a subset of those of the next.
(define (mapping<=? comparator mapping . mappings)
  (%mappings-nested? 'mapping<=? <= comparator (cons mapping mappings)))

;; Whether the entries of each are a superset of those of the next.
(define (mapping>=? comparator mapping . mappings)
  (%mappings-nested? 'mapping>=? <= comparator (reverse (cons mapping mappings))))

;;; Set theory. Where it can, each goes over the smaller of two.

(define (%mappings-combine who combine mapping others)
  (fold (lambda (b a) (combine a b (< (mapping-size a) (mapping-size (%check-mapping who b)))))
        (%check-mapping who mapping)
        others))

;; The entries of all. Of several for one key, the first counts.
(define (mapping-union mapping . mappings)
  (%mappings-combine 'mapping-union
                     (lambda (a b smaller?)
                       (if smaller?
                           (mapping-fold %mapping-set b a)
                           (mapping-fold %mapping-adjoin a b)))
                     mapping mappings))

;; The entries of the first whose keys all the others have.
(define (mapping-intersection mapping . mappings)
  (%mappings-combine 'mapping-intersection
                     (lambda (a b smaller?)
                       (%mapping-filter 'mapping-intersection (%in-mapping b) a))
                     mapping mappings))

;; The entries of the first whose keys none of the others has.
(define (mapping-difference mapping . mappings)
  (%mappings-combine 'mapping-difference
                     (lambda (a b smaller?)
                       (if smaller?
                           (mapping-remove (lambda (key value) (mapping-contains? b key)) a)
                           (mapping-delete-all a (mapping-keys b))))
                     mapping mappings))

;; The entries whose keys only one of the two has.
(define (mapping-xor mapping1 mapping2)
  (mapping-union (mapping-difference (%check-mapping 'mapping-xor mapping1)
                                     (%check-mapping 'mapping-xor mapping2))
                 (mapping-difference mapping2 mapping1)))

;;; Comparators

;; A sum over the entries, since those of one code may lie in any order.
(define (%mapping-hash hash-value mapping)
  (let ((hash-key (%comparator-hash (mapping-key-comparator mapping))))
    (mapping-fold (lambda (key value sum)
                    (modulo (+ sum (hash (cons (and hash-key (hash-key key)) (hash-value value))))
                            (hash-bound)))
                  0
                  mapping)))

(define (%mapping-less? comparator a b)
  (let ((entries (make-pair-comparator (mapping-key-comparator a) comparator)))
    (<? (make-list-comparator entries list? null? car cdr) (mapping->alist a) (mapping->alist b))))

(define (%comparator-of-mappings who test ordered? comparator)
  (let ((hash (%comparator-hash (%check-comparator who comparator))))
    (%make-comparator test
                      (lambda (a b) (mapping=? comparator a b))
                      (and ordered?
                           (%comparator-less comparator)
                           (lambda (a b) (%mapping-less? comparator a b)))
                      (and hash (lambda (mapping) (%mapping-hash hash mapping))))))

;; A comparator of mappings whose values comparator compares, in the lexicographic order of their
;; entries.
(define (make-mapping-comparator comparator)
  (%comparator-of-mappings 'make-mapping-comparator mapping? #t comparator))

;; A comparator of hashmaps whose values comparator compares. It has no ordering.
(define (make-hashmap-comparator comparator)
  (%comparator-of-mappings 'make-hashmap-comparator hashmap? #f comparator))

(define (%default-mapping=? a b) (mapping=? default-comparator a b))

(define (%default-mapping<? a b) (%mapping-less? default-comparator a b))

(define (%default-mapping-hash mapping) (%mapping-hash default-hash mapping))

;; The comparator of mappings that compares their values by the default comparator.
(define mapping-comparator
  (%make-comparator mapping? %default-mapping=? %default-mapping<? %default-mapping-hash))

;; The comparator of hashmaps that compares their values by the default comparator.
(define hashmap-comparator (%make-comparator hashmap? %default-mapping=? #f %default-mapping-hash))
