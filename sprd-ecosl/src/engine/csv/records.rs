//! Text to records and fields.
//!
//! This drives the csv crate's state machine, `csv-core`, directly. The crate's own reader drops
//! blank lines and accepts a quote that never closes; here the one is a row and the other an error.

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

use super::{Delimiter, Table};
use crate::engine::meter;
use crate::engine::stop::{Result, Stop};
use crate::report::{Report, line_breaks};

pub(super) struct Records<'a> {
    reader: Reader,
    input: &'a [u8],
    ends: [usize; 256],
    in_record: bool,
    after_cr: bool,
}

/// What one call of [`Records::read`] did.
pub(super) struct Step<'a> {
    /// The bytes of text that were written.
    pub written: usize,
    /// The ends of the fields that were completed, as offsets into the record's text.
    pub ends: &'a [usize],
    pub record: Record,
}

pub(super) enum Record {
    Continues,
    Ended,
    /// The input ended inside quotes.
    Unclosed,
    NoMore,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, delimiter: Delimiter) -> Self {
        let mut reader = ReaderBuilder::new().delimiter(delimiter.0).build();
        // It skips a blank line, and so stops looking for a byte order mark.
        reader.read_field(b"\n", &mut [0]);
        Records { reader, input: text.as_bytes(), ends: [0; _], in_record: false, after_cr: false }
    }

    /// Writes the text of some or all of the next record's fields, without quotes, to `output`.
    #[inline]
    pub fn read(&mut self, output: &mut [u8]) -> Step<'_> {
        if !self.in_record {
            if let (true, [b'\n', rest @ ..]) = (self.after_cr, self.input) {
                self.input = rest;
            }
            match self.input {
                [] => return Step { written: 0, ends: &[], record: Record::NoMore },
                [end @ (b'\n' | b'\r'), rest @ ..] => {
                    (self.input, self.after_cr) = (rest, *end == b'\r');
                    return Step { written: 0, ends: &[], record: Record::Ended };
                }
                _ => {}
            }
        }
        // A line break ends the last record unless a quote is open.
        let is_last = self.input.is_empty();
        let input = if is_last { b"\n" } else { self.input };
        let (result, read, written, fields) =
            self.reader.read_record(input, output, &mut self.ends);
        self.after_cr = input[..read].ends_with(b"\r");
        self.input = self.input.get(read..).unwrap_or_default();
        self.in_record = result != ReadRecordResult::Record;
        let record = match (self.in_record, is_last) {
            (false, _) => Record::Ended,
            (true, false) => Record::Continues,
            (true, true) => Record::Unclosed,
        };
        Step { written, ends: &self.ends[..fields], record }
    }
}

/// Fills a table with the records of a text, and tells `progress` how many bytes it has read.
pub(super) fn split(text: &str, table: &mut Table, progress: &mut dyn FnMut(usize)) -> Result<()> {
    const ROWS_BETWEEN_REPORTS: usize = 1 << 12;
    if text.len() >= u32::MAX as usize {
        return Err(Stop::new("it is larger than 4 GiB"));
    }
    table.charge.add_bytes(text.len())?;
    let mut fields = vec![0; text.len() + 1];
    let mut records = Records::new(text, table.delimiter);
    let (mut record_start, mut length) = (0, 0);
    loop {
        let step = records.read(&mut fields[length..]);
        length += step.written;
        table.charge.reserve(&mut table.ends, step.ends.len())?;
        table.ends.extend(step.ends.iter().map(|end| (record_start + end) as u32));
        match step.record {
            Record::Continues => continue,
            Record::Ended => table.charge.push(&mut table.rows, table.ends.len() as u32 - 1)?,
            Record::Unclosed => return Err(unclosed(table, &fields)),
            Record::NoMore => break,
        }
        if table.rows.len().is_multiple_of(ROWS_BETWEEN_REPORTS) {
            progress(text.len() - records.input.len());
        }
        record_start = length;
    }
    fields.truncate(length);
    table.text = String::from_utf8(fields).expect("only ASCII was taken out of UTF-8");
    table.finish();
    meter::allow_string(table.longest_field() as u64)
}

fn unclosed(table: &Table, fields: &[u8]) -> Stop {
    let field_start = table.ends.last().map_or(0, |&end| end as usize);
    let before = String::from_utf8_lossy(&fields[..field_start]);
    let line = table.first_line + table.height() as usize + line_breaks(&before);
    Report::new(format!("the quote that opens on line {line} never closes"))
        .help("inside a quoted field, a quote is written `\"\"`")
        .into()
}
