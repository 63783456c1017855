//! Which cells a fused tick has room for, and which of them go in loops.

use std::collections::VecDeque;

use sprd_analysis::families::{Family, MIN_FAMILY};
use sprd_analysis::graph::Graph;
use sprd_analysis::ir::{Body, Instruction, Slot};
use sprd_analysis::{Analysis, Role};
use sprd_runtime::cell::Marker;

use super::{MAX_CELL_INSTRUCTIONS, Setback};

/// A sheet of fewer instructions is faster without loops.
const LOOP_THRESHOLD: usize = 600;

pub(super) struct Admission {
    /// The setters and the V cells.
    pub(super) cells: Vec<Slot>,
    /// Those that share a step of a loop, along rows.
    pub(super) groups: Vec<Vec<Slot>>,
}

/// The setters and the V cells nearest to them, as many as the budget allows. A family costs it once.
pub(super) fn admit(
    analysis: &Analysis,
    reads: &Graph,
    families: &[Family],
    is_unlooped: &[bool],
    budget: usize,
) -> Result<Admission, Setback> {
    let mut family_of = vec![None; analysis.len()];
    for (number, family) in families.iter().enumerate() {
        if can_loop(analysis, family) {
            for &slot in family.members.iter().filter(|&&slot| !is_unlooped[slot]) {
                family_of[slot] = Some(number);
            }
        }
    }
    let cells = nearest_cells(analysis, reads, &family_of, budget)?;
    let mut groups = vec![Vec::new(); families.len()];
    if instructions(analysis, &cells) > LOOP_THRESHOLD {
        for &slot in &cells {
            if let Some(family) = family_of[slot] {
                groups[family].push(slot);
            }
        }
    }
    groups.retain(|group| group.len() >= MIN_FAMILY);
    for group in &mut groups {
        analysis.sort_along_rows(group);
    }
    Ok(Admission { cells, groups })
}

pub(super) fn instructions(analysis: &Analysis, cells: &[Slot]) -> usize {
    cells.iter().filter_map(|&slot| analysis.body(slot)).map(|body| body.instructions.len()).sum()
}

/// Whether a family is of V cells, or of S cells that each write registers of their own.
fn can_loop(analysis: &Analysis, family: &Family) -> bool {
    if family.members.len() < MIN_FAMILY || analysis.role(family.members[0]) != Role::Fixed {
        return false;
    }
    let body = analysis.shared_body(family);
    if body.marker != Marker::Set {
        return body.marker == Marker::Value;
    }
    let writes_own_registers = |position: usize| {
        let column = analysis.column(&family.members, position);
        let mut targets: Vec<Slot> = column.filter_map(Instruction::slot).collect();
        targets.sort_unstable();
        targets.dedup();
        targets.len() >= MIN_FAMILY
            && targets.iter().all(|&target| {
                analysis.role(target) == Role::Register && !analysis.starts_as_formula(target)
            })
    };
    let mut bodies = family.members.iter().filter_map(|&slot| analysis.body(slot));
    let mut places = (0..body.target_len)
        .filter(|&position| matches!(body.instructions[position], Instruction::Place(_)));
    bodies.all(|body| body.has_constant_target) && places.all(writes_own_registers)
}

fn nearest_cells(
    analysis: &Analysis,
    reads: &Graph,
    family_of: &[Option<usize>],
    budget: usize,
) -> Result<Vec<Slot>, Setback> {
    let is_cyclic = reads.cyclic();
    let is_plain_formula = |slot: Slot| {
        analysis.body(slot).is_some_and(|body| body.marker == Marker::Value)
            && analysis.role(slot) == Role::Fixed
            && !is_cyclic[slot]
    };
    let mut is_seen = vec![false; reads.len()];
    let mut is_paid = vec![false; reads.len()];
    let mut waiting = VecDeque::from(analysis.lasting_setters());
    let mut cells = Vec::new();
    let mut left = budget;
    while let Some(slot) = waiting.pop_front() {
        let length = instructions(analysis, &[slot]);
        let cost = if family_of[slot].is_some_and(|family| is_paid[family]) { 0 } else { length };
        if cost > left || length > MAX_CELL_INSTRUCTIONS {
            if analysis.is_setter(slot) {
                return Err(Setback::NoRoomFor(slot));
            }
            continue;
        }
        left -= cost;
        if let Some(family) = family_of[slot] {
            is_paid[family] = true;
        }
        cells.push(slot);
        for &read in reads.dependencies(slot) {
            if !is_seen[read] && is_plain_formula(read) {
                is_seen[read] = true;
                waiting.push_back(read);
            }
        }
    }
    Ok(cells)
}

/// Whether a read of each slot surely runs a setter or closes a cycle. Only the runtime's own tick can do either.
pub(super) fn unreadable(analysis: &Analysis) -> Vec<bool> {
    let is_fixed = |slot: Slot| analysis.role(slot) == Role::Fixed;
    let sure_reads = Graph::new(analysis.len(), |slot| {
        let reads =
            analysis.body(slot).filter(|_| is_fixed(slot)).into_iter().flat_map(Body::reads);
        reads.filter(|&(_, is_sure)| is_sure).map(|(read, _)| read)
    });
    let is_cyclic = sure_reads.cyclic();
    let causes = (0..analysis.len())
        .filter(|&slot| is_cyclic[slot] || (analysis.is_setter(slot) && is_fixed(slot)));
    sure_reads.reversed().reached(causes)
}
