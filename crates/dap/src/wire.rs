//! Messages as they travel: JSON, after a header with its length.

use std::io::{BufRead, Read, Write};
use std::sync::{Mutex, PoisonError};

use serde_json::{Value, json};

const LONGEST_HEADER: u64 = 1 << 10;
const LONGEST_MESSAGE: usize = 16 << 20;

/// The body of a response, or why the request has failed.
pub type Outcome = Result<Value, String>;

#[derive(Clone)]
pub struct Request {
    number: u64,
    pub command: String,
    pub arguments: Value,
}

impl Request {
    /// The next one, or `None` if `input` has ended or has lost its framing. A message that is no
    /// request has no number to respond to, and is passed over.
    pub fn read(input: &mut impl BufRead) -> Option<Request> {
        loop {
            let mut body = vec![0; content_length(input)?];
            input.read_exact(&mut body).ok()?;
            let message: Value = serde_json::from_slice(&body).unwrap_or_default();
            if let Some(number) = message["seq"].as_u64().filter(|_| message["type"] == "request") {
                let command = message["command"].as_str().unwrap_or_default().into();
                return Some(Request { number, command, arguments: message["arguments"].clone() });
            }
        }
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.arguments[key].as_str()
    }

    pub fn count(&self, key: &str) -> Option<usize> {
        self.arguments[key].as_u64()?.try_into().ok()
    }

    pub fn list(&self, key: &str) -> &[Value] {
        self.arguments[key].as_array().map_or(&[], Vec::as_slice)
    }
}

fn content_length(input: &mut impl BufRead) -> Option<usize> {
    let mut length = None;
    loop {
        let mut line = String::new();
        input.take(LONGEST_HEADER).read_line(&mut line).ok().filter(|_| line.ends_with('\n'))?;
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => {
                length = Some(value.trim().parse().ok().filter(|&it| it <= LONGEST_MESSAGE)?);
            }
            None if length.is_some() && line.trim().is_empty() => return length,
            _ => {}
        }
    }
}

/// The way to the editor, and the number of the last message on it.
pub struct Wire(Mutex<(Box<dyn Write + Send>, u64)>);

impl Wire {
    pub fn new(output: impl Write + Send + 'static) -> Wire {
        Wire(Mutex::new((Box::new(output), 0)))
    }

    pub fn event(&self, name: &str, body: Value) {
        self.send(json!({"type": "event", "event": name, "body": body}));
    }

    pub fn respond(&self, request: &Request, outcome: Outcome) {
        let mut response = json!({
            "type": "response",
            "request_seq": request.number,
            "command": request.command,
            "success": outcome.is_ok(),
        });
        response["body"] = outcome.unwrap_or_else(|reason| {
            response["message"] = reason.into();
            json!({})
        });
        self.send(response);
    }

    fn send(&self, mut message: Value) {
        let (output, number) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *number += 1;
        message["seq"] = (*number).into();
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        // That the editor has gone shows at the end of its requests.
        _ = output.write_all(framed.as_bytes()).and_then(|()| output.flush());
    }
}
