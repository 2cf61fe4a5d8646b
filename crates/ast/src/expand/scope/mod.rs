//! What identifiers mean: local scopes, top-level namespaces, and the look-up through both.

mod collect;
mod locals;
mod namespace;
mod resolve;

use std::sync::Arc;

pub(crate) use locals::Locals;
pub(crate) use namespace::{Entry, Interface, Namespace, TopLevel, Undo};
pub(crate) use resolve::REFLECTIVE;

use crate::expand::macros::{Macro, PatternVariable};
pub(crate) use crate::syntax::{NamespaceId, Scope};
use crate::{Global, Keyword, Local, SpecialForm};

/// What an identifier is bound to.
#[derive(Clone)]
pub(crate) enum Meaning {
    Local(Local),
    Global(Global, Origin),
    Keyword(Keyword),
    Macro(Arc<Macro>),
    Form(Arc<dyn SpecialForm>),
    Pattern(Arc<PatternVariable>),
}

/// How a namespace came by a global.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Defined,
    Imported,
    Standard,
    /// It has not yet; a later definition may still supply it.
    Unbound,
}

impl Meaning {
    pub fn is_syntax(&self) -> bool {
        !matches!(self, Meaning::Local(_) | Meaning::Global(..))
    }

    /// Whether both are one binding, or both are the same unbound name.
    pub fn is_same(&self, other: &Meaning) -> bool {
        use Origin::{Standard, Unbound};
        match (self, other) {
            (Meaning::Local(a), Meaning::Local(b)) => a == b,
            (Meaning::Global(a, Standard | Unbound), Meaning::Global(b, Standard | Unbound)) => {
                a.standard_name().unwrap_or(&a.name) == b.standard_name().unwrap_or(&b.name)
            }
            (Meaning::Global(a, _), Meaning::Global(b, _)) => a == b,
            (Meaning::Keyword(a), Meaning::Keyword(b)) => a == b,
            // A library's macro may look for `else` on behalf of a user who did not import it.
            (Meaning::Keyword(keyword), Meaning::Global(global, Unbound))
            | (Meaning::Global(global, Unbound), Meaning::Keyword(keyword)) => {
                global.name == keyword.name()
            }
            (Meaning::Macro(a), Meaning::Macro(b)) => Arc::ptr_eq(a, b),
            (Meaning::Form(a), Meaning::Form(b)) => Arc::ptr_eq(a, b),
            (Meaning::Pattern(a), Meaning::Pattern(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}
