//! The dates of SRFI 19. Its times, which need no calendar, are in `time.scm`.

pub(super) mod clock;
mod date;
pub(super) mod format;
pub(super) mod parse;
mod zone;

use osier_runtime::{Cx, Fault, Result, Symbol, Value, Vector, builtins};

use self::date::Date;
use crate::checks::blame;

fn out_of_range(message: impl Into<String>) -> Fault {
    Fault::new("osier::run::out_of_range", message)
}

/// Declares the accessors of a date's numbers, and then any other builtins.
macro_rules! accessors {
    ($($(#[doc = $doc:literal])+ $name:literal $function:ident = |$date:ident| $body:expr;)* { $($others:tt)* }) => {
        builtins!(
            $($(#[doc = $doc])+
            #[name = $name]
            fn $function<'h>($date: &'h Date) -> i64 {
                $body.into()
            })*
            $($others)*
        );
    };
}

accessors! {
    /// The nanoseconds of date within its second.
    "date-nanosecond" nanosecond = |date| date.civil.subsec_nanosecond();
    /// The second of date, from 0 to 59, or 60 for a leap second.
    "date-second" second = |date| date.second();
    /// The minute of date, from 0 to 59.
    "date-minute" minute = |date| date.civil.minute();
    /// The hour of date, from 0 to 23.
    "date-hour" hour = |date| date.civil.hour();
    /// The day of the month of date, from 1.
    "date-day" day = |date| date.civil.day();
    /// The month of date, from 1 to 12.
    "date-month" month = |date| date.civil.month();
    /// The year of date. The year before 1 is 0.
    "date-year" year = |date| date.civil.year();
    /// How many seconds the clocks of date are ahead of UTC.
    "date-zone-offset" zone_offset = |date| date.offset;
    /// The day of the year of date, from 1.
    "date-year-day" year_day = |date| date.civil.day_of_year();
    /// The day of the week of date, from 0 for Sunday.
    "date-week-day" week_day = |date| date.week_day();

    {
        /// As `make-date`, with its seven numbers in a vector.
        #[name = "srfi-19/make-date"]
        fn make_date<'h>(cx: Cx<'h>, numbers: Vector<'h>, zone: Value<'h>) -> Result<Date> {
            let mut fields = [0; 7];
            for (field, number) in fields.iter_mut().zip(numbers.iter()) {
                *field = cx.expect(number)?;
            }
            Date::from_fields(fields, zone::given(cx, zone)?)
        }

        /// Whether obj is a date.
        #[name = "date?"]
        fn is_date<'h>(obj: Value<'h>) -> bool {
            obj.cast::<&Date>().is_some()
        }

        /// The number of whole weeks of the year before date, if weeks start on first-day, which is 0 for Sunday.
        #[name = "date-week-number"]
        fn week_number<'h>(date: &'h Date, first_day: usize) -> Result<i64> {
            match first_day {
                0..7 => Ok((date.week(first_day as i8) - 1).max(0).into()),
                _ => Err(out_of_range(format!("a day of the week is from 0 to 6, not {first_day}"))),
            }
        }

        /// The name of the zone of date, or `#f` if it has only an offset. That of the offset 0 is `"UTC"`.
        #[name = "date-zone-name"]
        fn zone_name<'h>(date: &'h Date) -> Option<&'h str> {
            date.zone_name()
        }

        /// The moment of date as clocks in zone show it, which is the local zone by default.
        #[name = "date-in-zone"]
        fn in_zone<'h>(cx: Cx<'h>, date: &'h Date, zone: Option<Value<'h>>) -> Result<Date> {
            date.in_zone(zone::or_local(cx, zone)?)
        }

        /// The nanoseconds of UTC from 1970 to date. A leap second counts as the second after it.
        #[name = "%date->nanoseconds"]
        fn to_nanoseconds<'h>(cx: Cx<'h>, who: Symbol<'h>, date: Value<'h>) -> Result<Value<'h>> {
            let date: &Date = date.cast().ok_or_else(|| blame(cx, who, "a date", date))?;
            cx.charge(8).map(|()| cx.wide_integer(date.nanoseconds()))
        }

        /// The date of a second of UTC, or of the leap second before it.
        #[name = "%seconds->date"]
        fn from_seconds<'h>(
            cx: Cx<'h>,
            who: Symbol<'h>,
            second: Value<'h>,
            nanosecond: i64,
            is_leap: bool,
            zone: &[Value<'h>],
        ) -> Result<Date> {
            let second = second.as_fixnum().unwrap_or(i64::MAX) - i64::from(is_leap);
            let zone = match zone {
                [] | [_] => zone::or_local(cx, zone.first().copied()),
                _ => Err(Fault::new("osier::run::arity", "too many arguments")),
            };
            zone.and_then(|zone| Date::at(second, nanosecond as i32, is_leap, zone))
                .map_err(|fault| fault.in_procedure(who.name()))
        }
    }
}
