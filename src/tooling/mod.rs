//! Fills the gaps in the job from what the program's comments say of its tools.
//!
//! The job wins, but a comment that casts doubt on a tool still counts against speeding it up.

mod doubts;
mod facts;
mod pattern;
mod sizes;

use std::collections::{BTreeMap, BTreeSet};

use facts::{BULL_NOSES, Facts, STEPPED_DRILLS, Words};

use crate::config::{Job, Machine, ToolKey, ToolKind, ToolSpec, Units};
use crate::control::{Reading, Regime};
use crate::diagnostic::Warnings;
use crate::model::Diameter;
use crate::syntax::Document;

/// No one describes a tool at greater length.
const LONGEST_COMMENT: usize = 200;

/// Two diameters within this share of each other are one, rounded.
const SAME_SIZE: f64 = 0.02;

/// A corner of this radius or less, in mm, leaves too little metal to matter.
const SHARP_CORNER: f64 = 1.0;

/// A comment about a tool.
struct Remark {
    line: u32,
    name: Option<String>,
    facts: Facts,
}

pub(crate) fn describe(reading: &mut Reading, machine: &Machine, job: &mut Job) {
    let document = &reading.document;
    let is_mill = machine.dialect.mill;
    let mut first_cuts: BTreeMap<u32, Option<Regime>> = BTreeMap::new();
    let (mut live_tools, mut taps) = (BTreeSet::new(), BTreeSet::new());
    for segment in reading.runs.iter().flat_map(|run| &run.segments) {
        if segment.is_live {
            live_tools.insert(segment.tool.station);
        }
        if segment.taps {
            taps.insert(segment.tool.station);
        }
        let first = first_cuts.entry(segment.tool.station).or_default();
        *first = first.or(segment.first_feed);
    }
    for (station, remarks) in remarks(document, reading, is_mill) {
        let (Some(first_cut), Some(units)) = (first_cuts.get(&station), reading.units) else { continue };
        let units = first_cut.map_or(units, |regime| if regime.feed.in_inches { Units::Inch } else { Units::Mm });
        let key = ToolKey { station, offset: None };
        let tool = job.tools.entry(key).or_default();
        let is_tap = taps.contains(&station);
        let is_round = is_mill || is_tap || live_tools.contains(&station);
        Filler {
            key,
            units,
            is_round,
            is_tap,
            first_cut: *first_cut,
            remarks: &remarks,
            warnings: &mut reading.warnings,
        }
        .fill(tool, is_mill);
    }
    let doubts = doubts::find(document, reading, is_mill);
    for station in doubts.stations().filter(|station| first_cuts.contains_key(station)) {
        job.tools.entry(ToolKey { station, offset: None }).or_default();
    }
    // A doubt about a station is one about each tool that it holds.
    for (key, tool) in &mut job.tools {
        let name = tool.name.as_deref().filter(|_| tool.is_in_job()).unwrap_or_default().to_uppercase();
        let is_bull_nose = Words::of(&name).has_any(BULL_NOSES) || doubts.bull_nose.contains(&key.station);
        let has_unknown_corner = is_bull_nose && tool.corner_radius.is_none();
        tool.comments.is_hss = doubts::may_mean_hss(&name) || doubts.hss.contains(&key.station);
        tool.comments.is_stepped = Words::of(&name).has_any(STEPPED_DRILLS) || doubts.stepped.contains(&key.station);
        tool.comments.doubts_shape |= has_unknown_corner || doubts.undercut.contains(&key.station);
        tool.comments.parts_off = doubts.parting.contains(&key.station);
    }
}

/// By tool number.
fn remarks(document: &Document, reading: &Reading, is_mill: bool) -> BTreeMap<u32, Vec<Remark>> {
    let first_call = |from: usize, blocks: usize| {
        reading.tool_calls.range((from, 0)..(from + blocks, 0)).next().map(|(_, station)| *station)
    };
    let mut found: BTreeMap<u32, Vec<Remark>> = BTreeMap::new();
    for span in document.comments().iter().filter(|span| span.range().len() <= LONGEST_COMMENT) {
        let inside = &document.slice(*span)[1..span.range().len() - 1];
        if inside.starts_with(b"EL=") || inside.starts_with(b"EDGELIFE") {
            continue;
        }
        let (at, text) = (document.block_at(span.start), String::from_utf8_lossy(inside).trim().to_uppercase());
        let readied = || if is_mill { doubts::t_word(document, at) } else { None };
        let any: fn(&Facts) -> bool = |_| true;
        let (station, text, is_name, is_enough) = if let Some((digits, rest)) = facts::numbered(&text) {
            (doubts::station(digits, is_mill), rest, true, any)
        } else if text.starts_with("TOOL TYPE") || text.starts_with("TOOL DIA") {
            // These stand in a heading above their tool change.
            (first_call(at, 30), text, false, any)
        } else if let Some(station) = first_call(at, 1) {
            let is_of_a_tool = |facts: &Facts| facts.is_a_tool || facts.cuts_nothing || facts.radius.is_some();
            (Some(station), text, true, if is_mill { is_of_a_tool } else { any })
        } else if let Some(digits) = readied() {
            (doubts::station(&digits, is_mill), text, true, Facts::describes_a_tool as _)
        } else {
            // Next to a tool change a comment may as well name the operation, unless it has a size too.
            let is_enough = if is_mill { Facts::describes_a_tool } else { |facts: &Facts| facts.cuts_nothing };
            (first_call(at.saturating_sub(1), 3), text, true, is_enough)
        };
        let Some(station) = station else { continue };
        let facts = Facts::of(&text);
        if is_enough(&facts) {
            let name = if is_name { facts::name(&text) } else { None };
            found.entry(station).or_default().push(Remark { line: document.line(at), name, facts });
        }
    }
    found
}

struct Filler<'a> {
    key: ToolKey,
    units: Units,
    /// It turns or taps, so a size in its comments is its diameter.
    is_round: bool,
    is_tap: bool,
    first_cut: Option<Regime>,
    remarks: &'a [Remark],
    warnings: &'a mut Warnings,
}

impl Filler<'_> {
    fn first<T>(&self, fact: impl Fn(&Facts) -> Option<T>) -> Option<T> {
        self.remarks.iter().find_map(|remark| fact(&remark.facts))
    }

    fn fill(&mut self, tool: &mut ToolSpec, is_mill: bool) {
        let (kind, mm_each) = (self.first(|facts| facts.kind), self.units.mm_each());
        let describes = |remark: &&Remark| remark.facts.is_a_tool || !is_mill;
        tool.name =
            tool.name.take().or_else(|| self.remarks.iter().filter(describes).find_map(|remark| remark.name.clone()));
        let mut keys = Vec::new();
        let mut fill = |key: &'static str, slot: &mut Option<f64>, value: Option<f64>| {
            keys.extend((slot.is_none() && value.is_some()).then_some(key));
            *slot = slot.or(value);
        };
        fill(
            "nose_radius",
            &mut tool.nose_radius,
            self.first(|facts| facts.nose_radius).map(|radius| radius * mm_each).filter(|mm| *mm < 7.0),
        );
        let labelled = self.first(|facts| facts.corner_radius).map(|radius| radius * mm_each);
        let radius = self.first(|facts| facts.radius).map(|(size, units)| size * units.unwrap_or(self.units).mm_each());
        let of_bull_nose = radius.filter(|_| self.remarks.iter().any(|remark| remark.facts.is_bull_nose));
        let corner = labelled.or(of_bull_nose).filter(|radius| *radius > 0.0);
        if let Some(stated) = tool.diameter
            && is_mill
        {
            let mut sizes = self.remarks.iter().filter_map(|remark| self.size_in(remark));
            let is_disputed = sizes.any(|size| size < (1.0 - SAME_SIZE) * stated.0 && size > stated.0 / 10.0);
            let is_rounder = kind == Some(ToolKind::BallMill) && tool.kind.is_some_and(|own| own != ToolKind::BallMill);
            tool.comments.doubts_shape = is_disputed || is_rounder;
            fill("corner_radius", &mut tool.corner_radius, corner.filter(|radius| 2.0 * radius <= stated.0));
        } else if tool.diameter.is_none() && (self.is_round || matches!(kind, Some(ToolKind::Drill | ToolKind::Tap))) {
            let mut size = None;
            fill("diameter", &mut size, self.diameter(tool.kind.or(kind)));
            tool.diameter = size.map(Diameter);
            // A corner belongs to the size beside it.
            // A post may round that of a ball to a hair over half of it.
            let fits = |radius: &f64| labelled.is_some() || size >= Some(2.0 * radius);
            fill("corner_radius", &mut tool.corner_radius, size.and(corner).filter(fits));
        }
        // In a plain cutter's comment, a radius may be the tool's or the part's.
        let could_be_its_own = radius.is_some_and(|mm| mm > SHARP_CORNER && tool.diameter >= Some(Diameter(2.0 * mm)));
        let is_known = labelled.or(tool.corner_radius).is_some() || tool.kind.or(kind) == Some(ToolKind::BallMill);
        tool.comments.doubts_shape |= is_mill && could_be_its_own && !is_known;
        tool.comments.is_formed = self.remarks.iter().any(|remark| remark.facts.is_formed);
        if self.is_round {
            fill(
                "point_angle",
                &mut tool.point_angle,
                self.first(|facts| facts.point_angle).filter(|_| kind == Some(ToolKind::Drill)),
            );
            let flutes = self.first(|facts| facts.flutes);
            keys.extend((tool.flutes.is_none() && flutes.is_some()).then_some("flutes"));
            keys.extend((tool.kind.is_none() && kind.is_some()).then_some("kind"));
            (tool.flutes, tool.comments.kind) = (tool.flutes.or(flutes), kind);
        }
        if tool.kind.is_none() && self.remarks.iter().any(|remark| remark.facts.cuts_nothing) {
            tool.kind = Some(ToolKind::Other);
            keys.push("kind");
        }
        tool.comments.keys = keys;
    }

    /// In mm.
    fn size_in(&self, remark: &Remark) -> Option<f64> {
        let of_thread = if self.is_tap { remark.facts.thread } else { None };
        remark.facts.diameter.or(of_thread).map(|(size, units)| size * units.unwrap_or(self.units).mm_each())
    }

    /// In mm, if the comments agree on it and it fits the program.
    fn diameter(&mut self, kind: Option<ToolKind>) -> Option<f64> {
        let sizes: Vec<(u32, f64)> =
            self.remarks.iter().filter_map(|remark| Some((remark.line, self.size_in(remark)?))).collect();
        let mut sizes = sizes.into_iter();
        let (line, size) = sizes.next()?;
        let (least, most) = match kind {
            Some(ToolKind::FaceMill) => (10.0, 400.0),
            Some(ToolKind::Bore) | None => (0.1, 600.0),
            _ => (0.1, 130.0),
        };
        // Read in the wrong units, a size is 25 times out, and so are the speed and the chip that it implies.
        let regime = if kind != Some(ToolKind::Tap) { self.first_cut } else { None };
        let at = Some(Diameter(size));
        let speed = regime.and_then(|regime| regime.rpm(at)).map(|rpm| rpm.surface_speed(Diameter(size)).0);
        let feed = regime.and_then(|regime| regime.feed_per_rev(at));
        let is_too_small = size < least
            || size < 1.6
                && (speed.is_some_and(|speed| speed < 8.0) || feed.is_some_and(|feed| feed.0 > size / 5.0))
                && self.units == Units::Mm;
        let (line, trouble) = match sizes.find(|(_, other)| (other / size - 1.0).abs() > SAME_SIZE) {
            Some((line, _)) => (line, "differs from one comment to another".to_owned()),
            None if is_too_small || size > most || speed.is_some_and(|speed| speed > 3000.0) => {
                (line, format!("does not fit a program in {}", self.units))
            }
            None => return Some(size),
        };
        let message = format!(
            "The diameter that the comments give {} {trouble}, and is not used. Give its `diameter` in the job.",
            self.key
        );
        self.warnings.at(line, "comment-diameter", message);
        None
    }
}
