//! Materials, grades and laws, and finding them by name.

use std::sync::Arc;

use super::force::{Forces, Kienzle};
use super::heat::Heat;
use super::life::{Law, Process, Trust};
use super::units::{Chip, SurfaceSpeed};
use crate::diagnostic::suggest;

#[derive(Debug, Clone)]
pub(crate) struct Material {
    pub names: Names,
    /// The strength or hardness that its laws are for, where they can be corrected to another.
    pub strength_mpa: Option<f64>,
    pub hardness_hb: Option<f64>,
    /// kg/m³.
    pub density: Option<f64>,
    pub forces: Option<Forces>,
    pub kienzle: Option<Kienzle>,
    pub heat: Option<Heat>,
}

impl Material {
    /// Pz, by its own law or else by Kienzle's.
    pub fn turning_force(&self, chip: Chip, speed: SurfaceSpeed) -> Option<f64> {
        self.forces.map(|forces| forces.cutting.newtons(chip, speed)).or_else(|| Some(self.kienzle?.newtons(chip)))
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Grade {
    pub names: Names,
    /// Taylor's exponent alone: all that K_T needs, or a tool whose parts per edge are known.
    pub bare: Arc<Law>,
}

/// What a row is called, and where its figures come from.
#[derive(Debug, Clone)]
pub(crate) struct Names {
    pub id: String,
    pub aliases: Vec<String>,
    pub description: String,
    pub trust: Trust,
    pub source: String,
}

/// Of two rows that answer to one name, the later counts.
#[derive(Debug, Clone, Default)]
pub(crate) struct Catalogue {
    pub materials: Vec<Arc<Material>>,
    pub grades: Vec<Arc<Grade>>,
    pub laws: Vec<Arc<Law>>,
}

impl Catalogue {
    /// The error is the help to show.
    pub fn material(&self, name: &str) -> Result<&Arc<Material>, String> {
        find(&self.materials, name, |material| &material.names)
    }

    /// The error is the help to show.
    pub fn grade(&self, name: &str) -> Result<&Arc<Grade>, String> {
        find(&self.grades, name, |grade| &grade.names)
    }

    pub fn law(&self, process: Process, material: &Material, grade: &Grade) -> Option<&Arc<Law>> {
        let is_for = |law: &&Arc<Law>| {
            law.process == process && law.material == material.names.id && law.grade == grade.names.id
        };
        self.laws.iter().rfind(is_for)
    }
}

fn find<'a, T>(rows: &'a [T], name: &str, names: fn(&T) -> &Names) -> Result<&'a T, String> {
    let plain = |name: &str| name.to_lowercase().replace([' ', '-', '_'], "");
    let all = |row: &'a T| std::iter::once(&names(row).id).chain(&names(row).aliases).map(move |name| (name, row));
    let wanted = plain(name);
    // The first test spares most names the making of a plain form.
    let initial = |name: &str| Some(name.bytes().next().filter(u8::is_ascii_alphanumeric)?.to_ascii_lowercase());
    let is_wanted =
        |name: &str| initial(name).zip(initial(&wanted)).is_none_or(|(a, b)| a == b) && plain(name) == wanted;
    rows.iter().rev().flat_map(all).find(|(name, _)| is_wanted(name)).map(|(_, row)| row).ok_or_else(|| {
        let likeness = |name: &String| strsim::jaro_winkler(&wanted, &plain(name));
        let nearest = rows.iter().flat_map(all).max_by(|a, b| likeness(a.0).total_cmp(&likeness(b.0)));
        let meant = nearest.filter(|(name, _)| likeness(name) > 0.8).map_or(name, |(_, row)| &names(row).id);
        suggest(meant, &rows.iter().map(|row| names(row).id.as_str()).collect::<Vec<_>>())
    })
}
