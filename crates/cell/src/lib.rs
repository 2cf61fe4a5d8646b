//! Cell, a tiny infix language, as a front end of Osier.
//!
//! It has its own lexer, parser and syntax tree, and lowers that to [`Exp`](osier_ast::Exp)s. It
//! knows nothing of S-expressions as text, and uses only the public API of the stages.
//!
//! This crate is a stable boundary: what its documentation shows keeps working in later releases.
//!
//! ```
//! use osier_cell::Cell;
//! use osier_eval::{Env, Language};
//! use osier_reader::Source;
//!
//! let source = Source::new("a.cell", "half = {:(x) x / 2;}; half(5);");
//! let mut env = Env::new();
//! let value = env.run_translation(Cell.translate(&source)?)?;
//! assert_eq!(env.write_in(&Cell, &value)?, "2.5");
//! # Ok::<(), osier_reader::Diagnostic>(())
//! ```

#![forbid(unsafe_code)]

mod error;
mod lex;
mod library;
mod lower;
mod parse;
mod print;
mod program;
mod tree;

use osier_eval::Handle;
use osier_eval::builtin::SystemModule;
use osier_eval::builtin::{Cx, Fault, Value};
use osier_eval::{Language, Role, Services, Translation};
use osier_reader::{Diagnostic, Name, Sexp, Source, Token};

use crate::program::Program;
use crate::tree::Expr;

/// Cell, as a [`Language`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell;

impl Language for Cell {
    fn name(&self) -> &'static str {
        "cell"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["cell"]
    }

    fn translate(&self, source: &Source) -> Result<Translation, Diagnostic> {
        Ok(translation(parse::parse(source)?, source.path().is_some()))
    }

    fn parse(
        &self,
        source: &Source,
        role: Role,
        services: &mut Services<'_>,
    ) -> Result<Translation, Diagnostic> {
        services.reserve(self.weight(source), source)?;
        let parsed = parse::parse(source).or_else(|error| {
            let guess = parse::parse_unfinished(source).map_err(|_| error.clone())?;
            let start = guess.0.last().map_or(0, |last| last.span.range().start);
            services.recover(error, &source.span(start..source.text().len())).map(|()| guess)
        })?;
        Ok(translation(parsed, role == Role::Reload || source.path().is_some()))
    }

    fn weight(&self, source: &Source) -> usize {
        let tokens = lex::tokens(source.text()).filter(|token| !token.kind().is_trivia());
        source.text().len() + tokens.count() * size_of::<Expr>() * 2
    }

    fn write(&self, value: &Handle, services: &mut Services<'_>) -> Result<String, Diagnostic> {
        services.enter(|cx| print::write(cx, cx.value(value)?))
    }

    fn names(&self) -> Vec<Name> {
        let mut names: Vec<_> = library::LIBRARY.names().chain(["set"]).collect();
        names.sort_unstable();
        names.into_iter().map(Name::from_static).collect()
    }

    fn describe(&self, name: &str) -> Option<(String, String)> {
        if name == "set" {
            let text = "Changes the nearest variable of that name, and gives the value.";
            return Some((r#"set("name", value)"#.into(), text.into()));
        }
        let (parameters, text) =
            library::LIBRARY.describe(&library::global(&name.into()).default?)?;
        let call = |parameters: String| format!("{name}({})", parameters.replace(' ', ", "));
        Some((parameters.map_or(name.into(), call), text))
    }

    fn tokens<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        lex::tokens(text).collect()
    }

    fn read(&self, source: &Source) -> Result<Vec<Sexp>, Diagnostic> {
        Ok(parse::parse(source)?.0.iter().map(Expr::to_sexp).collect())
    }

    fn modules(&self) -> &'static [&'static SystemModule] {
        static MODULES: &[&SystemModule] = &[&library::LIBRARY];
        MODULES
    }

    fn brief<'h>(&self, cx: Cx<'h>, value: Value<'h>) -> String {
        print::brief(cx, value)
    }

    /// A whole number goes out as an integer, just as it is printed.
    fn export<'h>(&self, cx: Cx<'h>, value: Value<'h>) -> Result<Value<'h>, Fault> {
        let whole = value.as_float().filter(|number| number.fract() == 0.0 && number.abs() < 1e16);
        Ok(whole.map_or(value, |number| cx.integer(number as i64)))
    }
}

fn translation((statements, warnings): (Vec<Expr>, Vec<Diagnostic>), is_file: bool) -> Translation {
    let mut program = Program::new(statements, is_file);
    Translation::new(&Cell, move |services| program.next_tree(services)).with_warnings(warnings)
}
