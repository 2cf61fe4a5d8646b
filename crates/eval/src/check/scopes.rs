//! Which names are in scope where.

use std::cmp::Reverse;
use std::ops::Range;

use hashbrown::HashSet;
use osier_ast::{Def, Exp, Home, LibraryName, Local};
use osier_reader::{Name, Span};

use super::Checker;
use crate::driver::{Evaluator, Notes, Services, definitions};

#[derive(Clone, Debug)]
pub(super) struct Scopes {
    locals: Vec<Scope>,
    /// The starts of forms, each with a part that does not see what the form binds.
    outside: Vec<(usize, Range<usize>)>,
    /// Each library in the text, and last the program.
    pub units: Vec<Unit>,
}

#[derive(Clone, Debug)]
struct Scope {
    name: Name,
    binding: Span,
    /// Where the form that binds it starts.
    form: usize,
    region: Range<usize>,
}

/// A top level.
#[derive(Clone, Debug)]
pub(super) struct Unit {
    pub region: Range<usize>,
    names: Vec<Name>,
    /// Its name and its exports, unless it is the program.
    pub library: Option<(LibraryName, Vec<Name>)>,
    pub imports: Vec<LibraryName>,
    /// Where the last set of its first `import` ends.
    pub end_of_imports: Option<usize>,
}

impl Scopes {
    pub fn unit_at(&self, offset: usize) -> Option<&Unit> {
        self.units.iter().find(|it| it.region.contains(&offset))
    }

    /// The names at `offset`, from the innermost out. A local one comes with the place of its binding.
    pub fn at(&self, offset: usize) -> impl Iterator<Item = (&Name, Option<&Span>)> {
        let closed = self.outside.iter().filter(|it| it.1.contains(&offset)).map(|it| it.0);
        let closed = HashSet::<_>::from_iter(closed);
        let open = self.locals.iter().rev().filter(|it| it.region.contains(&offset));
        let mut locals = Vec::from_iter(open.filter(|it| !closed.contains(&it.form)));
        locals.sort_by_key(|it| Reverse(it.form));
        let others = self.unit_at(offset).into_iter().flat_map(|it| &it.names).map(|it| (it, None));
        let mut seen = HashSet::new();
        let all = locals.into_iter().map(|it| (&it.name, Some(&it.binding))).chain(others);
        all.filter(move |(name, _)| seen.insert(*name))
    }
}

impl Checker<'_> {
    pub(super) fn scopes(&mut self, notes: Notes, evaluator: &mut Evaluator<'_>) -> Scopes {
        let noted = notes.scopes.into_iter().map(|((region, name), binding)| Scope {
            name,
            binding,
            form: region.start,
            region: self.around(region),
        });
        let mut locals = Vec::from_iter(noted);
        locals.sort_by(|a, b| b.name.cmp(&a.name));
        self.dry_run.trees.iter().flat_map(Exp::walk).for_each(|it| self.bound_by(it, &mut locals));
        let outside =
            notes.outside.into_iter().map(|(form, part)| (form, self.around(part))).collect();

        let (mut units, mut own) = (Vec::new(), Vec::new());
        for tree in &self.dry_run.trees {
            let mut defs = definitions(tree);
            while let Some(def) = defs.next() {
                let Def::Library(it) = def else {
                    own.push(def);
                    continue;
                };
                let body = defs.by_ref().take(def.walk().count() - 1).collect();
                let library = Some((it.name.clone(), it.exports.clone()));
                units.push(Unit { library, ..self.unit(self.inside(&it.span), body) });
            }
        }
        units.push(self.unit(0..usize::MAX, own));
        let mut services = Services::dry(evaluator, &mut self.dry_run);
        for unit in &mut units {
            let home =
                unit.library.as_ref().map_or(Home::Program, |it| Home::Library(it.0.clone()));
            unit.names = services.names(self.language, &home);
        }
        Scopes { locals, outside, units }
    }

    fn unit(&self, region: Range<usize>, body: Vec<&Def>) -> Unit {
        let forms = body.into_iter().filter_map(|def| match def {
            Def::Import(sets) => Some(sets),
            _ => None,
        });
        // What `#lang` and `#%require` import is written in another way.
        let is_written = |set: &&Span| {
            set.source() == Some(self.source)
                && set.text().starts_with('(')
                && !set.text().starts_with("(#%")
        };
        let mut last_sets = forms.clone().filter_map(|sets| Some(&sets.last()?.span));
        let end_of_imports = last_sets.find(is_written).map(|set| set.range().end);
        let imports = forms.flatten().map(|set| set.name.clone()).collect();
        Unit { region, names: Vec::new(), library: None, imports, end_of_imports }
    }

    fn bound_by(&self, exp: &Exp, scopes: &mut Vec<Scope>) {
        let mut add = |local: &Local, after: Option<&Exp>| {
            if local.is_written() {
                let Range { start, end } = self.inside(exp.span());
                let region = after.map_or(start, |it| it.span().range().end + 1)..end;
                let (name, binding) = (local.name().clone(), local.span().clone());
                scopes.push(Scope { name, binding, form: exp.span().range().start, region });
            }
        };
        match exp {
            Exp::Lambda(it) => it.params.iter().chain(&it.rest).for_each(|it| add(it, None)),
            Exp::Letrec { bindings, .. } => bindings.iter().for_each(|it| add(&it.local, None)),
            Exp::Let { bindings, .. } => {
                bindings.iter().for_each(|it| add(&it.local, Some(&it.value)))
            }
            _ => {}
        }
    }

    /// The places within a form. One that is unfinished takes in the place where it breaks off.
    fn inside(&self, form: &Span) -> Range<usize> {
        let Range { start, end } = form.range();
        let is_open = self.dry_run.findings.damage.last().is_some_and(|(_, it)| it.end == end);
        if form.source() == Some(self.source) {
            start + 1..end + usize::from(is_open)
        } else {
            0..0
        }
    }

    /// The places within a form, or within an atom and at its ends.
    fn around(&self, range: Range<usize>) -> Range<usize> {
        match self.source.span(range.clone()) {
            form if form.text().starts_with(['(', '[']) => self.inside(&form),
            _ => range.start..range.end + 1,
        }
    }
}
