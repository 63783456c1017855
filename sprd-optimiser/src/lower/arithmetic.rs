//! Arithmetic on unboxed numbers and tuples. It is done in whole numbers where that is exact, or a guard says so.

use sprd_runtime::operator::Operator;

use super::Lowering;
use crate::Tier;
use crate::dag::{Interval, Node, NodeType, Op};
use crate::representation::{Form, STORED};

/// What an operator's result depends on besides its operands.
#[derive(Default)]
pub struct Conditions {
    /// Unless all hold, it is `None`.
    pub defined: Vec<Node>,
    /// Unless all hold, it is wrong, and so is `defined`: a product that has wrapped to 0 is no zero divisor.
    pub guards: Vec<Node>,
    /// It is a double that may be demanded whole.
    pub is_often_whole: bool,
}

type Unboxed = Form<Node, Node>;

impl Lowering<'_> {
    /// The result, if it has an unboxed form.
    pub fn arithmetic(
        &mut self,
        operator: Operator,
        operands: &[Unboxed],
        when: &mut Conditions,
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
            (Not, &[Number(n)]) => Number(self.ring(Op::Subtract, one, n, when)),
            (Not, &[Tuple(z)]) => Tuple(z.map(|n| self.ring(Op::Subtract, zero, n, when))),
            (First, &[Tuple([x, _])]) => Number(x),
            (Second, &[Tuple([_, y])]) => Number(y),
            (Pair, &[Number(x), Number(y)]) => Tuple([x, y]),
            (_, &[Number(n), Number(m)]) => Number(self.on_numbers(operator, n, m, when)?),
            (Add | Subtract | Modulo, &[Tuple(z), Tuple(w)]) => {
                self.by_component(operator, z, w, when)?
            }
            (Multiply | Divide, &[Tuple(z), Number(n)]) | (Multiply, &[Number(n), Tuple(z)]) => {
                self.by_component(operator, z, [n; 2], when)?
            }
            (Multiply, &[Tuple([a, b]), Tuple([c, d])]) => Tuple([
                self.products(Op::Subtract, [a, c], [b, d], when),
                self.products(Op::Add, [a, d], [b, c], when),
            ]),
            (Divide, &[Tuple([a, b]), Tuple([c, d])]) => {
                let q = self.products(Op::Add, [c, c], [d, d], when);
                let z = [
                    self.products(Op::Add, [a, c], [b, d], when),
                    self.products(Op::Subtract, [b, c], [a, d], when),
                ];
                self.by_component(Divide, z, [q; 2], when)?
            }
            (Divide, &[Number(n), w @ Tuple(_)]) => {
                self.arithmetic(Divide, &[Tuple([n, zero]), w], when)?
            }
            _ => return None,
        })
    }

    fn by_component(
        &mut self,
        operator: Operator,
        z: [Node; 2],
        w: [Node; 2],
        when: &mut Conditions,
    ) -> Option<Unboxed> {
        Some(Form::Tuple([
            self.on_numbers(operator, z[0], w[0], when)?,
            self.on_numbers(operator, z[1], w[1], when)?,
        ]))
    }

    /// The sum or difference of two products.
    fn products(
        &mut self,
        op: Op,
        first: [Node; 2],
        second: [Node; 2],
        when: &mut Conditions,
    ) -> Node {
        let [first, second] = [first, second].map(|[n, m]| self.ring(Op::Multiply, n, m, when));
        self.ring(op, first, second, when)
    }

    fn on_numbers(
        &mut self,
        operator: Operator,
        n: Node,
        m: Node,
        when: &mut Conditions,
    ) -> Option<Node> {
        let result = match operator {
            Operator::Add => self.ring(Op::Add, n, m, when),
            Operator::Subtract => {
                self.floor(n, m, when).unwrap_or_else(|| self.ring(Op::Subtract, n, m, when))
            }
            Operator::Multiply => self.ring(Op::Multiply, n, m, when),
            Operator::Divide => self.divide(n, m, when),
            Operator::Modulo => self.modulo(n, m, when),
            Operator::Power => self.power(n, m, when),
            Operator::Less => self.order(Op::Less, n, m),
            Operator::Greater => self.order(Op::Less, m, n),
            Operator::LessOrEqual => self.order(Op::LessOrEqual, n, m),
            Operator::GreaterOrEqual => self.order(Op::LessOrEqual, m, n),
            _ => return None,
        };
        Some(self.dag.as_real(result).map_or(result, |constant| self.dag.number(constant)))
    }

    /// 1 or 0.
    pub fn truth(&mut self, condition: Node) -> Node {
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
    fn ring(&mut self, op: Op, n: Node, m: Node, when: &mut Conditions) -> Node {
        if !self.are_whole(n, m) {
            return self.in_doubles(op, n, m);
        }
        let result = self.dag.make(op.clone(), &[n, m]);
        let [a, b] = [n, m].map(|operand| self.dag[operand].interval);
        let may_wrap = op == Op::Multiply && a.magnitude().checked_mul(b.magnitude()).is_none();
        if !may_wrap && Interval::EXACT.contains(self.dag[result].interval) {
            return result;
        }
        if self.tier != Tier::Optimistic || (self.dag.is_constant(n) && self.dag.is_constant(m)) {
            return self.in_doubles(op, n, m);
        }
        when.guards.push(if may_wrap {
            self.dag.make(Op::ProductFits, &[n, m])
        } else {
            self.dag.is_within(result, Interval::EXACT)
        });
        let low =
            if op == Op::Multiply && a.low >= 0 && b.low >= 0 { 0 } else { Interval::EXACT.low };
        self.dag.make(Op::Assume(Interval { low, ..Interval::EXACT }), &[result])
    }

    fn divide(&mut self, n: Node, m: Node, when: &mut Conditions) -> Node {
        when.defined.push(self.dag.is_not_zero(m));
        // `x x m % - m /` is how the language rounds a quotient down.
        let rounded = self.dag.operands_of(&Op::Subtract, self.dag.bare(n));
        let rounded =
            rounded.filter(|&[x, rest]| self.dag.operands_of(&Op::Remainder, rest) == Some([x, m]));
        let site = (self.site, 0);
        match rounded {
            Some([x, _]) if self.are_whole(n, m) => self.dag.make(Op::Divide, &[x, m]),
            _ if self.are_whole(n, m) && self.guesses.is_demanded(site) => {
                let rest = self.dag.make(Op::Remainder, &[n, m]);
                let is_exact = self.dag.is_zero(rest);
                let has_divisor = self.dag.is_not_zero(m);
                when.guards.push(self.dag.implies(has_divisor, is_exact));
                self.dag.make(Op::Divide, &[n, m])
            }
            _ => {
                let quotient = self.in_doubles(Op::Divide, n, m);
                if self.guesses.may_be_demanded(site) && self.dag[quotient].op == Op::Divide {
                    self.demands.offer(quotient, site);
                    self.demands.feed(site, n);
                    self.demands.feed(site, m);
                }
                quotient
            }
        }
    }

    fn modulo(&mut self, n: Node, m: Node, when: &mut Conditions) -> Node {
        when.defined.push(self.dag.is_not_zero(m));
        // `1 %` takes the fraction of a number that is expected to have one.
        if self.dag.as_whole(m) != Some(1) {
            self.demands.demand(&[n, m]);
        }
        let operands = self.dag.align(n, m);
        self.dag.make(Op::Remainder, &operands)
    }

    /// `q q 1 % -` is exactly the floor of q. If q is a quotient of whole numbers, that is their whole quotient.
    fn floor(&mut self, q: Node, fraction: Node, when: &mut Conditions) -> Option<Node> {
        let one = self.dag.real(1.0);
        self.dag.operands_of(&Op::Remainder, fraction).filter(|&operands| operands == [q, one])?;
        when.is_often_whole = true;
        let operands: [Node; 2] = self.dag.operands_of(&Op::Divide, q)?;
        self.demands.demand(&operands);
        let [n, m] = operands.map(|real| {
            let whole = self.dag.as_real(real).map(|constant| self.dag.number(constant));
            let whole = whole.or(self.dag.operands_of(&Op::ToReal, real).map(|[whole]| whole));
            whole.filter(|&whole| {
                self.dag[whole].ty == NodeType::Whole
                    && SAFE_QUOTIENT.contains(self.dag[whole].interval)
            })
        });
        Some(self.dag.make(Op::Divide, &[n?, m?]))
    }

    /// A power that is not finite may be `None` or a tuple instead, and is left to the runtime.
    fn power(&mut self, n: Node, m: Node, when: &mut Conditions) -> Node {
        let (power, infinity) = (self.in_doubles(Op::Pow, n, m), self.dag.real(f64::INFINITY));
        let size = self.dag.make(Op::Abs, &[power]);
        when.guards.push(self.dag.make(Op::Less, &[size, infinity]));
        when.is_often_whole = self.dag[m].ty == NodeType::Whole;
        power
    }
}

/// No quotient of numbers this small is rounded to a whole number that it is not.
const SAFE_QUOTIENT: Interval = Interval::new(2 * STORED.low, 2 * STORED.high);
