//! Phase 3, committing: what a checked block sets before its move, and what it does after it.

use super::axes::{ABSOLUTE, INCREMENTAL, names_axis};
use super::check::Checked;
use super::cnc::Cnc;
use super::command::{CALLS, Command};
use super::disturbance::Cause;
use super::geometry::{Plane, X, Y, Z};
use super::moves::{Feed, Regime, Side};
use super::state::State;
use super::stops;
use crate::config::{Code, FeedMode, GMeaning, Group, MMeaning, SpeedMode, SpindleRole, Units};
use crate::model::Diameter;
use crate::reason::Reason;

/// In a control's order: modes, tool, spindle, speed and feed.
#[inline]
pub(super) fn before_move(cnc: &mut Cnc<'_>, block: &Checked<'_>) {
    let command = block.command();
    if let Some(code) = command.unknown_g {
        // It may use the words that the block replaces, as well as the block's own.
        cnc.hold_in_force(Reason::UnknownG(code));
    }
    for &(code, group, meaning) in &command.g {
        set_mode(cnc, command, code, group, meaning);
    }
    if command.has_any(b"STHD")
        || command.has_m_codes()
        || command.g.iter().any(|(_, group, _)| *group != Group::Motion)
    {
        let (State { modes, tools, spindles, .. }, log) = (&mut cnc.state, &mut cnc.log);
        tools.call(block, spindles, log);
        spindles.start(command, log);
        if let Some(arg) = command.get(b'S') {
            spindles.set(arg, block, modes, log);
        }
        if spindles.are_together {
            spindles.hold_shared_speed(command, log);
        }
        cnc.renew_modal();
    }
    if let Some(arg) = command.get(b'F') {
        cnc.state.feeds.set(arg, block, &cnc.state.modes, &mut cnc.log);
    }
    if !block.is_understood() {
        note_unknown_words(cnc, block);
    }
    if command.has_m_codes() {
        note_part_codes(cnc, command);
    }
}

#[inline]
pub(super) fn after_move(cnc: &mut Cnc<'_>, block: &Checked<'_>, has_moved: bool) {
    let command = block.command();
    if command.has_m_codes() {
        cnc.state.spindles.stop(command, &cnc.log);
        note_stops(cnc, command);
        cnc.renew_modal();
        if has_moved {
            // A builder's code may act before its block's move or after it.
            note_part_codes(cnc, command);
        }
    }
    if !block.is_understood() {
        forget(cnc, block);
    }
}

/// Every modal meaning of the dialect tables has its arm here.
fn set_mode(cnc: &mut Cnc<'_>, command: &Command, code: Code, group: Group, meaning: GMeaning) {
    let (State { modes, axes, feeds, spindles, cycles, .. }, log) = (&mut cnc.state, &mut cnc.log);
    match meaning {
        _ if group == Group::Motion => {
            if modes.motion.replace(meaning) != Some(meaning) {
                cycles.box_corner = None;
            }
            if command.group(Group::Hole).is_none() {
                modes.hole = None;
            }
        }
        _ if group == Group::Compensation => {
            modes.compensation = match meaning {
                GMeaning::CompensateLeft => Some(Side::Left),
                GMeaning::CompensateRight => Some(Side::Right),
                _ => None,
            };
        }
        GMeaning::Rotate | GMeaning::Scale | GMeaning::Mirror | GMeaning::PolarInput => {
            axes.set_transform(command, (group, meaning), modes, log);
        }
        GMeaning::TransformOn | GMeaning::TransformOff if modes.is_mill => {
            axes.set_transform(command, (group, meaning), modes, log);
        }
        GMeaning::CancelHole => modes.hole = None,
        _ if group == Group::Hole => {
            if modes.hole.is_none() {
                cycles.hole = None;
            }
            modes.hole = Some(meaning);
        }
        GMeaning::ReturnToStart | GMeaning::ReturnToR => modes.return_to_r = meaning == GMeaning::ReturnToR,
        GMeaning::PlaneXy => modes.plane = Plane::Xy,
        GMeaning::PlaneZx => modes.plane = Plane::Zx,
        GMeaning::PlaneYz => modes.plane = Plane::Yz,
        GMeaning::Inch => modes.units = Some(Units::Inch),
        GMeaning::Mm => modes.units = Some(Units::Mm),
        GMeaning::Absolute | GMeaning::Incremental => modes.incremental = meaning == GMeaning::Incremental,
        GMeaning::CuttingMode | GMeaning::TappingMode => modes.tapping = meaning == GMeaning::TappingMode,
        GMeaning::TransformOn | GMeaning::TransformOff | GMeaning::TransformByAxis => {
            let by_axis = b"ABCH".iter().any(|axis| command.get(*axis).is_some_and(|arg| arg.value != Some(0.0)));
            let is_on = meaning == GMeaning::TransformOn || meaning == GMeaning::TransformByAxis && by_axis;
            let has_switched = if is_on { modes.transforms.insert(group) } else { modes.transforms.remove(&group) };
            if has_switched {
                axes.position = axes.nowhere;
            }
        }
        GMeaning::PerMinute => feeds.set_mode(FeedMode::PerMinute, log),
        GMeaning::PerRev => feeds.set_mode(FeedMode::PerRev, log),
        GMeaning::InverseTime => feeds.set_mode(FeedMode::InverseTime, log),
        GMeaning::SurfaceSpeed => set_speed_mode(cnc, SpeedMode::Surface, command),
        GMeaning::Rpm => set_speed_mode(cnc, SpeedMode::Rpm, command),
        GMeaning::FirstSpindle => spindles.address(SpindleRole::Main),
        GMeaning::SecondSpindle => spindles.address(SpindleRole::Sub),
        GMeaning::WorkOffset | GMeaning::NumberedWorkOffset => {
            // G54 P2 is G54.1 P2, unless the P is another code's.
            let is_own = meaning == GMeaning::NumberedWorkOffset
                || modes.is_mill
                    && command.group(Group::Once).is_none()
                    && command.group(Group::Hole).is_none_or(|hole| hole == GMeaning::CancelHole)
                    && !command.has_m(CALLS);
            axes.set_work_offset((code, if is_own { command.value(b'P').unwrap_or(0.0) as u32 } else { 0 }), modes);
        }
        _ => {}
    }
}

fn set_speed_mode(cnc: &mut Cnc<'_>, mode: SpeedMode, command: &Command) {
    let (top_rpm, State { modes, axes, feeds, spindles, .. }) = (cnc.top_rpm(), &mut cnc.state);
    let feed = Feed { word: None, mode: feeds.mode, value: None, in_inches: false };
    let regime = Regime { feed, speed: spindles.cutting_speed(), clamp: spindles.speed.clamp, top_rpm, top_feed: None };
    let rpm_now = regime.rpm(axes.position[X].map(Diameter::at_radius));
    spindles.set_mode(mode, rpm_now.map(|rpm| rpm.0), command, modes);
}

/// Safety rule 3: a word or a code with no known meaning may use the F and S in force, or stand in for them.
fn note_unknown_words(cnc: &mut Cnc<'_>, block: &Checked<'_>) {
    if let Some(code) = block.command().unknown_g {
        let message = format!(
            "{code} is not known. The figures do not include what it does, and the F and S that it may use do not change. Declare it under `codes` in the profile."
        );
        cnc.log.warn("unknown-g-code", message);
        cnc.log.hold(block.command().feed_and_speed_words(), Reason::UnknownG(code));
        cnc.disturb(Cause::UnknownCode(code));
        cnc.log.omit("unknown codes");
    }
    for letter in block.strays() {
        let message = format!(
            "The word {} has no known meaning in this block. The figures do not include what it does, and the F and S in force do not change.",
            char::from(letter)
        );
        cnc.log.warn("unknown-word", message);
        cnc.hold_in_force(Reason::UnknownWord(char::from(letter)));
        // It may be an axis that the dialect does not know, such as an indexer's.
        if b"ABCEHUVWXYZ".contains(&letter) {
            cnc.disturb(Cause::UnknownWord(letter));
        }
        cnc.log.omit("unknown words");
    }
}

/// Forgets what a block that is not understood may have changed.
fn forget(cnc: &mut Cnc<'_>, block: &Checked<'_>) {
    if let Some(code) = block.command().unknown_g {
        return cnc.lose_track(Reason::UnknownG(code));
    }
    let State { modes, axes, .. } = &mut cnc.state;
    // A stray word may repeat an incremental move, or be a move itself.
    for axis in [X, Y, Z] {
        let is_stray = block.strays().any(|letter| letter == ABSOLUTE[axis] || letter == INCREMENTAL[axis]);
        if is_stray && !modes.is_mill || modes.incremental && names_axis(block.command(), axis, modes) {
            axes.position[axis] = axes.nowhere[axis];
        }
    }
}

fn note_part_codes(cnc: &mut Cnc<'_>, command: &Command) {
    for &code in &command.unknown_m {
        let line = cnc.log.line;
        cnc.log.record(|findings| _ = findings.unknown_m.entry(code).or_insert(line));
        cnc.disturb(Cause::UnknownCode(code));
        cnc.log.omit("unknown codes");
    }
    let may_move_it = [MMeaning::MovesPart, MMeaning::SpindlesTogether, MMeaning::SpindlesApart];
    for (code, _) in command.m.iter().filter(|(_, meaning)| may_move_it.contains(meaning)) {
        cnc.disturb(Cause::Code(*code));
    }
}

fn note_stops(cnc: &mut Cnc<'_>, command: &Command) {
    let (State { modes, axes, spindles, tools, .. }, log) = (&mut cnc.state, &mut cnc.log);
    let (file, block) = (log.file(), log.place.block);
    for &(code, meaning) in &command.m {
        let may_be_for_the_part = || !stops::is_for_a_tool_change(file, block, modes.motion);
        if meaning == MMeaning::Stop || meaning == MMeaning::OptionalStop && may_be_for_the_part() {
            axes.disturb(Cause::Code(code), log);
            tools.has_stopped = true;
            // A stop before the first tool, as in a heading, leaves nothing to mistake.
            if modes.is_mill && spindles.speed.used && stops::asks_for_an_unnamed_tool(file, block, modes.motion) {
                tools.lose_to_operator(log);
            }
        }
    }
}
