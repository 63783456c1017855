//! Which places have a slot or lie on a lane. Tiles keep all the others.

use super::super::coord::{Axis, Coord, FastMap, Line, Rectangle};
use super::word::SlotId;

#[derive(Default)]
pub struct Directory {
    slots: FastMap<Coord, SlotId>,
    /// All slots are within it.
    bounds: Option<Rectangle>,
    /// For rows and then columns: the lane of each line that has one.
    lanes: [FastMap<i64, usize>; 2],
}

impl Directory {
    pub fn new(slots: usize, lines: impl Iterator<Item = Line>) -> Directory {
        let mut directory = Directory::default();
        directory.slots.reserve(slots);
        for (lane, line) in lines.enumerate() {
            directory.lanes[line.axis as usize].insert(line.number, lane);
        }
        directory
    }

    pub fn add_slot(&mut self, coord: Coord, id: SlotId) {
        self.slots.insert(coord, id);
        let own = Rectangle { least: coord, most: coord };
        self.bounds = Some(self.bounds.map_or(own, |others| others.hull(own)));
    }

    #[inline]
    pub fn slot_at(&self, coord: Coord) -> Option<SlotId> {
        self.bounds.filter(|bounds| bounds.contains(coord))?;
        self.slots.get(&coord).copied()
    }

    /// The first lane through `coord`, and the index in it.
    #[inline]
    pub fn lane_at(&self, coord: Coord) -> Option<(usize, i64)> {
        let row = self.lanes[Axis::Row as usize].get(&coord.y).map(|&lane| (lane, coord.x));
        let column = self.lanes[Axis::Column as usize].get(&coord.x).map(|&lane| (lane, coord.y));
        match (row, column) {
            (Some(row), Some(column)) => Some(if row.0 < column.0 { row } else { column }),
            _ => row.or(column),
        }
    }

    pub fn lists(&self, coord: Coord) -> bool {
        self.slot_at(coord).is_some() || self.lane_at(coord).is_some()
    }

    /// A quick test that fails for most rectangles in which it lists nothing.
    pub fn may_list(&self, from: Coord, to: Coord) -> bool {
        self.bounds.is_some_and(|bounds| bounds.overlaps(Rectangle { least: from, most: to }))
            || self.lanes[Axis::Row as usize].keys().any(|y| (from.y..=to.y).contains(y))
            || self.lanes[Axis::Column as usize].keys().any(|x| (from.x..=to.x).contains(x))
    }
}
