//! Gives each move's cut as it finally stands: what the simulations found, weighed with what the whole file shows of its tool.

use std::collections::BTreeMap;
use std::ops::Range;

use super::air::{self, AirSpan};
use super::cut::{Certainty, Contact, Cut, Slice};
use super::mill::{ToolSize, Unmapped, UnmappedPieces};
use super::pieces::Blank;
use super::profile::Profile;
use super::setups::SetupSpan;
use super::store::{CutId, Pool, ProfileId, RunCuts};
use crate::config::{Job, ToolKey, ToolKind, ToolSpec};
use crate::control::{Move, MoveKind, Origin, Reading, Replay, Work};
use crate::diagnostic::Warnings;

/// The most readings of a run besides the main one.
const MOST_OTHERS: usize = 3;

/// What the stock shows of a program, besides its cuts.
#[derive(Debug, Clone, Default)]
pub(crate) struct Survey {
    /// For each run, the stock that each of its setups was taken to start from.
    pub blanks: Vec<Vec<Blank>>,
    /// For each run.
    pub setups: Vec<Vec<SetupSpan>>,
    pub warnings: Warnings,
    /// For each run, the parts of its feeds that are clear of the job's stock.
    air: Vec<Vec<AirSpan>>,
}

impl Survey {
    /// Of the move at this place in a run. They count only where its cut is proven.
    pub fn air_of(&self, run: usize, at: usize) -> &[AirSpan] {
        air::of_move(&self.air[run], at)
    }

    /// The longest part of any one move that is clear, in mm.
    pub fn longest_air(&self) -> f64 {
        self.air.iter().flatten().map(|span| f64::from(span.to - span.from)).fold(0.0, f64::max)
    }
}

/// What the simulations found in all runs of a file.
pub(crate) struct Findings<'a> {
    reading: &'a Reading<'a>,
    job: &'a Job,
    pool: Pool,
    runs: Vec<RunFindings>,
    warnings: Warnings,
    tools: BTreeMap<ToolKey, ToolRecord>,
}

pub(super) struct RunFindings {
    cuts: RunCuts,
    /// For each piece.
    blanks: Vec<Option<Blank>>,
    setups: Vec<SetupSpan>,
    unmapped: UnmappedPieces,
    /// The compensated paths on a mill that cut nothing. No one programs such a path on purpose.
    idle: Vec<Range<usize>>,
}

/// What one move cuts.
pub(crate) struct Settled {
    pub cut: Cut,
    pub profile: ProfileId,
    /// What it meets under other readings, where that differs.
    pub others: [ProfileId; MOST_OTHERS],
    /// In place of a profile, where there is no map.
    pub unmapped: Option<Slice>,
}

#[derive(Default, Clone, Copy)]
struct ToolRecord {
    meets_metal: bool,
    is_in_doubt: bool,
}

type Piece<'a> = Option<(&'a Unmapped, ToolSize)>;

impl RunFindings {
    pub fn new(cuts: RunCuts, blanks: Vec<Option<Blank>>, setups: Vec<SetupSpan>, unmapped: UnmappedPieces) -> Self {
        Self { cuts, blanks, setups, unmapped, idle: Vec::new() }
    }
}

impl<'a> Findings<'a> {
    pub(super) fn new(
        reading: &'a Reading<'a>,
        job: &'a Job,
        pool: Pool,
        runs: Vec<RunFindings>,
        warnings: Warnings,
    ) -> Self {
        let mut findings = Self { reading, job, pool, runs, warnings, tools: BTreeMap::new() };
        findings.weigh();
        findings
    }

    /// Finds the tools and the contours that never meet metal.
    fn weigh(&mut self) {
        let mut tools: BTreeMap<ToolKey, ToolRecord> = BTreeMap::new();
        for (index, run) in self.reading.runs.iter().enumerate() {
            let mut replay = self.reading.replay(index);
            for segment in &run.segments {
                let record = tools.entry(self.job.key_of(segment.tool)).or_default();
                let ids = &self.runs[index].cuts.main[segment.moves.clone()];
                record.is_in_doubt |= ids.chunk_by(|a, b| a == b).any(|same| self.pool.cut(same[0]).0.kind_in_doubt);
                let meets_metal = |found: &Settled| {
                    let has_slices = found.profile != ProfileId::EMPTY || found.unmapped.is_some();
                    found.cut.contact == Contact::Metal || found.cut.cuts() && has_slices
                };
                if !record.meets_metal && segment.placed_moves > 0 {
                    record.meets_metal = self.any(index, segment.moves.clone(), &mut replay, meets_metal);
                }
            }
            let contours =
                run.contours.iter().filter(|_| self.reading.machine.dialect.mill).map(|contour| contour.moves.clone());
            self.runs[index].idle = contours
                .filter(|moves| !self.any(index, moves.clone(), &mut replay, |found| found.cut.cuts()))
                .collect();
        }
        self.tools = tools;
    }

    /// Whether `is_found` holds for any of these moves, under the main reading.
    fn any(
        &self,
        run: usize,
        moves: Range<usize>,
        replay: &mut Replay<'_>,
        is_found: impl Fn(&Settled) -> bool,
    ) -> bool {
        let (found, segments) = (&self.runs[run], &self.reading.runs[run].segments);
        moves.into_iter().any(|at| {
            let (cut, profile) = self.pool.cut(found.cuts.main[at]);
            if cut.is_simulated {
                return is_found(&Settled { cut, profile, others: [ProfileId::EMPTY; MOST_OTHERS], unmapped: None });
            }
            let segment = segments.partition_point(|segment| segment.moves.end <= at);
            is_found(&self.reading_of(
                found.cuts.main[at],
                &replay.get(at..at + 1)[0],
                found.unmapped.of_segment(segment),
            ))
        })
    }

    /// To be asked once every run has been visited. If a guess at the top of the stock was wrong, all must be visited again.
    pub fn mend_guesses(&mut self) -> bool {
        let mut was_wrong = false;
        for piece in self.runs.iter_mut().flat_map(|run| run.unmapped.pieces.values_mut()) {
            was_wrong |= piece.mend();
        }
        if was_wrong {
            self.runs.iter_mut().flat_map(|run| run.unmapped.pieces.values_mut()).for_each(Unmapped::forget);
            self.weigh();
        }
        was_wrong
    }

    pub fn into_survey(self) -> Survey {
        let blanks = |run: &RunFindings| {
            let of_piece =
                |(at, blank): (usize, &Option<Blank>)| blank.or_else(|| run.unmapped.pieces.get(&at)?.blank());
            run.blanks.iter().enumerate().filter_map(of_piece).collect()
        };
        let blanks = self.runs.iter().map(blanks).collect();
        let (setups, air) = self.runs.into_iter().map(|run| (run.setups, run.cuts.air)).unzip();
        Survey { blanks, setups, warnings: self.warnings, air }
    }

    /// With the length of the moves that it is of.
    pub fn profile(&self, id: ProfileId) -> (&Profile, f64) {
        self.pool.profile(id)
    }

    /// Visits every move of a run in order.
    pub fn for_each(&self, run: usize, replay: &mut Replay<'_>, mut visit: impl FnMut(&Move, &Settled)) {
        let any_meets_metal = self.tools.values().any(|record| record.meets_metal);
        let (mut first, mut before, mut second_look) = (0, Contact::None, self.reading.replay(run));
        for alike in self.reading.runs[run].segments.chunk_by(|a, b| a.tool == b.tool) {
            let segments = first..first + alike.len();
            first = segments.end;
            let (tool, record) = (self.job.tool(alike[0].tool), self.tools[&self.job.key_of(alike[0].tool)]);
            // A tool that never meets metal shows that the stock is wrong, not that the tool is idle.
            // But one that only sweeps about on a mill, well over where the others cut, is a fan or a brush.
            let mut is_fan = any_meets_metal && !record.meets_metal;
            if is_fan {
                self.for_each_simulated(
                    run,
                    segments.clone(),
                    &mut second_look,
                    before,
                    |_, Settled { cut, .. }, _| {
                        is_fan &= cut.contact == Contact::None || cut.hovers;
                    },
                );
            }
            before = self.for_each_simulated(run, segments, replay, before, |motion, found, piece| {
                let cut = &mut found.cut;
                cut.kind_in_doubt = record.is_in_doubt;
                if motion.work == Work::Live && cut.kind == ToolKind::Other && tool.kind.is_none() {
                    cut.kind = kind_of_live_tool(motion, tool);
                }
                cut.may_separate |= may_separate(motion, cut.kind, tool);
                if !record.meets_metal && !is_fan && cut.contact == (Contact::Air { proven: false }) && motion.is_fed()
                {
                    (cut.contact, cut.finishing) = (Contact::Unknown, true);
                }
                cut.finishing &= !tool.roughing;
                if let Some((piece, size)) = piece {
                    piece.witness(motion, size);
                }
                visit(motion, found);
            });
        }
    }

    /// Under all readings. `before` is the contact of the move before, which a dwell shares. Gives that of the last.
    fn for_each_simulated(
        &self,
        run: usize,
        segments: Range<usize>,
        replay: &mut Replay<'_>,
        mut before: Contact,
        mut visit: impl FnMut(&Move, &mut Settled, Piece<'_>),
    ) -> Contact {
        let RunFindings { cuts, idle, .. } = &self.runs[run];
        for segment in segments {
            let piece = self.runs[run].unmapped.of_segment(segment);
            replay.for_each(self.reading.runs[run].segments[segment].moves.clone(), |at, motion| {
                let mut found = self.reading_of(cuts.main[at], motion, piece);
                let cut = &mut found.cut;
                for (ids, slot) in cuts.others.iter().zip(&mut found.others) {
                    let other = self.reading_of(ids[at], motion, None);
                    if other.cut.is_simulated
                        && cut.contact == (Contact::Air { proven: true })
                        && other.cut.contact != cut.contact
                    {
                        cut.contact = Contact::Air { proven: false };
                    }
                    if other.profile != found.profile {
                        *slot = other.profile;
                    }
                }
                if let (Contact::Air { proven: true }, Certainty::Proven) = (cut.contact, cut.certainty)
                    && let (Some(length), [span]) = (motion.length, air::of_move(&cuts.air, at))
                {
                    cut.room = span.room_after(length);
                }
                // Another offset number may hold a size that takes a little more.
                let is_idle =
                    idle.get(idle.partition_point(|moves| moves.end <= at)).is_some_and(|moves| moves.contains(&at));
                if is_idle && motion.may_cut() && !motion.is_fast && !motion.is_upright() && !cut.hovers {
                    (cut.contact, cut.finishing) = (Contact::Unknown, true);
                }
                if matches!(motion.kind, MoveKind::Dwell { .. }) && motion.work != Work::Idle {
                    cut.contact = before;
                }
                before = cut.contact;
                visit(motion, &mut found, piece);
            });
        }
        before
    }

    #[inline]
    fn reading_of(&self, id: CutId, motion: &Move, piece: Piece<'_>) -> Settled {
        let ((mut cut, profile), mut unmapped) = (self.pool.cut(id), None);
        if !cut.is_simulated {
            let Cut { contact, finishing, .. } = Cut::without_stock(motion);
            (cut.contact, cut.finishing) = (contact, finishing || cut.finishing);
            unmapped = piece.and_then(|(piece, size)| piece.cut(motion, size, &mut cut));
        }
        let is_surely_air = || motion.is_fast || !motion.may_cut();
        if cut.contact == (Contact::Air { proven: true }) && cut.certainty != Certainty::Proven && !is_surely_air() {
            cut.contact = Contact::Air { proven: false };
        }
        Settled { cut, profile, others: [ProfileId::EMPTY; MOST_OTHERS], unmapped }
    }
}

/// The section holds no cuts of a live tool, so its kind comes from its comments or from the move alone.
fn kind_of_live_tool(motion: &Move, tool: &ToolSpec) -> ToolKind {
    let by_move = if motion.origin == Origin::HoleCycle { ToolKind::Drill } else { ToolKind::EndMill };
    tool.comments.kind.filter(|kind| *kind != ToolKind::Bore).unwrap_or(by_move)
}

fn may_separate(motion: &Move, kind: ToolKind, tool: &ToolSpec) -> bool {
    // A blade whose path only the control knows may go right through.
    let is_blind_blade =
        motion.work == Work::Turning && (kind.is_blade() || tool.comments.parts_off) && motion.diameters().is_none();
    motion.may_separate || (tool.kind == Some(ToolKind::Part) || is_blind_blade) && motion.may_cut()
}
