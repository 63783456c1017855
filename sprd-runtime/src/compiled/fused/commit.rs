//! Committing a tick. Each write says whether it made a change.

use super::super::super::grid::Scalar;
use super::super::super::observer::Unobserved;
use super::super::super::value::Value;
use super::super::exits::Place;
use super::super::parts::Part;
use super::{End, Fused};

impl Fused<'_> {
    #[inline(always)]
    pub fn print(&mut self, part: Part<'_>) {
        part.write(&mut self.work.console.output, self.work.context.style);
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, index: i64, scalar: Scalar) -> bool {
        match self.grid.try_store_in_lane(lane, index, scalar) {
            Some(stored) => stored.is_change(),
            None => self.set_slowly(lane, index, scalar.into()),
        }
    }

    #[cold]
    #[inline(never)]
    fn set_slowly(&mut self, lane: usize, index: i64, value: Value) -> bool {
        self.set_value(lane, index, value)
    }

    pub fn set_value(&mut self, lane: usize, index: i64, value: Value) -> bool {
        let stored = self.grid.store_in_lane(lane, index, value);
        self.check_room();
        stored.is_change()
    }

    pub fn apply_queue(&mut self) -> bool {
        let changed = self.work.writes.apply(self.grid, self.work.epoch, &mut Unobserved);
        self.check_room();
        changed
    }

    /// Stops the ticks if the grid has outgrown the limit on memory, or what they assume of arrays.
    #[inline]
    pub(super) fn check_room(&mut self) {
        if self.work.context.budget.allow_memory(0).is_err() || self.outgrown_array().is_some() {
            self.most_cells = 0;
        }
    }

    /// A lane, or the area, that holds more kinds of value than the tick reads from it.
    #[inline]
    pub(super) fn outgrown_array(&self) -> Option<Place> {
        let data = &self.grid.layout().data;
        if self.area.is_some_and(|area| !area.holds.covers(data.tiles.holds)) {
            return Some(Place::Area);
        }
        let mut lanes = data.lanes.iter().zip(self.lanes);
        lanes.find(|(lane, most)| !most.covers(lane.holds)).map(|(lane, _)| Place::Lane(lane.line))
    }

    /// Lets go of the input lines that the tick took.
    #[inline]
    pub fn commit_input(&mut self) {
        self.work.console.commit();
    }

    /// Writes the output if enough has gathered, and says whether ticks may go on.
    #[inline(always)]
    pub fn drain(&mut self) -> bool {
        !self.work.console.is_full() || self.flush()
    }

    #[cold]
    pub(super) fn flush(&mut self) -> bool {
        let Err(error) = self.work.console.flush(self.host) else { return true };
        self.end = Some(End::Failed(error));
        false
    }

    /// Whether the grid is surely within its limits. If not, the runtime has to look.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.grid.cell_count() < self.most_cells
    }

    /// Ends the run unless the tick just committed has changed something, and says whether it has.
    #[inline(always)]
    pub fn halt_unless(&mut self, changed: bool) -> bool {
        if !changed {
            self.halt();
        }
        changed
    }

    #[cold]
    fn halt(&mut self) {
        if !matches!(self.end, Some(End::Failed(_))) {
            self.end = Some(End::Halted);
        }
    }
}
