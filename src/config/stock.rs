//! The job's `stock` and `setups`: for each setup, a bar or a block.

use super::codes::Units;
use crate::model::Diameter;
use crate::yaml::{Entry, Fields};

const LONGEST: f64 = 50_800.0;
const USUAL_MARGIN: f64 = 2.0;
const SHAPES: &str = "A bar, or a block";

/// Round stock, in mm. It runs from `face_z` towards the chuck, or down to the table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Bar {
    pub diameter: Diameter,
    pub bore: Diameter,
    pub face_z: f64,
    pub length: Option<f64>,
}

/// A block: its least and greatest X, Y and Z in mm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Billet(pub [[f64; 2]; 3]);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Bar(Bar),
    Block(Billet),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Stock {
    pub shape: Shape,
    /// How far raw faces may stand proud of the stated size, in mm.
    pub margin: f64,
}

/// What the job says of one setup's stock.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum SetupStock {
    New(Stock),
    /// The part has not moved since the setup before.
    Previous,
    Unstated,
}

/// A length in the file's units, as mm.
pub(super) fn read_length(entry: Entry, units: Units, mm: std::ops::RangeInclusive<f64>) -> Option<f64> {
    let bound = |mm: &f64| (mm / units.mm_each() * 1e5).round() / 1e5;
    Some(entry.number(bound(mm.start())..=bound(mm.end()))? * units.mm_each())
}

/// The job's own `stock` is that of the first setup, unless the list gives it another.
pub(super) fn read_setups(job: &Fields, units: Units) -> Vec<SetupStock> {
    let first = read(job.key("stock", SHAPES), units);
    let mut setups = Vec::new();
    for item in job.key("setups", "One for each setup, in order").items() {
        let entry = item.about("One setup").fields().get("stock");
        let new = read(entry.form(SHAPES, !entry.is_text()), units);
        let previous = entry.form("The part has not moved", entry.is_text());
        let previous = previous.choice(&[("previous", SetupStock::Previous)]);
        if entry.is_text() && setups.is_empty() && first.is_none() {
            entry.reject("the first setup has no previous stock", "Give its bar or its block here.");
        }
        setups.push(new.map(SetupStock::New).or(previous).unwrap_or(SetupStock::Unstated));
    }
    match (first, setups.first_mut()) {
        (Some(stock), None) => setups.push(SetupStock::New(stock)),
        (Some(stock), Some(own @ (SetupStock::Previous | SetupStock::Unstated))) => *own = SetupStock::New(stock),
        _ => {}
    }
    setups
}

fn read(map: Entry, units: Units) -> Option<Stock> {
    let keys = map.fields();
    let of_bar = [
        keys.key("diameter", "Of a bar"),
        keys.key("length", "Of a bar"),
        keys.key("face_z", "Where the bar's face stands"),
        keys.key("bore", "Of a tube"),
    ];
    let of_block = ["x", "y", "z"].map(|axis| keys.key(axis, "A block's faces"));
    let margin = keys.key("margin", "How far raw faces may stand proud; 2 mm by default");
    let margin = read_length(margin, units, 0.0..=101.6).unwrap_or(USUAL_MARGIN);
    let (bar, [x, y, z]) = (bar(of_bar, units), of_block.map(|entry| faces(entry, units)));
    let has = |entries: &[Entry]| entries.iter().any(|entry| entry.is_given());
    match (has(&of_bar), has(&of_block)) {
        (true, false) => {
            keys.require(of_bar[0]);
            Some(Stock { shape: Shape::Bar(bar?), margin })
        }
        (false, true) => {
            for entry in of_block {
                keys.require(entry);
            }
            Some(Stock { shape: Shape::Block(Billet([x?, y?, z?])), margin })
        }
        _ => {
            let help = "Write {diameter: 50, length: 120, face_z: 0}, or {x: [0, 100], y: [0, 60], z: [-20, 0]}.";
            map.reject_key("`stock` must be either a bar or a block", help);
            None
        }
    }
}

fn bar([diameter, length, face_z, bore]: [Entry; 4], units: Units) -> Option<Bar> {
    let mm = |entry: Entry, least: f64| read_length(entry, units, least..=LONGEST);
    let (length, face_z) = (mm(length, 0.01), mm(face_z, -LONGEST).unwrap_or(0.0));
    let (inner, outer) = (mm(bore, 0.0).unwrap_or(0.0), mm(diameter, 0.01)?);
    if inner >= outer {
        bore.reject("the stock's bore is no smaller than its diameter", "Correct one of them.");
    }
    Some(Bar { diameter: Diameter(outer), bore: Diameter(inner), face_z, length })
}

fn faces(entry: Entry, units: Units) -> Option<[f64; 2]> {
    let most = LONGEST / units.mm_each();
    let [low, high] = entry.interval(-most..=most)?.map(|at| at * units.mm_each());
    if high - low < 0.01 {
        entry.reject(format!("the stock has no size in `{}`", entry.key), "Give its two faces, as [-20, 0].");
    }
    Some([low, high])
}
