//! Chooses how the VM dispatches instructions; see `src/machine/dispatch.rs`.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(threaded, switched)");
    let is_one_of = |variable: &str, choices: &[&str]| {
        env::var(variable).is_ok_and(|value| choices.contains(&value.as_str()))
    };
    // `OPT_LEVEL` tells only of the profile. Flags may override it, or add code after each call.
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default().replace('_', "-");
    let lowers_level = flags.split("opt-level=").skip(1).any(|rest| !rest.starts_with(['2', '3']));
    let words = ["-Z", "instrument", "profile-generate", "passes", "llvm-args", "inline-threshold"];
    let is_unusual = lowers_level || words.iter().any(|word| flags.contains(word));
    if is_one_of("OPT_LEVEL", &["2", "3"])
        && is_one_of("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"])
        && env::var_os("CARGO_CFG_SANITIZE").is_none()
        && !is_unusual
    {
        println!("cargo::rustc-cfg=threaded");
    }
    if is_one_of("OPT_LEVEL", &["2", "3", "s"]) && is_one_of("CARGO_CFG_TARGET_ARCH", &["wasm32"]) {
        println!("cargo::rustc-cfg=switched");
    }
}
