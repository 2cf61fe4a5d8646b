//! `osier tokens`, `read`, `ast` and `bytecode`: what a stage makes of a program, which is not run.

use osier::Engine;
use osier::eval::{Listing, Role};
use osier_reader::dump;

use crate::args::{Dump, Format, Settings, Stage, Text, TreeDump, TreeFormat};
use crate::console::Console;
use crate::failure::Outcome;
use crate::input;
use crate::session::{self, Program};

/// The `version` field of the bytecode's JSON. It covers the fields, not the instruction set.
const BYTECODE_JSON_VERSION: u32 = 1;

pub fn tokens(args: &Dump, settings: &Settings, console: &Console) -> Outcome {
    let (Program { source, language, .. }, _) = open(&args.text, settings, console)?;
    let tokens = language.tokens(source.text());
    match args.format {
        Format::Text => console.print(dump::tokens_text(&source, &tokens)),
        Format::Json => console.print(dump::tokens_json(&source, &tokens)),
    }
}

pub fn data(args: &Dump, settings: &Settings, console: &Console) -> Outcome {
    let (Program { source, language, .. }, _) = open(&args.text, settings, console)?;
    let data = language.read(&source)?;
    match args.format {
        Format::Text => console.print(dump::data_text(&data)),
        Format::Json => console.print(dump::data_json(&data)),
    }
}

pub fn trees(args: &TreeDump, settings: &Settings, console: &Console) -> Outcome {
    let (program, mut engine) = open(&args.text, settings, console)?;
    let trees = engine.evaluate(|cx| program.lower(cx, Role::Program, console))?;
    let dump = match args.format {
        TreeFormat::Text => osier_ast::dump::text(&trees),
        TreeFormat::Json => osier_ast::dump::json(&trees),
        TreeFormat::Dot => osier_ast::dump::dot(&trees),
    };
    console.print(format_args!("{}\n", dump.trim_end()))
}

pub fn bytecode(args: &Dump, stage: Stage, settings: &Settings, console: &Console) -> Outcome {
    let (program, mut engine) = open(&args.text, settings, console)?;
    let listings = engine.evaluate(|cx| {
        program.lower(cx, Role::Program, console).and_then(|trees| cx.disassemble(&trees))
    })?;
    let all = |text: fn(&Listing) -> String| Vec::from_iter(listings.iter().map(text));
    match args.format {
        Format::Text if stage.native => console.print(all(Listing::native_input).concat()),
        Format::Text if stage.passes => console.print(all(|it| format!("{it:#}")).join("\n")),
        Format::Text => console.print(all(Listing::to_string).join("\n")),
        Format::Json => console.print(format_args!(
            "{{\"version\":{BYTECODE_JSON_VERSION},\"forms\":[{}]}}\n",
            all(|listing| listing.to_json().trim_end().into()).join(",")
        )),
    }
}

fn open(text: &Text, settings: &Settings, console: &Console) -> Outcome<(Program, Engine)> {
    let source = input::program(text.eval.as_deref(), text.file.as_deref(), settings)?;
    let (mut program, engine) = session::open(source, settings, &[])?;
    program.warning.take().inspect(|warning| console.report(warning));
    Ok((program, engine))
}
