;;; Until a file that is loaded later defines the names, they are the standard ones.
(define (use-match) (match 1 (list 2)))
(define (use-while) (while #f 2) (while #f 3))
(define (use-format) (format "~a" 1))
(define (use-patterns) (match '(1 2) ((a . _) a)))
(list (use-match) (use-format)) ; => (2 "1")
(for-each load '("programs/fallbacks/files/own.scm"))
(list (use-match) (use-while) (use-format)) ; => ((own 1 (2)) (own #f 3) (own "~a" 1))
;; What could never have been a call stays syntax.
(use-patterns) ; => 1
