//! The fast paths of the instructions on pairs, vectors, text and records, and of the predicates.

use osier_runtime::layout::{Kind, Object};
use osier_runtime::word::{Tag, Word};
use osier_runtime::{Bytevector, FromValue, Str, Vector};

use super::interpreter::{Exit, Interpreter, Step, exit, require};
use crate::bytecode::FIRST_ARGUMENT;
use crate::code::{RECORD_DETAIL, RECORD_TYPE};

#[inline(always)]
fn found<T>(option: Option<T>) -> Step<T> {
    option.map_or_else(|| exit(Exit::Miss), Ok)
}

/// The index that `word` is, or else one that nothing has.
#[inline(always)]
fn index(word: Word) -> usize {
    // Rotating puts the tag of anything but a fixnum in the highest bits.
    usize::try_from(word.0.rotate_right(2)).unwrap_or(usize::MAX)
}

impl Interpreter<'_> {
    #[inline(always)]
    fn typed<'h, T: FromValue<'h>>(&'h self, word: Word) -> Step<T> {
        found(self.value(word).cast())
    }

    #[inline(always)]
    fn of_kind(&self, word: Word, kind: Kind) -> Option<Object> {
        // SAFETY: our callers give live values.
        unsafe { Object::of_kind(word, kind) }
    }

    #[inline(always)]
    pub fn cons(&mut self) -> Step {
        let pair = self.room(2)?;
        // SAFETY: this fills the room. Two stores can be forwarded to later loads; one wide one
        // would have to be assembled first.
        unsafe {
            pair.write_volatile(self.b());
            pair.add(1).write_volatile(self.c());
        }
        self.give(Word::pointer(pair, Tag::Pair))
    }

    #[inline(always)]
    pub fn prepend(&mut self) -> Step {
        require(self.c().has_tag(Tag::Pair) || self.c() == Word::NULL)?;
        self.cons()
    }

    #[inline(always)]
    pub fn descend(&mut self, mut path: u32) -> Step {
        let mut part = self.b();
        while path > 1 {
            require(part.has_tag(Tag::Pair))?;
            // SAFETY: a live pair has two words.
            part = unsafe { part.untag(Tag::Pair).add(path as usize & 1).read() };
            path >>= 1;
        }
        self.give(part)
    }

    #[inline(always)]
    pub fn set_in_pair(&mut self, half: usize) -> Step {
        let pair = self.b();
        require(pair.has_tag(Tag::Pair) && !self.machine.heap.may_be_frozen_pair(pair))?;
        // SAFETY: the pair is live and not frozen.
        unsafe { self.store(pair.untag(Tag::Pair).add(half), self.a()) }
    }

    #[inline(always)]
    pub fn vector_ref(&mut self, position: Word) -> Step {
        let element = found(self.typed::<Vector<'_>>(self.b())?.get(index(position)))?;
        self.give(element.word())
    }

    #[inline(always)]
    pub fn vector_set(&mut self, position: Word) -> Step {
        let vector = found(self.of_kind(self.b(), Kind::Vector))?;
        // SAFETY: the vector is live; then it has that element, and is not frozen.
        unsafe {
            require(index(position) < vector.header().fields() && !vector.header().is_frozen())?;
            self.store(vector.slot(index(position)), self.a())
        }
    }

    #[inline(always)]
    pub fn vector_length(&mut self) -> Step {
        self.give(Word::count(self.typed::<Vector<'_>>(self.b())?.len()))
    }

    #[inline(always)]
    pub fn string_ref(&mut self) -> Step {
        self.give(Word::character(found(self.typed::<Str<'_>>(self.b())?.get(index(self.c())))?))
    }

    #[inline(always)]
    pub fn string_length(&mut self) -> Step {
        self.give(Word::count(self.typed::<Str<'_>>(self.b())?.len()))
    }

    #[inline(always)]
    pub fn char_to_integer(&mut self) -> Step {
        require(self.b().is_character())?;
        self.give(Word::count(self.b().code_point() as usize))
    }

    #[inline(always)]
    pub fn byte_ref(&mut self) -> Step {
        let byte = found(self.typed::<Bytevector<'_>>(self.b())?.get(index(self.c())))?;
        self.give(Word::count(byte.into()))
    }

    #[inline(always)]
    pub fn byte_set(&mut self) -> Step {
        let bytes = found(self.of_kind(self.b(), Kind::Bytes))?;
        let (position, byte) = (index(self.c()), found(u8::try_from(index(self.a())).ok())?);
        // SAFETY: the object is live, and has its length and then that many bytes.
        unsafe {
            require(position < bytes.field(0).index() && !bytes.header().is_frozen())?;
            bytes.slot(1).cast::<u8>().add(position).write(byte);
        }
        self.next()
    }
}

/// Records. The compiler and the procedures' makers see to it that a type has the fields named.
impl Interpreter<'_> {
    #[inline(always)]
    fn record(&self, word: Word, record_type: Word) -> Option<Object> {
        // SAFETY: a live record has its type in its first field.
        self.of_kind(word, Kind::Record).filter(|record| unsafe { record.field(0) } == record_type)
    }

    #[inline(always)]
    fn read_field(&self, record: Word, record_type: Word, field: usize) -> Step<Word> {
        // SAFETY: a record of that type has that field.
        Ok(unsafe { found(self.record(record, record_type))?.field(1 + field) })
    }

    #[inline(always)]
    fn writable_field(&self, record: Word, record_type: Word, field: usize) -> Step<*mut Word> {
        let record = found(self.record(record, record_type))?;
        // SAFETY: the record is live.
        require(!unsafe { record.header() }.is_frozen())?;
        Ok(record.slot(1 + field))
    }

    #[inline(always)]
    pub fn make_record(&mut self) -> Step {
        let (first, count) = (self.instr().b, self.instr().n as usize);
        let field = |index| match index {
            0 => self.constant(),
            _ => self.get(first + index as u32 - 1),
        };
        self.give(self.object(Kind::Record, 1 + count, field)?)
    }

    #[inline(always)]
    pub fn record_ref(&mut self) -> Step {
        self.give(self.read_field(self.b(), self.constant(), self.instr().n.into())?)
    }

    #[inline(always)]
    pub fn record_set(&mut self) -> Step {
        let slot = self.writable_field(self.b(), self.constant(), self.instr().n.into())?;
        // SAFETY: the slot is in a live record that is not frozen.
        unsafe { self.store(slot, self.a()) }
    }

    #[inline(always)]
    pub fn is_record(&self) -> Step<bool> {
        Ok(self.record(self.b(), self.constant()).is_some())
    }

    #[inline(always)]
    pub fn is_instance(&self) -> Step<bool> {
        if self.record(self.b(), self.c()).is_some() {
            return Ok(true);
        }
        found(self.of_kind(self.c(), Kind::RecordType)).map(|_| false)
    }

    #[inline(always)]
    pub fn field_ref(&mut self, position: Word) -> Step {
        let record = self.typed::<osier_runtime::Record<'_>>(self.b())?;
        let field = found(record.get(index(position)))?;
        self.give(field.word())
    }

    #[inline(always)]
    pub fn enter_constructor(&mut self) -> Step {
        let count = self.own_field(RECORD_DETAIL).index();
        require(self.argument_count() as usize == count)?;
        let sources = self.typed::<Vector<'_>>(self.own_field(RECORD_DETAIL + 1))?;
        let field = |index: usize| match index.checked_sub(1).and_then(|i| sources.get(i)) {
            None => self.own_field(RECORD_TYPE),
            Some(source) if source.is_true() => {
                self.get(FIRST_ARGUMENT + source.word().index() as u32)
            }
            Some(_) => Word::FALSE,
        };
        let fields = sources.len();
        self.leave(self.object(Kind::Record, 1 + fields, field)?)?;
        self.charge_for_steps(fields)
    }

    #[inline(always)]
    pub fn enter_predicate(&mut self) -> Step {
        require(self.argument_count() == 1)?;
        let record = self.record(self.get(FIRST_ARGUMENT), self.own_field(RECORD_TYPE));
        self.leave(Word::boolean(record.is_some()))
    }

    #[inline(always)]
    pub fn enter_accessor(&mut self) -> Step {
        require(self.argument_count() == 1)?;
        let (record_type, field) = (self.own_field(RECORD_TYPE), self.own_field(RECORD_DETAIL));
        self.leave(self.read_field(self.get(FIRST_ARGUMENT), record_type, field.index())?)
    }

    #[inline(always)]
    pub fn enter_modifier(&mut self) -> Step {
        require(self.argument_count() == 2)?;
        let (record_type, field) = (self.own_field(RECORD_TYPE), self.own_field(RECORD_DETAIL));
        let slot = self.writable_field(self.get(FIRST_ARGUMENT), record_type, field.index())?;
        // SAFETY: the slot is in a live record that is not frozen.
        unsafe { self.store(slot, self.get(FIRST_ARGUMENT + 1)) }?;
        self.leave(Word::UNSPECIFIED)
    }
}

/// Predicates.
impl Interpreter<'_> {
    #[inline(always)]
    pub fn is_true(&self) -> Step<bool> {
        Ok(self.b() != Word::FALSE)
    }

    #[inline(always)]
    pub fn is_truthy(&self) -> Step<bool> {
        Ok(self.b() != Word::FALSE && self.b() != Word::NIL)
    }

    #[inline(always)]
    pub fn is(&self, other: Word) -> Step<bool> {
        Ok(self.b() == other)
    }

    /// Whether `word` is `equal?` to nothing but itself. A float is not, since NaNs differ in bits.
    #[inline(always)]
    fn is_atom(&self, word: Word) -> bool {
        !(word.is_pointer() || word.is_flonum()) || self.of_kind(word, Kind::Symbol).is_some()
    }

    #[inline(always)]
    pub fn is_eqv(&self) -> Step<bool> {
        let (x, y) = (self.b(), self.c());
        require(
            x == y || !(y.has_tag(Tag::Object) || y.is_flonum()) || !self.value(x).is_number(),
        )?;
        Ok(x == y)
    }

    #[inline(always)]
    pub fn is_equal(&self) -> Step<bool> {
        let (x, y) = (self.b(), self.c());
        require(x == y || self.is_atom(x) || self.is_atom(y))?;
        Ok(x == y)
    }

    #[inline(always)]
    pub fn is_alike(&self) -> Step<bool> {
        let (x, y) = (self.b(), self.c());
        if Word(x.0 | y.0).is_fixnum() {
            return Ok(x == y);
        }
        let is_unique = |word: Word| word != Word::NULL && self.is_atom(word);
        require(x == y || is_unique(x) || is_unique(y))?;
        Ok(x == y)
    }

    #[inline(always)]
    pub fn is_empty(&self) -> Step<bool> {
        if self.b().has_tag(Tag::Pair) {
            return Ok(false);
        }
        require(self.b() == Word::NULL).map(|()| true)
    }

    #[inline(always)]
    pub fn is_same_char(&self, other: Word) -> Step<bool> {
        require(self.b().is_character() && other.is_character())?;
        self.is(other)
    }

    #[inline(always)]
    pub fn is_char(&self) -> Step<bool> {
        Ok(self.b().is_character())
    }

    #[inline(always)]
    pub fn has_tag(&self, tag: Tag) -> Step<bool> {
        Ok(self.b().has_tag(tag))
    }

    #[inline(always)]
    pub fn has_kind(&self, kind: Kind) -> Step<bool> {
        Ok(self.of_kind(self.b(), kind).is_some())
    }
}
