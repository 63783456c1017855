//! A cell's expressions as trees, with constants folded and their addresses resolved to slots. The iterative interpreter
//! runs them, and routines are made of them.

use super::super::cell::{Code, Token};
use super::super::coord::Coord;
use super::super::grid::{SlotId, Word};
use super::super::operator::Operator;
use super::super::ops::{self, Context};
use super::super::value::Value;

#[derive(Clone, Copy, Debug)]
pub enum Term {
    Word(Word),
    Read(SlotId),
    /// The node at this index.
    Node(u32),
}

#[derive(Debug)]
#[repr(u8)]
pub enum Node {
    /// A tuple, a string or NaN.
    Constant(Value),
    /// `$` among them.
    Unary(Operator, Term),
    Binary(Operator, [Term; 2]),
    Slice([Term; 3]),
    /// The two branches, and the condition.
    Choose([Term; 3]),
}

/// The nodes are in one vector, so that dropping them does not recurse.
#[derive(Debug)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// Only S and F cells have a target.
    pub target: Term,
    pub value: Term,
    /// How many nodes there may be within each other.
    pub height: u32,
}

impl Node {
    pub fn operands(&self) -> &[Term] {
        match self {
            Node::Constant(_) => &[],
            Node::Unary(_, term) => std::slice::from_ref(term),
            Node::Binary(_, terms) => terms,
            Node::Slice(terms) | Node::Choose(terms) => terms,
        }
    }
}

impl Tree {
    /// The slots that it reads by constant address.
    pub fn reads(&self) -> impl Iterator<Item = SlotId> + '_ {
        let operands = self.nodes.iter().flat_map(Node::operands);
        operands.chain([&self.target, &self.value]).filter_map(|term| match *term {
            Term::Read(slot) => Some(slot),
            _ => None,
        })
    }
}

/// An expression that has been translated.
#[derive(Clone, Copy)]
struct Operand {
    term: Term,
    /// How many nodes there are within each other.
    height: u32,
}

impl Operand {
    fn without_node(term: Term) -> Operand {
        Operand { term, height: 0 }
    }

    /// A quick test that every constant passes.
    fn may_be_constant(&self) -> bool {
        self.height <= 1 && !matches!(self.term, Term::Read(_))
    }
}

/// Makes trees, keeping its scratch space between them.
#[derive(Default)]
pub struct Linker {
    operands: Vec<Operand>,
    nodes: Vec<Node>,
}

/// Where a cell stands, and how it finds slots.
pub struct Site<'a> {
    pub here: Coord,
    pub context: &'a Context,
    pub slot_at: &'a dyn Fn(Coord) -> Option<SlotId>,
}

impl Linker {
    /// Translates the code of a V, S or F cell.
    #[inline(never)]
    pub fn link(&mut self, code: &Code, site: &Site<'_>) -> Tree {
        let mut nodes = std::mem::take(&mut self.nodes);
        let mut target = self.expression(code.target(), &mut nodes, site);
        // A target that has a slot needs neither a box nor a search. Most are the whole expression or a branch of `?`.
        resolve_address(&mut target.term, &nodes, site);
        for at in 0..nodes.len() {
            if let (earlier, [Node::Choose(terms), ..]) = nodes.split_at_mut(at) {
                for term in terms {
                    resolve_address(term, earlier, site);
                }
            }
        }
        let value = self.expression(code.value(), &mut nodes, site);
        let height = value.height.max(target.height);
        Tree { nodes, target: target.term, value: value.term, height }
    }

    /// Takes back the memory of a tree.
    pub fn recycle(&mut self, tree: Tree) {
        self.nodes = tree.nodes;
        self.nodes.clear();
    }

    /// The constant coordinates in a setter's target, which are worth a slot.
    pub fn likely_targets(&mut self, code: &Code, site: &Site<'_>) -> Vec<Coord> {
        let mut nodes = Vec::new();
        self.expression(code.target(), &mut nodes, site);
        let coord_in = |node: &Node| match node {
            Node::Constant(value) => value.as_coord(),
            _ => None,
        };
        nodes.iter().filter_map(coord_in).collect()
    }

    fn expression(&mut self, tokens: &[Token], nodes: &mut Vec<Node>, site: &Site<'_>) -> Operand {
        for token in tokens {
            let operand = match *token {
                Token::Literal(ref value) => leaf(value, nodes),
                Token::Operator(Operator::Here) => leaf(&site.here.into(), nodes),
                Token::Operator(operator) => {
                    let first = self.operands.len() - operator.arity();
                    let result = operation(operator, &self.operands[first..], nodes, site);
                    self.operands.truncate(first);
                    result
                }
            };
            self.operands.push(operand);
        }
        self.operands.pop().unwrap_or(Operand::without_node(Term::Word(Word::NONE)))
    }
}

/// Replaces a constant tuple that names a slot with a word for it.
fn resolve_address(term: &mut Term, nodes: &[Node], site: &Site<'_>) {
    if let Some(slot) = slot_named_by(*term, nodes, site) {
        *term = Term::Word(Word::address(slot));
    }
}

#[inline(always)]
fn slot_named_by(term: Term, nodes: &[Node], site: &Site<'_>) -> Option<SlotId> {
    let coord = constant(term, nodes)?.as_coord()?;
    (site.slot_at)(coord)
}

#[inline(always)]
fn leaf(value: &Value, nodes: &mut Vec<Node>) -> Operand {
    match *value {
        Value::None => Operand::without_node(Term::Word(Word::NONE)),
        Value::Number(number) if !number.is_nan() => {
            Operand::without_node(Term::Word(Word(number)))
        }
        _ => add(nodes, 1, || Node::Constant(value.clone())),
    }
}

/// Takes a closure so that the node is built in its place, not copied there.
#[inline(always)]
fn add(nodes: &mut Vec<Node>, height: u32, node: impl FnOnce() -> Node) -> Operand {
    nodes.extend(std::iter::once_with(node));
    Operand { term: Term::Node(nodes.len() as u32 - 1), height }
}

#[inline(always)]
fn operation(
    operator: Operator,
    operands: &[Operand],
    nodes: &mut Vec<Node>,
    site: &Site<'_>,
) -> Operand {
    if operands.iter().all(Operand::may_be_constant) {
        if let Some(folded) = fold(operator, operands, nodes, site) {
            return folded;
        }
    }
    let height = 1 + operands.iter().fold(0, |height, operand| operand.height.max(height));
    let three_terms = || [operands[0].term, operands[1].term, operands[2].term];
    add(nodes, height, || match *operands {
        [operand] => Node::Unary(operator, operand.term),
        [left, right] => Node::Binary(operator, [left.term, right.term]),
        _ if operator == Operator::Choose => Node::Choose(three_terms()),
        _ => Node::Slice(three_terms()),
    })
}

/// The result of constant operands, whose nodes it removes.
#[inline(always)]
fn fold(
    operator: Operator,
    operands: &[Operand],
    nodes: &mut Vec<Node>,
    site: &Site<'_>,
) -> Option<Operand> {
    let result = match *operands {
        [address] if operator == Operator::Read => {
            let slot = slot_named_by(address.term, nodes, site)?;
            nodes.pop();
            return Some(Operand::without_node(Term::Read(slot)));
        }
        [operand] => ops::unary(operator, &constant(operand.term, nodes)?),
        [left, right] => {
            let left = constant(left.term, nodes)?;
            let right = constant(right.term, nodes)?;
            ops::binary(operator, &left, &right, site.context).ok()?
        }
        _ => return None,
    };
    // An observer wants to see the cause of a `None`.
    if result == Value::None {
        return None;
    }
    let unused = operands.iter().filter(|operand| matches!(operand.term, Term::Node(_))).count();
    nodes.truncate(nodes.len() - unused);
    Some(leaf(&result, nodes))
}

/// A constant number or tuple. Strings meet their limit only when they run.
#[inline]
fn constant(term: Term, nodes: &[Node]) -> Option<Value> {
    match term {
        Term::Word(word) => word.as_number().map(Value::Number),
        Term::Node(at) => match nodes[at as usize] {
            Node::Constant(Value::Tuple(x, y)) => Some(Value::Tuple(x, y)),
            _ => None,
        },
        Term::Read(_) => None,
    }
}
