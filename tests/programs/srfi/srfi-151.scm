;;; SRFI 151: bitwise operations.

(import (scheme base) (scheme write) (srfi 151))

(define big (expt 2 100))

(map bitwise-not (list 0 10 -37 big)) ; => (-1 -11 36 -1267650600228229401496703205377)
(list (bitwise-and) (bitwise-ior) (bitwise-xor) (bitwise-eqv)) ; => (-1 0 0 -1)
(list (bitwise-and 14 7 3) (bitwise-ior 1 2 8) (bitwise-xor 1 3 7) (bitwise-eqv 37 12)) ; => (2 11 5 -42)
(bitwise-eqv 1 3 7) ; => 5
(map (lambda (f) (f 11 26)) (list bitwise-nand bitwise-nor bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2))
; => (-11 -28 16 1 -2 -17)
(bitwise-and (- big 1) 255) ; => 255
(bitwise-and -1 (expt 2 63)) ; => 9223372036854775808
(bitwise-ior (- big) (- big 1)) ; => -1
(bitwise-xor big (+ big 5)) ; => 5
(bitwise-if #b00111100 #b11110000 #b00001111) ; => 51

(list (arithmetic-shift 8 2) (arithmetic-shift 8 -1) (arithmetic-shift -5 -1) (arithmetic-shift 4 0)) ; => (32 4 -3 4)
(map (lambda (n) (arithmetic-shift 1 n)) '(62 63 64)) ; => (4611686018427387904 9223372036854775808 18446744073709551616)
(arithmetic-shift -3 63) ; => -27670116110564327424
(list (arithmetic-shift 5 -64) (arithmetic-shift -5 -64) (arithmetic-shift big -98)) ; => (0 -1 4)
(arithmetic-shift (- -1 big) -100) ; => -2
(list (arithmetic-shift 0 big) (arithmetic-shift big (- big)) (arithmetic-shift (- big) (- big))) ; => (0 0 -1)
(map bit-count (list 0 -1 13 -13 (- big 1) (- big))) ; => (0 0 3 2 100 100)
(map integer-length (list 0 -1 1 255 256 -256 -257 big (- big) (- -1 big))) ; => (0 0 1 8 9 8 9 101 100 101)
(map first-set-bit (list 0 1 40 -28 big (- big))) ; => (-1 0 3 2 100 100)

(list (bit-set? 1 3) (bit-set? 2 3) (bit-set? 64 1) (bit-set? 1000 -1) (bit-set? 100 big)) ; => (#t #f #f #t #t)
(list (bit-set? 99 (- big)) (bit-set? 101 (- big))) ; => (#f #t)
(list (copy-bit 2 0 #t) (copy-bit 2 15 #f) (copy-bit 100 big #f) (copy-bit 0 -1 #f)) ; => (4 11 0 -2)
(copy-bit 63 0 #t) ; => 9223372036854775808
(list (bit-swap 0 2 4) (bit-swap 0 2 5) (bit-swap 100 1 big)) ; => (1 5 2)
(list (any-bit-set? 3 6) (any-bit-set? 3 12) (every-bit-set? 4 6) (every-bit-set? 7 6)) ; => (#t #f #t #f)

(list (bit-field #b1101101010 4 9) (bit-field 6 1 1) (bit-field -1 100 104) (bit-field big 99 102)) ; => (22 0 15 2)
(list (bit-field-any? #b1001001 1 6) (bit-field-any? #b1000001 1 6)) ; => (#t #f)
(list (bit-field-every? #b1011110 1 5) (bit-field-every? #b1011010 1 5) (bit-field-every? 0 3 3)) ; => (#t #f #t)
(list (bit-field-clear #b101010 1 4) (bit-field-set #b101010 1 4)) ; => (32 46)
(list (bit-field-replace #b101010 #b1010 1 4) (bit-field-replace-same #b1111 0 1 3)) ; => (36 9)
(list (bit-field-rotate #b0110 1 2 4) (bit-field-rotate #b0111 -1 1 4) (bit-field-rotate 6 1 2 2)) ; => (10 11 6)
(bit-field-rotate big 1 0 101) ; => 1
(list (bit-field-reverse 6 1 4) (bit-field-reverse 1 0 32) (bit-field-reverse -2 0 4)) ; => (12 2147483648 -9)
(list (bit-field-reverse big 0 101) (bit-field-reverse 5 1 1)) ; => (1 5)

(list (bits->list 6) (bits->list 6 2) (bits->list 1 3) (bits->list 0)) ; => ((#f #t #t) (#f #t) (#t #f #f) ())
(list (bits->vector 6) (bits->vector 1 2)) ; => (#(#f #t #t) #(#t #f))
(list (list->bits '(#f #t #t #f)) (vector->bits #(#t #f #t)) (bits #t #t) (bits)) ; => (6 5 3 0)
(= (list->bits (bits->list (+ big 5))) (+ big 5)) ; => #t
(bitwise-fold cons '() #b1101) ; => (#t #t #f #t)
(bitwise-for-each display 6) ; prints: #f#t#t
(bitwise-unfold (lambda (i) (= i 10)) even? (lambda (i) (+ i 1)) 0) ; => 341
(let* ((next (make-bitwise-generator -2)) (a (next)) (b (next)) (c (next))) (list a b c)) ; => (#f #t #t)

(bitwise-and 1 1.) ; error: osier::run::wrong_type
(arithmetic-shift 1/2 1) ; error: osier::run::wrong_type
(bit-set? -1 0) ; error: osier::run::wrong_type
(bit-field 1 3 2) ; error: osier::run::wrong_type
(bits 1) ; error: osier::run::wrong_type

;; Around the widths of the processor's registers.
(bitwise-and (* 14695981039346656037 14695981039346656037) (- (expt 2 64) 1)) ; => 6614357059459031897
(bitwise-and (- (expt 2 64) 1) (- -5 (expt 2 130))) ; => 18446744073709551611
(bitwise-and (- 1 (expt 2 127)) (- (expt 2 126))) ; => -170141183460469231731687303715884105728
(bitwise-xor (expt 2 64) -1) ; => -18446744073709551617
(map (lambda (count) (= (arithmetic-shift -3 count) (* -3 (expt 2 count)))) '(125 126 127)) ; => (#t #t #t)
(list (arithmetic-shift (- (expt 2 100)) -200) (arithmetic-shift (expt 2 100) -99)) ; => (-1 2)
