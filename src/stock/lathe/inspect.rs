//! Looks at each operation, once it is cut, for signs that the stock or the tools are not the real ones.

use std::collections::BTreeMap;

use super::geometry::{Spot, samples};
use super::operation::turns;
use super::section::Section;
use super::sweep::Shape;
use super::workpiece::{DEEPEST_CREDIBLE, Machined, Workpiece};
use crate::config::{Job, ToolKey, ToolKind};
use crate::control::{Move, Origin, Work};
use crate::stock::checks::Checks;
use crate::stock::cut::{Contact, Cut, Slice};

/// The whole edge of a common insert, in mm.
const DEEPEST_TURNING: f64 = 12.7;
/// A deep cut that is shorter than this, in mm, is a corner or a burr.
const SHORTEST_DEEP_CUT: f64 = 1.0;
/// A lead-in of this many mm belongs to its cut.
const LEAD_IN: f64 = 3.0;

pub(super) struct Inspector<'a> {
    job: &'a Job,
    /// The stock with its margin, and with a lead-in more.
    proud: Section,
    surroundings: Section,
    deepest: f64,
    /// The next cut is the first on stock that is only taken to be fresh.
    is_first_cut: bool,
    /// A tool of unknown shape has cut, so the section may show metal that is gone.
    has_spare_metal: bool,
    /// Each tool's first line, and whether it comes to the stock.
    tools: BTreeMap<ToolKey, (u32, bool)>,
    checks: Checks,
}

impl<'a> Inspector<'a> {
    pub fn new(job: &'a Job, workpiece: &Workpiece) -> Self {
        let (bar, margin) = (workpiece.bar, workpiece.stock.map_or(0.0, |stock| stock.margin));
        // A drill may work in a tube's bore, so that counts as stock here.
        let grown = |by: f64| {
            Section::tube(bar.face_z - bar.length.unwrap_or(1e5) - by, bar.face_z + by, 0.0, bar.diameter.0 / 2.0 + by)
        };
        Self {
            job,
            proud: grown(margin),
            surroundings: grown(margin + LEAD_IN),
            deepest: if workpiece.is_stated { DEEPEST_TURNING } else { DEEPEST_CREDIBLE },
            is_first_cut: !workpiece.is_cut && !workpiece.is_stated,
            has_spare_metal: false,
            tools: BTreeMap::new(),
            checks: Checks::default(),
        }
    }

    /// `first` is the place of the operation's first move in its run, and `cuts` are its own.
    pub fn inspect(&mut self, machined: &Machined<'_>, first: usize, cuts: &[Cut]) {
        if matches!(machined.kind, ToolKind::Other | ToolKind::Probe) {
            self.has_spare_metal |= machined.moves.iter().any(|step| step.may_cut() && step.work == Work::Live);
            return;
        }
        let key = self.job.key_of(machined.moves[0].modal.tool);
        for (at, (step, swept)) in machined.moves.iter().zip(&machined.swept).enumerate() {
            if step.may_cut() && std::mem::take(&mut self.is_first_cut) {
                // G70 finishes what a roughing cycle has left, and no cut starts in the middle of the metal.
                let is_buried = machined.frame.ends(step).is_some_and(|[from, _]| machined.before.buries(from, 0.5));
                self.checks.needs_earlier_cuts = step.origin == Origin::FinishCycle || is_buried;
            }
            let too_deep = self.excess_depth(machined, &swept.slices);
            if self.has_spare_metal && (swept.crashes || too_deep.is_some()) {
                self.checks.doubt_from(first + at);
                continue;
            }
            self.checks.rapids.extend(swept.crashes.then_some(step.line));
            self.checks.too_deep.extend(too_deep.map(|depth| (step.line, key, depth)));
        }
        self.checks.meets_metal |= cuts.iter().any(|cut| cut.contact == Contact::Metal);
        self.has_spare_metal |= matches!(
            machined.shape,
            Some(Shape::Blade { width: None } | Shape::FaceBlade { .. } | Shape::Drill { known: false, .. })
        );
        // A cycle may start far out in air on purpose, so it counts as a whole.
        let is_one = |a: &Move, b: &Move| a.block == b.block && a.origin != Origin::Block;
        for moves in machined.moves.chunk_by(is_one) {
            self.note_place(machined, moves, key);
        }
    }

    fn excess_depth(&self, machined: &Machined<'_>, slices: &[Slice]) -> Option<f64> {
        let most = machined.tool.depth.map_or(self.deepest, |stated| self.deepest.max(1.1 * stated));
        let deep = || slices.iter().filter(|slice| slice.depth() > Some(most));
        let is_long = deep().map(|slice| slice.length).sum::<f64>() >= SHORTEST_DEEP_CUT;
        deep().filter_map(Slice::deepest).reduce(f64::max).filter(|_| is_long && machined.shape == Some(Shape::Point))
    }

    fn note_place(&mut self, machined: &Machined<'_>, moves: &[Move], key: ToolKey) {
        let (mut inside, mut all) = (0.0, 0.0);
        for step in moves.iter().filter(|step| turns(step) && !step.is_fast) {
            let Some([from, to]) = machined.frame.ends(step) else { continue };
            let spots: Vec<Spot> = samples(from, to).map(|spot| Spot { r: spot.r.abs(), ..spot }).collect();
            let near = spots.iter().filter(|spot| self.surroundings.contains(**spot)).count();
            inside += from.distance(to) * near as f64 / spots.len() as f64;
            all += from.distance(to);
            let (_, comes_to_stock) = self.tools.entry(key).or_insert((step.line, false));
            *comes_to_stock |= spots.iter().any(|spot| self.proud.contains(*spot));
        }
        self.checks.inside += inside;
        if moves[0].origin == Origin::Block || inside < 0.1 * all {
            self.checks.outside += all - inside;
        }
    }

    pub fn finish(mut self) -> Checks {
        let missing = self.tools.iter().filter(|(_, (_, comes_to_stock))| !comes_to_stock);
        self.checks.missing = missing.map(|(tool, (line, _))| (*line, *tool)).collect();
        if !self.tools.is_empty() && self.checks.missing.len() == self.tools.len() {
            (self.checks.inside, self.checks.outside) = (0.0, 1.0);
        }
        self.checks
    }
}
