//! From a pattern to its steps: variables, literals, lists and vectors.

use std::mem;

use hashbrown::HashMap;
use osier_reader::{Datum, Diagnostic, Name, Span};

use super::super::{constant, index};
use super::rows::{Shape, Step};
use super::{call, temporary, var};
use crate::expand::scope::Meaning;
use crate::expand::{Expander, Usage};
use crate::syntax::{Ident, Kind};
use crate::{Exp, Local, Result, Syntax, Table, error};

/// How many quasiquotes beyond the first a pattern is in, if it is in any.
pub(super) type Level = Option<usize>;

/// The variable for each part of a value, by the value, the procedure that reads the part, and its
/// key as written. All clauses use the same, which lets them share their steps.
pub(super) type Parts = HashMap<(Local, &'static str, String), Local>;

/// A value to be matched. It is read only once something needs it.
#[derive(Clone)]
pub(super) struct Subject {
    pub local: Local,
    /// The procedure that reads it, and the arguments of that.
    pub source: Option<(&'static str, Vec<Operand>)>,
    /// Whether it lies in a copy, which there is no point in changing.
    pub is_copy: bool,
}

#[derive(Clone)]
pub(super) enum Operand {
    Local(Local),
    Constant(Datum),
}

impl Operand {
    pub fn exp(&self, span: &Span) -> Exp {
        match self {
            Operand::Local(local) => var(local),
            Operand::Constant(datum) => constant(datum.clone(), span),
        }
    }
}

impl Subject {
    /// The value of a variable that is bound already.
    pub fn given(local: &Local) -> Subject {
        Subject { local: local.clone(), source: None, is_copy: false }
    }
}

struct Variable {
    name: Syntax,
    local: Local,
    subject: Subject,
    is_list: bool,
}

/// A variable of a part of a pattern that was matched [apart](Matcher::apart).
pub(super) struct Found {
    pub name: Syntax,
    pub value: Local,
    /// Whether it holds the matches of a repetition.
    pub is_list: bool,
}

/// A part of a pattern that has steps and variables of its own, such as an alternative of `or`.
#[derive(Default)]
struct Frame {
    steps: Vec<Step>,
    variables: Table<Ident, Variable>,
    /// How many of the variables the steps bind. The others wait, since a later test may fail.
    bound: usize,
    repeats: bool,
}

pub(super) struct Matcher<'m, 'a> {
    pub expander: &'m mut Expander<'a>,
    pub usage: &'m Usage,
    pub parts: &'m mut Parts,
    frame: Frame,
    outer: Vec<Frame>,
}

/// Steps and variables.
impl<'m, 'a> Matcher<'m, 'a> {
    pub fn new(expander: &'m mut Expander<'a>, usage: &'m Usage, parts: &'m mut Parts) -> Self {
        Matcher { expander, usage, parts, frame: Frame::default(), outer: Vec::new() }
    }

    /// The steps of a clause's pattern. Its variables are bound in the innermost scope.
    pub fn whole(&mut self, pattern: &Syntax, subject: &Subject) -> Result<Vec<Step>> {
        self.pattern(pattern, subject, None)?;
        self.bind_variables();
        Ok(mem::take(&mut self.frame.steps))
    }

    /// The steps and the variables that `work` makes, in a scope of their own.
    pub fn apart(
        &mut self,
        repeats: bool,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<(Vec<Step>, Vec<Found>)> {
        self.bind_variables();
        self.outer.push(mem::replace(&mut self.frame, Frame { repeats, ..Frame::default() }));
        let depth = self.expander.locals.depth();
        self.expander.locals.open();
        work(self)?;
        self.expander.locals.close_to(depth);
        self.expander.meter.note(self.frame.variables.len());
        let variables = mem::take(&mut self.frame.variables).into_values();
        let found = variables.map(|Variable { name, subject, is_list, .. }| Found {
            value: self.load(&subject, name.span()),
            name,
            is_list,
        });
        let found = found.collect();
        Ok((mem::replace(&mut self.frame, self.outer.pop().unwrap_or_default()).steps, found))
    }

    pub fn push(&mut self, step: Step) {
        self.expander.meter.note(4);
        self.frame.steps.push(step);
    }

    /// A new variable with that value.
    pub fn compute(&mut self, value: Exp) -> Local {
        let local = temporary(value.span());
        self.push(Step::Let(local.clone(), value));
        local
    }

    pub fn load(&mut self, subject: &Subject, span: &Span) -> Local {
        if let Some((reader, operands)) = &subject.source {
            let value = call(reader, operands.iter().map(|it| it.exp(span)).collect(), span);
            self.push(Step::Let(subject.local.clone(), value));
        }
        subject.local.clone()
    }

    /// The part of `whole` that `reader` gives, with the `key` if it takes one.
    pub fn part(&mut self, whole: &Local, reader: &'static str, key: Option<Datum>) -> Subject {
        let local = self.part_variable(whole, reader, key.as_ref());
        let operands =
            [Operand::Local(whole.clone())].into_iter().chain(key.map(Operand::Constant));
        Subject { local, source: Some((reader, operands.collect())), is_copy: false }
    }

    pub fn part_variable(
        &mut self,
        whole: &Local,
        reader: &'static str,
        key: Option<&Datum>,
    ) -> Local {
        let key = key.map(written).unwrap_or_default();
        let entry = self.parts.entry((whole.clone(), reader, key));
        entry.or_insert_with(|| Local::introduced(reader, whole.span().clone())).clone()
    }

    /// Requires a pair, and gives its car and its cdr.
    pub fn pair(&mut self, subject: &Subject, span: &Span) -> [Subject; 2] {
        let pair = self.load(subject, span);
        self.push(Step::Shape(pair.clone(), Shape::Pair, call("pair?", vec![var(&pair)], span)));
        ["car", "cdr"].map(|reader| self.part(&pair, reader, None))
    }

    pub fn equal(&mut self, subject: &Subject, datum: Datum, span: &Span) {
        let (value, shape) = (self.load(subject, span), is_atom(&datum).then(|| written(&datum)));
        let test = call("equal?", vec![var(&value), constant(datum, span)], span);
        self.push(match shape {
            Some(text) => Step::Shape(value, Shape::Atom(text), test),
            None => Step::Test(test),
        });
    }

    /// Lowers an expression within a pattern. It sees the variables to its left.
    pub fn expression(&mut self, expression: &Syntax) -> Result<Exp> {
        self.bind_variables();
        self.expander.expression(expression)
    }

    fn bind_variables(&mut self) {
        while let Some((_, it)) = self.frame.variables.get_index(self.frame.bound) {
            let (local, subject) = (it.local.clone(), it.subject.clone());
            let value = self.load(&subject, local.span());
            self.push(Step::Let(local.clone(), Exp::local(&value, local.span().clone())));
            self.frame.bound += 1;
        }
    }

    /// Binds `name`, or if it has been bound, requires an equal value.
    pub fn variable(&mut self, name: &Syntax, subject: &Subject, is_list: bool) -> Result<()> {
        let (ident, span) = (name.as_ident().ok_or_else(|| error::not_a_name(name))?, name.span());
        if let Some(earlier) = self.earlier(ident) {
            self.bind_variables();
            let args = vec![Exp::local(&earlier, span.clone()), var(&self.load(subject, span))];
            self.push(Step::Test(call("equal?", args, span)));
            return Ok(());
        }
        // What is matched apart is bound again outside, and only that variable has to be used.
        let is_written = ident.mark.is_none() && self.outer.is_empty();
        let make = if is_written { Local::fresh } else { Local::introduced };
        let local = make(ident.name.clone(), span.clone());
        self.expander.bind(name, Meaning::Local(local.clone()))?;
        let variable = Variable { name: name.clone(), local, subject: subject.clone(), is_list };
        self.frame.variables.insert(ident.clone(), variable);
        Ok(())
    }

    /// The list of one repetition is not compared with each element of another, but with its list.
    fn earlier(&mut self, ident: &Ident) -> Option<Local> {
        self.expander.meter.note(self.outer.len() / 4);
        let mut is_element = false;
        for frame in [&self.frame].into_iter().chain(self.outer.iter().rev()) {
            if let Some(variable) = frame.variables.get(ident) {
                return (!(is_element && variable.is_list)).then(|| variable.local.clone());
            }
            is_element |= frame.repeats;
        }
        None
    }

    /// The standard name of `syntax`, if it could be a word of the pattern language. A program's
    /// own `not` or `=` does not change what patterns mean, but a local variable does.
    pub fn word(&mut self, syntax: &Syntax) -> Option<Name> {
        let ident = syntax.as_ident()?;
        match self.expander.resolve(ident) {
            Meaning::Local(_) => None,
            Meaning::Keyword(keyword) => Some(Name::from_static(keyword.name())),
            Meaning::Global(global, _) => {
                Some(global.standard_name().unwrap_or(&ident.name).clone())
            }
            _ => Some(ident.name.clone()),
        }
    }

    pub fn malformed(&self, part: &Syntax, label: impl Into<String>) -> Diagnostic {
        error::malformed(self.usage.keyword.name(), &self.usage.form, part.span(), label.into())
    }
}

/// Patterns.
impl Matcher<'_, '_> {
    pub fn pattern(&mut self, pattern: &Syntax, subject: &Subject, level: Level) -> Result<()> {
        self.deeper(pattern, |this| match pattern.kind() {
            Kind::Ident(_) if level.is_none() => this.name(pattern, subject, false),
            Kind::Pair(_) => this.list(pattern, subject, level, false),
            Kind::Vector(items) => this.vector(pattern, items, subject, level),
            _ => this.literal(pattern, subject),
        })
    }

    fn deeper(&mut self, at: &Syntax, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.expander.meter.descend(at.span())?;
        let outcome = osier_reader::grow_stack(|| work(self));
        self.expander.meter.ascend();
        outcome
    }

    pub fn name(&mut self, name: &Syntax, subject: &Subject, is_list: bool) -> Result<()> {
        match self.word(name).as_deref() {
            Some("_") => Ok(()),
            Some("***") => Err(self.malformed(name, "expected (path *** pattern)")),
            _ if self.repeats(name, None) => {
                Err(self.malformed(name, "this must follow a pattern in a list or a vector"))
            }
            _ => self.variable(name, subject, is_list),
        }
    }

    pub fn literal(&mut self, literal: &Syntax, subject: &Subject) -> Result<()> {
        let datum = self.expander.datum(literal)?.into_datum();
        self.equal(subject, datum, literal.span());
        Ok(())
    }

    /// Since `(a . (? p))` is `(a ? p)`, any tail of a list may be the use of an operator.
    pub fn list(
        &mut self,
        mut list: &Syntax,
        subject: &Subject,
        mut level: Level,
        mut is_tail: bool,
    ) -> Result<()> {
        let mut subject = subject.clone();
        while let Some(pair) = list.as_pair() {
            self.expander.meter.charge(1, list.span())?;
            if self.operator(list, &subject, &mut level, is_tail)? {
                return Ok(());
            }
            if let Some((repetition, rest)) = self.repetition(list, level)? {
                return self.repeated_in_list(repetition, rest, &subject, level);
            }
            let [car, cdr] = self.pair(&subject, list.span());
            self.pattern(&pair.head, &car, level)?;
            (list, subject, is_tail) = (&pair.tail, cdr, true);
        }
        self.pattern(list, &subject, level)
    }

    fn vector(
        &mut self,
        whole: &Syntax,
        items: &[Syntax],
        subject: &Subject,
        level: Level,
    ) -> Result<()> {
        let span = whole.span();
        let vector = self.load(subject, span);
        self.push(Step::Shape(
            vector.clone(),
            Shape::Vector,
            call("vector?", vec![var(&vector)], span),
        ));
        let (length, list) =
            (self.part(&vector, "vector-length", None), Syntax::list(items.to_vec(), None, span));
        let mut leading = items.len();
        for (position, tail) in list.tails().enumerate() {
            if let Some((repetition, rest)) = self.repetition(tail, level)? {
                let (length, fixed) = (self.load(&length, span), position + rest.length());
                let room = vec![var(&length), constant(index(fixed), span)];
                self.push(Step::Test(call(">=", room, span)));
                self.elements(&vector, &items[..position], level)?;
                self.repeated_in_vector(repetition, rest, [&vector, &length], position, level)?;
                leading = position;
                break;
            }
        }
        if leading == items.len() {
            self.equal(&length, index(leading), span);
            self.elements(&vector, items, level)?;
        }
        Ok(())
    }

    fn elements(&mut self, vector: &Local, patterns: &[Syntax], level: Level) -> Result<()> {
        patterns.iter().enumerate().try_for_each(|(position, pattern)| {
            let element = self.part(vector, "vector-ref", Some(index(position)));
            self.pattern(pattern, &element, level)
        })
    }
}

/// Whether `datum` has no parts, and is `equal?` only to what is written as it is.
pub(super) fn is_atom(datum: &Datum) -> bool {
    use Datum::*;
    matches!(datum, Bool(_) | Char(_) | Number(_) | String(_) | Symbol(_) | Keyword(_))
        || matches!(datum, List(items) if items.is_empty())
}

fn written(atom: &Datum) -> String {
    osier_reader::Sexp::from(atom.clone()).to_string()
}
