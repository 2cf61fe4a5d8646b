//! The system namespace: the standard library, and the libraries that languages add to it.

use osier_ast::standard::{LARGER_MACROS, MACROS};
use osier_compile::{SystemItem, SystemNamespace};
use osier_reader::packed::Element;
use osier_reader::{Diagnostic, Name};
use osier_runtime::{Arity, Builtin, Result, unprefixed};
use osier_vm::{HostHeader, Loader, Reply, Signature};

use super::evaluator::host_function;
use super::{Evaluator, Services};
use crate::system::{CONTROL, DefinitionKind, Index, Item};

/// The library of a [`Language`](crate::Language). Its trees name a member as
/// [`Global::system`](osier_ast::Global::system).
///
/// All modules share one namespace, so each name starts with a prefix such as `cell/`, which errors
/// leave out. Nothing checks that the prefix is a module's own. A name whose next character is `%` is private.
pub struct SystemModule {
    index: Index,
    intrinsics: &'static [Intrinsic],
    instructions: &'static [(&'static str, &'static str)],
    tail_callers: &'static [&'static str],
    definers: &'static [(&'static str, &'static str)],
}

/// A procedure of a [`SystemModule`] that needs more than the heap, as `eval` does.
pub struct Intrinsic {
    name: &'static str,
    arity: Arity,
    run: fn(&mut Services<'_>) -> Result<Reply>,
}

pub(crate) static STANDARD: SystemModule =
    SystemModule::new(osier_stdlib::BUILTINS, &[], osier_stdlib::SOURCES)
        .with_tail_callers(&[
            "%apply-values",
            "%guard",
            "any",
            "apply",
            "call-with-current-continuation",
            "call-with-values",
            "every",
        ])
        .with_macros(&[MACROS]);

/// It is searched last, so that only a program which uses it pays for its index.
static LARGER: SystemModule = cfg_select! {
    feature = "libraries" => {{
        use osier_stdlib::larger::{BUILTINS, INSTRUCTIONS, SOURCES, TAIL_CALLERS};
        SystemModule::new(BUILTINS, &[], SOURCES)
            .with_tail_callers(TAIL_CALLERS)
            .with_instructions(INSTRUCTIONS)
    }}
    _ => SystemModule::new(&[], &[], &[]),
}
.with_macros(LARGER_MACROS);

impl Intrinsic {
    /// A procedure of `min` arguments or more, and at most `max`. It gets them from
    /// [`Services::arguments`], and ends with [`Services::reply`].
    pub const fn new(
        name: &'static str,
        (min, max): (usize, Option<usize>),
        run: fn(&mut Services<'_>) -> Result<Reply>,
    ) -> Intrinsic {
        Intrinsic { name, arity: Arity { min, max }, run }
    }
}

impl SystemModule {
    /// A module of procedures in Rust, and of definitions in Scheme.
    ///
    /// Each of `sources` is a file's name and its text, which sees the whole system namespace. Only
    /// definitions and comments start in its first column, so that one can be found without reading
    /// the others. The `;;` lines before a definition are its documentation.
    pub const fn new(
        builtins: &'static [&'static [Builtin]],
        intrinsics: &'static [Intrinsic],
        sources: &'static [(&'static str, &'static str)],
    ) -> SystemModule {
        let index = Index::new(builtins, sources);
        SystemModule { index, intrinsics, instructions: &[], tail_callers: &[], definers: &[] }
    }

    const fn with_macros(mut self, files: &'static [(&str, &str)]) -> SystemModule {
        self.index.macros = files;
        self
    }

    /// Has the first builtin of each pair compiled to the instructions of the second. It must give
    /// the same result wherever their fast path applies; in every other case it is itself called.
    ///
    /// The second is a standard procedure such as `car`, or one of these:
    ///
    /// | Name | Its fast path |
    /// |---|---|
    /// | `%falsy?` | Whether a value is false or nil |
    /// | `%nil->false` | A value, but false for nil |
    /// | `%alike?` | `equal?`, where one is an atom other than the empty list |
    /// | `%empty?`, `%prepend` | `null?` and `cons`, on a pair or the empty list |
    #[must_use]
    pub const fn with_instructions(mut self, pairs: &'static [(&str, &str)]) -> SystemModule {
        self.instructions = pairs;
        self
    }

    /// Names the procedures that end in a call of the user's code. A tail call of any other keeps
    /// its caller's frame, so that an error has a place.
    #[must_use]
    pub const fn with_tail_callers(mut self, names: &'static [&str]) -> SystemModule {
        self.tail_callers = names;
        self
    }

    /// Names the procedures that define globals as a program runs, each with the words for it. A
    /// check of a program that uses one only warns of undefined names.
    #[must_use]
    pub const fn with_definers(mut self, pairs: &'static [(&str, &str)]) -> SystemModule {
        self.definers = pairs;
        self
    }

    /// The names that programs use for what it defines, without the prefix.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        let all =
            self.index.items().keys().copied().chain(self.intrinsics.iter().map(|it| it.name));
        all.map(unprefixed).filter(|name| !name.starts_with('%'))
    }

    /// Whether it defines `name`, with its prefix.
    pub fn defines(&self, name: &str) -> bool {
        self.index.items().contains_key(name) || self.intrinsics.iter().any(|it| it.name == name)
    }

    /// The parameters of its procedure `name`, or of a standard one, and what that does. A variable
    /// has no parameters.
    pub fn describe(&'static self, name: &Name) -> Option<(Option<String>, String)> {
        let (signature, text) = Modules(vec![&STANDARD, self]).find(name)?.describe();
        let parameters =
            |call: String| call.trim_end_matches(')').split_once(' ').unwrap_or_default().1.into();
        Some((signature.map(parameters), text))
    }
}

/// The modules of an environment.
#[derive(Clone)]
pub(crate) struct Modules(pub Vec<&'static SystemModule>);

impl Modules {
    pub fn add(&mut self, module: &'static SystemModule) {
        if !self.0.iter().any(|known| std::ptr::eq(*known, module)) {
            self.0.push(module);
        }
    }

    pub fn find(&self, name: &Name) -> Option<Item> {
        let control = || CONTROL.iter().find(|control| name == control.0);
        let item = |module: &SystemModule| module.index.items().get(name.as_str()).copied();
        let record = |module: &SystemModule| {
            module.index.records().get(name).map(|&it| Item::Text(DefinitionKind::Value, it))
        };
        (self.0.iter().copied().find_map(item))
            .or_else(|| control().map(|&(_, kind, comment)| Item::Control(kind, comment)))
            .or_else(|| self.0.iter().copied().find_map(record))
            .or_else(|| item(&LARGER).or_else(|| LARGER.index.instance(name)))
            .or_else(|| record(&LARGER))
    }

    fn intrinsic(&self, name: &str) -> Option<&'static Intrinsic> {
        self.0.iter().flat_map(|module| module.intrinsics).find(|it| it.name == name)
    }

    /// The words for the procedure `name`, if it defines globals as a program runs.
    pub fn definer(&self, name: &str) -> Option<&'static str> {
        Some(self.0.iter().flat_map(|module| module.definers).find(|pair| pair.0 == name)?.1)
    }

    /// The error of a call with `count` arguments, with the signature if it is a standard one.
    pub fn refuse(&self, signature: &Signature, count: usize) -> Diagnostic {
        let name = signature.name.as_ref().filter(|_| signature.is_standard);
        let standard = name.filter(|name| unprefixed(name) == name.as_str());
        let usage = standard.and_then(|name| self.find(name)?.describe().0);
        let help = usage.map(|usage| format!("it is called as {usage}"));
        help.into_iter().fold(signature.refuse(count), Diagnostic::with_help)
    }
}

impl SystemNamespace for Modules {
    fn definition<'h>(&self, loader: &Loader<'_, 'h>, name: &Name) -> Result<SystemItem<'h>> {
        if let Some(&Intrinsic { name, arity, run }) = self.intrinsic(name) {
            let run = move |evaluator: &mut Evaluator<'_>| run(&mut Services::new(evaluator));
            return host_function(loader, HostHeader::new(name, arity), run).map(SystemItem::Value);
        }
        Ok(match self.find(name) {
            Some(Item::Builtin(builtin)) => SystemItem::Value(loader.primitive(builtin)?),
            Some(Item::Control(kind, _)) => SystemItem::Value(kind.procedure(loader.cx, name)?),
            Some(Item::Text(DefinitionKind::Procedure, text)) => {
                SystemItem::Procedure(Box::new(move || text.lower()))
            }
            Some(Item::Text(DefinitionKind::Value, text)) => SystemItem::Tree(text.lower()?),
            Some(Item::Text(DefinitionKind::Macro, _)) | None => SystemItem::Absent,
        })
    }

    fn compiled_as(&self, name: &'static str) -> &'static str {
        let mut pairs =
            self.0.iter().copied().chain([&LARGER]).flat_map(|module| module.instructions);
        pairs.find(|pair| pair.0 == name).map_or(name, |pair| pair.1)
    }

    fn is_tail_caller(&self, name: &str) -> bool {
        self.0.iter().chain([&&LARGER]).any(|module| module.tail_callers.contains(&name))
    }
}

/// For the tests of Osier's own libraries.
#[doc(hidden)]
impl SystemModule {
    /// The names that `modules` and the standard library define twice, and those that they use and
    /// do not define. Definitions are compiled on first use, so either could lie in wait.
    pub fn wrong_names(modules: &[&'static SystemModule]) -> Vec<String> {
        let all = [&[&STANDARD, &LARGER], modules].concat();
        let mut names: Vec<String> = CONTROL.iter().map(|control| control.0.into()).collect();
        let mut uses = Vec::new();
        for SystemModule { index, intrinsics, .. } in all {
            names.extend(index.declarations().map(|(name, _)| name.into()));
            names.extend(intrinsics.iter().map(|intrinsic| intrinsic.name.into()));
            for definition in index.definitions() {
                names.extend(definition.record_names().iter().map(Name::to_string));
                let is_generic = definition.header().is_some_and(|(name, _)| name.contains('@'));
                let definition =
                    if is_generic { definition.instance(Element::F64) } else { definition };
                let tree = definition.lower().expect("a standard definition is well formed");
                let globals = osier_ast::unbound_uses(tree.walk(), |_| false);
                uses.extend(globals.map(|(global, _)| global.name.to_string()));
            }
        }
        osier_reader::sort_compactly(&mut names, Ord::cmp);
        uses.retain(|name| {
            names.binary_search(name).is_err() && LARGER.index.instance(name).is_none()
        });
        uses.extend(names.windows(2).filter(|two| two[0] == two[1]).map(|two| two[0].clone()));
        uses
    }
}
