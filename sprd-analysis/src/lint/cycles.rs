//! Reads that close a cycle whenever they are made.

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::FastSet;
use sprd_runtime::operator::Operator;

use super::finding::{Finding, Policy};
use super::formula::{Formula, Node};
use super::program::Program;
use crate::graph::Graph;
use crate::ir::Slot;

pub(super) const HELP: &str =
    "a formula cannot use its own result; keep the value in a cell that an S cell writes";

/// The search from one read gives up after so many cells, so that a long cycle does not take quadratic time.
const MOST_VISITED: usize = 64;

pub(super) fn check(program: &Program<'_>) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut certain_reads = None;
    for slot in program.source_slots() {
        if program.marker(slot) != Some(Marker::Value) {
            continue;
        }
        let Some(cycle) = program.cycle(slot) else { continue };
        let Some(formula) = Formula::of(program, slot) else { continue };
        let graph = certain_reads.get_or_insert_with(|| program.certain_reads());
        for &(node, read) in &formula.constant_reads {
            if program.cycle(read) != Some(cycle) || expects_none(&formula, node) {
                continue;
            }
            let cause = if read == slot {
                "the formula reads its own cell, which gives None".to_owned()
            } else if leads_to(program, graph, read, slot) {
                let name = program.name(read);
                format!(
                    "{name} needs this cell's value in turn, so a read on that cycle gives None"
                )
            } else {
                continue;
            };
            findings.push(formula.finding(node, cause, HELP).with_policy(Policy::OnceFor(cycle)));
        }
    }
    findings
}

/// Whether a read is converted or tested for `None`, as it is in a cycle that is meant.
fn expects_none(formula: &Formula<'_>, node: Node) -> bool {
    let Some(parent) = formula.surroundings(node).parent else { return false };
    match formula.operator(parent) {
        Some(Operator::Convert) => !formula.becomes_text(node),
        Some(Operator::Equal) => formula
            .operands(parent)
            .any(|operand| operand != node && formula.kinds(operand).is_none()),
        _ => false,
    }
}

/// Whether reading `from` is sure to read `to`, which is on a cycle with it.
fn leads_to(program: &Program<'_>, certain_reads: &Graph, from: Slot, to: Slot) -> bool {
    let mut visited = FastSet::default();
    let mut pending = vec![from];
    while let Some(slot) = pending.pop() {
        if slot == to {
            return true;
        }
        if visited.len() == MOST_VISITED {
            return false;
        }
        if program.cycle(slot) == program.cycle(to) && visited.insert(slot) {
            pending.extend(certain_reads.dependencies(slot).iter().take(MOST_VISITED));
        }
    }
    false
}
