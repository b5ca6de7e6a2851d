//! Rules 1, 10 and 11: what may differ between the two texts.

use std::collections::BTreeSet;

use super::{DO_NOT_RUN, Terms};
use crate::diagnostic::Fault;
use crate::syntax::{Block, Document, Edit, Span, Word, WordId};

const LEAST_CHANGE: f64 = 0.01;
/// With no point, an F under this may pick a stored feed.
const LEAST_WHOLE_FEED: f64 = 10.0;
/// What every control takes in a comment, besides capitals and digits.
const COMMENT_MARKS: &[u8] = b" .,=-";

fn fault(span: Span, message: impl Into<String>) -> Fault {
    Fault::new(span.range(), message, DO_NOT_RUN)
}

/// How two texts differ, where they may.
#[derive(Default)]
pub(crate) struct Difference {
    /// Sorted, as the original counts its words.
    pub changed: Vec<WordId>,
    /// Sorted, as the rewrite counts its words.
    pub added: Vec<WordId>,
    /// For each added word, how many of the original's stand before it.
    places: Vec<u32>,
    pub faults: Vec<Fault>,
}

impl Difference {
    /// A word of the original, as the rewrite counts it.
    pub fn in_rewrite(&self, word: WordId) -> WordId {
        WordId(word.0 + self.places.partition_point(|place| *place <= word.0) as u32)
    }
}

/// The words that differ, and the faults in them and in the added comments. It fails if anything else differs.
/// `compensated` are the original's blocks that can be reached under cutter compensation.
pub(crate) fn compare(
    original: &Document,
    rewritten: &Document,
    compensated: &BTreeSet<usize>,
    terms: &Terms<'_>,
) -> Result<Difference, Fault> {
    let mut comparison = Comparison {
        original,
        rewritten,
        compensated,
        terms,
        undo: Vec::new(),
        faults: Vec::new(),
        found: Difference::default(),
    };
    comparison.blocks();
    comparison.undo.sort_by_key(|edit| edit.span.start);
    if let Some(at) = first_difference(&original.text, &rewritten.text, &comparison.undo) {
        let block = rewritten.blocks_in(rewritten.block_at(at as u32)..rewritten.block_count()).next();
        let word = block
            .into_iter()
            .flat_map(|block| rewritten.content(block).words)
            .find(|word| (word.start..=word.digits.end).contains(&(at as u32)));
        let message = "this differs from the original, and is neither an F or S number nor an added comment";
        return Err(fault(word.map_or(Span::new(at, at + 1), |word| word.span()), message));
    }
    if original.encoding != rewritten.encoding {
        return Err(fault(Span::default(), "the file's encoding differs from the original's"));
    }
    Ok(Difference { faults: comparison.faults, ..comparison.found })
}

struct Comparison<'a> {
    original: &'a Document,
    rewritten: &'a Document,
    compensated: &'a BTreeSet<usize>,
    terms: &'a Terms<'a>,
    /// The edits that take out what is allowed to differ.
    undo: Vec<Edit>,
    faults: Vec<Fault>,
    found: Difference,
}

impl Comparison<'_> {
    fn blocks(&mut self) {
        let (original, rewritten) = (self.original, self.rewritten);
        let mut spare_blocks = rewritten.block_count().saturating_sub(original.block_count());
        let mut old_blocks = original.blocks().peekable();
        for block in rewritten.blocks() {
            let comments = rewritten.comments_of(block);
            let old_comments = old_blocks.peek().map_or(&[][..], |old| original.comments_of(*old));
            if let [comment] = comments
                && !block.has_code()
                && spare_blocks > 0
                && old_comments.first().is_none_or(|old| original.slice(*old) != rewritten.slice(*comment))
            {
                spare_blocks -= 1;
                let tail = rewritten.slice(Span { start: comment.end, end: block.span.end });
                let end = if matches!(tail.trim_ascii(), b"" | b";") { block.span.end } else { comment.end };
                self.added(block, *comment, end);
                self.check_place(*comment, original.block_count() - old_blocks.len());
                continue;
            }
            for comment in comments.iter().skip(old_comments.len()) {
                self.added(block, *comment, comment.end);
            }
            let Some(old) = old_blocks.next() else { continue };
            let differs_oddly = || (original.length_of(old) + rewritten.length_of(block)) % 2 == 1;
            if self.terms.machine.tv_check && block.has_words() && differs_oddly() {
                self.faults
                    .push(fault(rewritten.content(block).span, "this block's character count fails the TV check"));
            }
            self.numbers(old, block);
        }
    }

    /// Of a comment on a line of its own, before the original's block `next`.
    fn check_place(&mut self, comment: Span, next: usize) {
        let original = self.original;
        let is_blank = |block: &Block| !block.has_code() && !block.has_comment();
        let follows_bare_o_line = match original.blocks_in(0..next).rfind(|block| !is_blank(block)) {
            Some(before) => original.program_word(before).is_some() && original.comments_of(before).is_empty(),
            None => true,
        };
        let is_name = |block: Block| !block.has_code();
        let precedes_name = follows_bare_o_line
            && original.blocks_in(next..original.block_count()).find(|block| !is_blank(block)).is_some_and(is_name);
        let text = self.rewritten.slice(comment);
        let is_older_header =
            self.terms.may_be_older && (text.starts_with(b"(EDGELIFE 1") || text.starts_with(b"(EL="));
        if self.compensated.contains(&next) {
            let message =
                "this added comment stands alone under cutter compensation, where it can spoil the look-ahead";
            self.faults.push(fault(comment, message));
        } else if precedes_name && !is_older_header {
            self.faults.push(fault(comment, "this added comment stands before the comment that names the program"));
        }
    }

    fn added(&mut self, block: Block, comment: Span, end: u32) {
        let rewritten = self.rewritten;
        self.undo.push(Edit { span: Span { start: comment.start, end }, text: Vec::new() });
        let most = self.terms.machine.max_line_length;
        let opens_program = |block: &Block| block.has_words();
        let name = rewritten.blocks().find(opens_program).and_then(|block| rewritten.program_word(block));
        let text = rewritten.slice(comment);
        let trouble = match () {
            _ if !text[1..text.len() - 1]
                .iter()
                .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || COMMENT_MARKS.contains(byte)) =>
            {
                "has a character that not every control takes".to_owned()
            }
            _ if name.is_some_and(|name| comment.start < name.start) => "stands before the O line".to_owned(),
            _ if rewritten.length_of(block) > most => format!("takes its line past {most} characters"),
            _ => return,
        };
        self.faults.push(fault(comment, format!("this added comment {trouble}")));
    }

    fn numbers(&mut self, old_block: Block, new_block: Block) {
        let (original, rewritten, found) = (self.original, self.rewritten, &mut self.found);
        let mut old_ids = old_block.word_ids().peekable();
        for at in new_block.word_ids() {
            let new = &rewritten.word(at);
            if self.terms.adapts_feed
                && new.letter == b'F'
                && new.number().is_some_and(|value| value > 0.0)
                && old_ids.peek().is_none_or(|id| original.letter(*id) != b'F')
            {
                let space = u32::from(rewritten.text[..new.start as usize].ends_with(b" "));
                self.undo.push(Edit { span: Span { start: new.start - space, ..new.span() }, text: Vec::new() });
                if is_one_digit(new) {
                    self.faults.push(fault(new.span(), format!("this F may not be added: {ONE_DIGIT}")));
                }
                found.places.push(at.0 - found.added.len() as u32);
                found.added.push(at);
                continue;
            }
            let id = WordId(at.0 - found.added.len() as u32);
            if old_ids.next() != Some(id) || original.letter(id) != new.letter {
                break;
            }
            let old = original.word(id);
            let (was, now) = (original.slice(old.digits), rewritten.slice(new.digits));
            // An expression that differs is left for the comparison of bytes to find.
            let Some((from, to)) = old.number().zip(new.number()).filter(|_| was != now) else { continue };
            self.undo.push(Edit { span: new.digits, text: was.to_vec() });
            found.changed.push(id);
            let trouble = match () {
                _ if old.has_point() != new.has_point() => "a decimal point was added or dropped",
                _ if now.contains(&b' ') => "the number has a space in it",
                _ if to == 0.0 => "it is now zero",
                _ if is_one_digit(new) => ONE_DIGIT,
                _ if (to / from - 1.0).abs() < LEAST_CHANGE - 1e-9 => "changes under 1% are not made",
                _ => continue,
            };
            self.faults.push(fault(new.span(), format!("{} may not change so: {trouble}", original.show(old.span()))));
        }
    }
}

const ONE_DIGIT: &str = "F1 to F9 with no point may pick a feed stored in the control";

fn is_one_digit(word: &Word) -> bool {
    word.letter == b'F' && !word.has_point() && word.number().is_some_and(|feed| feed < LEAST_WHOLE_FEED)
}

/// Where `rewritten`, with the sorted edits `undo` made, first departs from `original`.
fn first_difference(mut original: &[u8], rewritten: &[u8], undo: &[Edit]) -> Option<usize> {
    let end = Edit { span: Span::new(rewritten.len(), rewritten.len()), text: Vec::new() };
    let mut from = 0;
    for edit in undo.iter().chain([&end]) {
        let kept = &rewritten[from..edit.span.start as usize];
        let Some(rest) = original.strip_prefix(kept) else {
            return Some(from + kept.iter().zip(original).take_while(|(a, b)| a == b).count());
        };
        let Some(rest) = rest.strip_prefix(edit.text.as_slice()) else { return Some(edit.span.start as usize) };
        (original, from) = (rest, edit.span.end as usize);
    }
    (!original.is_empty()).then_some(rewritten.len())
}
