//! Looking into a run that has stopped for a debugger.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use indexmap::IndexMap;
use osier_ast::Home;
use osier_compile::global_of;
use osier_reader::{Diagnostic, Name, Source, Span};
use osier_runtime::{Budget, Cx, Handle, Value};
use osier_vm::Cell;
use osier_vm::debugging::Frame;

use super::{Evaluator, Language, Role};

/// The longest that one request of a debugger may take, so that a slip cannot hang it.
const PATIENCE: Duration = Duration::from_secs(5);

/// Where a variable that a frame sees is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// In the frame's procedure.
    Local,
    /// In a procedure around it.
    Captured,
    /// At the top level of a library or a named environment, and the frame's procedure uses it.
    Library,
    /// At the top level of the program.
    Program,
}

impl Evaluator<'_> {
    /// Does `work` for the debugger of a stopped run, with a budget of its own.
    pub fn for_debugger<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let limits = self.data.limits;
        let limits = limits.timeout(limits.timeout.map_or(PATIENCE, |it| it.min(PATIENCE)));
        self.machine.heap().meter.start(limits.budget(Duration::ZERO), 0);
        let outcome = work(self);
        self.machine.heap().meter.start(Budget::default(), 0);
        outcome
    }

    /// How many calls of the user's code are under way.
    pub fn frame_count(&self) -> usize {
        self.machine.frames(|_, frames| frames.count())
    }

    /// The name and the place of those calls in `range`, from the innermost.
    pub fn frames(&self, range: Range<usize>) -> Vec<(Name, Span)> {
        let describe = |Frame { info, place, .. }: Frame<'_>| {
            let nameless = if info.span.is_known() { "lambda" } else { "top level" };
            (info.name.clone().unwrap_or(Name::from_static(nameless)), place.span.clone())
        };
        self.machine
            .frames(|_, all| all.skip(range.start).take(range.len()).map(describe).collect())
    }

    /// The variables that the frame with that `index` sees, and that have a value.
    pub fn frame_variables(&self, index: usize) -> Vec<(Name, Origin, Handle)> {
        self.machine.frames(|cx, mut frames| {
            let Some(frame) = (&mut frames).nth(index) else { return Vec::new() };
            let mut all = self.lent_by(cx, &frame);
            for (name, value) in self.data.links.globals.definitions(cx).into_iter().rev() {
                all.entry(name).or_insert((Origin::Program, value));
            }
            let unboxed = all.into_iter().filter_map(|(name, (origin, value))| {
                let value = Cell::from_value(value).map_or(Some(value), Cell::get)?;
                Some((name, origin, cx.root(value)))
            });
            unboxed.collect()
        })
    }

    /// What `frame` sees and the program's top level does not. An assigned local is its box.
    fn lent_by<'h>(&self, cx: Cx<'h>, frame: &Frame<'h>) -> IndexMap<Name, (Origin, Value<'h>)> {
        let mut by_age = BTreeMap::new();
        frame.variables().for_each(|found| _ = by_age.entry(found.0.id).or_insert(found));
        let mut all = IndexMap::new();
        for (variable, value) in by_age.into_values() {
            let origin = if variable.is_captured { Origin::Captured } else { Origin::Local };
            all.insert(variable.name.clone(), (origin, value));
        }
        let places = frame.info.places.iter().map(|(_, place)| place);
        let used = places.filter_map(|place| Some((global_of(place.global()?)?, &place.span)));
        for (global, span) in used.filter(|it| !matches!(it.0.home, Home::System | Home::Program)) {
            if let Some(value) = self.data.links.globals.value(cx, global) {
                // An import may have given it a prefix.
                let mut words =
                    span.text().split(|c: char| c.is_whitespace() || "()[]".contains(c));
                let written =
                    words.find(|it| !it.is_empty()).filter(|it| it.ends_with(&*global.name));
                let name = written.map_or_else(|| global.name.clone(), Name::new);
                all.entry(name).or_insert((Origin::Library, value));
            }
        }
        all
    }

    /// The language of the code of the frame with that `index`.
    pub fn frame_language(&self, index: usize) -> &'static dyn Language {
        let place = self.frames(index..index.saturating_add(1)).pop();
        let own = place.and_then(|(_, span)| self.language_of(span.source()?).ok());
        own.unwrap_or(self.data.languages.default)
    }

    /// Evaluates `source` with the variables of the frame with that `index`, if there is one. `prepare`
    /// gets their names first. The languages learn nothing from it, since they may be in mid-program.
    pub fn eval_in_frame(
        &mut self,
        index: usize,
        source: &Source,
        prepare: impl FnOnce(&mut Evaluator<'_>, &[Name]),
    ) -> Result<Handle, Diagnostic> {
        let language = self.frame_language(index);
        let (names, values): (Vec<_>, Vec<_>) = self.machine.frames(|cx, mut frames| {
            let lent = (&mut frames).nth(index).into_iter().flat_map(|it| self.lent_by(cx, &it));
            lent.map(|(name, (_, value))| (name, cx.root(value))).unzip()
        });
        let evaluate = |this: &mut Evaluator<'_>| {
            prepare(this, &names);
            let mut program = this.parse(language, source, Role::Reload)?;
            let mut last = Handle::UNSPECIFIED;
            while let Some(tree) = this.next_tree(&mut program)? {
                let thunk = this.link(|linker| {
                    let cx = linker.cx();
                    let lent = names
                        .iter()
                        .zip(&values)
                        .map(|(name, it)| Ok((name.clone(), cx.value(it)?)));
                    let lent = lent.collect::<osier_runtime::Result<Vec<_>>>()?;
                    Ok(cx.root(osier_compile::thunk_in_frame(linker, &tree, source, &lent)?))
                })?;
                last = this.call(&thunk, &[])?;
            }
            Ok(last)
        };
        self.for_debugger(|this| this.tentatively(evaluate, |_| false))
    }
}
