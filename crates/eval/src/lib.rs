//! Osier's evaluator: it takes [`Exp`](osier_ast::Exp)s, or text in any [`Language`], and gives
//! values.
//!
//! This crate is a stable boundary: what its documentation shows keeps working in later releases.
//! What is hidden is shared among Osier's own crates, and may change.
//!
//! Definitions change an [`Env`], and are kept apart from expressions, which need not:
//!
//! | Function | Promise |
//! |---|---|
//! | [`eval_def`] | Adds or changes bindings |
//! | [`eval_exp`] | Leaves every binding as it was |
//! | [`eval`] | Takes one top-level step, of either kind |
//! | [`Env::freeze`] | Gives an immutable [`Snapshot`] that threads share |
//!
//! ```
//! use osier_eval::{Env, eval, eval_exp};
//! use osier_reader::{Source, read};
//!
//! let forms = read(&Source::new("a.scm", "(define n 6)  (* n 7)  (set! n 0)"))?;
//! let mut env = Env::new();
//! let trees = forms.iter().map(|form| env.lower(form)).collect::<Result<Vec<_>, _>>()?;
//!
//! eval(&trees[0], &mut env)?;
//! let answer = eval_exp(&trees[1], &env)?;
//! assert_eq!(env.write(&answer)?, "42");
//!
//! let error = eval_exp(&trees[2], &env).unwrap_err();
//! assert_eq!(error.to_string(), "a.scm:1:24: cannot assign `n` here");
//! # Ok::<(), osier_reader::Diagnostic>(())
//! ```
//!
//! Another language runs here by implementing [`Language`], and may bring [builtins](builtin) of its
//! own. One driver runs the programs of all languages, and one [checker](Env::analyse) looks at them.

#![forbid(unsafe_code)]

mod check;
mod driver;
mod env;
mod limits;
mod scheme;
mod snapshot;
mod system;

pub use check::{Analysis, Call, Definition, Fix, Manual, Reference, Target};
pub use driver::{Documentation, Language, Role, Services, Translation};
pub use env::{Env, eval, eval_def, eval_exp};
pub use limits::Limits;
#[doc(inline)]
pub use osier_compile::Listing;
#[doc(inline)]
pub use osier_runtime::{Handle, Interrupt};
#[doc(inline)]
pub use osier_stdlib::Grant;
pub use scheme::Scheme;
pub use snapshot::Snapshot;

/// What it takes to write the standard library of a [`Language`]: procedures in Rust that work on
/// values as they lie in the heap.
///
/// A [`Value`](builtin::Value) cannot outlive the visit that its [`Cx`](builtin::Cx) stands for, so
/// all of this is safe. A builtin must [charge](builtin::Cx::charge) for work that grows with its
/// arguments, and [reserve](builtin::Cx::reserve) the memory of its own buffers. It should not
/// panic: that ends the evaluation and reaches the host, and does not become a script's error.
///
/// ```
/// use osier_ast::Exp;
/// use osier_eval::builtin::{Cx, Pair, SystemModule, builtins};
/// use osier_eval::{Env, Language, Translation};
/// use osier_reader::{Diagnostic, Source, read};
///
/// builtins!(
///     /// A pair with the halves of pair exchanged.
///     #[name = "toy/flip"]
///     fn flip<'h>(cx: Cx<'h>, pair: Pair<'h>) -> Pair<'h> {
///         cx.cons(pair.cdr(), pair.car())
///     }
/// );
///
/// /// A program is pairs, and each step flips one.
/// struct Toy;
///
/// impl Language for Toy {
///     fn name(&self) -> &'static str {
///         "toy"
///     }
///
///     fn modules(&self) -> &'static [&'static SystemModule] {
///         static LIBRARY: SystemModule = SystemModule::new(&[BUILTINS], &[], &[]);
///         static MODULES: &[&SystemModule] = &[&LIBRARY];
///         MODULES
///     }
///
///     fn translate(&self, source: &Source) -> Result<Translation, Diagnostic> {
///         let mut steps = read(source)?.into_iter().map(|pair| {
///             let span = pair.span.clone();
///             Exp::call_system("toy/flip", vec![Exp::Literal(pair)], span)
///         });
///         Ok(Translation::new(&Toy, move |_| Ok(steps.next())))
///     }
/// }
///
/// let mut env = Env::new();
/// let flipped = env.run_translation(Toy.translate(&Source::new("a", "(1 . 2)"))?)?;
/// assert_eq!(env.write(&flipped)?, "(2 . 1)");
/// # Ok::<(), Diagnostic>(())
/// ```
pub mod builtin {
    #[doc(inline)]
    pub use osier_runtime::table::{Equivalence, Table, stable_hash};
    #[doc(inline)]
    pub use osier_runtime::{
        Builtin, Cx, ErrorClass, ErrorObject, Fault, FromValue, Keyword, ListBuilder, Native, Pair,
        Procedure, ProcedureKind, Record, RecordType, Result, Str, Symbol, Value, Vector, View,
        builtins,
    };
    #[doc(inline)]
    pub use osier_vm::Reply;

    pub use crate::driver::{Intrinsic, SystemModule, read_source};

    /// What the standard procedures do with values, for a language that does the same with some.
    pub mod standard {
        #[doc(inline)]
        pub use osier_runtime::{
            datum::{to_sexp, to_value},
            equal::{equal, number_size},
            number::{divide, division_by_zero, equal as numbers_equal, quotient},
            print::{Style, append, brief, write},
        };
    }
}

/// What the crate `osier` builds on. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::driver::{
        Cause, Coroutine, Debugger, DefinedType, Evaluator, Origin, Progress, Resume,
    };
    pub use crate::scheme::{SchemeState, Scoping};
}
