//! `osier dap`: runs the program that an editor launches, under its debugger.

use std::io::{self, Write};

use osier::Engine;
use osier::eval::Role;
use osier_dap::Session;

use crate::args::Settings;
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::input;
use crate::project::Project;
use crate::session::{self, Program};

pub fn serve(settings: &Settings) -> Outcome {
    let Some(mut editor) = Session::accept(io::stdin(), io::stdout()) else { return Ok(()) };
    match open(&editor, settings) {
        Ok((program, mut engine)) => {
            // The standard streams carry the protocol.
            engine.set_input(io::empty());
            engine.set_output(editor.output());
            engine.set_error_output(editor.error_output());
            let mut status = 0;
            if editor.attach(&mut engine)
                && let Err(error) = program.run(&mut engine, Role::Program, &Console::plain())
            {
                let failure = Failure::from(error);
                _ = editor.error_output().write_all(text_of(&failure).as_bytes());
                status = failure.status();
            }
            editor.finish(status.into());
        }
        Err(failure) => editor.refuse(text_of(&failure).trim_end()),
    }
    editor.wait();
    Ok(())
}

fn open(editor: &Session, settings: &Settings) -> Outcome<(Program, Engine)> {
    let path = editor.program().filter(|path| !input::is_stdin(path));
    let path = path.ok_or_else(|| Failure::usage("launch needs `program`, the path of a file"))?;
    if let Some(folder) = editor.folder() {
        std::env::set_current_dir(folder).map_err(|error| Failure::unreadable(folder, &error))?;
    }
    let name = path.to_string_lossy().into_owned();
    let command_line = Vec::from_iter([name].into_iter().chain(editor.arguments()));
    let (program, mut engine) =
        session::open(input::file(path, settings)?, settings, &command_line)?;
    Project::of(path)?.library_path.into_iter().for_each(|folder| engine.add_library_path(folder));
    Ok((program, engine))
}

fn text_of(failure: &Failure) -> String {
    match failure {
        Failure::Program(error) | Failure::Undecodable(error) if !failure.is_final() => {
            Console::plain().render(error)
        }
        Failure::Usage(message) => message.clone(),
        _ => String::new(),
    }
}
