//! Rows below a header that are probably no data: totals, comments, footers and further headers.

use super::header::{self, Header};
use super::label::{self, Label};
use super::names::normalise;
use crate::engine::csv::date::Written;
use crate::engine::csv::{Table, field};
use crate::engine::sheet::File;
use crate::report::{Report, counted, excerpt};

/// A footer starts within so many rows of the end, and so many rows above it show what the data is like.
const FOOTER_ROWS: u32 = 30;

/// A row's label is among its first filled fields.
const LABEL_FIELDS: usize = 3;

/// Each holds its row in the file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Oddity {
    NamedTwice { row: u32, first: u32, second: u32 },
    LongerThanHeader { row: u32, header: u32 },
    Total { row: u32, label: u32, later: usize },
    HeaderAgain { row: u32 },
    Footer { row: u32 },
    Comment { row: u32 },
}

/// What one pass over the rows below a header finds, for all its columns.
pub(super) struct Survey {
    overhang: Option<Oddity>,
    /// The rows that start with `#`, unless most do.
    comments: Vec<u32>,
    labelled: Vec<Labelled>,
    /// The rows at the end that do not start as the data does.
    footer: Vec<u32>,
}

struct Labelled {
    row: u32,
    column: u32,
    /// Otherwise it is a total only if its number is a sum.
    is_certain: bool,
}

impl Survey {
    pub fn new(table: &Table, header: u32) -> Survey {
        let mut labelled = Vec::new();
        let mut comments = Vec::new();
        for row in header + 1..table.height() {
            if header::is_comment(table, row) {
                comments.push(row);
            }
            let mut rank = 0;
            for (index, bytes) in table.row(row).zip(table.row_bytes(row)) {
                if label::may_be(bytes)
                    && let Some(label) = label::read(table.field(index))
                {
                    labelled.push(Labelled::new(table, row, index, label, rank == 0));
                    break;
                }
                rank += usize::from(!bytes.is_empty());
                if rank == LABEL_FIELDS {
                    break;
                }
            }
        }
        if 2 * comments.len() as u32 >= table.height() - header {
            comments = Vec::new();
        }
        Survey {
            overhang: overhang(table, header),
            comments,
            labelled,
            footer: footer(table, header),
        }
    }

    /// The first oddity of each kind, among the rows that the program has not emptied, as the warnings advise.
    pub fn of_column(
        &self,
        file: &File,
        header: Header,
        remains: impl Fn(u32) -> bool,
    ) -> Vec<Oddity> {
        let Header { row, column, second } = header;
        let twice = second.map(|second| Oddity::NamedTwice { row, first: column, second });
        let comment = self.comments.iter().copied().find(|&row| remains(row));
        let total = self.first_total(file, header, &remains);
        let is_total = |row| total.is_some_and(|total| total.row == row);
        let mut footer = self.footer.iter().copied().filter(|&row| remains(row));
        let footer = footer.find(|&row| !is_total(row) && file.number(row, column).is_some());
        let again = header_again(file, header, &remains);
        let later_totals = |first: &Labelled| {
            self.labelled
                .iter()
                .filter(|it| it.is_certain && it.row > first.row && remains(it.row))
                .count()
        };
        let all = [
            twice,
            self.overhang,
            comment.map(|row| Oddity::Comment { row }),
            total.map(|it| Oddity::Total {
                row: it.row,
                label: it.column,
                later: later_totals(it),
            }),
            again.map(|row| Oddity::HeaderAgain { row }),
            footer.filter(|_| again.is_none()).map(|row| Oddity::Footer { row }),
        ];
        all.into_iter().flatten().collect()
    }

    fn first_total(
        &self,
        file: &File,
        header: Header,
        remains: impl Fn(u32) -> bool,
    ) -> Option<&Labelled> {
        let mut all_above = 0.0;
        // Since the last row without a number.
        let mut section = 0.0;
        let mut next_row = header.row + 1;
        for labelled in self.labelled.iter().filter(|it| remains(it.row)) {
            if labelled.is_certain {
                return Some(labelled);
            }
            for row in next_row..labelled.row {
                let number = file.number(row, header.column).map(|number| number.to_f64());
                all_above += number.unwrap_or(0.0);
                section = number.map_or(0.0, |number| section + number);
            }
            next_row = labelled.row;
            let own =
                file.number(labelled.row, header.column).map_or(0.0, |number| number.to_f64());
            // Published figures are rounded one by one.
            let is_own = |sum: f64| (sum - own).abs() < 5e-4 * own.abs();
            if is_own(all_above) || is_own(section) {
                return Some(labelled);
            }
        }
        None
    }
}

impl Labelled {
    fn new(table: &Table, row: u32, index: u32, label: Label, is_first: bool) -> Labelled {
        // A row of totals seldom fills every column.
        let is_sparse = || table.filled_fields(row).count() < table.filled_fields(row - 1).count();
        let is_certain = match label {
            // `Total` after a date is a payee.
            Label::Certain => {
                is_first || table.field(index).trim().len() > "Total".len() || is_sparse()
            }
            Label::EndsSo => is_first && is_sparse(),
            Label::StartsSo => false,
        };
        Labelled { row, column: index - table.row(row).start, is_certain }
    }
}

/// A row longer than the header's means that the headers may stand over the wrong columns.
fn overhang(table: &Table, header: u32) -> Option<Oddity> {
    let width = Some(table.filled_row_width(header)).filter(|&own| own < table.filled_width())?;
    let is_longer =
        |&row: &u32| table.filled_row_width(row) > width && !header::is_comment(table, row);
    (header + 1..table.height()).find(is_longer).map(|row| Oddity::LongerThanHeader { row, header })
}

fn footer(table: &Table, header: u32) -> Vec<u32> {
    let first_field = |row| table.filled_fields(row).next().map(|(_, text)| text);
    let is_figure = |text: &str| {
        text.trim_start().starts_with(|it: char| it.is_ascii_digit())
            || field::is_number(text)
            || Written::read(text).is_some()
    };
    let end = table.height();
    let follows_figures = |&blank: &u32| {
        let above = (header + 1).max(blank.saturating_sub(FOOTER_ROWS))..blank;
        let figures = above.clone().filter_map(first_field).filter(|text| is_figure(text)).count();
        2 * figures > above.filter_map(first_field).count()
    };
    let last_rows = (header + 1).max(end.saturating_sub(FOOTER_ROWS))..end;
    let blank = last_rows.filter(|&row| first_field(row).is_none()).find(follows_figures);
    let below = blank.unwrap_or(end)..end;
    below.filter(|&row| first_field(row).is_some_and(|text| !is_figure(text))).collect()
}

/// The first row that has the column's name again, other than as a value that happens to be spelled so.
fn header_again(file: &File, header: Header, remains: impl Fn(u32) -> bool) -> Option<u32> {
    let table = &*file.table;
    let name = table.text_at(header.row, header.column);
    let key = normalise(name);
    let last_byte = *name.trim_end().as_bytes().last()?;
    let may_be_name = |own: &u8| own.eq_ignore_ascii_case(&last_byte) || *own == b' ';
    let is_name = |text: &str| text.len().abs_diff(name.len()) < 8 && normalise(text) == key;
    let mut names = None;
    let mut is_header = |row: u32| {
        let names = names.get_or_insert_with(|| header::names_in(table, header.row));
        let others = || table.filled_fields(row).filter(|&(column, _)| column != header.column);
        let is_known = |text: &str| names.contains_key(&normalise(text));
        if field::is_number(name) {
            return others().next().is_some() && others().all(|(_, text)| is_known(text));
        }
        let is_above_number =
            row + 1 < table.height() && file.number(row + 1, header.column).is_some();
        names.len() == 1 || is_above_number || others().any(|(_, text)| is_known(text))
    };
    (header.row + 1..table.height()).find(|&row| {
        table.row(row).nth(header.column as usize).is_some_and(|index| {
            table.bytes(index).last().is_some_and(may_be_name)
                && has_same_start(table.field(index), name)
                && is_name(table.field(index))
                && !header::is_comment(table, row)
                && remains(row)
                && is_header(row)
        })
    })
}

/// Whether the first words agree but for case, as far as both go.
fn has_same_start(one: &str, other: &str) -> bool {
    let pairs = one.trim_start().chars().zip(other.trim_start().chars());
    pairs
        .take_while(|(a, b)| a.is_alphanumeric() && b.is_alphanumeric())
        .all(|(a, b)| a == b || a.to_uppercase().eq(b.to_uppercase()))
}

impl Oddity {
    pub fn report(self, file: &File) -> Report {
        let table = &*file.table;
        let leave_out = |row: u32| {
            let number = file.first_row + row;
            format!(
                "to leave it out, empty it before this call: `[{number}:1..columns()] = empty;`"
            )
        };
        let includes = |what: &str, row: u32, column: u32| {
            let text = excerpt(table.text_at(row, column).trim());
            let cell = file.position(row, column);
            let place = table.place_of_row(row);
            Report::new(format!("this column includes {what}: {cell} is \"{text}\" ({place})"))
        };
        let first_filled = |row| table.filled_fields(row).next().map_or(0, |(column, _)| column);
        match self {
            Oddity::NamedTwice { row, first, second } => {
                let name = excerpt(table.text_at(row, first).trim());
                let [first, second] = [first, second].map(|column| file.position(row, column));
                Report::new(format!(
                    "both {first} and {second} are headed \"{name}\"; the first is used"
                ))
            }
            Oddity::LongerThanHeader { row, header } => Report::new(format!(
                "the header row ends at column {}, but {} goes on to column {}",
                table.filled_row_width(header),
                table.place_of_row(row),
                table.filled_row_width(row),
            ))
            .help("check that each header stands over its own column"),
            Oddity::Total { row, label, later } => {
                let mut report = includes("a row of totals", row, label);
                if later > 0 {
                    report
                        .notes
                        .push(format!("likewise for {}", counted(later as u64, "later row")));
                }
                report.help(leave_out(row))
            }
            Oddity::Comment { row } => {
                includes("a row that is commented out", row, 0).help(leave_out(row))
            }
            Oddity::Footer { row } => {
                includes("a number from a footer", row, first_filled(row)).help(leave_out(row))
            }
            Oddity::HeaderAgain { row } => {
                let place = table.place_of_row(row);
                let last = file.first_row + row - 1;
                Report::new(format!(
                    "the header comes again on {place}, so this column runs into another table"
                ))
                .help(format!("for the first table alone, use a range that ends at row {last}"))
            }
        }
    }
}
