//! What a program shows of itself before it is run: whether it fits the profile's dialect.

use super::command::AXES;
use super::mixed;
use super::written::{Source, Written};
use crate::config::{Code, GMeaning, MMeaning};
use crate::diagnostic::Fault;

/// The first plain sign that the program is in another dialect.
pub(super) fn contradiction(source: Source<'_>) -> Option<Fault> {
    let Source { document, dialect } = source;
    let place = |block: usize| document.content(document.block(block)).span.range();
    let refuse = |block: usize, sign: String, likely: &str| {
        let message = format!("{sign}, but the profile's dialect is {}", dialect.name);
        let help =
            format!("The program looks like {likely}. Use that machine's profile, or add --set dialect={likely}.");
        Fault::new(place(block), message, help)
    };
    let (sign, trade, likely) = if dialect.mill {
        (turning_sign(source), "lathe", "fanuc-lathe-a")
    } else {
        (milling_sign(source), "milling", "fanuc-mill")
    };
    if let Some(block) = sign {
        return Some(refuse(block, format!("this is a {trade} program"), likely));
    }
    // A Fidia switches its tool-centre control on with a bare G96, which would turn a Fanuc's rpm into a surface speed.
    let is_bare = |written: &Written<'_>| written.words.len() <= 2 && written.block.has_only(b"NG");
    if dialect.mill
        && dialect.g(Code::new(b'G', 96.0)).is_none()
        && let Some(bare) = source.with_g_numbers(&[96.0]).find(is_bare)
    {
        let help =
            "edgelife reads Fanuc and Haas programs only. If this is one, declare G96 under `codes` in the profile.";
        return Some(Fault::new(place(bare.block.at), "this looks like a program for another control: Fidia", help));
    }
    if let Some(fault) = mixed::contradiction(source) {
        return Some(fault);
    }
    let rules_for = |code: Code| dialect.contradictions.iter().filter(move |rule| rule.code == code);
    let suspects = source.blocks(source.find(|code| rules_for(code).next().is_some()));
    suspects.filter(|written| !written.block.is_doubtful()).find_map(|written| {
        let is_beside = |letter: char| written.has_any(&[letter as u8]) && (letter != 'S' || !written.has_any(AXES));
        let rule = written.codes(b'G').flat_map(rules_for).find(|rule| rule.beside.is_none_or(is_beside))?;
        let beside = rule.beside.map_or(String::new(), |letter| format!(" {letter}"));
        Some(refuse(written.block.at, format!("{}{beside} belongs to another G-code system", rule.code), &rule.likely))
    })
}

/// The first Y move or length offset of a program that has nothing that only a lathe program has.
fn milling_sign(source: Source<'_>) -> Option<usize> {
    let turns = |block: Written<'_>| {
        block.has_any(b"S") && block.has_g(&[GMeaning::SetPosition, GMeaning::SurfaceSpeed])
            || block.number(b'T').is_some_and(|tool| tool >= 100.0) && !block.has_m(&[MMeaning::ToolChange])
            || block.has_any(b"UW") && block.has_g(&[GMeaning::Home])
    };
    let first_y = source.with_letters(b"Y").find(|block| block.number(b'Y').is_some_and(|y| y != 0.0));
    let first = first_y.or_else(|| source.with_g_numbers(&[43.0]).find(|block| block.has_all(b"HZ")))?;
    (!source.with_letters(b"STUW").any(turns)).then_some(first.block.at)
}

/// The first block that only a lathe program would hold, in a program that never moves Y or that clamps a G96.
fn turning_sign(source: Source<'_>) -> Option<usize> {
    let has_lathe_code = |block: &Written<'_>| {
        block.has_g_number(&[96.0])
            || block.has_g_number(&[50.0]) && block.has_any(b"S")
            || block.has_g_number(&[28.0]) && block.has_any(b"U")
            || block.has_g_number(&[70.0, 71.0, 72.0]) && block.has_all(b"PQ")
    };
    let has_lathe_tool = |block: &Written<'_>| {
        let has_offset = block.words.iter().any(|word| word.letter == b'T' && word.digits.range().len() == 4);
        has_offset && block.number(b'T').is_some_and(|tool| tool % 101.0 == 0.0 && tool > 0.0)
    };
    let by_code = source.with_g_numbers(&[96.0, 50.0, 28.0, 70.0, 71.0, 72.0]).find(has_lathe_code);
    let by_tool = source.with_letters(b"T").find(has_lathe_tool);
    let first = by_code.into_iter().chain(by_tool).map(|written| written.block.at).min()?;
    let clamps = source.with_g_numbers(&[50.0, 92.0]).any(|block| block.has_any(b"S"))
        && source.with_g_numbers(&[96.0]).next().is_some();
    let moves_y = source.with_letters(b"Y").any(|block| block.number(b'Y') != Some(0.0));
    (clamps || !moves_y).then_some(first)
}
