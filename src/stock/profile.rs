//! The metal that one move meets, or that many like moves meet together: its totals, and its worst points.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::FixedState;

use super::cut::{Engagement, Slice};
use super::precision::Precision;
use crate::model::Diameter;

#[derive(Debug, Clone, Default)]
pub(crate) struct Profile {
    /// Like slices are kept as one, with their total length and volume and their mean conditions.
    pub slices: Vec<Slice>,
    /// They bound whatever a mean hides. There are none while only equal slices are kept as one.
    bounds: Vec<Bound>,
}

/// Two cuts that no slice of a kind is worse than. Both have the greatest depth and section.
#[derive(Debug, Clone, Copy)]
struct Bound {
    /// With the greatest diameter, width and chip: the most speed, and the thickest chip.
    wide: Slice,
    /// With the least: the most force and heat.
    narrow: Slice,
}

impl Profile {
    /// The slices among which each figure has its greatest value.
    pub fn peaks(&self) -> impl Iterator<Item = &Slice> {
        self.slices.iter().chain(self.bounds.iter().map(|bound| &bound.wide))
    }

    /// In mm² on a mill. On a lathe it is the depth.
    pub fn greatest_section(&self) -> f64 {
        self.peaks().map(section).fold(0.0, f64::max)
    }

    /// What a limit must hold for besides the peaks.
    pub fn narrowest(&self) -> impl Iterator<Item = &Slice> {
        self.bounds.iter().map(|bound| &bound.narrow)
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut Slice> {
        self.slices.iter_mut().chain(self.bounds.iter_mut().flat_map(|bound| [&mut bound.wide, &mut bound.narrow]))
    }

    /// Adds `share` of another's lengths and volumes.
    pub fn absorb(&mut self, other: &Self, share: f64, precision: Precision) {
        self.add(&other.slices, share, precision);
        for bound in &other.bounds {
            self.widen(&bound.wide);
            self.widen(&bound.narrow);
        }
    }

    #[inline]
    pub fn add(&mut self, slices: &[Slice], share: f64, precision: Precision) {
        let scaled = |slice: &Slice| slice.times(share);
        if self.slices.is_empty() {
            self.slices.reserve_exact(slices.len());
            self.slices.extend(slices.iter().map(scaled));
            return;
        }
        for (at, next) in slices.iter().map(scaled).enumerate() {
            if let Some(slice) = self.slices.get_mut(at)
                && are_equal(slice, &next)
            {
                *slice = joined(slice, &next);
                continue;
            }
            // Like moves have like slices in the same order, so the search starts at the same place.
            let mut places = (at..self.slices.len()).chain(0..at.min(self.slices.len()));
            match places.find(|place| are_alike(&self.slices[*place], &next, precision)) {
                Some(place) => self.merge(place, &next),
                None => self.slices.push(next),
            }
        }
    }

    fn merge(&mut self, place: usize, next: &Slice) {
        let mut slice = self.slices[place];
        let length = slice.length + next.length;
        if !are_equal(&slice, next) {
            self.widen(&slice);
            self.widen(next);
            let weight = if length > 0.0 { next.length / length } else { 0.0 };
            let mean = |so_far: f64, next: f64| so_far + (next - so_far) * weight;
            slice = combine(&slice, next, mean, mean);
        }
        self.slices[place] = joined(&slice, next);
    }

    /// Makes the bounds hold for `slice` too.
    pub fn widen(&mut self, slice: &Slice) {
        let size = |slice: &Slice| slice.diameter().map(|diameter| Precision::OCTAVES.bin(diameter.0));
        let is_its_own = |bound: &&mut Bound| shape(&bound.wide) == shape(slice) && size(&bound.wide) == size(slice);
        match self.bounds.iter_mut().find(is_its_own) {
            Some(bound) => {
                bound.wide = combine(&bound.wide, slice, f64::max, f64::max);
                bound.narrow = combine(&bound.narrow, slice, f64::max, f64::min);
            }
            None => {
                self.bounds.reserve_exact(1);
                self.bounds.push(Bound { wide: *slice, narrow: *slice });
            }
        }
    }
}

/// The same for moves whose slices may be kept together. `length` is that of the move, or of all the moves.
pub(crate) fn likeness(slices: &[Slice], length: f64, precision: Precision) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    let mut add = |slice: &Slice, share: f64| {
        (shape(slice), precision.bin(share)).hash(&mut hasher);
        let [from, to, sizes @ ..] = figures(slice);
        ([from, to].map(|diameter| precision.of_speeds().bin(diameter)), sizes.map(|size| precision.bin(size)))
            .hash(&mut hasher);
    };
    if precision.is_exact() {
        slices.iter().for_each(|slice| add(slice, slice.length / length));
        // The last cut of a turning pass also takes what was left hanging, which its depth does not show.
        slices
            .last()
            .and_then(|last| last.volume)
            .map(|volume| (volume / length) as f32)
            .map(f32::to_bits)
            .hash(&mut hasher);
    } else if let Some(heaviest) = slices.iter().max_by(|a, b| section(a).total_cmp(&section(b))) {
        // Rounding must not part the moves that are all in metal, so their share is put in the middle of a bin.
        add(heaviest, 1.005 * slices.iter().map(|slice| slice.length).sum::<f64>() / length);
    }
    hasher.finish()
}

fn section(slice: &Slice) -> f64 {
    slice.engagement.map(|cut| cut.area).or(slice.deepest()).unwrap_or(0.0)
}

/// What is known of a slice, and whether it plunges.
fn shape(slice: &Slice) -> (bool, bool, bool, Option<bool>) {
    (slice.diameters.is_some(), slice.depths.is_some(), slice.volume.is_some(), slice.engagement.map(|cut| cut.plunges))
}

fn figures(slice: &Slice) -> [f64; 7] {
    let [from, to] = slice.diameters.map_or([0.0; 2], |ends| ends.map(|diameter| diameter.0));
    let [first, last] = slice.depths.unwrap_or_default();
    let [width, area, chip] = slice.engagement.map_or([0.0; 3], |cut| [cut.width, cut.area, cut.chip_share]);
    [from, to, first, last, width, area, chip]
}

/// But for their lengths.
fn are_equal(a: &Slice, b: &Slice) -> bool {
    (a.diameters, a.depths, a.engagement, a.volume.is_some())
        == (b.diameters, b.depths, b.engagement, b.volume.is_some())
}

/// `slice` with the length and the volume of both.
fn joined(slice: &Slice, other: &Slice) -> Slice {
    Slice { length: slice.length + other.length, volume: slice.volume.zip(other.volume).map(|(a, b)| a + b), ..*slice }
}

fn are_alike(a: &Slice, b: &Slice, precision: Precision) -> bool {
    if precision.is_exact() {
        return are_equal(a, b);
    }
    // These three set the wear.
    let bins = |slice: &Slice| {
        (
            slice.diameter().map(|diameter| precision.of_speeds().bin(diameter.0)),
            slice.depth().map(|depth| precision.bin(depth)),
            slice.engagement.map(|cut| precision.bin(cut.width)),
        )
    };
    shape(a) == shape(b) && bins(a) == bins(b)
}

/// Of two slices of one shape. `of_mass` makes the depth and the section, and `of_size` the other figures.
fn combine(a: &Slice, b: &Slice, of_mass: impl Fn(f64, f64) -> f64, of_size: impl Fn(f64, f64) -> f64) -> Slice {
    let engagement = a.engagement.zip(b.engagement).map(|(a, b)| Engagement {
        width: of_size(a.width, b.width),
        area: of_mass(a.area, b.area),
        chip_share: of_size(a.chip_share, b.chip_share),
        plunges: a.plunges,
    });
    Slice {
        diameters: a.diameters.zip(b.diameters).map(|(a, b)| [0, 1].map(|end| Diameter(of_size(a[end].0, b[end].0)))),
        depths: a.depths.zip(b.depths).map(|(a, b)| [0, 1].map(|end| of_mass(a[end], b[end]))),
        engagement,
        ..*a
    }
}
