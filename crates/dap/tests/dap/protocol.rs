//! Sources, positions, output, and requests that make no sense.

use std::io::Write;

use osier::{Engine, Source};
use serde_json::{Value, json};

use crate::editor::{Editor, debug, text};

#[test]
fn a_file_is_found_by_any_of_its_names_and_positions_are_the_editors() {
    let folder = tempfile::tempdir().unwrap();
    let (path, program) = (folder.path().join("a.scm"), "; one\n\n#|😀|# (+ 1 2)\n");
    std::fs::write(&path, program).unwrap();
    std::fs::create_dir(folder.path().join("b")).unwrap();
    let mut editor = Editor::new(Engine::new(), Source::new("a", program).with_path(&path));
    editor.ask("initialize", json!({"linesStartAt1": false, "columnsStartAt1": false}));
    editor.event("initialized");
    let source = json!({"path": folder.path().join("b/../a.scm")});
    let set = json!({"source": source, "breakpoints": [{"line": 0}, {"line": 3}]});
    let set = editor.ask("setBreakpoints", set);
    assert_eq!(set["breakpoints"][0], json!({"id": 1, "verified": true, "line": 2}));
    assert_eq!(set["breakpoints"][1]["verified"], false);
    editor.ask("configurationDone", json!({}));
    editor.ask("launch", json!({}));
    assert_eq!(editor.event("stopped")["hitBreakpointIds"], json!([1]));
    let frame = &editor.ask("stackTrace", json!({}))["stackFrames"][0];
    assert_eq!(
        json!([frame["line"], frame["column"], frame["source"]["path"]]),
        json!([2, 7, path])
    );
    assert_eq!(editor.finish(), "3");
}

#[test]
fn a_text_that_is_in_no_file_is_served() {
    let mut editor = debug("(+ 1 2)", &[1]);
    editor.stop();
    let source = editor.ask("stackTrace", json!({}))["stackFrames"][0]["source"].clone();
    assert_eq!(editor.ask("source", source)["content"], "(+ 1 2)");
    assert_eq!(editor.finish(), "3");
}

#[test]
fn output_comes_as_whole_characters_and_before_the_stop() {
    let program = "(write-u8 206) (write-u8 187) (display \"b\" (current-error-port))\n1";
    let mut editor = debug(program, &[2]);
    assert_eq!(editor.event("output"), json!({"category": "stdout", "output": "λ"}));
    assert_eq!(editor.event("output"), json!({"category": "stderr", "output": "b"}));
    editor.stop();
    assert_eq!(editor.finish(), "1");
}

#[test]
fn no_debug_only_runs() {
    let editor = Editor::new(Engine::new(), Source::new("a.scm", "(car 1)"));
    let editor = editor.start("launch", json!({"noDebug": true}), json!([{"line": 1}]));
    assert_eq!(editor.end(), "osier::run::wrong_type");
}

#[test]
fn any_request_gets_a_response() {
    let mut editor = debug("(define v (vector 1))\n(vector-ref v 0)", &[2]);
    editor.stop();
    for body in ["", "{", "[]", "7", r#"{"type": "request"}"#, &"[".repeat(100_000)] {
        editor.send(body);
    }
    let unknown = editor.attempt("stepBack", Value::Null).unwrap_err();
    assert_eq!(unknown, "the request `stepBack` is not supported");
    editor.value(1, "v").unwrap();
    for odd in
        [json!(null), json!(-1), json!(0), json!(1), json!(u64::MAX), json!("("), json!([{}])]
    {
        let keys =
            "frameId startFrame levels start count variablesReference sourceReference expression";
        let mut arguments: Value = keys.split(' ').map(|key| (key, odd.clone())).collect();
        arguments["source"] = json!({"path": "b.scm"});
        arguments["breakpoints"] = json!([odd, {"line": odd, "condition": odd}]);
        for command in
            "stackTrace scopes variables evaluate source setBreakpoints launch".split(' ')
        {
            _ = editor.attempt(command, arguments.clone());
            _ = editor.attempt(command, odd.clone());
        }
    }
    assert_eq!(text(&editor.ask("threads", Value::Null)["threads"][0]["name"]), "script");
    assert_eq!(editor.finish(), "1");
}

#[test]
fn a_stream_that_has_lost_its_framing_ends_the_session() {
    for header in
        ["Content-Length: 99999999999\r\n\r\n", "Content-Length: x\r\n", &"a".repeat(2000)]
    {
        let mut editor = Editor::new(Engine::new(), Source::new("a.scm", "1"));
        editor.to_host.write_all(header.as_bytes()).unwrap();
        assert_eq!(editor.outcome(), "no session");
    }
}
