//! The plan's verdicts, each with its line and tool.

use schemars::JsonSchema;
use serde::Serialize;

use crate::config::ToolKey;
use crate::reason::Reason;
use crate::rewrite::spell;
use crate::solve::{Plan, Verdict};
use crate::study::Study;
use crate::syntax::WordMap;

/// `from` and `to` are the numbers in the program, in its own units.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(super) struct Change {
    pub line: u32,
    pub word: char,
    pub from: f64,
    pub to: f64,
    pub limit: Option<&'static str>,
    #[schemars(with = "Option<String>")]
    pub reason: Option<Reason>,
    pub tool: Option<u32>,
    /// The block had no F; `from` is the one that was in force.
    pub added: bool,
    #[serde(skip)]
    pub key: Option<ToolKey>,
    /// The old and the new word as they are written.
    #[serde(skip)]
    pub text: [String; 2],
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(super) struct Kept {
    pub line: u32,
    pub word: char,
    pub value: Option<f64>,
    pub code: &'static str,
    #[schemars(with = "String")]
    pub reason: Reason,
    /// Where the reason arises, if that is another line.
    pub cause_line: Option<u32>,
    /// The value that the law favours.
    pub advice: Option<f64>,
    #[serde(skip)]
    pub key: Option<ToolKey>,
    #[serde(skip)]
    pub text: String,
}

#[derive(Debug, Clone)]
pub(super) struct Words {
    pub changes: Vec<Change>,
    pub kept: Vec<Kept>,
}

impl Words {
    /// What bounds or keeps each S, with its tool.
    pub fn speed_reasons(&self) -> impl Iterator<Item = (ToolKey, Reason)> {
        let changed =
            self.changes.iter().filter(|change| change.word == 'S').filter_map(|change| change.key.zip(change.reason));
        let kept = self.kept.iter().filter(|kept| kept.word == 'S' && kept.reason != Reason::Best);
        changed.chain(kept.filter_map(|kept| Some((kept.key?, kept.reason))))
    }
}

pub(super) fn list(study: &Study<'_>, plan: &Plan, tools: &WordMap<ToolKey>) -> Words {
    let (document, mut changes, mut kept) = (&study.reading.document, Vec::new(), Vec::new());
    for (id, verdict) in plan.verdicts() {
        let (word, line, key) = (document.word(id), document.line_of(id), tools.get(id).copied());
        let (letter, digits) = (char::from(word.letter), document.show(word.digits));
        let text = crate::diagnostic::printable(&format!("{letter}{digits}"));
        match verdict {
            Verdict::Change { value, decimals, limit } => changes.push(Change {
                line,
                word: letter,
                from: word.number().unwrap_or_default(),
                to: value,
                limit: limit.map(Reason::code),
                reason: limit,
                tool: key.map(|key| key.station),
                added: false,
                key,
                text: [text, format!("{letter}{}", spell(&digits, value, decimals, false))],
            }),
            Verdict::Keep(reason) => {
                let held = study.reading.holds.get(id).filter(|(held, at)| *held == reason && *at != line);
                let cause_line = held.map(|(_, at)| at);
                let advice = if let Reason::Advice(speed) = reason { Some(speed.value()) } else { None };
                kept.push(Kept {
                    line,
                    word: letter,
                    value: word.number(),
                    code: reason.code(),
                    reason,
                    cause_line,
                    advice,
                    key,
                    text,
                });
            }
        }
    }
    for added in &plan.additions {
        let (like, key) = (document.word(added.like), tools.get(added.like).copied());
        let digits = document.show(like.digits);
        changes.push(Change {
            line: document.line(added.block),
            word: 'F',
            from: like.number().unwrap_or_default(),
            to: added.value,
            limit: added.limit.map(Reason::code),
            reason: added.limit,
            tool: key.map(|key| key.station),
            added: true,
            key,
            text: [format!("F{digits}"), format!("F{}", spell(&digits, added.value, added.decimals, false))],
        });
    }
    changes.sort_by_key(|change| change.line);
    Words { changes, kept }
}
