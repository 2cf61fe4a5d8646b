//! `osier lsp`. The server itself is tested in `crates/lsp`.

use serde_json::{Value, json};

use crate::command::osier;

fn frames(messages: &[Value]) -> String {
    let bodies = messages.iter().map(Value::to_string);
    bodies.map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())).collect()
}

#[test]
fn the_server_takes_its_project_from_the_file_and_ends_as_it_is_asked() {
    let mut host = osier::Engine::new();
    host.register("notify", osier::Documented::new("text", "Shows text.", |_: String| ())).unwrap();
    let document = json!({"uri": "untitled:a", "text": "(import (l)) (notify one)"});
    let hover = |column: u8| {
        let params =
            json!({"textDocument": document, "position": {"line": 0, "character": column}});
        json!({"id": column, "method": "textDocument/hover", "params": params})
    };
    let session = [
        json!({"id": 0, "method": "initialize"}),
        json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}),
        hover(15),
        hover(22),
        json!({"id": 1, "method": "shutdown"}),
        json!({"method": "exit"}),
    ];
    let library = "(define-library (l) (export one) (import (scheme base)) (begin\n; The unit.\n(define one 1)))";
    let finished = osier(&["lsp", "--stdio"])
        .file("osier.toml", "vocabulary = 'host.json'\nlibrary-path = ['lib']")
        .file("host.json", host.vocabulary().unwrap().to_string())
        .file("lib/l.sld", library)
        .stdin(frames(&session))
        .exits(0);
    for part in ["Shows text.", "The unit."] {
        assert!(finished.stdout.contains(part), "{}", finished.stdout);
    }
    osier(&["lsp"]).stdin(frames(&session[..2])).exits(1).saying(&["shutdown"]);
}
