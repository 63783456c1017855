//! Which doubles had better be integers: those that end up in a `%`, an address or an index.
//!
//! The analysis cannot tell whether a number from the input is whole. Its use can.

use std::collections::{BTreeSet, HashMap, HashSet};

use sprd_analysis::ir::Slot;

use crate::dag::{Dag, Node, NodeType, Op};
use crate::location::Location;

/// Something that gives values, and at which a guard could convert them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Producer {
    Location(Location),
    /// The instruction at this position in a cell.
    Instruction(Slot, usize),
}

/// A producer's number, or one component of its tuple.
pub(crate) type Part = (Producer, usize);

#[derive(Default)]
pub(crate) struct Demands {
    /// The doubles that a guard could turn into integers.
    convertible: HashMap<Node, Part>,
    /// What has to be whole for a part to be.
    inputs: HashMap<Part, Vec<Node>>,
    /// The doubles whose fraction the program takes.
    fractional: HashSet<Node>,
    /// Sets of numbers, each of use only if all in it are whole.
    demanded: Vec<(Vec<Node>, Evidence)>,
}

/// How surely a use shows that its numbers are whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Evidence {
    /// It is common for fractions too, so it says nothing of a quotient that goes into them.
    Weak,
    Strong,
}

impl Demands {
    pub(crate) fn add_convertible(&mut self, node: Node, part: Part) {
        self.convertible.insert(node, part);
    }

    pub(crate) fn add_input(&mut self, part: Part, node: Node) {
        self.inputs.entry(part).or_default().push(node);
    }

    pub(crate) fn add_fractional(&mut self, node: Node) {
        self.fractional.insert(node);
    }

    pub(crate) fn demand(&mut self, numbers: &[Node], evidence: Evidence) {
        self.demanded.push((numbers.to_vec(), evidence));
    }

    /// The parts to convert.
    pub(crate) fn resolve(&self, dag: &Dag) -> BTreeSet<Part> {
        self.demanded
            .iter()
            .filter_map(|(numbers, evidence)| self.trace(dag, numbers, *evidence))
            .flatten()
            .collect()
    }

    /// The parts that would make `numbers` whole, unless a fraction goes into them.
    fn trace(&self, dag: &Dag, numbers: &[Node], evidence: Evidence) -> Option<Vec<Part>> {
        let mut waiting = numbers.to_vec();
        let mut seen = HashSet::new();
        let mut parts = Vec::new();
        while let Some(node) = waiting.pop() {
            let term = &dag[node];
            if term.ty != NodeType::Real || !seen.insert(node) {
                continue;
            }
            if self.fractional.contains(&node)
                || (term.op == Op::Divide && evidence == Evidence::Weak)
            {
                return None;
            }
            if let Some(part) = self.convertible.get(&node) {
                parts.push(*part);
                waiting.extend(self.inputs.get(part).into_iter().flatten());
            } else if keeps_whole(&term.op) {
                waiting.extend(&term.operands);
            } else {
                return None;
            }
        }
        Some(parts)
    }
}

/// Whether an operation gives a whole number if its operands are.
fn keeps_whole(op: &Op) -> bool {
    match op {
        Op::Real(bits) => f64::from_bits(*bits).fract() == 0.0,
        Op::ToReal | Op::Select | Op::Abs | Op::Sign => true,
        Op::Add | Op::Subtract | Op::Multiply | Op::Remainder => true,
        _ => false,
    }
}
