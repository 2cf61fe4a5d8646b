;;; Listing folders and inspecting files, under the names of SRFI 170.

;; (directory-files path [dotfiles?])
;; The sorted names in the folder at `path`, with those that start with a dot only if `dotfiles?`.
(define (directory-files path . dotfiles?)
  (list-sort string<? (apply srfi-170/directory-files path dotfiles?)))

;; (make-directory-files-generator path [dotfiles?])
;; A procedure that gives the next name in the folder at each call, and then the end-of-file object.
(define (make-directory-files-generator path . dotfiles?)
  (let ((directory (apply open-directory path dotfiles?)))
    (lambda ()
      (let ((name (if directory (read-directory directory) (eof-object))))
        (when (and directory (eof-object? name))
          (close-directory directory)
          (set! directory #f))
        name))))

;; (file-info? obj)
;; Whether `obj` is what `file-info` gives.
(define-record-type <file-info>
  (%make-file-info device inode mode nlinks uid gid rdev size blksize blocks atime mtime ctime)
  file-info?
  (device srfi-170/file-info:device)
  (inode srfi-170/file-info:inode)
  (mode srfi-170/file-info:mode)
  (nlinks srfi-170/file-info:nlinks)
  (uid srfi-170/file-info:uid)
  (gid srfi-170/file-info:gid)
  (rdev srfi-170/file-info:rdev)
  (size srfi-170/file-info:size)
  (blksize srfi-170/file-info:blksize)
  (blocks srfi-170/file-info:blocks)
  (atime srfi-170/file-info:atime)
  (mtime srfi-170/file-info:mtime)
  (ctime srfi-170/file-info:ctime))

;; (file-info path [follow?])
;; What the system knows of the file at `path`, or if `follow?` is #f, of a symbolic link itself.
(define file-info
  (case-lambda
    ((path) (file-info path #t))
    ((path follow?)
     (let-values (((numbers times) (split-at (srfi-170/file-info path follow?) 10)))
       (apply %make-file-info
              (append numbers (map (lambda (count) (%nanoseconds->time 'time-utc count)) times)))))))

;; (file-info:device info)
;; The number of the device that holds the file.
(define file-info:device srfi-170/file-info:device)

;; (file-info:inode info)
;; The number of the file on its device.
(define file-info:inode srfi-170/file-info:inode)

;; (file-info:mode info)
;; The bits of the type and the permissions of the file.
(define file-info:mode srfi-170/file-info:mode)

;; (file-info:nlinks info)
;; The number of hard links to the file.
(define file-info:nlinks srfi-170/file-info:nlinks)

;; (file-info:uid info)
;; The number of the owner of the file.
(define file-info:uid srfi-170/file-info:uid)

;; (file-info:gid info)
;; The number of the group of the file.
(define file-info:gid srfi-170/file-info:gid)

;; (file-info:rdev info)
;; The number of the device that the file stands for, if it is one.
(define file-info:rdev srfi-170/file-info:rdev)

;; (file-info:size info)
;; The size of the file in bytes.
(define file-info:size srfi-170/file-info:size)

;; (file-info:blksize info)
;; The best size of a block for reading or writing the file.
(define file-info:blksize srfi-170/file-info:blksize)

;; (file-info:blocks info)
;; The number of blocks of 512 bytes that the file takes up.
(define file-info:blocks srfi-170/file-info:blocks)

;; (file-info:atime info)
;; When the file was last read, as a `time-utc`.
(define file-info:atime srfi-170/file-info:atime)

;; (file-info:mtime info)
;; When the file was last written, as a `time-utc`.
(define file-info:mtime srfi-170/file-info:mtime)

;; (file-info:ctime info)
;; When the file or its attributes last changed, as a `time-utc`.
(define file-info:ctime srfi-170/file-info:ctime)

(define (%file-type who info)
  (unless (file-info? info) (%wrong-type who "a file-info" info))
  (bitwise-and (file-info:mode info) #o170000))

;; Whether `info` is that of an ordinary file.
(define (file-info-regular? info) (= (%file-type 'file-info-regular? info) #o100000))

;; Whether `info` is that of a folder.
(define (file-info-directory? info) (= (%file-type 'file-info-directory? info) #o040000))

;; Whether `info` is that of a symbolic link.
(define (file-info-symlink? info) (= (%file-type 'file-info-symlink? info) #o120000))

;; Whether `info` is that of a named pipe.
(define (file-info-fifo? info) (= (%file-type 'file-info-fifo? info) #o010000))

;; Whether `info` is that of a socket.
(define (file-info-socket? info) (= (%file-type 'file-info-socket? info) #o140000))

;; Whether `info` is that of a device.
(define (file-info-device? info)
  (and (memv (%file-type 'file-info-device? info) '(#o020000 #o060000)) #t))
