//! Conditions, choices and comparisons.

use sprd_runtime::number;

use super::{Dag, Interval, Node, NodeType, Op};

const MAX_CASES: usize = 32;
const MAX_CONSEQUENCES: usize = 16;

impl From<bool> for Node {
    fn from(truth: bool) -> Node {
        if truth { Node::TRUE } else { Node::FALSE }
    }
}

impl Dag {
    pub fn not(&mut self, condition: Node) -> Node {
        self.make(Op::Not, &[condition])
    }

    pub fn select(&mut self, condition: Node, then: Node, otherwise: Node) -> Node {
        self.make(Op::Select, &[condition, then, otherwise])
    }

    pub fn and(&mut self, first: Node, second: Node) -> Node {
        self.select(first, second, Node::FALSE)
    }

    pub fn or(&mut self, first: Node, second: Node) -> Node {
        self.select(first, Node::TRUE, second)
    }

    pub fn implies(&mut self, first: Node, second: Node) -> Node {
        self.select(first, second, Node::TRUE)
    }

    pub fn all(&mut self, conditions: impl IntoIterator<Item = Node>) -> Node {
        conditions.into_iter().fold(Node::TRUE, |all, condition| self.and(all, condition))
    }

    pub fn is_zero(&mut self, number: Node) -> Node {
        let zero = self.constant_like(number, 0);
        self.make(Op::Equal, &[number, zero])
    }

    pub fn is_not_zero(&mut self, number: Node) -> Node {
        let is_zero = self.is_zero(number);
        self.not(is_zero)
    }

    pub fn is_within(&mut self, whole: Node, bounds: Interval) -> Node {
        let (low, high) = (self.whole(bounds.low), self.whole(bounds.high));
        if low == high {
            return self.make(Op::Equal, &[whole, low]);
        }
        let ends =
            [self.make(Op::LessOrEqual, &[low, whole]), self.make(Op::LessOrEqual, &[whole, high])];
        self.all(ends)
    }

    pub fn simplify_logic(&mut self, op: &Op, operands: &[Node]) -> Option<Node> {
        match (op, operands) {
            (Op::Not, &[Node::TRUE]) => Some(Node::FALSE),
            (Op::Not, &[Node::FALSE]) => Some(Node::TRUE),
            (Op::Not, &[condition]) => self.operands_of(&Op::Not, condition).map(|[inner]| inner),
            (Op::Select, &[condition, then, otherwise]) => {
                self.simplify_select(condition, then, otherwise)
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
        let arms = (self.given(condition, true, then), self.given(condition, false, otherwise));
        match (condition, arms) {
            (Node::TRUE, _) => Some(then),
            (Node::FALSE, _) => Some(otherwise),
            (_, (then, otherwise)) if then == otherwise => Some(then),
            _ if then == otherwise => Some(then),
            (_, (Node::TRUE, Node::FALSE)) => Some(condition),
            (_, (Node::FALSE, Node::TRUE)) => Some(self.not(condition)),
            _ if arms != (then, otherwise) => Some(self.select(condition, arms.0, arms.1)),
            _ => None,
        }
    }

    /// What `node` plainly is when `condition` has this truth.
    pub fn given(&self, condition: Node, truth: bool, node: Node) -> Node {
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
    pub fn consequences(&self, condition: Node, truth: bool) -> Vec<(Node, bool)> {
        let (mut known, mut next) = (vec![(condition, truth)], 0);
        while let Some(&(condition, truth)) = known.get(next).filter(|_| next < MAX_CONSEQUENCES) {
            next += 1;
            match (&self[condition].op, &self[condition].operands[..]) {
                (Op::Not, &[inner]) => known.push((inner, !truth)),
                (Op::Select, &[inner, then, otherwise]) if otherwise == Node::from(!truth) => {
                    known.extend([(inner, true), (then, truth)])
                }
                (Op::Select, &[inner, then, otherwise]) if then == Node::from(!truth) => {
                    known.extend([(inner, false), (otherwise, truth)])
                }
                _ => {}
            }
        }
        known.retain(|&(condition, _)| !self.is_constant(condition));
        known
    }

    /// Takes apart the choices in a tuple that lead to constants. Exactly one of the conditions holds.
    pub fn cases(&mut self, tuple: [Node; 2]) -> Vec<(Node, [Node; 2])> {
        let (mut open, mut cases) = (vec![(Node::TRUE, tuple)], Vec::new());
        while let Some((when, tuple)) = open.pop() {
            let is_promising = |arm: Node| self.is_constant(arm) || self[arm].op == Op::Select;
            let mut choices =
                tuple.iter().filter_map(|&component| self.operands_of(&Op::Select, component));
            match choices
                .find(|&[_, then, otherwise]| is_promising(then) || is_promising(otherwise))
            {
                Some([condition, ..]) if open.len() + cases.len() + 2 <= MAX_CASES => {
                    for (truth, case) in [(false, self.not(condition)), (true, condition)] {
                        open.push((
                            self.and(when, case),
                            tuple.map(|component| self.given(condition, truth, component)),
                        ));
                    }
                }
                _ => cases.push((when, tuple)),
            }
        }
        cases
    }

    /// A rank for the cost of a condition: by the dearest ty that it looks at, then by its size.
    pub fn comparison_cost(&self, condition: Node) -> (Option<NodeType>, usize) {
        let nodes = self.needed(&[condition], |_| false);
        let compared = nodes.iter().filter(|&&node| matches!(self[node].op, Op::Same | Op::Equal));
        (compared.map(|&node| self[self[node].operands[0]].ty).max(), nodes.len())
    }

    fn compare_plainly(&mut self, op: &Op, a: Node, b: Node) -> Option<Node> {
        match self[a].ty {
            NodeType::Whole => self.compare_wholes(op, a, b),
            NodeType::Real => {
                let (n, m) = (self.as_real(a)?, self.as_real(b)?);
                Some(Node::from(match op {
                    Op::Equal => n == m,
                    Op::Less => n < m,
                    Op::LessOrEqual => n <= m,
                    _ => number::same(n, m),
                }))
            }
            _ => None,
        }
    }

    fn compare_wholes(&mut self, op: &Op, a: Node, b: Node) -> Option<Node> {
        let (n, m) = (self[a].interval, self[b].interval);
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
        match (self[self.bare(a)].op.clone(), &self[self.bare(a)].operands[..]) {
            (Op::Add | Op::Subtract, &[base, step]) | (Op::Add, &[step, base]) if base == b => {
                Some(self.is_zero(step))
            }
            // A sum of conditions is how the language says "or".
            (Op::Add, &[left, right])
                if self.as_whole(b) == Some(0)
                    && [left, right]
                        .iter()
                        .all(|&term| Interval::BYTE.contains(self[term].interval)) =>
            {
                let terms = [self.is_zero(left), self.is_zero(right)];
                Some(self.all(terms))
            }
            _ => None,
        }
    }

    /// Moves a comparison into a choice, if that settles it in one arm.
    fn compare_arms(&mut self, op: &Op, a: Node, b: Node) -> Option<Node> {
        let [condition, then, otherwise] = self.operands_of(&Op::Select, self.bare(a))?;
        let settles = |arm: Node| arm == b || (self.is_constant(arm) && self.is_constant(b));
        (settles(then) || settles(otherwise)).then(|| {
            let arms = [then, otherwise].map(|arm| self.make(op.clone(), &[arm, b]));
            self.select(condition, arms[0], arms[1])
        })
    }
}
