//! Finding a column by its header.

use foldhash::HashMap;

use super::names::{normalise, typeable};
use crate::engine::area::Position;
use crate::engine::csv::{Table, field};
use crate::engine::sheet::File;
use crate::report::{Report, excerpt};

/// The rows among which a header outranks a title or a comment that has the same name.
const TOP_ROWS: usize = 20;

/// The rows whose names are remembered.
const MAX_REMEMBERED: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub row: u32,
    pub column: u32,
    /// A later column of the same name.
    pub second: Option<u32>,
}

/// The names in the first rows of one file, so that finding every column of a wide file takes linear time.
#[derive(Default)]
pub(super) struct Headers(HashMap<u32, HashMap<String, Header>>);

impl Headers {
    pub fn find(&mut self, table: &Table, name: &str) -> Result<Header, Report> {
        let key = normalise(name);
        let is_wide = |&row: &u32| table.filled_fields(row).nth(1).is_some();
        let wide_top_rows = (0..table.height()).take(TOP_ROWS).filter(is_wide);
        let first =
            wide_top_rows.chain(0..table.height()).find_map(|row| self.in_row(table, row, &key));
        let first = first.ok_or_else(|| missing(table, name))?;
        if !is_comment(table, first.row) {
            return Ok(first);
        }
        let below = uncommented(table, first.row).find_map(|row| self.in_row(table, row, &key));
        Ok(below.unwrap_or(first))
    }

    fn in_row(&mut self, table: &Table, row: u32, key: &str) -> Option<Header> {
        if !self.0.contains_key(&row) && self.0.len() < MAX_REMEMBERED {
            self.0.insert(row, names_in(table, row));
        }
        if let Some(names) = self.0.get(&row) {
            return names.get(key).copied();
        }
        let mut named = table.filled_fields(row).filter(|&(_, text)| is_named(text, key));
        let (column, _) = named.next()?;
        Some(Header { row, column, second: named.next().map(|(column, _)| column) })
    }
}

/// Whether a text has this normalised form. Most are told from it by their first letter.
fn is_named(text: &str, key: &str) -> bool {
    let differs_at_once = matches!((text.as_bytes(), key.as_bytes()), ([own, ..], [wanted, ..])
        if own.is_ascii_graphic() && wanted.is_ascii() && own.to_ascii_lowercase() != *wanted);
    !differs_at_once && normalise(text) == key
}

pub(super) fn names_in(table: &Table, row: u32) -> HashMap<String, Header> {
    let mut names = HashMap::default();
    for (column, text) in table.filled_fields(row) {
        let header = names.entry(normalise(text)).or_insert(Header { row, column, second: None });
        if header.column != column {
            header.second.get_or_insert(column);
        }
    }
    names
}

/// Whether a row starts with `#`, other than in a spreadsheet's error such as `#N/A`.
#[inline(always)]
pub(super) fn is_comment(table: &Table, row: u32) -> bool {
    let first = table.bytes(table.row(row).start);
    let is_error = || {
        matches!(
            first,
            b"#N/A" | b"#REF!" | b"#VALUE!" | b"#NAME?" | b"#DIV/0!" | b"#NUM!" | b"#NULL!"
        )
    };
    first.starts_with(b"#") && !is_error()
}

/// The first few rows from this one on that are no comments.
fn uncommented(table: &Table, from: u32) -> impl Iterator<Item = u32> {
    (from..table.height()).filter(|&row| !is_comment(table, row)).take(TOP_ROWS)
}

/// The likely header of the column that a loaded cell is in.
pub(in crate::engine) fn above(file: &File, cell: Position) -> Option<&str> {
    let row = likely_row(&file.table).filter(|&row| file.first_row + row < cell.row)?;
    let index = file.table.filled_index(row, cell.column.checked_sub(1)?)?;
    Some(file.table.field(index).trim())
}

/// The first of the top rows that has the most strings. A comment needs more than any other row.
pub(super) fn likely_row(table: &Table) -> Option<u32> {
    let strings =
        |row| table.filled_fields(row).filter(|(_, text)| !field::is_number(text)).count();
    let rows: Vec<_> = uncommented(table, 0).chain((0..table.height()).take(TOP_ROWS)).collect();
    rows.into_iter().rev().max_by_key(|&row| strings(row)).filter(|&row| strings(row) > 0)
}

fn missing(table: &Table, name: &str) -> Report {
    const LISTED: usize = 30;
    let report = Report::new(format!("`{}` has no column \"{}\"", table.name, excerpt(name)));
    let Some(row) = likely_row(table) else {
        return report.note(if table.height() == 0 { "it is empty" } else { "it has no headers" });
    };
    let headers: Vec<_> = table.filled_fields(row).map(|(_, text)| typeable(text)).collect();
    let mut listed: Vec<_> = headers.iter().take(LISTED).map(|it| format!("\"{it}\"")).collect();
    if headers.len() > LISTED {
        listed.push("…".into());
    }
    let report = report.note(format!("its headers seem to be {}", listed.join(", ")));
    if table.filled_width() == 1 && headers.iter().any(|header| header.contains(name)) {
        return report.help("if these are several columns, `--delimiter` says what divides them");
    }
    report.suggest(name, headers.iter().map(String::as_str))
}
