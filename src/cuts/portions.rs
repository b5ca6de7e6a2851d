//! How a rewritten program runs the table's entries. Block-by-block feeds run one entry at several, so it falls into portions.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::cycle::Cycle;
use super::entry::Amount;
use super::table::Table;
use crate::control::Move;

/// Feeds are one portion if their ratios to the posted ones are the same to one in this many.
const STEPS_OF_A_RATIO: f64 = 1000.0;

/// The moves of an entry that run alike.
#[derive(Clone, Copy)]
pub(crate) struct Portion {
    pub entry: usize,
    pub amount: Amount,
    /// The F of its first move over the posted one.
    pub feed_ratio: f64,
    pub speed: Option<f64>,
    /// The least and the greatest ratio that is known to keep the rules.
    pub allowed: Option<[f64; 2]>,
}

pub(crate) struct Portions {
    /// In the order of their entries.
    pub list: Vec<Portion>,
    /// For each run.
    pub cycles: Vec<Cycle>,
}

impl Portions {
    /// Of a program that is left as it is.
    pub fn as_posted(table: &Table) -> Self {
        let list = table.entries.iter().enumerate().map(|(at, entry)| Portion {
            entry: at,
            amount: entry.amount,
            feed_ratio: 1.0,
            speed: entry.motion.modal.speed.value,
            allowed: None,
        });
        Self { list: list.collect(), cycles: table.cycles.clone() }
    }
}

/// An entry, the bits of its new S, and the step of its feed ratio.
type Key = (usize, Option<u64>, i64);

#[derive(Default)]
pub(crate) struct PortionsBuilder {
    list: Vec<Portion>,
    places: HashMap<Key, usize, FixedState>,
    last: Option<(Key, usize)>,
}

impl PortionsBuilder {
    /// Adds a move of `entry` as it now runs, and gives its portion.
    pub fn add(
        &mut self,
        entry: usize,
        motion: &Move,
        feed_ratio: f64,
        speed: Option<f64>,
        feed_minutes: Option<f64>,
    ) -> &mut Portion {
        let amount = Amount::of(motion, feed_minutes);
        let step = if feed_ratio == 1.0 { -1 } else { (feed_ratio * STEPS_OF_A_RATIO) as i64 };
        let key = (entry, speed.map(f64::to_bits), step);
        let place = match self.last {
            Some((last, place)) if last == key => place,
            _ => *self.places.entry(key).or_insert(self.list.len()),
        };
        self.last = Some((key, place));
        match self.list.get_mut(place) {
            Some(portion) => portion.amount.absorb(&amount),
            None => self.list.push(Portion { entry, amount, feed_ratio, speed, allowed: None }),
        }
        &mut self.list[place]
    }

    pub fn finish(mut self, cycles: Vec<Cycle>) -> Portions {
        self.list.sort_by_key(|portion| portion.entry);
        Portions { list: self.list, cycles }
    }
}
