;;; SRFI 115: regular expressions. Wherever one is expected, an SRE will do.

(define-record-type %regexp
  (%make-regexp sre automata)
  %regexp?
  (sre %regexp-sre)
  (automata %regexp-automata))

;; Its vector has the string, what names the groups, and then where each starts and ends.
(define-record-type %regexp-match
  (%make-regexp-match vector)
  %regexp-match?
  (vector %regexp-match-vector))

;;; Compiling

;; Whether `obj` is a compiled regular expression.
(define (regexp? obj) (%regexp? obj))

;; The regexp that the SRE `re` stands for, or `re` if it is one.
(define (regexp re)
  (if (%regexp? re) re (%make-regexp re (%regexp-compile 'regexp re))))

;; The regexp that `text` stands for in the usual string syntax. The flags are the symbols `i`, `m`,
;; `s` and `x`.
(define (string->regexp text . flag)
  (let ((sre (cons* 'pcre text flag)))
    (%make-regexp sre (%regexp-compile 'string->regexp sre))))

;; The SRE that `re` was compiled from.
(define (regexp->sre re)
  (%regexp-sre (if (%regexp? re) re (%wrong-type 'regexp->sre "a regexp" re))))

;; Whether `regexp` accepts `obj`.
(define (valid-sre? obj)
  (or (%regexp? obj) (%regexp-valid? obj)))

;;; Matching

;; (regexp-search re string [start end])
;; The first match of `re` in `string`, or #f.
(define regexp-search
  (%optional-lambda (regexp-search re string) ((start 0) (end #f))
    (let ((found (%regexp-search 'regexp-search (if (%regexp? re) (%regexp-automata re) re)
                                 string start end start)))
      (and found (%make-regexp-match found)))))

;; (regexp-matches re string [start end])
;; The match of `re` with all of `string`, or #f.
(define regexp-matches
  (%optional-lambda (regexp-matches re string) ((start 0) (end #f))
    (let ((found (%regexp-matches 'regexp-matches (if (%regexp? re) (%regexp-automata re) re)
                                  string start end #t)))
      (and found (%make-regexp-match found)))))

;; (regexp-matches? re string [start end])
;; Whether `re` matches all of `string`.
(define regexp-matches?
  (%optional-lambda (regexp-matches? re string) ((start 0) (end #f))
    (%regexp-matches 'regexp-matches? (if (%regexp? re) (%regexp-automata re) re)
                     string start end #f)))

;;; Matches

;; Whether `obj` is a match of a regular expression.
(define (regexp-match? obj) (%regexp-match? obj))

(define (%regexp-found who match)
  (if (%regexp-match? match) (%regexp-match-vector match) (%wrong-type who "a regexp match" match)))

(define (%regexp-start found) (vector-ref found 2))

(define (%regexp-end found) (vector-ref found 3))

(define (%regexp-group-count found) (- (quotient (vector-length found) 2) 2))

;; How many submatches the regexp of `match` has, without the whole match.
(define (regexp-match-count match)
  (%regexp-group-count (%regexp-found 'regexp-match-count match)))

;; The text of the submatch with the number or the name `field`, or #f if it took no part. 0 is the
;; whole match.
(define (regexp-match-submatch match field)
  (%regexp-submatch 'regexp-match-submatch (%regexp-found 'regexp-match-submatch match) field))

;; The index at which a submatch starts, or #f.
(define (regexp-match-submatch-start match field)
  (let ((who 'regexp-match-submatch-start))
    (%regexp-edge who (%regexp-found who match) field 0)))

;; The index at which a submatch ends, or #f.
(define (regexp-match-submatch-end match field)
  (let ((who 'regexp-match-submatch-end))
    (%regexp-edge who (%regexp-found who match) field 1)))

;; A list of the text of the whole match and of each submatch.
(define (regexp-match->list match)
  (let ((found (%regexp-found 'regexp-match->list match)))
    (do ((field (%regexp-group-count found) (- field 1))
         (texts '() (cons (%regexp-submatch 'regexp-match->list found field) texts)))
        ((< field 0) texts))))

;;; All the matches

;; Folds `(kons index found state)` over at most `limit` matches, or all if that is #f, and ends with
;; `(finish index state)`. The index is where the match before has ended.
(define (%regexp-fold who re kons knil string finish start end limit)
  (let ((automata (if (%regexp? re) (%regexp-automata re) (%regexp-compile who re))))
    (let next ((index start) (from start) (state knil) (count 0))
      (let ((found (and (not (eqv? count limit))
                        (%regexp-search who automata string start end from))))
        (if found
            (let ((after (%regexp-end found)))
              (next after
                    (if (= after (%regexp-start found)) (+ after 1) after)
                    (kons index found state)
                    (+ count 1)))
            (finish index state))))))

;; (regexp-fold re kons knil string [finish start end])
;; Folds `(kons index match string state)` over the matches, where `index` is the end of the one before.
;; Last, `finish` is called in the same way, with #f for the match.
(define regexp-fold
  (%optional-lambda (regexp-fold re kons knil string)
      ((finish (lambda (index match string state) state)) (start 0) (end #f))
    (%regexp-fold 'regexp-fold re
                  (lambda (index found state) (kons index (%make-regexp-match found) string state))
                  knil string
                  (lambda (index state) (finish index #f string state))
                  start end #f)))

;; Cuts the string at the matches that are not empty, and lists the wanted parts, the last one first.
(define (%regexp-parts who re string start end wants-gaps? wants-matches?)
  (define (add wanted? from to parts)
    (if wanted? (cons (substring string from to) parts) parts))
  (%regexp-fold who re
                (lambda (index found state)
                  (let ((from (%regexp-start found)) (to (%regexp-end found)))
                    (if (= from to)
                        state
                        (cons to (add wants-matches? from to
                                      (add wants-gaps? (car state) from (cdr state)))))))
                (list start) string
                (lambda (index state)
                  (add wants-gaps? (car state) (or end (string-length string)) (cdr state)))
                start end #f))

;; (regexp-extract re string [start end])
;; A list of the texts of the matches that are not empty.
(define regexp-extract
  (%optional-lambda (regexp-extract re string) ((start 0) (end #f))
    (reverse (%regexp-parts 'regexp-extract re string start end #f #t))))

;; (regexp-split re string [start end])
;; A list of the texts around the matches that are not empty.
(define regexp-split
  (%optional-lambda (regexp-split re string) ((start 0) (end #f))
    (reverse (%regexp-parts 'regexp-split re string start end #t #f))))

;; (regexp-partition re string [start end])
;; A list of the texts around the matches and of the matches in turn, with no "" after the last match.
(define regexp-partition
  (%optional-lambda (regexp-partition re string) ((start 0) (end #f))
    (let ((parts (%regexp-parts 'regexp-partition re string start end #t #t)))
      (reverse (if (and (pair? (cdr parts)) (string-null? (car parts))) (cdr parts) parts)))))

;;; Replacing

;; Adds the texts that `subst` stands for in front of `pieces`, the last one first.
(define (%regexp-substitute who subst found string start end pieces)
  (define (add part pieces)
    (cons (cond ((or (string? part) (char? part)) part)
                ((eq? part 'pre) (substring string start (%regexp-start found)))
                ((eq? part 'post)
                 (substring string (%regexp-end found) (or end (string-length string))))
                ((procedure? part) (part (%make-regexp-match found)))
                (else (or (%regexp-submatch who found part) "")))
          pieces))
  (if (list? subst) (fold add pieces subst) (add subst pieces)))

;; Replaces all the matches, or the one that `count` others come before.
(define (%regexp-replace who re string subst start end count)
  (%regexp-fold who re
                (lambda (index found state)
                  (let ((pieces (cdr state)) (number (car state)))
                    (cons (+ number 1)
                          (if (and count (< number count))
                              (cons (substring string index (%regexp-end found)) pieces)
                              (%regexp-substitute
                               who subst found string start end
                               (cons (substring string index (%regexp-start found)) pieces))))))
                (list 0) string
                (lambda (index state)
                  (%reverse-pieces->string
                   who (cons (substring string index (or end (string-length string))) (cdr state))))
                start end (and count (+ count 1))))

;; (regexp-replace re string subst [start end count])
;; `string` with its first match replaced, or the one after `count` others. `subst` is a string, the
;; number or name of a submatch, `pre`, `post`, a procedure of the match, or a list of these.
(define regexp-replace
  (%optional-lambda (regexp-replace re string subst) ((start 0) (end #f) (count 0))
    (%regexp-replace 'regexp-replace re string subst start end (%check-count 'regexp-replace count))))

;; (regexp-replace-all re string subst [start end])
;; Like `regexp-replace`, for every match.
(define regexp-replace-all
  (%optional-lambda (regexp-replace-all re string subst) ((start 0) (end #f))
    (%regexp-replace 'regexp-replace-all re string subst start end #f)))
