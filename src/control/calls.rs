//! Subprogram and macro calls, returns, and the end of the program.

use super::command::Command;
use super::flow::Place;
use super::index::ProgramName;
use super::interpreter::Interpreter;
use super::variables::{Datum, Locals, Variables};
use crate::config::{GMeaning, MMeaning, NoPoint};
use crate::reason::Reason;

/// A Fanuc nests 15 calls at most.
const DEEPEST: usize = 32;

/// The local variable that each of the letters A to Z sets in a macro call; 0 for none.
const ARGUMENTS: [usize; 26] =
    [1, 2, 3, 7, 8, 9, 0, 11, 4, 5, 6, 0, 13, 0, 0, 0, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26];

/// A call in progress.
#[derive(Debug, Clone)]
pub(super) struct Frame {
    pub call: Place,
    resume: Place,
    start: Place,
    runs_left: u32,
    /// A macro has local variables of its own.
    arguments: Option<Locals>,
    modal: bool,
    /// The number of runs is a guess.
    forget_after: bool,
}

/// The macro that G66 calls after each move.
#[derive(Debug, Clone)]
pub(super) struct ModalMacro {
    callee: Callee,
    arguments: Locals,
}

#[derive(Debug, Clone)]
struct Callee {
    /// `None` if it cannot be seen.
    start: Option<Place>,
    /// For messages.
    name: String,
    /// `None` if only the control knows.
    runs: Option<u32>,
}

impl Interpreter<'_> {
    /// What a block does after its move.
    pub(super) fn call_or_return(&mut self, command: &Command, moved: bool) {
        let macro_call = [GMeaning::MacroCall, GMeaning::ModalMacro].into_iter().find(|call| command.has_g(*call));
        match macro_call {
            _ if self.state.modes.data_input => return,
            Some(GMeaning::MacroCall) => {
                let (callee, arguments) = (self.callee(command, false), self.arguments(command));
                self.doubt_tool_at(&callee, command);
                return self.call(&callee, Some(arguments), false);
            }
            Some(GMeaning::ModalMacro) => {
                self.flow.modal_macro =
                    Some(ModalMacro { callee: self.callee(command, false), arguments: self.arguments(command) });
                return;
            }
            _ => {}
        }
        for (code, meaning) in &command.m {
            match meaning {
                MMeaning::End => self.flow.ended = true,
                MMeaning::Return => self.return_from(command),
                MMeaning::Call | MMeaning::ExternalCall if command.get(b'P').is_some() || command.name.is_some() => {
                    let callee = self.callee(command, true);
                    self.doubt_tool_at(&callee, command);
                    self.call(&callee, None, false);
                }
                MMeaning::Call | MMeaning::LocalCall => self.call_block(command, *meaning),
                MMeaning::ExternalCall | MMeaning::Macro => {
                    let callee = Callee { start: None, name: format!("The program of {code}"), runs: Some(1) };
                    self.doubt_tool_at(&callee, command);
                    self.call(&callee, None, false);
                }
                _ => continue,
            }
            return;
        }
        if let Some(modal) =
            self.flow.modal_macro.clone().filter(|_| moved && !self.flow.calls.iter().any(|frame| frame.modal))
        {
            self.call(&modal.callee, Some(modal.arguments), true);
        }
    }

    /// Tool changes are often made by a program of the builder's.
    fn doubt_tool_at(&mut self, callee: &Callee, command: &Command) {
        if callee.start.is_none() && command.has_any(b"T") && !command.changes_tool() {
            self.doubt_tool("This T stands beside a call of a program that cannot be seen, which may change the tool.");
        }
    }

    fn find(&self, name: &ProgramName, other_files_only: bool) -> Option<Place> {
        let files = self.context.files.iter().enumerate().skip(usize::from(other_files_only));
        let mut files =
            files.filter_map(|(file, found)| Some(Place { file, block: found.index.program(name)?.blocks.start }));
        let found = files.next()?;
        // Of two other files with one number, there is no telling which the control holds.
        let text = |place: Place| &self.context.files[place.file].source.document.text;
        (found.file == 0 || files.all(|other| text(other) == text(found))).then_some(found)
    }

    fn callee(&mut self, command: &Command, is_subprogram: bool) -> Callee {
        let external = command.has_m(&[MMeaning::ExternalCall]);
        let mut runs = command.get(b'L').map_or(Some(1), |arg| arg.value.map(|runs| runs as u32));
        let name = match (&command.name, command.value(b'P')) {
            (Some(name), _) => ProgramName::Text(name.clone()),
            (None, Some(p)) => {
                // On a Fanuc the digits before the last four count the runs, unless a program has the whole number.
                let whole = ProgramName::Number(p as u32);
                let counts =
                    is_subprogram && p >= 10_000.0 && !self.context.machine.dialect.haas && command.get(b'L').is_none();
                if counts && self.find(&whole, external).is_none() {
                    runs = Some(p as u32 / 10_000);
                    ProgramName::Number(p as u32 % 10_000)
                } else {
                    whole
                }
            }
            (None, None) => {
                self.findings.computed_call = true;
                return Callee { start: None, name: "A program with a computed number".to_owned(), runs };
            }
        };
        let mut start = self.find(&name, external);
        if let Some(label) = command.value(b'Q').filter(|_| is_subprogram) {
            start = start.and_then(|at| {
                Some(Place { block: self.context.files[at.file].label_from(label as u32, at.block)?, ..at })
            });
        }
        Callee { start, name: name.to_string(), runs }
    }

    /// `M97 P` and `M98 Q` call a block of the same program.
    fn call_block(&mut self, command: &Command, meaning: MMeaning) {
        let label = command.get(if meaning == MMeaning::LocalCall { b'P' } else { b'Q' }).or(command.get(b'H'));
        let Some(label) = label.and_then(|arg| arg.value) else {
            return self.call(
                &Callee { start: None, name: "The program called here".to_owned(), runs: Some(1) },
                None,
                false,
            );
        };
        let Some(block) = self.context.files[self.place.file].label(label as u32, self.place.block) else {
            return self
                .dead_end(format!("there is no block N{label} to call"), "Number that block, or correct the call.");
        };
        let runs = command.get(b'L').map_or(Some(1), |arg| arg.value.map(|runs| runs as u32));
        self.call(&Callee { start: Some(Place { block, ..self.place }), name: format!("N{label}"), runs }, None, false);
    }

    fn arguments(&mut self, command: &Command) -> Locals {
        let mut locals = Variables::VACANT;
        for (letter, variable) in (b'A'..=b'Z').zip(ARGUMENTS).filter(|(_, variable)| *variable > 0) {
            let Some(arg) = command.get(letter) else { continue };
            // With no point, an axis-like argument counts increments as it would in a move.
            let scale = match (
                arg.point || arg.value == Some(0.0) || b"DEFHMST".contains(&letter),
                self.context.machine.no_point,
            ) {
                (true, _) | (_, Some(NoPoint::Whole)) => Some(1.0),
                (_, Some(NoPoint::Increment)) => {
                    self.state.modes.units.map(|units| units.increment_mm() / units.mm_each())
                }
                (_, None) => None,
            };
            locals[variable - 1] =
                arg.value.zip(scale).map_or(Datum::Unknown, |(value, scale)| Datum::Number(value * scale));
        }
        locals
    }

    fn call(&mut self, callee: &Callee, arguments: Option<Locals>, modal: bool) {
        if callee.runs == Some(0) {
            return;
        }
        let Some(start) = callee.start else {
            let message = format!(
                "{} is not in this file. What it does is not in the figures, and the F and S that it may use stay. --subprograms DIR says where to find it.",
                callee.name
            );
            self.warn("unseen-call", message);
            self.lose_track(Reason::UnseenCall);
            self.omit("programs that cannot be seen");
            return self.variables.forget(arguments.is_none());
        };
        if self.flow.calls.len() >= DEEPEST {
            let message = format!("calls nest past the limit of {DEEPEST} levels");
            self.fault(self.block_span(), message, "Look for a subprogram that calls itself.");
            (self.flow.ended, self.findings.gave_up) = (true, true);
            return;
        }
        if callee.runs.is_none() {
            // It may run any number of times, none included; two show what each run leaves to the next.
            self.warn("unknown-repeats", "A call's repeat count is not known. The figures count two runs.");
            self.lose_track(Reason::UnknownBranch);
            self.variables.forget(true);
        }
        let (runs_left, resume) = (callee.runs.unwrap_or(2) - 1, self.flow.next);
        let forget_after = callee.runs.is_none();
        self.flow.calls.push(Frame { call: self.place, resume, start, runs_left, arguments, modal, forget_after });
        arguments.into_iter().for_each(|arguments| self.variables.enter_macro(arguments));
        self.flow.next = start;
    }

    fn return_from(&mut self, command: &Command) {
        let label = command.get(b'P').map(|arg| arg.value);
        let Some(frame) = self.flow.calls.last_mut() else {
            return match label {
                Some(Some(label)) if self.context.files[0].label(label as u32, self.place.block).is_some() => {
                    // With no end in the file, P may as well name a block of a caller.
                    if !self.context.is_main && !self.context.files[0].index.ends_for_good(self.place.block) {
                        self.hold_in_force(Reason::Caller);
                    }
                    self.jump(label)
                }
                Some(None) => self.jump_anywhere(),
                _ => self.close_main(),
            };
        };
        // On a Haas, M99 P in a subprogram jumps within it.
        if let Some(Some(label)) = label.filter(|_| self.context.machine.dialect.haas) {
            return self.jump(label);
        }
        let again = frame.runs_left > 0 && label.is_none();
        frame.runs_left = frame.runs_left.saturating_sub(1);
        let frame = frame.clone();
        if let Some(arguments) = frame.arguments {
            self.variables.leave_macro();
            again.then(|| self.variables.enter_macro(arguments));
        }
        if again {
            self.flow.next = frame.start;
            return;
        }
        self.flow.calls.pop();
        if frame.forget_after {
            self.lose_track(Reason::UnknownBranch);
            self.variables.forget(true);
        }
        (self.place, self.flow.next) = (frame.call, frame.resume);
        match label {
            Some(Some(label)) => self.jump(label),
            Some(None) => self.jump_anywhere(),
            None => {}
        }
    }

    /// M99 with no call in progress: back to a caller that is not in sight, or round again.
    fn close_main(&mut self) {
        if !self.context.is_main {
            self.hold_in_force(Reason::Caller);
        }
        self.flow.next.block = self.context.files[0].index.program_at(self.place.block).blocks.start;
        match self.flow.may_have_caller {
            // This run began knowing nothing, so a second lap could show no more.
            true => self.flow.ended = true,
            false => self.end_lap(),
        }
    }
}
