//! Adds up the moves of one operation, and a tool's operations.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::mean::Mean;
use super::time_won::TimeWon;
use super::wear_time::WearTime;
use crate::config::ToolKind;
use crate::control::{MoveKind, Origin, Regime};
use crate::cuts::{Amount, Sum};
use crate::model::Law;
use crate::reason::Reason;
use crate::stock::DepthSource;
use crate::study::{CutPoint, Edge, Row};

/// A last cut of this many mm or more is roughing to size.
const FINISHING_DEPTH: f64 = 1.0;

#[derive(Debug, Clone, Copy)]
pub(super) enum Total {
    FeedMm,
    FeedMin,
    CutMm,
    /// Of light cuts whose surface remains.
    FinishingMm,
    CutMin,
    PathM,
    AreaM2,
    VolumeMm3,
    LifeUsed,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Peak {
    Kw,
    Nm,
    Rpm,
    Depth,
    Width,
    Chip,
    CuttingForce,
    RadialForce,
    FeedForce,
    Deflection,
    Stress,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Tally {
    pub feed_moves: usize,
    /// Feed moves whose time is not known.
    pub unknown_moves: usize,
    pub thread_passes: usize,
    pub holes: usize,
    totals: [Sum; Total::LifeUsed as usize + 1],
    peaks: [Option<f64>; Peak::Stress as usize + 1],
    pub means: Means,
    pub wear_time: WearTime,
    pub time_won: TimeWon,
    /// In the order of their first use. A tool that turns and threads has two.
    pub laws: Vec<Arc<Law>>,
    pub exponent: Option<f64>,
    pub no_law: BTreeSet<Reason>,
    pub source: Option<DepthSource>,
    /// The length cut as each kind.
    pub kinds: BTreeMap<ToolKind, f64>,
}

/// Over the time in metal; but the feed is over turns, and the stress over volume.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Means {
    pub rpm: Mean,
    pub feed: Mean,
    pub depth: Mean,
    /// Of v^(1/m), which is what wears an edge.
    speed_power: Mean,
    pub stress: Mean,
}

impl Tally {
    pub fn total(&self, which: Total) -> Sum {
        self.totals[which as usize]
    }

    pub fn peak(&self, which: Peak) -> Option<f64> {
        self.peaks[which as usize]
    }

    /// The one speed that would wear an edge as fast as this mix of speeds does.
    pub fn equivalent_speed(&self) -> Option<f64> {
        Some(self.means.speed_power.value()?.powf(self.exponent.unwrap_or(1.0)))
    }

    fn count(&mut self, which: Total, term: Option<f64>) {
        self.totals[which as usize].add(term);
    }

    fn raise(&mut self, which: Peak, value: Option<f64>) {
        self.peaks[which as usize] = self.peak(which).into_iter().chain(value).reduce(f64::max);
    }

    fn note_law(&mut self, law: &Arc<Law>) {
        if !self.laws.iter().any(|known| Arc::ptr_eq(known, law)) {
            self.laws.push(Arc::clone(law));
        }
    }

    pub fn absorb(&mut self, other: &Self) {
        self.feed_moves += other.feed_moves;
        self.unknown_moves += other.unknown_moves;
        self.thread_passes += other.thread_passes;
        self.holes += other.holes;
        self.totals.iter_mut().zip(other.totals).for_each(|(total, more)| total.absorb(more));
        self.peaks
            .iter_mut()
            .zip(other.peaks)
            .for_each(|(peak, more)| *peak = peak.iter().copied().chain(more).reduce(f64::max));
        let (Means { rpm, feed, depth, speed_power, stress }, more) = (&mut self.means, other.means);
        for (mean, more) in [
            (rpm, more.rpm),
            (feed, more.feed),
            (depth, more.depth),
            (speed_power, more.speed_power),
            (stress, more.stress),
        ] {
            mean.absorb(more);
        }
        self.wear_time.absorb(&other.wear_time);
        self.time_won.absorb(other.time_won);
        other.laws.iter().for_each(|law| self.note_law(law));
        self.exponent = self.exponent.or(other.exponent);
        self.no_law.extend(&other.no_law);
        self.source = self.source.max(other.source);
        other.kinds.iter().for_each(|(kind, length)| *self.kinds.entry(*kind).or_default() += length);
    }

    /// Adds a row as it runs at `regime`, with a tool that lives `life_ratio` times as long as the law's.
    pub fn add(&mut self, row: &Row<'_>, regime: &Regime, life_ratio: Option<f64>) {
        let (motion, Amount { moves, mm, feed_minutes: minutes, .. }) = (row.motion, row.amount);
        if motion.kind != MoveKind::Rapid {
            self.raise(Peak::Rpm, regime.rpm(row.span()[0]).map(|rpm| rpm.0));
        }
        if !motion.is_fed() {
            return;
        }
        self.time_won.add(row, regime);
        self.thread_passes += row.entry.thread_passes;
        self.holes += row.entry.holes;
        self.feed_moves += moves;
        self.unknown_moves += if minutes.is_none() { moves } else { 0 };
        self.count(Total::FeedMm, mm);
        self.count(Total::FeedMin, minutes);
        let kind = if motion.kind == MoveKind::Thread { ToolKind::Thread } else { row.cut.kind };
        *self.kinds.entry(kind).or_default() += mm.unwrap_or(0.0);
        if !row.cuts() {
            return;
        }
        let edge = row.edge();
        self.exponent = self.exponent.or_else(|| row.exponent().ok());
        self.no_law.extend(edge.err());
        for ((length, point), slice) in row.stretches().zip(row.slices()) {
            self.count(Total::VolumeMm3, slice.volume);
            self.means.stress.add(row.load(regime, point).map(|load| load.stress), slice.volume);
            self.add_stretch(row, regime, length, point);
            let used = edge.ok().and_then(|edge| self.add_wear(row, &edge, regime, (length, point), life_ratio));
            self.count(Total::LifeUsed, used);
        }
        if row.entry.profile.slices.is_empty() {
            self.count(Total::CutMm, mm);
            self.count(Total::CutMin, minutes);
            for total in [Total::PathM, Total::AreaM2, Total::VolumeMm3, Total::LifeUsed] {
                self.count(total, None);
            }
        }
        if motion.kind == MoveKind::Feed {
            for point in row.extremes() {
                self.add_peaks(row, &row.at_top_feed(regime), point);
            }
        }
    }

    fn add_peaks(&mut self, row: &Row<'_>, regime: &Regime, point: CutPoint) {
        let (load, sideways) = (row.load(regime, point).filter(|_| point.at.is_some()), row.side_forces(regime, point));
        let plunges = row.cut.kind.is_cutter() && point.engagement.is_some_and(|cut| cut.plunges);
        for (peak, value) in [
            (Peak::Kw, load.map(|load| load.kw)),
            (Peak::Nm, load.map(|load| load.nm)),
            (Peak::CuttingForce, load.map(|load| load.newtons)),
            (Peak::Stress, load.map(|load| load.stress)),
            (Peak::RadialForce, sideways.map(|[radial, _]| radial)),
            (Peak::FeedForce, sideways.map(|[_, feed]| feed)),
            (Peak::Deflection, row.deflection(regime, point)),
            (Peak::Depth, point.depth.filter(|_| !plunges)),
            (Peak::Width, point.engagement.map(|cut| cut.width)),
            (Peak::Chip, row.chip_thickness(regime, point)),
        ] {
            self.raise(peak, value);
        }
        self.source = self.source.max(point.depth.map(|_| row.cut.source));
    }

    fn add_stretch(&mut self, row: &Row<'_>, regime: &Regime, length: f64, point: CutPoint) {
        let (minutes, speed) = (regime.mm_per_min(point.at).map(|rate| length / rate), row.speed(regime, point.at));
        let (path, feed) = (
            minutes.zip(speed).map(|(minutes, speed)| minutes * speed.0),
            regime.feed_per_rev(point.at).map(|feed| feed.0),
        );
        self.count(Total::CutMm, Some(length));
        let is_light =
            row.motion.origin == Origin::FinishCycle || point.depth.is_some_and(|depth| depth < FINISHING_DEPTH);
        self.count(Total::FinishingMm, Some(if row.cut.finishing && is_light { length } else { 0.0 }));
        self.count(Total::CutMin, minutes);
        self.count(Total::PathM, path);
        // A cutter makes a wall or a floor along its path, and not a turned surface.
        let swept = point
            .depth
            .zip(point.engagement.filter(|_| row.cut.kind.is_cutter()))
            .map(|(depth, cut)| length * depth.max(cut.width) / 1e6);
        self.count(Total::AreaM2, swept.or(path.zip(feed).map(|(path, feed)| path * feed / 1000.0)));
        self.means.rpm.add(regime.rpm(point.at).map(|rpm| rpm.0), minutes);
        self.means.feed.add(feed, feed.map(|feed| length / feed));
        self.means.depth.add(point.depth, minutes);
        self.means.speed_power.add(speed.map(|speed| speed.0.powf(1.0 / self.exponent.unwrap_or(1.0))), minutes);
    }

    fn add_wear(
        &mut self,
        row: &Row<'_>,
        edge: &Edge,
        regime: &Regime,
        (length, point): (f64, CutPoint),
        life_ratio: Option<f64>,
    ) -> Option<f64> {
        let run = row.running(edge, regime, length, point)?;
        let used = run.minutes / row.new_tool(edge, &run, point, life_ratio.unwrap_or(1.0)).life(run.speed);
        self.note_law(edge.law);
        self.wear_time.add(row, edge, &run, point, used);
        Some(used)
    }
}
