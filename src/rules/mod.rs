//! The safety rules that judge F and S, as `docs/safety.md` numbers them.
//!
//! The planner asks them what it may do, and the verifier asks them about what was written. Two questions
//! cover all: may this word change at all ([`Rules::fixed`]), and may this move run so ([`Rules::objection`])?

mod adapt;
mod feed;
mod fixed;
mod load;
mod rpm;
mod surface;

use std::collections::BTreeMap;

pub(crate) use adapt::can_adapt;
pub(crate) use feed::{FEED_DRIFT, may_lag_a_rise, must_follow};

use crate::config::{Machine, ToolKey};
use crate::control::{Holds, Regime};
use crate::reason::Reason;
use crate::stock::Certainty;
use crate::study::{Site, Study};
use crate::syntax::{Document, WordId, WordMap};

/// Rule 10: a smaller change is not worth a machinist's attention.
pub(crate) const LEAST_CHANGE: f64 = 0.01;

/// Room for the last bits of a float, so that a value just at a limit is within it.
const SLACK: f64 = 1e-9;

pub(crate) struct Rules<'a> {
    machine: &'a Machine,
    document: &'a Document,
    holds: &'a Holds,
    uses: WordMap<fixed::Use>,
    proven: rpm::Proven,
    /// For each S word, the highest surface speed at which the original cuts.
    fastest: BTreeMap<WordId, f64>,
    permissions: Permissions,
    /// Under `--adapt-feed`, the thickest chip of each tool as posted.
    thickest: BTreeMap<ToolKey, f64>,
}

/// What the user has asked for that widens the rules.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Permissions {
    /// A life ratio is to be spent on feed.
    pub feed_may_fall: bool,
    pub adapt_feed: bool,
}

impl<'a> Rules<'a> {
    pub fn new(original: &'a Study<'a>, permissions: Permissions) -> Self {
        Self {
            machine: &original.shop.machine,
            document: &original.reading.document,
            holds: &original.reading.holds,
            uses: fixed::uses(original),
            proven: rpm::Proven::of(original),
            fastest: surface::fastest_cuts(original),
            permissions,
            thickest: if permissions.adapt_feed { adapt::thickest_chips(original) } else { BTreeMap::new() },
        }
    }

    pub fn lets_feed_fall(&self) -> bool {
        self.permissions.feed_may_fall
    }

    /// The first rule that is broken if the move at `site` runs at `new`.
    pub fn objection(&self, site: &Site<'_>, new: &Regime) -> Option<Reason> {
        self.first_objection(site, new, self.permissions.adapt_feed)
    }

    /// As `objection`, for a change to a whole word: adapting is done block by block.
    pub fn objection_to_word(&self, site: &Site<'_>, new: &Regime) -> Option<Reason> {
        self.first_objection(site, new, false)
    }

    fn first_objection(&self, site: &Site<'_>, new: &Regime, may_adapt: bool) -> Option<Reason> {
        let old = &site.step.regime();
        if (new.feed.value, new.speed.value) == (old.feed.value, old.speed.value) {
            return None;
        }
        self.rpm_objection(site, new)
            .or_else(|| self.feed_objection(site, new, may_adapt))
            .or_else(|| self.load_objection(site, new))
            .or_else(|| self.surface_objection(site, new))
    }

    /// The stated limits that the move is past at `regime`, each with the figure and the limit's.
    pub fn excesses(&self, site: &Site<'_>, regime: &Regime) -> impl Iterator<Item = Excess> {
        let figures = self.rpm_figures(site, regime).into_iter();
        let figures = figures.chain(self.feed_figures(site, regime)).chain(self.load_figures(site, regime));
        figures.flatten().filter(|found| match found.limit {
            Reason::SpindleMinRpm => exceeds(found.allowed, found.figure),
            _ => exceeds(found.figure, found.allowed),
        })
    }
}

/// A figure of a move beside the limit on it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Excess {
    pub limit: Reason,
    pub figure: f64,
    pub allowed: f64,
}

impl Excess {
    pub fn gap(self) -> f64 {
        (self.figure - self.allowed).abs()
    }

    fn of(limit: Reason, figure: Option<f64>, allowed: Option<f64>) -> Option<Self> {
        Some(Self { limit, figure: figure?, allowed: allowed? })
    }
}

/// Rule 13: why no gain may rest on a simulation of this certainty.
fn doubt(certainty: Certainty) -> Option<Reason> {
    match certainty {
        Certainty::Proven => None,
        Certainty::ToolInDoubt => Some(Reason::ToolInDoubt),
        Certainty::NoStock => Some(Reason::NoStock),
        Certainty::AfterChange => Some(Reason::SetupChange),
        Certainty::Contradicted => Some(Reason::StockInDoubt),
    }
}

fn exceeds(value: f64, bound: f64) -> bool {
    value > bound * (1.0 + SLACK)
}

/// Rule 4's "past a limit or further past it", for a figure given at the two ends of a move's diameters.
fn rises_past(bound: f64, old: [f64; 2], new: [f64; 2]) -> bool {
    exceeds(new[0].max(new[1]), bound) && (exceeds(new[0], old[0]) || exceeds(new[1], old[1]))
}

fn outside(ratio: f64, bounds: &std::ops::RangeInclusive<f64>) -> bool {
    exceeds(ratio, *bounds.end()) || exceeds(*bounds.start(), ratio)
}

/// New over old for the S in force.
fn speed_ratio(site: &Site<'_>, new: &Regime) -> f64 {
    new.speed.value.zip(site.step.modal.speed.value).map_or(1.0, |(new, old)| new / old)
}

fn both<T>([first, second]: [Option<T>; 2]) -> Option<[T; 2]> {
    Some([first?, second?])
}
