//! `osier fmt`: formats files in place, or shows what that would change.

mod save;

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use osier::{Engine, LANGUAGES};
use osier_reader::{LangLine, Source};
use similar::TextDiff;

use crate::args::{Fmt, Settings};
use crate::console::Console;
use crate::failure::{Failure, Outcome, reason};
use crate::project::{self, Project};
use crate::session::Program;
use crate::{input, session};

/// Scheme's other extensions. Such a file is formatted if it is named, but not sought in a folder.
const OTHER_EXTENSIONS: [&str; 4] = ["sps", "sls", "sch", "rkt"];
/// After this long, a difference is still right but no longer the shortest.
const DIFF_TIME: Duration = Duration::from_secs(1);

pub fn files(args: &Fmt, settings: &Settings, console: &Console) -> Outcome {
    let lisps = LANGUAGES.iter().filter(|language| language.reader_options().is_some());
    let extensions = Vec::from_iter(lisps.flat_map(|language| language.extensions()).copied());
    let paths = project::files(&args.paths, &extensions)?;
    // A wrong `osier.toml` is reported once, and before any file is changed.
    let projects = paths.iter().map(|path| Project::of(path)).collect::<Outcome<Vec<_>>>()?;
    let (mut engine, mut status) = (session::engine(settings, &[])?, 0);
    for (path, project) in paths.iter().zip(&projects) {
        if let Err(failure) = file(path, project, args, &mut engine, settings, console) {
            console.report_failure(&failure);
            status = status.max(failure.status());
        }
    }
    if status == 0 { Ok(()) } else { Err(Failure::Finished(status)) }
}

fn file(
    path: &Path,
    project: &Project,
    args: &Fmt,
    engine: &mut Engine,
    settings: &Settings,
    console: &Console,
) -> Outcome {
    let (source, bytes) = input::file_with_bytes(path, settings)?;
    // The text of many other languages reads as Scheme, and would lose its layout.
    let is_named = path.extension().is_some_and(|extension| {
        let mut own = LANGUAGES.iter().flat_map(|language| language.extensions());
        own.any(|it| extension == *it) || OTHER_EXTENSIONS.iter().any(|it| extension == *it)
    });
    let first_line = source.text().lines().next().unwrap_or_default();
    let is_declared = LangLine::find(&source).is_some()
        || first_line.starts_with("#!") && first_line.contains("osier");
    if !(is_named || is_declared || settings.lang.is_some() || input::is_stdin(path)) {
        let name = source.name();
        return Err(Failure::usage(format!("cannot tell the language of {name}; give `--lang`")));
    }
    let Program { source, language, .. } = Program::new(source, settings.lang, engine)?;
    let Some(options) = language.reader_options() else {
        let (name, language) = (source.name(), language.name());
        return Err(Failure::usage(format!("cannot format {name}: {language} has no formatter")));
    };
    let text = osier_format::format(&source, &project.style().options(options))?;
    let encoded = || save::encode_like(&text, source.text(), &bytes);
    if input::is_stdin(path) && !args.check {
        let mut out = io::stdout().lock();
        out.write_all(&encoded()).and_then(|()| out.flush()).map_err(Failure::Output)
    } else if text == source.text() {
        Ok(())
    } else if args.check {
        // The check has failed even if nobody reads the difference.
        print_difference(&source, &text, console).unwrap_or_else(|it| console.report_failure(&it));
        Err(Failure::Finished(1))
    } else {
        save::replace(path, &encoded()).map_err(|error| {
            Failure::usage(format!("cannot write {}: {}", path.display(), reason(&error)))
        })
    }
}

fn print_difference(source: &Source, text: &str, console: &Console) -> Outcome {
    let difference = TextDiff::configure().timeout(DIFF_TIME).diff_lines(source.text(), text);
    console.print(difference.unified_diff().header(source.name(), source.name()))
}
