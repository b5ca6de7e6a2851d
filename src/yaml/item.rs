//! A value that is to be written into a YAML file, and its text there.

use super::tree::{self, Node, Value};

/// A map of plain values stands on one line if that is no longer than this.
const LONGEST_LINE: usize = 100;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Item {
    Text(String),
    List(Vec<Item>),
    /// A key with no value is an empty map.
    Map(Vec<(String, Item)>),
}

fn is_same_key(one: &str, other: &str) -> bool {
    one.trim().eq_ignore_ascii_case(other.trim())
}

impl Item {
    pub const EMPTY: Self = Self::Map(Vec::new());

    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn map<'a>(pairs: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::Map(pairs.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
    }

    pub(super) fn of(node: Node) -> Self {
        match node.value {
            Value::Empty => Self::EMPTY,
            Value::Scalar(text) => Self::Text(text),
            Value::List(items) => Self::List(items.into_iter().map(Self::of).collect()),
            Value::Map(pairs) => {
                let pair =
                    |(key, value): (Node, Node)| (Self::of(key).as_text().unwrap_or("").to_owned(), Self::of(value));
                Self::Map(pairs.into_iter().map(pair).collect())
            }
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    pub fn pairs(&self) -> &[(String, Self)] {
        if let Self::Map(pairs) = self { pairs } else { &[] }
    }

    pub(super) fn place_of(&self, key: &str) -> Option<usize> {
        self.pairs().iter().position(|(known, _)| is_same_key(known, key))
    }

    pub fn get(&self, path: &[&str]) -> Option<&Self> {
        let Some((key, rest)) = path.split_first() else { return Some(self) };
        self.pairs()[self.place_of(key)?].1.get(rest)
    }

    /// `None` removes the key. A new key comes last.
    pub fn set(&mut self, path: &[&str], value: Option<Self>) {
        let Some((key, rest)) = path.split_first() else { return };
        if value.is_none() && self.get(path).is_none() {
            return;
        }
        let mut pairs = self.pairs().to_vec();
        let place = self.place_of(key).unwrap_or_else(|| {
            pairs.push(((*key).to_owned(), Self::EMPTY));
            pairs.len() - 1
        });
        match value {
            _ if !rest.is_empty() => pairs[place].1.set(rest, value),
            Some(value) => pairs[place].1 = value,
            None => _ = pairs.remove(place),
        }
        *self = Self::Map(pairs);
    }

    pub fn on_one_line(&self) -> String {
        match self {
            Self::Text(text) => scalar(text),
            Self::List(items) => format!("[{}]", items.iter().map(Self::on_one_line).collect::<Vec<_>>().join(", ")),
            Self::Map(pairs) => {
                let pair = |(key, value): &(String, Self)| format!("{}: {}", scalar(key), value.on_one_line());
                format!("{{{}}}", pairs.iter().map(pair).collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// The lines of `key` with this value, so many columns in.
    pub(super) fn lines(&self, key: &str, indent: usize) -> Vec<String> {
        let head = format!("{}{}:", " ".repeat(indent), scalar(key));
        let whole = format!("{head} {}", self.on_one_line());
        let is_map = |item: &Self| matches!(item, Self::Map(_));
        let below: Vec<String> = match self {
            Self::List(items) if items.iter().any(is_map) => {
                items.iter().map(|item| item.list_line(indent + 2)).collect()
            }
            Self::Map(pairs) if whole.len() > LONGEST_LINE || pairs.iter().any(|(_, value)| is_map(value)) => {
                pairs.iter().flat_map(|(key, value)| value.lines(key, indent + 2)).collect()
            }
            _ => return vec![whole],
        };
        [vec![head], below].concat()
    }

    pub(super) fn list_line(&self, indent: usize) -> String {
        format!("{}- {}", " ".repeat(indent), self.on_one_line())
    }
}

/// In quotes, unless YAML reads it back as it is.
fn scalar(text: &str) -> String {
    let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || "-_. ".contains(c));
    let is_padded_number = text.starts_with('0') && text.len() > 1 && !text.contains('.');
    if is_plain && !is_padded_number && tree::parse(text).is_ok_and(|node| Item::of(node) == Item::text(text)) {
        text.to_owned()
    } else {
        serde_json::Value::from(text).to_string()
    }
}
