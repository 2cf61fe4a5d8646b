//! Finding the text that made a value which does not convert.
//!
//! Values carry no places, and trees are dropped once they are compiled. So only when a conversion has
//! failed is the script lowered again, as a check lowers it, and the fault's path followed through
//! its trees.

mod search;

use std::sync::Arc;

use osier_ast::Exp;
use osier_eval::internal::Evaluator;
use osier_reader::{Diagnostic, ErrorKind, Name, Source, Span};
use osier_runtime::Reservation;

use self::search::Search;
use crate::convert::path::Path;

/// How many loaded scripts are remembered, and how many bytes of text they may have together.
const MOST_SCRIPTS: usize = 16;
const MOST_TEXT: usize = 1 << 20;

/// What gave the value.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    /// The top-level form, or a call of the procedure, that is written there.
    Code(&'a Span),
    /// The program's variable of that name.
    Variable(&'a str),
    /// The variable of a named environment: the name of that, and its own.
    VariableIn(&'a str, &'a str),
}

/// The latest scripts that were loaded for their definitions, oldest first.
#[derive(Clone, Default)]
struct Loaded(Arc<Vec<Script>>);

#[derive(Clone)]
struct Script {
    source: Source,
    environment: Option<Name>,
    _reservation: Arc<Reservation>,
}

/// Drops the script of a named environment.
pub(crate) fn forget(evaluator: &mut Evaluator<'_>, environment: &str) {
    let Loaded(scripts) = evaluator.language_state();
    Arc::make_mut(scripts).retain(|it| it.environment.as_deref() != Some(environment));
}

/// Keeps `source` for the errors to come, if there is room.
pub(crate) fn remember(evaluator: &mut Evaluator<'_>, source: &Source, environment: Option<&str>) {
    let bytes = source.text().len();
    if bytes > MOST_TEXT {
        return;
    }
    let Ok(reservation) = evaluator.enter(|cx| cx.reservation(bytes)) else { return };
    let Loaded(scripts) = evaluator.language_state();
    let scripts = Arc::make_mut(scripts);
    scripts.retain(|old| old.source.name() != source.name() || old.source.text() != source.text());
    let (source, environment) = (source.clone(), environment.map(Name::new));
    scripts.push(Script { source, environment, _reservation: reservation.into() });
    while scripts.len() > MOST_SCRIPTS
        || scripts.iter().map(|kept| kept.source.text().len()).sum::<usize>() > MOST_TEXT
    {
        scripts.remove(0);
    }
}

/// Points `error` at the text that `path` leads to from `origin`, if that can be told.
#[cold]
pub(crate) fn place(
    evaluator: &mut Evaluator<'_>,
    error: Diagnostic,
    path: &Path,
    origin: Origin<'_>,
) -> Diagnostic {
    if error.span().is_some() || error.kind() != ErrorKind::Program {
        return error;
    }
    let found = evaluator.aside(|evaluator| {
        let trees = trees(evaluator, origin)?;
        evaluator.visit(|cx| Ok(Search::new(cx, &trees, path).run(origin)))
    });
    match found {
        Ok(Some(span)) => error.at(span, "the host cannot take this"),
        _ => error,
    }
}

/// The trees of the scripts that may have had a part in the value, in the order in which they ran.
fn trees(evaluator: &mut Evaluator<'_>, origin: Origin<'_>) -> Result<Vec<Exp>, Diagnostic> {
    let Loaded(scripts) = evaluator.language_state();
    let environment = if let Origin::VariableIn(name, _) = origin { Some(name) } else { None };
    let own = scripts.iter().filter(|it| it.environment.as_deref() == environment);
    let mut sources = Vec::from_iter(own.map(|it| it.source.clone()));
    if let Origin::Code(span) = origin {
        let Some(own) = span.source() else { return Ok(Vec::new()) };
        sources.extend(Some(own.clone()).filter(|own| !sources.contains(own)));
    }
    if sources.is_empty() { Ok(Vec::new()) } else { evaluator.lower_again(&sources) }
}
