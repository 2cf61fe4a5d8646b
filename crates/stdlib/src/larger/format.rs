//! `format`: SRFI 28 and SRFI 48.

use std::iter;

use osier_reader::{Number, Real};
use osier_runtime::number::{self, complex, text};
use osier_runtime::print::{self, Style};
use osier_runtime::{Cx, Fault, Result, Str, Value, builtins};

use super::pretty;
use crate::lists::shape::proper;
use crate::ports::writing::write_text;

const HELP: &str = "\
(format [port] template obj ...) -- port is #t, #f or an output port
Directives may be in either case; the text is Unicode.
~a     the obj, as by display
~s     the obj, as by write
~w     the obj, as by write-shared
~y     the obj, as by pretty-print
~c     the character
~d     the number in decimal
~x     the number in hexadecimal
~o     the number in octal
~b     the number in binary
~w,df  the number or string in w columns, with d digits after the point
~?     a template, and a list of objs for it
~k     the same as ~?
~%     a newline
~&     a newline, unless one was just written
~t     a tab
~_     a space
~~     a tilde
~h     this text
";

/// A float has no digit but 0 beyond this many places.
const MOST_DECIMALS: usize = 1074;

builtins!(
    /// Fills in the directives of a template, such as ~a, ~s, ~8,2f and ~%, from the objs after it; ~h
    /// lists them. If target is the template, or #f before it, the result is a string. Else the text
    /// is written to target, which is a port, or #t for the current one.
    #[name = "format"]
    fn format<'h>(cx: Cx<'h>, target: Value<'h>, obj: &[Value<'h>]) -> Result<Value<'h>> {
        let (target, template, objs) = match (target.cast::<Str<'h>>(), obj) {
            (Some(template), objs) => (Value::FALSE, template, objs),
            (None, [template, objs @ ..]) => (target, cx.expect(*template)?, objs),
            (None, []) => return Err(Fault::wrong_type(cx, "a template string", target)),
        };
        let current = Template { text: template, at: 0, objs: cx.list(objs)? };
        let text = Formatter { cx, current, outer: Vec::new(), out: String::new() }.run()?;
        if target == Value::FALSE {
            return Ok(cx.string(&text)?.into());
        }
        write_text(cx, &text, Some(target).filter(|&port| port != Value::TRUE))?;
        Ok(Value::UNSPECIFIED)
    }
);

/// A template that is being filled in, and the list of the objs that are left for it.
struct Template<'h> {
    text: Str<'h>,
    at: usize,
    objs: Value<'h>,
}

struct Formatter<'h> {
    cx: Cx<'h>,
    current: Template<'h>,
    /// The templates that wait at a `~?`.
    outer: Vec<Template<'h>>,
    out: String,
}

impl<'h> Formatter<'h> {
    fn run(mut self) -> Result<String> {
        loop {
            self.make_room(0)?;
            match self.next_char()? {
                Some('~') => self.directive()?,
                Some(char) => self.out.push(char),
                None if !self.current.objs.is_null() => {
                    let fault = self.miscount("has no directive for");
                    return Err(fault.with(self.cx, self.next_obj()?));
                }
                None => match self.outer.pop() {
                    Some(outer) => self.current = outer,
                    None => return Ok(self.out),
                },
            }
        }
    }

    fn make_room(&self, bytes: usize) -> Result<()> {
        self.cx.reserve((self.out.len() + size_of_val(&*self.outer)).saturating_add(bytes))
    }

    fn next_char(&mut self) -> Result<Option<char>> {
        self.cx.charge(1)?;
        self.current.at += 1;
        Ok(self.current.text.get(self.current.at - 1))
    }

    fn next_obj(&mut self) -> Result<Value<'h>> {
        let pair = self.current.objs.as_pair();
        let pair = pair.ok_or_else(|| self.miscount("has more directives than arguments"))?;
        self.current.objs = pair.cdr();
        Ok(pair.car())
    }

    /// The digits that come next, if any do, and the character after them.
    fn parameter(&mut self) -> Result<(Option<usize>, Option<char>)> {
        let mut number: Option<usize> = None;
        loop {
            let char = self.next_char()?;
            let Some(digit) = char.and_then(|it| it.to_digit(10)) else {
                return Ok((number, char));
            };
            number = Some(number.unwrap_or(0).saturating_mul(10).saturating_add(digit as usize));
        }
    }

    fn directive(&mut self) -> Result<()> {
        let (cx, start) = (self.cx, self.current.at - 1);
        let (width, letter) = self.parameter()?;
        let (decimals, letter) =
            if letter == Some(',') { self.parameter()? } else { (None, letter) };
        match letter.unwrap_or_default().to_ascii_lowercase() {
            'f' => self.fixed(width.unwrap_or(0), decimals)?,
            _ if self.current.at > start + 2 => return Err(self.unknown(start)),
            'a' => print::append(cx, self.next_obj()?, Style::Display, &mut self.out)?,
            's' => print::append(cx, self.next_obj()?, Style::Write, &mut self.out)?,
            'w' => print::append(cx, self.next_obj()?, Style::WriteShared, &mut self.out)?,
            'y' => pretty::append(cx, self.next_obj()?, &mut self.out)?,
            'c' => {
                let char = cx.expect(self.next_obj()?)?;
                self.out.push(char);
            }
            'd' => self.number(10)?,
            'x' => self.number(16)?,
            'o' => self.number(8)?,
            'b' => self.number(2)?,
            '?' | 'k' => {
                let (text, objs) = (cx.expect(self.next_obj()?)?, self.next_obj()?);
                proper(cx, objs)?;
                self.outer
                    .push(std::mem::replace(&mut self.current, Template { text, at: 0, objs }));
            }
            '&' if self.out.ends_with('\n') => {}
            '%' | '&' => self.out.push('\n'),
            't' => self.out.push('\t'),
            '_' => self.out.push(' '),
            '~' => self.out.push('~'),
            'h' => cx.charge(HELP.len() / 16).map(|()| self.out.push_str(HELP))?,
            _ => return Err(self.unknown(start)),
        }
        Ok(())
    }

    fn number(&mut self, radix: u32) -> Result<()> {
        let number = number::expect_number(self.cx, self.next_obj()?)?;
        self.cx.charge(8)?;
        self.out += &text::format(self.cx, &number, radix)?;
        Ok(())
    }

    fn fixed(&mut self, width: usize, decimals: Option<usize>) -> Result<()> {
        let (cx, obj) = (self.cx, self.next_obj()?);
        if let Some(string) = obj.cast::<Str<'h>>() {
            self.repeat(' ', width.saturating_sub(string.len()))?;
            return print::append(cx, obj, Style::Display, &mut self.out);
        }
        if !obj.is_number() {
            return Err(Fault::wrong_type(cx, "a number or a string", obj));
        }
        let number = number::expect_number(cx, obj)?;
        let parts = match (decimals, complex::parts(&number)) {
            (None, _) => vec![(text::format(cx, &number, 10)?, 0, String::new())],
            (Some(decimals), (re, im)) => {
                cx.charge(
                    osier_runtime::equal::number_size(obj) + 64 + 8 * decimals.min(MOST_DECIMALS),
                )?;
                let mut parts = vec![decimal(re.to_f64(), decimals)];
                if let Number::Complex(_) = number {
                    let (digits, zeros, exponent) = decimal(im.to_f64(), decimals);
                    let sign = if digits.starts_with(['+', '-']) { "" } else { "+" };
                    parts.push((format!("{sign}{digits}"), zeros, exponent + "i"));
                }
                parts
            }
        };
        let padding = parts.iter().fold(width, |room, (digits, zeros, end)| {
            room.saturating_sub(digits.len() + end.len()).saturating_sub(*zeros)
        });
        self.repeat(' ', padding)?;
        for (digits, zeros, end) in parts {
            self.out += &digits;
            self.repeat('0', zeros)?;
            self.out += &end;
        }
        Ok(())
    }

    fn repeat(&mut self, char: char, count: usize) -> Result<()> {
        self.make_room(count)?;
        self.cx.charge(count / 8)?;
        self.cx.in_pieces(count, |piece| self.out.extend(iter::repeat_n(char, piece.len())))
    }

    #[cold]
    fn miscount(&self, what: &str) -> Fault {
        let template = print::brief(self.cx, self.current.text.into());
        Fault::new("osier::run::arity", format!("{template} {what}"))
    }

    #[cold]
    fn unknown(&self, start: usize) -> Fault {
        let Template { text, at, .. } = self.current;
        let directive: String = text.chars_in(start..at.min(text.len())).take(16).collect();
        Fault::new("osier::run::wrong_type", format!("`{directive}` is no directive, in"))
            .with(self.cx, text.into())
            .with_help(
                "~~ writes a tilde, only ~f takes a width, and (format #t \"~h\") lists them all",
            )
    }
}

/// `x` with so many `decimals`, as its digits, a count of zeros that follow them, and its exponent.
fn decimal(x: f64, decimals: usize) -> (String, usize, String) {
    if !x.is_finite() {
        return (Real::Float(x).to_string(), 0, String::new());
    }
    let precision = decimals.min(MOST_DECIMALS);
    let mut digits =
        if x.abs() < 1e21 { format!("{x:.precision$}") } else { format!("{x:.precision$e}") };
    let exponent = digits.split_off(digits.find('e').unwrap_or(digits.len()));
    digits.extend((decimals == 0).then_some('.'));
    (digits, decimals - precision, exponent)
}
