//! Cells and rectangles of cells, by their coordinates.

use std::fmt;

/// The highest row, and the highest column.
pub(crate) const MAX_COORDINATE: u32 = i32::MAX as u32;

/// A cell's place. Positions are ordered row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// From 0 to 2^31 − 1.
    pub row: u32,
    /// From 0 to 2^31 − 1.
    pub column: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "[{}:{}]", self.row, self.column)
    }
}

/// A rectangle with its corners included. It has no cells if an end is below its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    pub(crate) first: Position,
    pub(crate) last: Position,
}

impl Area {
    pub(crate) const EVERYTHING: Area = Area::new((0, MAX_COORDINATE), (0, MAX_COORDINATE));

    /// The area between the first and last of `rows` and of `columns`.
    #[inline]
    pub(crate) const fn new(rows: (u32, u32), columns: (u32, u32)) -> Area {
        let first = Position { row: rows.0, column: columns.0 };
        Area { first, last: Position { row: rows.1, column: columns.1 } }
    }

    pub(crate) fn of_cell(position: Position) -> Area {
        Area { first: position, last: position }
    }

    #[inline]
    pub(crate) fn height(self) -> u64 {
        (self.last.row + 1).saturating_sub(self.first.row).into()
    }

    #[inline]
    pub(crate) fn width(self) -> u64 {
        (self.last.column + 1).saturating_sub(self.first.column).into()
    }

    #[inline]
    pub(crate) fn len(self) -> u64 {
        self.height() * self.width()
    }

    #[inline]
    pub(crate) fn has_column(self, column: u32) -> bool {
        (self.first.column..=self.last.column).contains(&column)
    }

    #[inline]
    pub(crate) fn contains(self, Position { row, column }: Position) -> bool {
        self.has_column(column) && (self.first.row..=self.last.row).contains(&row)
    }

    /// The cell that has `index` cells before it, row by row.
    #[inline]
    pub(crate) fn position(self, index: u64) -> Position {
        let (down, along) = match self.width() {
            1 => (index, 0),
            width => (index / width, index % width),
        };
        Position { row: self.first.row + down as u32, column: self.first.column + along as u32 }
    }

    /// The inverse of [`Area::position`].
    #[inline]
    pub(crate) fn index(self, Position { row, column }: Position) -> u64 {
        u64::from(row - self.first.row) * self.width() + u64::from(column - self.first.column)
    }
}
