//! Rolls a sequence of cells up into loops: stretches that repeat the same steps, with each index moving by a stride.

use std::collections::{BTreeSet, HashMap};

use super::pools::Pools;
use sprd_analysis::ir::{Instruction, Slot};
use sprd_analysis::{Analysis, Role};

/// Cells in one round of a loop.
const MAX_PERIOD: usize = 32;
const MIN_ROUNDS: usize = 4;
/// A loop of this many cells is taken without looking for a longer one.
const LONG_ENOUGH: usize = 4 * MAX_PERIOD;
/// What a kernel costs besides its steps, in instructions.
const KERNEL_OVERHEAD: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Array {
    Pool(usize),
    /// What a pool will hold in the next tick.
    Next(usize),
    Lane(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cursor {
    pub array: Array,
    pub stride: i64,
}

/// What a slot or a varying number in a step's code is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// The same cell in every round.
    Cell(Slot),
    Cursor(usize),
    /// The result of an earlier step of this round.
    Step(usize),
    /// The result of a step of the round before, which is also at the cursor.
    Carried {
        step: usize,
        cursor: usize,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub group: usize,
    /// The cursor at which a formula's value goes.
    pub result: Option<usize>,
    pub operands: Vec<Operand>,
}

/// The body of a loop.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Kernel {
    pub steps: Vec<Step>,
    pub cursors: Vec<Cursor>,
}

/// One run of a kernel.
pub struct Segment {
    pub kernel: usize,
    pub rounds: usize,
    /// Where each cursor starts.
    pub starts: Vec<i64>,
}

/// Loops that are run together.
#[derive(Default)]
pub struct Block {
    pub cells: Vec<Slot>,
    /// The blocks whose setters write some of the same registers earlier in the tick.
    pub earlier_writers: BTreeSet<usize>,
    pub kernels: Vec<Kernel>,
    pub segments: Vec<Segment>,
    /// Its code, in instructions.
    pub size: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Cell(Slot),
    At(Array, i64),
}

/// One cell's group, the place of its result, and its operands.
struct Visit {
    group: usize,
    instructions: usize,
    has_result: bool,
    accesses: Vec<Access>,
}

impl Block {
    /// The loops for cells in the order of evaluation, if their code is within `budget`.
    pub fn new(analysis: &Analysis, pools: &Pools, cells: &[Slot], budget: usize) -> Option<Block> {
        let visits: Vec<Visit> =
            cells.iter().map(|&slot| visit(analysis, pools, slot)).collect::<Option<_>>()?;
        // Irregular cells make many kernels. With no strides at all they make one for each group.
        let block = [MAX_PERIOD, 1, 0]
            .into_iter()
            .find_map(|longest| Block::roll(&visits, longest, budget))?;
        Some(Block { cells: cells.to_vec(), ..block })
    }

    fn roll(mut visits: &[Visit], longest_period: usize, budget: usize) -> Option<Block> {
        let (mut block, mut numbers) = (Block::default(), HashMap::new());
        while !visits.is_empty() {
            let (mut period, mut rounds) = (1, 1);
            for tried in 1..=longest_period {
                let repeats =
                    if period * rounds < LONG_ENOUGH { repeats(visits, tried) } else { 0 };
                // A longer period means more code, so it has to cover far more cells.
                if repeats >= MIN_ROUNDS && tried * repeats > 2 * period * rounds {
                    (period, rounds) = (tried, repeats);
                }
            }
            let (first, second) =
                (&visits[..period], &visits[if rounds > 1 { period } else { 0 }..]);
            let (kernel, starts) = kernel(first, second);
            let kernel = *numbers.entry(kernel).or_insert_with_key(|kernel: &Kernel| {
                block.size +=
                    KERNEL_OVERHEAD + first.iter().map(|visit| visit.instructions).sum::<usize>();
                block.kernels.push(kernel.clone());
                block.kernels.len() - 1
            });
            if block.size > budget {
                return None;
            }
            block.segments.push(Segment { kernel, rounds, starts });
            visits = &visits[period * rounds..];
        }
        Some(block)
    }
}

fn visit(analysis: &Analysis, pools: &Pools, slot: Slot) -> Option<Visit> {
    let ((group, position), body) = (pools.member[slot]?, analysis.body(slot)?);
    let in_pool = |slot: Slot, array: fn(usize) -> Array| {
        pools.element[slot].map(|(pool, at)| Access::At(array(pool), at as i64))
    };
    let mut accesses: Vec<Access> = in_pool(slot, Array::Pool).into_iter().collect();
    let has_result = !accesses.is_empty();
    for (at, instruction) in body.instructions.iter().enumerate() {
        match *instruction {
            Instruction::Place(target) => accesses.push(in_pool(target, Array::Next)?),
            Instruction::Read(read) => accesses.push(match analysis.role(read) {
                Role::Element { lane, index } => Access::At(Array::Lane(lane), index),
                _ => in_pool(read, Array::Pool).unwrap_or(Access::Cell(read)),
            }),
            _ => {
                let varying = (0..instruction.number_count())
                    .filter_map(|component| pools.constants.get(&(group, at, component)));
                accesses
                    .extend(varying.map(|&pool| Access::At(Array::Pool(pool), position as i64)));
            }
        }
    }
    Some(Visit { group, instructions: body.instructions.len(), has_result, accesses })
}

/// How far an access has moved, if the later one is to the same array or the same cell.
fn stride(earlier: Access, later: Access) -> Option<i64> {
    match (earlier, later) {
        (Access::At(a, from), Access::At(b, to)) => (a == b).then_some(to - from),
        _ => (earlier == later).then_some(0),
    }
}

/// How many times the first `period` visits are repeated.
fn repeats(visits: &[Visit], period: usize) -> usize {
    let continues = |at: &usize| {
        let (first, second) = (&visits[at % period], &visits[at % period + period]);
        let (earlier, later) = (&visits[at - period], &visits[*at]);
        earlier.group == later.group
            && (0..later.accesses.len()).all(|access| {
                let moved = stride(earlier.accesses[access], later.accesses[access]);
                moved.is_some() && moved == stride(first.accesses[access], second.accesses[access])
            })
    };
    1 + (period..visits.len()).take_while(continues).count() / period
}

/// The kernel whose first two rounds are these, and where its cursors start.
fn kernel(first: &[Visit], second: &[Visit]) -> (Kernel, Vec<i64>) {
    let place = |step: usize, access: usize| {
        let Access::At(array, start) = first[step].accesses[access] else { return None };
        Some((
            Cursor {
                array,
                stride: stride(first[step].accesses[access], second[step].accesses[access])?,
            },
            start,
        ))
    };
    let step_at = |cursor: Cursor, start: i64| {
        (0..first.len())
            .find(|&step| first[step].has_result && place(step, 0) == Some((cursor, start)))
    };
    let (mut kernel, mut starts) = (Kernel::default(), Vec::new());
    for (step, visit) in first.iter().enumerate() {
        let mut operands = Vec::new();
        for (at, &access) in visit.accesses.iter().enumerate() {
            let (number, is_result) = (kernel.cursors.len(), visit.has_result && at == 0);
            let Some((cursor, start)) = place(step, at) else {
                operands.extend(if let Access::Cell(slot) = access {
                    Some(Operand::Cell(slot))
                } else {
                    None
                });
                continue;
            };
            match (step_at(cursor, start), step_at(cursor, start + cursor.stride)) {
                _ if is_result => {}
                (Some(earlier), _) => {
                    operands.push(Operand::Step(earlier));
                    continue;
                }
                (None, Some(step)) => operands.push(Operand::Carried { step, cursor: number }),
                (None, None) => operands.push(Operand::Cursor(number)),
            }
            kernel.cursors.push(cursor);
            starts.push(start);
        }
        let own_cursors = operands
            .iter()
            .filter(|operand| matches!(operand, Operand::Cursor(_) | Operand::Carried { .. }))
            .count();
        let result = visit.has_result.then(|| kernel.cursors.len() - own_cursors - 1);
        kernel.steps.push(Step { group: visit.group, result, operands });
    }
    (kernel, starts)
}
