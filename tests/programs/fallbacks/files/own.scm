(define (own . arguments) (cons 'own arguments))
(define match own)
(define while own)
(define format own)
