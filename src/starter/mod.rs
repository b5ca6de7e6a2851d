//! A first job file for a program, with guesses at its machine, material, stock and tools.
//!
//! Only names are switched on. A guess that was wrong could make a rewrite unsafe, so each is left as a comment.

mod guess;

use std::fmt::Write;

pub(crate) use guess::settings;

use crate::budget::{Source, Stock, ToolBudget};
use crate::config::{ToolKind, ToolSpec, Units};
use crate::render::Report;
use crate::study::Study;
use crate::text::length;

/// Text from the program, with nothing that could end a YAML line.
fn plain(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_alphanumeric() || c.is_ascii_graphic() { c } else { ' ' })
        .collect::<String>()
        .trim()
        .to_owned()
}

struct JobFile {
    text: String,
    units: Units,
}

impl JobFile {
    fn line(&mut self, line: &str) {
        writeln!(self.text, "{line}").ok();
    }

    /// A key that is switched off.
    fn offer(&mut self, indent: &str, entry: &str, why: &str) {
        self.line(&format!("{:<32}  # {}", format!("{indent}# {entry}"), plain(why)));
    }

    fn stock(&mut self, stock: Option<&Stock>, is_mill: bool) {
        let show = |mm: f64| length(mm, self.units);
        let block = stock
            .and_then(|stock| stock.block)
            .map(|block| block.map(|[low, high]| format!("[{}, {}]", show(low), show(high))));
        let bar = stock.and_then(|stock| {
            let bore = stock.bore.filter(|mm| *mm > 0.0).map_or(String::new(), |mm| format!(", bore: {}", show(mm)));
            Some(format!("{{diameter: {}, face_z: {}{bore}}}", show(stock.diameter?), show(stock.face_z?)))
        });
        match block.map(|[x, y, z]| format!("{{x: {x}, y: {y}, z: {z}}}")).or(bar) {
            Some(found) => self.offer("", &format!("stock: {found}"), "guess, from the cuts; give the real size"),
            None if is_mill => self.offer("", "stock:", "fill in, as {x: [0, 100], y: [0, 60], z: [-20, 0]}"),
            None => self.offer("", "stock:", "fill in, as {diameter: 50, face_z: 0}"),
        }
    }

    fn tool(&mut self, tool: &ToolBudget, spec: Option<&ToolSpec>) {
        const IN: &str = "    ";
        let (units, source) = (self.units, |key: &str| {
            if tool.sources.get(key) == Some(&Source::Comment) {
                "guess, from a comment"
            } else {
                "guess, from its moves"
            }
        });
        let size = |key: &str, mm: Option<f64>| {
            mm.map_or((format!("{key}:"), "fill in"), |mm| (format!("{key}: {}", length(mm, units)), source(key)))
        };
        self.line(&format!("  {}:", tool.tool));
        if let Some(name) = tool.name.as_deref().map(plain).filter(|name| !name.is_empty()) {
            self.line(&format!("{IN}name: {}", serde_json::Value::from(name)));
        }
        let is_called_parting = spec.is_some_and(|spec| spec.comments.parts_off);
        let (kind, why) = match tool.kind {
            ToolKind::Groove | ToolKind::Drill if is_called_parting => (ToolKind::Part, "guess, from a comment"),
            kind => (kind, source("kind")),
        };
        self.offer(IN, &format!("kind: {kind}"), why);
        let sizes = match kind {
            ToolKind::Thread | ToolKind::Tap | ToolKind::Probe | ToolKind::Other => return,
            ToolKind::Turn | ToolKind::Bore => vec![
                size("nose_radius", spec.and_then(|spec| spec.nose_radius)),
                ("ra:".to_owned(), "the roughness allowed, in µm; it lets a finishing feed rise"),
            ],
            ToolKind::Groove | ToolKind::Part => vec![size("width", None)],
            ToolKind::Drill | ToolKind::Ream => vec![
                size("diameter", tool.diameter_mm),
                ("grade:".to_owned(), "hss or coated-carbide; a drill is left alone without it"),
            ],
            _ => vec![
                size("diameter", tool.diameter_mm),
                tool.flutes.map_or(("flutes:".to_owned(), "fill in"), |flutes| {
                    (format!("flutes: {flutes}"), source("flutes"))
                }),
            ],
        };
        sizes.iter().for_each(|(entry, why)| self.offer(IN, entry, why));
        if spec.is_some_and(|spec| spec.comments.is_hss) && !matches!(tool.kind, ToolKind::Drill | ToolKind::Ream) {
            self.offer(IN, "grade: hss", "guess, from a comment");
        }
        self.offer(IN, "parts_per_edge:", "as seen with this program; it calibrates the figures");
    }
}

/// The file, and the material that the comments suggest.
pub(crate) fn job_file(study: &Study<'_>, report: &Report, command: &str) -> (String, Option<String>) {
    let (units, is_mill) = (study.reading.units.unwrap_or(Units::Mm), study.shop.machine.dialect.mill);
    let mut file = JobFile { text: String::new(), units };
    file.line(&format!(
        "# The job of {}. It is found if it stands beside the program, as NAME.job.yaml.",
        plain(&study.reading.document.name)
    ));
    file.line("# Guesses are switched off. Check each one, correct it, and take away its first #.");
    file.line(&format!("# The program was read with: {}", plain(command)));
    file.line(&format!("version: 1\nunits: {units}"));
    let material = guess::material(&study.reading.document, study.job.catalogue());
    match &material {
        Some((id, comment)) => {
            file.offer("", &format!("material: {id}"), &format!("guess, from the comment {comment}"))
        }
        None => file.offer("", "material:", "fill in; `edgelife list materials` has the names"),
    }
    file.offer("", "grade: coated-carbide", "guess: most shops' grade; see `edgelife list grades`");
    file.stock(report.budgets.first().and_then(|budget| budget.stock.first()), is_mill);
    if !is_mill {
        file.offer("", "max_rpm:", "what the workholding allows; without it no rpm passes the program's peak");
    }
    if study
        .reading
        .document
        .feeds_and_speeds()
        .any(|(word, _)| matches!(study.reading.holds.get(word), Some((crate::reason::Reason::Caller, _))))
    {
        file.offer("", "main: true", "guess: the closing M99 is a bar-work loop, and nothing calls this program");
    }
    file.offer("", "costs:", "as {machine_per_hour: 60, edge: 4, change_min: 2}");
    file.line("tools:");
    let tools: std::collections::BTreeMap<_, _> =
        report.budgets.iter().rev().flat_map(|budget| &budget.tools).map(|tool| (tool.key, tool)).collect();
    for (key, tool) in tools {
        file.tool(tool, study.job.tools.get(&key));
    }
    (file.text, material.map(|(id, _)| id))
}
