//! Reads a log of tool lives, from CSV or from a workbook.

use std::collections::BTreeSet;

use super::cells::{self, Label, Typed, flag};
use super::columns::{ColumnUsed, Columns, HEADINGS_HELP, Selection};
use super::headings::{Quantity, plain};
use super::record::Record;
use super::sheet::{Row, Sheet};
use super::{doubts, workbook};
use crate::diagnostic::{Error, ErrorKind, Fault, suggest};
use crate::encoding::{Encoding, UTF8_BOM};
use crate::text::series;

const MOST_BYTES: usize = 16 << 20;
const MOST_ROWS_NAMED: usize = 10;
/// Each with the most that is plausible.
const NUMBERS: [(Quantity, f64); 4] =
    [(Quantity::Speed, 1e4), (Quantity::Feed, 20.0), (Quantity::Depth, 500.0), (Quantity::Life, 1e6)];

/// What a log or a ledger holds.
#[derive(Default)]
pub(crate) struct Edges {
    pub records: Vec<Record>,
    pub columns: Vec<ColumnUsed>,
    /// What was noticed in reading them.
    pub notes: Vec<String>,
}

struct Log<'a> {
    sheet: &'a Sheet,
    head: &'a Row,
    columns: &'a Columns,
    /// What parts thousands, where the file shows that.
    thousands: Option<char>,
    faults: Vec<Fault>,
}

pub(crate) fn read_log(name: &str, bytes: &[u8], selection: &Selection) -> Result<Edges, Error> {
    let (sheet, at) = find_sheet(name, bytes, selection)?;
    let name = sheet.name.as_ref().map_or(name.to_owned(), |sheet| format!("{name}, sheet {sheet}"));
    let (head, all_rows): (&Row, Vec<&Row>) = (&sheet.rows[at], sheet.rows[at + 1..].iter().collect());
    let (sums, edges) = part_sums(&all_rows, head);
    let mut notes: Vec<String> = sheet.name.iter().map(|sheet| format!("The sheet {sheet} is read.")).collect();
    let mut rows = edges.clone();
    for condition in selection.conditions {
        let (at, value) = place_of_condition(head, condition)?;
        let unstated: Vec<&Row> = rows.iter().copied().filter(|row| row.text(at).is_empty()).collect();
        notes
            .extend(left_out(&unstated, &format!("no {}. A merged cell applies only to its first row", head.text(at))));
        rows.retain(|row| row.text(at).eq_ignore_ascii_case(value));
    }
    let columns = Columns::choose(head, &rows, selection);
    let mut log = Log { sheet: &sheet, head, columns: &columns, thousands: None, faults: Vec::new() };
    let mut troubles = columns.troubles.clone();
    if troubles.is_empty() {
        troubles = doubts::find(&columns, &sheet.rows[..at], head, &rows, selection.life.is_some());
    }
    for (at, trouble, help) in &troubles {
        log.reject(head, *at, trouble, help);
    }
    log.find_open_quotes(&all_rows);
    Error::check(ErrorKind::Configuration, &name, &sheet.text, std::mem::take(&mut log.faults))?;

    let digits: Vec<&str> = log.typed_numbers(&edges).map(|(_, typed)| typed.digits).collect();
    log.thousands = cells::thousands(&digits, sheet.delimiter);
    let has_no_figure = |row: &&Row| columns.read.iter().all(|column| row.text(column.at).is_empty());
    let (remarks, rows): (Vec<&Row>, Vec<&Row>) = rows.into_iter().partition(has_no_figure);
    let records = rows.iter().filter_map(|row| log.record(row)).collect();
    notes.extend(mixtures(head, &rows));
    notes.extend(columns.notes.clone());
    notes.extend(left_out(&sums, "an average or a total"));
    notes.extend(left_out(&remarks, "no speed and no life"));
    notes.extend(log.doubtful_mark(&rows));
    Error::check(ErrorKind::Configuration, &name, &sheet.text, log.faults)?;
    Ok(Edges { records, columns: columns.read.iter().map(|column| column.used(head)).collect(), notes })
}

/// With the place of its headings.
fn find_sheet(name: &str, bytes: &[u8], selection: &Selection) -> Result<(Sheet, usize), Error> {
    if bytes.len() > MOST_BYTES {
        let message = format!("{name} is larger than the limit of 16 MiB for a log");
        return Err(Error::configuration(message, "Check that this is the file that you meant."));
    }
    let with_headings = |mut sheet: Sheet| selection.find_headings(&mut sheet).map(|at| (sheet, at));
    let message = format!("{name} has no row of headings with a cutting speed and a life");
    let no_headings = Error::configuration(message, HEADINGS_HELP);
    if !workbook::is_one(bytes) {
        if selection.sheet.is_some() {
            return Err(Error::configuration(
                format!("{name} is not a workbook, and has no sheets"),
                "Remove --sheet.",
            ));
        }
        let (_, text) = Encoding::decode(ErrorKind::Configuration, name, bytes.into())?;
        let text = text.strip_prefix(UTF8_BOM).unwrap_or(&text);
        return b",;\t".iter().find_map(|delimiter| with_headings(Sheet::of_csv(text, *delimiter))).ok_or(no_headings);
    }
    let mut sheets = workbook::read(name, bytes)?;
    if let Some(wanted) = selection.sheet {
        let help = suggest(wanted, &sheets.iter().filter_map(|sheet| sheet.name.as_deref()).collect::<Vec<_>>());
        sheets.retain(|sheet| sheet.name.as_ref().is_some_and(|name| name.to_lowercase() == wanted.to_lowercase()));
        if sheets.is_empty() {
            return Err(Error::configuration(format!("{name} has no sheet {wanted}"), help));
        }
    }
    let mut logs: Vec<(Sheet, usize)> = sheets.into_iter().filter_map(with_headings).collect();
    if logs.len() > 1 {
        let names: Vec<&String> = logs.iter().filter_map(|(sheet, _)| sheet.name.as_ref()).collect();
        let message = format!("{name} has a log on each of the sheets {}", series(&names));
        return Err(Error::configuration(message, "Choose one with --sheet."));
    }
    logs.pop().ok_or(no_headings)
}

/// The rows that sum others up, and the rest. A label stands before the row's figures, or in a column that has nothing else.
fn part_sums<'a>(rows: &[&'a Row], head: &Row) -> (Vec<&'a Row>, Vec<&'a Row>) {
    let has_only_labels =
        |at: &usize| rows.iter().all(|row| row.text(*at).is_empty() || cells::label(row.text(*at)).is_some());
    let has_a_gap = |at: &usize| rows.iter().any(|row| row.text(*at).is_empty());
    let label_columns: Vec<usize> = (0..head.cells.len()).filter(has_only_labels).filter(has_a_gap).collect();
    let label = |row: &Row| {
        let before_figures = row.texts().take_while(|text| Typed::of(text).value(None).is_none());
        let first = row.texts().find(|text| !text.is_empty());
        first
            .into_iter()
            .chain(before_figures)
            .chain(label_columns.iter().map(|at| row.text(*at)))
            .find_map(cells::label)
    };
    let has_sums = rows.iter().any(|row| label(row) == Some(Label::OfSum));
    // Under dates or edge numbers, `Max` is no one's name.
    let starts_with_a_word = |row: &&Row| row.text(0).starts_with(char::is_alphabetic) && label(row).is_none();
    let has_figures_first = rows.iter().any(|row| label(row).is_none()) && !rows.iter().any(starts_with_a_word);
    rows.iter()
        .partition(|row| label(row).is_some() && (has_sums || has_figures_first && cells::label(row.text(0)).is_some()))
}

fn left_out(rows: &[&Row], what: &str) -> Option<String> {
    let mut numbers: Vec<String> = rows.iter().take(MOST_ROWS_NAMED).map(|row| row.number.to_string()).collect();
    if rows.len() > MOST_ROWS_NAMED {
        numbers.push(format!("{} more", rows.len() - MOST_ROWS_NAMED));
    }
    match rows {
        [] => None,
        [_] => Some(format!("Row {} is left out, because it holds {what}.", series(&numbers))),
        _ => Some(format!("Rows {} are left out, because each holds {what}.", series(&numbers))),
    }
}

fn place_of_condition<'c>(head: &Row, condition: &'c str) -> Result<(usize, &'c str), Error> {
    let (heading, value) = condition.split_once('=').unwrap_or((condition, ""));
    if let Some(at) = head.texts().position(|found| plain(found) == plain(heading) && !value.is_empty()) {
        return Ok((at, value.trim()));
    }
    let help = format!("Write HEADING=VALUE. {}", suggest(heading, &head.texts().collect::<Vec<_>>()));
    Err(Error::configuration(format!("--where {condition} does not name a column and a value"), help))
}

/// One law cannot hold for two metals or two grades.
fn mixtures(head: &Row, rows: &[&Row]) -> Vec<String> {
    let mixture = |(at, heading): (usize, &str)| {
        let mut values: BTreeSet<&String> = rows.iter().filter_map(|row| Some(&row.cells.get(at)?.text)).collect();
        values.retain(|value| !value.is_empty());
        let help = format!("Fit each one separately, for example with --where {heading}={}.", values.pop_first()?);
        let is_mixed = matches!(plain(heading).as_str(), "material" | "grade") && !values.is_empty();
        is_mixed.then(|| format!("The rows differ in {heading}, and one law cannot fit them all. {help}"))
    };
    head.texts().enumerate().filter_map(mixture).collect()
}

impl<'a> Log<'a> {
    fn reject(&mut self, row: &Row, at: usize, trouble: &str, help: &str) {
        let heading = self.head.cells.get(at).map_or(String::new(), |heading| format!(" ({})", heading.text));
        let message = format!("row {}, column {}{heading}: {trouble}", row.number, at + 1);
        self.faults.push(Fault::new(self.sheet.span_of(row, at), message, help));
    }

    fn find_open_quotes(&mut self, rows: &[&Row]) {
        let needed = [Quantity::Speed, Quantity::Life].into_iter().filter_map(|quantity| self.columns.of(quantity));
        let (places, sheet): (Vec<usize>, _) = (needed.map(|column| column.at).collect(), self.sheet);
        for row in rows.iter().filter(|row| sheet.has_open_quote(row, &places)) {
            let at = row.texts().position(|text| text.contains(['\r', '\n'])).unwrap_or(0);
            self.reject(
                row,
                at,
                "a quote is not closed, and hides the rows after it",
                "Close the quote, or remove it.",
            );
        }
    }

    /// The cells of the columns that are read, but for those that a workbook stores as numbers.
    fn typed_numbers(&self, rows: &[&'a Row]) -> impl Iterator<Item = (&'a Row, Typed<'a>)> {
        let places: Vec<usize> =
            NUMBERS.iter().filter_map(|(quantity, _)| Some(self.columns.of(*quantity)?.at)).collect();
        let cells = rows
            .iter()
            .flat_map(move |row| places.clone().into_iter().filter_map(|at| Some((*row, row.cells.get(at)?))));
        cells.filter(|(_, cell)| cell.number.is_none()).map(|(row, cell)| (row, Typed::of(&cell.text)))
    }

    /// A point that is a decimal one needs no note.
    fn doubtful_mark(&self, rows: &[&'a Row]) -> Option<String> {
        let is_doubtful =
            |typed: &Typed| typed.has_two_readings() && (typed.digits.contains(',') || self.thousands != Some(','));
        let (row, typed) = self.typed_numbers(rows).find(|(_, typed)| is_doubtful(typed))?;
        Some(format!("In row {}, {} is read as {}.", row.number, typed.digits, typed.value(self.thousands)?))
    }

    fn number(&mut self, row: &Row, quantity: Quantity, most: f64) -> Option<f64> {
        let column = self.columns.of(quantity)?;
        let (cell, stored) = (row.text(column.at), row.cells.get(column.at).and_then(|cell| cell.number));
        let typed = Typed::of(cell);
        let value = stored.or(typed.value(self.thousands)).filter(|_| quantity == Quantity::Life || !typed.is_at_least);
        let unit = match typed.unit.as_str() {
            "" if column.is_unit_assumed() => quantity.units().first(),
            "" => column.unit,
            stated => quantity.unit(stated),
        };
        let units: Vec<&str> = quantity.units().iter().map(|unit| unit.name).collect();
        let (trouble, help) = match (value, unit) {
            (Some(value), Some(unit)) if (1e-4..=most).contains(&(value * unit.size)) => {
                return Some(value * unit.size);
            }
            (Some(_), Some(_)) => (
                format!("{cell} is out of range"),
                "Give a number above zero, and check the heading's unit.".to_owned(),
            ),
            (Some(_), None) if typed.unit.is_empty() => {
                ("it has no unit, and the other cells have several".to_owned(), "Add its unit.".to_owned())
            }
            (Some(_), None) => (
                format!("`{cell}` is not a {} in a known unit", quantity.label()),
                format!("The units are {}.", series(&units)),
            ),
            (None, _) if cell.is_empty() => {
                ("the cell is empty".to_owned(), "Fill it in, or remove the row.".to_owned())
            }
            (None, _) => (
                format!("`{cell}` is not a number"),
                "Write a plain number. For an edge that was removed before it wore out, write its life as >35."
                    .to_owned(),
            ),
        };
        self.reject(row, column.at, &trouble, &help);
        None
    }

    fn record(&mut self, row: &Row) -> Option<Record> {
        let headings = self.head.cells.len();
        if self.sheet.delimiter.is_some() && row.texts().skip(headings).any(|cell| !cell.is_empty()) {
            let help = "If the numbers have decimal commas, save the file with semicolons between cells.";
            self.reject(row, headings, "there are more cells than headings", help);
            return None;
        }
        let [speed, feed, depth, life_min] = NUMBERS.map(|(quantity, most)| self.number(row, quantity, most));
        let mut worn = self.columns.of(Quantity::Life).is_none_or(|life| !Typed::of(row.text(life.at)).is_at_least);
        for (quantity, means_worn) in [(Quantity::Worn, true), (Quantity::Pulled, false)] {
            let Some(at) = self.columns.of(quantity).map(|column| column.at) else { continue };
            match flag(row.text(at)) {
                Some(is_set) => worn &= is_set == means_worn,
                None if quantity == Quantity::Pulled && row.text(at).is_empty() => {}
                None => self.reject(row, at, &format!("`{}` is neither yes nor no", row.text(at)), "Write yes or no."),
            }
        }
        Some(Record { at: [speed, feed, depth], life_min: life_min?, worn })
    }
}
