//! A frozen program whose last form is evaluated again and again.

use std::io;

use osier::eval::Role;
use osier::{Context, Engine, Grant, Procedure, Result, Snapshot, Value};
use osier_ast::{Def, Exp};
use osier_reader::{Diagnostic, Source};

use crate::args::{Output, Settings};
use crate::console::Console;
use crate::session::{INPUT, Program};

/// What threads share: a snapshot, and the last form as a procedure in it.
pub struct Rule {
    snapshot: Snapshot,
    last_form: Procedure,
    grants: Vec<Grant>,
    command_line: Vec<String>,
    /// The most bytes that a record can have and still fit in the memory limit.
    pub longest_record: usize,
}

impl Rule {
    /// Runs all of a program but its last form, and freezes the outcome.
    pub fn new(
        program: &Program,
        mut engine: Engine,
        settings: &Settings,
        command_line: Vec<String>,
        console: &Console,
    ) -> Result<Rule> {
        // It is compiled before the freeze, so that its constants are frozen too.
        let last_form = engine.evaluate(|cx| compile_last_form(program, cx, console))?;
        if engine.get::<Value>(INPUT).is_ok() {
            return Err(unfit("the program defines `input`, which is the name of each record"));
        }
        // One record must not affect another, as it could through a file.
        let grants = settings.grants().filter(|&grant| grant != Grant::Files).collect();
        let longest_record = settings.limits().max_memory();
        Ok(Rule { snapshot: engine.freeze()?, last_form, grants, command_line, longest_record })
    }

    /// An engine for one thread.
    pub fn engine(&self) -> Engine {
        let mut engine = self.snapshot.engine();
        self.grants.iter().for_each(|&grant| engine.grant(grant));
        engine.take_over_console();
        engine.set_command_line(&self.command_line);
        engine.set_input(io::empty());
        engine.capture_output();
        engine
    }

    /// Evaluates the last form for `record`, within the limits. Adds to `out` what it prints, and
    /// then its value unless that is unspecified.
    pub fn apply(
        &self,
        engine: &mut Engine,
        record: Source,
        output: Output,
        out: &mut String,
    ) -> Result<()> {
        let line = engine.evaluate(|cx| {
            let record = cx.read_json(record)?;
            cx.set(INPUT, record)?;
            match (cx.purely(|cx| cx.call::<Value>(&self.last_form, ()))?, output) {
                (value, _) if value.is_unspecified() => Ok(None),
                (value, Output::Text) => cx.write(&value).map(Some),
                (value, Output::Json) => cx.write_json(&value).map(Some),
            }
        });
        out.push_str(&engine.take_output());
        line.map(|line| out.extend(line.iter().flat_map(|line| [line, "\n"])))
    }
}

/// Runs the steps of the earlier forms. A form may be several steps.
fn compile_last_form(
    program: &Program,
    cx: &mut Context<'_>,
    console: &Console,
) -> Result<Procedure> {
    let (mut parsed, mut steps) = (program.parse(cx, Role::Program, console)?, Vec::new());
    let mut forms = program.language.read(&program.source)?;
    let last = forms.pop().ok_or_else(|| unfit("the program is empty"))?.span.clone();
    for count in 0.. {
        let Some(tree) = cx.next_tree(&mut parsed)? else { break };
        // An included expression has its place in another file.
        let is_earlier = match tree.span().source() == last.source() {
            true => tree.span().range().start < last.range().start,
            false => count < forms.len(),
        };
        if is_earlier {
            cx.compile_tree(&tree).and_then(|step| cx.call::<()>(&step, ()))?;
        } else {
            steps.push(tree);
        }
    }
    match &Exp::sequence(steps, last) {
        Exp::Def { def, span }
            if !def.walk().all(|def| matches!(def, Def::Seq(_) | Def::Exp(_))) =>
        {
            Err(unfit("the program ends with a definition").at(span, ""))
        }
        tree => cx.compile_tree(tree),
    }
}

fn unfit(message: &str) -> Diagnostic {
    Diagnostic::error("osier::run::unfit_for_each", message)
        .with_help("with `--each`, the last form is an expression to evaluate for each `input`")
}
