//! The level of each block's feed, and how each row is shared out among the levels.

use std::collections::{BTreeMap, HashMap};

use foldhash::fast::FixedState;

use super::level::{Allowance, Level};
use super::smooth::{Leg, smooth};
use super::stretch::{End, FedBlock, Made, Stretches};
use crate::reason::Reason;
use crate::study::Row;

/// The part of a row that runs at one level.
#[derive(Debug, Clone, Copy)]
pub(super) struct Share {
    pub level: Level,
    /// Of the row's length.
    pub part: f64,
}

/// It is empty unless feeds are set block by block.
#[derive(Default)]
pub(super) struct BlockFeeds {
    pub stretches: Stretches,
    /// Each of these has an item for each row.
    pub allowances: Vec<Allowance>,
    shares: Vec<Vec<Share>>,
}

impl BlockFeeds {
    pub fn new(stretches: Stretches) -> Self {
        Self { stretches, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.shares.iter().all(Vec::is_empty)
    }

    /// They make up the whole row.
    pub fn shares_of(&self, row: usize) -> impl Iterator<Item = Share> {
        let own = self.shares.get(row).map_or(&[][..], Vec::as_slice);
        let rest = 1.0 - own.iter().map(|share| share.part).sum::<f64>();
        own.iter().copied().chain((rest > 1e-5).then_some(Share { level: Level::Programmed, part: rest }))
    }

    pub fn allowance_of(&self, block: &FedBlock) -> Allowance {
        let of_moves = self.stretches.moves_of(block).iter().map(|made| self.allowances[made.row as usize]);
        of_moves.reduce(Allowance::with).unwrap_or(Allowance::none(Reason::NotPlain))
    }

    /// Gives each block its level. `chip_steps` are the rises in metal, from the least.
    pub fn set_levels(&mut self, allowances: Vec<Allowance>, rows: &[Row<'_>], chip_steps: &[f64]) {
        self.allowances = allowances;
        let mut legs = Vec::new();
        for at in 0..self.stretches.list.len() {
            let (mut blocks, end) = (self.stretches.list[at].blocks.clone(), self.stretches.list[at].end);
            while !blocks.is_empty() {
                let rest = self.stretches.blocks[blocks.clone()][1..].iter();
                let stroke = blocks.start..blocks.start + 1 + rest.take_while(|block| !block.starts_stroke).count();
                blocks.start = stroke.end;
                legs.clear();
                legs.extend(self.stretches.blocks[stroke.clone()].iter().map(|block| self.leg(block, rows)));
                if let (true, End::Open, Some(last)) = (blocks.is_empty(), end, legs.last_mut()) {
                    last.allowed = Allowance::none(Reason::NoWayBack);
                }
                smooth(&mut legs, chip_steps);
                for (block, leg) in self.stretches.blocks[stroke].iter_mut().zip(&legs) {
                    block.level = leg.level();
                }
            }
        }
        self.share_out(rows);
    }

    fn leg(&self, block: &FedBlock, rows: &[Row<'_>]) -> Leg {
        let moves = self.stretches.moves_of(block);
        Leg {
            allowed: self.allowance_of(block),
            cuts: moves.iter().any(|made| rows[made.row as usize].cuts()),
            seconds: 60.0 * minutes_of(&moves[0], rows),
        }
    }

    fn share_out(&mut self, rows: &[Row<'_>]) {
        let mut lengths: HashMap<(u32, Level), f64, FixedState> = HashMap::default();
        for block in self.stretches.blocks.iter().filter(|block| block.level != Level::Programmed) {
            for made in self.stretches.moves_of(block) {
                *lengths.entry((made.row, block.level)).or_default() += f64::from(made.timed_mm);
            }
        }
        self.shares = vec![Vec::new(); rows.len()];
        for ((row, level), mm) in lengths.into_iter().collect::<BTreeMap<_, _>>() {
            self.shares[row as usize].push(Share { level, part: mm / rows[row as usize].amount.timed_mm });
        }
    }

    /// For each row and each reason, the minutes that it runs at the programmed feed for that reason.
    pub fn unchanged(&self, rows: &[Row<'_>]) -> BTreeMap<(usize, Reason), f64> {
        let mut minutes: HashMap<(usize, Reason), f64, FixedState> = HashMap::default();
        let mut add = |made: &Made, by_rules: Allowance, by_text: Reason| {
            let why = if by_rules.best() == 1.0 { by_rules.limit } else { by_text };
            *minutes.entry((made.row as usize, why)).or_default() += minutes_of(made, rows);
        };
        for stretch in &self.stretches.list {
            for at in stretch.blocks.clone().filter(|at| self.stretches.blocks[*at].level == Level::Programmed) {
                let block = &self.stretches.blocks[at];
                let is_last = at + 1 == stretch.blocks.end && stretch.end == End::Open;
                let allowed = self.allowance_of(block);
                for made in self.stretches.moves_of(block) {
                    let otherwise = if allowed.air > 1.0 || rows[made.row as usize].cuts() {
                        Reason::ShortRun
                    } else {
                        allowed.limit
                    };
                    add(made, allowed, if is_last { Reason::NoWayBack } else { otherwise });
                }
            }
        }
        for (made, why) in self.stretches.outside() {
            add(made, self.allowances[made.row as usize], why);
        }
        minutes.into_iter().collect()
    }
}

/// As posted.
fn minutes_of(made: &Made, rows: &[Row<'_>]) -> f64 {
    let amount = rows[made.row as usize].amount;
    amount.feed_minutes.unwrap_or(0.0) * f64::from(made.timed_mm) / amount.timed_mm
}
