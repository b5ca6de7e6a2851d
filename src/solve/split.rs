//! `--split-moves`: where a straight feed is worth cutting into pieces, so that its part in air can take the air feed.

use std::collections::BTreeMap;

use super::level::{Level, air_ratios};
use super::problem::Problem;
use super::smooth::SHORTEST_IN_AIR;
use crate::config::ToolKey;
use crate::control::{Move, MoveKind, Point, RunKind};
use crate::rules::cannot_adapt;
use crate::stock::{AirSpan, Room};
use crate::study::{Row, Study};
use crate::syntax::Block;

/// In mm. A control with little look-ahead stumbles over shorter blocks.
const SHORTEST_PIECE: f64 = 2.0;
/// The seconds that each added block must win.
const LEAST_GAIN: f64 = 0.1;
/// A control's memory is small. A program gets this many added blocks, or one for this many of its own.
const MOST_PIECES: usize = 500;
const BLOCKS_FOR_A_PIECE: usize = 5;
/// The pieces are simulated afresh, and that finds the ends of the air a little otherwise. In mm.
const SLACK: f64 = 0.15;
/// Room on a line for decimals, an F and a comment that a piece has and its block has not.
const ADDED_LENGTH: usize = 34;

/// A block, and the pieces that are put before it.
#[derive(Debug, Clone)]
pub(crate) struct Split {
    pub block: usize,
    /// Where each piece ends, as a share of the move.
    pub ends: Vec<f64>,
    /// How far the move goes on each axis, in mm.
    pub travel: Point,
    pub in_inches: bool,
    pub(super) tool: ToolKey,
    pub(super) minutes_won: f64,
}

/// What all the moves of one block have in common.
struct Candidate {
    split: Split,
    length: f64,
    spans: Vec<AirSpan>,
    /// In mm/min.
    unsplit_rate: f64,
    /// Each rate that a piece may have in air, with the room that it needs. A short piece may do better at a lower one.
    air_rates: Vec<(f64, f64)>,
    moves: usize,
    /// Those of its moves that are in a main program as it usually runs.
    repeats: f64,
}

/// A quick look, which spares a program of short moves the whole search.
pub(crate) fn may_have_splits(study: &Study<'_>) -> bool {
    study.survey.longest_air() >= SHORTEST_PIECE
}

impl Problem<'_> {
    /// In file order.
    pub fn splits(&self) -> Vec<Split> {
        // One marker would have to answer for several programs, and the annotations cannot say both that and this.
        let reading = &self.study.reading;
        let starts_program = |at: usize| reading.document.program_word(reading.document.block(at)).is_some();
        if !may_have_splits(self.study) || reading.compensated_blocks.ones().any(starts_program) {
            return Vec::new();
        }
        let is_whole = |found: &Candidate| {
            let block = self.blocks.stretches.block_at(found.split.block);
            block.is_some_and(|block| self.blocks.stretches.moves_of(block).len() == found.moves)
        };
        let mut splits: Vec<Split> =
            self.candidates().into_values().filter(is_whole).filter_map(Candidate::split).collect();
        let worth = |split: &Split| split.minutes_won / split.ends.len() as f64;
        splits.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
        let (most, mut count) = (MOST_PIECES.max(reading.document.block_count() / BLOCKS_FOR_A_PIECE), 0);
        splits.retain(|split| {
            count += split.ends.len();
            count <= most
        });
        splits.sort_by_key(|split| split.block);
        splits
    }

    fn candidates(&self) -> BTreeMap<usize, Candidate> {
        let (study, mut found) = (self.study, BTreeMap::<usize, Candidate>::new());
        // A part-off is told from the whole moves of its tool, so those stay whole.
        let parting: Vec<ToolKey> = self.rows.iter().filter(|row| row.cut.may_separate).map(Row::key).collect();
        for (run, places) in study.table.places.iter().enumerate() {
            // After G40 the tool stays aside until it next moves across.
            let mut is_offset = false;
            study.reading.replay(run).for_each(0..places.len(), |at, motion| {
                let row = &self.rows[places[at] as usize];
                let is_free = !is_offset && !parting.contains(&row.key());
                if let Some(new) = is_free.then(|| self.candidate(row, motion, at)).flatten() {
                    match found.get_mut(&new.split.block) {
                        Some(earlier) => earlier.add(&new),
                        None => _ = found.insert(new.split.block, new),
                    }
                }
                let moves_across = motion.length != Some(0.0) && !(row.is_mill && motion.is_upright());
                is_offset = motion.modal.compensation.is_some() || is_offset && !moves_across;
            });
        }
        found
    }

    fn candidate(&self, row: &Row<'_>, motion: &Move, at: usize) -> Option<Candidate> {
        let length = motion.length.filter(|length| *length >= 2.0 * SHORTEST_PIECE)?;
        if motion.kind != MoveKind::Feed || !motion.is_plain_line || cannot_adapt(row).is_some() {
            return None;
        }
        let spans = Some(self.study.survey.air_of(row.run, at)).filter(|spans| !spans.is_empty())?;
        let block = self.blocks.stretches.block_at(motion.block as usize).filter(|block| !block.is_target)?;
        self.written(block.word)?;
        let (air, &[from, to]) = (self.rules.air_feed(row)?, motion.points()?.first_chunk()?);
        if !self.has_plain_text(self.study.reading.document.block(motion.block as usize)) {
            return None;
        }
        let room = |ratio: f64| Room::around(self.rules.room_to_slow(air.mm_min * ratio / air.ratio)).mm();
        let posted = length / motion.feed_minutes(&motion.regime())?;
        Some(Candidate {
            split: Split {
                block: motion.block as usize,
                ends: Vec::new(),
                travel: [0, 1, 2].map(|axis| to[axis] - from[axis]),
                in_inches: motion.feed.in_inches,
                tool: row.key(),
                minutes_won: 0.0,
            },
            length,
            spans: spans.to_vec(),
            unsplit_rate: posted * block.level.ratio(),
            air_rates: air_ratios(air.ratio).map(|ratio| (posted * ratio, room(ratio))).collect(),
            moves: 1,
            repeats: f64::from(row.run_kind == RunKind::Primary),
        })
    }

    /// Whether a block has a line to itself, and no word that its pieces could not repeat.
    fn has_plain_text(&self, block: Block) -> bool {
        let (reading, document) = (&self.study.reading, &self.study.reading.document);
        let words = document.content(block).words;
        let is_plain =
            words.iter().all(|word| word.number().is_some() && (word.letter != b'G' || reading.may_be_repeated(word)));
        let length: usize =
            words.iter().filter(|word| word.letter != b'N').map(|word| word.span().range().len() + 1).sum();
        let is_line_end = |byte: Option<&u8>| byte.is_some_and(|byte| b"\r\n".contains(byte));
        block.has_only(b"GNXYZF")
            && is_plain
            && length + ADDED_LENGTH <= reading.machine.max_line_length
            && is_line_end(document.text[..block.span.start as usize].last())
            && is_line_end(document.slice(block.span).last())
    }

    /// This problem is of the program with `splits` made. It takes out the ends at which the air feed neither begins nor
    /// stops, and says whether there were any.
    pub fn drop_idle_pieces(&self, splits: &mut Vec<Split>) -> bool {
        let level = |block: usize| self.blocks.stretches.block_at(block).map(|block| block.level);
        let (mut pieces, mut has_dropped) = (self.study.pieces.ones(), false);
        for split in splits.iter_mut() {
            split.ends.retain(|_| {
                let sides = pieces.next().map_or([None; 2], |piece| [level(piece), level(piece + 1)]);
                let is_of_use = sides[0] != sides[1] && sides.iter().any(|side| matches!(side, Some(Level::Air(_))));
                has_dropped |= !is_of_use;
                is_of_use
            });
        }
        splits.retain(|split| !split.ends.is_empty());
        has_dropped
    }
}

/// The part of a span that leaves `room` before its deadline, and no stub of a block at either end.
fn usable(span: &AirSpan, length: f64, room: f64) -> [f64; 2] {
    let from = if span.from == 0.0 { 0.0 } else { (f64::from(span.from) + SLACK).max(SHORTEST_PIECE) };
    let latest = f64::from(span.deadline) - room - SLACK;
    let to = if span.reaches(length) && latest >= length { length } else { latest.min(length - SHORTEST_PIECE) };
    [from, to]
}

impl Candidate {
    /// Another move of the same block. Should it go another way, it is not counted, and the block stays whole.
    fn add(&mut self, other: &Self) {
        if (0..3).all(|axis| (self.split.travel[axis] - other.split.travel[axis]).abs() < 1e-9) {
            let in_both = |span: AirSpan| other.spans.iter().filter_map(move |other| span.overlap(other));
            self.spans = self.spans.iter().copied().flat_map(in_both).collect();
            (self.moves, self.repeats) = (self.moves + 1, self.repeats + other.repeats);
        }
    }

    fn split(mut self) -> Option<Split> {
        let mut reached = 0.0;
        for span in &self.spans {
            let pieces = self.air_rates.iter().filter_map(|(rate, room)| self.piece(span, reached, *rate, *room));
            let Some((ends, minutes_won)) = pieces.max_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
            reached = ends[ends.len() - 1];
            self.split.ends.extend(ends.iter().map(|end| end / self.length));
            self.split.minutes_won += minutes_won;
        }
        (!self.split.ends.is_empty()).then_some(self.split)
    }

    /// The ends within the move of a piece that crosses `span` at `rate`, and the minutes that it wins, if it is worth
    /// having. The piece before ends at `reached`.
    fn piece(&self, span: &AirSpan, reached: f64, rate: f64, room: f64) -> Option<(Vec<f64>, f64)> {
        let [from, to] = usable(span, self.length, room);
        let from = if reached > 0.0 { from.max(reached + SHORTEST_PIECE) } else { from };
        let ends: Vec<f64> = [from, to].into_iter().filter(|end| *end > 0.0 && *end < self.length).collect();
        let minutes_won = self.repeats * (to - from) * (1.0 / self.unsplit_rate - 1.0 / rate);
        let is_long = to - from >= SHORTEST_PIECE.max(1.02 * SHORTEST_IN_AIR * rate / 60.0);
        let is_worth_it = !ends.is_empty() && 60.0 * minutes_won >= LEAST_GAIN * ends.len() as f64;
        (is_long && is_worth_it).then_some((ends, minutes_won))
    }
}
