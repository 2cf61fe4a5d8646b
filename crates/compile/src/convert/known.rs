//! Calls of globals whose values are known: builtins, record procedures, the procedure that is
//! being compiled, and small procedures, which are inlined.
//!
//! ```text
//! (define (square x) (* x x))
//! (lambda (p) (square (car p)))    ⇒    (lambda (p) (let ((x (Car p))) (Multiply x x)))
//! ```
//!
//! This is speculation with no test at run time. Each such call is a
//! [`Site`](osier_vm::bytecode::Site), which is deoptimised if the global changes.

use std::sync::Arc;

use osier_ast::{Exp, Global, Lambda, Var};
use osier_reader::{Datum, Span};
use osier_runtime::{Procedure, ProcedureKind, Result, Value};
use osier_vm::bytecode::{Inlining, Place};
use osier_vm::{Code, RecordProcedure};

use super::{Converter, with_values};
use crate::link::{Linked, Stability};
use crate::selection;
use crate::source::CodeSource;
use crate::tree::{Kind, KnownCall, Node, RecordForm, Shortcut};

/// The most nodes in a body that is inlined.
const LARGEST_INLINED: usize = 40;
/// The most nodes that inlining adds to one procedure.
const GROWTH: usize = 600;
const DEEPEST_INLINING: usize = 4;

#[derive(Default)]
pub(crate) struct Inliner<'h> {
    /// The closure that is being compiled, and how many arguments it takes.
    root: Option<(Value<'h>, Option<usize>)>,
    /// The procedures that are being inlined.
    open: Vec<Value<'h>>,
    growth: usize,
}

impl<'h> Inliner<'h> {
    pub fn set_root(&mut self, closure: Value<'h>, lambda: &Lambda) {
        self.root = Some((closure, lambda.rest.is_none().then_some(lambda.params.len())));
    }
}

/// The size of `lambda`, if its body can stand in for a call: it is small, it makes no loop or
/// closure, does not call itself, and has no literal whose copies could be told apart.
pub(crate) fn inlinable_size(lambda: &Lambda) -> Option<usize> {
    let is_simple = |exp: &Exp| match exp {
        Exp::Literal(literal) => match &literal.datum {
            Datum::List(items) => items.is_empty(),
            Datum::Bool(_) | Datum::Char(_) | Datum::Number(_) | Datum::Nil => true,
            Datum::Symbol(_) | Datum::Keyword(_) => true,
            _ => false,
        },
        Exp::Var(Var::Global(global, _)) => Some(&global.name) != lambda.name.as_ref(),
        Exp::Lambda(_) | Exp::Letrec { .. } | Exp::Set { .. } | Exp::Def { .. } => false,
        _ => true,
    };
    let mut nodes = lambda.body.walk().take(LARGEST_INLINED + 1);
    let size = nodes.try_fold(0, |size, exp| is_simple(exp).then_some(size + 1))?;
    (lambda.rest.is_none() && size <= LARGEST_INLINED).then_some(size)
}

impl<'h> Converter<'_, '_, 'h> {
    pub fn global_call(
        &mut self,
        global: &Global,
        named: &Span,
        args: &[Exp],
        span: &Span,
    ) -> Result<Node<'h>> {
        let callee = self.linker.link(global)?;
        let place = self.place(span, callee.subject(named));
        let args = self.exps(args)?;
        let may_rely = self.linker.tables.optimise
            && matches!(callee.stability, Stability::Fixed | Stability::Watched)
            && u16::try_from(args.len()).is_ok();
        if let Some(procedure) = callee.cell.get().and_then(Value::cast).filter(|_| may_rely) {
            if let Some(shortcut) = self.shortcut(procedure, args.len()) {
                return Ok(Kind::Known(KnownCall { callee, shortcut, args, place }).into());
            }
            if let Some(lambda) = self.inlinable(procedure.value(), args.len()) {
                return self.inline(callee, procedure.value(), lambda, args, place);
            }
        }
        let callee = Kind::Global(callee, self.place(named, place.subject.clone()));
        Ok(Kind::Call(callee.into(), args, place).into())
    }

    fn shortcut(&mut self, procedure: Procedure<'h>, count: usize) -> Option<Shortcut<'h>> {
        if let Some(builtin) = procedure.builtin().filter(|builtin| builtin.arity.accepts(count)) {
            let number = self.linker.loader.builtin_number(builtin);
            return Some(
                match selection::select(self.linker.system.compiled_as(builtin.name), count) {
                    Some(form) => Shortcut::Primitive(form, number),
                    None => Shortcut::Builtin(number),
                },
            );
        }
        if let Some((procedure, record_type)) = RecordProcedure::of(procedure.value()) {
            return Some(Shortcut::Record(record_form(procedure, count)?, record_type));
        }
        if self.inliner.root == Some((procedure.value(), Some(count))) {
            return Some(Shortcut::Recur);
        }
        let ProcedureKind::Primitive(name) = procedure.kind() else { return None };
        (!self.is_system && !self.linker.system.is_tail_caller(name)).then_some(Shortcut::Framed)
    }

    fn inlinable(&mut self, procedure: Value<'h>, count: usize) -> Option<&'h Arc<Lambda>> {
        let info = Code::of(procedure)?.info()?;
        let Some(CodeSource::Lambda(lambda)) = CodeSource::of(info) else { return None };
        let inliner = &mut self.inliner;
        // The globals of frozen code are not always those of the same names here.
        let is_foreign = info.is_system || self.linker.cx().is_frozen(procedure);
        let is_open = inliner.open.contains(&procedure)
            || inliner.root.is_some_and(|(root, _)| root == procedure);
        if is_foreign || is_open || self.probes.is_some() || inliner.open.len() == DEEPEST_INLINING
        {
            return None;
        }
        let size = inlinable_size(lambda).filter(|size| inliner.growth + size <= GROWTH)?;
        inliner.growth += size;
        (lambda.params.len() == count).then_some(lambda)
    }

    fn inline(
        &mut self,
        callee: Linked<'h>,
        procedure: Value<'h>,
        lambda: &Lambda,
        args: Vec<Node<'h>>,
        place: Place,
    ) -> Result<Node<'h>> {
        // The arguments get names first: if the site is deoptimised, its stub finds them there.
        let mut values = Vec::new();
        let named = lambda.params.iter().zip(args);
        let meanings: Vec<_> =
            named.map(|(param, arg)| self.name_value(param, arg, &mut values)).collect();
        let args = meanings.iter().map(|&meaning| self.reference(meaning, &place.span)).collect();

        let (name, span) = (lambda.name.clone(), lambda.span.clone());
        let inlining = Inlining { name, span, call: place.clone() };
        let outer = self.within.replace(Arc::new(inlining));
        self.inliner.open.push(procedure);
        let body = self.scoped(|this| {
            lambda
                .params
                .iter()
                .zip(meanings)
                .for_each(|(param, meaning)| this.bind(param, meaning));
            this.exp(&lambda.body)
        })?;
        self.inliner.open.pop();
        self.within = outer;

        let call = KnownCall { callee, shortcut: Shortcut::Inline(body), args, place };
        Ok(with_values(values, Kind::Known(call).into()))
    }
}

fn record_form(procedure: RecordProcedure<'_>, args: usize) -> Option<RecordForm> {
    match (procedure, args) {
        (RecordProcedure::Constructor { count, sources }, _) => {
            let is_in_order = sources.iter().eq((0..args).map(Value::count));
            (count == args && is_in_order).then_some(RecordForm::Make)
        }
        (RecordProcedure::Predicate, 1) => Some(RecordForm::Test),
        (RecordProcedure::Accessor(field), 1) => field.try_into().ok().map(RecordForm::Get),
        (RecordProcedure::Modifier(field), 2) => field.try_into().ok().map(RecordForm::Set),
        _ => None,
    }
}
