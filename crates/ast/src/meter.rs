//! The limits on lowering: how much work it may do, and how deep it may recur.

use std::mem;
use std::sync::{Arc, OnceLock};

use osier_reader::{Diagnostic, ErrorKind, Opaque, Span};

use crate::host::placed;
use crate::{Host, Result};

/// How deep expressions may nest, after macro expansion.
pub const MAX_DEPTH: usize = osier_reader::Options::DEFAULT_MAX_DEPTH;

/// The host hears of work in batches of this size.
const BATCH: u64 = 1024;

/// Each node of source adds this much to the limit, so that only macros can reach it.
const UNITS_PER_SOURCE_NODE: u64 = 64;

/// What the stack for one level of nesting is charged as, when that depth is first reached.
const UNITS_PER_LEVEL: usize = 72;

/// So many levels fit in the stack that any thread has.
const FREE_LEVELS: usize = 32;

/// About how many bytes of text or digits take up as much as a node.
pub(crate) const BYTES_PER_UNIT: usize = 64;

/// What the host gave for the memory of a top-level form, shared by all that outlasts the form.
pub(crate) type Reservation = Arc<OnceLock<Opaque>>;

pub(crate) struct Meter<'a> {
    pub host: &'a mut dyn Host,
    limit: u64,
    remaining: u64,
    unsettled: u64,
    settled: u64,
    /// The units of all forms so far.
    pub total: u64,
    reservation: Option<Reservation>,
    depth: usize,
    deepest: usize,
}

impl<'a> Meter<'a> {
    pub fn new(host: &'a mut dyn Host, limit: u64) -> Meter<'a> {
        Meter {
            host,
            limit,
            remaining: limit,
            unsettled: 0,
            settled: 0,
            total: 0,
            reservation: None,
            depth: 0,
            deepest: 0,
        }
    }

    pub fn restart(&mut self) {
        self.remaining = self.limit;
        (self.unsettled, self.settled, self.reservation) = (0, 0, None);
        self.deepest = 0;
    }

    pub fn allow_for_source(&mut self, nodes: u64) {
        self.remaining = self.remaining.saturating_add(nodes * UNITS_PER_SOURCE_NODE);
    }

    /// Counts work without checking the limits; the next charge does that.
    pub fn note(&mut self, units: usize) {
        self.unsettled += units as u64;
    }

    #[inline]
    pub fn charge(&mut self, units: usize, span: &Span) -> Result<()> {
        self.note(units);
        if self.unsettled < BATCH { Ok(()) } else { self.settle(span) }
    }

    pub fn settle(&mut self, span: &Span) -> Result<()> {
        let units = mem::take(&mut self.unsettled);
        self.settled += units;
        self.total += units;
        self.remaining = self.remaining.checked_sub(units).ok_or_else(|| {
            let message = format!("macro expansion did not end within {} steps", self.limit);
            Diagnostic::error("osier::limit::expansion", message)
                .with_kind(ErrorKind::Limit)
                .at(span, "while expanding this")
                .with_help(
                    "a macro that uses itself needs a rule that does not; \
                     an application can raise the limit with `Lowerer::max_expansion`",
                )
        })?;
        self.host.charge(units, span).map_err(|error| placed(error, span))
    }

    /// What a macro or a namespace holds, so that the host counts its memory.
    pub fn reservation(&mut self) -> Reservation {
        Arc::clone(self.reservation.get_or_insert_default())
    }

    /// Settles a whole form, and has the host account for it if any of it is still held.
    pub fn close(&mut self, span: &Span) -> Result<()> {
        self.settle(span)?;
        if let Some(reservation) =
            self.reservation.take().filter(|held| Arc::strong_count(held) > 1)
        {
            let given = self.host.retain(self.settled);
            _ = reservation.set(given.map_err(|error| placed(error, span))?);
        }
        Ok(())
    }

    pub fn descend(&mut self, span: &Span) -> Result<()> {
        if self.depth == MAX_DEPTH {
            return Err(too_deep(span));
        }
        let is_new = self.depth == self.deepest && self.depth >= FREE_LEVELS;
        self.charge(if is_new { UNITS_PER_LEVEL } else { 1 }, span)?;
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        Ok(())
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}

/// The error of code that nests deeper than it may at `span`.
pub fn too_deep(span: &Span) -> Diagnostic {
    Diagnostic::error(
        "osier::limit::code_depth",
        format!("code is nested more than {MAX_DEPTH} deep"),
    )
    .with_kind(ErrorKind::Limit)
    .at(span, "the limit is reached here")
    .with_help("look for a macro that uses itself without end, or split the code up")
}
