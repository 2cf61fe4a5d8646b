//! An engine that is set up as the command line asks.

use osier::eval::{Role, Translation};
use osier::{Context, Engine, Result, Symbol, Value};
use osier_ast::Exp;
use osier_reader::{Diagnostic, LangLine, Source};

use crate::args::{Settings, Unbound};
use crate::console::Console;
use crate::language::Language;

/// The variable that holds the JSON of `--input` or `--each`.
pub const INPUT: &str = "input";

pub fn engine(settings: &Settings, command_line: &[String]) -> Result<Engine> {
    let mut engine = Engine::new();
    engine.set_language(settings.language().name())?;
    engine.set_limits(settings.limits());
    engine.set_strict_booleans(settings.strict_booleans);
    engine.set_nil_is_false(settings.nil_is_false);
    engine.set_native(!settings.no_native);
    engine.set_dotted_names(false);
    if settings.unbound == Unbound::Symbol {
        engine.set_resolver(|_, name| Ok(Some(Symbol(name.into()))));
    }
    settings.library_path().for_each(|directory| engine.add_library_path(directory));
    settings.grants().for_each(|grant| engine.grant(grant));
    engine.take_over_console();
    engine.set_command_line(command_line);
    Ok(engine)
}

/// A text, with its language.
pub struct Program {
    pub source: Source,
    pub language: Language,
    /// What the user should know about the choice of that.
    pub warning: Option<Diagnostic>,
}

impl Program {
    /// In the language that is `chosen`, or else in the one that it asks for.
    pub fn new(source: Source, chosen: Option<Language>, engine: &mut Engine) -> Result<Program> {
        let language = chosen.map_or_else(|| engine.language_of(&source), Ok)?;
        let line = LangLine::find(&source).filter(|_| chosen.is_none());
        Ok(Program { warning: line.and_then(|line| line.warning()), source, language })
    }

    /// Parses it, and reports what the user should know before it runs.
    pub fn parse(
        &self,
        context: &mut Context<'_>,
        role: Role,
        console: &Console,
    ) -> Result<Translation> {
        self.warning.iter().for_each(|warning| console.report(warning));
        let parsed = context.parse(self.language, &self.source, role)?;
        parsed.warnings().iter().for_each(|warning| console.report(warning));
        Ok(parsed)
    }

    pub fn run(&self, engine: &mut Engine, role: Role, console: &Console) -> Result<Value> {
        engine.evaluate(|cx| self.parse(cx, role, console).and_then(|parsed| cx.run(parsed)))
    }

    pub fn lower(
        &self,
        context: &mut Context<'_>,
        role: Role,
        console: &Console,
    ) -> Result<Vec<Exp>> {
        self.parse(context, role, console).and_then(|parsed| context.lower(parsed))
    }
}

/// The program that the command was given, and an engine in whose language it is.
pub fn open(
    source: Source,
    settings: &Settings,
    command_line: &[String],
) -> Result<(Program, Engine)> {
    let mut engine = engine(settings, command_line)?;
    let program = Program::new(source, settings.lang, &mut engine)?;
    engine.set_language(program.language.name())?;
    Ok((program, engine))
}

/// Has `show` take each of the values that `result` stands for, with its text. An unspecified one
/// is left out.
pub fn each_value<E: From<Diagnostic>>(
    engine: &mut Engine,
    result: &Value,
    mut show: impl FnMut(&mut Engine, Value, String) -> Result<(), E>,
) -> Result<(), E> {
    let values = engine.evaluate(|cx| cx.values(result))?.into_iter();
    values.filter(|value| !value.is_unspecified()).try_for_each(|value| {
        let text = engine.evaluate(|cx| cx.write(&value))?;
        show(engine, value, text)
    })
}
