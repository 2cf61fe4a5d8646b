//! Printing, reading, and names.

use std::path::Path;

use osier_eval::builtin::read_source;
use osier_eval::builtin::{Cx, ErrorClass, ErrorObject, Fault, Result, Str, Value, View, builtins};
use osier_reader::{Options, Reader, Source, TokenKind, Tokens};

use crate::data::print::{self, Style};
use crate::data::syntax::to_value;

/// About how many bytes a byte of text takes up once it is read.
pub(crate) const TEXT_BYTES: usize = 32;

/// How many symbols `gensym` has made.
#[derive(Default)]
struct Generated(u64);

fn join<'h>(cx: Cx<'h>, values: &[Value<'h>], style: Style, separator: &str) -> Result<String> {
    let mut text = String::new();
    for (index, &value) in values.iter().enumerate() {
        text.push_str(if index == 0 { "" } else { separator });
        print::append(cx, value, style, &mut text)?;
    }
    Ok(text)
}

fn name_of<'h>(cx: Cx<'h>, name: Value<'h>) -> Result<String> {
    match name.view() {
        View::Keyword(keyword) => Ok(keyword.name().into()),
        View::String(_) | View::Symbol(_) => join(cx, &[name], Style::Plain, ""),
        _ => Err(Fault::wrong_type(cx, "a string, a symbol or a keyword", name)),
    }
}

/// Converting a long numeral takes more than linear time, and reducing a fraction quadratic time.
fn charge_for_numerals(cx: Cx<'_>, text: &str) -> Result<()> {
    if text.len() < 1024 {
        return Ok(());
    }
    Tokens::new(text, Options::clojure()).try_for_each(|token| {
        let length = if token.kind() == TokenKind::Number { token.text().len() } else { 0 };
        let passes = if token.text().contains('/') { length / 16 } else { length.isqrt() / 4 };
        cx.charge(1 + length.saturating_mul(passes))
    })
}

/// `path` as Rust's text, paid for.
pub(crate) fn file_name<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<String> {
    cx.reserve(2 * path.len())?;
    cx.charge(path.len()).map(|()| path.to_string())
}

pub(crate) fn no_such_file(name: &str) -> Fault {
    Fault::new("osier::run::file", format!("cannot read `{name}`: there is no such file"))
        .with_class(ErrorClass::File)
}

builtins!(
    /// The values as they would be read, with spaces between them.
    #[name = "zlisp/pr-str"]
    fn readable<'h>(cx: Cx<'h>, x: &[Value<'h>]) -> Result<String> {
        join(cx, x, Style::Readable, " ")
    }

    /// The values joined into one string, with strings as they are.
    #[name = "zlisp/str"]
    fn joined<'h>(cx: Cx<'h>, x: &[Value<'h>]) -> Result<String> {
        join(cx, x, Style::Plain, "")
    }

    /// What `println` prints.
    #[name = "zlisp/%words"]
    fn words<'h>(cx: Cx<'h>, x: &[Value<'h>]) -> Result<String> {
        join(cx, x, Style::Plain, " ")
    }

    /// The first form in text, or nil if there is none.
    #[name = "zlisp/read-string"]
    fn read_string<'h>(cx: Cx<'h>, text: Str<'h>) -> Result<Value<'h>> {
        cx.reserve(text.len().saturating_mul(TEXT_BYTES))?;
        cx.charge(8 + text.len())?;
        let source = Source::new("<string>", text.to_string());
        charge_for_numerals(cx, source.text())?;
        let form = Reader::new(&source, Options::clojure()).next().transpose();
        let form = form.map_err(|error| Fault::diagnosed(ErrorClass::Read, error))?;
        form.map_or(Ok(Value::NIL), |form| to_value(cx, &form))
    }

    /// The text of the file at path.
    #[name = "zlisp/slurp"]
    fn slurp<'h>(cx: Cx<'h>, path: Str<'h>) -> Result<Str<'h>> {
        let path = file_name(cx, path)?;
        cx.string(read_source(cx, Path::new(&path))?.ok_or_else(|| no_such_file(&path))?.text())
    }

    /// The symbol called name.
    #[name = "zlisp/symbol"]
    fn symbol<'h>(cx: Cx<'h>, name: Value<'h>) -> Result<Value<'h>> {
        Ok(cx.symbol(&name_of(cx, name)?)?.value())
    }

    /// The keyword called name.
    #[name = "zlisp/keyword"]
    fn keyword<'h>(cx: Cx<'h>, name: Value<'h>) -> Result<Value<'h>> {
        Ok(cx.keyword(&name_of(cx, name)?)?.value())
    }

    /// A symbol that it has not given before, for a macro to bind.
    #[name = "zlisp/gensym"]
    fn gensym<'h>(cx: Cx<'h>) -> Result<Value<'h>> {
        cx.state::<Generated>().0 += 1;
        let name = format!("G__{}", cx.state::<Generated>().0);
        Ok(cx.symbol(&name)?.value())
    }

    /// What `catch` binds: the value that was thrown, or the message of an error.
    #[name = "zlisp/%caught"]
    fn caught<'h>(cx: Cx<'h>, raised: Value<'h>) -> Result<Value<'h>> {
        let Some(error) = raised.cast::<ErrorObject<'h>>() else { return Ok(raised) };
        let mut message = joined(cx, &[error.message()])?;
        for irritant in cx.elements(error.irritants()) {
            message.extend([" ", &print::brief(cx, irritant?)]);
        }
        Ok(cx.string(&message)?.value())
    }
);
