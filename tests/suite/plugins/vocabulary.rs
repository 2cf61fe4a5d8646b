//! Vocabularies, and the commands that read them.

use osier::{Class, Documented, Engine, Form, Module, Object, Rest, Result, Vocabulary};
use serde_json::{Value, json};

use crate::command::{Osier, osier};

/// Later releases must go on reading this file, so it never changes.
const VERSION_1: &str = include_str!("vocabulary-1.json");

struct Door(bool);

impl Object for Door {
    const NAME: &'static str = "Door";

    fn describe(class: &mut Class<Door>) {
        class.function("door", Documented::new("", "A closed door.", || Door(false)));
        class.attribute("open?", |door| door.0);
        class.method(
            "fits?",
            Documented::new("width", "Whether it passes.", |_: &Door, n: u8| n < 9),
        );
    }
}

fn host() -> Result<Engine> {
    let form = |count| Form::new(count, |_, _| Ok(()));
    let mut engine = Engine::new();
    engine.set_dsl_literals(true);
    engine.register("say", Documented::new("word ...", "Shows words.", |_: Rest<String>| ()))?;
    engine.register("wait", |_: u32, _: Option<bool>| ())?;
    engine.register_class::<Door>()?;
    engine.set("front", Door(true))?;
    engine.alias("IF", "if")?;
    let words = Module::new().function("knock", || ()).form("QUOTE", form(1).quoted(..));
    let visit = form(3).binds(0, 2).variables(1.., ["it"]).scope(2, words).option("times");
    engine.register_form("VISIT", visit.documented("name door body", "Runs body at a door."))?;
    engine.register_module(
        "app maths",
        Module::new().value("tau", 6).function("hypot", f64::hypot),
    )?;
    engine.load_environment("style", "(define (stress text) \"Stresses text.\" text)")?;
    Ok(engine)
}

const SCRIPT: &str = "(import (app maths) (style))
(define (main)
  (IF front.open? (say (stress \"hi\")) (wait 0x10))
  (VISIT d (door) (list (d.fits? (hypot tau it)) (knock) (QUOTE (a b))) #:times 2))";

fn command(args: &[&str]) -> Osier {
    osier(&[args, &["--vocabulary", "host.json"]].concat()).file("host.json", VERSION_1)
}

#[test]
fn an_engine_writes_version_1() -> Result<()> {
    let written = host()?.freeze()?.engine().vocabulary()?.to_string();
    assert_eq!(written.parse::<Value>().unwrap(), VERSION_1.parse::<Value>().unwrap());
    assert_eq!(written.parse::<Vocabulary>()?.to_string(), written);
    Ok(())
}

#[test]
fn the_command_finds_what_the_host_would() -> Result<()> {
    assert!(host()?.check(SCRIPT).is_empty());
    let finished = command(&["check", "a.scm"]).file("a.scm", SCRIPT).exits(0);
    assert_eq!(finished.stderr, "");
    for wrong in
        ["(wait)", "(knock)", "(hypot 1 2)", "(VISIT 1)", "(VISIT a 1 2 #:x 1)", "bak.open?"]
    {
        let found = command(&["check", "--format", "json", "-e", wrong]).exits(1).json();
        assert_eq!(found["diagnostics"][0]["message"], host()?.check(wrong)[0].message());
    }
    Ok(())
}

#[test]
fn a_bare_vocabulary_hides_the_standard_names() -> Result<()> {
    let (mut host, mut tool) = (Engine::bare(), Engine::new());
    host.register("ping", || ())?;
    tool.assume(&host.vocabulary()?)?;
    assert_eq!(tool.check("(ping) (car 1)")[0].message(), "`car` is not defined");
    assert_eq!(tool.eval::<()>("(ping)").unwrap_err().code(), "osier::host::error");
    Ok(())
}

#[test]
fn the_command_shows_the_documentation() {
    for (name, page) in [
        ("say", "(say word ...)\n  Shows words.\n  Procedure.\n"),
        ("VISIT", "(VISIT name door body)\n  Runs body at a door.\n  Syntax.\n"),
        ("knock", "(knock)\n  It exists only within `VISIT`.\n  Procedure.\n"),
        ("tau", "tau\n  It must be imported from (app maths).\n  Variable.\n"),
        ("Door", "Door\n  Its members: open?, fits?.\n  Class.\n"),
        ("Door.fits?", "(Door.fits? width)\n  Whether it passes.\n  Method.\n"),
    ] {
        command(&["doc", name]).prints(page);
    }
    command(&["doc", "car"]).exits(0);
    command(&["doc"]).file("host.json", "{}").exits(2).saying(&["host.json: cannot read"]);
}

#[test]
fn a_wrong_file_is_an_error() {
    let changed = |pointer: &str, value: Value| {
        let mut file: Value = VERSION_1.parse().unwrap();
        *file.pointer_mut(pointer).unwrap() = value;
        file.to_string()
    };
    let files = [
        ("cut short", VERSION_1[..40].into()),
        ("deeply nested", "[".repeat(100_000)),
        ("some other JSON", "[1]".into()),
        ("a later version", changed("/version", json!(2))),
        ("a huge count", changed("/words/0/max", json!(u64::MAX))),
    ];
    let rendered = |text: String| osier_cli::render(&text.parse::<Vocabulary>().unwrap_err());
    crate::snapshot::compare_all("code__host__vocabulary", files.map(|it| (it.0, rendered(it.1))));
}
