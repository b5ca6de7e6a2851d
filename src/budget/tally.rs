//! Adds up the moves of one operation, and a tool's operations.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::mean::Mean;
use super::wear_time::WearTime;
use crate::config::ToolKind;
use crate::control::{Move, MoveKind, Origin, Regime, X, Y};
use crate::model::{Gain, Law};
use crate::reason::Reason;
use crate::stock::DepthSource;
use crate::study::{Bite, Edge, Site, Sum};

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
    pub law: Option<Arc<Law>>,
    pub exponent: Option<f64>,
    pub no_law: BTreeSet<Reason>,
    pub source: Option<DepthSource>,
    /// The length cut as each kind.
    pub kinds: BTreeMap<ToolKind, f64>,
}

/// What the move before was doing, so that a pass or a hole of many moves counts once.
#[derive(Default)]
pub(super) struct Previous {
    was_threading: bool,
    hole: Option<[Option<f64>; 2]>,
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
        (self.law, self.exponent) = (self.law.take().or_else(|| other.law.clone()), self.exponent.or(other.exponent));
        self.no_law.extend(&other.no_law);
        self.source = self.source.max(other.source);
        other.kinds.iter().for_each(|(kind, length)| *self.kinds.entry(*kind).or_default() += length);
    }

    /// Adds the move at `site` as `step` runs it, with a tool that lives `life_ratio` times as long as the law's.
    pub fn add(&mut self, site: &Site<'_>, step: &Move, life_ratio: Option<f64>, previous: &mut Previous) {
        let (regime, threads) = (&step.regime(), step.kind == MoveKind::Thread);
        self.raise(Peak::Rpm, regime.rpm(site.span()[0]).map(|rpm| rpm.0).filter(|_| step.kind != MoveKind::Rapid));
        self.thread_passes += usize::from(!std::mem::replace(&mut previous.was_threading, threads) && threads);
        if !step.is_fed() {
            return;
        }
        if site.cut.is_hole_tool() && site.cuts() {
            let place = Some([step.to[X], step.to[Y]]);
            self.holes += usize::from(std::mem::replace(&mut previous.hole, place) != place);
        }
        let minutes = step.feed_minutes();
        self.feed_moves += 1;
        self.unknown_moves += usize::from(minutes.is_none());
        self.count(Total::FeedMm, step.length);
        self.count(Total::FeedMin, minutes);
        *self.kinds.entry(if threads { ToolKind::Thread } else { site.cut.kind }).or_default() +=
            step.length.unwrap_or(0.0);
        if !site.cuts() {
            return;
        }
        let edge = site.edge();
        self.exponent = self.exponent.or_else(|| site.exponent().ok());
        self.no_law.extend(edge.err());
        for ((length, bite), slice) in site.stretches().zip(&site.cut.slices) {
            self.count(Total::VolumeMm3, slice.volume);
            self.means.stress.add(site.load(regime, bite).map(|load| load.stress), slice.volume);
            self.add_stretch(site, regime, length, bite);
            let used = edge.ok().and_then(|edge| self.add_wear(site, &edge, regime, (length, bite), life_ratio));
            self.count(Total::LifeUsed, used);
        }
        if site.cut.slices.is_empty() {
            self.count(Total::CutMm, step.length);
            self.count(Total::CutMin, minutes);
            [Total::PathM, Total::AreaM2, Total::VolumeMm3, Total::LifeUsed]
                .into_iter()
                .for_each(|total| self.count(total, None));
        }
        site.extremes().filter(|_| step.kind == MoveKind::Feed).for_each(|bite| self.add_peaks(site, regime, bite));
    }

    fn add_peaks(&mut self, site: &Site<'_>, regime: &Regime, bite: Bite) {
        let (load, sideways) = (site.load(regime, bite).filter(|_| bite.at.is_some()), site.side_forces(regime, bite));
        let plunges = site.cut.kind.is_cutter() && bite.engagement.is_some_and(|cut| cut.plunges);
        for (peak, value) in [
            (Peak::Kw, load.map(|load| load.kw)),
            (Peak::Nm, load.map(|load| load.nm)),
            (Peak::CuttingForce, load.map(|load| load.newtons)),
            (Peak::Stress, load.map(|load| load.stress)),
            (Peak::RadialForce, sideways.map(|[radial, _]| radial)),
            (Peak::FeedForce, sideways.map(|[_, feed]| feed)),
            (Peak::Depth, bite.depth.filter(|_| !plunges)),
            (Peak::Width, bite.engagement.map(|cut| cut.width)),
            (Peak::Chip, site.chip_thickness(regime, bite)),
        ] {
            self.raise(peak, value);
        }
        self.source = self.source.max(bite.depth.map(|_| site.cut.source));
    }

    fn add_stretch(&mut self, site: &Site<'_>, regime: &Regime, length: f64, bite: Bite) {
        let (minutes, speed) = (regime.mm_per_min(bite.at).map(|rate| length / rate), site.speed(regime, bite.at));
        let (path, feed) = (
            minutes.zip(speed).map(|(minutes, speed)| minutes * speed.0),
            regime.feed_per_rev(bite.at).map(|feed| feed.0),
        );
        self.count(Total::CutMm, Some(length));
        let is_light =
            site.step.origin == Origin::FinishCycle || bite.depth.is_some_and(|depth| depth < FINISHING_DEPTH);
        self.count(Total::FinishingMm, Some(if site.cut.finishing && is_light { length } else { 0.0 }));
        self.count(Total::CutMin, minutes);
        self.count(Total::PathM, path);
        // A cutter makes a wall or a floor along its path, and not a turned surface.
        let swept = bite
            .depth
            .zip(bite.engagement.filter(|_| site.cut.kind.is_cutter()))
            .map(|(depth, cut)| length * depth.max(cut.width) / 1e6);
        self.count(Total::AreaM2, swept.or(path.zip(feed).map(|(path, feed)| path * feed / 1000.0)));
        self.means.rpm.add(regime.rpm(bite.at).map(|rpm| rpm.0), minutes);
        self.means.feed.add(feed, feed.map(|feed| length / feed));
        self.means.depth.add(bite.depth, minutes);
        self.means.speed_power.add(speed.map(|speed| speed.0.powf(1.0 / self.exponent.unwrap_or(1.0))), minutes);
    }

    fn add_wear(
        &mut self,
        site: &Site<'_>,
        edge: &Edge,
        regime: &Regime,
        (length, bite): (f64, Bite),
        life_ratio: Option<f64>,
    ) -> Option<f64> {
        let run = site.running(edge, regime, length, bite)?;
        let used =
            run.minutes / Gain { life_ratio: life_ratio.unwrap_or(1.0), m: edge.law.m }.life(&run.curve, run.speed);
        if self.law.as_ref().is_none_or(|law| !Arc::ptr_eq(law, edge.law)) {
            self.law = Some(Arc::clone(edge.law));
        }
        self.wear_time.add(site, edge, &run, bite, used);
        Some(used)
    }
}
