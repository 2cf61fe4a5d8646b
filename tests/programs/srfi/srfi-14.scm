;;; SRFI 14: sets of characters.

(import (scheme base) (scheme char) (srfi 14))

(define abc (char-set #\c #\a #\b #\a))
(define bcd (string->char-set "dcb"))
(define (texts . sets) (map char-set->string sets))

(list (char-set? abc) (char-set? "abc") (char-set->list abc)) ; => (#t #f (#\a #\b #\c))
(texts (list->char-set '(#\λ) abc) (->char-set #\x) (->char-set "yx") (char-set-copy bcd)) ; => ("abcλ" "x" "xy" "bcd")
(texts (ucs-range->char-set 48 51) (ucs-range->char-set! 48 48 #t abc)) ; => ("012" "abc")
(texts (char-set-union abc bcd) (char-set-intersection abc bcd) (char-set-difference abc bcd) (char-set-xor abc bcd)) ; => ("abcd" "bc" "a" "ad")
(call-with-values (lambda () (char-set-diff+intersection abc bcd)) texts) ; => ("a" "bc")
(texts (char-set-adjoin abc #\z) (char-set-delete! abc #\b #\z) abc) ; => ("abcz" "ac" "abc")
(list (char-set=) (char-set= abc (->char-set "abc") bcd) (char-set<= char-set:empty abc char-set:letter) (char-set<= abc bcd)) ; => (#t #f #t #f)
(= (char-set-hash abc 97) (char-set-hash (ucs-range->char-set 97 100) 97)) ; => #t

(char-set-fold cons '() abc) ; => (#\c #\b #\a)
(texts (char-set-map char-upcase abc) (char-set-filter char-numeric? char-set:hex-digit abc)) ; => ("ABC" "0123456789abc")
(texts (char-set-unfold null? car cdr '(#\z) abc)) ; => ("abcz")
(list (char-set-count char-upper-case? char-set:hex-digit) (char-set-any digit-value char-set:hex-digit) (char-set-every char->integer abc)) ; => (6 0 99)
(char-set-ref abc (char-set-cursor-next abc (char-set-cursor abc))) ; => #\b
(end-of-char-set? (char-set-cursor char-set:empty)) ; => #t

(map (lambda (set) (char-set-contains? set #\٣)) (list char-set:digit char-set:letter char-set:graphic char-set:ascii)) ; => (#t #f #t #f)
(map char-set-size (list char-set:full char-set:iso-control char-set:title-case char-set:whitespace)) ; => (1112064 65 31 25)

;; The surrogates are no characters, so their neighbours are next to each other.
(define halves (char-set-union (ucs-range->char-set 0 #xD800) (ucs-range->char-set #xDFFF #x200000)))
(list (char-set= halves char-set:full) (char-set-size (char-set-complement halves))) ; => (#t 0)
(map char->integer (char-set->list (ucs-range->char-set #xD7FF #xE001))) ; => (55295 57344)
(char-set-fold (lambda (char count) (+ count 1)) 0 (char-set #\xD7FF #\xE000 #\x10FFFF)) ; => 3

(char-set 1) ; error: osier::run::wrong_type
(char-set-union abc "d") ; error: osier::run::wrong_type
(char-set-ref abc 0) ; error: osier::run::wrong_type
(ucs-range->char-set 0 #x110001 #t) ; error: osier::run::wrong_type
