//! One tool's line of the budget.

use schemars::JsonSchema;
use serde::Serialize;

use super::Operation;
use super::figures::Figures;
use super::pair::Pair;
use super::supply::Supply;
use super::tally::{Tally, Total};
use super::wear_time::Spent;
use crate::config::{Source, Sources, ToolKey, ToolKind};
use crate::control::Work;
use crate::diagnostic::printable;
use crate::model::{Chip, FeedPerRev, Gain, Law, MadeFor, Process, Trust};
use crate::reason::Reason;
use crate::solve::Aim;
use crate::stock::DepthSource;
use crate::study::Row;
use crate::yaml::named;

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(crate) struct ToolBudget {
    #[serde(skip)]
    pub key: ToolKey,
    pub tool: u32,
    pub offset: Option<u32>,
    /// The offsets that it cuts with, in the order of their first use: those of a lathe's T, or a mill's H.
    pub offsets: Vec<u32>,
    /// Its T names a tool-life group, and the figures are for each tool in that.
    pub is_life_group: bool,
    pub name: Option<String>,
    pub kind: ToolKind,
    pub kind_stated: bool,
    /// Most of its path takes what an earlier cut left for finishing.
    #[serde(skip)]
    pub is_finisher: bool,
    /// It threads, taps or is live, so no objective can make it last longer.
    #[serde(skip)]
    pub is_never_rewritten: bool,
    pub diameter_mm: Option<f64>,
    pub flutes: Option<u32>,
    pub corner_radius_mm: Option<f64>,
    pub nose_radius_mm: Option<f64>,
    /// Where each fact about the tool comes from.
    pub sources: Sources,
    pub depth_source: Option<DepthSource>,
    /// Taylor's m, which the mean speed is weighted by.
    #[serde(skip)]
    pub exponent: Option<f64>,
    #[serde(flatten)]
    pub figures: Figures,
    #[serde(flatten)]
    pub supply: Supply,
    pub law: Option<LawUsed>,
    /// Those of its other work, if it does several kinds.
    #[serde(skip)]
    pub further_laws: Vec<LawUsed>,
    /// Why some or all of its cutting has no wear figure.
    #[schemars(with = "Option<String>")]
    pub no_wear: Option<Reason>,
    pub kt: Option<Spending>,
    pub operations: Vec<OperationBudget>,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(crate) struct OperationBudget {
    /// The line of its first feed move.
    pub line: u32,
    #[serde(flatten)]
    pub figures: Figures,
}

named! {
    /// What a tool's life figure is based on.
    Basis {
        Catalogue = "catalogue",
        Calibrated = "calibrated",
        Fitted = "fitted",
    }
}

/// A life law, and how far this tool's cuts lie outside it. Shares are of the time that has a wear figure.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(crate) struct LawUsed {
    pub material: String,
    pub grade: String,
    pub m: f64,
    pub process: Process,
    pub trust: Trust,
    /// The life that is assumed at a tool maker's starting speed, where the trust is `assumed`.
    pub assumed_life_min: Option<f64>,
    pub source: String,
    pub basis: Basis,
    /// Whether lives were measured at several speeds.
    #[serde(skip)]
    pub is_fitted: bool,
    #[serde(skip)]
    pub wears_slowly: bool,
    #[serde(skip)]
    pub follows_hardness: bool,
    /// What `parts_per_edge` multiplies the law's lives by.
    pub life_factor: Option<f64>,
    pub below_range: Pair,
    pub below_knee: Pair,
    pub outside_data: Pair,
    pub assumed_depth: Option<f64>,
}

/// How the longer life of a new tool is used. All values are factors on the original program.
#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub(crate) struct Spending {
    pub life_ratio: f64,
    pub k_t: f64,
    pub speed: f64,
    pub feed: f64,
    /// The new tool's life in minutes at the new F and S, divided by the old tool's life at the original F and S.
    pub life_left: f64,
    /// The factor on depth that the whole ratio would allow instead.
    pub depth: Option<f64>,
}

/// Less the last bits of a float, so that `parts_per_edge: 1` is one part.
const ONE_PART: f64 = 1.0 - 1e-9;

/// Parts per edge and minutes of life. No shop runs a program in which an edge is under both figures of a pair.
/// An edge that lasts hours may still make only half of a large part.
const IMPLAUSIBLE_UNDER: [(f64, f64); 3] = [(0.2, f64::INFINITY), (0.5, 15.0), (f64::INFINITY, 1.0)];

impl ToolBudget {
    /// Whether its figures, and any new F and S, are for a tool with another life than the one in use.
    pub fn is_new(&self) -> bool {
        self.kt.as_ref().is_some_and(|spending| spending.life_ratio != 1.0)
    }

    /// Whether its life as posted is so short that the job must be wrong. What the shop has counted is believed.
    pub fn is_implausible(&self) -> bool {
        let Some((parts, minutes)) = self.figures.parts_per_edge.zip(self.figures.life_min).before else {
            return false;
        };
        let is_short = IMPLAUSIBLE_UNDER.iter().any(|&(few, short)| parts < few && minutes < short);
        is_short && self.law.as_ref().is_some_and(|law| law.basis != Basis::Calibrated)
    }

    /// Whether an edge wears out within one part. It is known for both sides or for neither.
    pub fn is_under_one_part(&self) -> Pair<bool> {
        let parts = self.figures.parts_per_edge;
        if parts.before.is_some() && parts.after.is_some() {
            parts.map(|parts| parts < ONE_PART)
        } else {
            Pair::default()
        }
    }

    /// `None` for a tool that never feeds.
    pub(super) fn new(operations: &[Operation<'_>], aim: Option<&Aim>, cycle_min: Pair) -> Option<Self> {
        let mut sides: [Tally; 2] = Default::default();
        for operation in operations {
            sides.iter_mut().zip(&operation.sides).for_each(|(side, more)| side.absorb(more));
        }
        let (first, sides) = (&operations[0].first?.1, &sides);
        let (key, spec, before) = (first.key(), first.tool, &sides[0]);
        let mostly = before.kinds.iter().max_by(|a, b| a.1.total_cmp(b.1)).map_or(first.cut.kind, |(kind, _)| *kind);
        let kind = spec.kind.unwrap_or(mostly);
        let has_gaps = before.total(Total::LifeUsed).is_partial() || before.total(Total::LifeUsed).value().is_none();
        let figures = Figures::new(first, sides);
        let of_operation = |operation: &Operation<'_>| {
            Some(OperationBudget {
                line: operation.first?.1.motion.line,
                figures: Figures::new(first, &operation.sides),
            })
        };
        let unknown =
            match (first.is_mill || first.cut.is_hole_tool() || first.motion.work == Work::Live, spec.diameter) {
                (true, None) => Reason::NoToolSize,
                (true, Some(_)) => Reason::NoMillingFigure,
                (false, _) => Reason::NoTurningFigure,
            };
        // A drill that meets no known metal is taken to cut half its diameter, which no job has said.
        let is_unstated = before.source == Some(DepthSource::DeclaredDepth) && spec.depth.or(spec.width).is_none();
        let depth_source = if is_unstated { Some(DepthSource::InferredStock) } else { before.source };
        let mut laws = before.laws.iter().map(|law| law_used(first, sides, law));
        Some(Self {
            key,
            tool: key.station,
            offset: key.offset,
            offsets: Vec::new(),
            is_life_group: false,
            name: spec.name.as_deref().map(printable),
            kind: spec.variety.filter(|variety| variety.plain() == kind).unwrap_or(kind),
            is_finisher: 2.0 * before.total(Total::FinishingMm).known() > before.total(Total::CutMm).known(),
            is_never_rewritten: first.motion.work == Work::Live || matches!(mostly, ToolKind::Thread | ToolKind::Tap),
            kind_stated: spec.kind.is_some(),
            diameter_mm: spec.diameter.map(|diameter| diameter.0),
            flutes: spec.flutes,
            corner_radius_mm: spec.corner_radius,
            nose_radius_mm: spec.nose_radius,
            sources: sources(first, kind),
            depth_source,
            exponent: before.exponent,
            supply: Supply::new(first, sides, &figures, cycle_min),
            figures,
            law: laws.next(),
            further_laws: laws.collect(),
            no_wear: has_gaps.then(|| before.no_law.first().copied().unwrap_or(unknown)),
            kt: aim.and_then(|aim| spending(sides, aim.life_ratio(spec)?)),
            operations: operations.iter().filter_map(of_operation).collect(),
        })
    }
}

fn sources(row: &Row<'_>, kind: ToolKind) -> Sources {
    let (tool, mut sources) = (row.tool, row.tool.sources.clone());
    sources.remove("name");
    sources.entry("kind").or_insert(if tool.comments.kind == Some(kind) { Source::Comment } else { Source::Moves });
    if kind.is_cutter() && tool.diameter.is_some() {
        sources.entry("flutes").or_insert(Source::Assumed);
    }
    sources
}

fn law_used(row: &Row<'_>, sides: &[Tally; 2], law: &Law) -> LawUsed {
    let share = |spent: Spent| Pair::of(sides, |side| side.wear_time.share(spent));
    let basis = match (row.tool.life_factor, &law.fit) {
        (Some(_), _) => Basis::Calibrated,
        (None, Some(_)) => Basis::Fitted,
        (None, None) => Basis::Catalogue,
    };
    LawUsed {
        material: law.material.clone(),
        grade: law.grade.clone(),
        m: law.m,
        process: law.process,
        trust: law.trust,
        assumed_life_min: law.assumed_min,
        source: law.source.clone(),
        basis,
        is_fitted: law.is_fitted(),
        wears_slowly: law.wears_slowly(),
        follows_hardness: matches!(law.made_for, Some(MadeFor::Hardness(_))),
        life_factor: row.tool.life_factor,
        below_range: share(Spent::BelowRange),
        below_knee: share(Spent::BelowKnee),
        outside_data: share(Spent::OutsideData),
        assumed_depth: share(Spent::AssumedDepth).before,
    }
}

/// From the exponents alone, at the tool's mean rpm and feed.
fn spending([before, after]: &[Tally; 2], life_ratio: f64) -> Option<Spending> {
    let gain = Gain { life_ratio, m: before.exponent? };
    let feeds = [before.means.feed.value()?, after.means.feed.value()?];
    let (speed, feed) = (after.means.rpm.value()? / before.means.rpm.value()?, feeds[1] / feeds[0]);
    let feed_as_speed = before.laws.first().map_or(1.0, |law| {
        let c = |feed: f64| law.one_minute_speed(Chip { feed: FeedPerRev(feed), depth_mm: 1.0 });
        c(feeds[0]) / c(feeds[1])
    });
    let life_left = life_ratio / (speed * feed_as_speed).powf(1.0 / gain.m);
    let depth = before.laws.first().and_then(|law| gain.depth(law));
    (life_left.is_finite() && feed.is_finite()).then_some(Spending {
        life_ratio,
        k_t: gain.speed(),
        speed,
        feed,
        life_left,
        depth,
    })
}
