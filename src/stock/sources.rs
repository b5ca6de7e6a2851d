//! Chooses each setup's stock from the job, the CAM file, the program and the shop file, in that order.

use super::block_height;
use super::setups::Piece;
use crate::config::{Billet, Job, SetupStock, Shape, Source, SpindleRole, StatedStock, Stock, StockSize};
use crate::control::{Reading, Run, Setup};
use crate::diagnostic::Warnings;

/// Two sizes within this many mm of each other are one, rounded.
const SAME_SIZE: f64 = 0.05;

/// What is known of the stock of a file's setups, by their numbers.
pub(super) struct Table {
    pub setups: Vec<SetupStock>,
    /// Another source gives these more metal than the one that counts.
    pub disputed: Vec<usize>,
}

impl Table {
    pub fn new(job: &Job) -> Self {
        Self { setups: job.setups.clone(), disputed: Vec::new() }
    }

    /// Whether anything but the order of the job's own list has a say.
    pub fn needs_choice(job: &Job) -> bool {
        !job.by_offset.is_empty() || !job.stated.is_empty() || !job.stated_sizes.is_empty()
    }

    /// `pieces` are those of the run `index`, which is a main program's with every switch off.
    pub fn choose(
        &mut self,
        reading: &Reading<'_>,
        index: usize,
        pieces: &[Piece],
        job: &Job,
        warnings: &mut Warnings,
    ) {
        let (run, is_mill) = (&reading.runs[index], reading.machine.dialect.mill);
        for (place, piece) in pieces.iter().enumerate() {
            let Some(number) = piece.number else { continue };
            let by_order = self.setups.get(number).and_then(SetupStock::stock).cloned();
            let stated = stated_for(reading, run, pieces, place, job, warnings);
            let stated = stated.map(|stated| block_height::choose(reading, index, piece, job, stated));
            let mut offers: Vec<&Stock> =
                by_order.iter().chain(by_offset(pieces, place, job)).chain(stated.map(|stated| stated.stock)).collect();
            offers.sort_by_key(|stock| stock.source);
            let Some((&best, others)) = offers.split_first() else { continue };
            let own = reading.program_with_heading(run.last_block);
            let sizes = || {
                job.stated_sizes.iter().filter(|(block, _)| place == 0 && own.contains(block)).map(|(_, size)| *size)
            };
            let mut chosen = SetupStock::New(best.clone());
            let larger = others
                .iter()
                .find(|other| other.source != Source::Shop && reaches_past(other, best, is_mill))
                .map(|other| other.source);
            if best.source == Source::Shop
                && sizes().any(|size| excess(size, best).is_none_or(|[least, most]| least.abs().max(most) > SAME_SIZE))
            {
                let message = "The shop file's `stock` is not used, because the program gives another size. Give this program's `stock` in its job.";
                warnings.at(piece.line, "stock-differs", message);
                chosen = SetupStock::Unstated;
            } else if let Some(larger) = larger.or(sizes().any(|size| is_larger(size, best)).then_some(Source::Comment))
            {
                let (larger, best) = (larger.phrase(), best.source.phrase());
                let message = format!(
                    "The stock from {larger} has metal where the stock from {best} has none. Correct the one that is wrong. In this setup, the simulation is not used to raise any speed or feed."
                );
                warnings.at(piece.line, "stock-differs", message);
                self.disputed.push(number);
            } else if best.source == Source::Program && stated.is_some_and(|stated| !stated.is_sure) {
                let message = "The K of G1902 may be measured from the bottom of the block or to its top, and the moves fit both. In this setup, the simulation is not used to raise any speed or feed. Give `stock` in the job.";
                warnings.at(piece.line, "stock-differs", message);
                self.disputed.push(number);
            }
            if self.setups.len() <= number {
                self.setups.resize(number + 1, SetupStock::Unstated);
            }
            self.setups[number] = chosen;
        }
    }
}

/// `used` are the work offsets that the file cuts in.
pub(super) fn warn_of_unused_offsets(job: &Job, used: &[Setup], warnings: &mut Warnings) {
    let unused = job
        .by_offset
        .iter()
        .filter(|(offset, stock)| stock.source != Source::Shop && used.iter().all(|setup| setup.offset != *offset));
    for (offset, stock) in unused {
        let (offset, whose) = (Setup { spindle: SpindleRole::Main, offset: *offset }, stock.source.phrase());
        let message = format!(
            "The stock that {whose} gives for {offset} is not used, because nothing is cut there. Write `work_offset` as the program does."
        );
        warnings.general("unused-key", message);
    }
}

/// From each source, the stock that it lists under the work offset of this piece.
/// A stop may split one CAM setup in two, so later entries count only if the program has as many as the list.
fn by_offset<'a>(pieces: &[Piece], place: usize, job: &'a Job) -> Vec<&'a Stock> {
    let setup = pieces[place].setup;
    let count = |pieces: &[Piece]| pieces.iter().filter(|piece| piece.setup == setup).count();
    let (earlier, all) = (count(&pieces[..place]), count(pieces));
    let listed: Vec<&Stock> =
        job.by_offset.iter().filter(|(offset, _)| *offset == setup.offset).map(|(_, stock)| stock).collect();
    let of_source = |stocks: &[&'a Stock]| {
        let is_sure = stocks.len() == all
            || earlier == 0 && (stocks.len() < all || stocks.iter().all(|other| *other == stocks[0]));
        stocks.get(earlier).copied().filter(|_| is_sure && setup.spindle != SpindleRole::Sub)
    };
    listed.chunk_by(|a, b| a.source == b.source).filter_map(of_source).collect()
}

/// What the program states after the last cut of the setup before, and before this one's first.
fn stated_for<'a>(
    reading: &Reading<'_>,
    run: &Run,
    pieces: &[Piece],
    place: usize,
    job: &'a Job,
    warnings: &mut Warnings,
) -> Option<&'a StatedStock> {
    let piece = &pieces[place];
    if job.stated.is_empty() || piece.setup.spindle == SpindleRole::Sub {
        return None;
    }
    let (document, program) = (&reading.document, reading.program_around(run.last_block));
    // A call has a P, and may cut in blocks that stand elsewhere.
    let may_call = |at: &usize| document.block(*at).has_any(b"P");
    let blocks = match (place, program.contains(&piece.first_block)) {
        (0, is_here) => {
            let end = if is_here { piece.first_block } else { program.clone().find(may_call).unwrap_or(program.end) };
            reading.program_with_heading(run.last_block).start..end
        }
        (_, true) => {
            let fed = run.fed_blocks.iter().map(|fed| (fed.blocks.end as usize).min(piece.first_block));
            let starts = run.fed_blocks.iter().map(|fed| fed.blocks.start as usize);
            let after_cuts = fed
                .zip(starts)
                .filter(|(_, start)| (program.start..piece.first_block).contains(start))
                .map(|(end, _)| end)
                .max();
            let start = after_cuts.or_else(|| (program.start..piece.first_block).rfind(may_call))?;
            start..piece.first_block
        }
        (_, false) => return None,
    };
    // One that follows the work offset of another setup may be that one's.
    let is_anothers = |block: usize| {
        let offset = reading.work_offset_among(blocks.start..block + 1);
        offset != Some(piece.setup.offset.0) && pieces.iter().any(|other| offset == Some(other.setup.offset.0))
    };
    let mut stated = job.stated.iter().filter(|stated| blocks.contains(&stated.block) && !is_anothers(stated.block));
    let first = stated.clone().min_by_key(|stated| stated.other_reading.is_some())?;
    let is_mill = reading.machine.dialect.mill;
    let is_another = |other: &Stock| {
        is_further(other, &first.stock, SAME_SIZE, is_mill) || is_further(&first.stock, other, SAME_SIZE, is_mill)
    };
    if let Some(other) =
        stated.find(|other| is_another(&other.stock) && other.other_reading.as_ref().is_none_or(is_another))
    {
        let message = "The program states two different pieces of stock for one setup, so neither is used. Give `stock` or `setups` in the job.";
        warnings.at(document.line(other.block), "stock-differs", message);
        return None;
    }
    Some(first)
}

fn reaches_past(other: &Stock, chosen: &Stock, is_mill: bool) -> bool {
    is_further(other, chosen, chosen.margin.max(SAME_SIZE), is_mill)
}

/// Whether `other` has metal more than `mm` outside `stock`. A lathe's bar goes on into the chuck.
fn is_further(other: &Stock, stock: &Stock, mm: f64, is_mill: bool) -> bool {
    let Some((outer, inner)) = other.shape().zip(stock.shape()) else { return false };
    let (Billet(mut its), Billet(own)) = (outer.bounds(), inner.bounds());
    if let (Shape::Bar(outer), Shape::Bar(inner)) = (outer, inner) {
        if outer.bore.0 < inner.bore.0 - 2.0 * mm {
            return true;
        }
        if !is_mill || outer.length.is_none() {
            its[2][0] = own[2][0];
        }
    }
    its.iter().zip(own).any(|([low, high], [own_low, own_high])| *low < own_low - mm || *high > own_high + mm)
}

/// The least and the most, in mm, by which `size` is larger than `stock` in one direction. People give a block's
/// sides in any order.
fn excess(size: StockSize, stock: &Stock) -> Option<[f64; 2]> {
    let sorted = |mut sides: [f64; 3]| {
        sides.sort_by(f64::total_cmp);
        sides
    };
    match (stock.shape()?, size) {
        (Shape::Bar(bar), StockSize::Bar { diameter, bore }) => {
            let outside = diameter.0 - bar.diameter.0;
            let inside = bore.map_or(outside, |bore| bar.bore.0 - bore.0);
            Some([outside.min(inside), outside.max(inside)])
        }
        (Shape::Block(Billet(faces)), StockSize::Block(sides)) => {
            let (own, its) = (sorted(faces.map(|[low, high]| high - low)), sorted(sides));
            let [least, _, most] = sorted([0, 1, 2].map(|at| its[at] - own[at]));
            Some([least, most])
        }
        _ => None,
    }
}

fn is_larger(size: StockSize, stock: &Stock) -> bool {
    excess(size, stock).is_some_and(|[_, most]| most > stock.margin.max(SAME_SIZE))
}
