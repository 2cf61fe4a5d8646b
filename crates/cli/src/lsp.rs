//! `osier lsp`: the language server, with each file's project taken from its `osier.toml`.

use std::path::Path;

use osier::{Error, Symbol};
use osier_lsp::Server;

use crate::args::{Settings, Unbound};
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::input;
use crate::project::Project;

pub fn serve(settings: Settings, console: &Console) -> Outcome {
    let server = Server::with_projects(move |folder| {
        project(folder, &settings).map_err(|failure| match failure {
            Failure::Program(error) | Failure::Undecodable(error) => error,
            Failure::Usage(message) => Error::host(message),
            Failure::Output(_) | Failure::Finished(_) => Error::host("cannot read the project"),
        })
    });
    server.serve_stdio().map_err(|error| {
        console.complain(error.to_string());
        Failure::Finished(1)
    })
}

fn project(folder: &Path, settings: &Settings) -> Outcome<osier_lsp::Project> {
    let found = Project::of(folder)?;
    let (language, unbound) = (settings.lang, settings.unbound);
    let project = osier_lsp::Project::default()
        .style(found.style())
        .library_path(settings.library_path().chain(found.library_path))
        .prepare(move |engine| {
            if unbound == Unbound::Symbol {
                engine.set_resolver(|_, name| Ok(Some(Symbol(name.into()))));
            }
            language.map_or(Ok(()), |it| engine.set_language(it.name()))
        });
    let vocabulary = found.vocabulary.as_deref().map(input::vocabulary).transpose()?;
    Ok(vocabulary.into_iter().fold(project, osier_lsp::Project::vocabulary))
}
