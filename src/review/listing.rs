//! The program before and after, a block to a row. A row is worded only when the page scrolls to it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::config::{KeptWord, ToolKey};
use crate::control::BlockSet;
use crate::diagnostic::printable;
use crate::picture::track::Track;
use crate::reason::Reason;
use crate::render::Report;
use crate::render::review::{NewWord, why_changed, why_kept};
use crate::solve::{Aim, Plan, Verdict};
use crate::study::{Study, kept};
use crate::syntax::{Document, Span, WordId, WordMap, first_where};

const MOST_ROWS_AT_ONCE: usize = 500;
/// A longer stretch of text between two words is cut short.
const LONGEST_TEXT: usize = 400;
const MOST_WORDS_IN_A_ROW: usize = 20;

/// What the sentences of a row rest on.
#[derive(Clone, Copy)]
pub(super) struct Grounds<'a> {
    pub track: &'a Track,
    pub aim: &'a Aim,
    pub report: &'a Report,
}

pub(super) struct Listing {
    posted: Document,
    rewritten: Document,
    plan: Plan,
    pieces: BlockSet,
    /// By the words of `posted`.
    tools: Vec<Option<ToolKey>>,
    kept: WordMap<KeptWord>,
    /// In order.
    changed_rows: Vec<u32>,
}

#[derive(Serialize)]
pub(super) struct Row {
    line: u32,
    /// A block that is added has none.
    before: Vec<Text>,
    after: Vec<Text>,
    pub words: Vec<Word>,
}

#[derive(Serialize)]
struct Text {
    text: String,
    /// Only an F or S word has this.
    is_changed: Option<bool>,
}

#[derive(Serialize)]
pub(super) struct Word {
    sentence: String,
    is_changed: bool,
    tool: Option<String>,
    /// The entry of the job's `keep` that holds it, or that would.
    keep: Option<Keep>,
    /// What would allow more: in words, or as the field of the form.
    remedy: Option<&'static str>,
    pub field: Option<String>,
    #[serde(skip)]
    pub reason: Option<Reason>,
    #[serde(skip)]
    pub tool_key: Option<ToolKey>,
}

#[derive(Serialize)]
struct Keep {
    line: u32,
    word: String,
    is_kept: bool,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Sought {
    ChangeFrom(usize),
    ChangeBefore(usize),
    WordFrom(usize),
    Line(u32),
}

fn words_in(document: &Document, block: usize) -> impl Iterator<Item = WordId> + use<> {
    let first_from =
        |block| first_where(document.word_count(), |word| document.block_of(WordId(word as u32)).at >= block);
    (first_from(block)..first_from(block + 1)).take(MOST_WORDS_IN_A_ROW).map(|word| WordId(word as u32))
}

fn remedy_on_page(reason: Reason) -> Option<&'static str> {
    match reason {
        Reason::Knee | Reason::NoSureGain | Reason::Advice(_) => Some("tick \"Trust the life estimate\" under Choice"),
        _ => reason.remedy(),
    }
}

fn text_of(document: &Document, word: WordId) -> String {
    shown(&document.text[document.word(word).span().range()])
}

fn shown(bytes: &[u8]) -> String {
    let text = printable(&String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST_TEXT)]));
    if bytes.len() > LONGEST_TEXT { text + "…" } else { text }
}

/// A block's text, cut at these words.
fn texts(document: &Document, block: usize, words: impl Iterator<Item = (WordId, bool)>) -> Vec<Text> {
    let block = document.block(block);
    let (mut at, end) = (block.span.start as usize, block.span.start as usize + document.length_of(block));
    let plain = |bytes: Range<usize>| Text { text: shown(&document.text[bytes]), is_changed: None };
    let mut texts = Vec::new();
    for (word, is_changed) in words {
        let Span { start, end } = document.word(word).span();
        texts.extend([plain(at..start as usize), Text { text: text_of(document, word), is_changed: Some(is_changed) }]);
        at = end as usize;
    }
    texts.push(plain(at..end.max(at)));
    texts
}

impl Listing {
    pub fn new(study: &Study<'_>, rewritten: &Document, plan: Plan) -> Self {
        let (posted, mut tools_of_leaders) = (&study.reading.document, study.tools_of_words());
        // A word that only moves a tool in air is that tool's too.
        for row in study.rows().filter(|row| row.motion.is_fed()) {
            for word in row.words() {
                tools_of_leaders.or_insert(word, row.key());
            }
        }
        let words = (0..posted.word_count() as u32).map(WordId);
        let mut kept = WordMap::default();
        for (entry, found) in study.job.keep.iter().zip(kept::find(posted, &study.job.keep)) {
            for word in found.words() {
                kept.or_insert(*word, *entry);
            }
        }
        let differs = |at: &usize| posted.slice(posted.block(*at).span) != rewritten.slice(rewritten.block(*at).span);
        Self {
            changed_rows: (0..posted.block_count()).filter(differs).map(|at| at as u32).collect(),
            tools: words.map(|word| tools_of_leaders.get(study.groups.leader(word)).copied()).collect(),
            posted: posted.clone(),
            rewritten: rewritten.clone(),
            pieces: study.pieces.clone(),
            plan,
            kept,
        }
    }

    pub fn row_count(&self) -> usize {
        self.posted.block_count()
    }

    pub fn find(&self, sought: Sought) -> Option<usize> {
        let changes_before = |row: usize| self.changed_rows.partition_point(|changed| (*changed as usize) < row);
        match sought {
            Sought::ChangeFrom(row) => self.changed_rows.get(changes_before(row)).map(|row| *row as usize),
            Sought::ChangeBefore(row) => self.changed_rows[..changes_before(row)].last().map(|row| *row as usize),
            Sought::WordFrom(row) => {
                let row_of = |word: usize| self.rewritten.block_of(WordId(word as u32)).at;
                let word = first_where(self.rewritten.word_count(), |word| row_of(word) >= row);
                (word < self.rewritten.word_count()).then(|| row_of(word))
            }
            Sought::Line(line) => self.posted.first_block_from(line).or(self.row_count().checked_sub(1)),
        }
    }

    pub fn rows(&self, from: usize, count: usize, grounds: Grounds<'_>) -> Vec<Row> {
        (from..self.row_count()).take(count.min(MOST_ROWS_AT_ONCE)).map(|block| self.row(block, grounds)).collect()
    }

    fn row(&self, block: usize, grounds: Grounds<'_>) -> Row {
        let is_piece = self.pieces.contains(block);
        let mut old_words = words_in(&self.posted, block).peekable();
        let (mut before, mut after, mut words) = (Vec::new(), Vec::new(), Vec::new());
        for new in words_in(&self.rewritten, block) {
            let own = old_words.next_if(|old| self.posted.letter(*old) == self.rewritten.letter(new));
            let Some((old, verdict)) = own.map(|old| (old, self.plan.verdict(old))).or_else(|| self.addition(block))
            else {
                continue;
            };
            let word = self.word(old, new, verdict, own.is_none() || is_piece, grounds);
            before.extend(own.map(|old| (old, word.is_changed)));
            after.push((new, word.is_changed));
            words.push(word);
        }
        Row {
            line: self.posted.line(block),
            before: if is_piece { Vec::new() } else { texts(&self.posted, block, before.into_iter()) },
            after: texts(&self.rewritten, block, after.into_iter()),
            words,
        }
    }

    /// The F that was in force in a block that has got one of its own.
    fn addition(&self, block: usize) -> Option<(WordId, Verdict)> {
        let place = self.plan.additions.binary_search_by_key(&block, |added| added.block).ok()?;
        let added = self.plan.additions[place];
        Some((added.like, Verdict::Change { value: added.value, decimals: added.decimals, limit: added.limit }))
    }

    fn word(&self, old: WordId, new: WordId, verdict: Verdict, is_added: bool, grounds: Grounds<'_>) -> Word {
        let Grounds { track, aim, report } = grounds;
        let (old_text, old_value) = (text_of(&self.posted, old), self.posted.word(old).number().map(f64::abs));
        let (letter, tool_key) = (self.posted.letter(old), self.tools[old.0 as usize]);
        let (sentence, reason, is_changed) = match verdict {
            Verdict::Keep(reason) => (why_kept(report, &old_text, reason), Some(reason), false),
            Verdict::Change { value, limit, .. } => {
                let word = NewWord {
                    old: &old_text,
                    new: &text_of(&self.rewritten, new),
                    is_added,
                    rises: Some(value.abs()) > old_value,
                    limit,
                    effect: track.feeds.get(new).copied(),
                    is_speed: letter == b'S',
                };
                (why_changed(&word, aim), limit, true)
            }
        };
        let held = self.kept.get(old).copied();
        let line = self.posted.original_line(self.posted.block_of(old).at);
        let could_be_held = old_value.filter(|_| is_changed).map(|value| KeptWord { line, letter, value });
        Word {
            sentence,
            is_changed,
            tool: tool_key.map(|key| key.to_string()),
            keep: held.or(could_be_held).map(|entry| Keep {
                line: entry.line,
                word: entry.text(),
                is_kept: held.is_some(),
            }),
            remedy: reason.and_then(remedy_on_page),
            field: None,
            reason,
            tool_key,
        }
    }
}
