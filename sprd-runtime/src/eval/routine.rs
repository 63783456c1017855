//! What the quick interpreter runs: a cell's tree, translated into objects that evaluate themselves.
//!
//! A node is generic over the kinds of its operands, so a constant or a read costs it no call and no test of its kind.
//! It does only the [usual cases](quick) itself, and leaves all others to `recursive`.

use super::super::cell::Marker;
use super::super::grid::data::Data;
use super::super::grid::{SlotId, Word};
use super::super::operator::Operator;
use super::super::value::Value;
use super::tree::{Node, Term, Tree};
use super::{Stop, Tick, quick};

/// Evaluation recurses only this deep, in nodes. Then it suspends the cells on the call stack, and unwinds.
pub const MAX_DEPTH: u32 = 400;
/// What a cell adds to the depth besides its nodes.
const CELL_DEPTH: u32 = 3;

pub type Evaluated = Result<Word, Stop>;

pub trait Expression {
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated;
}

pub struct Routine {
    /// For a setter it queues the write, and gives `None`.
    pub body: Box<dyn Expression>,
    /// What running it adds to the depth.
    pub depth: u32,
}

impl Routine {
    /// Translates the cell in `slot`. A tree that is too high for recursion gives a routine that is too deep to be run.
    pub fn new(slot: SlotId, marker: Marker, tree: &Tree) -> Routine {
        let depth = tree.height + CELL_DEPTH;
        let translator = Translator { slot, nodes: &tree.nodes };
        let body = match marker {
            _ if depth > MAX_DEPTH => Box::new(Word::NONE),
            Marker::Set => translator.set(tree.target, tree.value),
            Marker::Formula => translator.set_code(tree.target, tree.value),
            Marker::Value | Marker::Input => translator.operand(tree.value).boxed(),
        };
        Routine { body, depth }
    }
}

/// An expression of any kind.
enum Operand {
    Word(Word),
    Read(Read),
    Node(Box<dyn Expression>),
}

impl Operand {
    fn boxed(self) -> Box<dyn Expression> {
        match self {
            Operand::Word(word) => Box::new(word),
            Operand::Read(read) => Box::new(read),
            Operand::Node(node) => node,
        }
    }
}

/// Repeats `$body` for each kind of [`Operand`], with `$operand` of that kind's own type.
macro_rules! for_kind_of {
    ($operand:ident => $body:expr) => {
        match $operand {
            Operand::Word($operand) => $body,
            Operand::Read($operand) => $body,
            Operand::Node($operand) => $body,
        }
    };
}

struct Translator<'a> {
    slot: SlotId,
    nodes: &'a [Node],
}

impl Translator<'_> {
    fn set(&self, target: Term, value: Term) -> Box<dyn Expression> {
        let slot = self.slot;
        let value = self.operand(value);
        // Most targets are a constant, or a choice between two.
        let target = match self.node(target) {
            Some(Node::Choose(terms)) => match terms.map(|term| self.operand(term)) {
                [Operand::Word(then), Operand::Word(otherwise), condition] => {
                    let target = Choose { then, otherwise, condition };
                    return for_kind_of!(value => Box::new(Set { target, value, slot }));
                }
                operands => Operand::Node(choice(operands)),
            },
            _ => self.operand(target),
        };
        for_kind_of!(value => Box::new(Set { target, value, slot }))
    }

    fn set_code(&self, target: Term, value: Term) -> Box<dyn Expression> {
        let target = self.operand(target);
        let value = self.operand(value);
        Box::new(SetCode { target, value, slot: self.slot })
    }

    fn node(&self, term: Term) -> Option<&Node> {
        if let Term::Node(at) = term { Some(&self.nodes[at as usize]) } else { None }
    }

    fn operand(&self, term: Term) -> Operand {
        let node = match term {
            Term::Word(word) => return Operand::Word(word),
            Term::Read(slot) => return Operand::Read(Read(slot)),
            Term::Node(at) => &self.nodes[at as usize],
        };
        let slot = self.slot;
        Operand::Node(match *node {
            Node::Constant(ref value) => match Word::of(value) {
                Some(word) => return Operand::Word(word),
                None => Box::new(value.clone()),
            },
            Node::Unary(operator, operand) => unary(operator, self.operand(operand)),
            Node::Binary(operator, [left, right]) => match self.node(right) {
                Some(Node::Constant(right)) if Word::of(right).is_none() => {
                    let left = self.operand(left);
                    Box::new(WithConstant { operator, left, right: right.clone(), slot })
                }
                _ => binary(operator, [self.operand(left), self.operand(right)], slot),
            },
            Node::Choose(terms) => choice(terms.map(|term| self.operand(term))),
            Node::Slice(terms) => {
                Box::new(Slice { operands: terms.map(|term| self.operand(term)), slot })
            }
        })
    }
}

fn choice([then, otherwise, condition]: [Operand; 3]) -> Box<dyn Expression> {
    for_kind_of!(condition => Box::new(Choose { then, otherwise, condition }))
}

/// [`quick::apply`] for one operator. A closure is a type of its own, so a node that has it needs no test of the operator.
trait Quick: Fn(Word, Word, &Data) -> Option<Word> + 'static {}

impl<F: Fn(Word, Word, &Data) -> Option<Word> + 'static> Quick for F {}

/// Calls `$node.with` with the [`Quick`] for its operator, if that is one of those listed.
macro_rules! for_operator_of {
    ($node:ident: $($operator:ident),*) => {
        match $node.operator {
            $(Operator::$operator => $node.with(|left, right, data| {
                quick::apply(Operator::$operator, left, right, data)
            }),)*
            _ => $node.with(|_, _, _| None),
        }
    };
}

fn unary(operator: Operator, operand: Operand) -> Box<dyn Expression> {
    let node = Unary { operator, operand, quick: () };
    for_operator_of!(node: Not, First, Second, Read)
}

fn binary(operator: Operator, [left, right]: [Operand; 2], slot: SlotId) -> Box<dyn Expression> {
    let node = Binary { operator, left, right, slot, quick: () };
    for_operator_of!(node: Add, Subtract, Multiply, Divide, Modulo, Pair, Convert,
        Equal, Less, Greater, LessOrEqual, GreaterOrEqual)
}

impl Unary<Operand, ()> {
    fn with(self, quick: impl Quick) -> Box<dyn Expression> {
        let Unary { operator, operand, .. } = self;
        for_kind_of!(operand => Box::new(Unary { operator, operand, quick }))
    }
}

impl Binary<Operand, Operand, ()> {
    fn with(self, quick: impl Quick) -> Box<dyn Expression> {
        let Binary { operator, left, right, slot, .. } = self;
        // Each pair of kinds adds to the time that rustc takes, so only the commonest have their own code.
        match [left, right] {
            [Operand::Read(left), Operand::Word(right)] => {
                Box::new(Binary { operator, left, right, slot, quick })
            }
            [Operand::Read(left), Operand::Read(right)] => {
                Box::new(Binary { operator, left, right, slot, quick })
            }
            [Operand::Node(left), Operand::Word(right)] => {
                Box::new(Binary { operator, left, right, slot, quick })
            }
            [left, right] => Box::new(Binary { operator, left, right, slot, quick }),
        }
    }
}

impl Expression for Operand {
    #[inline(always)]
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated {
        match self {
            Operand::Word(word) => word.evaluate(tick),
            Operand::Read(read) => read.evaluate(tick),
            Operand::Node(node) => node.evaluate(tick),
        }
    }
}

impl Expression for Word {
    #[inline(always)]
    fn evaluate(&self, _: &mut Tick<'_>) -> Evaluated {
        Ok(*self)
    }
}

impl Expression for Value {
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated {
        Ok(tick.box_up(self.clone()))
    }
}

impl Expression for Box<dyn Expression> {
    #[inline(always)]
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated {
        (**self).evaluate(tick)
    }
}

struct Read(SlotId);

impl Expression for Read {
    #[inline(always)]
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated {
        tick.read_word(self.0)
    }
}

struct Choose<Branch, Condition> {
    then: Branch,
    otherwise: Branch,
    condition: Condition,
}

impl<Branch: Expression, Condition: Expression> Expression for Choose<Branch, Condition> {
    #[inline(always)]
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated {
        let condition = self.condition.evaluate(tick)?;
        let is_true = match condition.as_number() {
            Some(number) => number != 0.0,
            None => tick.is_true(condition),
        };
        let branch = if is_true { &self.then } else { &self.otherwise };
        branch.evaluate(tick)
    }
}

struct Unary<A, Q> {
    operator: Operator,
    operand: A,
    quick: Q,
}

impl<A: Expression, Q: Quick> Expression for Unary<A, Q> {
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated {
        let operand = self.operand.evaluate(tick)?;
        match (self.quick)(operand, Word::NONE, &tick.layout.data) {
            Some(result) => Ok(result),
            None => tick.unary(self.operator, operand),
        }
    }
}

struct Binary<A, B, Q> {
    operator: Operator,
    left: A,
    right: B,
    /// The cell that it is in.
    slot: SlotId,
    quick: Q,
}

impl<A: Expression, B: Expression, Q: Quick> Expression for Binary<A, B, Q> {
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated {
        let left = self.left.evaluate(tick)?;
        let right = self.right.evaluate(tick)?;
        match (self.quick)(left, right, &tick.layout.data) {
            Some(result) => Ok(result),
            None => tick.binary(self.operator, left, right, self.slot),
        }
    }
}

/// An operator whose right operand is a constant that no word holds. That need not be copied.
struct WithConstant {
    operator: Operator,
    left: Operand,
    right: Value,
    slot: SlotId,
}

impl Expression for WithConstant {
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated {
        let left = self.left.evaluate(tick)?;
        tick.binary_with_constant(self.operator, left, &self.right, self.slot)
    }
}

struct Slice {
    operands: [Operand; 3],
    slot: SlotId,
}

impl Expression for Slice {
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated {
        let mut words = [Word::NONE; 3];
        for (word, operand) in words.iter_mut().zip(&self.operands) {
            *word = operand.evaluate(tick)?;
        }
        tick.slice(words, self.slot)
    }
}

struct Set<T, V> {
    target: T,
    value: V,
    slot: SlotId,
}

impl<T: Expression, V: Expression> Expression for Set<T, V> {
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated {
        let target = self.target.evaluate(tick)?;
        let value = self.value.evaluate(tick)?;
        match (target.as_address(), value.as_number()) {
            (Some(target), Some(number)) => tick.work.writes.push_number(target, number),
            _ if target.is(Word::NONE) && !value.is(Word::BOXED) => {}
            _ => return tick.set_words(self.slot, target, value),
        }
        Ok(Word::NONE)
    }
}

struct SetCode {
    target: Operand,
    value: Operand,
    slot: SlotId,
}

impl Expression for SetCode {
    fn evaluate(&self, tick: &mut Tick<'_>) -> Evaluated {
        let target = self.target.evaluate(tick)?;
        let value = self.value.evaluate(tick)?;
        tick.set_code_words(self.slot, target, value)
    }
}
