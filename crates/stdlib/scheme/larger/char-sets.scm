;;; SRFI 14: the standard sets, and the procedures that call a procedure.

(define (%char-set-checked who set)
  (if (char-set? set) set (%wrong-type who "a char-set" set)))

(define (%char-set-fold who kons knil set)
  (do ((cursor (char-set-cursor (%char-set-checked who set)) (char-set-cursor-next set cursor))
       (state knil (kons (char-set-ref set cursor) state)))
      ((end-of-char-set? cursor) state)))

;; Folds `(kons char state)` over the members in ascending order.
(define (char-set-fold kons knil set)
  (%char-set-fold 'char-set-fold kons knil set))

;; Calls `proc` on each member in ascending order.
(define (char-set-for-each proc set)
  (%char-set-fold 'char-set-for-each (lambda (char state) (proc char) state) (void) set))

;; The set of what `proc` returns for the members.
(define (char-set-map proc set)
  (list->char-set
   (%char-set-fold 'char-set-map (lambda (char chars) (cons (proc char) chars)) '() set)))

;; How many members satisfy `pred`.
(define (char-set-count pred set)
  (%char-set-fold 'char-set-count (lambda (char count) (if (pred char) (+ count 1) count)) 0 set))

;; (char-set-filter pred set [base])
;; The members that satisfy `pred`, and those of `base`.
(define char-set-filter
  (%optional-lambda (char-set-filter pred set) ((base char-set:empty))
    (list->char-set
     (%char-set-fold 'char-set-filter
                     (lambda (char kept) (if (pred char) (cons char kept) kept)) '() set)
     (%char-set-checked 'char-set-filter base))))

;; (char-set-unfold stop? mapper successor seed [base])
;; The set of what `mapper` makes of each seed until `stop?`, and the members of `base`.
(define char-set-unfold
  (%optional-lambda (char-set-unfold stop? mapper successor seed) ((base char-set:empty))
    (list->char-set (unfold-right stop? mapper successor seed)
                    (%char-set-checked 'char-set-unfold base))))

;; Tries `pred` on the members while the truth of its result is that of `initial`.
(define (%char-set-search who pred set initial)
  (let search ((cursor (char-set-cursor (%char-set-checked who set))) (result initial))
    (if (and (if result initial (not initial)) (not (end-of-char-set? cursor)))
        (search (char-set-cursor-next set cursor) (pred (char-set-ref set cursor)))
        result)))

;; False if `pred` is false of some member; otherwise its last result, or #t if there is none.
(define (char-set-every pred set)
  (%char-set-search 'char-set-every pred set #t))

;; The first true result of `pred` on a member, or #f.
(define (char-set-any pred set)
  (%char-set-search 'char-set-any pred set #f))

;;; The standard sets

;; The characters in lower case.
(define char-set:lower-case (%char-set-of-class "\\p{Lowercase}"))

;; The characters in upper case.
(define char-set:upper-case (%char-set-of-class "\\p{Uppercase}"))

;; The characters in title case, such as ǅ.
(define char-set:title-case (%char-set-of-class "\\p{Lt}"))

;; The letters of all scripts.
(define char-set:letter (%char-set-of-class "\\p{Alphabetic}"))

;; The decimal digits of all scripts.
(define char-set:digit (%char-set-of-class "\\d"))

;; The letters and the decimal digits.
(define char-set:letter+digit (char-set-union char-set:letter char-set:digit))

;; The characters that use ink: letters, marks, numbers, punctuation and symbols.
(define char-set:graphic (%char-set-of-class "[\\pL\\pM\\pN\\pP\\pS]"))

;; The characters that are white space.
(define char-set:whitespace (%char-set-of-class "\\s"))

;; The graphic characters and white space.
(define char-set:printing (char-set-union char-set:graphic char-set:whitespace))

;; The control characters, U+0000 to U+001F and U+007F to U+009F.
(define char-set:iso-control (%char-set-of-class "\\p{Cc}"))

;; The punctuation marks.
(define char-set:punctuation (%char-set-of-class "\\pP"))

;; The symbols, such as `$` and `+`.
(define char-set:symbol (%char-set-of-class "\\pS"))

;; The digits, and the letters from A to F in both cases, of ASCII.
(define char-set:hex-digit (string->char-set "0123456789ABCDEFabcdef"))

;; The white space within a line.
(define char-set:blank (%char-set-of-class "[\\t\\p{Zs}]"))

;; The first 128 characters.
(define char-set:ascii (ucs-range->char-set 0 128))

;; No characters.
(define char-set:empty (char-set))

;; All characters.
(define char-set:full (char-set-complement char-set:empty))
