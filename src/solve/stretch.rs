//! Runs of plain blocks that are carried out in the order in which they stand.
//!
//! Only within one can an F be set and taken back with no jump, call or skip coming between.

use std::ops::Range;

use super::level::Level;
use crate::config::FeedMode;
use crate::control::{Jumps, MoveKind, Origin};
use crate::cuts::Amount;
use crate::reason::Reason;
use crate::study::Study;
use crate::syntax::{Block, Content, WordId};

/// Room on a line for ` F1234.56`, and for more digits in an F that is there.
const ADDED_LENGTH: usize = 11;
const GROWN_LENGTH: usize = 4;

/// A move that a block makes.
pub(super) struct Made {
    block: u32,
    pub row: u32,
    feed: Option<WordId>,
    pub timed_mm: f32,
}

/// A block of a stretch that makes a feed.
pub(super) struct FedBlock {
    pub index: u32,
    /// The F word of all its moves, and whether that stands in this block.
    pub word: WordId,
    pub has_own: bool,
    /// A jump may lead to it, or to a block since the last feed.
    pub is_target: bool,
    /// No feed runs on into it.
    pub starts_stroke: bool,
    moves: Range<u32>,
    pub level: Level,
}

/// How the programmed feed comes back after the last feed of a stretch.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    /// A block that follows has its own F.
    OwnFeed,
    /// This rapid has room for it.
    Rapid(u32),
    /// It cannot, so the last feed keeps it.
    Open,
}

pub(super) struct Stretch {
    /// Indices into [`Stretches::blocks`].
    pub blocks: Range<usize>,
    pub end: End,
}

#[derive(Default)]
pub(super) struct Stretches {
    /// By block.
    moves: Vec<Made>,
    pub blocks: Vec<FedBlock>,
    pub list: Vec<Stretch>,
    /// The moves of the feed blocks that are in no stretch, and why.
    outside: Vec<(Range<u32>, Reason)>,
}

struct Builder<'s> {
    study: &'s Study<'s>,
    jumps: Jumps,
    found: Stretches,
    buffer: Content,
    /// Of the stretch that is being read.
    start: usize,
    end: End,
    has_passed_target: bool,
    has_passed_rapid: bool,
}

impl Stretches {
    pub fn of(study: &Study<'_>) -> Self {
        let (reading, mut found) = (&study.reading, Self::default());
        for (run, places) in study.table.places.iter().enumerate() {
            reading.with_replay(run, 0..places.len(), |replay| {
                replay.for_each(0..places.len(), |at, motion| {
                    let timed_mm = Amount::of(motion, None).timed_mm as f32;
                    found.moves.push(Made { block: motion.block, row: places[at], feed: motion.feed.word, timed_mm });
                });
            });
        }
        found.moves.sort_by_key(|made| made.block);
        let (jumps, buffer) = (reading.jumps(), Content::default());
        let (has_passed_target, has_passed_rapid) = (false, true);
        let mut builder =
            Builder { study, jumps, found, buffer, start: 0, end: End::Open, has_passed_target, has_passed_rapid };
        let mut first = 0;
        for block in reading.document.blocks() {
            let rest = builder.found.moves[first..].iter();
            let moves = first..first + rest.take_while(|made| made.block as usize == block.at).count();
            first = moves.end;
            builder.add(block, moves.start as u32..moves.end as u32);
        }
        builder.close();
        builder.found
    }

    pub fn moves_of(&self, block: &FedBlock) -> &[Made] {
        self.moves_in(&block.moves)
    }

    fn moves_in(&self, moves: &Range<u32>) -> &[Made] {
        &self.moves[moves.start as usize..moves.end as usize]
    }

    /// The moves of the blocks whose text allows them no feed of their own.
    pub fn outside(&self) -> impl Iterator<Item = (&Made, Reason)> {
        self.outside.iter().flat_map(|(moves, why)| self.moves_in(moves).iter().map(|made| (made, *why)))
    }

    pub fn block_at(&self, index: usize) -> Option<&FedBlock> {
        self.blocks.binary_search_by_key(&index, |block| block.index as usize).ok().map(|at| &self.blocks[at])
    }
}

impl Builder<'_> {
    fn add(&mut self, block: Block, places: Range<u32>) {
        let (study, moves) = (self.study, self.found.moves_in(&places));
        let (document, machine) = (&study.reading.document, &study.shop.machine);
        let own = block.word_ids().find(|id| document.letter(*id) == b'F');
        let needs = if own.is_some() { GROWN_LENGTH } else { ADDED_LENGTH };
        let has_room = document.length_of(block) + needs <= machine.max_line_length;
        let all_are = |kind: MoveKind| {
            moves.iter().map(|made| &study.table.entries[made.row as usize].motion).all(|motion| {
                (motion.kind, motion.origin) == (kind, Origin::Block) && motion.feed.mode != FeedMode::InverseTime
            })
        };
        let in_force = moves.first().and_then(|made| made.feed);
        let has_one_feed = moves.iter().all(|made| made.feed == in_force);
        let (is_rapid, is_feed) = (all_are(MoveKind::Rapid), all_are(MoveKind::Feed));
        let is_idle = moves.is_empty() && block.has_only(b"GMNF");
        let obstacle = if block.has_skip() {
            Some(Reason::MayBeSkipped)
        } else if self.jumps.borrowed.contains(block.at) {
            Some(Reason::BorrowedBlock)
        } else {
            (!study.reading.is_plain(block, &mut self.buffer)).then_some(Reason::BusyBlock)
        };
        self.has_passed_target |= self.jumps.targets.contains(block.at);
        match (obstacle, in_force) {
            (None, _) if is_idle || is_rapid && !moves.is_empty() => {
                self.has_passed_rapid |= !is_idle;
                if own.is_some() {
                    self.end = End::OwnFeed;
                } else if self.end == End::Open && !is_idle && has_room && !self.has_passed_target {
                    self.end = End::Rapid(block.at as u32);
                }
            }
            (None, Some(word)) if is_feed && has_one_feed && has_room => {
                self.found.blocks.push(FedBlock {
                    index: block.at as u32,
                    word,
                    has_own: own == Some(word),
                    is_target: std::mem::take(&mut self.has_passed_target),
                    starts_stroke: std::mem::take(&mut self.has_passed_rapid),
                    moves: places,
                    level: Level::Programmed,
                });
                self.end = End::Open;
            }
            _ => {
                let otherwise = match (is_feed, has_one_feed) {
                    (false, _) => Reason::NotPlain,
                    (true, false) => Reason::SharedBlock,
                    (true, true) => Reason::LongLine,
                };
                let uses_own = own.is_some() && own == in_force && has_one_feed;
                if uses_own && matches!(obstacle, None | Some(Reason::BusyBlock)) && !block.has_statement() {
                    self.end = End::OwnFeed;
                }
                if !places.is_empty() && !is_rapid {
                    self.found.outside.push((places, obstacle.unwrap_or(otherwise)));
                }
                self.close();
            }
        }
    }

    fn close(&mut self) {
        let blocks = self.start..self.found.blocks.len();
        if !blocks.is_empty() {
            self.start = blocks.end;
            self.found.list.push(Stretch { blocks, end: self.end });
        }
        (self.end, self.has_passed_rapid) = (End::Open, true);
    }
}
