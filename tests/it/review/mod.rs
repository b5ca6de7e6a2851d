//! `edgelife review`, through the requests of its page. `page/tests` has the page itself, in a browser.

mod check;
mod choice;
mod corpus;
mod facts;
mod guard;
mod save;
mod stock;

use serde_json::{Value, json};

use crate::support::binary::Folder;
use crate::support::review::Review;

/// A program with no job and no machine.
fn alone(name: &str, program: impl AsRef<[u8]>) -> (Folder, Review) {
    let folder = Folder::new();
    folder.write(name, program);
    let review = Review::start(&folder, name);
    (folder, review)
}

fn stock(number: usize, outline: &str, values: Value) -> Value {
    json!({ "stock": { "number": number, "sizes": { "outline": outline, "values": values } } })
}

fn changed_words(view: &Value) -> u64 {
    view["result"]["figures"]["changed_words"].as_u64().unwrap()
}
