//! What a running program can do with syntax objects. The standard library gives these their names.
//!
//! Values cross as S-expressions, in which a wrapped object is an opaque [`Syntax`].

use std::cell::OnceCell;
use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;
use osier_reader::{Datum, Diagnostic, Name, Opaque, Sexp, Span};

use super::case::{CasePattern, CaseTemplate, Filling, Shapes};
use super::pattern::{Capture, Matcher};
use super::rules::advice_on_shapes;
use super::template::Transcriber;
use crate::expand::Expander;
use crate::expand::scope::{Locals, NamespaceId, Scope, TopLevel};
use crate::meter::Reservation;
use crate::syntax::{Ident, Kind, Mark};
use crate::{Host, Lowerer, Result, Syntax, error};

/// One use of a procedural macro. It is open while the transformer runs.
#[derive(Clone)]
pub struct Expansion(Arc<Mutex<Option<Site>>>);

/// What the expander lends, so that identifiers can be looked up as they would be at the use.
pub(super) struct Site {
    pub call: Call,
    pub lowerer: Lowerer,
    pub locals: Locals,
    pub namespace: NamespaceId,
    pub environment: Option<Arc<TopLevel>>,
}

pub(super) struct Call {
    pub id: u64,
    pub name: Name,
    pub defined_at: Span,
    pub scope: Scope,
    pub form: Syntax,
    /// The keyword, if the form is a `set!` of that.
    pub assigned: Option<Syntax>,
    pub symbols: Symbols,
    /// Its marks so far, by the older mark and the scope.
    pub marks: HashMap<(u64, NamespaceId, usize), Arc<Mark>>,
    pub result: Option<Syntax>,
}

/// What a symbol means where an identifier belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols {
    /// It is an error, as R6RS has it.
    Refused,
    /// What it would if the user had written it: explicit renaming.
    Plain,
    /// What it would in a template of the macro: implicit renaming.
    Renamed,
}

/// What a pattern has matched.
struct Matched(Vec<Capture>, #[expect(dead_code, reason = "it counts the memory")] Reservation);

/// The operations on syntax objects, within an expansion or outside any.
pub struct Operations<'a> {
    expander: Expander<'a>,
    call: Option<&'a mut Call>,
}

osier_reader::opaque_debug!(Expansion);
osier_reader::opaque_debug!(Operations<'_>);

impl Expansion {
    pub(super) fn new(site: Site) -> Expansion {
        Expansion(Arc::new(Mutex::new(Some(site))))
    }

    pub(super) fn close(&self) -> Option<Site> {
        self.site().take()
    }

    /// Whether its transformer is still running.
    pub fn is_open(&self) -> bool {
        self.site().is_some()
    }

    fn site(&self) -> MutexGuard<'_, Option<Site>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Does `work` within `expansion`, and has `host` account for it.
pub fn operate<T>(
    expansion: Option<&Expansion>,
    host: &mut dyn Host,
    work: impl FnOnce(&mut Operations<'_>) -> Result<T>,
) -> Result<T> {
    let run = |operations: &mut Operations<'_>| {
        let (done, span) = (work(operations)?, operations.span());
        operations.expander.meter.close(&span).map(|()| done)
    };
    let mut site = expansion.map(Expansion::site);
    let Some(site) = site.as_mut().and_then(|site| site.as_mut()) else {
        let lowerer = &mut Lowerer::standard();
        return run(&mut Operations { expander: Expander::new(lowerer, host), call: None });
    };
    let mut expander = Expander::new(&mut site.lowerer, host);
    (expander.namespace, expander.environment) = (site.namespace, site.environment.as_ref());
    expander.locals = mem::take(&mut site.locals);
    let mut operations = Operations { expander, call: Some(&mut site.call) };
    let outcome = run(&mut operations);
    site.locals = mem::take(&mut operations.expander.locals);
    outcome
}

impl Call {
    fn mark(&mut self, older: Option<Arc<Mark>>, scope: Scope) -> Arc<Mark> {
        let key = (older.as_ref().map_or(0, |mark| mark.id), scope.namespace, scope.depth);
        let new = || Mark::shared(self.id, older, scope, &self.name, &self.defined_at);
        self.marks.entry(key).or_insert_with(new).clone()
    }
}

/// A transformer's input and output.
impl Operations<'_> {
    /// Where new syntax is placed: at the use of the macro.
    pub fn span(&self) -> Span {
        self.call.as_ref().map_or(Span::unknown(), |call| call.form.span().clone())
    }

    /// The use of the macro. Only a variable transformer `takes_assignments`.
    pub fn input(&mut self, takes_assignments: bool) -> Result<Sexp> {
        let call = self.call()?;
        if let Some(keyword) = call.assigned.as_ref().filter(|_| !takes_assignments) {
            return Err(error::keyword_as_variable(keyword, None)
                .with_help("only a macro of `make-variable-transformer` can be assigned"));
        }
        let form = call.form.clone();
        self.wrapped(form)
    }

    /// Takes what the transformer has returned.
    pub fn output(&mut self, object: &Sexp) -> Result<()> {
        let result = self.code(object)?;
        result.wrap(&mut self.expander.meter)?;
        self.call()?.result = Some(result);
        Ok(())
    }

    /// `object` as lists and vectors, for a renaming macro. An identifier becomes a symbol if that
    /// means the same, and each other is one object wherever it stands.
    pub fn expose(&mut self, object: &Sexp, symbols: Symbols) -> Result<Sexp> {
        self.call()?.symbols = symbols;
        let syntax = self.syntax(object)?;
        syntax.wrap(&mut self.expander.meter)?;
        let mut objects = HashMap::new();
        let mut keep = |part: &Syntax| {
            let ident =
                part.as_ident().filter(|it| it.mark.is_some() || symbols != Symbols::Plain)?;
            Some(objects.entry(ident.clone()).or_insert_with(|| Opaque::new(part.clone())).clone())
        };
        syntax.to_sexp_keeping(&mut keep, &mut self.expander.meter)
    }

    /// What a renaming macro has made, as a wrapped object.
    pub fn enclose(&mut self, object: &Sexp) -> Result<Sexp> {
        let syntax = self.code(object)?;
        self.wrapped(syntax)
    }

    /// The identifier `name`, as a template of the macro would introduce it.
    pub fn rename(&mut self, name: &Sexp) -> Result<Option<Sexp>> {
        let syntax = self.syntax(name)?;
        let (call, Some(ident)) = (self.call()?, syntax.as_ident()) else { return Ok(None) };
        let mark = Some(call.mark(ident.mark.clone(), call.scope));
        let renamed = Syntax::new(Kind::Ident(Ident { mark, ..ident.clone() }), call.form.span());
        self.wrapped(renamed).map(Some)
    }

    fn call(&mut self) -> Result<&mut Call> {
        self.call.as_deref_mut().ok_or_else(|| {
            Diagnostic::error("osier::syntax::syntax_error", "no macro is being expanded")
        })
    }

    /// The syntax that `object` is as part of an expansion.
    fn code(&mut self, object: &Sexp) -> Result<Syntax> {
        let (symbols, stray) = (self.symbols(), OnceCell::new());
        let call = self.call.as_mut().filter(|_| symbols == Symbols::Renamed);
        let mark = call.map(|call| call.mark(None, call.scope));
        let identify = |name: &Name| {
            stray.get_or_init(|| name.clone());
            Ident { name: name.clone(), mark: mark.clone() }
        };
        let syntax = Syntax::from_sexp(object, &identify, false, &mut self.expander.meter)?;
        let Some(name) = stray.get().filter(|_| symbols == Symbols::Refused) else {
            return Ok(syntax);
        };
        let message = format!("the expansion holds the symbol `{name}`, which is no identifier");
        Err(Diagnostic::error("osier::syntax::not_a_name", message)
            .at(self.span(), "in the expansion of this")
            .with_help(format!("write #'{name}, or give it a context with `datum->syntax`")))
    }

    fn symbols(&self) -> Symbols {
        self.call.as_ref().map_or(Symbols::Refused, |call| call.symbols)
    }

    fn syntax(&mut self, object: &Sexp) -> Result<Syntax> {
        self.expander.syntax(object, false)
    }

    fn wrapped(&mut self, syntax: Syntax) -> Result<Sexp> {
        syntax.wrap(&mut self.expander.meter)?;
        self.object(&syntax)
    }

    fn object(&mut self, syntax: &Syntax) -> Result<Sexp> {
        let mut keep = |part: &Syntax| part.is_wrapped().then(|| Opaque::new(part.clone()));
        syntax.to_sexp_keeping(&mut keep, &mut self.expander.meter)
    }
}

/// Identifiers and data.
impl Operations<'_> {
    /// The identifier that `object` is, if it is one.
    pub fn identifier(&mut self, object: &Sexp) -> Result<Option<Syntax>> {
        if object.as_symbol().is_some() && self.symbols() == Symbols::Refused {
            return Ok(None);
        }
        Ok(Some(self.code(object)?).filter(|syntax| syntax.as_ident().is_some()))
    }

    /// Whether a binding of one identifier would capture the other.
    pub fn bind_alike(&self, one: &Syntax, other: &Syntax) -> bool {
        one.as_ident() == other.as_ident()
    }

    /// Whether two identifiers mean the same at the use of the macro.
    pub fn mean_alike(&mut self, one: &Syntax, other: &Syntax) -> bool {
        let idents = one.as_ident().zip(other.as_ident());
        idents.is_some_and(|(a, b)| self.expander.resolve(a).is_same(&self.expander.resolve(b)))
    }

    /// `datum` as if it had been written beside the identifier `context`.
    pub fn beside(&mut self, context: &Syntax, datum: &Sexp) -> Result<Sexp> {
        let mark = context.as_ident().and_then(|ident| ident.mark.as_ref());
        let identify = |name: &Name| Ident { name: name.clone(), mark: mark.cloned() };
        let syntax = Syntax::from_sexp(datum, &identify, false, &mut self.expander.meter)?;
        self.wrapped(syntax)
    }

    /// `object` with no syntax left in it.
    pub fn strip(&mut self, object: &Sexp) -> Result<Sexp> {
        self.syntax(object).and_then(|syntax| self.expander.datum(&syntax))
    }

    /// The length of `object`, if it is a list.
    pub fn length(&mut self, object: &Sexp) -> Result<Option<usize>> {
        self.syntax(object).map(|list| list.is_list().then(|| list.length()))
    }

    /// An identifier that differs from every other.
    pub fn temporary(&mut self, name: Name) -> Result<Sexp> {
        let mark = Mark::new(None, self.expander.scope(), &name, &Span::unknown());
        self.wrapped(Syntax::new(Kind::Ident(Ident { name, mark: Some(mark) }), &self.span()))
    }

    /// The error that `form` is wrong, or else its `part`. `who` is by default its keyword.
    pub fn violation(
        &mut self,
        who: Option<String>,
        message: &str,
        form: &Sexp,
        part: Option<&Sexp>,
    ) -> Result<Diagnostic> {
        let (form, part) = (self.syntax(form)?, part.map(|it| self.syntax(it)).transpose()?);
        let keyword = form.as_ident().or(form.operator()).map(|it| it.name.to_string());
        let message = who.or(keyword).map_or(message.into(), |who| format!("{who}: {message}"));
        Ok(blame("osier::syntax::syntax_error", message, part.as_ref().unwrap_or(&form)))
    }
}

/// What `syntax-case` and `syntax` are lowered to. Each takes the opaque constant from the tree.
impl Operations<'_> {
    /// What the pattern captures, if it matches `object`.
    pub fn matches(&mut self, pattern: &Opaque, object: &Sexp) -> Result<Option<Opaque>> {
        let CasePattern { pattern, slots, scope, .. } = compiled(pattern)?;
        let syntax = self.syntax(object)?;
        self.expander.meter.charge(*slots, syntax.span())?;
        let mut slots = vec![Capture::Nothing; *slots];
        let mut matcher =
            Matcher { expander: &mut self.expander, scope: *scope, slots: &mut slots };
        let is_match = matcher.matches(pattern, &syntax)?;
        Ok(is_match.then(|| Opaque::new(Matched(slots, self.expander.meter.reservation()))))
    }

    /// The error that `object` matches none of the patterns.
    pub fn mismatch(&mut self, shapes: &Opaque, object: &Sexp) -> Result<Diagnostic> {
        let (Shapes(shapes, span), syntax) = (compiled(shapes)?, self.syntax(object)?);
        let message = match &self.call {
            Some(call) => format!("no pattern of `{}` matches `{syntax}`", call.name),
            None => format!("no pattern matches `{syntax}`"),
        };
        let error = blame("osier::syntax::no_matching_rule", message, &syntax);
        let show = |shape: &Syntax| match (shape.to_string(), syntax.operator()) {
            (text, Some(keyword)) if text.starts_with("(_") => text.replacen('_', &keyword.name, 1),
            (text, _) => text,
        };
        let advice = advice_on_shapes(shapes.iter().map(show));
        Ok(error::with_advice(error.also(span, "the patterns are here"), advice))
    }

    /// Fills in a template. `argument` gives each by its position: in full if it is asked to, and
    /// otherwise as any opaque datum that stands for it.
    pub fn build(
        &mut self,
        template: &Opaque,
        argument: &mut dyn FnMut(usize, bool) -> Result<Sexp>,
    ) -> Result<Sexp> {
        let CaseTemplate { template, slots, fillings, marks, scope, span, .. } =
            compiled(template)?;
        let span = &self.call.as_ref().map_or(span, |call| call.form.span()).clone();
        self.expander.meter.charge(slots + marks.len(), span)?;
        let mut slots = vec![Capture::Nothing; *slots];
        for (position, (slot, filling)) in fillings.iter().enumerate() {
            let given = self.syntax(&argument(position, !matches!(filling, Filling::Inserted))?)?;
            slots[*slot] = match (filling, given.as_atom()) {
                (Filling::Captured(from), Some(Datum::Opaque(matched))) => {
                    compiled::<Matched>(matched)?.0[*from].clone()
                }
                (Filling::Inserted, _) => Capture::One(given),
                (Filling::Spliced, _) if given.is_list() => Capture::Rest(given),
                _ => {
                    let message = format!("unsyntax-splicing: expected a list, got {given}");
                    return Err(Diagnostic::error("osier::run::wrong_type", message));
                }
            };
        }
        let mark = |older: &Option<_>| match &mut self.call {
            Some(call) => call.mark(older.clone(), *scope),
            None => Mark::shared(0, older.clone(), *scope, &Name::default(), &Span::unknown()),
        };
        let (marks, expander) = (marks.iter().map(mark).collect(), &mut self.expander);
        let syntax = Transcriber { expander, slots, marks, span, wraps: true }.build(template)?;
        self.object(&syntax)
    }
}

fn compiled<T: 'static>(constant: &Opaque) -> Result<&T> {
    let wrong = || Diagnostic::error("osier::run::wrong_type", "expected a pattern or a template");
    constant.downcast_ref().ok_or_else(wrong)
}

/// An error at `syntax`, which shows that if the text there says something else.
fn blame(code: &'static str, message: String, syntax: &Syntax) -> Diagnostic {
    let ident = syntax.as_ident().or(syntax.operator());
    let is_introduced = ident.is_some_and(|ident| ident.mark.is_some());
    let label = if is_introduced { format!("this expands to `{syntax}`") } else { "here".into() };
    Diagnostic::error(code, message).at(syntax.span(), label)
}
