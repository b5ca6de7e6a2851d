//! Carries out one block, once it is checked: modes, tool, speed and feed, then whatever it moves.

use super::block::{self, Action, Checked};
use super::command::Command;
use super::disturbance::{Cause, Disturbance};
use super::explore::{Context, Findings, RunNotes};
use super::flow::{Flow, Place};
use super::geometry::{Plane, X, Y, Z};
use super::moves::{Move, Origin, Side};
use super::state::State;
use super::stops;
use super::variables::{Datum, Variables};
use crate::config::{Code, FeedMode, GMeaning, Group, MMeaning, SpeedMode, SpindleRole, Units};
use crate::diagnostic::Fault;
use crate::reason::Reason;
use crate::syntax::{Content, Document, Expression, Span, WordId};

pub(super) struct Interpreter<'a> {
    pub context: &'a Context<'a>,
    pub findings: &'a mut Findings,
    /// The block-skip switches that are on.
    pub switches: u16,
    pub state: State,
    pub variables: Variables,
    pub flow: Flow,
    pub moves: Vec<Move>,
    pub notes: RunNotes,
    /// The block being carried out. Within a cycle's profile it is not where the flow stands.
    pub place: Place,
    /// What moves are now put down to.
    pub origin: Origin,
    /// A roughing cycle is reading its profile for the shape alone.
    pub tracing: bool,
    pub buffer: Content,
}

impl<'a> Interpreter<'a> {
    pub fn document(&self) -> &'a Document {
        self.context.files[self.place.file].source.document
    }

    pub fn in_own_file(&self) -> bool {
        self.place.file == 0
    }

    /// The block of the program's own file that is being carried out, or that called the other file.
    pub fn own_place(&self) -> usize {
        if self.in_own_file() { self.place.block } else { self.flow.last_own_call().block }
    }

    pub fn line(&self) -> u32 {
        self.context.files[0].source.document.line(self.own_place())
    }

    pub fn hold(&mut self, word: Option<WordId>, hold: Reason) {
        if let Some(word) = word {
            self.findings.holds.add(word, hold, self.line());
        }
    }

    pub fn hold_all(&mut self, words: impl IntoIterator<Item = WordId>, hold: Reason) {
        words.into_iter().for_each(|word| self.hold(Some(word), hold));
    }

    pub fn hold_in_force(&mut self, hold: Reason) {
        let words: Vec<WordId> = self.state.words_in_force().collect();
        self.hold_all(words, hold);
    }

    /// Holds the F and S of a thread or a tap, even if no move is seen to come of it.
    pub fn hold_regime(&mut self, hold: Reason) {
        let regime = self.regime();
        self.hold_all(regime.feed.word.into_iter().chain(regime.speed.word), hold);
    }

    /// Safety rule 3: unseen code may use the words in force, and may change anything.
    pub fn lose_track(&mut self, hold: Reason) {
        self.hold_in_force(hold);
        self.hold_unconfirmed();
        self.state.lose_track();
        self.disturb(Cause::UnseenCode);
    }

    /// Safety rule 13: the part may have been moved or replaced.
    pub fn disturb(&mut self, cause: Cause) {
        let line = self.line();
        self.state.grip += 1;
        self.state.disturbance.get_or_insert(Disturbance { cause, line });
    }

    /// Names something that takes time and cannot be timed.
    pub fn omit(&mut self, what: &'static str) {
        self.notes.omits.insert(what);
    }

    pub fn warn(&mut self, code: &'static str, message: impl Into<String>) {
        self.findings.warnings.at(self.line(), code, message);
    }

    /// Refuses the program, unless the block may be only a remark. Says whether it did.
    pub fn fault(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) -> bool {
        let own = self.context.files[0].source.document;
        let (block, message) = (own.block(self.own_place()), message.into());
        let fault = match self.in_own_file() {
            true => Fault::new(span.range(), message, help),
            false => {
                let (other, line) = (&self.document().name, self.document().line(self.place.block));
                Fault::new(own.content(block).span.range(), format!("in {other}, line {line}: {message}"), help)
            }
        };
        if !block.is_doubtful() && !self.findings.faults.contains(&fault) && self.findings.faults.len() < 1000 {
            self.findings.faults.push(fault);
        }
        !block.is_doubtful()
    }

    pub fn block_span(&self) -> Span {
        self.document().content(self.document().block(self.place.block)).span
    }

    pub fn evaluate(&mut self, expression: &Expression) -> Datum {
        if self.variables.reads_feed_or_speed(expression) {
            self.hold_in_force(Reason::Data);
        }
        self.variables.evaluate(expression)
    }

    /// Everything in a block but its calls and jumps. Says whether it moved an axis.
    pub fn execute(&mut self, written: &Command) -> bool {
        let block = block::check(written, &self.state.modes, &self.context.machine.dialect);
        let command = &*block.command;
        self.hold_all(block.arguments.iter().copied(), Reason::Data);
        if let Some(code) = command.unknown_g {
            // It may use the words that the block replaces, as well as the block's own.
            self.hold_in_force(Reason::UnknownG(code));
        }
        for (code, group, meaning) in &command.g {
            self.set_mode(command, *code, *group, *meaning);
        }
        self.call_tool(&block);
        self.start_spindle(command);
        self.set_speed(&block);
        self.set_feed(&block);
        self.note_unknown_words(&block);
        self.note_part_codes(command);
        let before = self.moves.len();
        self.act(block.action, command, written);
        let moved = self.moves.len() > before;
        self.stop_spindle(command);
        self.note_stops(command);
        if moved {
            // A builder's code may act before its block's move or after it.
            self.note_part_codes(command);
        }
        self.forget_after(&block);
        moved
    }

    fn act(&mut self, action: Action, command: &Command, written: &Command) {
        match action {
            Action::Nothing | Action::Transform => {}
            Action::Once(GMeaning::DataInput) => self.take_data(written),
            Action::Once(meaning) => self.execute_once(command, meaning),
            Action::Hole(cycle) => self.hole(command, cycle),
            Action::Arc(way) => self.arc(command, way == GMeaning::ArcCw),
            Action::BoxCycle(cycle) => self.box_cycle(command, cycle),
            Action::Straight(motion) => self.straight(command, motion),
            Action::UnknownMotion => {
                // Unseen code may have left a thread or a tap modal.
                self.hold_in_force(Reason::ModeUnknown);
                self.straight(command, GMeaning::Rapid);
            }
            Action::Unclear => {
                let message = "Two G codes of this block both take its words. The F and S that it may use stay. Give each code its own block.";
                self.warn("unclear-block", message);
                self.lose_track(Reason::Ambiguous);
            }
        }
    }

    fn take_data(&mut self, written: &Command) {
        // G10 with no values of its own opens a list that runs to G11.
        self.state.modes.data_input = !written.has_any(b"PRXYZUVWCQ") || written.value(b'L') == Some(3.0);
        self.disturb(Cause::ZeroShift);
    }

    /// Safety rule 3: a word or a code with no known meaning may use the F and S in force, or stand in for them.
    fn note_unknown_words(&mut self, block: &Checked<'_>) {
        if let Some(code) = block.command.unknown_g {
            let message = format!(
                "{code} is not known. What it does is not in the figures, and the F and S that it may use stay."
            );
            self.warn("unknown-g-code", message);
            self.hold_all(block.command.feed_and_speed_words(), Reason::UnknownG(code));
            self.disturb(Cause::UnknownCode(code));
            self.omit("unknown codes");
        }
        for &letter in &block.strays {
            let message = format!(
                "The word {} has no known meaning in this block. What it does is not in the figures, and the F and S in force stay.",
                char::from(letter)
            );
            self.warn("unknown-word", message);
            self.hold_in_force(Reason::UnknownWord(letter.into()));
            // It may be an axis that the dialect does not know, such as an indexer's.
            if b"ABCEHUVWXYZ".contains(&letter) {
                self.disturb(Cause::UnknownWord(letter.into()));
            }
            self.omit("unknown words");
        }
    }

    /// Forgets what a block that is not understood may have changed.
    fn forget_after(&mut self, block: &Checked<'_>) {
        if let Some(code) = block.command.unknown_g {
            self.lose_track(Reason::UnknownG(code));
            self.variables.forget(false);
        } else if !block.strays.is_empty() {
            // The word may repeat an incremental move, or be a move itself.
            for axis in [X, Y, Z] {
                let is_stray = block.strays.contains(&b"XYZ"[axis]) || block.strays.contains(&b"UVW"[axis]);
                if is_stray && !self.is_mill() || self.state.modes.incremental && self.names_axis(&block.command, axis)
                {
                    self.state.position[axis] = self.state.nowhere[axis];
                }
            }
        }
    }

    fn note_part_codes(&mut self, command: &Command) {
        for code in &command.unknown_m {
            let line = self.line();
            self.findings.unknown_m.entry(*code).or_insert(line);
            self.disturb(Cause::UnknownCode(*code));
            self.omit("unknown codes");
        }
        for (code, _) in command.m.iter().filter(|(_, meaning)| *meaning == MMeaning::MovesPart) {
            self.disturb(Cause::Code(*code));
        }
    }

    fn note_stops(&mut self, command: &Command) {
        for (code, meaning) in &command.m {
            if !matches!(meaning, MMeaning::Stop | MMeaning::OptionalStop) {
                continue;
            }
            let (file, block, motion) =
                (self.context.files[self.place.file], self.place.block, self.state.modes.motion);
            if *meaning == MMeaning::Stop || !stops::is_for_a_tool_change(file, block, motion, self.is_mill()) {
                self.disturb(Cause::Code(*code));
                self.stop_for_operator(stops::asks_for_an_unnamed_tool(file, block, motion));
            }
        }
    }

    fn set_mode(&mut self, command: &Command, code: Code, group: Group, meaning: GMeaning) {
        let is_mill = self.is_mill();
        let modes = &mut self.state.modes;
        match meaning {
            _ if group == Group::Motion => {
                if modes.motion != Some(meaning) {
                    self.state.cycles.forget_box();
                }
                modes.motion = Some(meaning);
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
                self.set_transform(command, group, meaning)
            }
            GMeaning::TransformOn | GMeaning::TransformOff if is_mill => self.set_transform(command, group, meaning),
            GMeaning::CancelHole => modes.hole = None,
            _ if group == Group::Hole => {
                if modes.hole.is_none() {
                    self.state.cycles.forget_hole();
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
                let on = meaning == GMeaning::TransformOn || meaning == GMeaning::TransformByAxis && by_axis;
                if if on { modes.transforms.insert(group) } else { modes.transforms.remove(&group) } {
                    self.state.position = self.state.nowhere;
                }
            }
            GMeaning::PerMinute => self.set_feed_mode(FeedMode::PerMinute),
            GMeaning::PerRev => self.set_feed_mode(FeedMode::PerRev),
            GMeaning::InverseTime => self.set_feed_mode(FeedMode::InverseTime),
            GMeaning::SurfaceSpeed => self.set_speed_mode(SpeedMode::Surface, command),
            GMeaning::Rpm => self.set_speed_mode(SpeedMode::Rpm, command),
            GMeaning::FirstSpindle => self.address_spindle(SpindleRole::Main),
            GMeaning::SecondSpindle => self.address_spindle(SpindleRole::Sub),
            GMeaning::WorkOffset | GMeaning::NumberedWorkOffset => {
                // G54 P2 is G54.1 P2, unless the P is another code's.
                let is_own = meaning == GMeaning::NumberedWorkOffset
                    || is_mill
                        && command.group(Group::Once).is_none()
                        && command.group(Group::Hole).is_none_or(|hole| hole == GMeaning::CancelHole)
                        && !command.has_m(block::CALLS);
                self.set_work_offset((code, command.value(b'P').filter(|_| is_own).unwrap_or(0.0) as u32));
            }
            GMeaning::CancelModalMacro => self.flow.modal_macro = None,
            _ => {}
        }
    }

    fn set_work_offset(&mut self, offset: (Code, u32)) {
        if std::mem::replace(&mut self.state.work_offset, offset) != offset {
            // Offsets on a lathe share the centre line.
            let x = self.state.position[X].filter(|_| !self.is_mill());
            self.state.position = [x, self.state.position[Y].filter(|_| !self.is_mill()), None];
        }
    }

    fn execute_once(&mut self, command: &Command, meaning: GMeaning) {
        match meaning {
            GMeaning::DataEnd => self.state.modes.data_input = false,
            GMeaning::Dwell => self.dwell(command),
            GMeaning::Probe => self.probe(command),
            GMeaning::RapidOnce => self.straight(command, GMeaning::Rapid),
            GMeaning::Home | GMeaning::MachinePosition => self.leave_work_coordinates(command, meaning),
            GMeaning::LocalShift => self.shift_locally(command),
            GMeaning::SetPosition => self.set_position(command),
            GMeaning::CancelPosition => {
                (self.state.shifts[1], self.state.position) = ([0.0; 3], self.state.nowhere);
                self.disturb(Cause::ZeroShift);
            }
            GMeaning::BoltCircle | GMeaning::BoltArc | GMeaning::BoltLine => self.bolt_pattern(command, meaning),
            GMeaning::RoundPocket | GMeaning::HiddenPath => self.hidden_path(command, meaning),
            _ => self.multiple_cycle(command, meaning),
        }
    }
}
