//! The one definition of each operator.
//!
//! Each is generic over how its operands are held. Where generated code knows that they are
//! numbers, inlining leaves plain machine arithmetic.

use std::cmp::Ordering;
use std::rc::Rc;

use super::area::MAX_COORDINATE;
use super::csv::field;
use super::machine::{Concern, Machine};
use super::number::Number;
use super::stop::{Result, Stop};
use super::value::{Operand, Text, Value, View};
use crate::report::{Report, Span};
use crate::syntax::{Arithmetic, Comparison};

/// Any of the forms in which an expression's result may be held.
pub trait Term: Into<Operand> {
    /// The number that this is, if it is one.
    fn as_number(&self) -> Option<Number>;

    /// What this counts as in arithmetic.
    #[inline(always)]
    fn number(self, at: Span) -> Result<Number> {
        match self.as_number() {
            Some(number) => Ok(number),
            None => coerce(&self.into(), at),
        }
    }

    /// What this counts as in a condition.
    #[inline(always)]
    fn truth(self, at: Span) -> Result<bool> {
        match self.as_number() {
            Some(number) => Ok(!number.is_zero()),
            None => truth(&self.into(), at),
        }
    }

    /// The row or column that this names.
    #[inline(always)]
    fn coordinate(self, at: Span) -> Result<u32> {
        match self.as_number().and_then(Number::whole) {
            Some(whole) if (0..=MAX_COORDINATE.into()).contains(&whole) => Ok(whole as u32),
            _ => Err(not_a_coordinate(&self.into(), at)),
        }
    }
}

impl Term for Number {
    #[inline(always)]
    fn as_number(&self) -> Option<Number> {
        Some(*self)
    }
}

impl Term for Option<Number> {
    #[inline(always)]
    fn as_number(&self) -> Option<Number> {
        *self
    }

    #[inline(always)]
    fn number(self, _: Span) -> Result<Number> {
        Ok(self.unwrap_or(Number::Integer(0)))
    }
}

impl Term for bool {
    #[inline(always)]
    fn as_number(&self) -> Option<Number> {
        None
    }

    #[inline(always)]
    fn number(self, _: Span) -> Result<Number> {
        Ok(Number::Integer(self.into()))
    }

    #[inline(always)]
    fn truth(self, _: Span) -> Result<bool> {
        Ok(self)
    }
}

impl Term for Value {
    #[inline(always)]
    fn as_number(&self) -> Option<Number> {
        match self {
            Value::Integer(integer) => Some(Number::Integer(*integer)),
            Value::Float(float) => Some(Number::Float(*float)),
            Value::Decimal(scale, digits) => Some(Number::Decimal(*scale, *digits)),
            Value::Spelled(spelled) => Some(spelled.number),
            Value::Field(mark, index, table) => field::number(table.field(*index), *mark),
            _ => None,
        }
    }
}

impl Term for Operand {
    #[inline(always)]
    fn as_number(&self) -> Option<Number> {
        self.value.as_number()
    }
}

/// An arithmetic operator, where `+` is known not to join strings.
#[inline(always)]
pub fn calculate(a: impl Term, operator: Arithmetic, b: impl Term, at: Span) -> Result<Number> {
    a.number(at)?.apply(operator, b.number(at)?, at)
}

/// `a + b`, which joins two strings, or a string and empty, and adds anything else.
#[inline(always)]
pub fn add_or_join(a: impl Term, b: impl Term, at: Span) -> Result<Value> {
    match (a.as_number(), b.as_number()) {
        (Some(a), Some(b)) => a.apply(Arithmetic::Add, b, at).map(Value::from),
        _ => join(a.into(), b.into(), at),
    }
}

fn join(mut a: Operand, b: Operand, at: Span) -> Result<Value> {
    let tail = match (a.value.view(), b.value.view()) {
        (View::Text(_), View::Text(tail)) => tail,
        (View::Text(_), View::Empty) => return Ok(a.value),
        (View::Empty, View::Text(_)) => return Ok(b.value),
        _ => return calculate(a, Arithmetic::Add, b, at).map(Value::from),
    };
    if let Value::Text(shared) = &mut a.value
        && let Some(unshared) = Rc::get_mut(shared)
    {
        return unshared.push(tail).map(|()| a.value).map_err(|stop| stop.at(at));
    }
    let joined = Text::new(&a.value.text()).and_then(|mut text| text.push(tail).map(|()| text));
    joined.map(Value::from).map_err(|stop| stop.at(at))
}

/// `abs(a)`
#[inline(always)]
pub fn abs(a: impl Term, at: Span) -> Result<Number> {
    a.number(at).map(|number| if number < Number::Integer(0) { -number } else { number })
}

/// `sqrt(a)`
#[inline(always)]
pub fn sqrt(a: impl Term, at: Span) -> Result<Number> {
    if a.as_number().is_some_and(|number| number.to_f64() < 0.0) {
        let report = a.into().blame(|a| format!("{a} is negative, and has no square root"));
        return Err(report.at(at).into());
    }
    a.number(at).map(|number| Number::Float(number.to_f64().sqrt()))
}

/// Any of the six comparisons.
#[inline(always)]
pub fn compare(
    a: impl Term,
    comparison: Comparison,
    b: impl Term,
    machine: &mut Machine,
    at: Span,
) -> Result<bool> {
    match (a.as_number(), b.as_number()) {
        (Some(a), Some(b)) => Ok(holds(comparison, a.partial_cmp(&b))),
        _ => compare_others(&a.into(), comparison, &b.into(), machine, at),
    }
}

#[inline(always)]
pub(super) fn holds(comparison: Comparison, ordering: Option<Ordering>) -> bool {
    match comparison {
        Comparison::Less => ordering.is_some_and(Ordering::is_lt),
        Comparison::LessOrEqual => ordering.is_some_and(Ordering::is_le),
        Comparison::Greater => ordering.is_some_and(Ordering::is_gt),
        Comparison::GreaterOrEqual => ordering.is_some_and(Ordering::is_ge),
        Comparison::Equal => ordering.is_some_and(Ordering::is_eq),
        Comparison::NotEqual => !ordering.is_some_and(Ordering::is_eq),
    }
}

fn compare_others(
    a: &Operand,
    comparison: Comparison,
    b: &Operand,
    machine: &mut Machine,
    at: Span,
) -> Result<bool> {
    let (left, right) = (a.value.key(), b.value.key());
    let ordering = match (left.view, right.view) {
        (View::Group, _) | (_, View::Group) => return Err(group_operand(at)),
        _ if matches!(comparison, Comparison::Equal | Comparison::NotEqual) => {
            left.equals(right).then_some(Ordering::Equal)
        }
        (View::Text(a), View::Text(b)) => Some(a.cmp(b)),
        (View::Text(_), View::Number(_)) | (View::Number(_), View::Text(_)) => {
            let text = if matches!(left.view, View::Text(_)) { a } else { b };
            machine.warn_once(Concern::TextAgainstNumber, at, || {
                text.blame(|text| format!("comparing {text} with a number gives false"))
                    .help("`isnumber` tells the numbers from the rest")
            })?;
            None
        }
        _ => None,
    };
    Ok(holds(comparison, ordering))
}

fn coerce(operand: &Operand, at: Span) -> Result<Number> {
    match operand.value.view() {
        View::Number(number) => Ok(number),
        View::Empty => Ok(Number::Integer(0)),
        View::Boolean(boolean) => Ok(Number::Integer(boolean.into())),
        View::Group => Err(group_operand(at)),
        View::Text(_) => Err(operand
            .blame(|text| format!("cannot do arithmetic on {text}"))
            .help("`isnumber` tests a value, and `number` and `text` convert one")
            .at(at)
            .into()),
    }
}

fn truth(operand: &Operand, at: Span) -> Result<bool> {
    match operand.value.view() {
        View::Number(number) => Ok(!number.is_zero()),
        View::Empty => Ok(false),
        View::Boolean(boolean) => Ok(boolean),
        View::Text(text) => Ok(!text.is_empty()),
        View::Group => Err(Report::new("a group is neither true nor false")
            .help("`count(g) > 0` tells whether it holds anything")
            .at(at)
            .into()),
    }
}

#[cold]
fn group_operand(at: Span) -> Stop {
    let report = Report::new("expected a single value, found a group").at(at);
    report.help("use a function such as `sum` or `scale`, or walk it: `for (c = g)`").into()
}

#[cold]
fn not_a_coordinate(operand: &Operand, at: Span) -> Stop {
    let rule = format!("a row or column is a whole number from 0 to {MAX_COORDINATE}");
    operand.blame(|found| format!("{rule}, not {found}")).at(at).into()
}
