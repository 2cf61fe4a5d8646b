//! SRFI 115's notation. Its size and depth were checked when its key was made for the cache.

use osier_runtime::{Fault, Result, Str, Symbol, Value};
use regex_syntax::hir::{ClassUnicode as Class, Look};

use super::pcre;
use super::tree::{Builder, GRAPHEME_EDGE, Mode, Node, WITHIN_GRAPHEME, invalid, unsupported};
use crate::larger::char_sets::{class_of, class_of_chars, class_of_set, complement_up_to};

/// A named class, in the string syntax.
fn named_class(name: &str, mode: Mode) -> Option<&'static str> {
    Some(match name {
        "any" => r"\p{Any}",
        "nonl" => r"[^\r\n]",
        "ascii" => "[[:ascii:]]",
        "lower-case" | "lower" | "upper-case" | "upper" if mode.ignores_case => r"\p{Cased}",
        "lower-case" | "lower" => r"\p{Lowercase}",
        "upper-case" | "upper" => r"\p{Uppercase}",
        "title-case" | "title" => r"\p{Lt}",
        "alphabetic" | "alpha" => r"\p{Alphabetic}",
        "numeric" | "num" | "digit" => r"\d",
        "alphanumeric" | "alphanum" | "alnum" => r"[\p{Alphabetic}\d]",
        "punctuation" | "punct" => r"\pP",
        "symbol" => r"\pS",
        "graphic" | "graph" => r"[\p{Alphabetic}\d\pP\pS]",
        "whitespace" | "white" | "space" => r"\s",
        "printing" | "print" => r"[\p{Alphabetic}\d\pP\pS\s]",
        "control" | "cntrl" if mode.is_ascii => r"[\x00-\x1F]",
        "control" | "cntrl" => r"\pC",
        "hex-digit" | "xdigit" => "[[:xdigit:]]",
        _ => return None,
    })
}

/// The mode within a form, if its operator is one that changes that.
fn mode_within(operator: &str, mode: Mode) -> Option<Mode> {
    Some(match operator {
        "w/case" | "w/nocase" => Mode { ignores_case: operator == "w/nocase", ..mode },
        "w/unicode" | "w/ascii" => Mode { is_ascii: operator == "w/ascii", ..mode },
        "w/nocapture" => Mode { ignores_groups: true, ..mode },
        _ => return None,
    })
}

fn last_char(mode: Mode) -> char {
    if mode.is_ascii { '\x7F' } else { char::MAX }
}

fn repeat(min: usize, max: Option<usize>, greedy: bool, body: Node) -> Node {
    Node::Repeat { min, max, greedy, body: Box::new(body) }
}

fn word(body: Node, mode: Mode) -> Node {
    Node::Sequence(vec![mode.word_start(), body, mode.word_end()])
}

impl<'h> Builder<'h> {
    fn malformed(&self, sre: Value<'h>) -> Fault {
        invalid("this is no valid SRE here:").with(self.cx, sre)
    }

    /// The operator and the operands of a form. `("abc")` is short for `(char-set "abc")`.
    fn form(&self, sre: Value<'h>) -> Result<(&'h str, Vec<Value<'h>>)> {
        let pair = sre.as_pair().ok_or_else(|| self.malformed(sre))?;
        let (operator, operands) = match pair.car().cast::<Symbol<'h>>() {
            Some(symbol) => (symbol.name(), pair.cdr()),
            None => ("char-set", sre),
        };
        Ok((operator, self.cx.elements(operands).collect::<Result<_>>()?))
    }

    pub fn sre(&mut self, sre: Value<'h>, mode: Mode) -> Result<Node> {
        self.cx.charge(32)?;
        if let Some(text) = sre.cast::<Str<'h>>() {
            let chars = text.chars().map(|char| self.literal(char, mode));
            return chars.collect::<Result<_>>().map(Node::Sequence);
        }
        if sre.as_pair().is_some() {
            return self.compound(sre, mode);
        }
        Ok(match sre.cast().map_or("", Symbol::name) {
            "bos" => Node::Look(Look::Start),
            "eos" => Node::Look(Look::End),
            "bol" => Node::Look(Look::StartCRLF),
            "eol" => Node::Look(Look::EndCRLF),
            "bow" => mode.word_start(),
            "eow" => mode.word_end(),
            "nwb" => mode.no_word_edge(),
            "word" => self.word_of(class_of([('\0', char::MAX)]), mode)?,
            "bog" | "eog" if mode.is_ascii => Node::Sequence(Vec::new()),
            "bog" | "eog" => Node::Look(GRAPHEME_EDGE),
            "grapheme" => self.grapheme(mode)?,
            _ => self.class(&self.set(sre, mode)?)?,
        })
    }

    fn each(&mut self, sres: &[Value<'h>], mode: Mode) -> Result<Vec<Node>> {
        sres.iter().map(|&sre| self.sre(sre, mode)).collect()
    }

    fn sequence(&mut self, sres: &[Value<'h>], mode: Mode) -> Result<Node> {
        self.each(sres, mode).map(Node::Sequence)
    }

    fn compound(&mut self, sre: Value<'h>, mode: Mode) -> Result<Node> {
        let (operator, operands) = self.form(sre)?;
        if let Some(mode) = mode_within(operator, mode) {
            return self.sequence(&operands, mode);
        }
        let count = |count: &Value<'h>| count.cast::<usize>().ok_or_else(|| self.malformed(sre));
        let (min, max, body) = match (operator, &*operands) {
            ("*" | "zero-or-more" | "*?" | "non-greedy-zero-or-more", body) => (0, None, body),
            ("+" | "one-or-more", body) => (1, None, body),
            ("?" | "optional" | "??" | "non-greedy-optional", body) => (0, Some(1), body),
            ("=" | "exactly", [n, body @ ..]) => (count(n)?, Some(count(n)?), body),
            (">=" | "at-least", [n, body @ ..]) => (count(n)?, None, body),
            ("**" | "repeated" | "**?" | "non-greedy-repeated", [min, max, body @ ..]) => {
                (count(min)?, max.is_true().then(|| count(max)).transpose()?, body)
            }
            _ => return self.unrepeated(sre, operator, &operands, mode),
        };
        if max.is_some_and(|max| max < min) {
            return Err(self.malformed(sre));
        }
        let is_lazy = matches!(operator, "??" | "*?" | "**?") || operator.starts_with("non-greedy");
        Ok(repeat(min, max, !is_lazy, self.sequence(body, mode)?))
    }

    fn unrepeated(
        &mut self,
        sre: Value<'h>,
        operator: &str,
        operands: &[Value<'h>],
        mode: Mode,
    ) -> Result<Node> {
        Ok(match (operator, operands) {
            (":" | "seq", body) => self.sequence(body, mode)?,
            ("or" | "|", choices) => Node::Choice(self.each(choices, mode)?),
            ("$" | "submatch", body) => self.group(None, mode)(self.sequence(body, mode)?),
            ("->" | "=>" | "submatch-named", [name, body @ ..]) => {
                let name = name.cast::<Symbol<'h>>().ok_or_else(|| self.malformed(sre))?;
                self.group(Some(name.name()), mode)(self.sequence(body, mode)?)
            }
            ("word", body) => word(self.sequence(body, mode)?, mode),
            ("word+", sets) => self.word_of(self.union(sets, mode)?, mode)?,
            ("pcre", [text, flags @ ..]) => {
                pcre::translate(self, self.cx.expect(*text)?, flags, mode)?
            }
            ("backref", _) => return Err(unsupported("back-references are")),
            ("look-ahead" | "look-behind" | "neg-look-ahead" | "neg-look-behind", _) => {
                return Err(unsupported("look-around is"));
            }
            _ => self.class(&self.set(sre, mode)?)?,
        })
    }

    fn word_of(&mut self, mut class: Class, mode: Mode) -> Result<Node> {
        let constituents = self.look_up(if mode.is_ascii { "[[:word:]]" } else { r"\w" })?;
        self.combine(&mut class, Class::intersect, &constituents.unwrap_or_else(Class::empty))?;
        Ok(word(repeat(1, None, true, self.class(&class)?), mode))
    }

    fn grapheme(&mut self, mode: Mode) -> Result<Node> {
        let any = class_of([('\0', last_char(mode))]);
        let first = self.class(&any)?;
        if mode.is_ascii {
            return Ok(first);
        }
        let next = Node::Sequence(vec![Node::Look(WITHIN_GRAPHEME), self.class(&any)?]);
        Ok(Node::Sequence(vec![first, repeat(0, None, true, next), Node::Look(GRAPHEME_EDGE)]))
    }

    fn set(&self, sre: Value<'h>, mode: Mode) -> Result<Class> {
        if sre.as_pair().is_some() {
            return self.compound_set(sre, mode);
        }
        if let Some(name) = sre.cast::<Symbol<'h>>() {
            let class =
                named_class(name.name(), mode).map_or(Ok(None), |text| self.look_up(text))?;
            let mut class = class.ok_or_else(|| self.malformed(sre))?;
            class.intersect(&class_of([('\0', last_char(mode))]));
            return Ok(class);
        }
        let lone =
            sre.cast::<Str<'h>>().filter(|text| text.len() == 1).and_then(|text| text.get(0));
        let class = match sre.as_char().or(lone) {
            Some(char) => class_of([(char, char)]),
            None => class_of_set(self.cx, sre.cast().ok_or_else(|| self.malformed(sre))?)?,
        };
        self.with_cases(class, mode)
    }

    fn compound_set(&self, sre: Value<'h>, mode: Mode) -> Result<Class> {
        let (operator, operands) = self.form(sre)?;
        let text = |text: &Value<'h>| text.cast::<Str<'h>>().ok_or_else(|| self.malformed(sre));
        match (operator, &*operands) {
            ("char-set", [chars]) => {
                self.with_cases(class_of_chars(self.cx, text(chars)?.chars().map(Ok))?, mode)
            }
            ("/" | "char-range", specs) => {
                let mut ends = Vec::new();
                for spec in specs {
                    match spec.as_char() {
                        Some(char) => ends.push(char),
                        None => ends.extend(text(spec)?.chars()),
                    }
                }
                let (runs, odd) = ends.as_chunks();
                if !odd.is_empty() || runs.iter().any(|[first, last]| first > last) {
                    return Err(self.malformed(sre));
                }
                self.cx.charge(8 * ends.len())?;
                self.with_cases(class_of(runs.iter().map(|&[first, last]| (first, last))), mode)
            }
            ("or" | "|", sets) => self.union(sets, mode),
            ("~" | "complement", sets) => {
                Ok(complement_up_to(last_char(mode), &self.union(sets, mode)?))
            }
            ("&" | "and", sets) => {
                self.reduce(class_of([('\0', last_char(mode))]), Class::intersect, sets, mode)
            }
            ("-" | "difference", [base, sets @ ..]) => {
                self.reduce(self.set(*base, mode)?, Class::difference, sets, mode)
            }
            (_, [set]) if let Some(mode) = mode_within(operator, mode) => self.set(*set, mode),
            _ => Err(self.malformed(sre)),
        }
    }

    fn union(&self, sets: &[Value<'h>], mode: Mode) -> Result<Class> {
        self.reduce(Class::empty(), Class::union, sets, mode)
    }

    fn reduce(
        &self,
        mut class: Class,
        operation: fn(&mut Class, &Class),
        sets: &[Value<'h>],
        mode: Mode,
    ) -> Result<Class> {
        for &set in sets {
            self.combine(&mut class, operation, &self.set(set, mode)?)?;
        }
        Ok(class)
    }
}
