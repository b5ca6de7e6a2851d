//! Groups of like items.

/// Items with the same key together, in the order of first use.
pub(super) fn grouped<'a, T, K: Ord>(items: &'a [T], key: impl Fn(&'a T) -> K) -> Vec<Vec<&'a T>> {
    let (mut groups, mut places): (Vec<Vec<&T>>, _) = (Vec::new(), std::collections::BTreeMap::new());
    for item in items {
        let at = *places.entry(key(item)).or_insert(groups.len());
        groups.resize_with(groups.len().max(at + 1), Vec::new);
        groups[at].push(item);
    }
    groups
}

pub(super) fn more(count: usize) -> String {
    if count == 0 { String::new() } else { format!(" and {count} more") }
}
