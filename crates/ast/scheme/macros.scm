;;; The macros of the standard library. 
;;; The procedures that they expand to are in osier-stdlib.

;;; SRFI 8, SRFI 26 and `assert`

;; (receive formals expression body ...)
;; Binds formals to the values of expression, and evaluates the body.
(define-syntax receive
  (syntax-rules ()
    ((_ formals expression body ...)
     (let-values ((formals expression)) body ...))))

;; (cut operator operand ...)
;; A procedure that makes the call, with a parameter for each `<>` and the rest for a last `<...>`.
(define-syntax cut
  (syntax-rules ()
    ((_ operator operand ...) (%cut #f () () () operator operand ...))))

;; (cute operator operand ...)
;; Like `cut`, but evaluates the other operands once, when the procedure is made.
(define-syntax cute
  (syntax-rules ()
    ((_ operator operand ...) (%cut #t () () () operator operand ...))))

(define-syntax %cut
  (syntax-rules (<> <...>)
    ((_ eager? bindings parameters call)
     (let bindings (lambda parameters call)))
    ((_ eager? bindings (parameter ...) (part ...) <...>)
     (let bindings (lambda (parameter ... . others) (apply part ... others))))
    ((_ eager? bindings (parameter ...) (part ...) <> . more)
     (%cut eager? bindings (parameter ... slot) (part ... slot) . more))
    ((_ #t (binding ...) parameters (part ...) expression . more)
     (%cut #t (binding ... (value expression)) parameters (part ... value) . more))
    ((_ #f bindings parameters (part ...) expression . more)
     (%cut #f bindings parameters (part ... expression) . more))))

;; (assert expression [message irritant ...])
;; The value of expression, or an error if that is false.
(define-syntax assert
  (syntax-rules ()
    ((_ expression) (or expression (error "assertion failed:" 'expression)))
    ((_ expression message irritant ...) (or expression (error message irritant ...)))))

;;; Test suites: SRFI 64

;; (test-group name form ...)
;; Evaluates the forms as a group of tests, unless the group is to be skipped.
(define-syntax test-group
  (syntax-rules ()
    ((_ name form ...) (%run-test-group name (lambda () form ... (void))))))

;; (test-group-with-cleanup name form ... cleanup)
;; Like `test-group`, and evaluates cleanup however the forms are left.
(define-syntax test-group-with-cleanup
  (syntax-rules ()
    ((_ name form ... cleanup)
     (test-group name (dynamic-wind void (lambda () form ... (void)) (lambda () cleanup))))))

;; (test-assert [name] expression)
;; Tests that expression is true.
(define-syntax test-assert
  (syntax-rules ()
    ((_ expression) (test-assert #f expression))
    ((_ name expression)
     (%run-test name 'expression (lambda (runner) (%note runner 'actual-value expression))))))

(define-syntax %test-compare
  (syntax-rules ()
    ((_ same? expected expression) (%test-compare same? #f expected expression))
    ((_ same? name expected expression)
     (%run-test name
                'expression
                (lambda (runner)
                  (let ((wanted (%note runner 'expected-value expected)))
                    (same? wanted (%note runner 'actual-value expression))))))))

;; (test-eq [name] expected expression)
;; Tests that expression is `eq?` to expected.
(define-syntax test-eq
  (syntax-rules () ((_ operand ...) (%test-compare eq? operand ...))))

;; (test-eqv [name] expected expression)
;; Tests that expression is `eqv?` to expected.
(define-syntax test-eqv
  (syntax-rules () ((_ operand ...) (%test-compare eqv? operand ...))))

;; (test-equal [name] expected expression)
;; Tests that expression is `equal?` to expected.
(define-syntax test-equal
  (syntax-rules () ((_ operand ...) (%test-compare equal? operand ...))))

;; (test-approximate [name] expected expression tolerance)
;; Tests that expression is within tolerance of expected.
(define-syntax test-approximate
  (syntax-rules ()
    ((_ expected expression tolerance) (test-approximate #f expected expression tolerance))
    ((_ name expected expression tolerance)
     (%test-compare (lambda (wanted actual)
                      (let ((margin tolerance)) (<= (- wanted margin) actual (+ wanted margin))))
                    name expected expression))))

;; (test-error [[name] type] expression)
;; Tests that expression raises. If type is a predicate, what is raised must satisfy it.
(define-syntax test-error
  (syntax-rules ()
    ((_ expression) (test-error #f #t expression))
    ((_ type expression) (test-error #f type expression))
    ((_ name type expression)
     (%run-test name
                'expression
                (lambda (runner) (%test-raises? runner type (lambda () expression)))))))

;; (test-with-runner runner form ...)
;; Evaluates the forms with runner as the current runner.
(define-syntax test-with-runner
  (syntax-rules ()
    ((_ runner form ...)
     (%with-test-setting test-runner-current test-runner-current runner (lambda () form ...)))))

;;; For the standard procedures that are written in Scheme

;; A procedure `name` whose parameters are followed by optional ones, each with its default.
(define-syntax %optional-lambda
  (syntax-rules ()
    ((_ header optionals body ...) (%optional-clauses () header optionals body ...))))

(define-syntax %optional-clauses
  (syntax-rules ()
    ((_ (clause ...) (name parameter ...) () body ...)
     (case-lambda clause ... ((parameter ...) body ...)))
    ((_ (clause ...) (name parameter ...) ((optional default) . more) body ...)
     (%optional-clauses (clause ... ((parameter ...) (name parameter ... default)))
                        (name parameter ... optional) more body ...))))

;; A procedure `name` whose parameters are followed by an optional `start` and `end`, which are
;; checked against the parameter `string`.
(define-syntax %substring-lambda
  (syntax-rules ()
    ((_ (name parameter ...) (string start end) body ...)
     (case-lambda
       ((parameter ...) (name parameter ... 0 (%checked-string-length 'name string)))
       ((parameter ... start) (name parameter ... start (%checked-string-length 'name string)))
       ((parameter ... start end)
        (%check-substring 'name string start end)
        body ...)))))

;; Like `%substring-lambda`, with an optional `pred` that defaults to `char-whitespace?`.
(define-syntax %trimming-lambda
  (syntax-rules ()
    ((_ (name string pred start end) body)
     (%optional-lambda (name string)
         ((pred char-whitespace?) (start 0) (end (%checked-string-length 'name string)))
       (%check-substring 'name string start end)
       body))))

;; A procedure `name` whose parameters are followed by one or more vectors. In the body, `end` is
;; the length of the shortest, and `(call i argument ...)` applies `proc` to the arguments and then
;; the elements at `i`. The body is compiled twice, so that one vector needs no lists.
(define-syntax %vectors-lambda
  (syntax-rules ()
    ((_ (name proc parameter ...) (vector end call) body ...)
     (case-lambda
       ((proc parameter ... vector)
        (let ((end (%checked-vector-length 'name vector)))
          (let-syntax ((call (syntax-rules ()
                               ((_ i) (proc (vector-ref vector i)))
                               ((_ i state) (proc state (vector-ref vector i))))))
            body ...)))
       ((proc parameter ... vector . others)
        (let* ((vectors (cons vector others))
               (end (%shortest-vector-length 'name vectors)))
          (let-syntax ((call (syntax-rules ()
                               ((_ i) (apply proc (%elements-at vectors i)))
                               ((_ i state) (apply proc state (%elements-at vectors i))))))
            body ...)))))))

;; The value of `key` in `table`, or `default`. It also serves a table with a hash function of its own.
(define-syntax %look-up
  (syntax-rules ()
    ((_ who table key default)
     (let ((value (%table-ref table key default)))
       (if (eq? value table) (%resolved-ref 'who table key default) value)))))
