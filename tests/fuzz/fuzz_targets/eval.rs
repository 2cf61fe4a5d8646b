//! Any text, evaluated in the sandbox, gives a value or a diagnostic within its limits, and leaves
//! the environment usable.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use osier_eval::{Env, Limits};
use osier_reader::{Reader, Source};
use osier_stdlib::Io;
use osier_vm::tier::Mode;

fuzz_target!(|text: &str| -> Corpus {
    let source = Source::new("fuzz", text);
    let forms: Vec<_> = Reader::new(&source, Default::default()).flatten().take(40).collect();
    if forms.is_empty() {
        return Corpus::Reject;
    }
    let mut env = Env::new();
    env.set_limits(Limits::default().fuel(30_000).memory(16 << 20));
    env.enter(|cx| cx.state::<Io>().capture_output());
    let modes = [None, None, Some(Mode::AtOnce), Some(Mode::Early), Some(Mode::Contrary)];
    env.set_native_mode(modes[text.len() % modes.len()]);
    if text.len() % 8 == 0 {
        env.enable_stress();
    }
    let probe = env.run(&Source::new("probe", "(lambda (x) x)")).unwrap();
    for form in forms {
        if let Err(error) = env.run_forms(vec![form]).and_then(|value| env.write(&value)) {
            let report = format!("{error:#}");
            assert_ne!(error.code(), "osier::run::internal", "{report}");
        }
    }
    if let Err(error) = env.call(&probe, std::slice::from_ref(&probe)) {
        assert_eq!(error.code(), "osier::limit::memory", "{error:#}");
    }
    Corpus::Keep
});
