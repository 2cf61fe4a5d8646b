//! Chooses how the VM dispatches instructions; see `src/machine/dispatch.rs`.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(threaded)");
    let is_one_of = |variable: &str, choices: &[&str]| {
        env::var(variable).is_ok_and(|value| choices.contains(&value.as_str()))
    };
    let sanitized = env::var_os("CARGO_CFG_SANITIZE").is_some();
    if is_one_of("OPT_LEVEL", &["2", "3"])
        && is_one_of("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"])
        && !sanitized
    {
        println!("cargo::rustc-cfg=threaded");
    }
}
