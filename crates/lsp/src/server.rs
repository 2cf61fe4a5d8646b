//! The life of a session, and the messages that change the documents.

use std::io::{self, BufRead, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;
use std::{fmt, thread};

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

use crate::checking::{Cache, Checker, FindProject};
use crate::positions::Encoding;
use crate::project::Project;
use crate::transport::{self, Output, guarded, refusal};
use crate::worker::Worker;
use crate::workspace::{self, Document, Workspace};
use crate::{features, lock};

/// A language server, for one session with an editor.
pub struct Server(Box<FindProject>);

impl Server {
    /// One to which all files belong to `project`.
    pub fn new(project: Project) -> Server {
        Server::with_projects(move |_| Ok(project.clone()))
    }

    /// One that asks `find` for the project of the files in a folder, and asks again once a file has been
    /// opened or saved. An error is shown at the start of those files.
    pub fn with_projects(
        find: impl Fn(&Path) -> osier::Result<Project> + Send + Sync + 'static,
    ) -> Server {
        Server(Box::new(find))
    }

    /// [Serves](Server::serve) on standard input and output, to which nothing else may write.
    pub fn serve_stdio(self) -> io::Result<()> {
        self.serve(io::stdin().lock(), io::stdout())
    }

    /// Serves an editor until it says `exit`, or `input` ends.
    ///
    /// # Errors
    ///
    /// If `input` fails, or the editor leaves without asking for a `shutdown`. The protocol then wants
    /// the exit status 1.
    pub fn serve(self, mut input: impl BufRead, output: impl Write + Send) -> io::Result<()> {
        self.run(&mut input, &mut BufWriter::new(output))
    }

    fn run(self, input: &mut dyn BufRead, output: &mut (dyn Write + Send)) -> io::Result<()> {
        let (cache, output) = (&Cache::new(self.0), &Output::new(output));
        let worker = &Worker::new(cache, output);
        thread::scope(|scope| {
            thread::Builder::new().name("osier-lsp".into()).spawn_scoped(scope, || worker.run())?;
            let (workspace, phase) = (Workspace::default(), Phase::New);
            Session { cache, output, worker, workspace, phase }.listen(input)
        })
    }
}

impl fmt::Debug for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Server").finish_non_exhaustive()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    New,
    Serving,
    ShutDown,
}

struct Session<'a> {
    cache: &'a Cache,
    output: &'a Output<'a>,
    worker: &'a Worker<'a>,
    workspace: Workspace,
    phase: Phase,
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.worker.finish(self.phase == Phase::ShutDown);
    }
}

impl Session<'_> {
    fn listen(mut self, input: &mut dyn BufRead) -> io::Result<()> {
        while let Some(message) = transport::receive(input, self.output)? {
            match message {
                Message::Request(request) => self.request(request),
                Message::Notification(it) if it.method == "exit" => break,
                Message::Notification(it) if self.phase == Phase::Serving => {
                    _ = self.notification(it)
                }
                _ => {}
            }
        }
        match self.phase {
            Phase::ShutDown => Ok(()),
            _ => Err(io::Error::other("the editor has left without asking for a shutdown")),
        }
    }

    fn request(&mut self, request: Request) {
        let answer = match (self.phase, request.method.as_str()) {
            (Phase::New, "initialize") => Ok(self.initialize(&request.params)),
            (Phase::New, _) => {
                Err(refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Phase::ShutDown, _) | (_, "initialize") => {
                Err(refusal(ErrorCode::InvalidRequest, "it is too late for this request"))
            }
            (_, "textDocument/completion") => {
                let (workspace, cancellation) = (self.workspace.clone(), Arc::default());
                let checker = Checker { workspace, cache: self.cache, cancellation };
                guarded(|| features::completion::complete(&checker, &request.params))
            }
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.worker.submit(request);
                return self.worker.finish(true);
            }
            _ => return self.worker.submit(request),
        };
        self.output.answer(request.id, answer);
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let encoding = Encoding::chosen(&params["capabilities"]["general"]["positionEncodings"]);
        let mut roots = folders(&params["workspaceFolders"]);
        if roots.is_empty() {
            roots = folders(&json!([{"uri": params["rootUri"]}]));
        }
        (self.workspace.roots, self.workspace.encoding, self.phase) =
            (roots, encoding, Phase::Serving);
        self.worker.update(&self.workspace, "");
        json!({
            "capabilities": features::capabilities(encoding),
            "serverInfo": {"name": "osier", "version": env!("CARGO_PKG_VERSION")},
        })
    }

    /// Gives `None` for one that is ill-formed or unknown, which changes nothing.
    fn notification(&mut self, Notification { method, params }: Notification) -> Option<()> {
        let about = &params["textDocument"];
        let (uri, version) = (about["uri"].as_str(), about["version"].as_i64());
        match method.as_str() {
            "$/cancelRequest" => {
                self.worker.cancel(&serde_json::from_value(params["id"].clone()).ok()?);
                return Some(());
            }
            "textDocument/didOpen" => {
                let language = about["languageId"].as_str().unwrap_or_default().into();
                self.workspace.put(Document {
                    version,
                    language,
                    ..Document::new(uri?, about["text"].as_str()?)
                });
            }
            "textDocument/didChange" => {
                let document = self.workspace.open.get(uri?)?;
                let mut text = document.source.text().to_owned();
                for change in params["contentChanges"].as_array()? {
                    let range = match &change["range"] {
                        Value::Null => 0..text.len(),
                        range => self.workspace.encoding.offsets(&text, range)?,
                    };
                    text.replace_range(range, change["text"].as_str()?);
                }
                self.workspace.put(Document { version, ..document.with_text(text) });
            }
            "textDocument/didClose" => _ = Arc::make_mut(&mut self.workspace.open).remove(uri?),
            "workspace/didChangeWorkspaceFolders" => {
                let removed = folders(&params["event"]["removed"]);
                self.workspace.roots.retain(|root| !removed.contains(root));
                self.workspace.roots.extend(folders(&params["event"]["added"]));
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.workspace.epoch += 1,
            _ => return None,
        }
        if method != "textDocument/didChange" {
            lock(&self.cache.projects).clear();
        }
        self.worker.update(&self.workspace, uri.unwrap_or_default());
        Some(())
    }
}

fn folders(list: &Value) -> Vec<std::path::PathBuf> {
    let uris = list.as_array().into_iter().flatten().filter_map(|it| it["uri"].as_str());
    uris.filter_map(workspace::path_of).map(|path| workspace::real(&path)).collect()
}
