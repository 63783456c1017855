//! One loaded file.

use std::ops::Range;

use super::delimiter::Delimiter;
use super::scanner::Escape;
use crate::engine::meter::Charge;
use crate::report::line_breaks;

/// What stands in [`Table::text`] for the line break after a row, so that only those inside quotes are left.
pub(super) const SEPARATOR: u8 = b',';

/// The fields of a file: their text with one byte between each two, and four bytes for each.
///
/// Rows, columns and fields count from 0, the fields through the whole file.
#[derive(Debug)]
pub struct Table {
    pub(in crate::engine) name: String,
    /// How many files come before it.
    pub(in crate::engine) number: usize,
    pub(in crate::engine) delimiter: Delimiter,
    pub(in crate::engine) escape: Escape,
    pub(super) has_quotes: bool,
    /// It starts with the file's byte order mark and `sep=` line.
    pub(super) text: String,
    /// Field `i` is `text[starts[i]..starts[i + 1] - 1]`.
    pub(super) starts: Vec<u32>,
    /// Row `r` has the fields `rows[r]..rows[r + 1]`.
    pub(super) rows: Vec<u32>,
    width: u32,
    filled_width: u32,
    pub(super) charge: Charge,
}

impl Table {
    pub(super) fn new(name: String, delimiter: Delimiter, escape: Escape) -> Table {
        Table {
            name,
            number: 0,
            delimiter,
            escape,
            has_quotes: false,
            text: String::new(),
            starts: Vec::new(),
            rows: vec![0],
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
            let width = self.row_width(row);
            if width > self.filled_width {
                self.width = self.width.max(width);
                self.filled_width = self.filled_width.max(self.filled_row_width(row));
            }
        }
    }

    pub(crate) fn has_byte_order_mark(&self) -> bool {
        self.text[..self.starts[0] as usize].starts_with('\u{feff}')
    }

    #[inline]
    pub(crate) fn height(&self) -> u32 {
        self.rows.len() as u32 - 1
    }

    /// The most fields in a row, empty ones included.
    pub(crate) fn width(&self) -> u32 {
        self.width
    }

    /// The indexes of a row's fields.
    #[inline]
    pub(crate) fn row(&self, row: u32) -> Range<u32> {
        self.rows[row as usize]..self.rows[row as usize + 1]
    }

    #[inline]
    pub(crate) fn row_width(&self, row: u32) -> u32 {
        self.row(row).len() as u32
    }

    /// The number of a row's fields up to its last that is filled.
    pub(crate) fn filled_row_width(&self, row: u32) -> u32 {
        self.row(row).rposition(|index| self.is_filled(index)).map_or(0, |last| last as u32 + 1)
    }

    pub(crate) fn filled_width(&self) -> u32 {
        self.filled_width
    }

    /// The number of fields that are not empty.
    pub(crate) fn filled(&self) -> usize {
        let lengths = self.starts.iter().zip(&self.starts[1..]).map(|(start, next)| next - start);
        lengths.map(|length| u32::from(length > 1)).sum::<u32>() as usize
    }

    pub(super) fn longest_field(&self) -> u32 {
        self.starts.array_windows().map(|[start, next]| next - start - 1).max().unwrap_or(0)
    }

    #[inline]
    fn is_filled(&self, index: u32) -> bool {
        !self.span(index).is_empty()
    }

    /// The index of the field in a row and column, unless it is missing or empty.
    #[inline]
    pub(crate) fn filled_index(&self, row: u32, column: u32) -> Option<u32> {
        self.row(row).nth(column as usize).filter(|&index| self.is_filled(index))
    }

    /// The text in a row and column, which is `""` if the row is too short.
    #[inline]
    pub(crate) fn text_at(&self, row: u32, column: u32) -> &str {
        self.row(row).nth(column as usize).map_or("", |index| self.field(index))
    }

    /// The columns and texts of a row's filled fields.
    #[inline]
    pub(crate) fn filled_fields(&self, row: u32) -> impl Iterator<Item = (u32, &str)> + Clone {
        (0..).zip(self.row(row).map(|index| self.field(index))).filter(|(_, text)| !text.is_empty())
    }

    #[inline(always)]
    fn span(&self, index: u32) -> Range<usize> {
        self.starts[index as usize] as usize..self.starts[index as usize + 1] as usize - 1
    }

    #[inline(always)]
    pub(crate) fn field(&self, index: u32) -> &str {
        &self.text[self.span(index)]
    }

    /// The same without the check for whole characters, for a pass over every row.
    #[inline(always)]
    pub(crate) fn bytes(&self, index: u32) -> &[u8] {
        &self.text.as_bytes()[self.span(index)]
    }

    /// [`Table::bytes`] for each of a row's fields.
    #[inline(always)]
    pub(crate) fn row_bytes(&self, row: u32) -> impl Iterator<Item = &[u8]> {
        let Range { start, end } = self.row(row);
        let bounds = self.starts[start as usize..=end as usize].array_windows();
        bounds.map(|&[start, next]| &self.text.as_bytes()[start as usize..next as usize - 1])
    }

    /// The 16 bytes from a field's start, and its length. Copying a fixed number of bytes needs no call.
    #[inline]
    pub(crate) fn window(&self, index: u32) -> Option<(&[u8; 16], usize)> {
        let span = self.span(index);
        Some((self.text.as_bytes()[span.start..].first_chunk()?, span.len()))
    }

    /// The row that has a field.
    pub(crate) fn row_of(&self, index: u32) -> u32 {
        let if_rectangular = index / self.width.max(1);
        if if_rectangular < self.height() && self.row(if_rectangular).contains(&index) {
            return if_rectangular;
        }
        self.rows.partition_point(|&start| start <= index) as u32 - 1
    }

    /// The line on which a field starts. It takes time for all the text before it.
    pub(super) fn line(&self, index: u32) -> usize {
        let before = &self.text[..self.starts[index as usize] as usize];
        1 + self.row_of(index) as usize + line_breaks(before)
    }

    /// The file and line of a field, for a message.
    pub(crate) fn place(&self, index: u32) -> String {
        format!("line {} of `{}`", self.line(index), self.name)
    }

    /// The file and line of a row, for a message.
    pub(crate) fn place_of_row(&self, row: u32) -> String {
        self.place(self.row(row).start)
    }
}
