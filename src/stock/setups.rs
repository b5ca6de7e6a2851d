//! Splits a run into setups wherever the part may move or be replaced, and gives each its stock (safety rule 13).

use std::collections::BTreeMap;
use std::ops::Range;

use crate::config::{Job, SetupStock, Stock, ToolKey};
use crate::control::{Cause, Disturbance, Move, Run, RunKind, Setup};

/// One piece of stock, and all that is cut from it while it is known to stand still.
pub(super) struct Piece {
    /// Of its first setup, counted from 0 through the file.
    pub number: Option<usize>,
    pub setup: Setup,
    /// What ended the setup before. The first has none.
    pub start: Option<Disturbance>,
    /// What the job states for it.
    pub stock: Option<Stock>,
    /// The stock that the job last stated before it.
    pub earlier_stock: Option<Stock>,
    pub stretches: Vec<Stretch>,
}

/// Consecutive moves of one tool, of which at least one may cut.
pub(super) struct Stretch {
    pub moves: Range<usize>,
    /// The job states the stock, and nothing has happened since that the job does not answer for.
    pub is_vouched: bool,
}

/// Numbers the setups of a file's runs. `setups` in the job is written for the runs with every skip switch off.
#[derive(Default)]
pub(super) struct Numbering {
    /// How many setups those runs have had so far.
    pub count: usize,
    /// The number of the last main program's first setup.
    first: usize,
    /// That program's setups, by the block and the offset of their first cut.
    known: Vec<(u32, Setup, usize)>,
}

struct Splitter<'a> {
    job: &'a Job,
    pieces: Vec<Piece>,
    current: Option<usize>,
    is_vouched: bool,
    /// The pieces that a work offset can lead back to, as nothing else has happened since.
    open: Vec<(Setup, usize)>,
}

pub(super) fn split(run: &Run, job: &Job, numbering: &mut Numbering) -> Vec<Piece> {
    if run.kind == RunKind::Primary {
        numbering.first = numbering.count;
        numbering.known.clear();
    }
    let mut unmatched = numbering.known.clone();
    let mut splitter = Splitter { job, pieces: Vec::new(), current: None, is_vouched: false, open: Vec::new() };
    let mut offsets: BTreeMap<ToolKey, u32> = BTreeMap::new();
    let (mut pending, mut last_cut, mut start) = (None, None::<&Move>, 0);
    let is_alike = |a: &Move, b: &Move| {
        (a.modal.tool, a.modal.setup, a.modal.length_offset) == (b.modal.tool, b.modal.setup, b.modal.length_offset)
            && b.disturbance.is_none()
    };
    for chunk in run.moves.chunk_by(is_alike) {
        let moves = start..start + chunk.len();
        start = moves.end;
        pending = pending.or(chunk[0].disturbance);
        let Some(cut) = chunk.iter().find(|step| step.may_cut()) else { continue };
        let offset = cut.modal.length_offset.max(cut.modal.tool.offset);
        let is_second_offset =
            offset != 0 && offsets.insert(job.key_of(cut.modal.tool), offset).is_some_and(|old| old != offset);
        let at_cut = |cause: Cause| Disturbance { cause, line: cut.line };
        let change = match last_cut {
            None => Some(at_cut(Cause::OtherProgram)),
            // Nothing is simulated while the part turns, so all of that is one setup.
            Some(last) if last.tilted && cut.tilted => None,
            Some(_) if pending.is_some() => pending,
            Some(last) if last.modal.setup != cut.modal.setup => Some(at_cut(Cause::WorkOffset)),
            Some(_) => is_second_offset.then(|| at_cut(Cause::SecondOffset)),
        };
        if let Some(change) = change
            && !splitter.returns(change, cut.modal.setup)
        {
            let number = match run.kind {
                RunKind::Primary => Some(numbering.add(cut)),
                _ if last_cut.is_none() => Some(numbering.first),
                _ => take_number(&mut unmatched, cut),
            };
            splitter.begin(number, change, cut.modal.setup);
        }
        splitter.add(moves);
        (pending, last_cut) = (None, chunk.iter().rfind(|step| step.may_cut()));
    }
    splitter.pieces
}

impl Numbering {
    fn add(&mut self, first_cut: &Move) -> usize {
        if self.count > self.first {
            self.known.push((first_cut.block, first_cut.modal.setup, self.count));
        }
        self.count += 1;
        self.count - 1
    }
}

fn take_number(unmatched: &mut Vec<(u32, Setup, usize)>, first_cut: &Move) -> Option<usize> {
    let at =
        unmatched.iter().position(|(block, setup, _)| (*block, *setup) == (first_cut.block, first_cut.modal.setup))?;
    Some(unmatched.remove(at).2)
}

impl Splitter<'_> {
    /// Goes back to the piece that stands in this work offset, if there is one.
    fn returns(&mut self, change: Disturbance, setup: Setup) -> bool {
        if change.cause != Cause::WorkOffset {
            self.open.clear();
        }
        let Some(&(_, piece)) = self.open.iter().find(|(found, _)| *found == setup) else { return false };
        self.is_vouched = self.open.iter().all(|(_, piece)| self.pieces[*piece].stock.is_some());
        self.current = Some(piece);
        true
    }

    fn begin(&mut self, number: Option<usize>, change: Disturbance, setup: Setup) {
        let stated = number.and_then(|number| self.job.setups.get(number));
        if let (Some(SetupStock::Previous), Some(piece)) = (stated, self.current) {
            self.open.push((setup, piece));
            return;
        }
        let stock_of = |stated: &SetupStock| if let SetupStock::New(stock) = stated { Some(*stock) } else { None };
        let stock = stated.and_then(stock_of);
        let earlier_stock = self.job.setups.iter().take(number.unwrap_or(1)).rev().find_map(stock_of);
        let start = Some(change).filter(|_| number != Some(0));
        (self.current, self.is_vouched) = (Some(self.pieces.len()), stock.is_some());
        self.open.push((setup, self.pieces.len()));
        self.pieces.push(Piece { number, setup, start, stock, earlier_stock, stretches: Vec::new() });
    }

    fn add(&mut self, moves: Range<usize>) {
        if let Some(piece) = self.current {
            self.pieces[piece].stretches.push(Stretch { moves, is_vouched: self.is_vouched });
        }
    }
}
