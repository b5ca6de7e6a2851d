//! Tells a program for another make of control from a Fanuc program with slips in it.

use std::ops::Range;

use super::causes::{code_of, name_in_letters};
use super::lines::{line_round, lines};
use super::scan::skip_blanks;
use crate::diagnostic::Fault;

/// A file shows what it is early on.
const LINES_SEARCHED: usize = 400;

/// What follows the opening `%` on other controls. Their blocks may well parse, with other meanings.
const HEADERS: [(&str, &str); 5] = [
    ("%_N_", "Siemens"),
    ("%MPF", "Siemens"),
    ("%SPF", "Siemens"),
    ("%PM", "Philips or Maho"),
    ("%MM", "Philips or Maho"),
];

/// Text that no Fanuc block holds. Looked for only once the file has failed to parse.
#[rustfmt::skip]
const MARKS: [(&str, &[&str]); 6] = [
    ("Heidenhain", &["BEGIN PGM", "TOOL CALL", "BLK FORM", "CYCL DEF"]),
    ("Siemens", &[
        "DEF REAL", "DEF INT", "CYCLE8", "CYCLE9", "SUPA", "TRAFOOF", "LIMS=", "CR=", "DIAMON", "WORKPIECE(", "$P_", "$TC_",
    ]),
    ("Okuma", &[".MIN%", ".SSB%", "CALL O", "NLAP", "VLMON", "SB=", "G15 H"]),
    ("MillPlus, by Heidenhain or Maho", &["A5=", "B5=", "C5="]),
    ("LinuxCNC", &["O<", "#<"]),
    ("Citizen, or another with several paths", &["S1=", "S2=", "$1"]),
];

/// A control, and whether a faulty line is written as for it.
type Habit = (&'static str, fn(&[u8]) -> bool);

/// One such line may be a slip, so it takes two.
const HABITS: [Habit; 2] = [
    ("Mitsubishi, or another that names its programs in letters", |line| name_in_letters(line).is_some()),
    ("one that writes X= before a value, as Siemens and Okuma do", assigns_an_axis),
];

/// `faults` are those of parsing `text`.
pub(super) fn recognise(text: &[u8], faults: &[Fault]) -> Option<Fault> {
    let faulty_lines = || faults.iter().map(|fault| line_round(text, fault.span.start));
    // The sound programs of a backup are rewritten, so a sign counts however late in the file it stands.
    let mut searched = lines(text).take(LINES_SEARCHED).map(|line| line.text).chain(faulty_lines());
    if let Some(fault) = searched.find_map(|line| sign_in(text, line, !faults.is_empty())) {
        return Some(fault);
    }
    HABITS.into_iter().find_map(|(make, has_it)| {
        let mut found = faulty_lines().filter(|line| has_it(&text[line.clone()]));
        let (first, _second) = found.next().zip(found.next())?;
        Some(other_control(first, make))
    })
}

/// As in `X=[#1+5]`.
fn assigns_an_axis(line: &[u8]) -> bool {
    let code = code_of(line);
    let is_axis = |at: usize| b"XYZ".contains(&code[at]) && !code[..at].last().is_some_and(u8::is_ascii_alphabetic);
    (1..code.len()).any(|at| code[at] == b'=' && is_axis(at - 1))
}

/// As in `O100 WHILE [#1 LT 5]`. `code` is in upper case.
fn has_o_word(code: &str) -> bool {
    let Some(rest) = code.strip_prefix('O') else { return false };
    let keyword = rest.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start();
    let keyword = keyword.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    ["SUB", "ENDSUB", "CALL", "IF", "ENDIF", "WHILE", "ENDWHILE", "REPEAT", "ENDREPEAT"].contains(&keyword)
}

fn sign_in(text: &[u8], line: Range<usize>, failed_to_parse: bool) -> Option<Fault> {
    let whole = skip_blanks(&text[line.clone()]);
    let start = &whole[..whole.len().min(200)];
    let code = start.split_inclusive(|byte| b"(;".contains(byte)).next().unwrap_or_default();
    let code = String::from_utf8_lossy(code).to_uppercase();
    let numbered = matches!(code.as_bytes(), [b'%', b'0'..=b'9', ..]).then_some("Fagor or older Siemens");
    let okuma =
        (code.starts_with('$') && code.trim_end_matches([' ', '\t', '(', ';']).ends_with('%')).then_some("Okuma");
    let headed = HEADERS.iter().find(|(header, _)| code.starts_with(header)).map(|(_, make)| *make);
    let marked = MARKS.iter().find(|(_, marks)| failed_to_parse && marks.iter().any(|mark| code.contains(mark)));
    let linuxcnc = (failed_to_parse && has_o_word(&code)).then_some("LinuxCNC");
    let make = numbered.or(okuma).or(linuxcnc).or(headed).or(marked.map(|(make, _)| *make))?;
    Some(other_control(line.end - whole.len()..line.end, make))
}

pub(crate) fn other_control(place: Range<usize>, make: &str) -> Fault {
    Fault::new(
        place,
        format!("this looks like a program for another control: {make}"),
        "edgelife reads Fanuc and Haas programs only. Post the part for one of those, or use this file without edgelife.",
    )
}
