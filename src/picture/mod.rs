//! What the charts show, reduced to a size that does not grow with the program.

mod curves;
mod timeline;
mod view;

use std::collections::BTreeMap;

pub(crate) use curves::LifeCurve;
pub(crate) use timeline::Moment;
pub(crate) use view::{Stroke, View};

use crate::config::ToolKey;
use crate::control::{Move, Reading, RunKind};
use crate::model::Gain;
use crate::solve::{Aim, TradeOff};
use crate::study::{Bite, Running, Site, Study};

/// Of a backup's main programs, only the first few are drawn.
const MOST_PROGRAMS: usize = 3;

/// One main program.
#[derive(Debug, Clone)]
pub(crate) struct Picture {
    pub views: Vec<View>,
    /// Before and after.
    pub timelines: [Vec<Moment>; 2],
    pub curves: BTreeMap<ToolKey, LifeCurve>,
    /// Cycle minutes and edges used, at the best that each cycle time allows.
    pub trade: Vec<[f64; 2]>,
}

/// A move before and after the rewrite.
#[derive(Clone, Copy)]
struct Both<'a> {
    site: Site<'a>,
    steps: [&'a Move; 2],
    /// Of the tool after the rewrite.
    life_ratio: f64,
}

impl Both<'_> {
    /// A stretch on one side of the rewrite, and how that side's tool compares with the law's.
    fn running(&self, side: usize, (length, bite): (f64, Bite)) -> Option<(Running, Gain)> {
        let edge = self.site.edge().ok()?;
        let gain = Gain { life_ratio: [1.0, self.life_ratio][side], m: edge.law.m };
        Some((self.site.running(&edge, &self.steps[side].regime(), length, bite)?, gain))
    }

    /// Its minutes, and the share of an edge that it uses.
    fn wear(&self, side: usize, stretch: (f64, Bite)) -> Option<[f64; 2]> {
        let (run, gain) = self.running(side, stretch)?;
        Some([run.minutes, run.minutes / gain.life(&run.curve, run.speed)]).filter(|[_, used]| used.is_finite())
    }
}

pub(crate) fn pictures(
    study: &Study<'_>,
    rewritten: &Reading,
    aim: Option<&Aim>,
    trade_off: &TradeOff,
) -> Vec<Picture> {
    let runs = &study.reading.runs;
    let mains: Vec<usize> =
        (0..runs.len()).filter(|run| runs[*run].kind == RunKind::Primary).take(MOST_PROGRAMS).collect();
    let picture = |&run: &usize| {
        let both = |(site, new)| {
            let site: Site<'_> = site;
            Both {
                site,
                steps: [site.step, new],
                life_ratio: aim.and_then(|aim| aim.life_ratio(site.tool)).unwrap_or(1.0),
            }
        };
        let moves: Vec<Both<'_>> = study.sites_of(run).zip(&rewritten.runs[run].moves).map(both).collect();
        Picture {
            views: view::of_setups(&moves, &study.survey.blanks[run], mains.len()),
            timelines: [0, 1].map(|side| timeline::of(&moves, side, &study.shop.machine)),
            curves: curves::of_tools(&moves, trade_off),
            trade: trade_off.curves.get(&run).cloned().unwrap_or_default(),
        }
    };
    mains.iter().map(picture).collect()
}
