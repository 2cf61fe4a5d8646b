//! Positions, the order of messages, cancellation, wrong messages and the sandbox.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Barrier};
use std::thread;

use osier_lsp::{Project, Server};
use serde_json::{Value, json};

use crate::client::{Client, brief, each};

#[test]
fn columns_are_counted_as_the_client_does() {
    for (offer, name, column) in [
        (json!(null), "utf-16", 11),
        (json!(["utf-8"]), "utf-8", 14),
        (json!(["x", "utf-32"]), "utf-32", 10),
    ] {
        let mut client = Client::uninitialized(Server::new(Project::default()));
        let found = client.initialize(json!({"general": {"positionEncodings": offer}}));
        assert_eq!(found["capabilities"]["positionEncoding"], name);
        client.open("a.scm", "1\r\n2\r(min \"😀é\" oops)");
        let range = client.diagnostics("a.scm")[0]["range"].clone();
        assert_eq!(brief(&range), format!("2:{column}-{}", column + 4));
        client.change("a.scm", json!({"range": range, "text": "1"}));
        assert_eq!(client.diagnostics("a.scm").len(), 0);
    }
}

#[test]
fn unsaved_files_are_seen_by_their_importers() {
    let mut client = Client::new();
    let library = |name: &str| {
        format!(
            "(define-library (l) (export {name}) (import (scheme base)) (begin (define {name} 1)))"
        )
    };
    client.save("l.sld", library("saved"));
    client.open("a.scm", "(import (l)) unsaved");
    assert_eq!(client.diagnostics("a.scm").len(), 1);
    client.open("l.sld", &library("unsaved"));
    assert_eq!(client.diagnostics("a.scm").len(), 0);
    assert_eq!(client.diagnostics("l.sld").len(), 0);
    client.replace("l.sld", "(define-library (l)");
    let found = client.diagnostics("a.scm");
    assert_eq!(found[0]["relatedInformation"][0]["location"]["uri"], client.uri("l.sld"));
    assert_eq!(client.diagnostics("l.sld").len(), 1);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": client.uri("l.sld")}}));
    assert_eq!(client.diagnostics("l.sld").len(), 0);
    assert_eq!(client.diagnostics("a.scm")[0]["code"], "osier::syntax::unbound");

    let document = json!({"uri": "untitled:1", "languageId": "cell", "text": "x = 1; x;"});
    client.notify("textDocument/didOpen", json!({"textDocument": document}));
    let params = json!({"textDocument": document, "position": {"line": 0, "character": 7}});
    assert_eq!(client.request("textDocument/definition", params)["uri"], "untitled:1");
}

/// A client whose server, once the flag is set, stops in its next check between two waits at the barrier.
fn gated() -> (Client, Arc<(AtomicBool, Barrier)>) {
    let gate = Arc::new((AtomicBool::new(false), Barrier::new(2)));
    let shared = gate.clone();
    let project = Project::default().prepare(move |_| {
        if thread::current().name() == Some("osier-lsp") && shared.0.swap(false, SeqCst) {
            shared.1.wait();
            shared.1.wait();
        }
        Ok(())
    });
    (Client::of(project), gate)
}

#[test]
fn completion_does_not_wait_for_a_check() {
    let (mut client, gate) = gated();
    let long = String::from_iter((0..1000).map(|it| format!("(define (function-{it}) {it})\n")));
    client.open("a.scm", &format!("(import (scheme base))\n{long}"));
    client.diagnostics("a.scm");
    gate.0.store(true, SeqCst);
    let params = client
        .replace("a.scm", &format!("(import (scheme base))\n{long}(define (g fun-new)\n  (fu¦"));
    gate.1.wait();
    let found = client.request("textDocument/completion", params);
    let labels = each(&found["items"], "label");
    assert!(
        labels[0] == "fun-new" && labels.contains(&"function-7") && !labels.contains(&"fluid-let"),
        "{labels:?}"
    );
    gate.1.wait();
    assert_eq!(client.diagnostics("a.scm")[0]["code"], "osier::read::unclosed_list");
}

#[test]
fn requests_are_cancelled_while_they_wait_and_while_they_run() {
    let (mut client, gate) = gated();
    let params = client.open("a.scm", "(define ¦x 1)");
    client.diagnostics("a.scm");
    gate.0.store(true, SeqCst);
    let running = client.send("textDocument/references", params.clone());
    gate.1.wait();
    let [waiting, kept] = [(); 2].map(|()| client.send("textDocument/hover", params.clone()));
    for id in [running, 9999, waiting] {
        client.notify("$/cancelRequest", json!({"id": id}));
    }
    assert_eq!(client.answer(waiting)["code"], -32800);
    gate.1.wait();
    assert_eq!(client.answer(running)["code"], -32800);
    assert!(client.answer(kept)["contents"].is_object());
}

#[test]
fn a_session_has_a_start_and_an_end() {
    let mut client = Client::uninitialized(Server::new(Project::default()));
    assert_eq!(client.request("shutdown", Value::Null)["code"], -32002);
    client.initialize(Value::Null);
    assert_eq!(client.initialize(Value::Null)["code"], -32600);
    assert_eq!(client.request("nothing", Value::Null)["code"], -32601);
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(client.request("workspace/symbol", Value::Null)["code"], -32600);
    assert!(client.exit().is_ok());
    assert!(Client::new().exit().is_err());
}

#[test]
fn what_is_no_message_is_refused_and_passed_over() {
    let mut client = Client::new();
    let deep = "[".repeat(100_000);
    for (body, code) in [
        (&b"{"[..], -32700),
        (b"\xff\xfe", -32700),
        (b"", -32700),
        (deep.as_bytes(), -32700),
        (b"[1, \"shutdown\"]", -32600),
        (b"7", -32600),
        (br#"{"id": 1.5, "method": "shutdown"}"#, -32600),
        (br#"{"id": "a", "method": 3}"#, -32600),
    ] {
        client.frame(body);
        assert_eq!(client.wait(|_| true)["error"]["code"], code);
    }
    client.frame(br#"{"id": 70, "result": null}"#);
    client.bytes(b"noise\r\n\r\nContent-Length: minus\r\n\r\nContent-Length: 2\r\n\r\n{{ too long");
    assert!(client.ask("hover", "a.scm", "¦car")["contents"].is_object());

    let (endless, mut output) =
        (&b"Content-Length: 18446744073709551615\r\n\r\n{}"[..], Vec::new());
    assert!(Server::new(Project::default()).serve(endless, &mut output).is_err());
}

#[test]
fn no_text_and_no_parameters_cause_an_internal_error() {
    const PIECES: &[&str] = &[
        "(",
        "(",
        "(",
        ")",
        ")",
        " ",
        " ",
        "\n",
        "\r",
        "😀",
        "\"",
        "|",
        ";",
        "#;",
        "'",
        ".",
        "x",
        "x.y",
        "m",
        "[",
        "{:(",
        "#0=",
        "\u{feff}",
        "(define ",
        "(let ((x ",
        "(lambda (x) ",
        "(import (scheme base))",
        "(define-library (a) ",
        "(do (",
        "(define-macro (m x) ",
        "(define-syntax m (syntax-rules () ((_ x) ",
        "(rename ",
        "(export ",
    ];
    const METHODS: &[&str] = &[
        "completion",
        "hover",
        "signatureHelp",
        "definition",
        "references",
        "documentHighlight",
        "prepareRename",
        "rename",
        "documentSymbol",
        "semanticTokens/range",
        "codeAction",
        "formatting",
    ];
    let vocabulary = crate::greenhouse::engine().unwrap().vocabulary().unwrap();
    let (mut client, mut random) =
        (Client::of(Project::default().vocabulary(vocabulary)), fastrand::Rng::with_seed(1));
    let names = ["a.scm", "b.scm", "a.zl", "a.cell"];
    names.iter().for_each(|name| _ = client.open(name, ""));
    for round in 0..200 {
        let text = String::from_iter(
            (0..random.usize(..25)).map(|_| PIECES[random.usize(..PIECES.len())]),
        );
        let mut params = client.replace(names[round % 4], &text);
        for method in METHODS {
            let mut position = || json!({"line": random.u8(..2), "character": random.u8(..60)});
            (params["position"], params["newName"]) = (position(), "z".into());
            params["range"] = json!({"start": position(), "end": position()});
            let found = client.request(&format!("textDocument/{method}"), params.clone());
            assert_ne!(found["code"], -32603, "{text:?} {method} {params}");
        }
        client
            .unread
            .drain(..)
            .for_each(|it| assert_ne!(it["method"], "window/logMessage", "{text:?}"));
    }
    let uri = json!({"uri": client.uri("a.scm")});
    for params in
        [json!(null), json!([1]), json!({"textDocument": 1}), json!({"textDocument": {"uri": "%"}})]
    {
        for method in ["didOpen", "didChange", "didClose", "didSave"] {
            client.notify(&format!("textDocument/{method}"), params.clone());
        }
        for method in METHODS {
            assert_eq!(
                client.request(&format!("textDocument/{method}"), params.clone())["code"],
                -32602
            );
        }
    }
    let params = json!({"textDocument": uri, "position": {"line": -1, "character": 1e30}});
    assert_eq!(client.request("textDocument/hover", params)["code"], -32602);
}

#[test]
fn opening_a_project_runs_nothing_outside_the_sandbox() {
    let mut client = Client::new();
    let (made, kept) = (client.path("made"), client.path("kept.scm"));
    client.save("kept.scm", "42");
    let write = format!("(close-port (open-output-file {made:?}))");
    client.save(
        "l.sld",
        format!(
            "(define-library (l) (export) (import (scheme base) (scheme file)) (begin {write}))"
        ),
    );
    client.open("plain.scm", &format!("(begin (import (l))) {write} (display \"noise\") (exit 1)"));
    assert_eq!(client.diagnostics("plain.scm").len(), 0);
    let attempts = [
        write,
        format!("(delete-file {kept:?})"),
        format!("(load {kept:?})"),
        "(get-environment-variable \"HOME\")".into(),
        "(exit 1)".into(),
    ];
    for (index, attempt) in attempts.iter().enumerate() {
        let name = format!("{index}.scm");
        client.open(&name, &format!("(define-macro (m) (display \"noise\") {attempt}) (m)"));
        assert_eq!(client.diagnostics(&name)[0]["code"], "osier::run::denied", "{attempt}");
    }
    assert!(!made.exists() && kept.exists());
    client.open("hungry.scm", "(define-macro (m) (make-vector 100000000 0)) (m)");
    assert_eq!(client.diagnostics("hungry.scm")[0]["code"], "osier::limit::memory");
    client.open("folder.scm", "(include \".\")");
    assert_eq!(client.diagnostics("folder.scm")[0]["code"], "osier::syntax::missing_file");
}

#[test]
fn a_project_that_cannot_be_read_is_reported() {
    let mut client =
        Client::uninitialized(Server::with_projects(|_| Err(osier::Error::host("no project"))));
    client.initialize(json!({}));
    client.open("a.scm", "(car)");
    let found = client.diagnostics("a.scm");
    assert_eq!((found.len(), &found[0]["message"]), (2, &json!("no project")));
}
