//! Cells at consecutive positions that one function evaluates, row by row.

use std::ops::Range;

/// Evaluates some rows of a block. It gives the first of them that has a cell which is no number, or else their end.
pub type Function = fn(&mut [f64], &Block, Range<usize>) -> usize;

/// A single cell, or the rows of a filled-down table.
pub struct Block {
    pub(super) function: Option<Function>,
    pub(super) start: usize,
    pub(super) width: usize,
    pub(super) rows: usize,
    /// What one row reads.
    pub(super) operands: Box<[Operand]>,
}

/// A position that moves by the same step from each row to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Operand {
    pub(super) first: usize,
    pub(super) stride: isize,
}

impl Block {
    /// Its first position, and its operands.
    #[inline]
    pub fn parts<const OPERANDS: usize>(&self) -> (usize, [Operand; OPERANDS]) {
        let operands = self.operands.first_chunk().expect("a block has its function's operands");
        (self.start, *operands)
    }

    pub(super) fn end(&self) -> usize {
        self.start + self.rows * self.width
    }

    pub(super) fn positions(&self, rows: Range<usize>) -> Range<usize> {
        self.start + rows.start * self.width..self.start + rows.end * self.width
    }

    pub(super) fn row_of(&self, position: usize) -> usize {
        // Most blocks are narrow, and dividing is slow.
        if self.width == 1 { position - self.start } else { (position - self.start) / self.width }
    }

    /// The rows that hold some of its positions, of which there is at least one.
    pub(super) fn rows_over(&self, positions: Range<usize>) -> Range<usize> {
        self.row_of(positions.start)..self.row_of(positions.end - 1) + 1
    }
}

impl Operand {
    /// The position that a row reads.
    #[inline]
    pub fn at(self, row: usize) -> usize {
        self.first.wrapping_add_signed(self.stride * row as isize)
    }

    /// The least range that holds all that these rows read.
    pub(super) fn read_by(self, rows: &Range<usize>) -> Range<usize> {
        let first = self.at(rows.start);
        let last = self.at(rows.end - 1);
        first.min(last)..first.max(last) + 1
    }

    /// Which of so many rows read one of these positions.
    pub(super) fn readers_of(self, positions: &Range<usize>, rows: usize) -> Range<usize> {
        // How far the reads have moved when they enter the positions, and when they have left them.
        let (enter, leave) = match self.stride {
            0 => return 0..if positions.contains(&self.first) { rows } else { 0 },
            1.. => (
                positions.start.saturating_sub(self.first),
                positions.end.saturating_sub(self.first),
            ),
            _ => (
                (self.first + 1).saturating_sub(positions.end),
                (self.first + 1).saturating_sub(positions.start),
            ),
        };
        let row = |distance: usize| distance.div_ceil(self.stride.unsigned_abs()).min(rows);
        row(enter)..row(leave)
    }
}
