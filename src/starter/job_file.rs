//! A first job file, with guesses at the program's material, stock and tools.

use std::collections::BTreeMap;

use super::guess::{self, MachineGuess};
use super::text::{IN_TOOL, Yaml, plain, quoted};
use crate::budget::{Stock, ToolBudget};
use crate::config::{Source, StockSize, ToolKey, ToolKind, ToolSpec, Units};
use crate::reason::Reason;
use crate::render::Report;
use crate::study::Study;
use crate::text::series;
use crate::tooling;

/// The file, and the material that the comments suggest. What a shop file gives is left out.
pub(crate) fn job_file(study: &Study<'_>, report: &Report, machine: &MachineGuess) -> (String, Option<String>) {
    let (reading, job, is_mill) = (&study.reading, &study.job, study.shop.machine.dialect.mill);
    let (name, units) = (plain(&reading.document.name), reading.units.unwrap_or(Units::Mm));
    let mut file = Yaml::new(
        &format!("The job of {name}. Save it next to the program as NAME.job.yaml, and edgelife finds it."),
        units,
    );
    if let Some(shop) = job.files.get(&Source::Shop) {
        file.note("", &format!("The shop file {shop} is also used. If both files have a key, the value here is used."));
    }
    file.entry(&format!("units: {units}"), "the unit of the lengths in this file");
    file.machine(machine);
    let material = match tooling::named_material(reading, job.catalogue()) {
        Ok((line, material)) => Some((material.names.id.clone(), format!("on line {line}"))),
        Err((line, why)) => {
            if let Some(line) = line {
                file.note("", &format!("Check the material and its hardness, on line {line}: {why}."));
            }
            guess::material(&reading.document, job.catalogue())
        }
    };
    match (&material, &job.material) {
        (Some((id, _)), Some(known)) if *id == known.names.id => {}
        (Some((id, said)), _) => file.offer("", &format!("material: {id}"), &format!("guess, from the comment {said}")),
        (None, Some(_)) => {}
        (None, None) => file.offer("", "material: steel-45", "example; `edgelife list materials` has the names"),
    }
    file.note("", "For a steel that is heat-treated, add `hardness_hb`, in Brinell.");
    file.offer_grades(|key| job.sources.contains_key(key));
    stock(&mut file, report.budgets.first().and_then(|budget| budget.stock.first()), job.stated_size(), is_mill);
    if !is_mill && job.max_rpm.is_none() {
        file.note(
            "",
            "Add `max_rpm`, the highest rpm that the workholding allows. Without it, no rpm exceeds the highest in the program.",
        );
    }
    if reading.document.feeds_and_speeds().any(|(word, _)| matches!(reading.holds.get(word), Some((Reason::Caller, _))))
    {
        file.offer("", "main: true", "guess: the closing M99 is a bar-work loop, and nothing calls this program");
    }
    file.note("", "For better life figures, give each tool `parts_per_edge`: the parts that one edge really makes with this program.");
    file.line("tools:");
    let tools = report.budgets.iter().rev().flat_map(|budget| &budget.tools);
    for (key, budget) in tools.map(|tool| (tool.key, tool)).collect::<BTreeMap<_, _>>() {
        tool(&mut file, budget, job.tools.get(&key).unwrap_or(&ToolSpec::default()), is_mill);
    }
    (file.text, material.map(|(id, _)| id))
}

fn stock(file: &mut Yaml, stock: Option<&Stock>, size: Option<StockSize>, is_mill: bool) {
    if let Some(stock) = stock.filter(|stock| stock.declared) {
        return file.note("", &format!("The stock comes from {}.", stock.stated_by.phrase()));
    }
    let block = stock.and_then(|stock| stock.block);
    let show = |faces: [[f64; 2]; 3]| {
        let [x, y, z] = faces.map(|[low, high]| format!("[{}, {}]", file.length(low), file.length(high)));
        format!("stock: {{x: {x}, y: {y}, z: {z}}}")
    };
    let bar = stock.and_then(|stock| {
        let bore = stock.bore.filter(|mm| *mm > 0.0).map_or(String::new(), |mm| format!(", bore: {}", file.length(mm)));
        Some(format!(
            "stock: {{diameter: {}, face_z: {}{bore}}}",
            file.length(stock.diameter?),
            file.length(stock.face_z?)
        ))
    });
    let (entry, why) = match (block, size, bar) {
        (Some(block), Some(StockSize::Block(sizes)), _) => (
            show(guess::block_around(block, sizes)),
            "guess: the size is from a comment, and the position from the cuts; check the position",
        ),
        (Some(block), ..) => (show(block), "guess, from the cuts; give the real size"),
        (None, _, Some(bar)) => (bar, "guess, from the cuts; give the real size"),
        _ if is_mill => return file.note("", "Add the stock, as in stock: {x: [0, 100], y: [0, 60], z: [-20, 0]}"),
        _ => return file.note("", "Add the stock, as in stock: {diameter: 50, face_z: 0}"),
    };
    file.offer("", &entry, why);
}

fn tool(file: &mut Yaml, tool: &ToolBudget, spec: &ToolSpec, is_mill: bool) {
    file.line(&format!("  {}:", tool.key.in_job()));
    let is_from_comment = spec.sources.get("name") == Some(&Source::Comment);
    if let Some(name) = tool.name.as_deref().map(plain).filter(|name| is_from_comment && !name.is_empty()) {
        file.line(&format!("{IN_TOOL}name: {}", quoted(&name)));
    }
    let (kind, source) = match tool.kind {
        ToolKind::Groove | ToolKind::Drill if spec.comments.parts_off && spec.kind.is_none() => {
            (ToolKind::Part, Source::Comment)
        }
        kind => (kind, tool.sources.get("kind").copied().unwrap_or(Source::Moves)),
    };
    let mut lacking = file.tool_shape(kind, spec, source);
    if spec.comments.is_hss && spec.grade.is_none() && kind != ToolKind::Tap {
        file.offer(IN_TOOL, "grade: hss", "guess, from a comment");
    }
    if matches!(kind, ToolKind::Turn | ToolKind::Bore) && spec.ra_um.is_none() {
        lacking.push("ra");
    }
    if !lacking.is_empty() {
        let keys: Vec<String> = lacking.iter().map(|key| format!("`{key}`{}", meaning_of(key))).collect();
        file.note(IN_TOOL, &format!("Add its {}.", series(&keys)));
    }
    if !is_mill && tool.key.offset.is_none() && tool.offsets.len() > 1 {
        file.note("  ", "That station cuts with several offsets, and is counted as one edge. If each offset has its own insert, switch these on.");
        for offset in &tool.offsets {
            let key = ToolKey { offset: Some(*offset), ..tool.key };
            file.offer("  ", &format!("{}: {{}}", key.in_job()), &format!("{key}, with its own edge"));
        }
    }
}

fn meaning_of(key: &str) -> &'static str {
    match key {
        "ra" => " (the roughness that you allow, in micrometres)",
        "width" => " (the width of the blade)",
        _ => "",
    }
}
