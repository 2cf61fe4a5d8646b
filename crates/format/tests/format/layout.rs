use osier_format::{Style, format, lay_out};
use osier_reader::{Options, Source, Tokens, write};

fn lines(written: &str, width: usize) -> String {
    lay_out(Tokens::new(written, Options::default()), width, &Style::default()).collect()
}

#[test]
fn code_is_laid_out_as_the_formatter_would_leave_it() {
    let expected = "\
(define (total items)
  (let loop ((rest items) (sum 0))
    (if (null? rest)
        sum
        (loop (cdr rest)
              (+ sum (car rest))))))
";
    let written = Vec::from_iter(expected.split_whitespace()).join(" ");
    assert_eq!(lines(&written, 40) + "\n", expected);
    assert_eq!(format(&Source::new("a", expected), &Style::default()).unwrap(), expected);
}

#[test]
fn data_are_laid_out_as_by_the_reader() {
    let written = "((a . 1) (defaults one two three four five) #<p x: (1 2 3) y: (4 5 6)>)";
    let as_data = write::lay_out(Tokens::new(written, Options::default()), 20);
    assert_eq!(lines(written, 20), String::from_iter(as_data));
    assert_eq!(
        lines("(when a (quote (b c d e f)))", 20),
        "(when a\n  (quote (b c d e\n          f)))"
    );
}

#[test]
fn deep_code_takes_linear_space() {
    let written = "(if a ".repeat(10_000) + &")".repeat(10_000);
    assert!(lines(&written, 40).len() < written.len() * 12);
}
