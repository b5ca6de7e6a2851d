//! Reads a job's `stock` and `setups`.

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use schemars::json_schema;

use super::codes::{Code, Units};
use super::files::Files;
use super::source::Source;
use super::stl;
use super::stock::{Bar, Billet, Form, Mesh, SetupStock, Shape, Stock, USUAL_MARGIN, WorkOffset};
use crate::model::Diameter;
use crate::yaml::{Entry, Fields};

const LONGEST: f64 = 50_800.0;
const SHAPES: &str = "A bar, a block, an STL or a casting";
const EXAMPLES: &str = "Write {diameter: 50, length: 120, face_z: 0}, {x: [0, 100], y: [0, 60], z: [-20, 0]}, {diameter: 50, x: 0, y: 0, z: [-20, 0]}, {stl: blank.stl, units: mm} or {allowance: 3}.";

/// A length in the file's units, as mm.
pub(super) fn read_length(entry: Entry, units: Units, mm: RangeInclusive<f64>) -> Option<f64> {
    let bound = |mm: &f64| (mm / units.mm_each() * 1e5).round() / 1e5;
    Some(entry.number(bound(mm.start())..=bound(mm.end()))? * units.mm_each())
}

pub(super) struct StockReader<'a> {
    pub files: &'a dyn Files,
    pub folder: &'a Path,
    pub units: Units,
    pub source: Source,
}

impl StockReader<'_> {
    /// The setups that count by their order, and those that count by their work offset.
    /// The job's own `stock` is that of the first setup, unless the list gives it another.
    pub fn setups(&self, job: &Fields) -> (Vec<SetupStock>, Vec<(WorkOffset, Stock)>) {
        let first = self.stock(job.key("stock", SHAPES));
        let (mut setups, mut by_offset) = (Vec::new(), Vec::new());
        for item in job.key("setups", "One for each setup, in order").items() {
            let keys = item.about("One setup").fields();
            let (entry, named) = (keys.get("stock"), keys.key("work_offset", "As G55 or G54.1 P3"));
            let new = self.stock(entry.form(SHAPES, !entry.is_text()));
            let previous = entry.form("The part has not moved", entry.is_text());
            let previous = previous.choice(&[("previous", SetupStock::Previous)]);
            if let Some(offset) = work_offset(named) {
                if entry.is_text() {
                    entry.reject("a setup with a `work_offset` needs its own stock", "Give its bar or its block here.");
                }
                by_offset.extend(new.map(|stock| (offset, stock)));
            } else {
                if entry.is_text() && setups.is_empty() && first.is_none() {
                    entry.reject("the first setup has no previous stock", "Give its bar or its block here.");
                }
                setups.push(new.map(SetupStock::New).or(previous).unwrap_or(SetupStock::Unstated));
            }
            if !setups.is_empty() && !by_offset.is_empty() {
                item.reject("only some setups have a `work_offset`", "Give it for all of them, or for none.");
            }
        }
        match (first, setups.first_mut()) {
            (Some(stock), None) => setups.push(SetupStock::New(stock)),
            (Some(stock), Some(own @ (SetupStock::Previous | SetupStock::Unstated))) => *own = SetupStock::New(stock),
            _ => {}
        }
        (setups, by_offset)
    }

    fn stock(&self, map: Entry) -> Option<Stock> {
        let keys = map.fields();
        let of_bar = [
            keys.key("diameter", "Of a bar"),
            keys.key("length", "Of a bar"),
            keys.key("face_z", "The Z of the bar's face"),
            keys.key("bore", "Of a tube"),
        ];
        let places =
            ["x", "y", "z"].map(|axis| keys.key(axis, "A block's two faces, or the centre of a bar on a mill"));
        for entry in places {
            entry.shape(|| json_schema!({ "type": ["array", "number"], "items": { "type": "number" } }));
        }
        let of_mesh = [
            keys.key("stl", "A model of the stock, for a mill"),
            keys.key("units", "Of the STL"),
            keys.key("origin", "The work zero in the STL's own coordinates"),
        ];
        let allowance = keys.key("allowance", "For a casting on a lathe: the metal to remove from each machined face");
        let margin =
            keys.key("margin", "How much larger than stated the raw stock may be, on each face; 2 mm by default");
        let margin = read_length(margin, self.units, 0.0..=101.6).unwrap_or(USUAL_MARGIN);
        let has = |entries: &[Entry]| entries.iter().any(|entry| entry.is_given());
        let (mesh, casting) = (self.mesh(of_mesh), read_length(allowance, self.units, 0.01..=101.6));
        let bar = self.bar(of_bar);
        if has(&of_bar) {
            keys.require(of_bar[0]);
        }
        let form = match (has(&of_bar), has(&places), has(&of_mesh), allowance.is_given()) {
            (true, false, false, false) => Form::Plain(Shape::Bar(bar?)),
            (true, true, false, false) if places[..2].iter().all(|at| at.is_text() || !at.is_given()) => {
                Form::Plain(Shape::Bar(self.stand(bar?, places, has(&of_bar[1..3]))?))
            }
            (false, true, false, false) => {
                let [x, y, z] = places.map(|entry| self.faces(keys.require(entry)));
                Form::Plain(Shape::Block(Billet([x?, y?, z?])))
            }
            (false, false, true, false) => {
                keys.require(of_mesh[0]);
                Form::Mesh(Arc::new(mesh?))
            }
            (_, false, false, true) => Form::Casting { allowance: casting?, within: bar },
            _ => {
                map.reject_key("`stock` must be either a bar or a block, an STL or a casting", EXAMPLES);
                return None;
            }
        };
        Some(Stock { form, margin, source: self.source })
    }

    fn bar(&self, [diameter, length, face_z, bore]: [Entry; 4]) -> Option<Bar> {
        let mm = |entry: Entry, least: f64| read_length(entry, self.units, least..=LONGEST);
        let (length, face_z) = (mm(length, 0.01), mm(face_z, -LONGEST).unwrap_or(0.0));
        let (inner, outer) = (mm(bore, 0.0).unwrap_or(0.0), mm(diameter, 0.01)?);
        if inner >= outer {
            bore.reject("the stock's bore is not smaller than its diameter", "Correct one of them.");
        }
        Some(Bar { bore: Diameter(inner), length, ..Bar::solid(Diameter(outer), face_z) })
    }

    /// Puts a bar on a mill's table.
    fn stand(&self, bar: Bar, [x, y, z]: [Entry; 3], has_ends: bool) -> Option<Bar> {
        let place = |entry: Entry| read_length(entry, self.units, -LONGEST..=LONGEST);
        let bar = Bar { centre: [x, y].map(|entry| place(entry).unwrap_or(0.0)), ..bar };
        if !z.is_given() {
            return Some(bar);
        }
        if has_ends {
            z.reject_key("the bar's ends are given twice", "Keep `z`, or `face_z` and `length`.");
        }
        if z.is_text() {
            return Some(Bar { face_z: place(z)?, ..bar });
        }
        self.faces(z).map(|[low, high]| Bar { face_z: high, length: Some(high - low), ..bar })
    }

    fn faces(&self, entry: Entry) -> Option<[f64; 2]> {
        let most = LONGEST / self.units.mm_each();
        let [low, high] = entry.interval(-most..=most)?.map(|at| at * self.units.mm_each());
        if high - low < 0.01 {
            entry.reject(format!("the stock has no size in `{}`", entry.key), "Give its two faces, as [-20, 0].");
        }
        Some([low, high])
    }

    fn mesh(&self, [file, units, origin]: [Entry; 3]) -> Option<Mesh> {
        let (name, unit) = (file.text(), units.choice(Units::NAMES));
        let zero: Vec<f64> = origin.items().into_iter().filter_map(|item| item.number(-LONGEST..=LONGEST)).collect();
        let path = self.folder.join(name?);
        if !units.is_given() {
            file.reject("an STL does not state its units", "Add `units: mm` or `units: inch` beside `stl`.");
        }
        if zero.len() != 3 {
            origin.reject("`origin` must be three numbers", "Write the work zero as the STL has it: [x, y, z].");
        }
        let (mm_each, name) = (unit?.mm_each(), path.display().to_string());
        let read = self.files.read_up_to(&path, "STL", stl::MOST_BYTES).and_then(|bytes| stl::read(&name, &bytes));
        let mut triangles = read.map_err(|error| file.reject_for(&name, &error)).ok()?;
        let mut faces = [[f64::INFINITY, f64::NEG_INFINITY]; 3];
        for corner in triangles.iter_mut().flatten() {
            for (axis, [low, high]) in faces.iter_mut().enumerate() {
                let mm = (f64::from(corner[axis]) - zero.get(axis).unwrap_or(&0.0)) * mm_each;
                (corner[axis], *low, *high) = (mm as f32, low.min(mm), high.max(mm));
            }
        }
        if faces.iter().any(|[low, high]| high - low < 0.01 || high.max(-low) > LONGEST) {
            file.reject(format!("{name} is flat, or too large to be stock"), "Check the file and its `units`.");
        }
        Some(Mesh { triangles, bounds: Billet(faces) })
    }
}

fn work_offset(entry: Entry) -> Option<WorkOffset> {
    let text = entry.text()?.to_ascii_uppercase();
    let (code, number) = text.split_once('P').unwrap_or((&text, "0"));
    let found = Code::parse(code).filter(|code| code.letter == b'G').zip(number.trim().parse().ok());
    if found.is_none() {
        entry.reject("this is not a work offset", "Write it as the program does, such as G55 or G54.1 P3.");
    }
    found
}
