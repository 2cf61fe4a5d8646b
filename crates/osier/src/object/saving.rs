//! How an object is saved: as plain data, from which its class makes it again.

use std::any::Any;

use osier_runtime::{Cx, Result, Value as Raw};

use super::{Classes, Instance};

/// Gives the content of an object, if it is of the class.
pub(crate) type Save = for<'h> fn(Cx<'h>, &dyn Any) -> Option<Result<Raw<'h>>>;

/// Makes an object of that content.
pub(crate) type Restore = for<'h> fn(Cx<'h>, Raw<'h>) -> Result<Raw<'h>>;

#[cfg(feature = "serde")]
impl<T> super::Class<T> {
    pub(crate) fn save_by(&mut self, save: Save, restore: Restore) {
        self.members.saving = Some((save, restore));
    }
}

impl Instance {
    /// What is saved of it, if its class allows that.
    pub fn content<'h>(&self, cx: Cx<'h>) -> Option<Result<Raw<'h>>> {
        let (save, _) = self.members.saving?;
        self.share().map_or_else(|in_use| Some(Err(in_use)), |object| save(cx, &*object))
    }
}

impl Classes {
    /// What restores the objects of the class `name`.
    pub fn restorer(&self, name: &str) -> Option<Restore> {
        self.0.iter().rev().filter(|class| class.name == name).find_map(|it| Some(it.saving?.1))
    }
}
