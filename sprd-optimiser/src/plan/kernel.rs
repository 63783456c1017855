//! The body of a loop: a few steps, whose operands move through arrays by a stride.

use sprd_analysis::ir::{Instruction, Slot};
use sprd_analysis::{Analysis, Role};

use super::pools::{ConstantSite, Pools};
use crate::index::{CursorId, GroupId, IndexVec};
use crate::location::Location;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cursor {
    /// A pool or a lane.
    pub array: Location,
    pub stride: i64,
}

/// What a slot or a varying number in a step's code is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    /// The same cell in every iteration.
    Cell(Slot),
    Cursor(CursorId),
    /// The result of an earlier step of this iteration.
    Step(usize),
    /// The result of a step of the iteration before, which is also at the cursor.
    Carried {
        step: usize,
        cursor: CursorId,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) group: GroupId,
    /// The cursor at which a formula's value goes.
    pub(crate) result: Option<CursorId>,
    pub(crate) operands: Vec<Operand>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Kernel {
    pub(crate) steps: Vec<Step>,
    pub cursors: IndexVec<CursorId, Cursor>,
}

/// A location, and the index there if it is an array.
pub(super) type Address = (Location, i64);

/// What one cell loads and stores.
pub(super) struct Footprint {
    pub(super) group: GroupId,
    pub(super) instructions: usize,
    /// Whether the first address is where its value goes.
    has_result: bool,
    pub(super) addresses: Vec<Address>,
}

impl Footprint {
    /// There is none for a setter whose target is in no pool.
    pub(super) fn of(analysis: &Analysis, pools: &Pools, slot: Slot) -> Option<Footprint> {
        let (group, member) = pools.member[slot]?;
        let body = analysis.body(slot)?;
        let in_pool = |slot: Slot| {
            pools.element[slot].map(|(pool, index)| (Location::Pool(pool), index as i64))
        };
        let mut addresses: Vec<Address> = in_pool(slot).into_iter().collect();
        let has_result = !addresses.is_empty();
        for (position, instruction) in body.instructions.iter().enumerate() {
            match *instruction {
                Instruction::Place(target) => {
                    let (pool, index) = pools.element[target]?;
                    addresses.push((Location::NextPool(pool), index as i64));
                }
                Instruction::Read(read) => addresses.push(match analysis.role(read) {
                    Role::Element { lane, index } => (Location::Lane(lane.into()), index),
                    _ => in_pool(read).unwrap_or((Location::Cell(read), 0)),
                }),
                _ => {}
            }
            for component in 0..instruction.number_count() {
                if let Some(&pool) =
                    pools.constants.get(&ConstantSite { group, position, component })
                {
                    addresses.push((Location::Pool(pool), member as i64));
                }
            }
        }
        Some(Footprint { group, instructions: body.instructions.len(), has_result, addresses })
    }
}

/// How far an address has moved, if the later one is in the same location.
pub(super) fn stride(earlier: Address, later: Address) -> Option<i64> {
    (earlier.0 == later.0).then_some(later.1 - earlier.1)
}

impl Kernel {
    /// The kernel whose first two iterations are these, and the index at which each of its cursors starts.
    pub(super) fn new(first: &[Footprint], second: &[Footprint]) -> (Kernel, Vec<i64>) {
        let cursor_of = |step: usize, address: usize| {
            let (array, start) = first[step].addresses[address];
            (Cursor { array, stride: second[step].addresses[address].1 - start }, start)
        };
        let step_storing_at = |cursor: Cursor, start: i64| {
            (0..first.len())
                .find(|&step| first[step].has_result && cursor_of(step, 0) == (cursor, start))
        };
        let mut kernel = Kernel::default();
        let mut starts = Vec::new();
        for (number, footprint) in first.iter().enumerate() {
            let mut step = Step { group: footprint.group, result: None, operands: Vec::new() };
            for address in 0..footprint.addresses.len() {
                let (cursor, start) = cursor_of(number, address);
                let is_result = footprint.has_result && address == 0;
                if let Location::Cell(slot) = cursor.array {
                    step.operands.push(Operand::Cell(slot));
                    continue;
                }
                if !is_result && let Some(earlier) = step_storing_at(cursor, start) {
                    step.operands.push(Operand::Step(earlier));
                    continue;
                }
                let id = kernel.cursors.push(cursor);
                starts.push(start);
                if is_result {
                    step.result = Some(id);
                } else if let Some(feeder) = step_storing_at(cursor, start + cursor.stride) {
                    step.operands.push(Operand::Carried { step: feeder, cursor: id });
                } else {
                    step.operands.push(Operand::Cursor(id));
                }
            }
            kernel.steps.push(step);
        }
        (kernel, starts)
    }
}
