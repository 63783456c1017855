//! Functions that find a group's members by key.

use super::aggregate::warn_of_suspect;
use super::arguments::{Call, single};
use crate::engine::area::Area;
use crate::engine::machine::{Concern, Machine};
use crate::engine::number::Number;
use crate::engine::operators::Term;
use crate::engine::sheet::Sheet;
use crate::engine::stop::{Result, Stop};
use crate::engine::summary::{self, Matches};
use crate::engine::value::{Group, Operand, Value};
use crate::report::{Report, Span, counted};

pub(super) fn unique(group: &Group, machine: &mut Machine, at: Span) -> Result<Group> {
    let distinct = machine.summaries.distinct(group, &machine.sheet)?;
    if let Some(pair) = distinct.merged {
        warn_of_merged(&pair, group, None, machine, at)?;
    }
    if let Some(pair) = distinct.split.filter(|_| machine.is_first(Concern::SplitKeys, at)) {
        let [one, other] = pair.map(|value| locate(&value, group, &machine.sheet));
        let report = other.blame(|other| {
            format!("{} and {other} are two keys, but differ only in case", one.describe())
        });
        machine.warn_unless_said(
            report.help("`lower(…)` or `upper(…)` of the group makes them one").at(at),
        )?;
    }
    if distinct.has_empty
        && !machine.has_warned(Concern::VanishedKey, at)
        && let Some(report) = vanished(group, &mut machine.sheet)?
        && machine.is_first(Concern::VanishedKey, at)
    {
        machine.warn_unless_said(report.at(at))?;
    }
    Ok(distinct.values)
}

/// The warning for the first empty cell, or empty result for a cell, whose row holds something.
fn vanished(group: &Group, sheet: &mut Sheet) -> Result<Option<Report>> {
    let width = sheet.columns()?;
    for index in 0..summary::extent(group, sheet).unwrap_or(0) {
        let index = u64::from(index);
        if index >= group.source().len() || !sheet.value_at(group, index).is_empty() {
            continue;
        }
        let source = sheet.member(group.source(), index);
        let Some(cell) = source.cell() else { continue };
        let what = if source.value.is_empty() { "empty cell" } else { "empty result for cell" };
        let row = Group::of_ranges([Area::new((cell.row, cell.row), (0, width))]);
        if let Some(data) = sheet.find_member(&row, |_| true) {
            let report =
                data.blame(|_| format!("`unique` skips the {what} {cell}, whose row holds data"));
            return Ok(Some(
                report.help("such rows have the key `empty`, as in `sumif(keys, empty, g)`"),
            ));
        }
    }
    Ok(None)
}

/// The first member that is spelled as this value is.
fn locate(value: &Value, group: &Group, sheet: &Sheet) -> Operand {
    let text = value.text();
    sheet
        .find_member(group, |entry| entry.value.text() == text)
        .unwrap_or_else(|| value.clone().into())
}

/// One warning serves every function that meets such codes in the same group.
fn warn_of_merged(
    pair: &[Value; 2],
    keys: &Group,
    key: Option<&Operand>,
    machine: &mut Machine,
    at: Span,
) -> Result<()> {
    if !machine.is_first(Concern::MergedKeys, at) {
        return Ok(());
    }
    if keys.first_cell().is_some_and(|cell| !machine.columns_with_codes.insert(cell.column)) {
        return Ok(());
    }
    let [one, other] = pair.each_ref().map(|value| match key {
        Some(key) if key.cell().is_some() && key.value.text() == value.text() => key.clone(),
        _ => locate(value, keys, &machine.sheet),
    });
    let report = other
        .blame(|other| format!("{} and {other} are one number, and so one key", one.describe()));
    machine.warn(
        report.help("if they are different codes, `texts(…)` of the keys keeps them apart").at(at),
    )
}

fn find(keys: &Group, key: &Operand, machine: &mut Machine, at: Span) -> Result<Matches> {
    let matches =
        machine.summaries.find(keys, single(key, "the key")?.trimmed_key(), &machine.sheet)?;
    if key.as_number().is_some()
        && let Some(pair) = matches.merged(&key.value, &machine.sheet)
    {
        warn_of_merged(&pair, keys, Some(key), machine, at)?;
    }
    Ok(matches)
}

/// The two groups, if they are as long as each other.
fn side_by_side(function: &str, keys: &Operand, values: &Operand) -> Result<[Group; 2]> {
    let groups = [keys, values].map(Group::of);
    if groups[0].len() == groups[1].len() {
        return Ok(groups);
    }
    let keys = counted(groups[0].len(), "key");
    let values = counted(groups[1].len(), "value");
    Err(Stop::new(format!("`{function}` has {keys} for {values}; the sizes must match")))
}

pub(super) fn count_if(arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<Number> {
    Ok(Number::count(find(&Group::of(&arguments[0]), &arguments[1], machine, at)?.count()))
}

pub(super) fn sum_if(arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<Number> {
    single(&arguments[1], "the key")?;
    let [keys, summed] = side_by_side("sumif", &arguments[0], &arguments[2])?;
    let matches = find(&keys, &arguments[1], machine, at)?;
    let total = matches.total(&summed, &mut machine.summaries, &machine.sheet)?;
    if total.suspects > 0 {
        warn_of_suspect(&summed, |position| matches.contains(position), machine, at)?;
    }
    total.sum.total(at)
}

pub(super) fn lookup(Call { value: key, others, machine, at, .. }: Call) -> Result<Operand> {
    let [keys, values] = side_by_side("lookup", &others[0], &others[1])?;
    let position = find(&keys, key, machine, at)?.first()?;
    Ok(position.map_or(Value::Empty.into(), |position| machine.sheet.member(&values, position)))
}

/// `where`
pub(super) fn select(arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<Group> {
    let mut conditions = Vec::new();
    for [keys, key] in arguments[1..].as_chunks().0 {
        let [keys, _] = side_by_side("where", keys, &arguments[0])?;
        conditions.push(find(&keys, key, machine, at)?);
    }
    let Machine { selections, summaries, sheet, .. } = machine;
    selections.select(&Group::of(&arguments[0]), &conditions, summaries, sheet)
}
