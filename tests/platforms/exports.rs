//! What `wasm.mjs` calls and supplies.

#![allow(unsafe_code, reason = "imports and exports have no safe form")]

use std::fmt::Debug;
use std::time::Duration;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn milliseconds() -> f64;
    safe fn report(text: *const u8, length: usize);
}

macro_rules! export {
    ($name:literal, $test:ident) => {
        const _: () = {
            #[allow(unsafe_code)]
            #[unsafe(export_name = $name)]
            extern "C" fn export() {
                crate::exports::run($name, $test);
            }
        };
    };
}

/// Has `text` printed if the test fails.
pub fn note(text: &str) {
    report(text.as_ptr(), text.len());
}

pub fn run<T: std::process::Termination + Debug>(name: &str, test: fn() -> T) {
    std::panic::set_hook(Box::new(|panic| note(&panic.to_string())));
    if !name.contains("without_a_clock") {
        osier::set_clock(|| Duration::from_secs_f64(milliseconds() / 1000.0));
    }
    let outcome = test();
    note(&format!("{outcome:?}"));
    assert_eq!(outcome.report(), std::process::ExitCode::SUCCESS);
}
