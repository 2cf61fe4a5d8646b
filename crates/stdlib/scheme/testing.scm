;;; Test suites: SRFI 64. The runners are in test-runners.scm, and the macros in osier-ast.

;;; The host's observer

;; The procedure by which a host hears of tests, and the runner whose tests those are.
(define %test-observer (cons #f #f))

(define (%observe-tests! observer)
  (set-car! %test-observer observer)
  (set-cdr! %test-observer #f))

;; A runner that is used within another's group is itself under test, and may fail on purpose.
(define (%observed? runner)
  (and (car %test-observer)
       runner
       (let ((observed (cdr %test-observer)))
         (unless (and observed (pair? (%runner-ref observed 'groups)))
           (set-cdr! %test-observer runner))
         (eq? runner (cdr %test-observer)))))

;; Gives the observer's answer, or #t if runner has none.
(define (%observe runner event . details)
  (or (not (%observed? runner)) (apply (car %test-observer) event details)))

;; Gives what `%observe-end` needs, or #f if the observer does not want the test to run.
(define (%observe-begin runner)
  (or (not (%observed? runner))
      ((car %test-observer) 'begin (test-runner-group-path runner) (test-runner-test-name runner))))

(define (%observe-end runner ticket)
  (when (and (number? ticket) (car %test-observer))
    ((car %test-observer) 'end ticket (test-result-alist runner))))

;;; Specifiers

(define (%test-specifier specifier)
  (cond ((procedure? specifier) specifier)
        ((exact-integer? specifier) (test-match-nth 1 specifier))
        ((string? specifier) (test-match-name specifier))
        (else (%wrong-type 'test-specifier "a procedure, a count or a name" specifier))))

;; Specifiers can have state, so each is applied even when the answer is known.
(define (%test-matches specifiers runner)
  (count (lambda (matches?) (matches? runner)) specifiers))

;; A specifier that matches the tests and groups called name.
(define (test-match-name name)
  (lambda (runner) (equal? name (test-runner-test-name runner))))

;; (test-match-nth n [count])
;; A specifier that matches the nth time that it is applied, and count (1) times in all.
(define test-match-nth
  (%optional-lambda (test-match-nth n) ((count 1))
    (let ((calls 0))
      (lambda (runner)
        (set! calls (+ calls 1))
        (and (<= n calls) (< calls (+ n count)))))))

;; A specifier that matches when any of specifiers does.
(define (test-match-any . specifiers)
  (let ((specifiers (map %test-specifier specifiers)))
    (lambda (runner) (> (%test-matches specifiers runner) 0))))

;; A specifier that matches when all of specifiers do.
(define (test-match-all . specifiers)
  (let ((specifiers (map %test-specifier specifiers)))
    (lambda (runner) (= (%test-matches specifiers runner) (length specifiers)))))

;; Skips the tests and groups that specifier matches, until the current group ends.
(define (test-skip specifier)
  (%runner-push! (test-runner-get) 'skips (%test-specifier specifier)))

;; Expects the tests that specifier matches to fail, until the current group ends.
(define (test-expect-fail specifier)
  (%runner-push! (test-runner-get) 'expected-failures (%test-specifier specifier)))

(define (%test-listed? runner list-name)
  (> (%test-matches (%runner-ref runner list-name) runner) 0))

;;; Groups

;; What `test-end` needs: the count to check, and the state of the runner outside the group.
(define-record-type %test-group
  (%make-test-group name count executed skips expected-failures owns-runner?)
  %test-group?
  (name %test-group-name)
  (count %test-group-count)
  (executed %test-group-executed)
  (skips %test-group-skips)
  (expected-failures %test-group-expected-failures)
  (owns-runner? %test-group-owns-runner?))

;; (test-begin name [count])
;; Enters a group that should hold count tests. Installs a runner if there is none.
(define test-begin
  (%optional-lambda (test-begin name) ((count #f))
    (let ((owns-runner? (not (test-runner-current))))
      (when owns-runner? (test-runner-current (test-runner-create)))
      (let ((runner (test-runner-current)))
        (%observed? runner)
        (%runner-set! runner 'test-name name)
        ((test-runner-on-group-begin runner) runner name count)
        (%runner-push! runner 'groups
                       (%make-test-group name count
                                         (%runner-ref runner 'executed)
                                         (%runner-ref runner 'skips)
                                         (%runner-ref runner 'expected-failures)
                                         owns-runner?))
        (%runner-set! runner 'executed 0)))))

;; (test-end [name])
;; Leaves the current group, which should be called name. The outermost group reports the results.
(define test-end
  (%optional-lambda (test-end) ((name #f))
    (let* ((runner (test-runner-get))
           (groups (%runner-ref runner 'groups))
           (group (if (pair? groups) (car groups) (error "test-end: no group is open")))
           (expected (%test-group-count group))
           (executed (%runner-ref runner 'executed)))
      (when (and name (not (equal? name (%test-group-name group))))
        ((test-runner-on-bad-end-name runner) runner (%test-group-name group) name))
      (when (and expected (not (= expected executed)))
        (%observe runner 'count (test-runner-group-path runner) expected executed)
        ((test-runner-on-bad-count runner) runner executed expected))
      ((test-runner-on-group-end runner) runner)
      (%runner-set! runner 'groups (cdr groups))
      (%runner-set! runner 'executed (+ (%test-group-executed group) 1))
      (%runner-set! runner 'skips (%test-group-skips group))
      (%runner-set! runner 'expected-failures (%test-group-expected-failures group))
      (when (null? (cdr groups)) ((test-runner-on-final runner) runner))
      (when (%test-group-owns-runner? group) (test-runner-current #f)))))

(define (%run-test-group name body)
  (let ((runner (test-runner-current)))
    (when runner
      (test-result-clear runner)
      (%runner-set! runner 'test-name name))
    (if (and runner (%test-listed? runner 'skips))
        (let ((ticket (%observe-begin runner)))
          (%record-test-result! runner 'skip)
          (%observe-end runner ticket))
        (dynamic-wind (lambda () (test-begin name))
            (lambda ()
              (%observe (test-runner-current) 'enter)
              (body)
              (%observe (test-runner-current) 'leave)
              (void))
            (lambda () (test-end name))))))

;;; Tests

(define (%record-test-result! runner kind)
  (test-result-set! runner 'result-kind kind)
  (%runner-set! runner kind (+ (%runner-ref runner kind) 1))
  (%runner-set! runner 'executed (+ (%runner-ref runner 'executed) 1)))

;; Runs one test. `passes?` takes the runner, and notes there what it found.
(define (%run-test name form passes?)
  (let ((runner (test-runner-get)))
    (test-result-clear runner)
    (%runner-set! runner 'test-name (or name ""))
    (when name (test-result-set! runner 'test-name name))
    (test-result-set! runner 'source-form form)
    (let* ((selected? ((%runner-ref runner 'selection) runner))
           (ticket (%observe-begin runner))
           (skip? (or (%test-listed? runner 'skips) (not selected?) (not ticket)))
           (should-fail? (%test-listed? runner 'expected-failures)))
      (test-result-set! runner 'result-kind (cond (skip? 'skip) (should-fail? 'xfail) (else #f)))
      ((test-runner-on-test-begin runner) runner)
      (%record-test-result!
       runner
       (cond (skip? 'skip)
             ((guard (condition (else (%note runner 'actual-error condition) #f)) (passes? runner))
              (if should-fail? 'xpass 'pass))
             (else (if should-fail? 'xfail 'fail))))
      (%observe-end runner ticket)
      ((test-runner-on-test-end runner) runner)
      (void))))

(define (%note runner property value)
  (test-result-set! runner property value)
  value)

(define (%test-raises? runner type thunk)
  (%note runner 'expected-error type)
  (guard (condition (else (%note runner 'actual-error condition)
                          (or (not (procedure? type)) (type condition))))
    (%note runner 'actual-value (thunk))
    #f))

;; Reads the one datum that string holds, and evaluates it.
(define (test-read-eval-string string)
  (let* ((port (open-input-string string)) (form (read port)))
    (if (eof-object? (read-char port))
        (eval form (interaction-environment))
        (error "test-read-eval-string: text follows the datum:" string))))

;;; Choosing the runner

;; Calls thunk while the setting that `get` and `put!` reach has value.
(define (%with-test-setting get put! value thunk)
  (define (swap!)
    (let ((other (get)))
      (put! value)
      (set! value other)))
  (dynamic-wind swap! thunk swap!))

;; (test-apply [runner] specifier ... thunk)
;; Calls thunk with runner as the current runner. Skips the tests that no given specifier matches.
(define (test-apply head . tail)
  (let ((runner (test-runner-current)) (arguments (cons head tail)))
    (cond ((test-runner? head) (test-with-runner head (apply test-apply tail)))
          ((not runner)
           (let ((runner (test-runner-create)))
             (apply test-apply runner arguments)
             ((test-runner-on-final runner) runner)))
          ((null? tail) (head))
          (else
           (%with-test-setting (lambda () (%runner-ref runner 'selection))
                               (lambda (selection) (%runner-set! runner 'selection selection))
                               (apply test-match-any (drop-right arguments 1))
                               (last arguments))))))
