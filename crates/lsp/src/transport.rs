//! Messages as bytes.
//!
//! The reader of `lsp-server` ends at the first malformed message, and allocates whatever length a
//! header names. So the frames are cut here, and only their contents are its types.

use std::io::{self, BufRead, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response, ResponseError};
use serde_json::{Value, json};

use crate::lock;

const LONGEST_HEADER: u64 = 4096;
const LONGEST_MESSAGE: u64 = 256 << 20;

pub type Answer<T = Value> = Result<T, ResponseError>;

pub fn refusal(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

/// The error of a request that lacks `what`.
pub fn expected(what: &str) -> ResponseError {
    refusal(ErrorCode::InvalidParams, format!("expected {what}"))
}

/// What `work` gives, or an error if it panics.
pub fn guarded<T>(work: impl FnOnce() -> Answer<T>) -> Answer<T> {
    let failed = |_| Err(refusal(ErrorCode::InternalError, "the server has met a bug of its own"));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(failed)
}

/// The next message, or `None` at the end of `input`. What is no message is refused and passed over.
pub fn receive(input: &mut dyn BufRead, output: &Output<'_>) -> io::Result<Option<Message>> {
    while let Some(length) = next_length(input)? {
        let (mut frame, mut body) = (input.take(length), Vec::new());
        match length <= LONGEST_MESSAGE {
            true => _ = frame.read_to_end(&mut body)?,
            false => _ = io::copy(&mut frame, &mut io::sink())?,
        }
        let Ok(value) = serde_json::from_slice::<Value>(&body) else {
            output.refuse(&Value::Null, ErrorCode::ParseError, "this is not JSON, or is too long");
            continue;
        };
        let (id, has_method) = (value["id"].clone(), value.get("method").is_some());
        match Some(value).filter(Value::is_object).map(serde_json::from_value) {
            // With an id that is no number of 32 bits and no string, it would pass for a notification.
            Some(Ok(message @ Message::Request(_))) => return Ok(Some(message)),
            Some(Ok(message)) if id.is_null() || !has_method => return Ok(Some(message)),
            _ => output.refuse(&id, ErrorCode::InvalidRequest, "this is no request"),
        }
    }
    Ok(None)
}

/// Reads up to the end of the next header that has a length. After a frame whose length was wrong, that
/// may start in the middle of a line.
fn next_length(input: &mut dyn BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return Ok(length);
        }
    }
}

/// Where both threads write. If that fails the client is gone, and the input ends too.
pub struct Output<'a>(Mutex<&'a mut (dyn Write + Send)>);

impl<'a> Output<'a> {
    pub fn new(writer: &'a mut (dyn Write + Send)) -> Output<'a> {
        Output(Mutex::new(writer))
    }

    pub fn answer(&self, id: RequestId, response_result: Answer) {
        _ = Message::from(Response { id, response_result }).write(&mut *lock(&self.0));
    }

    pub fn notify(&self, method: &str, params: Value) {
        _ = Message::from(Notification { method: method.into(), params })
            .write(&mut *lock(&self.0));
    }

    /// A `Response` cannot hold any `id`.
    fn refuse(&self, id: &Value, code: ErrorCode, message: &str) {
        let text = json!({"jsonrpc": "2.0", "id": id, "error": refusal(code, message)}).to_string();
        let mut writer = lock(&self.0);
        _ = write!(writer, "Content-Length: {}\r\n\r\n{text}", text.len())
            .and_then(|()| writer.flush());
    }
}
