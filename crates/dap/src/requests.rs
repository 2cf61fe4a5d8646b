//! The thread that reads requests. It answers those that need no script, also while one runs.

use std::io::{BufReader, Read};

use serde_json::{Value, json};

use crate::shared::{Shared, State};
use crate::wire::{Outcome, Request};
use crate::{inspection, stops};

const UNCAUGHT: &str = "uncaught";

pub fn serve(shared: &Shared, input: impl Read) {
    let mut input = BufReader::new(input);
    let mut ends_script = None;
    while let Some(request) = Request::read(&mut input) {
        if request.command == "disconnect" {
            shared.wire.respond(&request, Ok(json!({})));
            ends_script = request.arguments["terminateDebuggee"].as_bool();
            break;
        }
        // The lock is held until the response is out, so that no event which follows from it comes first.
        let mut state = shared.state();
        if let Some(outcome) = handle(&mut state, &request) {
            shared.wire.respond(&request, outcome);
        }
        if request.command == "initialize" {
            shared.wire.event("initialized", json!({}));
        }
        shared.notify();
    }
    let was_launched = shared.state().start.as_ref().is_some_and(|it| it.command == "launch");
    shared.close(ends_script.unwrap_or(was_launched));
}

/// Gives `None` if the other thread is to respond.
fn handle(state: &mut State, request: &Request) -> Option<Outcome> {
    let mut body = json!({});
    match request.command.as_str() {
        "initialize" => {
            state.line_shift = (request.arguments["linesStartAt1"] == false).into();
            state.column_shift = (request.arguments["columnsStartAt1"] == false).into();
            body = capabilities();
        }
        "launch" | "attach" if state.start.is_some() => {
            return Some(Err("the session has started already".into()));
        }
        "launch" | "attach" => {
            state.start = Some(request.clone());
            return None;
        }
        "setBreakpoints" => return Some(state.breakpoints.set(request, state.line_shift)),
        "setExceptionBreakpoints" => {
            state.ignores_errors = !request.list("filters").iter().any(|it| it == UNCAUGHT);
        }
        "configurationDone" => state.is_configured = true,
        "threads" => body = json!({"threads": [{"id": stops::THREAD, "name": "script"}]}),
        "pause" => state.pause = (!state.is_stopped).then_some("pause"),
        "source" => {
            let index = request.count("sourceReference").and_then(|it| it.checked_sub(1));
            let content = index.and_then(|index| state.sources.get(index));
            let content = content.map(|source| json!({"content": source.text()}));
            return Some(content.ok_or_else(|| "there is no such source".into()));
        }
        command
            if inspection::COMMANDS.contains(&command) || stops::resumption(command).is_some() =>
        {
            if !state.is_stopped {
                return Some(Err("the script is not stopped".into()));
            }
            state.is_stopped = stops::resumption(command).is_none();
            state.queue.push_back(request.clone());
            return None;
        }
        command => return Some(Err(format!("the request `{command}` is not supported"))),
    }
    Some(Ok(body))
}

fn capabilities() -> Value {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsEvaluateForHovers": true,
        "supportsExceptionInfoRequest": true,
        "supportTerminateDebuggee": true,
        "exceptionBreakpointFilters": [
            {"filter": UNCAUGHT, "label": "Uncaught errors", "default": true},
        ],
    })
}
