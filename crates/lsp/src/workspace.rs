//! The files as the editor sees them: those that are open, and under them those on the disk.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use osier::{LANGUAGES, Source, Span};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::{Value, json};

use crate::positions::{Encoding, Lines};

const LARGEST_FILE: u64 = 64 << 20;
/// A search of the folders looks at no more entries, so that it ends in a home folder too.
const MOST_ENTRIES: usize = 200_000;
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

#[derive(Clone)]
pub struct Document {
    pub uri: String,
    /// Its path, if it has one, has no links in it.
    pub source: Source,
    pub version: Option<i64>,
    /// What the editor takes its language for.
    pub language: String,
}

impl Document {
    pub fn new(uri: &str, text: &str) -> Document {
        let source = match path_of(uri).map(|path| real(&path)) {
            Some(path) => Source::new(path.to_string_lossy(), text).with_path(path),
            None => Source::new(uri, text),
        };
        Document { uri: uri.into(), source, version: None, language: String::new() }
    }

    pub fn with_text(&self, text: String) -> Document {
        let source = Source::new(self.source.name(), text);
        Document {
            source: self.source.path().into_iter().fold(source, Source::with_path),
            ..self.clone()
        }
    }

    pub fn folder(&self) -> Option<&Path> {
        self.source.path()?.parent()
    }
}

/// The files at one moment. A clone is cheap.
#[derive(Clone, Default)]
pub struct Workspace {
    pub open: Arc<BTreeMap<String, Document>>,
    pub roots: Vec<PathBuf>,
    pub encoding: Encoding,
    /// Rises whenever the disk may have changed.
    pub epoch: u64,
}

impl Workspace {
    pub fn put(&mut self, document: Document) {
        Arc::make_mut(&mut self.open).insert(document.uri.clone(), document);
    }

    /// The open document that has the [real] `path`.
    pub fn open_at(&self, path: &Path) -> Option<&Document> {
        self.open.values().find(|it| it.source.path() == Some(path))
    }

    pub fn document(&self, uri: &str) -> Option<Document> {
        let saved = || self.document_at(&real(&path_of(uri)?));
        self.open.get(uri).cloned().or_else(saved)
    }

    pub fn document_at(&self, path: &Path) -> Option<Document> {
        let saved = || Some(Document::new(&uri_of(path), std::str::from_utf8(&read(path)?).ok()?));
        self.open_at(path).cloned().or_else(saved)
    }

    /// The open documents, and the scripts below the roots. If `near` lies outside those, also the
    /// scripts beside it.
    pub fn documents(&self, near: Option<&Document>) -> Vec<Document> {
        let beside = near.and_then(Document::folder).filter(|it| !self.is_within(it));
        let roots = self.roots.iter().map(|root| (root.clone(), true));
        let mut folders = Vec::from_iter(roots.chain(beside.map(|it| (it.into(), false))));
        let (mut paths, mut room) = (BTreeSet::new(), MOST_ENTRIES);
        while let Some((folder, is_deep)) = folders.pop() {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(room) {
                room -= 1;
                let path = entry.path();
                match entry.file_type() {
                    _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
                    // Cargo and other tools mark their output so.
                    Ok(it) if it.is_dir() && is_deep && !path.join("CACHEDIR.TAG").exists() => {
                        folders.push((path, true));
                    }
                    Ok(it) if it.is_file() && is_script(&path) => _ = paths.insert(path),
                    _ => {}
                }
            }
        }
        let saved = paths
            .iter()
            .filter(|it| self.open_at(it).is_none())
            .filter_map(|it| self.document_at(it));
        self.open.values().cloned().chain(saved).collect()
    }

    pub fn is_within(&self, path: &Path) -> bool {
        self.roots.iter().any(|root| path.starts_with(root))
    }
}

fn is_script(path: &Path) -> bool {
    let mut known = LANGUAGES.iter().flat_map(|it| it.extensions());
    path.extension().is_some_and(|own| known.any(|it| own == *it))
}

/// The text of a file in UTF-8, as an editor would show it; or its bytes, if it is no text. A device or a
/// pipe might never end, and is taken to be absent.
pub fn read(path: &Path) -> Option<Vec<u8>> {
    let facts = fs::metadata(path).ok().filter(|it| it.is_file() && it.len() <= LARGEST_FILE)?;
    let mut bytes = Vec::new();
    File::open(path).ok()?.take(facts.len()).read_to_end(&mut bytes).ok()?;
    Some(
        Source::decode("", &bytes)
            .map_or(bytes, |it| it.text().trim_start_matches('\u{feff}').into()),
    )
}

/// Whether `path` names another machine, to which Windows would log in.
pub fn is_remote(path: &Path) -> bool {
    use std::path::Prefix::{Disk, VerbatimDisk};
    matches!(path.components().next(), Some(Component::Prefix(it)) if !matches!(it.kind(), Disk(_) | VerbatimDisk(_)))
}

/// The one name of a file, which need not have been saved yet.
pub fn real(path: &Path) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    let found = path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into());
    // Windows gives a form in which `..` and `/` mean nothing.
    let plain = found
        .to_str()
        .and_then(|it| it.strip_prefix(r"\\?\"))
        .filter(|it| it.get(1..2) == Some(":"));
    plain.map(PathBuf::from).unwrap_or(found)
}

pub fn path_of(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let path = percent_decode_str(rest).decode_utf8().ok()?;
    let path = if cfg!(windows) { path.trim_start_matches('/') } else { &path };
    Some(PathBuf::from(path)).filter(|it| it.is_absolute())
}

fn uri_of(path: &Path) -> String {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", percent_encode(path.trim_start_matches('/').as_bytes(), ESCAPED))
}

/// Spans of any files, as the client names them.
pub struct Places<'a> {
    workspace: &'a Workspace,
    uris: HashMap<String, String>,
    lines: HashMap<usize, Lines>,
}

impl Places<'_> {
    pub fn new(workspace: &Workspace) -> Places<'_> {
        Places { workspace, uris: HashMap::new(), lines: HashMap::new() }
    }

    /// None for a text that is no document, such as one that the host has loaded.
    pub fn uri(&mut self, span: &Span) -> Option<&str> {
        let source = span.source()?;
        if !self.uris.contains_key(source.name()) {
            let uri = match source.path().map(real) {
                Some(path) => {
                    self.workspace.open_at(&path).map_or_else(|| uri_of(&path), |it| it.uri.clone())
                }
                None => self.workspace.open.get(source.name())?.uri.clone(),
            };
            self.uris.insert(source.name().into(), uri);
        }
        self.uris.get(source.name()).map(String::as_str)
    }

    /// What is the same for a place, by whichever analysis its file was read.
    pub fn key(&mut self, span: &Span) -> Option<(String, usize)> {
        Some((self.uri(span)?.into(), span.range().start))
    }

    pub fn range(&mut self, span: &Span) -> Value {
        let Some(source) = span.source() else { return Value::Null };
        let lines = self.lines.entry(source.text().as_ptr().addr());
        lines.or_insert_with(|| Lines::new(source, self.workspace.encoding)).range(span.range())
    }

    pub fn location(&mut self, span: &Span) -> Option<Value> {
        let uri = self.uri(span)?.to_owned();
        Some(json!({"uri": uri, "range": self.range(span)}))
    }

    pub fn edit(&mut self, span: &Span, text: &str) -> Value {
        json!({"range": self.range(span), "newText": text})
    }
}
