(define-record-type <node> (node name next) node? (name node-name) (next node-next set-next!))
(define-record-type nothing (make-nothing) nothing?)
(json-write (node 'a (list (node "b" (make-nothing)))))
; prints: {"name":"a","next":[{"name":"b","next":{}}]}
(define ring (node 1 #f))
(json-write (vector ring ring)) ; prints: [{"name":1,"next":false},{"name":1,"next":false}]
(set-next! ring (node 2 ring))
(json-write ring) ; error: osier::run::no_json_form
(json-write (node 1 car)) ; error: osier::run::no_json_form
(json-write (delay 1)) ; error: osier::run::no_json_form

;; No key is written twice.
(define-syntax define-twins
  (syntax-rules () ((_ make field) (define-record-type twins (make a field) #f (a) (field)))))
(define-twins twins-of a)
(json-write (twins-of 1 2)) ; prints: {"a":2}
