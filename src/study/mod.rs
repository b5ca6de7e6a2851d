//! A program read, run and cut from its stock, with the model within reach of every row of its table.
//!
//! The rules, the planner and the budget all ask the same thing of a [`Row`]: what happens here at this
//! F and S? They differ only in which F and S they ask about.

mod bending;
mod edge;
pub(crate) mod kept;
mod life_groups;
mod load;
mod row;
mod wear;

use std::sync::Arc;

pub(crate) use edge::Edge;
use life_groups::LifeGroups;
pub(crate) use row::{CutPoint, Row, USUAL_FLUTES};
pub(crate) use wear::{NewTool, Running};

use crate::config::{Job, Machine, ToolKey};
use crate::control::{self, BlockSet, Move, Reading, Regime, Run, Watcher};
use crate::cuts::{Amount, Portions, Table, WordGroups, WordUses};
use crate::diagnostic::{Error, Fault};
use crate::stock::{self, Precision, RawFaces, Survey};
use crate::syntax::{Document, WordId, WordMap};
use crate::tooling;

/// All that is known apart from the program.
#[derive(Debug, Clone)]
pub(crate) struct Shop {
    pub machine: Machine,
    pub job: Job,
    /// Files that the program may call. They are read and never rewritten.
    pub subprograms: Arc<[Document]>,
    /// For a program that has any stated stock.
    pub raw_faces: RawFaces,
    /// With `None`, it suits the size of the program.
    pub precision: Option<Precision>,
}

impl Shop {
    pub fn new(machine: Machine, job: Job) -> Self {
        Self { machine, job, subprograms: Arc::new([]), raw_faces: RawFaces::AsStated, precision: None }
    }

    pub fn run(
        &self,
        document: Document,
        faults: Vec<Fault>,
        watcher: Option<Watcher<'_>>,
    ) -> Result<Reading<'_>, Error> {
        control::read(document, faults, &self.subprograms, &self.machine, self.job.main, watcher)
    }
}

pub(crate) struct Study<'a> {
    pub shop: &'a Shop,
    /// The shop's job, with what the program's comments add to it.
    pub job: Job,
    pub reading: Reading<'a>,
    pub survey: Survey,
    pub groups: WordGroups,
    pub table: Table,
    /// The blocks that `--split-moves` has put before those of the posted program.
    pub pieces: BlockSet,
}

impl<'a> Study<'a> {
    pub fn new(shop: &'a Shop, (document, faults): (Document, Vec<Fault>)) -> Result<Self, Error> {
        let (mut job, mut uses) = (shop.job.for_machine(&shop.machine)?, WordUses::new(&document));
        let mut reading = shop.run(document, faults, uses.are_needed().then_some(&mut |_, moves| uses.add(moves)))?;
        kept::hold(&mut reading, &job.keep);
        let life_groups = LifeGroups::enter(&reading, &mut job);
        tooling::describe(&mut reading, &mut job)?;
        life_groups.share_doubts(&mut reading, &mut job);
        let raw_faces = if job.stocks().next().is_some() { shop.raw_faces } else { RawFaces::AsStated };
        let moves = reading.runs.iter().map(Run::length).sum();
        let precision = shop.precision.unwrap_or(Precision::for_moves(moves));
        let mut groups = WordGroups::new(&reading, &mut uses, &[]);
        let mut findings = stock::survey(&reading, &job, raw_faces, precision);
        let mut table = Table::new(&reading, &job, &groups, &findings, precision);
        if findings.mend_guesses() {
            table = Table::new(&reading, &job, &groups, &findings, precision);
        }
        if groups.mixes(&table.duties) {
            groups = WordGroups::new(&reading, &mut uses, &std::mem::take(&mut table).duties);
            table = Table::new(&reading, &job, &groups, &findings, precision);
        }
        table.duties = Vec::new();
        let survey = findings.into_survey();
        let mut study = Self { shop, job, reading, survey, groups, table, pieces: BlockSet::new() };
        study.calibrate();
        Ok(study)
    }

    pub fn row(&self, place: usize) -> Row<'_> {
        Row::new(&self.table.entries[place], &self.reading, &self.job)
    }

    /// Whether a word stands in a block that the posted program does not have.
    pub fn is_in_piece(&self, word: WordId) -> bool {
        !self.pieces.is_empty() && self.pieces.contains(self.reading.document.block_of(word).at)
    }

    /// Of all runs, in the order of their first moves.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.table.entries.len()).map(|place| self.row(place))
    }

    pub fn rows_of(&self, run: usize) -> impl Iterator<Item = Row<'_>> {
        let before = |run: usize| self.table.entries.partition_point(|entry| entry.run < run);
        (before(run)..before(run + 1)).map(|place| self.row(place))
    }

    /// The rows of a run as a rewrite runs them. One that it runs in several ways comes once for each.
    pub fn rows_after<'s>(&'s self, run: usize, after: &'s Portions) -> impl Iterator<Item = (Row<'s>, Regime)> {
        let before = |run: usize| after.list.partition_point(|portion| self.table.entries[portion.entry].run < run);
        after.list[before(run)..before(run + 1)].iter().map(|portion| {
            let row = Row { amount: portion.amount, ..self.row(portion.entry) };
            (row, row.entry.regime_at(portion.feed_ratio, portion.speed))
        })
    }

    /// For the leader of each group of words, the first tool that cuts with it.
    pub fn tools_of_words(&self) -> WordMap<ToolKey> {
        let mut tools = WordMap::default();
        for row in self.rows().filter(Row::is_evidence) {
            for word in row.words() {
                tools.or_insert(word, row.key());
            }
        }
        tools
    }

    /// The part of its row that one move makes. `at` is its place in the run.
    pub fn row_of_move<'s>(&'s self, run: usize, at: usize, motion: &'s Move) -> Row<'s> {
        Row { motion, amount: Amount::of(motion, None), ..self.row(self.table.places[run][at] as usize) }
    }
}
