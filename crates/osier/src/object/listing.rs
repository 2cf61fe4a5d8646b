//! The members of the registered classes, for documentation.

use osier_runtime::Arity;
use osier_vm::Description;

use super::Classes;
use super::class::{CALL, Member};

/// A member's name and, if it is a method, what it takes beside the object and its documentation.
pub(crate) type Listed<'a> = (&'a str, Option<(Arity, Option<&'a Description>)>);

impl Classes {
    /// Each class's name and members.
    pub fn listing(&self) -> impl Iterator<Item = (&str, Vec<Listed<'_>>)> {
        self.0.iter().map(|class| {
            let named = class.named.iter().filter(|(name, _)| &***name != CALL);
            (class.name, named.map(|(name, member)| (&**name, method(member))).collect())
        })
    }
}

fn method(member: &Member) -> Option<(Arity, Option<&Description>)> {
    let Member::Method(method) = member else { return None };
    Some((method.arity_after_object(), method.description.as_ref()))
}
