//! New values into bytes, the comments that record them, and the way back. `docs/annotations.md` gives the format.

mod annotate;
mod history;
mod number;
mod packed;
mod section;

pub use annotate::Annotate;
pub(crate) use annotate::{Header, annotate};
pub(crate) use history::{History, Past};
pub(crate) use number::spell;

use crate::syntax::{Document, Edit, Span, WordId};

/// The format of annotations in which each program has its own marker.
const PLAIN_FORMAT: u32 = 1;
/// The newest format. It is written only where one marker has to answer for other programs too.
const SHARED_FORMAT: u32 = 2;
const MARKER: &str = "EDGELIFE";
/// Opens every other added comment.
const PREFIX: &str = "EL=";

/// A word's digits before and after a rewrite.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Note {
    pub word: WordId,
    /// `None` for a word that was added.
    pub from: Option<String>,
    pub to: String,
}

/// The edit that gives a word other digits.
pub(crate) fn respell(document: &Document, word: WordId, digits: &str) -> Edit {
    Edit { span: document.word(word).digits, text: digits.into() }
}

/// The edit that adds an F after a block's last word, spaced and cased as the word `like` is, and its digits.
pub(crate) fn add_feed(
    document: &Document,
    block: usize,
    like: WordId,
    digits: &str,
    keep_parity: bool,
) -> (Edit, String) {
    let last = *document.content(document.block(block)).words.last().expect("a block that moves has words");
    let like = document.word(like).start as usize;
    let is_spaced = document.text[..like].ends_with(b" ") || document.text[..last.start as usize].ends_with(b" ");
    let mut text = if is_spaced { vec![b' ', document.text[like]] } else { vec![document.text[like]] };
    let digits = format!("{}{digits}", if keep_parity && (text.len() + digits.len()) % 2 == 1 { "0" } else { "" });
    text.extend(digits.bytes());
    (Edit { span: Span { start: last.digits.end, end: last.digits.end }, text }, digits)
}

/// The edit that takes an added word out again.
fn remove(document: &Document, word: WordId) -> Edit {
    let span = document.word(word).span();
    let space = u32::from(document.text[..span.start as usize].ends_with(b" "));
    Edit { span: Span { start: span.start - space, ..span }, text: Vec::new() }
}

fn is_number(digits: &str) -> bool {
    digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') && digits.parse::<f64>().is_ok()
}
