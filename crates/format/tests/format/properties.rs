//! Random texts, from fixed seeds.

use fastrand::Rng;
use osier_format::{Style, format};
use osier_reader::{Options, Reader, Source, TokenKind, Tokens};

#[rustfmt::skip]
const ATOMS: &[&str] = &[
    "define", "let", "do", "begin", "if", "quote", "fn", "f", "@x", "λ", "表", "1.50", "#T", "#:k",
    ":k", "\"a ; (\"", "\"two\n\tlines\"", "|a b|", "#\\a", "#\\ ", "#\\(", "#\\;", "#\\\n",
];
const PREFIXES: &[&str] = &["'", "`", ",", ",@", "#'", "#;a ", "#; (b) ", "~", "^m "];
const BRACKETS: &[(&str, &str)] =
    &[("(", ")"), ("(", ")"), ("[", "]"), ("#(", ")"), ("(a ", " . b)")];
#[rustfmt::skip]
const SPACES: &[&str] = &[
    " ", " ", " ", "   ", "\t", "\n", "\n", "\n  ", "\r\n", "\r", "\n\n\n\n", "\u{c}", "\n\u{c}\n",
    "\u{a0}", "; c\n", ";; c \n", "\n;;; c\n", "      ; c\n        ; d\n", "#| c |#", "#| c\n|#",
];

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn add_items(rng: &mut Rng, depth: usize, spaces: &[&str], text: &mut String) {
    let add_space = |rng: &mut Rng, text: &mut String| {
        (0..rng.usize(..3)).for_each(|_| text.push_str(pick(rng, spaces)));
    };
    for _ in 0..rng.usize(..5) {
        add_space(rng, text);
        if rng.usize(..6) == 0 {
            text.push_str(pick(rng, PREFIXES));
            add_space(rng, text);
        }
        let (open, close) = pick(rng, BRACKETS);
        if depth > 0 && rng.bool() {
            text.push_str(open);
            add_items(rng, depth - 1, spaces, text);
            text.push_str(close);
        } else {
            text.push_str(pick(rng, ATOMS));
        }
    }
    add_space(rng, text);
}

fn tokens(text: &str, options: Options) -> Vec<(TokenKind, &str)> {
    let tokens = Tokens::new(text, options).map(|token| (token.kind(), token.text()));
    tokens.filter(|token| token.0 != TokenKind::Whitespace).collect()
}

#[test]
fn tokens_and_comments_are_kept_and_a_second_run_changes_nothing() {
    let with_commas = [SPACES, &[",", ", ", " ,"]].concat();
    for (options, spaces) in [(Options::scheme(), SPACES), (Options::clojure(), &with_commas)] {
        let (style, mut formatted) = (Style::default().options(options), 0);
        for seed in 0..10_000 {
            let mut text = String::new();
            add_items(&mut Rng::with_seed(seed), 3, spaces, &mut text);
            let source = Source::new("a", &text);
            let outcome = format(&source, &style);
            if let Err(error) = Reader::new(&source, options).read_all() {
                assert_eq!(outcome.unwrap_err().code(), error.code(), "seed {seed}");
                continue;
            }
            let once = outcome.unwrap_or_else(|error| panic!("seed {seed}: {text:?}: {error}"));
            assert_eq!(tokens(&once, options), tokens(&text, options), "seed {seed}");
            let twice = format(&Source::new("a", &once), &style).unwrap();
            assert_eq!(twice, once, "seed {seed}: {text:?}");
            formatted += 1;
        }
        assert!(formatted > 4_000, "only {formatted} texts could be read");
    }
}
