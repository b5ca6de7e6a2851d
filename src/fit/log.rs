//! Reads a log of tool lives from CSV, as spreadsheets save it.

use std::collections::BTreeSet;

use super::columns::{Column, flag, plain, recognise};
use super::record::Record;
use crate::diagnostic::{Error, ErrorKind, Fault, suggest};
use crate::encoding::{Encoding, UTF8_BOM};
use crate::text::series;

const MOST_BYTES: usize = 16 << 20;
/// Titles and remarks may stand above the headings.
const ROWS_SEARCHED: usize = 20;
const HEADINGS_HELP: &str = "Head the columns v_m_min, f_mm_rev, ap_mm and life_min, or v_sfm, f_ipr and ap_in. Feed and depth may be left out. Life must be a time: a count of parts goes in the job, as `parts_per_edge`.";

/// Which part of a log to read.
#[derive(Debug, Default)]
pub(crate) struct Selection<'a> {
    /// The heading of the lives.
    pub life: Option<&'a str>,
    /// Each is `HEADING=VALUE`.
    pub conditions: &'a [String],
}

struct Row {
    /// As a spreadsheet counts them, and where it starts in the text.
    number: u64,
    start: usize,
    cells: Vec<String>,
}

struct Log<'a> {
    text: &'a [u8],
    headings: &'a [String],
    /// Each with its place and the size of its unit.
    columns: Vec<(Column, usize, f64)>,
    /// What parts thousands, where the file shows that.
    thousands: Option<char>,
    faults: Vec<Fault>,
}

fn split(text: &[u8], delimiter: u8) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text);
    let (mut number, mut counted) = (1, 0);
    let row = |record: csv::ByteRecord| {
        // A record's position may be that of the blank lines before it.
        let from = record.position().map_or(0, |position| position.byte() as usize);
        let start = from + text[from..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        let ends_line = |at: &usize| text[*at] == b'\n' || text[*at] == b'\r' && text.get(at + 1) != Some(&b'\n');
        number += (std::mem::replace(&mut counted, start)..start).filter(ends_line).count() as u64;
        let cells = record.iter().map(|cell| String::from_utf8_lossy(cell).trim().to_owned()).collect();
        Row { number, start, cells }
    };
    reader.byte_records().flatten().map(row).filter(|row| row.cells.iter().any(|cell| !cell.is_empty())).collect()
}

/// Puts a row of units into the headings above it.
fn join_units(rows: &mut Vec<Row>) {
    let is_unit_of = |(heading, unit): (&String, &String)| {
        !unit.is_empty()
            && recognise(heading).and(recognise(&format!("{heading} {unit}"))).is_some_and(|found| found.1.is_some())
    };
    let has_units = |pair: &[Row]| {
        pair[0].cells.iter().zip(&pair[1].cells).any(is_unit_of)
            && !pair[1].cells.iter().any(|cell| cell.contains(|c: char| c.is_ascii_digit()))
    };
    if let Some(at) = rows.windows(2).take(ROWS_SEARCHED).position(has_units) {
        let units = rows.remove(at + 1).cells;
        for (heading, unit) in rows[at].cells.iter_mut().zip(units) {
            *heading = format!("{heading} {unit}").trim().to_owned();
        }
    }
}

/// Whether a cell is a number such as 1,200 or 12,000.5, with `mark` between its thousands.
fn is_grouped(cell: &str, mark: char) -> bool {
    let whole = cell.split(if mark == ',' { '.' } else { ',' }).next().unwrap_or_default();
    let (first, rest) = whole.split_once(mark).unwrap_or_default();
    (1..=3).contains(&first.len()) && !first.starts_with('0') && rest.split(mark).all(|group| group.len() == 3)
}

/// The mark that is not the decimal one. If no number shows which that is, commas between cells mean decimal points.
fn thousands(rows: &[Row], delimiter: u8) -> Option<char> {
    let is_decimal = |mark: char| {
        let is_number = |cell: &&String| cell.contains(mark) && cell.replace(mark, ".").parse::<f64>().is_ok();
        rows.iter().flat_map(|row| &row.cells).filter(is_number).any(|cell| !is_grouped(cell, mark))
    };
    match (is_decimal('.'), is_decimal(',')) {
        (true, false) => Some(','),
        (false, true) => Some('.'),
        (false, false) => (delimiter == b',').then_some(','),
        (true, true) => None,
    }
}

/// The records, and what was noticed in reading them.
pub(crate) fn read_log(name: &str, bytes: &[u8], selection: &Selection) -> Result<(Vec<Record>, Vec<String>), Error> {
    if bytes.len() > MOST_BYTES {
        let message = format!("{name} is larger than the limit of 16 MiB for a log");
        return Err(Error::configuration(message, "Check that this is the file that you meant."));
    }
    let (_, text) = Encoding::decode(ErrorKind::Configuration, name, bytes.into())?;
    let text = text.strip_prefix(UTF8_BOM).unwrap_or(&text);
    let has = |row: &Row, wanted| row.cells.iter().filter_map(|cell| selection.meaning(cell)).any(|of| of.0 == wanted);
    let is_head = |row: &Row| has(row, Column::Speed) && has(row, Column::Life);
    let found = [b',', b';', b'\t'].into_iter().find_map(|delimiter| {
        let mut rows = split(text, delimiter);
        join_units(&mut rows);
        Some((rows.iter().take(ROWS_SEARCHED).position(is_head)?, rows, delimiter))
    });
    let message = format!("{name} has no row of headings with a cutting speed and a life");
    let (at, rows, delimiter) = found.ok_or_else(|| Error::configuration(message, HEADINGS_HELP))?;
    let (head, rows) = (&rows[at], &rows[at + 1..]);

    let thousands = thousands(rows, delimiter);
    let mut log = Log { text, headings: &head.cells, columns: Vec::new(), thousands, faults: Vec::new() };
    let remarks = log.find_columns(head, selection);
    let mut rows: Vec<&Row> = rows.iter().collect();
    for condition in selection.conditions {
        let (at, value) = log.condition(condition)?;
        rows.retain(|row| row.cells.get(at).is_some_and(|cell| cell.eq_ignore_ascii_case(value)));
    }
    // A feed or depth column with nothing in it is one that was not recorded.
    let is_filled = |at: usize| rows.iter().any(|row| !row.cell(at).is_empty());
    log.columns.retain(|(column, at, _)| matches!(column, Column::Speed | Column::Life) || is_filled(*at));
    let records = rows.iter().filter_map(|row| log.record(row)).collect();
    let notes = [log.mixtures(&rows), remarks].concat();
    Error::check(ErrorKind::Configuration, name, text, log.faults)?;
    Ok((records, notes))
}

impl Selection<'_> {
    fn meaning(&self, heading: &str) -> Option<(Column, Option<f64>)> {
        match (recognise(heading), self.life) {
            (found, Some(life)) if plain(life) == plain(heading) => Some((Column::Life, found.and_then(|of| of.1))),
            (Some((Column::Life, _)), Some(_)) => None,
            (found, _) => found,
        }
    }
}

impl Row {
    fn cell(&self, at: usize) -> &str {
        self.cells.get(at).map_or("", String::as_str)
    }
}

impl Log<'_> {
    /// Gives what was noticed in the headings.
    fn find_columns(&mut self, head: &Row, selection: &Selection) -> Vec<String> {
        // Of a speed, a feed or a depth: the size of its unit, if that is stated.
        let unit = |heading: &str| match selection.meaning(heading)? {
            (Column::Speed | Column::Feed | Column::Depth, size) => Some(size),
            _ => None,
        };
        let has_inches = head.cells.iter().filter_map(|heading| unit(heading)?).any(|size| size != 1.0);
        let bare: Vec<&String> = head.cells.iter().filter(|heading| unit(heading) == Some(None)).collect();
        let (mut unread, mut notes) = (Vec::new(), Vec::new());
        for (at, heading) in head.cells.iter().enumerate().filter(|(_, heading)| !heading.is_empty()) {
            match selection.meaning(heading).filter(|(column, _)| self.place(*column).is_none()) {
                Some(_) if has_inches && bare.contains(&heading) => {
                    self.reject(head, at, "its unit is not stated, and others are in inches", HEADINGS_HELP);
                }
                Some((column, size)) => self.columns.push((column, at, size.unwrap_or(1.0))),
                None => unread.push(heading),
            }
        }
        if !bare.is_empty() {
            let help = "For inches, head the columns sfm, ipr and ap_in.";
            notes.push(format!("No unit is stated for {}, so metric is taken. {help}", series(&bare)));
        }
        if !unread.is_empty() {
            notes.push(format!("Columns that are not read: {}.", series(&unread)));
        }
        notes
    }

    fn place(&self, wanted: Column) -> Option<(usize, f64)> {
        self.columns.iter().find(|(column, ..)| *column == wanted).map(|(_, at, size)| (*at, *size))
    }

    fn condition<'c>(&self, condition: &'c str) -> Result<(usize, &'c str), Error> {
        let (heading, value) = condition.split_once('=').unwrap_or((condition, ""));
        if let Some(at) = self.headings.iter().position(|found| plain(found) == plain(heading) && !value.is_empty()) {
            return Ok((at, value.trim()));
        }
        let known: Vec<&str> = self.headings.iter().map(String::as_str).collect();
        let help = format!("Write HEADING=VALUE. {}", suggest(heading, &known));
        Err(Error::configuration(format!("--where {condition} names no column and value"), help))
    }

    /// One law cannot hold for two metals or two grades.
    fn mixtures(&self, rows: &[&Row]) -> Vec<String> {
        let mixture = |(at, heading): (usize, &String)| {
            let mut values: BTreeSet<&String> = rows.iter().filter_map(|row| row.cells.get(at)).collect();
            let help = format!("Fit each apart, as with --where {heading}={}.", values.pop_first()?);
            let is_mixed = matches!(plain(heading).as_str(), "material" | "grade") && !values.is_empty();
            is_mixed.then(|| format!("The rows differ in {heading}, and one law cannot suit them all. {help}"))
        };
        self.headings.iter().enumerate().filter_map(mixture).collect()
    }

    fn reject(&mut self, row: &Row, at: usize, trouble: &str, help: &str) {
        let line = self.text[row.start..].split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        let mut span = 0..0;
        for cell in row.cells.iter().take(at + 1) {
            let found = memchr::memmem::find(&line[span.end..], cell.as_bytes()).map(|found| span.end + found);
            span = found.map_or(span.end..span.end, |start| start..start + cell.len());
        }
        let heading = self.headings.get(at).map_or(String::new(), |heading| format!(" ({heading})"));
        let message = format!("row {}, column {}{heading}: {trouble}", row.number, at + 1);
        self.faults.push(Fault::new(row.start + span.start..row.start + span.end, message, help));
    }

    fn number(&mut self, row: &Row, column: Column, most: f64) -> Option<f64> {
        let (at, size) = self.place(column)?;
        let cell = row.cell(at);
        let digits = if column == Column::Life { unmarked(cell) } else { cell };
        let separator = self.thousands.filter(|mark| is_grouped(digits, *mark));
        let value = digits.replace(|c| Some(c) == separator, "").replace(',', ".").parse::<f64>();
        let (trouble, help) = match value.map(|value| value * size) {
            Ok(value) if (1e-4..=most).contains(&value) => return Some(value),
            Ok(_) => (format!("{cell} is out of range"), "Give a number above zero, and check the heading's unit."),
            Err(_) if digits.is_empty() => ("the cell is empty".to_owned(), "Fill it in, or remove the row."),
            Err(_) => (
                format!("`{cell}` is not a number"),
                "Write the number alone. For an edge that was pulled early, write its life as >35.",
            ),
        };
        self.reject(row, at, &trouble, help);
        None
    }

    fn record(&mut self, row: &Row) -> Option<Record> {
        if row.cells.iter().skip(self.headings.len()).any(|cell| !cell.is_empty()) {
            let help = "If the numbers have decimal commas, save the file with semicolons between cells.";
            self.reject(row, self.headings.len(), "there are more cells than headings", help);
            return None;
        }
        let limits = [(Column::Speed, 1e4), (Column::Feed, 20.0), (Column::Depth, 500.0), (Column::Life, 1e6)];
        let [speed, feed, depth, life_min] = limits.map(|(column, most)| self.number(row, column, most));
        let mut worn = self.place(Column::Life).is_none_or(|(at, _)| unmarked(row.cell(at)) == row.cell(at));
        for (column, means_worn) in [(Column::Worn, true), (Column::Pulled, false)] {
            let Some((at, _)) = self.place(column) else { continue };
            match flag(row.cell(at)) {
                Some(is_set) => worn &= is_set == means_worn,
                None if column == Column::Pulled && row.cell(at).is_empty() => {}
                None => self.reject(row, at, &format!("`{}` is neither yes nor no", row.cell(at)), "Write yes or no."),
            }
        }
        Some(Record { at: [speed, feed, depth], life_min: life_min?, worn })
    }
}

/// A life without the mark of an edge that was pulled early, as in >35 or 35+.
fn unmarked(life: &str) -> &str {
    life.trim_start_matches(['>', ' ']).trim_end_matches('+')
}
