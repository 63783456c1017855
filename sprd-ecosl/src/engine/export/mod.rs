//! The sheet as a CSV file: a new one, or the input again in its own form.

mod field;
mod in_place;
mod splice;

use std::io::{self, Write};

use self::field::Quoting;
use super::area::{Area, Position};
use super::csv::delimiter::{self, SAMPLE_ROWS};
use super::csv::scanner::Escape;
use super::csv::{DecimalMark, Delimiter, Dialect, Original};
use super::sheet::Sheet;
use super::stop::{Result, Stop};

/// Rows are handed to the writer about this many bytes at a time.
const CHUNK: usize = 64 << 10;

/// What is to be written, and how.
#[derive(Debug)]
pub(super) struct Export {
    pub area: Area,
    pub dialect: Dialect,
    pub raw_text: bool,
    pub max_cells: usize,
    /// The only input, if that is to be written in its own form.
    pub original: Option<Original>,
}

impl Export {
    pub fn write(&self, sheet: &Sheet, output: &mut dyn Write) -> Result<()> {
        if let Some(original) = &self.original {
            let bytes = in_place::rewrite(sheet, original, self.raw_text, self.max_cells)?;
            return output.write_all(&bytes).and_then(|()| output.flush()).map_err(Stop::output);
        }
        if self.area.len() > self.max_cells as u64 {
            let Area { first, last } = self.area;
            return Err(Stop::new(format!(
                "writing {first} to {last} passes the limit of {} cells that `--max-cells` sets",
                self.max_cells,
            )));
        }
        Rows::new(self, sheet).write(output).map_err(Stop::output)
    }
}

/// The rows of a new file, in the manner of the first input.
struct Rows<'a> {
    export: &'a Export,
    sheet: &'a Sheet,
    quoting: Quoting,
}

impl<'a> Rows<'a> {
    fn new(export: &'a Export, sheet: &'a Sheet) -> Self {
        let first = sheet.files().first();
        let delimiter = export.dialect.delimiter.or(first.map(|file| file.table.delimiter));
        let quoting = Quoting {
            delimiter: delimiter.unwrap_or(Delimiter::COMMA),
            escape: Escape::Doubled,
            hides_candidates: export.area.width() == 1,
        };
        Rows { export, sheet, quoting }
    }

    /// The first call surveys every column.
    fn mark(&self) -> DecimalMark {
        let usual = || self.sheet.files().first().map(|file| file.marks.usual(&file.table));
        self.export.dialect.decimal.or_else(usual).unwrap_or(DecimalMark::Point)
    }

    fn write(mut self, output: &mut dyn Write) -> io::Result<()> {
        let mut text = String::new();
        let area = self.export.area;
        let rows = (area.first.row..=area.last.row).take_while(|_| area.len() > 0);
        let sample = |rows_of: &Rows| {
            let mut text = String::new();
            rows.clone().take(2 * SAMPLE_ROWS).for_each(|row| rows_of.push(row, &mut text));
            text
        };
        if self.misleads(&sample(&self)) {
            self.quoting.hides_candidates = true;
        }
        let start = sample(&self);
        if delimiter::declaration(&start).is_some() || self.misleads(&start) {
            text = format!("sep={}\n", self.quoting.delimiter);
        }
        for row in rows.clone() {
            self.push(row, &mut text);
            if text.len() >= CHUNK {
                output.write_all(text.as_bytes())?;
                text.clear();
            }
        }
        output.write_all(text.as_bytes())?;
        output.flush()
    }

    /// Whether a reader would split these rows at another character than the delimiter.
    fn misleads(&self, start: &str) -> bool {
        let own = self.quoting.delimiter;
        // Whoever has named an unusual one will name it again.
        let is_known =
            self.export.dialect.delimiter.is_some() && !Delimiter::CANDIDATES.contains(&own);
        !is_known
            && self.export.area.width() > 1
            && !start.is_empty()
            && delimiter::detect(start).delimiter != own
    }

    fn push(&self, row: u32, text: &mut String) {
        let Area { first, last } = self.export.area;
        for column in first.column..=last.column {
            let cell = Position { row, column };
            let value;
            let field = match self.sheet.untouched_field(cell).filter(|it| field::is_verbatim(it)) {
                Some(loaded) => loaded.into(),
                None => {
                    value = self.sheet.get(cell);
                    let field = field::text(&value, || self.mark());
                    if self.export.raw_text { field } else { field::guarded(&value, field) }
                }
            };
            // A blank line would be no row to most readers.
            self.quoting.push(&field, field.is_empty() && first.column == last.column, text);
            text.push(if column == last.column { '\n' } else { self.quoting.delimiter.0.into() });
        }
    }
}

/// All that `--output` writes unless the program chooses a range.
pub(super) fn used_area(sheet: &mut Sheet) -> Result<Area> {
    let widest = sheet.files().iter().map(|file| file.table.width()).max().unwrap_or(0);
    let mut area = Area::new((1, sheet.rows()?), (1, sheet.columns()?.max(widest)));
    let Position { row: last_row, column: last_column } = area.last;
    for edge in [Area::new((0, 0), (0, last_column)), Area::new((0, last_row), (0, 0))] {
        sheet.for_each_filled(edge, |Position { row, column }, _| {
            area.first.row = area.first.row.min(row);
            area.first.column = area.first.column.min(column);
            Ok(())
        })?;
    }
    Ok(area)
}
