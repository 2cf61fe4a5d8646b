//! Deserializing from values.

use std::cell::Cell;
use std::str::FromStr;
use std::vec;

use osier_runtime::table::Table;
use osier_runtime::{Value as Raw, View};
use serde::de::{self, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};

use super::{Failure, Guess, Outcome, deeper};
use crate::FromValue;
use crate::convert::spelling::nearest;
use crate::convert::{Intake, path};

#[derive(Clone, Copy)]
pub(super) struct Reader<'i, 'h> {
    value: Raw<'h>,
    intake: &'i Intake<'h>,
    guess: &'i Guess,
    depth: usize,
    /// If the value is a key: where to leave another spelling of it, to be probed for.
    key: Option<&'i Cell<Option<String>>>,
    /// Whether a probe is giving the value again. Probes within it would multiply the work.
    is_repeated: bool,
}

impl<'i, 'h> Reader<'i, 'h> {
    pub fn new(value: Raw<'h>, intake: &'i Intake<'h>, guess: &'i Guess) -> Outcome<Self> {
        Ok(Reader {
            value: intake.plain(value)?,
            intake,
            guess,
            depth: 0,
            key: None,
            is_repeated: false,
        })
    }

    fn part<T>(self, value: Raw<'h>, read: impl FnOnce(Self) -> Outcome<T>) -> Outcome<T> {
        let (value, key) = (self.intake.plain(value)?, self.key.filter(|_| value == self.value));
        deeper(self.depth, |depth| read(Reader { value, depth, key, ..self }))
    }

    fn scalar<T: FromValue + FromStr>(self) -> Outcome<T> {
        self.spelt_if(self.key.is_some())
    }

    /// JSON has only strings for keys and for characters, so those may be text that spells a `T`.
    fn spelt_if<T: FromValue + FromStr>(self, may_be_text: bool) -> Outcome<T> {
        T::from_value(self.value, self.intake).or_else(|fault| match self.value.view() {
            View::String(_) if may_be_text => {
                self.intake.text(self.value)?.parse().or(Err(fault.into()))
            }
            _ => Err(fault.into()),
        })
    }

    /// Text that may be the name of a field or a variant, though serde does not say which there are.
    fn word(self) -> Outcome<String> {
        let text = self.intake.text(self.value)?;
        if self.key.is_none() && matches!(self.value.view(), View::String(_)) {
            return Ok(text);
        }
        if let Some(name) = self.guess.spelling(&text, self.key.is_some()) {
            return Ok(name.into());
        }
        if let Some(probe) = self.key.filter(|_| !self.is_repeated && text.contains('-'))
            && self.guess.probes()
        {
            probe.set(Some(text.replace('-', "_")));
        }
        Ok(text)
    }

    /// Whether the value is a list of pairs that start with names, and is to be read as a map.
    fn is_map(self) -> Outcome<bool> {
        for item in self.intake.cx.elements(self.value) {
            let key = item?.as_pair().map(|entry| entry.car().view());
            if !matches!(key, Some(View::Symbol(_) | View::String(_) | View::Keyword(_))) {
                return Ok(false);
            }
        }
        Ok(self.guess.is_map(self.depth))
    }

    fn refuse<T>(self, expected: &str) -> Outcome<T> {
        Err(self.intake.refuse(expected, self.value).into())
    }

    fn is_absent(self) -> bool {
        matches!(self.value.view(), View::Nil | View::Unspecified)
    }

    fn visit_items<'de, V: Visitor<'de>>(
        self,
        items: Vec<Raw<'h>>,
        visitor: V,
    ) -> Outcome<V::Value> {
        visitor.visit_seq(Items { reader: self, items: items.into_iter(), taken: 0 })
    }

    fn visit_entries<'de, V: Visitor<'de>>(self, fields: Names, visitor: V) -> Outcome<V::Value> {
        let entries = self.intake.entries(self.value)?.into_iter();
        let (current, probes) = ((Raw::NIL, Raw::NIL), Vec::new());
        let entries = Entries { reader: self, entries, fields, current, probes, is_probing: false };
        visitor.visit_map(entries).map_err(|failure| match failure.missing {
            Some(missing) => self.blame_slip(failure, missing, fields).unwrap_or_else(|stop| stop),
            None => failure,
        })
    }

    /// Points `failure` at a key that is none of the `fields`, and may be a slip for the `missing` one.
    #[cold]
    fn blame_slip(self, failure: Failure, missing: &str, fields: Names) -> Outcome<Failure> {
        let cx = self.intake.cx;
        for (key, _) in self.intake.entries(self.value)? {
            cx.charge(16 + fields.len())?;
            let text = path::key_text(cx, key);
            let is_field = fields.contains(&&*text) || fields.contains(&&*text.replace('-', "_"));
            if let Some(advice) = nearest(&text, [missing].into_iter()).filter(|_| !is_field) {
                let help = format!("there is no field `{text}`; {advice}");
                return Ok(failure.placed(|fault| path::in_key(cx, fault.with_help(help), key)));
            }
        }
        Ok(failure.fault.into())
    }

    fn visit_struct<'de, V: Visitor<'de>>(self, fields: Names, visitor: V) -> Outcome<V::Value> {
        match self.value.view() {
            View::Vector(items) if items.len() <= fields.len() => self.deserialize_seq(visitor),
            _ => self.visit_entries(fields, visitor),
        }
    }

    /// Reads one of `names`, which Scheme may spell with `-` for `_`.
    fn name<'de, S: DeserializeSeed<'de>>(self, names: Names, seed: S) -> Outcome<S::Value> {
        let mut name: String = self.scalar()?;
        if name.contains('-') && !names.contains(&&*name) {
            let respelt = name.replace('-', "_");
            name = if names.contains(&&*respelt) { respelt } else { name };
        }
        seed.deserialize(name.into_deserializer())
    }
}

type Names = &'static [&'static str];

macro_rules! scalars {
    ($($method:ident => $visit:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
            visitor.$visit(self.scalar()?)
        }
    )*};
}

impl<'de, 'h> Deserializer<'de> for Reader<'_, 'h> {
    type Error = Failure;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.value.view() {
            View::Nil | View::Unspecified => visitor.visit_unit(),
            View::Bool(truth) => visitor.visit_bool(truth),
            View::Char(character) => visitor.visit_char(character),
            View::Fixnum(integer) => visitor.visit_i64(integer),
            View::Bignum(_) if let Ok(integer) = self.scalar() => visitor.visit_i64(integer),
            View::Bignum(_) if let Ok(integer) = self.scalar() => visitor.visit_u64(integer),
            View::Bignum(_) if self.guess.rounds() => self.deserialize_f64(visitor),
            View::Bignum(big) if big.is_negative() => self.deserialize_i128(visitor),
            View::Bignum(_) => self.deserialize_u128(visitor),
            View::Float(_) | View::Ratio(_) => self.deserialize_f64(visitor),
            View::String(_) | View::Symbol(_) | View::Keyword(_) => {
                visitor.visit_string(self.word()?)
            }
            View::Bytevector(_) => self.deserialize_byte_buf(visitor),
            View::Pair(pair) if !matches!(pair.cdr().view(), View::Null | View::Pair(_)) => {
                self.deserialize_tuple(2, visitor)
            }
            View::Pair(_) if self.is_map()? => self.deserialize_map(visitor),
            View::Null | View::Pair(_) | View::Vector(_) => self.deserialize_seq(visitor),
            View::Table(_) | View::Record(_) => self.deserialize_map(visitor),
            _ => self.refuse("plain data"),
        }
    }

    scalars! {
        deserialize_bool => visit_bool
        deserialize_i8 => visit_i8
        deserialize_i16 => visit_i16
        deserialize_i32 => visit_i32
        deserialize_i64 => visit_i64
        deserialize_i128 => visit_i128
        deserialize_u8 => visit_u8
        deserialize_u16 => visit_u16
        deserialize_u32 => visit_u32
        deserialize_u64 => visit_u64
        deserialize_u128 => visit_u128
        deserialize_f32 => visit_f32
        deserialize_f64 => visit_f64
        deserialize_str => visit_string
        deserialize_string => visit_string
    }

    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_char(self.spelt_if(true)?)
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.deserialize_any(visitor)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.deserialize_byte_buf(visitor)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.value.view() {
            View::Bytevector(_) => visitor.visit_byte_buf(self.intake.bytes(self.value)?),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        if self.is_absent() {
            return visitor.visit_none();
        }
        self.part(self.value, |reader| visitor.visit_some(reader))
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        if self.is_absent() { visitor.visit_unit() } else { self.refuse("nil") }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Outcome<V::Value> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Outcome<V::Value> {
        self.part(self.value, |reader| visitor.visit_newtype_struct(reader))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.visit_items(self.intake.items(self.value)?, visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, count: usize, visitor: V) -> Outcome<V::Value> {
        self.visit_items(self.intake.counted(self.value, count)?, visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        count: usize,
        visitor: V,
    ) -> Outcome<V::Value> {
        self.deserialize_tuple(count, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.visit_entries(&[], visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: Names,
        visitor: V,
    ) -> Outcome<V::Value> {
        self.visit_struct(fields, visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        names: Names,
        visitor: V,
    ) -> Outcome<V::Value> {
        let table = self.value.cast::<Table<'h>>().filter(|table| table.len() == 1);
        let (name, content, is_spread) =
            match (table.and_then(|it| it.entries().next()), self.value.view()) {
                (Some((name, content)), _) => (name, content, false),
                (_, View::Pair(pair)) => (pair.car(), pair.cdr(), true),
                (_, View::String(_) | View::Symbol(_) | View::Keyword(_)) => {
                    (self.value, Raw::NULL, true)
                }
                _ => return self.refuse("a symbol, or a list that starts with one"),
            };
        self.part(content, |content| {
            visitor.visit_enum(Variant { whole: self.value, name, names, content, is_spread })
        })
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }
}

struct Items<'i, 'h> {
    reader: Reader<'i, 'h>,
    items: vec::IntoIter<Raw<'h>>,
    taken: usize,
}

impl<'de> de::SeqAccess<'de> for Items<'_, '_> {
    type Error = Failure;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<Option<S::Value>> {
        let Some(item) = self.items.next() else { return Ok(None) };
        self.reader.intake.account(size_of::<S::Value>())?;
        self.taken += 1;
        let outcome = self.reader.part(item, |reader| seed.deserialize(reader));
        let (cx, index) = (self.reader.intake.cx, self.taken - 1);
        outcome.map(Some).map_err(|it| it.placed(|fault| path::in_item(cx, fault, index, item)))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.items.len())
    }
}

struct Entries<'i, 'h> {
    reader: Reader<'i, 'h>,
    entries: vec::IntoIter<(Raw<'h>, Raw<'h>)>,
    /// Those of the struct that is being read; none for a map.
    fields: Names,
    current: (Raw<'h>, Raw<'h>),
    /// Keys under which the current value is to be given again.
    probes: Vec<String>,
    is_probing: bool,
}

impl<'de> de::MapAccess<'de> for Entries<'_, '_> {
    type Error = Failure;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<Option<S::Value>> {
        self.is_probing = !self.probes.is_empty();
        if let Some(key) = self.probes.pop() {
            return seed.deserialize(key.into_deserializer()).map(Some);
        }
        let Some(entry) = self.entries.next() else { return Ok(None) };
        self.current = entry;
        let probe = Cell::new(None);
        let key = self.reader.part(entry.0, |reader| match self.fields {
            [] => seed.deserialize(Reader { key: Some(&probe), ..reader }),
            fields => reader.name(fields, seed),
        });
        self.probes.extend(probe.take().into_iter().flat_map(|key| [key.clone(), key]));
        let cx = self.reader.intake.cx;
        key.map(Some).map_err(|it| it.placed(|fault| path::in_key(cx, fault, entry.0)))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<S::Value> {
        let ((key, value), intake) = (self.current, self.reader.intake);
        intake.account(size_of::<S::Value>())?;
        let is_repeated = self.reader.is_repeated || self.is_probing;
        let outcome = Reader { is_repeated, ..self.reader }.part(value, |it| seed.deserialize(it));
        outcome.map_err(|failure| failure.placed(|it| path::in_entry(intake.cx, it, (key, value))))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.entries.len())
    }
}

struct Variant<'i, 'h> {
    whole: Raw<'h>,
    name: Raw<'h>,
    names: Names,
    content: Reader<'i, 'h>,
    /// Whether the content is the list of all that follows the name.
    is_spread: bool,
}

impl Variant<'_, '_> {
    fn placed<T>(&self, is_newtype: bool, outcome: Outcome<T>) -> Outcome<T> {
        let place = |fault| path::in_variant(self.content.intake.cx, fault, self.whole, is_newtype);
        outcome.map_err(|failure| failure.placed(place))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_, '_> {
    type Error = Failure;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Outcome<(S::Value, Self)> {
        Ok((Reader { value: self.name, ..self.content }.name(self.names, seed)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, '_> {
    type Error = Failure;

    fn unit_variant(self) -> Outcome<()> {
        let is_empty = self.content.value.is_null() || self.content.is_absent();
        if is_empty { Ok(()) } else { self.content.refuse("nothing after the name") }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Outcome<S::Value> {
        let Reader { value, intake, .. } = self.content;
        let [value] = if self.is_spread { intake.exactly(value)? } else { [value] };
        self.placed(true, seed.deserialize(Reader { value: intake.plain(value)?, ..self.content }))
    }

    fn tuple_variant<V: Visitor<'de>>(self, count: usize, visitor: V) -> Outcome<V::Value> {
        self.placed(false, self.content.deserialize_tuple(count, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Outcome<V::Value> {
        self.placed(false, self.content.visit_struct(fields, visitor))
    }
}
