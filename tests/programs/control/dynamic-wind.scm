;;; R7RS 6.10: dynamic-wind.

(define (traced name thunk)
  (dynamic-wind (lambda () (display "<") (display name))
      thunk
      (lambda () (display name) (display ">"))))

(traced 'a (lambda () (display "-"))) ; prints: <a-a>
(call-with-values (lambda () (dynamic-wind list (lambda () (values 1 2)) list)) list) ; => (1 2)
(call/cc (lambda (k) (traced 'a (lambda () (traced 'b (lambda () (k 0))))))) ; prints: <a<bb>a>
(dynamic-wind list list 5) ; error: osier::run::wrong_type

;; Jumping between siblings leaves and enters them, but not their parent.
(traced 'p (lambda ()
             (let ((inside #f) (jumped? #f))
               (traced 'a (lambda () (traced 'b (lambda () (call/cc (lambda (k) (set! inside k)))))))
               (unless jumped?
                 (set! jumped? #t)
                 (traced 'c (lambda () (inside #f)))))))
; prints: <p<a<bb>a><cc><a<bb>a>p>

;; The thunks see the parameters and the handlers of their own dynamic-wind.
(define where (make-parameter 'top))
(call/cc (lambda (k)
           (parameterize ((where 'wind))
             (dynamic-wind list
                 (lambda () (parameterize ((where 'body)) (k 0)))
                 (lambda () (display (where)))))))
; prints: wind
(call/cc (lambda (k)
           (with-exception-handler
            (lambda (e) 'outer)
            (lambda ()
              (dynamic-wind list
                  (lambda () (with-exception-handler (lambda (e) 'inner) (lambda () (k 0))))
                  (lambda () (display (raise-continuable 1))))))))
; prints: outer

;; An after thunk that escapes is not run again.
(let ((runs 0))
  (call/cc (lambda (k) (dynamic-wind list (lambda () (k 1)) (lambda () (set! runs (+ runs 1)) (k 2)))))
  runs)
; => 1
