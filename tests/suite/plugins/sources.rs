//! Code that the host serves.

use osier::{Engine, Error, Limits, Source};

use super::{check, check_in};

fn served() -> Engine {
    let mut engine = Engine::new();
    engine.set_source_loader(|path| {
        assert!(!path.contains("..") && !path.starts_with(['/', '.']), "{path}");
        Ok(Some(match path {
            "a/b.sld" => {
                "(define-library (a b) (export n) (import (scheme base)) (include \"n.scm\"))"
            }
            "a/n.scm" => "(include \"../one.scm\") (define n (+ one 1))",
            "one.scm" => "(define one 1)",
            "self.scm" => "(include \"self.scm\")",
            "longer.scm" => "(include \"a/../longer.scm\")",
            "broken.scm" => return Err(Error::host("the archive is damaged")),
            "panic.scm" => panic!("the loader is wrong"),
            _ => return Ok(None),
        }))
    });
    engine
}

#[test]
fn libraries_include_and_load_need_no_grant() {
    check(
        &mut served(),
        &[
            ("(import (a b)) n", "2"),
            ("(load \"./one.scm\") one", "1"),
            ("(cond-expand ((library (a c)) 1) (else 2))", "2"),
            ("(import (a c))", "syntax::missing_library"),
            ("(include \"../one.scm\")", "syntax::missing_file"),
            ("(load \"/one.scm\")", "run::file"),
            ("(include \"self.scm\")", "syntax::include_cycle"),
            ("(include \"longer.scm\")", "syntax::include_cycle"),
            ("(include \"broken.scm\")", "host::error"),
            ("(include \"panic.scm\")", "run::host_panic"),
            ("(open-input-file \"one.scm\")", "run::denied"),
        ],
    );
}

#[test]
fn the_root_is_searched_from_anywhere_and_after_a_freeze() {
    let mut engine = served().freeze().unwrap().engine();
    let script =
        Source::new("p.scm", "(import (a b)) (load \"one.scm\")").with_path("plugins/p.scm");
    engine.load_environment("p", script).unwrap();
    check_in(&mut engine, "p", &[("(list n one)", "(2 1)")]);
    check(&mut engine, &[("one", "run::unbound")]);
}

#[test]
fn what_is_served_counts_against_the_limits() {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().memory(1 << 20));
    engine.set_source_loader(|_| Ok(Some(vec![b' '; 1 << 20])));
    check(&mut engine, &[("(load \"a\")", "limit::memory"), ("(include \"a\")", "limit::memory")]);
}

#[test]
fn a_reload_reads_a_changed_library_and_errors_name_the_environment() -> osier::Result<()> {
    let (mut engine, port) = (Engine::new(), std::sync::Arc::new(std::sync::Mutex::new(80)));
    let served = port.clone();
    engine.set_source_loader(move |_| {
        let definition = format!("(begin (define usual {}))", served.lock().unwrap());
        Ok(Some(format!(
            "(define-library (net) (export usual) (import (scheme base)) {definition})"
        )))
    });
    let script = "(import (net)) (define port usual)\n(define ports '(1 two))";
    engine.load_environment("server", script)?;
    *port.lock().unwrap() = 81;
    engine.load_environment("server", script)?;
    assert_eq!(engine.get_in::<u16>("server", "port")?, 81);
    let error = engine.get_in::<Vec<u16>>("server", "ports").unwrap_err();
    assert!(error.to_string().starts_with("<server>:2:19"), "{error}");
    Ok(())
}
