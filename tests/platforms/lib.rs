//! The tests as a module of WebAssembly, which `wasm.mjs` runs.
#![cfg_attr(target_family = "wasm", allow(unused, reason = "the helpers of omitted tests remain"))]

#[cfg(target_family = "wasm")]
#[macro_use]
mod exports;
#[cfg(target_family = "wasm")]
#[path = "../limits/shapes.rs"]
mod shapes;

#[cfg(target_family = "wasm")]
include!(concat!(env!("OUT_DIR"), "/tests.rs"));
