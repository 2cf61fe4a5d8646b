//! The breakpoints that the editor has set.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use osier::Source;
use serde_json::json;

use crate::wire::{Outcome, Request};

#[derive(Clone)]
pub struct Breakpoint {
    pub id: usize,
    pub condition: Option<String>,
    file: PathBuf,
}

#[derive(Default)]
pub struct Breakpoints {
    /// Nearly every line that runs has none, and that is found without a look at its file's name.
    by_line: BTreeMap<usize, Vec<Breakpoint>>,
    last_id: usize,
    identities: HashMap<PathBuf, PathBuf>,
}

/// The file of `source`, or else the name that it goes by.
pub fn path_of(source: &Source) -> &Path {
    source.path().unwrap_or(Path::new(source.name()))
}

/// What is the same for all the ways to name a file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// For each line of a file, whether it is more than blanks or a comment.
fn lines_with_code(path: &Path) -> Option<Vec<bool>> {
    let source = Source::decode("", &path.is_file().then(|| fs::read(path))?.ok()?).ok()?;
    let has_code = |line: &str| line.trim_start().starts_with(|first| first != ';');
    Some(source.text().lines().map(has_code).collect())
}

impl Breakpoints {
    /// Replaces those of one file.
    pub fn set(&mut self, request: &Request, line_shift: usize) -> Outcome {
        let source = &request.arguments["source"];
        let name = source["path"].as_str().or(source["name"].as_str());
        let file = identity(Path::new(name.ok_or("the source has no path")?));
        self.by_line.retain(|_, all| {
            all.retain(|it| it.file != file);
            !all.is_empty()
        });
        let has_code = lines_with_code(&file);
        let placed = request.list("breakpoints").iter().map(|wanted| {
            let line = wanted["line"].as_u64().and_then(|it| u32::try_from(it).ok());
            let line = line.and_then(|it| (it as usize).checked_add(line_shift)).filter(|&it| it > 0);
            let line = line.and_then(|line| match &has_code {
                Some(has_code) => (line..=has_code.len()).find(|line| has_code[line - 1]),
                None => Some(line),
            });
            let Some(line) = line else {
                return json!({"verified": false, "message": "there is no code at or after this line"});
            };
            self.last_id += 1;
            let condition = wanted["condition"].as_str().filter(|it| !it.trim().is_empty());
            let (id, condition) = (self.last_id, condition.map(String::from));
            self.by_line.entry(line).or_default().push(Breakpoint { id, condition, file: file.clone() });
            json!({"id": id, "verified": true, "line": line - line_shift})
        });
        Ok(json!({"breakpoints": Vec::from_iter(placed)}))
    }

    pub fn at(&mut self, source: &Source, lines: RangeInclusive<usize>) -> Vec<Breakpoint> {
        let mut found = self.by_line.range(lines).flat_map(|(_, all)| all).peekable();
        if found.peek().is_none() {
            return Vec::new();
        }
        let path = path_of(source);
        let file = self.identities.entry(path.into()).or_insert_with(|| identity(path));
        found.filter(|it| it.file == *file).cloned().collect()
    }
}
