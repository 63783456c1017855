//! The rows and columns that compiled code addresses as arrays.

use std::ops::RangeInclusive;

use super::super::coord::{Coord, Line};

/// A row or column that has a lane from the start.
pub struct DeclaredLane {
    pub line: Line,
    /// The indices that it leaves to slots, or to an earlier lane. All the source's code on the line is among them.
    pub reserved: Option<RangeInclusive<i64>>,
}

impl DeclaredLane {
    /// The lane that holds the value at `coord` and the index in it, unless a slot there would hold its own.
    pub fn owner(lanes: &[DeclaredLane], coord: Coord) -> Option<(usize, i64)> {
        if coord == Coord::ORIGIN {
            return None;
        }
        // Where two lanes cross, the cell is the first one's.
        let (number, index) = (lanes.iter().enumerate())
            .find_map(|(number, lane)| Some((number, lane.line.index_of(coord)?)))?;
        (!lanes[number].reserves(index)).then_some((number, index))
    }

    pub fn reserves(&self, index: i64) -> bool {
        self.reserved.as_ref().is_some_and(|reserved| reserved.contains(&index))
    }
}
