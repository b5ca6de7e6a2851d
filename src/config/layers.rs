//! Lays one source of facts under another, key by key.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::job::Job;
use super::source::{Source, fill_gaps};
use super::stock::SetupStock;
use super::tool::ToolSpec;
use super::tool_key::ToolKey;

/// Tools that were not written down for this program, so each counts only if the program does not contradict it.
#[derive(Debug, Clone)]
pub(crate) struct ToolList {
    pub source: Source,
    /// What reports call a library's file.
    pub file: Option<String>,
    /// A library may have several tools under one number.
    pub tools: BTreeMap<ToolKey, Vec<ToolSpec>>,
    /// Its sizes are in the machine's units, which it does not state.
    pub is_unitless: bool,
}

impl ToolList {
    pub(super) fn new(source: Source, tools: impl IntoIterator<Item = (ToolKey, ToolSpec)>) -> Self {
        let mut list = Self { source, file: None, tools: BTreeMap::new(), is_unitless: false };
        for (key, tool) in tools {
            list.tools.entry(key).or_default().push(tool);
        }
        list
    }

    /// On a mill, the key 101 is tool 101 and not an offset of station 1.
    pub(super) fn for_mill(&self) -> Self {
        let tools = self.tools.values().flatten().map(|tool| (tool.key_on_mill(), tool.clone()));
        Self::new(self.source, tools)
    }
}

impl Job {
    /// Takes what it lacks from a CAM file or a shop file.
    pub(crate) fn lay_over(&mut self, under: &Self, source: Source) {
        self.take_facts(under);
        self.files.extend(under.files.clone());
        self.lists.push(Arc::new(ToolList::new(source, under.tools.clone())));
    }

    /// Takes what it lacks from the job of a whole folder, whose tools count as its own do.
    pub(crate) fn lay_over_job(&mut self, under: &Self) {
        self.take_facts(under);
        for (key, tool) in &under.tools {
            self.tools.entry(*key).or_insert_with(|| tool.clone()).lay_over(tool);
        }
    }

    /// All but the tools.
    fn take_facts(&mut self, under: &Self) {
        let job = self;
        // A batch's hardness and a fitted law belong to the material beside them.
        let both_name_a_material = job.sources.contains_key("material") && under.sources.contains_key("material");
        let [own_id, its_id] = [&*job, under].map(|job| job.material.as_ref().map(|material| &material.names.id));
        if !both_name_a_material || own_id == its_id {
            fill_gaps!(job from under:
                "strength_mpa" => condition.strength_mpa,
                "hardness_hb" => condition.hardness_hb,
                "skin" => condition.has_skin,
            );
        }
        if !job.sources.contains_key("material") {
            job.takes_material_from_comments = under.takes_material_from_comments;
        }
        fill_gaps!(job from under:
            "material" => material,
            "grade" => grade,
            "drill_grade" => drill_grade,
            "law" => law,
            "max_rpm" => max_rpm,
            "feed_rise" => feed_rise,
            "max_force" => max_force,
            "max_temperature" => max_temperature,
            "main" => main,
            "shift" => shift,
            "parts" => parts,
            "reliability" => reliability,
            "scatter" => scatter,
            "tool_library" => library,
            "machine_per_hour" => costs.machine_per_hour,
            "edge" => costs.edge,
            "change_min" => costs.change_min,
        );
        if job.setups.iter().all(|setup| *setup == SetupStock::Unstated) && job.by_offset.is_empty() {
            job.setups.clone_from(&under.setups);
        }
        job.keep.extend(&under.keep);
        job.twice_on_lathe = job.twice_on_lathe.or(under.twice_on_lathe);
        job.by_offset.extend(under.by_offset.iter().cloned());
    }

    /// Best first.
    pub(crate) fn tool_lists(&self) -> Vec<&ToolList> {
        let mut lists: Vec<&ToolList> = self.lists.iter().chain(&self.library).map(Arc::as_ref).collect();
        lists.sort_by_key(|list| list.source);
        lists
    }

    /// Every tool that any source describes.
    pub(crate) fn described_tools(&self) -> impl Iterator<Item = &ToolSpec> {
        self.tools.values().chain(self.tool_lists().into_iter().flat_map(|list| list.tools.values().flatten()))
    }
}

impl ToolSpec {
    /// Takes what it lacks from a lesser source's entry for the same tool.
    pub fn lay_over(&mut self, under: &Self) {
        let tool = self;
        if tool.diameter.is_none() {
            tool.has_usual_units = under.has_usual_units;
        }
        fill_gaps!(tool from under:
            "name" => name,
            "kind" => kind,
            "grade" => grade,
            "substrate" => substrate,
            "locked" => locked,
            "roughing" => roughing,
            "nose_radius" => nose_radius,
            "insert" => edge_length,
            "ra" => ra_um,
            "max_feed" => max_feed,
            "max_rpm" => max_rpm,
            "depth" => depth,
            "width" => width,
            "diameter" => diameter,
            "flutes" => flutes,
            "angles" => angles,
            "life_ratio" => life_ratio,
            "parts_per_edge" => parts_per_edge,
            "lead_angle" => lead_angle,
            "interrupted" => interrupted,
            "corner_radius" => corner_radius,
            "point_angle" => point_angle,
            "max_chip" => max_chip,
            "flute_length" => flute_length,
            "stick_out" => stick_out,
            "max_deflection" => max_deflection,
            "compensation" => compensation,
            "law" => law,
            "edge_cost" => edge_cost,
            "change_min" => change_min,
            "regrinds" => regrinds,
            "tolerance" => tolerance,
            "max_force" => max_force,
            "max_temperature" => max_temperature,
        );
        tool.comments.is_hss |= under.comments.is_hss;
        tool.comments.is_superhard |= under.comments.is_superhard;
        tool.comments.doubts_shape |= under.comments.doubts_shape;
        tool.comments.doubts_size |= under.comments.doubts_size;
    }
}
