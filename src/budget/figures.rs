//! The figures that a tool and each of its operations have alike.

use schemars::JsonSchema;
use serde::Serialize;

use super::pair::Pair;
use super::tally::{Peak, Tally, Total};
use super::time_won::TimeWon;
use super::wear_time::Spent;
use crate::model::output::Pace;
use crate::study::Row;

/// Nine in ten of a normal law lie within this many deviations.
const U_90: f64 = 1.645;
/// The deviation allowed for a catalogue's exponents, as a share of them.
const EXPONENT_DOUBT: f64 = 0.25;

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(crate) struct Figures {
    pub feed_moves: usize,
    pub unknown_moves: usize,
    pub thread_passes: usize,
    pub holes: usize,
    pub feed_mm: Option<f64>,
    pub feed_min: Pair,
    pub cut_min: Pair,
    pub time_won_min: TimeWon,
    pub path_m: Pair,
    pub area_m2: Option<f64>,
    pub volume_cm3: Option<f64>,
    pub mass_kg: Option<f64>,
    pub speed_m_min: Pair,
    pub feed_mm_rev: Pair,
    pub depth_mm: Option<f64>,
    pub deepest_mm: Option<f64>,
    pub widest_mm: Option<f64>,
    pub peak_chip_mm: Pair,
    pub peak_cutting_force_n: Pair,
    pub peak_radial_force_n: Pair,
    pub peak_feed_force_n: Pair,
    pub peak_deflection_mm: Pair,
    pub peak_power_kw: Pair,
    pub peak_torque_nm: Pair,
    pub peak_rpm: Pair,
    pub specific_energy_j_mm3: Pair,
    pub theta_max_c: Pair,
    pub life_used: Pair,
    pub life_min: Pair,
    pub parts_per_edge: Pair,
    pub ranges: Ranges,
    pub regime: Pair<Pace>,
    pub cost_per_part: Pair,
    pub coverage: Option<f64>,
    /// The figures above that leave some moves out.
    pub partial: Vec<&'static str>,
}

/// The least and the most that each life figure is likely to be.
#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub(crate) struct Ranges {
    pub life_used: Pair<[f64; 2]>,
    pub life_min: Pair<[f64; 2]>,
    pub parts_per_edge: Pair<[f64; 2]>,
}

impl Figures {
    /// `row` is any move of the tool.
    pub(super) fn new(row: &Row<'_>, sides: &[Tally; 2]) -> Self {
        let (job, before) = (row.job, &sides[0]);
        let total = |which: Total| Pair::of(sides, |side| side.total(which).value());
        let peak = |which: Peak| Pair::of(sides, |side| side.peak(which));
        let (life_used, volume) = (total(Total::LifeUsed), before.total(Total::VolumeMm3).value());
        let parts_per_edge = life_used.derive(|used| Some(job.usable_life() / used));
        let life_min = parts_per_edge
            .zip(Pair::of(sides, |side| Some(side.wear_time.minutes(Spent::All))))
            .derive(|(parts, minutes)| Some(parts * minutes));
        let spread = spread(row, sides, life_min);
        let range = |figure: Pair| figure.zip(spread).map(|(figure, spread)| [figure / spread, figure * spread]);
        let names = [
            ("feed_mm", Total::FeedMm),
            ("feed_min", Total::FeedMin),
            ("cut_min", Total::CutMin),
            ("path_m", Total::PathM),
            ("area_m2", Total::AreaM2),
            ("volume_cm3", Total::VolumeMm3),
            ("life_used", Total::LifeUsed),
        ];
        let cost = |(minutes, used): (f64, f64)| {
            Some(job.machine_per_min()? * (minutes + job.edge_price_min(row.tool)? * used / job.usable_life()))
        };
        Self {
            feed_moves: before.feed_moves,
            unknown_moves: before.unknown_moves,
            thread_passes: before.thread_passes,
            holes: before.holes,
            feed_mm: total(Total::FeedMm).before,
            feed_min: total(Total::FeedMin),
            cut_min: total(Total::CutMin),
            time_won_min: sides[1].time_won,
            path_m: total(Total::PathM),
            area_m2: total(Total::AreaM2).before,
            volume_cm3: volume.map(|mm3| mm3 / 1000.0),
            mass_kg: volume
                .zip(job.material.as_ref().and_then(|material| material.density))
                .map(|(mm3, density)| mm3 * density / 1e9),
            speed_m_min: Pair::of(sides, Tally::equivalent_speed),
            feed_mm_rev: Pair::of(sides, |side| side.means.feed.value()),
            depth_mm: before.means.depth.value(),
            deepest_mm: before.peak(Peak::Depth),
            widest_mm: before.peak(Peak::Width),
            peak_chip_mm: peak(Peak::Chip),
            peak_cutting_force_n: peak(Peak::CuttingForce),
            peak_radial_force_n: peak(Peak::RadialForce),
            peak_feed_force_n: peak(Peak::FeedForce),
            peak_deflection_mm: peak(Peak::Deflection),
            peak_power_kw: peak(Peak::Kw),
            peak_torque_nm: peak(Peak::Nm),
            peak_rpm: peak(Peak::Rpm),
            specific_energy_j_mm3: Pair::of(sides, |side| Some(side.means.stress.value()? / 1000.0)),
            theta_max_c: peak(Peak::Stress).derive(|stress| row.greatest_rise(stress)),
            life_used,
            life_min,
            parts_per_edge,
            ranges: Ranges {
                life_used: range(life_used),
                life_min: range(life_min),
                parts_per_edge: range(parts_per_edge),
            },
            regime: Pair::each(sides, |side| side.wear_time.pace()),
            cost_per_part: total(Total::FeedMin).zip(life_used).derive(cost),
            coverage: Some(before.wear_time.minutes(Spent::All) / before.total(Total::CutMin).known())
                .filter(|share| share.is_finite()),
            partial: names
                .iter()
                .filter(|(_, which)| before.total(*which).is_partial())
                .map(|(name, _)| *name)
                .collect(),
        }
    }
}

/// The factor by which a life may be out, either way.
fn spread(row: &Row<'_>, sides: &[Tally; 2], life_min: Pair) -> Pair {
    if row.tool.life_factor.is_none() {
        return Pair::of(sides, |side| side.wear_time.spread());
    }
    // The edge that was counted scattered as much as the next one will, and a change of life rests on the exponents.
    let spread = |ratio: f64| (U_90 * (2f64.sqrt() * row.job.scatter()).hypot(EXPONENT_DOUBT * ratio.ln())).exp();
    Pair { before: Some(spread(1.0)), after: life_min.ratio().map(spread) }
}
