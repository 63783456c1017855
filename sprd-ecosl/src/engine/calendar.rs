//! Which date a value is, given the other dates in its column.

use std::cell::OnceCell;

use foldhash::HashMap;

use super::area::Position;
use super::csv::DateOrder;
use super::csv::date::{Evidence, Moment, Written};
use super::sheet::{File, Sheet};
use super::value::{Group, Value, View};

pub(super) struct Calendar {
    given: Option<DateOrder>,
    /// By file and column, as loaded. Without a file it is that of all files.
    evidence: HashMap<(Option<usize>, u32), Evidence>,
}

pub(super) enum Reading {
    Date(Moment),
    NoDate,
    /// It is two dates, and nothing tells which.
    Ambiguous,
    /// It is a date, but not in the order that the user has given.
    Contrary,
}

/// The group that a value is a member of, which decides where no file's column does.
pub(super) struct Company<'a> {
    group: &'a Group,
    evidence: OnceCell<Evidence>,
}

impl<'a> Company<'a> {
    pub fn new(group: &'a Group) -> Self {
        Company { group, evidence: OnceCell::new() }
    }

    fn evidence(&self, sheet: &Sheet) -> Evidence {
        *self.evidence.get_or_init(|| {
            let mut evidence = Evidence::default();
            let weighed = sheet.for_each_member(self.group, |entry| {
                evidence.weigh(&entry.value.text());
                Ok(())
            });
            weighed.map_or(Evidence::default(), |()| evidence)
        })
    }
}

impl Calendar {
    pub fn new(given: Option<DateOrder>) -> Calendar {
        Calendar { given, evidence: HashMap::default() }
    }

    pub fn read(
        &mut self,
        value: &Value,
        cell: Option<Position>,
        company: Option<&Company>,
        sheet: &Sheet,
    ) -> Reading {
        let Some(written) = written(value) else { return Reading::NoDate };
        let mut order = self.given.or(written.only_order());
        if order.is_none() && written.is_ambiguous() {
            let mut evidence = self.in_column(value, cell, sheet);
            if let Some(company) = company.filter(|_| evidence.is_empty()) {
                evidence = company.evidence(sheet);
            }
            order = evidence.order().or(written.has_dots.then_some(DateOrder::DayFirst));
            if order.is_none() {
                return Reading::Ambiguous;
            }
        }
        written
            .in_order(order.unwrap_or(DateOrder::DayFirst))
            .map_or(Reading::Contrary, Reading::Date)
    }

    /// The seconds since 1970, if the value is beyond doubt a date.
    pub fn instant(
        &mut self,
        value: &Value,
        cell: Option<Position>,
        company: &Company,
        sheet: &Sheet,
    ) -> Option<f64> {
        written(value).filter(|written| !written.may_be_version)?;
        match self.read(value, cell, Some(company), sheet) {
            Reading::Date(moment) => Some(moment.instant()),
            _ => None,
        }
    }

    /// What the column says that a value was loaded in, or else stands in. Its own file comes first.
    fn in_column(&mut self, value: &Value, cell: Option<Position>, sheet: &Sheet) -> Evidence {
        let home = match value {
            Value::Field(_, index, table) => {
                Some((table.number, index - table.row(table.row_of(*index)).start))
            }
            _ => cell.and_then(|cell| {
                Some((sheet.file_at(cell.row)?.table.number, cell.column.checked_sub(1)?))
            }),
        };
        let Some((file, column)) = home else { return Evidence::default() };
        let own = self.evidence.entry((Some(file), column));
        match *own.or_insert_with(|| survey(&sheet.files()[file..=file], column)) {
            own if own.is_empty() => *self
                .evidence
                .entry((None, column))
                .or_insert_with(|| survey(sheet.files(), column)),
            own => own,
        }
    }
}

fn written(value: &Value) -> Option<Written> {
    match (value, value.spelling()) {
        (Value::Field(..), Some(text)) => Written::read(text),
        _ => {
            if let View::Text(text) = value.view() {
                Written::read(text)
            } else {
                None
            }
        }
    }
}

fn survey(files: &[File], column: u32) -> Evidence {
    let mut evidence = Evidence::default();
    for File { table, .. } in files {
        for row in 0..table.height() {
            evidence.weigh(table.text_at(row, column));
        }
    }
    evidence
}
