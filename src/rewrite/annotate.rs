//! Safety rules 11 and 12: the comments that mark a rewrite and record its old values.

use std::collections::{BTreeMap, BTreeSet};

use super::section::{Section, gather, sections};
use super::{MARKER, Note, PLAIN_FORMAT, PREFIX, SHARED_FORMAT, packed};
use crate::config::Machine;
use crate::syntax::{Block, Document, Edit, Span};

/// A control's memory is small. Past this many F notes, and one for this many bytes of program, they are packed.
const MOST_FEED_NOTES: usize = 100;
const BYTES_FOR_A_NOTE: usize = 1000;

/// How much a rewritten program says of itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Annotate {
    /// A header with the budget, and the old and new value on each changed line. Only this can be restored.
    #[default]
    Full,
    /// The header alone.
    Header,
    /// One marker line.
    Mark,
}

impl Annotate {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Full => "FULL",
            Self::Header => "HEADER",
            Self::Mark => "MARK",
        }
    }
}

/// What to say at the top of the O program that holds `block`.
pub(crate) struct Header {
    pub block: usize,
    pub lines: Vec<String>,
}

/// Every control and serial link passes these, and none of them ends a comment or a program.
fn is_comment_byte(byte: u8) -> bool {
    matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b' ' | b'.' | b',' | b'=' | b'-')
}

/// The comments to add to `document`, which already holds the new values. `notes` are in file order.
/// `compensated` are the blocks that can be reached under cutter compensation.
pub(crate) fn annotate(
    document: &Document,
    machine: &Machine,
    style: Annotate,
    notes: &[Note],
    headers: &[Header],
    compensated: &BTreeSet<usize>,
) -> Vec<Edit> {
    let writer = Writer { document, machine };
    let by_block: BTreeMap<usize, &Header> = headers.iter().map(|header| (header.block, header)).collect();
    let header_of = |section: &Section| {
        by_block.range(section.own.clone()).next().map(|(_, header)| *header).filter(|_| style != Annotate::Mark)
    };
    let has_news = |section: &Section| !notes_of(document, section, notes).is_empty() || header_of(section).is_some();
    // A line with no move can spoil the look-ahead, so a program that is called under compensation gets no header.
    let is_free = |section: &Section| !compensated.contains(&section.own.start);
    let mut sections = sections(document);
    if sections.iter().any(|section| has_news(section) && !is_free(section)) {
        let is_marked = |section: &Section| is_free(section) && has_news(section);
        let host = sections.iter().position(is_marked).or_else(|| sections.iter().position(is_free));
        sections = gather(sections, host.unwrap_or(0), is_marked);
    }
    let mut edits = Vec::new();
    for section in sections.iter().filter(|section| has_news(section)) {
        let own = notes_of(document, section, notes);
        let count = if style == Annotate::Mark { notes.len() } else { own.len() };
        let format = if style == Annotate::Full && !section.guests.is_empty() { SHARED_FORMAT } else { PLAIN_FORMAT };
        let mut lines = vec![format!("{MARKER} {format} {}, {count} CHANGED", style.name())];
        lines.extend(header_of(section).iter().flat_map(|header| &header.lines).flat_map(|line| writer.wrap(line)));
        if style == Annotate::Full {
            let (packed, noted): (Vec<&Note>, Vec<&Note>) =
                own.iter().partition(|note| document.letter(note.word) == b'F');
            let sizes = section
                .programs()
                .map(|blocks| document.block(blocks.end - 1).span.end - document.block(blocks.start).span.start);
            if packed.len() > MOST_FEED_NOTES.max(sizes.sum::<u32>() as usize / BYTES_FOR_A_NOTE)
                || packed.len() > 10 * MOST_FEED_NOTES
            {
                lines.extend(writer.note_lines(section, &noted, &mut edits));
                lines.extend(writer.packed_lines(section, &packed));
            } else {
                lines.extend(writer.note_lines(section, &own, &mut edits));
            }
        }
        edits.push(writer.top(section, &lines));
        if style == Annotate::Mark {
            break;
        }
    }
    edits
}

/// In file order.
fn notes_of<'n>(document: &Document, section: &Section, notes: &'n [Note]) -> Vec<&'n Note> {
    let before = |word: u32| notes.partition_point(|note| note.word.0 < word);
    let mut own = Vec::new();
    for blocks in section.programs() {
        let words = document.block(blocks.start).words_before..document.block(blocks.end - 1).words_up_to_end;
        own.extend(&notes[before(words.start)..before(words.end)]);
    }
    own.sort_by_key(|note| note.word);
    own
}

struct Writer<'a> {
    document: &'a Document,
    machine: &'a Machine,
}

impl Writer<'_> {
    fn wrap(&self, line: &str) -> Vec<String> {
        let plain = |c: char| u8::try_from(c).ok().filter(|byte| is_comment_byte(*byte)).map_or(' ', char::from);
        let text: String = line.to_uppercase().chars().map(plain).collect();
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        // Room for the brackets, a `;` and a space for parity. A line that runs on starts with a dash, so that
        // no tool's name can be taken for a note.
        let (first, rest) = (format!("{PREFIX} "), format!("{PREFIX} - "));
        let options = textwrap::Options::new(self.machine.max_line_length - 4);
        let options = options.initial_indent(&first).subsequent_indent(&rest);
        textwrap::wrap(&text, options).into_iter().map(String::from).collect()
    }

    /// Puts each note on its own line where it fits. Gives the header lines for those that do not.
    fn note_lines(&self, section: &Section, notes: &[&Note], edits: &mut Vec<Edit>) -> Vec<String> {
        let document = self.document;
        let item = |note: &Note| {
            let letter = char::from(document.letter(note.word));
            note.from.as_ref().map_or_else(
                || format!("{letter}{} ADDED", note.to),
                |from| format!("{letter}{from} TO {letter}{}", note.to),
            )
        };
        let mut unplaced: Vec<&Note> = Vec::new();
        for together in notes.chunk_by(|a, b| document.block_of(a.word) == document.block_of(b.word)) {
            let block = document.block_of(together[0].word);
            let text = format!("{PREFIX} {}", together.iter().copied().map(item).collect::<Vec<_>>().join(", "));
            let comment = self.comment(&text, 0);
            let fits = document.length_of(block) + comment.len() <= self.machine.max_line_length;
            // LinuxCNC acts only on the last comment of a block, so a note would silence its message.
            let content = document.content(block).span;
            let has_message = document.slice(content).windows(4).any(|text| text.eq_ignore_ascii_case(b"(MSG"));
            match fits && !has_message && document.program_word(block).is_none() {
                true => edits.push(insert(content.end, comment.into_bytes())),
                false => unplaced.extend(together),
            }
        }
        if unplaced.is_empty() {
            return Vec::new();
        }
        // A comment line among the moves could upset nose-radius look-ahead, so these go at the top.
        let all = section.feeds_and_speeds(document);
        let numbered =
            |note: &&Note| format!("{PREFIX} WORD {} {}", all.partition_point(|word| *word <= note.word), item(note));
        std::iter::once(format!("{PREFIX} WORDS {}", all.len())).chain(unplaced.iter().map(numbered)).collect()
    }

    fn packed_lines(&self, section: &Section, notes: &[&Note]) -> Vec<String> {
        let feeds = section.feeds(self.document);
        let mut lines = vec![format!("{PREFIX} PACKED {}", packed::checksum(self.document, &feeds))];
        for (at, entry) in packed::pack(self.document, &feeds, notes).into_iter().enumerate() {
            match lines.last_mut().filter(|line| at > 0 && line.len() + entry.len() + 5 <= self.machine.max_line_length)
            {
                Some(line) => *line += &format!(",{entry}"),
                None => lines.push(format!("{PREFIX} OLD {entry}")),
            }
        }
        lines
    }

    /// In brackets; under `tv_check`, as long as `like` but for an even number.
    fn comment(&self, text: &str, like: usize) -> String {
        let pad = self.machine.tv_check && text.len() % 2 != like % 2;
        format!("({text}{})", if pad { " " } else { "" })
    }

    /// The block that names a program: its O line, or the comment that stands first if that line has none.
    fn name_of(&self, section: &Section) -> Option<Block> {
        let document = self.document;
        let mut filled =
            document.blocks_in(section.own.clone()).filter(|block| block.has_code() || block.has_comment());
        let first = filled.next()?;
        if first.has_code() && document.program_word(first).is_none() {
            return None;
        }
        if first.has_comment() {
            return Some(first);
        }
        filled.next().filter(|next| !next.has_code()).or(Some(first))
    }

    /// Adds `lines` after the program's name, or at its start if it has none, each ended as the file's blocks are.
    fn top(&self, section: &Section, lines: &[String]) -> Edit {
        let (document, name) = (self.document, self.name_of(section));
        let first = name.unwrap_or(document.block(section.own.start));
        let tail_of = |block: Block| document.slice(Span { start: document.content(block).span.end, ..block.span });
        let tail = tail_of(first);
        let mut end: Vec<u8> = tail.iter().copied().filter(|byte| b"\r\n".contains(byte)).collect();
        let ends_blocks = |block: Block| tail_of(block).trim_ascii() == b";";
        let with_words = document.blocks_in(first.at..document.block_count()).find(|block| block.has_words());
        if with_words.is_some_and(ends_blocks) || end.is_empty() && tail.contains(&b';') {
            end.insert(0, b';');
        } else if end.is_empty() {
            end.push(b'\n');
        }
        let like = document.length_of(first) + usize::from(end[0] == b';');
        let text =
            lines.iter().flat_map(|line| [self.comment(line, like).into_bytes(), end.clone()].concat()).collect();
        let leader = document.slice(first.span);
        let leader = leader.iter().take_while(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()).count();
        let follows = name.is_some() && tail.iter().any(|byte| b";\r\n".contains(byte));
        insert(if follows { first.span.end } else { first.span.start + leader as u32 }, text)
    }
}

fn insert(at: u32, text: Vec<u8>) -> Edit {
    Edit { span: Span { start: at, end: at }, text }
}
