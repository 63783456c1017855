//! What the runtime checks before it enters a version of the tick.

use std::collections::BTreeMap;

use sprd_analysis::ir::Slot;
use sprd_analysis::{Analysis, Source};
use sprd_runtime::compiled::{Assumption, Holds};

use crate::index::LaneId;
use crate::plan::Plan;
use crate::plan::pools::Pool;

#[derive(Default)]
pub struct Assumptions {
    pub slots: BTreeMap<Slot, Assumption>,
    pub lanes: BTreeMap<LaneId, Holds>,
    /// The most that the area holds, if the tick reads it as an array.
    pub area: Option<Holds>,
    /// The limit on strings is at least this.
    pub longest_string: i64,
}

impl Assumptions {
    /// Adds the cells in loops, and those of which pools keep copies.
    pub(crate) fn add_loops(&mut self, analysis: &Analysis, plan: &Plan) {
        self.slots.extend(plan.groups.iter().flatten().map(|&slot| (slot, Assumption::Original)));
        for pool in plan.pools.all.iter() {
            let Pool::Data { slots, .. } = pool else { continue };
            for &slot in slots {
                let stays_empty = matches!(analysis.source(slot), Source::Empty)
                    && analysis.writers(slot).by_value.is_none();
                self.slots.insert(
                    slot,
                    if stays_empty { Assumption::RegisterOrEmpty } else { Assumption::Register },
                );
            }
        }
    }

    /// Adds the switched cells. Their parts are registers that the grid does not have.
    pub(crate) fn add_switches(&mut self, analysis: &Analysis) {
        for (&slot, switch) in analysis.switches() {
            self.slots.insert(slot, Assumption::Switched);
            for (_, assumption) in self.slots.range_mut(switch.parts.clone()) {
                *assumption = Assumption::Part;
            }
        }
    }

    /// Whether a register may hold no value on entry.
    pub fn may_be_empty(&self, slot: Slot) -> bool {
        matches!(
            self.slots.get(&slot),
            Some(Assumption::RegisterOrEmpty | Assumption::RegisterOrFormula)
        )
    }
}
