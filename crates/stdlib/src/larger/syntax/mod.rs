//! Syntax objects, as chapter 12 of R6RS's libraries has them. The expander does the work.

mod bridge;

use bridge::{Expansions, make, operate, restore_places, to_value};
use osier_ast::objects::{Expansion, Symbols};
use osier_reader::{Datum, Opaque, Sexp};
use osier_runtime::datum::{self, Embedded};
use osier_runtime::{Cx, Fault, ListBuilder, Native, Result, Str, Value, View, builtins};

use crate::symbols::gensym;

/// How many characters of a message are kept.
const LONGEST_MESSAGE: usize = 1000;

/// What the expander has put in the code.
fn constant<'h>(cx: Cx<'h>, native: Native<'h>) -> Result<&'h Opaque> {
    native.get().ok_or_else(|| Fault::wrong_type(cx, "a constant of the expander", native.value()))
}

builtins!(
    /// Whether obj is an identifier. Within a renaming macro, a symbol is one too.
    #[name = "identifier?"]
    fn is_identifier<'h>(cx: Cx<'h>, obj: Value<'h>) -> Result<bool> {
        operate(cx, |bridge, ops| Ok(bridge.as_identifier(obj, ops)?.is_some()))
    }

    /// Whether a binding of one identifier would capture the other.
    #[name = "bound-identifier=?"]
    fn bind_alike<'h>(cx: Cx<'h>, id1: Value<'h>, id2: Value<'h>) -> Result<bool> {
        operate(cx, |bridge, ops| {
            let (one, other) = (bridge.identifier(id1, ops)?, bridge.identifier(id2, ops)?);
            Ok(ops.bind_alike(&one, &other))
        })
    }

    /// Whether the identifiers refer to one binding, or are both the same unbound name.
    #[name = "free-identifier=?"]
    fn mean_alike<'h>(cx: Cx<'h>, id1: Value<'h>, id2: Value<'h>) -> Result<bool> {
        operate(cx, |bridge, ops| {
            let (one, other) = (bridge.identifier(id1, ops)?, bridge.identifier(id2, ops)?);
            Ok(ops.mean_alike(&one, &other))
        })
    }

    /// The datum as syntax, whose names mean what they would if written beside the identifier id.
    #[name = "datum->syntax"]
    fn datum_to_syntax<'h>(cx: Cx<'h>, id: Value<'h>, datum: Value<'h>) -> Result<Value<'h>> {
        make(cx, |bridge, ops| {
            let context = bridge.identifier(id, ops)?;
            ops.beside(&context, &bridge.pass(datum::to_sexp(cx, datum, context.span()))?)
        })
    }

    /// The syntax object as plain data, with a symbol for each identifier.
    #[name = "syntax->datum"]
    fn syntax_to_datum<'h>(cx: Cx<'h>, syntax: Value<'h>) -> Result<Value<'h>> {
        make(cx, |bridge, ops| ops.strip(&bridge.read(syntax, ops)?))
    }

    /// A list of new identifiers, one for each element of list, which may be a syntax object.
    #[name = "generate-temporaries"]
    fn generate_temporaries<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Value<'h>> {
        let length = operate(cx, |bridge, ops| ops.length(&bridge.read(list, ops)?))?;
        let mut temporaries = ListBuilder::new(cx);
        for _ in 0..length.ok_or_else(|| Fault::wrong_type(cx, "a list", list))? {
            let name = gensym(cx, None)?.name();
            temporaries.push(make(cx, |_, ops| ops.temporary(name.into()))?);
        }
        Ok(temporaries.finish())
    }

    /// Raises an error at subform, or else at form. If who is #f, it is the keyword of form.
    #[name = "syntax-violation"]
    fn syntax_violation<'h>(
        cx: Cx<'h>,
        who: Value<'h>,
        message: Str<'h>,
        form: Value<'h>,
        subform: Option<Value<'h>>,
    ) -> Result<()> {
        let who = match who.view() {
            View::Bool(false) => None,
            View::Symbol(name) => Some(name.name().chars().take(LONGEST_MESSAGE).collect()),
            View::String(name) => Some(name.chars().take(LONGEST_MESSAGE).collect()),
            _ => return Err(Fault::wrong_type(cx, "a symbol, a string or #f", who)),
        };
        let message: String = message.chars().take(LONGEST_MESSAGE).collect();
        operate(cx, |bridge, ops| {
            let part =
                subform.filter(|it| it.is_true()).map(|it| bridge.read(it, ops)).transpose()?;
            Err(ops.violation(who, &message, &bridge.read(form, ops)?, part.as_ref())?)
        })
    }

    /// What pattern captures of syntax, or #f if it does not match.
    #[name = "%syntax-match"]
    fn matches<'h>(cx: Cx<'h>, pattern: Native<'h>, syntax: Value<'h>) -> Result<Value<'h>> {
        let pattern = constant(cx, pattern)?;
        match operate(cx, |bridge, ops| ops.matches(pattern, &bridge.read(syntax, ops)?))? {
            Some(captures) => Ok(cx.shared_native("match", Embedded(captures))?.value()),
            None => Ok(Value::FALSE),
        }
    }

    /// Fails, since syntax matches none of the patterns.
    #[name = "%syntax-mismatch"]
    fn mismatch<'h>(cx: Cx<'h>, patterns: Native<'h>, syntax: Value<'h>) -> Result<()> {
        let patterns = constant(cx, patterns)?;
        operate(cx, |bridge, ops| Err(ops.mismatch(patterns, &bridge.read(syntax, ops)?)?))
    }

    /// Fills in template.
    #[name = "%syntax-build"]
    fn build<'h>(cx: Cx<'h>, template: Native<'h>, input: &[Value<'h>]) -> Result<Value<'h>> {
        let template = constant(cx, template)?;
        make(cx, |bridge, ops| {
            let span = ops.span();
            ops.build(template, &mut |position, in_full| {
                let value = input.get(position).copied().unwrap_or(Value::FALSE);
                match in_full {
                    true => bridge.pass(datum::to_sexp(cx, value, &span)),
                    false => Ok(Sexp::from(Datum::Opaque(Opaque::new(cx.root(value))))),
                }
            })
        })
    }

    /// Enters expansion, and gives the use of the macro.
    #[name = "%syntax-input"]
    fn input<'h>(cx: Cx<'h>, expansion: Native<'h>, is_variable: Value<'h>) -> Result<Value<'h>> {
        let expansion = constant(cx, expansion)?.downcast_ref::<Expansion>().cloned();
        cx.state::<Expansions>().0.extend(expansion);
        make(cx, |_, ops| ops.input(is_variable.is_true()))
    }

    /// Hands syntax to the expander.
    #[name = "%syntax-output"]
    fn output<'h>(cx: Cx<'h>, syntax: Value<'h>) -> Result<()> {
        operate(cx, |bridge, ops| ops.output(&bridge.read(syntax, ops)?))
    }

    /// The form as a renaming macro sees it.
    #[name = "%syntax-expose"]
    fn expose<'h>(cx: Cx<'h>, form: Value<'h>, is_implicit: Value<'h>) -> Result<Value<'h>> {
        let symbols = if is_implicit.is_true() { Symbols::Renamed } else { Symbols::Plain };
        make(cx, |bridge, ops| ops.expose(&bridge.read(form, ops)?, symbols))
    }

    /// The result of a renaming macro as syntax. It was given form, exposed as input.
    #[name = "%syntax-enclose"]
    fn enclose<'h>(
        cx: Cx<'h>,
        result: Value<'h>,
        input: Value<'h>,
        form: Value<'h>,
    ) -> Result<Value<'h>> {
        make(cx, |bridge, ops| {
            let mut form = ops.strip(&bridge.read(form, ops)?)?;
            let mut output = bridge.read(result, ops)?;
            bridge.pass(restore_places(cx, (input, &mut form), (result, &mut output)))?;
            ops.enclose(&output)
        })
    }

    /// The identifier that means what name does where the macro is defined.
    #[name = "%syntax-rename"]
    fn rename<'h>(cx: Cx<'h>, name: Value<'h>) -> Result<Value<'h>> {
        let renamed = operate(cx, |bridge, ops| ops.rename(&bridge.read(name, ops)?))?;
        let wrong = || Fault::wrong_type(cx, "an identifier", name).in_procedure("rename");
        to_value(cx, &renamed.ok_or_else(wrong)?)
    }
);
