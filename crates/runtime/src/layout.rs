//! How objects lie in memory.
//!
//! Every object but a pair starts with a header, and its fields follow, a word each.
//!
//! ```text
//!  63                      24 23     16 15      8 7       0
//! ┌──────────────────────────┬─────────┬─────────┬─────────┐
//! │ number of fields         │ flags   │ kind    │  0xFF   │
//! └──────────────────────────┴─────────┴─────────┴─────────┘
//! ```
//!
//! No value has the low byte of a header, so a scan through memory can tell an object from a pair.

use std::ops::Range;

use crate::word::{Tag, Word};

/// What an object is. Each variant lists its fields.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Kind {
    /// Elements.
    Vector,
    /// The value of a global or an assigned variable; the era in which the variable was made.
    Variable,
    /// Type; fields.
    Record,
    /// Name; vector of field names.
    RecordType,
    /// The values of a `values` with other than one.
    Values,
    /// Numerator; denominator.
    Ratio,
    /// Real part; imaginary part.
    Complex,
    /// See `table`.
    Table,
    /// Class; message; irritants; origin.
    Error,
    /// Frames that were moved off the VM's stack.
    Segment,
    /// Code; captured values.
    Closure,
    /// Code; a closure for each clause of a `case-lambda`.
    Cases,
    /// Code; the address of its [`Builtin`](crate::Builtin).
    Primitive,
    /// Code; name; whatever the code needs. Host functions and record procedures are these.
    Named,
    /// Code; value; converter.
    Parameter,
    /// Code; the state of the VM.
    Continuation,
    /// Length; `#f` and Latin-1 text, or else a [`Kind::Bytes`] of UTF-32.
    String,
    /// The fields of [`code`]; instructions; constants.
    Code,
    /// Length; bytes.
    Bytes,
    /// The bits of a float that is no flonum.
    Float,
    /// Whether it is negative; 64-bit digits, least significant first.
    Bignum,
    /// Length; hash; UTF-8.
    Symbol,
    /// As a symbol.
    Keyword,
    /// Key; datum; whether it is broken. The collector's ordinary scan does not look into it.
    Ephemeron,
    /// The address of a Rust value.
    Native,
    /// The type of its elements; a [`Kind::Bytes`] of them.
    NumericVector,
}

impl Kind {
    /// The tag of pointers to this kind.
    #[inline(always)]
    pub const fn tag(self) -> Tag {
        use Kind::{Cases, Closure, Continuation, Named, Parameter, Primitive};
        match self {
            Closure | Cases | Primitive | Named | Parameter | Continuation => Tag::Procedure,
            _ => Tag::Object,
        }
    }
}

/// The fields of a [`Kind::Code`].
pub mod code {
    /// A symbol, or `#f`.
    pub const NAME: usize = 0;
    /// What the evaluator knows about the code.
    pub const INFO: usize = 1;
    /// A list of the code that this code has been patched to jump to, or that its machine code expects.
    pub const PATCHES: usize = 2;
    /// How many words the instructions take.
    pub const LENGTH: usize = 3;
    /// The address of the machine code for its body, or zero. This field and the next are atomic, and
    /// change even in a snapshot.
    pub const NATIVE: usize = 4;
    /// The address of a table with the like for each instruction, or zero.
    pub const NATIVE_TABLE: usize = 5;
    /// The first instruction.
    pub const INSTRUCTIONS: usize = 6;
}

/// The first word of an object.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Header(u64);

impl Header {
    /// The object is immutable and may be read by other threads.
    pub const FROZEN: u64 = 1 << 16;
    /// The object is an allocation of its own and never moves.
    pub(crate) const PINNED: u64 = 1 << 17;
    /// A major collection has reached this pinned object.
    pub(crate) const MARKED: u64 = 1 << 18;
    /// The most fields that an object can have.
    pub(crate) const MAX_FIELDS: u64 = (1 << 40) - 1;

    /// The number of the lowest bit of the number of fields.
    pub const FIELDS_SHIFT: u32 = 24;

    /// The header of a fresh object.
    #[inline(always)]
    pub const fn new(kind: Kind, fields: usize) -> Header {
        Header((fields as u64) << Header::FIELDS_SHIFT | (kind as u64) << 8 | 0xFF)
    }

    /// The header of an object that lies outside every heap and never changes.
    pub const fn frozen(kind: Kind, fields: usize) -> Header {
        Header::new(kind, fields).with(Header::FROZEN)
    }

    /// The header that `word` is, if it is one. Only for the first word of a pair or an object.
    #[inline(always)]
    pub(crate) const fn from_word(word: Word) -> Option<Header> {
        if word.0 & 0xFF == 0xFF { Some(Header(word.0)) } else { None }
    }

    /// This header as it is stored.
    #[inline(always)]
    pub const fn word(self) -> Word {
        Word(self.0)
    }

    /// What the object is.
    #[inline(always)]
    pub const fn kind(self) -> Kind {
        // SAFETY: every header was made by `new`, from a `Kind`.
        unsafe { std::mem::transmute((self.0 >> 8) as u8) }
    }

    /// How many words follow the header.
    #[inline(always)]
    pub const fn fields(self) -> usize {
        (self.0 >> Header::FIELDS_SHIFT) as usize
    }

    /// Whether the object belongs to a snapshot.
    #[inline(always)]
    pub const fn is_frozen(self) -> bool {
        self.has(Header::FROZEN)
    }

    #[inline(always)]
    pub(crate) const fn has(self, flag: u64) -> bool {
        self.0 & flag != 0
    }

    #[inline(always)]
    pub(crate) const fn with(self, flag: u64) -> Header {
        Header(self.0 | flag)
    }

    #[inline(always)]
    pub(crate) const fn without(self, flag: u64) -> Header {
        Header(self.0 & !flag)
    }
}

/// The address of an object's header.
///
/// The methods are unsafe for one reason: the object must be live, which it stays until the next
/// collection, and must have the field that is asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Object(pub *mut Word);

impl Object {
    /// The object that `word` points at, if it is of that kind.
    ///
    /// # Safety
    /// `word` is a live value.
    #[inline(always)]
    pub unsafe fn of_kind(word: Word, kind: Kind) -> Option<Object> {
        let object = Object(word.untag(kind.tag()));
        // SAFETY: with that tag, the word points at a live header.
        (word.has_tag(kind.tag()) && unsafe { object.header() }.kind() == kind).then_some(object)
    }

    /// The header.
    ///
    /// # Safety
    /// The object is live.
    #[inline(always)]
    pub unsafe fn header(self) -> Header {
        // SAFETY: the object is live.
        unsafe { self.0.cast::<Header>().read() }
    }

    #[inline(always)]
    pub(crate) unsafe fn set_header(self, header: Header) {
        // SAFETY: the object is live.
        unsafe { self.0.write(header.word()) }
    }

    /// The address of a field.
    #[inline(always)]
    pub fn slot(self, field: usize) -> *mut Word {
        self.0.wrapping_add(1).wrapping_add(field)
    }

    /// The content of a field.
    ///
    /// # Safety
    /// The object is live and has that field.
    #[inline(always)]
    pub unsafe fn field(self, field: usize) -> Word {
        // SAFETY: the object is live and has that field.
        unsafe { self.slot(field).read() }
    }

    /// Fills in a field of an object made since the last collection, which needs no barrier.
    ///
    /// # Safety
    /// As for [`Object::field`].
    #[inline(always)]
    pub unsafe fn init(self, field: usize, value: Word) {
        // SAFETY: the object is live and has that field.
        unsafe { self.slot(field).write(value) }
    }

    /// The two runs of fields that hold values.
    #[inline(always)]
    pub(crate) unsafe fn value_fields(self, header: Header) -> [Range<usize>; 2] {
        match header.kind() {
            kind if (kind as u8) < Kind::String as u8 => [0..header.fields(), 0..0],
            Kind::String | Kind::NumericVector => [1..2, 0..0],
            Kind::Code => {
                // SAFETY: live code has this field.
                let length = unsafe { self.field(code::LENGTH) }.index();
                [0..code::LENGTH, code::INSTRUCTIONS + length..header.fields()]
            }
            _ => [0..0, 0..0],
        }
    }
}
