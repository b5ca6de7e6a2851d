//! Where things are in a file: its programs and its block numbers.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

use super::written::{Source, Written};
use crate::config::{GMeaning, MMeaning, Units};
use crate::syntax::{Action, Block, Document, Value, Word};

/// A program's O number or `<NAME>`.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ProgramName {
    Number(u32),
    Text(String),
}

impl std::fmt::Display for ProgramName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => write!(f, "O{number:04}"),
            Self::Text(name) => write!(f, "<{name}>"),
        }
    }
}

pub(super) struct Program {
    pub name: Option<ProgramName>,
    pub blocks: Range<usize>,
    /// Another program of the file has its name.
    pub has_namesake: bool,
    /// It is set aside for a fault, and is never run.
    pub is_faulty: bool,
}

impl Program {
    fn new(name: Option<ProgramName>, blocks: Range<usize>) -> Self {
        Self { name, blocks, has_namesake: false, is_faulty: false }
    }
}

impl ProgramName {
    /// What a call's P may name: on a Fanuc the digits before the last four may count the runs.
    pub fn numbered(p: u32) -> [Self; 2] {
        [Self::Number(p), Self::Number(p % 10_000)]
    }

    /// The programs that the literal words of a call may name.
    pub fn called_by(call: &Written<'_>) -> Vec<Self> {
        let mut names = Vec::new();
        for word in &call.words {
            match (word.letter, word.value) {
                (b'P', Value::Number { value, .. }) => names.extend(Self::numbered(value as u32)),
                (_, Value::Name) => names.push(Self::of(word, call.document)),
                _ => {}
            }
        }
        names
    }

    pub fn of(word: &Word, document: &Document) -> Self {
        match word.value {
            Value::Number { value, .. } => Self::Number(value as u32),
            _ => Self::Text(document.show(word.digits).to_uppercase()),
        }
    }
}

pub(super) struct Index {
    pub programs: Vec<Program>,
    /// Each N number with its block, sorted. Most programs never jump, however many numbers they have.
    labels: OnceLock<Vec<(u32, u32)>>,
    /// The blocks with an M2 or M30, and those with an M99.
    ends: Vec<usize>,
    returns: Vec<usize>,
    /// The blocks that state inches, and those that state mm.
    units: [Vec<usize>; 2],
    /// The file has an M6, or a code that the profile declares to be one.
    pub changes_tools: bool,
    /// The P of each spindle that is ever given a surface speed.
    pub spindles_under_g96: BTreeSet<u32>,
}

/// The part of the sorted `places` that lies among `blocks`.
fn among(places: &[usize], blocks: Range<usize>) -> &[usize] {
    let from = &places[places.partition_point(|at| *at < blocks.start)..];
    &from[..from.partition_point(|at| *at < blocks.end)]
}

impl Index {
    pub fn new(source: Source<'_>) -> Self {
        let document = source.document;
        let under_g96 = source.blocks(source.find_g(&[GMeaning::SurfaceSpeed]));
        let mut index = Self {
            spindles_under_g96: under_g96.filter_map(|block| Some(block.number(b'P')? as u32)).collect(),
            units: [GMeaning::Inch, GMeaning::Mm].map(|units| source.find_g(&[units])),
            programs: Vec::new(),
            labels: OnceLock::new(),
            ends: source.find_m(&[MMeaning::End]),
            returns: source.find_m(&[MMeaning::Return]),
            changes_tools: !source.find_m(&[MMeaning::ToolChange]).is_empty()
                || !source.find_g(&[GMeaning::ToolChange]).is_empty(),
        };
        let (mut name, mut start) = (None, 0);
        for block in document.blocks() {
            let Some(word) = document.program_word(block) else { continue };
            // What stands before the first O line belongs to it, unless it is a whole program itself.
            if name.is_some() || index.leaves_among(start..block.at) {
                index.programs.push(Program::new(name, start..block.at));
                start = block.at;
            }
            name = Some(ProgramName::of(&word, document));
        }
        index.programs.push(Program::new(name, start..document.block_count()));
        index.mark_namesakes();
        index
    }

    fn mark_namesakes(&mut self) {
        let mut last_with_name = BTreeMap::new();
        for place in 0..self.programs.len() {
            let Some(name) = self.programs[place].name.clone() else { continue };
            if let Some(earlier) = last_with_name.insert(name, place) {
                (self.programs[earlier].has_namesake, self.programs[place].has_namesake) = (true, true);
            }
        }
    }

    /// A subprogram file with no O line goes by its file name, as `O1000.nc` or `1000`.
    pub fn of_subprogram_file(source: Source<'_>) -> Self {
        let stem = Path::new(&source.document.name).file_stem().unwrap_or_default().to_string_lossy().to_uppercase();
        let (mut index, number) = (Self::new(source), stem.trim_start_matches('O').parse().ok());
        index.programs[0].name.get_or_insert(number.map_or(ProgramName::Text(stem), ProgramName::Number));
        index
    }

    /// The place, among the programs, of the one that holds `block`.
    pub fn place_of(&self, block: usize) -> usize {
        self.programs.partition_point(|program| program.blocks.start <= block).saturating_sub(1)
    }

    pub fn program_at(&self, block: usize) -> &Program {
        &self.programs[self.place_of(block)]
    }

    pub fn program(&self, name: &ProgramName) -> Option<&Program> {
        self.programs.iter().find(|program| program.name.as_ref() == Some(name))
    }

    /// Whether one of `blocks` ends the program or returns from it.
    pub fn leaves_among(&self, blocks: Range<usize>) -> bool {
        !among(&self.ends, blocks.clone()).is_empty() || !among(&self.returns, blocks).is_empty()
    }

    /// The first units that `blocks` state.
    pub fn units_among(&self, blocks: Range<usize>) -> Option<Units> {
        match self.units.each_ref().map(|places| among(places, blocks.clone()).first()) {
            [Some(inch), mm] if mm.is_none_or(|mm| inch <= mm) => Some(Units::Inch),
            [_, mm] => mm.and(Some(Units::Mm)),
        }
    }

    pub fn has_return(&self, program: &Program) -> bool {
        !among(&self.returns, program.blocks.clone()).is_empty()
    }

    /// Whether the program that holds `block` has an M2 or M30.
    pub fn ends_for_good(&self, block: usize) -> bool {
        !among(&self.ends, self.program_at(block).blocks.clone()).is_empty()
    }
}

/// A file that can be run.
#[derive(Clone, Copy)]
pub(super) struct File<'a> {
    pub source: Source<'a>,
    pub index: &'a Index,
}

impl<'a> File<'a> {
    fn labels(self) -> &'a [(u32, u32)] {
        self.index.labels.get_or_init(|| {
            let mut labels: Vec<(u32, u32)> = self.source.labels().map(|(number, at)| (number, at as u32)).collect();
            labels.sort_unstable();
            labels
        })
    }

    /// The last block N`number` before block `split` and the first from there on, in the program that holds `own`.
    fn labels_round(self, number: u32, split: usize, own: usize) -> [Option<usize>; 2] {
        let (labels, program) = (self.labels(), &self.index.program_at(own).blocks);
        let (before, after) = labels.split_at(labels.partition_point(|label| *label < (number, split as u32)));
        [before.last(), after.first()].map(|label| {
            label
                .map(|(found, at)| (*found, *at as usize))
                .filter(|(found, at)| *found == number && program.contains(at))
                .map(|(_, at)| at)
        })
    }

    /// The first block N`number` at or after `from`, in the same program.
    pub fn label_from(self, number: u32, from: usize) -> Option<usize> {
        self.labels_round(number, from, from)[1]
    }

    /// Numbers repeat in real programs: the nearest after block `from`, or else the nearest before.
    pub fn label(self, number: u32, from: usize) -> Option<usize> {
        let [before, after] = self.labels_round(number, from + 1, from);
        after.or(before)
    }

    /// Every numbered block of the program that holds `block`.
    pub fn labelled_blocks(self, block: usize) -> Vec<usize> {
        let program = &self.index.program_at(block).blocks;
        self.labels().iter().map(|(_, at)| *at as usize).filter(|at| program.contains(at)).collect()
    }

    /// The nearest block among `blocks` that holds `action`.
    pub fn find_action(self, mut blocks: impl Iterator<Item = usize>, action: &Action) -> Option<usize> {
        let document = self.source.document;
        blocks.find(|at| document.statement(document.block(*at)).is_some_and(|found| found.actions.contains(action)))
    }

    /// Whether the block brings a tool.
    pub fn calls_a_tool(self, block: &Written<'_>) -> bool {
        let is_mill = self.source.dialect.mill;
        if is_mill && self.index.changes_tools {
            return block.has_m(&[MMeaning::ToolChange]) || block.has_g(&[GMeaning::ToolChange]);
        }
        // T0400 only cancels a lathe's offset.
        block.number(b'T').is_some_and(|tool| tool > 0.0 && (is_mill || tool % 100.0 != 0.0))
    }

    /// Whether a program's last way out is a plain M99, as a subprogram's is.
    pub fn closes_with_return(self, program: &Program) -> bool {
        let certain = |places: &'a [usize]| {
            let blocks = among(places, program.blocks.clone()).iter().map(move |at| self.source.block(*at));
            blocks.filter(|written| !written.block.has_statement() && !written.block.has_skip())
        };
        let first_end = certain(&self.index.ends).next().map_or(usize::MAX, |written| written.block.at);
        let first_return = certain(&self.index.returns).find(|written| written.number(b'P').is_none());
        first_return.is_some_and(|written| written.block.at <= first_end)
    }

    /// Whether a program has more than its name.
    pub fn has_code(self, program: &Program) -> bool {
        let document = self.source.document;
        let is_only_a_name = |block: Block| {
            document.program_word(block).is_some() && !block.has_statement() && document.content(block).words.len() == 1
        };
        document.blocks_in(program.blocks.clone()).any(|block| block.has_code() && !is_only_a_name(block))
    }

    /// Whether it is a subprogram of another in this file. `called` are the file's `called_programs`.
    pub fn is_called(self, program: &Program, called: &BTreeSet<ProgramName>) -> bool {
        self.index.has_return(program) && program.name.as_ref().is_some_and(|name| called.contains(name))
    }

    /// The programs that another program of this file may call, by its literal words.
    pub fn called_programs(self) -> BTreeSet<ProgramName> {
        let source = self.source;
        let mut called = BTreeSet::new();
        for call in source.blocks(source.find_calls()) {
            let names = ProgramName::called_by(&call).into_iter();
            called.extend(names.filter(|name| Some(name) != self.index.program_at(call.block.at).name.as_ref()));
        }
        called
    }
}
