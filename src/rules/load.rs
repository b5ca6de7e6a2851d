//! Rule 4 for power, torque, force and heat.

use super::{Excess, FEED_DRIFT, Rules, exceeds, speed_ratio};
use crate::control::{MoveKind, Regime};
use crate::reason::Reason;
use crate::stock::{Certainty, DepthSource};
use crate::study::{Load, Site};

/// Through air, a feed of this many mm a revolution is meant for air: no one would let it meet metal.
const AIR_FEED: f64 = 1.0;

impl Rules<'_> {
    pub(super) fn load_objection(&self, site: &Site<'_>, new: &Regime) -> Option<Reason> {
        let (old, at) = (&site.step.regime(), site.span()[1]);
        let (was, now) = (old.feed_per_rev(at), new.feed_per_rev(at));
        if site.step.kind != MoveKind::Feed || !site.cuts() && was.is_none_or(|feed| feed.0 >= AIR_FEED * site.teeth())
        {
            return None;
        }
        let thickens = was.zip(now).is_some_and(|(was, now)| {
            now.0 > was.0 * (1.0 + FEED_DRIFT) || now.0 > was.0 && speed_ratio(site, new) == 1.0
        });
        let rises = site.cuts() && (thickens || speed_ratio(site, new) > 1.0);
        if rises && site.cut.certainty == Certainty::Contradicted && !site.cut.has_stated_depth() {
            return Some(Reason::StockInDoubt);
        }
        let limits = self.load_limits(site);
        site.worst_cases().find_map(|bite| {
            // A blade's first plunge is wider than any step beside it, so its other cuts say nothing of that one.
            if bite.depth.is_none()
                || bite.assumed && site.cut.kind.is_blade() && site.tool.width.or(site.tool.depth).is_none()
            {
                return rises.then_some(Reason::UnknownDepth);
            }
            limits.iter().find_map(|(_, most)| *most)?;
            let Some((was, now)) = site.load(old, bite).zip(site.load(new, bite)) else {
                return rises.then_some(Reason::UnknownLoad);
            };
            let (was, now) = (figures(site, was), figures(site, now));
            let passes = |at: &usize| {
                limits[*at].1.zip(was[*at].zip(now[*at])).is_some_and(|(most, (was, now))| exceeds(now, most.max(was)))
            };
            (0..limits.len()).find(passes).map(|at| limits[at].0)
        })
    }

    fn load_limits(&self, site: &Site<'_>) -> [(Reason, Option<f64>); 4] {
        [
            (Reason::Power, self.machine.spindle.power_at_cut_kw()),
            (Reason::Torque, self.machine.spindle.torque_nm),
            (Reason::Force, site.tool.max_force.or(site.job.max_force)),
            (Reason::Temperature, site.tool.max_temperature.or(site.job.max_temperature)),
        ]
    }

    pub(super) fn load_figures(&self, site: &Site<'_>, regime: &Regime) -> [Option<Excess>; 4] {
        let limits = self.load_limits(site);
        // A block that is only inferred may be a casting or a roughed part, and so may stock after the part has moved.
        let is_guess = match site.cut.certainty {
            Certainty::NoStock => site.is_mill && site.cut.source == DepthSource::InferredStock,
            _ => !site.cut.has_stated_depth(),
        };
        if is_guess || limits.iter().all(|(_, most)| most.is_none()) {
            return [None; 4];
        }
        // An assumed depth is enough to hold a rise back, but not to say that a limit is passed.
        let bites = site.extremes().filter(|bite| !bite.assumed && bite.at.is_some());
        let peak = bites.filter_map(|bite| site.load(regime, bite)).reduce(Load::max);
        let peaks = peak.map_or([None; 4], |peak| figures(site, peak));
        std::array::from_fn(|at| Excess::of(limits[at].0, peaks[at], limits[at].1))
    }
}

/// In the order of the limits.
fn figures(site: &Site<'_>, load: Load) -> [Option<f64>; 4] {
    [Some(load.kw), Some(load.nm), Some(load.newtons), site.greatest_rise(load.stress)]
}
