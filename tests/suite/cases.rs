//! Which cases a property test tries, and what none may do.

use std::env;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use osier_reader::Diagnostic;

/// One seed for each case. `CASES` overrides their number, and `SEED` says which is the first.
pub fn seeds(cases: u64) -> Range<u64> {
    let setting = |name| env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let first = setting("SEED").unwrap_or(0);
    first..first + setting("CASES").unwrap_or(cases)
}

/// Runs `work`, which must give a result, or an error that is the script's and can be shown.
pub fn assert_harmless<T>(what: impl Fn() -> String, work: impl FnOnce() -> Result<T, Diagnostic>) {
    let shown = || work().err().map(|error| (error.code(), format!("{error:#}")));
    match catch_unwind(AssertUnwindSafe(shown)) {
        Ok(Some(("osier::run::internal" | "osier::run::host_panic", report))) => {
            panic!("{}\n{report}", what())
        }
        Ok(_) => {}
        Err(_) => panic!("{} panicked", what()),
    }
}
