;;; The makers of large data. `n` is the size.

;; A procedure that calls thunk so many times, and tells whether any call went without an error.
(define (repeater thunk)
  (lambda (times)
    (let ((succeeded #f))
      (let retry ()
        (guard (error (#t (retry)))
          (do () ((<= times 0) succeeded)
            (set! times (- times 1))
            (thunk)
            (set! succeeded #t)))))))

(define (nest count wrap) (do ((i 0 (+ i 1)) (x '() (wrap x))) ((= i count) x)))

;; Numbers.
(define (last-index) (- n 1))
(define (huge-count) (* 30 n))
(define (bignum) (- (arithmetic-shift 1 (* 8 n)) 12345))
(define (negative-bignum) (- (bignum)))
(define (big-ratio) (+ (/ 1 (bignum)) 1))
(define (big-complex) (make-rectangular (bignum) (bignum)))

;; Text.
(define (text) (make-string (* 4 n) #\a))
(define (wide-text) (make-string (* 4 n) #\Σ))
(define (digits) (make-string n #\7))
(define (directives) (string-concatenate (make-list n "~c")))
(define (words) (string-concatenate (make-list (quotient n 100) (string-join (make-list 100 "a")))))
(define (brackets) (string-append (make-string (quotient n 25) #\[) (make-string (quotient n 25) #\])))
(define (long-symbol) (string->symbol (text)))
(define (long-keyword) (string->keyword (text)))
(define (bytes) (make-bytevector (* 16 n) 97))

;; Collections. What is shared is far larger to walk than to hold.
(define (long-list) (iota n))
(define (char-list) (make-list n #\λ))
(define (alist) (map (lambda (i) (cons i i)) (iota (quotient n 2))))
(define (deep-list) (nest n list))
(define (shared-tree) (nest 100 (lambda (x) (list x x))))
(define (shared-texts) (make-list (quotient n 10) (wide-text)))
(define (shared-bignums) (make-list (quotient n 10) (bignum)))
(define (shared-lists) (make-list (quotient n 10) (iota (quotient n 10))))
(define (shared-vectors) (make-list (quotient n 10) (make-vector n 0)))
(define (ring) (let ((items (iota n))) (set-cdr! (last-pair items) items) items))
(define (long-vector) (list->vector (iota n)))
(define (char-vector) (make-vector n #\λ))
(define (deep-vector) (nest n vector))
(define (shared-vector) (make-vector n (wide-text)))
(define (table-of key)
  (do ((table (make-hash-table)) (i 0 (+ i 1))) ((= i (quotient n 4)) table)
    (hash-table-set! table (key i) i)))
(define (big-table) (table-of values))
(define (text-table) (table-of number->string))

;; The collections of other libraries. They take longer to build, and so are smaller.
(define (from library name) (eval name (environment library)))
(define (comparator) ((from '(srfi 128) 'make-default-comparator)))
(define (pairs count) (map (lambda (i) (cons i i)) (iota count)))
(define (set-of count) ((from '(srfi 113) 'list->set) (comparator) (iota count)))
(define (bag-of count) ((from '(srfi 113) 'list->bag) (comparator) (iota count)))
(define (mapping-of count) ((from '(srfi 146) 'alist->mapping) (comparator) (pairs count)))
(define (hashmap-of count) ((from '(srfi 146 hash) 'alist->hashmap) (comparator) (pairs count)))
(define (big-set) (set-of (quotient n 50)))
(define (big-bag) (bag-of (quotient n 50)))
(define (big-mapping) (mapping-of (quotient n 100)))
(define (big-hashmap) (hashmap-of (quotient n 100)))
(define (chars-of codes) ((from '(srfi 14) 'list->char-set) (map integer->char codes)))
(define (few-chars) (chars-of '(2 97)))
(define (many-chars) (chars-of (iota (quotient n 2) 65536 2)))
(define (stream-over items) ((from '(srfi 41) 'list->stream) items))
(define (long-stream) (stream-over (iota (quotient n 10))))
(define (endless-generator) (lambda () 1))
(define (ambiguous-regexp) '(: (* ($ (or any (: any any)))) "a" (= 20 any) "b"))
(define (long-regexp) (make-string (quotient n 25) #\a))

;; Ports.
(define (text-port) (open-input-string (wide-text)))
(define (word-port) (open-input-string (string-append "(" (words) ")")))
(define (bracket-port) (open-input-string (brackets)))
(define (digit-port) (open-input-string (digits)))
(define (quoted-port) (open-input-string (string-append "\"" (wide-text) "\"")))
(define (byte-port) (open-input-bytevector (bytes)))
(define (full-port) (let ((port (open-output-string))) (write-string (wide-text) port) port))
(define (full-byte-port) (let ((port (open-output-bytevector))) (write-bytevector (bytes) port) port))

;; zLisp's values.
(define (zlisp-vector) ((first zlisp-makers) (iota n)))
(define (zlisp-map) (apply (second zlisp-makers) (iota (quotient n 5))))
(define (zlisp-atom) ((third zlisp-makers) 0))

;; Procedures of any arguments.
(define (refuse . arguments) #f)
(define (echo . arguments) (if (pair? arguments) (car arguments) 0))

;; Other objects.
(define (failure message) (guard (caught (#t caught)) (error message)))
(define (long-failure) (failure (wide-text)))
(define (runner) (eval '(test-runner-null) (environment '(srfi 64))))
(define setting (make-parameter 0))
(define variable0 0)
