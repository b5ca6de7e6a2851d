//! A file's O programs. Each carries its own annotations, so it stays marked when a control stores it apart.

use std::ops::Range;

use crate::syntax::{Document, WordId};

/// The blocks that one marker answers for.
#[derive(Debug, Clone)]
pub(super) struct Section {
    /// The program that holds the marker.
    pub own: Range<usize>,
    /// In format 2, the programs that have no marker of their own.
    pub guests: Vec<Range<usize>>,
}

/// One for each program. Each but the first starts with an O line.
pub(super) fn sections(document: &Document) -> Vec<Section> {
    let names = |at: &usize| document.program_word(document.block(*at)).is_some();
    let mut starts: Vec<usize> = std::iter::once(0).chain((1..document.block_count()).filter(names)).collect();
    starts.push(document.block_count());
    let programs = starts.windows(2).map(|pair| pair[0]..pair[1]).filter(|blocks| !blocks.is_empty());
    programs.map(|own| Section { own, guests: Vec::new() }).collect()
}

/// Makes the section at `host` answer for every other that is not `marked`.
pub(super) fn gather(sections: Vec<Section>, host: usize, is_marked: impl Fn(&Section) -> bool) -> Vec<Section> {
    let own = sections[host].own.clone();
    let (mut kept, guests): (Vec<Section>, Vec<Section>) =
        sections.into_iter().partition(|section| section.own == own || is_marked(section));
    if let Some(host) = kept.iter_mut().find(|section| section.own == own) {
        host.guests = guests.into_iter().map(|guest| guest.own).collect();
    }
    kept
}

impl Section {
    /// Its own program first.
    pub fn programs(&self) -> impl Iterator<Item = Range<usize>> {
        std::iter::once(&self.own).chain(&self.guests).cloned()
    }

    /// Of each of its programs, the ranks of the F and S words. In file order.
    pub fn word_ranges(&self, document: &Document) -> impl Iterator<Item = Range<u32>> + use<> {
        let words = |blocks: Range<usize>| {
            document.block(blocks.start).words_before..document.block(blocks.end - 1).words_up_to_end
        };
        let mut ranges: Vec<Range<u32>> = self.programs().map(words).collect();
        ranges.sort_by_key(|words| words.start);
        ranges.into_iter()
    }

    pub fn feeds_and_speeds(&self, document: &Document) -> impl Iterator<Item = WordId> {
        self.word_ranges(document).flatten().map(WordId)
    }

    pub fn feeds(&self, document: &Document) -> impl Iterator<Item = WordId> {
        self.feeds_and_speeds(document).filter(|word| document.letter(*word) == b'F')
    }
}
