//! What people type into the cells of a log: numbers with their marks and units, yes and no, and the labels of sums.

use super::headings::plain;

/// Between thousands, as in 4 860.
const GAPS: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\''];

/// A cell such as `>35 min`.
pub(super) struct Typed<'a> {
    pub digits: &'a str,
    /// As `plain` gives it.
    pub unit: String,
    /// It is marked as a lower bound, as `>35` and `35+` are.
    pub is_at_least: bool,
}

impl<'a> Typed<'a> {
    pub fn of(cell: &'a str) -> Self {
        let unmarked = cell.trim_start_matches(['>', '≥', ' ']).trim_end_matches('+');
        let is_of_a_number = |c: char| c.is_ascii_digit() || ".,+-".contains(c) || GAPS.contains(&c);
        let length = match unmarked.replace(',', ".").parse::<f64>() {
            Ok(_) => unmarked.len(),
            Err(_) => unmarked.find(|c| !is_of_a_number(c)).unwrap_or(unmarked.len()),
        };
        let (digits, unit) = unmarked.split_at(length);
        // `35?` and `35*` are no plain numbers, so their marks must not vanish.
        let is_a_word = unit.chars().all(|c| c.is_alphanumeric() || " \u{a0}/.\"".contains(c));
        let unit = if is_a_word { plain(&unit.replace('"', "in")) } else { unit.to_owned() };
        Self {
            digits: digits.trim_end().trim_end_matches('+'),
            unit,
            is_at_least: unmarked != cell || digits.trim_end().ends_with('+'),
        }
    }

    /// `thousands` is the mark that is not the decimal one, where that is known.
    pub fn value(&self, thousands: Option<char>) -> Option<f64> {
        if let Some(gap) = GAPS.into_iter().find(|gap| self.digits.contains(*gap)) {
            let digits = self.digits.replace(',', ".");
            let is_in_threes = is_grouped(digits.split('.').next().unwrap_or_default(), gap);
            return digits.replace(gap, "").parse().ok().filter(|_| is_in_threes);
        }
        let separator = thousands.filter(|mark| is_grouped(self.digits, *mark));
        self.digits.replace(|c| Some(c) == separator, "").replace(',', ".").parse().ok()
    }

    /// Whether it is a thousand times larger by one custom than by the other.
    pub fn has_two_readings(&self) -> bool {
        [',', '.'].into_iter().any(|mark| is_grouped(self.digits, mark)) && self.value(None).is_some()
    }
}

/// Whether a cell is a number such as 1,200 or 12,000.5, with `mark` between its thousands.
fn is_grouped(cell: &str, mark: char) -> bool {
    let whole = cell.split(if mark == ',' { '.' } else { ',' }).next().unwrap_or_default();
    let (first, rest) = whole.split_once(mark).unwrap_or_default();
    (1..=3).contains(&first.len()) && !first.starts_with('0') && rest.split(mark).all(|group| group.len() == 3)
}

/// The mark that is not the decimal one. If no number shows which that is, commas between cells mean decimal points.
pub(super) fn thousands(numbers: &[&str], delimiter: Option<u8>) -> Option<char> {
    let is_decimal = |mark: char| {
        let is_number = |cell: &&&str| cell.contains(mark) && cell.replace(mark, ".").parse::<f64>().is_ok();
        numbers.iter().filter(is_number).any(|cell| !is_grouped(cell, mark))
    };
    match (is_decimal('.'), is_decimal(',')) {
        (true, false) => Some(','),
        (false, true) => Some('.'),
        (false, false) => (delimiter == Some(b',')).then_some(','),
        (true, true) => None,
    }
}

pub(super) fn flag(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "x" | "worn" => Some(true),
        "no" | "n" | "false" | "0" => Some(false),
        _ => None,
    }
}

#[derive(PartialEq)]
pub(super) enum Label {
    /// Such as `Average` or `T1 Total`.
    OfSum,
    /// Such as `Max`, which may also be someone's name.
    MaybeOfSum,
}

pub(super) fn label(cell: &str) -> Option<Label> {
    const SUMS: &str = "average averages avg ave mean median total totals subtotal sum stdev stddev std sd deviation \
        mittelwert durchschnitt summe gesamt moyenne promedio media totale среднее итого 平均 合計";
    const BOUNDS: &str = "min max minimum maximum count range target goal ø";
    const FILLERS: &str = "of all the grand overall standard dev tool life lives time edges rows tests values";
    let text = cell.to_lowercase();
    let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let is_in = |list: &str, word: &str| list.split_whitespace().any(|known| known == word);
    let is_only = |list: &str| {
        let is_filler = |word: &str| {
            [SUMS, BOUNDS, FILLERS].iter().any(|list| is_in(list, word)) || word.contains(char::is_numeric)
        };
        words.iter().any(|word| is_in(list, word)) && words.iter().all(|word| is_filler(word))
    };
    // A spreadsheet's subtotals are labelled with their group.
    let is_of_a_group = cell.ends_with(" Average") || cell.ends_with(" Total");
    if is_only(SUMS) || is_of_a_group {
        Some(Label::OfSum)
    } else {
        (is_only(BOUNDS) && !cell.contains(char::is_numeric)).then_some(Label::MaybeOfSum)
    }
}
