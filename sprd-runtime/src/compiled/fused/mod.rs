//! What a fused tick runs against.
//!
//! A fused tick is one generated function that loads its registers, runs whole ticks and stores the registers back. Each
//! tick first works out everything, and may give up at any point in that; then it commits, and can no longer.

mod claims;
mod commit;
mod work;

pub use self::claims::{Claim, FusedTick};
use super::super::error::Error;
use super::super::eval::Workspace;
use super::super::grid::lane::Holds;
use super::super::grid::{Content, Grid, SlotId};
use super::super::host::Host;
use super::super::machine::Status;
use super::super::text::Text;
use super::driver::Stretch;
use super::unboxed::Unboxed;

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
