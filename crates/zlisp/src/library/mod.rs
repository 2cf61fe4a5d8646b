//! The standard functions. Each is in the system namespace under a prefix, and is the value of the
//! program's variable of that name until the program defines its own.

mod maps;
mod sequences;
mod text;
mod values;

use osier_ast::{Exp, Global};
use osier_eval::builtin::SystemModule;
use osier_reader::{Name, Span};

pub(crate) use self::text::{TEXT_BYTES, file_name, no_such_file};
use crate::PREFIX;

pub(crate) static LIBRARY: SystemModule = SystemModule::new(
    &[sequences::BUILTINS, maps::BUILTINS, text::BUILTINS, values::BUILTINS],
    &[],
    &[("zlisp.scm", include_str!("../../scheme/zlisp.scm"))],
)
.with_instructions(&[
    ("zlisp/%test", "%nil->false"),
    ("zlisp/not", "%falsy?"),
    ("zlisp/=", "%alike?"),
    ("zlisp//", "quotient"),
    ("zlisp/empty?", "%empty?"),
    ("zlisp/cons", "%prepend"),
    ("zlisp/first", "car"),
    ("zlisp/rest", "cdr"),
])
.with_tail_callers(&["zlisp/apply", "zlisp/eval", "zlisp/%try"])
.with_definers(&[("zlisp/eval", "`eval`"), ("zlisp/load-file", "`load-file`")]);

/// The standard names that stand for a procedure which has another name.
const ALIASES: &[(&str, &str)] = &[
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
    ("<", "<"),
    (">", ">"),
    ("<=", "<="),
    (">=", ">="),
    ("mod", "modulo"),
    ("list", "list"),
    ("nil?", "nil?"),
    ("number?", "number?"),
    ("string?", "string?"),
    ("symbol?", "symbol?"),
    ("keyword?", "keyword?"),
    ("fn?", "procedure?"),
    ("isList", "zlisp/list?"),
    ("isEmpty", "zlisp/empty?"),
    ("defun", "zlisp/defn"),
];

/// The program's variable `name`.
pub(crate) fn global(name: &Name) -> Global {
    let global = Global::program(name.clone());
    if let Some((_, system)) = ALIASES.iter().find(|(alias, _)| name == alias) {
        return global.with_default(Name::from_static(system));
    }
    let system = format!("{PREFIX}{name}");
    if !name.starts_with('%') && LIBRARY.defines(&system) {
        global.with_default(system)
    } else {
        global
    }
}

/// The standard function `name`, whatever the program has defined.
pub(crate) fn function(name: &str, span: &Span) -> Exp {
    Exp::global(Global::system(format!("{PREFIX}{name}")), span.clone())
}

pub(crate) fn call(name: &str, args: Vec<Exp>, span: &Span) -> Exp {
    Exp::call(function(name, span), args, span.clone())
}

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    LIBRARY.names().chain(ALIASES.iter().map(|(alias, _)| *alias))
}
