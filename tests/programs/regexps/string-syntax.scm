;;; The usual notation, with no import.

(define (search pattern text . flags)
  (cond ((regexp-search (apply string->regexp pattern flags) text) => regexp-match->list) (else #f)))

(search "(\\w+)@([a-z.]+?)\\.(com|org)\\b" "to: zoë@a.b.org!") ; => ("zoë@a.b.org" "zoë" "a.b" "org")
(list (search "^b$" "a\nb\n") (search "^b$" "a\nb\n" 'm) (search "a.b" "a\nb") (search "a.b" "a\nb" 's)) ; => (#f ("b") #f ("a\nb"))
(list (search "a b # c" "ab" 'x) (search "é" "É" 'i) (search "(?i:a)b" "AB") (search "a(?i)b|c" "C")) ; => (("ab") ("É") #f ("C"))
(list (search "\\p{Greek}+" "aλμb") (search "[\\d&&[^0-4]]+" "3456") (search "[[:^alpha:]]" "a-")) ; => (("λμ") ("56") ("-"))
(list (search "\\d" "٣") (search "(?-u)\\d" "٣") (search "(?i)\\P{Lu}" "aA1")) ; => (("٣") #f ("1"))
(regexp-match->list (regexp-search '(: ($ "a") (pcre "(b)(?P<last>c)")) "abc")) ; => ("abc" "a" "b" "c")
(regexp->sre (string->regexp "a+" 'i)) ; => (pcre "a+" i)

(string->regexp "a(") ; error: osier::run::regexp
(string->regexp "(a)\\1") ; error: osier::run::regexp
(string->regexp "a(?=b)") ; error: osier::run::regexp
(string->regexp "a*+") ; error: osier::run::regexp
(string->regexp "\\p{Nonsense}") ; error: osier::run::regexp
(string->regexp "a" 'g) ; error: osier::run::wrong_type
(string->regexp 'a) ; error: osier::run::wrong_type
