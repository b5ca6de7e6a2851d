//! What the charts show. For a report that is reduced to a size that does not grow with the program.

mod curves;
mod timeline;
#[cfg(feature = "cli")]
pub(crate) mod track;
mod view;

use std::collections::BTreeMap;

pub(crate) use curves::LifeCurve;
pub(crate) use timeline::Moment;
pub(crate) use view::{Stroke, View};

use crate::config::ToolKey;
use crate::control::{Move, Reading, RunKind};
use crate::solve::{Aim, TradeOff};
use crate::study::{CutPoint, NewTool, Row, Running, Study};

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
    row: Row<'a>,
    motions: [&'a Move; 2],
    /// Of the tool after the rewrite.
    life_ratio: f64,
}

impl Both<'_> {
    /// A stretch on one side of the rewrite, and how that side's tool compares with the law's.
    fn running(&self, side: usize, (length, point): (f64, CutPoint)) -> Option<(Running, NewTool)> {
        let edge = self.row.edge().ok()?;
        let run = self.row.running(&edge, &self.motions[side].regime(), length, point)?;
        let tool = self.row.new_tool(&edge, &run, point, [1.0, self.life_ratio][side]);
        Some((run, tool))
    }

    /// Its minutes, and the share of an edge that it uses.
    fn wear(&self, side: usize, stretch: (f64, CutPoint)) -> Option<[f64; 2]> {
        let (run, tool) = self.running(side, stretch)?;
        Some([run.minutes, run.minutes / tool.life(run.speed)]).filter(|[_, used]| used.is_finite())
    }
}

/// The moves of one run, which are made again for each look.
struct Moves<'a> {
    study: &'a Study<'a>,
    rewritten: &'a Reading<'a>,
    aim: Option<&'a Aim>,
    run: usize,
}

impl Moves<'_> {
    /// Visits each with its place in the run.
    fn for_each(&self, mut visit: impl FnMut(usize, &Both<'_>)) {
        let mut rewritten = self.rewritten.replay(self.run);
        self.study.reading.replay(self.run).for_each(0..self.rewritten.runs[self.run].length(), |at, old| {
            visit(at, &self.both(at, [old, &rewritten.get(at..at + 1)[0]]));
        });
    }

    fn both<'m>(&'m self, at: usize, motions: [&'m Move; 2]) -> Both<'m> {
        let row = self.study.row_of_move(self.run, at, motions[0]);
        Both { row, motions, life_ratio: self.aim.and_then(|aim| aim.life_ratio(row.tool)).unwrap_or(1.0) }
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
        let moves = Moves { study, rewritten, aim, run };
        Picture {
            views: view::of_setups(&moves, &study.survey.blanks[run], mains.len()),
            timelines: timeline::of(&moves),
            curves: curves::of_tools(&moves, trade_off),
            trade: trade_off.curves.get(&run).cloned().unwrap_or_default(),
        }
    };
    mains.iter().map(picture).collect()
}
