;;; SRFI 130, where it differs from SRFI 152. A cursor is an index.

;; (string-index string pred [start end])
;; The cursor of the first character that satisfies `pred`, or `end`.
(define srfi-130/string-index
  (%optional-lambda (srfi-130/string-index string pred)
      ((start 0) (end (%checked-string-length 'string-index string)))
    (or (string-index string pred start end) end)))

;; (string-skip string pred [start end])
;; The cursor of the first character that does not satisfy `pred`, or `end`.
(define srfi-130/string-skip
  (%optional-lambda (srfi-130/string-skip string pred)
      ((start 0) (end (%checked-string-length 'string-skip string)))
    (or (string-skip string pred start end) end)))

;; (string-index-right string pred [start end])
;; The cursor after the last character that satisfies `pred`, or `start`.
(define srfi-130/string-index-right
  (%optional-lambda (srfi-130/string-index-right string pred)
      ((start 0) (end (%checked-string-length 'string-index-right string)))
    (cond ((string-index-right string pred start end) => add1)
          (else start))))

;; (string-skip-right string pred [start end])
;; The cursor after the last character that does not satisfy `pred`, or `start`.
(define srfi-130/string-skip-right
  (%optional-lambda (srfi-130/string-skip-right string pred)
      ((start 0) (end (%checked-string-length 'string-skip-right string)))
    (cond ((string-skip-right string pred start end) => add1)
          (else start))))

;; (string-for-each-cursor proc string [start end])
;; Calls `proc` on the cursor of each character, from left to right.
(define string-for-each-cursor
  (%substring-lambda (string-for-each-cursor proc string) (string start end)
    (string-for-each-index proc string start end)))
