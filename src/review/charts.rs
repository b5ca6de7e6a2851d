//! Speed, feed, chip and power along the cycle. Both sides use the time of the original, so that a cut stands in one place.

use serde::Serialize;

use crate::config::Units;
use crate::picture::track::{Peaks, Track, TrackedMove};
use crate::text::{Quantity, round};

const COLUMNS: usize = 500;

type Figure = fn(&Peaks) -> f32;

const FIGURES: [(&str, Quantity, Figure); 4] = [
    ("Cutting speed", Quantity::Speed, |peaks| peaks.speed_m_min),
    ("Feed", Quantity::WearRate, |peaks| peaks.feed_mm_min),
    ("Chip", Quantity::Length, |peaks| peaks.chip_mm),
    ("Power", Quantity::Power, |peaks| peaks.power_kw),
];

#[derive(Serialize)]
pub(super) struct Charts {
    minutes: f64,
    charts: Vec<Chart>,
}

#[derive(Serialize)]
struct Chart {
    title: String,
    /// Before and after: the most in each column.
    sides: [Vec<f32>; 2],
}

pub(super) fn of(track: &Track, units: Units) -> Charts {
    let minutes = track.total_min();
    let column_at = |at_min: f64| ((at_min / minutes * COLUMNS as f64) as usize).min(COLUMNS - 1);
    let chart = |(label, quantity, figure): (&str, Quantity, Figure)| {
        let (mut sides, scale) = ([vec![0.0_f32; COLUMNS], vec![0.0; COLUMNS]], quantity.unit(units).1 as f32);
        for (at, motion) in track.moves.iter().enumerate() {
            let [first, last] = track.minutes_of(at).map(column_at);
            for (columns, peaks) in sides.iter_mut().zip(&motion.peaks) {
                for most in &mut columns[first..=last.max(first)] {
                    *most = most.max(figure(peaks) * scale);
                }
            }
        }
        Chart { title: quantity.heading(label, units), sides }
    };
    Charts { minutes, charts: FIGURES.into_iter().map(chart).collect() }
}

/// The most that these moves reach, before and after. It is empty if none of them is fed.
pub(super) fn describe<'a>(moves: impl Iterator<Item = &'a TrackedMove> + Clone, units: Units) -> String {
    let mut said = Vec::new();
    for (label, quantity, figure) in FIGURES {
        let (unit, scale) = quantity.unit(units);
        let most = [0, 1].map(|side| moves.clone().map(|motion| figure(&motion.peaks[side])).fold(0.0, f32::max));
        let [before, after] = most.map(|value| round(f64::from(value) * scale));
        if most[0] > 0.0 {
            let both = if before == after { before } else { format!("{before} → {after}") };
            said.push(format!("{} {both} {unit}", label.to_lowercase()));
        }
    }
    if said.is_empty() { String::new() } else { format!("In this block: {}.", said.join(", ")) }
}

/// The block that runs at this minute of the original.
pub(super) fn block_at(track: &Track, minutes: f64) -> Option<u32> {
    let at = track.moves.partition_point(|motion| motion.until_min < minutes);
    track.moves.get(at).or(track.moves.last()).map(|motion| motion.block)
}
