//! Reading Scheme's idioms where serde does not say what it wants.
//!
//! Under `flatten`, `tag` and `untagged`, serde copies the data before it looks at the type. So a
//! reader cannot tell whether `max-width` is the field `max_width` or a key of a map, nor whether
//! `((a . 1))` is a struct or a sequence. It finds out by converting again:
//!
//! - A *probe* gives such a key twice more, with `_` for `-`. Only a struct that has the field
//!   complains of a duplicate, and the complaint names the field.
//! - After a failure, association lists are read as maps, one more level of them each time.
//!
//! Sound data without these idioms is converted once.

use std::cell::{Cell, RefCell};

use osier_runtime::Cause;

use super::{Failure, Outcome};

/// A name that a type has been found to have.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Known {
    Field(&'static str),
    Variant(&'static str),
}

thread_local! {
    /// Serde makes its errors without a reader at hand, and `untagged` drops them.
    static HEARD: RefCell<Vec<Known>> = const { RefCell::new(Vec::new()) };
}

/// Notes the names that an error tells of.
pub(super) fn hear(names: impl IntoIterator<Item = Known>) {
    HEARD.with_borrow_mut(|heard| names.into_iter().for_each(|name| _ = learn(heard, name)));
}

/// Tells whether `name` is new, and one that can be spelt in two ways.
fn learn(known: &mut Vec<Known>, name: Known) -> bool {
    let (Known::Field(text) | Known::Variant(text)) = name;
    let is_new = text.contains(['_', '-']) && !known.contains(&name);
    known.extend(is_new.then_some(name));
    is_new
}

/// How one attempt reads the data, and what it meets that could be read otherwise.
#[derive(Default)]
pub(super) struct Guess {
    known: Vec<Known>,
    is_done_probing: bool,
    /// Association lists that lie less deep than this are maps.
    map_depth: usize,
    /// Whether an integer of more than 64 bits is a float, as it is to serde_json.
    rounds: bool,
    has_probed: Cell<bool>,
    /// The least depth of an association list that was read as a sequence.
    list_depth: Cell<Option<usize>>,
    has_wide_integer: Cell<bool>,
}

impl Guess {
    /// Makes attempts until nothing is left to learn. Each is charged as a conversion is.
    pub fn settle<T>(attempt: impl Fn(&Guess) -> Outcome<T>) -> Outcome<T> {
        let (mut guess, mut reported) = (Guess::default(), None::<Failure>);
        loop {
            HEARD.with_borrow_mut(Vec::clear);
            let outcome = attempt(&guess);
            let (has_probed, list_depth) = (guess.has_probed.take(), guess.list_depth.take());
            let has_learnt = HEARD.take().into_iter().filter(|&it| learn(&mut guess.known, it));
            let has_learnt = has_learnt.count() > 0;
            let failure = match outcome {
                Ok(value) if !has_probed => return Ok(value),
                Err(stop) if !matches!(stop.fault.cause(), Cause::Error(_)) => return Err(stop),
                Err(failure) if !has_learnt && (!has_probed || is_misfit(&failure)) => failure,
                _ => {
                    guess.is_done_probing = !has_learnt;
                    continue;
                }
            };
            // A later attempt may fail for no reason but its guess.
            let failure = reported.filter(|earlier| !blames_a_list(earlier)).unwrap_or(failure);
            match list_depth {
                Some(depth) => guess.map_depth = depth + 1,
                None if guess.has_wide_integer.get() && !guess.rounds => guess.rounds = true,
                None => return Err(failure),
            }
            (guess.is_done_probing, reported) = (false, Some(failure));
        }
    }

    /// `name` as the type spells it, if that is known. Only a key can be a field.
    pub fn spelling(&self, name: &str, is_key: bool) -> Option<&'static str> {
        let find = |name: &str| {
            self.known.iter().find_map(|&known| match known {
                Known::Field(field) => (is_key && field == name).then_some(field),
                Known::Variant(variant) => (variant == name).then_some(variant),
            })
        };
        name.contains('-').then(|| find(name).or_else(|| find(&name.replace('-', "_"))))?
    }

    /// Whether to probe for a key whose spelling is not known.
    pub fn probes(&self) -> bool {
        self.has_probed.set(!self.is_done_probing);
        !self.is_done_probing
    }

    /// Whether an association list at `depth` is a map.
    pub fn is_map(&self, depth: usize) -> bool {
        if depth >= self.map_depth {
            self.list_depth.update(|least| Some(least.unwrap_or(depth).min(depth)));
        }
        depth < self.map_depth
    }

    /// Whether an integer of more than 64 bits is a float.
    pub fn rounds(&self) -> bool {
        self.has_wide_integer.set(true);
        self.rounds
    }
}

/// Whether a value is at fault, and not the keys that a probe has added.
fn is_misfit(failure: &Failure) -> bool {
    let message = failure.to_string();
    let starts = ["invalid ", "expected ", "missing field", "unknown variant"];
    starts.iter().any(|start| message.starts_with(start))
}

fn blames_a_list(failure: &Failure) -> bool {
    let message = failure.to_string();
    message.starts_with("invalid type: sequence") || message.starts_with("invalid length")
}
