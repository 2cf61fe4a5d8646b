;;; The times of SRFI 19, and their conversions. Each goes by way of an exact count of nanoseconds.

;; The type of a time that is the difference of two others.
(define time-duration 'time-duration)

;; The type of a time on a clock that never goes back. It counts as `time-tai` does.
(define time-monotonic 'time-monotonic)

;; The type of the processor time that the process has taken.
(define time-process 'time-process)

;; The type of a time since 1970 that counts leap seconds.
(define time-tai 'time-tai)

;; The type of the processor time that the thread has taken.
(define time-thread 'time-thread)

;; The type of a time since 1970 that leaves out leap seconds.
(define time-utc 'time-utc)

;; (time? obj)
;; Whether `obj` is a time.
(define-record-type <time>
  (%make-time type second nanosecond)
  time?
  (type srfi-19/time-type srfi-19/set-time-type!)
  (second srfi-19/time-second srfi-19/set-time-second!)
  (nanosecond srfi-19/time-nanosecond srfi-19/set-time-nanosecond!))

(define (%checked-time-type who type)
  (if (memq type '(time-utc time-tai time-monotonic time-duration time-process time-thread))
      type
      (%wrong-type who "a type of time, such as time-utc" type)))

(define (%checked-time-count who count)
  (if (exact-integer? count) count (%wrong-type who "an exact integer" count)))

;; A new time of a type such as `time-utc`.
(define (make-time type nanosecond second)
  (%make-time (%checked-time-type 'make-time type)
              (%checked-time-count 'make-time second)
              (%checked-time-count 'make-time nanosecond)))

;; (time-type time)
;; The type of `time`, such as `time-utc`.
(define time-type srfi-19/time-type)

;; (time-second time)
;; The whole seconds of `time`. Those of a computed time are rounded down.
(define time-second srfi-19/time-second)

;; (time-nanosecond time)
;; The nanoseconds of `time` beyond its seconds.
(define time-nanosecond srfi-19/time-nanosecond)

;; Changes the type of `time`, and not its numbers.
(define (set-time-type! time type)
  (srfi-19/set-time-type! time (%checked-time-type 'set-time-type! type)))

;; Changes the seconds of `time`.
(define (set-time-second! time second)
  (srfi-19/set-time-second! time (%checked-time-count 'set-time-second! second)))

;; Changes the nanoseconds of `time`.
(define (set-time-nanosecond! time nanosecond)
  (srfi-19/set-time-nanosecond! time (%checked-time-count 'set-time-nanosecond! nanosecond)))

(define (%time-type-of who time)
  (if (time? time) (time-type time) (%wrong-type who "a time" time)))

;; A new time that is the same as `time`.
(define (copy-time time)
  (let ((type (%time-type-of 'copy-time time)))
    (%make-time type (time-second time) (time-nanosecond time))))

(define (%time->nanoseconds who type time)
  (if (and (time? time) (eq? (time-type time) type))
      (+ (* (time-second time) 1000000000) (time-nanosecond time))
      (%wrong-type who (string-append "a time of type " (symbol->string type)) time)))

(define (%nanoseconds->time type count)
  (%make-time type (floor-quotient count 1000000000) (floor-remainder count 1000000000)))

;;; Comparison and arithmetic

(define (%time-minus who time1 time2)
  (let ((type (%time-type-of who time1)))
    (- (%time->nanoseconds who type time1) (%time->nanoseconds who type time2))))

;; Whether two times of one type are the same.
(define (time=? time1 time2) (= (%time-minus 'time=? time1 time2) 0))

;; Whether `time1` is before `time2`, which is of the same type.
(define (time<? time1 time2) (< (%time-minus 'time<? time1 time2) 0))

;; Whether `time1` is after `time2`, which is of the same type.
(define (time>? time1 time2) (> (%time-minus 'time>? time1 time2) 0))

;; Whether `time1` is not after `time2`, which is of the same type.
(define (time<=? time1 time2) (<= (%time-minus 'time<=? time1 time2) 0))

;; Whether `time1` is not before `time2`, which is of the same type.
(define (time>=? time1 time2) (>= (%time-minus 'time>=? time1 time2) 0))

;; The duration from `time2` to `time1`, which are of one type.
(define (time-difference time1 time2)
  (%nanoseconds->time 'time-duration (%time-minus 'time-difference time1 time2)))

(define (%time-shift who sign time duration)
  (let ((type (%time-type-of who time)))
    (%nanoseconds->time type (+ (%time->nanoseconds who type time)
                                (* sign (%time->nanoseconds who 'time-duration duration))))))

;; The time that is `duration` after `time`.
(define (add-duration time duration) (%time-shift 'add-duration 1 time duration))

;; The time that is `duration` before `time`.
(define (subtract-duration time duration) (%time-shift 'subtract-duration -1 time duration))

;; Programs rely on the procedures with `!` to change their argument, though they only may.
(define (%time-become! time result)
  (srfi-19/set-time-type! time (time-type result))
  (srfi-19/set-time-second! time (time-second result))
  (srfi-19/set-time-nanosecond! time (time-nanosecond result))
  time)

;; Like `time-difference`, but turns `time1` into the result.
(define (time-difference! time1 time2) (%time-become! time1 (time-difference time1 time2)))

;; Like `add-duration`, but turns `time` into the result.
(define (add-duration! time duration) (%time-become! time (add-duration time duration)))

;; Like `subtract-duration`, but turns `time` into the result.
(define (subtract-duration! time duration) (%time-become! time (subtract-duration time duration)))

;;; Leap seconds

;; From each of these seconds of UTC on, latest first, TAI is ahead by one second more than before.
;; From the last, at the start of 1972, it is ahead by ten; and before that by none.
(define %leap-seconds
  '(1483228800 1435708800 1341100800 1230768000 1136073600 915148800 867715200 820454400 773020800
    741484800 709948800 662688000 631152000 567993600 489024000 425865600 394329600 362793600
    315532800 283996800 252460800 220924800 189302400 157766400 126230400 94694400 78796800
    63072000))

;; The nanoseconds that TAI is ahead at `count`, which is of TAI if `tai?` and else of UTC.
(define (%tai-lead count tai?)
  (let ((second (floor-quotient count 1000000000)))
    (let search ((starts %leap-seconds) (lead (+ 9 (length %leap-seconds))))
      (cond ((null? starts) 0)
            ((>= second (+ (car starts) (if tai? lead 0))) (* lead 1000000000))
            (else (search (cdr starts) (- lead 1)))))))

;; `type` is `time-utc`, or one of the two that count leap seconds.
(define (%utc->time type count)
  (%nanoseconds->time type (if (eq? type 'time-utc) count (+ count (%tai-lead count #f)))))

(define (%time->utc who type time)
  (let ((count (%time->nanoseconds who type time)))
    (if (eq? type 'time-utc) count (- count (%tai-lead count #t)))))

;;; Dates and Julian days

;; The date that the clocks of `zone` show so: seconds ahead of UTC, or a name such as "Europe/Paris".
(define (make-date nanosecond second minute hour day month year zone)
  (srfi-19/make-date (vector nanosecond second minute hour day month year) zone))

(define (%utc->date who count leap? zone)
  (let-values (((second nanosecond) (floor/ count 1000000000)))
    (apply %seconds->date who second nanosecond leap? zone)))

;; UTC has no count of its own for a leap second, so only that comes back from it changed.
(define (%time->date who type time zone)
  (let ((count (%time->utc who type time)))
    (%utc->date who count (time>? (%utc->time type count) time) zone)))

(define (%date->time who type date)
  (let* ((count (%date->nanoseconds who date))
         (leap (if (= (date-second date) 60) 1000000000 0)))
    (%nanoseconds->time type (if (eq? type 'time-utc) count (+ count (%tai-lead (- count leap) #f))))))

;; The days from the start of each count to 1970.
(define %julian-epoch 4881175/2)
(define %modified-julian-epoch 40587)

(define (%utc->day epoch count) (+ epoch (/ count 86400000000000)))

(define (%day->utc who epoch day)
  (unless (rational? day) (%wrong-type who "a finite real number" day))
  (round (* (- (exact day) epoch) 86400000000000)))

;;; The present

;; (current-time [type])
;; The present time, of type `time-utc` by default.
(define current-time
  (case-lambda
    (() (current-time 'time-utc))
    ((type)
     (let ((count (%read-clock 'current-time type)))
       (if (memq type '(time-process time-thread))
           (%nanoseconds->time type count)
           (%utc->time type count))))))

;; (time-resolution [type])
;; The nanoseconds between two ticks of the clock of `type`, which is `time-utc` by default.
(define time-resolution
  (case-lambda
    (() (time-resolution 'time-utc))
    ((type) (%clock-resolution (%checked-time-type 'time-resolution type)))))

;; (current-date [zone])
;; The present date in `zone`, which is the local one by default.
(define (current-date . zone) (%utc->date 'current-date (%read-clock 'current-date 'time-utc) #f zone))

;; The present Julian day, as an exact number.
(define (current-julian-day) (%utc->day %julian-epoch (%read-clock 'current-julian-day 'time-utc)))

;; The present modified Julian day, as an exact number.
(define (current-modified-julian-day)
  (%utc->day %modified-julian-epoch (%read-clock 'current-modified-julian-day 'time-utc)))
