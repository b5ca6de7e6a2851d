//! Disjoint sets of small numbers.

use petgraph::unionfind::UnionFind;

/// The numbers under `size` that `links` name, in the sets that the links join. Sets and their members are in order.
pub(super) fn joined(size: usize, links: impl Iterator<Item = [usize; 2]>) -> Vec<Vec<usize>> {
    let (mut sets, mut is_named) = (UnionFind::<u32>::new(size), vec![false; size]);
    for [a, b] in links {
        sets.union(a as u32, b as u32);
        (is_named[a], is_named[b]) = (true, true);
    }
    let (mut groups, mut places) = (Vec::new(), vec![None; size]);
    for member in (0..size).filter(|member| is_named[*member]) {
        let place = *places[sets.find_mut(member as u32) as usize].get_or_insert(groups.len() as u32) as usize;
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(member);
    }
    groups
}
