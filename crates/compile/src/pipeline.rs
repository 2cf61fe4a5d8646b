//! The ways into the compiler, and its passes in order.
//!
//! Compiling is under the limits on time and memory, but spends no fuel. Otherwise a program would
//! cost more the first time that it runs, and lowering it has been paid for already.

use std::sync::Arc;

use osier_ast::{Def, Exp, Lambda};
use osier_reader::{Name, Source};
use osier_runtime::{Result, Value};
use osier_vm::bytecode::CodeInfo;
use osier_vm::{Code, internal};

use crate::convert::{Converter, inlinable_size};
use crate::generate::Generator;
use crate::link::Linker;
use crate::source::{CodeSource, size_if_storable};
use crate::tree::Function;
use crate::{captures, loops, outline};

/// A procedure of no arguments that evaluates `exp`.
pub fn thunk<'h>(linker: &mut Linker<'_, 'h>, exp: &Exp) -> Result<Value<'h>> {
    let code = build(linker, CodeInfo::default(), 0, |converter| converter.top_level(exp))?;
    linker.loader.closure(code)
}

/// As [`thunk`], for a tree of `source`, whose names may be those of a stopped frame's `variables`.
/// Each of those comes with its value, or with its box.
pub fn thunk_in_frame<'h>(
    linker: &mut Linker<'_, 'h>,
    exp: &Exp,
    source: &Source,
    variables: &[(Name, Value<'h>)],
) -> Result<Value<'h>> {
    let code = build(linker, CodeInfo::default(), 0, |it| it.in_frame(exp, source, variables))?;
    linker.loader.closure(code)
}

/// A procedure of no arguments that carries out `def`.
pub fn definition<'h>(linker: &mut Linker<'_, 'h>, def: &Def) -> Result<Value<'h>> {
    let code = build(linker, CodeInfo::default(), 0, |it| it.top_level_definition(def))?;
    linker.loader.closure(code)
}

/// Compiles a closure that was left for its first call, if it is one.
pub fn force<'h>(linker: &mut Linker<'_, 'h>, closure: Value<'h>) -> Result<()> {
    let old = Code::of(closure).and_then(Code::info).filter(|_| Code::is_uncompiled(closure));
    let Some(old) = old else { return Ok(()) };
    let mut info = CodeInfo { is_system: old.is_system, ..CodeInfo::default() };
    let lambda = match CodeSource::of(old).ok_or_else(internal)? {
        CodeSource::Lambda(lambda) => Arc::clone(lambda),
        CodeSource::Unread(lower) => defined_procedure(&lower()?).ok_or_else(internal)?,
        CodeSource::Library(library, has_run) => {
            let code = build(linker, info, 0, |converter| converter.library(library, has_run))?;
            linker.loader.install(closure, code);
            return Ok(());
        }
    };
    (info.name, info.span) = (old.name.clone(), lambda.span.clone());
    info.heading = old.heading.clone();
    // The tree is let go now, unless it may be inlined from later.
    let mut bytes = 0;
    if !old.is_system && inlinable_size(&lambda).is_some() {
        info.source = Some(Box::new(CodeSource::Lambda(Arc::clone(&lambda))));
        bytes = size_if_storable(&lambda).unwrap_or_default();
    }
    let code = build(linker, info, bytes, |converter| converter.procedure(&lambda, closure))?;
    linker.loader.install(closure, code);
    Ok(())
}

fn defined_procedure(tree: &Exp) -> Option<Arc<Lambda>> {
    match tree {
        Exp::Def { def, .. } if let Def::Val(_, Exp::Lambda(lambda)) = &**def => {
            Some(Arc::clone(lambda))
        }
        _ => None,
    }
}

fn build<'h>(
    linker: &mut Linker<'_, 'h>,
    info: CodeInfo,
    bytes: usize,
    convert: impl FnOnce(&mut Converter<'_, '_, 'h>) -> Result<Function<'h>>,
) -> Result<Code<'h>> {
    linker.cx().heap().meter.free_of_charge(|| {
        let mut converter = Converter::new(linker, info.is_system);
        let root = convert(&mut converter)?;
        let variables = converter.finish();
        let loops = match linker.tables.optimise {
            true => loops::find(&root, variables.len()),
            false => vec![false; variables.len()],
        };
        let captures = captures::find(linker.cx(), &root, &loops)?;
        if let Some(text) = linker.tables.outlines.as_mut().filter(|_| !info.is_system) {
            *text += &outline::of(linker.loader.cx, &root, &variables, &loops, &captures);
        }
        Generator::new(linker, &variables, &loops, &captures).root(&root, info, bytes)
    })
}
