//! Committing a tick. Each write says whether it made a change.

use super::super::super::grid::lane::Lane;
use super::super::super::observer::Unobserved;
use super::super::super::value::Value;
use super::super::letters;
use super::super::parts::Part;
use super::{End, Fused};

impl Fused<'_> {
    #[inline(always)]
    pub fn print(&mut self, part: Part<'_>) {
        part.write(&mut self.work.console.output, self.work.context.style);
    }

    #[inline(always)]
    pub fn set_whole(&mut self, lane: usize, index: i64, whole: i64) -> bool {
        match self.grid.try_store_whole(lane, index, whole) {
            Some(stored) => stored.is_change(),
            None => self.set_number(lane, index, whole as f64),
        }
    }

    #[inline(always)]
    pub fn set_real(&mut self, lane: usize, index: i64, real: f64) -> bool {
        match self.grid.try_store_real(lane, index, real) {
            Some(stored) => stored.is_change(),
            None => self.set_number(lane, index, real),
        }
    }

    /// Stores the string of one code point, or for -1 the empty string.
    #[inline(always)]
    pub fn set_letter(&mut self, lane: usize, index: i64, code: i64) -> bool {
        match self.grid.try_store_letter(lane, index, code) {
            Some(stored) => stored.is_change(),
            None => self.set_text(lane, index, code),
        }
    }

    #[cold]
    #[inline(never)]
    fn set_text(&mut self, lane: usize, index: i64, code: i64) -> bool {
        self.set_value(lane, index, letters::text(code).into())
    }

    #[cold]
    #[inline(never)]
    fn set_number(&mut self, lane: usize, index: i64, number: f64) -> bool {
        self.set_value(lane, index, Value::Number(number))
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

    /// Stops the ticks if the grid has outgrown the limit on memory, or what they assume of lanes.
    #[inline]
    pub(super) fn check_room(&mut self) {
        if self.work.context.budget.allow_memory(0).is_err() || self.outgrown_lane().is_some() {
            self.most_cells = 0;
        }
    }

    /// A lane that holds a wider kind of value than the tick reads from it.
    #[inline]
    pub(super) fn outgrown_lane(&self) -> Option<&Lane> {
        let mut lanes = self.grid.layout().data.lanes.iter().zip(self.lanes);
        lanes.find(|&(lane, most)| lane.holds > *most).map(|(lane, _)| lane)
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
