;;; Boxes: SRFI 111.

(define-record-type <box> (%make-box value) %box? (value %box-value %set-box-value!))

(define (%check-box who obj) (if (%box? obj) obj (%wrong-type who "a box" obj)))

;; A new box that holds value.
(define (box value) (%make-box value))

;; Whether obj is a box.
(define (box? obj) (%box? obj))

;; What box holds.
(define (unbox box) (%box-value (%check-box 'unbox box)))

;; Has box hold value.
(define (set-box! box value) (%set-box-value! (%check-box 'set-box! box) value))
