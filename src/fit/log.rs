//! Reads a log of tool lives from CSV, as spreadsheets save it.

use std::collections::BTreeSet;

use super::Record;
use super::columns::{Column, flag, plain, recognise};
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
        Row {
            number,
            start,
            cells: record.iter().map(|cell| String::from_utf8_lossy(cell).trim().to_owned()).collect(),
        }
    };
    reader.byte_records().flatten().map(row).filter(|row| row.cells.iter().any(|cell| !cell.is_empty())).collect()
}

/// Puts a row of units into the headings above it.
fn join_units(rows: &mut Vec<Row>) {
    let is_unit_of = |(heading, unit): (&String, &String)| {
        !unit.is_empty()
            && recognise(heading).is_some()
            && recognise(&format!("{heading} {unit}")).is_some_and(|(_, size)| size.is_some())
    };
    let has_units = |pair: &[Row]| {
        pair[0].cells.iter().zip(&pair[1].cells).any(is_unit_of)
            && !pair[1].cells.iter().any(|cell| cell.contains(|c: char| c.is_ascii_digit()))
    };
    if let Some(at) = rows.windows(2).take(ROWS_SEARCHED).position(has_units) {
        let units = rows.remove(at + 1).cells;
        rows[at]
            .cells
            .iter_mut()
            .zip(units)
            .for_each(|(heading, unit)| *heading = format!("{heading} {unit}").trim().to_owned());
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
        let mut cells = rows.iter().flat_map(|row| &row.cells);
        cells.any(|cell| {
            cell.contains(mark) && cell.replace(mark, ".").parse::<f64>().is_ok() && !is_grouped(cell, mark)
        })
    };
    match (is_decimal('.'), is_decimal(',')) {
        (true, false) => Some(','),
        (false, true) => Some('.'),
        (false, false) => (delimiter == b',').then_some(','),
        (true, true) => None,
    }
}

/// The records, and what was noticed in reading them.
pub(crate) fn read_log(
    name: &str,
    bytes: &[u8],
    selection: &Selection<'_>,
) -> Result<(Vec<Record>, Vec<String>), Error> {
    if bytes.len() > MOST_BYTES {
        return Err(Error::configuration(
            format!("{name} is larger than the limit of 16 MiB for a log"),
            "Check that this is the file that you meant.",
        ));
    }
    let (_, text) = Encoding::decode(ErrorKind::Configuration, name, bytes.into())?;
    let text = text.strip_prefix(UTF8_BOM).unwrap_or(&text);
    let meaning = |heading: &str| match (recognise(heading), selection.life) {
        (found, Some(life)) if plain(life) == plain(heading) => Some((Column::Life, found.and_then(|(_, size)| size))),
        (Some((Column::Life, _)), Some(_)) => None,
        (found, _) => found,
    };
    let is_head = |row: &Row| {
        [Column::Speed, Column::Life]
            .iter()
            .all(|wanted| row.cells.iter().any(|cell| meaning(cell).is_some_and(|(column, _)| column == *wanted)))
    };
    let found = [b',', b';', b'\t'].into_iter().find_map(|delimiter| {
        let mut rows = split(text, delimiter);
        join_units(&mut rows);
        Some((rows.iter().take(ROWS_SEARCHED).position(is_head)?, rows, delimiter))
    });
    let (head, rows, delimiter) = found.ok_or_else(|| {
        Error::configuration(format!("{name} has no row of headings with a cutting speed and a life"), HEADINGS_HELP)
    })?;

    let (mut log, mut unread) = (
        Log {
            text,
            headings: &rows[head].cells,
            columns: Vec::new(),
            thousands: thousands(&rows[head + 1..], delimiter),
            faults: Vec::new(),
        },
        Vec::new(),
    );
    let has_inches = log.headings.iter().any(|heading| matches!(meaning(heading), Some((Column::Speed | Column::Feed | Column::Depth, Some(size))) if size != 1.0));
    for (at, heading) in rows[head].cells.iter().enumerate().filter(|(_, heading)| !heading.is_empty()) {
        match meaning(heading).filter(|(column, _)| log.place(*column).is_none()) {
            Some((Column::Speed | Column::Feed | Column::Depth, None)) if has_inches => {
                log.reject(&rows[head], at, "its unit is not stated, and others are in inches", HEADINGS_HELP)
            }
            Some((column, size)) => log.columns.push((column, at, size.unwrap_or(1.0))),
            None => unread.push(heading.as_str()),
        }
    }
    let wanted =
        selection.conditions.iter().map(|condition| log.condition(condition)).collect::<Result<Vec<_>, _>>()?;
    let is_wanted = |row: &&Row| {
        wanted.iter().all(|(at, value)| row.cells.get(*at).is_some_and(|cell| cell.eq_ignore_ascii_case(value)))
    };
    let chosen: Vec<&Row> = rows[head + 1..].iter().filter(is_wanted).collect();
    // A feed or depth column with nothing in it is one that was not recorded.
    log.columns.retain(|(column, at, _)| {
        matches!(column, Column::Speed | Column::Life)
            || chosen.iter().any(|row| row.cells.get(*at).is_some_and(|cell| !cell.is_empty()))
    });
    let records: Vec<Record> = chosen.iter().filter_map(|row| log.record(row)).collect();

    let mut notes = log.mixtures(&chosen);
    let is_bare =
        |heading: &&String| matches!(meaning(heading), Some((Column::Speed | Column::Feed | Column::Depth, None)));
    let bare: Vec<&String> = log.headings.iter().filter(is_bare).collect();
    notes.extend((!bare.is_empty()).then(|| {
        format!(
            "No unit is stated for {}, so metric is taken. For inches, head the columns sfm, ipr and ap_in.",
            series(&bare)
        )
    }));
    notes.extend((!unread.is_empty()).then(|| format!("Columns that are not read: {}.", series(&unread))));
    Error::check(ErrorKind::Configuration, name, text, log.faults)?;
    Ok((records, notes))
}

impl Log<'_> {
    fn place(&self, wanted: Column) -> Option<(usize, f64)> {
        self.columns.iter().find(|(column, ..)| *column == wanted).map(|(_, at, size)| (*at, *size))
    }

    fn condition<'c>(&self, condition: &'c str) -> Result<(usize, &'c str), Error> {
        let (heading, value) = condition.split_once('=').unwrap_or((condition, ""));
        let at = self.headings.iter().position(|found| plain(found) == plain(heading)).filter(|_| !value.is_empty());
        let help = || {
            format!(
                "Write HEADING=VALUE. {}",
                suggest(heading, &self.headings.iter().map(String::as_str).collect::<Vec<_>>())
            )
        };
        at.map(|at| (at, value.trim()))
            .ok_or_else(|| Error::configuration(format!("--where {condition} names no column and value"), help()))
    }

    /// One law cannot hold for two metals or two grades.
    fn mixtures(&self, rows: &[&Row]) -> Vec<String> {
        let labels = self
            .headings
            .iter()
            .enumerate()
            .filter(|(_, heading)| ["material", "grade"].contains(&plain(heading).as_str()));
        let mixture = |(at, heading): (usize, &String)| {
            let values: BTreeSet<&String> = rows.iter().filter_map(|row| row.cells.get(at)).collect();
            let first = values.first().filter(|_| values.len() > 1)?;
            Some(format!(
                "The rows differ in {heading}, and one law cannot suit them all. Fit each apart, as with --where {heading}={first}."
            ))
        };
        labels.filter_map(mixture).collect()
    }

    fn reject(&mut self, row: &Row, at: usize, trouble: &str, help: &str) {
        let line = self.text[row.start..].split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        let find = |from: usize, cell: &String| {
            line[from..]
                .windows(cell.len().max(1))
                .position(|found| found == cell.as_bytes())
                .map(|found| from + found..from + found + cell.len())
        };
        let span =
            row.cells.iter().take(at + 1).fold(0..0, |last, cell| find(last.end, cell).unwrap_or(last.end..last.end));
        let heading = self.headings.get(at).map_or(String::new(), |heading| format!(" ({heading})"));
        self.faults.push(Fault::new(
            row.start + span.start..row.start + span.end,
            format!("row {}, column {}{heading}: {trouble}", row.number, at + 1),
            help,
        ));
    }

    fn record(&mut self, row: &Row) -> Option<Record> {
        if row.cells.iter().skip(self.headings.len()).any(|cell| !cell.is_empty()) {
            self.reject(
                row,
                self.headings.len(),
                "there are more cells than headings",
                "If the numbers have decimal commas, save the file with semicolons between cells.",
            );
            return None;
        }
        let cell = |at: usize| row.cells.get(at).map_or("", String::as_str);
        let mut worn = true;
        let mut number = |log: &mut Self, column: Column, most: f64| {
            let (at, size) = log.place(column)?;
            let digits = if column == Column::Life {
                cell(at).trim_start_matches(['>', ' ']).trim_end_matches('+')
            } else {
                cell(at)
            };
            worn &= digits == cell(at);
            let separator = log.thousands.filter(|mark| is_grouped(digits, *mark));
            let value = digits
                .replace(|c| Some(c) == separator, "")
                .replace(',', ".")
                .parse::<f64>()
                .ok()
                .map(|value| value * size);
            match value {
                Some(value) if (1e-4..=most).contains(&value) => {}
                Some(_) => log.reject(
                    row,
                    at,
                    &format!("{} is out of range", cell(at)),
                    "Give a number above zero, and check the heading's unit.",
                ),
                None if digits.is_empty() => log.reject(row, at, "the cell is empty", "Fill it in, or remove the row."),
                None => log.reject(
                    row,
                    at,
                    &format!("`{}` is not a number", cell(at)),
                    "Write the number alone. For an edge that was pulled early, write its life as >35.",
                ),
            }
            value
        };
        let at = [(Column::Speed, 1e4), (Column::Feed, 20.0), (Column::Depth, 500.0)]
            .map(|(column, most)| number(self, column, most));
        let life_min = number(self, Column::Life, 1e6);
        for (column, means_worn) in [(Column::Worn, true), (Column::Pulled, false)] {
            let Some((at, _)) = self.place(column) else { continue };
            match flag(cell(at)).or((cell(at).is_empty() && !means_worn).then_some(false)) {
                Some(is_set) => worn &= is_set == means_worn,
                None => self.reject(row, at, &format!("`{}` is neither yes nor no", cell(at)), "Write yes or no."),
            }
        }
        Some(Record { at, life_min: life_min?, worn })
    }
}
