//! The one checker of all languages: a program's errors, and what its names mean, without running it.
//!
//! It works on the trees of a [dry run](DryRun), and on what the front end has noted beside them.

mod analysis;
mod arity;
mod assistance;
mod definitions;
mod fixes;
mod references;
mod scopes;
mod unused;

pub use analysis::Analysis;
pub use assistance::{Call, Manual};
pub use definitions::Definition;
pub use fixes::Fix;
use hashbrown::HashSet;
use osier_ast::{Def, Exp, Global, Home, Var, unbound_uses};
use osier_reader::{Diagnostic, ErrorKind, Name, Reader, Source, Span, TokenKind};
pub use references::{Reference, Target};

use crate::driver::{DryRun, Evaluator, Language, Notes, Role, Services};

/// Advice takes a search of all names, so only this many unbound names get it.
const MOST_ADVISED: usize = 100;

/// What makes a global the one that it is.
type Identity<'a> = (&'a Home, &'a Name, u64);

fn identity(global: &Global) -> Identity<'_> {
    (&global.home, &global.name, global.mark)
}

struct Checker<'a> {
    language: &'a dyn Language,
    source: &'a Source,
    dry_run: DryRun,
    found: Vec<Diagnostic>,
    /// The errors of the steps that gave no tree.
    failures: Vec<Diagnostic>,
}

impl Evaluator<'_> {
    /// As [`Env::check_in`](crate::Env::check_in), for a text in any role.
    pub fn check(
        &mut self,
        language: &dyn Language,
        source: &Source,
        role: Role,
    ) -> Vec<Diagnostic> {
        self.checked(language, source, role, None, |checker, _| checker.found)
    }

    /// As [`Env::analyse`](crate::Env::analyse), for a text in any role.
    pub fn analyse(&mut self, language: &dyn Language, source: &Source, role: Role) -> Analysis {
        let notes = Some(Notes::new(source, None));
        self.checked(language, source, role, notes, |checker, it| Analysis::of(checker, it, role))
    }

    /// The innermost use of a macro around `offset`, and what one step makes of it.
    pub fn expansion(
        &mut self,
        language: &dyn Language,
        source: &Source,
        role: Role,
        offset: usize,
    ) -> Option<(Span, String)> {
        let notes = Some(Notes::new(source, Some(offset)));
        self.checked(language, source, role, notes, |it, _| it.dry_run.findings.notes?.expansion)
    }

    fn checked<T>(
        &mut self,
        language: &dyn Language,
        source: &Source,
        role: Role,
        notes: Option<Notes>,
        finish: impl FnOnce(Checker<'_>, &mut Evaluator<'_>) -> T,
    ) -> T {
        let check = |evaluator: &mut Evaluator<'_>| {
            let (dry_run, found, failures) = (DryRun::sandboxed(evaluator), Vec::new(), Vec::new());
            let mut checker = Checker { language, source, dry_run, found, failures };
            checker.dry_run.findings.notes = notes;
            let outcome =
                evaluator.evaluate(|it| checker.lower(it, role).and_then(|()| checker.inspect(it)));
            checker.conclude(outcome.err());
            finish(checker, evaluator)
        };
        self.tentatively(check, |_| false)
    }
}

impl Checker<'_> {
    /// Lowers each step in spite of errors.
    fn lower(&mut self, evaluator: &mut Evaluator<'_>, role: Role) -> Result<(), Diagnostic> {
        let Checker { language, source, ref mut dry_run, .. } = *self;
        let mut program = match Services::dry(evaluator, dry_run).parse(language, source, role) {
            Ok(program) => program,
            Err(first) => {
                let options =
                    language.reader_options().filter(|_| first.kind() != ErrorKind::Limit);
                let outcomes = options.into_iter().flat_map(|it| Reader::new(source, it));
                self.failures.extend(outcomes.filter_map(Result::err));
                return Err(first);
            }
        };
        self.found.extend_from_slice(program.warnings());
        loop {
            let errors = dry_run.findings.errors.len();
            match dry_run.step(evaluator, &mut program) {
                Ok(false) => return Ok(()),
                // The use of a variable may have been in a part that was wrong.
                Ok(true) if dry_run.findings.errors.len() > errors => {}
                Ok(true) => self.found.extend(
                    dry_run.trees.last().into_iter().flat_map(|tree| unused::locals(tree, source)),
                ),
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                Err(error) => self.failures.push(error),
            }
        }
    }

    /// Looks for what takes the whole program to tell.
    fn inspect(&mut self, evaluator: &mut Evaluator<'_>) -> Result<(), Diagnostic> {
        let doubtful = self.doubtful_names();
        if evaluator.data.resolver.is_none() {
            self.unbound_names(evaluator, &doubtful);
        }
        let trees =
            self.dry_run.trees.iter().filter(|it| !self.is_damaged(it.span().range().start));
        let trees = Vec::from_iter(trees);
        evaluator
            .purely(|it| arity::wrong_calls(it, &trees, &doubtful))
            .map(|it| self.found.extend(it))
    }

    /// Whether `offset` lies in text that the parser could only guess at.
    fn is_damaged(&self, offset: usize) -> bool {
        let damage = &self.dry_run.findings.damage;
        let before = &damage[..damage.partition_point(|(_, it)| it.start <= offset)];
        before.last().is_some_and(|(_, range)| range.contains(&offset))
    }

    fn conclude(&mut self, stop: Option<Diagnostic>) {
        let mut found = std::mem::take(&mut self.found);
        found.append(&mut self.dry_run.findings.errors);
        found.append(&mut self.failures);
        let place = |diagnostic: &Diagnostic| {
            let own = diagnostic.labels().find(|label| label.span().source() == Some(self.source));
            own.map_or(usize::MAX, |label| label.span().range().start)
        };
        found.retain(|it| it.kind() == ErrorKind::Limit || !self.is_damaged(place(it)));
        found.extend(self.dry_run.findings.damage.iter().map(|(error, _)| error.clone()));
        // What stopped the check may have been reported with its place already.
        found.extend(stop.filter(|last| found.iter().all(|one| one.code() != last.code())));
        osier_reader::sort_compactly(&mut found, |a, b| place(a).cmp(&place(b)));
        self.found = found;
    }
}

impl<'a> Checker<'a> {
    /// The names in the top-level forms that have errors. Any of them may be defined there.
    fn doubtful_names(&self) -> HashSet<&'a str> {
        if self.failures.is_empty() && self.dry_run.findings.damage.is_empty() {
            return HashSet::new();
        }
        let forms = self.language.read(self.source).unwrap_or_default();
        let form_at = |offset: usize| forms.partition_point(|form| form.span.range().end <= offset);
        let labels = self.failures.iter().flat_map(Diagnostic::labels);
        let failed: HashSet<_> = labels.map(|label| form_at(label.span().range().start)).collect();
        let tokens = self.language.tokens(self.source.text()).into_iter().filter(|token| {
            let at = token.range().start;
            token.kind() == TokenKind::Symbol
                && (self.is_damaged(at) || failed.contains(&form_at(at)))
        });
        tokens.map(|token| token.text()).collect()
    }

    fn unbound_names(&mut self, evaluator: &mut Evaluator<'_>, doubtful: &HashSet<&str>) {
        let (language, exps) = (self.language, || self.dry_run.trees.iter().flat_map(Exp::walk));
        let (mut defined, mut definer) = (HashSet::new(), None);
        for exp in exps() {
            match exp {
                Exp::Def { def, .. } if let Def::Val(it, _) = &**def => {
                    _ = defined.insert(identity(&it.global))
                }
                Exp::Var(Var::Global(global, _)) if let Some(name) = global.standard_name() => {
                    definer = definer.or_else(|| evaluator.data.modules.definer(name));
                }
                _ => {}
            }
        }
        let is_bound = |global: &Global| {
            defined.contains(&identity(global))
                || doubtful.contains(global.name.as_str())
                || evaluator.data.links.globals.is_defined(global)
                || language.binds(global, &mut Services::new(evaluator))
        };
        let uses =
            unbound_uses(exps(), is_bound).map(|(global, span)| (global.clone(), span.clone()));
        let uses: Vec<_> = uses.collect();
        drop(defined);
        let services = &mut Services::dry(evaluator, &mut self.dry_run);
        self.found.extend(uses.iter().enumerate().map(|(count, (global, span))| {
            const CODE: &str = "osier::syntax::unbound";
            let at_run_time = language.unbound(&global.name);
            let (message, advice) = (at_run_time.message(), at_run_time.help().map(String::from));
            if let Some(definer) = definer {
                let message = format!("{message}, unless {definer} defines it");
                return Diagnostic::warning(CODE, message).at(span, "used here");
            }
            let near =
                || (count < MOST_ADVISED).then(|| language.advise(global, span, services))?;
            let error = Diagnostic::error(CODE, message).at(span, "used here");
            advice.or_else(near).into_iter().fold(error, Diagnostic::with_help)
        }));
    }
}
