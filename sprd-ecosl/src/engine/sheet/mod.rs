//! The sheet: loaded files, which never change, under the cells that the program has written.

mod extent;
mod journal;
mod loaded;
mod members;
mod written;

use std::collections::BTreeMap;
use std::rc::Rc;

use self::extent::Extent;
use self::journal::Journal;
pub(super) use self::loaded::File;
use self::written::Written;
use super::area::{Area, MAX_COORDINATE, Position};
use super::csv::{Marks, Table};
use super::meter::Charge;
use super::stop::{Result, Stop};
use super::value::Value;

#[derive(Debug, Default)]
pub(super) struct Sheet {
    files: Vec<File>,
    /// An empty value here hides a loaded field.
    written: Written,
    rows: Extent,
    columns: Extent,
    filled: Charge,
    most_cells: usize,
    /// No cell below this row has ever been filled.
    lowest_row: u32,
    journal: Journal,
}

impl Sheet {
    /// Places a file below those before it. Nothing has been written yet.
    pub fn stack(&mut self, mut table: Table, marks: Marks) -> Result<&File> {
        let first_row = self.files.last().map_or(1, File::end_row);
        if table.height() > MAX_COORDINATE + 1 - first_row {
            return Err(Stop::new(format!("a sheet has no more than {MAX_COORDINATE} rows")));
        }
        self.count_filled(table.filled())?;
        self.lowest_row = first_row + table.height() - 1;
        self.rows.fill(self.lowest_row);
        table.number = self.files.len();
        self.columns.fill(table.filled_width());
        self.files.push(File { table: Rc::new(table), marks, first_row });
        Ok(&self.files[self.files.len() - 1])
    }

    fn count_filled(&mut self, cells: usize) -> Result<()> {
        self.filled.add_cells(cells)?;
        self.most_cells = self.most_cells.max(self.filled.cells());
        Ok(())
    }

    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The most cells that have been filled at once. Emptying a loaded cell makes it no cheaper to pass.
    pub fn most_cells(&self) -> usize {
        self.most_cells
    }

    pub fn lowest_row(&self) -> u32 {
        self.lowest_row
    }

    pub fn journal(&self) -> &Journal {
        &self.journal
    }

    #[inline(always)]
    pub fn file_at(&self, row: u32) -> Option<&File> {
        let file = match self.files.as_slice() {
            [only] => only,
            files => files.get(files.partition_point(|file| file.end_row() <= row))?,
        };
        (file.first_row..file.end_row()).contains(&row).then_some(file)
    }

    #[inline(always)]
    fn loaded(&self, position: Position) -> Option<Value> {
        self.file_at(position.row)?.get(position)
    }

    #[inline(always)]
    pub fn get(&self, position: Position) -> Value {
        match self.written.get(position) {
            Some(value) => value.clone(),
            None => self.loaded(position).unwrap_or_default(),
        }
    }

    /// The field that a cell was loaded with, unless the program has written the cell.
    #[inline]
    pub fn untouched_field(&self, position: Position) -> Option<&str> {
        let file = self.file_at(position.row).filter(|_| self.written.get(position).is_none())?;
        Some(file.table.text_at(position.row - file.first_row, position.column.checked_sub(1)?))
    }

    pub fn set(&mut self, position: Position, value: Value) -> Result<()> {
        let is_loaded = self.file_at(position.row).is_some_and(|file| file.is_filled(position));
        let is_filled = !value.is_empty();
        self.journal.record(position);
        let replaced = if is_filled || is_loaded {
            self.written.insert(position, value)?
        } else {
            self.written.remove(position)
        };
        let was_filled = replaced.map_or(is_loaded, |replaced| !replaced.is_empty());
        if is_filled && !was_filled {
            self.count_filled(1)?;
            self.lowest_row = self.lowest_row.max(position.row);
            self.rows.fill(position.row);
            self.columns.fill(position.column);
        } else if was_filled && !is_filled {
            self.filled.release(1, 0);
            self.rows.clear(position.row);
            self.columns.clear(position.column);
        }
        Ok(())
    }

    /// Makes `cells`, which come row by row, the only filled cells of an area.
    pub fn replace(
        &mut self,
        area: Area,
        cells: impl IntoIterator<Item = (Position, Value)>,
    ) -> Result<()> {
        let mut stale = Vec::new();
        let mut charge = Charge::default();
        self.for_each_filled(area, |position, _| charge.push(&mut stale, position))?;
        let mut stale = stale.into_iter().peekable();
        for (position, value) in cells {
            while let Some(passed) = stale.next_if(|&old| old < position) {
                self.set(passed, Value::Empty)?;
            }
            stale.next_if_eq(&position);
            self.set(position, value)?;
        }
        stale.try_for_each(|position| self.set(position, Value::Empty))
    }

    /// Visits the cells of an area that are not empty, row by row, in time for those alone.
    #[inline]
    pub fn for_each_filled(
        &self,
        area: Area,
        mut visit: impl FnMut(Position, Value) -> Result<()>,
    ) -> Result<()> {
        if area.len() == 0 {
            return Ok(());
        }
        let first_file = self.files.partition_point(|file| file.end_row() <= area.first.row);
        let mut files =
            self.files[first_file..].iter().take_while(|file| file.first_row <= area.last.row);
        if area.width() == 1 && !self.written.may_have_column(area.first) {
            return files.try_for_each(|file| file.for_each_in_column(area, &mut visit));
        }
        let mut loaded = files.flat_map(|file| file.filled(area)).peekable();
        self.written.for_each(area, |position, value| {
            while let Some((before, field)) = loaded.next_if(|(field, _)| *field < position) {
                visit(before, field)?;
            }
            loaded.next_if(|(hidden, _)| *hidden == position);
            if value.is_empty() { Ok(()) } else { visit(position, value.clone()) }
        })?;
        loaded.try_for_each(|(position, field)| visit(position, field))
    }

    /// Visits the cells that the program has written, row by row, those that it has emptied too.
    pub fn for_each_written(
        &self,
        visit: impl FnMut(Position, &Value) -> Result<()>,
    ) -> Result<()> {
        self.written.for_each(Area::EVERYTHING, visit)
    }

    /// The highest row that holds a filled cell, or 0.
    pub fn rows(&mut self) -> Result<u32> {
        if self.rows.highest().is_none() {
            self.rows = self.count_lines(|position| position.row)?;
        }
        Ok(self.rows.highest().unwrap_or(0))
    }

    /// The highest column that holds a filled cell, or 0.
    pub fn columns(&mut self) -> Result<u32> {
        if self.columns.highest().is_none() {
            self.columns = self.count_lines(|position| position.column)?;
        }
        Ok(self.columns.highest().unwrap_or(0))
    }

    fn count_lines(&self, line: fn(Position) -> u32) -> Result<Extent> {
        let mut extent = Extent::Counted(BTreeMap::new());
        self.for_each_filled(Area::EVERYTHING, |position, _| {
            extent.fill(line(position));
            Ok(())
        })?;
        Ok(extent)
    }
}
