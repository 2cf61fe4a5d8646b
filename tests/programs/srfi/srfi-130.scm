;;; SRFI 130: strings with cursors. What it shares with SRFI 152 is tested there.

(import (scheme base) (scheme write) (srfi 130))

(list (string-cursor-start "aλc") (string-cursor-end "aλc") (string-cursor? 0) (string-cursor? -1)) ; => (0 3 #t #f)
(list (string-cursor-next "abc" 2) (string-cursor-prev "abc" 2) (string-cursor-forward "abc" 1 2) (string-cursor-back "abc" 3 3)) ; => (3 1 3 0)
(list (string-cursor-diff "abc" 1 3) (string-cursor->index "abc" 3) (string-cursor<? 1 2)) ; => (2 3 #t)
(list (string-ref/cursor "aλc" 1) (substring/cursors "abc" 1 2) (string->list/cursors "abc" 2)) ; => (#\λ "b" (#\c))
(list (string-index "abab" #\b) (string-index "abab" #\x) (string-index "abab" #\x 1 2)) ; => (1 4 2)
(list (string-index-right "abab" #\a) (string-index-right "abab" #\x 1)) ; => (3 1)
(list (string-skip "aab" #\a) (string-skip "aa" #\a) (string-skip-right "baa" #\a) (string-skip-right "aa" #\a)) ; => (2 2 1 0)
(string-for-each-cursor display "abc" 1) ; prints: 12

(string-cursor-next "abc" 3) ; error: osier::run::out_of_range
(string-cursor-prev "abc" 0) ; error: osier::run::out_of_range
(string-index 'abc #\a) ; error: osier::run::wrong_type
