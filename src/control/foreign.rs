//! Tells a program for another make of control whose blocks parse as Fanuc ones.
//!
//! No one sign is proof, as builders and posts bend the rules. So the signs are weighed together.

use super::written::{Source, Written};
use crate::config::{GMeaning, Group};
use crate::diagnostic::Fault;
use crate::syntax::{Document, Word, other_control};

/// The weight at which a program is refused.
const ENOUGH: u32 = 4;
const WEIGHT_OF_BAD_ARCS: u32 = 2;
/// A file shows what it is early on.
const BLOCKS_SEARCHED: usize = 5000;

const FAGOR: &str = "Fagor";
const OKUMA: &str = "Okuma";
const SIEMENS: &str = "Siemens";
const GE: &str = "GE, as on a Monarch";
const MAHO: &str = "Philips, Maho or Heidenhain";

struct Sign {
    what: &'static str,
    weight: u32,
    makes: &'static [&'static str],
    is_in: fn(&Written<'_>) -> bool,
}

const SIGNS: &[Sign] = &[
    Sign {
        what: "a tool call such as T1.1",
        weight: 3,
        makes: &[FAGOR],
        is_in: |block| block.number(b'T').is_some_and(|tool| tool < 100.0 && tool.fract() != 0.0),
    },
    Sign {
        what: "a tool call such as T01D01H01",
        weight: 3,
        makes: &[OKUMA],
        is_in: |block| !block.dialect.mill && block.has_all(b"TDH"),
    },
    Sign {
        what: "a tool call such as T1 D1",
        weight: 2,
        makes: &[SIEMENS, FAGOR],
        is_in: |block| block.has_all(b"TD") && !block.has_any(b"H") && block.group(Group::Compensation).is_none(),
    },
    Sign {
        what: "a tool call such as T010101",
        weight: 2,
        makes: &[OKUMA],
        is_in: |block| block.number(b'T').is_some_and(|tool| tool >= 10_101.0 && tool % 10_101.0 == 0.0),
    },
    Sign {
        what: "G70 or G71 as a unit",
        weight: 2,
        makes: &[FAGOR, SIEMENS, GE, MAHO],
        is_in: |block| {
            block.has_g_number(&[70.0, 71.0]) && block.group(Group::Units).is_none() && !block.has_any(b"PQUWRIDL")
        },
    },
    Sign {
        what: "a dwell by F or K",
        weight: 2,
        makes: &[OKUMA, SIEMENS, FAGOR],
        is_in: |block| block.has_g(&[GMeaning::Dwell]) && block.has_any(b"FK") && !block.has_any(b"PXU"),
    },
    Sign {
        what: "a thread's lead in K",
        weight: 2,
        makes: &[FAGOR, SIEMENS],
        is_in: |block| block.has_g_number(&[33.0]) && block.has_any(b"K") && !block.has_any(b"FE"),
    },
    Sign {
        what: "an arc's radius in L",
        weight: 2,
        makes: &[OKUMA],
        is_in: |block| block.has_g_number(&[2.0, 3.0]) && block.has_any(b"L") && !block.has_any(b"IJKR"),
    },
    Sign {
        what: "G15 H or G56 H as an offset",
        weight: 3,
        makes: &[OKUMA],
        is_in: |block| {
            block.has_g_number(&[15.0, 56.0]) && block.has_any(b"H") && block.group(Group::LengthOffset).is_none()
        },
    },
    Sign {
        what: "G86 or G87 as a plain move",
        weight: 2,
        makes: &[GE],
        is_in: |block| {
            let has_no_depth = block.number(b'R').is_some() && block.number(b'R') == block.number(b'Z');
            block.has_g_number(&[86.0, 87.0]) && has_no_depth
        },
    },
    Sign {
        what: "numbers of fixed width such as X0019685",
        weight: 1,
        makes: &[GE],
        is_in: |block| {
            let is_padded = |word: &Word| {
                let digits = block.document.slice(word.digits);
                b"XYZ".contains(&word.letter) && !word.has_point() && digits.len() >= 5 && digits[0] == b'0'
            };
            block.words.iter().any(is_padded)
        },
    },
    Sign {
        what: "a mill's S of two digits",
        weight: 1,
        makes: &[GE],
        is_in: |block| block.dialect.mill && block.number(b'S').is_some_and(|speed| speed > 0.0 && speed < 100.0),
    },
    Sign {
        what: "a tool change with a move and no length offset",
        weight: 1,
        makes: &[GE],
        is_in: |block| block.dialect.mill && block.has_all(b"XYST") && !block.has_any(b"H"),
    },
    Sign {
        what: "G93 as a shift of the zero",
        weight: 2,
        makes: &[MAHO],
        is_in: |block| block.has_g_number(&[93.0]) && block.has_all(b"XYZ") && !block.has_any(b"F"),
    },
    Sign {
        what: "G54 I as a work offset",
        weight: 2,
        makes: &[MAHO],
        is_in: |block| block.has_g_number(&[54.0]) && block.has_any(b"I") && !block.has_any(b"XYZJK"),
    },
];

/// The letters beside these are arguments, which may be anything.
const CALLS: &[GMeaning] = &[GMeaning::MacroCall, GMeaning::ModalMacro, GMeaning::DataInput, GMeaning::Arguments];

/// The signs that a file holds, each with its first block.
pub(super) struct Evidence(Vec<(&'static Sign, usize)>);

impl Evidence {
    pub fn of(source: Source<'_>) -> Self {
        let mut found: Vec<(&'static Sign, usize)> = Vec::new();
        for block in source.document.blocks().take(BLOCKS_SEARCHED).filter(|block| !block.is_doubtful()) {
            let written = source.block(block.at);
            for sign in SIGNS.iter().filter(|sign| (sign.is_in)(&written) && !written.has_g(CALLS)) {
                if found.iter().all(|(known, _)| known.what != sign.what) {
                    found.push((sign, block.at));
                }
            }
        }
        Self(found)
    }

    /// The refusal, if the signs are enough.
    pub fn verdict(&self, document: &Document, has_many_bad_arcs: bool) -> Option<Fault> {
        let weight_for = |make: &str| -> u32 {
            self.0.iter().filter(|(sign, _)| sign.makes.contains(&make)).map(|(sign, _)| sign.weight).sum()
        };
        let of_arcs = if has_many_bad_arcs { WEIGHT_OF_BAD_ARCS } else { 0 };
        if self.0.iter().map(|(sign, _)| sign.weight).sum::<u32>() + of_arcs < ENOUGH {
            return None;
        }
        let makes = [FAGOR, OKUMA, SIEMENS, GE, MAHO];
        let most = makes.into_iter().map(weight_for).max()?;
        let likely: Vec<&str> = makes.into_iter().filter(|make| weight_for(make) == most).collect();
        let mut signs: Vec<String> =
            self.0.iter().map(|(sign, at)| format!("{} (line {})", sign.what, document.line(*at))).collect();
        signs.extend(has_many_bad_arcs.then(|| "many impossible arcs".to_owned()));
        let first = document.content(document.block(self.0.first()?.1));
        let mut fault = other_control(first.span.range(), &likely.join(" or "));
        fault.help = format!("It has {}. {}", signs.join(", "), fault.help);
        Some(fault)
    }
}
