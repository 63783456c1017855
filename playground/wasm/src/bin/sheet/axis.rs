//! The columns or the rows that can be scrolled through: the debugger's, and then empty ones without end.

use std::ops::Range;

use sprd_playground::grid::Headings;
use sprd_runtime::coord::Coord;
use sprd_runtime::machine::Machine;
use sprd_tools::debug::Lines;

/// So many lines in use, on either side of the anchor, can be scrolled to. Going to a cell beyond them moves the anchor.
const REACH: usize = 200_000;

/// Ascending, and never empty.
pub struct Axis(Vec<i64>);

pub struct Axes {
    pub columns: Axis,
    pub rows: Axis,
    /// What they were worked out from.
    anchor: Coord,
    size: Size,
}

/// A run only adds cells, but for the origin's in the first tick. So while this is the same, so are the cells in use.
#[derive(PartialEq)]
struct Size {
    cells: usize,
    has_started: bool,
}

impl Size {
    fn of(machine: &Machine) -> Size {
        Size { cells: machine.cell_count(), has_started: machine.ticks() > 0 }
    }
}

impl Axes {
    pub fn new(machine: &Machine, anchor: Coord) -> Axes {
        let (columns, rows) = Lines::around(machine, anchor, REACH);
        let size = Size::of(machine);
        Axes { columns: Axis(columns.numbers), rows: Axis(rows.numbers), anchor, size }
    }

    /// Takes in the cells that have been added, and the cursor's.
    pub fn update(&mut self, machine: &Machine, cursor: Coord) {
        if self.size != Size::of(machine) {
            *self = Axes::new(machine, self.anchor);
        }
        if self.columns.position(cursor.x).is_none() || self.rows.position(cursor.y).is_none() {
            *self = Axes::new(machine, cursor);
        }
    }
}

impl Axis {
    /// So many empty lines after the last in use have a position.
    const MARGIN: i64 = 1000;

    fn last(&self) -> i64 {
        self.0[self.0.len() - 1]
    }

    pub fn number(&self, position: usize) -> i64 {
        let beyond = || self.last() + (position - self.0.len()) as i64 + 1;
        self.0.get(position).copied().unwrap_or_else(beyond).min(Coord::MAX)
    }

    pub fn position(&self, number: i64) -> Option<usize> {
        match number - self.last() {
            beyond @ 1..=Axis::MARGIN => Some(self.0.len() - 1 + beyond as usize),
            _ => self.0.binary_search(&number).ok(),
        }
    }

    /// The line so many steps from another. Before the first there are empty ones too.
    pub fn moved(&self, number: i64, steps: isize) -> i64 {
        match self.position(number) {
            Some(0) if steps == -1 => (number - 1).max(-Coord::MAX),
            Some(position) => self.number(position.saturating_add_signed(steps)),
            None => number,
        }
    }

    pub fn headings(&self, window: Range<usize>) -> Headings {
        let first = window.start;
        let mut numbers: Vec<i64> = window.map(|position| self.number(position)).collect();
        // The grid ends at 2^53.
        numbers.dedup();
        Headings { total: self.0.len(), first, numbers }
    }
}
