;;; Searching, filtering and deleting from lists: R7RS and SRFI 1.
;;;
;;; SRFI 1 allows a procedure that ends in `!` to reuse its argument's pairs. Those here do not, since
;;; fresh pairs cost less than writes to old ones.

(define (%find-tail who pred list)
  (let loop ((rest list))
    (cond ((pair? rest) (if (pred (car rest)) rest (loop (cdr rest))))
          ((null? rest) #f)
          (else (loop (%check-list who list))))))

;; (member obj list [same?])
;; The first tail of list that starts with obj, by `equal?` or (same? obj element), or #f.
(define member
  (case-lambda
    ((obj list) (%member obj list))
    ((obj list same?) (%find-tail 'member (lambda (element) (same? obj element)) list))))

;; (assoc key alist [same?])
;; The first pair in alist whose car is key, by `equal?` or (same? key car), or #f.
(define assoc
  (case-lambda
    ((key alist) (%assoc key alist))
    ((key alist same?)
     (define (matches? entry)
       (if (pair? entry) (same? key (car entry)) (%wrong-type 'assoc "a list of pairs" alist)))
     (let ((tail (%find-tail 'assoc matches? alist)))
       (and tail (car tail))))))

;; The first tail of list whose first element satisfies pred, or #f.
(define (find-tail pred list) (%find-tail 'find-tail pred list))

;; The first element of list that satisfies pred, or #f.
(define (find pred list)
  (let ((tail (%find-tail 'find pred list)))
    (and tail (car tail))))

;; (any pred list1 list2 ...)
;; The first true result of pred on the elements of the lists, or #f.
(define any
  (case-lambda
    ((pred items)
     (let loop ((rest items))
       (cond ((null? rest) #f)
             ((not (pair? rest)) (loop (%check-list 'any items)))
             ((null? (cdr rest)) (pred (car rest)))
             (else (or (pred (car rest)) (loop (cdr rest)))))))
    ((pred items . others) (%search-lists 'any pred (cons items others) #f))))

;; (every pred list1 list2 ...)
;; #f if pred is false for some elements of the lists; otherwise its last result, or #t.
(define every
  (case-lambda
    ((pred items)
     (let loop ((rest items))
       (cond ((null? rest) #t)
             ((not (pair? rest)) (loop (%check-list 'every items)))
             ((null? (cdr rest)) (pred (car rest)))
             (else (and (pred (car rest)) (loop (cdr rest)))))))
    ((pred items . others) (%search-lists 'every pred (cons items others) #t))))

;; Goes on while the truth of pred is that of usual. The last call of pred is a tail call.
(define (%search-lists who pred lists usual)
  (let loop ((cars (%cars who lists '())) (lists lists))
    (if cars
        (let* ((tails (%cdrs lists)) (next (%cars who tails '())))
          (if next
              (let ((result (apply pred cars)))
                (if (eq? (not result) (not usual)) (loop next tails) result))
              (apply pred cars)))
        usual)))

;; The index of the first elements of the lists that satisfy pred, or #f.
(define (list-index pred list1 . lists)
  (let loop ((lists (cons list1 lists)) (index 0))
    (let ((cars (%cars 'list-index lists '())))
      (and cars (if (apply pred cars) index (loop (%cdrs lists) (+ index 1)))))))

(define (%span who pred list)
  (let loop ((rest list) (prefix '()))
    (cond ((and (pair? rest) (pred (car rest))) (loop (cdr rest) (cons (car rest) prefix)))
          ((or (pair? rest) (null? rest)) (values (reverse prefix) rest))
          (else (%not-a-list who list)))))

;; Two values: the longest prefix of list whose elements satisfy pred, and the rest.
(define (span pred list) (%span 'span pred list))

;; Two values: the longest prefix of list whose elements do not satisfy pred, and the rest.
(define (break pred list) (%span 'break (lambda (element) (not (pred element))) list))

;; The longest prefix of list whose elements satisfy pred.
(define (take-while pred list)
  (let-values (((prefix rest) (%span 'take-while pred list))) prefix))

;; What follows the longest prefix of list whose elements satisfy pred.
(define (drop-while pred list)
  (or (%find-tail 'drop-while (lambda (element) (not (pred element))) list) '()))

;; The elements of list that satisfy pred.
(define (filter pred list)
  (let loop ((rest (%check-list 'filter list)))
    (cond ((not (pair? rest)) '())
          ((pred (car rest)) (cons (car rest) (loop (cdr rest))))
          (else (loop (cdr rest))))))

;; The elements of list that do not satisfy pred.
(define (remove pred list)
  (filter (lambda (element) (not (pred element))) (%check-list 'remove list)))

;; Two values: the elements of list that satisfy pred, and those that do not.
(define (partition pred list)
  (let loop ((rest (%check-list 'partition list)) (in '()) (out '()))
    (cond ((not (pair? rest)) (values (reverse in) (reverse out)))
          ((pred (car rest)) (loop (cdr rest) (cons (car rest) in) out))
          (else (loop (cdr rest) in (cons (car rest) out))))))

;; (delete obj list [same?])
;; The elements of list that are not obj, by `equal?` or (same? obj element).
(define delete
  (%optional-lambda (delete obj list) ((same? equal?))
    (filter (lambda (element) (not (same? obj element))) (%check-list 'delete list))))

;; (delete-duplicates list [same?])
;; The first of each group of equal elements, by `equal?` or (same? earlier later).
;; Takes linear time with `eq?`, `eqv?`, `equal?` or `string=?`, and quadratic time otherwise.
(define delete-duplicates
  (%optional-lambda (delete-duplicates list) ((same? equal?))
    (%check-list 'delete-duplicates list)
    (if (%native-equivalence same?)
        (let ((seen (make-hash-table same?)))
          (for-each (lambda (element) (hash-table-set! seen element #t)) list)
          (hash-table-keys seen))
        (reverse (fold (%adjoiner same?) '() list)))))

;; A copy of alist, with fresh pairs for its entries too.
(define (alist-copy alist)
  (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry))
       (%check-list 'alist-copy alist)))

;; The association list with an entry for key and value, followed by alist.
(define (alist-cons key value alist) (cons (cons key value) alist))

;; (alist-delete key alist [same?])
;; The entries of alist whose car is not key, by `equal?` or (same? key car).
(define alist-delete
  (%optional-lambda (alist-delete key alist) ((same? equal?))
    (remove (lambda (entry) (same? key (car entry))) (%check-list 'alist-delete alist))))

;; Whether the lists have the same length, and (same? a b) holds for neighbouring lists' elements.
(define (list= same? . lists)
  (%neighbours? (lambda (a b) (or (eq? a b) (and (= (length a) (length b)) (every same? a b))))
                lists))

(define (%neighbours? related? items)
  (or (null? items) (and (every related? items (cdr items)) #t)))

;; (take-while! pred list)
;; The same procedure as `take-while`.
(define take-while! take-while)

;; (span! pred list)
;; The same procedure as `span`.
(define span! span)

;; (break! pred list)
;; The same procedure as `break`.
(define break! break)

;; (filter! pred list)
;; The same procedure as `filter`.
(define filter! filter)

;; (remove! pred list)
;; The same procedure as `remove`.
(define remove! remove)

;; (partition! pred list)
;; The same procedure as `partition`.
(define partition! partition)

;; (delete! obj list [same?])
;; The same procedure as `delete`.
(define delete! delete)

;; (delete-duplicates! list [same?])
;; The same procedure as `delete-duplicates`.
(define delete-duplicates! delete-duplicates)

;; (alist-delete! key alist [same?])
;; The same procedure as `alist-delete`.
(define alist-delete! alist-delete)
