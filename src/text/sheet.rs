//! CSV that a spreadsheet opens as text and numbers, and never as formulas.

use crate::diagnostic::printable;

/// Users' text. A leading apostrophe keeps a spreadsheet from running it.
pub(crate) fn text(text: &str) -> String {
    // Where the list separator is a semicolon, a spreadsheet starts a new cell at each one.
    let text = printable(text).replace(';', ",");
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@', '\u{ff1d}', '\u{ff0b}', '\u{ff0d}', '\u{ff20}']);
    if is_formula { format!("'{text}") } else { text }
}

/// To six figures, and empty if it is not known.
pub(crate) fn number(value: Option<f64>) -> String {
    value.and_then(|value| format!("{value:.5e}").parse::<f64>().ok()).map_or(String::new(), |value| value.to_string())
}

/// With a byte-order mark, without which Excel takes the text for a legacy code page.
pub(crate) fn write(rows: impl Iterator<Item = Vec<String>>) -> Vec<u8> {
    let mut writer =
        csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(crate::encoding::UTF8_BOM.to_vec());
    rows.for_each(|row| writer.write_record(row).expect("rows are of one length, and memory takes them"));
    writer.into_inner().expect("memory takes the rows")
}
