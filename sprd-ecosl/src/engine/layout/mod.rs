//! The tables in the loaded files: their headers, and what below a header deserves a warning.
//!
//! It goes by the files as they were loaded, so nothing is worked out twice.

mod header;
mod label;
mod names;
mod oddities;

use foldhash::{HashMap, HashSet};

use self::header::Headers;
pub(super) use self::header::above as header_above;
use self::oddities::{Oddity, Survey};
use super::area::Area;
use super::sheet::{File, Sheet};
use crate::report::{Report, excerpt};

/// What has been found out about one file.
#[derive(Default)]
pub(super) struct Layout {
    headers: Headers,
    /// By the name as the program spells it.
    columns: HashMap<String, Area>,
    /// By the header's row.
    surveys: HashMap<u32, Survey>,
    reported: HashSet<Oddity>,
}

impl Layout {
    /// The cells below a header. The warnings about them that have not been given yet are added to `warnings`.
    pub fn column(
        &mut self,
        sheet: &Sheet,
        file: &File,
        name: &str,
        warnings: &mut Vec<Report>,
    ) -> Result<Area, Report> {
        if let Some(&area) = self.columns.get(name) {
            return Ok(area);
        }
        let header = self.headers.find(&file.table, name)?;
        let survey =
            self.surveys.entry(header.row).or_insert_with(|| Survey::new(&file.table, header.row));
        let remains = |row: u32| {
            let mut loaded = file.table.filled_fields(row);
            loaded.any(|(column, _)| !sheet.get(file.position(row, column)).is_empty())
        };
        for oddity in survey.of_column(file, header, remains) {
            if self.reported.insert(oddity) {
                warnings.push(oddity.report(file));
            }
        }
        let cell = file.position(header.row, header.column);
        let below = Area::new((cell.row + 1, file.end_row() - 1), (cell.column, cell.column));
        self.columns.insert(name.into(), below);
        Ok(below)
    }
}

/// A warning if an area has rows of two files that have a column in different places.
pub(super) fn mixed_orders(files: &[File], area: Area) -> Option<Report> {
    let overlaps =
        |file: &&File| file.first_row <= area.last.row && area.first.row < file.end_row();
    let mut named = files.iter().filter(overlaps).filter_map(|file| {
        Some((file, header::names_in(&file.table, header::likely_row(&file.table)?)))
    });
    let (first, first_names) = named.next()?;
    named.find_map(|(other, names)| {
        let pairs = names.iter().filter_map(|(name, there)| Some((first_names.get(name)?, there)));
        let (here, there) = pairs
            .filter(|(here, there)| here.column != there.column)
            .filter(|(here, there)| {
                area.has_column(here.column + 1) || area.has_column(there.column + 1)
            })
            .min_by_key(|(here, _)| here.column)?;
        let name = first.table.text_at(here.row, here.column);
        let report = different_places(name, (first, here.column + 1), (other, there.column + 1));
        Some(report.note("the output has each file's rows as they are, so its columns are mixed"))
    })
}

/// Says that a name heads different columns of the sheet in two files.
pub(super) fn different_places(name: &str, one: (&File, u32), other: (&File, u32)) -> Report {
    let [one, other] =
        [one, other].map(|(file, column)| format!("column {column} in `{}`", file.table.name));
    let name = excerpt(name.trim());
    Report::new(format!("\"{name}\" is {one}, but {other}")).help(format!(
        "`field(c, \"{name}\")` finds it in the row of any cell c, whatever its file"
    ))
}
