//! The cell that F makes of a template.

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::syntax::CellParser;

use crate::templates::Template;

/// What may stand before a hole and after it, so that the number there is a token whatever its text.
const OPENERS: [char; 5] = [' ', '\t', '(', ',', ':'];
const CLOSERS: [char; 4] = [' ', '\t', ')', ','];

/// A cell in which some numbers are left open.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    /// The cell with 0 for each number.
    shape: Cell,
    /// Its numbers, with `None` for a hole.
    numbers: Vec<Option<f64>>,
}

impl Pattern {
    pub(super) fn of_cell(cell: &Cell) -> Pattern {
        let numbers = cell.numbers();
        let shape = cell.with_numbers(&vec![0.0; numbers.len()]);
        Pattern { shape, numbers: numbers.into_iter().map(Some).collect() }
    }

    /// There is none unless the template is a cell, in which each hole is one number.
    pub fn of_template(template: &Template) -> Option<Pattern> {
        let pieces = template.pieces();
        for (position, pair) in pieces.windows(2).enumerate() {
            let is_at_end = position + 2 == pieces.len() && pair[1].is_empty();
            if !pair[0].ends_with(OPENERS) || !(pair[1].starts_with(CLOSERS) || is_at_end) {
                return None;
            }
        }
        // The holes are where two fillings differ. One in a string, a comment or the coordinate is not found.
        let parse = |filling: &str| CellParser::default().parse(&pieces.join(filling)).ok();
        let first = Pattern::of_cell(&parse("1")?);
        let second = Pattern::of_cell(&parse("2")?);
        let pattern = (first.shape == second.shape).then(|| first.generalised(&second))?;
        (pattern.holes().count() + 1 == pieces.len()).then_some(pattern)
    }

    pub(crate) fn marker(&self) -> Marker {
        self.shape.marker()
    }

    pub(super) fn has_shape_of(&self, other: &Pattern) -> bool {
        self.shape == other.shape
    }

    pub fn numbers(&self) -> &[Option<f64>] {
        &self.numbers
    }

    /// The positions of the holes among its numbers.
    pub fn holes(&self) -> impl Iterator<Item = usize> {
        (0..self.numbers.len()).filter(|&position| self.numbers[position].is_none())
    }

    /// The cell with 0 in each hole.
    pub fn example(&self) -> Cell {
        self.filled_with(0.0)
    }

    pub(crate) fn filled_with(&self, filling: f64) -> Cell {
        let numbers: Vec<f64> =
            self.numbers.iter().map(|number| number.unwrap_or(filling)).collect();
        self.shape.with_numbers(&numbers)
    }

    /// Whether some cell fits both.
    pub fn overlaps(&self, other: &Pattern) -> bool {
        let agree = |(a, b): (&Option<f64>, &Option<f64>)| a.zip(*b).is_none_or(|(a, b)| a == b);
        self.has_shape_of(other) && self.numbers.iter().zip(&other.numbers).all(agree)
    }

    /// The pattern that holds both this and another of its shape.
    pub(super) fn generalised(&self, other: &Pattern) -> Pattern {
        let pairs = self.numbers.iter().zip(&other.numbers);
        Pattern {
            shape: self.shape.clone(),
            numbers: pairs.map(|(a, b)| a.filter(|_| a == b)).collect(),
        }
    }
}
