//! The order in which a fused tick computes its cells.

use sprd_analysis::Analysis;
use sprd_analysis::graph::Graph;
use sprd_analysis::ir::{Body, Slot};

use crate::index::{IndexVec, SweepId};

pub(super) struct Order {
    /// What each cell has to come after: the V cells that it reads, and in loops the earlier writer of the same register.
    pub(super) graph: Graph,
    /// The last of the setters in loops that may write each slot.
    pub(super) last_looped_writer: Vec<Option<Slot>>,
}

impl Order {
    pub(super) fn new(
        analysis: &Analysis,
        reads: &Graph,
        is_admitted: &[bool],
        is_grouped: &[bool],
    ) -> Order {
        let mut last_looped_writer = vec![None; reads.len()];
        let mut earlier_writers = vec![Vec::new(); reads.len()];
        for setter in analysis.lasting_setters().into_iter().filter(|&setter| is_grouped[setter]) {
            for target in analysis.body(setter).into_iter().flat_map(Body::places) {
                let earlier = last_looped_writer[target].replace(setter);
                earlier_writers[setter].extend(earlier.filter(|&other| other != setter));
            }
        }
        let graph = Graph::new(reads.len(), |slot| {
            let all = if is_admitted[slot] { reads.dependencies(slot) } else { &[] };
            let formulas =
                all.iter().filter(|&&read| is_admitted[read] && !analysis.is_setter(read));
            formulas.chain(&earlier_writers[slot]).copied()
        });
        Order { graph, last_looped_writer }
    }

    /// The slots in sets that have to be computed together if no group is parted, each after those that it needs.
    pub(super) fn components(&self, groups: &[Vec<Slot>]) -> Vec<Vec<Slot>> {
        // A cycle through the members ties a group together.
        let mut next_member = vec![None; self.graph.len()];
        for group in groups {
            for (position, &slot) in group.iter().enumerate() {
                next_member[slot] = Some(group[(position + 1) % group.len()]);
            }
        }
        let tied = Graph::new(self.graph.len(), |slot| {
            self.graph.dependencies(slot).iter().copied().chain(next_member[slot])
        });
        let mut components = tied.components();
        let mut component_of = vec![0; tied.len()];
        for (number, component) in components.iter().enumerate() {
            component.iter().for_each(|&slot| component_of[slot] = number);
        }
        // As far as they can, they keep the order of the source.
        let condensed = Graph::new(components.len(), |number| {
            let needed = components[number].iter().flat_map(|&slot| tied.dependencies(slot));
            needed.map(|&slot| component_of[slot])
        });
        let order = condensed.postorder(component_of);
        order.into_iter().map(|number| std::mem::take(&mut components[number])).collect()
    }

    /// The cells of each of `count` sweeps, along rows as far as their dependencies allow.
    pub(super) fn within_sweeps(
        &self,
        analysis: &Analysis,
        sweep_of: &[Option<SweepId>],
        count: usize,
    ) -> IndexVec<SweepId, Vec<Slot>> {
        let within = Graph::new(self.graph.len(), |slot| {
            let all = self.graph.dependencies(slot).iter().copied();
            all.filter(move |&other| sweep_of[other] == sweep_of[slot])
        });
        let mut roots: Vec<Slot> =
            (0..sweep_of.len()).filter(|&slot| sweep_of[slot].is_some()).collect();
        analysis.sort_along_rows(&mut roots);
        let mut cells: IndexVec<SweepId, Vec<Slot>> = (0..count).map(|_| Vec::new()).collect();
        for slot in within.postorder(roots) {
            if let Some(sweep) = sweep_of[slot] {
                cells[sweep].push(slot);
            }
        }
        cells
    }
}
