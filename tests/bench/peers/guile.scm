;; Loaded before a workload: the standard names that Guile's top level lacks.
(use-modules (ice-9 match)
             ((scheme base) #:select (define-record-type guard raise read-line))
             ((srfi srfi-69) #:select (make-hash-table hash-table-ref/default hash-table-set!
                                                       hash-table-size)))
