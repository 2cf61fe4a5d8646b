//! Integer division, fixnums, flonums and numeric vectors.

use super::Library;

/// The library of SRFI 160 for one type.
const fn vectors(name: &'static str) -> Library {
    const NAMES: &str = "make-@vector @vector @vector-unfold @vector-unfold-right @vector-copy
         @vector-reverse-copy @vector-append @vector-concatenate @vector-append-subvectors @?
         @vector? @vector-empty? @vector= @vector-ref @vector-length @vector-take
         @vector-take-right @vector-drop @vector-drop-right @vector-segment @vector-fold
         @vector-fold-right @vector-map @vector-map! @vector-for-each @vector-count
         @vector-cumulate @vector-take-while @vector-take-while-right @vector-drop-while
         @vector-drop-while-right @vector-index @vector-index-right @vector-skip
         @vector-skip-right @vector-any @vector-every @vector-partition @vector-filter
         @vector-remove @vector-set! @vector-swap! @vector-fill! @vector-reverse! @vector-copy!
         @vector-reverse-copy! @vector-unfold! @vector-unfold-right! @vector->list
         reverse-@vector->list list->@vector reverse-list->@vector @vector->vector vector->@vector
         make-@vector-generator @vector-comparator write-@vector";
    Library::on_import(name, NAMES).for_each(name.split_at("srfi 160 ".len()).1)
}

#[rustfmt::skip]
pub(super) static LIBRARIES: &[Library] = &[
    Library::on_import("srfi 141",
        "ceiling/ ceiling-quotient ceiling-remainder floor/ floor-quotient floor-remainder
         truncate/ truncate-quotient truncate-remainder round/ round-quotient round-remainder
         euclidean/ euclidean-quotient euclidean-remainder balanced/ balanced-quotient
         balanced-remainder"),

    // Where a generic procedure does the same to fixnums or flonums, it is exported, and so runs as
    // the machine's instructions.
    Library::on_import("srfi 143",
        "fx-width fx-greatest fx-least fixnum? fxneg fx+/carry fx-/carry fx*/carry
         fxarithmetic-shift-right")
        .renaming(&[
            ("fx=?", "="), ("fx<?", "<"), ("fx>?", ">"), ("fx<=?", "<="), ("fx>=?", ">="),
            ("fxzero?", "zero?"), ("fxpositive?", "positive?"), ("fxnegative?", "negative?"),
            ("fxodd?", "odd?"), ("fxeven?", "even?"), ("fxmax", "max"), ("fxmin", "min"),
            ("fx+", "+"), ("fx-", "-"), ("fx*", "*"), ("fxquotient", "quotient"),
            ("fxremainder", "remainder"), ("fxabs", "abs"), ("fxsquare", "square"),
            ("fxsqrt", "exact-integer-sqrt"), ("fxnot", "bitwise-not"), ("fxand", "bitwise-and"),
            ("fxior", "bitwise-ior"), ("fxxor", "bitwise-xor"),
            ("fxarithmetic-shift", "arithmetic-shift"),
            ("fxarithmetic-shift-left", "arithmetic-shift"), ("fxbit-count", "bit-count"),
            ("fxlength", "integer-length"), ("fxif", "bitwise-if"), ("fxbit-set?", "bit-set?"),
            ("fxcopy-bit", "copy-bit"), ("fxfirst-set-bit", "first-set-bit"),
            ("fxbit-field", "bit-field"), ("fxbit-field-rotate", "bit-field-rotate"),
            ("fxbit-field-reverse", "bit-field-reverse"),
        ]),
    Library::on_import("srfi 144",
        "fl-e fl-1/e fl-e-2 fl-e-pi/4 fl-log2-e fl-log10-e fl-log-2 fl-1/log-2 fl-log-3 fl-log-pi
         fl-log-10 fl-1/log-10 fl-pi fl-1/pi fl-2pi fl-pi/2 fl-pi/4 fl-pi-squared fl-degree fl-2/pi
         fl-2/sqrt-pi fl-sqrt-2 fl-sqrt-3 fl-sqrt-5 fl-sqrt-10 fl-1/sqrt-2 fl-cbrt-2 fl-cbrt-3
         fl-4thrt-2 fl-phi fl-log-phi fl-1/log-phi fl-euler fl-e-euler fl-sin-1 fl-cos-1
         fl-gamma-1/2 fl-gamma-1/3 fl-gamma-2/3 fl-greatest fl-least fl-epsilon fl-fast-fl+*
         fl-integer-exponent-zero fl-integer-exponent-nan flonum fladjacent flcopysign make-flonum
         flinteger-fraction flexponent flinteger-exponent flnormalized-fraction-exponent
         flsign-bit flonum? flunordered? flnormalized? fldenormalized? flmax flmin fl+ fl* fl+*
         flabsdiff flposdiff flsgn flnumerator fldenominator flexp2 flexp-1 flsqrt flcbrt flhypot
         flexpt fllog fllog1+ fllog2 fllog10 make-fllog-base flasin flacos flsinh flcosh fltanh
         flasinh flacosh flatanh flquotient flremainder flremquo flgamma flloggamma flfirst-bessel
         flsecond-bessel flerf flerfc")
        .renaming(&[
            ("fl=?", "="), ("fl<?", "<"), ("fl>?", ">"), ("fl<=?", "<="), ("fl>=?", ">="),
            ("flinteger?", "integer?"), ("flzero?", "zero?"), ("flpositive?", "positive?"),
            ("flnegative?", "negative?"), ("flodd?", "odd?"), ("fleven?", "even?"),
            ("flfinite?", "finite?"), ("flinfinite?", "infinite?"), ("flnan?", "nan?"),
            ("fl-", "-"), ("fl/", "/"), ("flabs", "abs"), ("flfloor", "floor"),
            ("flceiling", "ceiling"), ("flround", "round"), ("fltruncate", "truncate"),
            ("flexp", "exp"), ("flsquare", "square"), ("flsin", "sin"), ("flcos", "cos"),
            ("fltan", "tan"), ("flatan", "atan"),
        ]),

    Library::on_import("srfi 4",
        "make-@vector @vector @vector? @vector-length @vector-ref @vector-set! @vector->list
         list->@vector")
        .for_each("u8 s8 u16 s16 u32 s32 u64 s64 f32 f64"),
    Library::on_import("srfi 160 base",
        "make-@vector @vector @vector? @vector-length @vector-ref @vector-set! @vector->list
         list->@vector @?")
        .for_each("u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c64 c128"),
    vectors("srfi 160 u8"), vectors("srfi 160 s8"), vectors("srfi 160 u16"), vectors("srfi 160 s16"),
    vectors("srfi 160 u32"), vectors("srfi 160 s32"), vectors("srfi 160 u64"), vectors("srfi 160 s64"),
    vectors("srfi 160 f32"), vectors("srfi 160 f64"), vectors("srfi 160 c64"), vectors("srfi 160 c128"),
];
