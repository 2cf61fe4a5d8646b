//! Running definitions ahead of their turn, for a procedural macro that needs them.
//!
//! A library, like a top-level `begin`, is lowered whole before any of it runs. Yet its transformers
//! may call its procedures, and those of its imports. So the values of top-level definitions are held
//! here until the whole is lowered, and those that a transformer can reach are handed to the host
//! just before it runs. They run again in their turn, but an imported library runs only once, and a
//! record type is made only once.

use std::collections::BTreeSet;
use std::mem;

use hashbrown::{HashMap, HashSet};
use osier_reader::{Datum, Opaque, Sexp, Span};

use super::forms::name_procedure;
use super::{Expander, Init, Pending};
use crate::host::placed;
use crate::{Def, Defined, Exp, Global, Home, Import, LibraryName, Result, Table, Var};

/// The definitions and imports of the library or the top-level form that is being lowered.
#[derive(Default)]
pub(crate) struct Unrun {
    definitions: Vec<Definition>,
    /// Where the first `indexed` definitions are.
    places: HashMap<Global, Vec<usize>>,
    indexed: usize,
    /// Each is taken when it runs.
    imports: Table<LibraryName, Option<Import>>,
}

struct Definition {
    defined: Defined,
    init: Option<Init>,
    /// What `init` has been lowered to. While that is under way there is neither.
    value: Option<Result<Exp>>,
    /// The globals in `value`, once a macro has needed it.
    uses: Option<Vec<Global>>,
    has_run: bool,
}

impl Unrun {
    pub fn note_import(&mut self, import: &Import) {
        if import.library.is_some() {
            self.imports.insert(import.name.clone(), Some(import.clone()));
        }
    }

    /// Takes the values of the top-level definitions that have just been added to `pending`.
    pub fn hold(&mut self, pending: &mut [Pending]) {
        let is_new = |form: &&Pending| {
            matches!(form, Pending::Variable { variable: Var::Global(..), value, .. }
                if !matches!(value, Init::Held(_)))
        };
        let start = pending.len() - pending.iter().rev().take_while(is_new).count();
        for form in &mut pending[start..] {
            if let Pending::Variable { variable: Var::Global(global, span), value, .. } = form {
                self.definitions.push(Definition {
                    defined: Defined::new(global.clone(), span.clone()),
                    init: Some(mem::replace(value, Init::Held(self.definitions.len()))),
                    value: None,
                    uses: None,
                    has_run: false,
                });
            }
        }
    }

    /// Puts the values back in their definitions.
    pub fn release(&mut self, mut defs: Vec<Def>) -> Vec<Def> {
        let places = defs.iter_mut().filter_map(value_of);
        for (place, held) in places.zip(mem::take(self).definitions) {
            if let Some(Ok(value)) = held.value {
                *place = value;
            }
        }
        defs
    }

    fn places_of(&mut self, global: &Global) -> Vec<usize> {
        for (index, held) in self.definitions.iter().enumerate().skip(self.indexed) {
            self.places.entry(held.defined.global.clone()).or_default().push(index);
        }
        self.indexed = self.definitions.len();
        self.places.get(global).cloned().unwrap_or_default()
    }
}

impl Expander<'_> {
    /// Lowers the value of a definition, at top level, unless that has been begun.
    pub(super) fn lower_held(&mut self, index: usize) -> Result<()> {
        if let Some(init) = self.unrun.definitions[index].init.take() {
            let outer = (
                mem::take(&mut self.locals),
                mem::take(&mut self.in_procedure),
                mem::take(&mut self.overridden),
                mem::take(&mut self.transformer_depth),
            );
            let value = self.value(init);
            (self.locals, self.in_procedure, self.overridden, self.transformer_depth) = outer;
            let held = &mut self.unrun.definitions[index];
            held.value = Some(value.map(|it| name_procedure(it, &held.defined.global.name)));
        }
        match &self.unrun.definitions[index].value {
            Some(Err(error)) => Err(error.clone()),
            _ => Ok(()),
        }
    }

    /// Runs what gives the globals `needs` their values, and all that those use.
    pub(super) fn run_early(&mut self, needs: &[Global], span: &Span) -> Result<()> {
        let (mut unseen, mut seen, mut due) = (needs.to_vec(), HashSet::new(), BTreeSet::new());
        while let Some(global) = unseen.pop() {
            self.meter.charge(1, span)?;
            if let Home::Library(name) = &global.home
                && self.files.open_libraries.last() != Some(name)
            {
                self.run_imports(name, span)?;
            }
            for index in self.unrun.places_of(&global) {
                self.lower_held(index)?;
                let held = &mut self.unrun.definitions[index];
                if let Some(Ok(value)) = &held.value
                    && seen.insert(index)
                {
                    unseen.extend_from_slice(held.uses.get_or_insert_with(|| globals_in(value)));
                    due.insert(index);
                }
            }
        }
        due.into_iter().try_for_each(|index| self.run_held(index))
    }

    /// Runs the import of the library `name`, or all if it is reached only through another.
    fn run_imports(&mut self, name: &LibraryName, span: &Span) -> Result<()> {
        let imports: Vec<_> = match self.unrun.imports.get_mut(name) {
            Some(import) => import.take().into_iter().collect(),
            None => self.unrun.imports.values_mut().filter_map(Option::take).collect(),
        };
        if imports.is_empty() {
            return Ok(());
        }
        self.run_now(&Exp::definition(Def::Import(imports), span.clone())).map(drop)
    }

    fn run_held(&mut self, index: usize) -> Result<()> {
        let held = &mut self.unrun.definitions[index];
        let is_due = !mem::replace(&mut held.has_run, true);
        let Some(Ok(value)) = held.value.take_if(|_| is_due) else { return Ok(()) };
        let (span, is_type) = (held.defined.span.clone(), makes_record_type(&value));
        let mut tree =
            Exp::definition(Def::Val(held.defined.clone().giving_value(), value), span.clone());
        let outcome = self.run_now(&tree);
        let value = match (&outcome, &mut tree) {
            // A transformer may keep a record, which a second type of that name would refuse.
            (Ok(Some(made)), _) if is_type => {
                Some(Exp::Literal(Sexp::new(Datum::Opaque(made.clone()), span)))
            }
            (_, Exp::Def { def, .. }) => {
                value_of(def).map(|it| mem::replace(it, Exp::Unspecified(span)))
            }
            _ => None,
        };
        self.unrun.definitions[index].value = value.map(Ok);
        outcome.map(drop)
    }

    fn run_now(&mut self, tree: &Exp) -> Result<Option<Opaque>> {
        self.meter.host.lend(self.lowerer);
        self.meter.host.run_early(tree).map_err(|error| placed(error, tree.span()))
    }
}

fn makes_record_type(value: &Exp) -> bool {
    matches!(value, Exp::Call { callee, .. }
        if matches!(&**callee, Exp::Var(Var::Global(it, _)) if *it == Global::system("%record-type")))
}

fn value_of(def: &mut Def) -> Option<&mut Exp> {
    match def {
        Def::Val(_, value) => Some(value),
        _ => None,
    }
}

/// The globals that `tree` uses, other than the standard library's, each once.
pub(super) fn globals_in(tree: &Exp) -> Vec<Global> {
    let mut seen = HashSet::new();
    let globals = tree.walk().filter_map(|exp| match exp.used_variable()? {
        Var::Global(global, _) if global.home != Home::System => Some(global),
        _ => None,
    });
    globals.filter(|global| seen.insert(*global)).cloned().collect()
}
