//! The position of each cell.
//!
//! The first position stands for the whole grid, and the next ones each for a row or column that computed reads keep to.
//! Then come the *inputs*, which are the cells that formulas read and that are not formulas, and last the formulas.

use std::collections::{BTreeSet, HashMap, HashSet};

use sprd_analysis::Analysis;
use sprd_analysis::families::Family;
use sprd_analysis::graph::Graph;
use sprd_analysis::ir::{Body, Instruction, Slot};
use sprd_runtime::cell::Marker;
use sprd_runtime::coord::Line;

use super::blocks::{self, Block, Placed};
use super::lookups;

const ANYWHERE: usize = 0;

pub(super) struct Schedule {
    pub lines: Vec<Line>,
    /// The slots of the inputs and then of the formulas.
    pub slots: Vec<Slot>,
    pub inputs: usize,
    pub blocks: Vec<Block>,
    families: Vec<Family>,
    /// For each family and instruction, whether it is a number that differs between the members.
    varying: Vec<Vec<bool>>,
    /// By slot. A formula that is on a cycle has none: its value depends on which cell is read first.
    family_numbers: Vec<Option<usize>>,
    /// By slot, for those in `slots`.
    positions: Vec<usize>,
}

impl Schedule {
    pub fn of(analysis: &Analysis) -> Schedule {
        let mut families = analysis.families();
        families.retain(|family| analysis.shared_body(family).marker == Marker::Value);
        let is_cyclic = Graph::new(analysis.len(), |slot| reads(analysis, slot)).cyclic();
        let mut family_numbers = vec![None; analysis.len()];
        for (number, family) in families.iter().enumerate() {
            for &member in family.members.iter().filter(|&&member| !is_cyclic[member]) {
                family_numbers[member] = Some(number);
            }
        }
        let mut schedule = Schedule {
            lines: lines_of_data(analysis),
            slots: Vec::new(),
            inputs: 0,
            blocks: Vec::new(),
            varying: families.iter().map(|family| varying(analysis, family)).collect(),
            families,
            family_numbers,
            positions: vec![0; analysis.len()],
        };

        let inputs = inputs(analysis);
        schedule.inputs = inputs.len();
        schedule.number(&inputs);
        schedule.slots = inputs;
        let cyclic = (0..analysis.len()).filter(|&slot| is_cyclic[slot]).collect();
        schedule.append(analysis, [cyclic]);
        for group in schedule.groups(analysis) {
            let along_rows = ordered(analysis, &group, |x, y| (y, x));
            let down_columns = ordered(analysis, &group, |x, y| (x, y));
            let other = (down_columns != along_rows).then_some(down_columns);
            schedule.append(analysis, [along_rows].into_iter().chain(other));
        }
        schedule
    }

    /// How many positions there are.
    pub fn len(&self) -> usize {
        self.first_slot() + self.slots.len()
    }

    pub fn slot(&self, position: usize) -> Slot {
        self.slots[position - self.first_slot()]
    }

    pub fn family(&self, slot: Slot) -> Option<usize> {
        self.family_numbers[slot]
    }

    pub fn varies(&self, family: usize, instruction: usize) -> bool {
        self.varying[family][instruction]
    }

    fn first_slot(&self) -> usize {
        ANYWHERE + 1 + self.lines.len()
    }

    /// The cells of families that read each other, each group after those that it reads.
    fn groups(&self, analysis: &Analysis) -> Vec<Vec<Slot>> {
        let members = |family: usize| {
            let members = self.families[family].members.iter().copied();
            members.filter(|&member| self.family(member).is_some())
        };
        let graph = Graph::new(self.families.len(), |family| {
            members(family)
                .flat_map(|slot| reads(analysis, slot))
                .filter_map(|read| self.family(read))
        });
        let components = graph.components().into_iter();
        components.map(|component| component.into_iter().flat_map(members).collect()).collect()
    }

    /// Adds some formulas, in that one of their `orders` which makes the fewest blocks.
    fn append(&mut self, analysis: &Analysis, orders: impl IntoIterator<Item = Vec<Slot>>) {
        let rolled = orders.into_iter().map(|order| {
            self.number(&order);
            let cells: Vec<Placed> = order.iter().map(|&slot| self.place(analysis, slot)).collect();
            (order, blocks::roll(&cells, self.len()))
        });
        if let Some((order, blocks)) = rolled.min_by_key(|(_, blocks)| blocks.len()) {
            self.number(&order);
            self.slots.extend(order);
            self.blocks.extend(blocks);
        }
    }

    /// Gives these slots the next positions.
    fn number(&mut self, slots: &[Slot]) {
        for (position, &slot) in (self.len()..).zip(slots) {
            self.positions[slot] = position;
        }
    }

    /// A formula's constant reads come first, and then its computed ones.
    fn place(&self, analysis: &Analysis, slot: Slot) -> Placed {
        let Some((family, body)) = self.family(slot).zip(analysis.body(slot)) else {
            return Placed { family: None, reads: vec![ANYWHERE] };
        };
        let constant = reads(analysis, slot).map(|read| self.positions[read]);
        let computed = lookups::lines(body).into_iter().map(|line| {
            let found = line.and_then(|line| self.lines.binary_search(&line).ok());
            found.map_or(ANYWHERE, |index| ANYWHERE + 1 + index)
        });
        Placed { family: Some(family), reads: constant.chain(computed).collect() }
    }
}

fn formula(analysis: &Analysis, slot: Slot) -> Option<&Body> {
    analysis.body(slot).filter(|body| body.marker == Marker::Value)
}

/// What a V formula reads by constant address.
fn reads(analysis: &Analysis, slot: Slot) -> impl Iterator<Item = Slot> {
    formula(analysis, slot).into_iter().flat_map(Body::reads).map(|(read, _)| read)
}

fn varying(analysis: &Analysis, family: &Family) -> Vec<bool> {
    let bits = |instruction: &Instruction| instruction.number(0).map(f64::to_bits);
    let varies =
        |(at, first)| analysis.column(&family.members, at).any(|it| bits(it) != bits(first));
    analysis.shared_body(family).instructions.iter().enumerate().map(varies).collect()
}

/// Sorted by column, so that a filled-down read of them has a steady stride.
fn inputs(analysis: &Analysis) -> Vec<Slot> {
    let read = (0..analysis.len()).flat_map(|slot| reads(analysis, slot));
    let mut inputs: Vec<Slot> = read.filter(|&slot| formula(analysis, slot).is_none()).collect();
    inputs.sort_unstable_by_key(|&slot| analysis.coord(slot));
    inputs.dedup();
    inputs
}

/// The lines that computed reads keep to, and on which the program can put no formula. They are sorted.
fn lines_of_data(analysis: &Analysis) -> Vec<Line> {
    let mut read = BTreeSet::new();
    let mut with_formulas = HashSet::new();
    for slot in 0..analysis.len() {
        match analysis.body(slot) {
            Some(body) if body.marker == Marker::Formula => return Vec::new(),
            Some(body) if body.marker == Marker::Value => {
                read.extend(lookups::lines(body).into_iter().flatten());
                with_formulas.extend(Line::through(analysis.coord(slot)));
            }
            _ => {}
        }
    }
    read.into_iter().filter(|line| !with_formulas.contains(line)).collect()
}

/// The cells in order of `key`, except that each comes after those that it reads.
fn ordered(analysis: &Analysis, cells: &[Slot], key: fn(i64, i64) -> (i64, i64)) -> Vec<Slot> {
    let mut cells = cells.to_vec();
    cells.sort_by_key(|&slot| key(analysis.coord(slot).x, analysis.coord(slot).y));
    let indices: HashMap<Slot, usize> = cells.iter().copied().zip(0..).collect();
    let graph = Graph::new(cells.len(), |index| {
        reads(analysis, cells[index]).filter_map(|read| indices.get(&read).copied())
    });
    graph.postorder(0..cells.len()).into_iter().map(|index| cells[index]).collect()
}
