//! Text to dates: by a template of SRFI 19, or as RFC 3339 has them.

use jiff::Timestamp;
use jiff::fmt::temporal::{Pieces, TimeZoneAnnotationKind};
use jiff::tz::TimeZone;
use osier_runtime::{Cx, Fault, Result, Str, Value, builtins, print};

use super::format::{DAYS, MONTHS, Piece, unknown, walk};
use super::{Date, out_of_range, zone};
use crate::Grant;

/// With a fraction of nine digits and the longest name of a zone.
const LONGEST_RFC_3339: usize = 128;

/// A text, and how far it has been read.
struct Scanner<'h> {
    cx: Cx<'h>,
    text: Str<'h>,
    at: usize,
}

/// What a text has said so far.
#[derive(Default)]
struct Fields {
    /// From the nanosecond to the hour.
    time: [i64; 4],
    day: Option<i64>,
    month: Option<i64>,
    year: Option<i64>,
    offset: Option<i64>,
}

impl Scanner<'_> {
    fn expected(&self, what: &str) -> Fault {
        let (at, text) = (self.at, print::brief(self.cx, self.text.into()));
        Fault::new("osier::run::wrong_type", format!("expected {what} at index {at} of {text}"))
    }

    fn take(&mut self, is_wanted: impl Fn(char) -> bool) -> Option<char> {
        self.text.get(self.at).filter(|&next| is_wanted(next)).inspect(|_| self.at += 1)
    }

    fn skip_to(&mut self, is_wanted: fn(char) -> bool) -> Result<()> {
        while self.take(|next| !is_wanted(next)).is_some() {
            self.cx.charge(1)?;
        }
        Ok(())
    }

    /// A number of one digit or more, and `most` at most.
    fn digits(&mut self, most: usize) -> Result<i64> {
        let digits = (0..most).map_while(|_| self.take(|next| next.is_ascii_digit())?.to_digit(10));
        let number = digits.map(i64::from).reduce(|number, digit| number * 10 + digit);
        number.ok_or_else(|| self.expected("a digit"))
    }

    fn number(&mut self, most: usize) -> Result<i64> {
        self.skip_to(|next| next.is_ascii_digit())?;
        self.digits(most)
    }

    fn blank_padded(&mut self) -> Result<i64> {
        let most = if self.take(|next| next == ' ').is_some() { 1 } else { 2 };
        self.digits(most)
    }

    /// Which of `names` comes next, counting from 1. Only three letters are read unless `is_whole`.
    fn name(&mut self, names: &str, is_whole: bool, what: &str) -> Result<i64> {
        self.skip_to(char::is_alphabetic)?;
        for (number, name) in (1..).zip(names.split(' ')) {
            let (name, start) = (if is_whole { name } else { &name[..3] }, self.at);
            if name.chars().all(|letter| self.take(|it| it.eq_ignore_ascii_case(&letter)).is_some())
            {
                return Ok(number);
            }
            self.at = start;
        }
        Err(self.expected(what))
    }

    /// `Z`, `+01`, `+0100` or `+01:00`, with any seconds, as seconds.
    fn offset(&mut self) -> Result<i64> {
        let sign = match self.take(|next| "Zz+-".contains(next)) {
            Some('+') => 1,
            Some('-') => -1,
            Some(_) => return Ok(0),
            None => return Err(self.expected("an offset")),
        };
        let mut seconds = self.digits(2)? * 3600;
        for unit in [60, 1] {
            let start = self.at + usize::from(self.text.get(self.at) == Some(':'));
            if self.text.get(start).is_some_and(|next| next.is_ascii_digit()) {
                self.at = start;
                seconds += self.digits(2)? * unit;
            }
        }
        Ok(sign * seconds)
    }

    fn field(&mut self, directive: char, fields: &mut Fields) -> Result<()> {
        let [nanosecond, second, minute, hour] = &mut fields.time;
        match directive {
            'a' | 'A' => _ = self.name(DAYS, directive == 'A', "the name of a day")?,
            'b' | 'B' => {
                fields.month = Some(self.name(MONTHS, directive == 'B', "the name of a month")?)
            }
            'd' => fields.day = Some(self.number(2)?),
            'e' => fields.day = Some(self.blank_padded()?),
            'H' => *hour = self.number(2)?,
            'k' => *hour = self.blank_padded()?,
            'm' => fields.month = Some(self.number(2)?),
            'M' => *minute = self.number(2)?,
            'N' => {
                let start = self.at;
                *nanosecond = self.digits(9)? * 10_i64.pow((start + 9 - self.at) as u32);
            }
            'S' => *second = self.number(2)?,
            'y' => {
                let help =
                    "the century of `~y` depends on the present year, which needs `Grant::Clock`";
                Grant::Clock.require(self.cx).map_err(|refusal| refusal.with_help(help))?;
                let now = Timestamp::from_nanosecond(osier_runtime::clock::unix_nanoseconds());
                let earliest =
                    i64::from(TimeZone::UTC.to_datetime(now.unwrap_or_default()).year()) - 49;
                fields.year = Some(earliest + (self.digits(2)? - earliest).rem_euclid(100));
            }
            'Y' => {
                let is_negative = self.take(|next| next == '-').is_some();
                fields.year = Some(if is_negative { -self.digits(4)? } else { self.number(4)? });
            }
            'z' => fields.offset = Some(self.offset()?),
            _ => return Err(unknown(directive)),
        }
        Ok(())
    }
}

fn rfc3339(text: &str) -> Option<Result<Date>> {
    let pieces = Pieces::parse(text).ok()?;
    let civil = pieces.date().to_datetime(pieces.time()?);
    let fixed = zone::fixed(pieces.to_numeric_offset()?.seconds().into()).ok()?;
    // `jiff` reads a leap second as the one before it.
    let is_leap = text.get(16..19) == Some(":60");
    let date = Date::from_civil(civil, is_leap, fixed);
    Some(match pieces.time_zone_annotation().map(|annotation| annotation.kind()) {
        Some(TimeZoneAnnotationKind::Named(name)) => {
            date.and_then(|date| date.in_zone(zone::named(name.as_str())?))
        }
        _ => date,
    })
}

builtins!(
    /// The date at the start of string, laid out as template says. If that has no `~z`, it is in zone, or else local.
    #[name = "string->date"]
    fn from_string<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        template: Str<'h>,
        zone: Option<Value<'h>>,
    ) -> Result<Date> {
        let (mut scanner, mut fields) = (Scanner { cx, text: string, at: 0 }, Fields::default());
        walk(cx, &mut template.chars(), &mut |piece| match piece {
            Piece::Directive(directive) => scanner.field(directive, &mut fields),
            Piece::Literal(literal) => match scanner.take(|next| next == literal) {
                Some(_) => Ok(()),
                None => Err(scanner.expected(&format!("`{literal}`"))),
            },
        })?;
        let (Some(day), Some(month), Some(year)) = (fields.day, fields.month, fields.year) else {
            return Err(out_of_range("the template must give the year, the month and the day"));
        };
        let [nanosecond, second, minute, hour] = fields.time;
        let zone = fields.offset.map_or_else(|| zone::or_local(cx, zone), zone::fixed)?;
        Date::from_fields([nanosecond, second, minute, hour, day, month, year], zone)
    }

    /// The date of a string such as `"2024-02-29T13:00:00+01:00"`, in the zone that any `[Europe/Paris]` after it names.
    #[name = "rfc3339->date"]
    fn from_rfc3339<'h>(cx: Cx<'h>, string: Str<'h>) -> Result<Date> {
        cx.charge(64)?;
        let date = (string.len() <= LONGEST_RFC_3339).then(|| rfc3339(&string.to_string()));
        let expected = "a date, a time and an offset, as in \"2024-02-29T13:00:00Z\"";
        date.flatten().ok_or_else(|| Fault::wrong_type(cx, expected, string.into()))?
    }
);
