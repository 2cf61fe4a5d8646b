//! The compiler, from [`Exp`] to bytecode, in named passes:
//!
//! | Pass | What it does |
//! |---|---|
//! | [`convert`] | Makes the [`tree`]; links globals; propagates copies and constants |
//! | [`known`] | Within that, finds what a call of a global will run, and inlines small procedures |
//! | [`letrec`] | Within that, orders recursive bindings so that few need a box |
//! | [`loops`] | Finds the local procedures that can be jumped to |
//! | [`captures`] | Finds the variables that each closure needs |
//! | [`generate`] | Assigns registers and writes instructions |
//! | [`fuse`](crate::bytecode::fuse) | Has common pairs of instructions run in one step |
//!
//! A procedure that is defined at top level is compiled when it is first called. So a program pays
//! only for what it runs, and the compiler sees the values of the globals that it refers to.

mod captures;
mod convert;
mod definitions;
mod generate;
mod known;
mod letrec;
mod loops;
mod primitives;
mod tree;

use std::sync::Arc;

use convert::Converter;
use osier_ast::{Def, Exp, Lambda, Local};
use osier_reader::Name;
use osier_runtime::{Cx, Result, Value};
use tree::Function;

use crate::bytecode::{Assembler, CodeInfo, Instr, Op, Source};
use crate::errors;
use crate::image::Linker;
use crate::vm::Code;

/// About how many bytes a node of a syntax tree takes up.
const NODE_BYTES: usize = 160;

/// A procedure of no arguments that evaluates `exp`.
pub(crate) fn thunk<'h>(linker: &mut Linker<'_, 'h>, exp: &Exp) -> Result<Value<'h>> {
    build_thunk(linker, |converter| converter.top_level(exp))
}

/// A procedure of no arguments that carries out `def`.
pub(crate) fn definition<'h>(linker: &mut Linker<'_, 'h>, def: &Def) -> Result<Value<'h>> {
    build_thunk(linker, |converter| converter.top_level_definition(def))
}

fn build_thunk<'h>(
    linker: &mut Linker<'_, 'h>,
    convert: impl FnOnce(&mut Converter<'_, '_, 'h>) -> Result<Function<'h>>,
) -> Result<Value<'h>> {
    let code = free_of_charge(linker.cx(), || build(linker, CodeInfo::default(), 0, convert))?;
    linker.loader.closure(code)
}

/// The closure of `lambda`, which has no free local variable, to be compiled when it is called.
pub(crate) fn later<'h>(
    linker: &Linker<'_, 'h>,
    lambda: &Arc<Lambda>,
    info: CodeInfo,
) -> Result<Value<'h>> {
    let (required, variadic) = (lambda.params.len() as u32, lambda.rest.is_some());
    let info = CodeInfo {
        name: info.name.or_else(|| lambda.name.clone()),
        span: lambda.span.clone(),
        source: Some(Source::Lambda(Arc::clone(lambda))),
        ..info
    };
    let entry = Instr::entry(Op::EnterUncompiled, required, variadic);
    uncompiled(linker, entry, info, size_in_bytes(lambda))
}

/// About how many bytes the tree of `lambda` takes up.
fn size_in_bytes(lambda: &Lambda) -> usize {
    let local = |local: &Local| NODE_BYTES / 2 + local.name().size_in_bytes();
    let header = |lambda: &Lambda| {
        let params = lambda.params.iter().chain(&lambda.rest).map(local);
        params.chain(lambda.name.iter().map(Name::size_in_bytes)).sum::<usize>()
    };
    let beyond_node = |exp: &Exp| match exp {
        Exp::Literal(literal) => literal.size_in_bytes() - size_of_val(literal),
        Exp::Var(var) | Exp::Set { target: var, .. } => var.name().size_in_bytes(),
        Exp::Lambda(lambda) => header(lambda),
        Exp::Let { bindings, .. } | Exp::Letrec { bindings, .. } => {
            bindings.iter().map(|binding| local(&binding.local)).sum()
        }
        _ => 0,
    };
    header(lambda) + lambda.body.walk().map(|exp| NODE_BYTES + beyond_node(exp)).sum::<usize>()
}

/// As [`later`], for whatever `info` has as its source.
pub(crate) fn later_from<'h>(linker: &Linker<'_, 'h>, info: CodeInfo) -> Result<Value<'h>> {
    uncompiled(linker, Instr::entry(Op::EnterUncompiled, 0, true), info, 0)
}

fn uncompiled<'h>(
    linker: &Linker<'_, 'h>,
    entry: Instr,
    info: CodeInfo,
    bytes: usize,
) -> Result<Value<'h>> {
    let mut out = Assembler::default();
    out.emit(entry);
    linker.loader.closure(linker.loader.code(out.finish(), info, bytes)?)
}

pub(crate) fn is_uncompiled(value: Value<'_>) -> bool {
    Code::of(value).is_some_and(|code| code.entry().op == Op::EnterUncompiled)
}

/// Compiles a closure that was left for later, if it is one.
pub(crate) fn force<'h>(linker: &mut Linker<'_, 'h>, closure: Value<'h>) -> Result<()> {
    let Some(old) = Code::of(closure).and_then(Code::info).filter(|_| is_uncompiled(closure))
    else {
        return Ok(());
    };
    let mut info = CodeInfo { is_system: old.is_system, ..CodeInfo::default() };
    let code = free_of_charge(linker.cx(), || {
        let lambda = match old.source.as_ref().ok_or_else(errors::internal)? {
            Source::Lambda(lambda) => Arc::clone(lambda),
            Source::Text(definition) => definition.lambda()?,
            Source::Library(library, has_run) => {
                return build(linker, info, 0, |converter| converter.library(library, has_run));
            }
        };
        (info.name, info.span) = (old.name.clone(), lambda.span.clone());
        let size = known::inlinable_size(&lambda).filter(|_| !old.is_system);
        info.source = size.map(|_| Source::Lambda(Arc::clone(&lambda)));
        let bytes = size.map_or(0, |_| size_in_bytes(&lambda));
        build(linker, info, bytes, |converter| converter.procedure(&lambda, closure))
    })?;
    linker.loader.install(closure, code);
    Ok(())
}

fn build<'h>(
    linker: &mut Linker<'_, 'h>,
    info: CodeInfo,
    bytes: usize,
    convert: impl FnOnce(&mut Converter<'_, '_, 'h>) -> Result<Function<'h>>,
) -> Result<Code<'h>> {
    let mut converter = Converter::new(linker, info.is_system);
    let root = convert(&mut converter)?;
    let variables = converter.finish();
    let loops = match linker.image.optimise {
        true => loops::find(&root, variables.len()),
        false => vec![false; variables.len()],
    };
    let captures = captures::find(linker.cx(), &root, &loops)?;
    generate::Generator::new(linker, &variables, &loops, &captures).root(&root, info, bytes)
}

/// Runs `work` within the limits on time and memory, but spends no fuel on it. Otherwise a program
/// would cost more the first time that it runs, and lowering it has been paid for already.
pub(crate) fn free_of_charge<T>(cx: Cx<'_>, work: impl FnOnce() -> T) -> T {
    cx.heap().meter.free_of_charge(work)
}
