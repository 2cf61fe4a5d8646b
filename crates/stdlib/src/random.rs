//! The generator behind SRFI 27: xoshiro256++, which is not fit for cryptography.
//!
//! A source keeps its state in a bytevector. The default source's is the engine's own instead, so
//! that it still works on top of a snapshot, and no evaluation there affects another.

use std::cmp::Ordering;
use std::hash::{BuildHasher, RandomState};

use num_bigint::BigUint;
use osier_runtime::number::expect_exact_integer;
use osier_runtime::{Bytevector, Cx, Fault, FromValue, Result, Value, builtins};

use crate::numbers::predicates::sign;
use crate::numbers::{ExactInteger, Natural};

#[derive(Clone, Copy)]
pub(crate) struct Generator([u64; 4]);

/// The engine's own generator. It is seeded at its first use, since most records draw nothing.
#[derive(Default)]
pub(crate) struct DefaultSource {
    pub seed: Option<u64>,
    pub generator: Option<Generator>,
}

impl DefaultSource {
    pub fn generator(&mut self) -> &mut Generator {
        self.generator.get_or_insert_with(|| Generator::seeded(self.seed))
    }
}

impl Default for Generator {
    fn default() -> Self {
        Generator::seeded([])
    }
}

impl Generator {
    /// Mixes each word of the seed into the whole state, with the steps of SplitMix64.
    fn seeded(seed: impl IntoIterator<Item = u64>) -> Self {
        let mix = |word: u64| {
            let word = word.wrapping_add(0x9E37_79B9_7F4A_7C15);
            let word = (word ^ word >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            let word = (word ^ word >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
            word ^ word >> 31
        };
        let absorb = |state: [u64; 4], word| state.map(|lane| mix(lane ^ word));
        Generator(seed.into_iter().fold([0, 1, 2, 3].map(mix), absorb))
    }

    pub(crate) fn next(&mut self) -> u64 {
        let [a, b, c, d] = self.0;
        self.0 = [a ^ b ^ d, a ^ b ^ c, a ^ c ^ b << 17, (b ^ d).rotate_left(45)];
        a.wrapping_add(d).rotate_left(23).wrapping_add(a)
    }

    /// A float strictly between 0 and 1.
    fn real(&mut self) -> f64 {
        ((self.next() >> 12) as f64 + 0.5) * f64::EPSILON
    }

    /// Draws as many bits as `bound` has until they are below it, so that no result is favoured.
    fn below<'h>(&mut self, cx: Cx<'h>, bound: Value<'h>) -> Result<Value<'h>> {
        if bound.cast::<ExactInteger<'h>>().is_none() || sign(bound) != Some(Ordering::Greater) {
            return Err(Fault::wrong_type(cx, "a positive exact integer", bound));
        }
        if let Some(bound) = bound.as_fixnum() {
            loop {
                let drawn = (self.next() >> bound.leading_zeros()) as i64;
                if drawn < bound {
                    return Ok(cx.integer(drawn));
                }
            }
        }
        let (_, bound) = expect_exact_integer(cx, bound)?.into_parts();
        let digits = bound.bits().div_ceil(32);
        loop {
            cx.charge(digits as usize)?;
            let drawn = BigUint::new((0..digits).map(|_| self.next() as u32).collect());
            let drawn = drawn >> (digits * 32 - bound.bits());
            if drawn < bound {
                return cx.big_integer(&drawn.into());
            }
        }
    }

    fn to_bytes(self) -> [[u8; 8]; 4] {
        self.0.map(u64::to_le_bytes)
    }
}

impl<'h> FromValue<'h> for Generator {
    const EXPECTED: &'static str = "the state of a random source";

    fn from_value(value: Value<'h>) -> Option<Self> {
        let words = value.cast::<Bytevector<'h>>()?.read(|bytes| match bytes.as_chunks() {
            (&[a, b, c, d], []) => Some([a, b, c, d].map(u64::from_le_bytes)),
            _ => None,
        })?;
        // The generator would never leave this state.
        (words != [0; 4]).then_some(Generator(words))
    }
}

/// Works on the generator in `store`: a bytevector, or `#f` for the engine's own.
fn with_generator<'h, T>(
    cx: Cx<'h>,
    store: Value<'h>,
    work: impl FnOnce(&mut Generator) -> Result<T>,
) -> Result<T> {
    let Some(bytevector) = store.cast::<Bytevector<'h>>() else {
        return work(cx.state::<DefaultSource>().generator());
    };
    let mut generator: Generator = cx.expect(store)?;
    let result = work(&mut generator)?;
    bytevector.modify(cx, |bytes| bytes.copy_from_slice(generator.to_bytes().as_flattened()))?;
    Ok(result)
}

builtins!(
    /// A random exact integer from 0 up to but not including `bound`, from the default source.
    #[name = "random-integer"]
    fn random_integer<'h>(cx: Cx<'h>, bound: Value<'h>) -> Result<Value<'h>> {
        cx.state::<DefaultSource>().generator().below(cx, bound)
    }

    /// A random inexact number strictly between 0 and 1, from the default source.
    #[name = "random-real"]
    fn random_real<'h>(cx: Cx<'h>) -> f64 {
        cx.state::<DefaultSource>().generator().real()
    }

    /// A random exact integer below `bound`, from the generator in `store`.
    #[name = "%random-integer"]
    fn integer_from<'h>(cx: Cx<'h>, store: Value<'h>, bound: Value<'h>) -> Result<Value<'h>> {
        with_generator(cx, store, |generator| generator.below(cx, bound))
    }

    /// A random inexact number between 0 and 1, from the generator in `store`.
    #[name = "%random-real"]
    fn real_from<'h>(cx: Cx<'h>, store: Value<'h>) -> Result<f64> {
        with_generator(cx, store, |generator| Ok(generator.real()))
    }

    /// A copy of the state in `store`, or else the state that every source starts in.
    #[name = "%random-state"]
    fn state<'h>(cx: Cx<'h>, store: Option<Value<'h>>) -> Result<Bytevector<'h>> {
        let generator = match store {
            None => Generator::default(),
            Some(Value::FALSE) => *cx.state::<DefaultSource>().generator(),
            Some(store) => cx.expect(store)?,
        };
        cx.bytevector(generator.to_bytes().as_flattened())
    }

    /// Whether `obj` is the state of a generator.
    #[name = "%random-state?"]
    fn is_state<'h>(obj: Value<'h>) -> bool {
        obj.cast::<Generator>().is_some()
    }

    /// Puts the generator in `store` into `state`.
    #[name = "%random-restore!"]
    fn restore<'h>(cx: Cx<'h>, store: Value<'h>, state: Generator) -> Result<()> {
        with_generator(cx, store, |generator| Ok(std::mem::replace(generator, state))).map(drop)
    }

    /// Seeds the generator in `store` from the operating system.
    #[name = "%random-randomize!"]
    fn randomize<'h>(cx: Cx<'h>, store: Value<'h>) -> Result<()> {
        let keys = RandomState::new();
        restore(cx, store, Generator::seeded([0, 1].map(|word: u8| keys.hash_one(word))))
    }

    /// Seeds the generator in `store` from `i` and `j`.
    #[name = "%random-seed!"]
    fn seed<'h>(cx: Cx<'h>, store: Value<'h>, i: Natural<'h>, j: Natural<'h>) -> Result<()> {
        let (i, j) = (expect_exact_integer(cx, i.0)?, expect_exact_integer(cx, j.0)?);
        let words = i.iter_u64_digits().chain(j.iter_u64_digits()).chain([i.bits()]);
        restore(cx, store, Generator::seeded(words))
    }
);
