//! One move, with its cut and its tool.

use crate::config::{Job, ToolKey, ToolKind, ToolSpec};
use crate::control::{Move, MoveKind, Regime, RunKind, Work};
use crate::model::{Diameter, SurfaceSpeed};
use crate::stock::{Contact, Cut, Engagement, Slice};
use crate::syntax::WordId;

/// Taken for a cutter whose flutes are not stated. The report says so.
pub(crate) const USUAL_FLUTES: u32 = 4;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Site<'a> {
    pub run: usize,
    pub run_kind: RunKind,
    pub step: &'a Move,
    pub cut: &'a Cut,
    pub job: &'a Job,
    pub tool: &'a ToolSpec,
    pub is_mill: bool,
}

/// What the edge meets at one point of a move.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Bite {
    /// Where the tool tip stands; on a mill, the diameter of the tool where it cuts.
    pub at: Option<Diameter>,
    pub depth: Option<f64>,
    /// The depth is the tool's deepest known cut, not this one's own.
    pub assumed: bool,
    pub engagement: Option<Engagement>,
}

impl Site<'_> {
    pub fn key(&self) -> ToolKey {
        self.job.key_of(self.step.modal.tool)
    }

    /// Its S word and its F word.
    pub fn words(&self) -> impl Iterator<Item = WordId> + use<> {
        self.step.modal.speed.word.into_iter().chain(self.step.feed.word)
    }

    /// A feed move that is known or taken to remove metal.
    pub fn cuts(&self) -> bool {
        self.step.is_fed() && self.cut.cuts()
    }

    /// Plain cutting in a whole run: the only grounds for changing a word.
    pub fn is_evidence(&self) -> bool {
        self.cut.cuts()
            && self.step.kind == MoveKind::Feed
            && self.step.work.is_modelled()
            && self.run_kind != RunKind::Partial
    }

    /// The least and the greatest diameter of the whole move, air included.
    pub fn span(&self) -> [Option<Diameter>; 2] {
        if self.is_mill {
            [self.tool.diameter; 2]
        } else {
            self.step.diameters().map_or([None; 2], |span| span.map(Some))
        }
    }

    /// Stretches in metal, each with its length and its mean conditions. Wear is summed over these.
    pub fn stretches(&self) -> impl Iterator<Item = (f64, Bite)> + '_ {
        let slices = self.cut.slices.iter().filter(|_| self.cuts());
        slices.map(|slice| (slice.length, self.bite(slice.diameter(), slice.depth(), slice.engagement)))
    }

    /// The points at which a limit could be worst. Air that no declared stock proves may be metal after all.
    pub fn extremes(&self) -> impl Iterator<Item = Bite> + '_ {
        let ends = self.ends_of(&self.cut.slices);
        let unseen = self.cut.slices.is_empty() && (self.cuts() || self.cut.contact == Contact::Air { proven: false });
        ends.chain(
            unseen
                .then(|| self.span().into_iter().take(self.ends()).map(|at| self.bite(at, None, None)))
                .into_iter()
                .flatten(),
        )
    }

    /// As `extremes`, under every reading of the facts that have two. A change must keep its limits at all of them.
    pub fn worst_cases(&self) -> impl Iterator<Item = Bite> + '_ {
        self.extremes().chain(self.ends_of(&self.cut.other_slices))
    }

    fn ends_of<'s>(&'s self, slices: &'s [Slice]) -> impl Iterator<Item = Bite> + 's {
        slices.iter().flat_map(move |slice| {
            (0..self.ends()).map(move |end| {
                self.bite(slice.diameters.map(|at| at[end]), slice.depths.map(|depths| depths[end]), slice.engagement)
            })
        })
    }

    /// On a mill the two ends of a slice are alike.
    fn ends(&self) -> usize {
        if self.is_mill { 1 } else { 2 }
    }

    fn bite(&self, at: Option<Diameter>, own: Option<f64>, engagement: Option<Engagement>) -> Bite {
        let depth = own.or(self.cut.fallback_depth);
        let side_cut = || {
            Some(Engagement::of_side_cut(
                depth?,
                self.tool.width,
                at.filter(|_| self.is_mill && self.cut.kind.is_cutter())?,
            ))
        };
        Bite { at, depth, assumed: own.is_none(), engagement: engagement.or_else(side_cut) }
    }

    /// The edges that share a revolution's feed.
    pub fn teeth(&self) -> f64 {
        let usual = match self.cut.kind {
            ToolKind::Drill | ToolKind::Ream => 2,
            kind if kind.is_cutter() => USUAL_FLUTES,
            _ => 1,
        };
        f64::from(self.tool.flutes.unwrap_or(usual))
    }

    /// The diameter on which the edge travels when the tip stands at `at`.
    pub fn edge_diameter(&self, at: Option<Diameter>) -> Option<Diameter> {
        if !self.is_mill && (self.cut.is_hole_tool() || self.step.work == Work::Live) { self.tool.diameter } else { at }
    }

    pub fn speed(&self, regime: &Regime, at: Option<Diameter>) -> Option<SurfaceSpeed> {
        let speed = regime.rpm(at)?.surface_speed(self.edge_diameter(at)?);
        speed.0.is_finite().then_some(speed)
    }

    /// Where in metal the tip stands furthest out, and so cuts fastest.
    pub fn widest(&self) -> Option<Diameter> {
        self.extremes().filter_map(|bite| bite.at).max_by(|a, b| a.0.total_cmp(&b.0))
    }
}
