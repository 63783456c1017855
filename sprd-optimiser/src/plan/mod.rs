//! Which cells a fused tick computes itself, one by one or in loops, and in what order.

mod admission;
mod inputs;
pub mod kernel;
mod order;
pub mod pools;
pub mod sweep;

use sprd_analysis::Analysis;
use sprd_analysis::cases::Cases;
use sprd_analysis::families::Family;
use sprd_analysis::ir::Slot;
use sprd_runtime::compiled::Reason;

use self::admission::Admission;
use self::order::Order;
use self::pools::Pools;
use self::sweep::Sweep;
use crate::index::{GroupId, IndexVec, SweepId};

/// A cell of more instructions is not compiled.
pub const MAX_CELL_INSTRUCTIONS: usize = 1_000;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Unit {
    Cell(Slot),
    Sweep(SweepId),
}

pub struct Plan {
    pub pools: Pools,
    pub sweeps: IndexVec<SweepId, Sweep>,
    pub sweep_of: Vec<Option<SweepId>>,
    /// In the order in which they run.
    pub(crate) setters: Vec<Slot>,
    /// The V cells and the sweeps, each after those that it reads.
    pub(crate) units: Vec<Unit>,
    /// The cells that share a step of a loop, along rows.
    pub(crate) groups: IndexVec<GroupId, Vec<Slot>>,
    /// The I cells with which the evaluation of each cell surely begins.
    pub(crate) first_inputs: Vec<Vec<Slot>>,
    /// The last of the setters in loops that may write each slot.
    pub(crate) last_looped_writer: Vec<Option<Slot>>,
    /// Whether a read of each slot surely runs a setter or closes a cycle.
    pub(crate) is_unreadable: Vec<bool>,
    pub(crate) cases: Cases,
    /// The instructions that it compiles.
    pub(crate) size: usize,
}

/// Why an attempt at a plan has failed.
#[derive(Clone, Debug)]
pub(crate) enum Setback {
    /// With this setter, the setters alone pass the budget.
    NoRoomFor(Slot),
    /// With this setter, the tick has too many effects or strings. It may do with fewer V cells.
    TooHeavy(Slot),
    /// These cells make no loop. They may still be computed one by one, or by the runtime.
    NoLoop(Vec<Slot>),
    /// Every tick would give up at this cell.
    AlwaysFails(Slot, Reason),
}

impl Plan {
    /// `is_unlooped` says which cells are not to be put in loops.
    pub(crate) fn new(
        analysis: &Analysis,
        families: &[Family],
        is_unlooped: &[bool],
        budget: usize,
    ) -> Result<Plan, Setback> {
        let cases = analysis.cases();
        let reads = analysis.read_graph_with(&cases);
        let Admission { cells, mut groups } =
            admission::admit(analysis, &reads, families, is_unlooped, budget)?;
        let is_admitted = membership(analysis, &cells);
        let is_grouped = membership(analysis, groups.iter().flatten());
        let order = Order::new(analysis, &reads, &is_admitted, &is_grouped);

        let mut units = Vec::new();
        let mut sweep_of = vec![None; analysis.len()];
        let mut sweep_count = 0;
        for component in order.components(&groups) {
            if !component.iter().any(|&slot| is_grouped[slot]) {
                let is_formula = |&slot: &Slot| is_admitted[slot] && !analysis.is_setter(slot);
                units.extend(component.into_iter().filter(is_formula).map(Unit::Cell));
                continue;
            }
            for slot in component {
                sweep_of[slot] = Some(sweep_count.into());
                // A cell that stands between the members of a group is a group of its own.
                if !is_grouped[slot] {
                    groups.push(vec![slot]);
                }
            }
            units.push(Unit::Sweep(sweep_count.into()));
            sweep_count += 1;
        }

        let singles: Vec<Slot> =
            cells.iter().copied().filter(|&slot| sweep_of[slot].is_none()).collect();
        let groups = groups.into_iter().collect();
        let mut plan = Plan {
            pools: Pools::new(analysis, &groups, &singles),
            sweeps: IndexVec::default(),
            sweep_of,
            setters: analysis.lasting_setters(),
            units,
            groups,
            first_inputs: inputs::first_inputs(analysis, &order.graph, &cells),
            last_looped_writer: order.last_looped_writer.clone(),
            is_unreadable: admission::unreadable(analysis),
            cases,
            size: admission::instructions(analysis, &singles),
        };
        for cells in order.within_sweeps(analysis, &plan.sweep_of, sweep_count).iter() {
            plan.add_sweep(analysis, &order, cells, budget)?;
        }
        Ok(plan)
    }

    fn add_sweep(
        &mut self,
        analysis: &Analysis,
        order: &Order,
        cells: &[Slot],
        budget: usize,
    ) -> Result<(), Setback> {
        let room = (2 * budget).saturating_sub(self.size);
        let Some(mut sweep) = Sweep::new(analysis, &self.pools, cells, room) else {
            return Err(Setback::NoLoop(cells.to_vec()));
        };
        for &earlier in cells.iter().flat_map(|&cell| order.graph.dependencies(cell)) {
            if analysis.is_setter(earlier) {
                sweep.earlier_writers.extend(self.sweep_of[earlier]);
            }
        }
        sweep.earlier_writers.remove(&self.sweeps.next_id());
        self.size += sweep.size;
        self.sweeps.push(sweep);
        Ok(())
    }
}

/// Whether each slot is among `members`.
fn membership<'a>(analysis: &Analysis, members: impl IntoIterator<Item = &'a Slot>) -> Vec<bool> {
    let mut is_member = vec![false; analysis.len()];
    for &slot in members {
        is_member[slot] = true;
    }
    is_member
}
