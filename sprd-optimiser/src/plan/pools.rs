//! The arrays that loops read and write.

use std::collections::HashMap;

use sprd_analysis::families::MIN_FAMILY;
use sprd_analysis::graph::Graph;
use sprd_analysis::ir::{Instruction, Slot};
use sprd_analysis::{Analysis, Role};

use crate::index::{GroupId, IndexVec, PoolId};

pub enum Pool {
    /// The values of a group of formulas in this tick.
    Results(Vec<Slot>),
    /// Copies of cells that hold values. If setters write them, they have a second array for the next tick.
    Data { slots: Vec<Slot>, is_written: bool },
    /// A number that differs within a group.
    Constants(Vec<f64>),
}

/// A number in the code of a group: the constant at this position, or a component of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ConstantSite {
    pub(crate) group: GroupId,
    pub(crate) position: usize,
    pub(crate) component: usize,
}

pub struct Pools {
    pub all: IndexVec<PoolId, Pool>,
    /// The pool that holds each slot's value, and the index there.
    pub element: Vec<Option<(PoolId, usize)>>,
    /// The group of each cell in a loop, and its position there.
    pub(crate) member: Vec<Option<(GroupId, usize)>>,
    pub(crate) constants: HashMap<ConstantSite, PoolId>,
}

impl Pool {
    /// The cells whose values it holds.
    pub fn slots(&self) -> &[Slot] {
        match self {
            Pool::Results(slots) | Pool::Data { slots, .. } => slots,
            Pool::Constants(_) => &[],
        }
    }
}

impl Pools {
    /// `singles` are the cells that are computed outside loops.
    pub(super) fn new(
        analysis: &Analysis,
        groups: &IndexVec<GroupId, Vec<Slot>>,
        singles: &[Slot],
    ) -> Pools {
        let mut pools = Pools {
            all: IndexVec::default(),
            element: vec![None; analysis.len()],
            member: vec![None; analysis.len()],
            constants: HashMap::new(),
        };
        for (group, members) in groups.entries() {
            for (position, &slot) in members.iter().enumerate() {
                pools.member[slot] = Some((group, position));
            }
            if !analysis.is_setter(members[0]) {
                pools.add(Pool::Results(members.clone()));
            }
            pools.add_constants(analysis, group, members);
        }
        pools.add_data(analysis, groups, singles);
        pools
    }

    /// Those that setters write.
    pub fn written(&self) -> impl Iterator<Item = PoolId> {
        let is_written = |pool: &Pool| matches!(pool, Pool::Data { is_written: true, .. });
        self.all.entries().filter(move |(_, pool)| is_written(pool)).map(|(id, _)| id)
    }

    fn add(&mut self, pool: Pool) -> PoolId {
        for (index, &slot) in pool.slots().iter().enumerate() {
            self.element[slot] = Some((self.all.next_id(), index));
        }
        self.all.push(pool)
    }

    fn add_constants(&mut self, analysis: &Analysis, group: GroupId, members: &[Slot]) {
        let Some(body) = analysis.body(members[0]) else { return };
        for (position, instruction) in body.instructions.iter().enumerate() {
            for component in 0..instruction.number_count() {
                let column = analysis.column(members, position);
                let numbers: Vec<f64> =
                    column.filter_map(|constant| constant.number(component)).collect();
                if numbers.iter().any(|other| other.to_bits() != numbers[0].to_bits()) {
                    let pool = self.add(Pool::Constants(numbers));
                    self.constants.insert(ConstantSite { group, position, component }, pool);
                }
            }
        }
    }

    /// Cells that one instruction of a group names share a pool, so that a loop can step from one to the next.
    fn add_data(&mut self, analysis: &Analysis, groups: &[Vec<Slot>], singles: &[Slot]) {
        let is_written_in_loop = written_by(analysis, groups.iter().flatten());
        let is_written_singly = written_by(analysis, singles);
        let is_data = |&slot: &Slot| match analysis.role(slot) {
            Role::Register if analysis.starts_as_formula(slot) => false,
            Role::Register => is_written_in_loop[slot] || !is_written_singly[slot],
            Role::Fixed => analysis.body(slot).is_none(),
            _ => false,
        };
        let mut neighbours = vec![Vec::new(); analysis.len()];
        for members in groups {
            let length = analysis.body(members[0]).map_or(0, |body| body.instructions.len());
            for position in 0..length {
                let named = analysis.column(members, position).filter_map(Instruction::slot);
                let named: Vec<Slot> = named.filter(is_data).collect();
                for pair in named.windows(2).filter(|pair| pair[0] != pair[1]) {
                    neighbours[pair[0]].push(pair[1]);
                    neighbours[pair[1]].push(pair[0]);
                }
            }
        }
        let graph = Graph::new(analysis.len(), |slot| neighbours[slot].iter().copied());
        for mut slots in graph.components() {
            let is_written = slots.iter().any(|&slot| is_written_in_loop[slot]);
            if is_written || slots.len() >= MIN_FAMILY {
                analysis.sort_along_rows(&mut slots);
                self.add(Pool::Data { slots, is_written });
            }
        }
    }
}

/// Whether any of these cells may write each slot by its own address.
fn written_by<'a>(analysis: &Analysis, cells: impl IntoIterator<Item = &'a Slot>) -> Vec<bool> {
    let mut is_written = vec![false; analysis.len()];
    for &cell in cells {
        for slot in analysis.slots_written_by(cell) {
            is_written[slot] = true;
        }
    }
    is_written
}
