//! The rows of a log, and CSV as spreadsheets save it.

use std::ops::Range;

pub(super) struct Cell {
    pub text: String,
    /// A workbook stores a number as one, so it has no decimal mark to be read.
    pub number: Option<f64>,
}

pub(super) struct Row {
    /// As a spreadsheet counts them.
    pub number: u64,
    /// In the sheet's text.
    pub span: Range<usize>,
    pub cells: Vec<Cell>,
}

pub(super) struct Sheet {
    /// Of a sheet in a workbook.
    pub name: Option<String>,
    /// What errors quote.
    pub text: Vec<u8>,
    /// `None` in a workbook.
    pub delimiter: Option<u8>,
    /// None is empty.
    pub rows: Vec<Row>,
}

impl Row {
    pub fn text(&self, at: usize) -> &str {
        self.cells.get(at).map_or("", |cell| &cell.text)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.text.as_str())
    }
}

impl Sheet {
    pub fn of_csv(text: &[u8], delimiter: u8) -> Self {
        let mut reader =
            csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text);
        let (mut record, mut rows) = (csv::ByteRecord::new(), Vec::new());
        let (mut number, mut counted) = (1, 0);
        while reader.read_byte_record(&mut record).unwrap_or(false) {
            // A record's position may be that of the blank lines before it.
            let from = record.position().map_or(0, |position| position.byte() as usize);
            let start = from + text[from..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
            let ends_line = |at: &usize| text[*at] == b'\n' || text[*at] == b'\r' && text.get(at + 1) != Some(&b'\n');
            number += (counted..start).filter(ends_line).count() as u64;
            counted = start;
            let cell = |bytes| Cell { text: String::from_utf8_lossy(bytes).trim().to_owned(), number: None };
            let span = start..(reader.position().byte() as usize).max(start);
            let row = Row { number, span, cells: record.iter().map(cell).collect() };
            if row.texts().any(|text| !text.is_empty()) {
                rows.push(row);
            }
        }
        Self { name: None, text: text.to_vec(), delimiter: Some(delimiter), rows }
    }

    /// Whether a quote in `row` is not closed, so that it has taken in the rows after it. A note may rightly have several
    /// lines, but only one of them has numbers in all the columns at `places`.
    pub fn has_open_quote(&self, row: &Row, places: &[usize]) -> bool {
        let (Some(delimiter), text) = (self.delimiter, self.text[row.span.clone()].trim_ascii()) else { return false };
        let lines: Vec<&[u8]> = text.split(|byte| b"\r\n".contains(byte)).collect();
        let is_a_row = |line: &&&[u8]| {
            let cells: Vec<&[u8]> = line.split(|byte| *byte == delimiter).collect();
            let is_number =
                |cell: &&[u8]| cell.iter().find(|byte| !b" \">.".contains(byte)).is_some_and(u8::is_ascii_digit);
            places.iter().all(|at| cells.get(*at).is_some_and(is_number))
        };
        let quotes = text.iter().filter(|byte| **byte == b'"').count();
        lines.len() > 1 && (quotes % 2 == 1 || lines.iter().filter(is_a_row).count() > 1)
    }

    /// Where the cell at `at` stands in the text.
    pub fn span_of(&self, row: &Row, at: usize) -> Range<usize> {
        let line = self.text[row.span.start..].split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        let mut span = 0..0;
        for cell in row.texts().take(at + 1) {
            let found = memchr::memmem::find(&line[span.end..], cell.as_bytes()).map(|found| span.end + found);
            span = found.map_or(span.end..span.end, |start| start..start + cell.len());
        }
        row.span.start + span.start..row.span.start + span.end
    }
}
