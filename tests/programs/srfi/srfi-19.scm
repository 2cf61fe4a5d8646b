;;; SRFI 19: times and dates, with named zones and RFC 3339.

(define (parts time) (list (time-type time) (time-second time) (time-nanosecond time)))
(define (utc second) (make-time time-utc 0 second))

(parts (time-difference (utc 1) (make-time time-utc 500000000 2))) ; => (time-duration -2 500000000)
(parts (add-duration (utc 1) (make-time time-duration 1500000000 0))) ; => (time-utc 2 500000000)
(let ((time (utc 5))) (subtract-duration! time (make-time time-duration 0 2)) (parts time)) ; => (time-utc 3 0)
(let* ((time (utc 5)) (copy (copy-time time))) (set-time-second! time 6) (time<? copy time)) ; => #t
(time<? (utc 0) (make-time time-tai 0 0)) ; error: osier::run::wrong_type
(add-duration (utc 0) (utc 0)) ; error: osier::run::wrong_type
(make-time 'noon 0 0) ; error: osier::run::wrong_type
(map (lambda (type) (time-type (current-time type))) (list time-tai time-monotonic)) ; => (time-tai time-monotonic)
(list (> (date-year (current-date)) 2020) (> (current-julian-day) 2459000) (positive? (time-resolution))) ; => (#t #t #t)

;; Leap seconds.
(define leap (rfc3339->date "2016-12-31T23:59:60.5Z"))
(list (parts (date->time-tai leap)) (parts (date->time-utc leap))) ; => ((time-tai 1483228836 500000000) (time-utc 1483228800 500000000))
(time-tai->date (date->time-tai leap) 3600) ; => #<date 2017-01-01T00:59:60.5+01:00>
(parts (time-utc->time-monotonic (utc 1483228800))) ; => (time-monotonic 1483228837 0)

;; The calendar.
(define day (make-date 120000000 5 4 15 29 2 2024 -18000))
(list (date-year-day day) (date-week-day day) (date-week-number day 0) (date-zone-name day)) ; => (60 4 7 #f)
(list (date->julian-day (make-date 0 0 0 0 1 1 2000 0)) (date->modified-julian-day (make-date 0 0 0 6 17 11 1858 0))) ; => (4903089/2 1/4)
(julian-day->date 0 0) ; => #<date -004713-11-24T12:00:00Z>
(time-utc->date (make-time time-utc -1 0) 0) ; => #<date 1969-12-31T23:59:59.999999999Z>
(parts (date->time-utc (make-date 5 59 59 23 31 12 1969 0))) ; => (time-utc -1 5)
(date->rfc3339 (make-date 0 59 59 23 31 12 9999 0)) ; => "9999-12-31T23:59:59Z"
(list (equal? day (date-in-zone day -18000)) (equal? day (date-in-zone day 0)) (equal? day 1)) ; => (#t #f #f)
(make-date 0 0 0 0 29 2 2023 0) ; error: osier::run::out_of_range
(make-date 0 0 0 0 1 1 2023 86400) ; error: osier::run::out_of_range
(time-utc->date (utc (expt 10 30)) 0) ; error: osier::run::out_of_range
(date-year (utc 0)) ; error: osier::run::wrong_type

;; Templates.
(date->string day) ; => "Thu Feb 29 15:04:05-0500 2024"
(date->string day "~A ~B ~e ~D ~r ~l ~f ~N ~~") ; => "Thursday February 29 02/29/24 03:04:05 PM  3 5.12 120000000 ~"
(date->string day "~j ~U ~V ~W ~w ~s ~4") ; => "060 08 09 09 4 1709237045 2024-02-29T15:04:05-0500"
(date->string day "~q") ; error: osier::run::out_of_range
(string->date "Thu, 29 feb 2024 15:04:05 +05:30" "~a, ~d ~b ~Y ~T ~z") ; => #<date 2024-02-29T15:04:05+05:30>
(string->date "20240301 1.25" "~Y~m~d ~S.~N" 0) ; => #<date 2024-03-01T00:00:01.25Z>
(equal? (string->date (date->string day "~1 ~3.~N~z") "~1 ~3.~N~z") day) ; => #t
(string->date "2024/02/29" "~Y-~m-~d" 0) ; error: osier::run::wrong_type
(string->date "15:04" "~H:~M" 0) ; error: osier::run::out_of_range

;; Named zones. Paris skipped 02:30 on 31 March 2024, and had it twice on 27 October.
(date-in-zone day "Europe/Paris") ; => #<date 2024-02-29T21:04:05.12+01:00[Europe/Paris]>
(make-date 0 0 30 2 31 3 2024 "Europe/Paris") ; => #<date 2024-03-31T03:30:00+02:00[Europe/Paris]>
(date->string (make-date 0 0 30 2 27 10 2024 "europe/paris") "~2 ~Z") ; => "02:30:00+0200 CEST"
(date->rfc3339 (make-date 0 0 0 12 1 1 1900 "Europe/Paris")) ; => "1900-01-01T11:50:39Z"
(date-hour (rfc3339->date "2024-01-01 00:00:00z[Asia/Tokyo]")) ; => 9
(date-in-zone day "Europe/Atlantis") ; error: osier::run::out_of_range
(date-in-zone day "../zoneinfo/Europe/Paris") ; error: osier::run::out_of_range
(date-in-zone day "localtime") ; error: osier::run::out_of_range
(rfc3339->date "2024-01-01T00:00:00") ; error: osier::run::wrong_type
(rfc3339->date "2024-02-30T00:00:00Z") ; error: osier::run::wrong_type
