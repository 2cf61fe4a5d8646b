//! The fast paths of arithmetic: fixnums, and floats that need no box.
//!
//! A fixnum's word is four times its integer, so words add, subtract and compare as they are.

use osier_runtime::word::Word;

use super::interpreter::{Exit, Interpreter, Step, exit, require};

#[inline(always)]
fn are_fixnums(x: Word, y: Word) -> bool {
    Word(x.0 | y.0).is_fixnum()
}

/// Both numbers as floats, if one is a float and converting the other changes no result.
#[inline(always)]
fn floats(x: Word, y: Word) -> Step<(f64, f64)> {
    // Floats are not rare, but this leaves the straight path to fixnums.
    std::hint::cold_path();
    if Word::are_flonums(x, y) {
        return Ok((x.float(), y.float()));
    }
    std::hint::cold_path();
    // An exact zero is left to the builtin, since it may stay exact.
    let convert = |word: Word| {
        let magnitude = word.integer().unsigned_abs();
        require(word.is_fixnum() && (1..=1 << f64::MANTISSA_DIGITS).contains(&magnitude))?;
        Ok(word.integer() as f64)
    };
    if x.is_flonum() {
        return Ok((x.float(), convert(y)?));
    }
    require(y.is_flonum())?;
    Ok((convert(x)?, y.float()))
}

impl Interpreter<'_> {
    #[inline(always)]
    fn give_float(&mut self, float: f64) -> Step {
        Word::flonum(float).map_or_else(|| exit(Exit::Miss), |word| self.give(word))
    }

    #[inline(always)]
    fn give_shifted(&mut self, shifted: Option<i64>) -> Step {
        shifted.map_or_else(|| exit(Exit::Miss), |word| self.give(Word(word as u64)))
    }

    #[inline(always)]
    fn arithmetic(
        &mut self,
        y: Word,
        exact: impl Fn(i64, i64) -> Option<i64>,
        inexact: impl Fn(f64, f64) -> f64,
    ) -> Step {
        let x = self.b();
        if are_fixnums(x, y) {
            return self.give_shifted(exact(x.0 as i64, y.0 as i64));
        }
        let (x, y) = floats(x, y)?;
        self.give_float(inexact(x, y))
    }

    #[inline(always)]
    pub fn add(&mut self, y: Word) -> Step {
        self.arithmetic(y, i64::checked_add, |x, y| x + y)
    }

    #[inline(always)]
    pub fn subtract(&mut self, y: Word) -> Step {
        self.arithmetic(y, i64::checked_sub, |x, y| x - y)
    }

    #[inline(always)]
    pub fn multiply(&mut self, y: Word) -> Step {
        self.arithmetic(y, |x, y| x.checked_mul(y >> 2), |x, y| x * y)
    }

    #[inline(always)]
    pub fn divide(&mut self) -> Step {
        let (x, y) = (self.b(), self.c());
        let (x, y) = if Word::are_flonums(x, y) { (x.float(), y.float()) } else { floats(x, y)? };
        self.give_float(x / y)
    }

    /// The words of `b` and `y`, if they are fixnums and `y` is positive.
    #[inline(always)]
    fn division(&self, y: Word) -> Step<(i64, i64)> {
        let x = self.b();
        require(are_fixnums(x, y) && y.0 as i64 > 0)?;
        Ok((x.0 as i64, y.0 as i64))
    }

    #[inline(always)]
    pub fn quotient(&mut self, y: Word) -> Step {
        let (x, y) = self.division(y)?;
        self.give_shifted(Some((x / y) << 2))
    }

    #[inline(always)]
    pub fn remainder(&mut self, y: Word) -> Step {
        let (x, y) = self.division(y)?;
        self.give_shifted(Some(x % y))
    }

    #[inline(always)]
    pub fn modulo(&mut self, y: Word) -> Step {
        let (x, y) = self.division(y)?;
        self.give_shifted(Some(x.rem_euclid(y)))
    }

    /// For an operation that is the same on words as on their integers.
    #[inline(always)]
    pub fn on_fixnums(&mut self, y: Word, operation: impl Fn(i64, i64) -> i64) -> Step {
        let x = self.b();
        require(are_fixnums(x, y))?;
        self.give_shifted(Some(operation(x.0 as i64, y.0 as i64)))
    }

    #[inline(always)]
    pub fn on_number(
        &mut self,
        exact: impl Fn(i64) -> Option<i64>,
        inexact: impl Fn(f64) -> f64,
    ) -> Step {
        let x = self.b();
        if x.is_fixnum() {
            return self.give_shifted(exact(x.0 as i64));
        }
        require(x.is_flonum())?;
        self.give_float(inexact(x.float()))
    }

    #[inline(always)]
    pub fn compare(
        &self,
        y: Word,
        exact: impl Fn(&i64, &i64) -> bool,
        inexact: impl Fn(&f64, &f64) -> bool,
    ) -> Step<bool> {
        let x = self.b();
        if are_fixnums(x, y) {
            return Ok(exact(&(x.0 as i64), &(y.0 as i64)));
        }
        std::hint::cold_path();
        let (x, y) =
            if x.is_flonum() && y == Word::ZERO { (x.float(), 0.0) } else { floats(x, y)? };
        Ok(inexact(&x, &y))
    }

    #[inline(always)]
    pub fn has_parity(&self) -> Step<bool> {
        require(self.b().is_fixnum())?;
        Ok(self.b().integer() & 1 == i64::from(self.instr().c))
    }

    #[inline(always)]
    pub fn is_number(&self) -> Step<bool> {
        Ok(self.value(self.b()).is_number())
    }
}
