//! How finely cuts are told apart. Those of an ordinary program are exact; those of a huge one are gathered in bins,
//! which widen as they fill, so that memory does not grow with the program.

/// Up to this many moves, in all runs, cuts start out exact. A fuzzer's short inputs should reach the bins too.
const MOST_EXACT_MOVES: usize = if cfg!(fuzzing) { 20 } else { 100_000 };
/// How many rows and slices are kept exactly, which take about 60 MB, and how many more at each width of bin.
const MOST_EXACT: usize = 70_000;
const MOST_AT_EACH_WIDTH: usize = if cfg!(fuzzing) { 8 } else { 4_000 };
/// The bits of a float's mantissa.
const EXACT: u32 = 52;
/// Bins are 1/2^n of their value wide at most: from 1.6% to 50%.
const FINEST: u32 = 6;
const COARSEST: u32 = 1;
/// Wear grows steeply with speed, so the bins of a diameter or a feed are never over 6% wide.
const COARSEST_OF_A_SPEED: u32 = 4;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Precision {
    bits: u32,
    /// How many more things may be kept before the bins widen.
    room: usize,
}

impl Precision {
    pub const ALWAYS_EXACT: Self = Self { bits: EXACT, room: usize::MAX };
    pub(super) const OCTAVES: Self = Self { bits: 0, room: 0 };

    pub fn for_moves(count: usize) -> Self {
        if count <= MOST_EXACT_MOVES {
            Self { bits: EXACT, room: MOST_EXACT }
        } else {
            Self { bits: FINEST, room: MOST_AT_EACH_WIDTH }
        }
    }

    pub fn is_exact(self) -> bool {
        self.bits == EXACT
    }

    /// Notes that so many more things are kept.
    pub fn spend(&mut self, count: usize) {
        self.room = self.room.saturating_sub(count);
        if self.room == 0 {
            *self = Self { bits: (self.bits - 1).clamp(COARSEST, FINEST), room: MOST_AT_EACH_WIDTH };
        }
    }

    /// The same for all values of one bin.
    pub fn bin(self, value: f64) -> u64 {
        value.to_bits() >> (EXACT - self.bits)
    }

    /// For a figure that sets a speed.
    pub fn of_speeds(self) -> Self {
        Self { bits: self.bits.max(COARSEST_OF_A_SPEED), ..self }
    }
}
