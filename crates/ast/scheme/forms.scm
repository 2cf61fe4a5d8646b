;;; `while`, `fluid-let` and SRFI 145

;; (while test expression ...)
;; Evaluates the expressions over and over, for as long as test is true.
(define-syntax while
  (syntax-rules ()
    ((_ test expression ...) (let again () (when test expression ... (again))))))

;; (fluid-let ((variable value) ...) body ...)
;; Assigns the values to existing variables for as long as control is within the body.
(define-syntax fluid-let
  (syntax-rules ()
    ((_ ((variable value) ...) body1 body ...)
     (%fluid-let ((variable value) ...) () body1 body ...))))

(define-syntax %fluid-let
  (syntax-rules ()
    ((_ (binding . more) (done ...) . body) (%fluid-let more (done ... (other . binding)) . body))
    ((_ () ((other variable value) ...) . body)
     (let ((other value) ...)
       (define (swap!)
         (let ((held variable)) (set! variable other) (set! other held))
         ...
         #f)
       (dynamic-wind swap! (lambda () . body) swap!)))))

;; (assume expression message ...)
;; The value of expression. If that is false, it is an error that shows the messages.
(define-syntax assume
  (syntax-rules ()
    ((_ expression message ...)
     (or expression (error "invalid assumption:" 'expression message ...)))))
