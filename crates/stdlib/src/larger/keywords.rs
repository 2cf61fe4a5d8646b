//! What the code of `lambda*` calls, to take apart the arguments that follow the required ones.

use osier_ast::near_name;
use osier_runtime::{Cx, Fault, Keyword, Pair, Result, Symbol, Value, builtins, print};

builtins!(
    /// Fails unless arguments are keywords among known, each with a value. who is a name or #f.
    #[name = "%keywords-check"]
    fn check<'h>(
        cx: Cx<'h>,
        who: Value<'h>,
        arguments: Value<'h>,
        known: Value<'h>,
        allows_others: bool,
        has_rest: bool,
    ) -> Result<()> {
        let refuse = |what: &str, obj| {
            let name = who.cast::<Symbol<'h>>().map(|name| format!("`{}`", name.name()));
            let message = format!("{} {what}", name.as_deref().unwrap_or("the procedure"));
            Fault::new("osier::run::arity", message).with(cx, obj)
        };
        let mut arguments = cx.elements(arguments);
        while let Some(argument) = arguments.next().transpose()? {
            if argument.cast::<Keyword<'h>>().is_none() || known.is_null() && !allows_others {
                match (has_rest, known.is_null()) {
                    (true, _) => continue,
                    (_, true) => return Err(refuse("is given an argument too many:", argument)),
                    _ => return Err(refuse("expects a keyword, but is given", argument)),
                }
            }
            let mut is_known = allows_others;
            for keyword in cx.elements(known) {
                is_known |= keyword? == argument;
            }
            if !is_known {
                let help = advice(cx, argument, known);
                return Err(refuse("does not take the keyword", argument).with_help(help));
            }
            if arguments.next().transpose()?.is_none() {
                return Err(refuse("is given no value for", argument));
            }
        }
        Ok(())
    }

    /// The pair of arguments that holds the last value of keyword, or #f.
    #[name = "%keywords-find"]
    fn find<'h>(cx: Cx<'h>, arguments: Value<'h>, keyword: Value<'h>) -> Result<Option<Pair<'h>>> {
        let (mut pairs, mut found) = (cx.pairs(arguments), None);
        while let Some(pair) = pairs.next().transpose()? {
            if pair.car().cast::<Keyword<'h>>().is_some() {
                let value = pairs.next().transpose()?;
                found = if pair.car() == keyword { value } else { found };
            }
        }
        Ok(found)
    }
);

#[cold]
fn advice<'h>(cx: Cx<'h>, keyword: Value<'h>, known: Value<'h>) -> String {
    let names = cx.elements(known).flatten().map(|it| print::brief(cx, it).as_str().into());
    near_name(&print::brief(cx, keyword), names)
        .unwrap_or_else(|| format!("its keywords are {}", print::brief(cx, known)))
}
