//! What a fused tick takes for granted, and the check on entry.

use super::super::super::eval::{Grid, Workspace};
use super::super::super::grid::Content;
use super::super::super::grid::lane::Holds;
use super::super::super::stats::Reason;
use super::super::exits::Exit;
use super::super::table::Table;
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

/// What a fused tick assumes about a slot. It gives up rather than write to a slot about which it assumes anything.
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
    pub(in super::super) fn decode_assumptions(&self) -> Vec<Claim> {
        use self::Claim::*;
        self.claims
            .iter()
            .map(|code| [Nothing, Original, Register, Vacancy, Mortal][code as usize])
            .collect()
    }

    /// Checks all but the values of registers, which the generated function checks as it loads them.
    pub(super) fn check_entry(
        &self,
        assumptions: &[Claim],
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
            let is_compiled =
                matches!(assumptions.get(setter as usize), Some(Claim::Original | Claim::Mortal));
            if !is_compiled || slot.altered {
                return Err(Exit::at(Reason::NewSetter, slot.coord));
            }
        }
        for (assumption, slot) in assumptions.iter().zip(slots) {
            let reason = match (assumption, &slot.content) {
                (Claim::Nothing | Claim::Mortal, _) => continue,
                (Claim::Original, _) if slot.altered => Reason::Replaced,
                (Claim::Original, _) => continue,
                (_, Content::Literal) | (Claim::Vacancy, Content::Empty) => continue,
                (_, Content::Code(_)) => Reason::HoldsCode,
                (_, Content::Empty | Content::InLane) => Reason::Empty,
            };
            return Err(Exit::at(reason, slot.coord));
        }
        Ok(())
    }
}
