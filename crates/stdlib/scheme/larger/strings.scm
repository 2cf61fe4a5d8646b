;;; What SRFI 13 adds to the string procedures that call a procedure.

;; (string-for-each-index proc string [start end])
;; Calls `proc` on each index, from left to right.
(define string-for-each-index
  (%substring-lambda (string-for-each-index proc string) (string start end)
    (do ((i start (+ i 1))) ((= i end))
      (proc i))))

;; (string-map! proc string [start end])
;; Replaces each character by what `proc` returns for it.
(define string-map!
  (%substring-lambda (string-map! proc string) (string start end)
    (do ((i start (+ i 1))) ((= i end))
      (string-set! string i (proc (string-ref string i))))))

;; (string-delete pred string [start end])
;; A string of the characters that do not satisfy `pred`.
(define string-delete
  (%substring-lambda (string-delete pred string) (string start end)
    (%string-keep string pred #f start end)))

;; (string-tokenize string [pred start end])
;; A list of the longest runs of characters that satisfy `pred`, by default `char-set:graphic`.
(define string-tokenize
  (%optional-lambda (string-tokenize string)
      ((pred char-set:graphic) (start 0) (end (%checked-string-length 'string-tokenize string)))
    (%check-substring 'string-tokenize string start end)
    (let collect ((end end) (tokens '()))
      (let ((last (%string-scan-right string pred #t start end)))
        (if last
            (let ((first (%trailing-run-start string pred start last)))
              (collect first (cons (substring string first (+ last 1)) tokens)))
            tokens)))))

;;; Comparing

;; Two values: the index in `string1` at which the strings first differ, and which of the three
;; outcomes applies.
(define (%string-mismatch who prefix-length before? string1 string2 less same greater ranges)
  (let*-values (((rest start1 end1) (string-parse-start+end who string1 ranges))
                ((start2 end2) (string-parse-final-start+end who string2 rest)))
    (let* ((common (prefix-length string1 string2 start1 end1 start2 end2))
           (i (+ start1 common))
           (j (+ start2 common)))
      (values i (cond ((and (= i end1) (= j end2)) same)
                      ((before? string1 string2 i end1 j end2) less)
                      (else greater))))))

;; (string-compare string1 string2 less same greater [start1 end1 start2 end2])
;; Calls `less`, `same` or `greater` on the index in `string1` at which the strings first differ.
(define (string-compare string1 string2 less same greater . ranges)
  (let-values (((index proc) (%string-mismatch 'string-compare string-prefix-length string<
                                               string1 string2 less same greater ranges)))
    (proc index)))

;; (string-compare-ci string1 string2 less same greater [start1 end1 start2 end2])
;; Like `string-compare`, ignoring case.
(define (string-compare-ci string1 string2 less same greater . ranges)
  (let-values (((index proc) (%string-mismatch 'string-compare-ci string-prefix-length-ci string-ci<
                                               string1 string2 less same greater ranges)))
    (proc index)))

;;; Optional ranges

;; Whether `start` and `end` select a part of `string`.
(define (substring-spec-ok? string start end)
  (and (string? string) (exact-integer? start) (exact-integer? end)
       (<= 0 start end (string-length string))))

;; SRFI 13 passes the procedure to blame, and many of its users pass its name.
(define (%string-client who) (if (symbol? who) who 'check-substring-spec))

;; Fails unless `start` and `end` select a part of `string`. If `who` is a symbol, it is blamed.
(define (check-substring-spec who string start end)
  (%check-substring (%string-client who) string start end)
  (void))

;; Three values: what follows an optional start and end in the list `arguments`, and those two.
(define (string-parse-start+end who string arguments)
  (let* ((size (%checked-string-length (%string-client who) string))
         (start (if (pair? arguments) (car arguments) 0))
         (rest (if (pair? arguments) (cdr arguments) arguments))
         (end (if (pair? rest) (car rest) size)))
    (check-substring-spec who string start end)
    (values (if (pair? rest) (cdr rest) rest) start end)))

;; Two values: the optional start and end that are all of the list `arguments`.
(define (string-parse-final-start+end who string arguments)
  (let-values (((rest start end) (string-parse-start+end who string arguments)))
    (unless (null? rest) (%wrong-type (%string-client who) "at most a start and an end" arguments))
    (values start end)))

;;; Searching a stream of characters, by the method of Knuth, Morris and Pratt

;; How many characters of the pattern that starts at `start` match after `char`, if `matched` did
;; before it.
(define (kmp-step pattern restarts char matched same? start)
  (cond ((= matched -1) 0)
        ((same? char (string-ref pattern (+ start matched))) (+ matched 1))
        (else (kmp-step pattern restarts char (vector-ref restarts matched) same? start))))

;; (make-kmp-restart-vector pattern [same? start end])
;; For each count of matched characters, how many still match after a mismatch, or -1.
(define make-kmp-restart-vector
  (%optional-lambda (make-kmp-restart-vector pattern)
      ((same? char=?) (start 0) (end (%checked-string-length 'make-kmp-restart-vector pattern)))
    (%check-substring 'make-kmp-restart-vector pattern start end)
    (let ((restarts (make-vector (- end start) -1)))
      (do ((i 0 (+ i 1))) ((>= (+ start i 1) end) restarts)
        (vector-set! restarts (+ i 1)
                     (kmp-step pattern restarts (string-ref pattern (+ start i))
                               (vector-ref restarts i) same? start))))))

;; (string-kmp-partial-search pattern restarts string matched [same? pattern-start start end])
;; Goes on with a search: minus the index where a match ends, or else how much matches at `end`.
(define string-kmp-partial-search
  (%optional-lambda (string-kmp-partial-search pattern restarts string matched)
      ((same? char=?) (pattern-start 0) (start 0)
       (end (%checked-string-length 'string-kmp-partial-search string)))
    (%check-substring 'string-kmp-partial-search string start end)
    (let search ((i start) (matched matched))
      (cond ((= matched (vector-length restarts)) (- i))
            ((= i end) matched)
            (else (search (+ i 1) (kmp-step pattern restarts (string-ref string i) matched
                                            same? pattern-start)))))))
