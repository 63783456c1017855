//! Turns graphs into blocks of statements. Each node is evaluated once, and as late as the choices that need it allow.

mod commit;
mod inline;
mod loops;
mod paths;
mod placement;
mod tails;
mod tick;

use std::collections::HashMap;

use sprd_analysis::ir::Slot;
use sprd_runtime::compiled::{key, letters};

pub(crate) use self::loops::schedule_loops;
use self::placement::{Laziness, Placement};
pub(crate) use self::tick::{Context, schedule_tick};
use crate::dag::{Dag, Node, Op};
use crate::index::VariableId;
use crate::interval::Interval;
use crate::ir::{Action, Arm, Block, Choice, Expression, ExpressionKind, Meaning, Statement};
use crate::ir::{Variable, Variables};
use crate::location::Field;

/// Choices that nest deeper have both their arms evaluated first.
const MAX_NESTING: usize = 32;

/// What one task of a block evaluates.
struct Need {
    when: Node,
    /// They are needed only where `when` holds.
    roots: Vec<Node>,
    /// The roots get variables of the block itself, though they are not always needed.
    is_eager: bool,
}

impl Need {
    fn always(roots: Vec<Node>) -> Need {
        Need::when(Node::TRUE, roots)
    }

    fn when(when: Node, roots: Vec<Node>) -> Need {
        Need { when, roots, is_eager: false }
    }
}

/// Writes statements, and knows which nodes they have put in variables.
struct Scheduler<'a> {
    dag: &'a mut Dag,
    variables: Variables,
    /// The statements of the innermost open block.
    block: Block,
    bound: HashMap<Node, VariableId>,
    /// The keys of `bound`, oldest first.
    history: Vec<Node>,
    /// For each late node, the number of the last effect of the tick that may change it.
    last_change: HashMap<Node, usize>,
    /// The number of the effect at hand.
    effect: usize,
    nesting: usize,
    laziness: Laziness,
}

impl<'a> Scheduler<'a> {
    fn new(dag: &'a mut Dag, laziness: Laziness) -> Self {
        Scheduler {
            dag,
            variables: Variables::default(),
            block: Block::new(),
            bound: HashMap::new(),
            history: Vec::new(),
            last_change: HashMap::new(),
            effect: 0,
            nesting: 0,
            laziness,
        }
    }

    fn push(&mut self, cell: Option<Slot>, action: Action) {
        self.block.push(Statement { cell, action });
    }

    /// Adds a `let`.
    fn declare(&mut self, cell: Option<Slot>, meaning: Meaning, value: Expression) -> VariableId {
        let is_owned = value.is_owned(&self.variables);
        let variable =
            self.variables.push(Variable { ty: value.ty, meaning, is_mutable: false, is_owned });
        self.push(cell, Action::Let(variable, value));
        variable
    }

    fn declare_mutable(&mut self, meaning: Meaning, value: Expression) -> VariableId {
        let variable = self.declare(None, meaning, value);
        self.variables[variable].is_mutable = true;
        variable
    }

    fn bind(&mut self, node: Node, variable: VariableId) {
        self.bound.insert(node, variable);
        self.history.push(node);
    }

    /// Writes a block of its own, whose variables end with it.
    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (Block, T) {
        let outer = std::mem::take(&mut self.block);
        let known = self.history.len();
        self.nesting += 1;
        let result = write(self);
        self.nesting -= 1;
        for node in self.history.drain(known..) {
            self.bound.remove(&node);
        }
        (std::mem::replace(&mut self.block, outer), result)
    }

    /// Writes statements that run where a condition, which has been evaluated, holds.
    fn conditionally(&mut self, cell: Option<Slot>, when: Node, write: impl FnOnce(&mut Self)) {
        if when == Node::TRUE {
            return write(self);
        }
        let condition = self.value(when);
        let (then, ()) = self.scoped(write);
        if !then.is_empty() {
            self.push(cell, Action::If { condition, then, otherwise: Block::new() });
        }
    }

    fn is_known(&self, node: Node) -> bool {
        self.bound.contains_key(&node) || is_leaf(self.dag, node)
    }

    /// Whether the effect at hand, or a later one, may change a node.
    fn is_pending(&self, node: Node) -> bool {
        self.dag[node].is_late
            && self.last_change.get(&node).is_none_or(|&last| last >= self.effect)
    }

    fn place(&self, needs: &[Need]) -> Placement {
        let laziness = if self.nesting < MAX_NESTING { self.laziness } else { Laziness::Eager };
        placement::place(self.dag, needs, |node| self.is_known(node), laziness)
    }

    /// Evaluates those of the placed nodes that a task needs.
    fn evaluate_placed(&mut self, placement: &Placement, need: &Need) {
        let roots = [&need.roots[..], &[need.when]].concat();
        for node in self.dag.needed(&roots, |node| self.is_known(node)) {
            // A gate's condition may have evaluated it by now.
            let Some(paths) = placement.get(&node).filter(|_| !self.is_known(node)) else {
                continue;
            };
            let last_change = &self.last_change;
            let effect = self.effect;
            let is_usable = |dag: &Dag, condition: Node| {
                let is_final = last_change.get(&condition).is_some_and(|&last| last < effect);
                !dag[condition].is_varying && (!dag[condition].is_late || is_final)
            };
            self.dag.cell = self.dag[node].cell;
            let gate = paths.as_ref().map(|paths| paths.condition(self.dag, is_usable));
            let value = match gate {
                Some(gate) => self.gated(gate, node),
                None => self.operation(node),
            };
            let variable = self.declare(self.dag[node].cell, self.meaning(node), value);
            self.bind(node, variable);
        }
    }

    fn evaluate(&mut self, roots: &[Node]) {
        let need = Need::always(roots.to_vec());
        let placement = self.place(std::slice::from_ref(&need));
        self.evaluate_placed(&placement, &need);
    }

    fn meaning(&self, node: Node) -> Meaning {
        let term = &self.dag[node];
        match (term.cell, term.result, &term.op) {
            (_, _, &Op::Input(slot) | &Op::Read(slot)) => Meaning::Value(slot, Field::All),
            (Some(cell), Some(field), _) => Meaning::Value(cell, field),
            _ => Meaning::Temporary(term.op.clone()),
        }
    }

    /// A node's value where the gate holds.
    fn gated(&mut self, gate: Node, node: Node) -> Expression {
        let evaluate = |this: &mut Self| {
            let inputs = inputs(this.dag, node);
            let is_choice = this.dag[node].op == Op::Select;
            let needs = match (is_choice, &inputs[..]) {
                (true, &[condition, then, otherwise]) => {
                    let opposite = this.dag.not(condition);
                    let arms = [(condition, then), (opposite, otherwise)];
                    arms.map(|(when, arm)| Need::when(when, vec![arm])).into()
                }
                _ => vec![Need::always(inputs)],
            };
            let placement = this.place(&needs);
            needs.iter().for_each(|need| this.evaluate_placed(&placement, need));
            this.operation(node)
        };
        if gate == Node::TRUE {
            self.nesting += 1;
            let value = evaluate(self);
            self.nesting -= 1;
            return value;
        }
        self.evaluate(&[gate]);
        let (lets, value) = self.scoped(evaluate);
        let unused = self.describe(node, ExpressionKind::Unused);
        let choice = Choice {
            condition: self.value(gate),
            then: Arm { lets, value },
            otherwise: Arm { lets: Block::new(), value: unused },
        };
        Expression::new(self.dag[node].ty, ExpressionKind::Choice(Box::new(choice)))
    }

    /// The expression that computes a node, once all that it always needs has been evaluated.
    fn operation(&mut self, node: Node) -> Expression {
        let kind = match self.dag.operands_of(&Op::Select, node) {
            Some([condition, then, otherwise]) => ExpressionKind::Choice(Box::new(Choice {
                condition: self.value(condition),
                then: self.arm(then),
                otherwise: self.arm(otherwise),
            })),
            None => ExpressionKind::Apply(self.dag[node].op.clone(), self.operands(node)),
        };
        self.describe(node, kind)
    }

    fn arm(&mut self, node: Node) -> Arm {
        let (lets, value) = self.scoped(|this| {
            this.evaluate(&[node]);
            this.value(node)
        });
        Arm { lets, value }
    }

    fn operands(&self, node: Node) -> Vec<Expression> {
        let term = &self.dag[node];
        let is_on_letters = term.op == Op::Equal && self.dag.is_code(term.operands[0]);
        let is_on_keys =
            term.op == Op::Equal && self.dag[term.operands[0]].interval == Interval::KEY;
        let operand = |&operand: &Node| {
            let letter = self.dag.as_whole(operand).and_then(letters::letter);
            match letter.filter(|_| is_on_letters) {
                Some(letter) => self.describe(operand, ExpressionKind::Letter(letter)),
                None if is_on_keys
                    && let Some(text) = self.dag.as_whole(operand).and_then(key::text) =>
                {
                    self.describe(operand, ExpressionKind::Key(text))
                }
                None if term.op == Op::Join => self.part(operand),
                None => self.value(operand),
            }
        };
        term.operands.iter().map(operand).collect()
    }

    /// A string as a piece of another or of the output. A letter or a number's text is then not built.
    fn part(&self, text: Node) -> Expression {
        if part_input(self.dag, text) == text {
            return self.value(text);
        }
        self.describe(text, ExpressionKind::Apply(self.dag[text].op.clone(), self.operands(text)))
    }

    /// A variable or a leaf, for a node that has been evaluated.
    fn value(&self, node: Node) -> Expression {
        let bare = self.dag.bare(node);
        let term = &self.dag[bare];
        let kind = match (self.bound.get(&bare), self.dag.as_text(bare)) {
            (Some(&variable), _) => ExpressionKind::Variable(variable),
            (None, Some(text)) => ExpressionKind::Apply(Op::Literal(text.into()), Vec::new()),
            (None, None) if term.op.is_fetch() => ExpressionKind::Apply(Op::Box, Vec::new()),
            (None, None) => {
                assert!(is_leaf(self.dag, bare), "{:?} is used before it is evaluated", term.op);
                ExpressionKind::Apply(term.op.clone(), self.operands(bare))
            }
        };
        Expression { interval: self.dag[node].interval, ..self.describe(bare, kind) }
    }

    fn describe(&self, node: Node, kind: ExpressionKind) -> Expression {
        let term = &self.dag[node];
        let may_wrap = term.is_speculative || term.interval == Interval::ANY;
        Expression { ty: term.ty, interval: term.interval, may_wrap, kind }
    }
}

/// Whether a node needs no statement.
fn is_leaf(dag: &Dag, node: Node) -> bool {
    let term = &dag[node];
    match term.op {
        Op::Letter => dag.is_constant(term.operands[0]),
        Op::Load(_) => true,
        _ => term.operands.is_empty() || term.op.is_fetch(),
    }
}

/// The nodes that a node's expression names.
fn inputs(dag: &Dag, node: Node) -> Vec<Node> {
    let operands = dag[node].operands.iter().copied();
    match dag[node].op {
        Op::Join => operands.map(|text| part_input(dag, text)).collect(),
        _ => operands.collect(),
    }
}

/// The node that [`Scheduler::part`] needs for a string.
fn part_input(dag: &Dag, text: Node) -> Node {
    match dag[text].op {
        Op::Letter | Op::Show if !is_leaf(dag, text) => dag[text].operands[0],
        _ => text,
    }
}
