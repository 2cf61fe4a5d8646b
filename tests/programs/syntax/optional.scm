(define* (span a #:optional (b (+ a 1)) c) (list a b c))
(list (span 1) (span 1 5) (span 1 5 6) (span 1 #:k)) ; => ((1 2 #f) (1 5 #f) (1 5 6) (1 #:k #f))
(span) ; error: osier::run::arity
(span 1 2 3 4) ; error: osier::run::arity
(span 1 2 3 #:k 4) ; error: osier::run::arity

(define* (crate w #:optional (h w) #:key (unit 'cm) (label (list w unit) #:as)) (list h unit label))
(crate 1) ; => (1 cm (1 cm))
(crate 1 #:unit 'mm) ; => (1 mm (1 mm))
(crate 1 2 #:as #:unit #:unit 'a #:unit 'b) ; => (2 b #:unit)
(crate 1 #:unit) ; error: osier::run::arity
(crate 1 2 3) ; error: osier::run::arity
(guard (e (#t (cons (error-object-message e) (error-object-irritants e)))) (crate 1 #:unti 2))
; => ("`crate` does not take the keyword" #:unti)

((lambda* (#:key a #:allow-other-keys) a) #:b 1 #:a 2) ; => 2
((lambda* (#:key a #:rest r) (list a r)) 0 #:a 1 2) ; => (1 (0 #:a 1 2))
((lambda* (#:key a #:rest r) a) #:b 1) ; error: osier::run::arity
((lambda* (#:optional a . r) (list a r)) 1 2) ; => (1 (2))
((lambda* (a #:rest r) r) 1 2) ; => (2)
((lambda* all all) 1) ; => (1)
((lambda* (#:optional (a (display "never"))) (define b a) (set! a 2) (list a b)) 1) ; => (2 1)
(let () (define* (f #:optional (n 2)) (if (= n 0) 'done (f (- n 1)))) (define* v (f)) v) ; => done

(lambda* ((a 1)) 'a . 1) ; error: osier::syntax::malformed
(define* (f (a 1)) a) ; error: osier::syntax::malformed
(define* (f #:key a #:optional b) a) ; error: osier::syntax::malformed
(define* (f #:optinal a) a) ; error: osier::syntax::malformed
(define* (f #:rest) 1) ; error: osier::syntax::malformed
(define* (f #:rest a b) 1) ; error: osier::syntax::malformed
(define* (f #:key a (b 1 #:a)) 1) ; error: osier::syntax::malformed
(define* (f a #:optional a) a) ; error: osier::syntax::duplicate
