//! Checks a whole block before any of it is carried out: what it does, and whether each word has a meaning there.

use std::borrow::Cow;

use super::command::{AXES, Command};
use super::state::Modes;
use crate::config::{Dialect, GMeaning, Group, MMeaning};
use crate::reason::Reason;
use crate::syntax::WordId;

const STARTS: &[MMeaning] = &[
    MMeaning::SpindleForward,
    MMeaning::SpindleReverse,
    MMeaning::SubForward,
    MMeaning::SubReverse,
    MMeaning::LiveForward,
    MMeaning::LiveReverse,
];
const STOPS: &[MMeaning] = &[MMeaning::SpindleStop, MMeaning::SubStop, MMeaning::LiveStop];
pub(super) const CALLS: &[MMeaning] = &[MMeaning::Call, MMeaning::LocalCall, MMeaning::ExternalCall, MMeaning::Return];
const ALL_LETTERS: &[u8] = b"ABCDEFHIJKLMNOPQRSTUVWXYZ";

/// What a block does with its axis words.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Action {
    Nothing,
    Once(GMeaning),
    /// They place a rotation, a scaling or a mirror.
    Transform,
    Hole(GMeaning),
    Arc(GMeaning),
    BoxCycle(GMeaning),
    Straight(GMeaning),
    /// Unseen code has set the motion mode.
    UnknownMotion,
    /// Two codes claim them.
    Unclear,
}

/// A block in which every word is accounted for.
pub(super) struct Checked<'c> {
    /// Without the words that are arguments.
    pub command: Cow<'c, Command>,
    pub action: Action,
    /// The F and S words that are arguments.
    pub arguments: Vec<WordId>,
    /// Why the F and S that are left may be arguments too.
    pub doubt: Option<Reason>,
    /// Whether its T may do something else than the dialect says.
    pub is_tool_in_doubt: bool,
    /// The letters that have no meaning here.
    pub strays: Vec<u8>,
}

/// `modes` are those in force before the block.
pub(super) fn check<'c>(written: &'c Command, modes: &Modes, dialect: &Dialect) -> Checked<'c> {
    let (command, mut doubt) = without_arguments(written, modes, dialect);
    let arguments =
        written.feed_and_speed_words().filter(|word| command.feed_and_speed_words().all(|own| own != *word));
    let arguments = arguments.collect();
    let action = action(&command, modes, dialect);
    // Okuma and Siemens controls take a dwell's time from F or S.
    if action == Action::Once(GMeaning::Dwell) && !command.has_any(b"PXU") {
        doubt = Some(Reason::Data);
    }
    let has_unknown_code = command.unknown_g.is_some() || !command.unknown_m.is_empty();
    // A Haas's G100 ends a mirror image, and other builders' changes the tool.
    let is_beside_mirror = action == Action::Transform && !command.changes_tool();
    let is_tool_in_doubt = command.get(b'T').is_some_and(|tool| {
        let is_plain = tool.value.is_some_and(|number| number.fract() == 0.0);
        !is_plain || has_unknown_code || is_beside_mirror || doubt.is_some() && !command.changes_tool()
    });
    let strays = match command.unknown_g {
        Some(_) => Vec::new(),
        None => {
            let is_stray = |letter: &u8| !has_meaning(*letter, &command, action, modes, dialect);
            command.letters().filter(is_stray).chain(command.dropped).collect()
        }
    };
    let doubt = command.unknown_m.first().map(|code| Reason::BesideUnknownM(*code)).or(doubt);
    Checked { command, action, arguments, doubt, is_tool_in_doubt, strays }
}

/// Takes out the words that a data, setting or macro code claims. If it may claim those that are left too, says so.
fn without_arguments<'c>(written: &'c Command, modes: &Modes, dialect: &Dialect) -> (Cow<'c, Command>, Option<Reason>) {
    let mut command = Cow::Borrowed(written);
    let mut remove = |letters: &[u8]| letters.iter().for_each(|letter| command.to_mut().remove(*letter));
    let mut takes_all = written.has_m(&[MMeaning::Arguments, MMeaning::Macro]);
    for (code, ..) in written.g.iter().filter(|(.., meaning)| *meaning == GMeaning::Arguments) {
        match dialect.takes(*code) {
            Some(letters) => remove(letters),
            None => takes_all = true,
        }
    }
    let is_listed = modes.data_input && !written.has_g(GMeaning::DataEnd);
    if is_listed || written.has_g(GMeaning::MacroCall) || written.has_g(GMeaning::ModalMacro) {
        let g = written.g.iter().copied().filter(|(_, group, _)| !is_listed && *group != Group::Once).collect();
        let mut modes_only = Command::default();
        (modes_only.g, modes_only.unknown_g) = (g, written.unknown_g.filter(|_| !is_listed));
        return (Cow::Owned(modes_only), None);
    }
    let sets_data = written.has_g(GMeaning::DataInput);
    if !takes_all && !sets_data {
        return (command, None);
    }
    // Beside a code that needs them, these words may well do what they always do.
    let moves = !sets_data && written.group(Group::Motion).is_some() && written.has_any(AXES);
    let turns = written.group(Group::SpeedMode).is_some() || written.has_m(STARTS);
    let acts = moves || turns || sets_data || written.changes_tool() || written.group(Group::Once).is_some();
    let is_kept = |letter: &u8| match letter {
        b'F' | b'S' | b'T' => acts,
        _ => moves || !sets_data && written.group(Group::Once).is_some(),
    };
    remove(&ALL_LETTERS.iter().copied().filter(|letter| !is_kept(letter)).collect::<Vec<_>>());
    command.to_mut().dropped = None;
    (command, acts.then_some(Reason::Data))
}

fn action(command: &Command, modes: &Modes, dialect: &Dialect) -> Action {
    let mut once = command.g.iter().filter(|(_, group, _)| *group == Group::Once);
    match (once.next(), once.next()) {
        (Some((.., meaning)), None) => return Action::Once(*meaning),
        (Some(_), Some(_)) => return Action::Unclear,
        _ => {}
    }
    let is_transform = |&(_, group, meaning): &(_, Group, GMeaning)| match meaning {
        GMeaning::TransformOn => group != Group::LengthOffset,
        GMeaning::TransformOff => group == Group::Mirror && dialect.mill,
        _ => matches!(meaning, GMeaning::TransformByAxis | GMeaning::Rotate | GMeaning::Scale | GMeaning::Mirror),
    };
    if command.g.iter().any(is_transform) {
        return Action::Transform;
    }
    let turns = command.has_any(b"ABC") || command.turns_by_h() && !dialect.mill;
    let has_axis = command.has_any(AXES) || turns || command.after_comma(b'A').is_some();
    // An unknown code may take the axis words as its own, unless the block says how to move.
    if command.unknown_g.is_some() && command.group(Group::Motion).is_none() {
        return Action::Nothing;
    }
    if command.has_g(GMeaning::ToolChange) {
        return if has_axis { Action::Straight(GMeaning::Rapid) } else { Action::Nothing };
    }
    let drills = has_axis || command.group(Group::Hole).is_some() || dialect.mill && command.has_any(b"R");
    match (hole_cycle(command, modes), command.group(Group::Motion).or(modes.motion)) {
        (Some(cycle), _) if drills => Action::Hole(cycle),
        (None, Some(arc @ (GMeaning::ArcCw | GMeaning::ArcCcw))) if has_axis || command.has_any(b"IJK") => {
            Action::Arc(arc)
        }
        // A new taper alone makes another pass.
        (_, Some(cycle @ (GMeaning::TurnBox | GMeaning::ThreadBox | GMeaning::FaceBox)))
            if has_axis || command.has_any(b"RIK") && command.m.is_empty() && command.unknown_m.is_empty() =>
        {
            Action::BoxCycle(cycle)
        }
        _ if !has_axis => Action::Nothing,
        (_, Some(motion)) => Action::Straight(motion),
        (_, None) => Action::UnknownMotion,
    }
}

/// The hole cycle in force once the block's codes are.
fn hole_cycle(command: &Command, modes: &Modes) -> Option<GMeaning> {
    match command.group(Group::Hole) {
        Some(GMeaning::CancelHole) => None,
        Some(cycle) => Some(cycle),
        None if command.group(Group::Motion).is_some() => None,
        None => modes.hole,
    }
}

fn has_meaning(letter: u8, command: &Command, action: Action, modes: &Modes, dialect: &Dialect) -> bool {
    let of_any_block: &[u8] = if dialect.mill { b"NOMFSTDH" } else { b"NOMFST" };
    if of_any_block.contains(&letter) || of_action(action, modes, dialect).contains(&letter) {
        return true;
    }
    let has_group = |group: Group| command.group(group).is_some();
    let names_spindle = command.has_m(STARTS) || command.has_m(STOPS) || command.has_any(b"S");
    let claims: [(bool, &[u8]); 8] = [
        (command.has_m(CALLS), b"PQLH"),
        (command.has_m(&[MMeaning::Orient]), b"PR"),
        (!dialect.mill && (names_spindle || has_group(Group::SpeedMode) || command.has_m(&[MMeaning::RigidTap])), b"P"),
        (command.has_any(b"T"), b"H"),
        (has_group(Group::WorkOffset), b"P"),
        (has_group(Group::LengthOffset), b"H"),
        (has_group(Group::Compensation), b"DHIJK"),
        (hole_cycle(command, modes).is_some(), b"RQPIJ"),
    ];
    claims.iter().any(|(applies, letters)| *applies && letters.contains(&letter))
}

fn of_action(action: Action, modes: &Modes, dialect: &Dialect) -> &'static [u8] {
    use GMeaning::*;
    match (action, dialect.mill) {
        (Action::Nothing, _) => b"",
        (Action::Transform | Action::Unclear | Action::Once(Probe | HiddenPath), _) => ALL_LETTERS,
        (Action::Once(Dwell), _) => b"PXU",
        (Action::Once(FinishProfile), _) => b"PQUW",
        (Action::Once(RoughTurn | RoughFace | RoughPattern), _) => b"PQUWIKDR",
        (Action::Once(PeckFace | PeckGroove), _) => b"XZUWPQRIKD",
        (Action::Once(ThreadCycle) | Action::Straight(ThreadPass) | Action::BoxCycle(ThreadBox), _) => {
            b"XYZUWPQRIKDAEL"
        }
        (Action::Once(BoltCircle | BoltArc | BoltLine | RoundPocket), _) => b"XYZIJKLPQR",
        (Action::Once(_), true) => b"XYZABCP",
        (Action::Once(_), false) => b"XYZUVWBCHP",
        (Action::Hole(_), true) => b"XYZABCRQPLKIJ",
        (Action::Hole(_), false) => b"XYZUVWCHRQPLKIJ",
        (Action::BoxCycle(_), _) => b"XZUWRIK",
        (Action::Arc(_), true) => b"XYZABCIJKR",
        (Action::Arc(_), false) => b"XYZUVWCHIJKR",
        // Under tool-centre control I, J and K give the tool's direction.
        (_, true) if modes.transforms.contains(&Group::LengthOffset) => b"XYZABCIJK",
        (_, true) => b"XYZABC",
        (Action::Straight(Rapid), false) => b"XYZUVWBCH",
        (_, false) => b"XYZUVWABCHIKR",
    }
}
