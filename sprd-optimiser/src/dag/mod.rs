//! A tick as a graph of operations on unboxed values, in which equal computations are one node.
//!
//! Every node gives some value whatever its operands hold, so it may be evaluated early, twice or never. Where a value
//! is right only under a condition, that condition is another node, which the tick checks before it commits.

mod interval;
mod logic;
mod numbers;
mod op;
mod strings;

use std::collections::HashMap;
use std::ops::Index;

pub use self::interval::Interval;
pub use self::op::{Field, Load, NodeType, Op, Place};

/// Rewrites that look into their operands go no deeper than this.
const MAX_REWRITE_DEPTH: u32 = 12;

/// Its operands are always older, so the order of nodes is an order of evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node(u32);

impl Node {
    pub const FALSE: Node = Node(0);
    pub const TRUE: Node = Node(1);
}

#[derive(Clone, Debug)]
pub struct Term {
    pub op: Op,
    pub operands: Vec<Node>,
    pub ty: NodeType,
    /// The values of a whole number.
    pub interval: Interval,
    /// For a string: a whole number that is at least its length in bytes.
    pub most_bytes: Option<Node>,
    /// It depends on something that an effect of the tick fills in.
    pub is_late: bool,
    /// It differs between the rounds of a loop.
    pub is_varying: bool,
    /// It or an operand costs too much to evaluate on the chance that it is needed.
    pub is_costly: bool,
}

pub struct Dag {
    terms: Vec<Term>,
    nodes: HashMap<(Op, Vec<Node>), Node>,
    rewrite_depth: u32,
}

impl Index<Node> for Dag {
    type Output = Term;

    fn index(&self, node: Node) -> &Term {
        &self.terms[node.0 as usize]
    }
}

impl Dag {
    pub(crate) fn new() -> Dag {
        let mut dag = Dag { terms: Vec::new(), nodes: HashMap::new(), rewrite_depth: 0 };
        dag.intern(Op::Bool(false), &[]);
        dag.intern(Op::Bool(true), &[]);
        dag
    }

    /// The simplest node that it knows for an operation.
    pub fn make(&mut self, op: Op, operands: &[Node]) -> Node {
        self.rewrite_depth += 1;
        let simpler = if self.rewrite_depth > MAX_REWRITE_DEPTH {
            None
        } else {
            self.simplify_logic(&op, operands)
                .or_else(|| self.simplify_numbers(&op, operands))
                .or_else(|| self.simplify_strings(&op, operands))
        };
        self.rewrite_depth -= 1;
        simpler.unwrap_or_else(|| self.intern(op, operands))
    }

    fn intern(&mut self, op: Op, operands: &[Node]) -> Node {
        let key = (op, operands.to_vec());
        if let Some(&node) = self.nodes.get(&key) {
            return node;
        }
        let (op, operands) = key.clone();
        let any = |flag: fn(&Term) -> bool| operands.iter().any(|&operand| flag(&self[operand]));
        let ty = op.ty(|at| self[operands[at]].ty);
        let term = Term {
            ty,
            interval: self.interval_of(&op, &operands),
            most_bytes: None,
            is_late: op.is_late() || any(|term| term.is_late),
            is_varying: op.is_varying() || any(|term| term.is_varying),
            is_costly: op.is_costly(ty) || (!op.is_fetch() && any(|term| term.is_costly)),
            op,
            operands,
        };
        let node = Node(self.terms.len() as u32);
        self.terms.push(term);
        self.nodes.insert(key, node);
        if ty == NodeType::Text {
            self.terms[node.0 as usize].most_bytes = Some(self.bound_bytes(node));
        }
        node
    }

    /// The operands of `node` if it is an `op`.
    pub fn operands_of<const N: usize>(&self, op: &Op, node: Node) -> Option<[Node; N]> {
        let term = &self[node];
        term.operands[..].try_into().ok().filter(|_| term.op == *op)
    }

    pub fn is_constant(&self, node: Node) -> bool {
        matches!(self[node].op, Op::Bool(_) | Op::Whole(_) | Op::Real(_))
    }

    /// The nodes that `roots` need, oldest first. It neither lists nor looks into those that are `known`.
    pub fn needed(&self, roots: &[Node], known: impl Fn(Node) -> bool) -> Vec<Node> {
        let (mut found, mut waiting) =
            (Vec::new(), std::collections::BinaryHeap::from(roots.to_vec()));
        while let Some(node) = waiting.pop() {
            if found.last() != Some(&node) && !known(node) {
                found.push(node);
                waiting.extend(&self[node].operands);
            }
        }
        found.reverse();
        found
    }

    /// What `roots` become when some nodes are replaced by others.
    pub fn substitute(&mut self, roots: &[Node], mut new: HashMap<Node, Node>) -> Vec<Node> {
        for node in self.needed(roots, |node| new.contains_key(&node)) {
            let operands: Vec<Node> =
                self[node].operands.iter().map(|operand| new[operand]).collect();
            let rebuilt = if operands == self[node].operands {
                node
            } else {
                self.make(self[node].op.clone(), &operands)
            };
            new.insert(node, rebuilt);
        }
        roots.iter().map(|root| new[root]).collect()
    }
}
