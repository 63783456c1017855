//! One loaded file.

use std::ops::Range;

use super::{DecimalMark, Delimiter, field};
use crate::engine::meter::Charge;
use crate::engine::value::Number;
use crate::report::line_breaks;

/// The fields of a file: their text end to end, and four bytes for each.
///
/// Rows, columns and fields count from 0, the fields through the whole file.
#[derive(Debug)]
pub struct Table {
    pub(super) name: String,
    pub(super) delimiter: Delimiter,
    /// The line of the file on which the first record starts.
    pub(super) first_line: usize,
    pub(super) text: String,
    /// Field `i` is `text[ends[i]..ends[i + 1]]`.
    pub(super) ends: Vec<u32>,
    /// Row `r` has the fields `rows[r]..rows[r + 1]`.
    pub(super) rows: Vec<u32>,
    /// One for each column.
    pub(super) marks: Vec<DecimalMark>,
    /// The mark that most columns with fractions have.
    pub(super) usual_mark: DecimalMark,
    /// The most fields in a row, empty ones included.
    pub(super) width: u32,
    filled_width: u32,
    pub(super) charge: Charge,
}

impl Table {
    pub(super) fn new(name: String, delimiter: Delimiter, first_line: usize) -> Table {
        Table {
            name,
            delimiter,
            first_line,
            text: String::new(),
            ends: vec![0],
            rows: vec![0],
            marks: Vec::new(),
            usual_mark: DecimalMark::Point,
            width: 0,
            filled_width: 0,
            charge: Charge::default(),
        }
    }

    /// Drops the empty rows at the end, and measures the rest.
    pub(super) fn finish(&mut self) {
        let last_filled = (0..self.height()).rfind(|&row| self.filled_row_width(row) > 0);
        self.rows.truncate(last_filled.map_or(1, |row| row as usize + 2));
        for row in 0..self.height() {
            self.width = self.width.max(self.row_width(row));
            self.filled_width = self.filled_width.max(self.filled_row_width(row));
        }
    }

    #[inline]
    pub(crate) fn height(&self) -> u32 {
        self.rows.len() as u32 - 1
    }

    /// The indexes of a row's fields.
    #[inline]
    pub(super) fn row(&self, row: u32) -> Range<u32> {
        self.rows[row as usize]..self.rows[row as usize + 1]
    }

    #[inline]
    pub(crate) fn row_width(&self, row: u32) -> u32 {
        self.row(row).len() as u32
    }

    /// The number of a row's fields up to its last that is filled.
    pub(super) fn filled_row_width(&self, row: u32) -> u32 {
        self.row(row).rposition(|index| self.is_filled(index)).map_or(0, |last| last as u32 + 1)
    }

    pub(crate) fn filled_width(&self) -> u32 {
        self.filled_width
    }

    /// The number of fields that are not empty.
    pub(crate) fn filled(&self) -> usize {
        self.ends.array_windows().filter(|[start, end]| start < end).count()
    }

    pub(super) fn longest_field(&self) -> u32 {
        self.ends.array_windows().map(|[start, end]| end - start).max().unwrap_or(0)
    }

    #[inline]
    fn is_filled(&self, index: u32) -> bool {
        self.ends[index as usize] < self.ends[index as usize + 1]
    }

    /// The index of the field in a row and column, unless it is missing or empty.
    #[inline]
    pub(crate) fn filled_index(&self, row: u32, column: u32) -> Option<u32> {
        self.row(row).nth(column as usize).filter(|&index| self.is_filled(index))
    }

    /// The columns and texts of a row's filled fields.
    #[inline]
    pub(super) fn filled_fields(&self, row: u32) -> impl Iterator<Item = (u32, &str)> + Clone {
        (0..).zip(self.row(row).map(|index| self.field(index))).filter(|(_, text)| !text.is_empty())
    }

    #[inline]
    pub(crate) fn field(&self, index: u32) -> &str {
        &self.text[self.ends[index as usize] as usize..self.ends[index as usize + 1] as usize]
    }

    pub(crate) fn number(&self, index: u32, mark: DecimalMark) -> Option<Number> {
        field::number(self.field(index), mark)
    }

    #[inline]
    pub(crate) fn mark(&self, column: u32) -> DecimalMark {
        self.marks[column as usize]
    }

    /// The file and line of a field, for a message.
    pub(crate) fn place(&self, index: u32) -> String {
        let row = self.rows.partition_point(|&start| start <= index) - 1;
        let breaks_in_quotes = line_breaks(&self.text[..self.ends[index as usize] as usize]);
        format!("line {} of `{}`", self.first_line + row + breaks_in_quotes, self.name)
    }
}
