//! The half section of turned stock, held exactly: slabs along Z, each with bands of metal between straight edges.
//!
//! Nothing is gridded, so a 0.05 mm finishing cut is as exact as a roughing one.

use std::f64::consts::PI;

use super::geometry::{Band, Edge, HAIR, Spot, bounds, samples};
use super::slab::{self, Bands, SHORT_LIST, Slab, index_at};

/// Folding costs about as much as passing over this many slabs. An ordinary program ends before its first fold.
const FOLDING: usize = 8192;
const FIRST_FOLDING: usize = 64 * FOLDING;

/// Which metal between two edges a tool takes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Reach {
    All,
    /// Only the band that the inner edge runs in: what lies beyond a gap is not touched.
    FromInner,
    FromOuter,
}

/// A piece of removed metal.
#[derive(Debug, Clone, Copy)]
pub(super) struct Chunk {
    pub z: [f64; 2],
    /// Its radial thickness at each end.
    pub heights: [f64; 2],
    pub volume: f64,
}

impl Chunk {
    pub fn area(&self) -> f64 {
        (self.z[1] - self.z[0]) * (self.heights[0] + self.heights[1]) / 2.0
    }
}

/// A copy costs the same however much has been cut. A search along Z unfolds slabs, and so needs `&mut`.
#[derive(Clone)]
pub(super) struct Section {
    /// The first and the last are empty and endless.
    slabs: Vec<Slab>,
    /// How many lengths of metal there are, with a gap between each and the next.
    pub lengths: usize,
    /// How many more slabs may be passed over before the list is folded.
    credit: usize,
}

impl Section {
    pub fn tube(back: f64, face: f64, bore_radius: f64, radius: f64) -> Self {
        let metal = Slab::new(back, &[[bore_radius, radius].map(Edge::level)]);
        Self {
            slabs: vec![Slab::new(f64::NEG_INFINITY, &[]), metal, Slab::new(face, &[])],
            lengths: 1,
            credit: FIRST_FOLDING,
        }
    }

    /// The inner and outer radius of each band of metal at `z`.
    pub fn bands_at(&self, z: f64) -> impl Iterator<Item = [f64; 2]> + use<> {
        self.slabs[index_at(&self.slabs, z)].bands_at(z).into_iter().map(move |band| band.map(|edge| edge.at(z)))
    }

    /// The inner and outer radius of the band that a spot is in.
    pub fn band_around(&self, spot: Spot) -> Option<[f64; 2]> {
        self.bands_at(spot.z).find(|[inner, outer]| (*inner..*outer).contains(&spot.r))
    }

    pub fn is_gap(&self, z: f64) -> bool {
        self.bands_at(z).next().is_none()
    }

    pub fn contains(&self, spot: Spot) -> bool {
        let slab = &self.slabs[index_at(&self.slabs, spot.z)];
        if slab.is_exact_between([spot.r; 2]) {
            slab.bands.iter().any(|band| holds(band, spot))
        } else {
            slab.bands_at(spot.z).iter().any(|band| holds(band, spot))
        }
    }

    /// Whether there is metal for `depth` all round a spot.
    pub fn buries(&self, spot: Spot, depth: f64) -> bool {
        let corners = [(depth, depth), (depth, -depth), (-depth, depth), (-depth, -depth)];
        corners.iter().all(|(z, r)| self.contains(Spot { z: spot.z + z, r: (spot.r + r).abs() }))
    }

    /// Whether a straight path runs through metal.
    pub fn meets(&self, from: Spot, to: Spot) -> bool {
        self.samples_near(from, to, HAIR).any(|spot| self.contains(spot))
    }

    /// The samples of a path. A long one gives none if it stays more than `mm` from the metal and from the axis.
    pub fn samples_near(&self, from: Spot, to: Spot, mm: f64) -> impl Iterator<Item = Spot> + use<> {
        let (spots, [back, front], [low, high]) = (samples(from, to), bounds([from.z, to.z]), bounds([from.r, to.r]));
        let corners = (Spot { z: back - mm, r: low - mm }, Spot { z: front + mm, r: high + mm });
        let is_clear = spots.len() > 4 && low > mm && !self.may_reach(corners.0, corners.1);
        spots.take(if is_clear { 0 } else { usize::MAX })
    }

    /// Whether there is metal in the box between two corners. It is quick, and errs towards yes.
    pub fn may_reach(&self, a: Spot, b: Spot) -> bool {
        let ([back, front], [low, high]) = (bounds([a.z, b.z]), bounds([a.r, b.r]));
        let pairs = self.slabs[index_at(&self.slabs, back)..].windows(2).take_while(|pair| pair[0].start <= front);
        pairs.map(|pair| pair[0].radii(pair[1].start)).any(|[inner, outer]| inner <= high && outer >= low)
    }

    /// How far unbroken metal runs from `from` towards the free end, up to a little more than `most`.
    pub fn metal_ahead(&mut self, from: Spot, most: f64) -> f64 {
        self.tidy();
        let (mut z, mut at) = (from.z, self.open(from.z + HAIR));
        while at + 1 < self.slabs.len() && z - from.z <= most {
            if !self.slabs[at].is_exact_between([from.r; 2]) {
                slab::unfold(&mut self.slabs, at);
                continue;
            }
            let Some(band) = self.slabs[at].bands.iter().find(|band| holds(band, Spot { z: z + HAIR, ..from })) else {
                break;
            };
            let (end, exits) = (self.slabs[at + 1].start, band.map(|edge| edge.crossing(Edge::level(from.r))));
            z = exits.into_iter().filter(|exit| *exit > z + HAIR).fold(end, f64::min);
            if z < end {
                break;
            }
            at += 1;
        }
        z - from.z
    }

    /// How far unbroken metal runs from `from` towards the chuck, if it ends within `most`.
    pub fn metal_behind(&mut self, from: Spot, most: f64) -> Option<f64> {
        self.tidy();
        let mut at = self.open(from.z - 2.0 * HAIR);
        while at > 0 && from.z - self.slabs[at].start <= most {
            let start = self.slabs[at].start;
            if !self.contains(Spot { z: start - 2.0 * HAIR, ..from }) {
                return Some(from.z - start);
            }
            // A folded slab is passed whole if one band holds the radius from end to end.
            let behind = &self.slabs[at - 1];
            let runs_through = |band: &Band| [behind.start, start].iter().all(|&z| holds(band, Spot { z, ..from }));
            let is_solid = behind.is_exact_between([from.r; 2]) && behind.bands.iter().any(runs_through);
            at = if is_solid { at - 1 } else { self.open(start.next_down()) };
        }
        None
    }

    /// Folds the list once that pays. Were it folded at a set length, work in many places could fold it at every move.
    fn tidy(&mut self) {
        self.credit = self.credit.saturating_sub(self.slabs.len().saturating_sub(SHORT_LIST));
        if self.credit == 0 {
            slab::fold(&mut self.slabs);
            self.credit = FOLDING;
        }
    }

    /// Unfolds the slab at `z` until it is plain, and gives its index.
    fn open(&mut self, z: f64) -> usize {
        loop {
            let at = index_at(&self.slabs, z);
            if !self.slabs[at].is_folded() {
                return at;
            }
            slab::unfold(&mut self.slabs, at);
        }
    }

    /// Makes a slab start at `z`, or within a hair of it, and gives its index.
    fn split(&mut self, z: f64) -> usize {
        let at = self.open(z + HAIR);
        if z - self.slabs[at].start <= HAIR {
            return at;
        }
        self.slabs.insert(at + 1, Slab::new(z, &self.slabs[at].bands));
        at + 1
    }

    /// Joins a slab to the one before it, if they are alike.
    fn join(&mut self, at: usize) -> bool {
        let [.., before, slab] = &self.slabs[..=at] else { return false };
        let is_alike = !before.is_folded() && !slab.is_folded() && before.bands == slab.bands;
        if is_alike {
            self.slabs.remove(at);
        }
        is_alike
    }

    /// Takes away the metal in the `tool`'s band over a range of z, and gives it in order of z.
    pub fn remove(&mut self, z: [f64; 2], tool: Band, reach: Reach) -> Vec<Chunk> {
        let (mut chunks, mut left) = (Vec::new(), Bands::new());
        let mut at = self.split(z[0].min(z[1]));
        let last = self.split(z[0].max(z[1]));
        let beyond = self.slabs.len() - last;
        while at + beyond < self.slabs.len() {
            let (slab, start, next) = (&self.slabs[at], self.slabs[at].start, self.slabs[at + 1].start);
            // Within a slab no two edges may cross, so that its middle speaks for all of it.
            let mut end = next;
            for edge in slab.bands.as_flattened() {
                for crossing in [edge.crossing(tool[0]), edge.crossing(tool[1])] {
                    if crossing > start + 2.0 * HAIR && crossing < next - 2.0 * HAIR {
                        end = end.min(crossing);
                    }
                }
            }
            let chunk = cut(&slab.bands, [start, end], tool, reach, &mut left);
            // A folded slab is cut whole only where that moves an edge which all its parts share.
            if slab.is_folded() {
                let radii = bounds(tool.iter().flat_map(|edge| [edge.at(start), edge.at(next)]));
                if end < next || left.len() != slab.bands.len() || !slab.is_exact_between(radii) {
                    slab::unfold(&mut self.slabs, at);
                    continue;
                }
            }
            if end < next {
                self.slabs.insert(at + 1, Slab::new(end, &slab.bands));
            }
            if left.is_empty() && !self.slabs[at].bands.is_empty() {
                let gaps_beside = usize::from(self.is_gap(start.next_down())) + usize::from(self.is_gap(end));
                self.lengths = (self.lengths + 1).saturating_sub(gaps_beside);
            }
            self.slabs[at].bands.clear();
            self.slabs[at].bands.extend_from_slice(&left);
            if chunk.volume > 0.0 {
                chunks.push(chunk);
            }
            if !self.join(at) {
                at += 1;
            }
        }
        self.join(at);
        self.tidy();
        chunks
    }
}

fn holds([inner, outer]: &Band, spot: Spot) -> bool {
    inner.at(spot.z) <= spot.r && spot.r < outer.at(spot.z)
}

/// What a tool takes from a slab's bands. What it leaves is put in `left`.
fn cut(bands: &[Band], z: [f64; 2], tool: Band, reach: Reach, left: &mut Bands) -> Chunk {
    let middle = (z[0] + z[1]) / 2.0;
    let [low, high] = tool.map(|edge| edge.at(middle));
    let mut chunk = Chunk { z, heights: [0.0; 2], volume: 0.0 };
    left.clear();
    for &band in bands {
        let [inner, outer] = band.map(|edge| edge.at(middle));
        let touched = match reach {
            Reach::All => true,
            Reach::FromInner => inner <= low.max(0.0) + HAIR,
            Reach::FromOuter => outer >= high - HAIR,
        };
        if !touched || outer.min(high) - inner.max(low) <= HAIR {
            left.push(band);
            continue;
        }
        let mut gone = band;
        if low > inner + HAIR {
            left.push([band[0], tool[0]]);
            gone[0] = tool[0];
        }
        if high < outer - HAIR {
            left.push([tool[1], band[1]]);
            gone[1] = tool[1];
        }
        let ring = |z: f64| PI * (gone[1].at(z).powi(2) - gone[0].at(z).powi(2));
        // Simpson's rule is exact for a cone.
        chunk.volume += (z[1] - z[0]) * (ring(z[0]) + 4.0 * ring(middle) + ring(z[1])) / 6.0;
        chunk.heights = [0, 1].map(|end| chunk.heights[end] + (gone[1].at(z[end]) - gone[0].at(z[end])).max(0.0));
    }
    chunk
}
