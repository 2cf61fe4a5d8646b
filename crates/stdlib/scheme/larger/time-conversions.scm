;;; The conversions of SRFI 19 between dates, Julian days and the types of time.

;; The UTC time of `date`.
(define (date->time-utc date) (%date->time 'date->time-utc 'time-utc date))

;; The TAI time of `date`.
(define (date->time-tai date) (%date->time 'date->time-tai 'time-tai date))

;; The monotonic time of `date`.
(define (date->time-monotonic date) (%date->time 'date->time-monotonic 'time-monotonic date))

;; The Julian day of `date`, as an exact number.
(define (date->julian-day date)
  (%utc->day %julian-epoch (%date->nanoseconds 'date->julian-day date)))

;; The modified Julian day of `date`, as an exact number.
(define (date->modified-julian-day date)
  (%utc->day %modified-julian-epoch (%date->nanoseconds 'date->modified-julian-day date)))

;; (julian-day->date day [zone])
;; The date of a Julian day in `zone`, which is the local one by default.
(define (julian-day->date day . zone)
  (let ((who 'julian-day->date))
    (%utc->date who (%day->utc who %julian-epoch day) #f zone)))

;; The UTC time of a Julian day.
(define (julian-day->time-utc day)
  (%utc->time 'time-utc (%day->utc 'julian-day->time-utc %julian-epoch day)))

;; The TAI time of a Julian day.
(define (julian-day->time-tai day)
  (%utc->time 'time-tai (%day->utc 'julian-day->time-tai %julian-epoch day)))

;; The monotonic time of a Julian day.
(define (julian-day->time-monotonic day)
  (%utc->time 'time-monotonic (%day->utc 'julian-day->time-monotonic %julian-epoch day)))

;; (modified-julian-day->date day [zone])
;; The date of a modified Julian day in `zone`, which is the local one by default.
(define (modified-julian-day->date day . zone)
  (let ((who 'modified-julian-day->date))
    (%utc->date who (%day->utc who %modified-julian-epoch day) #f zone)))

;; The UTC time of a modified Julian day.
(define (modified-julian-day->time-utc day)
  (%utc->time 'time-utc (%day->utc 'modified-julian-day->time-utc %modified-julian-epoch day)))

;; The TAI time of a modified Julian day.
(define (modified-julian-day->time-tai day)
  (%utc->time 'time-tai (%day->utc 'modified-julian-day->time-tai %modified-julian-epoch day)))

;; The monotonic time of a modified Julian day.
(define (modified-julian-day->time-monotonic day)
  (%utc->time 'time-monotonic
              (%day->utc 'modified-julian-day->time-monotonic %modified-julian-epoch day)))

;; (time-utc->date time [zone])
;; The date of a UTC time in `zone`, which is the local one by default.
(define (time-utc->date time . zone) (%time->date 'time-utc->date 'time-utc time zone))

;; The Julian day of a UTC time.
(define (time-utc->julian-day time)
  (%utc->day %julian-epoch (%time->utc 'time-utc->julian-day 'time-utc time)))

;; The modified Julian day of a UTC time.
(define (time-utc->modified-julian-day time)
  (%utc->day %modified-julian-epoch (%time->utc 'time-utc->modified-julian-day 'time-utc time)))

;; The TAI time of a UTC time.
(define (time-utc->time-tai time)
  (%utc->time 'time-tai (%time->utc 'time-utc->time-tai 'time-utc time)))

;; Like `time-utc->time-tai`, but turns `time` into the result.
(define (time-utc->time-tai! time) (%time-become! time (time-utc->time-tai time)))

;; The monotonic time of a UTC time.
(define (time-utc->time-monotonic time)
  (%utc->time 'time-monotonic (%time->utc 'time-utc->time-monotonic 'time-utc time)))

;; Like `time-utc->time-monotonic`, but turns `time` into the result.
(define (time-utc->time-monotonic! time) (%time-become! time (time-utc->time-monotonic time)))

;; (time-tai->date time [zone])
;; The date of a TAI time in `zone`, which is the local one by default.
(define (time-tai->date time . zone) (%time->date 'time-tai->date 'time-tai time zone))

;; The Julian day of a TAI time.
(define (time-tai->julian-day time)
  (%utc->day %julian-epoch (%time->utc 'time-tai->julian-day 'time-tai time)))

;; The modified Julian day of a TAI time.
(define (time-tai->modified-julian-day time)
  (%utc->day %modified-julian-epoch (%time->utc 'time-tai->modified-julian-day 'time-tai time)))

;; The UTC time of a TAI time.
(define (time-tai->time-utc time)
  (%utc->time 'time-utc (%time->utc 'time-tai->time-utc 'time-tai time)))

;; Like `time-tai->time-utc`, but turns `time` into the result.
(define (time-tai->time-utc! time) (%time-become! time (time-tai->time-utc time)))

;; The monotonic time of a TAI time.
(define (time-tai->time-monotonic time)
  (%nanoseconds->time 'time-monotonic (%time->nanoseconds 'time-tai->time-monotonic 'time-tai time)))

;; Like `time-tai->time-monotonic`, but turns `time` into the result.
(define (time-tai->time-monotonic! time) (%time-become! time (time-tai->time-monotonic time)))

;; (time-monotonic->date time [zone])
;; The date of a monotonic time in `zone`, which is the local one by default.
(define (time-monotonic->date time . zone)
  (%time->date 'time-monotonic->date 'time-monotonic time zone))

;; The Julian day of a monotonic time.
(define (time-monotonic->julian-day time)
  (%utc->day %julian-epoch (%time->utc 'time-monotonic->julian-day 'time-monotonic time)))

;; The modified Julian day of a monotonic time.
(define (time-monotonic->modified-julian-day time)
  (%utc->day %modified-julian-epoch
             (%time->utc 'time-monotonic->modified-julian-day 'time-monotonic time)))

;; The UTC time of a monotonic time.
(define (time-monotonic->time-utc time)
  (%utc->time 'time-utc (%time->utc 'time-monotonic->time-utc 'time-monotonic time)))

;; Like `time-monotonic->time-utc`, but turns `time` into the result.
(define (time-monotonic->time-utc! time) (%time-become! time (time-monotonic->time-utc time)))

;; The TAI time of a monotonic time.
(define (time-monotonic->time-tai time)
  (%nanoseconds->time 'time-tai (%time->nanoseconds 'time-monotonic->time-tai 'time-monotonic time)))

;; Like `time-monotonic->time-tai`, but turns `time` into the result.
(define (time-monotonic->time-tai! time) (%time-become! time (time-monotonic->time-tai time)))
