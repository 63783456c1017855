//! What a fused tick takes for granted, and the check on entry.

use super::super::super::coord::Coord;
use super::super::super::eval::{Grid, Slot, Workspace};
use super::super::super::grid::Content;
use super::super::super::grid::lane::Holds;
use super::super::super::stats::Reason;
use super::super::exits::Exit;
use super::super::table::Table;
use super::Fused;
use super::switches::{ParsedSwitch, Switch};

/// A generated function that runs ticks, with what it takes for granted.
pub struct FusedTick {
    /// Runs at most so many ticks and gives their number, or `None` if a register holds a value that it cannot.
    pub function: fn(&mut Fused<'_>, u64) -> Option<u64>,
    /// The [`Assumption`] on each slot.
    pub slots: Table,
    /// It builds strings of up to so many bytes without asking.
    pub longest_string: usize,
    /// The most that each lane may hold.
    pub lanes: &'static [Holds],
    pub switches: &'static [Switch],
}

/// What a fused tick assumes about a slot. It gives up rather than write to a slot about which it assumes anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Assumption {
    Nothing,
    /// It holds what the source has there.
    Original,
    /// It holds a value, and the tick keeps a copy.
    Register,
    /// The same, but it may be empty.
    RegisterOrEmpty,
    /// It holds the source's code, or else anything but a setter. In that case the tick may write to it.
    Replaceable,
    /// It holds one of the variants of a [`Switch`].
    Switched,
    /// It is no cell, but a part of a switch.
    Part,
}

/// What a fused tick assumes about each slot.
pub struct Assumptions {
    pub(super) slots: Vec<Assumption>,
    /// How many are not [`Assumption::Nothing`].
    pub count: usize,
    pub(super) may_be_empty: usize,
    pub(super) switches: Vec<ParsedSwitch>,
}

impl Assumptions {
    pub fn of(tick: &FusedTick) -> Assumptions {
        use self::Assumption::*;
        let all = [Nothing, Original, Register, RegisterOrEmpty, Replaceable, Switched, Part];
        let slots: Vec<Assumption> = tick.slots.iter().map(|code| all[code as usize]).collect();
        let count = slots.iter().filter(|&&assumption| assumption != Nothing).count();
        let may_be_empty =
            slots.iter().filter(|it| matches!(it, RegisterOrEmpty | Switched)).count();
        let switches = tick.switches.iter().map(ParsedSwitch::new).collect();
        Assumptions { slots, count, may_be_empty, switches }
    }

    /// Checks every slot. The tick's own writes keep the assumptions true.
    pub fn check_slots(&self, grid: &Grid) -> Result<(), Exit> {
        self.slots
            .iter()
            .zip(&grid.layout().slots)
            .try_for_each(|(assumption, slot)| assumption.check(slot))
    }

    pub fn hold_at(&self, grid: &Grid, coord: Coord) -> bool {
        let Some(id) = grid.layout().slot_at(coord) else { return true };
        self.slots.get(id as usize).is_none_or(|assumption| assumption.check(grid.slot(id)).is_ok())
    }
}

impl Assumption {
    #[inline]
    fn check(self, slot: &Slot) -> Result<(), Exit> {
        let reason = match (self, &slot.content) {
            (Assumption::Original, _) if slot.altered => Reason::Replaced,
            _ if !matches!(self, Assumption::Register | Assumption::RegisterOrEmpty) => {
                return Ok(());
            }
            (_, Content::Literal) | (Assumption::RegisterOrEmpty, Content::Empty) => return Ok(()),
            (_, Content::Code(_)) => Reason::HoldsCode,
            (_, Content::Empty | Content::InLane) => Reason::Empty,
        };
        Err(Exit::at(reason, slot.coord))
    }
}

impl FusedTick {
    /// Checks all but the slots, and the values of registers, which the generated function checks as it loads them.
    pub(in super::super) fn check_entry(
        &self,
        assumptions: &Assumptions,
        grid: &Grid,
        work: &Workspace,
    ) -> Result<(), Exit> {
        let slots = &grid.layout().slots;
        if self.longest_string > work.context.budget.limits.longest_string() {
            return Err(Reason::NearLimit.into());
        }
        if let Some(coord) = grid.code_on_lane() {
            return Err(Exit::at(Reason::HoldsCode, coord));
        }
        for &setter in &grid.layout().setters {
            let slot = &slots[setter as usize];
            let is_compiled = match assumptions.slots.get(setter as usize) {
                Some(Assumption::Original | Assumption::Replaceable) => !slot.altered,
                other => other == Some(&Assumption::Switched),
            };
            if !is_compiled {
                return Err(Exit::at(Reason::NewSetter, slot.coord));
            }
        }
        Ok(())
    }
}
