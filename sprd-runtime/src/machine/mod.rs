//! A loaded program and its ticks.

mod load;
mod peek;
mod progress;
mod run;
mod stats;

pub use self::progress::Progress;
use super::cell::Cell;
use super::compiled::driver::Driver;
use super::console::Console;
use super::coord::Coord;
use super::eval::{Bands, Grid, Recorder, Workspace};
use super::grid::SlotId;
use super::limits::Limits;
use super::number::Style;

/// How a tick ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Running,
    /// It changed nothing.
    Halted,
}

/// All the state of a run. Between calls it is the same whichever engine ran the ticks.
///
/// A tick that fails changes nothing, and the lines that it took are taken again by the next one. Only the limits on
/// ticks, cells and memory, and a failure to write, can come after a tick has been applied.
pub struct Machine {
    grid: Grid,
    work: Workspace,
    driver: Driver,
    recorder: Recorder,
    bands: Bands,
    origin: SlotId,
    /// Where code that is written to the origin stands while it is evaluated.
    written_origin: SlotId,
    ticks: u64,
}

impl Machine {
    /// How many lines of input have been read.
    pub fn lines_read(&self) -> u64 {
        self.work.console.lines_read()
    }

    /// Takes the counts back to an earlier tick, and drops the lines that a failed tick left.
    /// The caller restores the cells and the host's input.
    pub fn turn_back(&mut self, ticks: u64, lines_read: u64) {
        self.ticks = ticks;
        self.work.console = Console::after_lines(lines_read);
    }

    pub fn cell(&self, coord: Coord) -> Option<Cell> {
        self.grid.get(coord)
    }

    /// Every cell that is not empty, in no order.
    pub fn cells(&self) -> impl Iterator<Item = (Coord, Cell)> + '_ {
        self.grid.cells()
    }

    /// The number by which generated code names the cell at `coord`.
    #[inline]
    pub fn slot_at(&self, coord: Coord) -> Option<SlotId> {
        self.grid.layout().slot_at(coord)
    }

    /// Whether a slot may differ from what the source has there.
    #[inline]
    pub fn is_altered(&self, slot: SlotId) -> bool {
        self.grid.slot(slot).altered
    }

    /// Whether a slot holds other code than the source's.
    #[inline]
    pub fn has_new_code(&self, slot: SlotId) -> bool {
        self.is_altered(slot) && self.grid.slot(slot).code().is_some()
    }

    pub fn cell_count(&self) -> usize {
        self.grid.cell_count()
    }

    /// Replaces a cell, or with `None` empties it.
    pub fn set(&mut self, coord: Coord, cell: Option<Cell>) {
        if let Some(cell) = cell {
            self.grid.store_at(coord, cell);
        } else {
            self.grid.clear_at(coord);
        }
        self.work.next_epoch();
        self.driver.note_edit(&self.grid, coord);
    }

    /// The comment on the source line of the cell at `coord`.
    pub fn label(&self, coord: Coord) -> Option<&str> {
        self.work.labels.get(&coord).map(String::as_str)
    }

    /// How many ticks have been applied.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// How many of them were fused ticks.
    pub fn fused_ticks(&self) -> u64 {
        self.driver.fused_ticks()
    }

    pub fn style(&self) -> Style {
        self.work.context.style
    }

    pub fn limits(&self) -> Limits {
        self.work.context.budget.limits
    }

    pub fn set_limits(&mut self, limits: Limits) {
        self.work.context.budget.limits = limits;
    }

    /// Makes a write that cannot be made an error instead of a warning.
    pub fn set_strict(&mut self, strict: bool) {
        self.work.writes.strict = strict;
    }
}
