//! Ticks: fused ones while the driver has any, and else the four steps.

use super::super::cell::{Cell, Literal};
use super::super::compiled::End;
use super::super::compiled::driver::Pace;
use super::super::coord::Coord;
use super::super::error::{Error, ErrorKind};
use super::super::eval::{Mode, Stop, Tick};
use super::super::grid::{Content, SlotId};
use super::super::host::Host;
use super::super::limits::Excess;
use super::super::observer::{Observer, Unobserved};
use super::super::stats::Reason;
use super::super::value::Value;
use super::{Machine, Status};

/// The error at the limit on ticks names at most so many cells.
const CHANGES_NAMED: usize = 8;
/// Output never waits in its buffer for more ticks than this, except within one stretch of fused ticks.
const TICKS_BETWEEN_FLUSHES: u64 = 1 << 16;

impl Machine {
    /// Runs until a tick changes nothing.
    pub fn run(&mut self, host: &mut dyn Host) -> Result<(), Error> {
        self.driver.start_run();
        self.with_host(host, |machine, host| {
            while machine.run_fused(host, Pace::Run)? == Status::Running
                && machine.tick(host, &mut Unobserved)? == Status::Running
            {
                if machine.ticks % TICKS_BETWEEN_FLUSHES == 0 {
                    machine.work.console.flush(host)?;
                }
            }
            Ok(())
        })
    }

    /// Runs one tick, which is a fused one where that pays.
    pub fn step(&mut self, host: &mut dyn Host) -> Result<Status, Error> {
        self.with_host(host, |machine, host| {
            let before = machine.ticks;
            let status = machine.run_fused(host, Pace::Step)?;
            if machine.ticks > before { Ok(status) } else { machine.tick(host, &mut Unobserved) }
        })
    }

    pub fn step_observed<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<Status, Error> {
        self.with_host(host, |machine, host| machine.tick(host, observer))
    }

    /// Flushes the output however `run` ends.
    fn with_host<T>(
        &mut self,
        host: &mut dyn Host,
        run: impl FnOnce(&mut Machine, &mut dyn Host) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.work.console.attach(host);
        self.grid.order_setters();
        let outcome = run(self, host);
        self.recorder.count_evaluations(self.grid.layout());
        self.work.next_epoch();
        self.work.console.flush(host).and(outcome)
    }

    /// Runs as many fused ticks as it can at this pace, which may be none.
    #[inline(always)]
    fn run_fused(&mut self, host: &mut dyn Host, pace: Pace) -> Result<Status, Error> {
        if self.driver.is_due() { self.call_driver(host, pace) } else { Ok(Status::Running) }
    }

    #[inline(never)]
    fn call_driver(&mut self, host: &mut dyn Host, pace: Pace) -> Result<Status, Error> {
        // The last tick that the limit allows is interpreted, to name the cells that it changes.
        let allowed = self.limits().ticks.unwrap_or(u64::MAX).saturating_sub(self.ticks + 1);
        if allowed == 0 || !self.is_origin_empty() {
            let reason = if allowed == 0 { Reason::LastTick } else { Reason::OriginFilled };
            self.driver.record(reason.into(), self.ticks);
            return Ok(Status::Running);
        }
        let stretch =
            self.driver.run(&mut self.grid, &mut self.work, host, self.ticks, allowed, pace);
        let Some(stretch) = stretch else { return Ok(Status::Running) };
        self.ticks += stretch.ticks;
        let status = match stretch.end {
            End::Left(_) => Status::Running,
            End::Halted => Status::Halted,
            End::Failed(error) => return Err(error),
        };
        self.check_size()?;
        Ok(status)
    }

    #[inline]
    fn is_origin_empty(&self) -> bool {
        matches!(self.grid.slot(self.origin).content, Content::Empty)
    }

    #[inline]
    fn tick<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<Status, Error> {
        if self.limits().ticks.is_some_and(|limit| self.ticks + 1 >= limit) {
            return self.last_tick(host, observer);
        }
        self.evaluate(host, observer)?;
        self.commit(host, observer)
    }

    /// The tick that reaches the limit, or one that is past it.
    #[cold]
    #[inline(never)]
    fn last_tick<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<Status, Error> {
        let mut changes = Changes { targets: Vec::new(), observer };
        if self.limits().ticks > Some(self.ticks) {
            self.evaluate(host, changes.observer)?;
            if self.commit(host, &mut changes)? == Status::Halted {
                return Ok(Status::Halted);
            }
        }
        Err(self.too_many_ticks(changes.targets))
    }

    /// Steps 1 and 2.
    #[inline(always)]
    fn evaluate<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<(), Error> {
        self.driver.note_runtime_tick();
        self.work.next_epoch();
        let mut tick = Tick::new(&mut self.grid, &mut self.work, host, Mode::Real);
        let mut outcome = if O::ACTIVE {
            tick.run_setters(observer)
        } else {
            let banded = if self.bands.may_exist(tick.layout) {
                self.bands.run_setters(&mut tick)
            } else {
                None
            };
            match banded {
                Some(outcome) => outcome,
                None => self.recorder.run_setters(&mut tick),
            }
        };
        if outcome.is_ok() && (self.work.writes.output.is_some() || !self.is_origin_empty()) {
            outcome = self.print(host, observer);
        }
        outcome.map_err(|Stop| self.abandon_tick())
    }

    /// Steps 3 and 4.
    #[inline(always)]
    fn commit<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<Status, Error> {
        let changed = self.work.writes.apply(&mut self.grid, self.work.epoch, observer);
        self.grid.order_setters();
        self.work.console.commit();
        self.ticks += 1;
        if self.work.console.is_full() {
            self.work.console.flush(host)?;
        }
        self.check_size()?;
        Ok(if changed { Status::Running } else { Status::Halted })
    }

    /// Step 2: prints what was last written to the origin or else what stands there, and empties it.
    #[inline(never)]
    fn print<O: Observer>(&mut self, host: &mut dyn Host, observer: &mut O) -> Result<(), Stop> {
        let is_empty = self.is_origin_empty();
        let value = match self.work.writes.output.take() {
            Some(Cell::Literal(Literal(value))) => Some(value),
            Some(cell) if !cell.marker().is_setter() => {
                self.grid.store(self.written_origin, cell);
                let value = self.read(self.written_origin, host, observer);
                self.grid.clear(self.written_origin);
                Some(value?)
            }
            None if !is_empty && !self.grid.slot(self.origin).is_setter() => {
                Some(self.read(self.origin, host, observer)?)
            }
            _ => None,
        };
        if let Some(value) = value {
            observer.printed(&value);
            value.write(&mut self.work.console.output, self.work.context.style);
        }
        if !is_empty {
            self.grid.clear(self.origin);
        }
        Ok(())
    }

    fn read<O: Observer>(
        &mut self,
        slot: SlotId,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<Value, Stop> {
        Tick::new(&mut self.grid, &mut self.work, host, Mode::Real).read(slot, observer).cloned()
    }

    #[cold]
    pub(super) fn abandon_tick(&mut self) -> Error {
        self.work.next_epoch();
        self.work.abandon_tick().expect("only a fused tick stops without an error")
    }

    #[inline]
    pub(super) fn check_size(&self) -> Result<(), Error> {
        let budget = &self.work.context.budget;
        let room = if self.grid.cell_count() > budget.limits.cells {
            Err(Excess::Cells)
        } else {
            budget.allow_memory(0)
        };
        room.map_err(|excess| Error::too_large(excess, &budget.limits, None))
    }

    #[cold]
    fn too_many_ticks(&self, mut changed: Vec<Coord>) -> Error {
        let changes = changed.len();
        let mut changing = Vec::new();
        // A sort would be a tenth of the code that rustc has to build for each program.
        for _ in 0..CHANGES_NAMED {
            let first = (0..changed.len()).min_by(|&a, &b| changed[a].tick_order(changed[b]));
            let Some(first) = first else { break };
            changing.push(self.work.name(changed.swap_remove(first)));
        }
        let limit = self.limits().ticks.unwrap_or(self.ticks);
        ErrorKind::TooManyTicks { limit, changing, changes }.into()
    }
}

/// Lists the cells that a tick's writes change, on their way to another observer.
struct Changes<'a, O> {
    targets: Vec<Coord>,
    observer: &'a mut O,
}

impl<O: Observer> Observer for Changes<'_, O> {
    fn changed(&mut self, target: Coord, old: Option<&Cell>, new: &Cell) {
        self.targets.push(target);
        self.observer.changed(target, old, new);
    }
}
