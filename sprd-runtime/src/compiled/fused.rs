//! What a fused tick runs against.
//!
//! A fused tick is one generated function that loads its registers, runs whole ticks and stores the registers back. Each
//! tick first works out everything, and may give up at any point in that; then it commits, and can no longer.

use super::super::cell::Cell;
use super::super::coord::Coord;
use super::super::eval::{Mode, Tick, Workspace};
use super::super::grid::lane::Lane;
use super::super::grid::{Content, Grid, SlotId, Stored};
use super::super::host::Host;
use super::super::machine::Status;
use super::super::number::{self, Style};
use super::super::observer::Unobserved;
use super::super::operator::Operator;
use super::super::ops;
use super::super::text::{self, Text};
use super::super::value::Value;
use super::Table;
use super::driver::Stretch;

/// A generated function that runs ticks, with what it takes for granted.
pub struct FusedTick {
    /// Runs at most so many ticks and gives their number, or `None` if a register holds a value that it cannot.
    pub function: fn(&mut Fused<'_>, u64) -> Option<u64>,
    /// The [`Claim`] on each slot.
    pub claims: Table,
    /// How many S and F cells there are. It has claimed each.
    pub setters: usize,
    /// It builds strings of up to so many bytes without asking.
    pub longest_string: usize,
    /// The lanes in which it expects no strings.
    pub textless_lanes: &'static [usize],
}

/// What a fused tick needs of a slot. It gives up rather than write to one that it has claimed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    Nothing,
    /// It holds what the source has there.
    Original,
    /// It holds a value or is empty, and the tick keeps a copy.
    Register,
}

impl FusedTick {
    pub(super) fn decode_claims(&self) -> Vec<Claim> {
        self.claims
            .iter()
            .map(|code| [Claim::Nothing, Claim::Original, Claim::Register][code as usize])
            .collect()
    }

    fn can_enter(&self, claims: &[Claim], grid: &Grid, work: &Workspace) -> bool {
        let layout = &grid.layout;
        layout.setters.len() == self.setters
            && grid.code_on_lanes == 0
            && self.longest_string <= work.context.budget.limits.longest_string()
            && self.textless_lanes.iter().all(|&lane| !layout.data.lanes[lane].has_text)
            && claims.iter().zip(&layout.slots).all(|(claim, slot)| match claim {
                Claim::Nothing => true,
                Claim::Original => !slot.altered,
                Claim::Register => matches!(slot.content, Content::Literal | Content::Empty),
            })
    }
}

/// A piece of a string that is being put together.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Str(&'a str),
    Text(&'a Text),
    /// A code point, or nothing if it is negative.
    Letter(i64),
    Whole(i64),
    Real(f64),
    Value(&'a Value),
}

impl Part<'_> {
    #[inline(always)]
    fn write(self, out: &mut Vec<u8>, style: Style) {
        match self {
            Part::Str(text) => out.extend_from_slice(text.as_bytes()),
            Part::Text(text) => out.extend_from_slice(&text.bytes()),
            Part::Letter(code) => {
                if let Some(letter) = char::from_u32(code as u32) {
                    out.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes());
                }
            }
            Part::Whole(whole) => number::write_whole(out, whole, style),
            Part::Real(real) => number::write(out, real, style),
            Part::Value(value) => value.write(out, style),
        }
    }
}

pub struct Fused<'a> {
    grid: &'a mut Grid,
    work: &'a mut Workspace,
    host: &'a mut dyn Host,
    claims: &'a [Claim],
    /// Registers that were empty on entry, and may have been filled since without the grid's knowledge.
    uncounted: usize,
    outcome: Result<Status, super::super::error::Error>,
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
        let is_empty_register = |(claim, slot): &(&Claim, &super::super::grid::Slot)| {
            **claim == Claim::Register && matches!(slot.content, Content::Empty)
        };
        let uncounted = claims.iter().zip(&grid.layout.slots).filter(is_empty_register).count();
        let mut fused = Fused { grid, work, host, claims, uncounted, outcome: Ok(Status::Running) };
        let ticks =
            if fused.has_room() { (tick.function)(&mut fused, budget).unwrap_or(0) } else { 0 };
        // Whatever made the last tick give up, the interpreter meets it again.
        fused.work.abandon_tick();
        if ticks == budget && fused.outcome.is_ok() {
            fused.flush();
        }
        Stretch { ticks, outcome: fused.outcome }
    }

    /// The value of a register, or `None` if it is empty.
    pub fn load(&self, slot: usize) -> Option<&Value> {
        matches!(self.grid.layout.slots[slot].content, Content::Literal)
            .then(|| &self.grid.memos[slot].value)
    }

    #[inline]
    pub fn store(&mut self, slot: usize, value: impl Into<Value>) {
        self.grid.store_value(slot as SlotId, value.into());
    }

    /// Keeps the runtime from reading registers that are not stored after each tick.
    pub fn hold(&mut self, slots: &[usize]) {
        slots.iter().for_each(|&slot| self.grid.hold(slot as SlotId));
    }

    pub fn release(&mut self, slots: &[usize]) {
        slots.iter().for_each(|&slot| self.grid.release(slot as SlotId));
    }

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

    pub fn apply(&self, operator: Operator, operands: &[Value]) -> Option<Value> {
        ops::apply(operator, operands, &self.work.context).ok()
    }

    pub fn slice(&self, text: &Text, from: i64, to: i64) -> Option<Text> {
        ops::slice_text(from, to, text, &self.work.context).ok()
    }

    /// The code point in `text[index:index + 1]`, or -1 if there is none.
    #[inline(always)]
    pub fn letter(&self, text: &Text, index: i64) -> i64 {
        text.ascii_at(index as usize).map_or_else(|| any_letter(text, index), i64::from)
    }

    pub fn join(&self, parts: &[Part<'_>]) -> Option<Text> {
        let context = &self.work.context;
        let size = |part: &Part<'_>| match *part {
            Part::Text(text) | Part::Value(Value::Text(text)) => text.len(),
            _ => 0,
        };
        context.budget.allow_string(parts.iter().map(size).sum()).ok()?;
        let (head, rest) = match parts {
            [Part::Text(head), rest @ ..] => (*head, rest),
            _ => (&Text::EMPTY, parts),
        };
        context.with_scratch(|tail| {
            rest.iter().for_each(|part| part.write(tail, context.style));
            context.budget.allow_memory(tail.len()).ok()?;
            head.append(tail, text::count_chars(tail), &context.budget).ok()
        })
    }

    /// Queues what S writes to a place other than the origin.
    pub fn queue_value(&mut self, x: i64, y: i64, value: Value) -> Option<()> {
        self.queue(Coord { x, y }, Cell::literal(value))
    }

    /// Queues what the F cell in slot `writer` writes.
    pub fn queue_code(&mut self, writer: usize, x: i64, y: i64, code: &Text) -> Option<()> {
        let (coord, writer) = (Coord { x, y }, self.grid.layout.slots[writer].source.as_ref()?);
        let cell = self.work.writes.parse(writer, code, &self.work.context.budget).ok()?;
        if cell.marker().is_setter() || coord == Coord::ORIGIN || self.grid.is_on_lane(coord) {
            return None;
        }
        self.queue(coord, cell)
    }

    fn queue(&mut self, coord: Coord, cell: Cell) -> Option<()> {
        match self.grid.layout.slot_at(coord) {
            Some(slot)
                if self.claims.get(slot as usize).is_some_and(|claim| *claim != Claim::Nothing) =>
            {
                return None;
            }
            Some(slot) => self.work.writes.push_to_slot(slot, cell),
            None => self.work.writes.push_to_data(coord, cell),
        }
        Some(())
    }
}

#[cold]
fn any_letter(text: &Text, index: i64) -> i64 {
    let range = ops::slice_range(index, index.wrapping_add(1), text.chars());
    let (from, to) = (text.offset_of(range.start), text.offset_of(range.end));
    let letter =
        std::str::from_utf8(&text.bytes()[from..to]).ok().and_then(|letter| letter.chars().next());
    letter.map_or(-1, |letter| i64::from(u32::from(letter)))
}

/// Committing a tick. Each write says whether it made a change.
impl Fused<'_> {
    #[inline(always)]
    pub fn print(&mut self, parts: &[Part<'_>]) {
        for part in parts {
            part.write(&mut self.work.console.output, self.work.context.style);
        }
    }

    #[inline(always)]
    pub fn set_whole(&mut self, lane: usize, index: i64, whole: i64) -> bool {
        let stored = self.grid.layout.data.lanes[lane].set_whole(index, whole);
        self.count(stored)
    }

    #[inline(always)]
    pub fn set_real(&mut self, lane: usize, index: i64, real: f64) -> bool {
        let stored = self.grid.layout.data.lanes[lane].set_real(index, real);
        self.count(stored)
    }

    pub fn set_value(&mut self, lane: usize, index: i64, value: Value) -> bool {
        let stored = self.grid.layout.data.lanes[lane].set(index, value);
        self.count(stored)
    }

    #[inline(always)]
    fn count(&mut self, stored: Stored) -> bool {
        self.grid.count += usize::from(stored == Stored::Created);
        stored != Stored::Same
    }

    pub fn apply_queue(&mut self) -> bool {
        self.work.writes.apply(self.grid, self.work.epoch, &mut Unobserved)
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
        let budget = &self.work.context.budget;
        self.grid.count + self.uncounted <= budget.limits.cells
            && budget.meter.used() <= budget.limits.memory
    }

    /// The tick just committed changed nothing.
    #[cold]
    pub fn halt(&mut self) {
        if self.outcome.is_ok() {
            self.outcome = Ok(Status::Halted);
        }
    }
}
