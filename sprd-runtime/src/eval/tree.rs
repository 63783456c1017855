//! What the interpreter runs: a cell's expressions as trees, with constants folded and their addresses resolved to slots.

use super::super::cell::{Code, Token};
use super::super::coord::Coord;
use super::super::grid::SlotId;
use super::super::operator::Operator;
use super::super::ops::{self, Context};
use super::super::value::Value;
use super::word::Word;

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
    /// A value that is no word.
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

/// Makes trees, keeping its scratch space between them.
#[derive(Default)]
pub struct Linker {
    /// Each with its height.
    operands: Vec<(Term, u32)>,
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
        let (mut target, target_height) = self.expression(code.target(), &mut nodes, site);
        // A target that has a slot needs neither a box nor a search.
        let resolve = |term: &mut Term, nodes: &[Node]| {
            if let Some(slot) =
                constant(*term, nodes).and_then(|tuple| tuple.as_coord()).and_then(site.slot_at)
            {
                *term = Term::Word(Word::place(slot));
            }
        };
        resolve(&mut target, &nodes);
        for at in 0..nodes.len() {
            if let (earlier, [Node::Choose(terms), ..]) = nodes.split_at_mut(at) {
                terms.iter_mut().for_each(|term| resolve(term, earlier));
            }
        }
        let (value, height) = self.expression(code.value(), &mut nodes, site);
        // A large sheet runs at the speed of the cache, so a tree gets no spare room.
        let mut exact = Vec::with_capacity(nodes.len());
        exact.append(&mut nodes);
        self.nodes = nodes;
        Tree { nodes: exact, target, value, height: height.max(target_height) }
    }

    /// The constant coordinates in a setter's target, which are worth a slot.
    pub fn likely_targets(&mut self, code: &Code, site: &Site<'_>) -> Vec<Coord> {
        let mut nodes = Vec::new();
        self.expression(code.target(), &mut nodes, site);
        nodes
            .iter()
            .filter_map(
                |node| if let Node::Constant(value) = node { value.as_coord() } else { None },
            )
            .collect()
    }

    fn expression(
        &mut self,
        tokens: &[Token],
        nodes: &mut Vec<Node>,
        site: &Site<'_>,
    ) -> (Term, u32) {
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
        self.operands.pop().unwrap_or((Term::Word(Word::NONE), 0))
    }
}

#[inline(always)]
fn leaf(value: &Value, nodes: &mut Vec<Node>) -> (Term, u32) {
    Word::of(value).map_or_else(
        || add(nodes, 1, || Node::Constant(value.clone())),
        |word| (Term::Word(word), 0),
    )
}

#[inline(always)]
fn add(nodes: &mut Vec<Node>, height: u32, node: impl FnOnce() -> Node) -> (Term, u32) {
    nodes.extend(std::iter::once_with(node));
    (Term::Node(nodes.len() as u32 - 1), height)
}

#[inline(always)]
fn operation(
    operator: Operator,
    operands: &[(Term, u32)],
    nodes: &mut Vec<Node>,
    site: &Site<'_>,
) -> (Term, u32) {
    let is_leaf = |operand: &(Term, u32)| operand.1 <= 1 && !matches!(operand.0, Term::Read(_));
    if let Some(folded) =
        operands.iter().all(is_leaf).then(|| fold(operator, operands, nodes, site)).flatten()
    {
        return folded;
    }
    let height = 1 + operands.iter().fold(0, |height, operand| operand.1.max(height));
    add(nodes, height, || match *operands {
        [(term, _)] => Node::Unary(operator, term),
        [(left, _), (right, _)] => Node::Binary(operator, [left, right]),
        _ if operator == Operator::Choose => Node::Choose([0, 1, 2].map(|at| operands[at].0)),
        _ => Node::Slice([0, 1, 2].map(|at| operands[at].0)),
    })
}

/// The result of constant operands, whose nodes it removes. An observer wants to see the cause of a `None`, so that stays.
#[inline(always)]
fn fold(
    operator: Operator,
    operands: &[(Term, u32)],
    nodes: &mut Vec<Node>,
    site: &Site<'_>,
) -> Option<(Term, u32)> {
    let result = match *operands {
        [(address, _)] if operator == Operator::Read => {
            let slot = (site.slot_at)(constant(address, nodes)?.as_coord()?)?;
            nodes.pop();
            return Some((Term::Read(slot), 0));
        }
        [(term, _)] => ops::unary(operator, &constant(term, nodes)?),
        [(left, _), (right, _)] => {
            ops::binary(operator, &constant(left, nodes)?, &constant(right, nodes)?, site.context)
                .ok()?
        }
        _ => return None,
    };
    (result != Value::None).then(|| {
        nodes.truncate(
            nodes.len()
                - operands.iter().filter(|operand| matches!(operand.0, Term::Node(_))).count(),
        );
        leaf(&result, nodes)
    })
}

/// A constant number or tuple. Strings meet their limit only when they run.
#[inline]
fn constant(term: Term, nodes: &[Node]) -> Option<Value> {
    match term {
        Term::Word(word) => word.number().map(Value::Number),
        Term::Node(at) => match nodes[at as usize] {
            Node::Constant(Value::Tuple(x, y)) => Some(Value::Tuple(x, y)),
            _ => None,
        },
        Term::Read(_) => None,
    }
}
