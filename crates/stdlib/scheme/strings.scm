;;; The string procedures that call a procedure: those of R7RS and of SRFI 152, most of which
;;; SRFI 13 and SRFI 130 share.

(define (%checked-string-length who string)
  (if (string? string) (string-length string) (%wrong-type who "a string" string)))

(define (%check-substring who string start end)
  (%check-bounds who (%checked-string-length who string) start end))

;; Joins characters and strings, the last one first.
(define (%reverse-pieces->string who pieces)
  (or (%join-reversed pieces)
      (%wrong-type who "a character or a string"
                   (find (lambda (piece) (not (or (char? piece) (string? piece)))) pieces))))

;; Wherever a predicate on characters is expected, a character stands for being equal to it, and a
;; char-set for being in it.
(define (%char-predicate pred)
  (cond ((char? pred) (lambda (char) (eqv? char pred)))
        ((char-set? pred) (lambda (char) (char-set-contains? pred char)))
        (else pred)))

;; The first index in the range at which the truth of `pred` is `wanted`, or #f.
(define (%string-scan string pred wanted start end)
  (let ((pred (%char-predicate pred)))
    (let scan ((i start))
      (cond ((= i end) #f)
            ((if (pred (string-ref string i)) wanted (not wanted)) i)
            (else (scan (+ i 1)))))))

;; The last such index, or #f.
(define (%string-scan-right string pred wanted start end)
  (let ((pred (%char-predicate pred)))
    (let scan ((i (- end 1)))
      (cond ((< i start) #f)
            ((if (pred (string-ref string i)) wanted (not wanted)) i)
            (else (scan (- i 1)))))))

;; Where the leading run of characters that satisfy `pred` ends.
(define (%leading-run-end string pred start end)
  (or (%string-scan string pred #f start end) end))

;; Where the trailing run of characters that satisfy `pred` starts.
(define (%trailing-run-start string pred start end)
  (let ((last (%string-scan-right string pred #f start end)))
    (if last (+ last 1) start)))

(define (%shortest-string-length who strings)
  (apply min (map (lambda (string) (%checked-string-length who string)) strings)))

(define (%chars-at strings i)
  (map (lambda (string) (string-ref string i)) strings))

;; What to go through for `string` and the arguments after it: more strings, or SRFI 13's range.
(define (%strings-or-range who string others)
  (if (and (exact-integer? (car others)) (<= (length others) 2))
      (let-values (((start end)
                    (apply %check-bounds who (%checked-string-length who string) others)))
        (list (substring string start end)))
      (cons string others)))

;;; Mapping and folding

;; (string-for-each proc string1 string2 ...)
;; Calls `proc` on the characters of the strings, from left to right, until the shortest ends.
;; One string may be followed by a start and an end.
(define string-for-each
  (case-lambda
    ((proc string)
     (let ((end (%checked-string-length 'string-for-each string)))
       (do ((i 0 (+ i 1))) ((= i end))
         (proc (string-ref string i)))))
    ((proc string . others)
     (let* ((strings (%strings-or-range 'string-for-each string others))
            (end (%shortest-string-length 'string-for-each strings)))
       (do ((i 0 (+ i 1))) ((= i end))
         (apply proc (%chars-at strings i)))))))

;; (string-map proc string1 string2 ...)
;; Joins the characters or strings that `proc` returns for the characters of the strings.
;; One string may be followed by a start and an end.
(define string-map
  (case-lambda
    ((proc string)
     (let ((end (%checked-string-length 'string-map string)))
       (do ((i 0 (+ i 1))
            (pieces '() (cons (proc (string-ref string i)) pieces)))
           ((= i end) (%reverse-pieces->string 'string-map pieces)))))
    ((proc string . others)
     (let* ((strings (%strings-or-range 'string-map string others))
            (end (%shortest-string-length 'string-map strings)))
       (do ((i 0 (+ i 1))
            (pieces '() (cons (apply proc (%chars-at strings i)) pieces)))
           ((= i end) (%reverse-pieces->string 'string-map pieces)))))))

;; (string-fold kons knil string [start end])
;; Folds `(kons char state)` over the characters from left to right.
(define string-fold
  (%substring-lambda (string-fold kons knil string) (string start end)
    (do ((i start (+ i 1))
         (state knil (kons (string-ref string i) state)))
        ((= i end) state))))

;; (string-fold-right kons knil string [start end])
;; Folds `(kons char state)` over the characters from right to left.
(define string-fold-right
  (%substring-lambda (string-fold-right kons knil string) (string start end)
    (do ((i (- end 1) (- i 1))
         (state knil (kons (string-ref string i) state)))
        ((< i start) state))))

;; (string-count string pred [start end])
;; The number of characters that satisfy `pred`.
(define string-count
  (%substring-lambda (string-count string pred) (string start end)
    (let ((pred (%char-predicate pred)))
      (string-fold (lambda (char count) (if (pred char) (+ count 1) count)) 0 string start end))))

(define (%string-keep string pred wanted start end)
  (let ((pred (%char-predicate pred)))
    (reverse-list->string
     (string-fold (lambda (char kept)
                    (if (if (pred char) wanted (not wanted)) (cons char kept) kept))
                  '() string start end))))

;; (string-filter pred string [start end])
;; A string of the characters that satisfy `pred`.
(define string-filter
  (%substring-lambda (string-filter pred string) (string start end)
    (%string-keep string pred #t start end)))

;; (string-remove pred string [start end])
;; A string of the characters that do not satisfy `pred`.
(define string-remove
  (%substring-lambda (string-remove pred string) (string start end)
    (%string-keep string pred #f start end)))

;; (string-every pred string [start end])
;; False if `pred` is false of some character; otherwise its last result, or #t if there is none.
(define string-every
  (%substring-lambda (string-every pred string) (string start end)
    (let ((pred (%char-predicate pred)) (last (- end 1)))
      (or (= start end)
          (let scan ((i start))
            (if (= i last)
                (pred (string-ref string i))
                (and (pred (string-ref string i)) (scan (+ i 1)))))))))

;; (string-any pred string [start end])
;; The first true result of `pred` on a character, or #f.
(define string-any
  (%substring-lambda (string-any pred string) (string start end)
    (let ((pred (%char-predicate pred)) (last (- end 1)))
      (and (< start end)
           (let scan ((i start))
             (if (= i last)
                 (pred (string-ref string i))
                 (or (pred (string-ref string i)) (scan (+ i 1)))))))))

;;; Constructors

;; The string of the characters `(proc 0)` to `(proc (- length 1))`.
(define (string-tabulate proc length)
  (%check-count 'string-tabulate length)
  (do ((i 0 (+ i 1))
       (pieces '() (cons (proc i) pieces)))
      ((= i length) (%reverse-pieces->string 'string-tabulate pieces))))

;; The pieces of an unfolding, the last made first.
(define (%unfold-pieces stop? mapper successor seed base make-final)
  (let unfold ((seed seed) (pieces (list base)))
    (if (stop? seed)
        (cons (make-final seed) pieces)
        (let ((piece (mapper seed)))
          (unfold (successor seed) (cons piece pieces))))))

;; (string-unfold stop? mapper successor seed [base make-final])
;; Joins `base`, what `mapper` makes of each seed until `stop?`, and what `make-final` makes of the last.
(define string-unfold
  (%optional-lambda (string-unfold stop? mapper successor seed)
      ((base "") (make-final (lambda (seed) "")))
    (%reverse-pieces->string 'string-unfold
                             (%unfold-pieces stop? mapper successor seed base make-final))))

;; (string-unfold-right stop? mapper successor seed [base make-final])
;; Like `string-unfold`, but builds the string from right to left.
(define string-unfold-right
  (%optional-lambda (string-unfold-right stop? mapper successor seed)
      ((base "") (make-final (lambda (seed) "")))
    (%reverse-pieces->string 'string-unfold-right
                             (reverse (%unfold-pieces stop? mapper successor seed base make-final)))))

;;; Searching

;; (string-index string pred [start end])
;; The index of the first character that satisfies `pred` (or is the character `pred`), or #f.
(define string-index
  (%substring-lambda (string-index string pred) (string start end)
    (%string-scan string pred #t start end)))

;; (string-index-right string pred [start end])
;; The index of the last character that satisfies `pred` (or is the character `pred`), or #f.
(define string-index-right
  (%substring-lambda (string-index-right string pred) (string start end)
    (%string-scan-right string pred #t start end)))

;; (string-skip string pred [start end])
;; The index of the first character that does not satisfy `pred`, or #f.
(define string-skip
  (%substring-lambda (string-skip string pred) (string start end)
    (%string-scan string pred #f start end)))

;; (string-skip-right string pred [start end])
;; The index of the last character that does not satisfy `pred`, or #f.
(define string-skip-right
  (%substring-lambda (string-skip-right string pred) (string start end)
    (%string-scan-right string pred #f start end)))

;;; Cutting

;; (string-take-while string pred [start end])
;; The longest prefix whose characters all satisfy `pred`.
(define string-take-while
  (%substring-lambda (string-take-while string pred) (string start end)
    (substring string start (%leading-run-end string pred start end))))

;; (string-take-while-right string pred [start end])
;; The longest suffix whose characters all satisfy `pred`.
(define string-take-while-right
  (%substring-lambda (string-take-while-right string pred) (string start end)
    (substring string (%trailing-run-start string pred start end) end)))

;; (string-drop-while string pred [start end])
;; What follows the longest prefix whose characters all satisfy `pred`.
(define string-drop-while
  (%substring-lambda (string-drop-while string pred) (string start end)
    (substring string (%leading-run-end string pred start end) end)))

;; (string-drop-while-right string pred [start end])
;; What precedes the longest suffix whose characters all satisfy `pred`.
(define string-drop-while-right
  (%substring-lambda (string-drop-while-right string pred) (string start end)
    (substring string start (%trailing-run-start string pred start end))))

;; (string-span string pred [start end])
;; Two values: the longest prefix whose characters all satisfy `pred`, and the rest.
(define string-span
  (%substring-lambda (string-span string pred) (string start end)
    (let ((cut (%leading-run-end string pred start end)))
      (values (substring string start cut) (substring string cut end)))))

;; (string-break string pred [start end])
;; Two values: the longest prefix in which no character satisfies `pred`, and the rest.
(define string-break
  (%substring-lambda (string-break string pred) (string start end)
    (let ((cut (or (%string-scan string pred #t start end) end)))
      (values (substring string start cut) (substring string cut end)))))

;; (string-trim string [pred start end])
;; The string without its leading white space, or leading characters that satisfy `pred`.
(define string-trim
  (%trimming-lambda (string-trim string pred start end)
    (string-drop-while string pred start end)))

;; (string-trim-right string [pred start end])
;; The string without its trailing white space, or trailing characters that satisfy `pred`.
(define string-trim-right
  (%trimming-lambda (string-trim-right string pred start end)
    (string-drop-while-right string pred start end)))

;; (string-trim-both string [pred start end])
;; The string without white space, or characters that satisfy `pred`, at either end.
(define string-trim-both
  (%trimming-lambda (string-trim-both string pred start end)
    (string-drop-while-right string pred (%leading-run-end string pred start end) end)))
