//! The sheet as a CSV file.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{DecimalMark, Delimiter, Dialect};
use crate::engine::sheet::{Area, Position, Sheet};
use crate::engine::stop::Result;
use crate::engine::value::{Value, View};

/// What is to be written, and how.
#[derive(Debug)]
pub(in crate::engine) struct Export {
    pub area: Area,
    delimiter: Delimiter,
    mark: DecimalMark,
    raw_text: bool,
}

impl Export {
    /// Plans to write `range`, or else the whole sheet, in the manner of the first input.
    pub fn new(
        sheet: &mut Sheet,
        range: Option<Area>,
        dialect: Dialect,
        raw_text: bool,
    ) -> Result<Export> {
        let area = range.map_or_else(|| used_area(sheet), Ok)?;
        let first = sheet.files().first().map(|file| &file.table);
        let delimiter = dialect.delimiter.or(first.map(|table| table.delimiter));
        let mark = dialect.decimal.or(first.map(|table| table.usual_mark));
        Ok(Export {
            area,
            delimiter: delimiter.unwrap_or(Delimiter::COMMA),
            mark: mark.unwrap_or(DecimalMark::Point),
            raw_text,
        })
    }

    pub fn write(&self, sheet: &Sheet, output: impl Write) -> io::Result<()> {
        let Area { first, last } = self.area;
        let mut writer = csv::WriterBuilder::new().delimiter(self.delimiter.0).from_writer(output);
        for row in (first.row..=last.row).take_while(|_| self.area.len() > 0) {
            for column in first.column..=last.column {
                let value = sheet.get(Position { row, column });
                writer.write_field(self.field(&value).as_bytes()).map_err(into_io)?;
            }
            writer.write_record(None::<&[u8]>).map_err(into_io)?;
        }
        writer.flush()
    }

    fn field<'a>(&self, value: &'a Value) -> Cow<'a, str> {
        match (value, value.view()) {
            (Value::Float(_), _) if self.mark == DecimalMark::Comma => {
                value.text().replace('.', ",").into()
            }
            (_, View::Text(text)) if !self.raw_text && looks_like_formula(text) => {
                format!("'{text}").into()
            }
            (_, View::Text(text)) => text.into(),
            _ => value.spelling().map_or_else(|| value.text(), Cow::from),
        }
    }
}

fn looks_like_formula(text: &str) -> bool {
    text.len() >= 2 && text.starts_with(['=', '+', '-', '@', '\t', '\r'])
}

fn used_area(sheet: &mut Sheet) -> Result<Area> {
    let widest = sheet.files().iter().map(|file| file.table.width).max().unwrap_or(0);
    let mut area = Area::new((1, sheet.rows()?), (1, sheet.columns()?.max(widest)));
    let (rows, columns) = ((0, area.last.row), (0, area.last.column));
    for edge in [Area::new((0, 0), columns), Area::new(rows, (0, 0))] {
        sheet.for_each_filled(edge, |Position { row, column }, _| {
            area.first.row = area.first.row.min(row);
            area.first.column = area.first.column.min(column);
            Ok(())
        })?;
    }
    Ok(area)
}

/// Keeps the kind of an I/O error, by which a closed pipe is known.
fn into_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
