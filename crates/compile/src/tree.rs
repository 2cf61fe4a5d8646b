//! The compiler's own tree: an `Exp` with its constants made, its globals linked, and its calls and
//! recursive bindings told apart by how they will be run.

use std::mem;

use osier_reader::{Name, Span, grow_stack};
use osier_runtime::Value;

use crate::link::Linked;
use crate::selection::Selection;
use osier_vm::bytecode::{Heading, Place, Subject};

/// A local variable: an index into the list of a tree's variables.
pub(crate) type Var = usize;

pub(crate) struct Variable {
    pub name: Name,
    /// Whether it lives in the heap, since it is assigned or may be used before it has a value.
    pub is_boxed: bool,
    /// Whether the program's author named it.
    pub is_written: bool,
}

pub(crate) struct Node<'h> {
    pub kind: Box<Kind<'h>>,
}

pub(crate) enum Kind<'h> {
    Constant(Value<'h>),
    Local(Var, Place),
    Global(Linked<'h>, Place),
    SetLocal(Var, Node<'h>, Place),
    SetGlobal(Linked<'h>, Node<'h>, Place),
    Define(Linked<'h>, Node<'h>, Place),
    If([Node<'h>; 3]),
    /// It has at least one operand, as have `Or` and `Seq`.
    And(Vec<Node<'h>>),
    Or(Vec<Node<'h>>),
    Seq(Vec<Node<'h>>),
    /// Variables that are bound in order, and the body.
    Let(Vec<(Var, Node<'h>)>, Node<'h>),
    /// Procedures that may refer to each other and are never assigned, and the body.
    Fix(Vec<(Var, Function<'h>)>, Node<'h>),
    Lambda(Function<'h>),
    Call(Node<'h>, Vec<Node<'h>>, Place),
    Known(KnownCall<'h>),
    /// Where a debugger can stop, with the first and the last line that it stands for. It has no value.
    Probe([u32; 2], Place),
}

pub(crate) struct Function<'h> {
    /// An index into the list of a tree's functions.
    pub id: usize,
    pub name: Option<Name>,
    pub span: Span,
    pub heading: Heading,
    /// With the one for the rest, if it is variadic.
    pub params: Vec<Var>,
    pub is_variadic: bool,
    pub body: Node<'h>,
}

/// A call of a global whose value the compiler relies on.
pub(crate) struct KnownCall<'h> {
    pub callee: Linked<'h>,
    pub shortcut: Shortcut<'h>,
    pub args: Vec<Node<'h>>,
    pub place: Place,
}

/// What is done instead of an ordinary call.
pub(crate) enum Shortcut<'h> {
    /// Instructions that stand for the builtin with that number.
    Primitive(Selection, u16),
    /// A call of the builtin with that number, with no frame.
    Builtin(u16),
    /// An instruction on a record of that type.
    Record(RecordForm, Value<'h>),
    /// A call of the procedure that is being compiled.
    Recur,
    /// A call that keeps the caller's frame even in tail position, so that an error in the
    /// standard library or the host has a place in the user's code.
    Framed,
    /// The procedure's body, in which the arguments, all at hand, stand for the parameters.
    Inline(Node<'h>),
}

#[derive(Clone, Copy)]
pub(crate) enum RecordForm {
    Make,
    Test,
    Get(u16),
    Set(u16),
}

impl<'h> From<Kind<'h>> for Node<'h> {
    fn from(kind: Kind<'h>) -> Node<'h> {
        Node { kind: Box::new(kind) }
    }
}

impl<'h> Node<'h> {
    pub fn unspecified() -> Node<'h> {
        Kind::Constant(Value::UNSPECIFIED).into()
    }

    pub fn sequence(mut steps: Vec<Node<'h>>) -> Node<'h> {
        if steps.len() > 1 {
            return Kind::Seq(steps).into();
        }
        steps.pop().unwrap_or_else(Node::unspecified)
    }

    /// Visits the nodes directly inside this one but for the bodies of functions, each with whether
    /// it gives this one's value.
    pub fn for_each_child<'n>(&'n self, mut visit: impl FnMut(&'n Node<'h>, bool)) {
        match &*self.kind {
            Kind::Constant(_) | Kind::Local(..) | Kind::Global(..) => {}
            Kind::Lambda(_) | Kind::Probe(..) => {}
            Kind::SetLocal(_, value, _)
            | Kind::SetGlobal(_, value, _)
            | Kind::Define(_, value, _) => {
                visit(value, false);
            }
            Kind::If(parts) => parts.iter().enumerate().for_each(|(i, part)| visit(part, i > 0)),
            Kind::And(parts) | Kind::Or(parts) | Kind::Seq(parts) => {
                parts.iter().enumerate().for_each(|(i, part)| visit(part, i + 1 == parts.len()));
            }
            Kind::Let(bindings, body) => {
                bindings.iter().for_each(|(_, value)| visit(value, false));
                visit(body, true);
            }
            Kind::Fix(_, body) => visit(body, true),
            Kind::Call(callee, args, _) => {
                [callee].into_iter().chain(args).for_each(|part| visit(part, false));
            }
            Kind::Known(call) => {
                call.args.iter().for_each(|arg| visit(arg, false));
                if let Shortcut::Inline(body) = &call.shortcut {
                    visit(body, true);
                }
            }
        }
    }
}

impl Drop for Node<'_> {
    #[inline(never)]
    fn drop(&mut self) {
        if !matches!(*self.kind, Kind::Constant(_) | Kind::Local(..) | Kind::Global(..)) {
            grow_stack(|| drop(mem::replace(&mut *self.kind, Kind::Constant(Value::FALSE))));
        }
    }
}

impl Function<'_> {
    pub fn takes_exactly(&self, count: usize) -> bool {
        !self.is_variadic && self.params.len() == count
    }
}

impl Linked<'_> {
    /// This global as what an instruction is about, named at `span`.
    pub(crate) fn subject(&self, span: &Span) -> Subject {
        Subject::Global(self.global.clone(), span.clone())
    }
}
