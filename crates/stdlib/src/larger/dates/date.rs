//! A date: what the clocks of some zone show at one moment.

use jiff::civil::DateTime;
use jiff::tz::{AmbiguousOffset, TimeZone};
use jiff::{SignedDuration, Timestamp};
use osier_runtime::{Cx, FromValue, IntoValue, Native, Result, Value};

use super::out_of_range;

const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

pub(super) struct Date {
    /// In a leap second, this has the second before it.
    pub civil: DateTime,
    is_leap: bool,
    /// Seconds ahead of UTC.
    pub offset: i32,
    zone: TimeZone,
}

/// `jiff`'s timestamps end a day before its calendar does.
fn nearest_timestamp(second: i64) -> Timestamp {
    Timestamp::from_second(second).unwrap_or(if second < 0 {
        Timestamp::MIN
    } else {
        Timestamp::MAX
    })
}

impl Date {
    /// The date of a `second` since 1970, or if `is_leap` of the leap second after it.
    pub fn at(second: i64, nanosecond: i32, is_leap: bool, zone: TimeZone) -> Result<Date> {
        let offset = zone.to_offset(nearest_timestamp(second)).seconds();
        let whole =
            EPOCH.checked_add(SignedDuration::from_secs(second.saturating_add(offset.into())));
        let civil = whole.and_then(|whole| whole.with().subsec_nanosecond(nanosecond).build());
        let civil = civil.map_err(|_| out_of_range("a date's year is from -9999 to 9999"))?;
        Ok(Date { civil, is_leap: is_leap && civil.second() == 59, offset, zone })
    }

    /// The date with `fields`, from the nanosecond to the year. A time that the clocks of `zone`
    /// show twice is the first, and one that they skip moves forward by the length of the gap.
    pub fn from_fields(fields: [i64; 7], zone: TimeZone) -> Result<Date> {
        const RANGES: [(&str, i64, i64); 7] = [
            ("nanosecond", 0, 999_999_999),
            ("second", 0, 60),
            ("minute", 0, 59),
            ("hour", 0, 23),
            ("day", 1, 31),
            ("month", 1, 12),
            ("year", -9999, 9999),
        ];
        for (field, (name, least, most)) in fields.into_iter().zip(RANGES) {
            if !(least..=most).contains(&field) {
                return Err(out_of_range(format!(
                    "the {name} is from {least} to {most}, not {field}"
                )));
            }
        }
        let [_, second, minute, hour, day, month, _] = fields.map(|field| field as i8);
        let [nanosecond, .., year] = fields;
        let civil =
            DateTime::new(year as i16, month, day, hour, minute, second.min(59), nanosecond as i32)
                .map_err(|_| out_of_range(format!("month {month} of {year} has no day {day}")))?;
        Date::from_civil(civil, second == 60, zone)
    }

    pub fn from_civil(civil: DateTime, is_leap: bool, zone: TimeZone) -> Result<Date> {
        let (AmbiguousOffset::Unambiguous { offset }
        | AmbiguousOffset::Gap { before: offset, .. }
        | AmbiguousOffset::Fold { before: offset, .. }) =
            zone.to_ambiguous_timestamp(civil).offset();
        Date { civil, is_leap, offset: offset.seconds(), zone: TimeZone::UTC }.in_zone(zone)
    }

    pub fn in_zone(&self, zone: TimeZone) -> Result<Date> {
        Date::at(self.civil_second(), self.civil.subsec_nanosecond(), self.is_leap, zone)
    }

    /// The whole seconds of UTC from 1970 to `civil`.
    fn civil_second(&self) -> i64 {
        let fraction = SignedDuration::from_nanos(self.civil.subsec_nanosecond().into());
        (self.civil.duration_since(EPOCH) - fraction).as_secs() - i64::from(self.offset)
    }

    /// The whole seconds of UTC since 1970. A leap second counts as the second after it.
    pub fn seconds(&self) -> i64 {
        self.civil_second() + i64::from(self.is_leap)
    }

    pub fn nanoseconds(&self) -> i128 {
        i128::from(self.seconds()) * 1_000_000_000 + i128::from(self.civil.subsec_nanosecond())
    }

    pub fn second(&self) -> i8 {
        self.civil.second() + i8::from(self.is_leap)
    }

    /// From 0 for Sunday.
    pub fn week_day(&self) -> i8 {
        self.civil.weekday().to_sunday_zero_offset()
    }

    /// How many weeks of the year have begun, if they begin on `first_day`.
    pub fn week(&self, first_day: i8) -> i16 {
        (self.civil.day_of_year() + 6 - i16::from((self.week_day() - first_day).rem_euclid(7))) / 7
    }

    pub fn zone_name(&self) -> Option<&str> {
        self.zone.iana_name()
    }

    /// Such as `CEST`.
    pub fn zone_abbreviation(&self) -> String {
        self.zone.to_offset_info(nearest_timestamp(self.civil_second())).abbreviation().into()
    }

    /// As in RFC 3339, if the year and the offset are within its range.
    pub fn text(&self) -> String {
        let (civil, second) = (self.civil, self.second());
        let fraction = format!(".{:09}", civil.subsec_nanosecond());
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        let (day, hour, minute) = (civil.date(), civil.hour(), civil.minute());
        format!("{day}T{hour:02}:{minute:02}:{second:02}{fraction}{}", self.offset_text(":"))
    }

    /// `Z`, or the sign, the hours, the minutes, and any seconds.
    pub fn offset_text(&self, separator: &str) -> String {
        let (sign, size) = (if self.offset < 0 { '-' } else { '+' }, self.offset.abs());
        let start = format!("{sign}{:02}{separator}{:02}", size / 3600, size / 60 % 60);
        match size % 60 {
            _ if size == 0 => "Z".into(),
            0 => start,
            seconds => format!("{start}{separator}{seconds:02}"),
        }
    }
}

impl<'h> FromValue<'h> for &'h Date {
    const EXPECTED: &'static str = "a date";

    fn from_value(value: Value<'h>) -> Option<Self> {
        value.cast::<Native<'h>>()?.get()
    }
}

impl<'h> IntoValue<'h> for Date {
    fn into_value(self, cx: Cx<'h>) -> Result<Value<'h>> {
        cx.charge(32)?;
        Ok(cx.host_object("date", operate, self)?.into())
    }
}

/// Dates print as their text, and are `equal?` if all their fields are.
fn operate<'h>(
    date: Native<'h>,
    cx: Cx<'h>,
    operation: &str,
    operands: &[Value<'h>],
) -> Result<Option<Value<'h>>> {
    let date: &Date = cx.expect(date.into())?;
    let fields = |date: &Date| (date.civil, date.is_leap, date.offset);
    Ok(Some(match operation {
        "display" => {
            let name = date.zone_name().filter(|&name| name != "UTC");
            let zone = name.map(|name| format!("[{name}]")).unwrap_or_default();
            cx.string(&format!("#<date {}{zone}>", date.text()))?.into()
        }
        "equal?" => Value::boolean(
            operands.iter().all(|other| other.cast().map(fields) == Some(fields(date))),
        ),
        "hash" => cx.integer(date.nanoseconds() as i64 % (1 << 61)),
        _ => return Ok(None),
    }))
}
