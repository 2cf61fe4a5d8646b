;;; The macros of the collections. The procedures that they expand to are in osier-stdlib.

;;; Streams: SRFI 41

;; (stream-cons first rest)
;; The stream of first and then the elements of the stream rest. Each is evaluated when it is
;; needed.
(define-syntax stream-cons
  (syntax-rules ()
    ((_ first rest) (%stream-pair (delay first) (%delay-stream 'stream-cons (lambda () rest))))))

;; (stream-lambda formals body ...)
;; A procedure that gives a stream, and evaluates its body only when that is needed.
(define-syntax stream-lambda
  (syntax-rules ()
    ((_ formals form body ...)
     (lambda formals (%delay-stream 'stream-lambda (lambda () form body ...))))))

;; (define-stream (name . formals) body ...)
;; Defines name as a `stream-lambda`.
(define-syntax define-stream
  (syntax-rules ()
    ((_ (name . formals) form body ...) (define name (stream-lambda formals form body ...)))))

;; (stream-let name ((variable init) ...) body ...)
;; A named `let` whose procedure is a `stream-lambda`.
(define-syntax stream-let
  (syntax-rules ()
    ((_ name ((variable init) ...) form body ...)
     ((letrec ((name (stream-lambda (variable ...) form body ...))) name) init ...))))

;; (stream expression ...)
;; The stream of the values of the expressions. Each is evaluated when it is needed.
(define-syntax srfi-41/stream
  (syntax-rules ()
    ((_ expression ...) (fold-right %stream-pair stream-null (list (delay expression) ...)))))

;; (stream-of expression clause ...)
;; The stream of the values of expression. A clause is (variable in stream), (variable is value) or
;; a test.
(define-syntax stream-of
  (syntax-rules ()
    ((_ expression clause ...) (%stream-of expression stream-null clause ...))))

;; The values of expression, and then the stream rest.
(define-syntax %stream-of
  (syntax-rules (in is)
    ((_ expression rest) (stream-cons expression rest))
    ((_ expression rest (variable in source) clause ...)
     (stream-let next ((stream (%check-stream 'stream-of source)))
       (%if-stream (stream head tail)
         (let ((variable (force head))) (%stream-of expression (next tail) clause ...))
         rest)))
    ((_ expression rest (variable is value) clause ...)
     (let ((variable value)) (%stream-of expression rest clause ...)))
    ((_ expression rest test clause ...) (if test (%stream-of expression rest clause ...) rest))))

;; (stream-match stream (pattern [fender] expression) ...)
;; The expression of the first clause that fits stream. A pattern is like the formals of a `lambda`,
;; where `_` binds nothing.
(define-syntax stream-match
  (syntax-rules ()
    ((_ expression (pattern part ...) ...)
     (let ((stream (%check-stream 'stream-match expression)))
       (cond ((%stream-pattern stream pattern (%stream-clause part ...)) => (lambda (body) (body)))
             ...
             (else (%wrong-type 'stream-match "a stream that fits a pattern" stream)))))))

;; A thunk of the expression, unless the fender is false.
(define-syntax %stream-clause
  (syntax-rules ()
    ((_ expression) (lambda () expression))
    ((_ fender expression) (and fender (lambda () expression)))))

(define-syntax %stream-pattern
  (syntax-rules (_)
    ((%stream-pattern stream () body) (%if-stream (stream head tail) #f body))
    ((%stream-pattern stream _ body) body)
    ((%stream-pattern stream (_ . more) body)
     (%if-stream (stream head tail) (%stream-pattern tail more body) #f))
    ((%stream-pattern stream (variable . more) body)
     (%if-stream (stream head tail)
       (%stream-pattern tail more (let ((variable (force head))) body))
       #f))
    ((%stream-pattern stream variable body) (let ((variable stream)) body))))

;; Forces stream. In consequent, head is the promise of its first element and tail is the rest.
(define-syntax %if-stream
  (syntax-rules ()
    ((_ (stream head tail) consequent alternative)
     (let ((parts (%stream-force stream)))
       (if (pair? parts) ((lambda (head tail) consequent) (car parts) (cdr parts)) alternative)))))

;; The stream that expression gives when it is needed.
(define-syntax %lazy-stream
  (syntax-rules ()
    ((_ expression) (%make-stream (delay-force (%stream-promise expression))))))

;; The lazy result of `who`, which takes proc and stream, and ends where stream does.
(define-syntax %stream-step
  (syntax-rules ()
    ((_ (who proc stream head tail) body)
     (begin (unless (and (procedure? proc) (%stream? stream))
              (%check-stream-procedure 'who proc)
              (%check-stream 'who stream))
            (%lazy-stream (%if-stream (stream head tail) body stream-null))))))

;;; Comparators: SRFI 128

;; (comparator-if<=> [comparator] obj1 obj2 less same greater)
;; Evaluates one of the last three, by how obj1 compares to obj2.
(define-syntax comparator-if<=>
  (syntax-rules ()
    ((_ obj1 obj2 less same greater)
     (comparator-if<=> default-comparator obj1 obj2 less same greater))
    ((_ comparator obj1 obj2 less same greater)
     (let ((by comparator) (a obj1) (b obj2))
       (cond (((%ordering-of 'comparator-if<=> by) a b) less)
             ((=? by a b) same)
             (else greater))))))

;; (hash-bound)
;; The number that the codes of the standard hash functions are below.
(define-syntax hash-bound (syntax-rules () ((_) 2147483648)))

;; (hash-salt)
;; A number for hash functions to mix in. It is the same on every run: tables add a secret one.
(define-syntax hash-salt (syntax-rules () ((_) 1640531527)))

;;; For generators.scm

;; Calls gen. If that has ended, the result is alternative, or an end-of-file object.
(define-syntax %if-next
  (syntax-rules ()
    ((_ (item gen) consequent) (%if-next (item gen) consequent item))
    ((_ (item gen) consequent alternative)
     (let ((item (gen))) (if (eof-object? item) alternative consequent)))))

(define-syntax %pop-item!
  (syntax-rules ()
    ((_ items) (let ((pair items)) (set! items (cdr pair)) (car pair)))))

;;; For trees.scm

(define-syntax %tree-size
  (syntax-rules ()
    ((_ expression) (let ((tree expression)) (if tree (%tree-count tree) 0)))))

;; Whether a weighs over three times as much as b. A tree's weight is its size and 1.
(define-syntax %tree-outweighs?
  (syntax-rules ()
    ((_ a b) (> (%tree-size a) (+ (* 3 (%tree-size b)) 2)))))

;; Binds the parts of a node, and the index of its item.
(define-syntax %with-tree
  (syntax-rules ()
    ((_ (tree left item right here) body)
     (let* ((left (%tree-left tree))
            (item (%tree-item tree))
            (right (%tree-right tree))
            (here (%tree-size left)))
       body))))
