//! Time zones: an offset, a name in the IANA database, or the local zone.

use jiff::tz::{Offset, TimeZone};
use osier_runtime::{Cx, Fault, Result, Str, Value};

use super::out_of_range;
use crate::Grant;

const SECONDS_PER_DAY: u64 = 86_400;
/// No zone has a name this long.
const LONGEST_NAME: usize = 64;
/// A zone is read once and then found in a cache.
const LOOKUP_FUEL: usize = 64;

pub(super) fn fixed(seconds: i64) -> Result<TimeZone> {
    let offset =
        (seconds.unsigned_abs() < SECONDS_PER_DAY).then(|| Offset::from_seconds(seconds as i32));
    let wrong = || out_of_range(format!("an offset is less than a day, not {seconds} seconds"));
    Ok(TimeZone::fixed(offset.and_then(|offset| offset.ok()).ok_or_else(wrong)?))
}

/// A name is sought in the list of the database's zones, and is never used as a path.
pub(super) fn named(name: &str) -> Result<TimeZone> {
    // Some systems link the local zone into the database, and that needs the grant.
    let is_local = name.to_ascii_lowercase().ends_with("localtime");
    let zone = TimeZone::get(name).ok().filter(|zone| !is_local && !zone.is_unknown());
    zone.ok_or_else(|| {
        out_of_range(format!("there is no time zone {name:?}")).with_help(
            "a zone has its name in the system's IANA database, such as \"Europe/Paris\"",
        )
    })
}

pub(super) fn given<'h>(cx: Cx<'h>, zone: Value<'h>) -> Result<TimeZone> {
    if let Some(seconds) = zone.as_fixnum() {
        return fixed(seconds);
    }
    let wrong = || Fault::wrong_type(cx, "an offset in seconds or the name of a zone", zone);
    let name: Str<'h> = zone.cast().ok_or_else(wrong)?;
    cx.charge(LOOKUP_FUEL)?;
    named(&String::from_iter(name.chars().take(LONGEST_NAME)))
}

pub(super) fn or_local<'h>(cx: Cx<'h>, zone: Option<Value<'h>>) -> Result<TimeZone> {
    let Some(zone) = zone else {
        let help = "the local zone needs `Grant::Clock`; give a zone, such as 0 for UTC";
        Grant::Clock.require(cx).map_err(|refusal| refusal.with_help(help))?;
        return cx.charge(LOOKUP_FUEL).map(|()| TimeZone::try_system().unwrap_or(TimeZone::UTC));
    };
    given(cx, zone)
}
