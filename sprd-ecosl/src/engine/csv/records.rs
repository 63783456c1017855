//! A text to the fields of a table, in the memory that the text already has.

use std::ops::Range;

use super::decode::Charged;
use super::scanner::{Escape, Field, Form, Scanner};
use super::table::{SEPARATOR, Table};
use crate::engine::meter;
use crate::engine::stop::{Result, Stop};
use crate::report::{Report, counted};

const ROWS_BETWEEN_REPORTS: usize = 1 << 12;

/// Takes bytes out of a text from left to right, moving what stays only when the next gap comes.
struct Squeezer {
    /// The bytes before this are where they belong.
    settled: usize,
    removed: usize,
}

impl Squeezer {
    #[inline]
    fn remove(&mut self, text: &mut [u8], gap: Range<usize>) {
        if self.removed > 0 {
            text.copy_within(self.settled..gap.start, self.settled - self.removed);
        }
        self.settled = gap.end;
        self.removed += gap.len();
    }

    /// Leaves only what a quoted field says.
    fn unquote(&mut self, text: &mut [u8], field: Field, escape: Escape) {
        let (open, close, end) = match field.form {
            Form::Quoted { open, close } => (open, close, field.end),
            Form::ClosesEarly { close } => (field.start, close, close + 1),
            _ => return,
        };
        self.remove(text, field.start..open + 1);
        let mut at = open + 1;
        while at < close {
            let is_escape = match text[at] {
                b'"' => true,
                b'\\' => escape == Escape::Backslash && matches!(text[at + 1], b'"' | b'\\'),
                _ => false,
            };
            if is_escape {
                self.remove(text, at..at + 1);
                at += 1;
            }
            at += 1;
        }
        self.remove(text, close..end);
    }
}

/// Fills a table with the records of a text from `start` on, and tells `progress` what share it has read.
///
/// It gives the warning about stray quotes, if there are any.
pub(super) fn split(
    Charged { content, charge }: Charged<String>,
    start: usize,
    table: &mut Table,
    progress: &mut dyn FnMut(f64),
) -> Result<Option<Report>> {
    if content.len() >= u32::MAX as usize - 1 {
        return Err(Stop::new("it is larger than 4 GiB"));
    }
    table.charge = charge;
    let mut text = content.into_bytes();
    let mut scanner = Scanner::new(&text, start, table.delimiter.0, table.escape);
    let mut squeezer = Squeezer { settled: start, removed: 0 };
    let mut starts = vec![start as u32];
    let mut first_stray = None;
    let mut strays = 0;
    let mut unclosed = None;
    while let Some(field) = scanner.next(&text) {
        if field.form != Form::Bare {
            let index = starts.len() as u32 - 1;
            match field.form {
                Form::Unclosed => unclosed = Some(index),
                Form::Stray => {
                    first_stray.get_or_insert(index);
                    strays += 1;
                }
                _ => squeezer.unquote(&mut text, field, table.escape),
            }
            table.has_quotes = true;
        }
        table.charge.push(&mut starts, (field.end + 1 - squeezer.removed) as u32)?;
        if field.ends_row {
            if let Some(line_break) = text.get_mut(field.end) {
                *line_break = SEPARATOR;
            }
            if scanner.position() > field.end + 1 {
                squeezer.remove(&mut text, field.end + 1..scanner.position());
            }
            table.charge.push(&mut table.rows, starts.len() as u32 - 1)?;
            if table.rows.len().is_multiple_of(ROWS_BETWEEN_REPORTS) {
                progress(field.end as f64 / text.len() as f64);
            }
        }
    }
    let length = text.len();
    squeezer.remove(&mut text, length..length);
    text.truncate(length - squeezer.removed);
    table.text = String::from_utf8(text).expect("only ASCII was taken out of UTF-8");
    table.starts = starts;

    if let Some(index) = unclosed {
        let message = format!("the quote that opens on line {} never closes", table.line(index));
        return Err(Report::new(message).help(QUOTING).into());
    }
    let warning = first_stray.map(|index| stray_quote(table, index, strays));
    table.finish();
    if meter::allow_string(length as u64).is_err() {
        meter::allow_string(table.longest_field().into())?;
    }
    Ok(warning)
}

const QUOTING: &str =
    "a field that holds a quote stands between quotes, with its own written `\"\"`";

fn stray_quote(table: &Table, first: u32, count: u64) -> Report {
    let place = table.place(first);
    let mut report = Report::new(format!(
        "a quote on {place} is not closed in its field, and is read as an ordinary character"
    ));
    if count > 1 {
        report.notes.push(format!("likewise for {}", counted(count - 1, "later quote")));
    }
    report.help(QUOTING)
}
