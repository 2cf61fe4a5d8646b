(format "~a ~s ~A ~S" "a" "a" #\b #\b) ; => "a \"a\" b #\\b"
(format #f "~a" "~a~%") ; => "~a~%"
(format #t "~d ~x ~o ~b~%" 10 255 8 5) ; prints: 10 ff 10 101
(call-with-output-string (lambda (port) (format port "λ~c~_~~~t" #\é))) ; => "λé ~\t"
(let ((a (list 1))) (format "~w ~s" (list a a) (list a a))) ; => "(#0=(1) #0#) ((1) (1))"
(format "~&a~&~&b~%~&") ; => "\na\nb\n"
(format "<~?|~k>~a" "~a~?" '(1 "~s" ("2")) "" '() 3) ; => "<1\"2\"|>3"
(string-prefix? "(format" (format "~h")) ; => #t

;;; Fixed width
(format "~6,2f|~6f|~3f|~f|~,1f" 3.14159 1/3 "λ" 2.5 -7) ; => "  3.14|   1/3|  λ|2.5|-7.0"
(format "~1,2f ~1,0f ~8,2f ~7,1f" 4321 2.5 3.456e30 +inf.0) ; => "4321.00 2.  3.46e30  +inf.0"
(format "~10,1f ~1,1f" 1+2i 1-2i) ; => "  1.0+2.0i 1.0-2.0i"
(string-length (format "~1,70000f" 0.5)) ; => 70002

;;; A mistake writes nothing
(format #t "a ~a") ; error: osier::run::arity
(format #t "a" 1) ; error: osier::run::arity
(format "~q" 1) ; error: osier::run::wrong_type
(format "~5a" 1) ; error: osier::run::wrong_type
(format "50~") ; error: osier::run::wrong_type
(format "~d" "1") ; error: osier::run::wrong_type
(format "~c" 1) ; error: osier::run::wrong_type
(format "~f" 'a) ; error: osier::run::wrong_type
(format "~?" "~a" (circular-list 1)) ; error: osier::run::wrong_type
(format 'port "a") ; error: osier::run::wrong_type
(format #t) ; error: osier::run::wrong_type

;;; The pretty printer
(pp '(a "b")) ; prints: (a "b")
(pretty-print (list 'first (iota 15 100) (iota 20 1000)))
; prints: (first
; prints:  (100 101 102 103 104 105 106 107 108 109 110 111 112 113 114)
; prints:  (1000 1001 1002 1003 1004 1005 1006 1007 1008 1009 1010 1011 1012 1013 1014
; prints:   1015 1016 1017 1018 1019))
(pp `(when (ready?) (send ,(make-string 60 #\a)) done))
; prints: (when (ready?)
; prints:   (send "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa")
; prints:   done)
(format "~y" (circular-list 1)) ; => "#0=(1 . #0#)\n"
(let ((value (make-list 9 (list "a ( b" #\( '|c d| (vector #\space 1.5)))))
  (equal? value (read (open-input-string (format "~y" value))))) ; => #t
