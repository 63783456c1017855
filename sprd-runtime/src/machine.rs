//! A loaded program and its ticks.

use super::cell::{Cell, Literal};
use super::compiled::driver::Driver;
use super::compiled::{self, Native, Program};
use super::console::Console;
use super::coord::Coord;
use super::error::{Error, ErrorKind};
use super::eval::tree::{Linker, Site};
use super::eval::{Mode, Stop, Tick, Workspace};
use super::grid::{Content, Grid, SlotId};
use super::host::Host;
use super::limits::{Excess, Limits};
use super::number::Style;
use super::observer::{Observer, Unobserved};
use super::syntax::{self, Sheet};
use super::value::Value;

/// The error at the limit on ticks names at most so many cells.
const CHANGES_NAMED: usize = 8;
/// Output never waits in its buffer for more ticks than this, except within one stretch of fused ticks.
const TICKS_BETWEEN_FLUSHES: u64 = 1 << 16;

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
    origin: SlotId,
    /// Where code that is written to the origin stands while it is evaluated.
    written_origin: SlotId,
    ticks: u64,
}

impl Machine {
    /// Loads a sheet for the interpreter.
    pub fn new(sheet: &Sheet<'_>, style: Style, limits: Limits) -> Result<Machine, Error> {
        Machine::load(sheet, style, limits, None)
    }

    /// Loads a generated program.
    pub fn compiled(program: &'static Program, limits: Limits) -> Result<Machine, Error> {
        let Ok(sheet) = syntax::parse(program.source) else {
            unreachable!("the source parsed when it was transpiled")
        };
        Machine::load(&sheet, program.style, limits, Some(program))
    }

    fn load(
        sheet: &Sheet<'_>,
        style: Style,
        limits: Limits,
        program: Option<&'static Program>,
    ) -> Result<Machine, Error> {
        let mut work = Workspace::default();
        work.context.style = style;
        work.context.budget.limits = limits;
        work.next_epoch();
        let lanes = program.map_or(&[][..], |program| program.lanes);
        let mut grid = Grid::new(sheet.entries.len() + 8, lanes, &work.context.budget.meter);
        let mut natives: Vec<Option<Native>> =
            program.map_or_else(Vec::new, |p| p.natives(sheet.entries.len()));
        for (at, entry) in sheet.entries.iter().enumerate() {
            let slot = grid.pin(entry.coord);
            grid.load(slot, &entry.cell, natives.get_mut(at).and_then(Option::take));
            if let Some(label) = sheet.label(entry) {
                work.labels.insert(entry.coord, label.to_owned());
            }
        }
        let extra_slots: Vec<Coord> = match program {
            Some(program) => compiled::coords(&program.extra_slots).collect(),
            None => likely_targets(sheet, &work),
        };
        for coord in extra_slots {
            grid.pin(coord);
        }
        let (origin, written_origin) =
            (grid.pin(Coord::ORIGIN), grid.add_unlisted_slot(Coord::ORIGIN));
        work.writes.origin = origin;
        work.literals =
            program.iter().flat_map(|program| program.literals).map(|&text| text.into()).collect();
        let driver = Driver::new(program.map_or(&[][..], |program| program.fused));
        let machine = Machine { grid, work, driver, origin, written_origin, ticks: 0 };
        machine.check_size().map(|()| machine)
    }

    /// Runs until a tick changes nothing.
    pub fn run(&mut self, host: &mut dyn Host) -> Result<(), Error> {
        self.with_host(host, |machine, host| {
            while machine.run_fused(host)? == Status::Running
                && machine.tick(host, &mut Unobserved)? == Status::Running
            {
                if machine.ticks % TICKS_BETWEEN_FLUSHES == 0 {
                    machine.work.console.flush(host)?;
                }
            }
            Ok(())
        })
    }

    /// Runs one tick.
    pub fn step(&mut self, host: &mut dyn Host) -> Result<Status, Error> {
        self.step_observed(host, &mut Unobserved)
    }

    pub fn step_observed<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<Status, Error> {
        self.with_host(host, |machine, host| machine.tick(host, observer))
    }

    /// The value of a cell as `$` would give it, except that I cells give `None` and nothing is changed.
    pub fn peek(&mut self, coord: Coord) -> Result<Value, Error> {
        self.work.next_epoch();
        self.peek_again(coord)
    }

    /// Like [`Machine::peek`], but keeps the values that peeks have found since the last tick or the last `peek`.
    /// That is quicker for many cells. The grid must not have changed in between.
    pub fn peek_again(&mut self, coord: Coord) -> Result<Value, Error> {
        if std::mem::take(&mut self.work.met_cycle) {
            self.forget_peeks();
        }
        self.peek_observed(coord, &mut Unobserved)
    }

    /// [`Machine::peek_again`] with an observer, who hears only of the cells that are evaluated anew.
    pub fn peek_observed<O: Observer>(
        &mut self,
        coord: Coord,
        observer: &mut O,
    ) -> Result<Value, Error> {
        let mut host = super::host::Streams::new(std::io::empty(), std::io::sink(), drop);
        let value = Tick::new(&mut self.grid, &mut self.work, &mut host, Mode::Peek)
            .read_at(coord, observer);
        value.map_err(|Stop| self.abandon_tick())
    }

    /// Peeks at the value of a V cell that is not on the grid, with `@` as `here`.
    pub fn peek_as<O: Observer>(
        &mut self,
        cell: Cell,
        here: Coord,
        observer: &mut O,
    ) -> Result<Value, Error> {
        let mut host = super::host::Streams::new(std::io::empty(), std::io::sink(), drop);
        let slot = self.written_origin;
        self.grid.layout.slots[slot as usize].coord = here;
        self.grid.store(slot, cell);
        let value = Tick::new(&mut self.grid, &mut self.work, &mut host, Mode::Peek)
            .read(slot, observer)
            .cloned();
        self.grid.clear(slot);
        self.grid.layout.slots[slot as usize].coord = Coord::ORIGIN;
        value.map_err(|Stop| self.abandon_tick())
    }

    /// Makes the next peek evaluate every cell anew.
    pub fn forget_peeks(&mut self) {
        self.work.next_epoch();
    }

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

    pub fn cell_count(&self) -> usize {
        self.grid.count
    }

    /// Replaces a cell, or with `None` empties it.
    pub fn set(&mut self, coord: Coord, cell: Option<Cell>) {
        match cell {
            Some(cell) => drop(self.grid.store_at(coord, cell)),
            None => self.grid.clear_at(coord),
        }
        self.work.next_epoch();
        self.driver.forget_failures();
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
        self.driver.ticks()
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

    /// Flushes the output however `run` ends.
    fn with_host<T>(
        &mut self,
        host: &mut dyn Host,
        run: impl FnOnce(&mut Machine, &mut dyn Host) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.work.console.attach(host);
        self.grid.order_setters();
        let outcome = run(self, host);
        self.work.next_epoch();
        self.work.console.flush(host).and(outcome)
    }

    /// Runs as many fused ticks as it can, which may be none.
    #[inline]
    fn run_fused(&mut self, host: &mut dyn Host) -> Result<Status, Error> {
        if !self.driver.is_due() {
            return Ok(Status::Running);
        }
        // The last tick that the limit allows is interpreted, to name the cells that it changes.
        let allowed = self.limits().ticks.unwrap_or(u64::MAX).saturating_sub(self.ticks + 1);
        let origin_is_empty =
            matches!(self.grid.layout.slots[self.origin as usize].content, Content::Empty);
        if allowed == 0 || !origin_is_empty {
            return Ok(Status::Running);
        }
        let stretch = self.driver.run(&mut self.grid, &mut self.work, host, allowed);
        self.ticks += stretch.ticks;
        let status = stretch.outcome?;
        if stretch.ticks > 0 {
            self.check_size()?;
        }
        Ok(status)
    }

    #[inline]
    fn tick<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<Status, Error> {
        let ticks_left = self.limits().ticks.map(|limit| limit.saturating_sub(self.ticks));
        if ticks_left == Some(0) {
            return Err(self.too_many_ticks(Vec::new()));
        }
        self.work.next_epoch();
        let evaluated =
            Tick::new(&mut self.grid, &mut self.work, host, Mode::Real).run_setters(observer);
        evaluated.and_then(|()| self.print(host, observer)).map_err(|Stop| self.abandon_tick())?;

        let mut changes = Changes { targets: Vec::new(), observer };
        let changed = match ticks_left {
            Some(1) => self.work.writes.apply(&mut self.grid, self.work.epoch, &mut changes),
            _ => self.work.writes.apply(&mut self.grid, self.work.epoch, changes.observer),
        };
        self.grid.order_setters();
        self.work.console.commit();
        self.ticks += 1;
        if self.work.console.is_full() {
            self.work.console.flush(host)?;
        }
        self.check_size()?;
        match (changed, ticks_left) {
            (false, _) => Ok(Status::Halted),
            (true, Some(1)) => Err(self.too_many_ticks(changes.targets)),
            (true, _) => Ok(Status::Running),
        }
    }

    /// Step 2: prints what was last written to the origin or else what stands there, and empties it.
    #[inline]
    fn print<O: Observer>(&mut self, host: &mut dyn Host, observer: &mut O) -> Result<(), Stop> {
        let is_empty =
            matches!(self.grid.layout.slots[self.origin as usize].content, Content::Empty);
        if is_empty && self.work.writes.output.is_none() {
            return Ok(());
        }
        let value = match self.work.writes.output.take() {
            Some(Cell::Literal(Literal(value))) => Some(value),
            Some(cell) if !cell.marker().is_setter() => {
                self.grid.store(self.written_origin, cell);
                let value = self.read(self.written_origin, host, observer);
                self.grid.clear(self.written_origin);
                Some(value?)
            }
            None if self
                .grid
                .cell_in(self.origin)
                .is_some_and(|cell| !cell.marker().is_setter()) =>
            {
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
    fn abandon_tick(&mut self) -> Error {
        self.work.next_epoch();
        self.work.abandon_tick().expect("only a fused tick stops without an error")
    }

    #[inline]
    fn check_size(&self) -> Result<(), Error> {
        let budget = &self.work.context.budget;
        let room = if self.grid.count > budget.limits.cells {
            Err(Excess::Cells)
        } else {
            budget.allow_memory(0)
        };
        room.map_err(|excess| Error::too_large(excess, &budget.limits, None))
    }

    #[cold]
    fn too_many_ticks(&self, mut changed: Vec<Coord>) -> Error {
        let (changes, mut changing) = (changed.len(), Vec::new());
        // A sort would be a tenth of the code that rustc has to build for each program.
        while let Some(first) = (0..changed.len())
            .min_by(|&a, &b| changed[a].tick_order(changed[b]))
            .filter(|_| changing.len() < CHANGES_NAMED)
        {
            changing.push(self.work.name(changed.swap_remove(first)));
        }
        let limit = self.limits().ticks.unwrap_or(self.ticks);
        ErrorKind::TooManyTicks { limit, changing, changes }.into()
    }
}

fn likely_targets(sheet: &Sheet<'_>, work: &Workspace) -> Vec<Coord> {
    let mut linker = Linker::default();
    let targets = sheet.entries.iter().flat_map(|entry| match &entry.cell {
        Cell::Code(code) if code.marker().is_setter() => {
            let site = Site { here: entry.coord, context: &work.context, slot_at: &|_| None };
            linker.likely_targets(code, &site)
        }
        _ => Vec::new(),
    });
    targets.collect()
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
