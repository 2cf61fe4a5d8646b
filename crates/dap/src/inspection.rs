//! The requests that look into a stopped script.

use std::ops::Range;

use osier::debug::{Cause, Frame, Origin, Stop};
use osier::{Error, Source};
use serde_json::{Value, json};

use crate::breakpoints::path_of;
use crate::shared::Shared;
use crate::wire::{Outcome, Request};

pub const COMMANDS: [&str; 5] = ["stackTrace", "scopes", "variables", "evaluate", "exceptionInfo"];

/// The most frames or parts in one response. The editor asks for others by their numbers.
const PAGE: usize = 1000;
/// The most bytes of a result that the console shows.
const LONGEST_RESULT: usize = 1 << 16;

const SCOPES: [(&str, Origin); 4] = [
    ("Locals", Origin::Local),
    ("Captured", Origin::Captured),
    ("Library", Origin::Library),
    ("Globals", Origin::Program),
];

/// What the editor can unfold.
#[derive(Clone)]
enum Node {
    Scope(Origin),
    /// With how many items it has.
    Value(osier::Value, usize),
}

pub struct Inspection<'a, 's> {
    shared: &'a Shared,
    stop: &'a mut Stop<'s>,
    frame_count: usize,
    /// Each with its frame. The editor names them from 1, until the script goes on.
    nodes: Vec<(usize, Node)>,
}

/// The part of a list that `request` asks for by those two keys.
fn page(request: &Request, start: &str, count: &str) -> Range<usize> {
    let start = request.count(start).unwrap_or(0);
    let count = request.count(count).filter(|&count| count > 0).unwrap_or(PAGE);
    start..start.saturating_add(count.min(PAGE))
}

fn words(error: Error) -> String {
    let message = error.message();
    error.help().map_or_else(|| message.into(), |help| format!("{message}\nhelp: {help}"))
}

impl<'a, 's> Inspection<'a, 's> {
    pub fn new(shared: &'a Shared, stop: &'a mut Stop<'s>) -> Self {
        Inspection { shared, frame_count: stop.frame_count(), stop, nodes: Vec::new() }
    }

    pub fn answer(&mut self, request: &Request) -> Outcome {
        match (request.command.as_str(), self.stop.cause()) {
            ("stackTrace", _) => Ok(self.stack(request)),
            ("scopes", _) => self.scopes(request),
            ("variables", _) => self.variables(request),
            ("evaluate", _) => self.evaluate(request),
            (_, Cause::Uncaught(error)) => Ok(json!({
                "exceptionId": error.code(),
                "description": words(error.clone()),
                "breakMode": "unhandled",
            })),
            _ => Err("the script has not stopped for an error".into()),
        }
    }

    fn frame(&self, request: &Request) -> Result<usize, String> {
        let frame = request.count("frameId").and_then(|id| id.checked_sub(1));
        frame.filter(|&it| it < self.frame_count).ok_or_else(|| "there is no such frame".into())
    }

    fn stack(&self, request: &Request) -> Value {
        let page = page(request, "startFrame", "levels");
        let frames = self.stop.frames(page.clone()).into_iter().zip(page);
        let frames = Vec::from_iter(frames.map(|(frame, index)| self.describe(&frame, index)));
        json!({"stackFrames": frames, "totalFrames": self.frame_count})
    }

    fn describe(&self, Frame { name, span, .. }: &Frame, index: usize) -> Value {
        let mut frame = json!({"id": index + 1, "name": name, "line": 0, "column": 0});
        let Some((source, at)) = span.source().zip(span.location()) else { return frame };
        // The protocol counts in units of UTF-16.
        let before = source.text().get(..span.range().start).unwrap_or_default().chars().rev();
        let column: usize = before.take(at.column - 1).map(char::len_utf16).sum();
        frame["source"] = self.source(source);
        let state = self.shared.state();
        frame["line"] = at.line.saturating_sub(state.line_shift).into();
        frame["column"] = (column + 1 - state.column_shift).into();
        frame
    }

    fn source(&self, source: &Source) -> Value {
        let file = std::path::absolute(path_of(source)).ok();
        if let Some(file) = file.filter(|file| !source.is_builtin() && file.is_file()) {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            return json!({"name": name, "path": file.to_string_lossy()});
        }
        let known = &mut self.shared.state().sources;
        let index = known.iter().position(|it| it == source).unwrap_or_else(|| {
            known.push(source.clone());
            known.len() - 1
        });
        json!({"name": path_of(source).to_string_lossy(), "sourceReference": index + 1})
    }

    fn reference(&mut self, frame: usize, node: Node) -> usize {
        self.nodes.push((frame, node));
        self.nodes.len()
    }

    fn scopes(&mut self, request: &Request) -> Outcome {
        let frame = self.frame(request)?;
        let variables = self.stop.variables(frame);
        let is_shown =
            |origin| origin == Origin::Local || variables.iter().any(|it| it.origin == origin);
        let scopes = SCOPES.into_iter().filter(|scope| is_shown(scope.1)).map(|(name, origin)| {
            let reference = self.reference(frame, Node::Scope(origin));
            json!({"name": name, "variablesReference": reference, "expensive": false})
        });
        Ok(json!({"scopes": Vec::from_iter(scopes)}))
    }

    fn variables(&mut self, request: &Request) -> Outcome {
        let index = request.count("variablesReference").and_then(|it| it.checked_sub(1));
        let (frame, node) =
            index.and_then(|it| self.nodes.get(it)).ok_or("there is no such variable")?.clone();
        let (page, mut left_out) = (page(request, "start", "count"), 0);
        let parts = match (node, request.text("filter")) {
            (Node::Scope(origin), _) => {
                let all = self.stop.variables(frame).into_iter().filter(|it| it.origin == origin);
                all.map(|it| (it.name, it.value)).collect()
            }
            (Node::Value(value, items), filter) => {
                let range = match filter {
                    Some("named") => items..usize::MAX,
                    Some("indexed") => page.start..page.end.min(items),
                    _ => page,
                };
                if request.count("count").unwrap_or(0) == 0 {
                    left_out = items.saturating_sub(range.end);
                }
                self.stop.parts(&value, range).map_err(words)?
            }
        };
        let mut variables = Vec::from_iter(parts.into_iter().map(|(name, value)| {
            let text = self.stop.brief(frame, &value);
            self.unfoldable(json!({"name": name, "value": text}), frame, value)
        }));
        if left_out > 0 {
            let more = format!("{left_out} more");
            variables.push(json!({"name": "…", "value": more, "variablesReference": 0}));
        }
        Ok(json!({"variables": variables}))
    }

    /// Adds to `body` what the editor needs to unfold `value`.
    fn unfoldable(&mut self, mut body: Value, frame: usize, value: osier::Value) -> Value {
        let shape = self.stop.shape(&value).unwrap_or_default();
        body["variablesReference"] = match shape.items + shape.fields {
            0 => 0.into(),
            _ => self.reference(frame, Node::Value(value, shape.items)).into(),
        };
        if shape.items > 0 {
            body["indexedVariables"] = shape.items.into();
        }
        body
    }

    fn evaluate(&mut self, request: &Request) -> Outcome {
        let has_frame = !request.arguments["frameId"].is_null();
        let frame = if has_frame { self.frame(request)? } else { self.frame_count };
        let script = request.text("expression").ok_or("there is no expression")?;
        let value = self.stop.eval(frame, script).map_err(words)?;
        let mut text = match request.text("context") {
            _ if value.is_unspecified() => String::new(),
            Some("watch" | "hover") => self.stop.brief(frame, &value),
            _ => self.stop.write(frame, &value).map_err(words)?,
        };
        if text.len() > LONGEST_RESULT {
            text.replace_range(text.floor_char_boundary(LONGEST_RESULT).., "…");
        }
        Ok(self.unfoldable(json!({"result": text}), frame, value))
    }
}
