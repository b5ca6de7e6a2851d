//! The report for scripts, always metric.

use std::collections::BTreeMap;
use std::io::{self, Write};

use schemars::JsonSchema;
use serde::{Serialize, Serializer};

use super::opening::Opening;
use super::report::Report;
use super::words::Words;
use super::{advice, time};
use crate::budget::Budget;
use crate::config::{Source, Sources};
use crate::diagnostic::Warning;
use crate::reason::Reason;
use crate::text::pretty;

/// The version of the JSON report. Keys may be added within a version; none is removed or changes its meaning.
const SCHEMA: u32 = 1;

#[derive(Serialize, JsonSchema)]
#[schemars(title = "edgelife report")]
struct Json<'a> {
    schema: u32,
    program: &'a str,
    machine: &'a str,
    objective: Option<&'a str>,
    material: Option<&'a str>,
    /// Where each fact of the machine and the job comes from.
    sources: &'a Sources,
    /// The file of each of those sources.
    files: &'a BTreeMap<Source, String>,
    parts: Option<u32>,
    reliability: Option<f64>,
    #[serde(flatten)]
    first: Program<'a>,
    /// Every main program, if the file has several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    programs: Vec<Program<'a>>,
    #[serde(serialize_with = "changes")]
    #[schemars(with = "Vec<Change>")]
    changes: &'a Words,
    #[serde(serialize_with = "kept")]
    #[schemars(with = "Vec<Kept>")]
    kept: &'a Words,
    #[schemars(with = "Vec<WarningShape>")]
    warnings: &'a [Warning],
    assumptions: &'a [String],
    limits_passed: &'a [&'a str],
    hints: &'a [String],
    /// `null` if nothing is rewritten.
    file: Option<time::Growth>,
    /// The notices that the text report gives before its figures.
    first_lines: Vec<&'a String>,
    opening: Opening,
}

/// One main program, for one part.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Budget")]
struct Program<'a> {
    #[serde(flatten)]
    budget: &'a Budget,
    advice: Vec<advice::Advice>,
    held_back: Vec<time::HeldBack>,
}

/// As [`Warning`], which is public and so does not carry the schema's trait.
#[derive(JsonSchema)]
#[schemars(rename = "Warning", description = "")]
#[expect(dead_code, reason = "only its shape is used")]
struct WarningShape {
    line: Option<u32>,
    code: String,
    message: String,
    count: usize,
}

/// `from` and `to` are the numbers in the program, in its own units.
#[derive(Serialize, JsonSchema)]
struct Change {
    line: u32,
    word: char,
    from: f64,
    to: f64,
    limit: Option<&'static str>,
    #[schemars(with = "Option<String>")]
    reason: Option<Reason>,
    tool: Option<u32>,
    /// The block had no F. `from` is the F that was in force.
    added: bool,
}

#[derive(Serialize, JsonSchema)]
struct Kept {
    line: u32,
    word: char,
    value: Option<f64>,
    code: &'static str,
    #[schemars(with = "String")]
    reason: Reason,
    /// The line that causes the reason, if that is another line.
    cause_line: Option<u32>,
    /// A speed that may be better, but is uncertain.
    advice: Option<f64>,
}

fn changes<S: Serializer>(words: &Words, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(words.changes().map(|word| Change {
        line: word.line,
        word: word.kind.letter,
        from: word.value().unwrap_or_default(),
        to: word.to,
        limit: word.kind.reason.map(Reason::code),
        reason: word.kind.reason,
        tool: word.kind.tool.map(|tool| tool.station),
        added: word.kind.added,
    }))
}

fn kept<S: Serializer>(words: &Words, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(words.kept().map(|(word, reason)| Kept {
        line: word.line,
        word: word.kind.letter,
        value: word.value(),
        code: reason.code(),
        reason,
        cause_line: word.cause_line.map(u32::from),
        advice: if let Reason::Advice(speed) = reason { Some(speed.value()) } else { None },
    }))
}

impl Report {
    /// The report as JSON, always metric.
    pub fn to_json(&self) -> String {
        pretty(&self.json(&Budget::default()))
    }

    /// As `to_json`, without holding all of the text.
    pub(crate) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write(&self.json(&Budget::default()), out)
    }

    /// Several programs' reports as one JSON array.
    pub(crate) fn write_json_list(reports: &[&Self], out: &mut dyn Write) -> io::Result<()> {
        let empty = Budget::default();
        write(&reports.iter().map(|report| report.json(&empty)).collect::<Vec<_>>(), out)
    }

    fn json<'a>(&'a self, empty: &'a Budget) -> Json<'a> {
        let program = |budget| Program {
            budget,
            advice: advice::of(budget, self.units).collect(),
            held_back: time::held_back(self, budget),
        };
        Json {
            schema: SCHEMA,
            program: &self.program,
            machine: &self.machine,
            objective: self.objective,
            material: self.material.as_deref(),
            sources: &self.sources,
            files: &self.files,
            parts: self.parts,
            reliability: self.reliability,
            first: program(self.budgets.first().unwrap_or(empty)),
            programs: if self.budgets.len() > 1 { self.budgets.iter().map(program).collect() } else { Vec::new() },
            changes: &self.words,
            kept: &self.words,
            warnings: &self.warnings,
            assumptions: &self.assumptions,
            limits_passed: &self.limits_passed,
            hints: &self.hints,
            file: self.growth,
            first_lines: self.first_lines().collect(),
            opening: Opening::of(self),
        }
    }
}

fn write(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    serde_json::to_writer_pretty(&mut out, value)?;
    out.write_all(b"\n")?;
    out.flush()
}

/// The JSON Schema of one program's report.
pub(crate) fn schema() -> String {
    let generator = schemars::generate::SchemaSettings::default().for_serialize().into_generator();
    pretty(&generator.into_root_schema_for::<Json<'_>>())
}
