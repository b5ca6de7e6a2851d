//! One value of a file, and the ways to read it.

use std::cell::RefCell;
use std::ops::RangeInclusive;

use schemars::{Schema, json_schema};

use super::schema::{Outline, Place};
use super::tree::{Node, Value};
use crate::diagnostic::{Error, suggest};

const DECIMAL_COMMA: &str = "Write a decimal point, not a comma: 0.35, not 0,35.";

/// What is learnt while a reader runs.
#[derive(Default)]
pub(super) struct Notes {
    /// Each with the rank of its node, its message and its help.
    pub faults: RefCell<Vec<(usize, String, String)>>,
    /// Only while a schema is being made.
    pub outline: Option<Outline>,
}

/// A value and the key that it stands under. Each getter gives `None` if the value is absent, or is wrong and now noted.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    notes: &'a Notes,
    pub key: &'a str,
    key_rank: usize,
    node: Option<&'a Node>,
    /// Its number in the outline.
    part: usize,
}

impl<'a> Entry<'a> {
    pub(super) fn root(notes: &'a Notes, node: Option<&'a Node>) -> Self {
        Self { notes, key: "the file", key_rank: 0, node, part: 0 }
    }

    fn value(self) -> Option<&'a Value> {
        Some(&self.node?.value)
    }

    fn absent_child(self, place: Place) -> Self {
        let part = self.notes.outline.as_ref().map_or(0, |outline| outline.add(self.part, place));
        Self { node: None, part, ..self }
    }

    /// While a schema is being made, a list or a map has one absent value, so that its reader is seen at work.
    fn specimen(self, place: Place) -> Vec<Self> {
        if self.notes.outline.is_some() { vec![self.absent_child(place)] } else { Vec::new() }
    }

    /// Gives it a description in the schema.
    pub fn about(self, about: &str) -> Self {
        if let Some(outline) = &self.notes.outline {
            outline.describe(self.part, about);
        }
        self
    }

    /// Gives it a shape in the schema, in place of the one that its getter would.
    pub fn shape(self, shape: impl FnOnce() -> Schema) {
        if let Some(outline) = &self.notes.outline {
            outline.shape(self.part, shape());
        }
    }

    /// One of the forms that the value may take. It is absent unless it `applies`.
    pub fn form(self, about: &str, applies: bool) -> Self {
        Self { node: if applies { self.node } else { None }, ..self.absent_child(Place::Form).about(about) }
    }

    pub fn is_given(self) -> bool {
        self.node.is_some()
    }

    pub fn given(self) -> Option<Self> {
        self.is_given().then_some(self)
    }

    /// Whether it is one value, and no list or map.
    pub fn is_text(self) -> bool {
        matches!(self.value(), Some(Value::Scalar(_)))
    }

    /// Notes a fault at the value, if there is one.
    pub fn reject(self, message: impl Into<String>, help: impl Into<String>) {
        match self.node {
            Some(Node { value: Value::Empty, .. }) | None => self.reject_key(message, help),
            Some(node) => self.notes.faults.borrow_mut().push((node.rank, message.into(), help.into())),
        }
    }

    /// Notes a fault at the value, for one in the `file` that it names.
    pub fn reject_for(self, file: &str, error: &Error) {
        let said = error.to_string();
        self.reject(if said.contains(file) { said } else { format!("in {file}, {said}") }, error.remedy());
    }

    /// Notes a fault at the key, if it is given.
    pub fn reject_key(self, message: impl Into<String>, help: impl Into<String>) {
        if self.is_given() {
            self.notes.faults.borrow_mut().push((self.key_rank, message.into(), help.into()));
        }
    }

    fn pairs(self) -> Vec<Self> {
        let Some(Value::Map(pairs)) = self.value() else {
            if !matches!(self.value(), None | Some(Value::Empty)) {
                let help = "Write one `key: value` a line, with a space after the colon, or {key: value, ...}.";
                self.reject(format!("`{}` must hold keys and values", self.key), help);
            }
            return Vec::new();
        };
        let entry = |(key, node): &'a (Node, Node)| match &key.value {
            Value::Scalar(text) => Some(Self { key: text, key_rank: key.rank, node: Some(node), ..self }),
            _ => None,
        };
        pairs.iter().filter_map(entry).collect()
    }

    /// The entries of a map whose keys are the user's own, such as tool numbers.
    pub fn entries(self) -> Vec<Self> {
        self.shape(|| json_schema!({ "type": ["object", "null"] }));
        if self.is_given() { self.pairs() } else { self.specimen(Place::AnyKey) }
    }

    /// A map with fixed keys.
    pub fn fields(self) -> Fields<'a> {
        self.shape(|| json_schema!({ "type": ["object", "null"], "additionalProperties": false }));
        Fields { map: self, given: self.pairs(), known: RefCell::default() }
    }

    /// The values of a list, each under the list's key.
    pub fn items(self) -> Vec<Self> {
        self.shape(|| json_schema!({ "type": "array" }));
        let Some(Value::List(items)) = self.value() else {
            self.reject(format!("`{}` must be a list", self.key), "Write [first, second, ...].");
            return self.specimen(Place::Item);
        };
        items.iter().map(|node| Self { node: Some(node), key_rank: node.rank, ..self }).collect()
    }

    /// Refuses a file in a format after `newest`.
    pub fn version(self, newest: u32) {
        if let Some(version) = self.about("The file's format").whole(1..=u32::MAX)
            && version > newest
        {
            let message = format!("this file is in format version {version}, which is newer than this edgelife");
            self.reject(message, "Upgrade edgelife.");
        }
    }

    pub fn text(self) -> Option<&'a str> {
        // A name such as 1045 is a number to YAML.
        self.shape(|| json_schema!({ "type": ["string", "number"] }));
        if let Value::Scalar(text) = self.value()? {
            return Some(text.trim());
        }
        self.reject(format!("`{}` needs one value", self.key), "Give it a value, or remove the key.");
        None
    }

    pub fn string(self) -> Option<String> {
        self.text().map(str::to_owned)
    }

    pub fn number(self, range: RangeInclusive<f64>) -> Option<f64> {
        let (key, low, high) = (self.key, *range.start(), *range.end());
        if low >= 0.0 {
            self.shape(|| json_schema!({ "type": "number", "minimum": 0 }));
        }
        self.shape(|| json_schema!({ "type": "number" }));
        let text = self.text()?;
        let wanted = || format!("Give a plain number from {low} to {high}.");
        match text.parse::<f64>() {
            Ok(value) if range.contains(&value) => return Some(value),
            Ok(_) => self.reject(format!("`{key}` is out of range: {text}"), wanted()),
            Err(_) if text.replace(',', ".").parse::<f64>().is_ok() => {
                self.reject(format!("`{key}` has a decimal comma: {text}"), DECIMAL_COMMA);
            }
            Err(_) => self.reject(format!("`{key}` is not a number: {text}"), wanted()),
        }
        None
    }

    pub fn whole(self, range: RangeInclusive<u32>) -> Option<u32> {
        self.shape(|| json_schema!({ "type": "integer" }));
        let value = self.number(f64::from(*range.start())..=f64::from(*range.end()))?;
        if value.fract() != 0.0 {
            self.reject(format!("`{}` must be a whole number", self.key), "Remove the decimals.");
            return None;
        }
        Some(value as u32)
    }

    pub fn flag(self) -> Option<bool> {
        self.shape(|| json_schema!({ "type": "boolean" }));
        self.choice(&[("true", true), ("false", false), ("yes", true), ("no", false)])
    }

    pub fn choice<T: Clone>(self, choices: &[(&str, T)]) -> Option<T> {
        let names = || choices.iter().map(|(name, _)| *name).collect::<Vec<_>>();
        self.shape(|| json_schema!({ "enum": names() }));
        let text = self.text()?;
        let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        if found.is_none() {
            self.reject(format!("`{}` cannot be `{text}`", self.key), suggest(text, &names()));
        }
        found.map(|(_, value)| value.clone())
    }

    /// `[low, high]`, both within `range`.
    pub fn interval(self, range: RangeInclusive<f64>) -> Option<[f64; 2]> {
        self.shape(|| json_schema!({ "type": "array", "items": { "type": "number" }, "minItems": 2, "maxItems": 2 }));
        let items = if let Value::List(items) = self.value()? { items.as_slice() } else { &[] };
        let [low, high] = items else {
            let comma = if items.len() > 2 { DECIMAL_COMMA } else { "" };
            self.reject(format!("`{}` must be two numbers", self.key), format!("Write [low, high]. {comma}"));
            return None;
        };
        let [low, high] = [low, high].map(|node| Self { node: Some(node), ..self }.number(range.clone()));
        if low? > high? {
            self.reject(format!("`{}` has the higher number first", self.key), "Put the lower number first.");
            return None;
        }
        Some([low?, high?])
    }
}

/// A map with fixed keys. When it is dropped, each key that was not asked for is a fault, so a reader must ask for all.
pub(crate) struct Fields<'a> {
    map: Entry<'a>,
    given: Vec<Entry<'a>>,
    known: RefCell<Vec<&'static str>>,
}

impl<'a> Fields<'a> {
    pub fn get(&self, key: &'static str) -> Entry<'a> {
        self.known.borrow_mut().push(key);
        let found = self.given.iter().find(|entry| key.eq_ignore_ascii_case(entry.key.trim()));
        found.copied().unwrap_or_else(|| Entry { key, ..self.map.absent_child(Place::Key(key)) })
    }

    /// As `get`, with the key's description in the schema.
    pub fn key(&self, key: &'static str, about: &str) -> Entry<'a> {
        self.get(key).about(about)
    }

    /// The text under a key, without asking for it.
    pub fn peek(&self, key: &str) -> Option<&'a str> {
        let entry = self.given.iter().find(|entry| key.eq_ignore_ascii_case(entry.key.trim()))?;
        if let Some(Value::Scalar(text)) = entry.value() { Some(text.trim()) } else { None }
    }

    /// Of the keys that have been asked for so far, those that the file has.
    pub fn given_keys(&self) -> Vec<&'static str> {
        let is_given = |key: &&str| self.given.iter().any(|entry| key.eq_ignore_ascii_case(entry.key.trim()));
        self.known.borrow().iter().copied().filter(is_given).collect()
    }

    /// As `get`, but a missing key is a fault.
    pub fn need(&self, key: &'static str) -> Entry<'a> {
        self.require(self.get(key))
    }

    pub fn require(&self, entry: Entry<'a>) -> Entry<'a> {
        if let Entry { key, node: None, .. } = entry {
            self.map.reject_key(format!("`{}` has no `{key}`", self.map.key), format!("Add `{key}` to it."));
        }
        entry
    }

    /// A number that must be given. With a fault the file is refused, so what is then returned does not matter.
    pub fn figure(&self, key: &'static str, range: RangeInclusive<f64>) -> f64 {
        self.need(key).number(range).unwrap_or_default()
    }
}

impl Drop for Fields<'_> {
    fn drop(&mut self) {
        let known = self.known.take();
        let mut is_seen = vec![false; known.len()];
        for entry in &self.given {
            let key = entry.key;
            let unknown = |help: &str| entry.reject_key(format!("unknown key `{key}`"), help);
            match known.iter().position(|name| name.eq_ignore_ascii_case(key.trim())) {
                Some(at) if !is_seen[at] => is_seen[at] = true,
                Some(_) => entry.reject_key(format!("`{key}` is given twice"), "Keep the one that you mean."),
                // Inside braces the comma of `0,35` ends the value, and `35` becomes a key.
                None if key.bytes().all(|byte| byte.is_ascii_digit())
                    && matches!(entry.value(), Some(Value::Empty)) =>
                {
                    entry.reject_key(format!("a decimal comma has separated `{key}` from its number"), DECIMAL_COMMA);
                }
                None if key.contains(':') => unknown("Put a space after the colon."),
                None => unknown(&suggest(key, &known)),
            }
        }
    }
}
