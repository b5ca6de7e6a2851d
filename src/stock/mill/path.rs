//! Where a cutter's axis goes: the programmed path, moved aside where cutter compensation holds the radius.

use std::ops::Range;

use crate::config::Compensation;
use crate::control::{Move, Point, Side, X, Y};

/// The paths of consecutive moves.
pub(super) struct Paths {
    points: Vec<Point>,
    /// For each move; empty where its path is not known.
    spans: Vec<Range<u32>>,
}

impl Paths {
    /// `start_up` is that of a contour which began before these moves.
    pub fn new(moves: &[Move], radius: f64, stated: Option<Compensation>, start_up: Option<f64>) -> Self {
        let mut paths = Self { points: Vec::new(), spans: Vec::with_capacity(moves.len()) };
        for motion in moves {
            let start = paths.points.len() as u32;
            motion.add_points(&mut paths.points);
            paths.spans.push(start..paths.points.len() as u32);
        }
        let mut start = 0;
        for run in moves.chunk_by(|a, b| a.modal.compensation == b.modal.compensation) {
            if let Some(side) = run[0].modal.compensation
                && stated != Some(Compensation::Wear)
            {
                // An offset that is stated to hold the radius needs no start-up to show it.
                let start_up = if stated.is_some() {
                    Some(f64::INFINITY)
                } else if start == 0 {
                    start_up
                } else {
                    None
                };
                paths.offset(start..start + run.len(), if side == Side::Left { radius } else { -radius }, start_up);
            }
            start += run.len();
        }
        paths
    }

    pub fn of(&self, at: usize) -> &[Point] {
        &self.points[self.spans[at].start as usize..self.spans[at].end as usize]
    }

    /// The first move across starts the offset, and the first after `moves` ends it.
    fn offset(&mut self, moves: Range<usize>, to_left: f64, start_up: Option<f64>) {
        let heading = |a: Point, b: Point| {
            let length = (b[X] - a[X]).hypot(b[Y] - a[Y]);
            (length > 1e-6).then(|| ([(b[X] - a[X]) / length, (b[Y] - a[Y]) / length], length))
        };
        let across = |at: usize| heading(*self.of(at).first()?, *self.of(at).last()?);
        let Some((first, (_, length))) = moves.clone().find_map(|at| Some((at, across(at)?))) else { return };
        // A control needs a start-up as long as the offset. After a shorter one the offset can hold only wear.
        if start_up.unwrap_or(length) < to_left.abs() * 0.999 {
            return;
        }
        let after = (moves.end..self.spans.len()).find(|at| across(*at).is_some());
        let end = self.spans[moves.end - 1].end as usize;
        let held = after.map_or(self.points.len(), |at| self.spans[at].start as usize + 1);
        let start = self.spans[first].end as usize - 1;
        let programmed = self.points[start..end].to_vec();
        let headings: Vec<_> =
            programmed.windows(2).map(|pair| heading(pair[0], pair[1]).map(|(heading, _)| heading)).collect();
        let mut onwards = vec![None; programmed.len()];
        for at in (0..headings.len()).rev() {
            onwards[at] = headings[at].or(onwards[at + 1]);
        }
        let (mut inwards, mut shift) = (None, [0.0; 2]);
        for (at, point) in self.points[start..held].iter_mut().enumerate() {
            let next = onwards.get(at).copied().flatten();
            if let Some((a, b)) = inwards.or(next).zip(next.or(inwards)) {
                let [a, b]: [[f64; 2]; 2] = [a, b];
                // The mitre of the two sides, kept short at a sharp corner.
                let scale = to_left / (1.0 + a[X] * b[X] + a[Y] * b[Y]).max(0.5);
                shift = [-(a[Y] + b[Y]) * scale, (a[X] + b[X]) * scale];
            }
            (point[X], point[Y]) = (point[X] + shift[X], point[Y] + shift[Y]);
            inwards = headings.get(at).copied().flatten().or(inwards);
        }
    }
}
