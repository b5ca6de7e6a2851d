//! A first shop file, from what the programs of a folder have in common.

use std::collections::BTreeMap;

use super::guess::MachineGuess;
use super::text::Yaml;
use crate::config::{Source, ToolKey, ToolKind, ToolSpec, Units};
use crate::render::Report;
use crate::study::Study;
use crate::tooling;

/// A tool stays in the machine if this many programs use it, and all as the same tool.
const LEAST_PROGRAMS: usize = 2;

/// What has been seen of a folder's programs, each read for one machine.
#[derive(Default)]
pub(crate) struct Census {
    pub programs: usize,
    in_inches: usize,
    name_materials: usize,
    tools: BTreeMap<ToolKey, Vec<(ToolKind, Source, ToolSpec)>>,
}

impl Census {
    pub fn add(&mut self, study: &Study<'_>, report: &Report) {
        self.programs += 1;
        self.in_inches += usize::from(study.reading.units == Some(Units::Inch));
        self.name_materials += usize::from(tooling::named_material(&study.reading, study.job.catalogue()).is_ok());
        for tool in report.all_tools() {
            let spec = study.job.tools.get(&tool.key).cloned().unwrap_or_default();
            let source = tool.sources.get("kind").copied().unwrap_or(Source::Moves);
            self.tools.entry(tool.key).or_default().push((tool.kind, source, spec));
        }
    }

    /// Most of them name their material.
    pub fn names_materials(&self) -> bool {
        2 * self.name_materials > self.programs
    }

    pub fn shop_file(&self, machine: &MachineGuess) -> String {
        let by_programs = if 2 * self.in_inches > self.programs { Units::Inch } else { Units::Mm };
        let is_set = |units: &Units| machine.settings.contains(&format!("units={units}"));
        let units = [Units::Inch, Units::Mm].into_iter().find(is_set).unwrap_or(by_programs);
        let about = "Facts for every program on this machine. Save it as edgelife.yaml. It then applies to its folder and all folders below.";
        let mut file = Yaml::new(about, units);
        file.entry(
            &format!("units: {units}"),
            "the unit of this file, and of programs that state none: check it against the control",
        );
        let settings = machine.settings.iter().filter(|setting| !setting.starts_with("units=")).cloned().collect();
        file.machine(&MachineGuess { settings, ..machine.clone() });
        if self.names_materials() {
            file.offer(
                "",
                "material: from-comments",
                "guess: most headers name one; a CAM system may write a default there",
            );
        } else {
            file.offer("", "material: steel-45", "example, or from-comments; `edgelife list materials` has the names");
        }
        file.offer_grades(|_| false);
        file.note(
            "",
            "To take tools from Fusion, FreeCAD or LinuxCNC, add `tool_library` with the path of the library.",
        );
        file.note(
            "",
            "These tools are the same in each program that uses them. Switch on only those that stay in the machine.",
        );
        file.line("tools:");
        for (key, uses) in self.tools.iter().filter(|(_, uses)| uses.len() >= LEAST_PROGRAMS) {
            let (kind, source, spec) = &uses[0];
            let sizes = |spec: &ToolSpec| {
                [spec.diameter.map(|size| size.0), spec.corner_radius, spec.nose_radius]
                    .map(|mm| mm.map(|mm| file.length(mm)))
            };
            let is_described = spec.diameter.is_some() || *source == Source::Comment;
            if is_described
                && uses
                    .iter()
                    .all(|(other, _, its)| (other, sizes(its), its.flutes) == (kind, sizes(spec), spec.flutes))
            {
                file.line(&format!("  {}:", key.in_job()));
                file.tool_shape(*kind, spec, *source);
            }
        }
        file.text
    }
}
