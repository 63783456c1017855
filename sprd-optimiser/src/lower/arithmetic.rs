//! Arithmetic on unboxed numbers and tuples. It is done in whole numbers where that is exact, or a guard says so.

use sprd_runtime::compiled::Reason;
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;

use super::Lowering;
use crate::dag::{Node, NodeType, Op};
use crate::demand::Evidence;
use crate::guard::Guard;
use crate::interval::Interval;
use crate::representation::Form;
use crate::tier::Tier;

/// No quotient of numbers this small is rounded to a whole number that it is not.
const SAFE_QUOTIENT: Interval = Interval::new(2 * Interval::STORED.low, 2 * Interval::STORED.high);

/// A constant factor of this size is a hash's or a random generator's, whose products pass 2^53 as a rule.
const LARGE_FACTOR: u64 = 1 << 24;
/// So many operations on doubles are looked through for whole numbers. Their result cannot overflow.
const MAX_ROUNDED_OPERATIONS: usize = 4;

/// What an operator's result depends on besides its operands.
#[derive(Default)]
pub(super) struct Conditions {
    /// Unless all hold, it is `None`.
    pub(super) defined: Vec<Node>,
    /// Unless all hold, it is wrong, and so is `defined`.
    pub(super) guards: Vec<Guard>,
    /// It is a double that may be demanded whole.
    pub(super) is_often_whole: bool,
}

type Unboxed = Form<Node, Node>;

impl Lowering<'_> {
    /// The result, if it has an unboxed form.
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        operands: &[Unboxed],
        conditions: &mut Conditions,
    ) -> Option<Unboxed> {
        use Form::{Number, Tuple};
        use Operator::{
            Add, Divide, First, Modulo, Multiply, Not, Pair, Second, Sign, Size, Subtract,
        };
        let [zero, one] = [0, 1].map(|whole| self.dag.whole(whole));
        Some(match (operator, operands) {
            (Size, [form @ (Number(_) | Tuple(_))]) => {
                form.map(|_, n| self.dag.make(Op::Abs, &[n]))
            }
            (Sign, [form @ (Number(_) | Tuple(_))]) => {
                form.map(|_, n| self.dag.make(Op::Sign, &[n]))
            }
            (Not, &[Number(n)]) => Number(self.exact(Op::Subtract, one, n, conditions)),
            (Not, &[Tuple(z)]) => Tuple(z.map(|n| self.exact(Op::Subtract, zero, n, conditions))),
            (First, &[Tuple([x, _])]) => Number(x),
            (Second, &[Tuple([_, y])]) => Number(y),
            (Pair, &[Number(x), Number(y)]) => Tuple([x, y]),
            (_, &[Number(n), Number(m)]) => Number(self.on_numbers(operator, n, m, conditions)?),
            (Add | Subtract | Modulo, &[Tuple(z), Tuple(w)]) => {
                self.by_component(operator, z, w, conditions)?
            }
            (Multiply | Divide, &[Tuple(z), Number(n)]) | (Multiply, &[Number(n), Tuple(z)]) => {
                self.by_component(operator, z, [n; 2], conditions)?
            }
            (Multiply, &[Tuple([a, b]), Tuple([c, d])]) => Tuple([
                self.products(Op::Subtract, [a, c], [b, d], conditions),
                self.products(Op::Add, [a, d], [b, c], conditions),
            ]),
            (Divide, &[Tuple([a, b]), Tuple([c, d])]) => {
                let q = self.products(Op::Add, [c, c], [d, d], conditions);
                let z = [
                    self.products(Op::Add, [a, c], [b, d], conditions),
                    self.products(Op::Subtract, [b, c], [a, d], conditions),
                ];
                self.by_component(Divide, z, [q; 2], conditions)?
            }
            (Divide, &[Number(n), w @ Tuple(_)]) => {
                self.arithmetic(Divide, &[Tuple([n, zero]), w], conditions)?
            }
            _ => return None,
        })
    }

    fn by_component(
        &mut self,
        operator: Operator,
        z: [Node; 2],
        w: [Node; 2],
        conditions: &mut Conditions,
    ) -> Option<Unboxed> {
        Some(Form::Tuple([
            self.on_numbers(operator, z[0], w[0], conditions)?,
            self.on_numbers(operator, z[1], w[1], conditions)?,
        ]))
    }

    /// The sum or difference of two products.
    fn products(
        &mut self,
        op: Op,
        first: [Node; 2],
        second: [Node; 2],
        conditions: &mut Conditions,
    ) -> Node {
        let [first, second] =
            [first, second].map(|[n, m]| self.exact(Op::Multiply, n, m, conditions));
        self.exact(op, first, second, conditions)
    }

    fn on_numbers(
        &mut self,
        operator: Operator,
        n: Node,
        m: Node,
        conditions: &mut Conditions,
    ) -> Option<Node> {
        let result = match operator {
            Operator::Add => self.exact(Op::Add, n, m, conditions),
            Operator::Subtract => self
                .floor(n, m, conditions)
                .unwrap_or_else(|| self.exact(Op::Subtract, n, m, conditions)),
            Operator::Multiply => self.exact(Op::Multiply, n, m, conditions),
            Operator::Divide => self.divide(n, m, conditions),
            Operator::Modulo => self.modulo(n, m, conditions),
            Operator::Power => self.power(n, m, conditions)?,
            Operator::Less => self.order(Op::Less, n, m),
            Operator::Greater => self.order(Op::Less, m, n),
            Operator::LessOrEqual => self.order(Op::LessOrEqual, n, m),
            Operator::GreaterOrEqual => self.order(Op::LessOrEqual, m, n),
            _ => return None,
        };
        Some(self.dag.as_real(result).map_or(result, |constant| self.dag.number(constant)))
    }

    /// 1 or 0.
    pub(super) fn truth(&mut self, condition: Node) -> Node {
        let [one, zero] = [1, 0].map(|whole| self.dag.whole(whole));
        self.dag.select(condition, one, zero)
    }

    fn order(&mut self, op: Op, n: Node, m: Node) -> Node {
        let operands = self.dag.align(n, m);
        let holds = self.dag.make(op, &operands);
        self.truth(holds)
    }

    fn are_whole(&self, n: Node, m: Node) -> bool {
        self.dag[n].ty == NodeType::Whole && self.dag[m].ty == NodeType::Whole
    }

    fn in_doubles(&mut self, op: Op, n: Node, m: Node) -> Node {
        let operands = [n, m].map(|number| self.dag.widen(number));
        self.dag.make(op, &operands)
    }

    /// `+`, `-` or `*`.
    fn exact(&mut self, op: Op, n: Node, m: Node, conditions: &mut Conditions) -> Node {
        if !self.are_whole(n, m) {
            return self.in_doubles(op, n, m);
        }
        let result = self.dag.make(op.clone(), &[n, m]);
        let [a, b] = [n, m].map(|operand| self.dag[operand].interval);
        let may_wrap = op == Op::Multiply && a.magnitude().checked_mul(b.magnitude()).is_none();
        if !may_wrap && Interval::EXACT.contains(self.dag[result].interval) {
            return result;
        }
        let constants = [n, m].map(|operand| self.dag.as_whole(operand));
        let is_hash = op == Op::Multiply
            && constants.iter().flatten().any(|factor| factor.unsigned_abs() >= LARGE_FACTOR);
        if self.tier != Tier::Optimistic || is_hash || constants.iter().all(Option::is_some) {
            return self.in_doubles(op, n, m);
        }
        let fits = if may_wrap {
            self.dag.make(Op::ProductFits, &[n, m])
        } else {
            self.dag.is_within(result, Interval::EXACT)
        };
        conditions.guards.push(Guard::new(fits, Reason::Overflow));
        let is_natural = op == Op::Multiply && a.low >= 0 && b.low >= 0;
        let low = if is_natural { 0 } else { Interval::EXACT.low };
        self.dag.make(Op::Assume(Interval { low, ..Interval::EXACT }), &[result])
    }

    fn divide(&mut self, n: Node, m: Node, conditions: &mut Conditions) -> Node {
        let has_divisor = self.dag.is_not_zero(m);
        conditions.defined.push(has_divisor);
        let part = (self.instruction(), 0);
        if self.are_whole(n, m) {
            // `x x m % - m /` is how the language rounds a quotient down.
            if let Some([x, rest]) = self.dag.operands_of(&Op::Subtract, self.dag.bare(n))
                && self.dag.operands_of(&Op::Remainder, rest) == Some([x, m])
            {
                return self.dag.make(Op::Divide, &[x, m]);
            }
            if self.selection.is_demanded(part) {
                let rest = self.dag.make(Op::Remainder, &[n, m]);
                let is_exact = Guard::new(self.dag.is_zero(rest), Reason::Fraction);
                conditions.guards.push(self.dag.guard_if(has_divisor, is_exact));
                return self.dag.make(Op::Divide, &[n, m]);
            }
        }
        let quotient = self.in_doubles(Op::Divide, n, m);
        if self.selection.may_be_demanded(part) && self.dag[quotient].op == Op::Divide {
            self.demands.add_convertible(quotient, part);
            self.demands.add_input(part, n);
            self.demands.add_input(part, m);
        }
        quotient
    }

    fn modulo(&mut self, n: Node, m: Node, conditions: &mut Conditions) -> Node {
        conditions.defined.push(self.dag.is_not_zero(m));
        // `1 %` takes the fraction of a number that is expected to have one.
        if self.dag.as_whole(m) == Some(1) {
            self.demands.add_fractional(n);
        } else {
            self.demands.demand(&[n, m], Evidence::Strong);
        }
        let operands = self.dag.align(n, m);
        let rest = self.dag.make(Op::Remainder, &operands);
        if self.dag[m].ty == NodeType::Real || !self.is_rounded_whole(n) {
            return rest;
        }
        let whole = self.dag.make(Op::ToWhole, &[rest]);
        self.dag.make(Op::Assume(self.dag[m].interval.remainders()), &[whole])
    }

    /// Whether a double is a sum or a product of a few integers. Rounding leaves that whole.
    fn is_rounded_whole(&self, number: Node) -> bool {
        let mut operations = 0;
        let mut waiting = vec![number];
        while let Some(node) = waiting.pop() {
            let term = &self.dag[node];
            match term.op {
                _ if term.ty != NodeType::Real => return false,
                Op::ToReal => {}
                Op::Real(bits) if Coord::component(f64::from_bits(bits)).is_some() => {}
                Op::Add | Op::Subtract | Op::Multiply if operations < MAX_ROUNDED_OPERATIONS => {
                    operations += 1;
                    waiting.extend(&term.operands);
                }
                _ => return false,
            }
        }
        true
    }

    /// `q q 1 % -` is exactly the floor of q. If q is a quotient of whole numbers, that is their whole quotient.
    fn floor(&mut self, q: Node, fraction: Node, conditions: &mut Conditions) -> Option<Node> {
        let one = self.dag.real(1.0);
        if self.dag.operands_of(&Op::Remainder, fraction) != Some([q, one]) {
            return None;
        }
        conditions.is_often_whole = true;
        let [n, m] = self.dag.operands_of(&Op::Divide, q)?;
        self.demands.demand(&[n, m], Evidence::Weak);
        let operands = [self.small_whole(n)?, self.small_whole(m)?];
        Some(self.dag.make(Op::Divide, &operands))
    }

    /// The integer that a double is, if it is within [`SAFE_QUOTIENT`].
    fn small_whole(&mut self, real: Node) -> Option<Node> {
        let whole = match self.dag.as_real(real) {
            Some(constant) => self.dag.number(constant),
            None => self.dag.operands_of::<1>(&Op::ToReal, real)?[0],
        };
        let term = &self.dag[whole];
        (term.ty == NodeType::Whole && SAFE_QUOTIENT.contains(term.interval)).then_some(whole)
    }

    /// A power that is not finite may be `None` or a tuple instead. The general tick boxes one that may well be a tuple.
    fn power(&mut self, n: Node, m: Node, conditions: &mut Conditions) -> Option<Node> {
        let has_whole_exponent = self.dag[m].ty == NodeType::Whole;
        let has_natural_base = self.dag.is_constant(n) && {
            let base = self.dag.widen(n);
            self.dag.as_real(base).is_some_and(|base| base >= 0.0)
        };
        if self.tier != Tier::Optimistic && !has_whole_exponent && !has_natural_base {
            return None;
        }
        let power = self.in_doubles(Op::Pow, n, m);
        let is_finite = self.dag.is_finite(power);
        conditions.guards.push(Guard::new(is_finite, Reason::GivesOtherType));
        conditions.is_often_whole = has_whole_exponent;
        Some(power)
    }
}
