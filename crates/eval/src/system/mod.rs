//! An index of a standard library by name, which is made when it is first needed.

mod definition;

use std::sync::OnceLock;

pub(crate) use definition::{Definition, DefinitionKind};
use osier_reader::packed::Element;
use osier_reader::{Name, Sexp};
use osier_runtime::Builtin;
use osier_vm::Control;
use rustc_hash::FxHashMap;

/// Builtins, and files of definitions in Scheme.
pub(crate) struct Index {
    builtins: &'static [&'static [Builtin]],
    sources: &'static [(&'static str, &'static str)],
    /// More sources, which the lowerer has too.
    pub macros: &'static [(&'static str, &'static str)],
    items: OnceLock<FxHashMap<&'static str, Item>>,
    /// The names that `define-record-type`s define. Finding them takes reading, so it is put off.
    records: OnceLock<FxHashMap<Name, Definition>>,
}

/// What a system name stands for.
#[derive(Clone, Copy)]
pub(crate) enum Item {
    Builtin(&'static Builtin),
    /// With its documentation, as a definition in Scheme would have it.
    Control(Control, &'static str),
    Text(DefinitionKind, Definition),
}

/// The procedures that the machine has instructions for.
pub(crate) const CONTROL: &[(&str, Control, &str)] = &[
    (
        "apply",
        Control::Apply,
        ";; (apply proc arg ... list)\n\
         ;; Calls proc with the args and then the elements of list.",
    ),
    (
        "call-with-current-continuation",
        Control::CallWithContinuation,
        ";; (call-with-current-continuation receiver)\n\
         ;; Calls receiver with a procedure that returns from this call, any number of times.",
    ),
    (
        "yield",
        Control::Yield,
        ";; (yield obj ...)\n\
         ;; Hands the objs to the host that runs this task, and gives the value that it resumes it with.",
    ),
    ("%apply-values", Control::ApplyValues, ""),
];

impl Index {
    pub const fn new(
        builtins: &'static [&'static [Builtin]],
        sources: &'static [(&'static str, &'static str)],
    ) -> Index {
        Index { builtins, sources, macros: &[], items: OnceLock::new(), records: OnceLock::new() }
    }

    pub fn definitions(&self) -> impl Iterator<Item = Definition> {
        self.sources.iter().chain(self.macros).flat_map(Definition::all_in)
    }

    /// Each name as it is declared, but for those of record types.
    pub fn declarations(&self) -> impl Iterator<Item = (&'static str, Item)> {
        let builtins = self.builtins.iter().copied().flatten();
        let defined = |it: Definition| it.header().map(|(name, kind)| (name, Item::Text(kind, it)));
        (builtins.map(|builtin| (builtin.name, Item::Builtin(builtin))))
            .chain(self.definitions().filter_map(defined))
    }

    pub fn items(&self) -> &FxHashMap<&'static str, Item> {
        self.items.get_or_init(|| {
            let count: usize = self.builtins.iter().map(|topic| topic.len()).sum();
            let mut items = FxHashMap::with_capacity_and_hasher(2 * count, Default::default());
            items.extend(self.declarations());
            items
        })
    }

    /// The definition of a name such as `f64vector-ref`, which is written once, as `@vector-ref`.
    pub fn instance(&self, name: &str) -> Option<Item> {
        let element = Element::within(name)?;
        match self.items().get(&*name.replacen(element.tag(), "@", 1))? {
            Item::Text(kind, generic) => Some(Item::Text(*kind, generic.instance(element))),
            _ => None,
        }
    }

    pub fn records(&self) -> &FxHashMap<Name, Definition> {
        let named = |it: Definition| it.record_names().into_iter().map(move |name| (name, it));
        self.records.get_or_init(|| self.definitions().flat_map(named).collect())
    }
}

impl Item {
    /// How a use looks, such as `(substring string start [end])`, and what it does.
    pub fn describe(self) -> (Option<String>, String) {
        match self {
            Item::Builtin(builtin) => (Some(builtin.signature()), builtin.doc()),
            Item::Control(_, comment) => parse(comment),
            Item::Text(kind, definition) => {
                let (signature, text) = parse(definition.comment());
                let header = || definition.read().ok()?.as_list()?.get(1).map(Sexp::to_string);
                // A name that starts with `@` is written between bars.
                let header = || header().map(|header| header.replace('|', ""));
                let is_procedure = kind == DefinitionKind::Procedure;
                (signature.or_else(|| is_procedure.then(header)?), text)
            }
        }
    }
}

/// A comment's first line is a signature if it starts with a parenthesis.
fn parse(comment: &str) -> (Option<String>, String) {
    let mut lines = comment.lines().map(|line| line.trim_start_matches(';').trim()).peekable();
    let signature = lines.next_if(|line| line.starts_with('(')).map(String::from);
    (signature, lines.collect::<Vec<_>>().join(" "))
}
