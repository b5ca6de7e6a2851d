//! Reads one row of a catalogue's `laws`, which gives a law for each pair of its materials and grades.

use super::catalogue::{Catalogue, Grade};
use super::curve::{Knee, SlowEnd, USUAL_SPREAD};
use super::fitted::EXPONENTS;
use super::life::{Band, HANDBOOK_LEAD_ANGLE, Law, MadeFor, Process, Trust};
use super::material::Material;
use crate::yaml::{Entry, Fields, named};

/// The life at which a levelled law keeps to Taylor's line, if no band states one.
const USUAL_ANCHOR_MIN: f64 = 15.0;
/// The factor by which an assumed life may be out, from the errors on published milling tests.
const ASSUMED_SPREAD: f64 = 10.0;

named! {
    /// What a file's laws follow in a material that states both.
    Correction { Strength = "strength", Hardness = "hardness", }
}

/// A speed or a factor on one, with the least and the most that makers list.
#[derive(Clone, Copy)]
struct Speed {
    value: f64,
    range: Option<[f64; 2]>,
}

impl Speed {
    const ONE: Self = Self { value: 1.0, range: None };

    /// One number, or `[least, speed, most]`.
    fn read(entry: Entry) -> Option<Self> {
        if entry.is_text() || !entry.is_given() {
            return entry.number(0.1..=1e4).map(|value| Self { value, range: None });
        }
        let numbers: Option<Vec<f64>> = entry.items().into_iter().map(|item| item.number(0.1..=1e4)).collect();
        match numbers?[..] {
            [least, value, most] if least <= value && value <= most => Some(Self { value, range: Some([least, most]) }),
            _ => {
                let message = format!("`{}` must be one speed, or three in rising order", entry.key);
                entry.reject(message, "Write a number, or [least, speed, most].");
                None
            }
        }
    }
}

/// A band as its row states it. Its constant may depend on the grade's m.
struct StatedBand {
    /// With Cv, or with the speed that Cv follows from.
    band: Band,
    range: Option<[f64; 2]>,
    anchor: Option<Anchor>,
}

/// The life that a speed gives, and the cut that it is stated for.
#[derive(Clone, Copy)]
struct Anchor {
    minutes: f64,
    feed: f64,
    depth: f64,
    diameter: f64,
    lead_angle: Option<f64>,
}

impl StatedBand {
    /// A row with `speeds` has its speeds there, and not in its bands.
    fn read(keys: &Fields, has_speeds: bool) -> Self {
        let up_to = keys.get("up_to").number(0.001..=100.0);
        let (y, trust) = (keys.figure("y", 0.0..=2.0), trust(keys.get("trust")));
        let [cv, speed, minutes] = ["cv", "speed", "minutes"].map(|key| keys.get(key));
        let [feed, depth, diameter] = [("feed", 10.0), ("depth", 100.0), ("diameter", 1000.0)]
            .map(|(key, most)| keys.get(key).number(0.001..=most).unwrap_or(1.0));
        let lead_angle = keys.get("lead_angle").number(10.0..=120.0);
        if !has_speeds && !speed.is_given() {
            let cv = keys.require(cv).number(0.01..=1e5).unwrap_or_default();
            return Self { band: Band { up_to, cv, y, trust }, range: None, anchor: None };
        }
        if has_speeds {
            for entry in [cv, speed] {
                entry.reject_key(format!("a law with `speeds` takes no `{}`", entry.key), "Remove one of the two.");
            }
        }
        let speed = Speed::read(speed).unwrap_or(Speed::ONE);
        let minutes = keys.require(minutes).number(0.1..=1e4).unwrap_or(1.0);
        let anchor = Some(Anchor { minutes, feed, depth, diameter, lead_angle });
        Self { band: Band { up_to, cv: speed.value, y, trust }, range: speed.range, anchor }
    }

    /// For the exponents of `law`, and `factor` on its speed.
    fn in_law(&self, law: &Law, factor: f64) -> Band {
        let by_anchor = self.anchor.map_or(1.0, |at| {
            at.minutes.powf(law.m) * at.feed.powf(self.band.y) * at.depth.powf(law.x) / at.diameter.powf(law.q)
        });
        Band { cv: self.band.cv * by_anchor * factor, ..self.band.clone() }
    }
}

pub(super) fn read(catalogue: &Catalogue, keys: &Fields, correction: Correction) -> Vec<Law> {
    let speeds = keys.get("speeds");
    let materials = materials(catalogue, keys, speeds);
    let [grade_list, own_m] = ["grades", "m"].map(|key| keys.get(key));
    let grades = grades(catalogue, grade_list);
    // A row for any grade has no grade's m to take.
    let own_m = if grade_list.is_given() { own_m } else { keys.require(own_m) };
    let m = own_m.number(EXPONENTS);
    let bands = bands(keys.need("bands"), speeds.is_given());
    let built_up_edge_in = built_up_edges(catalogue, keys.get("built_up_edge"));
    let greatest_m = m.unwrap_or(grades.iter().filter_map(|(grade, _)| Some((*grade)?.bare.m)).fold(0.0, f64::max));
    let of_row = common_figures(keys, &bands, greatest_m);
    let range_of_bands = bands.first().and_then(|band| band.range);

    let mut laws = Vec::new();
    for &(material, by_work) in &materials {
        for &(grade, by_tool) in &grades {
            let factor = by_work.value * by_tool;
            // A row lists its speeds for each material, or else once in its bands.
            let listed = match by_work.range {
                Some(range) => Some(range.map(|speed| speed * by_tool)),
                None => range_of_bands.map(|range| range.map(|speed| speed * factor)),
            };
            let mut law = Law {
                material: material.names.id.clone(),
                grade: grade.map_or(String::new(), |grade| grade.names.id.clone()),
                m: m.or(grade.map(|grade| grade.bare.m)).unwrap_or(of_row.m),
                made_for: made_for(material, correction),
                built_up_edge: built_up_edge_in(material),
                speeds: listed,
                ..of_row.clone()
            };
            law.bands = bands.iter().map(|band| band.in_law(&law, factor)).collect();
            // A factor has one source, whatever the law has.
            if by_tool != 1.0 || !speeds.is_given() && by_work.value != 1.0 {
                law.trust = law.trust.max(Trust::OneSource);
            }
            laws.push(law);
        }
    }
    laws
}

/// What all the laws of a row share. `m` is the greatest that any of them has.
fn common_figures(keys: &Fields, bands: &[StatedBand], m: f64) -> Law {
    let (trust, source) = origin(keys);
    let anchor = bands.first().and_then(|band| band.anchor);
    let usual_spread = if trust == Trust::Assumed { ASSUMED_SPREAD } else { USUAL_SPREAD };
    Law {
        process: keys.need("process").choice(Process::NAMES).unwrap_or(Process::Turning),
        x: keys.get("x").number(0.0..=2.0).unwrap_or(0.0),
        q: keys.get("q").number(0.0..=2.0).unwrap_or(0.0),
        slow_end: slow_end(keys, m, anchor.map_or(USUAL_ANCHOR_MIN, |anchor| anchor.minutes)),
        feeds: keys.get("feeds").interval(0.0..=1e3),
        depths: keys.get("depths").interval(0.0..=1e3),
        usual_depth: anchor.map_or(1.0, |anchor| anchor.depth),
        lead_angle: anchor.and_then(|anchor| anchor.lead_angle).unwrap_or(HANDBOOK_LEAD_ANGLE),
        assumed_min: anchor.filter(|_| trust == Trust::Assumed).map(|anchor| anchor.minutes),
        spread: keys.get("spread").number(1.0..=100.0).unwrap_or(usual_spread),
        ..Law::of_exponent(m, trust, source)
    }
}

/// Each with its speed, or with its factor on the bands' speed.
fn materials<'c>(catalogue: &'c Catalogue, keys: &Fields, speeds: Entry) -> Vec<(&'c Material, Speed)> {
    let factors = keys.get("materials");
    if speeds.is_given() {
        factors.reject_key("a law with `speeds` takes no `materials`", "Remove one of the two.");
    }
    let of_entry = |entry: Entry| {
        let material = row_of(entry, "materials", catalogue.material(entry.key))?;
        let factor = || entry.number(0.01..=100.0).map(|value| Speed { value, range: None });
        Some((&**material, if speeds.is_given() { Speed::read(entry) } else { factor() }?))
    };
    let listed = if speeds.is_given() { speeds } else { keys.require(factors) };
    listed.entries().into_iter().filter_map(of_entry).collect()
}

/// Each with its factor on speed. A row that names none is for any grade.
fn grades<'c>(catalogue: &'c Catalogue, map: Entry) -> Vec<(Option<&'c Grade>, f64)> {
    let of_entry = |entry: Entry| {
        let grade = row_of(entry, "grades", catalogue.grade(entry.key))?;
        Some((Some(&**grade), entry.number(0.01..=100.0)?))
    };
    if map.is_given() { map.entries().into_iter().filter_map(of_entry).collect() } else { vec![(None, 1.0)] }
}

/// Notes a fault if no row of `list` was `found` for the entry's key.
fn row_of<T>(entry: Entry, list: &str, found: Result<T, String>) -> Option<T> {
    found.map_err(|help| entry.reject_key(format!("`{}` is not in `{list}`", entry.key), help)).ok()
}

/// One speed for all of the row's materials, or one for each that has any.
fn built_up_edges(catalogue: &Catalogue, entry: Entry) -> impl Fn(&Material) -> Option<f64> + use<> {
    let speed = |entry: Entry| entry.number(1.0..=1e3);
    let of_entry = |entry: Entry| {
        Some((row_of(entry, "materials", catalogue.material(entry.key))?.names.id.clone(), speed(entry)?))
    };
    let (of_all, each): (Option<f64>, Vec<(String, f64)>) = if entry.is_text() {
        (speed(entry), Vec::new())
    } else {
        (None, entry.entries().into_iter().filter_map(of_entry).collect())
    };
    move |material| of_all.or(each.iter().find(|(id, _)| *id == material.names.id).map(|(_, speed)| *speed))
}

fn bands(list: Entry, has_speeds: bool) -> Vec<StatedBand> {
    let bands: Vec<_> = list.items().into_iter().map(|row| StatedBand::read(&row.fields(), has_speeds)).collect();
    let edges: Vec<f64> = bands.iter().map(|stated| stated.band.up_to.unwrap_or(f64::INFINITY)).collect();
    if edges.last() != Some(&f64::INFINITY) || !edges.is_sorted_by(|low, high| low < high) {
        let help = "Give each band a higher `up_to` than the one before. Give the last band none.";
        list.reject_key("these bands do not cover every feed in order", help);
    }
    bands
}

fn made_for(material: &Material, correction: Correction) -> Option<MadeFor> {
    let (strength, hardness) = (material.strength_mpa.map(MadeFor::Strength), material.hardness.map(MadeFor::Hardness));
    match correction {
        Correction::Strength => strength.or(hardness),
        Correction::Hardness => hardness.or(strength),
    }
}

fn slow_end(keys: &Fields, m: f64, anchor_min: f64) -> SlowEnd {
    let [knee, longest, wears_slowly] = ["knee", "longest_minutes", "wears_slowly"].map(|key| keys.get(key));
    if m >= 0.5 {
        knee.reject_key("a law with m of 0.5 or more has no hump", "Remove `knee`.");
    }
    let hump = knee.given().map(Entry::fields).map(|keys| {
        let figure = |key| keys.figure(key, 0.001..=1e4);
        SlowEnd::Hump(Knee {
            wear_limit_um: figure("wear_limit_um"),
            wear_um_per_km: figure("wear_um_per_km"),
            kp: figure("kp"),
        })
    });
    let level = longest.number(1.5 * anchor_min..=1e5).map(|longest_min| SlowEnd::Level { anchor_min, longest_min });
    let slow = (wears_slowly.flag() == Some(true)).then_some(SlowEnd::WearsSlowly);
    let mut stated =
        [(knee, hump), (longest, level), (wears_slowly, slow)].into_iter().filter(|(_, end)| end.is_some());
    let first = stated.next().and_then(|(_, end)| end);
    for (entry, _) in stated {
        entry
            .reject_key("a law may have only one of `knee`, `longest_minutes` and `wears_slowly`", "Keep one of them.");
    }
    first.unwrap_or(SlowEnd::Taylor)
}

/// A fitted law comes only from a fit, which records its range and its error.
pub(super) fn trust(entry: Entry) -> Option<Trust> {
    entry.choice(&Trust::NAMES[1..])
}

pub(super) fn origin(keys: &Fields) -> (Trust, String) {
    (trust(keys.need("trust")).unwrap_or(Trust::Unverified), keys.need("source").string().unwrap_or_default())
}
