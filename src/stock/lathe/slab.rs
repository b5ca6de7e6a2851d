//! A length of the section, and the folding that keeps the list of them short.
//!
//! A fine contour leaves a slab for each of its moves. So runs of slabs are folded into one, level upon level, and
//! unfolded only where a tool comes to an edge in which they differ. Copies of a section share what is folded.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::geometry::{Band, Edge, HAIR, bounds};

/// A list is folded until it is no longer than this.
pub(super) const SHORT_LIST: usize = 32;
const MOST_PARTS: usize = 12;

pub(super) type Bands = SmallVec<[Band; 1]>;

/// Runs from `start` to the next slab's start.
#[derive(Clone)]
pub(super) struct Slab {
    pub start: f64,
    /// The metal, from the axis outwards. In a folded slab, an edge that all its parts share is kept up to date only
    /// here, and a level line stands in for each other edge.
    pub bands: Bands,
    folded: Option<Rc<Folded>>,
}

#[derive(Clone)]
struct Folded {
    parts: Box<[Slab]>,
    /// How many folds deep its deepest plain slab lies.
    level: usize,
    /// For each edge of the bands, the radii between which it varies. `None` if the parts share it.
    varies: SmallVec<[Option<[f64; 2]>; 2]>,
}

pub(super) fn index_at(slabs: &[Slab], z: f64) -> usize {
    slabs.partition_point(|slab| slab.start <= z).saturating_sub(1)
}

impl Slab {
    pub fn new(start: f64, bands: &[Band]) -> Self {
        Self { start, bands: Bands::from_slice(bands), folded: None }
    }

    pub fn is_folded(&self) -> bool {
        self.folded.is_some()
    }

    /// Whether its `bands` tell the truth between two radii.
    pub fn is_exact_between(&self, [low, high]: [f64; 2]) -> bool {
        let is_clear = |[least, most]: &[f64; 2]| *most < low - 2.0 * HAIR || *least > high + 2.0 * HAIR;
        self.folded.as_ref().is_none_or(|folded| folded.varies.iter().flatten().all(is_clear))
    }

    /// The true bands at `z`.
    pub fn bands_at(&self, z: f64) -> Bands {
        let Some(folded) = &self.folded else { return Bands::from_slice(&self.bands) };
        let mut bands = folded.parts[index_at(&folded.parts, z)].bands_at(z);
        folded.hand_down(&self.bands, &mut bands);
        bands
    }

    /// The least and the greatest radius of its metal.
    pub fn radii(&self, end: f64) -> [f64; 2] {
        let Some(outermost) = (2 * self.bands.len()).checked_sub(1) else { return bounds([]) };
        [self.radii_of(0, end)[0], self.radii_of(outermost, end)[1]]
    }

    fn radii_of(&self, edge: usize, end: f64) -> [f64; 2] {
        self.varies(edge).unwrap_or_else(|| bounds([self.start, end].map(|z| self.bands.as_flattened()[edge].at(z))))
    }

    fn varies(&self, edge: usize) -> Option<[f64; 2]> {
        self.folded.as_ref()?.varies[edge]
    }

    fn level(&self) -> usize {
        self.folded.as_ref().map_or(0, |folded| folded.level)
    }

    /// One slab for these `parts`, the last of which runs to `end`.
    fn folding(parts: Box<[Self]>, end: f64) -> Self {
        let with_ends = || parts.iter().zip(parts[1..].iter().map(|next| next.start).chain([end]));
        let mut bands = parts[0].bands.clone();
        let mut varies: SmallVec<[Option<[f64; 2]>; 2]> = SmallVec::new();
        if parts.iter().all(|part| part.bands.len() == bands.len()) {
            for (at, edge) in bands.as_flattened().iter().enumerate() {
                let shares = |part: &Self| part.varies(at).is_none() && part.bands.as_flattened()[at] == *edge;
                let radii = with_ends().flat_map(|(part, end)| part.radii_of(at, end));
                varies.push(if parts.iter().all(shares) { None } else { Some(bounds(radii)) });
            }
        } else {
            // Their edges do not pair off, so all that is known is where the metal may be.
            let with_metal = with_ends().filter(|(part, _)| !part.bands.is_empty());
            varies = smallvec![Some(bounds(with_metal.flat_map(|(part, end)| part.radii(end)))); 2];
            bands = smallvec![[Edge::AXIS; 2]];
        }
        for (edge, varies) in bands.as_flattened_mut().iter_mut().zip(&varies) {
            *edge = varies.map_or(*edge, |[least, _]| Edge::level(least));
        }
        let (start, level) = (parts[0].start, 1 + parts.iter().map(Self::level).fold(0, usize::max));
        Self { start, bands, folded: Some(Rc::new(Folded { parts, level, varies })) }
    }
}

impl Folded {
    /// Brings the shared edges of a part up to date.
    fn hand_down(&self, whole: &[Band], part: &mut [Band]) {
        for (at, varies) in self.varies.iter().enumerate() {
            if varies.is_none() {
                part.as_flattened_mut()[at] = whole.as_flattened()[at];
            }
        }
    }
}

/// Puts the parts of a folded slab in its place.
pub(super) fn unfold(slabs: &mut Vec<Slab>, at: usize) {
    let Some(mut folded) = slabs[at].folded.take().map(Rc::unwrap_or_clone) else { return };
    let mut parts = std::mem::take(&mut folded.parts);
    for part in &mut parts {
        folded.hand_down(&slabs[at].bands, &mut part.bands);
    }
    slabs.splice(at..=at, parts);
}

/// Makes a list short, the lowest levels first. The last slab has no end, and stays as it is.
pub(super) fn fold(slabs: &mut Vec<Slab>) {
    let mut level = 0;
    while slabs.len() > SHORT_LIST {
        let mut rest = std::mem::take(slabs).into_iter();
        while let [foldable @ .., _] = rest.as_slice() {
            let run = foldable.iter().take(2 * MOST_PARTS).take_while(|slab| slab.level() <= level).count();
            if run < 2 {
                slabs.extend(rest.next());
            } else {
                // Halves stay well filled, so that the levels stay few.
                let parts = rest.by_ref().take(if run > MOST_PARTS { run / 2 } else { run }).collect();
                slabs.push(Slab::folding(parts, rest.as_slice()[0].start));
            }
        }
        level += 1;
    }
}
