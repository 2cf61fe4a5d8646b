//! A tree as a flat series of described nodes, from which every dump is drawn.

use osier_reader::{Name, Sexp, Span};
use rustc_hash::FxHashMap;

use crate::{Binding, Def, Exp, Global, Home, Import, LibraryName, Local, Var};

/// One node. Its children follow it, one level deeper.
pub(super) struct Entry<'a> {
    pub depth: usize,
    /// The field of the parent that holds this node.
    pub role: &'static str,
    pub is_last_child: bool,
    pub kind: &'static str,
    pub details: Vec<Detail<'a>>,
    pub span: Option<&'a Span>,
}

/// What a node holds besides children.
pub(super) enum Detail<'a> {
    Datum(&'a Sexp),
    Name(&'a Name),
    Variable(Variable<'a>),
    Operator(Variable<'a>),
    Parameters(Vec<Variable<'a>>, Option<Variable<'a>>),
    Library(&'a LibraryName),
    Exports(&'a [Name]),
    GivesValue,
}

/// A variable with its number: that of a local, or of a global's mark, where 0 is no mark.
pub(super) enum Variable<'a> {
    Local(&'a Local, usize),
    Global(&'a Global, usize),
}

#[derive(Clone, Copy)]
enum Node<'a> {
    Exp(&'a Exp),
    Def(&'a Def),
    Binding(&'a Binding),
    Import(&'a Import),
}

/// A node, after the field of its parent that holds it.
type Child<'a> = (&'static str, Node<'a>);

struct Pending<'a> {
    node: Node<'a>,
    depth: usize,
    role: &'static str,
    is_last_child: bool,
}

/// The nodes of some trees, each before its children.
#[derive(Default)]
pub(super) struct Outline<'a> {
    pending: Vec<Pending<'a>>,
    numbers: FxHashMap<u64, usize>,
}

type Description<'a> = (&'static str, Vec<Detail<'a>>, Option<&'a Span>);

impl<'a> Outline<'a> {
    pub fn of(trees: &'a [Exp]) -> Self {
        let mut outline = Outline::default();
        outline.schedule(all("tree", trees, Node::Exp), 0);
        outline
    }

    pub fn of_def(def: &'a Def) -> Self {
        let mut outline = Outline::default();
        outline.schedule(vec![("tree", Node::Def(def))], 0);
        outline
    }

    fn schedule(&mut self, children: Vec<Child<'a>>, depth: usize) {
        for (index, (role, node)) in children.into_iter().rev().enumerate() {
            self.pending.push(Pending { node, depth, role, is_last_child: index == 0 });
        }
    }

    fn number(&mut self, id: u64) -> usize {
        let next = self.numbers.len() + 1;
        *self.numbers.entry(id).or_insert(next)
    }

    fn local(&mut self, local: &'a Local) -> Variable<'a> {
        Variable::Local(local, self.number(local.id()))
    }

    fn global(&mut self, global: &'a Global) -> Variable<'a> {
        Variable::Global(global, if global.mark == 0 { 0 } else { self.number(global.mark) })
    }

    fn variable(&mut self, var: &'a Var) -> Variable<'a> {
        match var {
            Var::Local(local, _) => self.local(local),
            Var::Global(global, _) => self.global(global),
        }
    }

    fn describe_exp(&mut self, exp: &'a Exp) -> Description<'a> {
        let (kind, details) = match exp {
            Exp::Literal(datum) => ("Literal", vec![Detail::Datum(datum)]),
            Exp::Unspecified(_) => ("Unspecified", vec![]),
            Exp::Var(var) => ("Var", vec![Detail::Variable(self.variable(var))]),
            Exp::If { .. } => ("If", vec![]),
            Exp::And { .. } => ("And", vec![]),
            Exp::Or { .. } => ("Or", vec![]),
            Exp::Call { .. } => ("Call", vec![]),
            Exp::Apply { operator, .. } => {
                ("Apply", vec![Detail::Operator(self.variable(operator))])
            }
            Exp::Lambda(lambda) => {
                let params = lambda.params.iter().map(|param| self.local(param)).collect();
                let rest = lambda.rest.as_ref().map(|rest| self.local(rest));
                let name = lambda.name.iter().map(Detail::Name);
                ("Lambda", name.chain([Detail::Parameters(params, rest)]).collect())
            }
            Exp::Let { .. } => ("Let", vec![]),
            Exp::Letrec { .. } => ("Letrec", vec![]),
            Exp::Set { target, .. } => ("Set", vec![Detail::Variable(self.variable(target))]),
            Exp::Seq { .. } => ("Seq", vec![]),
            Exp::Def { def, .. } => {
                let (kind, details, _) = self.describe_def(def);
                (kind, details)
            }
        };
        (kind, details, Some(exp.span()))
    }

    fn describe_def(&mut self, def: &'a Def) -> Description<'a> {
        match def {
            Def::Val(defined, _) => {
                let mut details = vec![Detail::Variable(self.global(&defined.global))];
                details.extend(defined.gives_value.then_some(Detail::GivesValue));
                ("Def::Val", details, Some(&defined.span))
            }
            Def::Syntax(name, span) => ("Def::Syntax", vec![Detail::Name(name)], Some(span)),
            Def::Import(_) => ("Def::Import", vec![], None),
            Def::Library(library) => {
                let details =
                    vec![Detail::Library(&library.name), Detail::Exports(&library.exports)];
                ("Def::Library", details, Some(&library.span))
            }
            Def::Seq(_) => ("Def::Seq", vec![], None),
            Def::Exp(exp) => ("Def::Exp", vec![], Some(exp.span())),
        }
    }
}

impl<'a> Iterator for Outline<'a> {
    type Item = Entry<'a>;

    fn next(&mut self) -> Option<Entry<'a>> {
        let Pending { node, depth, role, is_last_child } = self.pending.pop()?;
        let (kind, details, span) = match node {
            Node::Exp(exp) => self.describe_exp(exp),
            Node::Def(def) => self.describe_def(def),
            Node::Binding(Binding { local, .. }) => {
                ("Binding", vec![Detail::Variable(self.local(local))], Some(local.span()))
            }
            Node::Import(import) => {
                ("Import", vec![Detail::Library(&import.name)], Some(&import.span))
            }
        };
        self.schedule(node.children(), depth + 1);
        Some(Entry { depth, role, is_last_child, kind, details, span })
    }
}

/// The field of `parent` that holds its child at `index`, of `count` in all.
fn role(parent: &Exp, index: usize, count: usize) -> &'static str {
    match parent {
        Exp::If { .. } => ["test", "then", "else"][index],
        Exp::And { .. } | Exp::Or { .. } => "operand",
        Exp::Call { .. } | Exp::Apply { .. } if index == 0 => "callee",
        Exp::Apply { .. } if index + 1 == count => "list",
        Exp::Call { .. } | Exp::Apply { .. } => "arg",
        Exp::Lambda(_) => "body",
        Exp::Set { .. } => "value",
        _ => "step",
    }
}

impl<'a> Node<'a> {
    fn children(self) -> Vec<Child<'a>> {
        match self {
            Node::Exp(Exp::Def { def, .. }) => Node::Def(def).children(),
            Node::Exp(Exp::Let { bindings, body, .. } | Exp::Letrec { bindings, body, .. }) => {
                [all("binding", bindings, Node::Binding), vec![("body", Node::Exp(body))]].concat()
            }
            Node::Exp(exp) => {
                let children = exp.children();
                let child = |(index, &child)| (role(exp, index, children.len()), Node::Exp(child));
                children.iter().enumerate().map(child).collect()
            }
            Node::Def(Def::Val(_, value) | Def::Exp(value)) => vec![("value", Node::Exp(value))],
            Node::Def(Def::Import(imports)) => all("import", imports, Node::Import),
            Node::Def(Def::Library(library)) => all("step", &library.body, Node::Def),
            Node::Def(Def::Seq(defs)) => all("step", defs, Node::Def),
            Node::Binding(binding) => vec![("value", Node::Exp(&binding.value))],
            Node::Def(Def::Syntax(..)) | Node::Import(_) => vec![],
        }
    }
}

fn all<'a, T>(role: &'static str, items: &'a [T], node: fn(&'a T) -> Node<'a>) -> Vec<Child<'a>> {
    items.iter().map(|item| (role, node(item))).collect()
}

impl Entry<'_> {
    /// The node on one line, for people to read.
    pub fn caption(&self) -> String {
        let details = self.details.iter().filter_map(Detail::caption);
        [self.kind.to_owned()].into_iter().chain(details).collect::<Vec<_>>().join(" ")
    }

    /// The role, where the position among the siblings does not make it plain.
    pub fn notable_role(&self) -> Option<&'static str> {
        matches!(self.role, "test" | "then" | "else" | "list").then_some(self.role)
    }
}

impl Detail<'_> {
    fn caption(&self) -> Option<String> {
        Some(match self {
            Detail::Datum(datum) => datum.to_string(),
            Detail::Name(name) => name.to_string(),
            Detail::Variable(variable) => variable.caption(),
            Detail::Operator(_) => return None,
            Detail::Parameters(params, rest) => {
                let params = params.iter().map(Variable::caption);
                let rest = rest.iter().map(|rest| format!(". {}", rest.caption()));
                format!("({})", params.chain(rest).collect::<Vec<_>>().join(" "))
            }
            Detail::Library(name) => name.to_string(),
            Detail::Exports(names) => format!("exports ({})", names.join(" ")),
            Detail::GivesValue => "(gives its value)".to_owned(),
        })
    }
}

impl Variable<'_> {
    fn caption(&self) -> String {
        match self {
            Variable::Local(local, number) => format!("{}#{number}", local.name()),
            Variable::Global(Global { name, home, .. }, mark) => {
                let mark = if *mark == 0 { String::new() } else { format!("~{mark}") };
                match home {
                    Home::Program => format!("{name}{mark}"),
                    Home::System => format!("{name}{mark} of the system"),
                    Home::Library(library) | Home::Environment(library) => {
                        format!("{name}{mark} of {library}")
                    }
                }
            }
        }
    }
}
