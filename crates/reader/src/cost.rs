//! What data cost to read and to keep, for a host that has limits. All of it is unstable.

use crate::{Datum, Number, Real, Sexp, Token, TokenKind};

/// About what the allocator spends on a block beyond its contents.
const OVERHEAD: usize = 16;

/// What reading has cost since it last said so.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// In units of a few nanoseconds. The work for a long token is announced before it is done.
    pub work: usize,
    /// The memory that the data take up.
    pub bytes: usize,
    /// How far into the text reading has come.
    pub offset: usize,
}

impl Cost {
    #[inline]
    pub(crate) fn add_token(&mut self, token: Token<'_>) {
        let length = token.text().len();
        self.offset = token.range().start;
        self.work += 4 + length / 2;
        self.bytes += match token.kind() {
            kind if kind.is_trivia() => 0,
            TokenKind::Close => OVERHEAD,
            TokenKind::Abbreviation => 2 * size_of::<Sexp>() + OVERHEAD,
            // The items of a list lie in a buffer that grows, and are copied when it closes.
            _ => 2 * size_of::<Sexp>(),
        };
        if token.kind() == TokenKind::Number && length > 64 {
            // Reducing a fraction takes quadratic time.
            let is_fraction = token.text().contains(['/', '#']);
            let passes = if is_fraction { length / 16 } else { length.isqrt() / 4 };
            self.work = self.work.saturating_add(length.saturating_mul(passes));
        }
    }

    #[inline]
    pub(crate) fn add_atom(&mut self, atom: &Datum) {
        let bytes = atom.own_size();
        self.bytes += bytes;
        self.work += bytes;
    }

    /// Whether enough has come together to be worth a look at the limits.
    #[inline]
    pub(crate) fn is_due(&self) -> bool {
        self.work > 2048
    }
}

impl Datum {
    /// About how many bytes this takes up on the heap, apart from the data within it.
    #[doc(hidden)]
    #[inline]
    pub fn own_size(&self) -> usize {
        match self {
            Datum::String(name) | Datum::Symbol(name) | Datum::Keyword(name) => {
                name.size_in_bytes()
            }
            Datum::Number(Number::Real(real)) => real_size(real),
            Datum::Number(Number::Complex(parts)) => {
                parts.iter().map(real_size).sum::<usize>() + 48
            }
            Datum::Bytevector(bytes) => bytes.len() + OVERHEAD,
            Datum::NumericVector(_, bytes) => bytes.len() + OVERHEAD,
            Datum::Opaque(_) => 96,
            _ => 0,
        }
    }
}

impl Sexp {
    /// About how many bytes this takes up, with all that is in it.
    #[doc(hidden)]
    pub fn size_in_bytes(&self) -> usize {
        let (mut bytes, mut unseen) = (0, Vec::new());
        let mut next = Some(std::slice::from_ref(self));
        while let Some(row) = next {
            bytes += size_of_val(row) + OVERHEAD;
            for sexp in row {
                match &sexp.datum {
                    Datum::List(items) | Datum::Vector(items) | Datum::Map(items) => {
                        bytes += (items.capacity() - items.len()) * size_of::<Sexp>();
                        unseen.push(&items[..]);
                    }
                    Datum::Dotted(items, tail) => {
                        unseen.extend([items, std::slice::from_ref(&**tail)])
                    }
                    Datum::Label(_, inner) => unseen.push(std::slice::from_ref(&**inner)),
                    atom => bytes += atom.own_size(),
                }
            }
            next = unseen.pop();
        }
        bytes
    }
}

fn real_size(real: &Real) -> usize {
    match real {
        Real::Big(integer) => 64 + integer.bits() as usize / 8,
        Real::Ratio(ratio) => 128 + (ratio.numer().bits() + ratio.denom().bits()) as usize / 8,
        Real::Int(_) | Real::Float(_) => 0,
    }
}
