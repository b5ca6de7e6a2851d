//! The stock of each setup as sizes to type, and those sizes as the job's `stock`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::fields::{number_item, parse_number};
use super::form::{Standing, from};
use super::job_draft::JobDraft;
use super::outcome::Outcome;
use crate::config::{Billet, Form, SetupStock, Shape, Source, Stock, StockSize, USUAL_MARGIN, Units};
use crate::control::Cause;
use crate::diagnostic::{Error, printable};
use crate::picture::track::TrackedSetup;
use crate::starter::block_around;
use crate::stock::{Blank, BlankSource, NO_OUTSIDE, SetupSpan};
use crate::text::length;
use crate::yaml::Item;

/// A program that turns its table may have thousands.
const MOST_SETUPS: usize = 50;
const SOLID: &str = "0";
const ENDS: [[&str; 2]; 3] = [["x_min", "x_max"], ["y_min", "y_max"], ["z_min", "z_max"]];

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Outline {
    /// On a lathe.
    Bar,
    Block,
    /// A bar that stands on the table of a mill.
    Round,
}

/// In the units that the page shows.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Sizes {
    outline: Outline,
    values: BTreeMap<String, String>,
}

#[derive(Serialize)]
pub(super) struct StockForm {
    /// Its place in the job's `setups`, from 0.
    pub number: usize,
    /// The drawing that shows it. A setup in which the part has not moved is in that of the setup before.
    drawing: Option<usize>,
    pub title: String,
    sizes: Option<Sizes>,
    pub standing: Standing,
    source: String,
    is_in_job: bool,
    /// Its length and width, where a comment gives those but no position.
    size: Option<[String; 2]>,
    /// Whether it can be the piece of the setup before, in the same place.
    pub may_stay: bool,
    /// Whether a job, a flag or the program states it.
    #[serde(skip)]
    is_stated: bool,
}

pub(super) fn list(outcome: &Outcome, job: &JobDraft, units: Units) -> Vec<StockForm> {
    let has_several = outcome.seen.track.setups.len() > 1 || outcome.seen.job.setups.len() > 1;
    let setups = outcome.seen.track.setups.iter().enumerate().take(MOST_SETUPS);
    let mut forms: Vec<StockForm> =
        setups.filter_map(|(drawing, setup)| of_setup(outcome, job, drawing, setup, units)).collect();
    let unmoved = outcome.seen.job.setups.iter().enumerate().filter(|(_, stock)| **stock == SetupStock::Previous);
    forms.extend(unmoved.take(MOST_SETUPS).map(|(number, _)| StockForm {
        number,
        drawing: None,
        title: "the same piece, not moved".to_owned(),
        sizes: None,
        standing: Standing::Given,
        source: from(Source::Job),
        is_in_job: job.stock(number).is_some(),
        size: None,
        may_stay: false,
        is_stated: true,
    }));
    forms.sort_by_key(|form| form.number);
    for form in forms.iter_mut().filter(|_| has_several) {
        form.title = format!("Setup {}: {}", form.number + 1, form.title);
    }
    forms
}

fn of_setup(
    outcome: &Outcome,
    job: &JobDraft,
    drawing: usize,
    setup: &TrackedSetup,
    units: Units,
) -> Option<StockForm> {
    let (span, number) = (&setup.span, setup.span.number?);
    let program = setup.program.as_ref().filter(|_| outcome.report.budgets.len() > 1);
    let mut title = program.map_or(span.setup.to_string(), |program| format!("{program}, {}", span.setup));
    if let Some(start) = span.start {
        title += &format!(", after {} on line {}", start.cause, start.line);
    }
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
    // Such a list is not by the order of the setups, so the page cannot write into it.
    if job.get(&["setups"]).is_some_and(|list| list.items().iter().any(|item| item.get(&["work_offset"]).is_some())) {
        standing = Standing::Fixed;
    }
    let (mut sizes, mut size) = (Sizes::of(shape, outcome.seen.is_mill, units), None);
    if span.stock.is_none() {
        size = leave_open(&mut sizes, outcome, setup, units);
    }
    let before = drawing.checked_sub(1).map(|before| &outcome.seen.track.setups[before].span);
    Some(StockForm {
        number,
        drawing: Some(drawing),
        title: printable(&title),
        sizes: Some(sizes),
        standing,
        source,
        is_in_job: job.stock(number).is_some() && standing == Standing::Given,
        size,
        may_stay: before.is_some_and(|before| may_stay(before, span)),
        is_stated: span.stock.is_some(),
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
        (Shape::Block(_), Some(StockSize::Block(sizes))) if blank.source != BlankSource::Fresh => Some(sizes),
        _ => None,
    }
}

fn guess(outcome: &Outcome, setup: &TrackedSetup) -> (Option<Shape>, Standing, String) {
    let Some(blank) = setup.blank else { return (None, Standing::Missing, String::new()) };
    let (shape, source) = match (blank.shape, size_alone(outcome, blank)) {
        _ if blank.source == BlankSource::Fresh => (blank.shape, "a guess: the same as in an earlier setup"),
        (Shape::Block(Billet(faces)), Some(sizes)) => {
            (Shape::Block(Billet(block_around(faces, sizes))), "a comment gives its size, but not its position")
        }
        (shape, _) => (shape, "a guess from the cuts"),
    };
    (Some(shape), Standing::Guess, source.to_owned())
}

/// Empties the boxes where a wrong guess would look right and be unsafe, so that one click cannot confirm it.
/// Gives the length and width of a block whose position is left open.
fn leave_open(sizes: &mut Sizes, outcome: &Outcome, setup: &TrackedSetup, units: Units) -> Option<[String; 2]> {
    // A blade that only grooves a solid bar may part off a tube.
    let has_blade = outcome.tools().iter().any(|tool| tool.kind.is_blade());
    let is_earlier = setup.blank.is_some_and(|blank| blank.source == BlankSource::Fresh);
    if let Some(bore) = sizes.values.get_mut("bore").filter(|bore| *bore == SOLID && has_blade && !is_earlier) {
        bore.clear();
    }
    let [along, across, _] = size_alone(outcome, setup.blank?)?;
    sizes.values.retain(|key, _| key.starts_with('z'));
    Some([along, across].map(|mm| length(mm, units)))
}

impl StockForm {
    /// For the setup sheet.
    pub fn describe(&self, units: Units) -> String {
        let Some(sizes) = &self.sizes else { return self.title.clone() };
        if !self.is_stated {
            return format!("{}: not given", self.title);
        }
        let value = |key: &str| sizes.values.get(key).filter(|value| key != "bore" || *value != SOLID);
        let named = [
            ("diameter", "diameter"),
            ("bore", "bore"),
            ("length", "length"),
            ("face_z", "face at Z"),
            ("x", "centre X"),
            ("y", "centre Y"),
        ];
        let mut parts: Vec<String> =
            named.iter().filter_map(|(key, name)| Some(format!("{name} {}", value(key)?))).collect();
        for ([low, high], axis) in ENDS.into_iter().zip(['X', 'Y', 'Z']) {
            parts
                .extend(value(high).map(|high| format!("{axis} {} to {high}", value(low).map_or("?", String::as_str))));
        }
        format!("{}: {} ({units}), {}", self.title, parts.join(", "), self.source)
    }
}

impl Sizes {
    fn of(shape: Option<Shape>, is_mill: bool, units: Units) -> Self {
        let (outline, mm): (Outline, Vec<(&str, Option<f64>)>) = match shape {
            None => (if is_mill { Outline::Block } else { Outline::Bar }, Vec::new()),
            Some(Shape::Block(Billet(faces))) => {
                (Outline::Block, ENDS.into_iter().flatten().zip(faces.into_iter().flatten().map(Some)).collect())
            }
            Some(Shape::Bar(bar)) => {
                let mut mm = vec![
                    ("diameter", Some(bar.diameter.0).filter(|mm| *mm < NO_OUTSIDE)),
                    ("bore", Some(bar.bore.0).filter(|mm| *mm > 0.0)),
                ];
                if is_mill {
                    let (bottom, [x, y]) = (bar.length.map(|length| bar.face_z - length), bar.centre.map(Some));
                    mm.extend([("x", x), ("y", y), ("z_min", bottom), ("z_max", Some(bar.face_z))]);
                } else {
                    mm.extend([("length", bar.length), ("face_z", Some(bar.face_z))]);
                }
                (if is_mill { Outline::Round } else { Outline::Bar }, mm)
            }
        };
        let values = mm.into_iter().filter_map(|(key, mm)| Some((key.to_owned(), length(mm?, units))));
        let mut values: BTreeMap<String, String> = values.collect();
        if outline == Outline::Bar {
            values.entry("bore".to_owned()).or_insert_with(|| SOLID.to_owned());
        }
        Self { outline, values }
    }

    /// As the job has it. `scale` turns a typed length into the units of the job.
    pub fn to_item(&self, scale: f64, margin: Option<Item>) -> Result<Item, Error> {
        let size = |key: &str| {
            let typed = self.values.get(key).filter(|typed| !typed.trim().is_empty());
            typed.map(|typed| parse_number(typed).map(|value| number_item(value * scale))).transpose()
        };
        let needed = |key: &str| {
            size(key)?.ok_or_else(|| {
                Error::configuration("a size of the stock is missing", "Fill in each box that is not optional.")
            })
        };
        let ends = |[low, high]: [&str; 2]| Ok::<_, Error>(Some(Item::List(vec![needed(low)?, needed(high)?])));
        if self.outline == Outline::Bar && self.values.get("bore").is_some_and(|bore| bore.trim().is_empty()) {
            let remedy = "Type 0 for a solid bar, or the bore of the tube. It decides whether a blade parts off.";
            return Err(Error::configuration("the bore is missing", remedy));
        }
        let bore = size("bore")?.filter(|bore| *bore != number_item(0.0));
        let keys = match self.outline {
            Outline::Block => vec![("x", ends(ENDS[0])?), ("y", ends(ENDS[1])?), ("z", ends(ENDS[2])?)],
            Outline::Bar => vec![
                ("diameter", Some(needed("diameter")?)),
                ("bore", bore),
                ("length", size("length")?),
                ("face_z", Some(needed("face_z")?)),
            ],
            Outline::Round => vec![
                ("diameter", Some(needed("diameter")?)),
                ("bore", bore),
                ("x", Some(needed("x")?)),
                ("y", Some(needed("y")?)),
                ("z", ends(ENDS[2])?),
            ],
        };
        Ok(Item::map(keys.into_iter().chain([("margin", margin)]).filter_map(|(key, value)| Some((key, value?)))))
    }
}
