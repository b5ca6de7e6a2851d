//! Finds a log's headings, and chooses one column and one unit for each quantity.

use serde::Serialize;

use super::cells::Typed;
use super::headings::{Meaning, Quantity, Stated, Unit, of_named_life, plain, recognise};
use super::sheet::{Row, Sheet};
use crate::text::series;

/// Titles and remarks may stand above the headings.
const ROWS_SEARCHED: usize = 20;
pub(super) const HEADINGS_HELP: &str = "Name the columns v_m_min, f_mm_rev, ap_mm and life_min, or v_sfm, f_ipr and ap_in. Feed and depth are optional. Life must be a time. A count of parts goes in the job, as `parts_per_edge`.";

/// Which part of a log to read.
#[derive(Debug, Default)]
pub(crate) struct Selection<'a> {
    /// Of a workbook.
    pub sheet: Option<&'a str>,
    /// The heading of the lives.
    pub life: Option<&'a str>,
    /// Each is `HEADING=VALUE`.
    pub conditions: &'a [String],
}

impl Selection<'_> {
    fn meaning(&self, heading: &str) -> Option<Meaning> {
        match (recognise(heading), self.life) {
            (_, Some(life)) if plain(life) == plain(heading) => {
                Some(Meaning { quantity: Quantity::Life, stated: of_named_life(heading), has_clear_name: true })
            }
            (Some(Meaning { quantity: Quantity::Life, .. }), Some(_)) => None,
            (found, _) => found,
        }
    }

    fn filters_by(&self, heading: &str) -> bool {
        self.conditions
            .iter()
            .filter_map(|condition| condition.split_once('='))
            .any(|(name, _)| plain(name) == plain(heading))
    }

    /// The place of the row of headings. A row of units under it is taken into it.
    pub(super) fn find_headings(&self, sheet: &mut Sheet) -> Option<usize> {
        join_units(&mut sheet.rows);
        let has = |row: &Row, wanted| row.texts().filter_map(|cell| self.meaning(cell)).any(|of| of.quantity == wanted);
        sheet.rows.iter().take(ROWS_SEARCHED).position(|row| has(row, Quantity::Speed) && has(row, Quantity::Life))
    }
}

fn join_units(rows: &mut Vec<Row>) {
    let is_unit_of = |(heading, unit): (&str, &str)| {
        let joined = recognise(heading).and(recognise(&format!("{heading} {unit}")));
        let is_alone = recognise(heading).is_some_and(|meaning| meaning.quantity.unit(&plain(unit)).is_some());
        is_alone || !unit.is_empty() && joined.is_some_and(|meaning| matches!(meaning.stated, Stated::Unit(_)))
    };
    let has_units = |pair: &[Row]| {
        pair[0].texts().zip(pair[1].texts()).any(is_unit_of)
            && !pair[1].texts().any(|cell| cell.contains(|c: char| c.is_ascii_digit()))
    };
    if let Some(at) = rows.windows(2).take(ROWS_SEARCHED).position(has_units) {
        let units = rows.remove(at + 1);
        for (heading, unit) in rows[at].cells.iter_mut().zip(units.texts()) {
            let is_said_already = recognise(&heading.text)
                .is_some_and(|meaning| meaning.quantity.unit(&plain(unit)).map(Stated::Unit) == Some(meaning.stated));
            if !is_said_already {
                heading.text = format!("{} {unit}", heading.text).trim().to_owned();
            }
        }
    }
}

/// A column that is read.
pub(super) struct Column {
    pub quantity: Quantity,
    pub at: usize,
    /// Of a cell that states none. `None` if neither the heading nor the cells tell.
    pub unit: Option<&'static Unit>,
    /// The units that its cells state.
    pub in_cells: Vec<&'static Unit>,
}

/// The same, for the report.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct ColumnUsed {
    pub quantity: &'static str,
    /// From 1.
    pub column: usize,
    pub heading: String,
    pub units: Vec<&'static str>,
    pub unit_assumed: bool,
}

impl Column {
    fn new(at: usize, meaning: Meaning, rows: &[&Row]) -> Self {
        let (quantity, mut in_cells) = (meaning.quantity, Vec::new());
        for unit in rows.iter().filter_map(|row| quantity.unit(&Typed::of(row.text(at)).unit)) {
            if !in_cells.contains(&unit) {
                in_cells.push(unit);
            }
        }
        let unit = match (meaning.stated, &in_cells[..]) {
            (Stated::Unit(unit), _) | (_, &[unit]) => Some(unit),
            _ => None,
        };
        Self { quantity, at, unit, in_cells }
    }

    pub fn is_unit_assumed(&self) -> bool {
        self.unit.is_none() && self.in_cells.is_empty() && !self.quantity.units().is_empty()
    }

    pub fn used(&self, head: &Row) -> ColumnUsed {
        let is_used = |unit: &&Unit| self.unit == Some(*unit) || self.in_cells.contains(unit);
        let mut units: Vec<&str> = self.quantity.units().iter().filter(is_used).map(|unit| unit.name).collect();
        if self.is_unit_assumed() {
            units.push(self.quantity.units()[0].name);
        }
        let (quantity, heading) = (self.quantity.label(), head.text(self.at).to_owned());
        ColumnUsed { quantity, column: self.at + 1, heading, units, unit_assumed: self.is_unit_assumed() }
    }
}

/// What is wrong with the heading at a place, and the help.
pub(super) type Trouble = (usize, String, &'static str);

#[derive(Default)]
pub(super) struct Columns {
    pub read: Vec<Column>,
    pub notes: Vec<String>,
    pub troubles: Vec<Trouble>,
}

impl Columns {
    pub fn choose(head: &Row, rows: &[&Row], selection: &Selection) -> Self {
        let mut columns = Self::default();
        let meanings: Vec<(usize, Meaning)> =
            head.texts().enumerate().filter_map(|(at, heading)| Some((at, selection.meaning(heading)?))).collect();
        for quantity in
            [Quantity::Speed, Quantity::Feed, Quantity::Depth, Quantity::Life, Quantity::Worn, Quantity::Pulled]
        {
            // A feed or depth column with nothing in it is one that was not recorded.
            let is_needed = matches!(quantity, Quantity::Speed | Quantity::Life);
            let is_filled = |at: usize| is_needed || rows.iter().any(|row| !row.text(at).is_empty());
            let own = meanings.iter().filter(|(at, meaning)| meaning.quantity == quantity && is_filled(*at));
            columns.choose_among(own.map(|(at, meaning)| (Column::new(*at, *meaning, rows), *meaning)).collect(), head);
        }
        columns.check_units(head);
        let is_read =
            |at: usize| columns.read.iter().any(|column| column.at == at) || selection.filters_by(head.text(at));
        let unread = head.texts().enumerate().filter(|(at, heading)| !heading.is_empty() && !is_read(*at));
        let unread: Vec<&str> = unread.map(|(_, heading)| heading).collect();
        if !unread.is_empty() {
            columns.notes.push(format!("Columns that are not read: {}.", series(&unread)));
        }
        columns
    }

    pub fn of(&self, quantity: Quantity) -> Option<&Column> {
        self.read.iter().find(|column| column.quantity == quantity)
    }

    fn choose_among(&mut self, mut candidates: Vec<(Column, Meaning)>, head: &Row) {
        let has_unit = |column: &Column| column.unit.is_some() || !column.in_cells.is_empty();
        let rank = |(column, meaning): &(Column, Meaning)| {
            (has_unit(column), meaning.has_clear_name, meaning.stated != Stated::Other)
        };
        candidates.sort_by_key(|candidate| std::cmp::Reverse(rank(candidate)));
        let mut candidates = candidates.into_iter();
        let Some(best) = candidates.next() else { return };
        let (at, quantity, label) = (best.0.at, best.0.quantity, best.0.quantity.label());
        let help = match quantity {
            Quantity::Life => "Choose the right column with --life, or name it life_min.",
            _ => "Put the unit in the heading of the right column, as in v_m_min, f_mm_rev or ap_mm.",
        };
        if best.1.stated == Stated::Other {
            return self.troubles.push((at, "its unit is not seconds, minutes or hours".to_owned(), HEADINGS_HELP));
        }
        for other in candidates {
            let (chosen, rival) = (head.text(at), head.text(other.0.at));
            // `Time (min)` beside `Tool life` may be the time of one part.
            let is_outnamed = quantity == Quantity::Life
                && other.1.has_clear_name
                && !best.1.has_clear_name
                && other.1.stated != Stated::Other;
            let is_tie = rank(&other) == rank(&best)
                && (!best.1.has_clear_name && (quantity == Quantity::Life || !has_unit(&best.0)));
            if is_outnamed || is_tie {
                self.troubles.push((at, format!("both `{chosen}` and `{rival}` may be the {label}"), help));
            } else {
                self.notes.push(format!("The {label} is read from `{chosen}`, and not from `{rival}`."));
            }
        }
        self.read.push(best.0);
    }

    fn check_units(&mut self, head: &Row) {
        let has_inches =
            self.read.iter().flat_map(|column| column.unit.iter().chain(&column.in_cells)).any(|unit| unit.is_inch);
        let (lives, lengths): (Vec<&Column>, Vec<&Column>) = self
            .read
            .iter()
            .filter(|column| column.is_unit_assumed())
            .partition(|column| column.quantity == Quantity::Life);
        if has_inches {
            let trouble = "its unit is not stated, and other columns are in inches";
            self.troubles.extend(lengths.iter().map(|column| (column.at, trouble.to_owned(), HEADINGS_HELP)));
        } else if !lengths.is_empty() {
            let bare: Vec<&str> = lengths.iter().map(|column| head.text(column.at)).collect();
            let help =
                "For inches, name the columns sfm, ipr and ap_in. A speed in rpm or a feed per minute cannot be used.";
            self.notes.push(format!("No unit is stated for {}, so metric units are assumed. {help}", series(&bare)));
        }
        for life in lives {
            self.notes
                .push(format!("No unit is stated for {}, so minutes of cutting are assumed.", head.text(life.at)));
        }
    }
}
