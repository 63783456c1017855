//! What a fused tick runs against.
//!
//! A fused tick is one generated function that loads its registers, runs whole ticks and stores the registers back. Each
//! tick first works out everything, and may give up at any point in that; then it commits, and can no longer.

use super::super::cell::Cell;
use super::super::coord::Coord;
use super::super::error::Error;
use super::super::eval::{Mode, Tick, Workspace};
use super::super::grid::lane::{Holds, Lane};
use super::super::grid::{Content, Grid, SlotId, Stored};
use super::super::host::Host;
use super::super::machine::Status;
use super::super::observer::Unobserved;
use super::super::operator::Operator;
use super::super::ops;
use super::super::text::Text;
use super::super::value::Value;
use super::Table;
use super::driver::Stretch;
use super::parts::{self, Part};
use super::unboxed::Unboxed;

/// A generated function that runs ticks, with what it takes for granted.
pub struct FusedTick {
    /// Runs at most so many ticks and gives their number, or `None` if a register holds a value that it cannot.
    pub function: fn(&mut Fused<'_>, u64) -> Option<u64>,
    /// The [`Claim`] on each slot.
    pub claims: Table,
    /// It builds strings of up to so many bytes without asking.
    pub longest_string: usize,
    /// The most that each lane may hold.
    pub lanes: &'static [Holds],
}

/// What a fused tick needs of a slot. It gives up rather than write to one that it has claimed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    Nothing,
    /// It holds what the source has there.
    Original,
    /// It holds a value, and the tick keeps a copy.
    Register,
    /// The same, but it may be empty.
    Vacancy,
    /// It holds the source's code, or else anything but a setter. In that case the tick may write to it.
    Mortal,
}

impl FusedTick {
    pub(super) fn decode_claims(&self) -> Vec<Claim> {
        use self::Claim::*;
        self.claims
            .iter()
            .map(|code| [Nothing, Original, Register, Vacancy, Mortal][code as usize])
            .collect()
    }

    fn can_enter(&self, claims: &[Claim], grid: &Grid, work: &Workspace) -> bool {
        let layout = &grid.layout;
        let is_compiled = |&setter: &SlotId| {
            matches!(claims.get(setter as usize), Some(Claim::Original | Claim::Mortal))
                && !layout.slots[setter as usize].altered
        };
        grid.code_on_lanes == 0
            && self.longest_string <= work.context.budget.limits.longest_string()
            && layout.setters.iter().all(is_compiled)
            && claims.iter().zip(&layout.slots).all(|(claim, slot)| match claim {
                Claim::Nothing | Claim::Mortal => true,
                Claim::Original => !slot.altered,
                Claim::Register => matches!(slot.content, Content::Literal),
                Claim::Vacancy => matches!(slot.content, Content::Literal | Content::Empty),
            })
    }
}

pub struct Fused<'a> {
    grid: &'a mut Grid,
    work: &'a mut Workspace,
    host: &'a mut dyn Host,
    claims: &'a [Claim],
    lanes: &'static [Holds],
    /// Ticks stop when the grid has so many cells. It is 0 once they have to stop for another reason.
    most_cells: usize,
    outcome: Result<Status, Error>,
}

/// Entering and leaving.
impl Fused<'_> {
    pub(super) fn run(
        tick: &FusedTick,
        claims: &[Claim],
        grid: &mut Grid,
        work: &mut Workspace,
        host: &mut dyn Host,
        budget: u64,
    ) -> Stretch {
        if !tick.can_enter(claims, grid, work) {
            return Stretch { ticks: 0, outcome: Ok(Status::Running) };
        }
        // These may be filled without the grid's knowledge.
        let vacancies = claims.iter().filter(|&&claim| claim == Claim::Vacancy).count();
        let (lanes, most_cells) =
            (tick.lanes, work.context.budget.limits.cells.saturating_sub(vacancies));
        let mut fused =
            Fused { grid, work, host, claims, lanes, most_cells, outcome: Ok(Status::Running) };
        fused.review();
        let ticks =
            if fused.has_room() { (tick.function)(&mut fused, budget).unwrap_or(0) } else { 0 };
        // Whatever made the last tick give up, the interpreter meets it again.
        fused.work.abandon_tick();
        if ticks == budget && fused.outcome.is_ok() {
            fused.flush();
        }
        Stretch { ticks, outcome: fused.outcome }
    }

    /// The value of a register, if a `T` can hold it.
    pub fn load<T: Unboxed>(&self, slot: usize) -> Option<T> {
        T::unbox(&self.grid.memos[slot].value)
    }

    pub fn load_all<T: Unboxed>(&self, slots: &[usize]) -> Option<Vec<T>> {
        slots.iter().map(|&slot| self.load(slot)).collect()
    }

    pub fn is_filled(&self, slot: usize) -> bool {
        !matches!(self.grid.layout.slots[slot].content, Content::Empty)
    }

    pub fn is_original(&self, slot: usize) -> bool {
        !self.grid.layout.slots[slot].altered
    }

    #[inline(always)]
    pub fn store<T: Unboxed>(&mut self, slot: usize, register: &T) {
        self.grid.store_value(slot as SlotId, register.boxed());
    }

    /// Leaves the empty ones among them empty.
    #[inline(never)]
    pub fn store_all<T: Unboxed>(&mut self, slots: &[usize], pool: &[T]) {
        for (&slot, element) in slots.iter().zip(pool) {
            if self.is_filled(slot) {
                self.store(slot, element);
            }
        }
    }

    /// One of the program's string literals.
    pub fn literal(&self, number: usize) -> Text {
        self.work.literals[number].clone()
    }

    #[inline]
    pub fn longest_string(&self) -> i64 {
        self.work.context.budget.limits.longest_string() as i64
    }
}

/// Working a tick out. `None` means that it has to give up.
impl Fused<'_> {
    /// Starts a tick that reads or writes through the runtime.
    #[inline]
    pub fn begin(&mut self) {
        self.work.next_epoch();
    }

    /// Has the runtime read a slot. A read made `ahead` of need takes no input.
    #[inline]
    pub fn read(&mut self, slot: usize, ahead: bool) -> Option<Value> {
        self.tick(ahead).read(slot as SlotId, &mut Unobserved).ok()?;
        Some(match self.grid.memos[slot].value {
            Value::Number(number) => Value::Number(number),
            ref value => value.clone(),
        })
    }

    /// Reads an I cell that nothing else in the tick reads.
    #[inline(always)]
    pub fn next_line(&mut self) -> Option<Value> {
        self.work.console.next_line(self.host, &self.work.context.budget).ok().map(Value::from)
    }

    /// What `$` gives, if that needs neither a formula nor a register.
    #[inline(always)]
    pub fn stored_at(&self, x: i64, y: i64) -> Option<Value> {
        let coord = Coord { x, y };
        self.grid
            .layout
            .data
            .number_in_lane(coord)
            .map(Value::Number)
            .or_else(|| self.stored_anywhere(coord))
    }

    #[inline(never)]
    fn stored_anywhere(&self, coord: Coord) -> Option<Value> {
        let layout = &self.grid.layout;
        let Some(slot) = layout.slot_at(coord).map(|slot| slot as usize) else {
            return Some(layout.data.get(coord).unwrap_or_default());
        };
        let is_copied = matches!(self.claims.get(slot), Some(Claim::Register | Claim::Vacancy));
        let is_stored = matches!(layout.slots[slot].content, Content::Literal | Content::Empty);
        (is_stored && !is_copied).then(|| self.grid.memos[slot].value.clone())
    }

    pub fn read_at(&mut self, x: i64, y: i64, ahead: bool) -> Option<Value> {
        self.tick(ahead).read_at(Coord { x, y }, &mut Unobserved).ok()
    }

    #[inline]
    fn tick(&mut self, ahead: bool) -> Tick<'_> {
        Tick::new(self.grid, self.work, self.host, if ahead { Mode::Ahead } else { Mode::Fused })
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> &Lane {
        &self.grid.layout.data.lanes[lane]
    }

    pub fn apply(&self, operator: Operator, operands: &[&Value]) -> Option<Value> {
        ops::apply(operator, operands, &self.work.context).ok()
    }

    pub fn slice(&self, text: &Text, from: i64, to: i64) -> Option<Text> {
        ops::slice_text(from, to, text, &self.work.context).ok()
    }

    #[inline(always)]
    pub fn join<const N: usize>(&self, parts: [Part<'_>; N]) -> Option<Text> {
        parts::join(parts, &self.work.context)
    }

    /// Queues what S writes to a place other than the origin.
    #[inline(always)]
    pub fn queue_value(&mut self, x: i64, y: i64, value: Value) -> Option<()> {
        self.queue(Coord { x, y }, Cell::literal(value))
    }

    /// The cell that the F cell in slot `writer` makes of a string.
    pub fn parse(&mut self, writer: usize, code: &Text) -> Option<Cell> {
        let writer = self.grid.layout.slots[writer].source.as_ref()?;
        self.work.writes.parse(writer, code, &self.work.context.budget).ok()
    }

    /// Queues what the F cell in slot `writer` writes.
    pub fn queue_code(&mut self, writer: usize, x: i64, y: i64, code: &Text) -> Option<()> {
        let (coord, cell) = (Coord { x, y }, self.parse(writer, code)?);
        if cell.marker().is_setter() || coord == Coord::ORIGIN || self.grid.is_on_lane(coord) {
            return None;
        }
        self.queue(coord, cell)
    }

    #[inline(always)]
    fn queue(&mut self, coord: Coord, cell: Cell) -> Option<()> {
        let is_free = |slot: SlotId| match self.claims.get(slot as usize) {
            None | Some(Claim::Nothing) => true,
            Some(claim) => *claim == Claim::Mortal && !self.is_original(slot as usize),
        };
        match self.grid.layout.slot_at(coord) {
            Some(slot) if !is_free(slot) => return None,
            Some(slot) => self.work.writes.push_to_slot(slot, cell),
            None => self.work.writes.push_to_data(coord, cell),
        }
        Some(())
    }
}

/// Committing a tick. Each write says whether it made a change.
impl Fused<'_> {
    #[inline(always)]
    pub fn print(&mut self, part: Part<'_>) {
        part.write(&mut self.work.console.output, self.work.context.style);
    }

    #[inline(always)]
    pub fn set_whole(&mut self, lane: usize, index: i64, whole: i64) -> bool {
        match self.grid.layout.data.lanes[lane].try_set_whole(index, whole) {
            Some(stored) => self.count(stored),
            None => self.set_number(lane, index, whole as f64),
        }
    }

    #[inline(always)]
    pub fn set_real(&mut self, lane: usize, index: i64, real: f64) -> bool {
        match self.grid.layout.data.lanes[lane].try_set_real(index, real) {
            Some(stored) => self.count(stored),
            None => self.set_number(lane, index, real),
        }
    }

    #[cold]
    #[inline(never)]
    fn set_number(&mut self, lane: usize, index: i64, number: f64) -> bool {
        self.set_value(lane, index, Value::Number(number))
    }

    pub fn set_value(&mut self, lane: usize, index: i64, value: Value) -> bool {
        let stored = self.grid.layout.data.lanes[lane].set(index, value);
        self.review();
        self.count(stored)
    }

    #[inline(always)]
    fn count(&mut self, stored: Stored) -> bool {
        self.grid.count += usize::from(stored == Stored::Created);
        stored != Stored::Same
    }

    pub fn apply_queue(&mut self) -> bool {
        let changed = self.work.writes.apply(self.grid, self.work.epoch, &mut Unobserved);
        self.review();
        changed
    }

    /// Stops the ticks if the grid has outgrown the limit on memory, or what they assume of lanes.
    #[inline]
    fn review(&mut self) {
        let lanes = &self.grid.layout.data.lanes;
        if self.work.context.budget.allow_memory(0).is_err()
            || self.lanes.iter().zip(lanes).any(|(&most, lane)| lane.holds > most)
        {
            self.most_cells = 0;
        }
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
    fn flush(&mut self) -> bool {
        self.work.console.flush(self.host).map_err(|error| self.outcome = Err(error)).is_ok()
    }

    /// Whether the grid is surely within its limits. If not, the runtime has to look.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.grid.count < self.most_cells
    }

    /// The tick just committed changed nothing.
    #[cold]
    pub fn halt(&mut self) {
        if self.outcome.is_ok() {
            self.outcome = Ok(Status::Halted);
        }
    }
}
