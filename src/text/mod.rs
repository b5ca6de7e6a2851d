//! Numbers, lists and tables as a person reads them, for all that is printed.

mod quantity;
#[cfg(feature = "cli")]
pub(crate) mod sheet;

use comfy_table::{CellAlignment, Table, presets};
pub(crate) use quantity::Quantity;
use serde::Serialize;

use crate::config::Units;

const WIDTH: usize = 110;

/// To three figures, with no exponent.
pub(crate) fn round(value: f64) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    let digits =
        format!("{value:.2e}").rsplit_once('e').and_then(|(_, power)| power.parse::<i32>().ok()).unwrap_or(0) + 1;
    let unit = 10f64.powi((digits - 3).max(0));
    format!("{:.*}", (3 - digits).clamp(0, 6) as usize, if unit > 1.0 { (value / unit).round() * unit } else { value })
}

/// In seconds if it is short, and else in minutes.
pub(crate) fn duration(minutes: f64) -> String {
    let seconds = 60.0 * minutes;
    if seconds < 100.0 { format!("{} s", round(seconds)) } else { format!("{} min", round(minutes)) }
}

/// `?` where it is not known.
pub(crate) fn maybe(value: Option<f64>) -> String {
    value.map_or_else(|| "?".to_owned(), round)
}

pub(crate) fn percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

/// A length in the program's units, with no trailing zeros.
pub(crate) fn length(mm: f64, units: Units) -> String {
    let text = format!("{:.*}", if units == Units::Inch { 4 } else { 3 }, mm / units.mm_each());
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".to_owned(),
        text => text.to_owned(),
    }
}

/// `a`, `a and b`, `a, b and c`.
pub(crate) fn series(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A table with no rules. The columns in `numeric` are set to the right.
pub(crate) fn columns(
    heads: &[&str],
    rows: impl Iterator<Item = Vec<String>>,
    numeric: std::ops::Range<usize>,
) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING).set_header(heads.to_vec()).add_rows(rows);
    for (at, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, 2));
        if numeric.contains(&at) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.trim_fmt()
}

pub(crate) fn wrap(text: &str, first: &str, rest: &str) -> String {
    let options = textwrap::Options::new(WIDTH).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, options.initial_indent(first).subsequent_indent(rest))
}

/// One word of a command that the user can type, quoted for this system's shell.
#[cfg(feature = "cli")]
pub(crate) fn shell_word(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./=:".contains(c) || cfg!(windows) && c == '\\';
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else if cfg!(windows) {
        format!("\"{word}\"")
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

pub(crate) fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("a report has only text keys") + "\n"
}

#[cfg(test)]
mod tests {
    use super::round;

    #[test]
    fn rounds_to_three_figures() {
        let shown = [0.011434, 87.46, 99.96, 317.3, 12345.0, -2.5].map(round);
        assert_eq!(shown, ["0.0114", "87.5", "100", "317", "12300", "-2.50"]);
    }
}
