//! Having the checker analyse a document, and keeping what it finds for as long as that holds.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use lsp_server::ErrorCode;
use osier::eval::{Analysis, Language, Manual, Scheme};
use osier::reader::LangLine;
use osier::{Engine, Error, Interrupt, Source};
use serde_json::Value;

use crate::lock;
use crate::project::Project;
use crate::transport::{Answer, expected, refusal};
use crate::workspace::{self, Document, Workspace};

pub type FindProject = dyn Fn(&Path) -> osier::Result<Project> + Send + Sync;

/// What lasts from one request to the next.
pub struct Cache {
    find_project: Box<FindProject>,
    /// By their folders.
    pub projects: Mutex<HashMap<PathBuf, Arc<Setting>>>,
    /// The last analysis of each open document.
    pub checked: Mutex<HashMap<String, Arc<Checked>>>,
    /// For each file, a hash of its text and its symbols.
    pub symbols: Mutex<HashMap<String, (u64, Vec<Value>)>>,
}

impl Cache {
    pub fn new(find_project: Box<FindProject>) -> Cache {
        let (projects, checked, symbols) = Default::default();
        Cache { find_project, projects, checked, symbols }
    }
}

/// A project that has been found.
#[derive(Default)]
pub struct Setting {
    pub project: Project,
    /// Why the default stands in for it.
    error: Option<Error>,
    manuals: Mutex<HashMap<&'static str, Arc<Manual>>>,
}

impl Setting {
    pub fn manual(&self, language: &dyn Language) -> Arc<Manual> {
        let mut manuals = lock(&self.manuals);
        let manual = manuals.entry(language.name()).or_insert_with(|| {
            let hosts = self.project.vocabulary.iter().flat_map(|it| it.manual());
            Arc::new(Manual::new(hosts.chain(language.manual())))
        });
        manual.clone()
    }
}

/// What an analysis was made from.
#[derive(Clone)]
pub struct Inputs {
    pub source: Source,
    pub epoch: u64,
    /// The files that it has sought, each with its text if it was open.
    pub files: HashMap<PathBuf, Option<Source>>,
}

impl Inputs {
    pub fn hold(&self, document: &Document, workspace: &Workspace) -> bool {
        let is_same = |(path, source): (&PathBuf, &Option<Source>)| {
            workspace.open_at(path).map(|it| &it.source) == source.as_ref()
        };
        self.source == document.source
            && self.epoch == workspace.epoch
            && self.files.iter().all(is_same)
    }
}

pub struct Checked {
    pub analysis: Analysis,
    /// Those of the analysis, and those of the project and of a `#lang` line.
    pub diagnostics: Vec<Error>,
    pub language: &'static dyn Language,
    pub setting: Arc<Setting>,
    pub inputs: Inputs,
}

impl Checked {
    pub fn manual(&self) -> Arc<Manual> {
        self.setting.manual(self.language)
    }
}

/// Stops a piece of work, and the engine that it is using.
#[derive(Default)]
pub struct Cancellation {
    is_asked: AtomicBool,
    interrupt: Mutex<Interrupt>,
}

impl Cancellation {
    pub fn ask(&self) {
        self.is_asked.store(true, Ordering::SeqCst);
        lock(&self.interrupt).trigger();
    }

    pub fn check(&self) -> Answer<()> {
        match self.is_asked.load(Ordering::SeqCst) {
            true => Err(refusal(ErrorCode::RequestCanceled, "the request was cancelled")),
            false => Ok(()),
        }
    }
}

/// An engine that is ready for a document.
pub struct Prepared {
    pub engine: Engine,
    pub language: osier::Result<&'static dyn Language>,
    pub setting: Arc<Setting>,
    files: Arc<Mutex<HashMap<PathBuf, Option<Source>>>>,
}

/// All that one piece of work needs.
#[derive(Clone)]
pub struct Checker<'a> {
    pub workspace: Workspace,
    pub cache: &'a Cache,
    pub cancellation: Arc<Cancellation>,
}

impl Checker<'_> {
    /// The document that a request is about.
    pub fn document(&self, params: &Value) -> Answer<Document> {
        let uri = params["textDocument"]["uri"].as_str();
        uri.and_then(|it| self.workspace.document(it)).ok_or_else(|| expected("a known document"))
    }

    /// The document and the offset that a request is about.
    pub fn place(&self, params: &Value) -> Answer<(Document, usize)> {
        let document = self.document(params)?;
        let offset = self.workspace.encoding.offset(document.source.text(), &params["position"]);
        Ok((document, offset.ok_or_else(|| expected("a position"))?))
    }

    /// The last analysis of `document`, which may be of an earlier text.
    pub fn last(&self, document: &Document) -> Option<Arc<Checked>> {
        lock(&self.cache.checked).get(&document.uri).cloned()
    }

    /// An analysis of `document` as it is.
    pub fn current(&self, document: &Document) -> Answer<Arc<Checked>> {
        if let Some(last) =
            self.last(document).filter(|it| it.inputs.hold(document, &self.workspace))
        {
            return Ok(last);
        }
        let checked = Arc::new(self.analyse(document)?);
        if self.workspace.open.contains_key(&document.uri) {
            let _freed_after_the_lock =
                lock(&self.cache.checked).insert(document.uri.clone(), checked.clone());
        }
        Ok(checked)
    }

    /// A new analysis, which reads the disk again.
    pub fn analyse(&self, document: &Document) -> Answer<Checked> {
        let Prepared { mut engine, language, setting, files } = self.prepare(document)?;
        let (source, known) =
            (document.source.clone(), *language.as_ref().unwrap_or(&(&Scheme as _)));
        let analysis = engine.analyse(known, &source, setting.project.role());
        self.cancellation.check()?;
        let mut diagnostics = Vec::from_iter(setting.error.clone());
        match language {
            Ok(_) => {
                diagnostics.extend(LangLine::find(&source).and_then(|line| line.warning()));
                diagnostics.extend_from_slice(analysis.diagnostics());
            }
            Err(unknown) => diagnostics.push(unknown),
        }
        let inputs = Inputs { source, epoch: self.workspace.epoch, files: lock(&files).clone() };
        Ok(Checked { analysis, diagnostics, language: known, setting, inputs })
    }

    pub fn prepare(&self, document: &Document) -> Answer<Prepared> {
        let setting = self.setting(document);
        let mut engine = setting
            .project
            .engine()
            .map_err(|it| refusal(ErrorCode::RequestFailed, it.message()))?;
        *lock(&self.cancellation.interrupt) = engine.interrupt();
        self.cancellation.check()?;
        // An editor calls zLisp and Cell by their names only if it is told to. Scheme is its guess.
        if document.language != Scheme.name() {
            _ = engine.set_language(&document.language);
        }
        let language = engine.language_of(&document.source);
        language.iter().for_each(|it| _ = engine.set_language(it.name()));

        let files = Arc::<Mutex<HashMap<_, _>>>::default();
        let (workspace, sought) = (self.workspace.clone(), files.clone());
        engine.set_path_loader(move |path| {
            if workspace::is_remote(path) {
                return Ok(None);
            }
            let path = workspace::real(path);
            let open = workspace.open_at(&path).map(|it| it.source.clone());
            let contents =
                open.as_ref().map(|it| it.text().into()).or_else(|| workspace::read(&path));
            lock(&sought).insert(path, open);
            Ok(contents)
        });
        Ok(Prepared { engine, language, setting, files })
    }

    fn setting(&self, document: &Document) -> Arc<Setting> {
        let root = self.workspace.roots.first().map_or(Path::new("."), PathBuf::as_path);
        let folder = document.folder().unwrap_or(root);
        let mut projects = lock(&self.cache.projects);
        let setting = projects.entry(folder.into()).or_insert_with(|| {
            Arc::new(
                match (self.cache.find_project)(folder).and_then(|it| it.engine().map(|_| it)) {
                    Ok(project) => Setting { project, ..Setting::default() },
                    Err(error) => Setting { error: Some(error), ..Setting::default() },
                },
            )
        });
        setting.clone()
    }
}
