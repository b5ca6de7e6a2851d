//! What the formats share: groups of like items, and a figure before and after.

use std::hash::Hash;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use crate::budget::{Budget, Pair};
use crate::text::{maybe, round};

/// Items with the same key: the first few, and how many there are.
pub(super) struct Group<T> {
    pub first: Vec<T>,
    pub count: usize,
}

impl<T> Group<T> {
    /// The first few as `show` gives them, and how many more there are.
    pub fn list(&self, show: impl Fn(&T) -> String) -> String {
        self.first.iter().map(show).collect::<Vec<_>>().join(", ") + &more(self.count - self.first.len())
    }
}

/// The first `most_groups` in the order of first use, each with `most_each` of its items at most.
pub(super) fn grouped<T, K: Hash + Eq>(
    items: impl Iterator<Item = T>,
    key: impl Fn(&T) -> K,
    most_groups: usize,
    most_each: usize,
) -> Vec<Group<T>> {
    let mut groups: IndexMap<K, Group<T>, RandomState> = IndexMap::default();
    for item in items {
        let (key, has_room) = (key(&item), groups.len() < most_groups);
        if let Some(group) = groups.get_mut(&key) {
            group.first.extend((group.count < most_each).then_some(item));
            group.count += 1;
        } else if has_room {
            groups.insert(key, Group { first: vec![item], count: 1 });
        }
    }
    groups.into_values().collect()
}

pub(super) fn more(count: usize) -> String {
    if count == 0 { String::new() } else { format!(" and {count} more") }
}

/// What a sentence about one of several main programs starts with.
pub(super) fn heading(budget: &Budget, all: &[Budget]) -> String {
    match &budget.o_number {
        Some(name) if all.len() > 1 => format!("{name}: "),
        _ => String::new(),
    }
}

/// In percent, if it shows at one decimal.
pub(super) fn change_of(pair: Pair) -> Option<String> {
    pair.ratio().filter(|ratio| (ratio - 1.0).abs() >= 0.0005).map(|ratio| format!("{:+.1}%", 100.0 * (ratio - 1.0)))
}

/// Both figures times `scale`, or one if they read the same.
pub(super) fn pair(figures: Pair, scale: f64, arrow: &str) -> String {
    either(figures.map(|value| round(value * scale)), arrow)
}

/// Both sides, or one if they read the same.
pub(super) fn either<T: ToString>(figures: Pair<T>, arrow: &str) -> String {
    let [before, after] =
        [figures.before, figures.after].map(|side| side.map_or_else(|| maybe(None), |side| side.to_string()));
    if before == after { before } else { format!("{before} {arrow} {after}") }
}
