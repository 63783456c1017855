//! The tables that tie a program's generated functions to the runtime.

use super::super::coord::Coord;
use super::super::eval::{Function, Native};
use super::super::grid::{DeclaredLane, SlotId};
use super::super::number::Style;
use super::fused::FusedTick;
use super::table::Table;

/// A transpiled program. Its slots are numbered as the source's cells are, followed by `extra_slots`.
pub struct Program {
    /// What the runtime falls back on, and compares written cells with.
    pub source: &'static str,
    pub style: Style,
    /// The xs and the ys of empty places that generated code names by slot.
    pub extra_slots: [Table; 2],
    /// The slots that no address leads to, in order. A source cell among them is stored as a value with no slot is.
    pub unlisted_slots: Table,
    pub literals: &'static [&'static str],
    pub lanes: &'static [DeclaredLane],
    pub cells: &'static [Cells],
    /// Ways to run whole ticks, the one that assumes most first.
    pub fused: &'static [FusedTick],
}

/// A generated function and the source cells that it evaluates.
pub struct Cells {
    pub function: Function,
    pub slots: Table,
    /// For each argument, its value in each of the cells.
    pub arguments: &'static [Table],
}

impl Program {
    /// The generated function of each of the `count` source cells.
    pub(in super::super) fn natives(&self, count: usize) -> Vec<Option<Native>> {
        let mut natives: Vec<Option<Native>> = (0..count).map(|_| None).collect();
        for cells in self.cells {
            let mut columns: Vec<_> = cells.arguments.iter().map(|table| table.iter()).collect();
            for slot in cells.slots.iter() {
                let arguments =
                    columns.iter_mut().map(|column| column.next().unwrap_or(0)).collect();
                natives[slot as usize] =
                    Some(Native::new(cells.function, slot as SlotId, arguments));
            }
        }
        natives
    }

    pub(in super::super) fn extra_coords(&self) -> impl Iterator<Item = Coord> {
        let [xs, ys] = self.extra_slots;
        xs.iter().zip(ys.iter()).map(|(x, y)| Coord { x, y })
    }
}
