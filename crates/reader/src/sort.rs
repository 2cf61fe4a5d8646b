//! One sort for all that is seldom sorted. Each use of the standard one adds 5 KB to a program.

use std::cmp::Ordering;

/// Sorts `items` stably, more slowly than [`slice::sort_by`] and in far less code.
pub fn sort_compactly<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    if items.len() < 2 {
        return;
    }
    let swaps = sorting_swaps(items.len(), &|a, b| compare(&items[a], &items[b]));
    for (index, other) in swaps.into_iter().enumerate() {
        items.swap(index, other);
    }
}

/// For each index in turn, the one to swap it with.
#[inline(never)]
fn sorting_swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    for index in 0..count {
        // An item that stood at an earlier index has been swapped away from there.
        while sources[index] < index {
            sources[index] = sources[sources[index]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_standard_sort() {
        for digits in 0..5_usize.pow(5) {
            let mut items: Vec<_> = (0..5).map(|at| (digits / 5_usize.pow(at) % 5, at)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            super::sort_compactly(&mut items, |a, b| a.0.cmp(&b.0));
            assert_eq!(items, expected);
        }
    }
}
