//! Finding a column by its header.

use super::{DecimalMark, Table, field};
use crate::engine::sheet::{Area, File, Position};
use crate::report::{Report, excerpt};

/// The rows among which a header outranks a title of the same name.
const TOP_ROWS: u32 = 20;

/// The form in which names are compared.
pub(in crate::engine) fn normalise(name: &str) -> String {
    name.trim().chars().flat_map(fold).collect()
}

/// Through upper case, so that `ß` matches `SS` and both small sigmas match `Σ`.
fn fold(character: char) -> impl Iterator<Item = char> {
    character.to_uppercase().flat_map(char::to_lowercase)
}

fn is_named(text: &str, normalised: &str) -> bool {
    text.trim().chars().flat_map(fold).eq(normalised.chars())
}

/// The cells below a header in one file, and the warnings about them.
pub(in crate::engine) fn column(file: &File, name: &str) -> Result<(Area, Vec<Report>), Report> {
    let (table, normalised) = (&*file.table, normalise(name));
    let columns_in = |row| {
        let named = table.filled_fields(row).filter(|(_, text)| is_named(text, &normalised));
        named.map(|(column, _)| column)
    };
    let wide_top_rows = top_rows(table).filter(|&row| table.filled_fields(row).nth(1).is_some());
    let (row, column) = (wide_top_rows.chain(0..table.height()))
        .find_map(|row| Some((row, columns_in(row).next()?)))
        .ok_or_else(|| missing(table, name))?;

    let header = file.position(row, column);
    let twice = columns_in(row).nth(1).map(|second| {
        let (name, second) = (excerpt(name), file.position(row, second));
        Report::new(format!("both {header} and {second} are headed \"{name}\"; the first is used"))
    });
    let warnings = [twice, overhang(table, row), total_row(file, row)];
    let below = Area::new((header.row + 1, file.end_row() - 1), (header.column, header.column));
    Ok((below, warnings.into_iter().flatten().collect()))
}

/// The likely header of the column that a loaded cell is in.
pub(in crate::engine) fn above(file: &File, cell: Position) -> Option<&str> {
    let row = likely_row(&file.table).filter(|&row| file.first_row + row < cell.row)?;
    let index = file.table.filled_index(row, cell.column.checked_sub(1)?)?;
    Some(file.table.field(index).trim())
}

fn top_rows(table: &Table) -> std::ops::Range<u32> {
    0..table.height().min(TOP_ROWS)
}

/// The first of the top rows that has the most strings.
fn likely_row(table: &Table) -> Option<u32> {
    let is_string = |text| field::number(text, DecimalMark::Point).is_none();
    let strings = |row| table.filled_fields(row).filter(|&(_, text)| is_string(text)).count();
    top_rows(table).rev().max_by_key(|&row| strings(row)).filter(|&row| strings(row) > 0)
}

fn missing(table: &Table, name: &str) -> Report {
    const LISTED: usize = 30;
    let mut report = Report::new(format!("`{}` has no column \"{}\"", table.name, excerpt(name)));
    let Some(row) = likely_row(table) else {
        report
            .notes
            .push(if table.height() == 0 { "it is empty" } else { "it has no headers" }.into());
        return report;
    };
    let headers = table.filled_fields(row).map(|(_, text)| text.trim());
    let mut listed: Vec<_> =
        headers.clone().take(LISTED).map(|header| format!("\"{}\"", excerpt(header))).collect();
    listed.extend(headers.clone().nth(LISTED).map(|_| "…".into()));
    report.notes.push(format!("its headers seem to be {}", listed.join(", ")));
    if table.filled_width() == 1 && headers.clone().any(|header| header.contains(name)) {
        return report.help("if these are several columns, `--delimiter` says what divides them");
    }
    report.suggest(name, headers)
}

/// A row longer than the header's means that the headers may stand over the wrong columns.
fn overhang(table: &Table, header: u32) -> Option<Report> {
    let width = Some(table.filled_row_width(header)).filter(|&own| own < table.filled_width())?;
    let row = (header + 1..table.height()).find(|&row| table.filled_row_width(row) > width)?;
    let report = Report::new(format!(
        "the header row ends at column {width}, but {} goes on to column {}",
        table.place(table.row(row).start),
        table.filled_row_width(row),
    ));
    Some(report.help("check that each header stands over its own column"))
}

fn total_row(file: &File, header: u32) -> Option<Report> {
    let last = Some(file.table.height() - 1).filter(|&last| last > header)?;
    let (column, text) = file.table.filled_fields(last).next()?;
    (is_named(text, "total") || is_named(text, "grand total")).then(|| {
        let (text, cell) = (excerpt(text.trim()), file.position(last, column));
        let place = file.table.place(file.table.row(last).start);
        Report::new(format!("this column includes a row of totals: {cell} is \"{text}\" ({place})"))
            .help(format!("to leave it out, use a range that ends at row {}", cell.row - 1))
    })
}
