//! Converting top-level definitions and imports.

use std::sync::Arc;

use hashbrown::HashSet;
use osier_ast::{Def, Defined, Exp, Global, Home, Import, Library};
use osier_reader::{Datum, Opaque, Span};
use osier_runtime::Result;

use super::Converter;
use crate::source::{CodeSource, size_if_storable};
use crate::tree::{Kind, Node};
use osier_vm::bytecode::{CodeInfo, Subject};

impl<'h> Converter<'_, '_, 'h> {
    pub fn definitions(&mut self, defs: &[Def]) -> Result<Node<'h>> {
        let mut steps = Vec::new();
        for def in flatten(defs) {
            match def {
                Def::Val(defined, value) => {
                    steps.extend(self.begin_step(Some(&defined.span), value));
                    let value = self.root_value(value)?;
                    steps.push(self.variable_definition(defined, value)?);
                }
                Def::Exp(exp) => {
                    self.begin_step(None, exp);
                    steps.push(self.root_value(exp)?);
                }
                Def::Import(imports) => {
                    for import in imports {
                        steps.push(self.import(import)?);
                        steps.extend(self.rebinding(import).transpose()?);
                    }
                }
                _ => steps.push(Node::unspecified()),
            }
        }
        Ok(Node::sequence(steps))
    }

    /// A procedure at the root is compiled later, unless it names a transient global. Its tree would
    /// keep that in the table, and the table could then keep the procedure alive, for ever.
    pub fn root_value(&mut self, exp: &Exp) -> Result<Node<'h>> {
        match exp {
            Exp::Lambda(lambda)
                if self.lent.is_none()
                    && let Some(bytes) = size_if_storable(lambda) =>
            {
                self.uncompiled(CodeSource::Lambda(Arc::clone(lambda)), bytes)
            }
            _ => {
                self.note_assignments(exp);
                self.exp(exp)
            }
        }
    }

    fn uncompiled(&mut self, source: CodeSource, bytes: usize) -> Result<Node<'h>> {
        Ok(Kind::Constant(source.into_closure(
            &mut self.linker.loader,
            CodeInfo::default(),
            bytes,
        )?)
        .into())
    }

    pub fn variable_definition(&mut self, defined: &Defined, value: Node<'h>) -> Result<Node<'h>> {
        let mut steps = vec![self.define(&defined.global, &defined.span, value)?];
        if defined.gives_value {
            steps.push(self.global(&defined.global, &defined.span)?);
        }
        Ok(Node::sequence(steps))
    }

    pub fn define(&mut self, global: &Global, span: &Span, value: Node<'h>) -> Result<Node<'h>> {
        let linked = self.linker.link(global)?;
        let place = self.place(span, linked.subject(span));
        Ok(Kind::Define(linked, value, place).into())
    }

    /// Lets earlier code see the names that `import` brings.
    fn rebinding(&mut self, import: &Import) -> Option<Result<Node<'h>>> {
        let names = Exp::Literal(Datum::Opaque(import.rebinding.clone()?).into());
        Some(self.exp(&Exp::call_system("%import", vec![names], import.span.clone())))
    }

    /// Takes back what an earlier declaration of `library` has defined, and this one does not.
    pub fn dropped_definitions(&mut self, library: &Library) -> Option<Result<Node<'h>>> {
        let kept = flatten(&library.body).into_iter().filter_map(|def| match def {
            Def::Val(it, _) if it.global.mark == 0 => Some(&it.global.name),
            _ => None,
        });
        let (kept, home) = (HashSet::<_>::from_iter(kept), Home::Library(library.name.clone()));
        let dropped = self.linker.tables.globals.members(&home).filter(|it| !kept.contains(it));
        let dropped = Vec::from_iter(dropped.map(|name| Global::new(home.clone(), name.clone())));
        (!dropped.is_empty()).then(|| {
            let dropped = Exp::Literal(Datum::Opaque(Opaque::new(dropped)).into());
            self.exp(&Exp::call_system("%undefine", vec![dropped], library.span.clone()))
        })
    }

    /// Runs the library's body unless it has run.
    fn import(&mut self, import: &Import) -> Result<Node<'h>> {
        let Some(library) = &import.library else { return Ok(Node::unspecified()) };
        let has_run = self.linker.library_flag(library)?;
        let test = self.global(&has_run, &import.span)?;
        let body = self.uncompiled(CodeSource::Library(Arc::clone(library), has_run), 0)?;
        let place = self.place(&import.span, Subject::None);
        let run = Kind::Call(body, Vec::new(), place).into();
        Ok(Kind::If([test, Node::unspecified(), run]).into())
    }
}

/// The single steps of `defs`, in order.
fn flatten(defs: &[Def]) -> Vec<&Def> {
    let mut steps = Vec::new();
    let mut pending: Vec<&Def> = defs.iter().rev().collect();
    while let Some(def) = pending.pop() {
        match def {
            Def::Seq(defs) => pending.extend(defs.iter().rev()),
            Def::Exp(Exp::Def { def, .. }) => pending.push(def),
            step => steps.push(step),
        }
    }
    steps
}
