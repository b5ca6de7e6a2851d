//! The work that one word governs, in brief. Words change together only if theirs is the same.

use crate::control::{Move, MoveKind};
use crate::model::Diameter;
use crate::stock::{Certainty, Contact, Cut, Profile};

/// Sizes are told apart if they differ by 1/2^this.
const BITS_OF_A_SIZE: u32 = 3;
/// Sections and diameters under this, in mm² or mm, are all alike.
const LEAST_SIZE: f32 = 0.05;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Duty {
    cuts: bool,
    finishes: bool,
    may_separate: bool,
    has_fast_feed: bool,
    is_unproven: bool,
    has_unproven_air: bool,
    /// The bins of its heaviest cut, and of the greatest and the least diameter that it cuts at. The last counts down.
    heaviest: u16,
    widest: u16,
    narrowest: u16,
}

impl Duty {
    /// `span` is the move's least and greatest diameter, where they set its speed.
    pub(super) fn of(motion: &Move, cut: &Cut, profile: &Profile, span: Option<[Diameter; 2]>) -> Self {
        let idle = Self {
            finishes: cut.finishing,
            may_separate: cut.may_separate,
            has_fast_feed: motion.is_fast,
            is_unproven: cut.certainty != Certainty::Proven || cut.kind_in_doubt,
            has_unproven_air: cut.contact == Contact::Air { proven: false },
            ..Self::default()
        };
        if !cut.cuts() || motion.kind != MoveKind::Feed {
            return idle;
        }
        let [least, greatest] = span.map_or([0; 2], |span| span.map(|diameter| bin(diameter.0)));
        let (heaviest, narrowest) = (bin(profile.greatest_section()), u16::MAX - least);
        Self { cuts: true, heaviest, widest: greatest, narrowest, ..idle }
    }

    pub(super) fn absorb(&mut self, other: Self) {
        self.cuts |= other.cuts;
        self.finishes |= other.finishes;
        self.may_separate |= other.may_separate;
        self.has_fast_feed |= other.has_fast_feed;
        self.is_unproven |= other.is_unproven;
        self.has_unproven_air |= other.has_unproven_air;
        self.heaviest = self.heaviest.max(other.heaviest);
        self.widest = self.widest.max(other.widest);
        self.narrowest = self.narrowest.max(other.narrowest);
    }
}

/// The exponent and the first bits of the mantissa, which rise with the size.
fn bin(size: f64) -> u16 {
    ((size as f32).max(LEAST_SIZE).to_bits() >> (23 - BITS_OF_A_SIZE)) as u16
}
