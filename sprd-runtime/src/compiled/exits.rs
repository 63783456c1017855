//! Why fused ticks were left, and how many ticks each reason cost.
//!
//! Nothing here runs within a fused tick or for each of the runtime's, so the record is always kept.

use super::super::coord::{Coord, FastMap, Line};
use super::super::stats::Reason;

/// Why a fused tick was left or not entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Exit {
    pub reason: Reason,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    Nowhere,
    Cell(Coord),
    Lane(Line),
    Area,
}

impl Exit {
    pub fn at(reason: Reason, cell: Coord) -> Exit {
        Exit { reason, place: Place::Cell(cell) }
    }
}

impl From<Reason> for Exit {
    fn from(reason: Reason) -> Exit {
        Exit { reason, place: Place::Nowhere }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub times: u64,
    pub ticks: u64,
}

/// Computed addresses can give any number of places. After so many entries, a new one has only its reason.
const MAX_ENTRIES: usize = 1 << 12;

#[derive(Clone, Default)]
pub struct ExitLog {
    costs: FastMap<Exit, Cost>,
    /// The exit that the runtime's present ticks are charged to, and how many it had run before them.
    open: Option<(Exit, u64)>,
}

impl ExitLog {
    pub fn count(&mut self, exit: Exit) {
        self.cost(exit).times += 1;
    }

    /// Charges the runtime's ticks to `exit` from now on. It has run `unfused_ticks` so far.
    pub fn charge_to(&mut self, exit: Exit, unfused_ticks: u64) {
        self.close(unfused_ticks);
        self.open = Some((exit, unfused_ticks));
    }

    /// All the exits, once the runtime has run `unfused_ticks`.
    pub fn into_costs(mut self, unfused_ticks: u64) -> FastMap<Exit, Cost> {
        self.close(unfused_ticks);
        self.costs
    }

    fn close(&mut self, unfused_ticks: u64) {
        if let Some((exit, start)) = self.open.take() {
            // A debugger can turn the count of ticks back.
            self.cost(exit).ticks += unfused_ticks.saturating_sub(start);
        }
    }

    fn cost(&mut self, exit: Exit) -> &mut Cost {
        let has_room = self.costs.len() < MAX_ENTRIES || self.costs.contains_key(&exit);
        let key = if has_room { exit } else { exit.reason.into() };
        self.costs.entry(key).or_default()
    }
}
