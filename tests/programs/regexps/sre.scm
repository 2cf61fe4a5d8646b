;;; SRFI 115's notation.

(import (scheme base) (srfi 14) (srfi 115))

(define (search . arguments) (cond ((apply regexp-search arguments) => regexp-match->list) (else #f)))
(define (whole . arguments) (cond ((apply regexp-matches arguments) => regexp-match->list) (else #f)))

(list (search "a.c" "abc a.c") (search '(or "a" "ab") "ab") (whole '(or "a" "ab") "ab")) ; => (("a.c") ("a") ("ab"))
(list (search '(or) "a") (search '(:) "a")) ; => (#f (""))
(search '(: ($ (*? any)) ($ (** 2 3 num)) ($ (? "x")) (? ($ "y"))) "ab1234") ; => ("ab123" "ab" "123" "" #f)
(list (whole '(= 2 "ab") "abab") (whole '(>= 3 "ab") "abab") (search '(**? 1 3 "a") "aaa")) ; => (("abab") #f ("a"))
(search '(: (w/nocapture ($ "a")) (= 0 ($ "x")) ($ "b")) "ab") ; => ("ab" #f "b")
(let ((unit "px")) (search (rx (+ num) ,unit) "12px")) ; => ("12px")

;; Classes
(regexp-extract '(+ (- (/ "az") ("aeiou"))) "strength") ; => ("str" "ngth")
(regexp-extract `(+ (& alpha (~ ,char-set:ascii))) "aéλ1中b") ; => ("éλ" "中")
(regexp-extract '(w/ascii (+ alpha)) "aéb") ; => ("a" "b")
(list (whole '(w/nocase "σk") "ςK") (whole '(w/ascii (w/nocase "k")) "\x212A;")) ; => (("ςK") #f)
(list (search '(w/nocase (~ ("Aab"))) "B") (whole '(w/nocase (+ lower)) "aB")) ; => (#f ("aB"))
(whole '(= 300 alpha) (make-string 299 #\λ)) ; => #f
(whole (char-set->sre (char-set #\a #\b #\λ)) "λ") ; => ("λ")

;; Assertions see no further than the range.
(list (search '(: bos "b" eos) "abc" 1 2) (search '(: bow "b" eow) "abc" 1 2) (search '(: bow "b") "abc")) ; => (("b") ("b") #f)
(regexp-extract '(: bol (+ nonl) eol) "a\r\nb\rc\n") ; => ("a" "b" "c")
(regexp-extract 'word "Zoë, λx_1 é") ; => ("Zoë" "λx_1" "é")
(regexp-match-submatch-start (regexp-search '(w/ascii nwb) "aéb  ") 0) ; => 4
(map string-length (regexp-extract 'grapheme "e\x301;\r\n🇩🇪🇫🇷x")) ; => (2 2 2 2 1)
(search '(: "e" eog) "e\x301;") ; => #f

;; What is refused
(map valid-sre? (list '(+ num) (rx) '(+ nmu) '(/ "a") '(/ "za") '(** 2 1 "a") '(~ "ab") '(: . "a") 5 '())) ; => (#t #t #f #f #f #f #f #f #f #f)
(regexp '(: ($ any) (backref 1))) ; error: osier::run::regexp
(regexp '(look-ahead "a")) ; error: osier::run::regexp
(regexp '(= 1000 (= 1000 any))) ; error: osier::run::regexp
(regexp '#0=(* #0#)) ; error: osier::run::regexp
(regexp '#1=(: . #1#)) ; error: osier::run::wrong_type
(define (nested depth) (if (= depth 0) "a" (list '$ (nested (- depth 1)))))
(map valid-sre? (list (nested 250) (nested 251))) ; => (#t #f)
(cond-expand ((or regexp-backrefs regexp-look-around) 'wrong) ((and regexp-unicode regexp-non-greedy) 'right)) ; => right
