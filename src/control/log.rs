//! The sink for all that a run shows besides its moves: holds, warnings, faults and tool calls, each at its line.
//!
//! Only the first reading keeps any of it. Nothing that is logged steers a run, so a replay makes the same moves.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use super::context::{Context, Place};
use super::index::File;
use crate::config::{Code, Machine, ToolId};
use crate::diagnostic::{Fault, Warnings};
use crate::reason::Reason;
use crate::syntax::{MOST_FAULTS, Span, WordId, WordMap};

/// Loops without end would take nearly all of a fuzzer's time.
const SPARE_BLOCKS: usize = if cfg!(fuzzing) { 2_000 } else { 2_000_000 };
/// The moves of one block are all in memory at once.
const MOST_MOVES_AT_ONCE: usize = 3_000_000;

/// A set of blocks, by their places in the document.
pub(crate) type BlockSet = FixedBitSet;

/// For each word that may never change, the reason and the line where that arises.
#[derive(Debug, Clone, Default)]
pub(crate) struct Holds(WordMap<(Reason, u32)>);

impl Holds {
    pub fn add(&mut self, word: WordId, reason: Reason, line: u32) {
        let held = self.0.or_insert(word, (reason, line));
        *held = (*held).min((reason, line));
    }

    pub fn get(&self, word: WordId) -> Option<(Reason, u32)> {
        self.0.get(word).copied()
    }
}

/// What a run does besides its moves.
#[derive(Debug, Clone, Default)]
pub(crate) struct RunNotes {
    pub tool_changes: usize,
    /// Those that it calls, and those that are in place when it calls a program that cannot be seen.
    pub tools: BTreeSet<ToolId>,
    pub tools_in_unseen_calls: BTreeSet<ToolId>,
    /// Each tool of a mill, with each D that it takes.
    pub radius_offsets: BTreeSet<(u32, u32)>,
    /// A lathe's T has three digits of offset.
    pub has_long_offsets: bool,
    /// It may go round again with no M2 or M30, as bar work does.
    pub may_loop: bool,
    /// What takes time and cannot be timed.
    pub omits: BTreeSet<&'static str>,
    pub(super) arcs: usize,
    /// The line of each arc whose R or centre does not fit its ends.
    pub(super) bad_arcs: Vec<u32>,
}

/// What all runs add to.
#[derive(Default)]
pub(super) struct Findings {
    pub holds: Holds,
    pub warnings: Warnings,
    pub faults: Vec<Fault>,
    missing_settings: Vec<&'static str>,
    pub unknown_m: BTreeMap<Code, u32>,
    pub tool_calls: BTreeSet<(usize, u32)>,
    pub compensated_blocks: BlockSet,
    /// The block-skip switches met so far.
    pub switches: u16,
    /// Some call's program number is not known, so any subprogram may be its target.
    pub computed_call: bool,
    /// Of the run in progress.
    pub notes: RunNotes,
    blocks_run: usize,
    pub moves_made: usize,
    pub gave_up: bool,
}

impl Findings {
    /// Whether a fault is not one program's: a setting is missing, or a limit on the whole file is passed.
    pub fn refuse_the_file(&self) -> bool {
        self.gave_up || !self.missing_settings.is_empty()
    }
}

pub(super) struct Log<'a> {
    pub context: Context<'a>,
    /// The block being carried out. Within a cycle's profile it is not where the flow stands.
    pub place: Place,
    /// The block of the program's own file that is being carried out, or that called the other file; and its line.
    pub own_block: usize,
    pub line: u32,
    /// `None` in a replay.
    pub findings: Option<&'a mut Findings>,
}

impl<'a> Log<'a> {
    pub fn machine(&self) -> &'a Machine {
        self.context.machine
    }

    pub fn file(&self) -> File<'a> {
        self.context.file(self.place.file)
    }

    pub fn in_own_file(&self) -> bool {
        self.place.file == 0
    }

    #[inline]
    pub fn record(&mut self, change: impl FnOnce(&mut Findings)) {
        if let Some(findings) = &mut self.findings {
            change(findings);
        }
    }

    pub fn hold(&mut self, words: impl IntoIterator<Item = WordId>, reason: Reason) {
        let Some(findings) = &mut self.findings else { return };
        for word in words {
            findings.holds.add(word, reason, self.line);
        }
    }

    /// Whether the `switches` that are on pass over what has these `skip` marks.
    pub fn is_skipped(&mut self, skip: u16, switches: u16) -> bool {
        self.record(|findings| findings.switches |= skip);
        skip & switches != 0
    }

    /// Names something that takes time and cannot be timed.
    pub fn omit(&mut self, what: &'static str) {
        self.record(|findings| _ = findings.notes.omits.insert(what));
    }

    pub fn warn(&mut self, code: &'static str, message: impl Into<String>) {
        let line = self.line;
        self.record(|findings| findings.warnings.at(line, code, message));
    }

    fn may_be_remark(&self) -> bool {
        self.context.document.block(self.own_block).is_doubtful()
    }

    /// Refuses the program, unless the block may be only a remark. With no `word` it points at the whole block.
    #[cold]
    pub fn fault(&mut self, word: Option<Span>, message: impl Into<String>, help: impl Into<String>) {
        if !self.may_be_remark() {
            self.refuse(word, message.into(), help.into());
        }
    }

    fn refuse(&mut self, word: Option<Span>, mut message: String, help: String) {
        let own = self.context.document;
        let mut span = own.content(own.block(self.own_block)).span;
        if self.in_own_file() {
            span = word.unwrap_or(span);
        } else {
            let other = self.file().source.document;
            message = format!("in {}, line {}: {message}", other.name, other.line(self.place.block));
        }
        let fault = Fault::new(span.range(), message, help);
        self.record(|findings| {
            if !findings.faults.contains(&fault) && findings.faults.len() < MOST_FAULTS {
                findings.faults.push(fault);
            }
        });
    }

    /// Reported once, at the first word that needs it.
    #[cold]
    pub fn missing_setting(&mut self, word: Span, setting: &'static str, trouble: &str, choice: &str) {
        let is_news = self.findings.as_ref().is_some_and(|findings| !findings.missing_settings.contains(&setting));
        if is_news && !self.may_be_remark() {
            self.record(|findings| findings.missing_settings.push(setting));
            let message = format!("{} {trouble}", self.file().source.document.show(word));
            self.refuse(Some(word), message, format!("Set {setting} in the machine profile, or add {choice}."));
        }
    }

    /// Refuses the program and ends all its runs.
    #[cold]
    pub fn give_up(&mut self, message: String, help: &str) {
        if self.findings.as_mut().is_some_and(|findings| !std::mem::replace(&mut findings.gave_up, true)) {
            self.refuse(None, message, help.to_owned());
        }
    }

    /// Counts a block over all runs, and says whether it may be carried out.
    /// The limits grow with the file, so only a program that runs away meets them, and then within seconds.
    #[inline]
    pub fn spend_block(&mut self) -> bool {
        let Some(findings) = &mut self.findings else { return true };
        let most = (SPARE_BLOCKS + 50 * self.context.document.block_count()).min(50_000_000);
        findings.blocks_run += 1;
        !findings.gave_up && (findings.blocks_run <= most || self.runs_away(most, "blocks"))
    }

    /// As `spend_block`, for a move that joins `in_memory` others.
    #[inline]
    pub fn spend_move(&mut self, in_memory: usize) -> bool {
        let Some(findings) = &mut self.findings else { return true };
        let most = (1_000_000 + 8 * self.context.document.block_count()).min(30_000_000);
        findings.moves_made += 1;
        !findings.gave_up
            && (findings.moves_made <= most || self.runs_away(most, "moves"))
            && (in_memory < MOST_MOVES_AT_ONCE || self.runs_away(MOST_MOVES_AT_ONCE, "moves from one block"))
    }

    #[cold]
    fn runs_away(&mut self, most: usize, what: &str) -> bool {
        let help =
            "Look for a loop whose condition never changes. If the program is really this long, split it by operation.";
        self.give_up(format!("the program has not ended within the limit of {most} {what}"), help);
        false
    }
}
