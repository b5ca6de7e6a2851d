//! Fills in the depths that simulation could not give. An unknown depth is never taken as zero.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::cut::{Contact, Cut, DepthSource, Engagement, Slice};
use crate::config::{Job, ToolKey, ToolKind, ToolSpec};
use crate::control::{Move, Origin, Reading, Work, X};
use crate::model::Diameter;

/// Slices for a move whose whole path is taken to cut.
const SLICES: usize = 24;

pub(super) fn settle(reading: &Reading, job: &Job, cuts: &mut [Vec<Cut>]) {
    let mut tools: BTreeMap<ToolKey, Seen> = BTreeMap::new();
    for_each_tool(reading, job, cuts, |key, _, cuts| {
        let seen = tools.entry(key).or_default();
        seen.meets_metal |=
            cuts.iter().any(|cut| cut.contact == Contact::Metal || cut.cuts() && !cut.slices.is_empty());
        seen.is_in_doubt |= cuts.iter().any(|cut| cut.kind_in_doubt);
    });
    let any_meets_metal = tools.values().any(|seen| seen.meets_metal);
    for_each_tool(reading, job, cuts, |key, moves, cuts| {
        let (seen, tool) = (tools.entry(key).or_default(), job.tool(moves[0].modal.tool));
        // A tool that never meets metal shows that the stock is wrong, not that the tool is idle.
        // But one that only sweeps about on a mill, well over where the others cut, is a fan or a brush.
        let hovers = any_meets_metal && cuts.iter().all(|cut| cut.contact == Contact::None || cut.hovers);
        for (step, cut) in moves.iter().zip(cuts) {
            cut.kind_in_doubt = seen.is_in_doubt;
            // A blade whose path only the control knows may go right through.
            let is_blind_blade = (cut.kind.is_blade() || tool.comments.parts_off) && step.diameters().is_none();
            let may_part = tool.kind == Some(ToolKind::Part) || is_blind_blade && step.work == Work::Turning;
            cut.may_separate |= step.may_separate || may_part && step.may_cut();
            if cut.contact == (Contact::Air { proven: false }) && step.is_fed() && !seen.meets_metal && !hovers {
                (cut.contact, cut.finishing) = (Contact::Unknown, true);
            }
            if cut.contact == Contact::Unknown && step.work.is_modelled() && step.is_fed() && cut.slices.is_empty() {
                cut.slices = whole_path(step, tool);
            }
            let declared = declared_depth(tool, cut);
            declared.into_iter().for_each(|depth| apply_declared(step, cut, tool, depth));
            let depths = cut.slices.iter().filter_map(Slice::deepest).chain(declared).chain(seen.deepest);
            seen.deepest = depths.reduce(f64::max);
        }
    });
    for_each_tool(reading, job, cuts, |key, moves, cuts| {
        let (deepest, tool) = (tools[&key].deepest, job.tool(moves[0].modal.tool));
        for (step, cut) in moves.iter().zip(cuts) {
            // A pocket cycle often follows a mere plunge, which says nothing of its load.
            let seen = if step.origin == Origin::PocketCycle { None } else { deepest };
            cut.fallback_depth = declared_depth(tool, cut).or(seen);
        }
    });
}

#[derive(Default)]
struct Seen {
    meets_metal: bool,
    is_in_doubt: bool,
    deepest: Option<f64>,
}

/// Visits each unbroken run of one tool's moves.
fn for_each_tool(
    reading: &Reading,
    job: &Job,
    cuts: &mut [Vec<Cut>],
    mut visit: impl FnMut(ToolKey, &[Move], &mut [Cut]),
) {
    for (run, cuts) in reading.runs.iter().zip(cuts) {
        let mut start = 0;
        for moves in run.moves.chunk_by(|a, b| a.modal.tool == b.modal.tool) {
            visit(job.key_of(moves[0].modal.tool), moves, &mut cuts[start..start + moves.len()]);
            start += moves.len();
        }
    }
}

fn declared_depth(tool: &ToolSpec, cut: &Cut) -> Option<f64> {
    match cut.kind {
        ToolKind::Groove | ToolKind::Part if tool.width.is_some() && cut.contact == Contact::Metal => None,
        ToolKind::Groove | ToolKind::Part => tool.width.or(tool.depth),
        ToolKind::Drill if cut.contact != Contact::Metal => {
            tool.depth.or(tool.diameter.map(|diameter| diameter.0 / 2.0))
        }
        _ => tool.depth,
    }
}

/// The tool's `depth` beats inferred stock, and fills the gaps in declared stock.
fn apply_declared(step: &Move, cut: &mut Cut, tool: &ToolSpec, depth: f64) {
    let simulated = cut.source == DepthSource::DeclaredStock && cut.has_stated_depth() && cut.contact == Contact::Metal;
    let side_cut =
        tool.diameter.filter(|_| cut.kind.is_cutter()).map(|cutter| Engagement::of_side_cut(depth, tool.width, cutter));
    let tool_turns = cut.is_hole_tool() || step.work == Work::Milling;
    let ball = tool.diameter.filter(|ball| cut.kind == ToolKind::BallMill && depth < ball.0 / 2.0);
    for slice in cut.slices.iter_mut().filter(|slice| !simulated || slice.depths.is_none()) {
        slice.depths = Some([depth; 2]);
        slice.diameters =
            ball.map(|ball| [Diameter::at_radius((depth * (ball.0 - depth)).sqrt()); 2]).or(slice.diameters);
        slice.engagement = side_cut;
        let area = match tool_turns {
            true if cut.kind.is_cutter() => {
                side_cut.map(|side_cut| side_cut.area).or(tool.width.map(|width| width * depth))
            }
            true => tool.diameter.map(|outer| PI * depth * (outer.0 - depth).max(0.0)),
            false => slice.diameter().map(|diameter| PI * diameter.0 * depth),
        };
        slice.volume = area.map(|area| area * slice.length);
    }
    if !simulated {
        cut.source = DepthSource::DeclaredDepth;
    }
}

fn whole_path(step: &Move, tool: &ToolSpec) -> Vec<Slice> {
    let Some(length) = step.timed_length().filter(|length| *length > 0.0) else { return Vec::new() };
    let radii = match step.work {
        Work::Milling => tool.diameter.map(|own| (own.0 / 2.0, own.0 / 2.0)),
        _ => step.from[X].zip(step.to[X]),
    };
    let count = if radii.is_some_and(|(from, to)| from != to) { SLICES } else { 1 };
    let slice = |index: usize| {
        let at = |(from, to): (f64, f64), index: usize| {
            Diameter::at_radius(from + (to - from) * index as f64 / count as f64)
        };
        let diameters = radii.map(|radii| [at(radii, index), at(radii, index + 1)]);
        Slice { length: length / count as f64, diameters, depths: None, volume: None, engagement: None }
    };
    (0..count).map(slice).collect()
}
