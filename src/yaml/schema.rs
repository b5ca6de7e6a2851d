//! Puts a JSON Schema together from the questions that a reader asks.

use std::cell::RefCell;

use schemars::Schema;
use schemars::consts::meta_schemas;
use serde_json::{Value, json};

/// Where a value stands in the one that holds it.
pub(super) enum Place {
    Key(&'static str),
    AnyKey,
    Item,
    Form,
}

/// The schema of each value that was asked for, with the number of its parent. The first is the file's.
pub(super) struct Outline(RefCell<Vec<(Value, usize, Place)>>);

impl Outline {
    pub fn new(title: &str) -> Self {
        Self(RefCell::new(vec![(json!({ "$schema": meta_schemas::DRAFT2020_12, "title": title }), 0, Place::Form)]))
    }

    /// Gives the new part's number.
    pub fn add(&self, parent: usize, place: Place) -> usize {
        let mut parts = self.0.borrow_mut();
        parts.push((json!({}), parent, place));
        parts.len() - 1
    }

    pub fn describe(&self, part: usize, about: &str) {
        self.0.borrow_mut()[part].0["description"] = about.into();
    }

    /// The first shape counts: a whole number is then read as a number, and that as text.
    pub fn shape(&self, part: usize, mut shape: Schema) {
        if let Value::Object(schema) = &mut self.0.borrow_mut()[part].0
            && !["type", "enum", "anyOf"].iter().any(|key| schema.contains_key(*key))
        {
            schema.append(shape.ensure_object());
        }
    }

    pub fn into_schema(self) -> Value {
        let mut parts = self.0.into_inner();
        while let Some((schema, parent, place)) = parts.pop() {
            let Some((parent, ..)) = parts.get_mut(parent) else { return schema };
            match place {
                Place::Key(key) => parent["properties"][key] = schema,
                Place::AnyKey => parent["additionalProperties"] = schema,
                Place::Item => parent["items"] = schema,
                Place::Form => match &mut parent["anyOf"] {
                    Value::Array(forms) => forms.insert(0, schema),
                    none => *none = json!([schema]),
                },
            }
        }
        Value::Null
    }
}
