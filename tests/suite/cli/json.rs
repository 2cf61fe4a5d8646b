//! `--input` and `--output`.

use crate::command::{Osier, osier, utf16};

fn echo(json: impl AsRef<[u8]>) -> Osier {
    osier(&["--input", "a.json", "--output", "json", "-e", "input"]).file("a.json", json)
}

#[test]
fn order_and_precision_survive() {
    let json = "{\"z\":[1,2.5,null,true],\"a\":{\"é\\n\":123456789012345678901234567890}}\n";
    echo(json).prints(json);
}

#[test]
fn input_reads_the_same_however_it_was_saved() {
    let json = "\r\n{\"é\":\r\n\r\n  1}\r\n";
    for saved in [json.into(), format!("\u{feff}{json}").into(), utf16(json)] {
        echo(saved).prints("{\"é\":1}\n");
    }
}

#[test]
fn broken_json_is_shown_at_its_place() {
    echo("{\n  \"a\": 1,\n}").exits(1).printing("").saying(&["a.json:3:1", "followed by a comma"]);
}

#[test]
fn a_file_and_libraries_see_the_input() {
    let program = "(import (scheme base) (osier json)) (list (get input 'a 1))";
    let run = osier(&["--input", "-", "--output", "json", "a.scm"]).file("a.scm", program);
    run.stdin("{\"a\": [5, 6]}").prints("[6]\n");
}

#[test]
fn an_object_is_written_with_its_entries() {
    let run = osier(&["--input", "-", "-e", "input"]).stdin("{\"a\":[null],\"b\":{}}");
    run.prints("#<hash-table \"a\": #(nil) \"b\": #<hash-table>>\n");
}

#[test]
fn what_has_no_json_form_is_named_and_nothing_is_written() {
    for (program, message) in [
        ("(json-object 'a (list 1 car))", "at (\"a\" 1) has no JSON form"),
        ("(define x 1)", "gives no value"),
    ] {
        osier(&["--output", "json", "-e", program]).exits(1).printing("").saying(&[message]);
    }
}

#[test]
fn wrong_usage_is_explained() {
    osier(&["--input", "-", "-"]).exits(2).saying(&["both the program and its JSON"]);
    osier(&["--input", "a.json"]).exits(2).saying(&["no program"]);
    osier(&["--input", "a.json", "-e", "1"]).exits(2).saying(&["cannot read a.json"]);
}

#[test]
fn no_key_is_written_twice() {
    for (entries, equivalence, expected) in [
        ("(\"a\" . 1) (\"b\" . 2) (a . 3)", "equal?", "{\"a\":3,\"b\":2}\n"),
        ("(\"a\" . 1) (,(string #\\a) . 2)", "eq?", "{\"a\":2}\n"),
        ("(1 . 1) (\"1\" . 2) (#\\1 . 3) (#t . 4) (true . 5)", "equal?", "{\"1\":3,\"true\":5}\n"),
    ] {
        let program = format!(
            "(define table (make-hash-table {equivalence}))
             (for-each (lambda (entry) (hash-table-set! table (car entry) (cdr entry))) `({entries}))
             table"
        );
        osier(&["--output", "json", "-e", &program]).prints(expected);
    }
}
