;;; Test runners, their results, and the runner that prints a report: SRFI 64.

;; A runner keeps its state and its callbacks in a table, under symbols.
(define-record-type %test-runner
  (%make-test-runner slots)
  %test-runner?
  (slots %runner-slots))

(define (%runner-ref runner slot) (hash-table-ref (%runner-slots runner) slot))

(define (%runner-set! runner slot value) (hash-table-set! (%runner-slots runner) slot value))

(define (%runner-push! runner slot value)
  (%runner-set! runner slot (cons value (%runner-ref runner slot))))

(define (%runner-fill! runner value slots)
  (for-each (lambda (slot) (%runner-set! runner slot value)) slots))

;; Whether obj is a test runner.
(define (test-runner? obj) (%test-runner? obj))

;; Forgets all that runner has seen. Its callbacks and its auxiliary value stay.
(define (test-runner-reset runner)
  (%runner-fill! runner 0 '(pass fail xpass xfail skip executed))
  (%runner-fill! runner '() '(groups skips expected-failures results))
  (%runner-set! runner 'selection (lambda (runner) #t))
  (%runner-set! runner 'test-name ""))

;; A new runner whose callbacks do nothing.
(define (test-runner-null)
  (let ((runner (%make-test-runner (make-hash-table eq?))))
    (test-runner-reset runner)
    (%runner-set! runner 'aux-value #f)
    (%runner-fill! runner void
                   '(test-begin test-end group-begin group-end bad-count bad-end-name final))
    runner))

;; A new runner that prints each failure, and a summary at the end.
(define (test-runner-simple)
  (let ((runner (test-runner-null)))
    (test-runner-on-test-begin! runner test-on-test-begin-simple)
    (test-runner-on-test-end! runner test-on-test-end-simple)
    (test-runner-on-group-begin! runner test-on-group-begin-simple)
    (test-runner-on-group-end! runner test-on-group-end-simple)
    (test-runner-on-bad-count! runner test-on-bad-count-simple)
    (test-runner-on-bad-end-name! runner test-on-bad-end-name-simple)
    (test-runner-on-final! runner test-on-final-simple)
    runner))

(define %test-settings (cons #f test-runner-simple))

;; (test-runner-current [runner])
;; Gets or sets the current runner, which is #f if there is none.
(define test-runner-current
  (case-lambda
    (() (car %test-settings))
    ((runner) (set-car! %test-settings runner))))

;; (test-runner-factory [factory])
;; Gets or sets the thunk that `test-runner-create` calls.
(define test-runner-factory
  (case-lambda
    (() (cdr %test-settings))
    ((factory) (set-cdr! %test-settings factory))))

;; A new runner from the current factory.
(define (test-runner-create) ((test-runner-factory)))

;; The current runner. It is an error if there is none.
(define (test-runner-get)
  (or (test-runner-current) (error "there is no test runner: call test-begin first")))

;;; What a runner has seen

;; The number of tests that passed, as expected.
(define (test-runner-pass-count runner) (%runner-ref runner 'pass))

;; The number of tests that failed, but were expected to pass.
(define (test-runner-fail-count runner) (%runner-ref runner 'fail))

;; The number of tests that passed, but were expected to fail.
(define (test-runner-xpass-count runner) (%runner-ref runner 'xpass))

;; The number of tests that failed, as expected.
(define (test-runner-xfail-count runner) (%runner-ref runner 'xfail))

;; The number of tests and groups that were skipped.
(define (test-runner-skip-count runner) (%runner-ref runner 'skip))

;; The name of the current test or group, or "" if it has none.
(define (test-runner-test-name runner) (%runner-ref runner 'test-name))

;; The names of the open groups, innermost first.
(define (test-runner-group-stack runner) (map %test-group-name (%runner-ref runner 'groups)))

;; The names of the open groups, outermost first.
(define (test-runner-group-path runner) (reverse (test-runner-group-stack runner)))

;; The value that a custom runner keeps in runner.
(define (test-runner-aux-value runner) (%runner-ref runner 'aux-value))

;; Keeps value in runner, for a custom runner's own use.
(define (test-runner-aux-value! runner value) (%runner-set! runner 'aux-value value))

;;; The result of the latest test

;; The properties of the latest test, as an association list.
(define (test-result-alist runner) (%runner-ref runner 'results))

;; (test-result-ref runner property [default])
;; The value of a property of the latest test, or default (#f).
(define test-result-ref
  (%optional-lambda (test-result-ref runner property) ((default #f))
    (let ((entry (assq property (test-result-alist runner))))
      (if entry (cdr entry) default))))

;; Sets a property of the latest test.
(define (test-result-set! runner property value)
  (test-result-remove runner property)
  (%runner-push! runner 'results (cons property value)))

;; Removes a property of the latest test.
(define (test-result-remove runner property)
  (%runner-set! runner 'results (alist-delete property (test-result-alist runner) eq?)))

;; Removes all properties of the latest test.
(define (test-result-clear runner) (%runner-set! runner 'results '()))

;; (test-result-kind [runner])
;; The outcome of the latest test: `pass`, `fail`, `xpass`, `xfail`, `skip`, or #f if there is none.
(define test-result-kind
  (%optional-lambda (test-result-kind) ((runner (test-runner-get)))
    (test-result-ref runner 'result-kind)))

;; (test-passed? [runner])
;; Whether the latest test passed, expectedly or not.
(define (test-passed? . runner)
  (and (memq (apply test-result-kind runner) '(pass xpass)) #t))

;;; Callbacks

;; The procedure that runner calls before each test.
(define (test-runner-on-test-begin runner) (%runner-ref runner 'test-begin))

;; Has runner call (proc runner) before each test.
(define (test-runner-on-test-begin! runner proc) (%runner-set! runner 'test-begin proc))

;; The procedure that runner calls after each test.
(define (test-runner-on-test-end runner) (%runner-ref runner 'test-end))

;; Has runner call (proc runner) after each test.
(define (test-runner-on-test-end! runner proc) (%runner-set! runner 'test-end proc))

;; The procedure that runner calls on entering a group.
(define (test-runner-on-group-begin runner) (%runner-ref runner 'group-begin))

;; Has runner call (proc runner name count) on entering a group.
(define (test-runner-on-group-begin! runner proc) (%runner-set! runner 'group-begin proc))

;; The procedure that runner calls on leaving a group.
(define (test-runner-on-group-end runner) (%runner-ref runner 'group-end))

;; Has runner call (proc runner) on leaving a group.
(define (test-runner-on-group-end! runner proc) (%runner-set! runner 'group-end proc))

;; The procedure that runner calls when a group's count is wrong.
(define (test-runner-on-bad-count runner) (%runner-ref runner 'bad-count))

;; Has runner call (proc runner actual expected) when a group's count is wrong.
(define (test-runner-on-bad-count! runner proc) (%runner-set! runner 'bad-count proc))

;; The procedure that runner calls when `test-end` names another group.
(define (test-runner-on-bad-end-name runner) (%runner-ref runner 'bad-end-name))

;; Has runner call (proc runner begin-name end-name) when `test-end` names another group.
(define (test-runner-on-bad-end-name! runner proc) (%runner-set! runner 'bad-end-name proc))

;; The procedure that runner calls after the outermost group.
(define (test-runner-on-final runner) (%runner-ref runner 'final))

;; Has runner call (proc runner) after the outermost group.
(define (test-runner-on-final! runner proc) (%runner-set! runner 'final proc))

;;; The callbacks of the simple runner

;; A host that observes the tests makes its own report.
(define (%report-line runner . parts)
  (unless (%observed? runner)
    (for-each display parts)
    (newline)))

;; What the simple runner does before a test: nothing.
(define (test-on-test-begin-simple runner) (void))

;; Prints the test with what it expected and found, if its outcome is not the expected one.
(define (test-on-test-end-simple runner)
  (define (show property label)
    (let ((entry (assq property (test-result-alist runner))))
      (when entry
        (display label)
        (write (cdr entry))
        (newline))))
  (let ((kind (test-result-kind runner)) (name (test-runner-test-name runner)))
    (when (and (memq kind '(fail xpass)) (not (%observed? runner)))
      (%report-line runner (if (eq? kind 'fail) "FAIL" "XPASS") (if (equal? name "") "" " ") name)
      (show 'source-form "  form:     ")
      (show 'expected-value "  expected: ")
      (show 'actual-value "  actual:   ")
      (show 'actual-error "  raised:   "))))

;; Prints the name of the outermost group.
(define (test-on-group-begin-simple runner name count)
  (when (null? (test-runner-group-stack runner))
    (%report-line runner "%%%% Starting test " name)))

;; What the simple runner does after a group: nothing.
(define (test-on-group-end-simple runner) (void))

;; Prints that a group ran the wrong number of tests.
(define (test-on-bad-count-simple runner actual expected)
  (%report-line runner "*** The group ran " actual " tests, but should have run " expected))

;; Raises an error, since `test-end` named another group than the current one.
(define (test-on-bad-end-name-simple runner begin-name end-name)
  (error "test-end does not match test-begin:" end-name begin-name))

;; Prints how many tests had each outcome.
(define (test-on-final-simple runner)
  (define (show kind label)
    (let ((total (%runner-ref runner kind)))
      (when (> total 0) (%report-line runner "# of " label total))))
  (show 'pass "expected passes      ")
  (show 'xfail "expected failures    ")
  (show 'xpass "unexpected successes ")
  (show 'fail "unexpected failures  ")
  (show 'skip "skipped tests        "))
