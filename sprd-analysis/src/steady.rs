//! What the cells hold once start-up is over.
//!
//! The first ticks are run over types, one at a time. That overwrites the formulas that keep their own values, clears the
//! flags for the first tick and removes the setter at the origin. The fixed point starts from what is left.

use sprd_runtime::grid::DeclaredLane;

use crate::Analysis;
use crate::facts::Facts;
use crate::ir::Slot;
use crate::solver::{Outlook, Solver, State};

/// One tick to read or fill in, and one to derive something from that.
const START_UP_TICKS: usize = 2;

impl Analysis {
    /// What the cells are likely to hold from the end of start-up on. Only guards can make it safe to rely on.
    pub fn steady_state(&self) -> Facts {
        let State { slots, mut facts, .. } =
            self.solver(self.after_start_up().clone()).run_for_ever();
        // The first ticks name the first elements of arrays. Compiled code knows those only as parts of the array.
        for (slot, &coord) in slots.coords().iter().enumerate().skip(self.len()) {
            let line =
                DeclaredLane::owner(&self.lanes, coord).map(|(lane, _)| self.lanes[lane].line);
            if line.is_none() && !self.whole_run.computed.contains_key(&None) {
                continue;
            }
            let on_line = facts.computed.entry(line).or_default();
            on_line.found.ty.join(&facts.values[slot]);
        }
        facts
    }

    /// Whether start-up surely replaces what the source has in a slot.
    pub fn is_stored_at_start(&self, slot: Slot) -> bool {
        self.after_start_up().written[slot].is_replaced
    }

    fn after_start_up(&self) -> &State {
        self.after_start_up.get_or_init(|| {
            let mut solver = self.solver(State::initial(self.slots.clone()));
            for _ in 0..START_UP_TICKS {
                solver.run_one_tick();
            }
            solver.state
        })
    }

    fn solver(&self, state: State) -> Solver<'_> {
        Solver::new(
            &self.sources,
            &self.switches,
            &self.context,
            Outlook::Likely(&self.whole_run),
            state,
        )
    }
}
