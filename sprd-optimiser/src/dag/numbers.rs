//! Constants and arithmetic.

use sprd_runtime::arithmetic;
use sprd_runtime::coord::Coord;

use super::{Dag, Interval, Node, NodeType, Op};

impl Dag {
    pub fn whole(&mut self, whole: i64) -> Node {
        self.intern(Op::Whole(whole), &[])
    }

    pub fn real(&mut self, real: f64) -> Node {
        self.intern(Op::Real(real.to_bits()), &[])
    }

    /// A constant, which is whole if it can be.
    pub fn number(&mut self, number: f64) -> Node {
        match Coord::component(number) {
            Some(whole) => self.whole(whole),
            None => self.real(number),
        }
    }

    pub fn constant_like(&mut self, sample: Node, whole: i64) -> Node {
        if self[sample].ty == NodeType::Whole { self.whole(whole) } else { self.real(whole as f64) }
    }

    pub fn as_whole(&self, node: Node) -> Option<i64> {
        if let Op::Whole(whole) = self[node].op { Some(whole) } else { None }
    }

    pub fn as_real(&self, node: Node) -> Option<f64> {
        if let Op::Real(bits) = self[node].op { Some(f64::from_bits(bits)) } else { None }
    }

    pub fn widen(&mut self, number: Node) -> Node {
        if self[number].ty == NodeType::Whole { self.make(Op::ToReal, &[number]) } else { number }
    }

    /// Two numbers in one ty.
    pub fn align(&mut self, a: Node, b: Node) -> [Node; 2] {
        if self[a].ty == self[b].ty { [a, b] } else { [self.widen(a), self.widen(b)] }
    }

    /// The node without what is assumed of it.
    pub fn bare(&self, mut node: Node) -> Node {
        while let Op::Assume(_) = self[node].op {
            node = self[node].operands[0];
        }
        node
    }

    pub fn simplify_numbers(&mut self, op: &Op, operands: &[Node]) -> Option<Node> {
        use Op::{
            Abs, Add, Assume, Divide, Multiply, ProductFits, Remainder, Sign, Subtract, ToReal,
            ToWhole,
        };
        if !matches!(
            op,
            Abs | Add
                | Assume(_)
                | Divide
                | Multiply
                | ProductFits
                | Remainder
                | Sign
                | Subtract
                | ToReal
                | ToWhole
        ) {
            return None;
        }
        self.fold(op, operands)
            .or_else(|| self.drop_identity(op, operands))
            .or_else(|| self.move_into_choice(op, operands))
    }

    fn fold(&mut self, op: &Op, operands: &[Node]) -> Option<Node> {
        let (a, b) = (operands[0], operands[operands.len() - 1]);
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
        let (n, m) = (self.as_real(a)?, self.as_real(b)?);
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
        (0..operands.len()).find_map(|at| {
            let [condition, then, otherwise] = self.operands_of(&Op::Select, operands[at])?;
            let other = if operands.len() == 2 { operands[1 - at] } else { then };
            // A product with a condition is how the language says "and".
            let is_mask = *op == Op::Multiply && self[operands[at]].interval == Interval::new(0, 1);
            let is_worthwhile = self.is_constant(then)
                && self.is_constant(otherwise)
                && (is_mask || self.is_constant(other));
            is_worthwhile.then(|| {
                let arms = [then, otherwise].map(|arm| {
                    let mut operands = operands.to_vec();
                    operands[at] = arm;
                    self.make(op.clone(), &operands)
                });
                self.select(condition, arms[0], arms[1])
            })
        })
    }
}
