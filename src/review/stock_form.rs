//! The stock of each setup as a form: what is known, what is guessed, and where the job keeps it.

use std::collections::BTreeSet;

use serde::Serialize;

use super::form::{Standing, from};
use super::job_draft::{JobDraft, StockPlace};
use super::outcome::Outcome;
use super::stock_sizes::Sizes;
use crate::config::{Billet, Form, SetupStock, Shape, Source, SpindleRole, Stock, StockSize, USUAL_MARGIN, Units};
use crate::control::Cause;
use crate::diagnostic::printable;
use crate::picture::track::TrackedSetup;
use crate::starter::block_around;
use crate::stock::{Blank, BlankSource, SetupSpan};
use crate::text::length;

/// A program that turns its table may have thousands.
const MOST_SETUPS: usize = 50;

#[derive(Serialize)]
pub(super) struct StockForm {
    /// Its place in the job's `setups`, from 0.
    pub number: usize,
    /// The drawing that shows it. A setup in which the part has not moved is in that of the setup before.
    drawing: Option<usize>,
    pub title: String,
    /// What its boxes start with.
    sizes: Option<Sizes>,
    /// It is drawn and shown as a hint. It is not put in the boxes, as one click would then let air feeds rest on it.
    guess: Option<Sizes>,
    #[serde(skip)]
    pub place: StockPlace,
    pub standing: Standing,
    source: String,
    is_in_job: bool,
    /// In X, Y and Z, where a comment gives that but no position.
    size: Option<[String; 3]>,
    /// Whether it can be the piece of the setup before, in the same place.
    pub may_stay: bool,
}

pub(super) fn list(outcome: &Outcome, job: &JobDraft, units: Units) -> Vec<StockForm> {
    let has_several = outcome.seen.track.setups.len() > 1 || outcome.seen.job.setups.len() > 1;
    let setups = outcome.seen.track.setups.iter().enumerate().take(MOST_SETUPS);
    let listing = setup_listing(outcome, job);
    let mut forms: Vec<StockForm> =
        setups.filter_map(|(drawing, _)| of_setup(outcome, job, drawing, listing, units)).collect();
    let in_order = |number| StockPlace { number, work_offset: None };
    let unmoved = outcome.seen.job.setups.iter().enumerate().filter(|(_, stock)| **stock == SetupStock::Previous);
    forms.extend(unmoved.take(MOST_SETUPS).map(|(number, _)| StockForm {
        number,
        drawing: None,
        title: "the same piece, not moved".to_owned(),
        sizes: None,
        guess: None,
        place: in_order(number),
        standing: Standing::Given,
        source: from(Source::Job),
        is_in_job: job.stock(&in_order(number)).is_some(),
        size: None,
        may_stay: false,
    }));
    forms.sort_by_key(|form| form.number);
    for form in forms.iter_mut().filter(|_| has_several) {
        form.title = format!("Setup {}: {}", form.number + 1, form.title);
    }
    forms
}

/// How the job names its setups.
#[derive(Clone, Copy, PartialEq)]
enum SetupListing {
    InOrder,
    /// It stays right if the program is posted again with its vices in another order.
    ByOffset,
    /// By work offset, although that does not tell the setups apart. The page cannot write into such a list.
    Unclear,
}

fn setup_listing(outcome: &Outcome, job: &JobDraft) -> SetupListing {
    let setups = &outcome.seen.track.setups;
    let offsets: BTreeSet<_> = setups.iter().map(|setup| setup.span.setup.offset).collect();
    let is_clear =
        offsets.len() == setups.len() && setups.iter().all(|setup| setup.span.setup.spindle != SpindleRole::Sub);
    match job.setups().first().map(|first| first.get(&["work_offset"]).is_some()) {
        Some(true) if is_clear => SetupListing::ByOffset,
        Some(true) => SetupListing::Unclear,
        None if is_clear && setups.len() > 1 => SetupListing::ByOffset,
        _ => SetupListing::InOrder,
    }
}

fn of_setup(
    outcome: &Outcome,
    job: &JobDraft,
    drawing: usize,
    listing: SetupListing,
    units: Units,
) -> Option<StockForm> {
    let setup = &outcome.seen.track.setups[drawing];
    let (span, number) = (&setup.span, setup.span.number?);
    let program = setup.program.as_ref().filter(|_| outcome.report.budgets.len() > 1);
    let mut title = program.map_or(span.setup.to_string(), |program| format!("{program}, {}", span.setup));
    if let Some(start) = span.start {
        title += &format!(", after {} on line {}", start.cause, start.line);
    }
    title.extend(setup.comment.iter().map(|comment| format!(" {comment}")));
    let (shape, mut standing, source) = match &span.stock {
        Some(stock @ Stock { form: Form::Plain(_), .. }) => (stock.shape(), Standing::Given, source_of(stock, units)),
        Some(stock) => {
            let what =
                if matches!(stock.form, Form::Mesh(_)) { "the box around an STL" } else { "the bar around a casting" };
            let shape = stock.shape().or(setup.blank.map(|blank| blank.shape));
            (shape, Standing::Fixed, format!("{what}, {}", from(stock.source)))
        }
        None => guess(outcome, setup),
    };
    if listing == SetupListing::Unclear {
        standing = Standing::Fixed;
    }
    let place = StockPlace { number, work_offset: (listing == SetupListing::ByOffset).then(|| span.setup.to_string()) };
    let has_blade = outcome.tools().iter().any(|tool| tool.kind.is_blade());
    let known = Sizes::of(shape, outcome.seen.is_mill, units);
    let (sizes, guess) = if span.stock.is_some() { (known, None) } else { (known.emptied(has_blade), Some(known)) };
    let size = setup.blank.filter(|_| guess.is_some()).and_then(|blank| size_alone(outcome, blank));
    let before = drawing.checked_sub(1).map(|before| &outcome.seen.track.setups[before].span);
    Some(StockForm {
        number,
        drawing: Some(drawing),
        title: printable(&title),
        sizes: Some(sizes),
        guess,
        standing,
        source,
        is_in_job: job.stock(&place).is_some() && standing == Standing::Given,
        place,
        size: size.map(|size| size.map(|mm| length(mm, units))),
        may_stay: setup.comment.is_none() && before.is_some_and(|before| may_stay(before, span)),
    })
}

fn source_of(stock: &Stock, units: Units) -> String {
    if stock.margin == USUAL_MARGIN {
        return from(stock.source);
    }
    format!("{}, with a margin of {} {units}", from(stock.source), length(stock.margin, units))
}

/// Under another work offset nothing moves either, but the tool is then at another piece, such as that in a second vice.
fn may_stay(before: &SetupSpan, span: &SetupSpan) -> bool {
    use Cause::{BarPull, OtherProgram, Rotary, SecondOffset, WorkOffset, ZeroShift};
    let has_moved = |cause| matches!(cause, WorkOffset | ZeroShift | SecondOffset | Rotary | BarPull | OtherProgram);
    before.setup == span.setup && span.start.is_some_and(|start| !has_moved(start.cause))
}

/// The size of a block that a comment gives with no position.
fn size_alone(outcome: &Outcome, blank: Blank) -> Option<[f64; 3]> {
    match (blank.shape, outcome.seen.job.stated_size()) {
        (Shape::Block(_), Some(StockSize::Block(sizes))) => Some(sizes),
        _ => None,
    }
}

fn guess(outcome: &Outcome, setup: &TrackedSetup) -> (Option<Shape>, Standing, String) {
    let Some(blank) = setup.blank else { return (None, Standing::Missing, String::new()) };
    let (shape, source) = match (blank.shape, size_alone(outcome, blank)) {
        _ if blank.source == BlankSource::Fresh => {
            (blank.shape, "the dashed outline is the stock of an earlier setup. Type the real sizes")
        }
        (Shape::Block(Billet(faces)), Some(sizes)) => {
            (Shape::Block(Billet(block_around(faces, sizes))), "a comment gives its size, but not its position")
        }
        (shape, _) => (shape, "the dashed outline is a guess from the cuts. Type the real sizes"),
    };
    (Some(shape), Standing::Guess, source.to_owned())
}

impl StockForm {
    /// For the setup sheet.
    pub fn describe(&self, units: Units) -> String {
        let Some(sizes) = &self.sizes else { return self.title.clone() };
        if self.guess.is_some() {
            return format!("{}: not given", self.title);
        }
        format!("{}: {} ({units}), {}", self.title, sizes.describe(), self.source)
    }
}
