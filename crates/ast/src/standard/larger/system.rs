//! Dates, folders and paths.

use super::Library;

#[rustfmt::skip]
pub(super) static LIBRARIES: &[Library] = &[
    Library::of_fallbacks("srfi 19",
        "time-duration time-monotonic time-process time-tai time-thread time-utc current-date
         current-julian-day current-modified-julian-day current-time time-resolution make-time
         time? time-type time-nanosecond time-second set-time-type! set-time-nanosecond!
         set-time-second! copy-time time<=? time<? time=? time>=? time>? time-difference
         time-difference! add-duration add-duration! subtract-duration subtract-duration! make-date
         date? date-nanosecond date-second date-minute date-hour date-day date-month date-year
         date-zone-offset date-year-day date-week-day date-week-number date->julian-day
         date->modified-julian-day date->time-monotonic date->time-tai date->time-utc
         julian-day->date julian-day->time-monotonic julian-day->time-tai julian-day->time-utc
         modified-julian-day->date modified-julian-day->time-monotonic
         modified-julian-day->time-tai modified-julian-day->time-utc time-monotonic->date
         time-monotonic->julian-day time-monotonic->modified-julian-day time-monotonic->time-tai
         time-monotonic->time-tai! time-monotonic->time-utc time-monotonic->time-utc!
         time-tai->date time-tai->julian-day time-tai->modified-julian-day
         time-tai->time-monotonic time-tai->time-monotonic! time-tai->time-utc time-tai->time-utc!
         time-utc->date time-utc->julian-day time-utc->modified-julian-day
         time-utc->time-monotonic time-utc->time-monotonic! time-utc->time-tai time-utc->time-tai!
         date->string string->date"),
    Library::of_fallbacks("osier dates", "date-in-zone date-zone-name date->rfc3339 rfc3339->date"),
    Library::of_fallbacks("osier files",
        "create-directory delete-directory rename-file read-symlink real-path current-directory
         directory-files make-directory-files-generator open-directory read-directory
         close-directory file-info file-info? file-info:device file-info:inode file-info:mode
         file-info:nlinks file-info:uid file-info:gid file-info:rdev file-info:size
         file-info:blksize file-info:blocks file-info:atime file-info:mtime file-info:ctime
         file-info-directory? file-info-fifo? file-info-symlink? file-info-regular?
         file-info-socket? file-info-device? path-join path-directory path-file-name path-extension
         path-strip-extension"),
];
