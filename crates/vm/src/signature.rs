//! How many arguments a procedure takes, and what is said when it gets another number.

use osier_reader::{Diagnostic, Name, Span};
use osier_runtime::layout::Kind;
use osier_runtime::{Arity, Native, Procedure, ProcedureKind, Value, unprefixed};

use crate::bytecode::Op;
use crate::code::{Code, HOST_DESCRIPTION, RECORD_DETAIL, host_arity, procedure_field};

/// The ways in which a procedure may be called.
pub struct Signature {
    /// What it is called.
    pub name: Option<Name>,
    /// Whether it is the standard library's or the host's.
    pub is_standard: bool,
    /// One for each clause.
    pub arities: Vec<Arity>,
    /// Its text, if the user wrote it.
    pub definition: Option<Span>,
    /// What the host has said of its function.
    pub description: Option<Description>,
}

/// The documentation of a procedure, such as a host's function.
#[derive(Clone, Debug, Default)]
pub struct Description {
    /// As in a call: `text [radix]`.
    pub parameters: String,
    /// What it does.
    pub doc: String,
}

/// What the machine knows of a host's function.
pub struct HostHeader<'a> {
    /// What it is called.
    pub name: &'a str,
    /// How many arguments it takes.
    pub arity: Arity,
    /// Whether it also takes one more, in front, if that is a host object.
    pub takes_object: bool,
    /// Its documentation.
    pub description: Option<&'a Description>,
}

impl<'a> HostHeader<'a> {
    /// That of a function of which no more is known.
    pub fn new(name: &'a str, arity: Arity) -> HostHeader<'a> {
        HostHeader { name, arity, takes_object: false, description: None }
    }
}

impl Description {
    /// The help for a wrong call of the function `name`.
    pub fn usage(&self, name: &str) -> String {
        format!("it is called as {}", call_text(name, &self.parameters))
    }
}

/// How a call looks: `(parse text [radix])`.
pub fn call_text(name: &str, parameters: &str) -> String {
    format!("({})", [name, parameters].join(" ").trim_end())
}

impl Signature {
    /// How `procedure` may be called, if it is a procedure. It must have been compiled.
    pub fn of(procedure: Value<'_>) -> Option<Signature> {
        let clauses = clauses(procedure);
        let (name, is_standard) = match procedure.cast::<Procedure<'_>>()?.kind() {
            ProcedureKind::Primitive(name) => (Some(name), true),
            ProcedureKind::Closure(name) => (name, false),
            _ => (None, false),
        };
        let info = clauses.first().and_then(|&first| Code::of(first)?.info());
        Some(Signature {
            name: name.map(Into::into),
            is_standard,
            arities: clauses.iter().filter_map(|&clause| arity(clause)).collect(),
            definition: info.filter(|info| !info.is_system).map(|info| info.span.clone()),
            description: host_description(procedure).cloned(),
        })
    }

    /// Whether a call may have `count` arguments.
    pub fn accepts(&self, count: usize) -> bool {
        self.arities.iter().any(|arity| arity.accepts(count))
    }

    /// The error of a call with `count` arguments.
    pub fn refuse(&self, count: usize) -> Diagnostic {
        let who = self.name.as_ref().map_or("the procedure".into(), |name| {
            format!("`{}`", if self.is_standard { unprefixed(name) } else { name })
        });
        let message = wrong_count(&who, &self.arities, "argument", count);
        let usage = self.description.iter().zip(&self.name).map(|(it, name)| it.usage(name));
        let error =
            usage.fold(Diagnostic::error("osier::run::arity", message), Diagnostic::with_help);
        self.definition.iter().fold(error, |error, at| error.also(first_line(at), "defined here"))
    }
}

/// Words such as "`f` takes 1 or 2 operands, but is given 3".
pub fn wrong_count(who: &str, arities: &[Arity], noun: &str, given: usize) -> String {
    let mut sorted = arities.to_vec();
    osier_reader::sort_compactly(&mut sorted, |a, b| a.min.cmp(&b.min));
    sorted.dedup_by(|next, earlier| {
        let adjoins = earlier.max.is_none_or(|max| next.min <= max + 1);
        if adjoins {
            earlier.max = earlier.max.zip(next.max).map(|(a, b)| a.max(b));
        }
        adjoins
    });
    let range = |&Arity { min, max }: &Arity| match max {
        None => format!("at least {min}"),
        Some(max) if max == min => min.to_string(),
        Some(max) if max == min + 1 => format!("{min} or {max}"),
        Some(max) => format!("{min} to {max}"),
    };
    let ranges: Vec<String> = sorted.iter().take(8).map(range).collect();
    let takes = if ranges.is_empty() { "no number of".into() } else { ranges.join(" or ") };
    let plural = if takes == "1" || takes == "at least 1" { "" } else { "s" };
    format!("{who} takes {takes} {noun}{plural}, but is given {given}")
}

pub(crate) fn clauses(procedure: Value<'_>) -> Vec<Value<'_>> {
    match procedure.kind() {
        Some(Kind::Cases) => (1..).map_while(|at| procedure_field(procedure, at)).collect(),
        _ => vec![procedure],
    }
}

pub(crate) fn host_description(procedure: Value<'_>) -> Option<&Description> {
    let is_host = Code::of(procedure)?.entry().op() == Op::EnterHost;
    procedure_field(procedure, HOST_DESCRIPTION).filter(|_| is_host)?.cast::<Native<'_>>()?.get()
}

pub(crate) fn arity(procedure: Value<'_>) -> Option<Arity> {
    let (entry, exactly) = (Code::of(procedure)?.entry(), |min| Arity { min, max: Some(min) });
    Some(match entry.op() {
        Op::EnterBuiltin => procedure.cast::<Procedure<'_>>()?.builtin()?.arity,
        Op::EnterConstructor => exactly(procedure_field(procedure, RECORD_DETAIL)?.word().index()),
        Op::EnterHost => host_arity(procedure)?,
        Op::EnterParameter => Arity { min: 0, max: Some(1) },
        _ if entry.n == 0 => exactly(entry.c as usize),
        _ => Arity { min: entry.c as usize, max: None },
    })
}

fn first_line(span: &Span) -> Span {
    let length = span.text().find(['\r', '\n']).unwrap_or(span.text().len());
    let start = span.range().start;
    span.source().map_or(Span::unknown(), |source| source.span(start..start + length))
}
