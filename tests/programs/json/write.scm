;;; json-write.

(import (scheme base) (scheme write) (srfi 1) (srfi 69) (osier base) (osier json))

(json-write (vector 1 -2.5 1e21 1/4 (expt 2 70) #t #f (json-null)))
; prints: [1,-2.5,1.0e+21,0.25,1180591620717411303424,true,false,null]
(json-write '(a "b" () #() (1 (2)))) ; prints: ["a","b",[],[],[1,[2]]]
(json-write "\"\\/\n\x1;é𝄞") ; prints: "\"\\/\n\u0001é𝄞"
(json-write (json-object 'z 1 "a" (json-object) 'z 2)) ; prints: {"z":2,"a":{}}
(json-write (alist->hash-table '((one . 1)))) ; prints: {"one":1}

;; What is shared is written twice, but a cycle has no end.
(define shared (vector 1))
(json-write (list shared shared (list shared))) ; prints: [[1],[1],[[1]]]
(vector-set! shared 0 (list 0 shared))
(json-write shared) ; error: osier::run::no_json_form
(json-write (circular-list 1 2)) ; error: osier::run::wrong_type

(json-write (list 1 car)) ; error: osier::run::no_json_form
(json-write +nan.0) ; error: osier::run::no_json_form
(json-write 1+2i) ; error: osier::run::no_json_form
(json-write '((a . 1))) ; error: osier::run::no_json_form
(json-write (alist->hash-table '(((1) . 1)))) ; error: osier::run::no_json_form

(json-object 'a) ; error: osier::run::arity
(json-object 1 2) ; error: osier::run::wrong_type
