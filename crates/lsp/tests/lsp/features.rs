//! What each request gives.

use osier_lsp::Project;
use serde_json::{Value, json};

use crate::client::{Client, brief, each, edited};

const SHAPES: &str = "(define-library (geo shapes)
  (export area)
  (import (scheme base))
  (begin
    ;; The size of a rectangle.
    (define (area width height) (* width height))))";

fn host() -> Client {
    Client::of(
        Project::default().vocabulary(crate::greenhouse::engine().unwrap().vocabulary().unwrap()),
    )
}

#[track_caller]
fn check_completion(
    client: &mut Client,
    name: &str,
    text: &str,
    present: &[&str],
    absent: &[&str],
) {
    let found = client.ask("completion", name, text);
    let labels = each(&found["items"], "label");
    assert!(present.iter().all(|it| labels.contains(it)), "{text}: {labels:?}");
    assert!(!absent.iter().any(|it| labels.contains(it)), "{text}: {labels:?}");
}

#[track_caller]
fn check_hover(client: &mut Client, name: &str, text: &str, parts: &[&str]) {
    let found = client.ask("hover", name, text);
    let shown = found["contents"]["value"].as_str().unwrap_or_default();
    assert!(parts.iter().all(|it| shown.contains(it)), "{text}: {found}");
}

#[test]
fn completion_offers_what_is_in_scope_in_unfinished_text() {
    let client = &mut Client::new();
    client.save("geo/shapes.sld", SHAPES);
    check_completion(
        client,
        "a.scm",
        "(define (f length-1) (let ((leaf 1)) (+ le¦",
        &["leaf", "length-1", "length", "let"],
        &["car"],
    );
    check_completion(client, "a.scm", "(let ((zebra 1) (b zeb¦)) b)", &[], &["zebra"]);
    check_completion(
        client,
        "a.scm",
        "(import (prefix (geo shapes) g:))\n(¦",
        &["g:area"],
        &["area", "car"],
    );
    check_completion(
        client,
        "a.zl",
        "#lang zlisp\n(defn f [coin] (co¦",
        &["coin", "conj"],
        &["cond-expand"],
    );
    check_completion(client, "a.cell", "f = {:(level) le¦", &["level", "len"], &["let"]);
    for text in ["\"le¦", "; le¦\n", "(f \"le¦\")"] {
        assert_eq!(client.ask("completion", "a.scm", text), Value::Null, "{text}");
    }
}

#[test]
fn hover_shows_signatures_and_documentation() {
    let client = &mut Client::new();
    client.save("geo/shapes.sld", SHAPES);
    check_hover(client, "a.scm", "(¦car '(1))", &["(car pair)", "(scheme base)"]);
    check_hover(
        client,
        "a.scm",
        "(import (rename (scheme base) (car last))) la¦st",
        &["(car pair)"],
    );
    check_hover(
        client,
        "a.scm",
        "(import (geo shapes)) (ar¦ea 1 2)",
        &["(area width height)", "The size of a rectangle."],
    );
    check_hover(
        client,
        "a.scm",
        "(define (f a . b) \"Does it.\" a) (¦f 1",
        &["(f a . b)", "Does it."],
    );
    check_hover(client, "a.scm", "(let ((car (lambda (x) x))) (¦car 1))", &["(car x)"]);
    check_hover(client, "a.scm", "(¦match 1 (_ 2))", &["(match "]);
    check_hover(client, "a.zl", "#lang zlisp\n(¦conj [] 1)", &["```zlisp\n(conj "]);
    check_hover(client, "a.zl", "#lang zlisp\n(defn f [a b] a) (¦f 1 2)", &["(f a b)"]);
    check_hover(client, "a.cell", "¦len(\"a\");", &["len("]);
    check_hover(client, "a.cell", "f = {:(a, b) a;}; ¦f(1, 2);", &["f(a, b)"]);
}

#[test]
fn signature_help_follows_the_operands() {
    let client = &mut Client::new();
    for (name, text, parameter) in [
        ("a.scm", "(define (f a b) a) (f ¦", "a"),
        ("a.scm", "(define (f a b) a) (f 'x¦", "a"),
        ("a.scm", "(define (f a b) a) (f (car '(1)) ¦)", "b"),
        ("a.scm", "(define (f a . more) a) (f 1 2 3 ¦)", "more"),
        ("a.scm", "(define (f a b) a) (f 1 '(1 ¦", "b"),
        ("a.scm", "(list (car ¦", "pair"),
        ("a.cell", "f = {:(a, b) a;}; f(len(\"x\"), ¦", "b"),
    ] {
        let help = client.ask("signatureHelp", name, text);
        let signature = &help["signatures"][0];
        let label = &signature["parameters"]
            [help["activeParameter"].as_u64().expect(text) as usize]["label"];
        let end = |index: usize| label[index].as_u64().expect(text) as usize;
        assert_eq!(&signature["label"].as_str().unwrap()[end(0)..end(1)], parameter, "{text}");
    }
}

#[test]
fn a_hosts_names_are_completed_documented_and_checked() {
    let client = &mut host();
    client.open("wrong.scm", "(water! \"beans\")\n(at-dawn (watr! 1 2))");
    let found = Value::from(client.diagnostics("wrong.scm"));
    let messages = [
        "`water!` takes 2 arguments, but is given 1",
        "`watr!` is not defined\ndid you mean `water!`?",
    ];
    assert!(
        each(&found, "message")
            .iter()
            .map(|it| it.lines().next())
            .eq(messages.map(|it| it.lines().next())),
        "{found}"
    );
    assert_eq!(found[1]["message"], messages[1]);
    check_completion(client, "a.scm", "(at-dawn (wa¦", &["water!"], &[]);
    check_completion(client, "a.scm", "(define (f b) b.¦", &["b.moisture", "b.drier-than?"], &[]);
    check_hover(client, "a.scm", "(¦water! \"a\" 1)", &["(water! crop litres)", "Opens the tap"]);
    check_hover(client, "a.scm", "(¦at-dawn 1)", &["Runs body in the morning."]);
    check_hover(client, "a.scm", "(define (f b) (b.dri¦er-than? 1))", &["Whether its moisture"]);
}

#[test]
fn the_words_of_a_hosts_form_are_offered_only_within_it() {
    let mut engine = osier::Engine::new();
    let form = osier::Form::new(2, |_, _| Ok(())).variables(1..2, ["each-row"]);
    engine.register_form("rows", form).unwrap();
    let client = &mut Client::of(Project::default().vocabulary(engine.vocabulary().unwrap()));
    check_completion(client, "a.scm", "(rows 1 (list ea¦))", &["each-row"], &[]);
    check_completion(client, "a.scm", "(rows ea¦ 2)", &[], &["each-row"]);
}

#[test]
fn quick_fixes_leave_no_error() {
    for (text, fixed) in [
        ("(list \"😀\" (lenght¦ '()))", "(list \"😀\" (length '()))"),
        (
            "(import (scheme base))\n(¦display 1)",
            "(import (scheme base) (scheme write))\n(display 1)",
        ),
        ("(import (scheme ¦bas))", "(import (scheme base))"),
        (
            "; A.\n(display (¦area 1 2))",
            "; A.\n(begin (import (geo shapes)))\n(display (area 1 2))",
        ),
        (
            "(define-library (a) (import (scheme base)) (begin (¦area 1 2)))",
            "(define-library (a) (import (scheme base) (geo shapes)) (begin (area 1 2)))",
        ),
    ] {
        let mut client = Client::new();
        client.save("geo/shapes.sld", SHAPES);
        let actions = client.ask("codeAction", "a.scm", text);
        let last = actions.as_array().unwrap().last().expect(text);
        assert_eq!(edited(text, &last["edit"]["changes"][client.uri("a.scm")]), fixed);
        client.open("fixed.scm", fixed);
        assert_eq!(client.diagnostics("fixed.scm"), [Value::Null; 0], "{fixed}");
    }
}

#[test]
fn definitions_and_references_cross_libraries() {
    let mut client = Client::new();
    client.save("geo/shapes.sld", SHAPES);
    client.save("other.scm", "(import (rename (geo shapes) (area size)))\n(size 1 2)");
    client.save("unrelated.scm", "(define area 1)");
    let text = "(import (geo shapes))\n(¦area 1 2)";
    let found = client.ask("definition", "a.scm", text);
    assert_eq!(
        (&found["uri"], brief(&found["range"])),
        (&json!(client.uri("geo/shapes.sld")), "5:13-17".into())
    );
    let (found, root) = (client.ask("references", "a.scm", text), client.uri(""));
    let places = found.as_array().unwrap().iter().map(|it| {
        format!("{} {}", &it["uri"].as_str().unwrap()[root.len()..], brief(&it["range"]))
    });
    assert_eq!(
        Vec::from_iter(places).join(", "),
        "a.scm 1:1-5, geo/shapes.sld 1:10-14, geo/shapes.sld 5:13-17, other.scm 0:30-34, other.scm 0:35-39, other.scm 1:1-5"
    );
    let found = client.ask("documentHighlight", "a.scm", "(define x 1) (lambda (x) x) ¦x");
    assert_eq!(
        Vec::from_iter(found.as_array().unwrap().iter().map(|it| brief(&it["range"]))),
        ["0:8-9", "0:28-29"]
    );
}

#[test]
fn symbols_are_listed_for_a_document_and_for_the_workspace() {
    let mut client = Client::new();
    client.save("geo/shapes.sld", SHAPES);
    client.save(".hidden/a.scm", "(define arena 1)");
    let text = "(define-record-type arc (make-arc) arc?)\n(define-syntax m (syntax-rules ()))\n(define (f) (define g 1) g";
    assert_eq!(
        each(&client.ask("documentSymbol", "a.scm", text), "name"),
        ["arc", "make-arc", "arc?", "m", "f"]
    );
    let found = client.request("workspace/symbol", json!({"query": "ara"}));
    assert_eq!(
        (each(&found, "name"), each(&found, "containerName")),
        (vec!["area"], vec!["(geo shapes)"])
    );
    client.save("geo/shapes.sld", SHAPES.replace("area", "parabola"));
    assert_eq!(
        each(&client.request("workspace/symbol", json!({"query": "ara"})), "name"),
        ["parabola"]
    );
}

#[test]
fn semantic_tokens_follow_the_bindings() {
    let mut client = Client::new();
    let mut params = client.open("a.scm", "(define (f if)\n  (if \"😀\" car))");
    params["range"].take();
    let data = client.request("textDocument/semanticTokens/full", params)["data"].take();
    let expected =
        [[0, 1, 6, 0, 2], [0, 8, 1, 2, 1], [0, 2, 2, 3, 1], [1, 3, 2, 3, 0], [0, 8, 3, 2, 2]];
    assert_eq!(data, json!(expected.concat()));
}

#[test]
fn formatting_changes_only_whole_texts_that_read() {
    let mut client = Client::new();
    let text = "; 😀\n(define (f x)\n(+ x   1))\n(f 1)\n";
    let edits = client.ask("formatting", "a.scm", text);
    assert_eq!(edited(text, &edits), "; 😀\n(define (f x)\n  (+ x 1))\n(f 1)\n");
    assert_eq!(brief(&edits[0]["range"]), "2:0-0");
    assert_eq!(client.ask("formatting", "a.scm", "(f 1)\n"), json!([]));
    assert_eq!(client.ask("formatting", "a.scm", "(define (f\nx"), Value::Null);
    assert_eq!(client.ask("formatting", "a.cell", "x  =  1;"), Value::Null);
}

#[test]
fn a_use_of_a_macro_is_expanded() {
    let mut client = Client::new();
    let twice = "(define-syntax twice (syntax-rules () ((_ e) (begin e e))))\n";
    let params = client.open("a.scm", &format!("{twice}(twice (twice ¦1))"));
    let found = client.request("osier/expandMacro", params);
    assert_eq!(
        (&found["expansion"], brief(&found["range"])),
        (&json!("(begin 1 1)"), "1:7-16".into())
    );
    check_hover(
        &mut client,
        "a.scm",
        &format!("{twice}(tw¦ice (f))"),
        &["(twice e)", "(begin (f) (f))"],
    );
    check_hover(&mut client, "a.scm", "(define-macro (m x) `(- ,x)) (¦m 1)", &["(m x)", "(- 1)"]);
}

#[test]
fn each_language_has_diagnostics() {
    let mut client = Client::new();
    for (name, text) in
        [("a.scm", "(oops)"), ("a.zl", "#lang zlisp\n(oops)"), ("a.cell", "oops();")]
    {
        client.open(name, text);
        assert_eq!(each(&client.diagnostics(name).into(), "code"), ["osier::syntax::unbound"]);
    }
    client.open("b.scm", "#lang nothing\n(oops)");
    assert_eq!(client.diagnostics("b.scm").len(), 1);
}
