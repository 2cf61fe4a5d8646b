//! The typed tree that every front end produces and the evaluator consumes.

use std::sync::Arc;
use std::{fmt, mem};

use osier_reader::{Name, Opaque, Sexp, Span, grow_stack};

use crate::{Global, Home, LibraryName, Local, Var};

/// An expression, with every name resolved and every macro expanded.
///
/// A tree of any depth is safe to drop and to [walk](Exp::walk). Since `Exp` implements `Drop`,
/// match on a reference to it.
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Exp {
    /// A constant: a self-evaluating or quoted datum.
    Literal(Sexp),
    /// The value of a form that has none to give, such as a one-armed `if`.
    Unspecified(Span),
    /// The value of a variable.
    Var(Var),
    /// `then` unless `test` is false, else `otherwise`.
    If { test: Box<Exp>, then: Box<Exp>, otherwise: Box<Exp>, span: Span },
    /// The first false operand, or else the last one; true if there are none.
    And { operands: Vec<Exp>, span: Span },
    /// The first operand that is not false; false if there is none.
    Or { operands: Vec<Exp>, span: Span },
    /// A call. The arguments are evaluated from left to right.
    Call { callee: Box<Exp>, args: Vec<Exp>, span: Span },
    /// A call with `args` and then the elements of `list`. `operator` is the `apply` that the
    /// source named, which a program may still redefine.
    Apply { operator: Var, callee: Box<Exp>, args: Vec<Exp>, list: Box<Exp>, span: Span },
    /// A procedure.
    Lambda(Arc<Lambda>),
    /// `body` with new variables. They are bound in order, and each value sees the earlier ones.
    Let { bindings: Vec<Binding>, body: Box<Exp>, span: Span },
    /// `body` with new variables that all the values see, initialised in order (`letrec*`).
    Letrec { bindings: Vec<Binding>, body: Box<Exp>, span: Span },
    /// An assignment to an existing variable.
    Set { target: Var, value: Box<Exp>, span: Span },
    /// Each of `steps` in order; the last gives the value.
    Seq { steps: Vec<Exp>, span: Span },
    /// A definition. In Scheme it stands only at the root of a tree; another language may put a
    /// [`Def::Val`] anywhere.
    Def { def: Box<Def>, span: Span },
}

/// A top-level step that may change the environment.
#[non_exhaustive]
pub enum Def {
    /// Binds a global to the value of an expression.
    Val(Defined, Exp),
    /// Defines a macro. Lowering has already used it, so nothing is left to run.
    Syntax(Name, Span),
    /// Imports libraries; the bodies of those that have not run yet run now.
    Import(Vec<Import>),
    /// Declares a library. Its body runs when it is first imported.
    Library(Arc<Library>),
    /// Several steps from one form, such as `begin` or `define-record-type`.
    Seq(Vec<Def>),
    /// A statement.
    Exp(Exp),
}

/// The name that a [`Def::Val`] binds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Defined {
    /// The variable.
    pub global: Global,
    /// Where the definition names it.
    pub span: Span,
    /// Whether the definition gives its value, as `val` does and `define` does not.
    pub gives_value: bool,
}

/// A procedure's parameters and body.
#[derive(Debug)]
#[non_exhaustive]
pub struct Lambda {
    /// The name that the procedure was defined under, for diagnostics.
    pub name: Option<Name>,
    /// The string that its body starts with, if more follows that.
    pub doc: Option<Name>,
    /// The required parameters.
    pub params: Vec<Local>,
    /// The parameter that takes any further arguments as a list.
    pub rest: Option<Local>,
    /// What a call evaluates.
    pub body: Exp,
    /// The whole form.
    pub span: Span,
}

/// One variable of a [`Exp::Let`] or [`Exp::Letrec`].
#[derive(Debug)]
pub struct Binding {
    /// The variable.
    pub local: Local,
    /// Its initial value.
    pub value: Exp,
}

/// One imported library.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The library's name.
    pub name: LibraryName,
    /// Its code; a standard or host library has none to run.
    pub library: Option<Arc<Library>>,
    /// The import set.
    pub span: Span,
    /// A [`Rebinding`], if earlier code of the program may use the names that it brings.
    #[doc(hidden)]
    pub rebinding: Option<Opaque>,
}

/// What an import means for the program's code that was lowered before it.
pub struct Rebinding {
    /// The program's variables, each with the global that it is to stand for.
    pub names: Vec<(Name, Global)>,
    /// Whether the import replaces also the program's own definitions, as at a REPL.
    pub is_forced: bool,
}

/// A lowered `define-library`.
#[non_exhaustive]
pub struct Library {
    /// The library's name.
    pub name: LibraryName,
    /// The names that it exports.
    pub exports: Vec<Name>,
    /// Its imports, definitions and statements, in order.
    pub body: Vec<Def>,
    /// The whole form.
    pub span: Span,
    has_run: Global,
}

impl Exp {
    /// Makes an [`Exp::If`].
    pub fn conditional(test: Exp, then: Exp, otherwise: Exp, span: Span) -> Exp {
        Exp::If { test: test.into(), then: then.into(), otherwise: otherwise.into(), span }
    }

    /// Makes an [`Exp::Call`].
    pub fn call(callee: Exp, args: Vec<Exp>, span: Span) -> Exp {
        Exp::Call { callee: callee.into(), args, span }
    }

    /// Makes a call of the standard library's procedure `name`, which no program can redefine.
    pub fn call_system(name: impl Into<Name>, args: Vec<Exp>, span: Span) -> Exp {
        Exp::call(Exp::global(Global::system(name), span.clone()), args, span)
    }

    /// Makes a use of a local variable.
    pub fn local(local: &Local, span: Span) -> Exp {
        Exp::Var(Var::Local(local.clone(), span))
    }

    /// Makes a use of a global variable.
    pub fn global(global: Global, span: Span) -> Exp {
        Exp::Var(Var::Global(global, span))
    }

    /// Makes an [`Exp::Seq`] of several steps. One step stands alone, and none is unspecified.
    pub fn sequence(mut steps: Vec<Exp>, span: Span) -> Exp {
        if steps.len() > 1 {
            return Exp::Seq { steps, span };
        }
        steps.pop().unwrap_or(Exp::Unspecified(span))
    }

    /// Makes an [`Exp::Def`].
    pub fn definition(def: Def, span: Span) -> Exp {
        Exp::Def { def: def.into(), span }
    }

    /// The text that this expression came from.
    pub fn span(&self) -> &Span {
        match self {
            Exp::Literal(datum) => &datum.span,
            Exp::Var(var) => var.span(),
            Exp::Lambda(lambda) => &lambda.span,
            Exp::Unspecified(span)
            | Exp::If { span, .. }
            | Exp::And { span, .. }
            | Exp::Or { span, .. }
            | Exp::Call { span, .. }
            | Exp::Apply { span, .. }
            | Exp::Let { span, .. }
            | Exp::Letrec { span, .. }
            | Exp::Set { span, .. }
            | Exp::Seq { span, .. }
            | Exp::Def { span, .. } => span,
        }
    }

    /// Hands each child to `release`, and lets go of all else below this node.
    fn drop_children(&mut self, mut release: impl FnMut(Exp)) {
        let mut clear =
            |child: &mut Exp| release(mem::replace(child, Exp::Unspecified(Span::unknown())));
        match self {
            Exp::Literal(_) | Exp::Unspecified(_) | Exp::Var(_) => {}
            Exp::If { test, then, otherwise, .. } => {
                clear(test);
                clear(then);
                clear(otherwise);
            }
            Exp::And { operands: children, .. }
            | Exp::Or { operands: children, .. }
            | Exp::Seq { steps: children, .. } => children.drain(..).for_each(release),
            Exp::Call { callee, args, .. } => {
                clear(callee);
                args.drain(..).for_each(release);
            }
            Exp::Apply { callee, args, list, .. } => {
                clear(callee);
                clear(list);
                args.drain(..).for_each(release);
            }
            Exp::Let { bindings, body, .. } | Exp::Letrec { bindings, body, .. } => {
                clear(body);
                bindings.drain(..).for_each(|binding| release(binding.value));
            }
            Exp::Set { value, .. } => clear(value),
            // A lambda may be shared, so it guards the stack itself when its last owner drops it.
            Exp::Lambda(_) => {}
            Exp::Def { def, .. } => drop_defs(vec![mem::replace(def, Def::Seq(Vec::new()))]),
        }
    }
}

impl Drop for Exp {
    #[inline(never)]
    fn drop(&mut self) {
        if matches!(self, Exp::Literal(_) | Exp::Unspecified(_) | Exp::Var(_)) {
            return;
        }
        if !cfg!(target_family = "wasm") {
            return grow_stack(|| self.drop_children(drop));
        }
        // Its stack of calls cannot grow, and a long `cond` is a tree deeper than any limit.
        let mut pending = Vec::new();
        self.drop_children(|child| pending.push(child));
        while let Some(mut exp) = pending.pop() {
            exp.drop_children(|child| pending.push(child));
        }
    }
}

impl Drop for Lambda {
    fn drop(&mut self) {
        grow_stack(|| self.body = Exp::Unspecified(Span::unknown()));
    }
}

impl Drop for Library {
    fn drop(&mut self) {
        grow_stack(|| drop_defs(mem::take(&mut self.body)));
    }
}

fn drop_defs(mut defs: Vec<Def>) {
    while let Some(def) = defs.pop() {
        if let Def::Seq(nested) = def {
            defs.extend(nested);
        }
    }
}

impl From<Lambda> for Exp {
    fn from(lambda: Lambda) -> Exp {
        Exp::Lambda(Arc::new(lambda))
    }
}

impl Defined {
    /// Names the variable of a definition that gives no value.
    pub fn new(global: Global, span: Span) -> Defined {
        Defined { global, span, gives_value: false }
    }

    /// Makes the definition give its value.
    #[must_use]
    pub fn giving_value(self) -> Defined {
        Defined { gives_value: true, ..self }
    }
}

impl Lambda {
    /// Makes an anonymous procedure.
    pub fn new(params: Vec<Local>, rest: Option<Local>, body: Exp, span: Span) -> Lambda {
        Lambda { name: None, doc: None, params, rest, body, span }
    }

    /// Gives the procedure the name that diagnostics call it by.
    #[must_use]
    pub fn named(mut self, name: impl Into<Name>) -> Lambda {
        self.name = Some(name.into());
        self
    }
}

impl Import {
    /// Makes an import of `name`, with its code if it has any.
    pub fn new(name: LibraryName, library: Option<Arc<Library>>, span: Span) -> Import {
        Import { name, library, span, rebinding: None }
    }
}

impl Library {
    /// Makes a library whose `body` defines globals of `Home::Library(name)`.
    pub fn new(name: LibraryName, exports: Vec<Name>, body: Vec<Def>, span: Span) -> Library {
        let has_run = Global::new(Home::Library(name.clone()), "has-run?").transient();
        Library { name, exports, body, span, has_run }
    }

    /// The variable in which an evaluator notes that the body has run.
    #[doc(hidden)]
    pub fn has_run(&self) -> &Global {
        &self.has_run
    }
}

impl fmt::Debug for Library {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Library")
            .field("name", &self.name)
            .field("exports", &self.exports)
            .finish_non_exhaustive()
    }
}
