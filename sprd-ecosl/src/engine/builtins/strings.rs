//! Functions of a value's text.

use super::arguments::{Call, single_text, whole};
use crate::engine::machine::Machine;
use crate::engine::number::Number;
use crate::engine::sheet::Sheet;
use crate::engine::stop::Result;
use crate::engine::value::{Group, Item, Operand, Ruler, Text, Value, View, after};
use crate::report::Span;

/// The most fields and literals whose rulers are kept.
const MAX_RULERS: usize = 64;

pub(super) fn text(value: &Value, sheet: &Sheet) -> Result<Value> {
    match (value, value.view()) {
        (Value::Group(group), _) => sheet.joined(group, ", ").map(Value::from),
        (_, View::Text(_)) => Ok(value.clone()),
        _ => Value::string(&value.text()),
    }
}

/// Hands a value's text to `measure`, with a ruler if it is long.
fn with_ruler<T>(
    value: &Value,
    machine: &mut Machine,
    measure: impl FnOnce(&str, Option<&mut Ruler>) -> T,
) -> Result<T> {
    if let Value::Group(_) = value {
        return Ok(measure(&text(value, &machine.sheet)?.text(), None));
    }
    let text = value.text();
    Ok(match value {
        Value::Text(own) if text.len() >= Ruler::WORTHWHILE => {
            measure(&text, Some(&mut own.ruler()))
        }
        // These stay where they are for the whole run.
        Value::Field(..) | Value::Literal(_) if text.len() >= Ruler::WORTHWHILE => {
            if machine.rulers.len() > MAX_RULERS {
                machine.rulers.clear();
            }
            measure(
                &text,
                Some(machine.rulers.entry((text.as_ptr().addr(), text.len())).or_default()),
            )
        }
        _ => measure(&text, None),
    })
}

pub(super) fn length(value: &Value, machine: &mut Machine) -> Result<Number> {
    with_ruler(value, machine, |text, ruler| {
        Number::count(ruler.map_or_else(|| text.chars().count(), |ruler| ruler.length(text)) as u64)
    })
}

pub(super) fn mid(arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<Value> {
    let start = whole(&arguments[1], 1, "the start of `mid` is a whole number from 1", at)?;
    let count = whole(&arguments[2], 0, "the count of `mid` is a whole number from 0", at)?;
    let [skipped, count] = [start - 1, count].map(|it| usize::try_from(it).unwrap_or(usize::MAX));
    with_ruler(&arguments[0].value, machine, |text, ruler| {
        let tail = ruler.map_or_else(|| after(text, skipped), |ruler| ruler.after(text, skipped));
        Value::string(&tail[..tail.len() - after(tail, count).len()])
    })?
}

/// A string with a changed text. Empty stays empty, and a string that is as it was is not copied.
fn changed(value: &Value, before: &str, now: &str) -> Result<Value> {
    if before == now && matches!(value.view(), View::Text(_) | View::Empty) {
        return Ok(value.clone());
    }
    Value::string(now)
}

pub(super) fn trim(Call { value: Operand { value, .. }, .. }: Call) -> Result<Value> {
    let text = value.text();
    changed(value, &text, text.trim())
}

pub(super) fn upper(Call { value: Operand { value, .. }, .. }: Call) -> Result<Value> {
    let text = value.text();
    changed(value, &text, &text.to_uppercase())
}

pub(super) fn lower(Call { value: Operand { value, .. }, .. }: Call) -> Result<Value> {
    let text = value.text();
    changed(value, &text, &text.to_lowercase())
}

pub(super) fn find(Call { value, others, .. }: Call) -> Result<Number> {
    let text = value.value.text();
    let offset = text.find(&*single_text(&others[0], "what `find` looks for")?);
    Ok(Number::count(offset.map_or(0, |offset| text[..offset].chars().count() as u64 + 1)))
}

pub(super) fn replace(Call { value: Operand { value, .. }, others, .. }: Call) -> Result<Value> {
    let text = value.text();
    let old = single_text(&others[0], "what `replace` looks for")?;
    let new = single_text(&others[1], "the replacement")?;
    if old.is_empty() || !text.contains(&*old) {
        return changed(value, &text, &text);
    }
    let mut pieces = text.split(&*old);
    let mut result = Text::new(pieces.next().unwrap_or_default())?;
    for piece in pieces {
        result.push(&new)?;
        result.push(piece)?;
    }
    Ok(result.into())
}

pub(super) fn split(arguments: &[Operand]) -> Result<Group> {
    let text = single_text(&arguments[0], "what `split` divides")?;
    let separator = single_text(&arguments[1], "the separator")?;
    let mut parts = Group::default();
    let mut add = |part: &str| parts.push(Item::Value(&Value::string(part)?));
    if separator.is_empty() {
        text.split_inclusive(|_| true).try_for_each(&mut add)?;
    } else if !text.is_empty() {
        text.split(&*separator).try_for_each(&mut add)?;
    }
    Ok(parts)
}

pub(super) fn join(arguments: &[Operand], sheet: &Sheet) -> Result<Value> {
    let separator = single_text(&arguments[1], "the separator")?;
    sheet.joined(&Group::of(&arguments[0]), &separator).map(Value::from)
}
