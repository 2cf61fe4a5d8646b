;;; Multiple values, `dynamic-wind`, parameters and promises.

;; (call/cc receiver)
;; The same procedure as `call-with-current-continuation`.
(define call/cc call-with-current-continuation)

;; Calls consumer with the values that producer returns.
(define (call-with-values producer consumer)
  (%apply-values consumer (producer)))

;;; The winders are a list with one entry for each `dynamic-wind` whose body is running, innermost
;;; first. An entry is a vector of the list's length, the two thunks, and the handlers and
;;; parameters that the thunks run with.

(define (%wind-depth winders)
  (if (pair? winders) (vector-ref (car winders) 0) 0))

;; Calls thunk. Calls before whenever control enters that call, and after whenever it leaves.
(define (dynamic-wind before thunk after)
  (unless (procedure? after) (%wrong-type 'dynamic-wind "a procedure" after))
  (before)
  (let* ((outer (%winders))
         (entry (vector (+ (%wind-depth outer) 1) before after (%handlers) (%parameters))))
    (%set-winders! (cons entry outer))
    (let ((result (thunk)))
      (%set-winders! outer)
      (after)
      result)))

(define (%run-wind-thunk winders slot)
  (let ((entry (car winders)))
    (%set-winders! (cdr winders))
    (%set-handlers! (vector-ref entry 3))
    (%set-parameters! (vector-ref entry 4))
    ((vector-ref entry slot))))

;; Leaves and enters bodies of `dynamic-wind` until the winders are target, then calls (k value).
(define (%rewind target k value)
  (let travel ((here (%winders)) (there target))
    (cond ((eq? here there))
          ((> (%wind-depth here) (%wind-depth there))
           (%run-wind-thunk here 2)
           (travel (cdr here) there))
          (else
           (travel here (cdr there))
           (%run-wind-thunk there 1))))
  (%set-winders! target)
  (k value))

;; (make-parameter value [converter])
;; A parameter object, whose value `parameterize` changes. Each value passes through converter.
(define make-parameter
  (case-lambda
    ((value) (%make-parameter value values))
    ((value converter) (%make-parameter (converter value) converter))))

;; The current ports are builtins rather than parameter objects, so that no standard port is on the
;; heap unless a program asks for it. They are bound under the number of their stream.
(define (%parameter-binding parameter value)
  (define (port-binding stream port? expected)
    (if (port? value) (cons stream value) (%wrong-type 'parameterize expected value)))
  (cond ((eq? parameter current-input-port) (port-binding 0 input-port? "an input port"))
        ((eq? parameter current-output-port) (port-binding 1 output-port? "an output port"))
        ((eq? parameter current-error-port) (port-binding 2 output-port? "an output port"))
        (else (cons parameter ((%parameter-converter parameter) value)))))

;; Dropping the binding that is shadowed keeps look-ups short however deep `parameterize` nests.
(define (%rebind binding bindings)
  (let ((shadowed (assq (car binding) bindings)))
    (cons binding
          (if shadowed
              (let without ((rest bindings))
                (if (eq? (car rest) shadowed) (cdr rest) (cons (car rest) (without (cdr rest)))))
              bindings))))

(define (%parameterize parameters settings thunk)
  (let ((outer (%parameters)))
    (let bind ((parameters parameters) (settings settings) (inner outer))
      (if (pair? parameters)
          (bind (cdr parameters)
                (cdr settings)
                (%rebind (%parameter-binding (car parameters) (car settings)) inner))
          (%set-parameters! inner)))
    (let ((result (thunk)))
      (%set-parameters! outer)
      result)))

;;; A promise's state is a pair: (done . value), (value . thunk) for `delay`, or (promise . thunk)
;;; for `delay-force`. The promises of a `delay-force` chain come to share one state, so that the
;;; chain's earlier links are garbage. Each engine works on its own copy of a frozen state.

(define-record-type %promise
  (%make-promise state)
  %promise?
  (state %promise-state %set-promise-state!))

(define (%own-state promise)
  (let ((state (%promise-state promise)))
    (if (eq? (car state) 'done) state (%thaw state))))

(define (%delay thunk) (%make-promise (cons 'value thunk)))

(define (%delay-force thunk) (%make-promise (cons 'promise thunk)))

;; Whether obj is a promise.
(define (promise? obj) (%promise? obj))

;; A promise that is already forced and holds obj, or obj itself if it is a promise.
(define (make-promise obj)
  (if (%promise? obj) obj (%make-promise (cons 'done obj))))

;; The value of promise, computed on first use. Any other object is returned as it is.
(define (force promise)
  (if (%promise? promise)
      (let* ((state (%own-state promise)) (kind (car state)) (content (cdr state)))
        (if (eq? kind 'done)
            content
            (let* ((result (content)) (state (%own-state promise)))
              ;; The thunk may have forced this very promise; the first value stands.
              (cond ((eq? (car state) 'done))
                    ((eq? kind 'value)
                     (set-car! state 'done)
                     (set-cdr! state result))
                    ((not (%promise? result)) (%wrong-type 'delay-force "a promise" result))
                    ((eq? (%own-state result) (%promise-state result))
                     (set-car! state (car (%promise-state result)))
                     (set-cdr! state (cdr (%promise-state result)))
                     (unless (eq? (car state) 'done) (%set-promise-state! result state)))
                    (else
                     ;; A frozen promise cannot join the chain.
                     (set-car! state 'value)
                     (set-cdr! state (lambda () (force result)))))
              (force promise))))
      promise))

;; (exit [status])
;; Runs the outstanding after thunks of `dynamic-wind`, then ends the program with status.
(define exit
  (case-lambda
    (() (exit #t))
    ((status)
     (%check-may-exit)
     (%rewind '() emergency-exit status))))

;; What a name holds that is syntax unless the program defines it.
(define %no-definition #f)
