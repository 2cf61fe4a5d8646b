//! The WebAssembly module of the playground: a request in JSON goes in, and an answer comes out.
//!
//! The page is in `web/`, whose `osier.ts` has the types of both. Each request has a new engine.
//!
//! This crate is internal: it may change in any release.
//!
//! ```
//! let request = r#"{"action": "format", "language": "scheme", "text": "(*  6 7)"}"#;
//! assert_eq!(osier_playground::answer(request, |_| {}), r#"{"text":"(* 6 7)\n"}"#);
//! ```

#![deny(unsafe_code)]

#[cfg(target_family = "wasm")]
#[allow(unsafe_code, reason = "it names the imports and the exports")]
mod exports;
mod program;
mod running;

use serde_json::{Value, json};

use program::Program;

/// Does what `request` asks. If that is to run a program, `print` gets its output as it comes.
pub fn answer(request: &str, print: fn(&[u8])) -> String {
    let request: Value = serde_json::from_str(request).unwrap_or_default();
    let field = |name: &str| request[name].as_str().unwrap_or_default();
    let offset = request["offset"].as_u64().and_then(|it| it.try_into().ok()).unwrap_or(0);
    let answer = Program::new(field("language"), field("text")).and_then(|mut program| {
        Ok(match field("action") {
            "run" => running::run(program, print)?.to_string(),
            "check" => program.check().to_string(),
            "complete" => program.complete(offset).to_string(),
            "indent" => program.indent(offset).to_string(),
            "format" => program.format()?.to_string(),
            "tokens" => program.tokens(),
            "data" => program.data()?,
            "trees" => program.trees()?,
            "bytecode" => program.bytecode()?,
            other => json!({"error": format!("there is no action `{other}`")}).to_string(),
        })
    });
    answer.unwrap_or_else(|mut error| {
        // A visitor cannot follow advice about the Rust API.
        if error.help().is_some_and(|help| help.contains("`Limits::") || help.contains("`Grant::"))
        {
            error = error.with_help("this is a limit of the playground, and not of the language");
        }
        let text = format!("{error:#}");
        json!({"error": text[..text.floor_char_boundary(running::OUTPUT)]}).to_string()
    })
}
