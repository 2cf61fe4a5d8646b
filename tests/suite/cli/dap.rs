//! `osier dap`. The protocol itself is tested in `crates/dap`.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::command::BINARY;

/// Launches a program among `files`. Gives what it prints and its status, or why it was refused.
fn launch(files: &[(&str, &str)], mut arguments: Value) -> Result<(String, i64), String> {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    arguments["cwd"] = json!(folder.path());
    let mut command = Command::new(BINARY);
    let mut adapter =
        command.arg("dap").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut requests = adapter.stdin.take().unwrap();
    for command in ["setExceptionBreakpoints", "launch", "configurationDone"] {
        let body = json!({"seq": 1, "type": "request", "command": command, "arguments": arguments});
        write!(requests, "Content-Length: {}\r\n\r\n{body}", body.to_string().len()).unwrap();
    }
    let (mut messages, mut printed) =
        (BufReader::new(adapter.stdout.take().unwrap()), String::new());
    let outcome = loop {
        let mut header = String::new();
        messages.read_line(&mut header).unwrap();
        let length: usize = header.strip_prefix("Content-Length:").unwrap().trim().parse().unwrap();
        let message: Value =
            serde_json::from_reader((&mut messages).take(2 + length as u64)).unwrap();
        printed += message["body"]["output"].as_str().unwrap_or_default();
        match (message["body"]["exitCode"].as_i64(), message["message"].as_str()) {
            (Some(status), _) => break Ok((printed, status)),
            (_, Some(reason)) => break Err(reason.into()),
            _ => {}
        }
    };
    drop(requests);
    assert!(adapter.wait().unwrap().success());
    outcome
}

#[test]
fn a_program_gets_its_arguments_and_its_project_and_not_the_editors_stream() {
    let files = [
        ("osier.toml", "library-path = [\"lib\"]"),
        (
            "lib/n.sld",
            "(define-library (n) (export n) (import (scheme base)) (begin (define n 7)))",
        ),
        (
            "a.scm",
            "(define c (command-line)) (import (n)) (write (list c (eof-object? (read-char)))) (exit n)",
        ),
    ];
    let outcome = launch(&files, json!({"program": "a.scm", "args": ["b"]}));
    assert_eq!(outcome, Ok((r#"(("a.scm" "b") #t)"#.into(), 7)));
}

#[test]
fn an_error_is_shown_as_the_command_shows_it() {
    let (printed, status) = launch(&[("a.scm", "(car")], json!({"program": "a.scm"})).unwrap();
    assert!(printed.contains("osier::read::unclosed_list") && status == 1, "{printed}");
}

#[test]
fn a_program_that_cannot_be_read_is_refused() {
    assert!(launch(&[], json!({"program": "a.scm"})).unwrap_err().starts_with("cannot read a.scm"));
    for arguments in [json!({}), json!({"program": "-"})] {
        assert_eq!(
            launch(&[], arguments).unwrap_err(),
            "launch needs `program`, the path of a file"
        );
    }
}
