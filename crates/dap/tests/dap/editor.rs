//! A stand-in for an editor, with a host on another thread.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, PipeWriter, Read, Write, pipe};
use std::sync::mpsc::{Receiver, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use osier::{Engine, Source};
use osier_dap::Session;
use serde_json::{Value, json};

/// Only so that a test which has gone wrong ends.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub to_host: PipeWriter,
    messages: Receiver<Value>,
    events: VecDeque<Value>,
    number: u64,
    name: String,
    /// It gives the script's value as text, or the code of its error.
    host: JoinHandle<String>,
}

/// Launches `text` with breakpoints on `lines`.
pub fn debug(text: &str, lines: &[u32]) -> Editor {
    Editor::new(Engine::new(), Source::new("a.scm", text)).launch(lines)
}

impl Editor {
    pub fn new(mut engine: Engine, source: Source) -> Editor {
        let ((from_editor, to_host), (from_host, to_editor)) = (pipe().unwrap(), pipe().unwrap());
        let name = source.name().into();
        let host = thread::spawn(move || {
            let Some(mut session) = Session::accept(from_editor, to_editor) else {
                return "no session".into();
            };
            engine.set_output(session.output());
            engine.set_error_output(session.error_output());
            session.attach(&mut engine);
            let outcome = engine.eval(source).and_then(|value| engine.write(&value));
            session.finish(outcome.is_err().into());
            outcome.unwrap_or_else(|error| error.code().into())
        });
        let (sender, messages) = channel();
        thread::spawn(move || {
            let (mut input, mut header) = (BufReader::new(from_host), String::new());
            while input.read_line(&mut header).unwrap() > 0 {
                let length: usize = header.split_off(0)[16..].trim().parse().unwrap();
                let mut body = vec![0; 2 + length];
                input.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
            }
        });
        Editor { to_host, messages, events: VecDeque::new(), number: 0, name, host }
    }

    pub fn launch(self, lines: &[u32]) -> Editor {
        self.start("launch", json!({}), lines.iter().map(|line| json!({"line": line})).collect())
    }

    pub fn start(mut self, command: &str, arguments: Value, breakpoints: Value) -> Editor {
        self.ask("initialize", json!({}));
        self.event("initialized");
        self.ask(command, arguments);
        self.set_breakpoints(breakpoints);
        self.ask("configurationDone", json!({}));
        self
    }

    pub fn set_breakpoints(&mut self, breakpoints: Value) -> Value {
        self.ask(
            "setBreakpoints",
            json!({"source": {"path": self.name}, "breakpoints": breakpoints}),
        )
    }

    pub fn send(&mut self, body: &str) {
        write!(self.to_host, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub fn attempt(&mut self, command: &str, arguments: Value) -> Result<Value, String> {
        self.number += 1;
        let request = json!({"seq": self.number, "type": "request", "command": command, "arguments": arguments});
        self.send(&request.to_string());
        loop {
            let message = self.messages.recv_timeout(PATIENCE).unwrap();
            if message["type"] == "event" {
                self.events.push_back(message);
                continue;
            }
            assert_eq!(message["request_seq"], self.number);
            let failure = message["message"].as_str().map(String::from);
            assert_eq!(message["success"], failure.is_none());
            return failure.map_or(Ok(message["body"].clone()), Err);
        }
    }

    pub fn ask(&mut self, command: &str, arguments: Value) -> Value {
        self.attempt(command, arguments).unwrap()
    }

    /// The body of the next event, which must be a `name`.
    pub fn event(&mut self, name: &str) -> Value {
        let event = self.events.pop_front();
        let event = event.unwrap_or_else(|| self.messages.recv_timeout(PATIENCE).unwrap());
        assert_eq!(event["event"], name, "{event}");
        event["body"].clone()
    }

    /// Waits for a stop, and gives its reason and its stack: `step f:2 top level:5`.
    pub fn stop(&mut self) -> String {
        let reason = text(&self.event("stopped")["reason"]);
        let stack = self.ask("stackTrace", json!({"threadId": 1, "levels": 5}));
        let frames = stack["stackFrames"].as_array().unwrap().iter();
        frames.fold(reason, |all, it| format!("{all} {}:{}", text(&it["name"]), it["line"]))
    }

    pub fn go(&mut self, command: &str) -> String {
        self.ask(command, json!({"threadId": 1}));
        self.stop()
    }

    pub fn unfold(&mut self, node: &Value) -> Vec<Value> {
        let found =
            self.ask("variables", json!({"variablesReference": node["variablesReference"]}));
        found["variables"].as_array().unwrap().clone()
    }

    /// `a=1 b=2`, for the parts of `node`.
    pub fn parts(&mut self, node: &Value) -> String {
        let parts = self.unfold(node).into_iter();
        Vec::from_iter(parts.map(|it| format!("{}={}", text(&it["name"]), text(&it["value"]))))
            .join(" ")
    }

    pub fn scope(&mut self, frame: u32, name: &str) -> String {
        let scopes = self.ask("scopes", json!({"frameId": frame}));
        self.parts(
            scopes["scopes"].as_array().unwrap().iter().find(|it| it["name"] == name).unwrap(),
        )
    }

    pub fn value(&mut self, frame: u32, expression: &str) -> Result<Value, String> {
        self.attempt("evaluate", json!({"frameId": frame, "expression": expression}))
    }

    /// The result's text, or the first line of the error.
    pub fn eval(&mut self, frame: u32, expression: &str) -> String {
        let outcome = self.value(frame, expression);
        outcome.map_or_else(|error| error.lines().next().unwrap().into(), |it| text(&it["result"]))
    }

    /// Clears the breakpoints, and lets the script end.
    pub fn finish(mut self) -> String {
        self.set_breakpoints(json!([]));
        self.ask("continue", json!({}));
        self.end()
    }

    pub fn end(mut self) -> String {
        self.event("exited");
        self.event("terminated");
        self.outcome()
    }

    pub fn outcome(self) -> String {
        drop(self.to_host);
        self.host.join().unwrap()
    }
}

pub fn text(value: &Value) -> String {
    value.as_str().unwrap().into()
}
