//! Procedures that are compiled at their first call, and what they are compiled from.

use std::sync::Arc;

use osier_ast::{Exp, Global, Lambda, Library, Local, Var};
use osier_reader::Name;
use osier_runtime::{Result, Value};
use osier_vm::Loader;
use osier_vm::bytecode::{Assembler, CodeInfo, Heading, Instr, Op};

/// About how many bytes a node of a syntax tree takes up.
pub(crate) const NODE_BYTES: usize = 160;

/// Reads and lowers the definition of a standard procedure.
pub(crate) type Lower = dyn Fn() -> Result<Exp> + Send + Sync;

pub(crate) enum CodeSource {
    /// A `lambda` with no free local variable.
    Lambda(Arc<Lambda>),
    /// A library's body, and the global that says whether it has run.
    Library(Arc<Library>, Global),
    /// A standard procedure that has not even been read.
    Unread(Box<Lower>),
}

impl CodeSource {
    pub fn of(info: &CodeInfo) -> Option<&CodeSource> {
        info.source.as_ref()?.downcast_ref()
    }

    /// A closure that is compiled from this when it is called, and holds so many `bytes` until then.
    pub fn into_closure<'h>(
        self,
        loader: &mut Loader<'_, 'h>,
        mut info: CodeInfo,
        bytes: usize,
    ) -> Result<Value<'h>> {
        let mut out = Assembler::default();
        let (mut required, mut variadic) = (0, true);
        if let CodeSource::Lambda(lambda) = &self {
            (required, variadic) = (lambda.params.len() as u32, lambda.rest.is_some());
            (info.name, info.span) = (info.name.or(lambda.name.clone()), lambda.span.clone());
            info.heading = heading(lambda, info.is_system);
        }
        out.emit(Instr::entry(Op::EnterUncompiled, required, variadic));
        info.source = Some(Box::new(self));
        let code = loader.code(out.finish(), info, bytes)?;
        loader.closure(code)
    }
}

/// The standard library has its documentation elsewhere.
pub(crate) fn heading(lambda: &Lambda, is_system: bool) -> Heading {
    if is_system {
        return Heading::default();
    }
    let parameters = lambda.params.iter().chain(&lambda.rest).map(|it| it.name().clone());
    Heading { parameters: parameters.collect(), doc: lambda.doc.clone() }
}

/// About how many bytes the tree of `lambda` takes up, unless it names a transient global.
pub(crate) fn size_if_storable(lambda: &Lambda) -> Option<usize> {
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
    lambda.body.walk().try_fold(header(lambda), |bytes, exp| match exp.used_variable() {
        Some(Var::Global(global, _)) if global.lease().is_some() => None,
        _ => Some(bytes + NODE_BYTES + beyond_node(exp)),
    })
}
