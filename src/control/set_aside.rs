//! The programs of a file that are left as they are while the others are done: each that has a fault, each whose
//! number is called and is another's too, and all that those may call (safety rule 3).

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::context::Context;
use super::index::{File, Index, Program};
use super::log::{BlockSet, Holds};
use super::reach::Reach;
use super::written::Source;
use crate::config::Dialect;
use crate::diagnostic::{Error, Fault, Warnings};
use crate::reason::Reason;
use crate::syntax::{Document, MOST_FAULTS, Span};

/// The code of the warning that names a faulty program.
pub(crate) const FAULTY_PROGRAM: &str = "faulty-program";

/// Programs go by their places in the file, which a rewrite does not change.
#[derive(Debug, Clone, Default)]
pub(crate) struct SetAside {
    /// Each with its faults, in file order.
    faulty: BTreeMap<usize, Vec<Fault>>,
    /// Every program that stays, with the reason and the line where that arises.
    kept: BTreeMap<usize, (Reason, u32)>,
}

impl SetAside {
    /// `None` if the `faults` leave no main program to do.
    pub(super) fn of(context: Context<'_>, faults: &[Fault]) -> Option<Self> {
        let (file, document, mut found) = (context.file(0), context.document, Self::default());
        if faults.len() >= MOST_FAULTS || !faults.is_empty() && file.index.programs.len() == 1 {
            return None;
        }
        let block_of = |fault: &Fault| document.block_at(fault.span.start as u32);
        for fault in faults {
            found.faulty.entry(file.index.place_of(block_of(fault))).or_default().push(fault.clone());
        }
        let mut unseen = Vec::new();
        for (place, own) in &mut found.faulty {
            own.sort_by_key(|fault| fault.span.start);
            let line = document.line(block_of(&own[0]));
            found.kept.insert(*place, (Reason::FaultyProgram, line));
            unseen.push((*place, Reason::FaultyCall, line));
            // After a program with no end, the O may be a slip in the middle of that one.
            let has_no_end = |earlier: &usize| !file.index.leaves_among(file.index.programs[*earlier].blocks.clone());
            unseen
                .extend((0..*place).rev().take_while(has_no_end).map(|earlier| (earlier, Reason::FaultyProgram, line)));
        }
        for place in called_namesakes(file) {
            unseen.push((place, Reason::SharedNumber, document.line(file.index.programs[place].blocks.start)));
        }
        if unseen.is_empty() {
            return Some(found);
        }
        let mut reach = Reach::new(context);
        for (start, reason, line) in unseen {
            for place in reach.from(start) {
                found.kept.entry(place).or_insert((reason, line));
            }
        }
        (faults.is_empty() || found.leaves_a_main_program(context)).then_some(found)
    }

    /// One that closes with M99 may be only a subprogram, so it counts where the job says so, or where all do.
    fn leaves_a_main_program(&self, context: Context<'_>) -> bool {
        let (file, programs) = (context.file(0), &context.indexes[0].programs);
        let called = file.called_programs();
        let is_main = |place: &usize| {
            let program = &programs[*place];
            !file.is_called(program, &called) && (self.faulty.contains_key(place) || file.has_code(program))
        };
        let mut mains: Vec<usize> = (0..programs.len()).filter(is_main).collect();
        let ends_for_good = |place: &usize| !file.closes_with_return(&programs[*place]);
        if !context.is_main && mains.iter().any(ends_for_good) {
            mains.retain(ends_for_good);
        }
        mains.iter().any(|place| !self.kept.contains_key(place))
    }

    /// Keeps the faulty programs from being run.
    pub(super) fn mark(&self, index: &mut Index) {
        for (place, program) in index.programs.iter_mut().enumerate() {
            program.is_faulty = self.faulty.contains_key(&place);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// Why the words of a block stay, if they do.
    pub(super) fn reason_at(&self, index: &Index, block: usize) -> Option<(Reason, u32)> {
        self.kept.get(&index.place_of(block)).copied()
    }

    /// Holds every word of these programs, and gives their blocks.
    pub(super) fn hold(&self, file: File<'_>, holds: &mut Holds) -> BlockSet {
        let (document, mut blocks) = (file.source.document, BlockSet::new());
        for (place, (reason, line)) in &self.kept {
            for block in document.blocks_in(file.index.programs[*place].blocks.clone()) {
                blocks.grow_and_insert(block.at);
                for word in block.word_ids() {
                    holds.add(word, *reason, *line);
                }
            }
        }
        blocks
    }

    pub(super) fn warn(&self, file: File<'_>, warnings: &mut Warnings) {
        let document = file.source.document;
        for (place, faults) in &self.faulty {
            let name = file.index.programs[*place].name.as_ref();
            let name = name.map_or("The first program".to_owned(), ToString::to_string);
            let Fault { span, message, help } = &faults[0];
            let (text, line) = (document.show(Span::new(span.start, span.end)), self.kept[place].1);
            let more =
                if faults.len() > 1 { format!(" It has {} faults in total.", faults.len()) } else { String::new() };
            let message = format!(
                "{name} has a fault on line {line}, at `{text:.40}`: {message}. {help}{more} That program, and any that it may call, is not changed and is not in the figures."
            );
            warnings.at(line, FAULTY_PROGRAM, message);
        }
    }

    /// The blocks of each of these programs in `document`, which is the file or a rewrite of it.
    pub fn blocks_in(&self, document: &Document, dialect: &Dialect) -> Vec<Range<usize>> {
        if self.is_empty() {
            return Vec::new();
        }
        let programs = Index::new(Source { document, dialect }).programs;
        self.kept.keys().filter_map(|place| Some(programs.get(*place)?.blocks.clone())).collect()
    }

    /// Parses a rewrite of the file, and refuses it for a fault in any other program. Each of these programs is given
    /// a fault, even if only a run would show one, so that the rewrite is run in step with its original.
    pub fn parse_rewrite(
        &self,
        name: &str,
        bytes: Cow<'_, [u8]>,
        dialect: &Dialect,
    ) -> Result<(Document, Vec<Fault>), Error> {
        let (document, faults) = Document::parse_past_faults(name, bytes)?;
        if self.faulty.is_empty() {
            document.check(faults)?;
            return Ok((document, Vec::new()));
        }
        let index = Index::new(Source { document: &document, dialect });
        let place_of = |fault: &Fault| index.place_of(document.block_at(fault.span.start as u32));
        document.check(faults.into_iter().filter(|fault| !self.faulty.contains_key(&place_of(fault))).collect())?;
        let known = self.faulty.iter().filter_map(|(place, own)| {
            let first = document.blocks_in(index.programs.get(*place)?.blocks.clone()).next()?;
            Some(Fault { span: first.span.range(), ..own[0].clone() })
        });
        let known = known.collect();
        Ok((document, known))
    }
}

/// In a backup of several folders, there is no telling which of two programs with one number a call finds.
fn called_namesakes(file: File<'_>) -> Vec<usize> {
    let programs = &file.index.programs;
    let called =
        if programs.iter().any(|program| program.has_namesake) { file.called_programs() } else { BTreeSet::new() };
    let is_one =
        |program: &Program| program.has_namesake && program.name.as_ref().is_some_and(|name| called.contains(name));
    (0..programs.len()).filter(|place| is_one(&programs[*place])).collect()
}
