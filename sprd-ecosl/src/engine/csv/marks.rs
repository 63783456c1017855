//! Which decimal mark each column has.

use std::cell::OnceCell;

use super::delimiter::Delimiter;
use super::field::DecimalMark::{self, Comma, Point};
use super::field::{self, Plain};
use super::table::Table;
use crate::engine::meter::Charge;
use crate::engine::stop::Result;

/// The most columns of one file that are warned about.
const MAX_DOUBTS: usize = 10;

/// The marks of a table's columns. Where no warning can depend on it, a column is surveyed only when it is used.
#[derive(Debug)]
pub(in crate::engine) struct Marks {
    given: Option<DecimalMark>,
    columns: Vec<OnceCell<Verdict>>,
    /// The mark of most columns with fractions.
    usual: OnceCell<DecimalMark>,
    /// Whether a comma among digits may well be a decimal comma.
    pub suggests_commas: bool,
    /// The rows and columns of fields that were read with a point for want of evidence.
    pub doubts: Vec<(u32, u32)>,
    _charge: Charge,
}

#[derive(Clone, Copy, Debug)]
struct Verdict {
    mark: DecimalMark,
    has_fractions: bool,
}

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
    /// Fields that are numbers under only one mark, and those of them that have a fraction.
    one_way: Tally,
    one_way_fractions: Tally,
    /// Fields that have a fraction under each mark.
    fractions: Tally,
    /// The row of the first field whose value depends on the mark.
    two_way: Option<u32>,
}

impl Evidence {
    #[inline(always)]
    fn weigh(&mut self, table: &Table, row: u32, index: u32) {
        let (mark, has_fraction) = match readings(table, index) {
            (None, None) => return,
            (Some(has_fraction), None) => (Point, has_fraction),
            (None, Some(has_fraction)) => (Comma, has_fraction),
            (Some(under_point), Some(_)) => {
                self.two_way.get_or_insert(row);
                *self.fractions.of(if under_point { Point } else { Comma }) += 1;
                return;
            }
        };
        *self.one_way.of(mark) += 1;
        *self.one_way_fractions.of(mark) += u32::from(has_fraction);
        *self.fractions.of(mark) += u32::from(has_fraction);
    }

    fn verdict(mut self, fallback: DecimalMark) -> Verdict {
        let mark = if self.one_way.is_empty() { fallback } else { self.one_way.majority() };
        Verdict { mark, has_fractions: *self.fractions.of(mark) > 0 }
    }
}

impl Marks {
    pub fn new(table: &Table, given: Option<DecimalMark>) -> Result<Marks> {
        let width = if given.is_some() { 0 } else { table.filled_width() as usize };
        let mut charge = Charge::default();
        charge.add_bytes(width * (size_of::<Evidence>() + size_of::<Verdict>()))?;
        let mut marks = Marks {
            given,
            columns: vec![OnceCell::new(); width],
            usual: OnceCell::new(),
            suggests_commas: false,
            doubts: Vec::new(),
            _charge: charge,
        };
        // A pass for each column would be slow if most rows were much shorter than the longest.
        let is_ragged = width * table.height() as usize > 4 * table.starts.len();
        let may_have_commas = table.delimiter != Delimiter::COMMA || table.has_quotes;
        if given.is_none() && (may_have_commas || is_ragged) {
            marks.survey_all(table);
        }
        Ok(marks)
    }

    fn survey_all(&mut self, table: &Table) {
        let mut columns = vec![Evidence::default(); self.columns.len()];
        for row in 0..table.height() {
            for (index, evidence) in table.row(row).zip(&mut columns) {
                evidence.weigh(table, row, index);
            }
        }
        let in_file = Tally {
            point: columns.iter().map(|column| column.one_way_fractions.point).sum(),
            comma: columns.iter().map(|column| column.one_way_fractions.comma).sum(),
        };
        let is_comma_delimited = table.delimiter == Delimiter::COMMA;
        let has_semicolons = table.delimiter == Delimiter::SEMICOLON;
        let fallback = if is_comma_delimited { Point } else { in_file.majority() };
        let is_suspect =
            has_semicolons || in_file.comma > 0 || (!is_comma_delimited && in_file.is_empty());
        self.suggests_commas = in_file.comma > 0 || (has_semicolons && in_file.is_empty());

        for (column, evidence) in (0..).zip(columns) {
            let is_guess = evidence.one_way.is_empty() && fallback == Point;
            if is_guess && is_suspect && self.doubts.len() < MAX_DOUBTS {
                self.doubts.extend(evidence.two_way.map(|row| (row, column)));
            }
            self.columns[column as usize] = evidence.verdict(fallback).into();
        }
    }

    /// The mark of a column that has a filled field.
    #[inline]
    pub fn of(&self, table: &Table, column: u32) -> DecimalMark {
        self.given.unwrap_or_else(|| self.verdict(table, column).mark)
    }

    #[inline]
    fn verdict(&self, table: &Table, column: u32) -> Verdict {
        *self.columns[column as usize].get_or_init(|| survey(table, column))
    }

    /// The mark that most columns with fractions have.
    pub fn usual(&self, table: &Table) -> DecimalMark {
        let count = || {
            let mut tally = Tally::default();
            for column in 0..table.filled_width() {
                let verdict = self.verdict(table, column);
                *tally.of(verdict.mark) += u32::from(verdict.has_fractions);
            }
            tally.majority()
        };
        self.given.unwrap_or_else(|| *self.usual.get_or_init(count))
    }

    /// The mark under which a new number in a column reads back rightly.
    pub fn for_writing(&self, table: &Table, column: u32) -> DecimalMark {
        let own = ((column as usize) < self.columns.len()).then(|| self.verdict(table, column));
        match own {
            Some(Verdict { mark, has_fractions }) if has_fractions || mark == Comma => mark,
            _ => self.usual(table),
        }
    }
}

/// Surveys one column of a comma-delimited file.
#[inline(never)]
fn survey(table: &Table, column: u32) -> Verdict {
    let mut evidence = Evidence::default();
    for row in 0..table.height() {
        if let Some(index) = table.row(row).nth(column as usize) {
            evidence.weigh(table, row, index);
        }
        // The rest cannot outvote these.
        if evidence.one_way_fractions.point > evidence.one_way.comma + (table.height() - row) {
            break;
        }
    }
    evidence.verdict(Point)
}

/// [`field::has_fraction`] under a point and under a comma; neither for a field without marks.
#[inline(always)]
fn readings(table: &Table, index: u32) -> (Option<bool>, Option<bool>) {
    let bytes = table.bytes(index);
    if field::starts_with_word(bytes) {
        return (None, None);
    }
    match Plain::scan(bytes) {
        Some(Plain { mark: None, .. }) => (None, None),
        // Only three digits after a mark can be thousands.
        Some(Plain { mark: Some(Point), fraction_length: 0..=2 | 4.., .. }) => (Some(true), None),
        Some(Plain { mark: Some(Comma), fraction_length: 0..=2 | 4.., .. }) => (None, Some(true)),
        _ if !bytes.iter().any(|byte| matches!(byte, b'.' | b',')) => (None, None),
        _ => {
            let text = table.field(index);
            (field::has_fraction(text, Point), field::has_fraction(text, Comma))
        }
    }
}
