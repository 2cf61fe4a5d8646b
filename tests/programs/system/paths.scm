;;; Paths as text.

(equal? (path-join "a" "b/" "c.txt") (cond-expand (windows "a\\b/c.txt") (else "a/b/c.txt"))) ; => #t
(list (path-join "a" "/b") (path-join "" "b")) ; => ("/b" "b")
(map path-directory '("a/b/c" "a/b/" "a" "/a" "/" "")) ; => ("a/b" "a" "." "/" "/" ".")
(map path-file-name '("a/b.txt" "a/b/" "/" "a/..")) ; => ("b.txt" "b" #f #f)
(map path-extension '("a.tar.gz" "a.d/b" ".profile" "a.")) ; => ("gz" #f #f "")
(map path-strip-extension '("d/a.tar.gz" "a.d/b" ".profile" "..")) ; => ("d/a.tar" "a.d/b" ".profile" "..")
(path-join "a" 'b) ; error: osier::run::wrong_type
