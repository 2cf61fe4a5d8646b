;;; Persistent sequences, as weight-balanced trees with the usual bounds of 3 and 2.
;;;
;;; An item is known by its index, and nothing here compares two. The empty tree is #f.

(define-record-type %tree
  (%make-tree left item right count)
  %tree?
  (left %tree-left)
  (item %tree-item)
  (right %tree-right)
  (count %tree-count))

(define (%tree-node left item right)
  (%make-tree left item right (+ (%tree-size left) (%tree-size right) 1)))

;; A node whose sides may be out of balance by as much as one rotation mends.
(define (%tree-balance left item right)
  (cond ((%tree-outweighs? right left)
         (let ((inner (%tree-left right)) (middle (%tree-item right)) (outer (%tree-right right)))
           (if (<= (%tree-size inner) (* 2 (%tree-size outer)))
               (%tree-node (%tree-node left item inner) middle outer)
               (%tree-node (%tree-node left item (%tree-left inner))
                           (%tree-item inner)
                           (%tree-node (%tree-right inner) middle outer)))))
        ((%tree-outweighs? left right)
         (let ((outer (%tree-left left)) (middle (%tree-item left)) (inner (%tree-right left)))
           (if (<= (%tree-size inner) (* 2 (%tree-size outer)))
               (%tree-node outer middle (%tree-node inner item right))
               (%tree-node (%tree-node outer middle (%tree-left inner))
                           (%tree-item inner)
                           (%tree-node (%tree-right inner) item right)))))
        (else (%tree-node left item right))))

;; The items of left, then item, then those of right, whatever their sizes.
(define (%tree-join left item right)
  (cond ((%tree-outweighs? right left)
         (%tree-balance (%tree-join left item (%tree-left right)) (%tree-item right)
                        (%tree-right right)))
        ((%tree-outweighs? left right)
         (%tree-balance (%tree-left left) (%tree-item left)
                        (%tree-join (%tree-right left) item right)))
        (else (%tree-node left item right))))

(define (%tree-append left right)
  (if (and left right)
      (%tree-join left (%tree-ref right 0) (%tree-delete right 0))
      (or left right)))

(define (%tree-ref tree index)
  (let ((here (%tree-size (%tree-left tree))))
    (cond ((< index here) (%tree-ref (%tree-left tree) index))
          ((> index here) (%tree-ref (%tree-right tree) (- index here 1)))
          (else (%tree-item tree)))))

(define (%tree-insert tree index new)
  (if tree
      (%with-tree (tree left item right here)
        (if (<= index here)
            (%tree-balance (%tree-insert left index new) item right)
            (%tree-balance left item (%tree-insert right (- index here 1) new))))
      (%make-tree #f new #f 1)))

(define (%tree-replace tree index new)
  (%with-tree (tree left item right here)
    (cond ((< index here) (%tree-node (%tree-replace left index new) item right))
          ((> index here) (%tree-node left item (%tree-replace right (- index here 1) new)))
          (else (%tree-node left new right)))))

(define (%tree-delete tree index)
  (%with-tree (tree left item right here)
    (cond ((< index here) (%tree-balance (%tree-delete left index) item right))
          ((> index here) (%tree-balance left item (%tree-delete right (- index here 1))))
          (else (%tree-append left right)))))

;; The items from start to end, which may lie outside the tree.
(define (%tree-slice tree start end)
  (cond ((or (not tree) (<= end 0) (>= start (%tree-count tree))) #f)
        ((and (<= start 0) (>= end (%tree-count tree))) tree)
        (else
         (%with-tree (tree left item right here)
           (let ((left (%tree-slice left start end))
                 (right (%tree-slice right (- start here 1) (- end here 1))))
             (if (and (<= start here) (< here end))
                 (%tree-join left item right)
                 (or left right)))))))

(define (%tree-filter keep? tree)
  (and tree
       (let* ((left (%tree-filter keep? (%tree-left tree)))
              (kept? (keep? (%tree-item tree)))
              (right (%tree-filter keep? (%tree-right tree))))
         (if kept? (%tree-join left (%tree-item tree) right) (%tree-append left right)))))

;; The first item that satisfies pred, or #f.
(define (%tree-find pred tree)
  (and tree
       (or (%tree-find pred (%tree-left tree))
           (if (pred (%tree-item tree)) (%tree-item tree) (%tree-find pred (%tree-right tree))))))

(define (%tree-fold kons state tree)
  (if tree
      (%tree-fold kons (kons (%tree-item tree) (%tree-fold kons state (%tree-left tree)))
                  (%tree-right tree))
      state))

(define (%tree-fold-right kons state tree)
  (if tree
      (%tree-fold-right kons
                        (kons (%tree-item tree) (%tree-fold-right kons state (%tree-right tree)))
                        (%tree-left tree))
      state))
