//! Turns what the rules allow each block of a stroke into feeds that the axes can follow, with few changes.

use super::level::{AIR_STEPS, Allowance, Level};
use crate::model::Bits;

/// A higher feed must last this many seconds, in air and in metal.
pub(super) const SHORTEST_IN_AIR: f64 = 0.15;
const SHORTEST_IN_METAL: f64 = 0.25;
/// The seconds in which a control is taken to come down to a lower feed.
const SLOWING: f64 = 0.06;

/// One block of an unbroken run of feeds.
pub(super) struct Leg {
    pub allowed: Allowance,
    pub cuts: bool,
    /// As posted.
    pub seconds: f64,
}

impl Leg {
    pub fn level(&self) -> Level {
        let Allowance { chip, air, .. } = self.allowed;
        if air > chip.max(1.0) {
            Level::Air(Bits::new(air))
        } else if chip == 1.0 {
            Level::Programmed
        } else {
            Level::Chip(Bits::new(chip))
        }
    }
}

/// It only ever lowers a rise. `chip_steps` are the rises in metal, from the least.
pub(super) fn smooth(legs: &mut [Leg], chip_steps: &[f64]) {
    if legs.iter().all(|leg| leg.allowed.best() <= 1.0) {
        return;
    }
    let air_steps = AIR_STEPS.into_iter().chain([1.0 + f64::EPSILON]);
    for (step, lower) in air_steps.zip(AIR_STEPS[1..].iter().copied().chain([1.0; 2])) {
        drop_short_runs(legs, |allowed| &mut allowed.air, [step, lower], SHORTEST_IN_AIR);
    }
    slow_down_in_time(legs);
    take_feed_of_cuts(legs);
    for (at, step) in chip_steps.iter().enumerate().rev() {
        let lower = at.checked_sub(1).map_or(1.0, |below| chip_steps[below]);
        drop_short_runs(legs, |allowed| &mut allowed.chip, [*step, lower], SHORTEST_IN_METAL);
    }
    take_feed_of_cuts(legs);
}

/// Each run at `step` or more that is over in under `seconds` falls to `lower`.
fn drop_short_runs(legs: &mut [Leg], ratio: fn(&mut Allowance) -> &mut f64, [step, lower]: [f64; 2], seconds: f64) {
    let (mut start, mut lasts) = (0, 0.0);
    for at in 0..=legs.len() {
        if let Some(leg) = legs.get_mut(at)
            && *ratio(&mut leg.allowed) >= step
        {
            lasts += leg.seconds / step;
            continue;
        }
        if lasts < seconds {
            legs[start..at].iter_mut().for_each(|leg| *ratio(&mut leg.allowed) = lower);
        }
        (start, lasts) = (at + 1, 0.0);
    }
}

/// A short block just before a heavier cut is no faster than that cut. A long one would lose too much by it.
fn slow_down_in_time(legs: &mut [Leg]) {
    for at in 0..legs.len() {
        let (leg, mut ahead) = (&legs[at], 0.0);
        if leg.seconds >= SHORTEST_IN_METAL || leg.allowed.chip <= 1.0 {
            continue;
        }
        let mut chip = leg.allowed.chip;
        for next in &legs[at + 1..] {
            if next.cuts {
                chip = chip.min(next.allowed.chip.max(1.0));
            }
            ahead += next.seconds;
            if ahead >= SLOWING {
                break;
            }
        }
        legs[at].allowed.chip = chip;
    }
}

/// Short of the air feed, a move in air runs no faster than the cut that it leads to, or else the one that it leaves.
fn take_feed_of_cuts(legs: &mut [Leg]) {
    let mut of_cut = legs.iter().rfind(|leg| leg.cuts).map_or(1.0, |leg| leg.allowed.chip);
    for leg in legs.iter_mut().rev() {
        if leg.cuts {
            of_cut = leg.allowed.chip;
        } else {
            leg.allowed.chip = leg.allowed.chip.min(of_cut.max(1.0));
        }
    }
}
