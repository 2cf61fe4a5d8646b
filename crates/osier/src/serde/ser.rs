//! Serializing to values.

use osier_runtime::table::{Equivalence, Table};
use osier_runtime::{Cx, ListBuilder, Value as Raw};
use serde::ser::{self, Serialize, Serializer};

use super::{Failure, Outcome, deeper};
use crate::IntoValue;
use crate::convert::path;

#[derive(Clone, Copy)]
pub(super) struct Writer<'h> {
    cx: Cx<'h>,
    depth: usize,
    /// The variant whose content is being written.
    variant: Option<&'static str>,
}

impl<'h> Writer<'h> {
    pub fn new(cx: Cx<'h>) -> Self {
        Writer { cx, depth: 0, variant: None }
    }

    fn part(self, part: &(impl Serialize + ?Sized)) -> Outcome<Raw<'h>> {
        self.cx.charge(2)?;
        deeper(self.depth, |depth| part.serialize(Writer { depth, variant: None, ..self }))
    }

    fn of_variant(self, variant: &'static str) -> Self {
        Writer { variant: Some(variant), ..self }
    }

    fn finish(self, content: Raw<'h>) -> Outcome<Raw<'h>> {
        let Some(variant) = self.variant else { return Ok(content) };
        let table = Table::new(self.cx, Equivalence::Equal)?;
        table.set(self.cx, variant.into_value(self.cx)?, content)?;
        Ok(table.into())
    }
}

macro_rules! scalars {
    ($($method:ident($type:ty))*) => {$(
        fn $method(self, scalar: $type) -> Outcome<Raw<'h>> {
            Ok(scalar.into_value(self.cx)?)
        }
    )*};
}

impl<'h> Serializer for Writer<'h> {
    type Ok = Raw<'h>;
    type Error = Failure;
    type SerializeSeq = Items<'h>;
    type SerializeTuple = Items<'h>;
    type SerializeTupleStruct = Items<'h>;
    type SerializeTupleVariant = Items<'h>;
    type SerializeMap = Entries<'h>;
    type SerializeStruct = Entries<'h>;
    type SerializeStructVariant = Entries<'h>;

    scalars! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
        serialize_f32(f32) serialize_f64(f64)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome<Raw<'h>> {
        Ok(self.cx.bytevector(bytes)?.into())
    }

    fn serialize_none(self) -> Outcome<Raw<'h>> {
        Ok(Raw::NIL)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome<Raw<'h>> {
        self.part(value)
    }

    fn serialize_unit(self) -> Outcome<Raw<'h>> {
        Ok(Raw::NIL)
    }

    fn serialize_unit_struct(self, _: &str) -> Outcome<Raw<'h>> {
        Ok(Raw::NIL)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Outcome<Raw<'h>> {
        Ok(self.cx.symbol(variant)?.into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &str,
        value: &T,
    ) -> Outcome<Raw<'h>> {
        self.part(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Outcome<Raw<'h>> {
        self.of_variant(variant).finish(self.part(value)?)
    }

    fn serialize_seq(self, _: Option<usize>) -> Outcome<Items<'h>> {
        Ok(Items { writer: self, list: ListBuilder::new(self.cx) })
    }

    fn serialize_tuple(self, _: usize) -> Outcome<Items<'h>> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Outcome<Items<'h>> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<Items<'h>> {
        self.of_variant(variant).serialize_seq(None)
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Entries<'h>> {
        Ok(Entries { writer: self, table: Table::new(self.cx, Equivalence::Equal)?, key: Raw::NIL })
    }

    fn serialize_struct(self, _: &str, _: usize) -> Outcome<Entries<'h>> {
        self.serialize_map(None)
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<Entries<'h>> {
        self.of_variant(variant).serialize_map(None)
    }
}

pub(super) struct Items<'h> {
    writer: Writer<'h>,
    list: ListBuilder<'h>,
}

macro_rules! sequences {
    ($($trait:ident::$method:ident)*) => {$(
        impl<'h> ser::$trait for Items<'h> {
            type Ok = Raw<'h>;
            type Error = Failure;

            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Outcome<()> {
                self.writer.part(item).map(|item| self.list.push(item))
            }

            fn end(self) -> Outcome<Raw<'h>> {
                self.writer.finish(self.list.finish())
            }
        }
    )*};
}

sequences! {
    SerializeSeq::serialize_element
    SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field
    SerializeTupleVariant::serialize_field
}

pub(super) struct Entries<'h> {
    writer: Writer<'h>,
    table: Table<'h>,
    /// The key whose value comes next.
    key: Raw<'h>,
}

impl<'h> ser::SerializeMap for Entries<'h> {
    type Ok = Raw<'h>;
    type Error = Failure;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome<()> {
        self.writer.part(key).map(|key| self.key = key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        Ok(self.table.set(self.writer.cx, self.key, self.writer.part(value)?)?)
    }

    fn end(self) -> Outcome<Raw<'h>> {
        self.writer.finish(self.table.into())
    }
}

macro_rules! structs {
    ($($trait:ident)*) => {$(
        impl<'h> ser::$trait for Entries<'h> {
            type Ok = Raw<'h>;
            type Error = Failure;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Outcome<()> {
                self.key = name.into_value(self.writer.cx)?;
                let cx = self.writer.cx;
                ser::SerializeMap::serialize_value(self, value)
                    .map_err(|failure| failure.placed(|fault| path::in_field(cx, fault, name)))
            }

            fn end(self) -> Outcome<Raw<'h>> {
                ser::SerializeMap::end(self)
            }
        }
    )*};
}

structs!(SerializeStruct SerializeStructVariant);
