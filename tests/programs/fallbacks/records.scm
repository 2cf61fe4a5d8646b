;;; A record's constructor may have the name of a form.
(define (final) (match (list 'home) (list 'away)))
(define-record-type game (match home away) game? (home game-home) (away game-away))
(game-away (final)) ; => (away)
