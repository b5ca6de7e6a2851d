//! Lathe programs that mix two G-code systems: the rpm clamp of system A, G50 S, with the modes of system B.

use super::command::AXES;
use super::written::{Source, Written};
use crate::config::{Code, Dialect, GMeaning, Group};
use crate::diagnostic::Fault;
use crate::syntax::{Block, Document, WordId};

/// The dialect that has G50 S, and in which a profile can declare the rest.
const BASE: &str = "fanuc-lathe-a";

/// A greater F is by the minute, in either unit.
const MOST_PER_REV: f64 = 5.0;
const WORDS_SEARCHED: usize = 10;

/// The number of a G code, and what a profile must declare it to mean.
type Declaration = (f64, GMeaning);

/// The settings, such as `codes.G95=per-rev`, that a program which mixes the systems needs over `fanuc-lathe-a`.
/// Any other program needs none.
pub(crate) fn mixed_system_settings(document: &Document) -> Vec<String> {
    let dialect = Dialect::named(BASE).unwrap_or_default();
    declarations(Source { document, dialect: &dialect }).into_iter().map(setting).collect()
}

/// The refusal of a program that mixes the systems, unless the profile has declared the codes that it uses.
pub(super) fn contradiction(source: Source<'_>) -> Option<Fault> {
    let Source { document, dialect } = source;
    let lacks = |(number, meaning): &Declaration| {
        dialect.g(Code::new(b'G', *number)).is_none_or(|(_, declared)| declared != *meaning)
    };
    let mut needed = declarations(source);
    if needed.is_empty() {
        return box_cycle_read_as_a_mode(source);
    }
    let lacks_clamp = lacks(&(50.0, GMeaning::SetPosition));
    let mut numbers: Vec<f64> = needed.iter().filter(|one| lacks(one)).map(|(number, _)| *number).collect();
    if lacks_clamp {
        numbers = vec![50.0];
    } else {
        needed.retain(lacks);
    }
    let first = sure_blocks(source, &numbers).next()?;
    let code = first.codes(b'G').find(|code| numbers.contains(&code.number()))?;
    let message = format!(
        "this program mixes two G-code systems: it has G50 S of system A and modes of system B. {code} has another meaning, or none, in {}",
        dialect.name
    );
    let base = lacks_clamp.then(|| format!("dialect={BASE}"));
    let flags = base.into_iter().chain(needed.iter().copied().map(setting)).map(|setting| format!("--set {setting}"));
    let codes: Vec<String> = needed.iter().map(|(number, meaning)| format!("G{number}: {meaning}")).collect();
    let help = format!(
        "If the control accepts this mix, add {} or put {}`codes: {{{}}}` in the machine profile.",
        flags.collect::<Vec<_>>().join(" "),
        if lacks_clamp { format!("`dialect: {BASE}` and ") } else { String::new() },
        codes.join(", "),
    );
    Some(Fault::new(document.content(first.block).span.range(), message, help))
}

/// The refusal of a plain program of system A, under a profile that has declared the codes of its box cycles as modes.
fn box_cycle_read_as_a_mode(source: Source<'_>) -> Option<Fault> {
    let Source { document, dialect } = source;
    let meaning = |number: f64| dialect.g(Code::new(b'G', number)).map(|(_, meaning)| meaning);
    let has_modes_of_b = || sure_blocks(source, &[91.0, 95.0]).next().is_some();
    if dialect.mill || meaning(50.0) != Some(GMeaning::SetPosition) || has_modes_of_b() {
        return None;
    }
    let modes = [(90.0, GMeaning::Absolute), (94.0, GMeaning::PerMinute)];
    let (number, mode, first) = modes.into_iter().find_map(|(number, mode)| {
        // A program that sets the mode anywhere knows it as one.
        if meaning(number) != Some(mode) || sure_blocks(source, &[number]).any(is_no_cycle) {
            return None;
        }
        Some((number, mode, sure_blocks(source, &[number]).find(is_like_a_box)?))
    })?;
    let message = format!("G{number} looks like a box cycle of system A here, but the profile declares it as `{mode}`");
    let help =
        format!("The program may be for another machine. Use a profile that does not have G{number} under `codes`.");
    Some(Fault::new(document.content(first.block).span.range(), message, help))
}

/// A box cycle needs a corner, and no other way of moving in its block.
fn is_no_cycle(block: Written<'_>) -> bool {
    !block.has_any(AXES) || block.has_g_number(&[0.0, 1.0, 2.0, 3.0, 28.0])
}

fn is_like_a_box(block: &Written<'_>) -> bool {
    block.has_any(b"XU") && block.has_any(b"ZW") && block.number(b'F').is_some_and(|feed| feed <= MOST_PER_REV)
}

fn setting((number, meaning): Declaration) -> String {
    format!("codes.G{number}={meaning}")
}

/// Text after `;` may be only a remark.
fn sure_blocks<'a>(source: Source<'a>, numbers: &[f64]) -> impl Iterator<Item = Written<'a>> + use<'a> {
    source.with_g_numbers(numbers).filter(|written| !written.block.is_doubtful())
}

fn declarations(source: Source<'_>) -> Vec<Declaration> {
    let with = |number: f64| sure_blocks(source, &[number]);
    if source.dialect.mill || !with(50.0).any(|block| block.has_any(b"S")) {
        return Vec::new();
    }
    // A G94 that is copied into a first line from a mill's program has feeds per revolution after it.
    let is_by_minute = |block: Written<'_>| {
        next_feed(source, block.block).is_some_and(|feed| feed > MOST_PER_REV) && is_no_cycle(block)
    };
    // A Haas taps with G95.
    let has_feed_modes = !source.dialect.haas && (with(95.0).next().is_some() || with(94.0).any(is_by_minute));
    let has_g91 = with(91.0).next().is_some();
    let clamps_with_g92 = with(92.0).any(|block| block.has_any(b"S") && !block.has_any(AXES));
    if !has_feed_modes && !has_g91 && !clamps_with_g92 {
        return Vec::new();
    }
    let mut needed = Vec::new();
    if has_g91 || with(90.0).any(is_no_cycle) {
        needed.extend([(90.0, GMeaning::Absolute), (91.0, GMeaning::Incremental)]);
    }
    if clamps_with_g92 {
        needed.push((92.0, GMeaning::SetPosition));
    }
    if has_feed_modes || !source.dialect.haas && with(94.0).any(is_no_cycle) {
        needed.extend([(94.0, GMeaning::PerMinute), (95.0, GMeaning::PerRev)]);
        // Where these stand only beside hole cycles, they say where the drill returns to, as in system B.
        let mut returns = sure_blocks(source, &[98.0, 99.0]).peekable();
        if returns.peek().is_some() && returns.all(|block| block.group(Group::Hole).is_some() && block.has_any(AXES)) {
            needed.extend([(98.0, GMeaning::ReturnToStart), (99.0, GMeaning::ReturnToR)]);
        }
    }
    needed
}

/// The first F from `block` on.
fn next_feed(source: Source<'_>, block: Block) -> Option<f64> {
    let document = source.document;
    let mut words = (block.words_before..document.word_count() as u32).map(WordId).take(WORDS_SEARCHED);
    document.word(words.find(|word| document.letter(*word) == b'F')?).number()
}
