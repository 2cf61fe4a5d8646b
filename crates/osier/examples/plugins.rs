//! An editor's plugins: each has its own top level, gets its libraries from the host, and is reloaded
//! while the editor runs.

use osier::{Documented, Engine, Limits, Procedure, Result, Source};

/// Libraries that are built into the editor. No plugin has access to files.
const LIBRARIES: [(&str, &str); 1] = [(
    "editor/text.sld",
    r#"(define-library (editor text) (export wrap) (import (scheme base))
         (begin (define (wrap mark text) (string-append mark text mark))))"#,
)];

const STYLE: &str = r#"(import (editor text))
(define mark "*")
(define (stress text) "Sets text in italics." (wrap mark text))"#;

const GREETER: &str = r#"(import (only (style) stress))
(define mark "!")
(define (greet)
  "Greets the user, if one is logged in."
  (say (string-append "hello, " (stress (or user "stranger")) mark)))"#;

/// What the author of `style` saves.
const EDITS: [&str; 3] = [
    "(define (stress text) text)\n(error \"half finished\")",
    "(define (stress text) (string-upcase text))",
    "(define (emphasise text) text)",
];

fn load(engine: &mut Engine, name: &str, text: &str) -> Result<()> {
    engine.load_environment(name, Source::new(format!("{name}.scm"), text))
}

fn main() -> Result<()> {
    let mut engine = Engine::new();
    // Otherwise `(or user "stranger")` would take an absent user for a name.
    engine.set_nil_is_false(true);
    engine.set_limits(Limits::default().fuel(100_000).memory(16 << 20));
    engine.set_source_loader(|path| Ok(LIBRARIES.iter().find(|it| it.0 == path).map(|it| it.1)));
    engine
        .register("say", Documented::new("text", "Shows text.", |text: &str| println!("{text}")))?;
    engine.set("user", None::<String>)?;

    load(&mut engine, "style", STYLE)?;
    load(&mut engine, "greeter", GREETER)?;

    // Each procedure with a doc string is a command.
    for plugin in engine.environments() {
        for name in engine.definitions_in(&plugin)? {
            let Ok(procedure) = engine.get_in::<Procedure>(&plugin, &name) else { continue };
            let command = engine.describe(&procedure)?;
            if let Some(doc) = command.doc() {
                println!("{plugin}: {} {doc}", command.signatures()[0]);
            }
        }
    }

    engine.call::<()>(("greeter", "greet"), ())?;
    engine.set("user", "Ada")?;
    for edit in EDITS {
        if let Err(error) = load(&mut engine, "style", edit) {
            println!("not reloaded: {error}");
        }
        if let Err(error) = engine.call::<()>(("greeter", "greet"), ()) {
            println!("{error}");
        }
    }

    engine.unload_environment("greeter")?;
    println!("left: {}", engine.environments().join(", "));
    Ok(())
}
