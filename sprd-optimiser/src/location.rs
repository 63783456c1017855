//! Where a fused tick loads and stores values.

use sprd_analysis::ir::Slot;

use crate::index::{CursorId, LaneId, PoolId};

/// A location, with the operands of its address, names one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Location {
    /// A cell with a slot. If it is a register, the tick keeps it in a variable.
    Cell(Slot),
    /// An array that belongs to the tick. Its address is an index.
    Pool(PoolId),
    /// What a pool will hold in the next tick. Its address is an index.
    NextPool(PoolId),
    /// The variable in which one iteration of a loop leaves the next what is at this cursor.
    Carried(CursorId),
    /// A row or column that the runtime keeps as an array. Its address is an index.
    Lane(LaneId),
    /// Any cell that the runtime keeps. Its address is x and y.
    Grid,
    /// The same, for a write that the runtime queues and makes in its own way.
    Queue,
    /// The origin, where what is stored is printed.
    Output,
}

impl Location {
    /// How many operands an address has.
    pub fn address_len(self) -> usize {
        match self {
            Location::Cell(_) | Location::Carried(_) | Location::Output => 0,
            Location::Pool(_) | Location::NextPool(_) | Location::Lane(_) => 1,
            Location::Grid | Location::Queue => 2,
        }
    }

    /// Whether the runtime keeps it, and the tick stores there at once.
    pub(crate) fn is_array(self) -> bool {
        matches!(self, Location::Lane(_) | Location::Grid)
    }

    pub fn slot(self) -> Option<Slot> {
        if let Location::Cell(slot) = self { Some(slot) } else { None }
    }

    pub fn carried(self) -> Option<CursorId> {
        if let Location::Carried(cursor) = self { Some(cursor) } else { None }
    }

    pub fn pool(self) -> Option<PoolId> {
        match self {
            Location::Pool(pool) | Location::NextPool(pool) => Some(pool),
            _ => None,
        }
    }
}

/// One unboxed part of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    /// Whether it is other than `None`.
    Present,
    /// All of a value that is no tuple.
    All,
    Component(usize),
}
