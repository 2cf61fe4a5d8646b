;;; The macros of Structure and Interpretation of Computer Programs, and of `#lang sicp`.

;; (cons-stream first rest)
;; A stream: the pair of first and a promise of rest.
(define-syntax cons-stream
  (syntax-rules () ((_ first rest) (cons first (delay rest)))))

;; (amb expression ...)
;; The value of the first expression with which the program never reaches an `(amb)`.
(define-syntax amb
  (syntax-rules () ((_ expression ...) (%amb (list (lambda () expression) ...)))))

;; (#%require module ...)
;; Imports what a neighbouring file provides. `only`, `all-except`, `prefix` and `rename` adjust the names.
(define-syntax #%require
  (syntax-rules () ((_ module ...) (begin (%require module) ...))))

(define-syntax %require
  (syntax-rules (only all-except prefix rename file)
    ((_ (only module name ...)) (import (only (%module module) name ...)))
    ((_ (all-except module name ...)) (import (except (%module module) name ...)))
    ((_ (prefix start module)) (import (prefix (%module module) start)))
    ((_ (rename module new old)) (import (rename (only (%module module) old) (old new))))
    ((_ (file module)) (import (%module module)))
    ((_ module) (import (%module module)))))

;; (#%provide name ...)
;; Offers names to the files that require this one: also `(all-defined)`, `(all-from file)` and `(rename own new)`.
(define-syntax #%provide
  (syntax-rules () ((_ name ...) (begin))))
