//! What a fused tick takes for granted, and the check on entry.

use super::super::super::eval::Workspace;
use super::super::super::grid::lane::Holds;
use super::super::super::grid::{Content, Grid, SlotId};
use super::super::Table;
use super::Fused;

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
    pub(in super::super) fn decode_claims(&self) -> Vec<Claim> {
        use self::Claim::*;
        self.claims
            .iter()
            .map(|code| [Nothing, Original, Register, Vacancy, Mortal][code as usize])
            .collect()
    }

    pub(super) fn can_enter(&self, claims: &[Claim], grid: &Grid, work: &Workspace) -> bool {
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
