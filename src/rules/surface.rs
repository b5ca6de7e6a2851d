//! Rule 7 for speed: how far a cut may slow before it spoils the surface.

use std::collections::BTreeMap;

use super::{Rules, exceeds, speed_ratio};
use crate::control::{MoveKind, Regime};
use crate::reason::Reason;
use crate::study::{Site, Study};
use crate::syntax::WordId;

/// What a cut keeps of its speed where the built-up-edge range is not known, or the cut is already in it.
const SLOWEST_FINISH: f64 = 0.85;
/// A dwell shorter than this leaves a groove's floor out of round.
const DWELL_TURNS: f64 = 1.5;

pub(super) fn fastest_cuts(study: &Study<'_>) -> BTreeMap<WordId, f64> {
    let mut fastest = BTreeMap::new();
    for site in study.sites().filter(Site::cuts) {
        let regime = &site.step.regime();
        if let Some((word, speed)) = regime.speed.word.zip(site.speed(regime, site.widest())) {
            fastest.entry(word).and_modify(|known: &mut f64| *known = known.max(speed.0)).or_insert(speed.0);
        }
    }
    fastest
}

impl Rules<'_> {
    pub(super) fn surface_objection(&self, site: &Site<'_>, new: &Regime) -> Option<Reason> {
        if speed_ratio(site, new) >= 1.0 || !site.cut.cuts() {
            return None;
        }
        match site.step.kind {
            MoveKind::Dwell { minutes } => shortens_dwell(site, new, minutes).then_some(Reason::Dwell),
            _ => self.built_up_edge_objection(site, new),
        }
    }

    /// A facing cut at one rpm passes through every speed on its way to the centre, so a move is judged where it is
    /// fastest. Of the roughing that shares an S, only the fastest move is judged: its surface does not remain.
    /// So too on a mill, where a round edge runs at every speed down to nothing.
    fn built_up_edge_objection(&self, site: &Site<'_>, new: &Regime) -> Option<Reason> {
        let (old, at) = (&site.step.regime(), site.widest());
        let speeds = site.speed(old, at).zip(site.speed(new, at)).map(|(was, now)| (was.0, now.0));
        let kept = speeds.filter(|(was, _)| *was > 0.0).map_or(speed_ratio(site, new), |(was, now)| now / was);
        let too_slow = exceeds(SLOWEST_FINISH, kept);
        let range = site.edge().ok().and_then(|edge| edge.law.built_up_edge);
        let Some((top, (was, now))) = range.zip(speeds) else {
            return (site.cut.finishing && too_slow).then_some(Reason::Finish);
        };
        let leads = old.speed.word.and_then(|word| self.fastest.get(&word)).is_none_or(|most| !exceeds(*most, was));
        if !leads && (site.is_mill || !site.cut.finishing) {
            None
        } else if exceeds(top, was) {
            too_slow.then_some(if site.cut.finishing { Reason::Finish } else { Reason::BuiltUpEdge })
        } else {
            exceeds(top, now).then_some(Reason::BuiltUpEdge)
        }
    }
}

fn shortens_dwell(site: &Site<'_>, new: &Regime, minutes: Option<f64>) -> bool {
    let turns = |regime: &Regime| Some(minutes? * regime.rpm(site.span()[1])?.0);
    turns(&site.step.regime()).zip(turns(new)).is_none_or(|(was, now)| exceeds(was.min(DWELL_TURNS), now))
}
