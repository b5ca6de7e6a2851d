//! Runs each main program of a file every way that it can go.

use std::collections::BTreeSet;
use std::ops::Range;

use super::context::Context;
use super::flow::{Flow, Forks, RunKind, Snapshot};
use super::foreign::Evidence;
use super::identify;
use super::index::{Index, Program};
use super::log::{BlockSet, Findings, Holds};
use super::moves::Move;
use super::relay::{LONG_RUN, Relay};
use super::replay::{BATCH, Replay};
use super::run::{Run, hold_words};
use super::set_aside::SetAside;
use super::state::State;
use super::variables::Variables;
use super::written::Source;
use crate::config::{Code, Machine, Units};
use crate::diagnostic::{Error, Fault, Warnings};
use crate::reason::Reason;
use crate::syntax::{Document, SEMICOLON_SWITCH};

/// How many moves are kept over all runs of a file.
const MOVES_KEPT: usize = 16_384;

/// A fault may hide the next, so a file with faulty programs is run up to this many times.
const MOST_ROUNDS: usize = 8;

/// Impossible arcs are a misreading, and no slips, if there are this many and they are this share of all arcs.
const MANY_BAD_ARCS: usize = 3;
const SHARE_OF_BAD_ARCS: f64 = 0.2;

/// All that running a file shows.
pub(crate) struct Reading<'a> {
    pub document: Document,
    pub machine: &'a Machine,
    /// Each primary run is followed by the other runs of its program.
    pub runs: Vec<Run>,
    pub holds: Holds,
    pub warnings: Warnings,
    /// The units that the program states first, or else the profile's.
    pub units: Option<Units>,
    /// Each block that brings a tool, with that tool's number.
    pub tool_calls: BTreeSet<(usize, u32)>,
    /// The blocks that can be reached with cutter compensation on.
    pub compensated_blocks: BlockSet,
    /// The programs that must stay byte for byte, and their blocks.
    pub set_aside: SetAside,
    pub untouched_blocks: BlockSet,
    subprograms: &'a [Document],
    indexes: Vec<Index>,
    is_main: bool,
}

impl Reading<'_> {
    /// The blocks of the program that a block stands in.
    pub fn program_around(&self, block: usize) -> Range<usize> {
        self.indexes[0].program_at(block).blocks.clone()
    }

    /// As `program_around`. The first program also has the comments that stand above its O line.
    pub fn program_with_heading(&self, block: usize) -> Range<usize> {
        let program = self.program_around(block);
        let is_first = !self.document.blocks_in(0..program.start).any(|block| block.has_code());
        if is_first { 0..program.end } else { program }
    }

    /// The units that a block's own program states first, or else those that it starts in.
    pub fn units_at(&self, block: usize) -> Option<Units> {
        let (index, own) = (&self.indexes[0], self.program_around(block));
        // Comments may stand above the O line, in no program.
        let has_code = self.document.blocks_in(own.clone()).any(|block| block.has_code());
        let own = if has_code || own.end >= self.document.block_count() { own } else { self.program_around(own.end) };
        index.units_among(own).or(self.machine.units).or(self.units)
    }

    pub fn replay(&self, run: usize) -> Replay<'_> {
        let Self { machine, ref document, subprograms, ref indexes, is_main, .. } = *self;
        self.runs[run].replay(Context { machine, document, subprograms, indexes, is_main })
    }

    /// Lends `work` a replay for one pass forward over `moves`. If they are many, another core makes them meanwhile.
    pub fn with_replay<T>(&self, run: usize, moves: Range<usize>, work: impl FnOnce(&mut Replay<'_>) -> T) -> T {
        if moves.len() < LONG_RUN {
            return work(&mut self.replay(run));
        }
        let (mut relay, parcels) = Relay::new();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let mut replay = self.replay(run);
                for start in (moves.start..moves.end).step_by(BATCH) {
                    relay.send(run, replay.get(start..moves.end.min(start + BATCH)));
                    if !relay.is_wanted {
                        break;
                    }
                }
            });
            work(&mut self.replay(run).fed_by(parcels, moves.start))
        })
    }
}

/// Is shown every move of every run in order, with the number of its run. A primary run is shown as it is read,
/// and so before the marks that need a look ahead.
pub(crate) type Watcher<'w> = &'w mut dyn FnMut(usize, &[Move]);

/// Runs `document`. `faults` are those of parsing it, so that one error can show all that is wrong.
/// Where they leave a sound main program, the faulty ones are set aside and the file is not refused.
pub(crate) fn read<'a>(
    document: Document,
    mut faults: Vec<Fault>,
    subprograms: &'a [Document],
    machine: &'a Machine,
    is_main: bool,
    mut watcher: Option<Watcher<'_>>,
) -> Result<Reading<'a>, Error> {
    let source = Source { document: &document, dialect: &machine.dialect };
    let evidence = Evidence::of(source);
    if let Some(fault) = evidence.verdict(&document, false).or_else(|| identify::contradiction(source)) {
        return Err(document.error(fault));
    }
    let mut indexes = vec![Index::new(source)];
    indexes.extend(subprograms.iter().map(|document| Index::of_subprogram_file(Source { document, ..source })));
    let units = indexes[0].units_among(0..document.block_count()).or(machine.units);
    // A fault that only a run shows sets its program aside too, and the file is then run again without that.
    let mut round = 0;
    let (set_aside, findings, runs) = loop {
        round += 1;
        let context = Context { machine, document: &document, subprograms, indexes: &indexes, is_main };
        let set_aside = SetAside::of(context, &faults).filter(|_| round <= MOST_ROUNDS);
        if set_aside.is_none() && round > 1 {
            document.check(std::mem::take(&mut faults))?;
        }
        if let Some(set_aside) = &set_aside {
            set_aside.mark(&mut indexes[0]);
        }
        let context = Context { machine, document: &document, subprograms, indexes: &indexes, is_main };
        let watcher = watcher.as_mut().map(|watcher| &mut **watcher as Watcher<'_>);
        let mut explorer =
            Explorer { context, units, findings: Findings::default(), runs: Vec::new(), room: MOVES_KEPT, watcher };
        explorer.file();
        let Explorer { mut findings, runs, .. } = explorer;
        if let Some(fault) = evidence.verdict(&document, runs.iter().any(is_misread)) {
            return Err(document.error(fault));
        }
        let found = std::mem::take(&mut findings.faults);
        match set_aside {
            Some(set_aside) if found.is_empty() => break (set_aside, findings, runs),
            Some(_) if findings.refuse_the_file() => document.check(found)?,
            Some(_) => faults.extend(found),
            None => document.check(all_faults(&document, std::mem::take(&mut faults), found))?,
        }
    };
    let context = Context { machine, document: &document, subprograms, indexes: &indexes, is_main };
    let Findings { mut holds, mut warnings, tool_calls, compensated_blocks, unknown_m, .. } = findings;
    set_aside.warn(context.file(0), &mut warnings);
    let untouched_blocks = set_aside.hold(context.file(0), &mut holds);
    // A sound program may call one that must stay, whose moves could not follow a change to the caller's words.
    for run in runs.iter().filter(|_| !set_aside.is_empty()) {
        run.replay(context).for_each(0..run.length(), |_, motion| {
            if motion.is_fed()
                && let Some((reason, line)) = set_aside.reason_at(&indexes[0], motion.block as usize)
            {
                hold_words(&mut holds, motion, reason, line);
            }
        });
    }
    for run in runs.iter().filter(|run| is_misread(run)) {
        let line = run.notes.bad_arcs[0];
        let message = "Many arcs of this program are impossible, so edgelife is probably reading it wrongly. The program is not changed, and its figures are not reliable. Check `units`, `no_point` and the dialect. Also check whether this control reads I, J and K as absolute, or X as a radius.";
        warnings.at(line, "misread", message);
        run.replay(context)
            .for_each(0..run.length(), |_, motion| hold_words(&mut holds, motion, Reason::Misread, line));
    }
    if let Some(line) = unknown_m.values().min() {
        let codes = unknown_m.keys().map(Code::to_string).collect::<Vec<_>>().join(" ");
        let message = format!(
            "These M codes are not known: {codes}. Each may move the part. Declare them under `codes` in the profile."
        );
        warnings.at(*line, "unknown-m-code", message);
    }
    warnings.absorb(document.warnings.clone());
    Ok(Reading {
        document,
        machine,
        runs,
        holds,
        warnings,
        units,
        tool_calls,
        compensated_blocks,
        set_aside,
        untouched_blocks,
        subprograms,
        indexes,
        is_main,
    })
}

/// A block that did not parse can make its neighbours look wrong, but not the other way about.
fn all_faults(document: &Document, mut of_parsing: Vec<Fault>, of_running: Vec<Fault>) -> Vec<Fault> {
    let block_of = |fault: &Fault| document.block_at(fault.span.start as u32);
    let broken: BTreeSet<usize> = of_parsing.iter().map(block_of).collect();
    of_parsing.extend(of_running.into_iter().filter(|fault| !broken.contains(&block_of(fault))));
    of_parsing
}

fn is_misread(run: &Run) -> bool {
    let lines: BTreeSet<&u32> = run.notes.bad_arcs.iter().collect();
    lines.len() >= MANY_BAD_ARCS && run.notes.bad_arcs.len() as f64 >= SHARE_OF_BAD_ARCS * run.notes.arcs as f64
}

struct Explorer<'a, 'w> {
    context: Context<'a>,
    units: Option<Units>,
    findings: Findings,
    runs: Vec<Run>,
    /// How many more moves may be kept.
    room: usize,
    watcher: Option<Watcher<'w>>,
}

impl Explorer<'_, '_> {
    fn file(&mut self) {
        let file = self.context.file(0);
        let called = file.called_programs();
        let sound = file.index.programs.iter().filter(|program| !program.is_faulty && file.has_code(program));
        let (mut subprograms, mut mains): (Vec<&Program>, Vec<&Program>) =
            sound.partition(|program| file.is_called(program, &called));
        if mains.is_empty() && !subprograms.is_empty() {
            mains.push(subprograms.remove(0));
        }
        // Programs that end for good come first: the others may be only subprograms whose caller is elsewhere.
        mains.sort_by_key(|program| file.closes_with_return(program));
        for program in mains {
            self.program(program, RunKind::Primary, !self.context.is_main && file.closes_with_return(program));
        }
        if self.findings.computed_call {
            for program in subprograms {
                self.program(program, RunKind::Partial, true);
            }
        }
    }

    /// Tries every position of the switches that the program is found to use.
    fn program(&mut self, program: &Program, first_kind: RunKind, may_have_caller: bool) {
        let (context, first_run, mut tried) = (self.context, self.runs.len(), BTreeSet::new());
        self.findings.switches = 0;
        // Each main program starts from a reset, so another's units count only where nothing else gives any.
        let units = context.indexes[0].units_among(program.blocks.clone()).or(context.machine.units).or(self.units);
        while let Some(flipped) =
            (0..1 << 10).find(|flipped| flipped & !self.findings.switches == 0 && !tried.contains(flipped))
        {
            tried.insert(flipped);
            let kind = if flipped == 0 { first_kind } else { first_kind.max(RunKind::Alternative) };
            let mut state = State::new(context.machine, units);
            if may_have_caller {
                state.lose_track();
            }
            // Text after `;` is more often a remark than a block, so that switch starts on.
            let flow = Flow::new(kind, program.blocks.start, flipped ^ SEMICOLON_SWITCH, may_have_caller);
            let mut forks = Forks::default();
            forks.waiting.push(Snapshot { state, variables: Variables::new(may_have_caller), flow });
            while let Some(start) = forks.waiting.pop() {
                let moves_before = self.findings.moves_made;
                let (number, is_primary) = (self.runs.len(), start.flow.kind == RunKind::Primary);
                // Only a primary run is sure to be kept, so the others are shown once they are.
                let watch = |moves: &[Move]| {
                    if is_primary && let Some(watcher) = &mut self.watcher {
                        watcher(number, moves);
                    }
                };
                let Some(run) = Run::read(context, program, start, self.room, (&mut self.findings, &mut forks), watch)
                else {
                    return;
                };
                let is_known = || self.runs[first_run..].iter().any(|other| other.has_same_moves(&run, context));
                if is_primary || run.length() > 0 && !is_known() {
                    if !is_primary && let Some(watcher) = &mut self.watcher {
                        run.replay(context).for_each_batch(0..run.length(), |_, moves| watcher(number, moves));
                    }
                    self.room -= run.first_moves.len();
                    self.runs.push(run);
                } else {
                    self.findings.moves_made = moves_before;
                }
            }
        }
    }
}
