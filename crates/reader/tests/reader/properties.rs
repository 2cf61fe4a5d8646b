use miette::NarratableReportHandler;
use num_bigint::BigInt;
use num_rational::BigRational;
use osier_reader::{
    Datum, ErrorKind, Number, Options, PortReader, Reader, Real, Sexp, Source, Tokens, read,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Pieces of syntax, so that random text gets past the first token.
const FRAGMENTS: &str = "( ( ( ) ) ) [ ] { } #( #u8( ' ` , ,@ ~ ^ @ . . \" \"\"\" | \\ \\x \\u ; #; #| |# # #\\ #: \
    #0= #0# #! #!fold-case #lang #e #x #t a e i x λ nil : 0 1 0x _ + - / +inf.0 “ ” \u{feff} \0";

fn text() -> impl Strategy<Value = String> {
    let fragments: Vec<_> =
        FRAGMENTS.split(' ').chain([" ", " ", " ", "\n", "\n(", "\r\n", "\r"]).collect();
    vec(select(fragments), 0..24).prop_map(|pieces| pieces.concat())
}

fn options() -> impl Strategy<Value = Options> {
    select(vec![
        Options::scheme(),
        Options::clojure(),
        Options::scheme().dsl_literals(true).max_depth(4),
    ])
}

fn real() -> impl Strategy<Value = Real> {
    prop_oneof![
        (-2..3_i64).prop_map(Real::from),
        any::<i128>().prop_map(|n| BigInt::from(n).into()),
        (any::<i64>(), 1..i64::MAX).prop_map(|(n, d)| BigRational::new(n.into(), d.into()).into()),
        proptest::num::f64::ANY.prop_map(Real::from),
    ]
}

fn sexp() -> impl Strategy<Value = Sexp> {
    let name = || prop_oneof![text(), vec(any::<char>(), 0..4).prop_map(String::from_iter)];
    let atom = prop_oneof![
        any::<bool>().prop_map(Datum::Bool),
        any::<char>().prop_map(Datum::Char),
        (real(), real()).prop_map(|(re, im)| Datum::Number(Number::rectangular(re, im))),
        name().prop_map(|name| Datum::String(name.into())),
        name().prop_map(|name| Datum::Symbol(name.into())),
        name().prop_map(|name| Datum::Keyword(name.into())),
        vec(any::<u8>(), 0..4).prop_map(Datum::Bytevector),
    ]
    .prop_map(Sexp::from)
    .boxed();
    atom.clone().prop_recursive(4, 32, 4, move |inner| {
        prop_oneof![
            vec(inner.clone(), 0..4).prop_map(Datum::List),
            vec(inner.clone(), 0..4).prop_map(Datum::Vector),
            (vec(inner, 1..4), atom.clone())
                .prop_map(|(items, tail)| Datum::Dotted(items, Box::new(tail))),
        ]
        .prop_map(Sexp::from)
    })
}

/// Reads to the end, and renders every error both ways.
fn assert_errors_are_placed(source: &Source, options: Options) {
    for error in Reader::new(source, options).filter_map(Result::err) {
        assert!(format!("{error:#}").contains(&error.span().unwrap().to_string()));
        NarratableReportHandler::new().render_report(&mut String::new(), &error).unwrap();
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2_000,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_reads_back(sexp in sexp()) {
        prop_assert_eq!(read(&Source::new("written", sexp.to_string())).unwrap(), [sexp]);
    }

    #[test]
    fn reals_read_back_in_any_radix(real in real(), radix in select(vec![2, 3, 8, 10, 16, 36])) {
        let number = Number::from(real);
        prop_assert_eq!(Number::parse(&number.to_string_radix(radix), radix), Some(number));
    }

    #[test]
    fn tokens_are_the_whole_text(text in text(), options in options()) {
        let mut joined = String::new();
        for token in Tokens::new(&text, options) {
            prop_assert!(!token.text().is_empty() && token.range().start == joined.len());
            joined += token.text();
        }
        prop_assert_eq!(joined, text);
    }

    #[test]
    fn any_text_gives_data_or_diagnostics(text in text(), options in options()) {
        assert_errors_are_placed(&Source::new("text", text), options);
    }

    #[test]
    fn salvage_only_adds_data(text in text(), options in options()) {
        let source = Source::new("text", text);
        let (data, errors) = Reader::new(&source, options).read_recovering(|_| Ok(())).unwrap();
        let mut spans = data.iter().map(|datum| datum.span.clone());
        let mut errors = errors.iter().map(|error| format!("{error:#}"));
        for outcome in Reader::new(&source, options) {
            match outcome {
                Ok(datum) => prop_assert!(spans.any(|span| span == datum.span)),
                Err(error) => prop_assert_eq!(errors.next(), Some(format!("{error:#}"))),
            }
        }
        prop_assert_eq!(errors.next(), None);
        prop_assert!(data.is_sorted_by(|a, b| a.span.range().end <= b.span.range().start));
    }

    #[test]
    fn any_bytes_give_data_or_diagnostics(bytes in vec(any::<u8>(), 0..8), options in options()) {
        match Source::decode("bytes", &bytes) {
            Ok(source) => assert_errors_are_placed(&source, options),
            Err(error) => {
                let codes = ["osier::read::bad_encoding", "osier::read::binary_file"];
                prop_assert!(codes.contains(&error.code()), "{error:#}");
            }
        }
    }

    #[test]
    fn a_port_reads_what_a_source_does(text in text(), options in options()) {
        let source = Source::new("text", &text);
        let from_source = Reader::new(&source, options).next().transpose();
        let (from_port, _) = PortReader::new(options).read(&text);
        prop_assert_eq!(from_port.map_err(|error| error.code()), from_source.map_err(|error| error.code()));
    }

    #[test]
    fn a_list_without_its_last_bracket_is_incomplete(items in vec(sexp(), 0..3)) {
        let mut text = Datum::List(items).to_string();
        text.pop();
        prop_assert_eq!(read(&Source::new("cut", text)).unwrap_err().kind(), ErrorKind::Incomplete);
    }
}
