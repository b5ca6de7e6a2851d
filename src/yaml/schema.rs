//! Puts a JSON Schema together from the questions that a reader asks.

use std::cell::RefCell;

use schemars::consts::meta_schemas;
use schemars::{Schema, json_schema};
use serde_json::Value;

/// Where a value stands in the one that holds it.
pub(super) enum Place {
    Key(&'static str),
    AnyKey,
    Item,
    Form,
}

struct Part {
    parent: usize,
    place: Place,
    schema: Schema,
    has_shape: bool,
}

/// Each value that was asked for, after its parent. The first is the file.
pub(super) struct Outline(RefCell<Vec<Part>>);

impl Outline {
    pub fn new() -> Self {
        let outline = Self(RefCell::default());
        outline.add(0, Place::Form);
        outline
    }

    /// Gives the new part's number.
    pub fn add(&self, parent: usize, place: Place) -> usize {
        let mut parts = self.0.borrow_mut();
        parts.push(Part { parent, place, schema: json_schema!({}), has_shape: false });
        parts.len() - 1
    }

    pub fn describe(&self, part: usize, about: &str) {
        self.0.borrow_mut()[part].schema.insert("description".to_owned(), about.into());
    }

    /// The first shape counts: a whole number is then read as a number, and that as text.
    pub fn shape(&self, part: usize, mut shape: Schema) {
        let part = &mut self.0.borrow_mut()[part];
        if !std::mem::replace(&mut part.has_shape, true) {
            part.schema.ensure_object().append(shape.ensure_object());
        }
    }

    pub fn into_schema(self, title: &str) -> Value {
        let parts = self.0.into_inner();
        let mut schemas: Vec<Value> = parts.iter().map(|part| part.schema.as_value().clone()).collect();
        for (at, part) in parts.iter().enumerate().skip(1).rev() {
            let schema = schemas[at].take();
            let parent = &mut schemas[part.parent];
            match part.place {
                Place::Key(key) => parent["properties"][key] = schema,
                Place::AnyKey => parent["additionalProperties"] = schema,
                Place::Item => parent["items"] = schema,
                Place::Form => match &mut parent["anyOf"] {
                    Value::Array(forms) => forms.insert(0, schema),
                    none => *none = vec![schema].into(),
                },
            }
        }
        schemas[0]["$schema"] = meta_schemas::DRAFT2020_12.into();
        schemas[0]["title"] = title.into();
        schemas[0].take()
    }
}
