//! Every figure of a tool, with its label and unit, for the reports that list them all.

use super::layout::{either, pair};
use crate::budget::{Figures, Pair, Supply};
use crate::config::Units;
use crate::text::Quantity::{self, *};

pub(super) struct Row<T> {
    pub label: &'static str,
    pub quantity: Quantity,
    pub figure: fn(&T) -> Pair,
}

const fn row<T>(label: &'static str, quantity: Quantity, figure: fn(&T) -> Pair) -> Row<T> {
    Row { label, quantity, figure }
}

fn count(count: usize) -> Pair {
    Pair::same((count > 0).then_some(count as f64))
}

pub(super) const FIGURES: &[Row<Figures>] = &[
    row("Parts per edge", Plain, |of| of.parts_per_edge),
    row("Parts per edge, least", Plain, |of| of.ranges.parts_per_edge.map(|[least, _]| least)),
    row("Parts per edge, most", Plain, |of| of.ranges.parts_per_edge.map(|[_, most]| most)),
    row("Life used", Share, |of| of.life_used),
    row("Life", Minutes, |of| of.life_min),
    row("Life, least", Minutes, |of| of.ranges.life_min.map(|[least, _]| least)),
    row("Life, most", Minutes, |of| of.ranges.life_min.map(|[_, most]| most)),
    row("Cost per part", Plain, |of| of.cost_per_part),
    row("Feeding", Minutes, |of| of.feed_min),
    row("In metal", Minutes, |of| of.cut_min),
    row("Path", Path, |of| of.path_m),
    row("Area", Area, |of| Pair::same(of.area_m2)),
    row("Volume", Volume, |of| Pair::same(of.volume_cm3)),
    row("Mass", Mass, |of| Pair::same(of.mass_kg)),
    row("Holes", Count, |of| count(of.holes)),
    row("Thread passes", Count, |of| count(of.thread_passes)),
    row("Mean speed", Speed, |of| of.speed_m_min),
    row("Mean feed", Feed, |of| of.feed_mm_rev),
    row("Deepest cut", Length, |of| Pair::same(of.deepest_mm)),
    row("Widest cut", Length, |of| Pair::same(of.widest_mm)),
    row("Thickest chip", Length, |of| of.peak_chip_mm),
    row("Peak spindle speed", Rpm, |of| of.peak_rpm),
    row("Peak cutting force", Force, |of| of.peak_cutting_force_n),
    row("Peak radial force", Force, |of| of.peak_radial_force_n),
    row("Peak feed force", Force, |of| of.peak_feed_force_n),
    row("Peak deflection", Length, |of| of.peak_deflection_mm),
    row("Peak power", Power, |of| of.peak_power_kw),
    row("Peak torque", Torque, |of| of.peak_torque_nm),
    row("Specific energy", Energy, |of| of.specific_energy_j_mm3),
    row("Heat rise at most", TemperatureRise, |of| of.theta_max_c),
];

pub(super) const SUPPLY: &[Row<Supply>] = &[
    row("Edge already worn", Share, |of| Pair::same(of.worn)),
    row("Parts left in it", Plain, |of| of.parts_left.derive(|parts| of.worn.map(|_| parts))),
    row("Edges for the batch", Count, |of| of.edges_per_batch),
    row("Edges per shift", Plain, |of| of.edges_per_shift),
    row("Tools per shift", Plain, |of| of.tools_per_shift),
    row("Life counter in parts", Count, |of| of.counter_parts),
    row("Life counter in feed minutes", Count, |of| of.counter_min),
    row("Flank wear at the end", Length, |of| of.flank_wear_mm),
    row("Diameter drift at the end", Length, |of| of.diameter_drift_mm),
    row("Parts between corrections", Plain, |of| of.parts_between_corrections),
];

impl<T> Row<T> {
    pub fn is_known(&self, of: &T) -> bool {
        (self.figure)(of) != Pair::default()
    }

    pub fn heading(&self, units: Units) -> String {
        self.quantity.heading(self.label, units)
    }

    pub fn cell(&self, of: &T, units: Units, arrow: &str) -> String {
        let figure = (self.figure)(of);
        match self.quantity {
            Count => either(figure.map(|count| count as u64), arrow),
            quantity => pair(figure, quantity.unit(units).1, arrow),
        }
    }
}

/// The heading and the cell of each row that is known.
pub(super) fn known_cells<T>(rows: &[Row<T>], of: &T, units: Units, arrow: &str) -> impl Iterator<Item = [String; 2]> {
    rows.iter().filter(|row| row.is_known(of)).map(move |row| [row.heading(units), row.cell(of, units, arrow)])
}

#[cfg(test)]
mod tests {
    use super::{FIGURES, SUPPLY};

    #[test]
    fn the_guide_explains_just_these_figures_in_this_order() {
        let guide = include_str!("../../docs/reports.md");
        let section = guide.split("\n## ").find(|section| section.starts_with("Every figure")).unwrap();
        let explained = section.lines().filter_map(|line| line.strip_prefix("| **")?.split("**").next());
        let labels = FIGURES.iter().map(|row| row.label).chain(SUPPLY.iter().map(|row| row.label));
        assert_eq!(Vec::from_iter(explained), Vec::from_iter(labels));
    }
}
