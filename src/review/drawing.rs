//! The toolpath as lines for the page to draw, and the way from a point of it back to its block.

use serde::Serialize;

use super::charts;
use crate::config::Units;
use crate::picture::track::{Track, TrackedMove, Travel};

/// A browser draws so many in one frame.
const MOST_POINTS: usize = 40_000;
const MOST_POINTS_OF_A_BLOCK: usize = 5_000;
/// As shares of the size of a path: how far its lines may stray, from the first try to the last.
const TOLERANCES: [f32; 3] = [1e-4, 1e-3, 4e-3];

type Point = [f32; 3];

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Ink {
    Rapid,
    Air,
    Cut,
    ChangedAir,
    ChangedCut,
}

#[derive(Serialize)]
pub(super) struct Line {
    ink: Ink,
    /// In mm.
    points: Vec<Point>,
}

/// Where one block is in the toolpath and in the charts.
#[derive(Serialize)]
pub(super) struct Whereabouts {
    drawing: Option<u32>,
    lines: Vec<Line>,
    /// From the start of its first move to the end of the last that follows straight on.
    minutes: Option<[f64; 2]>,
    /// What the charts show for it, in words.
    peaks: String,
}

fn ink_of(motion: &TrackedMove) -> Ink {
    match (motion.travel, motion.is_changed) {
        (Travel::Rapid, _) => Ink::Rapid,
        (Travel::Air, false) => Ink::Air,
        (Travel::Air, true) => Ink::ChangedAir,
        (Travel::Cut, false) => Ink::Cut,
        (Travel::Cut, true) => Ink::ChangedCut,
    }
}

/// The places of the moves of one setup.
fn moves_in(track: &Track, drawing: u32) -> impl Iterator<Item = usize> + Clone {
    (0..track.moves.len()).filter(move |at| track.moves[*at].setup == Some(drawing))
}

/// Moves that follow each other in one ink become one line.
fn join(track: &Track, moves: impl Iterator<Item = usize>) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for at in moves {
        let (ink, points) = (ink_of(&track.moves[at]), track.points_of(at));
        let Some((first, rest)) = points.split_first() else { continue };
        match lines.last_mut() {
            Some(last) if last.ink == ink && last.points.last() == Some(first) => last.points.extend(rest),
            _ => lines.push(Line { ink, points: points.to_vec() }),
        }
    }
    lines
}

fn point_count(lines: &[Line]) -> usize {
    lines.iter().map(|line| line.points.len()).sum()
}

/// From `point` to the nearest place between `from` and `to`.
fn distance<const N: usize>(point: [f32; N], from: [f32; N], to: [f32; N]) -> f32 {
    let along =
        |a: [f32; N], b: [f32; N]| (0..N).map(|axis| (a[axis] - from[axis]) * (b[axis] - from[axis])).sum::<f32>();
    let share = if along(to, to) > 0.0 { (along(point, to) / along(to, to)).clamp(0.0, 1.0) } else { 0.0 };
    (0..N).map(|axis| (from[axis] + share * (to[axis] - from[axis]) - point[axis]).powi(2)).sum::<f32>().sqrt()
}

/// Ramer, Douglas and Peucker's method, on short stretches so that a zigzag cannot make it slow.
fn straighten(points: &[Point], tolerance: f32) -> Vec<Point> {
    const STRETCH: usize = 256;
    let mut kept = vec![points[0]];
    let starts = (0..points.len() - 1).step_by(STRETCH);
    let mut pending: Vec<[usize; 2]> =
        starts.rev().map(|start| [start, (start + STRETCH).min(points.len() - 1)]).collect();
    while let Some([from, to]) = pending.pop() {
        let strays = (from + 1..to).map(|at| (distance(points[at], points[from], points[to]), at));
        match strays.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((stray, at)) if stray > tolerance => pending.extend([[at, to], [from, at]]),
            _ => kept.push(points[to]),
        }
    }
    kept
}

/// If straight lines are still too many, an even sample of them is drawn.
fn reduce(mut lines: Vec<Line>, most: usize) -> Vec<Line> {
    let extent = |axis: usize| {
        let all = || lines.iter().flat_map(|line| &line.points).map(|point| point[axis]);
        all().fold(f32::MIN, f32::max) - all().fold(f32::MAX, f32::min)
    };
    let size = (0..3).map(extent).fold(0.0, f32::max);
    for tolerance in TOLERANCES {
        if point_count(&lines) <= most {
            return lines;
        }
        lines.iter_mut().for_each(|line| line.points = straighten(&line.points, tolerance * size));
    }
    let count = point_count(&lines);
    if count <= most {
        return lines;
    }
    let chords = lines.iter().flat_map(|line| line.points.windows(2).map(|ends| (line.ink, ends)));
    // An odd step does not fall in with the pattern of a drilling cycle or a zigzag.
    chords.step_by((2 * count / most + 1) | 1).map(|(ink, ends)| Line { ink, points: ends.to_vec() }).collect()
}

pub(super) fn of_setup(track: &Track, drawing: u32) -> Vec<Line> {
    reduce(join(track, moves_in(track, drawing)), MOST_POINTS)
}

pub(super) fn of_block(track: &Track, block: u32, units: Units) -> Whereabouts {
    let is_own = |motion: &TrackedMove| motion.block == block || motion.caller == block;
    let own = (0..track.moves.len()).filter(|at| is_own(&track.moves[*at]));
    let drawing = own.clone().find_map(|at| track.moves[at].setup);
    let minutes = own.clone().next().map(|first| {
        let count = track.moves[first..].iter().take_while(|motion| is_own(motion)).count();
        [track.minutes_of(first)[0], track.minutes_of(first + count - 1)[1]]
    });
    let peaks = charts::describe(own.clone().map(|at| &track.moves[at]), units);
    let drawn = own.filter(|at| drawing.is_some() && track.moves[*at].setup == drawing);
    Whereabouts { drawing, lines: reduce(join(track, drawn), MOST_POINTS_OF_A_BLOCK), minutes, peaks }
}

/// The block whose move is nearest to `point`, in the plane of these two axes. A feed wins over a rapid on the same line.
pub(super) fn block_near(track: &Track, drawing: u32, axes: [usize; 2], point: [f32; 2]) -> Option<u32> {
    const BEHIND_A_FEED_MM: f32 = 0.01;
    let flat = |point: Point| axes.map(|axis| point[axis % 3]);
    let distance_of = |at: usize| {
        let chords = track.points_of(at).windows(2).map(|ends| distance(point, flat(ends[0]), flat(ends[1])));
        let handicap = if track.moves[at].travel == Travel::Rapid { BEHIND_A_FEED_MM } else { 0.0 };
        Some((chords.reduce(f32::min)? + handicap, track.moves[at].block))
    };
    moves_in(track, drawing).filter_map(distance_of).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, block)| block)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_path_keeps_its_corners_and_loses_the_points_between() {
        let there = (0..=200).map(|x| [x as f32, 0.0, 0.0]);
        let back = (0..50).rev().map(|x| [150.0 + x as f32, 0.0, 0.0]);
        let points: Vec<Point> = there.chain(back).chain([[150.0, 9.0, 0.0]]).collect();
        assert_eq!(straighten(&points, 0.1), [[0.0; 3], [200.0, 0.0, 0.0], [150.0, 0.0, 0.0], [150.0, 9.0, 0.0]]);
    }
}
