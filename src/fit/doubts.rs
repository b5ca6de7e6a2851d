//! A column with no unit is taken as metric, or as minutes. This finds what else in the log speaks against that.

use super::cells::Typed;
use super::columns::{Column, Columns, Trouble};
use super::headings::{Quantity, is_no_time, plain, recognise};
use super::sheet::Row;

/// Faster than steel is turned, in m/min, and an everyday rpm.
const LIKE_RPM: f64 = 600.0;
const STATE_IT: &str =
    "Put the unit in the heading, as in `Life (s)` or `Speed (sfm)`. Life must be a time, and speed a surface speed.";

/// `titles` stand above the headings. `is_life_named` says that the user has chosen that column.
pub(super) fn find(columns: &Columns, titles: &[Row], head: &Row, rows: &[&Row], is_life_named: bool) -> Vec<Trouble> {
    let mut troubles = Vec::new();
    for column in columns.read.iter().filter(|column| column.is_unit_assumed()) {
        let is_loosely_named = recognise(head.text(column.at)).is_some_and(|meaning| !meaning.has_clear_name);
        let mut doubt = in_a_column_of_units(column, head, rows).or_else(|| in_a_title(column, titles));
        if doubt.is_none() && is_loosely_named {
            doubt = match column.quantity {
                Quantity::Life if !is_life_named => beside_a_count(head),
                Quantity::Speed => like_rpm(column, head, rows),
                _ => None,
            };
        }
        troubles.extend(doubt.map(|doubt| (column.at, format!("its heading has no unit, and {doubt}"), STATE_IT)));
    }
    troubles
}

fn is_other_unit(column: &Column, word: &str) -> bool {
    column.quantity.unit(word).is_some_and(|unit| unit.size != 1.0)
}

fn in_a_column_of_units(column: &Column, head: &Row, rows: &[&Row]) -> Option<String> {
    let is_of_units = |heading: &str| ["unit", "units", "uom"].iter().any(|ending| plain(heading).ends_with(ending));
    let is_against = |word: &str| match column.quantity {
        Quantity::Life => is_other_unit(column, word) || is_no_time(word),
        _ => is_other_unit(column, word) || ["rpm", "inch", "in", "imperial"].contains(&word),
    };
    head.texts().enumerate().filter(|(_, heading)| is_of_units(heading)).find_map(|(at, heading)| {
        let cell = rows.iter().map(|row| row.text(at)).find(|cell| is_against(&plain(cell)))?;
        Some(format!("the column `{heading}` says `{cell}`"))
    })
}

/// Short words, such as "in" and "s", are too common to count.
fn in_a_title(column: &Column, titles: &[Row]) -> Option<String> {
    let mut words = titles.iter().flat_map(Row::texts).flat_map(|text| text.split([' ', ',', ';', ':', '=']));
    let word = words.find(|word| plain(word).len() > 2 && is_other_unit(column, &plain(word)))?;
    Some(format!("a line above the headings says `{word}`"))
}

fn beside_a_count(head: &Row) -> Option<String> {
    let counts =
        |heading: &&str| heading.to_lowercase().split(|c: char| !c.is_alphanumeric()).next().is_some_and(is_no_time);
    let count = head.texts().filter(|heading| heading.len() > 2).find(counts)?;
    Some(format!("the life may be the count in `{count}`"))
}

fn like_rpm(column: &Column, head: &Row, rows: &[&Row]) -> Option<String> {
    let diameter = head.texts().find(|heading| plain(heading).contains("dia") || plain(heading).starts_with('ø'))?;
    let is_high = |row: &&Row| Typed::of(row.text(column.at)).value(Some(',')).is_some_and(|speed| speed > LIKE_RPM);
    rows.iter().any(is_high).then(|| format!("its values look like rpm, because there is also a column `{diameter}`"))
}
