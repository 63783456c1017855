//! Which cells a fused tick computes itself, one by one or in loops, and in what order.

mod inputs;
pub mod loops;
pub mod pools;

use std::collections::VecDeque;

use sprd_runtime::cell::Marker;

use self::loops::Block;
use self::pools::Pools;
use crate::MAX_CELL_INSTRUCTIONS;
use sprd_analysis::families::{Family, MIN_FAMILY};
use sprd_analysis::graph::Graph;
use sprd_analysis::ir::{Instruction, Slot};
use sprd_analysis::{Analysis, Role};

/// A sheet of fewer instructions is faster without loops.
const LOOP_THRESHOLD: usize = 600;

#[derive(Clone, Copy, Debug)]
pub enum Unit {
    Cell(Slot),
    Block(usize),
}

pub struct Plan {
    /// In the order in which they run.
    pub setters: Vec<Slot>,
    /// The V cells and the blocks, each after those that it reads.
    pub units: Vec<Unit>,
    /// The cells of each loop's step, along rows.
    pub groups: Vec<Vec<Slot>>,
    pub pools: Pools,
    pub blocks: Vec<Block>,
    pub block_of: Vec<Option<usize>>,
    /// The I cells with which the evaluation of each cell surely begins.
    pub first_inputs: Vec<Vec<Slot>>,
    /// The instructions that it compiles.
    pub size: usize,
}

/// Why there is no plan.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// The setters alone pass the budget.
    TooManySetters,
    /// The tick has too many effects or strings. It may do with fewer V cells.
    TooHeavy,
    /// These cells make no loop. They may still be computed one by one, or by the runtime.
    NoLoop(Vec<Slot>),
}

impl Plan {
    /// `unlooped` says which cells are not to be put in loops.
    pub fn new(
        analysis: &Analysis,
        families: &[Family],
        unlooped: &[bool],
        budget: usize,
    ) -> Result<Plan, Obstacle> {
        let (setters, graph) = (analysis.lasting_setters(), analysis.read_graph());
        let mut family_of = vec![None; analysis.len()];
        for (number, family) in
            families.iter().enumerate().filter(|(_, family)| can_loop(analysis, family))
        {
            family
                .members
                .iter()
                .filter(|&&slot| !unlooped[slot])
                .for_each(|&slot| family_of[slot] = Some(number));
        }
        let cells = admit(analysis, &graph, &setters, &family_of, budget)?;
        let mut groups = vec![Vec::new(); families.len()];
        if instructions(analysis, &cells) > LOOP_THRESHOLD {
            cells
                .iter()
                .filter_map(|&slot| Some((family_of[slot]?, slot)))
                .for_each(|(family, slot)| groups[family].push(slot));
        }
        groups.retain(|group| group.len() >= MIN_FAMILY);
        for group in &mut groups {
            analysis.sort_along_rows(group);
        }

        let order = dependencies(analysis, &graph, &cells, &setters, &groups);
        let (mut units, mut members) = (Vec::new(), Vec::new());
        let mut is_grouped = vec![false; analysis.len()];
        groups.iter().flatten().for_each(|&slot| is_grouped[slot] = true);
        for component in components(&order, &cells, &groups) {
            if component.iter().any(|&slot| is_grouped[slot]) {
                groups.extend(
                    component.iter().filter(|&&slot| !is_grouped[slot]).map(|&slot| vec![slot]),
                );
                units.push(Unit::Block(members.len()));
                members.push(component);
            } else {
                units.extend(component.into_iter().map(Unit::Cell));
            }
        }
        let mut block_of = vec![None; analysis.len()];
        for (block, slots) in members.iter().enumerate() {
            slots.iter().for_each(|&slot| block_of[slot] = Some(block));
        }
        let singles: Vec<Slot> =
            cells.iter().copied().filter(|&slot| block_of[slot].is_none()).collect();
        let mut size = instructions(analysis, &singles);
        units.retain(|unit| !matches!(*unit, Unit::Cell(slot) if analysis.is_setter(slot)));

        let pools = Pools::new(analysis, &groups, &singles);
        let mut blocks = Vec::new();
        for cells in in_order(analysis, &order, &block_of, members.len()) {
            let block = Block::new(analysis, &pools, &cells, (2 * budget).saturating_sub(size));
            let mut block = block.ok_or(Obstacle::NoLoop(cells))?;
            let earlier = block.cells.iter().flat_map(|&cell| order.dependencies(cell));
            let writers = earlier.filter(|&&cell| analysis.is_setter(cell));
            block.earlier_writers = writers.filter_map(|&writer| block_of[writer]).collect();
            block.earlier_writers.remove(&blocks.len());
            size += block.size;
            blocks.push(block);
        }
        let first_inputs = inputs::first_inputs(analysis, &order, &cells);
        Ok(Plan { setters, units, groups, pools, blocks, block_of, first_inputs, size })
    }
}

fn instructions(analysis: &Analysis, cells: &[Slot]) -> usize {
    cells.iter().filter_map(|&slot| analysis.body(slot)).map(|body| body.instructions.len()).sum()
}

/// Whether a family is of V cells, or of S cells that each write registers of their own.
fn can_loop(analysis: &Analysis, family: &Family) -> bool {
    let body = analysis.shared_body(family);
    let has_own_registers = |at: usize| {
        let mut targets: Vec<Slot> =
            analysis.column(&family.members, at).filter_map(Instruction::slot).collect();
        targets.sort_unstable();
        targets.dedup();
        targets.len() >= MIN_FAMILY
            && targets.iter().all(|&target| analysis.role(target) == Role::Register)
    };
    let mut places =
        (0..body.target_len).filter(|&at| matches!(body.instructions[at], Instruction::Place(_)));
    family.members.len() >= MIN_FAMILY
        && analysis.role(family.members[0]) == Role::Fixed
        && match body.marker {
            Marker::Set => {
                family
                    .members
                    .iter()
                    .all(|&slot| analysis.body(slot).is_some_and(|body| body.has_constant_target))
                    && places.all(has_own_registers)
            }
            marker => marker == Marker::Value,
        }
}

/// The setters and the V cells nearest to them, as many as the budget allows. A family costs it once.
fn admit(
    analysis: &Analysis,
    graph: &Graph,
    setters: &[Slot],
    family_of: &[Option<usize>],
    budget: usize,
) -> Result<Vec<Slot>, Obstacle> {
    let (cyclic, mut seen, mut is_paid) =
        (graph.cyclic(), vec![false; graph.len()], vec![false; graph.len()]);
    let (mut waiting, mut cells, mut left) = (VecDeque::from(setters.to_vec()), Vec::new(), budget);
    while let Some(slot) = waiting.pop_front() {
        let length = instructions(analysis, &[slot]);
        let cost = if family_of[slot].is_some_and(|family| is_paid[family]) { 0 } else { length };
        if cost > left || length > MAX_CELL_INSTRUCTIONS {
            if analysis.is_setter(slot) {
                return Err(Obstacle::TooManySetters);
            }
            continue;
        }
        left -= cost;
        family_of[slot].inspect(|&family| is_paid[family] = true);
        cells.push(slot);
        for &read in graph.dependencies(slot) {
            let is_formula = analysis.body(read).is_some_and(|body| body.marker == Marker::Value);
            if is_formula
                && analysis.role(read) == Role::Fixed
                && !cyclic[read]
                && !std::mem::replace(&mut seen[read], true)
            {
                waiting.push_back(read);
            }
        }
    }
    Ok(cells)
}

/// What each cell has to come after: the V cells that it reads, and in loops the earlier writer of the same register.
fn dependencies(
    analysis: &Analysis,
    graph: &Graph,
    cells: &[Slot],
    setters: &[Slot],
    groups: &[Vec<Slot>],
) -> Graph {
    let (mut is_planned, mut is_grouped) = (vec![false; graph.len()], vec![false; graph.len()]);
    cells.iter().for_each(|&slot| is_planned[slot] = true);
    groups.iter().flatten().for_each(|&slot| is_grouped[slot] = true);
    let (mut last_writer, mut earlier) = (vec![None; graph.len()], vec![Vec::new(); graph.len()]);
    for &setter in setters.iter().filter(|&&setter| is_grouped[setter]) {
        for target in analysis.body(setter).into_iter().flat_map(|body| body.places()) {
            earlier[setter]
                .extend(last_writer[target].replace(setter).filter(|&other| other != setter));
        }
    }
    Graph::new(graph.len(), |slot| {
        let reads = if is_planned[slot] { graph.dependencies(slot) } else { &[] };
        let reads =
            reads.iter().copied().filter(|&read| is_planned[read] && !analysis.is_setter(read));
        reads.chain(earlier[slot].iter().copied())
    })
}

/// The cells in sets that have to be computed together if a group is never parted, each after those that it needs.
fn components(order: &Graph, cells: &[Slot], groups: &[Vec<Slot>]) -> Vec<Vec<Slot>> {
    let (mut next_member, mut is_planned) = (vec![None; order.len()], vec![false; order.len()]);
    cells.iter().for_each(|&slot| is_planned[slot] = true);
    for group in groups {
        group
            .iter()
            .zip(group.iter().cycle().skip(1))
            .for_each(|(&slot, &next)| next_member[slot] = Some(next));
    }
    let tied = Graph::new(order.len(), |slot| {
        order.dependencies(slot).iter().copied().chain(next_member[slot])
    });
    tied.components().into_iter().filter(|component| is_planned[component[0]]).collect()
}

/// The cells of each block, along rows as far as their dependencies allow.
fn in_order(
    analysis: &Analysis,
    order: &Graph,
    block_of: &[Option<usize>],
    blocks: usize,
) -> Vec<Vec<Slot>> {
    let within = Graph::new(order.len(), |slot| {
        order
            .dependencies(slot)
            .iter()
            .copied()
            .filter(move |&other| block_of[other] == block_of[slot])
    });
    let mut roots: Vec<Slot> = (0..order.len()).filter(|&slot| block_of[slot].is_some()).collect();
    analysis.sort_along_rows(&mut roots);
    let mut cells = vec![Vec::new(); blocks];
    for slot in within.postorder(roots) {
        block_of[slot].inspect(|&block| cells[block].push(slot));
    }
    cells
}
