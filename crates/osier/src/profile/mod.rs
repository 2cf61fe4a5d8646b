//! Where a run has spent its time.

mod flame_graph;

use std::cmp::Reverse;
use std::fmt::{self, Display};
use std::time::Duration;

use osier_reader::Span;
use osier_vm::profile::{CallTree, Entry, Node};

/// How many procedures the table shows.
const ROWS: usize = 15;

/// Where an engine has spent its time, by samples that are about a millisecond apart. `Display` shows a
/// table of the costliest procedures.
///
/// ```
/// let mut engine = osier::Engine::new();
/// engine.register("fetch", || std::thread::sleep(std::time::Duration::from_millis(200)))?;
/// engine.load("(define (update) (list (fetch)))")?;
///
/// engine.start_profiling()?;
/// engine.call::<()>("update", ())?;
/// let profile = engine.stop_profiling();
///
/// assert_eq!(profile.entries()[0].name(), "fetch");
/// assert!(profile.flame_graph().contains(">update<"));
/// # Ok::<(), osier::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Profile {
    entries: Vec<ProfileEntry>,
    nodes: Vec<Node>,
}

/// A procedure in a [`Profile`], or other work, whose name is in parentheses: `(garbage collection)`.
#[derive(Clone, Debug)]
pub struct ProfileEntry(Entry);

impl Profile {
    pub(crate) fn of(CallTree { entries, mut nodes, .. }: CallTree) -> Profile {
        let mut numbered = Vec::from_iter(entries.into_iter().enumerate());
        numbered.retain(|(_, entry)| !entry.total.is_zero());
        numbered.sort_by_key(|(_, entry)| Reverse((entry.own, entry.total)));
        let ranks: rustc_hash::FxHashMap<_, _> =
            numbered.iter().enumerate().map(|(rank, (index, _))| (*index, rank)).collect();
        nodes.iter_mut().for_each(|node| node.entry = ranks[&node.entry]);
        Profile { entries: numbered.into_iter().map(|it| ProfileEntry(it.1)).collect(), nodes }
    }

    /// The time in which scripts ran, with the host's functions that they called. Reading and expanding
    /// a program are not part of it.
    pub fn time(&self) -> Duration {
        self.entries.iter().map(ProfileEntry::own_time).sum()
    }

    /// All that was seen to run, by [own time](ProfileEntry::own_time), the costliest first.
    pub fn entries(&self) -> &[ProfileEntry] {
        &self.entries
    }

    /// Each chain of calls, outermost first, with the own time of its last. Recursion is folded, so no
    /// procedure is in a chain twice.
    pub fn stacks(&self) -> impl Iterator<Item = (Vec<&ProfileEntry>, Duration)> {
        self.nodes.iter().filter(|leaf| !leaf.own.is_zero()).map(|leaf| {
            let chain = std::iter::successors(Some(leaf), |node| Some(&self.nodes[node.parent?]));
            let mut chain = Vec::from_iter(chain.map(|node| &self.entries[node.entry]));
            chain.reverse();
            (chain, leaf.own)
        })
    }

    /// The [stacks](Profile::stacks) as a flame graph in SVG, with no scripts.
    pub fn flame_graph(&self) -> String {
        flame_graph::FlameGraph(self).to_string()
    }
}

impl ProfileEntry {
    /// What it is called.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Its text, unless it is the standard library's or the host's.
    pub fn span(&self) -> Option<&Span> {
        Some(&self.0.span).filter(|span| span.is_known())
    }

    /// The time in its own code.
    pub fn own_time(&self) -> Duration {
        self.0.own
    }

    /// The time in it and in all that it called.
    pub fn total_time(&self) -> Duration {
        self.0.total
    }

    /// Its name on one line, with nothing that a terminal would obey.
    fn label(&self) -> String {
        let mut label = String::new();
        for c in self.name().chars() {
            match c.is_control() {
                true => label += &format!("\\x{:x};", u32::from(c)),
                false => label.push(c),
            }
        }
        label
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

impl Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = self.time();
        if time.is_zero() {
            return writeln!(f, "The run was too short for any sample.");
        }
        let rows = &self.entries[..self.entries.len().min(ROWS)];
        let width = rows.iter().map(|it| it.label().chars().count()).max().unwrap_or(0).min(40);
        writeln!(
            f,
            "   own ms     own   total  procedure, of {:.0} ms in all",
            milliseconds(time)
        )?;
        for entry in rows {
            let [own, total] =
                [entry.0.own, entry.0.total].map(|it| 1e2 * it.div_duration_f64(time));
            write!(f, "{:9.0} {own:6.1}% {total:6.1}%  ", milliseconds(entry.0.own))?;
            match entry.span() {
                Some(span) => writeln!(f, "{:width$}  {span}", entry.label())?,
                None => writeln!(f, "{}", entry.label())?,
            }
        }
        Ok(())
    }
}
