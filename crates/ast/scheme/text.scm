;;; The macros of SRFI 13 and SRFI 115.

;; (rx sre ...)
;; The regexp for the sequence of SREs, which are quasiquoted.
(define-syntax rx
  (syntax-rules ()
    ((_ sre ...) (regexp (quasiquote (: sre ...))))))

;; (let-string-start+end (start end [rest]) who string arguments body ...)
;; Binds the optional range of string that the list of arguments starts with, and evaluates the body.
(define-syntax let-string-start+end
  (syntax-rules ()
    ((_ (start end) who string arguments body ...)
     (let-values (((start end) (string-parse-final-start+end who string arguments))) body ...))
    ((_ (start end rest) who string arguments body ...)
     (let-values (((rest start end) (string-parse-start+end who string arguments))) body ...))))
