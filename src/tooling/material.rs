//! The material that a program's header names. Only a comment that says that it is the material counts.

use std::sync::Arc;

use super::alloys::{is_another, materials_in};
use super::hard_work::{self, OTHER_THINGS, Tough, states_hardening};
use super::pattern::pattern;
use super::places::Places;
use super::words::{Words, comment_text};
use crate::config::{Job, Source};
use crate::control::{Reading, Run, RunKind};
use crate::diagnostic::Warnings;
use crate::model::{Catalogue, Material};

/// After the label, these show that it gives a size, a number or nothing.
#[rustfmt::skip]
const NOT_NAMES: &[&str] = &[
    "SIZE", "THICKNESS", "LENGTH", "WIDTH", "HEIGHT", "DIA", "DIAMETER", "NO", "NR", "NUMBER", "LOT", "CODE", "ID", "PN",
    "CERT", "CERTS", "REMOVAL", "NONE", "LEFT", "TOP", "ZERO", "STICKOUT", "MUST", "TO", "SUPPLIED",
    "PROVIDED", "FURNISHED",
];

/// A comment that gives the material, or its hardness.
struct Naming {
    block: usize,
    line: u32,
    text: String,
    /// None, unless it is surely one of the catalogue's.
    materials: Vec<Arc<Material>>,
}

/// A comment that speaks of a tough metal, and does not say that it is the material. It counts only against another.
struct Mention {
    line: u32,
    text: String,
    metal: Tough,
}

#[derive(Default)]
struct Header {
    namings: Vec<Naming>,
    mentions: Vec<Mention>,
}

impl Header {
    fn mention_against(&self, material: &Material) -> Option<&Mention> {
        self.mentions.iter().find(|mention| !mention.metal.may_be(material))
    }
}

/// Why there is no one material, and the line that shows it.
type Lack = (Option<u32>, String);

/// The one material that the header names, and its line.
pub(crate) fn named(reading: &Reading<'_>, catalogue: &Catalogue) -> Result<(u32, Arc<Material>), Lack> {
    only_one(reading, &header(reading, &Places::new(reading), catalogue))
}

fn only_one(reading: &Reading<'_>, header: &Header) -> Result<(u32, Arc<Material>), Lack> {
    let namings = &header.namings;
    if let Some(unknown) = namings.iter().find(|naming| naming.materials.is_empty()) {
        let why = format!("no material in the catalogue clearly matches the header's \"{}\"", unknown.text);
        return Err((Some(unknown.line), why));
    }
    let mut all = namings.iter().flat_map(|naming| naming.materials.iter().map(|material| (naming.line, material)));
    let (line, first) = all.next().ok_or((None, "the header names no material".to_owned()))?;
    if let Some((line, other)) = all.find(|(_, other)| other.names.id != first.names.id) {
        return Err((Some(line), format!("the header names two materials, {} and {}", first.names.id, other.names.id)));
    }
    if let Some(Mention { line, text, .. }) = header.mention_against(first) {
        return Err((Some(*line), format!("the header names {}, but also says \"{text}\"", first.names.id)));
    }
    // In a backup, one program's header says nothing of another.
    let cuts = |run: &&Run| run.kind == RunKind::Primary && !run.fed_blocks.is_empty();
    let has_own =
        |run: &Run| namings.iter().any(|naming| reading.program_with_heading(run.last_block).contains(&naming.block));
    match reading.runs.iter().filter(cuts).find(|run| !has_own(run)) {
        Some(run) => {
            Err((None, format!("the header of {} names no material", run.program.as_deref().unwrap_or("one program"))))
        }
        None => Ok((line, first.clone())),
    }
}

/// Gives the job the header's material if it asks for that, and otherwise warns if the two may differ.
pub(super) fn settle(reading: &Reading<'_>, places: &Places<'_>, job: &mut Job, warnings: &mut Warnings) {
    if let Some(given) = job.material.clone() {
        return compare(&header(reading, places, job.catalogue()), &given, job, warnings);
    }
    if !job.takes_material_from_comments {
        return;
    }
    match only_one(reading, &header(reading, places, job.catalogue())) {
        Ok((_, material)) => {
            job.material = Some(material);
            job.sources.insert("material", Source::Comment);
        }
        Err((line, why)) => {
            let message = format!(
                "Nothing is rewritten, because {why}. Write one comment such as (MATERIAL: 1045) at the top, or give the material in place of `from-comments`."
            );
            warnings.maybe_at(line, "material-not-named", message);
        }
    }
}

/// A shop file gives only the usual material, so any header that is not surely of that one puts it in doubt.
fn compare(header: &Header, given: &Material, job: &mut Job, warnings: &mut Warnings) {
    let source = job.sources.get("material").copied().unwrap_or(Source::Job);
    let is_usual = source == Source::Shop;
    let differs = |naming: &&Naming| {
        naming.materials.iter().any(|named| is_another(named, given)) || is_usual && naming.materials.is_empty()
    };
    let named = header.namings.iter().find(differs).map(|naming| (&naming.line, &naming.text));
    let mentioned = header.mention_against(given).map(|mention| (&mention.line, &mention.text));
    let Some((line, text)) = named.or(mentioned) else { return };
    job.is_material_in_doubt = is_usual;
    let outcome = if is_usual {
        "No speed or feed rises in metal until you give the material in the job or with --material."
    } else {
        "Check which is right."
    };
    let message = format!(
        "The header says \"{text}\", but edgelife uses the material {}, from {}. {outcome}",
        given.names.id,
        source.phrase()
    );
    warnings.at(*line, "material-differs", message);
}

fn header(reading: &Reading<'_>, places: &Places<'_>, catalogue: &Catalogue) -> Header {
    let (document, mut found) = (&reading.document, Header::default());
    for span in document.comments().iter().chain(document.remarks()) {
        let block = document.block_at(span.start);
        let (line, Some(text)) = (document.line(block), comment_text(document.slice(*span))) else { continue };
        if !places.is_in_header(block) {
            // A part of the work may be hard, and only a later tool cut it.
            if hard_work::names_hard_cutting(&text) && places.feeds_in(block..places.around(block).end) {
                found.namings.push(Naming { block, line, text, materials: Vec::new() });
            }
        } else if let Some(materials) = materials_named(&text, catalogue) {
            found.namings.push(Naming { block, line, text, materials });
        } else if let Some(metal) = Tough::in_comment(&text, catalogue) {
            found.mentions.push(Mention { line, text, metal });
        }
    }
    found
}

/// `None` if the comment does not give the material or its hardness.
fn materials_named(text: &str, catalogue: &Catalogue) -> Option<Vec<Arc<Material>>> {
    if let Some(rest) = after_label(text) {
        return Some(materials_in(rest, catalogue));
    }
    if states_hardening(text) {
        return Some(Vec::new());
    }
    // Bar stock of an unknown name may have only its size there.
    Some(materials_in(before_bar_stock(text)?, catalogue)).filter(|materials| !materials.is_empty())
}

fn after_label(text: &str) -> Option<&str> {
    if !["MAT", "MTL", "WERKSTOFF", "МАТ"].iter().any(|part| text.contains(part)) {
        return None;
    }
    let found = pattern!(r"(?:^|[^A-Z])(?:MATERIALE?|MATERIAAL|MATERIAŁ|MATI[EÈ]RE|WERKSTOFF|МАТЕРИАЛ|MAT'?L|MTL|MAT)(?: TYPE| NAME| GRADE| IS)?([\s.:=-]+|$)").captures(text)?;
    let (before, rest) = (Words::of(&text[..found.get(0)?.start()]), &text[found.get(0)?.end()..]);
    let is_first =
        pattern!(r"^[\s*=-]*(?:(?:STOCK|PART|RAW|WORK|WORKPIECE|BLANK)\s*)?$").is_match(&text[..found.get(0)?.start()]);
    let is_label = is_first || found[1].contains([':', '=']) && !before.has_any(OTHER_THINGS);
    let first_word = rest.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty())?;
    (is_label && !NOT_NAMES.contains(&first_word)).then_some(rest)
}

/// As in `1.125" 304L BARSTOCK`: a size and a name, and nothing else.
fn before_bar_stock(text: &str) -> Option<&str> {
    let text = text.strip_suffix("STOCK")?.trim_end().strip_suffix("BAR")?;
    Some(pattern!(r#"^(?:[\d./-]+\s*(?:"|MM|IN\b)\s*(?:DIA\.?)?\s*)(.*)"#).captures(text)?.get(1)?.as_str())
}
