;;; The procedures of SRFI 146 that need the keys in order, and so take no hashmap.

(define (%ordered-tree who mapping)
  (if (%mapping? mapping) (%mapping-tree mapping) (%wrong-type who "a mapping" mapping)))

(define (%mapping-end who mapping last?)
  (let ((tree (or (%ordered-tree who mapping) (%wrong-type who "a mapping with an entry" mapping))))
    (%tree-ref tree (if last? (- (%tree-count tree) 1) 0))))

;; The least key of mapping.
(define (mapping-min-key mapping) (%mapping-entry-key (%mapping-end 'mapping-min-key mapping #f)))

;; The greatest key of mapping.
(define (mapping-max-key mapping) (%mapping-entry-key (%mapping-end 'mapping-max-key mapping #t)))

;; The value of the least key of mapping.
(define (mapping-min-value mapping)
  (%mapping-entry-value (%mapping-end 'mapping-min-value mapping #f)))

;; The value of the greatest key of mapping.
(define (mapping-max-value mapping)
  (%mapping-entry-value (%mapping-end 'mapping-max-value mapping #t)))

;; Two values: the least key of mapping, and its value.
(define (mapping-min-entry mapping)
  ((%of-mapping-entry values) (%mapping-end 'mapping-min-entry mapping #f)))

;; Two values: the greatest key of mapping, and its value.
(define (mapping-max-entry mapping)
  ((%of-mapping-entry values) (%mapping-end 'mapping-max-entry mapping #t)))

;; Calls proc with three indexes: where the keys below obj end, where those above start, and the
;; size.
(define (%mapping-around who mapping obj proc)
  (let ((size (%tree-size (%ordered-tree who mapping))))
    (let-values (((found index code) (%mapping-locate who mapping obj)))
      (proc index (if found (+ index 1) index) size))))

(define (%mapping-key-at mapping index)
  (%mapping-entry-key (%tree-ref (%mapping-tree mapping) index)))

;; The greatest key of mapping that is less than obj, or else (fail).
(define (mapping-key-predecessor mapping obj fail)
  (%mapping-around 'mapping-key-predecessor mapping obj
                   (lambda (low high size)
                     (if (> low 0) (%mapping-key-at mapping (- low 1)) (fail)))))

;; The least key of mapping that is greater than obj, or else (fail).
(define (mapping-key-successor mapping obj fail)
  (%mapping-around 'mapping-key-successor mapping obj
                   (lambda (low high size)
                     (if (< high size) (%mapping-key-at mapping high) (fail)))))

(define (%mapping-slice mapping start end)
  (%mapping-with mapping (%tree-slice (%mapping-tree mapping) start end)))

;; The entry of mapping whose key is the same as obj, if any, as a mapping.
(define (mapping-range= mapping obj)
  (%mapping-around 'mapping-range= mapping obj
                   (lambda (low high size) (%mapping-slice mapping low high))))

;; The entries of mapping whose keys are less than obj.
(define (mapping-range< mapping obj)
  (%mapping-around 'mapping-range< mapping obj
                   (lambda (low high size) (%mapping-slice mapping 0 low))))

;; The entries of mapping whose keys are greater than obj.
(define (mapping-range> mapping obj)
  (%mapping-around 'mapping-range> mapping obj
                   (lambda (low high size) (%mapping-slice mapping high size))))

;; The entries of mapping whose keys are at most obj.
(define (mapping-range<= mapping obj)
  (%mapping-around 'mapping-range<= mapping obj
                   (lambda (low high size) (%mapping-slice mapping 0 high))))

;; The entries of mapping whose keys are at least obj.
(define (mapping-range>= mapping obj)
  (%mapping-around 'mapping-range>= mapping obj
                   (lambda (low high size) (%mapping-slice mapping low size))))

;; Five values: the entries of mapping whose keys are <, <=, =, >= and > obj.
(define (mapping-split mapping obj)
  (%mapping-around 'mapping-split mapping obj
                   (lambda (low high size)
                     (apply values (map (lambda (start end) (%mapping-slice mapping start end))
                                        (list 0 0 low low high)
                                        (list low high high size size))))))

;; (mapping-catenate [comparator] mapping1 key value mapping2)
;; The entries of mapping1, that of key, and those of mapping2, which must be in that order.
(define mapping-catenate
  (case-lambda
    ((mapping1 key value mapping2)
     (mapping-catenate (mapping-key-comparator (%check-mapping 'mapping-catenate mapping1))
                       mapping1 key value mapping2))
    ((comparator mapping1 key value mapping2)
     (%mapping-with (%empty-mapping 'mapping-catenate comparator)
                    (%tree-join (%ordered-tree 'mapping-catenate mapping1)
                                (%make-mapping-entry key value 0)
                                (%ordered-tree 'mapping-catenate mapping2))))))

;; Like `mapping-fold`, from the greatest key to the least.
(define (mapping-fold/reverse kons knil mapping)
  (%mapping-fold 'mapping-fold/reverse %tree-fold-right kons knil mapping))
