//! The iterations of a sweep's loops.

use super::{Laziness, Need, Scheduler, inline, inputs, is_leaf};
use crate::dag::{Access, Dag, Node, Op};
use crate::graph::{IterationGraph, Write};
use crate::index::VariableId;
use crate::ir::verify::{Phase, verify};
use crate::ir::{Action, Loops, Meaning, Variable};
use crate::location::Location;
use crate::plan::kernel::Kernel;
use crate::selection::Selection;

/// The loops, and the nodes that the tick has to hand them.
pub(crate) fn schedule_loops(
    dag: &mut Dag,
    kernels: &[Kernel],
    iterations: &[IterationGraph],
    selection: &Selection<'_>,
) -> (Loops, Vec<Node>) {
    let arguments = invariants(dag, iterations);
    let mut scheduler = Scheduler::new(dag, Laziness::Ungated);
    let parameters: Vec<_> = arguments.iter().map(|&node| scheduler.parameter(node)).collect();
    let mut bodies = Vec::new();
    for (kernel, iteration) in kernels.iter().zip(iterations) {
        let (mut body, ()) = scheduler.scoped(|this| this.iteration(kernel, iteration, selection));
        verify("scheduling a loop", &body, &scheduler.variables, &parameters, Phase::Iterating);
        inline::inline(&mut body, &scheduler.variables);
        verify("inlining in a loop", &body, &scheduler.variables, &parameters, Phase::Iterating);
        bodies.push(body);
    }
    (Loops { variables: scheduler.variables, parameters, kernels: bodies }, arguments)
}

/// The nodes that iterations use and that are the same in all.
fn invariants(dag: &Dag, iterations: &[IterationGraph]) -> Vec<Node> {
    let mut used: Vec<Node> = iterations.iter().flat_map(IterationGraph::nodes).collect();
    let varying = dag.needed(&used, |node| !dag[node].is_varying);
    used.extend(varying.into_iter().flat_map(|node| inputs(dag, node)));
    used.iter_mut().for_each(|node| *node = dag.bare(*node));
    let is_literal = |node: Node| {
        let is_none = dag[node].op == Op::Box && is_leaf(dag, node);
        dag.is_constant(node) || dag.as_text(node).is_some() || is_none
    };
    used.retain(|&node| !dag[node].is_varying && !is_literal(node));
    used.sort_unstable();
    used.dedup();
    used
}

impl Scheduler<'_> {
    fn parameter(&mut self, node: Node) -> VariableId {
        let meaning = match self.dag[node].op {
            Op::Load(Access { location: Location::Cell(slot), field, .. }) => {
                Meaning::Value(slot, field)
            }
            _ => self.meaning(node),
        };
        let ty = self.dag[node].ty;
        let variable =
            self.variables.push(Variable { ty, meaning, is_mutable: false, is_owned: false });
        self.bind(node, variable);
        variable
    }

    fn iteration(
        &mut self,
        kernel: &Kernel,
        iteration: &IterationGraph,
        selection: &Selection<'_>,
    ) {
        let mut needs: Vec<Need> =
            iteration.writes.iter().map(|write| Need::when(write.when, write.operands())).collect();
        let carried = iteration.carried.iter().flat_map(|(_, value)| value.nodes());
        let last = Need::always(carried.chain([iteration.is_valid]).collect());
        needs.push(last);
        let placement = self.place(&needs);

        // A later write may read what an earlier one stored, so nothing is evaluated ahead of its turn.
        for (write, need) in iteration.writes.iter().zip(&needs) {
            self.evaluate_placed(&placement, need);
            self.conditionally(Some(write.cell), write.when, |this| {
                this.evaluate(&need.roots);
                this.store_element(write, selection);
            });
        }
        self.evaluate_placed(&placement, &needs[iteration.writes.len()]);
        if iteration.is_valid != Node::TRUE {
            self.push(None, Action::DeferredGuard(self.value(iteration.is_valid)));
        }

        let mut stores = Vec::new();
        for &(cursor, value) in &iteration.carried {
            let representation = selection.representation(kernel.cursors[cursor].array);
            for (field, node) in value.fields() {
                let access = Access { location: Location::Carried(cursor), representation, field };
                if self.may_change(access, node) {
                    let value = self.snapshot(None, self.meaning(node), node);
                    stores.push(Action::Store { access, index: None, value });
                }
            }
        }
        stores.into_iter().for_each(|store| self.push(None, store));
    }

    fn store_element(&mut self, write: &Write, selection: &Selection<'_>) {
        let representation = selection.representation(write.location);
        for (field, node) in write.value.fields() {
            let access = Access { location: write.location, representation, field };
            if self.may_change(access, node) {
                let index = Some(self.value(write.address[0]));
                let value = self.value(node);
                self.push(Some(write.cell), Action::Store { access, index, value });
            }
        }
    }
}
