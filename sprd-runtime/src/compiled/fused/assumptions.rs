//! What a fused tick takes for granted, and the check on entry.

use super::super::super::cell::Cell;
use super::super::super::coord::{Coord, Rectangle};
use super::super::super::eval::{Grid, Slot, Workspace};
use super::super::super::grid::holds::Holds;
use super::super::super::grid::{Content, SlotId};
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
    pub area: Option<Area>,
    pub switches: &'static [Switch],
}

/// All the grid but a few rectangles. Each cell there is empty or a stored value, and the tick keeps no copy of it.
#[derive(Clone, Copy)]
pub struct Area {
    /// The most that it may hold.
    pub holds: Holds,
    pub reserved: &'static [Rectangle],
}

impl Area {
    pub(super) fn contains(self, coord: Coord) -> bool {
        !self.reserved.iter().any(|rectangle| rectangle.contains(coord))
    }

    /// Whether a cell may stand at a place.
    pub(super) fn allows(self, coord: Coord, cell: &Cell) -> bool {
        match cell {
            Cell::Literal(literal) if self.holds.covers(Holds::of(&literal.0)) => true,
            _ => !self.contains(coord),
        }
    }

    fn check(self, grid: &Grid, id: SlotId) -> Result<(), Exit> {
        let coord = grid.slot(id).coord;
        let is_in_area = self.contains(coord) && grid.layout().slot_at(coord) == Some(id);
        match is_in_area.then(|| grid.cell_in(id)).flatten() {
            Some(Cell::Code(_)) => Err(Exit::at(Reason::HoldsCode, coord)),
            Some(cell) if !self.allows(coord, &cell) => {
                Err(Exit::at(Reason::HoldsOtherType, coord))
            }
            _ => Ok(()),
        }
    }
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
    /// The same, but it may hold a formula, which the runtime evaluates.
    RegisterOrFormula,
    /// It holds the source's code, or else anything but a setter. In that case the tick may write to it.
    Replaceable,
    /// It holds one of the variants of a [`Switch`].
    Switched,
    /// It is no cell, but a part of a switch.
    Part,
}

/// Each assumption, at the number by which generated code names it.
const BY_NUMBER: [Assumption; 8] = [
    Assumption::Nothing,
    Assumption::Original,
    Assumption::Register,
    Assumption::RegisterOrEmpty,
    Assumption::RegisterOrFormula,
    Assumption::Replaceable,
    Assumption::Switched,
    Assumption::Part,
];

const _: () = {
    let mut number = 0;
    while number < BY_NUMBER.len() {
        assert!(BY_NUMBER[number] as usize == number);
        number += 1;
    }
};

/// What a fused tick assumes about each slot.
pub struct Assumptions {
    pub(super) slots: Vec<Assumption>,
    /// How many are not [`Assumption::Nothing`].
    pub count: usize,
    pub(super) may_be_empty: usize,
    pub(super) switches: Vec<ParsedSwitch>,
    area: Option<Area>,
}

impl Assumptions {
    pub fn of(tick: &FusedTick) -> Assumptions {
        use self::Assumption::*;
        let slots: Vec<Assumption> =
            tick.slots.iter().map(|number| BY_NUMBER[number as usize]).collect();
        let count = slots.iter().filter(|&&assumption| assumption != Nothing).count();
        let may_be_empty =
            slots.iter().filter(|it| matches!(it, RegisterOrEmpty | Switched)).count();
        let switches = tick.switches.iter().map(ParsedSwitch::new).collect();
        Assumptions { slots, count, may_be_empty, switches, area: tick.area }
    }

    /// Checks every slot. The tick's own writes keep the assumptions true.
    pub fn check_slots(&self, grid: &Grid) -> Result<(), Exit> {
        (0..grid.layout().slots.len()).try_for_each(|id| self.check(grid, id as SlotId))
    }

    pub fn hold_at(&self, grid: &Grid, coord: Coord) -> bool {
        grid.layout().slot_at(coord).is_none_or(|id| self.check(grid, id).is_ok())
    }

    #[inline]
    fn check(&self, grid: &Grid, id: SlotId) -> Result<(), Exit> {
        match self.slots.get(id as usize) {
            None | Some(Assumption::Nothing) => {
                self.area.map_or(Ok(()), |area| area.check(grid, id))
            }
            Some(assumption) => assumption.check(grid.slot(id)),
        }
    }
}

impl Assumption {
    fn is_register(self) -> bool {
        matches!(
            self,
            Assumption::Register | Assumption::RegisterOrEmpty | Assumption::RegisterOrFormula
        )
    }

    /// Whether the grid may be behind the tick's own copy.
    pub(super) fn is_copied(self) -> bool {
        self.is_register() || self == Assumption::Switched
    }

    #[inline]
    fn check(self, slot: &Slot) -> Result<(), Exit> {
        let reason = match (self, &slot.content) {
            (Assumption::Original, _) if slot.altered => Reason::Replaced,
            _ if !self.is_register() => return Ok(()),
            (Assumption::RegisterOrFormula, Content::Code(_)) => return Ok(()),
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
