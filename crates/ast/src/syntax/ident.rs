//! Identifiers and their marks: the whole of the hygiene model.
//!
//! Each expansion of a macro puts a new [`Mark`] on the identifiers of its template. A binding
//! captures only identifiers with the same name *and* marks, so a macro's temporaries and the
//! user's variables never meet. A marked identifier that nothing captured sheds its newest mark,
//! and is sought again in the scope where the macro was defined.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use osier_reader::{Name, Span, grow_stack};

use super::Syntax;

use crate::var::fresh_id;

/// Two identifiers are equal if a binding of one would capture the other.
#[derive(Clone)]
pub(crate) struct Ident {
    pub name: Name,
    pub mark: Option<Arc<Mark>>,
}

/// One expansion of a macro, on top of the marks that the template already had.
pub(crate) struct Mark {
    pub id: u64,
    pub older: Option<Arc<Mark>>,
    /// Where the macro was defined.
    pub scope: Scope,
    pub macro_name: Name,
    pub macro_span: Span,
    /// Whether the identifier was first written in the standard library.
    pub is_system: bool,
    /// For a dotted name whose first part is a pattern variable, what that has matched.
    pub subject: Option<Syntax>,
    /// For an editor, the place of the identifier in its template.
    pub written: Option<Span>,
    /// How many [wrapped](super::wrap) identifiers have it. A program may be keeping those.
    pub wrapped: AtomicUsize,
}

/// A place in the program, as far as look-up is concerned.
///
/// A macro is used only inside the scope of its definition, so that scope is always among the open
/// ones, and its depth is enough to name it.
#[derive(Clone, Copy)]
pub(crate) struct Scope {
    pub namespace: NamespaceId,
    /// How many local scopes are open.
    pub depth: usize,
}

/// Macros refer to their namespace by this, since the namespace owns them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum NamespaceId {
    Program,
    System,
    Library(u64),
    /// The [`Environment`](crate::Environment) that a form is being lowered in.
    Environment,
}

impl Ident {
    pub fn plain(name: impl Into<Name>) -> Ident {
        Ident { name: name.into(), mark: None }
    }

    /// What `name` would be, had it been written beside this identifier.
    pub fn sibling(&self, name: Name) -> Ident {
        Ident { name, mark: self.mark.clone() }
    }

    /// Identifies all of the marks together; 0 if there are none.
    pub fn mark_id(&self) -> u64 {
        self.mark.as_ref().map_or(0, |mark| mark.id)
    }
}

impl Mark {
    pub fn new(older: Option<Arc<Mark>>, scope: Scope, name: &Name, span: &Span) -> Arc<Mark> {
        Mark::numbered(fresh_id(), older, scope, name, span)
    }

    /// The mark of the `expansion` of a procedural macro, which may run any number of templates.
    /// All those of one namespace agree on it. Outside any macro, `expansion` is 0.
    pub fn shared(
        expansion: u64,
        older: Option<Arc<Mark>>,
        scope: Scope,
        name: &Name,
        span: &Span,
    ) -> Arc<Mark> {
        let key = (expansion, older.as_ref().map(|mark| mark.id), scope.namespace);
        // No fresh number has the top bit.
        let id = BuildHasherDefault::<DefaultHasher>::new().hash_one(key) | 1 << 63;
        Mark::numbered(id, older, scope, name, span)
    }

    fn numbered(
        id: u64,
        older: Option<Arc<Mark>>,
        scope: Scope,
        name: &Name,
        span: &Span,
    ) -> Arc<Mark> {
        let is_system =
            older.as_ref().map_or(scope.namespace == NamespaceId::System, |mark| mark.is_system);
        let (macro_name, macro_span) = (name.clone(), span.clone());
        Arc::new(Mark {
            id,
            older,
            scope,
            macro_name,
            macro_span,
            is_system,
            subject: None,
            written: None,
            wrapped: AtomicUsize::new(0),
        })
    }

    /// This mark, for a dotted name whose first part is `subject`.
    pub fn about(&self, subject: Syntax) -> Arc<Mark> {
        self.varied(|mark| mark.subject = Some(subject))
    }

    /// This mark, for the identifier at `place` in a template.
    pub fn written_at(&self, place: &Span) -> Arc<Mark> {
        self.varied(|mark| mark.written = Some(place.clone()))
    }

    fn varied(&self, change: impl FnOnce(&mut Mark)) -> Arc<Mark> {
        let Mark { id, older, scope, macro_name, macro_span, .. } = self;
        let mut mark = Mark::numbered(*id, older.clone(), *scope, macro_name, macro_span);
        Arc::get_mut(&mut mark).map(change);
        mark
    }
}

impl Drop for Mark {
    fn drop(&mut self) {
        self.subject.take().into_iter().for_each(|subject| grow_stack(|| drop(subject)));
        let mut older = self.older.take();
        while let Some(mut mark) = older.and_then(Arc::into_inner) {
            older = mark.older.take();
        }
    }
}

impl PartialEq for Ident {
    fn eq(&self, other: &Ident) -> bool {
        self.mark_id() == other.mark_id() && self.name == other.name
    }
}

impl Eq for Ident {}

impl Hash for Ident {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
        self.mark_id().hash(state);
    }
}
