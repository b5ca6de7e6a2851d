//! Reads cutting data: the shipped file, and users' files in the same format.

use std::sync::{Arc, LazyLock};

use super::catalogue::{Catalogue, Grade, Material, Names};
use super::fitted::EXPONENTS;
use super::force::{ForceLaw, Forces, Kienzle};
use super::heat::Heat;
use super::life::{Band, Knee, Law, Process, Trust};
use crate::diagnostic::Error;
use crate::yaml::{self, Entry, Fields};

/// The shipped one.
pub(crate) fn catalogue() -> &'static Catalogue {
    static SHIPPED: LazyLock<Catalogue> = LazyLock::new(|| {
        let text = include_str!(concat!(env!("OUT_DIR"), "/cutting-data.json"));
        yaml::read_built_in(text, |root| Catalogue::default().with(root)).expect("the catalogue is valid")
    });
    &SHIPPED
}

impl Catalogue {
    /// The shipped catalogue with a user's file added.
    pub fn extended(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        yaml::read(name, bytes, |root| Ok(catalogue().clone().with(root)))
    }

    fn with(mut self, root: Entry) -> Self {
        let keys = root.fields();
        keys.get("version").version(1);
        self.materials.extend(keys.get("materials").entries().into_iter().map(material).map(Arc::new));
        self.grades.extend(keys.get("grades").entries().into_iter().map(grade).map(Arc::new));
        for row in keys.get("laws").items() {
            self.add_laws(&row.fields());
        }
        self
    }

    /// One law for each pair of the row's materials and grades.
    fn add_laws(&mut self, keys: &Fields) {
        let materials = factors(keys, "materials", |name| Ok(&self.material(name)?.names));
        let grades = factors(keys, "grades", |name| Ok(&self.grade(name)?.names));
        let of_row = law(keys);
        for (material, by_work) in &materials {
            for (grade, by_tool) in &grades {
                let mut law = Law { material: material.clone(), grade: grade.clone(), ..of_row.clone() };
                for band in &mut law.bands {
                    band.cv *= by_work * by_tool;
                }
                // A factor has one source, whatever the law has.
                if by_work * by_tool != 1.0 {
                    law.trust = law.trust.max(Trust::OneSource);
                }
                self.laws.push(Arc::new(law));
            }
        }
    }
}

/// Ids, each with its factor on speed. `find` fails with the help to show.
fn factors<'c>(
    keys: &Fields,
    key: &'static str,
    find: impl Fn(&str) -> Result<&'c Names, String>,
) -> Vec<(String, f64)> {
    let factor = |entry: Entry| {
        let names =
            find(entry.key).map_err(|help| entry.reject_key(format!("`{}` is not in `{key}`", entry.key), help));
        Some((names.ok()?.id.clone(), entry.number(0.01..=100.0)?))
    };
    keys.need(key).entries().into_iter().filter_map(factor).collect()
}

fn law(keys: &Fields) -> Law {
    let m = keys.figure("m", EXPONENTS);
    let rows = keys.need("bands");
    let bands: Vec<Band> = rows.items().into_iter().map(|row| band(&row.fields(), m)).collect();
    let edges: Vec<f64> = bands.iter().map(|band| band.up_to.unwrap_or(f64::INFINITY)).collect();
    if edges.last() != Some(&f64::INFINITY) || !edges.is_sorted_by(|low, high| low < high) {
        let help = "Give each a higher `up_to`, and the last none.";
        rows.reject_key("these bands do not cover every feed in order", help);
    }
    let (trust, source) = origin(keys);
    Law {
        process: keys.need("process").choice(Process::NAMES).unwrap_or(Process::Turning),
        x: keys.get("x").number(0.0..=2.0).unwrap_or(0.0),
        q: keys.get("q").number(0.0..=2.0).unwrap_or(0.0),
        bands,
        knee: knee(keys.get("knee"), m),
        built_up_edge: keys.get("built_up_edge").number(1.0..=1e3),
        feeds: keys.get("feeds").interval(0.0..=1e3),
        depths: keys.get("depths").interval(0.0..=1e3),
        ..Law::of_exponent(m, trust, source)
    }
}

/// A fitted law comes only from a fit, which records its range and its error.
fn trust(entry: Entry) -> Option<Trust> {
    entry.choice(&Trust::NAMES[1..])
}

fn origin(keys: &Fields) -> (Trust, String) {
    (trust(keys.need("trust")).unwrap_or(Trust::Unverified), keys.need("source").string().unwrap_or_default())
}

/// Its constant is `cv`, or follows from one `speed` and its life in `minutes` at a `feed`.
fn band(keys: &Fields, m: f64) -> Band {
    let up_to = keys.get("up_to").number(0.001..=100.0);
    let (cv, y) = (keys.get("cv"), keys.figure("y", 0.0..=2.0));
    let [speed, feed, minutes] = ["speed", "feed", "minutes"].map(|key| keys.get(key));
    let cv = match speed.number(0.1..=1e4) {
        Some(speed) => {
            let feed = feed.number(0.001..=10.0).unwrap_or(1.0);
            keys.require(minutes).number(0.1..=1e4).map(|minutes| speed * minutes.powf(m) * feed.powf(y))
        }
        None => keys.require(cv).number(0.01..=1e5),
    };
    Band { up_to, cv: cv.unwrap_or_default(), y, trust: trust(keys.get("trust")) }
}

fn knee(map: Entry, m: f64) -> Option<Knee> {
    if m >= 0.5 {
        map.reject_key("a law with m of 0.5 or more has no hump", "Remove `knee`.");
    }
    let keys = map.given()?.fields();
    let figure = |key| keys.figure(key, 0.001..=1e4);
    Some(Knee { wear_limit_um: figure("wear_limit_um"), wear_um_per_km: figure("wear_um_per_km"), kp: figure("kp") })
}

fn names(id: &str, keys: &Fields) -> Names {
    let aliases = keys.get("aliases").items().into_iter().filter_map(Entry::string).collect();
    let description = keys.get("description").string().unwrap_or_default();
    let (trust, source) = origin(keys);
    Names { id: id.to_owned(), aliases, description, trust, source }
}

fn grade(row: Entry) -> Grade {
    let keys = row.fields();
    let names = names(row.key, &keys);
    let source = format!("the grade's exponent alone ({})", names.source);
    let bare = Law { grade: names.id.clone(), ..Law::of_exponent(keys.figure("m", EXPONENTS), names.trust, source) };
    Grade { names, bare: Arc::new(bare) }
}

fn material(row: Entry) -> Material {
    let keys = row.fields();
    let names = names(row.key, &keys);
    let group = |key| keys.get(key).given().map(Entry::fields);
    let kienzle = |keys: Fields| Kienzle { kc: keys.figure("kc", 10.0..=2e4), mc: keys.figure("mc", 0.0..=0.9) };
    let heat = |keys: Fields| Heat {
        capacity: keys.figure("capacity", 0.1..=10.0),
        conductivity: keys.figure("conductivity", 0.1..=500.0),
    };
    Material {
        strength_mpa: keys.get("strength_mpa").number(50.0..=4000.0),
        hardness_hb: keys.get("hardness_hb").number(10.0..=1000.0),
        density: keys.get("density").number(500.0..=25_000.0),
        kienzle: group("kienzle").map(kienzle),
        forces: group("forces").map(|keys| forces(&keys, names.trust)),
        heat: group("heat").map(heat),
        names,
    }
}

fn forces(all: &Fields, of_row: Trust) -> Forces {
    let [cutting, radial, feed] = ["cutting", "radial", "feed"].map(|key| {
        let keys = all.need(key).fields();
        ForceLaw {
            cp: keys.figure("cp", 1.0..=1e4),
            x: keys.figure("x", 0.0..=2.0),
            y: keys.figure("y", 0.0..=2.0),
            n: keys.figure("n", -0.9..=0.0),
            trust: trust(keys.get("trust")).unwrap_or(of_row),
        }
    });
    Forces { cutting, radial, feed }
}
