//! Gives each move's cut as it finally stands: what the simulations found, weighed with what the whole file shows of its tool.

use std::collections::BTreeMap;

use super::cut::{Certainty, Contact, Cut};
use super::profile::Profile;
use super::store::{CutId, Pool, ProfileId, RunCuts};
use crate::config::{Job, ToolKey, ToolKind, ToolSpec};
use crate::control::{Move, MoveKind, Reading, Replay, Work};

/// The most readings of a run besides the main one.
const MOST_OTHERS: usize = 3;

/// What the simulations found in all runs of a file.
pub(crate) struct Findings {
    pool: Pool,
    runs: Vec<RunCuts>,
    tools: BTreeMap<ToolKey, ToolRecord>,
}

/// What one move cuts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Settled {
    pub cut: Cut,
    pub profile: ProfileId,
    /// What it meets under other readings, where that differs.
    pub others: [ProfileId; MOST_OTHERS],
}

#[derive(Default, Clone, Copy)]
struct ToolRecord {
    meets_metal: bool,
    is_in_doubt: bool,
}

impl Findings {
    pub(super) fn new(pool: Pool, runs: Vec<RunCuts>, reading: &Reading, job: &Job) -> Self {
        let mut tools: BTreeMap<ToolKey, ToolRecord> = BTreeMap::new();
        for (run, cuts) in reading.runs.iter().zip(&runs) {
            for segment in &run.segments {
                let record = tools.entry(job.key_of(segment.tool)).or_default();
                for id in &cuts.main[segment.moves.clone()] {
                    let (cut, profile) = pool.cut(*id);
                    record.meets_metal |= cut.contact == Contact::Metal || cut.cuts() && profile != ProfileId::EMPTY;
                    record.is_in_doubt |= cut.kind_in_doubt;
                }
            }
        }
        Self { pool, runs, tools }
    }

    /// With the length of the moves that it is of.
    pub fn profile(&self, id: ProfileId) -> (&Profile, f64) {
        self.pool.profile(id)
    }

    /// Visits every move of a run in order.
    pub fn for_each(
        &self,
        reading: &Reading,
        job: &Job,
        run: usize,
        replay: &mut Replay<'_>,
        mut visit: impl FnMut(&Move, Settled),
    ) {
        let any_meets_metal = self.tools.values().any(|record| record.meets_metal);
        let (cuts, mut before) = (&self.runs[run], Contact::None);
        for segments in reading.runs[run].segments.chunk_by(|a, b| a.tool == b.tool) {
            let moves = segments[0].moves.start..segments[segments.len() - 1].moves.end;
            let (tool, record) = (job.tool(segments[0].tool), self.tools[&job.key_of(segments[0].tool)]);
            // A tool that never meets metal shows that the stock is wrong, not that the tool is idle.
            // But one that only sweeps about on a mill, well over where the others cut, is a fan or a brush.
            let mut may_miss_metal = !record.meets_metal;
            if may_miss_metal && any_meets_metal {
                let (mut hovers, mut before) = (true, before);
                reading.replay(run).for_each(moves.clone(), |at, motion| {
                    let cut = self.simulated(cuts, at, motion, &mut before).cut;
                    hovers &= cut.contact == Contact::None || cut.hovers;
                });
                may_miss_metal = !hovers;
            }
            replay.for_each(moves, |at, motion| {
                let mut found = self.simulated(cuts, at, motion, &mut before);
                let cut = &mut found.cut;
                cut.kind_in_doubt = record.is_in_doubt;
                cut.may_separate |= may_separate(motion, cut.kind, tool);
                if may_miss_metal && cut.contact == (Contact::Air { proven: false }) && motion.is_fed() {
                    (cut.contact, cut.finishing) = (Contact::Unknown, true);
                }
                visit(motion, found);
            });
        }
    }

    /// Under all readings. `before` is the contact of the move before, which a dwell shares.
    fn simulated(&self, cuts: &RunCuts, at: usize, motion: &Move, before: &mut Contact) -> Settled {
        let (mut cut, profile) = self.reading_of(cuts.main[at], motion);
        let mut others = [ProfileId::EMPTY; MOST_OTHERS];
        for (ids, slot) in cuts.others.iter().zip(&mut others) {
            let (other, other_profile) = self.reading_of(ids[at], motion);
            if other.is_simulated && cut.contact == (Contact::Air { proven: true }) && other.contact != cut.contact {
                cut.contact = Contact::Air { proven: false };
            }
            if other_profile != profile {
                *slot = other_profile;
            }
        }
        if matches!(motion.kind, MoveKind::Dwell { .. }) && motion.work != Work::Idle {
            cut.contact = *before;
        }
        *before = cut.contact;
        Settled { cut, profile, others }
    }

    fn reading_of(&self, id: CutId, motion: &Move) -> (Cut, ProfileId) {
        let (mut cut, profile) = self.pool.cut(id);
        if !cut.is_simulated {
            let Cut { contact, finishing, .. } = Cut::without_stock(motion);
            (cut.contact, cut.finishing) = (contact, finishing || cut.finishing);
        }
        let is_surely_air = || motion.is_fast || !motion.may_cut();
        if cut.contact == (Contact::Air { proven: true }) && cut.certainty != Certainty::Proven && !is_surely_air() {
            cut.contact = Contact::Air { proven: false };
        }
        (cut, profile)
    }
}

fn may_separate(motion: &Move, kind: ToolKind, tool: &ToolSpec) -> bool {
    // A blade whose path only the control knows may go right through.
    let is_blind_blade =
        motion.work == Work::Turning && (kind.is_blade() || tool.comments.parts_off) && motion.diameters().is_none();
    motion.may_separate || (tool.kind == Some(ToolKind::Part) || is_blind_blade) && motion.may_cut()
}
