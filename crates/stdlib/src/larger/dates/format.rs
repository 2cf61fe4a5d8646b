//! Dates to text: the templates of SRFI 19, in English, and RFC 3339.

use jiff::tz::TimeZone;
use osier_runtime::{Cx, Fault, Result, Str, builtins};

use super::{Date, out_of_range};
use crate::strings::buffer::Buffer;

pub(super) const DAYS: &str = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
pub(super) const MONTHS: &str =
    "January February March April May June July August September October November December";

/// The template that `directive` is short for.
fn expansion(directive: char) -> Option<&'static str> {
    Some(match directive {
        'c' => "~a ~b ~d ~H:~M:~S~z ~Y",
        'D' | 'x' => "~m/~d/~y",
        'h' => "~b",
        'n' => "\n",
        'r' => "~I:~M:~S ~p",
        't' => "\t",
        'T' | 'X' | '3' => "~H:~M:~S",
        '1' => "~Y-~m-~d",
        '2' => "~H:~M:~S~z",
        '4' => "~Y-~m-~dT~H:~M:~S~z",
        '5' => "~Y-~m-~dT~H:~M:~S",
        _ => return None,
    })
}

pub(super) enum Piece {
    Literal(char),
    /// The character after a tilde.
    Directive(char),
}

/// Has `visit` see each piece of `template`, with the short forms written out.
pub(super) fn walk(
    cx: Cx<'_>,
    template: &mut dyn Iterator<Item = char>,
    visit: &mut dyn FnMut(Piece) -> Result<()>,
) -> Result<()> {
    while let Some(next) = template.next() {
        cx.charge(if next == '~' { 16 } else { 1 })?;
        if next != '~' {
            visit(Piece::Literal(next))?;
            continue;
        }
        match template.next().ok_or_else(|| out_of_range("the template ends in `~`"))? {
            '~' => visit(Piece::Literal('~'))?,
            short if let Some(long) = expansion(short) => walk(cx, &mut long.chars(), visit)?,
            directive => visit(Piece::Directive(directive))?,
        }
    }
    Ok(())
}

pub(super) fn unknown(directive: char) -> Fault {
    out_of_range(format!("the template has the unknown directive `~{directive}`"))
}

fn field(date: &Date, directive: char) -> Result<String> {
    let civil = date.civil;
    let name =
        |names: &'static str, index: i8| names.split(' ').nth(index as usize).unwrap_or(names);
    let hour_of_twelve = (civil.hour() + 11) % 12 + 1;
    Ok(match directive {
        'a' => name(DAYS, date.week_day())[..3].into(),
        'A' => name(DAYS, date.week_day()).into(),
        'b' => name(MONTHS, civil.month() - 1)[..3].into(),
        'B' => name(MONTHS, civil.month() - 1).into(),
        'd' => format!("{:02}", civil.day()),
        'e' => format!("{:2}", civil.day()),
        'f' => {
            let digits = format!("{:09}", civil.subsec_nanosecond());
            format!("{}.{:0<1}", date.second(), digits.trim_end_matches('0'))
        }
        'H' => format!("{:02}", civil.hour()),
        'I' => format!("{hour_of_twelve:02}"),
        'j' => format!("{:03}", civil.day_of_year()),
        'k' => format!("{:2}", civil.hour()),
        'l' => format!("{hour_of_twelve:2}"),
        'm' => format!("{:02}", civil.month()),
        'M' => format!("{:02}", civil.minute()),
        'N' => format!("{:09}", civil.subsec_nanosecond()),
        'p' => if civil.hour() < 12 { "AM" } else { "PM" }.into(),
        's' => date.seconds().to_string(),
        'S' => format!("{:02}", date.second()),
        'U' => format!("{:02}", date.week(0)),
        'V' => format!("{:02}", civil.iso_week_date().week()),
        'w' => date.week_day().to_string(),
        'W' => format!("{:02}", date.week(1)),
        'y' => format!("{:02}", civil.year().rem_euclid(100)),
        'Y' if civil.year() < 0 => format!("{:05}", civil.year()),
        'Y' => format!("{:04}", civil.year()),
        'z' => date.offset_text(""),
        'Z' => date.zone_abbreviation(),
        _ => return Err(unknown(directive)),
    })
}

builtins!(
    /// template with each directive, such as `~Y`, replaced by a part of date. The default is `"~c"`.
    #[name = "date->string"]
    fn to_string<'h>(cx: Cx<'h>, date: &'h Date, template: Option<Str<'h>>) -> Result<Str<'h>> {
        let (template, mut text) = (template.map_or_else(|| cx.string("~c"), Ok)?, Buffer::new(cx));
        walk(cx, &mut template.chars(), &mut |piece| match piece {
            Piece::Literal(character) => text.push(character),
            Piece::Directive(directive) => text.push_str(&field(date, directive)?),
        })?;
        text.finish()
    }

    /// date as in `"2024-02-29T13:00:00.5+01:00"`. It is given in UTC if its offset is not whole minutes.
    #[name = "date->rfc3339"]
    fn to_rfc3339<'h>(cx: Cx<'h>, date: &'h Date) -> Result<String> {
        cx.charge(64)?;
        let in_utc = (date.offset % 60 != 0).then(|| date.in_zone(TimeZone::UTC)).transpose()?;
        match in_utc.as_ref().unwrap_or(date) {
            date if date.civil.year() < 0 => Err(out_of_range("RFC 3339 has no year before 0")),
            date => Ok(date.text()),
        }
    }
);
