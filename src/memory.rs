//! Lists that grow with the program.

const SMALL_BYTES: usize = 1 << 20;
/// The C library maps a block of this size by itself, and so gives it back to the system when it is dropped.
/// Smaller ones leave holes in the heap, which would add a third to the memory of a large job.
const MAPPED_BYTES: usize = 33 << 20;

/// An empty list with room for `count` items or more. Room that is never used takes no memory.
pub(crate) fn list<T>(count: usize) -> Vec<T> {
    let size = size_of::<T>().max(1);
    Vec::with_capacity(if count * size < SMALL_BYTES { count } else { count.max(MAPPED_BYTES / size) })
}

pub(crate) fn filled<T: Clone>(value: T, count: usize) -> Vec<T> {
    let mut items = list(count);
    items.resize(count, value);
    items
}
