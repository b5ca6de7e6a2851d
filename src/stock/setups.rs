//! Splits a run into setups wherever the part may move or be replaced, and gives each its stock (safety rule 13).

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use crate::config::{Job, SetupStock, Source, Stock, ToolKey};
use crate::control::{Cause, Cutting, Disturbance, Run, RunKind, Setup};

/// One piece of stock, and all that is cut from it while it is known to stand still.
#[derive(Clone)]
pub(super) struct Piece {
    /// Of its first setup, counted from 0 through the file.
    pub number: Option<usize>,
    pub setup: Setup,
    /// What ended the setup before. The first has none.
    pub start: Option<Disturbance>,
    /// What the job states for it.
    pub stock: Option<Stock>,
    /// Another source gives it more metal.
    pub is_disputed: bool,
    /// The stock that the job last stated before it.
    pub earlier_stock: Option<Stock>,
    /// Of its first cut.
    pub line: u32,
    pub first_block: usize,
    pub stretches: Vec<Stretch>,
}

/// Consecutive moves of one tool, of which at least one may cut.
#[derive(Clone)]
pub(super) struct Stretch {
    pub moves: Range<usize>,
    /// Its place in the run's segments.
    pub segment: usize,
    /// The job states the stock, and nothing has happened since that the job does not answer for.
    pub is_vouched: bool,
}

/// A setup as a person sees it: which moves belong to it, and what is stated of its stock.
#[derive(Debug, Clone)]
pub(crate) struct SetupSpan {
    /// Its place in the job's `setups`, from 0.
    pub number: Option<usize>,
    pub setup: Setup,
    pub start: Option<Disturbance>,
    pub stock: Option<Stock>,
    pub moves: Vec<Range<usize>>,
}

impl From<Piece> for SetupSpan {
    fn from(Piece { number, setup, start, stock, stretches, .. }: Piece) -> Self {
        Self { number, setup, start, stock, moves: stretches.into_iter().map(|stretch| stretch.moves).collect() }
    }
}

/// Numbers the setups of a file's runs. `setups` in the job is written for the runs with every skip switch off.
#[derive(Default, Clone)]
pub(super) struct Numbering {
    /// How many setups those runs have had so far.
    pub count: usize,
    /// The number of the last main program's first setup.
    first: usize,
    /// That program's setups, by the block and the offset of their first cut.
    known: BTreeMap<(u32, Setup), VecDeque<usize>>,
}

struct Splitter<'a> {
    stocks: &'a [SetupStock],
    pieces: Vec<Piece>,
    /// The number of the main program's first setup.
    first: usize,
    current: Option<usize>,
    is_vouched: bool,
    /// The pieces that a work offset can lead back to, as nothing else has happened since.
    open: Vec<(Setup, usize)>,
}

/// `stocks` are by the numbers of the setups.
pub(super) fn split(run: &Run, job: &Job, stocks: &[SetupStock], numbering: &mut Numbering) -> Vec<Piece> {
    if run.kind == RunKind::Primary {
        numbering.first = numbering.count;
        numbering.known.clear();
    }
    let mut unmatched = numbering.known.clone();
    let mut splitter = Splitter {
        stocks,
        first: numbering.first,
        pieces: Vec::new(),
        current: None,
        is_vouched: false,
        open: Vec::new(),
    };
    let mut offsets: BTreeMap<ToolKey, u32> = BTreeMap::new();
    let mut pending = None;
    // The setup of the last cut, and whether that was made while the part turned.
    let mut last_cut: Option<(Setup, bool)> = None;
    for (index, segment) in run.segments.iter().enumerate() {
        pending = pending.or(segment.disturbance);
        let Some(cutting) = segment.cutting else { continue };
        let offset = segment.offset();
        let is_second_offset =
            offset != 0 && offsets.insert(job.cautious_key_of(segment.tool), offset).is_some_and(|old| old != offset);
        let at_cut = |cause: Cause| Disturbance { cause, line: cutting.first_line };
        let change = match last_cut {
            None => Some(at_cut(Cause::OtherProgram)),
            // Nothing is simulated while the part turns, so all of that is one setup.
            Some((_, true)) if cutting.starts_tilted => None,
            Some(_) if pending.is_some() => pending,
            Some((setup, _)) if setup != segment.setup => Some(at_cut(Cause::WorkOffset)),
            Some(_) => is_second_offset.then(|| at_cut(Cause::SecondOffset)),
        };
        if let Some(change) = change
            && !splitter.returns(change, segment.setup)
        {
            let first_cut = (cutting.first_block, segment.setup);
            let number = match run.kind {
                RunKind::Primary => Some(numbering.add(first_cut)),
                _ if last_cut.is_none() => Some(numbering.first),
                _ => unmatched.get_mut(&first_cut).and_then(VecDeque::pop_front),
            };
            splitter.begin(number, change, segment.setup, cutting);
        }
        splitter.add(index, segment.moves.clone());
        (pending, last_cut) = (None, Some((segment.setup, cutting.ends_tilted)));
    }
    splitter.pieces
}

impl Numbering {
    fn add(&mut self, first_cut: (u32, Setup)) -> usize {
        if self.count > self.first {
            self.known.entry(first_cut).or_default().push_back(self.count);
        }
        self.count += 1;
        self.count - 1
    }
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

    fn begin(&mut self, number: Option<usize>, change: Disturbance, setup: Setup, cutting: Cutting) {
        let stated = number.and_then(|number| self.stocks.get(number));
        if let (Some(SetupStock::Previous), Some(piece)) = (stated, self.current) {
            self.open.push((setup, piece));
            return;
        }
        let stock = stated.and_then(SetupStock::stock).cloned();
        // What another program of the file states is no clue to this one's.
        let is_clue = |(at, stock): &(usize, &Stock)| *at >= self.first || stock.source != Source::Program;
        let earlier = self.stocks.iter().enumerate().take(number.unwrap_or(self.first + 1));
        let earlier = earlier.filter_map(|(at, stated)| Some((at, stated.stock()?))).rfind(is_clue);
        let earlier_stock = earlier.map(|(_, stock)| stock.clone());
        let start = (number != Some(0)).then_some(change);
        (self.current, self.is_vouched) = (Some(self.pieces.len()), stock.is_some());
        self.open.push((setup, self.pieces.len()));
        let (line, first_block) = (cutting.first_line, cutting.first_block as usize);
        self.pieces.push(Piece {
            number,
            setup,
            start,
            stock,
            is_disputed: false,
            earlier_stock,
            line,
            first_block,
            stretches: Vec::new(),
        });
    }

    fn add(&mut self, segment: usize, moves: Range<usize>) {
        if let Some(piece) = self.current {
            self.pieces[piece].stretches.push(Stretch { moves, segment, is_vouched: self.is_vouched });
        }
    }
}
