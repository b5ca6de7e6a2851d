//! Reads cutting data: the shipped file, and users' files in the same format.

use std::sync::Arc;

use super::catalogue::{Catalogue, Grade, Material, Names, Trust};
use super::fitted::EXPONENTS;
use super::force::{ForceLaw, Forces, Kienzle};
use super::heat::Heat;
use super::life::{Band, Knee, Law, Process};
use crate::yaml::{Entry, Fields};

const NAMES: [&str; 4] = ["aliases", "description", "trust", "source"];

impl Catalogue {
    pub(super) fn with(mut self, root: Entry<'_>) -> Self {
        let fields = root.record(&["version", "materials", "grades", "laws"]);
        fields.get("version").into_iter().for_each(|entry| entry.version(1));
        let rows = |key: &str| fields.get(key).map(Entry::entries).unwrap_or_default();
        self.materials.extend(rows("materials").into_iter().filter_map(material).map(Arc::new));
        self.grades.extend(rows("grades").into_iter().filter_map(grade).map(Arc::new));
        for row in fields.get("laws").map(Entry::items).unwrap_or_default() {
            self.laws.extend(self.laws_of(row).into_iter().flatten().map(Arc::new));
        }
        self
    }

    /// One law for each pair of the row's materials and grades.
    fn laws_of(&self, row: Entry<'_>) -> Option<Vec<Law>> {
        let keys =
            ["process", "materials", "grades", "m", "x", "q", "bands", "knee", "built_up_edge", "feeds", "depths"];
        let fields = row.record(&[&keys[..], &["trust", "source"]].concat());
        let factors = |key: &str, id: &dyn Fn(&str) -> Result<String, String>| {
            let factor = |entry: Entry<'_>| {
                let id =
                    id(entry.key).map_err(|help| entry.reject_key(format!("`{}` is not in `{key}`", entry.key), help));
                Some((id.ok()?, entry.number(0.01..=100.0)?))
            };
            Some(fields.need(key)?.entries().into_iter().filter_map(factor).collect::<Vec<_>>())
        };
        let materials = factors("materials", &|name| Ok(self.material(name)?.names.id.clone()))?;
        let grades = factors("grades", &|name| Ok(self.grade(name)?.names.id.clone()))?;
        let law = law(&fields)?;
        let pairs = materials.iter().flat_map(|material| grades.iter().map(move |grade| (material, grade)));
        let for_pair = |((material, by_work), (grade, by_tool)): (&(String, f64), &(String, f64))| {
            let mut law = Law { material: material.clone(), grade: grade.clone(), ..law.clone() };
            law.bands.iter_mut().for_each(|band| band.cv *= by_work * by_tool);
            // A factor has one source, whatever the law has.
            law.trust = law.trust.max(if by_work * by_tool == 1.0 { law.trust } else { Trust::OneSource });
            law
        };
        Some(pairs.map(for_pair).collect())
    }
}

fn law(fields: &Fields<'_>) -> Option<Law> {
    let m = fields.need("m")?.number(EXPONENTS)?;
    let rows = fields.need("bands")?;
    let bands: Vec<Band> = rows.items().into_iter().map(|row| band(row, m)).collect::<Option<_>>()?;
    let edges: Vec<f64> = bands.iter().map(|band| band.up_to.unwrap_or(f64::INFINITY)).collect();
    if edges.last() != Some(&f64::INFINITY) || edges.windows(2).any(|pair| pair[0] >= pair[1]) {
        rows.reject_key(
            "these bands do not cover every feed in order",
            "Give each a higher `up_to`, and the last none.",
        );
    }
    let range = |key: &str| fields.get(key)?.interval(0.0..=1e3).map(|range| [*range.start(), *range.end()]);
    Some(Law {
        material: String::new(),
        grade: String::new(),
        process: fields.need("process")?.choice(Process::NAMES)?,
        m,
        x: fields.number("x", 0.0..=2.0).unwrap_or(0.0),
        q: fields.number("q", 0.0..=2.0).unwrap_or(0.0),
        bands,
        knee: fields.get("knee").and_then(|map| knee(map, m)),
        built_up_edge: fields.number("built_up_edge", 1.0..=1e3),
        feeds: range("feeds"),
        depths: range("depths"),
        trust: trust(fields.need("trust")?)?,
        source: fields.need("source")?.text()?.to_owned(),
        fit: None,
    })
}

/// A fitted law comes only from a fit, which records its range and its error.
fn trust(entry: Entry<'_>) -> Option<Trust> {
    entry.choice(&Trust::NAMES[1..])
}

/// Its constant is `cv`, or follows from one `speed` and its life in `minutes` at a `feed`.
fn band(row: Entry<'_>, m: f64) -> Option<Band> {
    let fields = row.record(&["up_to", "cv", "y", "speed", "feed", "minutes", "trust"]);
    let y = fields.need("y")?.number(0.0..=2.0)?;
    let cv = match fields.number("speed", 0.1..=1e4) {
        Some(speed) => {
            let (minutes, feed) = (fields.need("minutes")?.number(0.1..=1e4)?, fields.number("feed", 0.001..=10.0));
            speed * minutes.powf(m) * feed.unwrap_or(1.0).powf(y)
        }
        None => fields.need("cv")?.number(0.01..=1e5)?,
    };
    Some(Band { up_to: fields.number("up_to", 0.001..=100.0), cv, y, trust: fields.get("trust").and_then(trust) })
}

fn knee(map: Entry<'_>, m: f64) -> Option<Knee> {
    if m >= 0.5 {
        map.reject_key("a law with m of 0.5 or more has no hump", "Remove `knee`.");
    }
    let fields = map.record(&["wear_limit_um", "wear_um_per_km", "kp"]);
    let figure = |key: &str| fields.need(key)?.number(0.001..=1e4);
    Some(Knee { wear_limit_um: figure("wear_limit_um")?, wear_um_per_km: figure("wear_um_per_km")?, kp: figure("kp")? })
}

fn names(row: Entry<'_>, fields: &Fields<'_>) -> Option<Names> {
    let aliases = fields.get("aliases").map(Entry::items).unwrap_or_default();
    Some(Names {
        id: row.key.to_owned(),
        aliases: aliases.into_iter().filter_map(Entry::text).map(str::to_owned).collect(),
        description: fields.get("description").and_then(Entry::text).unwrap_or_default().to_owned(),
        trust: trust(fields.need("trust")?)?,
        source: fields.need("source")?.text()?.to_owned(),
    })
}

fn grade(row: Entry<'_>) -> Option<Grade> {
    let fields = row.record(&[&NAMES[..], &["m"]].concat());
    let (names, m) = (names(row, &fields)?, fields.need("m")?.number(EXPONENTS)?);
    let source = format!("the grade's exponent alone ({})", names.source);
    Some(Grade { bare: Arc::new(Law { grade: names.id.clone(), ..Law::of_exponent(m, names.trust, source) }), names })
}

fn material(row: Entry<'_>) -> Option<Material> {
    let fields =
        row.record(&[&NAMES[..], &["strength_mpa", "hardness_hb", "density", "kienzle", "forces", "heat"]].concat());
    let names = names(row, &fields)?;
    let kienzle = |map: Entry<'_>| {
        let fields = map.record(&["kc", "mc"]);
        Some(Kienzle { kc: fields.need("kc")?.number(10.0..=2e4)?, mc: fields.need("mc")?.number(0.0..=0.9)? })
    };
    let heat = |map: Entry<'_>| {
        let fields = map.record(&["capacity", "conductivity"]);
        let (capacity, conductivity) = (fields.need("capacity")?, fields.need("conductivity")?);
        Some(Heat { capacity: capacity.number(0.1..=10.0)?, conductivity: conductivity.number(0.1..=500.0)? })
    };
    Some(Material {
        strength_mpa: fields.number("strength_mpa", 50.0..=4000.0),
        hardness_hb: fields.number("hardness_hb", 10.0..=1000.0),
        density: fields.number("density", 500.0..=25_000.0),
        forces: fields.get("forces").and_then(|map| forces(map, names.trust)),
        kienzle: fields.get("kienzle").and_then(kienzle),
        heat: fields.get("heat").and_then(heat),
        names,
    })
}

fn forces(map: Entry<'_>, of_row: Trust) -> Option<Forces> {
    let all = map.record(&["cutting", "radial", "feed"]);
    let force = |key: &str| {
        let fields = all.need(key)?.record(&["cp", "x", "y", "n", "trust"]);
        let exponent = |key: &str| fields.need(key)?.number(0.0..=2.0);
        Some(ForceLaw {
            cp: fields.need("cp")?.number(1.0..=1e4)?,
            x: exponent("x")?,
            y: exponent("y")?,
            n: fields.need("n")?.number(-0.9..=0.0)?,
            trust: fields.get("trust").and_then(trust).unwrap_or(of_row),
        })
    };
    Some(Forces { cutting: force("cutting")?, radial: force("radial")?, feed: force("feed")? })
}
