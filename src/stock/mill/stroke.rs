//! Cuts an unbroken run of feed moves in even windows, and shares what each window meets among its moves.
//!
//! A CAM move may be far shorter than a cell or far longer than the cutter, so moves are the wrong unit to measure in.

use std::f64::consts::PI;
use std::ops::Range;

use super::batch::Batch;
use super::clearance::Lookout;
use super::cutter::Cutter;
use super::map::HeightMap;
use super::sweep::TILE;
use super::window::{self, Met};
use crate::control::{self, Point, X, Y, Z, distance};
use crate::stock::cut::{Engagement, Slice};

/// Windows to a cutter's diameter, where the cells are fine enough.
const WINDOWS_ACROSS: f64 = 6.0;
/// A move is cut in this many windows at most, however far it runs off the stock.
const MOST_WINDOWS: f64 = 20_000.0;
/// Slices of one move that differ by less than this share are kept as one.
const ALIKE: f64 = 0.08;

pub(super) struct Strokes<'a> {
    pub map: &'a mut HeightMap,
    pub cutter: Cutter,
    pub batch: &'a Batch<'a>,
    /// For each move of the batch.
    pub slices: &'a mut [Vec<Slice>],
    pub lookout: Option<Lookout<'a>>,
}

/// A stretch of one move within a window.
struct Part {
    at: usize,
    /// Along the cutter's axis' path, and along the programmed one.
    swept: f64,
    programmed: f64,
}

/// Whether a path runs more down than across.
fn plunges(points: &[Point]) -> bool {
    matches!(points, [from, to] if control::plunges(*from, *to))
}

fn length_of(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

impl Strokes<'_> {
    /// Cuts each of `moves` that is followed.
    pub fn cut_all(&mut self, moves: Range<usize>) {
        let mut start = moves.start;
        for at in moves.start..=moves.end {
            let points = if at < moves.end && self.batch.is_followed(at) { self.batch.path(at) } else { &[] };
            let is_upright = matches!(points, [from, to] if (to[X] - from[X]).hypot(to[Y] - from[Y]) < 1e-6);
            if points.is_empty() || is_upright || plunges(points) {
                self.traverse(start..at);
                start = at + 1;
                if let &[from, to] = points {
                    self.look(at, [from, to], [0.0, self.batch.moves[at].length.unwrap_or(0.0)]);
                }
            }
            if plunges(points)
                && let Some(met) = window::plunge(self.map, self.cutter, points[0], points[1])
            {
                let length = self.batch.moves[at].length.unwrap_or(0.0);
                self.share(met, &[Part { at, swept: length, programmed: length }]);
            }
        }
    }

    /// Under compensation only the control knows where the cutter is.
    fn look(&mut self, at: usize, ends: [Point; 2], along: [f64; 2]) {
        if let Some(lookout) = &mut self.lookout
            && self.batch.moves[at].modal.compensation.is_none()
        {
            lookout.look(self.map, at, ends, along);
        }
    }

    fn traverse(&mut self, moves: Range<usize>) {
        let total: f64 = moves.clone().map(|at| length_of(self.batch.path(at))).sum();
        let wanted = (2.0 * self.cutter.radius / WINDOWS_ACROSS).max(self.map.cell * TILE as f64);
        let size = total / (total / wanted).round().max(1.0);
        let (mut points, mut parts, mut room) = (Vec::new(), Vec::new(), size);
        for at in moves {
            let path = self.batch.path(at);
            let scale = self.batch.moves[at].length.unwrap_or(0.0) / length_of(path);
            let size = size.max(length_of(path) / MOST_WINDOWS);
            let mut gone = 0.0;
            for pair in path.windows(2) {
                let (mut from, to) = (pair[0], pair[1]);
                let mut left = distance(from, to);
                while left > 1e-9 {
                    // A window ends at a corner that is near, not a hair to one side of it.
                    let swept = if left < room + size * 0.05 { left } else { room };
                    let end = if swept == left {
                        to
                    } else {
                        [X, Y, Z].map(|axis| from[axis] + (to[axis] - from[axis]) * swept / left)
                    };
                    points.extend(points.is_empty().then_some(from).into_iter().chain([end]));
                    parts.push(Part { at, swept, programmed: swept * scale });
                    self.look(at, [from, end], [gone, gone + swept * scale]);
                    gone += swept * scale;
                    (from, left, room) = (end, left - swept, room - swept);
                    if room < size * 0.05 {
                        self.close(&mut points, &mut parts);
                        room = size;
                    }
                }
            }
        }
        self.close(&mut points, &mut parts);
    }

    fn close(&mut self, points: &mut Vec<Point>, parts: &mut Vec<Part>) {
        if !points.is_empty()
            && let Some(met) = window::traverse(self.map, self.cutter, points)
        {
            self.share(met, parts);
        }
        points.clear();
        parts.clear();
    }

    fn share(&mut self, met: Met, parts: &[Part]) {
        let total: f64 = parts.iter().map(|part| part.swept).sum();
        let [first, last] = met.shares.map(|share| share * total);
        // Shares are measured across, so they fall short on a steep arc. No cutter takes more than its own outline.
        let outline = self.cutter.radius * (PI * self.cutter.radius + 2.0 * met.depth);
        let least = if met.engagement.plunges { 0.0 } else { met.volume / outline };
        let first = first.min(last - least).max(0.0);
        let last = last.max(first + least).min(total);
        let in_metal = |gone: &mut f64, part: &Part| {
            *gone += part.swept;
            let overlap = gone.min(last) - (*gone - part.swept).max(first);
            Some((part.at, overlap.max(0.0) * part.programmed / part.swept))
        };
        let length: f64 = parts.iter().scan(0.0, in_metal).map(|(_, length)| length).sum();
        let engagement = Engagement { area: met.volume / length, ..met.engagement };
        for (at, length) in parts.iter().scan(0.0, in_metal).filter(|(_, length)| *length > 1e-9) {
            let slice = Slice {
                length,
                diameters: Some([met.diameter; 2]),
                depths: Some([met.depth; 2]),
                volume: Some(engagement.area * length),
                engagement: Some(engagement),
            };
            let slices = &mut self.slices[at];
            if slices.last_mut().and_then(|last| merge(last, &slice)).is_none() {
                slices.push(slice);
            }
        }
    }
}

/// Adds `next` to `slice` if the two are alike.
fn merge(slice: &mut Slice, next: &Slice) -> Option<()> {
    let (own, other) = (slice.engagement?, next.engagement?);
    let pairs = [
        (own.area, other.area),
        (own.width, other.width),
        (slice.depth()?, next.depth()?),
        (own.chip_share, other.chip_share),
    ];
    pairs.iter().all(|(a, b)| (a - b).abs() <= ALIKE * a).then_some(())?;
    let weight = next.length / (slice.length + next.length);
    let [area, width, depth, _] = pairs.map(|(a, b)| a + (b - a) * weight);
    slice.length += next.length;
    (slice.depths, slice.volume) = (Some([depth; 2]), Some(area * slice.length));
    slice.engagement = Some(Engagement { area, width, chip_share: own.chip_share.max(other.chip_share), ..own });
    Some(())
}
