//! The one definition of what each operator gives for any operands. The interpreter, constant folding and generated code
//! all come here.

use std::borrow::Borrow;
use std::cell::RefCell;

use super::arithmetic::{self, Pair};
use super::limits::{Budget, Excess};
use super::number::{self, Style};
use super::operator::Operator;
use super::text::Text;
use super::value::{Kind, Value};

/// What operators need besides their operands.
#[derive(Debug, Default)]
pub struct Context {
    pub style: Style,
    pub budget: Budget,
    scratch: RefCell<Vec<u8>>,
}

impl Context {
    pub fn new(style: Style) -> Context {
        Context { style, ..Context::default() }
    }

    /// Lends an empty buffer in which to assemble a string.
    pub fn with_scratch<T>(&self, assemble: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        let mut scratch = self.scratch.borrow_mut();
        scratch.clear();
        assemble(&mut scratch)
    }
}

/// Applies an operator to as many operands as it takes. `?`, `$` and `@` are the evaluator's business, and give `None` here.
pub fn apply<V: Borrow<Value>>(
    operator: Operator,
    operands: &[V],
    context: &Context,
) -> Result<Value, Excess> {
    match operands {
        [operand] => Ok(unary(operator, operand.borrow())),
        [left, right] => binary(operator, left.borrow(), right.borrow(), context),
        [from, to, text] if operator == Operator::Slice => {
            slice(from.borrow(), to.borrow(), text.borrow(), context)
        }
        _ => Ok(Value::None),
    }
}

pub fn unary(operator: Operator, operand: &Value) -> Value {
    match (operator, operand) {
        (Operator::Size, &Value::Number(n)) => Value::Number(n.abs()),
        (Operator::Size, &Value::Tuple(a, b)) => Value::Tuple(a.abs(), b.abs()),
        (Operator::Size, Value::Text(s)) => Value::Number(s.chars() as f64),
        (Operator::Sign, &Value::Number(n)) => Value::Number(arithmetic::sign(n)),
        (Operator::Sign, &Value::Tuple(a, b)) => {
            Value::Tuple(arithmetic::sign(a), arithmetic::sign(b))
        }
        (Operator::Not, &Value::Number(n)) => Value::Number(1.0 - n),
        (Operator::Not, &Value::Tuple(a, b)) => Value::Tuple(-a, -b),
        (Operator::First, &Value::Tuple(a, _)) => Value::Number(a),
        (Operator::Second, &Value::Tuple(_, b)) => Value::Number(b),
        _ => Value::None,
    }
}

#[inline(always)]
pub fn binary(
    operator: Operator,
    left: &Value,
    right: &Value,
    context: &Context,
) -> Result<Value, Excess> {
    // Comparing is the commonest thing to do with strings, so callers get it inlined.
    match operator {
        Operator::Equal => Ok(Value::from(left == right)),
        _ => by_types(operator, left, right, context),
    }
}

fn by_types(
    operator: Operator,
    left: &Value,
    right: &Value,
    context: &Context,
) -> Result<Value, Excess> {
    Ok(match (operator, left, right) {
        (Operator::Convert, _, _) => convert(left, right.kind(), context)?,
        (_, &Value::Number(n), &Value::Number(m)) => on_numbers(operator, n, m),
        (_, &Value::Tuple(a, b), &Value::Tuple(c, d)) => on_tuples(operator, (a, b), (c, d)).into(),
        (Operator::Multiply, &Value::Tuple(a, b), &Value::Number(n))
        | (Operator::Multiply, &Value::Number(n), &Value::Tuple(a, b)) => {
            Value::Tuple(a * n, b * n)
        }
        (Operator::Divide, &Value::Tuple(a, b), &Value::Number(m)) => {
            arithmetic::divide(a, m).zip(arithmetic::divide(b, m)).into()
        }
        (Operator::Divide | Operator::Power, &Value::Number(n), &Value::Tuple(c, d)) => {
            on_tuples(operator, (n, 0.0), (c, d)).into()
        }
        (Operator::Power, &Value::Tuple(a, b), &Value::Number(m)) => {
            on_tuples(operator, (a, b), (m, 0.0)).into()
        }
        (Operator::Add, Value::Text(s), Value::Text(t)) => s.concat(t, &context.budget)?.into(),
        // The cast rounds down, and saturates at both ends.
        (Operator::Multiply, Value::Text(s), &Value::Number(n)) if n.is_finite() => {
            s.repeat(n as usize, &context.budget)?.into()
        }
        _ => Value::None,
    })
}

#[inline]
fn on_numbers(operator: Operator, n: f64, m: f64) -> Value {
    match operator {
        Operator::Add => Value::Number(n + m),
        Operator::Subtract => Value::Number(n - m),
        Operator::Multiply => Value::Number(n * m),
        Operator::Divide => arithmetic::divide(n, m).into(),
        Operator::Modulo => arithmetic::modulo(n, m).into(),
        Operator::Power => power(n, m),
        Operator::Less => Value::from(n < m),
        Operator::Greater => Value::from(n > m),
        Operator::LessOrEqual => Value::from(n <= m),
        Operator::GreaterOrEqual => Value::from(n >= m),
        Operator::Pair => Value::Tuple(n, m),
        Operator::Convert => Value::Number(n),
        _ => Value::None,
    }
}

fn on_tuples(operator: Operator, z: Pair, w: Pair) -> Option<Pair> {
    match operator {
        Operator::Add => Some((z.0 + w.0, z.1 + w.1)),
        Operator::Subtract => Some((z.0 - w.0, z.1 - w.1)),
        Operator::Multiply => Some(arithmetic::multiply_pairs(z, w)),
        Operator::Divide => arithmetic::divide_pairs(z, w),
        Operator::Modulo => arithmetic::modulo(z.0, w.0).zip(arithmetic::modulo(z.1, w.1)),
        Operator::Power => arithmetic::raise_pair(z, w),
        _ => None,
    }
}

fn power(n: f64, m: f64) -> Value {
    let finite = n.is_finite() && m.is_finite();
    if n == 0.0 && m < 0.0 {
        Value::None
    } else if finite && n < 0.0 && m.fract() != 0.0 {
        arithmetic::raise_pair((n, 0.0), (m, 0.0)).into()
    } else {
        Some(arithmetic::pow(n, m)).filter(|power| !(finite && power.is_infinite())).into()
    }
}

fn convert(value: &Value, kind: Kind, context: &Context) -> Result<Value, Excess> {
    Ok(match (value, kind) {
        (_, Kind::None) => Value::None,
        (Value::Number(_), Kind::Number)
        | (Value::Tuple(..), Kind::Tuple)
        | (Value::Text(_), Kind::Text) => value.clone(),
        (_, Kind::Text) => context.with_scratch(|utf8| {
            value.write(utf8, context.style);
            Text::copy(utf8, &context.budget).map(Value::Text)
        })?,
        (Value::None, Kind::Number) => Value::Number(0.0),
        (Value::None, Kind::Tuple) => Value::Tuple(0.0, 0.0),
        (&Value::Number(n), Kind::Tuple) => Value::Tuple(n, n),
        (&Value::Tuple(a, b), Kind::Number) => Value::Number(arithmetic::magnitude((a, b))),
        (Value::Text(s), Kind::Number) => number::parse_utf8(&s.bytes()).into(),
        (Value::Text(s), Kind::Tuple) => s.with_str(number::parse_tuple).into(),
    })
}

pub fn slice(from: &Value, to: &Value, text: &Value, context: &Context) -> Result<Value, Excess> {
    match (from, to, text) {
        (&Value::Number(from), &Value::Number(to), Value::Text(text))
            if !from.is_nan() && !to.is_nan() =>
        {
            slice_text(from as i64, to as i64, text, context).map(Value::Text)
        }
        _ => Ok(Value::None),
    }
}

/// Python's `text[from:to]`.
pub fn slice_text(from: i64, to: i64, text: &Text, context: &Context) -> Result<Text, Excess> {
    text.slice(slice_range(from, to, text.chars()), &context.budget)
}

/// The indices that Python's `[from:to]` takes from `len` items.
#[inline]
pub fn slice_range(from: i64, to: i64, len: usize) -> std::ops::Range<usize> {
    let clamp = |index: i64| {
        (if index < 0 { index + len as i64 } else { index }).clamp(0, len as i64) as usize
    };
    clamp(from)..clamp(to).max(clamp(from))
}
