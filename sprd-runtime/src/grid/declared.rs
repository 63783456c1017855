//! The rows and columns that compiled code addresses as arrays.

use std::ops::RangeInclusive;

use super::super::coord::{Coord, Line};

/// A row or column that has a lane from the start.
pub struct DeclaredLane {
    pub line: Line,
    /// The indices at which slots keep their own values. All the source's code on the line is among them.
    pub reserved: Option<RangeInclusive<i64>>,
}

impl DeclaredLane {
    /// The lane that holds the value at `coord` and the index in it, unless a slot there would hold its own.
    pub fn owner(lanes: &[DeclaredLane], coord: Coord) -> Option<(usize, i64)> {
        if coord == Coord::ORIGIN {
            return None;
        }
        // Where two lanes cross, the first owns the cell.
        let mut owner = None;
        for (number, lane) in lanes.iter().enumerate() {
            let Some(index) = lane.line.index_of(coord) else { continue };
            if lane.reserved.as_ref().is_some_and(|reserved| reserved.contains(&index)) {
                return None;
            }
            owner = owner.or(Some((number, index)));
        }
        owner
    }
}
