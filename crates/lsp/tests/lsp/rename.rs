//! Renaming, within a text and across files.

use serde_json::Value;

use crate::client::{Client, edited};

/// Renames what is at the cursor of the first file, which alone is open. In the texts `{old}` marks all that
/// must change.
#[track_caller]
fn check(new: &str, files: &[(&str, &str)]) {
    let (client, found) = rename(new, files);
    assert!(found["changes"].is_object(), "{files:?}: {found}");
    for (name, text) in files {
        let expected = String::from_iter(
            text.split(['{', '}']).enumerate().map(|(at, it)| if at % 2 == 1 { new } else { it }),
        );
        let plain = text.replace(['{', '}'], "");
        assert_eq!(edited(&plain, &found["changes"][client.uri(name)]), expected.replace('¦', ""));
    }
}

fn rename(new: &str, files: &[(&str, &str)]) -> (Client, Value) {
    let mut client = Client::new();
    files[1..].iter().for_each(|(name, text)| client.save(name, text.replace(['{', '}'], "")));
    let mut params = client.open(files[0].0, &files[0].1.replace(['{', '}'], ""));
    params["newName"] = new.into();
    let found = client.request("textDocument/rename", params);
    (client, found)
}

#[test]
fn hygiene_is_respected() {
    let swap =
        "(define-syntax swap! (syntax-rules () ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))";
    check(
        "other",
        &[("a.scm", &format!("{swap} (define {{¦tmp}} 1) (define y 2) (swap! {{tmp}} y)"))],
    );
    check("tmp", &[("a.scm", &format!("{swap} (let (({{x}} 1) (y 2)) (swap! {{¦x}} y))"))]);
    check("t", &[("a.scm", &(swap.replace("tmp", "{tmp¦}") + "(define tmp 1) (swap! tmp tmp)"))]);
    for text in [
        "(define ({¦f}) 1) (define-syntax m (syntax-rules () ((_) (list ({f}) 'f `(f ,{f}))))) (let ((f 2)) (m) f)",
        "(define ({¦f}) 1) (define-syntax never-used (syntax-rules () ((_) ({f})) ((_ f) (f))))",
        "(define-syntax m (syntax-rules () ((_ {¦a} b ...) (list {a} b ...)))) (define a 1) (m a)",
        "(define-syntax {m} (syntax-rules () ((_) 1) ((_ a) ({m})))) ({¦m})",
        "(define {¦x} 1) (define-syntax m (lambda (s) (syntax-case s () ((_ e) #'(let ((y {x})) (+ y e)))))) (m {x})",
        "(define {¦x} 1) (define-syntax m (lambda (s) (syntax-case s () ((_ e) #'(let ((x 2)) (+ x e)))))) (m {x})",
        "(define-macro (m e) `(list ,e)) (define {¦x} 1) (m (+ {x} 1))",
        "(let {¦loop} ((i 0)) \"😀 loop\" ({loop} 'loop)) ; loop",
        "(define (f {x}) (let ((x {¦x})) x))",
        "(define {¦x} 1) (set! {x} 2) (define (f) (match {x} ((x) x) (_ {x})))",
        "(define-record-type p (make x) p? (x {¦p-x})) ({p-x} (make 1))",
        "#lang zlisp\n(defn f [{¦x}] (let [y {x}] y))",
    ] {
        check("new", &[("a.scm", text)]);
    }
}

#[test]
fn import_renaming_is_respected() {
    let library =
        "(define-library (l) (export {f}) (import (scheme base)) (begin (define ({f}) 1)))";
    check(
        "g",
        &[
            ("a.scm", "(import (prefix (l) l:)) (l:{¦f})"),
            ("l.sld", library),
            ("b.scm", "(import (rename (only (l) {f}) ({f} my-f))) (my-f)"),
            ("c.scm", "(import (l)) ({f})"),
            ("d.scm", "(define (f) 2) (f)"),
        ],
    );
    let plain = &library.replace(['{', '}'], "");
    check(
        "g",
        &[("a.scm", "(import (l) (rename (l) (f {my-f}))) ({¦my-f}) (f)"), ("l.sld", plain)],
    );
    check("g", &[("a.scm", "(import (rename (scheme base) (car {head}))) ({¦head} '(1))")]);
    let renaming = "(define-library (l) (export (rename f {outer})) (import (scheme base)) (begin (define (f) 1)))";
    check("g", &[("a.scm", "(import (l)) ({¦outer})"), ("l.sld", renaming)]);
    check(
        "g",
        &[
            (
                "l.sld",
                "(define-library (l) (export (rename {¦f} outer)) (import (scheme base)) (begin (define ({f}) 1)))",
            ),
            ("a.scm", "(import (l)) (outer)"),
        ],
    );
}

#[test]
fn included_files_are_renamed_too() {
    check(
        "g",
        &[
            ("one.scm", "(define ({¦f}) 1)"),
            ("two.scm", "\u{feff}(define (h)\r\n  ({f}))"),
            (
                "l.sld",
                "(define-library (l) (export h) (import (scheme base)) (include \"one.scm\" \"two.scm\"))",
            ),
        ],
    );
}

#[test]
fn what_would_change_a_meaning_is_refused() {
    for (text, new, reason) in [
        ("(define (f ¦x y) (+ x y))", "y", "would change"),
        ("(define (f ¦x) (list x))", "list", "would change"),
        ("(define ¦x 1) (define (f y) (+ x y))", "y", "would change"),
        ("(define ¦x 1) (define y 2)", "y", "would change"),
        ("(define (¦f) 1) (define-macro (m) '(f)) (m)", "g", "would change"),
        ("(¦car '(1))", "head", "not defined in these files"),
        ("(define ¦x 1)", "a b", "not a name"),
        ("(define ¦x 1)", "12", "not a name"),
    ] {
        let found = rename(new, &[("a.scm", text)]).1;
        assert!(found["message"].as_str().is_some_and(|it| it.contains(reason)), "{text}: {found}");
    }
}
