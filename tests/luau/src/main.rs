//! Runs a file on Luau, optimised and compiled to native code.

use std::error::Error;

use mlua::{Compiler, Lua};

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::fs::read(std::env::args_os().nth(1).ok_or("usage: osier-luau FILE")?)?;
    let lua = Lua::new();
    lua.set_compiler(Compiler::new().set_optimization_level(2));
    // Only in a sandbox does Luau take its builtins to be constant.
    lua.sandbox(true)?;
    Ok(lua.load(text).exec()?)
}
