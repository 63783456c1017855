//! The files that a sheet starts with.

use std::rc::Rc;

use crate::engine::area::{Area, Position};
use crate::engine::csv::{DecimalMark, Marks, Table, field};
use crate::engine::number::Number;
use crate::engine::stop::Result;
use crate::engine::value::Value;
use crate::report::{Report, excerpt};

/// A file, and where it lies in the sheet.
#[derive(Debug)]
pub(in crate::engine) struct File {
    pub table: Rc<Table>,
    pub marks: Marks,
    pub first_row: u32,
}

impl File {
    /// The row after the file's last.
    #[inline]
    pub fn end_row(&self) -> u32 {
        self.first_row + self.table.height()
    }

    /// The place of a field, whose row and column in the file count from 0.
    pub fn position(&self, row: u32, column: u32) -> Position {
        Position { row: self.first_row + row, column: column + 1 }
    }

    /// The field in a cell of one of this file's rows, if it is filled.
    #[inline(always)]
    pub fn get(&self, Position { row, column }: Position) -> Option<Value> {
        let column = column.checked_sub(1)?;
        let index = self.table.filled_index(row - self.first_row, column)?;
        Some(Value::Field(self.marks.of(&self.table, column), index, Rc::clone(&self.table)))
    }

    #[inline]
    pub fn is_filled(&self, Position { row, column }: Position) -> bool {
        column > 0 && self.table.filled_index(row - self.first_row, column - 1).is_some()
    }

    /// The number in a field, whose row and column in the file count from 0.
    pub fn number(&self, row: u32, column: u32) -> Option<Number> {
        let index = self.table.filled_index(row, column)?;
        field::number(self.table.field(index), self.marks.of(&self.table, column))
    }

    /// The warnings about fields that were read with a decimal point for want of evidence.
    pub fn doubts(&self) -> impl Iterator<Item = Report> {
        self.marks.doubts.iter().map(|&(row, column)| {
            let text = self.table.text_at(row, column);
            let read =
                |mark| field::number(text, mark).map(|it| it.to_string()).unwrap_or_default();
            let report = Report::new(format!(
                "`{}` in cell {} is read as {}, but with a decimal comma it is {}",
                excerpt(text.trim()),
                self.position(row, column),
                read(DecimalMark::Point),
                read(DecimalMark::Comma),
            ));
            report
                .note(format!(
                    "it is from {}",
                    self.table.place(self.table.row(row).start + column)
                ))
                .help("say which with `--decimal point` or `--decimal comma`")
        })
    }

    /// Visits the filled fields in an area that is one column wide. Most are, and need no [`Filled`].
    #[inline]
    pub fn for_each_in_column(
        &self,
        area: Area,
        visit: &mut impl FnMut(Position, Value) -> Result<()>,
    ) -> Result<()> {
        let Some(column) = area.first.column.checked_sub(1) else { return Ok(()) };
        let first = area.first.row.saturating_sub(self.first_row);
        let end = self.table.height().min(area.last.row + 1 - self.first_row);
        for row in first..end {
            if let Some(index) = self.table.filled_index(row, column) {
                let mark = self.marks.of(&self.table, column);
                visit(
                    self.position(row, column),
                    Value::Field(mark, index, Rc::clone(&self.table)),
                )?;
            }
        }
        Ok(())
    }

    /// The filled fields in an area, row by row.
    pub fn filled(&self, area: Area) -> Filled<'_> {
        let row = area.first.row.max(self.first_row);
        Filled { file: self, area, next: Position { row, column: area.first.column } }
    }
}

pub(in crate::engine) struct Filled<'a> {
    file: &'a File,
    area: Area,
    next: Position,
}

impl Iterator for Filled<'_> {
    type Item = (Position, Value);

    #[inline(always)]
    fn next(&mut self) -> Option<(Position, Value)> {
        let Filled { file, area, next } = self;
        while next.row <= area.last.row && next.row < file.end_row() {
            let width = file.table.row_width(next.row - file.first_row);
            while next.column <= area.last.column.min(width) {
                let position = *next;
                next.column += 1;
                if let Some(value) = file.get(position) {
                    return Some((position, value));
                }
            }
            *next = Position { row: next.row + 1, column: area.first.column };
        }
        None
    }
}
