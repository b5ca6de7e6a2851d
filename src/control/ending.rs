//! Tells a whole program from one that is cut short, or still being written.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use super::index::{Index, Program, ProgramName};
use super::jumps::needed_numbers;
use super::written::{Source, Written};
use crate::config::{Dialect, GMeaning, MMeaning};
use crate::syntax::{Action, Block, Document};

const ENDS: [MMeaning; 2] = [MMeaning::End, MMeaning::Return];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Its closing `%`. Or it opens with none, its last line is whole and ends a program, and it has all that it calls.
    Sure,
    /// It has an end, but more may follow.
    Likely,
    Missing {
        has_opened: bool,
    },
}

/// The watcher asks before it knows the machine. All dialects end and call a program alike.
fn source_of(document: &Document) -> Source<'_> {
    static DIALECT: LazyLock<Dialect> = LazyLock::new(|| Dialect::named("fanuc-mill").unwrap_or_default());
    Source { document, dialect: &DIALECT }
}

fn does_something(block: &Block) -> bool {
    block.has_statement() || !block.has_only(b"N")
}

fn surely_ends(mut block: Written<'_>) -> bool {
    block.words.retain(|word| word.skip == 0);
    block.has_m(&ENDS)
}

pub(crate) fn ending(document: &Document) -> Ending {
    let missing = Ending::Missing { has_opened: document.is_opened };
    let Some(last) = document.blocks().rfind(does_something) else { return missing };
    if document.is_closed {
        return Ending::Sure;
    }
    // It is closed, and has notes or more programs after that.
    if document.text[last.span.end as usize..].split(|byte| b"\r\n".contains(byte)).any(|line| line.starts_with(b"%")) {
        return Ending::Likely;
    }
    let source = source_of(document);
    let Some(end) = source.find_m(&ENDS).into_iter().rfind(|at| surely_ends(source.block(*at))) else { return missing };
    let needed = needed_numbers(source);
    let labels = if needed.is_empty() { Vec::new() } else { source.labels().collect() };
    if end != last.at {
        let starts_a_program =
            document.blocks_in(end + 1..last.at + 1).any(|block| document.program_word(block).is_some());
        let is_jumped_to = labels.iter().any(|(number, at)| *at > end && needed.contains(number));
        return if document.is_opened || starts_a_program || is_jumped_to { missing } else { Ending::Likely };
    }
    let present: BTreeSet<u32> = labels.iter().map(|(number, _)| *number).collect();
    let lacks_something = !needed.is_subset(&present) || !absent_programs(document).is_empty();
    match (document.is_opened, lacks_something) {
        (true, true) => missing,
        (false, false) if has_whole_last_line(&document.text) => Ending::Sure,
        _ => Ending::Likely,
    }
}

/// Whether a transfer was broken off although the file has a closing `%`. A DNC program may add one, and so does a second
/// try that is appended. It shows as a program that moves and has no end: the last, or one whose number comes again.
pub(crate) fn is_broken_off(document: &Document) -> bool {
    let source = source_of(document);
    let (index, moves) = (Index::new(source), source.find_g(&[GMeaning::Rapid, GMeaning::Line]));
    let is_cut = |program: &Program| {
        let last = document.blocks_in(program.blocks.clone()).rfind(does_something);
        let statement = last.and_then(|block| document.statement(block));
        let is_a_loop = statement.is_some_and(|found| matches!(found.actions[..], [.., Action::Goto(_)]));
        moves.iter().any(|at| program.blocks.contains(at)) && !index.leaves_among(program.blocks.clone()) && !is_a_loop
    };
    // Some hand-written programs end in M5 and the %.
    let last_block = document.blocks().rfind(does_something);
    let stops_spindle = last_block.is_some_and(|last| source.block(last.at).has_m(&[MMeaning::SpindleStop]));
    index.programs.iter().any(|program| program.has_namesake && is_cut(program))
        || !stops_spindle && index.programs.last().is_some_and(is_cut)
        || has_cut_program_after_closing(document)
}

fn has_cut_program_after_closing(document: &Document) -> bool {
    let blocks_end = document.blocks().next_back().map_or(0, |block| block.span.end as usize);
    let after = &document.text[blocks_end..];
    let Some(mark) = memchr::memrchr(b'%', after) else { return false };
    Document::parse_past_faults("", &after[mark + 1..])
        .is_ok_and(|(rest, _)| first_program(&rest).is_some() && matches!(ending(&rest), Ending::Missing { .. }))
}

/// Without its line end, an M2 may be the start of an M29. NULs may be room that a copy has yet to fill.
fn has_whole_last_line(text: &[u8]) -> bool {
    matches!(text.last(), Some(b'\n' | b'\r' | b';' | 0x14 | 0x1A))
}

/// The programs that the file calls and does not hold, each by every name that its call may mean.
pub(crate) fn absent_programs(document: &Document) -> Vec<String> {
    let source = source_of(document);
    let calls = source.find_calls();
    if calls.is_empty() {
        return Vec::new();
    }
    let names = document.blocks().filter_map(|block| document.program_word(block));
    let present: BTreeSet<ProgramName> = names.map(|word| ProgramName::of(&word, document)).collect();
    let mut absent = BTreeSet::new();
    for call in source.blocks(calls) {
        let meanings = ProgramName::called_by(&call);
        if !meanings.iter().any(|name| present.contains(name)) {
            absent.extend(meanings);
        }
    }
    absent.iter().map(ProgramName::to_string).collect()
}

/// The O number or name with which the file's blocks start.
pub(crate) fn first_program(document: &Document) -> Option<String> {
    let word = document.program_word(document.blocks().find(does_something)?)?;
    Some(ProgramName::of(&word, document).to_string())
}

/// Whether it has an M2 or M30, and so is more than subprograms.
pub(crate) fn has_main_program(document: &Document) -> bool {
    !source_of(document).find_m(&[MMeaning::End]).is_empty()
}
