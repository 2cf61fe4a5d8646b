//! A debug adapter: lets an editor debug the scripts of an [`Engine`], by the Debug Adapter Protocol.
//!
//! It takes the editor's requests from one stream, and writes responses and events to another. It runs
//! no program itself: the host does, as it would with no debugger.
//!
//! This crate is a stable boundary: what its documentation shows keeps working in later releases.
//!
//! ```
//! use osier::Engine;
//! use osier_dap::Session;
//!
//! # let framed = |json: &str| format!("Content-Length: {}\r\n\r\n{json}", json.len());
//! # let request = framed(r#"{"seq": 1, "type": "request", "command": "attach"}"#);
//! # let (from_editor, to_editor) = (std::io::Cursor::new(request), std::io::sink());
//! let mut engine = Engine::new();
//! let mut session = Session::accept(from_editor, to_editor).unwrap();
//! session.attach(&mut engine);
//! assert_eq!(engine.eval::<u32>("(* 6 7)")?, 42);
//! session.finish(0);
//! # Ok::<(), osier::Error>(())
//! ```

#![forbid(unsafe_code)]

mod breakpoints;
mod inspection;
mod output;
mod requests;
mod shared;
mod stops;
mod wire;

use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use osier::Engine;
use serde_json::json;

use output::Output;
use shared::Shared;
use stops::Stops;
use wire::Request;

/// The connection with one editor. Once it is dropped, scripts no longer stop.
pub struct Session {
    shared: Arc<Shared>,
    /// The editor's `launch` or `attach`.
    start: Request,
    is_answered: bool,
    reader: Option<JoinHandle<()>>,
}

impl Session {
    /// Serves an editor until it asks to launch or to attach; `None` if it leaves before that.
    ///
    /// A thread reads `input` until that ends or the editor disconnects. Whoever can write to it can
    /// evaluate anything that the engine's scripts can.
    pub fn accept(
        input: impl Read + Send + 'static,
        output: impl Write + Send + 'static,
    ) -> Option<Session> {
        let shared = Arc::new(Shared::new(output));
        let for_reader = Arc::clone(&shared);
        let reader =
            thread::Builder::new().spawn(move || requests::serve(&for_reader, input)).ok()?;
        let start = shared.wait_until(|state| state.start.is_some()).start.clone()?;
        Some(Session { shared, start, is_answered: false, reader: Some(reader) })
    }

    /// The `program` that the editor wants launched.
    pub fn program(&self) -> Option<&Path> {
        self.start.text("program").map(Path::new)
    }

    /// The `args` that it gives the program.
    pub fn arguments(&self) -> Vec<String> {
        let words = self.start.list("args").iter();
        words.map(|word| word.as_str().map_or_else(|| word.to_string(), String::from)).collect()
    }

    /// The `cwd` that it wants the program run in.
    pub fn folder(&self) -> Option<&Path> {
        self.start.text("cwd").filter(|folder| !folder.is_empty()).map(Path::new)
    }

    /// Puts the editor in charge of the scripts that `engine` loads from now on, and waits until it has
    /// set its breakpoints. Tells whether it is still there.
    ///
    /// If the editor has asked to `launch`, its leaving [interrupts](Engine::interrupt) the engine. If
    /// it has asked to `attach`, the script runs on.
    pub fn attach(&mut self, engine: &mut Engine) -> bool {
        if self.start.arguments["noDebug"] != true {
            engine.attach_debugger(Stops::new(Arc::clone(&self.shared)));
        }
        self.answer(Ok(json!({})));
        let mut state = self.shared.wait_until(|state| state.is_configured);
        state.interrupt = Some(engine.interrupt());
        if self.start.arguments["stopOnEntry"] == true {
            state.pause = Some("entry");
        }
        !state.is_closed
    }

    /// Tells the editor why its program cannot be started.
    pub fn refuse(&mut self, reason: &str) {
        self.answer(Err(reason.into()));
    }

    fn answer(&mut self, outcome: wire::Outcome) {
        if !std::mem::replace(&mut self.is_answered, true) {
            self.shared.wire.respond(&self.start, outcome);
        }
    }

    /// A writer to the editor's console, for [`Engine::set_output`].
    pub fn output(&self) -> impl Write + Send + use<> {
        Output::new(Arc::clone(&self.shared), "stdout")
    }

    /// The same for [`Engine::set_error_output`], and for the host's own reports.
    pub fn error_output(&self) -> impl Write + Send + use<> {
        Output::new(Arc::clone(&self.shared), "stderr")
    }

    /// Tells the editor that the program has ended with `status`.
    pub fn finish(&mut self, status: i32) {
        self.end(Some(status));
    }

    fn end(&mut self, status: Option<i32>) {
        if self.shared.close(false) {
            status.inspect(|status| self.shared.wire.event("exited", json!({"exitCode": status})));
            self.shared.wire.event("terminated", json!({}));
        }
    }

    /// Waits until the editor has left. A process that is about to exit does so, or the editor's last
    /// request would get no response.
    pub fn wait(mut self) {
        _ = self.reader.take().map(JoinHandle::join);
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.refuse("the host has ended the session");
        self.end(None);
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").finish_non_exhaustive()
    }
}
