//! The compiler's tree as text, with what the passes have found.

use std::fmt::Write;

use osier_runtime::{Cx, print};

use crate::captures::FreeVariables;
use crate::tree::{Function, Kind, Node, Shortcut, Var, Variable};

/// Deeper nodes are indented no further, so that the text stays linear in the size of the tree.
const DEEPEST_INDENT: usize = 40;

enum Part<'t, 'h> {
    Node(&'t Node<'h>),
    /// With the variable that a `Fix` binds to it.
    Function(&'t Function<'h>, Option<Var>),
}

/// A line for each node of `root`, under which stand its children.
pub(crate) fn of<'h>(
    cx: Cx<'h>,
    root: &Function<'h>,
    variables: &[Variable],
    is_loop: &[bool],
    free: &[FreeVariables],
) -> String {
    let names = |vars: &mut dyn Iterator<Item = Var>| {
        let name = |Variable { name, is_boxed, .. }: &Variable| match is_boxed {
            true => format!("[{name}]"),
            false => name.to_string(),
        };
        Vec::from_iter(vars.map(|var| name(&variables[var]))).join(" ")
    };
    let (mut text, mut pending) = (String::new(), vec![(0, Part::Function(root, None))]);
    while let Some((depth, part)) = pending.pop() {
        let mut children = Vec::new();
        let label = match part {
            Part::Function(Function { id, name, params, body, .. }, var) => {
                children.push(Part::Node(body));
                let name = name.as_deref().unwrap_or("lambda");
                let header = format!("{name} ({})", names(&mut params.iter().copied()));
                match var.is_some_and(|var| is_loop[var]) {
                    true => format!("Loop {header}"),
                    false if free[*id].is_empty() => format!("Function {header}"),
                    false => {
                        format!("Closure {header} over {}", names(&mut free[*id].iter().copied()))
                    }
                }
            }
            Part::Node(node) => {
                let label = match &*node.kind {
                    Kind::Lambda(function) => {
                        pending.push((depth, Part::Function(function, None)));
                        continue;
                    }
                    Kind::Fix(procedures, _) => {
                        children
                            .extend(procedures.iter().map(|(v, f)| Part::Function(f, Some(*v))));
                        "Fix".into()
                    }
                    Kind::Constant(value) => format!("Constant {}", print::brief(cx, *value)),
                    Kind::Local(var, _) => format!("Local {}", names(&mut [*var].into_iter())),
                    Kind::SetLocal(var, ..) => format!("Set {}", names(&mut [*var].into_iter())),
                    Kind::Let(all, _) => format!("Let {}", names(&mut all.iter().map(|it| it.0))),
                    Kind::Global(linked, _) => format!("Global {}", linked.global.name),
                    Kind::SetGlobal(linked, ..) => format!("Set {}", linked.global.name),
                    Kind::Define(linked, ..) => format!("Define {}", linked.global.name),
                    Kind::Known(call) => {
                        let is_inlined = matches!(call.shortcut, Shortcut::Inline(_));
                        let kind = if is_inlined { "Inlined" } else { "Known" };
                        format!("{kind} {}", call.callee.global.name)
                    }
                    Kind::Probe(..) => "Probe".into(),
                    Kind::If(_) => "If".into(),
                    Kind::And(_) => "And".into(),
                    Kind::Or(_) => "Or".into(),
                    Kind::Seq(_) => "Seq".into(),
                    Kind::Call(..) => "Call".into(),
                };
                node.for_each_child(|child, _| children.push(Part::Node(child)));
                label
            }
        };
        _ = writeln!(text, "{:1$}{label}", "", 2 * depth.min(DEEPEST_INDENT));
        pending.extend(children.into_iter().rev().map(|child| (depth + 1, child)));
    }
    text
}
