//! Rule 5, and rule 4 for rpm: the machine, the workholding, the clamp and the gear.

use std::collections::BTreeMap;

use super::{Excess, Rules, both, exceeds, outside, rises_past, speed_ratio};
use crate::config::{Code, SpeedMode, ToolKind};
use crate::control::{LEAST_PLAIN_RPM, Regime, Setup};
use crate::model::Diameter;
use crate::reason::Reason;
use crate::stock::LARGEST_PLAIN_CUTTER;
use crate::study::{Row, Study};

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
        for row in study.rows().filter(|row| row.motion.work.is_modelled()) {
            let regime = &row.posted();
            // With no clamp, G96 reaches whatever rpm the machine has: that shows nothing of the workholding.
            let runs_away = regime.speed.mode == SpeedMode::Surface
                && regime.clamp.is_none()
                && row.span()[0].is_none_or(|least| least.0 < UNCLAMPED_BELOW.0);
            let (false, Some([most, least])) = (runs_away, rpm_over(&row, regime)) else { continue };
            let peak = proven.peaks.entry(grip(&row)).or_insert(most);
            *peak = peak.max(most);
            if let Some(gear) = row.motion.modal.gear {
                let range = proven.gears.entry(gear).or_insert([least, most]);
                *range = [range[0].min(least), range[1].max(most)];
            }
        }
        proven
    }
}

/// An unclamped G96 this near the centre line has run away.
const UNCLAMPED_BELOW: Diameter = Diameter(5.0);

fn grip(row: &Row<'_>) -> (usize, Setup, u32) {
    (row.run, row.motion.modal.setup, row.motion.grip)
}

/// The greatest and the least rpm of a move.
fn rpm_over(row: &Row<'_>, regime: &Regime) -> Option<[f64; 2]> {
    both(row.span().map(|at| regime.rpm(at).map(|rpm| rpm.0)))
}

/// Doubt about a tool means no rise.
fn tool_objection(row: &Row<'_>) -> Option<Reason> {
    let (tool, kind) = (row.tool, row.cut.kind);
    // Of a cutter that may be a face mill, its own `max_rpm` says all that its kind would.
    let may_be_threader = matches!(tool.comments.kind, Some(ToolKind::Tap | ToolKind::Thread | ToolKind::Probe));
    let is_bounded = kind.is_cutter() && tool.max_rpm.is_some() && !may_be_threader;
    if row.cuts() && row.cut.kind_in_doubt && !is_bounded {
        return Some(Reason::UnknownKind);
    }
    if row.cuts() && row.may_be_hss() {
        return Some(Reason::MayBeHss);
    }
    let is_disc = kind == ToolKind::SlotMill && tool.diameter.is_none_or(|diameter| diameter.0 > LARGEST_PLAIN_CUTTER);
    let is_head = row.is_mill && (is_disc || matches!(kind, ToolKind::FaceMill | ToolKind::Bore));
    (is_head && tool.max_rpm.is_none()).then_some(Reason::NoToolMaxRpm)
}

impl Rules<'_> {
    pub(super) fn rpm_objection(&self, row: &Row<'_>, new: &Regime) -> Option<Reason> {
        match speed_ratio(row, new) {
            ratio if outside(ratio, &self.machine.change.speed) => Some(Reason::ChangeSpeed),
            ratio if ratio > 1.0 => self.rise_objection(row, new),
            ratio if ratio < 1.0 => self.fall_objection(row, new),
            _ => None,
        }
    }

    fn rise_objection(&self, row: &Row<'_>, new: &Regime) -> Option<Reason> {
        let (old, surface) = (&row.posted(), new.speed.mode == SpeedMode::Surface);
        if row.cut.may_separate {
            return Some(Reason::Separation);
        }
        if surface && new.clamp.is_none() {
            return Some(Reason::NoClamp);
        }
        if !surface && new.speed.value.zip(new.clamp).is_some_and(|(rpm, clamp)| exceeds(rpm, clamp)) {
            return Some(Reason::PastClamp);
        }
        if let Some(limit) = tool_objection(row) {
            return Some(limit);
        }
        let commanded = |regime: &Regime| both(row.span().map(|at| regime.commanded_rpm(at).map(|rpm| rpm.0)));
        let (was, now) = match commanded(old).zip(commanded(new)) {
            Some(known) => known,
            // Under G96 at an unknown diameter, a cut may be anywhere up to the clamp.
            None if row.motion.is_fed() => ([0.0; 2], [new.clamp?; 2]),
            None => return None,
        };
        let top = new.top_rpm.unwrap_or(f64::INFINITY);
        // A G96 that already runs into the machine's top is held there by the control, as by a clamp.
        if !(surface && was[0] >= top) && rises_past(top, was, now) {
            return Some(Reason::SpindleMaxRpm);
        }
        let workholding = match row.job.max_rpm {
            Some(stated) => (Reason::Workholding, stated),
            None if row.is_mill => (Reason::Workholding, f64::INFINITY),
            None => (Reason::ProvenRpm, self.proven.peaks.get(&grip(row)).copied().unwrap_or(0.0)),
        };
        let gear = self.gear_range(row).map(|(limit, [_, most])| (limit, most));
        let tool =
            row.tool.max_rpm.filter(|_| row.motion.is_fed() || row.is_mill).map(|most| (Reason::ToolMaxRpm, most));
        let [was, now] = [was, now].map(|rpm| rpm.map(|rpm| rpm.min(top)));
        let bounds = [Some(workholding), gear, tool].into_iter().flatten();
        bounds.filter(|(_, most)| rises_past(*most, was, now)).map(|(limit, _)| limit).next()
    }

    fn fall_objection(&self, row: &Row<'_>, new: &Regime) -> Option<Reason> {
        if new.speed.mode == SpeedMode::Rpm && new.speed.value.is_some_and(|rpm| exceeds(LEAST_PLAIN_RPM, rpm)) {
            return Some(Reason::IntoGearCode);
        }
        let ([_, was], [_, now]) = rpm_over(row, &row.posted()).zip(rpm_over(row, new))?;
        let machine = self.machine.spindle.min_rpm.map(|least| (Reason::SpindleMinRpm, least));
        let gear = self.gear_range(row).map(|(limit, [least, _])| (limit, least));
        // Between cuts under G96 the control holds the spindle at its least rpm, and no harm is done.
        let counts = row.motion.is_fed() || new.speed.mode == SpeedMode::Rpm;
        if !counts || !exceeds(was, now) {
            return None;
        }
        [machine, gear].into_iter().flatten().find(|(_, least)| exceeds(*least, now)).map(|(limit, _)| limit)
    }

    /// The profile's range for the gear in use, or else what the original shows of it.
    fn gear_range(&self, row: &Row<'_>) -> Option<(Reason, [f64; 2])> {
        let gear = row.motion.modal.gear?;
        if let Some(range) = self.machine.spindle.gears.get(&gear) {
            return Some((Reason::Gear, [*range.start(), *range.end()]));
        }
        let [least, most] = self.proven.gears.get(&gear).copied().unwrap_or([0.0; 2]);
        // There is no gear below the lowest for a speed to belong to.
        let is_lowest = gear.number() <= 41.0;
        Some((Reason::UnknownGear, [if is_lowest { 0.0 } else { least }, most]))
    }

    /// Whether it turns faster as posted than the job allows for the workholding or the tool.
    pub fn exceeds_max_rpm(&self, row: &Row<'_>) -> bool {
        if row.job.max_rpm.is_none() && row.tool.max_rpm.is_none() {
            return false;
        }
        let figures = self.rpm_figures(row, &row.posted()).into_iter().flatten();
        let mut of_job = figures.filter(|found| matches!(found.limit, Reason::Workholding | Reason::ToolMaxRpm));
        of_job.any(|found| exceeds(found.figure, found.allowed))
    }

    pub(super) fn rpm_figures(&self, row: &Row<'_>, regime: &Regime) -> [Option<Excess>; 5] {
        let rpm = if row.motion.work.is_modelled() { rpm_over(row, regime) } else { None };
        let (most, least) = (rpm.map(|[most, _]| most), rpm.map(|[_, least]| least));
        let constant = if regime.speed.mode == SpeedMode::Rpm { regime.speed.value } else { None };
        let gear = row.motion.modal.gear.and_then(|gear| self.machine.spindle.gears.get(&gear));
        let fed = |rpm: Option<f64>| if row.motion.is_fed() { rpm } else { None };
        [
            Excess::of(Reason::SpindleMaxRpm, constant, regime.top_rpm),
            Excess::of(Reason::SpindleMinRpm, fed(least), self.machine.spindle.min_rpm),
            Excess::of(Reason::Workholding, most, row.job.max_rpm),
            Excess::of(Reason::ToolMaxRpm, fed(most), row.tool.max_rpm),
            Excess::of(Reason::Gear, most.and(constant), gear.map(|range| *range.end())),
        ]
    }
}
