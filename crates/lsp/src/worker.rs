//! The thread that answers requests in their order, and checks the open documents while there are none.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use lsp_server::{ErrorCode, Request, RequestId};
use serde_json::json;

use crate::checking::{Cache, Cancellation, Checker, Inputs};
use crate::transport::{Output, guarded, refusal};
use crate::workspace::{Document, Workspace};
use crate::{features, lock};

const PUBLISH: &str = "textDocument/publishDiagnostics";

pub struct Worker<'a> {
    cache: &'a Cache,
    output: &'a Output<'a>,
    state: Mutex<State>,
    news: Condvar,
}

#[derive(Default)]
struct State {
    workspace: Workspace,
    /// The document that was edited last, which is checked first.
    edited: String,
    /// Each with the files as they were when it came.
    requests: VecDeque<(Request, Workspace)>,
    /// The request that is being answered; none for a check.
    running: Option<RequestId>,
    cancellation: Arc<Cancellation>,
    is_ending: bool,
}

enum Job {
    Answer(Request),
    /// Refuse a request whose answer would be of no use any more.
    Skip(RequestId),
    Check(Document),
    Forget(String),
}

impl<'a> Worker<'a> {
    pub fn new(cache: &'a Cache, output: &'a Output<'a>) -> Worker<'a> {
        Worker { cache, output, state: Mutex::default(), news: Condvar::new() }
    }

    /// Tells it that the files have changed, which makes any check that is under way useless.
    pub fn update(&self, workspace: &Workspace, edited: &str) {
        self.change(|state| {
            (state.workspace, state.edited) = (workspace.clone(), edited.into());
            state.cancel_if(None);
        });
    }

    pub fn submit(&self, request: Request) {
        self.change(|state| state.requests.push_back((request, state.workspace.clone())));
    }

    pub fn cancel(&self, id: &RequestId) {
        let waiting = self.change(|state| {
            state.cancel_if(Some(id));
            state.requests.remove(state.requests.iter().position(|it| it.0.id == *id)?)
        });
        if waiting.is_some() {
            let error = refusal(ErrorCode::RequestCanceled, "the request was cancelled");
            self.output.answer(id.clone(), Err(error));
        }
    }

    /// Has it check no more, and end once it has answered the requests; or at once, if nobody `waits`.
    pub fn finish(&self, waits: bool) {
        self.change(|state| {
            state.is_ending = true;
            state.requests.retain(|_| waits);
            if !waits || state.running.is_none() {
                state.cancellation.ask();
            }
        });
    }

    fn change<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let outcome = change(&mut lock(&self.state));
        self.news.notify_one();
        outcome
    }

    pub fn run(&self) {
        let mut published = HashMap::new();
        while let Some((job, checker)) = self.next(&published) {
            match job {
                Job::Answer(Request { id, method, params }) => {
                    let answer = guarded(|| features::answer(&checker, &method, &params));
                    self.output.answer(id, checker.cancellation.check().and(answer));
                }
                Job::Skip(id) => {
                    self.output.answer(
                        id,
                        Err(refusal(ErrorCode::ContentModified, "the text has changed")),
                    );
                }
                Job::Check(document) => {
                    published
                        .extend(self.publish(&checker, &document).map(|it| (document.uri, it)));
                }
                Job::Forget(uri) => {
                    published.remove(&uri);
                    self.output.notify(PUBLISH, json!({"uri": uri, "diagnostics": []}));
                }
            }
            let open = lock(&self.state).workspace.open.clone();
            lock(&self.cache.checked).retain(|uri, _| open.contains_key(uri));
        }
    }

    fn next(&self, published: &HashMap<String, Inputs>) -> Option<(Job, Checker<'a>)> {
        let mut state = lock(&self.state);
        let (job, workspace) = loop {
            if let Some((request, then)) = state.requests.pop_front() {
                let uri = request.params["textDocument"]["uri"].as_str().unwrap_or_default();
                let source = |it: &Workspace| it.open.get(uri).map(|it| it.source.clone());
                let is_outdated = features::is_routine(&request.method)
                    && source(&then) != source(&state.workspace);
                break (
                    if is_outdated { Job::Skip(request.id) } else { Job::Answer(request) },
                    then,
                );
            }
            if state.is_ending {
                return None;
            }
            let now = &state.workspace;
            let closed = published.keys().find(|uri| !now.open.contains_key(*uri));
            let is_due =
                |it: &&Document| published.get(&it.uri).is_none_or(|last| !last.hold(it, now));
            let due =
                || now.open.get(&state.edited).into_iter().chain(now.open.values()).find(is_due);
            match closed.cloned().map(Job::Forget).or_else(|| due().cloned().map(Job::Check)) {
                Some(job) => break (job, now.clone()),
                None => state = self.news.wait(state).unwrap_or_else(PoisonError::into_inner),
            }
        };
        state.running =
            if let Job::Answer(request) = &job { Some(request.id.clone()) } else { None };
        state.cancellation = Arc::default();
        Some((
            job,
            Checker { workspace, cache: self.cache, cancellation: state.cancellation.clone() },
        ))
    }

    /// Gives what the diagnostics were made from, unless the check was cancelled.
    fn publish(&self, checker: &Checker<'_>, document: &Document) -> Option<Inputs> {
        let outcome = guarded(|| {
            let checked = checker.current(document)?;
            let diagnostics = features::diagnostics::all(checker, &checked);
            let params = json!({"uri": document.uri, "version": document.version, "diagnostics": diagnostics});
            self.output.notify(PUBLISH, params);
            // So that the first completion does not have to make it.
            checked.manual();
            Ok(checked.inputs.clone())
        });
        let failed = |error: lsp_server::ResponseError| {
            checker.cancellation.check().ok()?;
            let message = format!("cannot check {}: {}", document.uri, error.message);
            self.output.notify("window/logMessage", json!({"type": 1, "message": message}));
            Some(Inputs {
                source: document.source.clone(),
                epoch: checker.workspace.epoch,
                files: HashMap::new(),
            })
        };
        outcome.map_or_else(failed, Some)
    }
}

impl State {
    fn cancel_if(&self, running: Option<&RequestId>) {
        if self.running.as_ref() == running {
            self.cancellation.ask();
        }
    }
}
