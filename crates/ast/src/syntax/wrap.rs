//! Syntax as a value of a running program.
//!
//! R6RS has two kinds of syntax object. A *wrapped* one is opaque, and keeps its marks and spans. An
//! *unwrapped* one is an ordinary list, vector or constant, whose parts are syntax objects. Here both
//! are [`Syntax`], so that one matcher serves them. All parts of a wrapped node are wrapped, and each
//! holds the reservation for its memory, since a program can keep any part and drop the rest.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use hashbrown::HashMap;

use super::{Ident, Kind, Mark, Node, Syntax};
use crate::Result;
use crate::meter::Meter;

impl Mark {
    /// Whether a program may hold an identifier with this mark.
    pub fn is_held(&self) -> bool {
        self.wrapped.load(Relaxed) > 0
    }
}

impl Node {
    fn wrapped_mark(&self) -> Option<&Mark> {
        let Kind::Ident(Ident { mark, .. }) = &self.kind else { return None };
        self.wrap.get().and(mark.as_deref())
    }

    pub(super) fn release_mark(&self) {
        if let Some(mark) = self.wrapped_mark() {
            mark.wrapped.fetch_sub(1, Relaxed);
        }
    }
}

impl Syntax {
    pub(crate) fn is_wrapped(&self) -> bool {
        self.0.wrap.get().is_some()
    }

    /// Wraps the parts that are not yet wrapped.
    pub(crate) fn wrap(&self, meter: &mut Meter<'_>) -> Result<()> {
        self.walk(meter, |part, meter| {
            let is_new = !part.is_wrapped() && part.0.wrap.set(meter.reservation()).is_ok();
            if let Some(mark) = part.0.wrapped_mark().filter(|_| is_new) {
                mark.wrapped.fetch_add(1, Relaxed);
            }
            is_new
        })
    }

    /// The different marks on its identifiers.
    pub(crate) fn marks(&self, meter: &mut Meter<'_>) -> Result<Vec<Arc<Mark>>> {
        let mut marks = HashMap::new();
        self.walk(meter, |part, _| {
            let mark = part.as_ident().and_then(|ident| ident.mark.clone());
            marks.extend(mark.map(|mark| (mark.id, mark)));
            true
        })?;
        Ok(marks.into_values().collect())
    }

    /// Visits this, and the parts of each node that `enters`.
    fn walk(
        &self,
        meter: &mut Meter<'_>,
        mut enters: impl FnMut(&Syntax, &mut Meter<'_>) -> bool,
    ) -> Result<()> {
        let mut unseen = vec![self];
        while let Some(part) = unseen.pop() {
            if enters(part, meter) {
                meter.charge(1 + part.extra_size() + part.text_size(), self.span())?;
                match part.kind() {
                    Kind::Pair(pair) => unseen.extend([&pair.tail, &pair.head]),
                    Kind::Vector(items) => unseen.extend(items),
                    _ => {}
                }
            }
        }
        Ok(())
    }
}
