//! Phase 5: subprogram and macro calls, returns, and the end of the program.

use super::command::Command;
use super::context::{Context, Place};
use super::flow::{Call, Callee, Sequencer};
use super::index::ProgramName;
use super::log::Log;
use super::modes::Modes;
use super::variables::{Datum, Locals, Variables};
use crate::config::{GMeaning, MMeaning, NoPoint};
use crate::reason::Reason;

/// A Fanuc nests 15 calls at most.
const DEEPEST: usize = 32;

/// The local variable that each of the letters A to Z sets in a macro call; 0 for none.
const ARGUMENTS: [usize; 26] =
    [1, 2, 3, 7, 8, 9, 0, 11, 4, 5, 6, 0, 13, 0, 0, 0, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26];

/// What a block does after its move.
#[inline]
pub(super) fn call_or_return(sequencer: &mut Sequencer<'_>, command: &Command, has_moved: bool) {
    let Sequencer { cnc, flow, .. } = sequencer;
    if cnc.state.modes.data_input {
        return;
    }
    if command.has_g(GMeaning::MacroCall) || command.has_g(GMeaning::ModalMacro) {
        let arguments = Some(Box::new(arguments(command, &cnc.state.modes)));
        let callee = Callee { arguments, ..program_named(command, Called::Macro, &mut cnc.log) };
        if command.has_g(GMeaning::MacroCall) {
            return call_program(sequencer, callee, command);
        }
        flow.modal_macro = Some(Callee { is_modal: true, ..callee });
        return;
    }
    for (code, meaning) in &command.m {
        match meaning {
            MMeaning::End => flow.ended = true,
            MMeaning::Return => return_from(sequencer, command),
            MMeaning::Call | MMeaning::ExternalCall if command.has_any(b"P") || command.name.is_some() => {
                let callee = program_named(command, Called::Subprogram, &mut cnc.log);
                call_program(sequencer, callee, command);
            }
            MMeaning::Call | MMeaning::LocalCall => call_block(sequencer, command, *meaning),
            MMeaning::ExternalCall | MMeaning::Macro => {
                call_program(sequencer, subprogram(UNSEEN, format!("The program of {code}"), Some(1)), command);
            }
            _ => continue,
        }
        return;
    }
    if let Some(callee) = &flow.modal_macro
        && has_moved
        && !flow.calls.iter().any(|call| call.callee.is_modal)
    {
        let callee = callee.clone();
        call(sequencer, callee);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Called {
    Subprogram,
    Macro,
}

const UNSEEN: Result<Place, Reason> = Err(Reason::UnseenCall);

fn subprogram(start: Result<Place, Reason>, name: String, runs: Option<u32>) -> Callee {
    Callee { start, name, runs, arguments: None, is_modal: false }
}

fn runs_of(command: &Command) -> Option<u32> {
    command.get(b'L').map_or(Some(1), |arg| arg.value.map(|runs| runs as u32))
}

fn find(context: &Context<'_>, name: &ProgramName, command: &Command) -> Result<Place, Reason> {
    let files = context.indexes.iter().enumerate().skip(usize::from(command.has_m(&[MMeaning::ExternalCall])));
    let mut programs = files.filter_map(|(file, index)| Some((file, index.program(name)?)));
    let Some((file, program)) = programs.next() else { return UNSEEN };
    if program.has_namesake {
        return Err(Reason::SharedNumber);
    } else if program.is_faulty {
        return Err(Reason::FaultyCall);
    }
    // Of two other files with one number, there is no telling which the control holds.
    let text = |file: usize| &context.file(file).source.document.text;
    if file != 0 && programs.any(|(other, _)| text(other) != text(file)) {
        return UNSEEN;
    }
    Ok(Place { file, block: program.blocks.start })
}

fn program_named(command: &Command, called: Called, log: &mut Log<'_>) -> Callee {
    let (context, mut runs) = (log.context, runs_of(command));
    let name = match (&command.name, command.value(b'P').map(|p| p as u32)) {
        (Some(name), _) => ProgramName::Text(name.clone()),
        (None, Some(mut p)) => {
            // On a Fanuc the digits before the last four count the runs, unless a program has the whole number.
            let counts = called == Called::Subprogram && !context.machine.dialect.haas && !command.has_any(b"L");
            if counts && p >= 10_000 && find(&context, &ProgramName::Number(p), command) == UNSEEN {
                (runs, p) = (Some(p / 10_000), p % 10_000);
            }
            ProgramName::Number(p)
        }
        (None, None) => {
            log.record(|findings| findings.computed_call = true);
            return subprogram(UNSEEN, "A program with a computed number".to_owned(), runs);
        }
    };
    let mut start = find(&context, &name, command);
    if let (Called::Subprogram, Some(label), Ok(at)) = (called, command.value(b'Q'), start) {
        let block = context.file(at.file).label_from(label as u32, at.block);
        start = block.map_or(UNSEEN, |block| Ok(Place { block, ..at }));
    }
    subprogram(start, name.to_string(), runs)
}

fn arguments(command: &Command, modes: &Modes) -> Locals {
    let mut locals = Variables::VACANT;
    for (letter, variable) in (b'A'..=b'Z').zip(ARGUMENTS).filter(|(_, variable)| *variable > 0) {
        let Some(arg) = command.get(letter) else { continue };
        // With no point, an axis-like argument counts increments as it would in a move.
        let scale = match (arg.point || arg.value == Some(0.0) || b"DEFHMST".contains(&letter), modes.no_point) {
            (true, _) | (_, Some(NoPoint::Whole)) => Some(1.0),
            (_, Some(NoPoint::Increment)) => modes.units.map(|units| units.increment_mm() / units.mm_each()),
            (_, None) => None,
        };
        locals[variable - 1] =
            arg.value.zip(scale).map_or(Datum::Unknown, |(value, scale)| Datum::Number(value * scale));
    }
    locals
}

fn call_program(sequencer: &mut Sequencer<'_>, callee: Callee, command: &Command) {
    // Tool changes are often made by a program of the builder's.
    if callee.start.is_err() && command.has_any(b"T") && !command.changes_tool() {
        let why = "This T is in the same block as a call to a program that edgelife cannot see. That program may change the tool.";
        sequencer.cnc.state.tools.doubt(why, &mut sequencer.cnc.log);
    }
    call(sequencer, callee);
}

/// `M97 P` and `M98 Q` call a block of the same program.
fn call_block(sequencer: &mut Sequencer<'_>, command: &Command, meaning: MMeaning) {
    let label = command.get(if meaning == MMeaning::LocalCall { b'P' } else { b'Q' }).or(command.get(b'H'));
    let Some(label) = label.and_then(|arg| arg.value) else {
        return call(sequencer, subprogram(UNSEEN, "The program called here".to_owned(), Some(1)));
    };
    let place = sequencer.cnc.log.place;
    match sequencer.cnc.log.file().label(label as u32, place.block) {
        Some(block) => call(sequencer, subprogram(Ok(Place { block, ..place }), format!("N{label}"), runs_of(command))),
        None => {
            sequencer.dead_end(format!("there is no block N{label} to call"), "Number that block, or correct the call.")
        }
    }
}

fn call(Sequencer { cnc, variables, flow, .. }: &mut Sequencer<'_>, callee: Callee) {
    if callee.runs == Some(0) {
        return;
    }
    let start = match callee.start {
        Ok(start) => start,
        Err(reason) => {
            cnc.log.warn("unseen-call", unseen_message(&callee.name, reason));
            cnc.lose_track(reason);
            cnc.log.omit("programs that cannot be seen");
            cnc.log.record(|findings| _ = findings.notes.tools_in_unseen_calls.insert(cnc.state.tools.current));
            return variables.forget(callee.arguments.is_none());
        }
    };
    if flow.calls.len() >= DEEPEST {
        let message = format!("the calls exceed the limit of {DEEPEST} levels");
        return cnc.log.give_up(message, "Look for a subprogram that calls itself.");
    }
    if callee.runs.is_none() {
        // It may run any number of times, none included; two show what each run leaves to the next.
        cnc.log.warn("unknown-repeats", "The repeat count of a call is not known. The figures assume two runs.");
        cnc.lose_track(Reason::UnknownBranch);
        variables.forget(true);
    }
    if let Some(arguments) = &callee.arguments {
        variables.enter_macro(**arguments);
    }
    let (runs_left, resume) = (callee.runs.unwrap_or(2) - 1, std::mem::replace(&mut flow.next, start));
    flow.calls.push(Call { callee, from: cnc.log.place, resume, runs_left });
}

fn unseen_message(name: &str, reason: Reason) -> String {
    let (trouble, remedy) = match reason {
        Reason::FaultyCall => ("has a fault", "Correct the fault, and run edgelife again"),
        Reason::SharedNumber => ("is in its file more than once", "Keep only the one that the control will find"),
        _ => ("is not in this file", "Use --subprograms DIR to name its folder"),
    };
    format!(
        "{name} {trouble}. The figures do not include its moves, and the F and S that it may use do not change. {remedy}."
    )
}

fn return_from(sequencer: &mut Sequencer<'_>, command: &Command) {
    let (Sequencer { cnc, variables, flow, .. }, label) = (&mut *sequencer, command.get(b'P').map(|arg| arg.value));
    // On a Haas, M99 P in a subprogram jumps within it.
    if label.flatten().is_some() && cnc.log.machine().dialect.haas && !flow.calls.is_empty() {
        return sequencer.jump(label.flatten());
    }
    let Some(call) = flow.calls.pop() else { return close_main(sequencer, label) };
    if call.callee.arguments.is_some() {
        variables.leave_macro();
    }
    if let (1.., None, Ok(start)) = (call.runs_left, label, call.callee.start) {
        if let Some(arguments) = &call.callee.arguments {
            variables.enter_macro(**arguments);
        }
        flow.next = start;
        return flow.calls.push(Call { runs_left: call.runs_left - 1, ..call });
    }
    if call.callee.runs.is_none() {
        cnc.lose_track(Reason::UnknownBranch);
        variables.forget(true);
    }
    flow.next = call.resume;
    sequencer.stand_at(call.from);
    if let Some(label) = label {
        sequencer.jump(label);
    }
}

/// M99 with no call in progress: to the block that its P names, back to a caller that is not in sight, or round again.
fn close_main(sequencer: &mut Sequencer<'_>, label: Option<Option<f64>>) {
    let Log { place, context, .. } = sequencer.cnc.log;
    let file = context.file(0);
    if label == Some(None) {
        return sequencer.jump(None);
    }
    let label = label.flatten().filter(|label| file.label(*label as u32, place.block).is_some());
    // With no end in the file, P may as well name a block of a caller.
    if !context.is_main && (label.is_none() || !file.index.ends_for_good(place.block)) {
        sequencer.cnc.hold_in_force(Reason::Caller);
    }
    if label.is_some() {
        sequencer.jump(label);
    } else if sequencer.flow.may_have_caller {
        // This run began knowing nothing, so a second lap could show no more.
        sequencer.flow.ended = true;
    } else {
        sequencer.flow.next.block = file.index.program_at(place.block).blocks.start;
        sequencer.end_lap();
    }
}
