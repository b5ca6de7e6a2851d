//! The sheets of an `.xlsx` file.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};

use super::sheet::{Cell, Row, Sheet};
use crate::diagnostic::Error;

/// A small zip can unpack to fill any memory.
const MOST_UNPACKED_BYTES: u64 = 128 << 20;
/// Cells further right, or further down, are not looked at.
const MOST_COLUMNS: u32 = 256;
const MOST_ROWS: u32 = 1 << 20;
const MOST_CELLS: usize = 2_000_000;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A zip, or the format of Excel before 2007, which a workbook with a password has too.
pub(super) fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Error> {
    read_sheets(bytes).map_err(|error| {
        let help = "Save it from the spreadsheet program as .xlsx with no password, or as CSV.";
        Error::configuration(format!("{name} cannot be read as an .xlsx workbook: {error}"), help)
    })
}

fn too_large() -> XlsxError {
    io::Error::other("it is too large for a log").into()
}

fn check_size(bytes: &[u8]) -> Result<(), XlsxError> {
    let (mut archive, mut left) = (zip::ZipArchive::new(Cursor::new(bytes))?, MOST_UNPACKED_BYTES);
    for at in 0..archive.len() {
        let unpacked = io::copy(&mut archive.by_index(at)?.take(left + 1), &mut io::sink())?;
        left = left.checked_sub(unpacked).ok_or_else(too_large)?;
    }
    Ok(())
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, XlsxError> {
    check_size(bytes)?;
    let (mut workbook, mut cells_left) = (Workbook::new(Cursor::new(bytes))?, MOST_CELLS);
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    names.into_iter().map(|name| read_sheet(&mut workbook, name, &mut cells_left)).collect()
}

fn read_sheet(workbook: &mut Workbook<'_>, name: String, cells_left: &mut usize) -> Result<Sheet, XlsxError> {
    let (mut reader, mut by_row) = (workbook.worksheet_cells_reader(&name)?, BTreeMap::<u32, Vec<Cell>>::new());
    while let Some((found, style)) = reader.next_cell_with_style_id()? {
        let ((row, column), mut cell) = (found.get_position(), cell_of(found.get_value()));
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        if let (Some(_), Some(unit)) = (cell.number, format.and_then(|format| shown_unit(&format.format_code))) {
            cell.text = format!("{} {unit}", cell.text);
        }
        if cell.text.is_empty() || row >= MOST_ROWS || column >= MOST_COLUMNS {
            continue;
        }
        let cells = by_row.entry(row).or_default();
        while cells.len() <= column as usize {
            *cells_left = cells_left.checked_sub(1).ok_or_else(too_large)?;
            cells.push(cell_of(&DataRef::Empty));
        }
        cells[column as usize] = cell;
    }
    // A line for each row, so that an error's line is the row's number.
    let (mut sheet, mut lines) = (Sheet { name: Some(name), text: Vec::new(), delimiter: None, rows: Vec::new() }, 0);
    for (row, cells) in by_row {
        sheet.text.extend(std::iter::repeat_n(b'\n', (row - lines) as usize));
        lines = row;
        let start = sheet.text.len();
        sheet.text.extend(cells.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" | ").bytes());
        sheet.rows.push(Row { number: u64::from(row) + 1, span: start..sheet.text.len(), cells });
    }
    Ok(sheet)
}

/// The word that a format such as `0.0" sfm"` or `0\ \h` shows after a number.
fn shown_unit(format: &str) -> Option<String> {
    const LONGEST_UNIT: usize = 12;
    let positive = format.split(';').next()?;
    let (_, after) = positive.rsplit_once(['0', '#'])?;
    let unit = after.replace(['"', '\\'], "").trim().to_owned();
    (unit.starts_with(char::is_alphabetic) && unit.len() <= LONGEST_UNIT).then_some(unit)
}

fn cell_of(value: &DataRef<'_>) -> Cell {
    /// No heading or number is longer, and one shared text may stand in a million cells.
    const LONGEST_TEXT: usize = 100;
    let number = |value: f64| Cell { text: format!("{}", value as f32), number: Some(value) };
    let text = |text: &str| Cell {
        text: text.trim().chars().take(LONGEST_TEXT).collect::<String>().replace(['\r', '\n'], " "),
        number: None,
    };
    match value {
        DataRef::Int(value) => number(*value as f64),
        DataRef::Float(value) => number(*value),
        DataRef::String(value) => text(value),
        DataRef::SharedString(value) => text(value),
        DataRef::Bool(value) => text(if *value { "true" } else { "false" }),
        // It is stored in days, and 45:30 is taken for 45 hours. So it must not pass for a number.
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => text("a date or clock time"),
        DataRef::Error(error) => text(&error.to_string()),
        DataRef::Empty => text(""),
    }
}
