//! YAML for a person to edit. Taking away the first # of any line leaves it valid.

use std::collections::BTreeMap;

use super::guess::MachineGuess;
use crate::config::{Source, ToolKind, ToolSpec, Units};
use crate::text::length;

pub(super) const IN_TOOL: &str = "    ";

/// Text from the program, with nothing that could end a YAML line.
pub(super) fn plain(text: &str) -> String {
    text.replace(|c: char| !c.is_alphanumeric() && !c.is_ascii_graphic(), " ").trim().to_owned()
}

pub(super) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

pub(super) struct Yaml {
    pub text: String,
    units: Units,
}

impl Yaml {
    pub fn new(about: &str, units: Units) -> Self {
        let mut file = Self { text: String::new(), units };
        file.note("", about);
        file.note(
            "",
            "A line that starts with one # is switched off. To switch it on, check its value and remove the first #.",
        );
        file.line("version: 1");
        file
    }

    pub fn line(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
    }

    pub fn note(&mut self, indent: &str, text: &str) {
        self.line(&format!("{indent}## {}", plain(text)));
    }

    pub fn entry(&mut self, entry: &str, why: &str) {
        self.line(&format!("{entry:<32}  # {}", plain(why)));
    }

    /// A key that is switched off. No space follows the #, so that the key stands in its column without it.
    pub fn offer(&mut self, indent: &str, entry: &str, why: &str) {
        self.entry(&format!("{indent}#{entry}"), why);
    }

    pub fn length(&self, mm: f64) -> String {
        length(mm, self.units)
    }

    pub fn machine(&mut self, MachineGuess { profile, settings, guessed, is_profile_guessed }: &MachineGuess) {
        let name = profile.as_deref().map(|name| {
            if name.contains(|c: char| !c.is_alphanumeric() && c != '-') { quoted(name) } else { name.to_owned() }
        });
        if *is_profile_guessed {
            self.note(
                "",
                "The machine is a guess. Check it, or name your own: `edgelife list machines` has the names.",
            );
        }
        match (&name, settings.is_empty()) {
            (None, true) => return,
            (Some(name), true) => return self.line(&format!("machine: {name}")),
            _ => self.line("machine:"),
        }
        name.iter().for_each(|name| self.line(&format!("  extends: {name}")));
        let mut maps: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for setting in settings {
            let Some((key, value)) = setting.split_once('=') else { continue };
            match key.split_once('.') {
                Some((outer, inner)) => match inner.strip_prefix("gears.") {
                    Some(gear) => maps.entry(outer).or_default().push(format!("gears: {{{gear}: {value}}}")),
                    None => maps.entry(outer).or_default().push(format!("{inner}: {value}")),
                },
                None if guessed.contains(setting) => {
                    self.entry(&format!("  {key}: {value}"), "a guess: check it against the control")
                }
                None => self.line(&format!("  {key}: {value}")),
            }
        }
        for (outer, entries) in maps {
            self.line(&format!("  {outer}: {{{}}}", entries.join(", ")));
        }
    }

    pub fn offer_grades(&mut self, is_known: impl Fn(&str) -> bool) {
        if !is_known("grade") {
            self.offer("", "grade: coated-carbide", "guess: the most common grade; see `edgelife list grades`");
        }
        if !is_known("drill_grade") {
            self.offer(
                "",
                "drill_grade: hss",
                "example, or coated-carbide; without it, the F and S of drills and reamers do not change",
            );
        }
        if !is_known("machine_per_hour") {
            self.offer("", "costs: {machine_per_hour: 60, edge: 4, change_min: 2}", "example; give your own");
        }
    }

    /// The kind and the sizes that are known of a tool, and the names of those that it lacks.
    pub fn tool_shape(&mut self, kind: ToolKind, spec: &ToolSpec, kind_source: Source) -> Vec<&'static str> {
        let mut lacking = Vec::new();
        let mut fact =
            |file: &mut Self, key: &'static str, value: Option<String>, source: Option<Source>| match (value, source) {
                (Some(value), Some(Source::Comment)) => {
                    file.offer(IN_TOOL, &format!("{key}: {value}"), "guess, from a comment")
                }
                (Some(value), Some(Source::Moves)) => {
                    file.offer(IN_TOOL, &format!("{key}: {value}"), "guess, from its moves")
                }
                (Some(value), Some(source)) => {
                    file.note(IN_TOOL, &format!("Its {key} is {value}, from {}.", source.phrase()))
                }
                _ => lacking.push(key),
            };
        fact(self, "kind", Some(kind.to_string()), Some(kind_source));
        let diameter = ("diameter", spec.diameter.map(|size| self.length(size.0)));
        let sizes = match kind {
            ToolKind::Turn | ToolKind::Bore => vec![("nose_radius", spec.nose_radius.map(|mm| self.length(mm)))],
            ToolKind::Groove | ToolKind::Part => vec![("width", spec.width.map(|mm| self.length(mm)))],
            _ if kind.makes_holes() => vec![diameter],
            _ if kind.is_cutter() => vec![diameter, ("flutes", spec.flutes.map(|flutes| flutes.to_string()))],
            _ => Vec::new(),
        };
        let corner =
            spec.corner_radius.filter(|_| kind == ToolKind::EndMill).map(|mm| ("corner_radius", Some(self.length(mm))));
        for (key, value) in sizes.into_iter().chain(corner) {
            fact(self, key, value, spec.sources.get(key).copied());
        }
        lacking
    }
}
