//! Functions of single values.

use crate::engine::csv::{DecimalMark, field};
use crate::engine::operators::Term;
use crate::engine::sheet::Sheet;
use crate::engine::stop::{Result, Stop};
use crate::engine::value::{Number, Operand, Text, Value, View};
use crate::report::Span;

pub(super) fn text(value: &Value, sheet: &Sheet) -> Result<Value> {
    match value.view() {
        View::Text(_) => Ok(value.clone()),
        _ => Text::of(value, sheet).map(Value::from),
    }
}

pub(super) fn number(value: &Value) -> Option<Number> {
    match value.view() {
        View::Number(number) => Some(number),
        View::Text(text) => field::number(text, DecimalMark::Point),
        View::Empty | View::Boolean(_) | View::Group => None,
    }
}

pub(super) fn length(value: &Value, sheet: &Sheet) -> Result<Number> {
    Ok(Number::count(text(value, sheet)?.text().chars().count() as u64))
}

pub(super) fn mid(arguments: &[Operand], sheet: &Sheet, at: Span) -> Result<Value> {
    let start = whole(&arguments[1], 1, "the start of `mid` is a whole number from 1", at)?;
    let count = whole(&arguments[2], 0, "the count of `mid` is a whole number from 0", at)?;
    let whole_text = text(&arguments[0].value, sheet)?;
    let whole_text = whole_text.text();
    let tail = after(&whole_text, start - 1);
    Text::new(&tail[..tail.len() - after(tail, count).len()]).map(Value::from)
}

/// What follows the first `count` code points.
fn after(text: &str, count: i64) -> &str {
    let mut rest = text.chars();
    if count > 0 {
        rest.nth(usize::try_from(count - 1).unwrap_or(usize::MAX));
    }
    rest.as_str()
}

pub(super) fn round(value: &Operand, digits: Option<&Operand>, at: Span) -> Result<Number> {
    let number = value.clone().number(at)?;
    let rule = "the digits of `round` are a whole number";
    let digits = digits.map_or(Ok(0), |digits| whole(digits, i64::MIN, rule, at))?;
    number.round(digits).ok_or_else(|| Stop::new("the result is too large for a float"))
}

fn whole(operand: &Operand, least: i64, rule: &str, at: Span) -> Result<i64> {
    let number = operand.clone().number(at)?;
    // A float too large for an integer is whole, and the cast saturates.
    let whole = number.whole().unwrap_or(number.to_f64() as i64);
    if number.to_f64().fract() == 0.0 && whole >= least {
        return Ok(whole);
    }
    Err(operand.blame(|found| format!("{rule}, not {found}")).into())
}
