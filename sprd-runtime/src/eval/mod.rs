//! Evaluating cells during a tick, while the grid stands still.

pub mod bytecode;
mod interpreter;
pub mod writes;

use self::writes::Writes;
use super::cell::Marker;
use super::console::Console;
use super::coord::{Coord, FastMap};
use super::error::{CellName, Error};
use super::grid::formula::Formula;
use super::grid::{Content, Grid, Layout, Memo, SlotId};
use super::host::Host;
use super::limits::Excess;
use super::observer::Observer;
use super::ops::Context;
use super::text::Text;
use super::value::Value;

/// Generated functions call each other only this deep. Below that the interpreter goes on, which needs no call stack.
const MAX_NATIVE_DEPTH: u32 = 48;

/// What a read may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Everything.
    Real,
    /// For a fused tick, which has its own order of setters and its own copies of cells: running a setter or closing a
    /// cycle stops the evaluation.
    Fused,
    /// Likewise, for a read that a fused tick makes ahead of need: taking input stops it too.
    Ahead,
    /// For looking at a cell: setters and I cells give `None`, and nothing changes.
    Peek,
}

/// The evaluation cannot go on. Unless the mode forbade something, [`Workspace::error`] says why.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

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
    stack: Vec<Value>,
    /// The interpreted cells that wait for a read, each with the place at which it goes on.
    callers: Vec<(SlotId, u32)>,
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
        self.callers.clear();
        self.writes.clear();
        self.console.rewind();
        self.error.take()
    }

    pub fn name(&self, coord: Coord) -> CellName {
        CellName { coord, label: self.labels.get(&coord).cloned() }
    }
}

/// One tick's view of the machine.
pub struct Tick<'a> {
    pub(super) layout: &'a Layout,
    pub(super) memos: &'a mut [Memo],
    pub(super) work: &'a mut Workspace,
    host: &'a mut dyn Host,
    pub(super) epoch: u64,
    mode: Mode,
    native_depth: u32,
    /// A read has stopped, so a generated function that gave up did not merely meet a value it cannot handle.
    pub(super) stopped: bool,
}

impl<'a> Tick<'a> {
    #[inline]
    pub fn new(
        grid: &'a mut Grid,
        work: &'a mut Workspace,
        host: &'a mut dyn Host,
        mode: Mode,
    ) -> Tick<'a> {
        let (layout, memos, epoch) = (&grid.layout, &mut grid.memos[..], work.epoch);
        Tick { layout, memos, work, host, epoch, mode, native_depth: 0, stopped: false }
    }

    /// Step 1: runs every S and F cell that has not run yet.
    #[inline]
    pub fn run_setters<O: Observer>(&mut self, observer: &mut O) -> Result<(), Stop> {
        self.layout.setters.iter().try_for_each(|&setter| self.read(setter, observer).map(drop))
    }

    /// What `$` gives for a slot.
    #[inline(always)]
    pub fn read<O: Observer>(&mut self, slot: SlotId, observer: &mut O) -> Result<&Value, Stop> {
        if self.memos[slot as usize].valid_until < self.epoch {
            self.evaluate(slot, observer)?;
        }
        Ok(&self.memos[slot as usize].value)
    }

    /// What `$` gives for a coordinate.
    pub fn read_at<O: Observer>(&mut self, coord: Coord, observer: &mut O) -> Result<Value, Stop> {
        match self.layout.slot_at(coord) {
            Some(slot) => self.read(slot, observer).cloned(),
            None => Ok(self.layout.data.get(coord).unwrap_or_default()),
        }
    }

    #[inline(never)]
    fn evaluate<O: Observer>(&mut self, slot: SlotId, observer: &mut O) -> Result<(), Stop> {
        match self.begin(slot, observer)? {
            Some(formula) => self.interpret(slot, formula, observer),
            None => Ok(()),
        }
    }

    /// Fills a slot's memo, or else gives the formula that has to be interpreted for it.
    #[inline(always)]
    fn begin<O: Observer>(
        &mut self,
        slot: SlotId,
        observer: &mut O,
    ) -> Result<Option<&'a Formula>, Stop> {
        let layout = self.layout;
        let (place, memo) = (&layout.slots[slot as usize], &mut self.memos[slot as usize]);
        let formula = match &place.content {
            Content::Code(formula) if memo.valid_until != self.epoch - 1 => formula,
            _ => return self.begin_without_formula(slot).map(|()| None),
        };
        memo.valid_until = self.epoch - 1;
        if O::ACTIVE {
            observer.entered(place.coord, formula.code.marker());
        }
        match formula.code.marker() {
            Marker::Input => return self.take_input(slot, observer).map(|()| None),
            Marker::Set | Marker::Formula if self.mode != Mode::Real => {
                return self.skip(slot, observer).map(|()| None);
            }
            _ => {}
        }
        if let Some(native) = &formula.native {
            if !O::ACTIVE && self.native_depth < MAX_NATIVE_DEPTH && native.is_due() {
                self.native_depth += 1;
                let outcome = (native.function)(self, native);
                self.native_depth -= 1;
                match outcome {
                    Some(()) => return Ok(None),
                    None if self.stopped => return Err(Stop),
                    // Its reads are remembered, so the interpreter can start over.
                    None => native.back_off(),
                }
            }
        }
        Ok(Some(formula))
    }

    #[inline(never)]
    fn begin_without_formula(&mut self, slot: SlotId) -> Result<(), Stop> {
        let place = &self.layout.slots[slot as usize];
        match (&place.content, self.mode) {
            (Content::InLane, _) => {
                self.remember(slot, self.layout.data.get(place.coord).unwrap_or_default())
            }
            // A cycle. The cell is still being evaluated, so its memo does not become valid.
            (Content::Code(_), Mode::Real | Mode::Peek) => {
                self.work.met_cycle = true;
                self.memos[slot as usize].value = Value::None
            }
            _ => return Err(Stop),
        }
        Ok(())
    }

    #[inline(never)]
    fn take_input<O: Observer>(&mut self, slot: SlotId, observer: &mut O) -> Result<(), Stop> {
        if let Mode::Ahead | Mode::Peek = self.mode {
            return self.skip(slot, observer);
        }
        let Ok(line) = self.work.console.next_line(self.host, &self.work.context.budget) else {
            // A fused tick leaves the failure for the interpreter to meet.
            if self.mode == Mode::Real {
                self.work.error = self.work.console.take_failure();
            }
            return Err(Stop);
        };
        let line = Value::from(line);
        if O::ACTIVE {
            observer.took_input(&line);
            observer.left(self.layout.slots[slot as usize].coord, &line);
        }
        self.remember(slot, line);
        Ok(())
    }

    /// Passes over a cell whose effect the mode forbids.
    #[cold]
    fn skip<O: Observer>(&mut self, slot: SlotId, observer: &mut O) -> Result<(), Stop> {
        observer.left(self.layout.slots[slot as usize].coord, &Value::None);
        self.remember(slot, Value::None);
        if self.mode == Mode::Peek { Ok(()) } else { Err(Stop) }
    }

    #[inline(always)]
    pub(super) fn remember(&mut self, slot: SlotId, value: Value) {
        let memo = &mut self.memos[slot as usize];
        memo.valid_until = self.epoch;
        memo.value = value;
    }

    #[cold]
    fn exceed(&mut self, excess: Excess, slot: SlotId) -> Stop {
        let cell = self.work.name(self.layout.slots[slot as usize].coord);
        self.work.error =
            Some(Error::too_large(excess, &self.work.context.budget.limits, Some(cell)));
        Stop
    }
}
