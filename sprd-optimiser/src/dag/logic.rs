//! Conditions, choices and comparisons.

use sprd_runtime::number;

use super::{Dag, Node, NodeType, Op};
use crate::interval::Interval;

/// An address is taken apart into at most so many cases.
const MAX_CASES: usize = 32;
/// So many conditions are looked into for what follows from one.
const MAX_CONSEQUENCES: usize = 16;

impl From<bool> for Node {
    fn from(truth: bool) -> Node {
        if truth { Node::TRUE } else { Node::FALSE }
    }
}

impl Dag {
    pub(crate) fn not(&mut self, condition: Node) -> Node {
        self.make(Op::Not, &[condition])
    }

    pub(crate) fn select(&mut self, condition: Node, then: Node, otherwise: Node) -> Node {
        self.make(Op::Select, &[condition, then, otherwise])
    }

    pub(crate) fn and(&mut self, first: Node, second: Node) -> Node {
        self.select(first, second, Node::FALSE)
    }

    pub(crate) fn or(&mut self, first: Node, second: Node) -> Node {
        self.select(first, Node::TRUE, second)
    }

    pub(crate) fn implies(&mut self, first: Node, second: Node) -> Node {
        self.select(first, second, Node::TRUE)
    }

    pub(crate) fn all(&mut self, conditions: impl IntoIterator<Item = Node>) -> Node {
        conditions.into_iter().fold(Node::TRUE, |all, condition| self.and(all, condition))
    }

    pub(crate) fn is_zero(&mut self, number: Node) -> Node {
        let zero = self.constant_like(number, 0);
        self.make(Op::Equal, &[number, zero])
    }

    pub(crate) fn is_not_zero(&mut self, number: Node) -> Node {
        let is_zero = self.is_zero(number);
        self.not(is_zero)
    }

    pub(crate) fn is_within(&mut self, whole: Node, bounds: Interval) -> Node {
        let low = self.whole(bounds.low);
        let high = self.whole(bounds.high);
        if low == high {
            return self.make(Op::Equal, &[whole, low]);
        }
        let ends =
            [self.make(Op::LessOrEqual, &[low, whole]), self.make(Op::LessOrEqual, &[whole, high])];
        self.all(ends)
    }

    pub(super) fn simplify_logic(&mut self, op: &Op, operands: &[Node]) -> Option<Node> {
        match (op, operands) {
            (Op::Not, &[Node::TRUE]) => Some(Node::FALSE),
            (Op::Not, &[Node::FALSE]) => Some(Node::TRUE),
            (Op::Not, &[condition]) => self.operands_of(&Op::Not, condition).map(|[inner]| inner),
            (Op::Select, &[condition, then, otherwise]) => {
                self.simplify_select(condition, then, otherwise)
            }
            (Op::AreDistinct, _) => {
                let writes = operands.chunks(3).filter(|write| write[0] != Node::FALSE);
                let possible: Vec<Node> = writes.flatten().copied().collect();
                if possible.len() <= 3 {
                    return Some(Node::TRUE);
                }
                (possible.len() < operands.len()).then(|| self.make(Op::AreDistinct, &possible))
            }
            (Op::Same, &[a, b]) if a == b => Some(Node::TRUE),
            (Op::Same, &[a, b]) if !matches!(self[a].ty, NodeType::Real | NodeType::Value) => {
                Some(self.make(Op::Equal, &[a, b]))
            }
            (Op::Equal | Op::Less | Op::LessOrEqual | Op::Same, &[a, b]) => {
                self.compare_plainly(op, a, b).or_else(|| self.compare_arms(op, a, b))
            }
            _ => None,
        }
    }

    fn simplify_select(&mut self, condition: Node, then: Node, otherwise: Node) -> Option<Node> {
        if let Some([inner]) = self.operands_of(&Op::Not, condition) {
            return Some(self.select(inner, otherwise, then));
        }
        if condition == Node::TRUE || then == otherwise {
            return Some(then);
        }
        if condition == Node::FALSE {
            return Some(otherwise);
        }
        if self[then].ty == NodeType::Bool
            && let Some(simpler) = self.absorb(condition, then, otherwise)
        {
            return Some(simpler);
        }
        match [self.given(condition, true, then), self.given(condition, false, otherwise)] {
            [Node::TRUE, Node::FALSE] => Some(condition),
            [Node::FALSE, Node::TRUE] => Some(self.not(condition)),
            arms if arms == [then, otherwise] => None,
            [then, otherwise] => Some(self.select(condition, then, otherwise)),
        }
    }

    /// Simplifies a choice between conditions of which one follows from another.
    fn absorb(&mut self, condition: Node, then: Node, otherwise: Node) -> Option<Node> {
        let follows = |premise: (Node, bool), conclusion: (Node, bool)| {
            !self.is_constant(conclusion.0)
                && self.consequences(premise.0, premise.1).contains(&conclusion)
        };
        for truth in [true, false] {
            if follows((condition, true), (then, truth)) {
                return Some(self.select(condition, truth.into(), otherwise));
            }
            if follows((condition, false), (otherwise, truth)) {
                return Some(self.select(condition, then, truth.into()));
            }
            // One arm is a constant, and the other has that value wherever the constant is chosen.
            if then == truth.into() && follows((condition, true), (otherwise, truth)) {
                return Some(otherwise);
            }
            if otherwise == truth.into() && follows((condition, false), (then, truth)) {
                return Some(then);
            }
        }
        None
    }

    /// What `node` plainly is when `condition` has this truth.
    pub(crate) fn given(&self, condition: Node, truth: bool, node: Node) -> Node {
        match (&self[node].op, &self[node].operands[..]) {
            _ if node == condition => truth.into(),
            (Op::Not, &[inner]) if inner == condition => (!truth).into(),
            (Op::Select, &[inner, then, otherwise]) if inner == condition => {
                if truth {
                    then
                } else {
                    otherwise
                }
            }
            _ => node,
        }
    }

    /// Some conditions whose truth follows from that of `condition`, which is the first.
    pub(crate) fn consequences(&self, condition: Node, truth: bool) -> Vec<(Node, bool)> {
        let mut known = vec![(condition, truth)];
        for next in 0..MAX_CONSEQUENCES {
            let Some(&(condition, truth)) = known.get(next) else { break };
            known.extend(self.conjuncts(condition, truth));
        }
        known.retain(|&(condition, _)| !self.is_constant(condition));
        known
    }

    /// Whether a condition is among the `known` ones, or is a conjunction of those.
    pub(crate) fn follows_from(&self, condition: Node, known: &[(Node, bool)]) -> bool {
        let mut waiting = vec![(condition, true)];
        for _ in 0..MAX_CONSEQUENCES {
            waiting
                .retain(|literal| !known.contains(literal) && literal.0 != Node::from(literal.1));
            let Some((condition, truth)) = waiting.pop() else { return true };
            match self.conjuncts(condition, truth) {
                parts if parts.is_empty() => return false,
                parts => waiting.extend(parts),
            }
        }
        false
    }

    /// The conditions that together say the same as one that has this truth, if there are such.
    fn conjuncts(&self, condition: Node, truth: bool) -> Vec<(Node, bool)> {
        match (&self[condition].op, &self[condition].operands[..]) {
            (Op::Not, &[inner]) => vec![(inner, !truth)],
            (Op::Select, &[inner, then, otherwise]) if otherwise == Node::from(!truth) => {
                vec![(inner, true), (then, truth)]
            }
            (Op::Select, &[inner, then, otherwise]) if then == Node::from(!truth) => {
                vec![(inner, false), (otherwise, truth)]
            }
            _ => Vec::new(),
        }
    }

    /// Takes apart the choices in a tuple that lead to constants. Exactly one of the conditions holds.
    pub(crate) fn cases(&mut self, tuple: [Node; 2]) -> Vec<(Node, [Node; 2])> {
        let mut open = vec![(Node::TRUE, tuple)];
        let mut cases = Vec::new();
        while let Some((when, tuple)) = open.pop() {
            let has_room = open.len() + cases.len() + 2 <= MAX_CASES;
            let condition = tuple.iter().find_map(|&component| self.leading_condition(component));
            let Some(condition) = condition.filter(|_| has_room) else {
                cases.push((when, tuple));
                continue;
            };
            for (truth, case) in [(false, self.not(condition)), (true, condition)] {
                let chosen = tuple.map(|component| self.given(condition, truth, component));
                open.push((self.and(when, case), chosen));
            }
        }
        cases
    }

    /// The condition of a choice that may lead to a constant.
    fn leading_condition(&self, node: Node) -> Option<Node> {
        let [condition, then, otherwise] = self.operands_of(&Op::Select, node)?;
        let is_promising = |arm: Node| self.is_constant(arm) || self[arm].op == Op::Select;
        (is_promising(then) || is_promising(otherwise)).then_some(condition)
    }

    /// A rank for the cost of a condition: by the dearest type that it compares, then by its size.
    pub(crate) fn comparison_cost(&self, condition: Node) -> (u8, usize) {
        let nodes = self.needed(&[condition], |_| false);
        let rank = |&node: &Node| match (&self[node].op, &self[node].operands[..]) {
            (Op::Same | Op::Equal, &[operand, _]) => match self[operand].ty {
                NodeType::Value => 4,
                NodeType::Text => 3,
                NodeType::Real => 2,
                _ => 1,
            },
            _ => 0,
        };
        (nodes.iter().map(rank).max().unwrap_or(0), nodes.len())
    }

    fn compare_plainly(&mut self, op: &Op, a: Node, b: Node) -> Option<Node> {
        match self[a].ty {
            NodeType::Whole => self.compare_wholes(op, a, b),
            NodeType::Real => {
                let n = self.as_real(a)?;
                let m = self.as_real(b)?;
                Some(Node::from(match op {
                    Op::Equal => n == m,
                    Op::Less => n < m,
                    Op::LessOrEqual => n <= m,
                    _ => number::same(n, m),
                }))
            }
            NodeType::Text => Some(Node::from(self.as_text(a)? == self.as_text(b)?)),
            _ => None,
        }
    }

    fn compare_wholes(&mut self, op: &Op, a: Node, b: Node) -> Option<Node> {
        let [n, m] = [a, b].map(|operand| self[operand].interval);
        let (always, never) = match op {
            Op::Equal => (a == b, n.high < m.low || m.high < n.low),
            Op::Less => (n.high < m.low, a == b || m.high <= n.low),
            _ => (a == b || n.high <= m.low, m.high < n.low),
        };
        if always || never {
            return Some(always.into());
        }
        if *op != Op::Equal {
            return None;
        }
        if self.is_constant(a) {
            return Some(self.make(Op::Equal, &[b, a]));
        }
        let is_zero = self.as_whole(b) == Some(0);
        match (self[self.bare(a)].op.clone(), &self[self.bare(a)].operands[..]) {
            (Op::Add | Op::Subtract, &[base, step]) | (Op::Add, &[step, base]) if base == b => {
                Some(self.is_zero(step))
            }
            // A sum of conditions is how the language says "or", a product "and", and `~` "not".
            (Op::Add, &[left, right])
                if is_zero && [left, right].iter().all(|&term| self[term].interval.low >= 0) =>
            {
                let terms = [self.is_zero(left), self.is_zero(right)];
                Some(self.all(terms))
            }
            (Op::Multiply, &[left, right]) if is_zero => {
                let [left, right] = [left, right].map(|factor| self.is_zero(factor));
                Some(self.or(left, right))
            }
            (Op::Subtract, &[left, right]) if self.is_constant(left) && self.is_constant(b) => {
                let difference = self.make(Op::Subtract, &[left, b]);
                Some(self.make(Op::Equal, &[right, difference]))
            }
            _ if n == Interval::TRUTH && self.as_whole(b) == Some(1) => Some(self.is_not_zero(a)),
            _ => None,
        }
    }

    /// Moves a comparison into a choice, if that decides it in one arm.
    fn compare_arms(&mut self, op: &Op, a: Node, b: Node) -> Option<Node> {
        let [condition, then, otherwise] = self.operands_of(&Op::Select, self.bare(a))?;
        let is_fixed = |node: Node| self.is_constant(node) || self.as_text(node).is_some();
        let is_decided = |arm: Node| arm == b || (is_fixed(arm) && is_fixed(b));
        if (!is_decided(then) && !is_decided(otherwise)) || self.as_table(self.bare(a)).is_some() {
            return None;
        }
        let [then, otherwise] = [then, otherwise].map(|arm| self.make(op.clone(), &[arm, b]));
        Some(self.select(condition, then, otherwise))
    }
}
