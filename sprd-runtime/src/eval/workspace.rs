//! The state of evaluation that is not in the grid.

use super::super::console::Console;
use super::super::coord::{Coord, FastMap};
use super::super::error::{CellName, Error};
use super::super::grid::SlotId;
use super::super::ops::Context;
use super::super::text::Text;
use super::super::value::Value;
use super::tree::{Linker, Term};
use super::writes::Writes;

/// Everything but the grid that lasts from one tick to the next.
#[derive(Default)]
pub struct Workspace {
    pub context: Context,
    pub console: Console,
    pub writes: Writes,
    /// The strings that generated code names by number.
    pub literals: Vec<Text>,
    pub labels: FastMap<Coord, String>,
    pub error: Option<Error>,
    /// Even, and larger for each try at a tick. A cell's memo has the odd number before it while the cell is evaluated.
    pub epoch: u64,
    /// A read has met a cycle, so some memos depend on which cell was read first.
    pub met_cycle: bool,
    pub(super) linker: Linker,
    pub(super) stack: Vec<Value>,
    pub(super) tasks: Vec<Task>,
    /// While a [`Stop`] is only to unwind the call stack: the cells that were on it, the deepest first.
    pub(super) suspended: Vec<SlotId>,
}

impl Workspace {
    /// Forgets the values of the last try at a tick.
    #[inline]
    pub fn next_epoch(&mut self) {
        self.epoch += 2;
    }

    /// Undoes a try at a tick that stopped, and gives the error if there was one.
    pub fn abandon_tick(&mut self) -> Option<Error> {
        self.stack.clear();
        self.tasks.clear();
        self.writes.clear();
        self.console.rewind();
        self.error.take()
    }

    pub fn name(&self, coord: Coord) -> CellName {
        CellName { coord, label: self.labels.get(&coord).cloned() }
    }
}

/// Something that the iterative interpreter has left to do.
#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Evaluates a suspended cell from its start, the quick way if it can. What it has read is remembered.
    Retry(SlotId),
    /// Evaluates a cell by further tasks.
    Start(SlotId),
    /// Pushes a value.
    Evaluate(Term),
    /// Goes on with a node whose operands, or whose condition, are on the stack.
    Apply(u32),
    Finish,
    /// Pushes the value of a cell, and goes back to the one that read it.
    Return {
        read: SlotId,
        reader: SlotId,
    },
}
