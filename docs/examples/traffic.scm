;; The requests of each day in a web server's log, by the calendar of a time zone.
;;
;;   osier traffic.scm LOG [ZONE]

(define request (string->regexp "\\[(.+)\\] \"\\w+ (\\S+) .*\" (\\d{3}) (\\d+)ms"))

(define-record-type day (make-day requests failures slowest) day?
  (requests day-requests)
  (failures day-failures)
  (slowest day-slowest))

(define (add-request totals status timing)
  (match totals
    (($ day requests failures slowest)
     (make-day (+ requests 1)
               (if (>= status 500) (+ failures 1) failures)
               (if (> (car timing) (car slowest)) timing slowest)))))

(define* (summarise port #:optional (zone "UTC"))
  (define days (make-hash-table))
  (do ((line (read-line port) (read-line port)))
      ((eof-object? line) (hash-table->alist days))
    (match (regexp-search request line)
      (#f #f)
      ((= regexp-match->list (_ time path (= string->number status) (= string->number ms)))
       (hash-table-update!/default days
                                   (date->string (date-in-zone (rfc3339->date time) zone) "~a ~1")
                                   (lambda (totals) (add-request totals status (cons ms path)))
                                   (make-day 0 0 '(-1 . "")))))))

(match (command-line)
  ((_ log . zone)
   (for-each (match-lambda
               ((date . ($ day requests failures (ms . path)))
                (format #t "~a ~4F requests ~3F failed, slowest ~a (~a ms)~%"
                        date requests failures path ms)))
             (call-with-input-file log (lambda (port) (apply summarise port zone)))))
  (_ (display "usage: traffic.scm LOG [ZONE]\n" (current-error-port))
     (exit 2)))
