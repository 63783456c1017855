//! The sheet at the end of a run.

use std::io::Write;
use std::ops::RangeInclusive;

use super::error::{Error, Message};
use crate::engine::area::{Area, Position};
use crate::engine::export::{self, Export};
use crate::engine::layout;
use crate::engine::operators::Term;
use crate::engine::sheet::Sheet;

/// The sheet as a program left it. [`Job`](crate::Job) has an example.
#[derive(Debug)]
pub struct Outcome {
    pub(super) sheet: Sheet,
    pub(super) export: Export,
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
    /// Fails if the writer does, or if there would be more fields than the limit on cells. After
    /// [`Job::in_place`](crate::Job::in_place) it also fails, and writes nothing, if the input's encoding lacks a character.
    pub fn write_csv(&self, mut writer: impl Write) -> Result<(), Error> {
        self.export.write(&self.sheet, &mut writer).map_err(|stop| Error::of_stop(stop, "", ""))
    }

    /// The rows and the columns in use.
    #[doc(hidden)]
    pub fn extent(&mut self) -> Result<(RangeInclusive<u32>, RangeInclusive<u32>), Error> {
        let used = export::used_area(&mut self.sheet);
        let Area { first, last } = used.map_err(|stop| Error::of_stop(stop, "", ""))?;
        Ok((first.row..=last.row, first.column..=last.column))
    }

    /// Whether a new file should start with a byte order mark, as the first input did.
    #[doc(hidden)]
    pub fn wants_byte_order_mark(&self) -> bool {
        let first = self.sheet.files().first();
        self.export.original.is_none() && first.is_some_and(|file| file.table.has_byte_order_mark())
    }

    /// The warning about what [`Outcome::write_csv`] would write, if it deserves one.
    #[doc(hidden)]
    pub fn mixed_orders(&self) -> Option<Message> {
        let report = layout::mixed_orders(self.sheet.files(), self.export.area)?;
        Some(Message::new(report, "", ""))
    }
}
