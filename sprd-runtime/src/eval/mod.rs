//! Evaluating cells during a tick, while the grid stands still.

mod bands;
mod formula;
mod iterative;
mod native;
mod quick;
mod recursive;
mod routine;
mod setters;
mod tape;
pub mod tree;
mod workspace;
mod writes;

pub use self::bands::Bands;
pub use self::formula::{Formula, Grid, Layout, Slot};
pub use self::native::{Function, Native};
use self::routine::{MAX_DEPTH, Routine};
pub use self::tape::Recorder;
use self::tree::{Site, Tree};
pub use self::workspace::Workspace;
use super::cell::Marker;
use super::coord::Coord;
use super::error::Error;
use super::grid::{Content, Memo, SlotId, Word};
use super::host::Host;
use super::limits::Excess;
use super::observer::Observer;
use super::value::Value;

/// What a generated function adds to the depth of evaluation.
const NATIVE_DEPTH: u32 = 8;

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

/// The evaluation cannot go on. Unless the mode forbade something or it is too deep, [`Workspace::error`] says why.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

/// How far the evaluation of a cell has come.
#[derive(Clone, Copy)]
enum Progress {
    /// Its memo is filled, and has this word.
    Done(Word),
    /// Its formula is left to the iterative interpreter.
    Deferred,
}

/// One tick's view of the machine.
pub struct Tick<'a> {
    pub(super) layout: &'a Layout,
    pub(super) memos: &'a mut [Memo],
    pub(super) work: &'a mut Workspace,
    host: &'a mut dyn Host,
    pub(super) epoch: u64,
    mode: Mode,
    depth: u32,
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
        let (layout, memos) = grid.split();
        let epoch = work.epoch;
        Tick { layout, memos, work, host, epoch, mode, depth: 0, stopped: false }
    }

    /// Step 1: runs every S and F cell that has not run yet.
    #[inline(never)]
    pub fn run_setters<O: Observer>(&mut self, observer: &mut O) -> Result<(), Stop> {
        for &setter in &self.layout.setters {
            if self.memos[setter as usize].valid_until < self.epoch {
                self.evaluate_here(setter, observer)?;
            }
        }
        Ok(())
    }

    /// Forgets all that this try at the tick has done.
    fn start_over(&mut self) {
        self.work.abandon_tick();
        self.work.next_epoch();
        self.epoch = self.work.epoch;
        self.mode = Mode::Real;
        self.stopped = false;
    }

    /// What `$` gives for a slot, if that is a number and needs no evaluation.
    #[inline(always)]
    pub(super) fn known_number(&self, slot: SlotId) -> Option<f64> {
        let memo = self.memos.get(slot as usize)?;
        if memo.valid_until >= self.epoch { memo.word().as_number() } else { None }
    }

    /// What `$` gives for a slot.
    #[inline(always)]
    pub fn read<O: Observer>(&mut self, slot: SlotId, observer: &mut O) -> Result<&Value, Stop> {
        if self.memos[slot as usize].valid_until < self.epoch {
            self.evaluate(slot, observer)?;
        }
        Ok(self.memos[slot as usize].value())
    }

    /// What `$` gives for a coordinate.
    pub fn read_at<O: Observer>(&mut self, coord: Coord, observer: &mut O) -> Result<Value, Stop> {
        self.layout.find(coord).or_else(|slot| self.read(slot, observer).cloned())
    }

    #[inline(never)]
    fn evaluate<O: Observer>(&mut self, slot: SlotId, observer: &mut O) -> Result<Word, Stop> {
        self.evaluate_here(slot, observer)
    }

    #[inline(always)]
    fn evaluate_here<O: Observer>(&mut self, slot: SlotId, observer: &mut O) -> Result<Word, Stop> {
        match self.begin(slot, observer) {
            Ok(Progress::Done(word)) => Ok(word),
            outcome => self.suspend(slot, outcome.is_err(), observer),
        }
    }

    /// Starts on a cell.
    #[inline(always)]
    fn begin<O: Observer>(&mut self, slot: SlotId, observer: &mut O) -> Result<Progress, Stop> {
        let layout = self.layout;
        let place = &layout.slots[slot as usize];
        let memo = &mut self.memos[slot as usize];
        let in_progress = self.epoch - 1;
        let formula = match &place.content {
            Content::Code(formula) if memo.valid_until != in_progress => formula,
            _ => return self.begin_without_formula(slot).map(|()| self.done(slot)),
        };
        memo.valid_until = in_progress;
        let marker = formula.code.marker();
        observer.entered(place.coord, marker);
        match marker {
            Marker::Value => {}
            Marker::Input => return self.take_input(slot, observer).map(|()| self.done(slot)),
            _ if self.mode != Mode::Real => {
                return self.skip(slot, observer).map(|()| self.done(slot));
            }
            _ => {}
        }
        place.count_evaluations(1);
        if O::ACTIVE { Ok(Progress::Deferred) } else { self.try_formula(slot, formula) }
    }

    #[inline(always)]
    fn done(&self, slot: SlotId) -> Progress {
        Progress::Done(self.memos[slot as usize].word())
    }

    /// Evaluates a formula by its generated function or by its routine, if the call stack has room for that.
    #[inline(always)]
    fn try_formula(&mut self, slot: SlotId, formula: &'a Formula) -> Result<Progress, Stop> {
        let depth = self.depth;
        if let Some(native) = &formula.native {
            if depth > MAX_DEPTH {
                return Ok(Progress::Deferred);
            }
            if native.is_due() {
                self.depth = depth + NATIVE_DEPTH;
                let outcome = (native.function)(self, native);
                self.depth = depth;
                match outcome {
                    Some(()) => {
                        native.count_success();
                        return Ok(self.done(slot));
                    }
                    None if self.stopped => return Err(Stop),
                    // Its reads are remembered, so the interpreter can start over.
                    None => native.back_off(),
                }
            }
        }
        let routine = formula.routine.get().unwrap_or_else(|| self.translate(slot, formula));
        if depth + routine.depth > MAX_DEPTH {
            return Ok(Progress::Deferred);
        }
        self.depth = depth + routine.depth;
        let outcome = routine.body.evaluate(self);
        self.depth = depth;
        Ok(Progress::Done(self.give_word(slot, outcome?)))
    }

    #[inline(never)]
    fn translate(&mut self, slot: SlotId, formula: &'a Formula) -> &'a Routine {
        let tree = self.link(slot, formula);
        let routine = Routine::new(slot, formula.code.marker(), &tree);
        self.work.linker.recycle(tree);
        formula.routine.get_or_init(|| routine)
    }

    fn link(&mut self, slot: SlotId, formula: &Formula) -> Tree {
        let layout = self.layout;
        let Workspace { linker, context, .. } = &mut *self.work;
        let site = Site {
            here: layout.slots[slot as usize].coord,
            context,
            slot_at: &|coord| layout.slot_at(coord),
        };
        linker.link(&formula.code, &site)
    }

    /// The formula of a cell that is being evaluated.
    #[inline(always)]
    fn formula_in(&self, slot: SlotId) -> &'a Formula {
        match &self.layout.slots[slot as usize].content {
            Content::Code(formula) => formula,
            _ => unreachable!("the grid does not change during a tick"),
        }
    }

    /// Ends a V, S or F cell whose expressions have been evaluated.
    #[inline(always)]
    fn finish<O: Observer>(
        &mut self,
        slot: SlotId,
        marker: Marker,
        target: &Value,
        mut value: Value,
        observer: &mut O,
    ) -> Result<(), Stop> {
        if marker.is_setter() {
            let stored = std::mem::take(&mut value);
            observer.ran(target, &stored);
            match marker {
                Marker::Set => self.queue_value(slot, target, stored, observer)?,
                _ => self.queue_code(slot, target, &stored, observer)?,
            }
        }
        observer.left(self.layout.slots[slot as usize].coord, &value);
        self.remember(slot, value);
        Ok(())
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
                self.memos[slot as usize].set(slot, Value::None)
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
        memo.set(slot, value);
    }

    /// Ends a setter, whose memo always holds `None`.
    #[inline(always)]
    pub(super) fn remember_none(&mut self, slot: SlotId) {
        self.memos[slot as usize].valid_until = self.epoch;
    }

    #[cold]
    fn exceed(&mut self, excess: Excess, slot: SlotId) -> Stop {
        let cell = self.work.name(self.layout.slots[slot as usize].coord);
        self.work.error =
            Some(Error::too_large(excess, &self.work.context.budget.limits, Some(cell)));
        Stop
    }
}
