//! Finds the comments that are about each tool.

use std::collections::{BTreeMap, BTreeSet};

use super::doubts::t_word;
use super::facts::{self, Facts, Topic, Trade};
use super::places::{Around, Places};
use super::usage::Usage;
use super::words::{Words, comment_text};
use crate::config::{ToolKey, ToolKind};
use crate::control::Reading;

/// A comment may head a tool change from this many blocks above, or in the program's own heading from this many.
const HEADING_WITHIN: usize = 12;
const FIRST_HEADING_WITHIN: usize = 4;
/// A post's block of facts about a tool is no longer than this.
const POST_HEADING_WITHIN: usize = 30;
/// Above a tool change, a comment with one of these may be about the tool that has just cut.
const LOOKS_BACK: &[&str] = &["FINISH OPERATION", "END OF", "CHECK", "INSPECT", "REMOVE", "REPLACE", "DONE", "CLEAN"];

/// A comment about a tool.
pub(super) struct Remark {
    pub line: u32,
    pub name: Option<String>,
    pub facts: Facts,
    /// It may only name the operation. Such a one counts for a kind alone, and only if no other gives one.
    pub is_hint: bool,
    /// It has the tool's number, or stands on its line.
    pub is_its_own: bool,
}

/// Why a comment is taken for a tool's.
#[derive(Clone, Copy, PartialEq)]
enum Tie {
    Number,
    /// It is a line of a post's heading, such as `TOOL DIA.: 16`.
    Field,
    OnCall,
    /// It stands beside a T that readies the tool, or next to the change.
    Beside,
    /// Nothing is cut between it and the change.
    Near,
}

struct Finder<'a> {
    reading: &'a Reading<'a>,
    places: &'a Places<'a>,
}

/// By the key of their tool: one of `keys`, or else its station.
pub(super) fn find(
    reading: &Reading<'_>,
    places: &Places<'_>,
    usages: &BTreeMap<u32, Usage>,
    keys: &BTreeSet<ToolKey>,
) -> BTreeMap<ToolKey, Vec<Remark>> {
    let (document, finder) = (&reading.document, Finder { reading, places });
    let mut found: BTreeMap<ToolKey, Vec<Remark>> = BTreeMap::new();
    for span in document.comments().iter().chain(document.remarks()) {
        let Some(text) = comment_text(document.slice(*span)) else { continue };
        let at = document.block_at(span.start);
        let Some((key, tie, text)) = finder.owner(at, span.start, text) else { continue };
        let Some(usage) = usages.get(&key.station) else { continue };
        let key = if keys.contains(&key) { key } else { ToolKey::of_station(key.station) };
        let topic = if matches!(tie, Tie::Beside | Tie::Near) { Topic::Unknown } else { Topic::Tool };
        let mut facts = Facts::of(&text, usage.trade, topic);
        let fits_moves = facts.kind.is_none_or(|kind| usage.suggests(kind));
        let is_enough = match tie {
            Tie::Number | Tie::Field => true,
            Tie::OnCall => {
                let has_size = facts.radius.is_some() || facts.diameter.is_some();
                !reading.machine.dialect.mill || facts.is_a_tool || facts.cuts_nothing || has_size
            }
            Tie::Beside => facts.describes_a_tool() || facts.insert.is_some(),
            Tie::Near => facts.describes_a_tool() && fits_moves && !facts.cuts_nothing || facts.insert.is_some(),
        };
        let may_be_feature = facts.kind == Some(ToolKind::ChamferMill) && topic == Topic::Unknown;
        if facts.names_work && facts.kind.is_some() && (!fits_moves || may_be_feature) {
            (facts.kind, facts.diameter) = (None, None);
        }
        let is_its_own = topic == Topic::Tool;
        if is_enough || facts.kind.is_some() && fits_moves || is_its_own && !facts.possible_sizes.is_empty() {
            let name = if tie != Tie::Field && is_enough { facts::name(without_label(&text)) } else { None };
            found.entry(key).or_default().push(Remark {
                line: document.line(at),
                name,
                facts,
                is_hint: !is_enough,
                is_its_own,
            });
        }
    }
    found.values_mut().for_each(drop_those_of_other_tools);
    found
}

/// Where a tool's own comment names it, one nearby that names another kind is about some other tool.
fn drop_those_of_other_tools(remarks: &mut Vec<Remark>) {
    let named = |remark: &Remark| remark.facts.kind.filter(|_| !remark.facts.names_work).map(ToolKind::plain);
    if let Some(own) = remarks.iter().filter(|remark| remark.is_its_own).find_map(named) {
        // A ball or a formed cutter is still cause for care.
        let is_another = |kind: ToolKind| kind != own && !(kind == ToolKind::BallMill && own.is_cutter());
        remarks.retain(|remark| remark.is_its_own || remark.facts.is_formed || !named(remark).is_some_and(is_another));
    }
}

/// FreeCAD writes a tool controller as `TC: 5MM ENDMILL`, and again in the comments around its operation.
fn without_label(text: &str) -> &str {
    text.split_once("TC: ").map_or(text, |(_, name)| name)
}

impl Finder<'_> {
    fn first_call(&self, from: usize, blocks: usize) -> Option<ToolKey> {
        let (block, station) = *self.reading.tool_calls.range((from, 0)..(from + blocks, 0)).next()?;
        let written = t_word(&self.reading.document, block).and_then(|digits| self.key(&digits));
        Some(written.filter(|key| key.station == station).unwrap_or(ToolKey::of_station(station)))
    }

    fn key(&self, digits: &str) -> Option<ToolKey> {
        ToolKey::parse(digits, self.reading.machine.dialect.mill)
    }

    /// The station that `text` opens with, unless it is that of `key`.
    fn other_station(&self, text: &str, key: ToolKey) -> Option<u32> {
        let (digits, _) = facts::numbered(text)?;
        Some(self.key(digits)?.station).filter(|station| *station != key.station)
    }

    /// The tool of the comment at byte `start` in block `at`, and the comment without its number.
    fn owner(&self, at: usize, start: u32, text: String) -> Option<(ToolKey, Tie, String)> {
        let (document, is_mill) = (&self.reading.document, self.reading.machine.dialect.mill);
        if let Some((digits, rest)) = facts::numbered(&text) {
            // On the line of a change, the number of a tool that the program lacks is left over from an edit.
            let key = self.key(digits)?;
            let called = self.first_call(at, 1).filter(|_| !self.places.tools.contains(&key.station));
            return Some((called.unwrap_or(key), Tie::Number, rest));
        }
        let (key, tie) = if text.starts_with("TOOL TYPE") || text.starts_with("TOOL DIA") {
            (self.first_call(at, POST_HEADING_WITHIN)?, Tie::Field)
        } else if let Some(key) = self.first_call(at, 1) {
            (key, Tie::OnCall)
        } else if let Some(digits) = t_word(document, at).filter(|_| is_mill) {
            (self.key(&digits)?, Tie::Beside)
        } else {
            match (self.near(at, &text), self.first_call(at.saturating_sub(1), 3)) {
                (Some(near), beside) if beside != Some(near) => (near, Tie::Near),
                (_, beside) => (beside?, Tie::Beside),
            }
        };
        let is_of_another = match tie {
            Tie::Beside | Tie::Near => self.may_be_of_another(at, &text, key),
            Tie::OnCall => self.announces_another(at, start, key),
            _ => false,
        };
        (!is_of_another).then_some((key, tie, text))
    }

    /// Whether the change to `key` was copied with its comments: one up to byte `start` is of another of the program's tools.
    fn announces_another(&self, at: usize, start: u32, key: ToolKey) -> bool {
        let document = &self.reading.document;
        let comments = document.comments_of(document.block(at)).iter().filter(|span| span.start <= start);
        comments.filter_map(|span| comment_text(document.slice(*span))).any(|text| {
            let subject = text.split_once("CHANGE TO ").map_or(text.as_str(), |(_, rest)| rest);
            self.other_station(subject, key).is_some_and(|station| self.places.tools.contains(&station))
        })
    }

    /// Whether a comment by the change to `key` looks back at the tool before, or goes on from a line about another.
    fn may_be_of_another(&self, at: usize, text: &str, key: ToolKey) -> bool {
        let document = &self.reading.document;
        let Around { start, before, .. } = self.places.around(at);
        let is_above = before.is_none_or(|call| self.places.feeds_in(call..at));
        let names_another = |block: usize| {
            let mut texts = document
                .comments_of(document.block(block))
                .iter()
                .filter_map(|span| comment_text(document.slice(*span)));
            !document.block(block).has_code() && texts.any(|text| self.other_station(&text, key).is_some())
        };
        let has_figures = text.contains(|c: char| c.is_ascii_digit());
        is_above && before.is_some() && Words::of(text).has_any(LOOKS_BACK)
            || before.is_none() && facts::opens_a_list_line(text)
            || has_figures && at > start && names_another(at - 1)
    }

    /// The tool whose change has no cut between it and a comment that stands on a line of its own.
    fn near(&self, at: usize, text: &str) -> Option<ToolKey> {
        let document = &self.reading.document;
        if !document.block(at).has_only(b"N") {
            return None;
        }
        let Around { start, end, before, after } = self.places.around(at);
        let has_fed = self.places.feeds_in(before.unwrap_or(start)..at);
        let call = match (before, self.places.feeds_in(at..after.unwrap_or(end))) {
            (Some(own), true) if !has_fed => own,
            (Some(_), false) if has_fed => after.filter(|next| next - at <= HEADING_WITHIN)?,
            (None, false) => {
                after.filter(|first| first - at <= FIRST_HEADING_WITHIN && !self.is_listed(start..*first, text))?
            }
            _ => return None,
        };
        self.first_call(call, 1)
    }

    /// Whether other comments of a heading describe other tools with no number, so that this is a line of a list.
    fn is_listed(&self, heading: std::ops::Range<usize>, text: &str) -> bool {
        let document = &self.reading.document;
        let comments = document.commented_blocks(heading).flat_map(|block| document.comments_of(block));
        let mut others = comments.take(200).filter_map(|span| comment_text(document.slice(*span)));
        others.any(|other| {
            without_label(&other) != without_label(text)
                && facts::numbered(&other).is_none()
                && Facts::of(&other, Trade::Milling, Topic::Unknown).is_a_tool
        })
    }
}
