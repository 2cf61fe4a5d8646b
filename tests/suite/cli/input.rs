//! What a program reads from files and from standard input.

use crate::command::osier;

/// Writes what `reader` gives until the input ends, and `bad` for each error.
fn read_all(reader: &str) -> String {
    format!(
        "(do ((x 0 (guard (e ((read-error? e) 'bad)) ({reader})))) ((eof-object? x)) (write x))"
    )
}

#[test]
fn an_error_in_data_names_its_file_line_and_column() {
    for (reader, fault) in [("read", "#<x>"), ("json-read", "oops")] {
        let read = format!("(do () ((eof-object? ({reader}))))");
        for ending in ["\n", "\r\n", "\r"] {
            let data = format!("\u{feff}{}\"é\" {fault}", format!("1{ending}").repeat(40_000));
            osier(&["-e", &read]).stdin(&data).exits(1).saying(&["<stdin>:40001:5"]);
            let program = format!("(with-input-from-file \"data\" (lambda () {read}))");
            osier(&["-e", &program]).file("data", data).exits(1).saying(&["data:40001:5"]);
        }
    }
    osier(&["-e", "(read-line) (read)"]).stdin("a\n\n (b\n").exits(1).saying(&["<stdin>:3:2"]);
}

#[test]
fn a_byte_order_mark_is_skipped_by_text_and_kept_by_bytes() {
    for (reader, expected) in [
        ("read-line", "\"42\"\n"),
        ("read", "42\n"),
        ("json-read", "42\n"),
        ("peek-char", "#\\4\n"),
        ("read-string 1", "\"4\"\n"),
        ("read-u8", "239\n"),
    ] {
        osier(&["-e", &format!("({reader})")]).stdin("\u{feff}42\n").prints(expected);
    }
    osier(&["-e", "(read-line) (string-length (read-line))"]).stdin("\n\u{feff}").prints("1\n");
}

#[test]
fn a_bad_byte_spoils_one_whole_line() {
    let data = b"1\r\n\"caf\xE9 \xE9 noir\"\r\n2\n";
    for (reader, expected) in
        [("read-line", "0\"1\"bad\"2\""), ("read", "01bad2"), ("json-read", "01bad2")]
    {
        osier(&["-e", &read_all(reader)]).stdin(data).prints(expected);
    }
    osier(&["-e", &read_all("read-char")]).stdin(b"\xE9a\xE9").prints("0bad#\\abad");
    osier(&["-e", "(read-line) (read-line)"]).stdin(data).exits(1).saying(&["0xE9 at <stdin>:2:5"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_pipe_is_ready_when_a_read_would_not_wait() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Stdio;

    for open in ["(current-input-port)", "(open-input-file \"/dev/stdin\")"] {
        let program = format!(
            "(define port {open})
             (define (tell x) (write x) (newline) (flush-output-port))
             (tell (char-ready? port))
             (do () ((char-ready? port)))
             (tell (read-char port))
             (tell (char-ready? port))
             (do () ((char-ready? port)))
             (tell (read-char port))"
        );
        let mut run = osier(&["-e", &program]);
        let mut child = run.command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut pipe = child.stdin.take().unwrap();
        let mut told = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        assert_eq!(told.next().unwrap(), "#f");
        pipe.write_all(b"a\xC3").unwrap();
        assert_eq!(Vec::from_iter(told.by_ref().take(2)), ["#\\a", "#f"]);
        pipe.write_all(b"\xA9").unwrap();
        assert_eq!(told.next().unwrap(), "#\\é");
        assert!(child.wait().unwrap().success());
    }
    osier(&["-e", "(list (char-ready?) (u8-ready?) (read-char))"])
        .stdin("")
        .prints("(#t #t #<eof>)\n");
}

#[test]
fn a_standard_port_can_be_closed() {
    let close =
        "(close-port (current-input-port)) (display (input-port-open? (current-input-port)))";
    let run = osier(&["-e", &format!("{close} (read-char)")]).stdin("a");
    run.exits(1).printing("#f").saying(&["osier::run::closed_port"]);
    let close =
        "(close-port (current-output-port)) (display (output-port-open? (current-output-port)))";
    osier(&["-e", close]).prints("#f");
}
