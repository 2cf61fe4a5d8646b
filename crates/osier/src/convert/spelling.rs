//! Advice on the name of a field or a variant that is misspelt.

use osier_ast::near_name;
use osier_reader::Name;

/// No name of a Rust type is longer.
const LONGEST: usize = 64;

/// Asks whether one of `names` was meant by `given`, if one is near. Both may have `_` for `-`, and the
/// advice has that which `given` has.
pub(crate) fn nearest<'n>(given: &str, names: impl Iterator<Item = &'n str>) -> Option<String> {
    if given.len() > LONGEST {
        return None;
    }
    let respell = |name: &str| match (given.contains('-'), given.contains('_')) {
        (true, false) => Name::from(name.replace('_', "-")),
        (false, true) => Name::from(name.replace('-', "_")),
        _ => Name::new(name),
    };
    near_name(given, names.map(respell))
}
