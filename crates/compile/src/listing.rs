//! Bytecode in a form to be read.

use std::fmt;

use osier_ast::{Def, Exp};
use osier_reader::dump::{json_span, json_string};
use osier_reader::{Name, Span};
use osier_runtime::word::Word;
use osier_runtime::{Result, Value, print};
use rustc_hash::FxHashSet;

use crate::link::Linker;
use crate::pipeline;
use osier_vm::bytecode::{Field, Op, Place};
use osier_vm::tier::{Compiler, Job};
use osier_vm::{Code, Loader, immediate};

/// The `version` of [`Listing::to_json`]. It changes when a reader could break.
const JSON_VERSION: u32 = 1;

/// The bytecode of a top-level form and of the procedures in it. It displays as text, in which
/// `+` marks an instruction that runs in one step with the next. With `{:#}`, the compiler's tree
/// comes first, with what its passes have found.
///
/// The instructions themselves are no stable interface: they may change in any release.
#[derive(Clone, Debug)]
pub struct Listing {
    procedures: Vec<Procedure>,
    outlines: String,
}

#[derive(Clone, Debug)]
struct Procedure {
    name: Option<Name>,
    span: Span,
    lines: Vec<Line>,
    native_input: Option<String>,
}

#[derive(Clone, Debug)]
struct Line {
    op: String,
    is_fused: bool,
    operands: Vec<String>,
    span: Span,
}

/// The listing of each top-level form of `program`. Nothing runs, but its procedures are defined.
pub fn disassemble(
    linker: &mut Linker<'_, '_>,
    program: &[Exp],
    native: Option<&dyn Compiler>,
) -> Result<Vec<Listing>> {
    let thunks = program.iter().map(|exp| outlining(linker, |linker| thunk(linker, exp)));
    let thunks = thunks.collect::<Result<Vec<_>>>()?;
    let list = |(exp, (thunk, first)): (_, (_, String))| {
        let (procedures, others) =
            outlining(linker, |it| Listing::procedures(it, exp, thunk, native))?;
        Ok(Listing { procedures, outlines: first + &others })
    };
    program.iter().zip(thunks).map(list).collect()
}

/// What `work` gives, and the trees that were compiled for it.
fn outlining<'i, 'h, T>(
    linker: &mut Linker<'i, 'h>,
    work: impl FnOnce(&mut Linker<'i, 'h>) -> Result<T>,
) -> Result<(T, String)> {
    linker.tables.outlines = Some(String::new());
    let (outcome, outlines) = (work(linker), linker.tables.outlines.take());
    Ok((outcome?, outlines.unwrap_or_default()))
}

impl Listing {
    fn procedures<'h>(
        linker: &mut Linker<'_, 'h>,
        exp: &Exp,
        thunk: Value<'h>,
        native: Option<&dyn Compiler>,
    ) -> Result<Vec<Procedure>> {
        let mut pending = vec![thunk];
        let (mut seen, mut procedures) = (FxHashSet::default(), Vec::new());
        while let Some(value) = pending.pop() {
            pipeline::force(linker, value)?;
            let code = Code::from_value(value).or(Code::of(value));
            let Some((code, info)) = code.and_then(|code| Some((code, code.info()?))) else {
                continue;
            };
            if info.is_system || !seen.insert(code.as_value()) {
                continue;
            }
            let decoder = Decoder { loader: &linker.loader, code };
            let lines =
                (0..code.instr_count()).map(|index| decoder.line(index, info.place(index as u32)));
            let span = if procedures.is_empty() { exp.span() } else { &info.span };
            let job = Job { loader: &linker.loader, code, start: 1, is_contrary: false };
            procedures.push(Procedure {
                native_input: native
                    .filter(|_| !procedures.is_empty())
                    .and_then(|it| it.describe(&job)),
                name: info.name.clone(),
                span: span.clone(),
                lines: lines.collect(),
            });
            pending.extend(code.constants().rev());
        }
        Ok(procedures)
    }

    /// What the native tier would hand to Cranelift for each of its procedures, with no feedback on types.
    /// It is empty if that tier is off.
    pub fn native_input(&self) -> String {
        let text = |it: &Procedure| {
            Some(format!(
                "; {}, at {}\n{}\n",
                it.name.as_deref().unwrap_or("lambda"),
                it.span,
                it.native_input.as_ref()?
            ))
        };
        self.procedures.iter().filter_map(text).collect()
    }

    /// Writes `{"version": 1, "procedures": [procedure, …]}` on one line.
    ///
    /// The first procedure is the form itself. Each has a `name` (or null), a `span` and
    /// `instructions`, each of which has an `op`, its `operands` as text, and a `span` (or null).
    pub fn to_json(&self) -> String {
        fn array<T>(items: &[T], item: impl Fn(&T) -> String) -> String {
            format!("[{}]", items.iter().map(item).collect::<Vec<_>>().join(","))
        }
        let line = |Line { op, operands, span, .. }: &Line| {
            let operands = array(operands, |operand| json_string(operand).to_string());
            format!(r#"{{"op":"{op}","operands":{operands},"span":{}}}"#, json_span(span))
        };
        let procedures = array(&self.procedures, |Procedure { name, span, lines, .. }| {
            let name = name.as_ref().map_or("null".into(), |name| json_string(name).to_string());
            let (span, lines) = (json_span(span), array(lines, line));
            format!(r#"{{"name":{name},"span":{span},"instructions":{lines}}}"#)
        });
        format!("{{\"version\":{JSON_VERSION},\"procedures\":{procedures}}}\n")
    }
}

/// Compiles a top-level form. If that defines a procedure, this does too.
fn thunk<'h>(linker: &mut Linker<'_, 'h>, exp: &Exp) -> Result<Value<'h>> {
    let thunk = pipeline::thunk(linker, exp)?;
    if let Exp::Def { def, .. } = exp
        && let Def::Val(defined, Exp::Lambda(_)) = &**def
        && let Some(procedure) = Code::of(thunk).and_then(|code| code.constants().next())
    {
        linker.define(&defined.global, procedure)?;
    }
    Ok(thunk)
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if f.alternate() { &self.outlines } else { "" })?;
        for (number, Procedure { name, span, lines, .. }) in self.procedures.iter().enumerate() {
            let title = if number == 0 { "top level" } else { name.as_deref().unwrap_or("lambda") };
            if span.is_known() {
                writeln!(f, "{title}, at {span}")
            } else {
                writeln!(f, "{title}")
            }?;
            for (index, Line { op, is_fused, operands, .. }) in lines.iter().enumerate() {
                let (mark, operands) = (if *is_fused { '+' } else { ' ' }, operands.join(" "));
                writeln!(f, "{}", format!("{index:5}{mark} {op:18} {operands}").trim_end())?;
            }
        }
        Ok(())
    }
}

struct Decoder<'a, 'h> {
    loader: &'a Loader<'a, 'h>,
    code: Code<'h>,
}

impl<'h> Decoder<'_, 'h> {
    fn line(&self, index: usize, place: Option<&Place>) -> Line {
        let instr = self.code.instr(index);
        let fields = instr.op().fields().into_iter().zip([instr.a, instr.b, instr.c]);
        let mut operands: Vec<String> = fields
            .filter_map(|(field, content)| self.operand(index, field, content, place))
            .collect();
        match instr.op() {
            op if op.is_entry() => {
                operands = vec![format!("args={}", instr.c), format!("frame={}", instr.a)]
            }
            Op::Builtin | Op::Builtin2 => {
                operands.insert(1, self.loader.builtin(instr.n).name.into())
            }
            Op::CallGlobal | Op::TailCallGlobal | Op::Record | Op::RecordRef | Op::RecordSet => {
                operands.push(instr.n.to_string());
            }
            _ => {}
        }
        let span = place.map_or(Span::unknown(), |place| place.span.clone());
        Line { op: format!("{:?}", instr.op()), is_fused: instr.is_fused(), operands, span }
    }

    fn operand(
        &self,
        index: usize,
        field: Field,
        content: u32,
        place: Option<&Place>,
    ) -> Option<String> {
        let instr = self.code.instr(index);
        let word = |word: Word| match word {
            Word::UNDEFINED => Some("#<undefined>".into()),
            _ => immediate(word).map(|value| self.value(value)),
        };
        match field {
            Field::Unused | Field::Address => None,
            Field::Out | Field::In | Field::Row => Some(format!("r{content}")),
            Field::Number => Some(content.to_string()),
            Field::Imm => word(instr.immediate()),
            Field::Word => word(instr.wide()),
            Field::Const => Some(self.value(self.code.constant_of(index))),
            Field::Cell => place?.global().map(|global| global.name.to_string()),
            Field::Offset => Some(format!("→{}", index.wrapping_add_signed(instr.distance()))),
        }
    }

    fn value(&self, value: Value<'h>) -> String {
        match Code::from_value(value).and_then(Code::info) {
            Some(info) => format!("#<code {}>", info.name.as_deref().unwrap_or("lambda")),
            None => print::brief(self.loader.cx, value),
        }
    }
}
