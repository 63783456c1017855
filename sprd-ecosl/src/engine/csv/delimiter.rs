//! Which character divides the fields.

use std::fmt;

use super::field::is_number;
use super::scanner::{Escape, Field, Form, Scanner};

/// The character between the fields of a CSV file: any in ASCII but a quote or a line break.
///
/// It parses from that character, or from `tab` or `\t`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delimiter(pub(in crate::engine) u8);

impl Delimiter {
    /// `,`
    pub const COMMA: Delimiter = Delimiter(b',');
    /// `;`
    pub const SEMICOLON: Delimiter = Delimiter(b';');
    /// A tab.
    pub const TAB: Delimiter = Delimiter(b'\t');
    /// `|`
    pub const BAR: Delimiter = Delimiter(b'|');

    /// Those that are found without being named. The last of equals wins.
    pub(in crate::engine) const CANDIDATES: [Delimiter; 4] =
        [Delimiter::COMMA, Delimiter::BAR, Delimiter::SEMICOLON, Delimiter::TAB];

    pub(in crate::engine) fn new(byte: u8) -> Option<Delimiter> {
        (byte.is_ascii() && !matches!(byte, b'"' | b'\n' | b'\r')).then_some(Delimiter(byte))
    }

    /// Whether a text holds a character that might be taken for a delimiter.
    pub(in crate::engine) fn any_in(text: &str) -> bool {
        text.bytes().any(|byte| Delimiter::CANDIDATES.contains(&Delimiter(byte)))
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        char::from(self.0).fmt(f)
    }
}

/// The delimiter that a first line such as `sep=;` or `"sep=;"` declares, and the text after that line.
pub(in crate::engine) fn declaration(text: &str) -> Option<(Delimiter, &str)> {
    let quote = if text.starts_with('"') { "\"" } else { "" };
    let (keyword, rest) = text[quote.len()..].split_at_checked(4)?;
    let delimiter = Delimiter::new(*rest.as_bytes().first()?)?;
    let rest = rest[1..].strip_prefix(quote)?;
    let after_break = ["\r\n", "\n", "\r"].iter().find_map(|end| rest.strip_prefix(end));
    let rest = after_break.or(rest.is_empty().then_some(rest))?;
    keyword.eq_ignore_ascii_case("sep=").then_some((delimiter, rest))
}

/// The records that decide, not counting blank lines and comments.
pub(in crate::engine) const SAMPLE_ROWS: usize = 100;

pub(in crate::engine) struct Detected {
    pub delimiter: Delimiter,
    /// One that splits the rows but not their header, so that the file is read as one column.
    pub passed_over: Option<Delimiter>,
}

pub(in crate::engine) fn detect(text: &str) -> Detected {
    let read = |is_comment: fn(&str) -> bool| {
        Delimiter::CANDIDATES.map(|it| Reading::new(text, it, is_comment))
    };
    let mut all = read(|row| row.starts_with('#'));
    // `#` may also start a header, or every row.
    if all.iter().all(|reading| reading.split_rows() < 2) {
        all = read(|_| false);
    }
    let splitting = || all.iter().filter(|reading| reading.first_split().is_some());
    let mut left: Vec<_> =
        splitting().filter(|it| !splitting().any(|other| other.has_header_over(it))).collect();
    if left.iter().any(|it| it.misplaced_quotes == 0 && 2 * it.split_rows() >= it.rows.len()) {
        left.retain(|it| it.misplaced_quotes == 0);
    }
    let Some(best) = left.into_iter().max_by_key(|it| it.agreeing_rows()) else {
        return Detected { delimiter: Delimiter::COMMA, passed_over: None };
    };
    let is_unused =
        |&delimiter: &Delimiter| splitting().all(|reading| reading.delimiter != delimiter);
    let unused =
        [Delimiter::COMMA, Delimiter::SEMICOLON, Delimiter::TAB].into_iter().find(is_unused);
    match unused.filter(|_| best.is_one_column()) {
        Some(delimiter) => Detected { delimiter, passed_over: Some(best.delimiter) },
        None => Detected { delimiter: best.delimiter, passed_over: None },
    }
}

/// The first records of a text under one candidate.
struct Reading<'a> {
    delimiter: Delimiter,
    rows: Vec<Row<'a>>,
    misplaced_quotes: usize,
}

#[derive(Default)]
struct Row<'a> {
    start: usize,
    text: &'a str,
    width: usize,
    has_number: bool,
    /// Whether a field that is neither quoted nor a number holds another candidate.
    is_mixed: bool,
    follows_blank: bool,
}

impl<'a> Reading<'a> {
    fn new(text: &'a str, delimiter: Delimiter, is_comment: fn(&str) -> bool) -> Self {
        const SAMPLE_BYTES: usize = 1 << 20;
        let bytes = text.as_bytes();
        let start = &bytes[..bytes.len().min(SAMPLE_BYTES)];
        let escape = Escape::of(start, delimiter.0, 10 * SAMPLE_ROWS);
        let mut reading = Reading { delimiter, rows: Vec::new(), misplaced_quotes: 0 };
        let mut row = Row::default();
        let mut misplaced_quotes = 0;
        let mut lines = 0;
        for field in Scanner::new(bytes, 0, delimiter.0, escape).fields(bytes) {
            row.add(field, text);
            misplaced_quotes += usize::from(!field.is_well_formed());
            if !field.ends_row {
                continue;
            }
            let follows_blank = row.width == 1 && row.text.trim().is_empty();
            let ended = std::mem::replace(&mut row, Row { follows_blank, ..Row::default() });
            if !follows_blank && !is_comment(ended.text) {
                reading.misplaced_quotes += misplaced_quotes;
                reading.rows.push(ended);
            }
            misplaced_quotes = 0;
            lines += 1;
            if reading.rows.len() == SAMPLE_ROWS || lines == 100 * SAMPLE_ROWS {
                break;
            }
        }
        reading
    }

    fn first_split(&self) -> Option<usize> {
        self.rows.iter().position(|row| row.width > 1)
    }

    /// The rows from the first that is split.
    fn table(&self) -> &[Row<'a>] {
        &self.rows[self.first_split().unwrap_or(0)..]
    }

    fn split_rows(&self) -> usize {
        self.rows.iter().filter(|row| row.width > 1).count()
    }

    /// The most rows that have one width above 1.
    fn agreeing_rows(&self) -> usize {
        let mut widths: Vec<_> =
            self.rows.iter().map(|row| row.width).filter(|&width| width > 1).collect();
        widths.sort_unstable();
        widths.chunk_by(|a, b| a == b).map(<[usize]>::len).max().unwrap_or(0)
    }

    /// Whether this splits a header that the other does not, and the other's rows too. A title with a comma is no such
    /// header, because the comma then fails to split the real one, or leaves the real delimiter in its fields.
    fn has_header_over(&self, other: &Reading) -> bool {
        let mixed = |reading: &Reading| reading.rows.iter().filter(|row| row.is_mixed).count();
        let table = self.table();
        let others_start = other.table()[0].start;
        let same_row = table.iter().rfind(|row| row.start <= others_start);
        table[0].start < others_start
            && same_row.is_some_and(|row| row.width > 1)
            && 10 * self.split_rows() >= 8 * table.len()
            && mixed(self) <= mixed(other)
    }

    /// Whether the unsplit row at the top is the header of one column, rather than the title of a table.
    fn is_one_column(&self) -> bool {
        let table = self.table();
        let above = self.rows.len() - table.len();
        let split = || table.iter().filter(|row| row.width > 1);
        if above == 0 {
            return false;
        }
        let amounts = split().filter(|row| is_amount(row.text)).count();
        if is_amount(table[0].text) && 10 * amounts >= 9 * self.split_rows() {
            return true;
        }
        let spaced = format!("{} ", self.delimiter);
        let is_prose = split().all(|row| row.text.matches(&spaced).count() == row.width - 1);
        let is_ragged = 2 * self.agreeing_rows() <= table.len() && self.split_rows() < table.len();
        !table[0].follows_blank
            && !split().any(|row| row.has_number || row.text.contains('"'))
            && ((is_prose && above == 1) || is_ragged)
    }
}

impl<'a> Row<'a> {
    fn add(&mut self, field: Field, text: &'a str) {
        if self.width == 0 {
            self.start = field.start;
        }
        self.text = &text[self.start..field.end];
        self.width += 1;
        let own = &text[field.range()];
        if is_number(own) {
            self.has_number = true;
        } else if !matches!(field.form, Form::Quoted { .. }) {
            self.is_mixed |= Delimiter::any_in(own);
        }
    }
}

/// Whether a whole line is a number, perhaps with a unit.
fn is_amount(line: &str) -> bool {
    !line.contains('\t') && is_number(line.trim_end().trim_end_matches(char::is_alphabetic))
}
