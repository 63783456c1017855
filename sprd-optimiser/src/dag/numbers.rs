//! Constants and arithmetic.

use sprd_runtime::arithmetic;
use sprd_runtime::coord::Coord;

use super::{Dag, Node, NodeType, Op};
use crate::interval::Interval;

impl Dag {
    pub(crate) fn whole(&mut self, whole: i64) -> Node {
        self.intern(Op::Whole(whole), &[])
    }

    pub(crate) fn real(&mut self, real: f64) -> Node {
        self.intern(Op::Real(real.to_bits()), &[])
    }

    /// A constant, which is whole if it can be.
    pub(crate) fn number(&mut self, number: f64) -> Node {
        match Coord::component(number) {
            Some(whole) => self.whole(whole),
            None => self.real(number),
        }
    }

    pub(crate) fn constant_like(&mut self, sample: Node, whole: i64) -> Node {
        if self[sample].ty == NodeType::Whole { self.whole(whole) } else { self.real(whole as f64) }
    }

    pub(crate) fn as_whole(&self, node: Node) -> Option<i64> {
        if let Op::Whole(whole) = self[node].op { Some(whole) } else { None }
    }

    pub(crate) fn as_real(&self, node: Node) -> Option<f64> {
        if let Op::Real(bits) = self[node].op { Some(f64::from_bits(bits)) } else { None }
    }

    pub(crate) fn widen(&mut self, number: Node) -> Node {
        if self[number].ty == NodeType::Whole { self.make(Op::ToReal, &[number]) } else { number }
    }

    /// Two numbers in one type.
    pub(crate) fn align(&mut self, a: Node, b: Node) -> [Node; 2] {
        if self[a].ty == self[b].ty { [a, b] } else { [self.widen(a), self.widen(b)] }
    }

    pub(crate) fn is_finite(&mut self, number: Node) -> Node {
        if self[number].ty == NodeType::Whole {
            return Node::TRUE;
        }
        let size = self.make(Op::Abs, &[number]);
        let infinity = self.real(f64::INFINITY);
        self.make(Op::Less, &[size, infinity])
    }

    /// The node without what is assumed of it.
    pub(crate) fn bare(&self, mut node: Node) -> Node {
        while let Op::Assume(_) = self[node].op {
            node = self[node].operands[0];
        }
        node
    }

    pub(super) fn simplify_numbers(&mut self, op: &Op, operands: &[Node]) -> Option<Node> {
        if !op.is_arithmetic() {
            return None;
        }
        self.fold(op, operands)
            .or_else(|| self.drop_identity(op, operands))
            .or_else(|| self.move_into_choice(op, operands))
    }

    fn fold(&mut self, op: &Op, operands: &[Node]) -> Option<Node> {
        // With one operand, both are that.
        let a = *operands.first()?;
        let b = *operands.last()?;
        if let (Some(n), Some(m)) = (self.as_whole(a), self.as_whole(b)) {
            let whole = match op {
                Op::Add => n.wrapping_add(m),
                Op::Subtract => n.wrapping_sub(m),
                Op::Multiply => n.wrapping_mul(m),
                Op::Divide => arithmetic::whole_quotient(n, m),
                Op::Remainder => arithmetic::whole_remainder(n, m),
                Op::Abs => n.wrapping_abs(),
                Op::Sign => n.signum(),
                Op::ProductFits => return Some(arithmetic::product_fits(n, m).into()),
                Op::ToReal => return Some(self.real(n as f64)),
                _ => n,
            };
            return Some(self.whole(whole));
        }
        let n = self.as_real(a)?;
        let m = self.as_real(b)?;
        let real = match op {
            Op::Add => n + m,
            Op::Subtract => n - m,
            Op::Multiply => n * m,
            Op::Divide => n / m,
            Op::Remainder => arithmetic::remainder(n, m),
            Op::Abs => n.abs(),
            Op::Sign => arithmetic::sign(n),
            _ => return Some(self.whole(n as i64)),
        };
        Some(self.real(real))
    }

    /// The sign of zero is never observable, so adding zero does nothing to a double either.
    fn drop_identity(&mut self, op: &Op, operands: &[Node]) -> Option<Node> {
        let is = |node: Node, whole: i64| {
            self.as_whole(node) == Some(whole) || self.as_real(node) == Some(whole as f64)
        };
        let is_whole = self[operands[0]].ty == NodeType::Whole;
        match (op, operands) {
            (Op::Add | Op::Subtract, &[n, zero]) | (Op::Add, &[zero, n]) if is(zero, 0) => Some(n),
            (Op::Subtract, &[zero, negated]) if is_whole && is(zero, 0) => self
                .operands_of(&Op::Subtract, self.bare(negated))
                .and_then(|[minuend, n]| is(minuend, 0).then_some(n)),
            (Op::Multiply | Op::Divide, &[n, one]) | (Op::Multiply, &[one, n]) if is(one, 1) => {
                Some(n)
            }
            (Op::Multiply, &[_, zero] | &[zero, _]) if is_whole && is(zero, 0) => Some(zero),
            (Op::Abs, &[n]) if is_whole && self[n].interval.low >= 0 => Some(n),
            (Op::Assume(bounds), &[n]) if bounds.contains(self[n].interval) => Some(n),
            (Op::ToWhole, &[real]) => self
                .operands_of(&Op::ToReal, real)
                .map(|[n]| n)
                .filter(|&n| Interval::EXACT.contains(self[n].interval)),
            _ => None,
        }
    }

    /// Applies an operation to each of two constants that are chosen between, so that the result is such a choice too.
    fn move_into_choice(&mut self, op: &Op, operands: &[Node]) -> Option<Node> {
        for (position, &operand) in operands.iter().enumerate() {
            let Some([condition, then, otherwise]) = self.operands_of(&Op::Select, operand) else {
                continue;
            };
            // A product with a condition is how the language says "and".
            let is_mask = *op == Op::Multiply && self[operand].interval == Interval::TRUTH;
            let is_foldable = operands.len() == 1 || self.is_constant(operands[1 - position]);
            if self.is_constant(then) && self.is_constant(otherwise) && (is_mask || is_foldable) {
                let [then, otherwise] = [then, otherwise].map(|arm| {
                    let mut operands = operands.to_vec();
                    operands[position] = arm;
                    self.make(op.clone(), &operands)
                });
                return Some(self.select(condition, then, otherwise));
            }
        }
        None
    }
}
