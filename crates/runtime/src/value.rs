//! Values, as safe code sees them.

use std::fmt;
use std::marker::PhantomData;

use crate::layout::{Kind, Object};
use crate::objects::{
    Bignum, Bytevector, Complex, Ephemeron, ErrorObject, Keyword, Native, NumericVector, Pair,
    Procedure, Ratio, Record, RecordType, Str, Symbol, Table, Values, Vector,
};
use crate::word::{Tag, Word};

/// Ties a value to one visit of one heap. It is invariant, so that two visits never mix, and not
/// `Send`.
pub(crate) type Brand<'h> = PhantomData<*mut &'h ()>;

/// A value of the heap being visited. `==` is `eq?`.
///
/// The collector cannot run during a visit, so a value needs no rooting; to keep one for longer,
/// make a [`Handle`](crate::Handle).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value<'h>(Word, Brand<'h>);

/// A value taken apart by its type.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "each variant is named after its type")]
#[non_exhaustive]
pub enum View<'h> {
    Fixnum(i64),
    Float(f64),
    Bignum(Bignum<'h>),
    Ratio(Ratio<'h>),
    Complex(Complex<'h>),
    Bool(bool),
    Char(char),
    Null,
    Nil,
    Unspecified,
    Eof,
    Pair(Pair<'h>),
    Vector(Vector<'h>),
    String(Str<'h>),
    Bytevector(Bytevector<'h>),
    Symbol(Symbol<'h>),
    Keyword(Keyword<'h>),
    Procedure(Procedure<'h>),
    Record(Record<'h>),
    RecordType(RecordType<'h>),
    Table(Table<'h>),
    Error(ErrorObject<'h>),
    Values(Values<'h>),
    Native(Native<'h>),
    #[doc(hidden)]
    NumericVector(NumericVector<'h>),
    Ephemeron(Ephemeron<'h>),
    /// Something of the VM's own, which programs never hold.
    Internal,
}

impl<'h> Value<'h> {
    /// `#f`.
    pub const FALSE: Self = Value(Word::FALSE, PhantomData);
    /// `#t`.
    pub const TRUE: Self = Value(Word::TRUE, PhantomData);
    /// The empty list.
    pub const NULL: Self = Value(Word::NULL, PhantomData);
    /// The absent value of hosts, JSON and other dialects. It is neither `#f` nor `()`.
    pub const NIL: Self = Value(Word::NIL, PhantomData);
    /// The result of a form that has none to give.
    pub const UNSPECIFIED: Self = Value(Word::UNSPECIFIED, PhantomData);
    /// The end-of-file object.
    pub const EOF: Self = Value(Word::EOF, PhantomData);

    /// Trusts a word.
    ///
    /// # Safety
    /// `word` is a live value of the heap that `'h` visits.
    #[doc(hidden)]
    #[inline(always)]
    pub const unsafe fn from_word(word: Word) -> Self {
        Value(word, PhantomData)
    }

    /// The representation.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn word(self) -> Word {
        self.0
    }

    /// `#t` or `#f`.
    #[inline]
    pub const fn boolean(truth: bool) -> Self {
        Value(Word::boolean(truth), PhantomData)
    }

    /// The character.
    #[inline]
    pub const fn character(character: char) -> Self {
        Value(Word::character(character), PhantomData)
    }

    /// The integer, if it is a fixnum; [`Cx::integer`](crate::Cx::integer) takes any.
    #[inline]
    pub fn fixnum(integer: i64) -> Option<Self> {
        Word::fixnum(integer).map(|word| Value(word, PhantomData))
    }

    /// A length or an index.
    #[inline]
    pub const fn count(count: usize) -> Self {
        Value(Word::count(count), PhantomData)
    }

    /// Whether this is anything but `#f`.
    #[inline]
    pub fn is_true(self) -> bool {
        self != Value::FALSE
    }

    /// Whether this is the empty list.
    #[inline]
    pub fn is_null(self) -> bool {
        self == Value::NULL
    }

    /// Whether this is a number of any kind.
    #[inline]
    pub fn is_number(self) -> bool {
        self.0.is_fixnum()
            || self.0.is_flonum()
            || matches!(self.kind(), Some(Kind::Float | Kind::Bignum | Kind::Ratio | Kind::Complex))
    }

    /// The integer, if this is a fixnum.
    #[inline]
    pub fn as_fixnum(self) -> Option<i64> {
        self.0.is_fixnum().then(|| self.0.integer())
    }

    /// The float, if this is one, boxed or not.
    #[inline]
    pub fn as_float(self) -> Option<f64> {
        if self.0.is_flonum() {
            return Some(self.0.float());
        }
        // SAFETY: a boxed float has its bits in its one field.
        self.object(Kind::Float).map(|boxed| f64::from_bits(unsafe { boxed.field(0) }.0))
    }

    /// The character, if this is one.
    #[inline]
    pub fn as_char(self) -> Option<char> {
        // SAFETY: character words are made from `char`s only.
        self.0.is_character().then(|| unsafe { char::from_u32_unchecked(self.0.code_point()) })
    }

    /// The boolean, if this is one.
    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        (self == Value::TRUE || self == Value::FALSE).then(|| self.is_true())
    }

    /// The pair, if this is one.
    #[inline]
    pub fn as_pair(self) -> Option<Pair<'h>> {
        self.cast()
    }

    /// This value as a `T`, if it is one: `value.cast::<Str>()`.
    #[inline]
    pub fn cast<T: crate::FromValue<'h>>(self) -> Option<T> {
        T::from_value(self)
    }

    /// The kind in the header, if there is a header.
    #[doc(hidden)]
    #[inline]
    pub fn kind(self) -> Option<Kind> {
        let has_header = self.0.has_tag(Tag::Object) || self.0.has_tag(Tag::Procedure);
        // SAFETY: the value is live and has a header.
        has_header.then(|| unsafe { Object(self.0.address()).header() }.kind())
    }

    #[inline]
    pub(crate) fn object(self, kind: Kind) -> Option<Object> {
        // SAFETY: the value is live.
        unsafe { Object::of_kind(self.0, kind) }
    }

    /// Takes this value apart by its type.
    #[inline]
    pub fn view(self) -> View<'h> {
        let Some(kind) = self.kind() else { return self.headerless_view() };
        match kind {
            Kind::Vector => View::Vector(Vector(self)),
            Kind::Record => View::Record(Record(self)),
            Kind::RecordType => View::RecordType(RecordType(self)),
            Kind::Values => View::Values(Values(self)),
            Kind::Ratio => View::Ratio(Ratio(self)),
            Kind::Complex => View::Complex(Complex(self)),
            Kind::Table => View::Table(Table(self)),
            Kind::Error => View::Error(ErrorObject(self)),
            Kind::Closure
            | Kind::Cases
            | Kind::Primitive
            | Kind::Named
            | Kind::Parameter
            | Kind::Continuation => View::Procedure(Procedure(self)),
            Kind::String => View::String(Str(self)),
            Kind::Bytes => View::Bytevector(Bytevector(self)),
            Kind::Float => self.as_float().map_or(View::Internal, View::Float),
            Kind::Bignum => View::Bignum(Bignum(self)),
            Kind::Symbol => View::Symbol(Symbol(self)),
            Kind::Keyword => View::Keyword(Keyword(self)),
            Kind::Ephemeron => View::Ephemeron(Ephemeron(self)),
            Kind::Native => View::Native(Native(self)),
            Kind::NumericVector => self.cast().map_or(View::Internal, View::NumericVector),
            Kind::Variable | Kind::Segment | Kind::Code => View::Internal,
        }
    }

    #[inline]
    fn headerless_view(self) -> View<'h> {
        match self.0 {
            word if word.is_fixnum() => View::Fixnum(word.integer()),
            word if word.has_tag(Tag::Pair) => View::Pair(Pair(self)),
            word if word.is_flonum() => View::Float(word.float()),
            Word::FALSE => View::Bool(false),
            Word::TRUE => View::Bool(true),
            Word::NULL => View::Null,
            Word::NIL => View::Nil,
            Word::UNSPECIFIED => View::Unspecified,
            Word::EOF => View::Eof,
            _ => self.as_char().map_or(View::Internal, View::Char),
        }
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Value({:#x})", self.0.0)
    }
}
