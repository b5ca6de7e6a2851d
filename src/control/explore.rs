//! Runs each main program of a file every way that it can go.

use std::collections::{BTreeMap, BTreeSet};

use super::flow::{BranchKey, Flow};
use super::foreign::Evidence;
use super::geometry::{X, Y, Z};
use super::hold::Holds;
use super::index::{File, Index, Program, ProgramName};
use super::interpreter::Interpreter;
use super::moves::{Move, MoveKind, Origin};
use super::outline::{self, Segment};
use super::state::State;
use super::variables::Variables;
use super::written::Source;
use super::{identify, parting, posted_rapids};
use crate::config::{Code, GMeaning, Machine, Units};
use crate::diagnostic::{Error, Fault, Warnings};
use crate::reason::Reason;
use crate::syntax::{Block, Document, SEMICOLON_SWITCH};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum RunKind {
    /// The run that a main program's budget is of: every block-skip switch off.
    Primary,
    /// Another whole run: other switches, or the next lap of a loop.
    Alternative,
    /// From a branch on an unknown value onwards. What has been cut before it is not known.
    Partial,
}

#[derive(Debug, Clone)]
pub(crate) struct Run {
    pub kind: RunKind,
    /// The main program's O number or name.
    pub program: Option<String>,
    /// The index of that program's last block.
    pub last_block: usize,
    pub moves: Vec<Move>,
    pub segments: Vec<Segment>,
    pub notes: RunNotes,
}

/// What a run does besides its moves.
#[derive(Debug, Clone, Default)]
pub(crate) struct RunNotes {
    pub tool_changes: usize,
    /// What takes time and cannot be timed.
    pub omits: BTreeSet<&'static str>,
    pub(super) arcs: usize,
    /// The line of each arc whose R or centre does not fit its ends.
    pub(super) bad_arcs: Vec<u32>,
}

/// Impossible arcs are a misreading, and no slips, if there are this many and they are this share of all arcs.
const MANY_BAD_ARCS: usize = 3;
const SHARE_OF_BAD_ARCS: f64 = 0.2;

impl Run {
    /// How many moves it makes.
    pub fn length(&self) -> usize {
        self.segments.last().map_or(0, |last| last.moves.end)
    }
}

impl RunNotes {
    fn is_misread(&self) -> bool {
        let lines: BTreeSet<&u32> = self.bad_arcs.iter().collect();
        lines.len() >= MANY_BAD_ARCS && self.bad_arcs.len() as f64 >= SHARE_OF_BAD_ARCS * self.arcs as f64
    }
}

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
    pub compensated_blocks: BTreeSet<usize>,
}

/// What stays the same through every run.
pub(super) struct Context<'a> {
    pub machine: &'a Machine,
    /// The program's own file, then those that it may call.
    pub files: Vec<File<'a>>,
    /// The job says that nothing calls this file.
    pub is_main: bool,
    pub limits: Limits,
    work_spindles: BTreeSet<u32>,
}

/// Over all runs of a file. They grow with the file, so only a program that runs away meets them.
#[derive(Debug, Clone, Copy)]
pub(super) struct Limits {
    pub blocks: usize,
    pub moves: usize,
}

/// Loops without end would take nearly all of a fuzzer's time.
const SPARE_BLOCKS: usize = if cfg!(fuzzing) { 2_000 } else { 2_000_000 };

impl Limits {
    /// The last figure of each ends a program that runs away within seconds and 2 GB.
    fn of(document: &Document) -> Self {
        let blocks = document.block_count();
        Self { blocks: (SPARE_BLOCKS + 50 * blocks).min(50_000_000), moves: (1_000_000 + 8 * blocks).min(30_000_000) }
    }
}

/// What all runs add to.
#[derive(Default)]
pub(super) struct Findings {
    pub holds: Holds,
    pub warnings: Warnings,
    pub faults: Vec<Fault>,
    pub missing_settings: Vec<&'static str>,
    pub unknown_m: BTreeMap<Code, u32>,
    pub tool_calls: BTreeSet<(usize, u32)>,
    pub compensated_blocks: BTreeSet<usize>,
    /// The block-skip switches met so far.
    pub switches: u16,
    pub forks: Vec<Fork>,
    pub branches: BTreeMap<BranchKey, Variables>,
    /// Some call's program number is not known, so any subprogram may be its target.
    pub computed_call: bool,
    pub blocks_run: usize,
    pub moves_kept: usize,

    pub gave_up: bool,
}

/// Where a run starts.
pub(super) struct Fork {
    pub state: State,
    pub variables: Variables,
    pub flow: Flow,
}

impl Findings {
    pub fn variables_at(&self, branch: &BranchKey) -> Option<&Variables> {
        self.branches.get(branch)
    }

    fn hold_misread(&mut self, run: &Run) {
        let line = run.notes.bad_arcs[0];
        let message = "Many arcs of this program are impossible, so it is being misread. It is left as it is, and its figures are not sound. Check `units`, `no_point` and the dialect, and whether this control takes I, J and K as absolute or X as a radius.";
        self.warnings.at(line, "misread", message);
        for word in run.moves.iter().flat_map(|step| [step.feed.word, step.modal.speed.word]).flatten() {
            self.holds.add(word, Reason::Misread, line);
        }
    }
}

impl Context<'_> {
    /// Whether the spindle that P names is ever given a surface speed.
    pub fn runs_under_g96(&self, p: u32) -> bool {
        self.work_spindles.contains(&p)
    }
}

/// Runs `document`. `faults` are those of parsing it, so that one error can show all that is wrong.
pub(crate) fn read<'a>(
    owned: Document,
    mut faults: Vec<Fault>,
    subprograms: &'a [Document],
    machine: &'a Machine,
    is_main: bool,
) -> Result<Reading<'a>, Error> {
    let document = &owned;
    let source = Source { document, dialect: &machine.dialect };
    let evidence = Evidence::of(source);
    if let Some(fault) = evidence.verdict(document, false).or_else(|| identify::contradiction(source)) {
        return Err(document.error(fault));
    }
    let others = || subprograms.iter().map(|document| Source { document, ..source });
    let indexes: Vec<Index> =
        std::iter::once(Index::new(source)).chain(others().map(Index::of_subprogram_file)).collect();
    let files =
        std::iter::once(source).chain(others()).zip(&indexes).map(|(source, index)| File { source, index }).collect();
    let under_g96 = source.blocks(source.find_g(&[GMeaning::SurfaceSpeed]));
    let work_spindles = under_g96.filter_map(|block| block.number(b'P')).map(|p| p as u32).collect();
    let units = identify::stated_units(source, 0..document.block_count()).or(machine.units);
    let limits = Limits::of(document);
    let context = Context { machine, files, is_main, limits, work_spindles };
    let mut explorer = Explorer { context: &context, units, findings: Findings::default(), runs: Vec::new() };
    explorer.file();
    let Explorer { mut findings, runs, .. } = explorer;
    if let Some(fault) = evidence.verdict(document, runs.iter().any(|run| run.notes.is_misread())) {
        return Err(document.error(fault));
    }
    runs.iter().filter(|run| run.notes.is_misread()).for_each(|run| findings.hold_misread(run));
    // A block that did not parse can make its neighbours look wrong, but not the other way about.
    let broken: BTreeSet<usize> = faults.iter().map(|fault| document.block_at(fault.span.start as u32)).collect();
    faults.extend(
        findings.faults.into_iter().filter(|fault| !broken.contains(&document.block_at(fault.span.start as u32))),
    );
    document.check(faults)?;
    if let Some(line) = findings.unknown_m.values().min() {
        let codes: Vec<String> = findings.unknown_m.keys().map(Code::to_string).collect();
        let message = format!(
            "These M codes are not known: {}. Each may move the part. A profile can declare them under `codes`.",
            codes.join(" ")
        );
        findings.warnings.at(*line, "unknown-m-code", message);
    }
    findings.warnings.absorb(document.warnings.clone());
    let Findings { holds, warnings, tool_calls, compensated_blocks, .. } = findings;
    Ok(Reading { document: owned, machine, runs, holds, warnings, units, tool_calls, compensated_blocks })
}

struct Explorer<'a> {
    context: &'a Context<'a>,
    units: Option<Units>,
    findings: Findings,
    runs: Vec<Run>,
}

impl Explorer<'_> {
    fn file(&mut self) {
        let file = self.context.files[0];
        let (document, called) = (file.source.document, BTreeSet::from_iter(file.called_programs()));
        let is_only_a_name = |block: Block| {
            document.program_word(block).is_some() && !block.has_statement() && document.content(block).words.len() == 1
        };
        let has_code = |program: &&Program| {
            document.blocks_in(program.blocks.clone()).any(|block| block.has_code() && !is_only_a_name(block))
        };
        let is_called = |program: &&Program| {
            file.index.has_return(program) && program.name.as_ref().is_some_and(|name| called.contains(name))
        };
        let (mut subprograms, mut mains): (Vec<&Program>, Vec<&Program>) =
            file.index.programs.iter().filter(has_code).partition(is_called);
        if mains.is_empty() && !subprograms.is_empty() {
            mains.push(subprograms.remove(0));
        }
        // Programs that end for good come first: the others may be only subprograms whose caller is elsewhere.
        mains.sort_by_key(|program| file.closes_with_return(program));
        for program in mains {
            self.program(program, RunKind::Primary, !self.context.is_main && file.closes_with_return(program));
        }
        if self.findings.computed_call {
            subprograms.into_iter().for_each(|program| self.program(program, RunKind::Partial, true));
        }
    }

    /// Tries every position of the switches that the program is found to use.
    fn program(&mut self, program: &Program, first_kind: RunKind, may_have_caller: bool) {
        let first_run = self.runs.len();
        self.findings.switches = 0;
        let mut tried = BTreeSet::new();
        // Each main program starts from a reset, so another's units count only where nothing else gives any.
        let stated = identify::stated_units(self.context.files[0].source, program.blocks.clone());
        let units = stated.or(self.context.machine.units).or(self.units);
        // Text after `;` is more often a remark than a block, so that switch starts on.
        while let Some(flipped) =
            (0..1 << 10).find(|flipped| flipped & !self.findings.switches == 0 && !tried.contains(flipped))
        {
            tried.insert(flipped);
            let kind = if flipped == 0 { first_kind } else { first_kind.max(RunKind::Alternative) };
            let mut state = State::new(self.context.machine, units);
            if may_have_caller {
                state.lose_track();
            }
            let flow = Flow::new(kind, program.blocks.start, may_have_caller);
            self.findings.branches.clear();
            self.findings.forks.push(Fork { state, variables: Variables::new(may_have_caller), flow });
            while let Some(fork) = self.findings.forks.pop().filter(|_| !self.findings.gave_up) {
                let kind = fork.flow.kind;
                let (moves, notes) = self.run(fork, flipped ^ SEMICOLON_SWITCH);
                if kind == RunKind::Primary
                    || !moves.is_empty() && self.runs[first_run..].iter().all(|run| run.moves != moves)
                {
                    self.findings.moves_kept += moves.len();
                    let name = program.name.as_ref().map(ProgramName::to_string);
                    self.runs.push(Run {
                        kind,
                        program: name,
                        last_block: program.blocks.end - 1,
                        segments: outline::segments(&moves),
                        moves,
                        notes,
                    });
                }
            }
        }
    }

    fn run(&mut self, Fork { state, variables, flow }: Fork, switches: u16) -> (Vec<Move>, RunNotes) {
        let mut interpreter = Interpreter {
            context: self.context,
            findings: &mut self.findings,
            switches,
            state,
            variables,
            place: flow.next,
            flow,
            moves: Vec::new(),
            notes: RunNotes::default(),
            origin: Origin::Block,
            tracing: false,
            buffer: Default::default(),
        };
        interpreter.run();
        let Interpreter { mut moves, notes, .. } = interpreter;
        mark_hand_taps(&mut moves, &mut self.findings.holds);
        posted_rapids::mark(&mut moves);
        parting::mark(&mut moves);
        (moves, notes)
    }
}

/// A feed in, the spindle reversed, and a feed back out along the same line is a tap written by hand.
fn mark_hand_taps(moves: &mut [Move], holds: &mut Holds) {
    let travel = |step: &Move, axis: usize| Some(step.to[axis]? - step.from[axis]?);
    let strokes: Vec<usize> =
        (0..moves.len()).filter(|at| !matches!(moves[*at].kind, MoveKind::Dwell { .. })).collect();
    for pair in strokes.windows(2) {
        let (inwards, outwards) = (&moves[pair[0]], &moves[pair[1]]);
        let goes_on = [X, Y, Z]
            .iter()
            .any(|axis| travel(inwards, *axis).zip(travel(outwards, *axis)).is_some_and(|(a, b)| a * b > 0.0));
        if inwards.is_fed()
            && outwards.is_fed()
            && inwards.modal.reversed != outwards.modal.reversed
            && inwards.modal.tool == outwards.modal.tool
            && !goes_on
        {
            // The way in may be written as several blocks.
            let run_in = moves[..=pair[0]].iter().rev().take_while(|step| step.kind != MoveKind::Rapid).count();
            let run_out = moves[pair[1]..].iter().take_while(|step| step.kind != MoveKind::Rapid).count();
            for step in
                moves[pair[0] + 1 - run_in..pair[1] + run_out].iter_mut().filter(|step| step.kind == MoveKind::Feed)
            {
                step.kind = MoveKind::Tap;
                [step.feed.word, step.modal.speed.word]
                    .into_iter()
                    .flatten()
                    .for_each(|word| holds.add(word, Reason::Tap, step.line));
            }
        }
    }
}
