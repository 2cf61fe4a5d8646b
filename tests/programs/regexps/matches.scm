;;; Searching, and what is done with the matches.

(define found (regexp-search '(: (or (-> n "a") (-> n "é")) ($ (+ num))) "λλé12"))
(list (regexp-match? found) (regexp-match? "x") (regexp-match-count found) (regexp-match-submatch found 'n)) ; => (#t #f 3 "é")
(map (lambda (field) (regexp-match-submatch-start found field)) '(0 1 n 3)) ; => (2 #f 2 3)
(regexp-match-submatch-end found 3) ; => 5
(regexp-match-submatch found 4) ; error: osier::run::out_of_range
(regexp-match-submatch found 'm) ; error: osier::run::wrong_type
(regexp-search "a" "abc" 2 1) ; error: osier::run::out_of_range
(guard (e (#t (error-object-message e))) (regexp-split "a" 5)) ; => "regexp-split: expected a string, got"

(regexp-fold '(+ num) (lambda (i m text all) (cons i all)) '() "a1b22c" (lambda (i m text all) (list i m all))) ; => (5 #f (2 0))
(list (regexp-split '(",;") "a,,b;") (regexp-split '(* num) "a1b") (regexp-split "," "a,b,c" 2 4)) ; => (("a" "" "b" "") ("a" "b") ("b" ""))
(list (regexp-partition '(+ num) "") (regexp-partition '(* num) "1a22")) ; => (("") ("" "1" "a" "22"))
(list (regexp-replace "a" "banana" "o") (regexp-replace "a" "banana" "o" 0 #f 2) (regexp-replace "a" "banana" "o" 0 #f 3)) ; => ("bonana" "banano" "banana")
(regexp-replace '($ "c") "abcde" '("<" post 1 pre ">") 1 4) ; => "b<dcb>d"
(list (regexp-replace-all '(* "x") "aλ" "-") (regexp-replace-all '(: bos "a") "aaa" "-")) ; => ("-a-λ-" "-aa")

;; An SRE is remembered by its content.
(define sre (list ': (string #\a)))
(regexp-matches? sre "a") ; => #t
(string-set! (cadr sre) 0 #\b)
(regexp-matches? sre "a") ; => #f

;; Backtracking would never find these groups.
(regexp-match->list (regexp-search '(or (: (* (* "a")) "b") ($ (+ "a"))) (make-string 40 #\a) 10)) ; => ("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa" "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa")

;; A match that is longer than a piece of the search, and leaves too many choices to go back to.
(define long (string-append "<" (make-string 17000 #\λ) "=1>"))
(regexp-match-submatch-start (regexp-search '(: "<" (* any) ($ "=" num)) long) 1) ; => 17001
(regexp-matches? '(: (* (* "a")) "b") (make-string 5000 #\a)) ; => #f

;; The names give way to a program's own.
(define (twice) (rx 2))
(define (rx n) (* n 2))
(twice) ; => 4
