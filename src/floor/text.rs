//! Rules 1, 10 and 11: what may differ between the two texts.

use super::{DO_NOT_RUN, Terms};
use crate::control::BlockSet;
use crate::diagnostic::Fault;
use crate::syntax::{Block, Document, Span, Word, WordId};

const LEAST_CHANGE: f64 = 0.01;
/// With no point, an F under this may pick a stored feed.
const LEAST_WHOLE_FEED: f64 = 10.0;
const LONG_RUN: usize = 100;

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
    compensated: &BlockSet,
    terms: &Terms<'_>,
) -> Result<Difference, Fault> {
    let name = rewritten.blocks().find(|block| block.has_words()).and_then(|block| rewritten.program_word(block));
    let (allowed, found) = Default::default();
    let mut comparison = Comparison { original, rewritten, compensated, terms, name, allowed, found };
    if let Err(at) = comparison.blocks() {
        let block = rewritten.blocks_in(rewritten.block_at(at as u32)..rewritten.block_count()).next();
        let mut words = block.into_iter().flat_map(|block| rewritten.content(block).words);
        let word = words.find(|word| (word.start..=word.digits.end).contains(&(at as u32)));
        let message = "this differs from the original, and is neither an F or S number nor an added comment";
        return Err(fault(word.map_or(Span::new(at, at + 1), |word| word.span()), message));
    }
    if original.encoding != rewritten.encoding {
        return Err(fault(Span::default(), "the file's encoding differs from the original's"));
    }
    Ok(comparison.found)
}

/// The text of `count` blocks from `first` on, if there are so many.
fn run(document: &Document, first: usize, count: usize) -> Option<&[u8]> {
    let span = || Span { start: document.block(first).span.start, ..document.block(first + count - 1).span };
    (first + count <= document.block_count()).then(|| document.slice(span()))
}

/// Goes through every byte of both texts, in order.
struct Cursor<'a> {
    /// What is left of the original.
    original: &'a [u8],
    rewritten: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    /// Passes over what must be equal, and then over `span` of the rewrite, which stands for `old`.
    /// The error is the place in the rewrite where the texts part.
    fn pass(&mut self, span: Span, old: &[u8]) -> Result<(), usize> {
        let equal = self.rewritten.get(self.at..span.start as usize).ok_or(self.at)?;
        let Some(rest) = self.original.strip_prefix(equal) else {
            return Err(self.at + equal.iter().zip(self.original).take_while(|(a, b)| a == b).count());
        };
        (self.original, self.at) = (rest.strip_prefix(old).ok_or(span.start as usize)?, span.end as usize);
        Ok(())
    }
}

struct Comparison<'a> {
    original: &'a Document,
    rewritten: &'a Document,
    compensated: &'a BlockSet,
    terms: &'a Terms<'a>,
    /// The rewrite's first O word.
    name: Option<Word>,
    /// What may differ in the block at hand, each with what the original has there.
    allowed: Vec<(Span, &'a [u8])>,
    found: Difference,
}

impl Comparison<'_> {
    /// The error is the first place in the rewrite that differs and may not.
    fn blocks(&mut self) -> Result<(), usize> {
        let (original, rewritten) = (self.original, self.rewritten);
        let mut cursor = Cursor { original: &original.text, rewritten: &rewritten.text, at: 0 };
        let mut spare_blocks = rewritten.block_count().saturating_sub(original.block_count());
        let (mut at, mut next) = (0, 0);
        while at < rewritten.block_count() {
            // Equal blocks have nothing to excuse, and are passed over by the hundred where they can be.
            let is_equal = |count| run(original, next, count).is_some_and(|old| Some(old) == run(rewritten, at, count));
            if is_equal(1) {
                let count = if at % LONG_RUN == 0 && is_equal(LONG_RUN) { LONG_RUN } else { 1 };
                (at, next) = (at + count, next + count);
                continue;
            }
            let (block, old) = (rewritten.block(at), (next < original.block_count()).then(|| original.block(next)));
            at += 1;
            let comments = rewritten.comments_of(block);
            let old_comments = old.map_or(&[][..], |old| original.comments_of(old));
            if let [comment] = comments
                && !block.has_code()
                && spare_blocks > 0
                && old_comments.first().is_none_or(|old| original.slice(*old) != rewritten.slice(*comment))
            {
                spare_blocks -= 1;
                let tail = rewritten.slice(Span { start: comment.end, end: block.span.end });
                let end = if matches!(tail.trim_ascii(), b"" | b";") { block.span.end } else { comment.end };
                self.added(block, *comment, end);
                self.check_place(*comment, next);
            } else {
                for comment in comments.iter().skip(old_comments.len()) {
                    self.added(block, *comment, comment.end);
                }
                if let Some(old) = old {
                    self.check_parity(old, block);
                    self.numbers(old, block);
                    next += 1;
                }
            }
            self.allowed.sort_unstable_by_key(|(span, _)| span.start);
            for (span, old) in self.allowed.drain(..) {
                cursor.pass(span, old)?;
            }
        }
        let end = rewritten.text.len();
        cursor.pass(Span::new(end, end), b"")?;
        if cursor.original.is_empty() { Ok(()) } else { Err(end) }
    }

    fn check_parity(&mut self, old: Block, new: Block) {
        let differs_oddly = || (self.original.length_of(old) + self.rewritten.length_of(new)) % 2 == 1;
        if self.terms.machine.tv_check && new.has_words() && differs_oddly() {
            self.found
                .faults
                .push(fault(self.rewritten.content(new).span, "this block's character count fails the TV check"));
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
        if self.compensated.contains(next) {
            let message = "this added comment is alone on its line under cutter compensation, where it can disturb the look-ahead";
            self.found.faults.push(fault(comment, message));
        } else if precedes_name && !is_older_header {
            self.found.faults.push(fault(comment, "this added comment is before the comment that names the program"));
        }
    }

    fn added(&mut self, block: Block, comment: Span, end: u32) {
        self.allowed.push((Span { start: comment.start, end }, b""));
        let (text, most) = (self.rewritten.slice(comment), self.terms.machine.max_line_length);
        let is_plain = |byte: &u8| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b' ' | b'.' | b',' | b'=' | b'-');
        let trouble = if !text[1..text.len() - 1].iter().all(is_plain) {
            "has a character that some controls do not accept".to_owned()
        } else if self.name.is_some_and(|name| comment.start < name.start) {
            "is before the O line".to_owned()
        } else if self.rewritten.length_of(block) > most {
            format!("makes its line longer than {most} characters")
        } else {
            return;
        };
        self.found.faults.push(fault(comment, format!("this added comment {trouble}")));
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
                self.allowed.push((Span { start: new.start - space, ..new.span() }, b""));
                if is_one_digit(new) {
                    found.faults.push(fault(new.span(), format!("this F may not be added: {ONE_DIGIT}")));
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
            let Some((from, to)) = old.number().zip(new.number()) else { continue };
            if was == now {
                continue;
            }
            self.allowed.push((new.digits, was));
            found.changed.push(id);
            if let Some(trouble) = number_trouble(&old, new, now, to / from) {
                found.faults.push(fault(
                    new.span(),
                    format!("{} may not change in this way: {trouble}", original.show(old.span())),
                ));
            }
        }
    }
}

/// Rule 10. `digits` are the new word's, and `ratio` is its value over the old one's.
fn number_trouble(old: &Word, new: &Word, digits: &[u8], ratio: f64) -> Option<&'static str> {
    let troubles = [
        (old.has_point() != new.has_point(), "a decimal point was added or removed"),
        (digits.contains(&b' '), "the number has a space in it"),
        (new.number() == Some(0.0), "it is now zero"),
        (is_one_digit(new), ONE_DIGIT),
        ((ratio - 1.0).abs() < LEAST_CHANGE - 1e-9, "changes under 1% are not made"),
    ];
    troubles.into_iter().find(|(is_so, _)| *is_so).map(|(_, trouble)| trouble)
}

const ONE_DIGIT: &str = "F1 to F9 with no decimal point may select a feed stored in the control";

fn is_one_digit(word: &Word) -> bool {
    word.letter == b'F' && !word.has_point() && word.number().is_some_and(|feed| feed < LEAST_WHOLE_FEED)
}
