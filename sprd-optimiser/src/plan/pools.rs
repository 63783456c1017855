//! The arrays that loops read and write.

use std::collections::HashMap;

use sprd_analysis::families::MIN_FAMILY;
use sprd_analysis::graph::Graph;
use sprd_analysis::ir::{Instruction, Slot};
use sprd_analysis::{Analysis, Role};

pub enum Pool {
    /// The values of a group of formulas in this tick.
    Results(Vec<Slot>),
    /// Copies of cells that hold values. If setters write them, they have a second array for the next tick.
    Data { slots: Vec<Slot>, is_written: bool },
    /// A number that differs within a group.
    Constants(Vec<f64>),
}

pub struct Pools {
    pub pools: Vec<Pool>,
    /// The pool that holds each slot's value, and the index there.
    pub element: Vec<Option<(usize, usize)>>,
    /// The group of each cell in a loop, and its position there.
    pub member: Vec<Option<(usize, usize)>>,
    /// By group, instruction and component.
    pub constants: HashMap<(usize, usize, usize), usize>,
}

impl Pools {
    /// `singles` are the cells that are computed outside loops.
    pub fn new(analysis: &Analysis, groups: &[Vec<Slot>], singles: &[Slot]) -> Pools {
        let unplaced = vec![None; analysis.len()];
        let mut pools = Pools {
            pools: Vec::new(),
            element: unplaced.clone(),
            member: unplaced,
            constants: HashMap::new(),
        };
        for (number, group) in groups.iter().enumerate() {
            group
                .iter()
                .enumerate()
                .for_each(|(at, &slot)| pools.member[slot] = Some((number, at)));
            if !analysis.is_setter(group[0]) {
                pools.add(Pool::Results(group.clone()));
            }
            pools.add_constants(analysis, number, group);
        }
        pools.add_data(analysis, groups, singles);
        pools
    }

    fn add(&mut self, pool: Pool) -> usize {
        if let Pool::Results(slots) | Pool::Data { slots, .. } = &pool {
            slots
                .iter()
                .enumerate()
                .for_each(|(at, &slot)| self.element[slot] = Some((self.pools.len(), at)));
        }
        self.pools.push(pool);
        self.pools.len() - 1
    }

    fn add_constants(&mut self, analysis: &Analysis, number: usize, group: &[Slot]) {
        for (at, first) in
            analysis.body(group[0]).iter().flat_map(|body| body.instructions.iter().enumerate())
        {
            for component in 0..first.number_count() {
                let numbers: Vec<f64> = analysis
                    .column(group, at)
                    .filter_map(|constant| constant.number(component))
                    .collect();
                if numbers.iter().any(|other| other.to_bits() != numbers[0].to_bits()) {
                    let pool = self.add(Pool::Constants(numbers));
                    self.constants.insert((number, at, component), pool);
                }
            }
        }
    }

    /// Cells that one instruction of a group names share a pool, so that a loop can step from one to the next.
    fn add_data(&mut self, analysis: &Analysis, groups: &[Vec<Slot>], singles: &[Slot]) {
        let written_by = |setters: &mut dyn Iterator<Item = &Slot>| {
            let mut is_written = vec![false; analysis.len()];
            let targets = setters.flat_map(|&setter| analysis.effects(setter).targets());
            targets
                .filter_map(|region| analysis.slots().at(region.point()?))
                .for_each(|slot| is_written[slot] = true);
            is_written
        };
        let (in_loop, singly) =
            (written_by(&mut groups.iter().flatten()), written_by(&mut singles.iter()));
        let is_data = |&slot: &Slot| match analysis.role(slot) {
            Role::Register => in_loop[slot] || !singly[slot],
            Role::Fixed => analysis.body(slot).is_none(),
            _ => false,
        };
        let mut neighbours = vec![Vec::new(); analysis.len()];
        for group in groups {
            for at in 0..analysis.body(group[0]).map_or(0, |body| body.instructions.len()) {
                let named: Vec<Slot> = analysis
                    .column(group, at)
                    .filter_map(Instruction::slot)
                    .filter(is_data)
                    .collect();
                for pair in named.windows(2).filter(|pair| pair[0] != pair[1]) {
                    neighbours[pair[0]].push(pair[1]);
                    neighbours[pair[1]].push(pair[0]);
                }
            }
        }
        for mut slots in
            Graph::new(analysis.len(), |slot| neighbours[slot].iter().copied()).components()
        {
            let is_written = slots.iter().any(|&slot| in_loop[slot]);
            if is_written || slots.len() >= MIN_FAMILY {
                analysis.sort_along_rows(&mut slots);
                self.add(Pool::Data { slots, is_written });
            }
        }
    }
}
