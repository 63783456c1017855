//! The operators on the values that an expression has in all the cells of a run.

use super::super::super::arithmetic;
use super::super::super::coord::Coord;
use super::super::super::grid::Word;
use super::super::super::grid::holds::MAX_STORED;
use super::super::super::operator::Operator;
use super::super::super::value::Value;

/// Whole numbers that change by a steady step.
#[derive(Clone, Copy)]
pub struct Ramp {
    pub first: i64,
    pub step: i64,
}

pub enum Values {
    /// The same in every cell.
    Uniform(Value),
    Ramp(Ramp),
    Tuples([Ramp; 2]),
    /// One for each cell, or none at all if they are not wanted.
    ///
    /// [`Word::NONE`] is `None`, and any other NaN is a number or `None` that is not known. Arithmetic on a NaN gives that NaN or
    /// another, and so either is right or says nothing.
    Numbers(Vec<f64>),
}

/// The cells of a run that are being evaluated.
#[derive(Clone, Copy)]
pub struct Extent {
    pub cells: i64,
    /// Whether their numbers are worked out. If not, evaluating only shows that they have no effects.
    pub is_wanted: bool,
}

/// An operand of arithmetic.
enum Operand {
    One(f64),
    Many(Vec<f64>),
}

impl Extent {
    /// The length of [`Values::Numbers`].
    pub fn wanted(self) -> usize {
        if self.is_wanted { self.cells as usize } else { 0 }
    }

    /// A ramp, unless it gets too large to be exact.
    pub fn ramp(self, first: i64, step: i64) -> Option<Ramp> {
        let last = step.checked_mul(self.cells - 1)?.checked_add(first)?;
        let bounds = -MAX_STORED..=MAX_STORED;
        [first, step, last]
            .iter()
            .all(|whole| bounds.contains(whole))
            .then_some(Ramp { first, step })
    }

    fn flat_ramp(self, number: f64) -> Option<Ramp> {
        self.ramp(Coord::component(number)?, 0)
    }

    fn as_ramp(self, values: &Values) -> Option<Ramp> {
        match *values {
            Values::Uniform(Value::Number(number)) => self.flat_ramp(number),
            Values::Ramp(ramp) => Some(ramp),
            _ => None,
        }
    }

    fn as_tuples(self, values: &Values) -> Option<[Ramp; 2]> {
        match *values {
            Values::Uniform(Value::Tuple(x, y)) => Some([self.flat_ramp(x)?, self.flat_ramp(y)?]),
            Values::Tuples(ramps) => Some(ramps),
            _ => None,
        }
    }

    fn operand(self, values: Values) -> Option<Operand> {
        Some(match values {
            Values::Uniform(value) => Operand::One(element(&value)?),
            Values::Ramp(Ramp { first, step }) => Operand::Many(
                (0..self.wanted() as i64).map(|cell| (first + cell * step) as f64).collect(),
            ),
            Values::Tuples(_) => return None,
            Values::Numbers(numbers) => Operand::Many(numbers),
        })
    }

    pub fn numbers(self, values: Values) -> Option<Vec<f64>> {
        Some(match self.operand(values)? {
            Operand::One(number) => vec![number; self.wanted()],
            Operand::Many(numbers) => numbers,
        })
    }

    pub fn unary(self, operator: Operator, operand: Values) -> Option<Values> {
        let apply: fn(f64) -> f64 = match (operator, &operand) {
            (Operator::First, &Values::Tuples([x, _])) => return Some(Values::Ramp(x)),
            (Operator::Second, &Values::Tuples([_, y])) => return Some(Values::Ramp(y)),
            (Operator::Not, _) => |n| 1.0 - n,
            (Operator::Size, _) => f64::abs,
            (Operator::Sign, _) => arithmetic::sign,
            _ => return None,
        };
        let mut numbers = self.numbers(operand)?;
        numbers.iter_mut().for_each(|number| *number = apply(*number));
        Some(Values::Numbers(numbers))
    }

    pub fn binary(self, operator: Operator, left: Values, right: Values) -> Option<Values> {
        if let Some(result) = self.on_ramps(operator, &left, &right) {
            return Some(result);
        }
        let is_to_number = matches!(right, Values::Uniform(Value::Number(_)));
        let left = self.operand(left)?;
        let right = self.operand(right)?;
        let numbers = match operator {
            Operator::Add => self.zip(left, right, |n, m| n + m),
            Operator::Subtract => self.zip(left, right, |n, m| n - m),
            Operator::Multiply => self.zip(left, right, |n, m| n * m),
            Operator::Divide => {
                self.zip(left, right, |n, m| arithmetic::divide(n, m).unwrap_or(f64::NAN))
            }
            Operator::Convert if is_to_number => {
                self.zip(left, right, |n, _| if is_none(n) { 0.0 } else { n })
            }
            _ => self.zip(left, right, rarer_operator(operator)?),
        };
        Some(Values::Numbers(numbers))
    }

    /// `?`, where the condition differs from cell to cell.
    pub fn choose(self, condition: Values, then: Values, otherwise: Values) -> Option<Values> {
        let mut chosen = self.numbers(condition)?;
        let branches = self.numbers(then)?.into_iter().zip(self.numbers(otherwise)?);
        for (condition, (then, otherwise)) in chosen.iter_mut().zip(branches) {
            *condition = match *condition {
                number if number == 0.0 || is_none(number) => otherwise,
                number if number.is_nan() => f64::NAN,
                _ => then,
            };
        }
        Some(Values::Numbers(chosen))
    }

    fn on_ramps(self, operator: Operator, left: &Values, right: &Values) -> Option<Values> {
        let combine = |a: Ramp, b: Ramp| match operator {
            Operator::Add => self.ramp(a.first + b.first, a.step + b.step),
            Operator::Subtract => self.ramp(a.first - b.first, a.step - b.step),
            _ => None,
        };
        if let (Some(a), Some(b)) = (self.as_tuples(left), self.as_tuples(right)) {
            return Some(Values::Tuples([combine(a[0], b[0])?, combine(a[1], b[1])?]));
        }
        let a = self.as_ramp(left)?;
        let b = self.as_ramp(right)?;
        if operator == Operator::Pair {
            Some(Values::Tuples([a, b]))
        } else {
            combine(a, b).map(Values::Ramp)
        }
    }

    fn zip(self, left: Operand, right: Operand, apply: impl Fn(f64, f64) -> f64) -> Vec<f64> {
        match (left, right) {
            (Operand::One(n), Operand::One(m)) => vec![apply(n, m); self.wanted()],
            (Operand::Many(left), Operand::One(m)) => {
                left.into_iter().map(|n| apply(n, m)).collect()
            }
            (Operand::One(n), Operand::Many(right)) => {
                right.into_iter().map(|m| apply(n, m)).collect()
            }
            (Operand::Many(left), Operand::Many(right)) => {
                left.into_iter().zip(right).map(|(n, m)| apply(n, m)).collect()
            }
        }
    }
}

/// A number or `None`, as one of [`Values::Numbers`].
pub fn element(value: &Value) -> Option<f64> {
    match *value {
        Value::None => Some(Word::NONE.0),
        Value::Number(number) if number.is_nan() => Some(f64::NAN),
        Value::Number(number) => Some(number),
        _ => None,
    }
}

#[inline]
fn is_none(element: f64) -> bool {
    Word(element).is(Word::NONE)
}

/// These share one loop, to keep the code small.
fn rarer_operator(operator: Operator) -> Option<fn(f64, f64) -> f64> {
    fn truth(holds: bool, n: f64, m: f64) -> f64 {
        if n.is_nan() || m.is_nan() { n + m } else { f64::from(u8::from(holds)) }
    }
    Some(match operator {
        Operator::Modulo => |n, m| arithmetic::modulo(n, m).unwrap_or(f64::NAN),
        Operator::Less => |n, m| truth(n < m, n, m),
        Operator::Greater => |n, m| truth(n > m, n, m),
        Operator::LessOrEqual => |n, m| truth(n <= m, n, m),
        Operator::GreaterOrEqual => |n, m| truth(n >= m, n, m),
        Operator::Equal => |n, m| {
            let is_known = |element: f64| is_none(element) || !element.is_nan();
            if is_known(n) && is_known(m) {
                f64::from(u8::from(n == m || (is_none(n) && is_none(m))))
            } else {
                f64::NAN
            }
        },
        _ => return None,
    })
}
