//! Reads back what an earlier rewrite recorded.

use std::collections::BTreeSet;

use super::format::{Annotate, MARKER, PIECE, PREFIX, SHARED_FORMAT, SPLIT_FORMAT, is_number};
use super::notes::{Note, Notes};
use super::packed;
use super::section::{Section, gather, sections};
use crate::control::BlockSet;
use crate::diagnostic::Fault;
use crate::syntax::{Block, Document, Editor, MOST_FAULTS, Span, WordId};

/// Whether a program has been rewritten, and what can be undone.
pub(crate) enum Past {
    Fresh,
    Recorded(History),
    /// It has been rewritten, but its old values cannot be told. The fault says why.
    Sealed(Fault),
}

#[derive(Debug, Default)]
pub(crate) struct History {
    pub notes: Notes,
    /// The added comments, the ends of the lines that were added for them, and the pieces of split moves.
    added: Vec<Span>,
    /// The blocks that were added, in order.
    pub added_blocks: Vec<usize>,
}

impl Past {
    pub fn of(document: &Document) -> Self {
        let mut history = History { notes: Notes::with_room(document.word_count()), ..History::default() };
        let read = marked_sections(document).iter().try_for_each(|section| history.read_section(document, section));
        history.notes.sort_from(0);
        history.added_blocks.sort_unstable();
        match read {
            Err(fault) => Self::Sealed(fault),
            Ok(()) if history.added.is_empty() => Self::Fresh,
            Ok(()) => Self::Recorded(history),
        }
    }
}

/// The file's programs, with those that have no marker given to a marker in the shared format, if there is one.
fn marked_sections(document: &Document) -> Vec<Section> {
    let shared = format!("{MARKER}{SHARED_FORMAT}{}", Annotate::Full.name());
    let markers = document.comments().iter().filter(|span| opens_with(document.slice(**span), MARKER));
    let markers: Vec<(usize, bool)> =
        markers.map(|span| (document.block_at(span.start), opens_with(document.slice(*span), &shared))).collect();
    let sections = sections(document);
    let host = markers.iter().find(|(_, is_shared)| *is_shared);
    match host.and_then(|(block, _)| sections.iter().position(|section| section.own.contains(block))) {
        Some(host) => gather(sections, host, |section| markers.iter().any(|(block, _)| section.own.contains(block))),
        None => sections,
    }
}

/// Those of a file's `faults` that keep it from being restored: any in a marked program, which may hide a note, or all
/// if no program is sound.
pub(crate) fn faults_in_the_way(document: &Document, mut faults: Vec<Fault>) -> Vec<Fault> {
    if faults.is_empty() || faults.len() >= MOST_FAULTS {
        return faults;
    }
    let sections = sections(document);
    let place_of = |offset: u32| {
        let block = document.block_at(offset);
        sections.partition_point(|section| section.own.end <= block)
    };
    let faulty: BTreeSet<usize> = faults.iter().map(|fault| place_of(fault.span.start as u32)).collect();
    let is_sound =
        |place: usize| !faulty.contains(&place) && document.blocks_in(sections[place].own.clone()).any(Block::has_code);
    if (0..sections.len()).any(is_sound) {
        let is_note = |span: &&Span| [MARKER, PREFIX].iter().any(|start| opens_with(document.slice(**span), start));
        let marked: BTreeSet<usize> =
            document.comments().iter().filter(is_note).map(|span| place_of(span.start)).collect();
        faults.retain(|fault| marked.contains(&place_of(fault.span.start as u32)));
    }
    faults
}

/// `S280 TO S186`, with the word's rank among F and S words if it stands in the header.
struct Item<'a> {
    rank: Option<usize>,
    letter: u8,
    from: Option<&'a str>,
    to: &'a str,
}

impl History {
    /// Why it cannot be undone in part, if words were added: the words that stay would lose their neighbours.
    pub fn is_all_or_nothing(&self) -> Option<Fault> {
        let (marker, has_added_words) = (self.added.first()?, self.notes.iter().any(|note| note.from.is_none()));
        has_added_words
            .then(|| mismatch(*marker, "its feeds were adapted block by block, and an F or S has changed since"))
    }

    /// Why it cannot be undone, if that would change some of the `untouched` blocks.
    pub fn reaches_into(&self, document: &Document, untouched: &BlockSet) -> Option<Fault> {
        if untouched.is_clear() {
            return None;
        }
        let words = self.notes.iter().map(|note| document.word(note.word).span());
        let span =
            self.added.iter().copied().chain(words).find(|span| untouched.contains(document.block_at(span.start)))?;
        let message = "an earlier rewrite changed a program that must now stay as it is";
        Some(Fault::new(span.range(), message, "Correct what the other warnings name, and run edgelife again."))
    }

    /// The file without its annotations, and with the old value of each word that `is_undone` picks.
    pub fn undo(&self, document: &Document, is_undone: impl Fn(WordId) -> bool) -> Vec<u8> {
        let mut added = self.added.clone();
        added.sort_by_key(|span| span.start);
        let (mut editor, mut added) = (Editor::new(document), added.into_iter().peekable());
        for note in self.notes.iter().filter(|note| is_undone(note.word)) {
            let word = document.word(note.word);
            while let Some(comment) = added.next_if(|span| span.start < word.start) {
                editor.replace(comment, b"");
            }
            if let Some(from) = note.from {
                editor.replace(word.digits, from.as_bytes());
            } else {
                let space = u32::from(document.text[..word.start as usize].ends_with(b" "));
                editor.replace(Span { start: word.start - space, ..word.span() }, b"");
            }
        }
        for comment in added {
            editor.replace(comment, b"");
        }
        editor.finish()
    }

    fn read_section(&mut self, document: &Document, section: &Section) -> Result<(), Fault> {
        let (mut marker, mut in_header, mut stated_words) = (None, false, None);
        let (first_note, mut all_words) = (self.notes.len(), None::<Vec<WordId>>);
        let (mut checksum, mut entries, mut text) = (None, String::new(), String::new());
        let (mut after_last, mut pieces, mut stated_pieces) = (0, 0, 0);
        for block in section.programs().flat_map(|blocks| document.commented_blocks(blocks)) {
            let comments = document.comments_of(block);
            let stands_alone = !block.has_code() && comments.len() == 1;
            in_header &= stands_alone && block.at == after_last;
            after_last = block.at + 1;
            for &span in comments {
                let comment = document.slice(span);
                if !opens_with(comment, MARKER) && !opens_with(comment, PREFIX) {
                    in_header = false;
                    continue;
                }
                text.clear();
                text.extend(squeezed(comment));
                if let Some(count) = read_marker(&text, span)? {
                    if marker.replace((count, span)).is_some() || !stands_alone {
                        return Err(mismatch(span, "this marker has been moved or copied"));
                    }
                    in_header = true;
                }
                let body = text.strip_prefix(PREFIX).unwrap_or_default();
                let items = || body.split([',']).map(read_item);
                let is_notes = items().all(|item| item.is_some());
                if in_header {
                    if let Some(count) = body.strip_prefix("WORDS") {
                        stated_words = stated_words.or(count.parse().ok());
                    } else if let Some(count) = body.strip_prefix(PIECE).and_then(|rest| rest.strip_prefix('S')) {
                        stated_pieces = count.parse().unwrap_or(usize::MAX);
                    } else if let Some(sum) = body.strip_prefix("PACKED") {
                        checksum = checksum.or(sum.parse::<u64>().ok().zip(Some(span)));
                    } else if let Some(list) = body.strip_prefix("OLD") {
                        entries.extend([list, ","]);
                    }
                    self.added.push(Span { start: span.start, end: block.span.end });
                    self.added_blocks.push(block.at);
                } else if body == PIECE && stated_pieces > 0 {
                    if !block.has_only(b"GNXYZF") || block.has_statement() {
                        return Err(mismatch(span, "this added block now does more than move"));
                    }
                    self.added.push(block.span);
                    self.added_blocks.push(block.at);
                    pieces += 1;
                } else if is_notes {
                    self.added.push(span);
                }
                if !is_notes {
                    continue;
                }
                for item in items().flatten() {
                    let word = match item.rank {
                        Some(rank) => {
                            let all = all_words.get_or_insert_with(|| section.feeds_and_speeds(document).collect());
                            all.get(rank.wrapping_sub(1)).copied().filter(|_| stated_words == Some(all.len()))
                        }
                        None => only_word(document, block, item.letter),
                    };
                    let word = word.filter(|word| document.letter(*word) == item.letter && marker.is_some());
                    let word = word.ok_or_else(|| mismatch(span, "this note has lost its word or its marker"))?;
                    self.notes.push(Note { word, from: item.from, to: Some(item.to) });
                }
            }
        }
        if let Some((stated, span)) = checksum
            && packed::unpack(document, section, &entries, &mut self.notes) != Some(stated)
        {
            return Err(mismatch(span, "its F words are no longer those whose old values are packed here"));
        }
        let (noted, are_distinct) = (self.notes.len() - first_note, self.notes.sort_from(first_note));
        match marker {
            Some((_, span)) if pieces != stated_pieces => {
                Err(mismatch(span, &format!("it had {stated_pieces} added blocks, but {pieces} are marked")))
            }
            Some((count, span)) if count != noted || !are_distinct => {
                Err(mismatch(span, &format!("the marker counts {count} changed words, but {noted} have notes")))
            }
            _ => Ok(()),
        }
    }
}

fn only_word(document: &Document, block: Block, letter: u8) -> Option<WordId> {
    let mut words = block.word_ids().filter(|word| document.letter(*word) == letter);
    match (words.next(), words.next()) {
        (only, None) => only,
        _ => None,
    }
}

/// A comment in capitals, without its brackets and its spaces, which a control may drop or add.
fn squeezed(comment: &[u8]) -> impl Iterator<Item = char> {
    comment[1..comment.len() - 1].iter().filter(|byte| **byte != b' ').map(|byte| char::from(byte.to_ascii_uppercase()))
}

fn opens_with(comment: &[u8], start: &str) -> bool {
    squeezed(comment).take(start.len()).eq(start.chars())
}

/// The number of changed words that a full marker counts.
fn read_marker(text: &str, span: Span) -> Result<Option<usize>, Fault> {
    let Some(rest) = text.strip_prefix(MARKER) else { return Ok(None) };
    let (version, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    let (Ok(version), Some((style, count))) = (version.parse::<u32>(), rest.split_once(',')) else { return Ok(None) };
    let Some(count) = count.strip_suffix("CHANGED").and_then(|count| count.parse().ok()) else { return Ok(None) };
    if version > SPLIT_FORMAT {
        let message = format!("a newer edgelife rewrote this program, in annotation format {version}");
        return Err(Fault::new(span.range(), message, "Upgrade edgelife."));
    }
    if style != Annotate::Full.name() {
        let message = format!("it was rewritten with --annotate {}, which records no old values", style.to_lowercase());
        return Err(Fault::new(span.range(), message, START_AGAIN));
    }
    Ok(Some(count))
}

fn read_item<'a>(text: &'a str) -> Option<Item<'a>> {
    let (rank, text) = match text.strip_prefix("WORD") {
        Some(rest) => rest.split_at_checked(rest.find(['F', 'S'])?).map(|(rank, rest)| (Some(rank), rest))?,
        None => (None, text),
    };
    let letter = text.chars().next().filter(|letter| matches!(letter, 'F' | 'S'))?;
    let digits = |word: &'a str| word.strip_prefix(letter).filter(|digits| is_number(digits));
    let (from, to) = match text.strip_suffix("ADDED") {
        Some(word) => (None, word),
        None => text.split_once("TO").and_then(|(from, to)| Some((Some(digits(from)?), to)))?,
    };
    let rank = rank.map(str::parse).transpose().ok()?;
    Some(Item { rank, letter: letter as u8, from, to: digits(to)? })
}

const START_AGAIN: &str = "Start again from the original program, or from its .bak file.";

fn mismatch(span: Span, what: &str) -> Fault {
    Fault::new(span.range(), format!("it was edited after its rewrite: {what}"), START_AGAIN)
}
