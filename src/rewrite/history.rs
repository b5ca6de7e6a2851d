//! Reads back what an earlier rewrite recorded.

use super::annotate::Annotate;
use super::section::{Section, gather, sections};
use super::{MARKER, Note, PREFIX, SHARED_FORMAT, is_number, packed, remove, respell};
use crate::diagnostic::Fault;
use crate::syntax::{Block, Document, Edit, Span, WordId};

/// Whether a program has been rewritten, and what can be undone.
pub(crate) enum Past {
    Fresh,
    Recorded(History),
    /// It has been rewritten, but its old values cannot be told. The fault says why.
    Sealed(Fault),
}

#[derive(Debug, Default)]
pub(crate) struct History {
    /// In file order.
    pub notes: Vec<Note>,
    /// The added comments, and the ends of the lines that were added for them.
    added: Vec<Span>,
    /// The blocks that were added.
    pub added_blocks: Vec<usize>,
}

impl Past {
    pub fn of(document: &Document) -> Self {
        let mut history = History::default();
        let read = marked_sections(document).iter().try_for_each(|section| history.read_section(document, section));
        history.notes.sort_by_key(|note| note.word);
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
    let markers: Vec<(usize, bool)> = document
        .comments()
        .iter()
        .filter_map(|span| Some((span, squeezed(document.slice(*span)).filter(|text| text.starts_with(MARKER))?)))
        .map(|(span, text)| (document.block_at(span.start), text.starts_with(&shared)))
        .collect();
    let sections = sections(document);
    let host = markers.iter().find(|(_, is_shared)| *is_shared);
    match host.and_then(|(block, _)| sections.iter().position(|section| section.own.contains(block))) {
        Some(host) => gather(sections, host, |section| markers.iter().any(|(block, _)| section.own.contains(block))),
        None => sections,
    }
}

impl Note {
    /// Whether the word no longer has the value that the rewrite gave it.
    pub fn is_edited(&self, document: &Document) -> bool {
        document.word(self.word).number() != self.to.parse().ok()
    }
}

/// `S280 TO S186`, with the word's rank among F and S words if it stands in the header.
struct Item {
    rank: Option<usize>,
    letter: u8,
    from: Option<String>,
    to: String,
}

impl History {
    /// Why it cannot be undone in part, if words were added: the words that stay would lose their neighbours.
    pub fn is_all_or_nothing(&self) -> Option<Fault> {
        let marker = self.added.first().filter(|_| self.notes.iter().any(|note| note.from.is_none()))?;
        Some(mismatch(*marker, "its feeds were adapted block by block, and an F or S has changed since"))
    }

    /// The file without its annotations, and with the old value of each word that `undo` picks.
    pub fn undo(&self, document: &Document, undo: impl Fn(&Note) -> bool) -> Vec<u8> {
        let removals = self.added.iter().map(|span| Edit { span: *span, text: Vec::new() });
        let values = self.notes.iter().filter(|note| undo(note)).map(|note| {
            note.from.as_ref().map_or_else(|| remove(document, note.word), |from| respell(document, note.word, from))
        });
        document.write(removals.chain(values).collect())
    }

    fn read_section(&mut self, document: &Document, section: &Section) -> Result<(), Fault> {
        let (mut marker, mut in_header, mut stated_words) = (None, false, None);
        let (first_note, mut all_words) = (self.notes.len(), None);
        let (mut checksum, mut entries) = (None, Vec::new());
        for (at, block) in section.programs().flatten().map(|at| (at, document.block(at))) {
            let comments = document.comments_of(block);
            let stands_alone = !block.has_code() && comments.len() == 1;
            in_header &= stands_alone;
            for &span in comments {
                let Some(text) = squeezed(document.slice(span)) else {
                    in_header = false;
                    continue;
                };
                if let Some(count) = read_marker(&text, span)? {
                    if marker.replace((count, span)).is_some() || !stands_alone {
                        return Err(mismatch(span, "this marker has been moved or copied"));
                    }
                    in_header = true;
                }
                let body = text.strip_prefix(PREFIX).unwrap_or_default();
                let items = read_items(body);
                if in_header {
                    stated_words = stated_words.or(body.strip_prefix("WORDS").and_then(|count| count.parse().ok()));
                    checksum =
                        checksum.or(body.strip_prefix("PACKED").and_then(|sum| Some((sum.parse::<u64>().ok()?, span))));
                    entries.extend(
                        body.strip_prefix("OLD").into_iter().flat_map(|list| list.split(',')).map(str::to_owned),
                    );
                    self.added.push(Span { start: span.start, end: block.span.end });
                    self.added_blocks.push(at);
                } else if !items.is_empty() {
                    self.added.push(span);
                }
                for item in items {
                    let word = match item.rank {
                        Some(rank) => {
                            let all = all_words.get_or_insert_with(|| section.feeds_and_speeds(document));
                            all.get(rank.wrapping_sub(1)).copied().filter(|_| stated_words == Some(all.len()))
                        }
                        None => only_word(document, block, item.letter),
                    };
                    let word = word.filter(|word| document.letter(*word) == item.letter && marker.is_some());
                    let word = word.ok_or_else(|| mismatch(span, "this note has lost its word or its marker"))?;
                    self.notes.push(Note { word, from: item.from, to: item.to });
                }
            }
        }
        if let Some((stated, span)) = checksum {
            let feeds = section.feeds(document);
            let notes =
                packed::unpack(document, &feeds, &entries).filter(|_| stated == packed::checksum(document, &feeds));
            self.notes.extend(
                notes.ok_or_else(|| {
                    mismatch(span, "its F words are no longer those whose old values are packed here")
                })?,
            );
        }
        let mut noted: Vec<WordId> = self.notes[first_note..].iter().map(|note| note.word).collect();
        noted.sort_unstable();
        let is_repeated = noted.windows(2).any(|pair| pair[0] == pair[1]);
        match marker {
            Some((count, span)) if count != noted.len() || is_repeated => {
                Err(mismatch(span, &format!("the marker counts {count} changed words, but {} have notes", noted.len())))
            }
            _ => Ok(()),
        }
    }
}

fn only_word(document: &Document, block: Block, letter: u8) -> Option<WordId> {
    let mut words = block.word_ids().filter(|word| document.letter(*word) == letter);
    words.next().filter(|_| words.next().is_none())
}

/// One of edgelife's comments without its brackets and spaces, which a control may drop or add.
fn squeezed(comment: &[u8]) -> Option<String> {
    let inside = comment[1..comment.len() - 1].iter().filter(|byte| **byte != b' ');
    let letters = inside.map(|byte| char::from(byte.to_ascii_uppercase()));
    let opens_with = |start: &str| letters.clone().take(start.len()).eq(start.chars());
    (opens_with(MARKER) || opens_with(PREFIX)).then(|| letters.collect())
}

/// The number of changed words that a full marker counts.
fn read_marker(text: &str, span: Span) -> Result<Option<usize>, Fault> {
    let Some(rest) = text.strip_prefix(MARKER) else { return Ok(None) };
    let (version, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    let (Ok(version), Some((style, count))) = (version.parse::<u32>(), rest.split_once(',')) else { return Ok(None) };
    let Some(count) = count.strip_suffix("CHANGED").and_then(|count| count.parse().ok()) else { return Ok(None) };
    if version > SHARED_FORMAT {
        let message = format!("a newer edgelife rewrote this program, in annotation format {version}");
        return Err(Fault::new(span.range(), message, "Upgrade edgelife."));
    }
    if style != Annotate::Full.name() {
        let message = format!("it was rewritten with --annotate {}, which records no old values", style.to_lowercase());
        return Err(Fault::new(span.range(), message, START_AGAIN));
    }
    Ok(Some(count))
}

/// None unless the whole of `body` is notes.
fn read_items(body: &str) -> Vec<Item> {
    let read = |text: &str| {
        let (rank, text) = match text.strip_prefix("WORD") {
            Some(rest) => rest.split_at_checked(rest.find(['F', 'S'])?).map(|(rank, rest)| (Some(rank), rest))?,
            None => (None, text),
        };
        let letter = text.chars().next().filter(|letter| matches!(letter, 'F' | 'S'))?;
        let digits = |word: &str| word.strip_prefix(letter).filter(|digits| is_number(digits)).map(str::to_owned);
        let (from, to) = match text.strip_suffix("ADDED") {
            Some(word) => (None, word),
            None => text.split_once("TO").and_then(|(from, to)| Some((Some(digits(from)?), to)))?,
        };
        let rank = rank.map(str::parse).transpose().ok()?;
        Some(Item { rank, letter: letter as u8, from, to: digits(to)? })
    };
    body.split(',').map(read).collect::<Option<_>>().unwrap_or_default()
}

const START_AGAIN: &str = "Start again from the program as it was posted, or from its .bak file.";

fn mismatch(span: Span, what: &str) -> Fault {
    Fault::new(span.range(), format!("it was edited after its rewrite: {what}"), START_AGAIN)
}
