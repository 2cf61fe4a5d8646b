//! What an engine keeps from one evaluation to the next beside its variables, and how that is reset.

use osier_runtime::Cx;

use crate::Io;
use crate::control::Thawed;
use crate::random::DefaultSource;
use crate::symbols::Generated;

/// A digest of the state of the default random source.
pub fn random_seed(cx: Cx<'_>) -> u64 {
    let mut copy = *cx.state::<DefaultSource>().generator();
    copy.next()
}

/// Has random numbers and the names of `gensym` depend on `seed` and `number` alone, opens the
/// standard ports again, and forgets the values of frozen promises.
pub fn isolate(cx: Cx<'_>, seed: u64, number: u64) {
    *cx.state() = DefaultSource { seed: Some(seed ^ number), generator: None };
    *cx.state() = Generated { series: Some(number), count: 0 };
    *cx.state() = Thawed::default();
    cx.state::<Io>().is_closed = [false; 3];
}
