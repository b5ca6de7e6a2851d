//! The line of each block, in little memory.

/// A block and its line, for each block that is not on the line after that of the block before.
#[derive(Debug, Clone, Default)]
pub(crate) struct LineNumbers(Vec<(u32, u32)>);

impl LineNumbers {
    /// Blocks come in their order.
    #[inline]
    pub(super) fn note(&mut self, block: u32, line: u32) {
        if self.0.last().is_none_or(|(first, its_line)| its_line + (block - first) != line) {
            self.0.push((block, line));
        }
    }

    /// Takes in the lines of the blocks that start at `first_block`.
    pub(super) fn append(&mut self, next: &Self, first_block: u32) {
        self.0.extend(next.0.iter().map(|(block, line)| (block + first_block, *line)));
    }

    #[inline]
    pub(super) fn of(&self, block: usize) -> u32 {
        let later = self.0.partition_point(|(first, _)| *first as usize <= block);
        self.0[..later].last().map_or(1, |(first, line)| line + (block as u32 - first))
    }
}

impl FromIterator<u32> for LineNumbers {
    fn from_iter<I: IntoIterator<Item = u32>>(lines: I) -> Self {
        let mut numbers = Self::default();
        for (block, line) in (0..).zip(lines) {
            numbers.note(block, line);
        }
        numbers
    }
}

/// The first of `count` places at which `is_reached` holds.
#[cfg(feature = "cli")]
pub(crate) fn first_where(count: usize, is_reached: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = (low + high) / 2;
        if is_reached(middle) { high = middle } else { low = middle + 1 }
    }
    low
}
