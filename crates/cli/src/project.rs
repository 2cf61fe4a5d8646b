//! What the tools share: `osier.toml`, and the files of a project. Running a program reads neither.

use std::fs;
use std::ops::Range;
use std::path::{self, Path, PathBuf};

use osier_format::{Indent, Style};
use osier_reader::{Diagnostic, Source};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::failure::{Failure, Outcome};

const FILE_NAME: &str = "osier.toml";
/// The `version` of the file. It rises when a change could alter what an older file means.
const VERSION: u8 = 1;
const KEYS: &str = "the keys are `version`, `library-path`, `vocabulary` and the table `[indent]`";

/// The commands that are newer than `osier NAME` for running a file of that name. Clap cannot remove
/// a command, so each has a second name that no argument can hold.
const TOOLS: [(&str, &str); 4] = [("fmt", "\0f"), ("test", "\0t"), ("lsp", "\0l"), ("dap", "\0d")];

/// The settings of an `osier.toml`. Its paths are absolute.
#[derive(Clone, Default)]
pub struct Project {
    pub library_path: Vec<PathBuf>,
    pub vocabulary: Option<PathBuf>,
    style: Style,
}

impl Project {
    /// That of the nearest `osier.toml` at or above a file or folder, which need not exist. If there
    /// is none, it is empty.
    pub fn of(path: &Path) -> Outcome<Project> {
        let Ok(path) = path::absolute(path) else { return Ok(Project::default()) };
        // Only the system knows what `..` leads to.
        let folder = path.ancestors().find(|it| it.is_dir()).and_then(|it| it.canonicalize().ok());
        let mut folders = folder.iter().flat_map(|folder| folder.ancestors());
        let Some(root) = folders.find(|it| it.join(FILE_NAME).is_file()) else {
            return Ok(Project::default());
        };
        let path = root.join(FILE_NAME);
        let bytes = fs::read(&path).map_err(|error| Failure::unreadable(&path, &error))?;
        let here = std::env::current_dir().unwrap_or_default();
        let name = path.strip_prefix(here).unwrap_or(&path).to_string_lossy();
        let project = Source::decode(name, &bytes).and_then(|source| File { source, root }.parse());
        project.map_err(Failure::Undecodable)
    }

    /// The style for Scheme, with the indentation of the project's macros.
    pub fn style(&self) -> Style {
        self.style.clone()
    }
}

struct File<'a> {
    source: Source,
    root: &'a Path,
}

type Value<'a> = Spanned<DeValue<'a>>;

impl File<'_> {
    fn parse(&self) -> Result<Project, Diagnostic> {
        let table = DeTable::parse(self.source.text()).map_err(|error| {
            self.error(
                error.span().unwrap_or(0..0),
                format!("this is not TOML: {}", error.message()),
            )
        })?;
        let (table, mut project) = (table.into_inner(), Project::default());
        // A later version may have other keys, so this comes first.
        if let Some(version) = table.get("version").filter(|it| small_number(it) != Some(VERSION)) {
            let message = format!("this release of Osier reads only `version = {VERSION}`");
            return Err(self.error(version.span(), message));
        }
        for (key, value) in &table {
            let wrong =
                |shape| self.error(value.span(), format!("`{}` must be {shape}", key.get_ref()));
            match (&**key.get_ref(), value.get_ref()) {
                ("version", _) => {}
                ("library-path", DeValue::Array(folders)) => {
                    let paths = folders.iter().map(|folder| self.path(folder));
                    project.library_path = paths.collect::<Result<_, _>>()?;
                }
                ("library-path", _) => return Err(wrong("a list of folders, such as [\"lib\"]")),
                ("vocabulary", _) => match self.path(value)? {
                    // A device or a pipe could be read for ever.
                    path if path.exists() && !path.is_file() => {
                        return Err(wrong("a regular file"));
                    }
                    path => project.vocabulary = Some(path),
                },
                ("indent", DeValue::Table(macros)) => {
                    for (name, value) in macros {
                        project.style =
                            project.style.indent(&**name.get_ref(), self.indent(value)?);
                    }
                }
                ("indent", _) => return Err(wrong("a table, with a key for each macro")),
                (other, _) => {
                    let error = self.error(key.span(), format!("unknown key `{other}`"));
                    return Err(error.with_help(KEYS));
                }
            }
        }
        Ok(project)
    }

    fn path(&self, value: &Value<'_>) -> Result<PathBuf, Diagnostic> {
        let path = value.get_ref().as_str().map(|path| self.root.join(path));
        path.ok_or_else(|| self.error(value.span(), "a path must be a string"))
    }

    fn indent(&self, value: &Value<'_>) -> Result<Indent, Diagnostic> {
        match value.get_ref().as_str() {
            Some("call") => Ok(Indent::Call),
            Some("definition") => Ok(Indent::Definition),
            _ => small_number(value).map(Indent::Body).ok_or_else(|| {
                self.error(value.span(), "this is no indentation").with_help(
                    "give the number of operands before the body, \"definition\" or \"call\"",
                )
            }),
        }
    }

    fn error(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error("osier::read::project_file", message).at(self.source.span(range), "")
    }
}

fn small_number(value: &Value<'_>) -> Option<u8> {
    let integer = value.get_ref().as_integer()?;
    u8::from_str_radix(integer.as_str(), integer.radix()).ok()
}

/// `grammar` without each tool that `words` name and that is also the name of a regular file, so
/// that `osier test` runs such a file as it always has.
pub fn yield_to_files(mut grammar: clap::Command, words: &[String]) -> clap::Command {
    for (name, unspeakable) in TOOLS {
        let is_named = words.iter().take_while(|word| *word != "help").any(|word| word == name);
        if is_named && Path::new(name).is_file() && grammar.find_subcommand(name).is_some() {
            grammar = grammar.mut_subcommand(name, |tool| tool.name(unspeakable).hide(true));
        }
    }
    grammar
}

/// `paths`, with each folder replaced by the files below it that have one of `extensions`, sorted.
/// Hidden files and folders are passed over, and links to folders are not followed.
pub fn files(paths: &[PathBuf], extensions: &[&str]) -> Outcome<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        if path == "-" || !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let (start, mut folders) = (found.len(), vec![path.clone()]);
        while let Some(folder) = folders.pop() {
            let unreadable = |error| Failure::unreadable(&folder, &error);
            for entry in fs::read_dir(&folder).map_err(unreadable)? {
                let entry = entry.map_err(unreadable)?;
                if entry.file_name().as_encoded_bytes().starts_with(b".") {
                    continue;
                }
                let path = if *folder == *"." { entry.file_name().into() } else { entry.path() };
                let is_wanted =
                    path.extension().is_some_and(|it| extensions.iter().any(|e| it == *e));
                if entry.file_type().map_err(unreadable)?.is_dir() {
                    folders.push(path);
                } else if is_wanted && path.is_file() {
                    found.push(path);
                }
            }
        }
        found[start..].sort();
    }
    Ok(found)
}
