//! Special forms that a host writes in Rust.

use std::sync::Arc;

use osier_reader::{Diagnostic, Name, Sexp, Span};

use crate::expand::Expander;
use crate::expand::scope::{Meaning, Origin};
use crate::host::placed;
use crate::syntax::{Ident, Kind};
use crate::{Exp, Global, Local, Syntax, error};

/// A special form of the host: it gets its operands unevaluated, and says what they lower to.
///
/// A closure with the signature of [`lower`](SpecialForm::lower) is one.
///
/// ```
/// use osier_ast::{Binding, Exp, Export, Form, Lowerer};
/// use osier_reader::{Diagnostic, Source, read};
///
/// /// `(with-it value body)`: the body sees the value as `it`.
/// fn with_it(form: &mut Form) -> Result<Exp, Diagnostic> {
///     let [value, body] = form.operands() else {
///         return Err(form.malformed(form.span(), "expected a value and a body"));
///     };
///     let value = form.lower(value)?;
///     form.scope(|form| {
///         let bindings = vec![Binding { local: form.bind_name("it")?, value }];
///         Ok(Exp::Let { bindings, body: form.lower(body)?.into(), span: form.span().clone() })
///     })
/// }
///
/// let mut lowerer = Lowerer::new().bare();
/// lowerer.bind("with-it", Export::form(with_it));
/// let forms = read(&Source::new("dsl", "(with-it 1 it) (with-it)"))?;
/// assert!(matches!(lowerer.lower(&forms[0])?, Exp::Let { .. }));
/// assert_eq!(lowerer.lower(&forms[1]).unwrap_err().message(), "ill-formed `with-it`");
/// # Ok::<(), Diagnostic>(())
/// ```
pub trait SpecialForm: Send + Sync {
    /// Lowers one use. An error that has no span is given that of the use.
    ///
    /// Each operand that is lowered must be put in the tree at most once, since its locals are
    /// unique. To evaluate it many times, put it in a [`Lambda`](crate::Lambda).
    fn lower(&self, form: &mut Form<'_, '_>) -> Result<Exp, Diagnostic>;

    /// The shape of its uses, which errors give as help.
    fn signature(&self) -> Option<&str> {
        None
    }
}

impl<F> SpecialForm for F
where
    F: Fn(&mut Form<'_, '_>) -> Result<Exp, Diagnostic> + Send + Sync,
{
    fn lower(&self, form: &mut Form<'_, '_>) -> Result<Exp, Diagnostic> {
        self(form)
    }
}

/// One use of a [`SpecialForm`], and the means to lower its parts.
pub struct Form<'f, 'a> {
    expander: &'f mut Expander<'a>,
    signature: Option<&'f str>,
    syntax: &'f Syntax,
    keyword: &'f Ident,
    /// How many scopes are open around it.
    depth: usize,
    operands: &'f [Syntax],
}

impl<'f> Form<'f, '_> {
    /// The name that the form was used by.
    pub fn name(&self) -> &'f Name {
        &self.keyword.name
    }

    /// The whole use.
    pub fn span(&self) -> &'f Span {
        self.syntax.span()
    }

    /// All that follows the name, options such as `#:out` included.
    pub fn operands(&self) -> &'f [Syntax] {
        self.operands
    }

    /// Lowers an operand, or a part of one, as an expression.
    pub fn lower(&mut self, expression: &Syntax) -> Result<Exp, Diagnostic> {
        self.expander.observe_scopes(self.depth, expression.span());
        self.expander.expression(expression)
    }

    /// Lowers forms as a body, which may have definitions of its own.
    pub fn lower_body(&mut self, forms: &[Syntax]) -> Result<Exp, Diagnostic> {
        self.expander.observe_scopes(self.depth, self.syntax.span());
        self.expander.body(forms, self.syntax.span())
    }

    /// The datum that `syntax` would be if it were quoted, with its spans.
    pub fn datum(&mut self, syntax: &Syntax) -> Result<Sexp, Diagnostic> {
        self.expander.datum(syntax)
    }

    /// Runs `inside` in a new scope. What it binds is visible only to what it lowers afterwards;
    /// what is bound outside any `scope` is visible until the end of the form.
    pub fn scope<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.expander.locals.depth();
        self.expander.locals.open();
        let outcome = inside(self);
        self.expander.locals.close_to(depth);
        outcome
    }

    /// Makes a variable of a name among the operands. The tree must bind it, in a `Let` or such.
    pub fn bind(&mut self, name: &Syntax) -> Result<Local, Diagnostic> {
        self.expander.bind_local(name)
    }

    /// Makes a variable that the operands can use without declaring it. The tree must bind it.
    pub fn bind_name(&mut self, name: &str) -> Result<Local, Diagnostic> {
        let local = Local::introduced(name, self.span().clone());
        self.bind_unhygienically(name, Meaning::Local(local.clone()))?;
        Ok(local)
    }

    /// Lets the operands use a further special form.
    pub fn bind_form(&mut self, name: &str, form: Arc<dyn SpecialForm>) -> Result<(), Diagnostic> {
        self.bind_unhygienically(name, Meaning::Form(form))
    }

    /// Lets the operands use a global, under a name that the rest of the program does not see.
    pub fn bind_global(&mut self, name: &str, global: Global) -> Result<(), Diagnostic> {
        self.bind_unhygienically(name, Meaning::Global(global, Origin::Imported))
    }

    /// The error that the part of this use at `span` is not as it should be.
    pub fn malformed(&self, span: &Span, label: impl Into<String>) -> Diagnostic {
        let error = error::malformed(self.name(), self.syntax, span, label.into());
        error::with_advice(error, self.signature.map(|signature| format!("write {signature}")))
    }

    /// If a macro wrote this use, both its template and its user see the name.
    fn bind_unhygienically(&mut self, name: &str, meaning: Meaning) -> Result<(), Diagnostic> {
        let in_template = self.keyword.mark.is_some().then(|| self.keyword.sibling(name.into()));
        for ident in in_template.into_iter().chain([Ident::plain(name)]) {
            self.expander.bind(&Syntax::new(Kind::Ident(ident), self.span()), meaning.clone())?;
        }
        Ok(())
    }
}

impl Expander<'_> {
    #[inline(never)]
    pub(crate) fn host_form(
        &mut self,
        special: &dyn SpecialForm,
        syntax: &Syntax,
    ) -> Result<Exp, Diagnostic> {
        let (Some(keyword), Some(items)) = (syntax.operator(), syntax.to_list()) else {
            return Err(error::dotted_call(syntax));
        };
        let (signature, operands) = (special.signature(), &items[1..]);
        let depth = self.locals.depth();
        self.scoped(|expander| {
            // Its operands may have to name only what is defined.
            expander.one_way(|expander| {
                special.lower(&mut Form { expander, signature, syntax, keyword, depth, operands })
            })
        })
        .map_err(|error| placed(error, syntax.span()))
    }
}
