;;; SRFI 13: strings. What it shares with SRFI 152 is tested there.

(import (scheme base) (scheme char) (srfi 13) (srfi 14) (srfi 69) (srfi 152))

(define (changed change! text . arguments)
  (let ((copy (string-copy text))) (apply change! copy arguments) copy))

(list (string-index "ab1" char-set:digit) (string-count "a1b2" char-set:digit) (string-trim-both "1a2" char-set:digit)) ; => (2 2 "a")
(list (string-delete #\a "banana") (string-filter char-set:letter "a-λ")) ; => ("bnn" "aλ")
(list (string-tokenize " to be, or ") (string-tokenize "a1 b22" char-set:digit 0 5) (string-tokenize "")) ; => (("to" "be," "or") ("1" "2") ())

(list (string< "abc" "abd") (string= "xabc" "abcy" 1 4 0 3) (string<> "a" "a") (string>= "ab" "abc")) ; => (#t #t #f #f)
(list (string-ci= "Λx" "λX") (string-ci< "a" "B") (string-ci> "a" "B")) ; => (#t #t #f)
(define (order compare . arguments)
  (apply compare (car arguments) (cadr arguments) - list vector (cddr arguments)))
(list (order string-compare "abc" "abd") (order string-compare "ab" "ab") (order string-compare "xab" "a" 1)) ; => (-2 (2) #(2))
(order string-compare-ci "aB" "Ab") ; => (2)
(list (string-prefix-length-ci "ABc" "abd") (string-suffix-length-ci "aBC" "bc") (string-prefix-ci? "A" "ab") (string-suffix-ci? "A" "ab")) ; => (2 2 #t #f)
(string-contains-ci "a Geek" "EE" 1) ; => 3
(list (= (string-hash "xab" 0 1) (string-hash "ab")) (= (string-hash-ci "AB" 99) (string-hash-ci "ab" 99))) ; => (#t #t)

(list (string-titlecase "3com makes ǆ rOUTERS") (string-upcase "abc" 1) (string-downcase "ABC" 0 1)) ; => ("3Com Makes ǅ Routers" "BC" "a")
(list (changed string-upcase! "aßÿ") (changed string-downcase! "ABC" 1 2) (changed string-reverse! "abcd" 1)) ; => ("AßŸ" "AbC" "adcb")
(list (string-map char-upcase "abc" 1) (changed (lambda (text) (string-map! char-upcase text 2)) "abc")) ; => ("BC" "abC")
(string-for-each (lambda (char) (write-char char)) "abcd" 1 3) ; prints: bc
(list (xsubstring "abcdef" 2) (xsubstring "abc" -1 5) (changed string-xcopy! "....." 1 "ab" 0 3)) ; => ("cdefab" "cabcab" ".aba.")
(list (substring/shared "abc" 1) (string-concatenate/shared '("a" "b"))) ; => ("bc" "ab")

(let-string-start+end (start end rest) 'mine "abc" '(1 2 x) (list start end rest)) ; => (1 2 (x))
(let-string-start+end (start end) car "abc" '() (list start end)) ; => (0 3)
(list (substring-spec-ok? "abc" 1 3) (substring-spec-ok? "abc" 2 1)) ; => (#t #f)
(check-substring-spec 'mine "abc" 0 4) ; error: osier::run::out_of_range

(define restarts (make-kmp-restart-vector "abac"))
restarts ; => #(-1 0 0 1)
(string-kmp-partial-search "abac" restarts "xabab" 0) ; => 2
(string-kmp-partial-search "abac" restarts "acx" 2) ; => -2
