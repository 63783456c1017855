//! What a fused tick runs against.
//!
//! A fused tick is one generated function that loads its registers, runs whole ticks and stores the registers back. Each
//! tick first computes everything, and may give up at any point in that; then it commits, and can no longer.

mod areas;
mod assumptions;
mod commit;
mod compute;
mod switches;

pub use self::assumptions::{Area, Assumption, Assumptions, FusedTick};
use self::switches::ParsedSwitch;
pub use self::switches::{Switch, Variant};
use super::super::coord::Coord;
use super::super::error::Error;
use super::super::eval::{Grid, Workspace};
use super::super::grid::holds::Holds;
use super::super::grid::{Content, SlotId};
use super::super::host::Host;
use super::super::stats::Reason;
use super::super::text::Text;
use super::super::value::Value;
use super::encoding::Encoding;
use super::exits::Exit;
use super::unboxed::Unboxed;

pub struct Fused<'a> {
    grid: &'a mut Grid,
    work: &'a mut Workspace,
    host: &'a mut dyn Host,
    assumptions: &'a [Assumption],
    lanes: &'static [Holds],
    area: Option<Area>,
    /// What the limit on strings leaves, after the constant parts of any string that the tick builds.
    string_room: i64,
    switches: &'a [ParsedSwitch],
    /// The grid is behind the parts of some switch.
    has_new_parts: bool,
    /// Ticks stop when the grid has so many cells. It is 0 once they have to stop for another reason.
    most_cells: usize,
    /// Why the ticks end, once that is known.
    end: Option<End>,
}

/// Ticks that one version of the fused tick ran in a row.
pub struct Stretch {
    pub ticks: u64,
    pub end: End,
}

pub enum End {
    /// The runtime has to run the next tick.
    Left(Exit),
    /// The last tick changed nothing.
    Halted,
    /// The output could not be written.
    Failed(Error),
}

/// Entering and leaving.
impl Fused<'_> {
    /// The caller has checked the tick's assumptions.
    pub(super) fn run(
        tick: &FusedTick,
        assumptions: &Assumptions,
        grid: &mut Grid,
        work: &mut Workspace,
        host: &mut dyn Host,
        budget: u64,
    ) -> Stretch {
        // A register that is filled in the tick's own copy is counted only when it is stored back.
        let most_cells = work.context.budget.limits.cells.saturating_sub(assumptions.may_be_empty);
        let string_room =
            (work.context.budget.limits.longest_string() - tick.longest_string) as i64;
        let mut fused = Fused {
            grid,
            work,
            host,
            assumptions: &assumptions.slots,
            lanes: tick.lanes,
            area: tick.area,
            string_room,
            switches: &assumptions.switches,
            has_new_parts: false,
            most_cells,
            end: None,
        };
        fused.check_room();
        let may_start = fused.has_room() && fused.take_switches_apart().is_some();
        let ticks = if may_start { (tick.function)(&mut fused, budget).unwrap_or(0) } else { 0 };
        fused.update_switches();
        // Whatever made the last tick give up, the interpreter meets it again.
        let error = fused.work.abandon_tick();
        if ticks == budget && !matches!(fused.end, Some(End::Failed(_))) {
            fused.flush();
        }
        let end = match fused.end.take() {
            Some(End::Left(_)) if error.is_some() => End::Left(Reason::Failure.into()),
            Some(end) => end,
            None if !fused.has_room() => End::Left(fused.lack_of_room()),
            None if ticks == budget => End::Left(Reason::Pause.into()),
            None => End::Left(Reason::Guard.into()),
        };
        Stretch { ticks, end }
    }

    /// Runs at most `budget` ticks, and gives their number. `tick` gives up with `None`, or says whether another may follow.
    #[inline(always)]
    pub fn repeat(&mut self, budget: u64, mut tick: impl FnMut(&mut Self) -> Option<bool>) -> u64 {
        let mut left = budget;
        while left > 0 {
            let Some(goes_on) = tick(self) else { break };
            left -= 1;
            if !goes_on {
                break;
            }
        }
        budget - left
    }

    fn lack_of_room(&self) -> Exit {
        match self.outgrown_array() {
            Some(place) => Exit { reason: Reason::HoldsOtherType, place },
            None => Reason::NearLimit.into(),
        }
    }

    /// Says why the tick is about to give up, and which cell that concerns. The first reason given counts.
    #[cold]
    #[inline(never)]
    pub fn leave(&mut self, reason: Reason, slot: usize) {
        self.leave_at(reason, self.grid.slot(slot as SlotId).coord);
    }

    /// Like [`Fused::leave`] unless `condition` holds, for use with `?`.
    #[inline(always)]
    pub fn require(&mut self, condition: bool, reason: Reason, slot: usize) -> Option<()> {
        if !condition {
            self.leave(reason, slot);
        }
        condition.then_some(())
    }

    #[cold]
    #[inline(never)]
    fn leave_at(&mut self, reason: Reason, cell: Coord) {
        self.end.get_or_insert(End::Left(Exit::at(reason, cell)));
    }

    /// The value of a register, if a `T` can hold it.
    pub fn load<T: Unboxed>(&mut self, slot: usize) -> Option<T> {
        self.load_with(slot, T::unbox)
    }

    pub fn load_encoded<T: Unboxed>(&mut self, slot: usize, encoding: Encoding) -> Option<T> {
        let held = self.grid.memo(slot as SlotId);
        let code = encoding.encode(held);
        let is_other = code.is_none() && held.as_text().is_some() && self.is_filled(slot);
        self.require(!is_other, Reason::OtherString, slot)?;
        self.load_with(slot, |_| T::unbox(&code?))
    }

    /// While a register has its formula, any value will do.
    fn load_with<T: Unboxed>(
        &mut self,
        slot: usize,
        unbox: impl FnOnce(&Value) -> Option<T>,
    ) -> Option<T> {
        let value = match self.grid.slot(slot as SlotId).content {
            Content::Code(_) => Some(T::default()),
            _ => unbox(self.grid.memo(slot as SlotId)),
        };
        self.require(value.is_some(), Reason::HoldsOtherType, slot)?;
        value
    }

    pub fn load_all<T: Unboxed>(&mut self, slots: &[usize]) -> Option<Vec<T>> {
        slots.iter().map(|&slot| self.load(slot)).collect()
    }

    pub fn is_filled(&self, slot: usize) -> bool {
        !matches!(self.grid.slot(slot as SlotId).content, Content::Empty | Content::Code(_))
    }

    pub fn is_original(&self, slot: usize) -> bool {
        !self.grid.slot(slot as SlotId).altered
    }

    #[inline(always)]
    pub fn store<T: Unboxed>(&mut self, slot: usize, register: &T) {
        self.grid.store_value(slot as SlotId, register.boxed());
    }

    pub fn store_encoded<T: Unboxed>(&mut self, slot: usize, register: &T, encoding: Encoding) {
        self.grid.store_value(slot as SlotId, encoding.decode(&register.boxed()));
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
    pub fn string_room(&self) -> i64 {
        self.string_room
    }
}
