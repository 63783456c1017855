//! Functions of one number, and those that read a number from a text.

use super::arguments::{Call, single_text, whole};
use crate::engine::csv::DecimalMark::{self, Comma, Point};
use crate::engine::csv::field;
use crate::engine::machine::{Concern, Machine};
use crate::engine::meter;
use crate::engine::number::Number;
use crate::engine::operators::Term;
use crate::engine::stop::{Result, Stop};
use crate::engine::value::{Operand, Value, View};
use crate::report::{Report, Span, excerpt};
use crate::syntax::Arithmetic;

pub(super) fn number(operand: &Operand, machine: &mut Machine, at: Span) -> Result<Option<Number>> {
    let text = match operand.value.view() {
        View::Number(number) => return Ok(Some(number)),
        View::Text(text) => text,
        View::Empty | View::Boolean(_) | View::Group => return Ok(None),
    };
    let given = machine.settings.dialect.decimal;
    let number =
        given.and_then(|mark| field::number(text, mark)).or_else(|| field::number(text, Point));
    if given.is_none()
        && text.contains(',')
        && !machine.has_warned(Concern::CommaInText, at)
        && field::is_number(text)
        && machine.sheet.files().iter().any(|file| file.marks.suggests_commas)
    {
        machine.warn_once(Concern::CommaInText, at, || {
            let result = Value::from(number).describe();
            operand
                .blame(|text| {
                    format!("`number` reads {text} with a decimal point, and gives {result}")
                })
                .note("the input seems to have decimal commas")
                .help("say which it is with `--decimal comma` or `--decimal point`")
        })?;
    }
    Ok(number)
}

pub(super) fn parameter(arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<Value> {
    let name = single_text(&arguments[0], "the name of a parameter")?;
    match (machine.parameters.ask(&name, at), arguments.get(1)) {
        (Some(text), _) => as_field(text, machine.settings.dialect.decimal),
        (None, Some(default)) => Ok(default.value.clone()),
        (None, None) => {
            let name = excerpt(&name);
            let report = Report::new(format!("the parameter \"{name}\" has no value"));
            Err(report.help(format!("give it one with `--set {name}=VALUE`")).into())
        }
    }
}

/// What a text would be as the only field of a column.
fn as_field(text: &str, given: Option<DecimalMark>) -> Result<Value> {
    let mark = given.unwrap_or(if field::number(text, Point).is_some() { Point } else { Comma });
    match View::of_field(text, mark) {
        _ if text.is_empty() => Ok(Value::Empty),
        View::Number(number) => Value::spelled(number, text.trim(), mark),
        View::Boolean(boolean) => Ok(boolean.into()),
        _ => Value::string(text),
    }
}

pub(super) fn round(call: Call) -> Result<Number> {
    rounded(&call, "the digits of `round` are a whole number").map(|(number, _)| number)
}

pub(super) fn fixed(call: Call) -> Result<Value> {
    let (number, places) = rounded(&call, "the digits of `fixed` are a whole number")?;
    let places = places.max(0).unsigned_abs();
    meter::allow_string(places)?;
    Value::spelled(number, &number.with_decimals(places as usize), Point)
}

/// The result, and the places that it was rounded to.
fn rounded(call: &Call, rule: &str) -> Result<(Number, i64)> {
    let number = call.number()?;
    let places =
        call.others.first().map_or(Ok(0), |digits| whole(digits, i64::MIN, rule, call.at))?;
    let rounded =
        number.round(places).ok_or_else(|| Stop::new("the result is too large for a float"))?;
    Ok((rounded, places))
}

pub(super) fn pow(call: Call) -> Result<Number> {
    let base = call.number()?;
    let exponent = call.others[0].clone().number(call.at)?;
    if let Some(exact) = exact_power(base, exponent) {
        return Ok(exact);
    }
    match base.to_f64().powf(exponent.to_f64()) {
        power if power.is_nan() || (power.is_infinite() && base.is_zero()) => Err(call
            .value
            .blame(|base| format!("{base} to the power of {exponent} is no number"))
            .into()),
        power => Number::finite(power, call.at),
    }
}

/// A product of integers or decimals, for as long as it is one itself.
fn exact_power(base: Number, exponent: Number) -> Option<Number> {
    let mut power = Number::Integer(1);
    for _ in 0..exponent.whole().filter(|times| (0..64).contains(times))? {
        power = power.checked(Arithmetic::Multiply, base).ok()?;
        if let Number::Float(_) = power {
            return None;
        }
    }
    Some(power)
}

pub(super) fn exp(call: Call) -> Result<Number> {
    Number::finite(call.number()?.to_f64().exp(), call.at)
}

pub(super) fn ln(call: Call) -> Result<Number> {
    match call.number()?.to_f64() {
        positive if positive > 0.0 => Ok(Number::Float(positive.ln())),
        _ => Err(call
            .value
            .blame(|value| format!("{value} is not above zero, and has no logarithm"))
            .into()),
    }
}
