//! Which decimal mark each column has.

use super::DecimalMark::{self, Comma, Point};
use super::field::{self, Plain};
use super::{Delimiter, Table};
use crate::engine::meter::Charge;
use crate::engine::sheet::File;
use crate::engine::stop::Result;
use crate::report::{Report, excerpt};

/// The most columns of one file that are warned about.
const MAX_DOUBTS: usize = 10;

/// A count for each mark.
#[derive(Clone, Copy, Default)]
struct Tally {
    point: u32,
    comma: u32,
}

impl Tally {
    #[inline]
    fn of(&mut self, mark: DecimalMark) -> &mut u32 {
        match mark {
            Point => &mut self.point,
            Comma => &mut self.comma,
        }
    }

    fn is_empty(self) -> bool {
        self.point == 0 && self.comma == 0
    }

    fn majority(self) -> DecimalMark {
        if self.comma > self.point { Comma } else { Point }
    }
}

/// What a column's fields say about its mark.
#[derive(Clone, Default)]
struct Evidence {
    /// Fields that are numbers under only one mark.
    one_way: Tally,
    /// Fields that have a fraction under each mark.
    fractions: Tally,
    /// The row of the first field whose value depends on the mark.
    two_way: Option<u32>,
}

/// A field that was read with a decimal point for want of evidence.
pub(super) struct Doubt {
    row: u32,
    column: u32,
}

/// Gives each column its mark, and finds the fields that deserve a warning.
pub(super) fn assign(table: &mut Table, given: Option<DecimalMark>) -> Result<Vec<Doubt>> {
    let width = table.filled_width() as usize;
    table.charge.reserve(&mut table.marks, width)?;
    if let Some(mark) = given {
        table.marks.resize(width, mark);
        return Ok(Vec::new());
    }
    let mut charge = Charge::default();
    charge.add_bytes(width * size_of::<Evidence>())?;
    let (columns, in_file) = survey(table);

    let is_comma_delimited = table.delimiter == Delimiter::COMMA;
    let fallback = if is_comma_delimited { Point } else { in_file.majority() };
    let is_suspect = table.delimiter == Delimiter::SEMICOLON
        || in_file.comma > 0
        || (!is_comma_delimited && in_file.is_empty());

    let (mut doubts, mut with_fractions) = (Vec::new(), Tally::default());
    for (column, mut evidence) in (0..).zip(columns) {
        let is_guess = evidence.one_way.is_empty();
        let mark = if is_guess { fallback } else { evidence.one_way.majority() };
        table.marks.push(mark);
        *with_fractions.of(mark) += u32::from(*evidence.fractions.of(mark) > 0);
        if is_guess && mark == Point && is_suspect && doubts.len() < MAX_DOUBTS {
            doubts.extend(evidence.two_way.map(|row| Doubt { row, column }));
        }
    }
    table.usual_mark = with_fractions.majority();
    Ok(doubts)
}

/// The evidence of each column, and the one-way fields with a fraction in the whole file.
fn survey(table: &Table) -> (Vec<Evidence>, Tally) {
    let mut columns = vec![Evidence::default(); table.filled_width() as usize];
    let mut in_file = Tally::default();
    for row in 0..table.height() {
        for (index, evidence) in table.row(row).zip(&mut columns) {
            let (mark, has_fraction) = match readings(table.field(index)) {
                (None, None) => continue,
                (Some(has_fraction), None) => (Point, has_fraction),
                (None, Some(has_fraction)) => (Comma, has_fraction),
                (Some(under_point), Some(_)) => {
                    evidence.two_way.get_or_insert(row);
                    *evidence.fractions.of(if under_point { Point } else { Comma }) += 1;
                    continue;
                }
            };
            *evidence.one_way.of(mark) += 1;
            *evidence.fractions.of(mark) += u32::from(has_fraction);
            *in_file.of(mark) += u32::from(has_fraction);
        }
    }
    (columns, in_file)
}

/// [`field::has_fraction`] under a point and under a comma; neither for a field without marks.
#[inline]
fn readings(text: &str) -> (Option<bool>, Option<bool>) {
    if !text.bytes().any(|byte| matches!(byte, b'.' | b',')) {
        return (None, None);
    }
    // Only three digits after a mark can be thousands.
    match Plain::scan(text).filter(|plain| plain.fraction_length != 3).and_then(|plain| plain.mark)
    {
        Some(Point) => (Some(true), None),
        Some(Comma) => (None, Some(true)),
        None => (field::has_fraction(text, Point), field::has_fraction(text, Comma)),
    }
}

impl Doubt {
    pub fn report(self, file: &File) -> Report {
        let index = file.table.row(self.row).start + self.column;
        let read = |mark| file.table.number(index, mark).map(|n| n.to_string()).unwrap_or_default();
        let mut report = Report::new(format!(
            "`{}` in cell {} is read as {}, but with a decimal comma it is {}",
            excerpt(file.table.field(index).trim()),
            file.position(self.row, self.column),
            read(Point),
            read(Comma),
        ));
        report.notes.push(format!("it is from {}", file.table.place(index)));
        report.help("say which with `--decimal point` or `--decimal comma`")
    }
}
