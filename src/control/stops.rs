//! What the operator may do at a stop, from the blocks and comments around it: touch the part, or change the tool.

use std::ops::RangeInclusive;

use super::command::AXES;
use super::index::File;
use crate::config::{GMeaning, Group, MMeaning};
use crate::syntax::Document;

/// A tool change that is further off than this many blocks does not belong to the stop.
const TOOL_CHANGE_WITHIN: usize = 40;
/// Comments count from this many blocks before the stop to as many after its tool change.
const COMMENTS_WITHIN: usize = 3;

/// Each is the start of a word; with a space at its end it is the whole word.
#[rustfmt::skip]
const OF_THE_PART: &[&str] = &[
    "PART ", "PARTS ", "WORKPIECE", "PIECE", "BLANK ", "BILLET", "FLIP", "TURN OVER", "TURN IT", "TURN ROUND",
    "TURN AROUND", "END FOR END", "ROTATE", "REVERSE", "INVERT", "INDEX ", "SWAP", "LOAD ", "RELOAD", "UNLOAD",
    "CLAMP", "RECLAMP", "UNCLAMP", "CHUCK", "RECHUCK", "JAW", "VISE", "VICE", "FIXTURE", "PALLET", "REPOSITION",
    "MOVE STOCK", "NEW STOCK", "PULL", "FEED BAR", "SET UP", "SETUP", "OTHER SIDE", "OTHER END", "SECOND SIDE",
    "SECOND END", "SECOND OP", "ND SIDE", "ND END", "ND OP", "SIDE B ", "SIDE TWO", "BACK SIDE", "UPSIDE", "SLIDE ",
    "STAND ", "ON END ", "ON EDGE ", "ON ITS ", "ROLL ", "LAY ", "TIP OVER",
    // Spanish, Portuguese, Italian, French, German, Polish, and Russian in Latin letters.
    "PIEZA", "VOLTE", "GIRAR", "PECA ", "VIRAR", "VIRE ", "PEZZO", "GIRARE", "RETOURN", "TEIL", "WERKST", "UMSPANN",
    "WENDEN", "UMDREH", "DREHEN ", "DETAL", "OBROC", "PEREVER", "PEREVOR", "PEREUST", "ZAGOTOV",
    "SEITE", "RUECKSEITE", "SPANNUNG", "AUFSPANN", "LADO ", "LATO ", "STRONA", "USTANOV", "SECONDA FASE", "SEGUNDA FASE",
];
/// These hold one of the words above, and speak of something else.
#[rustfmt::skip]
const OF_THE_CUT: &[&str] = &[
    "PART OFF", "SPEED CLAMP", "RPM CLAMP", "CLAMP SPEED", "CLAMP RPM", "SPINDLE CLAMP", "ROLL TAP", "ROLL FORM",
    "THREAD ROLL",
];
/// With PART after it, each names a cut. In a longer comment, as `TURN ROUGH PART OVER`, it may be an order.
const CUTS: &[&str] = &["ROUGH", "FINISH", "CHAMFER", "PROFILE", "CONTOUR", "ENGRAVE"];

/// A comment on the M1 itself is an order to the operator. Only these are known to leave the part alone.
const HARMLESS: &[&str] =
    &["OPT", "OP STOP", "TOOL", "INSERT", "CHECK", "INSPECT", "MEASURE", "GAUGE", "CHIP", "COOLANT"];
#[rustfmt::skip]
const OF_A_TOOL_CHANGE: &[&str] = &[
    "TOOL CHANGE", "TOOLCHANGE", "CHANGE TO", "CHANGE THE TOOL", "CHANGE CUTTER", "CHANGE DRILL", "SWAP TOOL", "LOAD TOOL",
    "INSERT TOOL", "NEXT TOOL", "WERKZEUGWECHSEL", "CAMBIO DE HERR", "CAMBIAR HERR", "TROCA",
];

/// Whether a tool change follows the optional stop in `block`, and no comment near it speaks of the part.
pub(super) fn is_for_a_tool_change(file: File<'_>, block: usize, motion: Option<GMeaning>) -> bool {
    let Some(change) = next_tool_change(file, block, motion) else { return false };
    // Fusion names a lathe's part-off operations PART1, PART2 and so on.
    let names_part_off = |comment: &str| {
        let number = comment.strip_prefix("(PART").and_then(|rest| rest.strip_suffix(')'));
        !file.source.dialect.mill && number.is_some_and(|number| number.parse::<u32>().is_ok())
    };
    let is_harmless = |comment: &str| change == block || has_any(&words_of(comment), HARMLESS);
    let near = block.saturating_sub(COMMENTS_WITHIN)..=change + COMMENTS_WITHIN;
    comments_in(file.source.document, block..=block).all(|comment| is_harmless(&comment))
        && !comments_in(file.source.document, near)
            .any(|comment| speaks_of_the_part(&comment) && !names_part_off(&comment))
}

/// Whether a comment at the stop in `block` asks for another tool, and no tool call near it says which.
pub(super) fn asks_for_an_unnamed_tool(file: File<'_>, block: usize, motion: Option<GMeaning>) -> bool {
    let first = block.saturating_sub(COMMENTS_WITHIN);
    comments_in(file.source.document, first..=block + COMMENTS_WITHIN)
        .any(|comment| has_any(&words_of(&comment), OF_A_TOOL_CHANGE))
        && !(first..block).any(|at| file.calls_a_tool(&file.source.block(at)))
        && next_tool_change(file, block, motion).is_none()
}

/// The first comment near `line` that speaks of the part, such as `(FLIP PART)`.
#[cfg(feature = "cli")]
pub(crate) fn comment_on_the_part(document: &Document, line: u32) -> Option<String> {
    let stop = document.first_block_from(line)?;
    let near = stop.saturating_sub(COMMENTS_WITHIN)..=stop + COMMENTS_WITHIN;
    comments_in(document, near).find(|comment| speaks_of_the_part(comment))
}

/// In upper case. A rewrite's own notes name tools and parts per edge, and must not change how the program is read.
fn comments_in(document: &Document, blocks: RangeInclusive<usize>) -> impl Iterator<Item = String> {
    let start = document.block(*blocks.start()).span.start;
    let end = document.block((*blocks.end()).min(document.block_count() - 1)).span.end;
    let spans = [document.comments(), document.remarks()].into_iter().flat_map(move |spans| {
        spans[spans.partition_point(|span| span.start < start)..].iter().take_while(move |span| span.start < end)
    });
    let texts = spans.map(|span| document.show(*span).to_uppercase());
    texts.filter(|text| {
        text.chars().any(|c| c.is_alphabetic() || !c.is_ascii())
            && !text.starts_with("(EL=")
            && !text.starts_with("(EDGELIFE")
    })
}

/// The words of letters, with a space on each side of each.
fn words_of(comment: &str) -> String {
    let words: Vec<&str> = comment.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty()).collect();
    format!(" {} ", words.join(" "))
}

fn has_any(words: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| words.contains(&format!(" {start}")))
}

/// The block of the next tool change, if nothing that could cut comes first.
fn next_tool_change(file: File<'_>, stop: usize, mut motion: Option<GMeaning>) -> Option<usize> {
    let leaves = [MMeaning::Call, MMeaning::LocalCall, MMeaning::ExternalCall, MMeaning::Return, MMeaning::End];
    for at in (stop..file.index.program_at(stop).blocks.end).take(TOOL_CHANGE_WITHIN) {
        let written = file.source.block(at);
        if file.calls_a_tool(&written) && !written.block.has_skip() {
            return Some(at);
        }
        motion = written.group(Group::Motion).or(motion);
        let is_positioning = match written.group(Group::Once) {
            Some(once) => matches!(once, GMeaning::Home | GMeaning::MachinePosition | GMeaning::SetPosition),
            None => motion == Some(GMeaning::Rapid) || at == stop || !written.has_any(AXES),
        };
        let drills = written.group(Group::Hole).is_some_and(|hole| hole != GMeaning::CancelHole);
        let waits = written.has_g(&[GMeaning::Dwell]);
        if !is_positioning && !waits || drills || written.block.has_statement() || written.has_m(&leaves) {
            return None;
        }
    }
    None
}

fn speaks_of_the_part(comment: &str) -> bool {
    let names_a_side = ["OP2", "OP 2", "OP20", "OP-2", "OP #2", "OP-B", "OP B ", "OP B)", "SIDE 2", "SIDE2", "FASE 2"]
        .iter()
        .any(|name| comment.contains(name));
    let words = OF_THE_CUT.iter().fold(words_of(comment), |text, phrase| text.replace(phrase, " "));
    // A comment in another alphabet cannot be read, so it may say anything.
    names_a_side || !comment.is_ascii() || has_any(&words, OF_THE_PART) && !only_names_a_cut(&words)
}

fn only_names_a_cut(words: &str) -> bool {
    match words.split_whitespace().collect::<Vec<_>>()[..] {
        [cut, "PART"] | [cut, "PART", "PROFILE" | "CONTOUR" | "OUTLINE"] => CUTS.contains(&cut),
        _ => false,
    }
}
