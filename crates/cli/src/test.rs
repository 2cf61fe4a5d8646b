//! `osier test`.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;

use osier::testing::{FileReport, Report, Runner, is_test_file};
use osier::{ErrorKind, Source, Vocabulary};

use crate::args::{Settings, Test};
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::project::{self, Project};
use crate::{input, session};

pub fn run(args: &Test, settings: &Settings, console: &Console) -> Outcome {
    let (files, is_complete) = find(&args.paths, settings, console)?;
    let mut projects: HashMap<&str, (Vec<PathBuf>, Option<Vocabulary>)> = HashMap::new();
    for file in &files {
        let project = Project::of(file.path().unwrap_or(".".as_ref()))?;
        let vocabulary = project.vocabulary.as_deref().map(input::vocabulary).transpose()?;
        projects.insert(file.name(), (project.library_path, vocabulary));
    }
    // The report of an earlier run must not outlive this one, even if this one is killed.
    let create = |path: &PathBuf| File::create(path).map_err(|it| Failure::unwritable(path, &it));
    let junit = args.junit.as_ref().map(create).transpose()?;

    let engine = |file: &Source| {
        let mut engine = session::engine(settings, &[file.name().into()])?;
        let (library_path, vocabulary) = &projects[file.name()];
        library_path.iter().for_each(|folder| engine.add_library_path(folder));
        vocabulary.iter().try_for_each(|vocabulary| engine.assume(vocabulary))?;
        Ok(engine)
    };
    let runner = args.filter.iter().fold(Runner::new(), Runner::filter);
    let runner = args.jobs.into_iter().fold(runner, Runner::jobs);
    // The status tells of the tests, also if nobody reads the report to its end.
    let report = runner.run_with_progress(&files, engine, |file| _ = show(file, args, console));
    _ = console.print(format_args!("total: {report}\n"));
    if let Some((mut file, path)) = junit.zip(args.junit.as_ref()) {
        file.write_all(report.junit().as_bytes()).map_err(|it| Failure::unwritable(path, &it))?;
    }
    if report.summary() == Default::default() {
        console.complain(match args.filter.is_empty() || files.is_empty() {
            true => "no test was found",
            false => "no test's name matches the filter",
        });
    }
    match status(&report) {
        _ if !is_complete => Err(Failure::Finished(2)),
        0 => Ok(()),
        status => Err(Failure::Finished(status)),
    }
}

/// The files that `paths` name, and the files of tests in the folders that they name. Tells also whether
/// all could be read.
fn find(paths: &[PathBuf], settings: &Settings, console: &Console) -> Outcome<(Vec<Source>, bool)> {
    let (mut files, mut seen, mut is_complete) = (Vec::new(), HashSet::new(), true);
    for path in project::files(paths, &["scm", "ss", "sps"])? {
        match input::file(&path, settings) {
            Ok(file) if paths.contains(&path) || is_test_file(&file) => {
                files.extend(seen.insert(path.canonicalize().unwrap_or(path)).then_some(file));
            }
            Ok(_) => {}
            Err(failure) => {
                console.report_failure(&failure);
                is_complete = false;
            }
        }
    }
    Ok((files, is_complete))
}

fn show(file: &FileReport, args: &Test, console: &Console) -> Outcome {
    let has_failed = file.diagnostics().next().is_some();
    if !has_failed && file.tests().is_empty() && !args.filter.is_empty() {
        return Ok(());
    }
    file.diagnostics().for_each(|diagnostic| console.report(diagnostic));
    let (name, output) = (file.name(), file.output());
    if (has_failed || args.show_output) && !output.is_empty() {
        let output = output.strip_suffix('\n').unwrap_or(output);
        console.print(format_args!("{name} printed:\n{output}\n"))?;
    }
    console.print(format_args!("{name}: {}\n", file.summary()))
}

fn status(report: &Report) -> u8 {
    let mut kinds = report.files().iter().flat_map(FileReport::diagnostics).map(|it| it.kind());
    match report.summary().errors > 0 && kinds.all(|kind| matches!(kind, ErrorKind::Limit)) {
        true => 3,
        false => u8::from(!report.is_success()),
    }
}
