//! The sheet at the end of a run.

use std::io::Write;

use super::Error;
use crate::engine::csv::Export;
use crate::engine::operators::Term;
use crate::engine::sheet::{Position, Sheet};

/// The sheet as a program left it. [`Job`](super::Job) has an example.
#[derive(Debug)]
pub struct Outcome {
    pub(super) sheet: Sheet,
    pub(super) export: Export,
    pub(super) max_cells: usize,
}

impl Outcome {
    /// The text of a cell, which is `""` if it is empty.
    pub fn text(&self, row: u32, column: u32) -> String {
        self.sheet.get(Position { row, column }).text().into_owned()
    }

    /// The number in a cell, if it holds one.
    pub fn number(&self, row: u32, column: u32) -> Option<f64> {
        self.sheet.get(Position { row, column }).as_number().map(|number| number.to_f64())
    }

    /// Writes the sheet, or the range that the program gave to `output`, as CSV.
    ///
    /// # Errors
    ///
    /// Fails if the writer does, or if there would be more fields than the limit on cells.
    pub fn write_csv(&self, writer: impl Write) -> Result<(), Error> {
        let (area, limit) = (self.export.area, self.max_cells);
        if area.len() > limit as u64 {
            let (first, last) = (area.first, area.last);
            return Err(Error::plain(&format!(
                "writing {first} to {last} passes the limit of {limit} cells that `--max-cells` sets"
            )));
        }
        self.export.write(&self.sheet, writer).map_err(Error::output)
    }
}
