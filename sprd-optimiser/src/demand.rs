//! Which doubles had better be whole numbers: those that end up in a `%`, an address or an index.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::dag::{Dag, Node, NodeType, Op};
use super::guesses::Part;

#[derive(Default)]
pub struct Demands {
    /// The doubles that a guard could turn into whole numbers.
    sources: HashMap<Node, Part>,
    /// What has to be whole for a part to be.
    feeds: HashMap<Part, Vec<Node>>,
    /// Sets of numbers, each of use only if all in it are whole.
    wanted: Vec<Vec<Node>>,
}

impl Demands {
    pub fn offer(&mut self, node: Node, part: Part) {
        self.sources.insert(node, part);
    }

    pub fn feed(&mut self, part: Part, node: Node) {
        self.feeds.entry(part).or_default().push(node);
    }

    pub fn demand(&mut self, numbers: &[Node]) {
        self.wanted.push(numbers.to_vec());
    }

    pub fn resolve(&self, dag: &Dag) -> BTreeSet<Part> {
        self.wanted.iter().filter_map(|numbers| self.trace(dag, numbers)).flatten().collect()
    }

    /// The parts that would make `numbers` whole, unless a fraction goes into them.
    fn trace(&self, dag: &Dag, numbers: &[Node]) -> Option<Vec<Part>> {
        let (mut waiting, mut seen, mut parts) = (numbers.to_vec(), HashSet::new(), Vec::new());
        while let Some(node) = waiting.pop() {
            let term = &dag[node];
            if term.ty != NodeType::Real || !seen.insert(node) {
                continue;
            }
            match (self.sources.get(&node), &term.op) {
                (Some(part), _) => {
                    parts.push(*part);
                    waiting.extend(self.feeds.get(part).into_iter().flatten());
                }
                (_, Op::Real(bits)) if f64::from_bits(*bits).fract() == 0.0 => {}
                (
                    _,
                    Op::ToReal
                    | Op::Select
                    | Op::Add
                    | Op::Subtract
                    | Op::Multiply
                    | Op::Remainder
                    | Op::Abs
                    | Op::Sign,
                ) => {
                    waiting.extend(&term.operands);
                }
                _ => return None,
            }
        }
        Some(parts)
    }
}
