;;; SRFI 146: mappings and hashmaps.

(import (scheme base) (srfi 1) (srfi 128) (srfi 132) (srfi 146) (srfi 146 hash))

(define d default-comparator)
(define (all thunk) (call-with-values thunk list))
(define m (mapping d 'c 3 'a 1 'b 2 'a 0))

(map mapping->alist (list (mapping-set m 'a 9 'd 4) (mapping-adjoin m 'a 9) (mapping-delete m 'b 'z) m))
; => (((a . 9) (b . 2) (c . 3) (d . 4)) ((a . 1) (b . 2) (c . 3)) ((a . 1) (c . 3)) ((a . 1) (b . 2) (c . 3)))
(list m (mapping-ref m 'b list -) (mapping-ref m 'z list) (mapping-ref/default m 'z 0)) ; => (#<mapping> -2 () 0)
(mapping-ref m 'z) ; error: osier::run::missing_key
(mapping-values (mapping-update/default (mapping-update m 'a -) 'z - 7)) ; => (-1 2 3 -7)
(list (cdr (all (lambda () (mapping-pop m)))) (all (lambda () (mapping-max-entry m)))) ; => ((a 1) (c 3))
(map mapping-keys (all (lambda () (mapping-split m 'b)))) ; => ((a) (a b) (b) (b c) (c))
(list (mapping-key-successor m 'bb list) (mapping-key-predecessor m 'a list)) ; => (c ())
(mapping-keys (mapping-catenate d m 'd 4 (mapping d 'e 5))) ; => (a b c d e)
(map (lambda (combine) (mapping->alist (combine (mapping d 'a 0 'z 0) m)))
     (list mapping-union mapping-intersection mapping-difference mapping-xor))
; => (((a . 0) (b . 2) (c . 3) (z . 0)) ((a . 0)) ((z . 0)) ((b . 2) (c . 3) (z . 0)))
(list (mapping>? d m (mapping d 'a 1)) (mapping>? d m (mapping d 'a 2)) (<? d m (mapping d 'b 0))) ; => (#t #f #t)
(mapping-min-key (mapping d)) ; error: osier::run::wrong_type
(mapping-min-key (hashmap d 1 1)) ; error: osier::run::wrong_type
(mapping d 'a) ; error: osier::run::wrong_type
(mapping (make-comparator symbol? eq? #f symbol-hash)) ; error: osier::run::wrong_type

;; Both kinds agree with a list, also where keys tie in their order or in their codes.
(define (agrees? empty keys)
  (let loop ((i 0) (mapping empty) (model '()))
    (if (= i 60)
        (lset= eq? model (mapping-keys mapping))
        (let ((key (list-ref keys (modulo (* i i 7) (length keys)))))
          (and (eq? (mapping-contains? mapping key) (and (memq key model) #t))
               (if (= (modulo i 3) 2)
                   (loop (+ i 1) (mapping-delete mapping key) (delete key model eq?))
                   (loop (+ i 1) (mapping-set mapping key i) (lset-adjoin eq? model key))))))))

(list (agrees? (mapping real-comparator) (iota 37))
      (agrees? (hashmap d) (iota 37))
      (agrees? (mapping eq-comparator) (list-tabulate 37 (lambda (n) (list (modulo n 3)))))
      (agrees? (hashmap (make-comparator integer? = #f (lambda (n) (modulo n 3)))) (iota 37)))
; => (#t #t #t #t)

(define h (alist->hashmap string-ci-comparator '(("a" . 1) ("B" . 2) ("A" . 3))))
(list (hashmap? h) (mapping? h) (hashmap-ref h "b") (list-sort < (hashmap-values h))) ; => (#t #f 2 (1 2))
(hashmap? (hashmap-map values d h)) ; => #t
(hashmap-ref (hashmap d (hashmap d 1 2 3 4) 'found) (hashmap d 3 4 1.0 2)) ; => found
