//! Each tool's life against speed, at the cut that wears it most.

use std::collections::BTreeMap;

use super::Both;
use crate::config::ToolKey;
use crate::model::SurfaceSpeed;
use crate::solve::TradeOff;
use crate::study::Bite;

const SAMPLES: u32 = 60;

/// Points are speed and life. Each pair is before and after.
#[derive(Debug, Clone)]
pub(crate) struct LifeCurve {
    pub line: u32,
    pub curves: [Vec<[f64; 2]>; 2],
    pub points: [[f64; 2]; 2],
    pub has_hump: bool,
    /// The least and the greatest speed that the rules allow, each with its limit's name.
    pub limits: Option<[(f64, &'static str); 2]>,
}

pub(super) fn of_tools(moves: &[Both<'_>], trade_off: &TradeOff) -> BTreeMap<ToolKey, LifeCurve> {
    let mut worst: BTreeMap<ToolKey, (f64, &Both<'_>, (f64, Bite))> = BTreeMap::new();
    for both in moves {
        for (stretch, [_, used]) in both.site.stretches().filter_map(|stretch| Some((stretch, both.wear(0, stretch)?)))
        {
            let known = worst.entry(both.site.key()).or_insert((used, both, stretch));
            if used > known.0 {
                *known = (used, both, stretch);
            }
        }
    }
    worst.into_iter().filter_map(|(tool, (_, both, stretch))| Some((tool, curve(both, stretch, trade_off)?))).collect()
}

fn curve(both: &Both<'_>, stretch: (f64, Bite), trade_off: &TradeOff) -> Option<LifeCurve> {
    let sides = [both.running(0, stretch)?, both.running(1, stretch)?];
    let [old, new] = sides.each_ref().map(|(run, _)| run.speed.0);
    let room = both.site.step.modal.speed.word.and_then(|word| trade_off.room.get(&word));
    let limits = room.map(|room| room.map(|(ratio, limit)| (old * ratio, limit.code())));
    let hump = sides[0].0.curve.most_minutes().map(|speed| speed.0);
    let shown = || [old, new].into_iter().chain(hump).chain(limits.into_iter().flatten().map(|(speed, _)| speed));
    let (low, high) = (0.75 * shown().fold(f64::INFINITY, f64::min), 1.12 * shown().fold(0.0, f64::max));
    let at = |side: usize, speed: f64| [speed, sides[side].1.life(&sides[side].0.curve, SurfaceSpeed(speed))];
    let speeds = || (0..=SAMPLES).map(|step| low + (high - low) * f64::from(step) / f64::from(SAMPLES));
    (low > 0.0).then(|| LifeCurve {
        line: both.site.step.line,
        curves: [0, 1].map(|side| speeds().map(|speed| at(side, speed)).collect()),
        points: [at(0, old), at(1, new)],
        has_hump: hump.is_some(),
        limits,
    })
}
