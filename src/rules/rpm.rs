//! Rule 5, and rule 4 for rpm: the machine, the workholding, the clamp and the gear.

use std::collections::BTreeMap;

use super::{Excess, Rules, both, exceeds, outside, rises_past, speed_ratio};
use crate::config::{Code, SpeedMode, ToolKind};
use crate::control::{LEAST_PLAIN_RPM, Regime, Setup, X};
use crate::model::Diameter;
use crate::reason::Reason;
use crate::stock::LARGEST_PLAIN_CUTTER;
use crate::study::{Site, Study};

/// The rpm at which the original runs. Where nothing else is known, that much is taken to be safe.
pub(super) struct Proven {
    /// By run, setup and grip.
    peaks: BTreeMap<(usize, Setup, u32), f64>,
    /// The least and the greatest in each gear.
    gears: BTreeMap<Code, [f64; 2]>,
}

impl Proven {
    pub fn of(study: &Study<'_>) -> Self {
        let mut proven = Self { peaks: BTreeMap::new(), gears: BTreeMap::new() };
        for site in study.sites().filter(|site| site.step.work.is_modelled()) {
            let regime = &site.step.regime();
            // With no clamp, G96 reaches whatever rpm the machine has: that shows nothing of the workholding.
            let runs_away = regime.speed.mode == SpeedMode::Surface
                && regime.clamp.is_none()
                && span(&site)[0].is_none_or(|least| least.0 < UNCLAMPED_BELOW.0);
            let Some([most, least]) = rpm_over(&site, regime).filter(|_| !runs_away) else { continue };
            let peak = proven.peaks.entry(grip(&site)).or_insert(most);
            *peak = peak.max(most);
            if let Some(gear) = site.step.modal.gear {
                let range = proven.gears.entry(gear).or_insert([least, most]);
                *range = [range[0].min(least), range[1].max(most)];
            }
        }
        proven
    }
}

/// An unclamped G96 this near the centre line has run away.
const UNCLAMPED_BELOW: Diameter = Diameter(5.0);

fn grip(site: &Site<'_>) -> (usize, Setup, u32) {
    (site.run, site.step.modal.setup, site.step.grip)
}

/// As the site's span, but a rapid to an unknown X is going home, so it is nearest the centre at its start.
fn span(site: &Site<'_>) -> [Option<Diameter>; 2] {
    match site.span() {
        [None, _] if !site.step.is_fed() && !site.is_mill => [site.step.from[X].map(Diameter::at_radius); 2],
        span => span,
    }
}

/// The greatest and the least rpm of a move.
fn rpm_over(site: &Site<'_>, regime: &Regime) -> Option<[f64; 2]> {
    both(span(site).map(|at| regime.rpm(at).map(|rpm| rpm.0)))
}

/// Doubt about a tool means no rise.
fn tool_objection(site: &Site<'_>) -> Option<Reason> {
    let (tool, kind) = (site.tool, site.cut.kind);
    // Of a cutter that may be a face mill, its own `max_rpm` says all that its kind would.
    let may_be_threader = matches!(tool.comments.kind, Some(ToolKind::Tap | ToolKind::Thread | ToolKind::Probe));
    let is_bounded = kind.is_cutter() && tool.max_rpm.is_some() && !may_be_threader;
    if site.cuts() && site.cut.kind_in_doubt && !is_bounded {
        return Some(Reason::UnknownKind);
    }
    if site.cuts() && site.may_be_hss() {
        return Some(Reason::MayBeHss);
    }
    let is_disc = kind == ToolKind::SlotMill && tool.diameter.is_none_or(|diameter| diameter.0 > LARGEST_PLAIN_CUTTER);
    let is_head = site.is_mill && (is_disc || matches!(kind, ToolKind::FaceMill | ToolKind::Bore));
    (is_head && tool.max_rpm.is_none()).then_some(Reason::NoToolMaxRpm)
}

impl Rules<'_> {
    pub(super) fn rpm_objection(&self, site: &Site<'_>, new: &Regime) -> Option<Reason> {
        match speed_ratio(site, new) {
            ratio if outside(ratio, &self.machine.change.speed) => Some(Reason::ChangeSpeed),
            ratio if ratio > 1.0 => self.rise_objection(site, new),
            ratio if ratio < 1.0 => self.fall_objection(site, new),
            _ => None,
        }
    }

    fn rise_objection(&self, site: &Site<'_>, new: &Regime) -> Option<Reason> {
        let (old, surface) = (&site.step.regime(), new.speed.mode == SpeedMode::Surface);
        if site.cut.may_separate {
            return Some(Reason::Separation);
        }
        if surface && new.clamp.is_none() {
            return Some(Reason::NoClamp);
        }
        if !surface && new.speed.value.zip(new.clamp).is_some_and(|(rpm, clamp)| exceeds(rpm, clamp)) {
            return Some(Reason::PastClamp);
        }
        if let Some(limit) = tool_objection(site) {
            return Some(limit);
        }
        let commanded = |regime: &Regime| both(span(site).map(|at| regime.commanded_rpm(at).map(|rpm| rpm.0)));
        let (was, now) = match commanded(old).zip(commanded(new)) {
            Some(known) => known,
            // Under G96 at an unknown diameter, a cut may be anywhere up to the clamp.
            None if site.step.is_fed() => ([0.0; 2], [new.clamp?; 2]),
            None => return None,
        };
        let top = new.top_rpm.unwrap_or(f64::INFINITY);
        // A G96 that already runs into the machine's top is held there by the control, as by a clamp.
        if !(surface && was[0] >= top) && rises_past(top, was, now) {
            return Some(Reason::SpindleMaxRpm);
        }
        let workholding = match site.job.max_rpm {
            Some(stated) => (Reason::Workholding, stated),
            None if site.is_mill => (Reason::Workholding, f64::INFINITY),
            None => (Reason::ProvenRpm, self.proven.peaks.get(&grip(site)).copied().unwrap_or(0.0)),
        };
        let gear = self.gear_range(site).map(|(limit, [_, most])| (limit, most));
        let tool =
            site.tool.max_rpm.filter(|_| site.step.is_fed() || site.is_mill).map(|most| (Reason::ToolMaxRpm, most));
        let [was, now] = [was, now].map(|rpm| rpm.map(|rpm| rpm.min(top)));
        let bounds = [Some(workholding), gear, tool].into_iter().flatten();
        bounds.filter(|(_, most)| rises_past(*most, was, now)).map(|(limit, _)| limit).next()
    }

    fn fall_objection(&self, site: &Site<'_>, new: &Regime) -> Option<Reason> {
        if new.speed.mode == SpeedMode::Rpm && new.speed.value.is_some_and(|rpm| exceeds(LEAST_PLAIN_RPM, rpm)) {
            return Some(Reason::IntoGearCode);
        }
        let ([_, was], [_, now]) = rpm_over(site, &site.step.regime()).zip(rpm_over(site, new))?;
        let machine = self.machine.spindle.min_rpm.map(|least| (Reason::SpindleMinRpm, least));
        let gear = self.gear_range(site).map(|(limit, [least, _])| (limit, least));
        // Between cuts under G96 the control holds the spindle at its least rpm, and no harm is done.
        let counts = site.step.is_fed() || new.speed.mode == SpeedMode::Rpm;
        let mut bounds = [machine, gear].into_iter().flatten().filter(|_| counts && exceeds(was, now));
        bounds.find(|(_, least)| exceeds(*least, now)).map(|(limit, _)| limit)
    }

    /// The profile's range for the gear in use, or else what the original shows of it.
    fn gear_range(&self, site: &Site<'_>) -> Option<(Reason, [f64; 2])> {
        let gear = site.step.modal.gear?;
        if let Some(range) = self.machine.spindle.gears.get(&gear) {
            return Some((Reason::Gear, [*range.start(), *range.end()]));
        }
        let [least, most] = self.proven.gears.get(&gear).copied().unwrap_or([0.0; 2]);
        // There is no gear below the lowest for a speed to belong to.
        let is_lowest = gear.number() <= 41.0;
        Some((Reason::UnknownGear, [if is_lowest { 0.0 } else { least }, most]))
    }

    pub(super) fn rpm_figures(&self, site: &Site<'_>, regime: &Regime) -> [Option<Excess>; 5] {
        let rpm = rpm_over(site, regime).filter(|_| site.step.work.is_modelled());
        let (most, least) = (rpm.map(|[most, _]| most), rpm.map(|[_, least]| least));
        let constant = regime.speed.value.filter(|_| regime.speed.mode == SpeedMode::Rpm);
        let gear = site.step.modal.gear.and_then(|gear| self.machine.spindle.gears.get(&gear));
        let fed = |rpm: Option<f64>| rpm.filter(|_| site.step.is_fed());
        [
            Excess::of(Reason::SpindleMaxRpm, constant, regime.top_rpm),
            Excess::of(Reason::SpindleMinRpm, fed(least), self.machine.spindle.min_rpm),
            Excess::of(Reason::Workholding, most, site.job.max_rpm),
            Excess::of(Reason::ToolMaxRpm, fed(most), site.tool.max_rpm),
            Excess::of(Reason::Gear, most.and(constant), gear.map(|range| *range.end())),
        ]
    }
}
