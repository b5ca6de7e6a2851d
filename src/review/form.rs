//! The form of the facts: each field with its value, where that comes from, and whether it is only a guess.

use serde::Serialize;

use super::draft::Draft;
use super::fields::{Control, Field, List, OF_JOB, OF_MACHINE, OF_TOOL, Value, tidy};
use super::files::Files;
use super::job_draft::{JobDraft, path_in_machine};
use super::machine::{CONTROL_KEYS, facts_with, is_named_elsewhere};
use super::outcome::Outcome;
use crate::budget::ToolBudget;
use crate::config::{Dialect, Job, Machine, Source, ToolKind, ToolSpec, Units, shipped_machines};
use crate::diagnostic::printable;
use crate::model::Names;
use crate::stock::LARGEST_END_MILL;

const MOST_TOOLS: usize = 200;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Standing {
    Missing,
    /// It is not used until it is confirmed. Only the machine is.
    Guess,
    Given,
    /// A flag or another file gives it, and the job cannot change that.
    Fixed,
}

#[derive(Serialize)]
pub(super) struct Shown {
    pub id: String,
    pub label: &'static str,
    help: &'static str,
    control: &'static str,
    unit: &'static str,
    /// Each with its label.
    options: Vec<(String, String)>,
    value: String,
    pub standing: Standing,
    source: String,
}

#[derive(Serialize)]
pub(super) struct Tool {
    pub key: String,
    name: Option<String>,
    pub fields: Vec<Shown>,
}

#[derive(Serialize)]
pub(super) struct Form {
    pub machine: Vec<Shown>,
    pub job: Vec<Shown>,
    pub tools: Vec<Tool>,
}

struct Builder<'a> {
    job: &'a Job,
    units: Units,
    is_mill: bool,
}

impl Form {
    /// With no `outcome` the program is refused, and only the machine can help.
    pub fn new(files: &Files, draft: &Draft, outcome: Option<&Outcome>, units: Units) -> Self {
        let facts = facts_with(files, &draft.job_with_guess()).ok();
        let (stated, machine) = facts.map_or((Job::default(), None), |facts| (facts.job, facts.machine));
        let job = outcome.map_or(&stated, |outcome| &outcome.seen.job);
        let builder = Builder { job, units, is_mill: machine.as_ref().is_some_and(|machine| machine.dialect.mill) };
        let mut form =
            Self { machine: builder.machine(files, draft, machine.as_ref()), job: Vec::new(), tools: Vec::new() };
        if let Some(outcome) = outcome {
            form.job = OF_JOB.iter().map(|field| builder.of_job(field, outcome)).collect();
            form.tools = outcome.tools().into_iter().take(MOST_TOOLS).map(|tool| builder.tool(tool)).collect();
        }
        form
    }

    pub fn field(&self, id: &str) -> Option<&Shown> {
        let of_tools = self.tools.iter().flat_map(|tool| &tool.fields);
        self.machine.iter().chain(&self.job).chain(of_tools).find(|field| field.id == id)
    }
}

impl Shown {
    fn guess(self, value: impl ToString, source: &str) -> Self {
        Self { value: value.to_string(), standing: Standing::Guess, source: printable(source), ..self }
    }
}

impl Builder<'_> {
    fn show<T>(&self, group: &str, field: &Field<T>, of: Option<&T>, source: Option<Source>) -> Shown {
        let (control, (unit, scale), options) = match field.control {
            Control::Number(unit) => ("number", unit.shown_in(self.units), Vec::new()),
            Control::Flag => ("flag", ("", 1.0), Vec::new()),
            Control::Choice(List::Materials) => ("search", ("", 1.0), self.options(List::Materials)),
            Control::Choice(list) => ("choice", ("", 1.0), self.options(list)),
        };
        let value = of.and_then(field.value).map(|value| match value {
            Value::Number(number) => tidy(number * scale).to_string(),
            Value::Text(text) => printable(&text),
        });
        let standing = match source {
            _ if value.is_none() => Standing::Missing,
            Some(Source::Flag) => Standing::Fixed,
            // A lock in the shop file is the shop's decision.
            Some(source) if field.control == Control::Flag && source != Source::Job => Standing::Fixed,
            _ => Standing::Given,
        };
        Shown {
            id: format!("{group}.{}", field.key),
            label: field.label,
            help: field.help,
            control,
            unit,
            options,
            source: source.filter(|_| value.is_some()).map_or(String::new(), from),
            value: value.unwrap_or_default(),
            standing,
        }
    }

    fn machine(&self, files: &Files, draft: &Draft, machine: Option<&Machine>) -> Vec<Shown> {
        let (job, is_elsewhere) = (draft.job_with_guess(), is_named_elsewhere(files, &draft.job));
        let named_by = self.job.sources.get("machine").copied();
        let show = |field: &Field<Machine>| {
            let is_set_by_flag =
                files.inputs.settings.iter().any(|setting| setting.split('=').next() == Some(field.key));
            let source = match field.key {
                _ if is_set_by_flag => Some(Source::Flag),
                "extends" => named_by,
                key if CONTROL_KEYS.contains(&key) => self.job.sources.get(key).copied(),
                key if job.get(&path_in_machine(key)).is_some() && !is_elsewhere => Some(Source::Job),
                _ => Some(Source::Profile),
            };
            let mut shown = self.show("machine", field, machine, source);
            if let Some(profile) = job.profile().filter(|_| field.key == "extends" && !is_elsewhere) {
                shown.value = printable(profile);
            }
            if draft.guess.has(field.key) {
                let value = shown.value.clone();
                return shown.guess(value, "a guess from the program's codes and numbers");
            }
            if is_elsewhere && !can_be_set_beside(field.key, &job) {
                shown.standing = Standing::Fixed;
                shown.source = format!("the machine is named in {}", named_by.unwrap_or(Source::Shop).phrase());
            }
            shown
        };
        OF_MACHINE.iter().map(show).collect()
    }

    fn of_job(&self, field: &Field<Job>, outcome: &Outcome) -> Shown {
        let own_key = field.key.rsplit('.').next().unwrap_or_default();
        let shown = self.show("job", field, Some(self.job), self.job.sources.get(own_key).copied());
        match (field.key, &outcome.seen.named_material) {
            ("material", Some((id, said))) if files_may_give(self.job) => {
                shown.guess(id, &format!("a guess from the comment {said}"))
            }
            _ => shown,
        }
    }

    fn tool(&self, tool: &ToolBudget) -> Tool {
        let (unstated, group) = (ToolSpec::default(), format!("tool.{}", tool.key));
        let spec = self.job.tools.get(&tool.key).unwrap_or(&unstated);
        let is_parting = spec.comments.parts_off && matches!(tool.kind, ToolKind::Groove | ToolKind::Drill);
        let kind = if is_parting && !tool.kind_stated { ToolKind::Part } else { tool.kind };
        let show = |field: &Field<ToolSpec>| {
            let shown = self.show(&group, field, Some(spec), spec.sources.get(field.key).copied());
            match field.key {
                // To confirm "end mill" would lift the rpm limit of what is more often a face mill or a fly cutter.
                "kind"
                    if !tool.kind_stated && kind == ToolKind::EndMill && tool.diameter_mm > Some(LARGEST_END_MILL) =>
                {
                    let source = "it is large for an end mill. Choose its kind".to_owned();
                    Shown { value: String::new(), standing: Standing::Missing, source, ..shown }
                }
                "kind" if !tool.kind_stated => {
                    let source = if is_parting { Some(Source::Comment) } else { tool.sources.get("kind").copied() };
                    shown.guess(kind, &format!("a guess from {}", source.unwrap_or(Source::Moves).phrase()))
                }
                "grade" if spec.grade.is_none() && spec.comments.is_hss && kind != ToolKind::Tap => {
                    shown.guess("hss", "a guess from the program's comments")
                }
                _ => shown,
            }
        };
        let fields = OF_TOOL.iter().filter(|field| (field.value)(spec).is_some() || self.applies(field.key, kind));
        Tool { key: tool.key.to_string(), name: tool.name.clone(), fields: fields.map(show).collect() }
    }

    fn applies(&self, key: &str, kind: ToolKind) -> bool {
        let is_insert = !self.is_mill && matches!(kind, ToolKind::Turn | ToolKind::Bore);
        let is_rewritten = !matches!(kind, ToolKind::Thread | ToolKind::Tap | ToolKind::Probe | ToolKind::Other);
        match key {
            "diameter" => self.is_mill || kind.makes_holes() || kind.is_cutter(),
            "flutes" => kind.is_cutter(),
            "corner_radius" => kind == ToolKind::EndMill,
            "nose_radius" | "ra" => is_insert,
            "width" => kind.is_blade(),
            "max_feed" => is_rewritten,
            "max_rpm" => is_rewritten && self.is_mill,
            "roughing" => is_insert || kind.is_cutter(),
            _ => true,
        }
    }

    fn options(&self, list: List) -> Vec<(String, String)> {
        let pairs =
            |pairs: &[(&str, &str)]| pairs.iter().map(|(id, label)| ((*id).to_owned(), (*label).to_owned())).collect();
        let catalogue = self.job.catalogue();
        match list {
            List::Profiles => {
                let named = |id: &str| Some((id.to_owned(), Machine::load(id, &[]).ok()?.name));
                shipped_machines().filter_map(named).collect()
            }
            List::Dialects => {
                Dialect::choices().iter().map(|(id, _)| ((*id).to_owned(), name_of_dialect(id))).collect()
            }
            List::Units => pairs(&[("mm", "mm"), ("inch", "inch")]),
            List::NoPoint => pairs(&[("increment", "0.070 mm, or 0.0070 inch"), ("whole", "70 mm, or 70 inch")]),
            List::Materials => catalogue.materials.iter().map(|row| with_aliases(&row.names)).collect(),
            List::Grades => catalogue.grades.iter().map(|row| with_description(&row.names)).collect(),
            List::Kinds => ToolKind::NAMES.iter().map(|(id, kind)| ((*id).to_owned(), name_of_kind(*kind))).collect(),
        }
    }
}

/// A flag hides the job's material, also when it is `from-comments` and the comments name none.
fn files_may_give(job: &Job) -> bool {
    job.sources.get("material") != Some(&Source::Flag)
}

/// Whether the job can have this key without hiding the keys of a machine that another file names.
fn can_be_set_beside(key: &str, job: &JobDraft) -> bool {
    key == "no_point" || key == "units" && job.profile().is_none()
}

pub(super) fn from(source: Source) -> String {
    match source {
        // That is the job file, or the page before it has saved one.
        Source::Job => "given by you".to_owned(),
        _ => format!("from {}", source.phrase()),
    }
}

fn with_description(names: &Names) -> (String, String) {
    (printable(&names.id), printable(&format!("{}: {}", names.id, names.description)))
}

fn with_aliases(names: &Names) -> (String, String) {
    (printable(&names.id), printable(&[&[names.description.clone()][..], &names.aliases].concat().join(", ")))
}

fn name_of_dialect(id: &str) -> String {
    match id.split('-').collect::<Vec<_>>()[..] {
        ["fanuc", trade, system] => format!("Fanuc {trade}, system {}", system.to_uppercase()),
        ["fanuc", trade] => format!("Fanuc {trade}"),
        ["haas", trade] => format!("Haas {trade}"),
        _ => id.to_owned(),
    }
}

fn name_of_kind(kind: ToolKind) -> String {
    let name = match kind {
        ToolKind::Turn => "turning tool",
        ToolKind::Bore => "boring bar or head",
        ToolKind::Groove => "groove tool",
        ToolKind::Part => "parting tool",
        ToolKind::Thread => "thread tool",
        ToolKind::Ream => "reamer",
        ToolKind::SlotMill => "slot mill, or any cutter that can undercut",
        ToolKind::Other => "other: its F and S never change",
        _ => return kind.to_string().replace('-', " "),
    };
    name.to_owned()
}
