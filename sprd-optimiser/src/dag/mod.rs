//! A tick as a graph of operations on unboxed values, in which equal computations are one node.
//!
//! Every node gives some value whatever its operands hold, so it may be evaluated early, twice or never. Where a value
//! is right only under a condition, that condition is another node, which the tick checks before it commits.

mod bounds;
mod logic;
mod numbers;
mod op;
mod strings;
mod tables;

use std::collections::{BinaryHeap, HashMap};
use std::ops::Index;

use sprd_analysis::ir::Slot;

pub use self::op::{Access, Element, NodeType, Op, Table};
use crate::interval::Interval;
use crate::location::Field;

/// Rewrites that look into their operands go no deeper than this.
const MAX_REWRITE_DEPTH: u32 = 12;

/// Its operands are always older, so the order of nodes is an order of evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Node(u32);

impl Node {
    pub(crate) const FALSE: Node = Node(0);
    pub(crate) const TRUE: Node = Node(1);
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) op: Op,
    pub(crate) operands: Vec<Node>,
    pub(crate) ty: NodeType,
    /// The values of a whole number, where its guards hold.
    pub(crate) interval: Interval,
    /// For a string: a whole number that is at least its length in bytes.
    pub(crate) most_bytes: Option<Node>,
    /// It is a whole number that may be outside `interval` where a guard fails or a value is absent.
    pub(crate) is_speculative: bool,
    /// It depends on something that an effect of the tick fills in.
    pub(crate) is_late: bool,
    /// It differs between the iterations of a loop.
    pub(crate) is_varying: bool,
    /// It or an operand costs too much to evaluate on the chance that it is needed.
    pub(crate) is_costly: bool,
    /// The first cell whose formula computes it.
    pub(crate) cell: Option<Slot>,
    /// The part of that cell's value that it is, if any.
    pub(crate) result: Option<Field>,
}

pub(crate) struct Dag {
    /// The cell that new nodes belong to.
    pub(crate) cell: Option<Slot>,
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
        let mut dag =
            Dag { cell: None, terms: Vec::new(), nodes: HashMap::new(), rewrite_depth: 0 };
        dag.intern(Op::Bool(false), &[]);
        dag.intern(Op::Bool(true), &[]);
        dag
    }

    /// The simplest node that it knows for an operation.
    pub(crate) fn make(&mut self, op: Op, operands: &[Node]) -> Node {
        self.rewrite_depth += 1;
        let simpler = if self.rewrite_depth > MAX_REWRITE_DEPTH {
            None
        } else {
            self.simplify_logic(&op, operands)
                .or_else(|| self.simplify_numbers(&op, operands))
                .or_else(|| self.simplify_strings(&op, operands))
                .or_else(|| self.simplify_tables(&op, operands))
        };
        self.rewrite_depth -= 1;
        simpler.unwrap_or_else(|| self.intern(op, operands))
    }

    fn intern(&mut self, op: Op, operands: &[Node]) -> Node {
        let key = (op, operands.to_vec());
        if let Some(&node) = self.nodes.get(&key) {
            return node;
        }
        let term = self.term(key.0.clone(), operands);
        let is_text = term.ty == NodeType::Text;
        let node = Node(self.terms.len() as u32);
        self.terms.push(term);
        self.nodes.insert(key, node);
        if is_text {
            self.terms[node.0 as usize].most_bytes = Some(self.bound_bytes(node));
        }
        node
    }

    fn term(&self, op: Op, operands: &[Node]) -> Term {
        let any = |flag: fn(&Term) -> bool| operands.iter().any(|&operand| flag(&self[operand]));
        let types: Vec<NodeType> = operands.iter().map(|&operand| self[operand].ty).collect();
        let Some(ty) = op.result_type(&types) else { panic!("{op:?} does not take {types:?}") };
        Term {
            ty,
            interval: self.interval_of(&op, operands),
            most_bytes: None,
            is_speculative: ty == NodeType::Whole && self.is_speculative(&op, operands),
            is_late: op.is_late() || any(|term| term.is_late),
            is_varying: op.is_varying() || any(|term| term.is_varying),
            is_costly: op.is_costly(ty) || (!op.is_fetch() && any(|term| term.is_costly)),
            cell: self.cell,
            result: None,
            operands: operands.to_vec(),
            op,
        }
    }

    /// Notes that a node is a part of the value of the cell at hand, so that its variable can have that cell's name.
    pub(crate) fn name_result(&mut self, node: Node, field: Field) {
        let mut node = self.bare(node);
        // A condition or a letter is computed as the one operand that it is made from.
        match (&self[node].op, &self[node].operands[..]) {
            (Op::Letter, &[code]) => node = code,
            (Op::Select, &[condition, one, zero])
                if self.as_whole(one) == Some(1) && self.as_whole(zero) == Some(0) =>
            {
                node = condition
            }
            _ => {}
        }
        let term = &mut self.terms[node.0 as usize];
        if term.cell == self.cell {
            term.result.get_or_insert(field);
        }
    }

    /// The operands of `node` if it is an `op`.
    pub(crate) fn operands_of<const N: usize>(&self, op: &Op, node: Node) -> Option<[Node; N]> {
        let term = &self[node];
        term.operands[..].try_into().ok().filter(|_| term.op == *op)
    }

    pub(crate) fn is_constant(&self, node: Node) -> bool {
        matches!(self[node].op, Op::Bool(_) | Op::Whole(_) | Op::Real(_))
    }

    /// The nodes that `roots` need, oldest first. It neither lists nor looks into those that are `known`.
    pub(crate) fn needed(&self, roots: &[Node], known: impl Fn(Node) -> bool) -> Vec<Node> {
        let mut found = Vec::new();
        let mut waiting = BinaryHeap::from(roots.to_vec());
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
    pub(crate) fn substitute(&mut self, roots: &[Node], mut new: HashMap<Node, Node>) -> Vec<Node> {
        for node in self.needed(roots, |node| new.contains_key(&node)) {
            let operands: Vec<Node> =
                self[node].operands.iter().map(|operand| new[operand]).collect();
            let is_unchanged = operands == self[node].operands;
            let rebuilt = if is_unchanged {
                node
            } else {
                self.rebuild(node, self[node].op.clone(), &operands)
            };
            new.insert(node, new.get(&rebuilt).copied().unwrap_or(rebuilt));
        }
        roots.iter().map(|root| new[root]).collect()
    }

    /// An operation that takes a node's place in its cell.
    fn rebuild(&mut self, node: Node, op: Op, operands: &[Node]) -> Node {
        let first_new = Node(self.terms.len() as u32);
        self.cell = self[node].cell;
        let rebuilt = self.make(op, operands);
        if rebuilt >= first_new {
            self.terms[rebuilt.0 as usize].result = self[node].result;
        }
        rebuilt
    }
}
