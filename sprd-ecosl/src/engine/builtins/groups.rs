//! Functions that make groups, pick from them or change their cells.

use super::arguments::{map, whole};
use super::strings;
use crate::engine::machine::Machine;
use crate::engine::meter::Charge;
use crate::engine::number::Number;
use crate::engine::operators::Term;
use crate::engine::stop::Result;
use crate::engine::value::{Group, Operand, Value};
use crate::report::{Report, Span};
use crate::syntax::Arithmetic;

pub(super) fn values(group: &Group, machine: &mut Machine) -> Result<Group> {
    map(group, machine, &|member, _, _| Ok(member.value.clone().into()))
}

pub(super) fn texts(group: &Group, machine: &mut Machine) -> Result<Group> {
    map(group, machine, &|member, _, machine| {
        strings::text(&member.value, &machine.sheet).map(Operand::from)
    })?
    .derived_from(group)
}

pub(super) fn at(arguments: &[Operand], machine: &Machine, at: Span) -> Result<Operand> {
    let group = Group::of(&arguments[0]);
    let position = whole(&arguments[1], i64::MIN, "the position of `at` is a whole number", at)?;
    Ok(match u64::try_from(position) {
        Ok(position @ 1..) if position <= group.len() => machine.sheet.member(&group, position - 1),
        _ => Value::Empty.into(),
    })
}

pub(super) fn scale(
    group: &Group,
    factor: Number,
    machine: &mut Machine,
    at: Span,
) -> Result<Group> {
    let scaled = |number: Number| number.apply(Arithmetic::Multiply, factor, at).map(Value::from);
    // Every product comes from the old sheet, so a cell that is listed twice gets the same one.
    let mut products = Vec::new();
    let mut charge = Charge::default();
    machine.sheet.for_each_member(group, |entry| match (entry.cell, entry.value.as_number()) {
        (Some(cell), Some(number)) => charge.push(&mut products, (cell, scaled(number)?)),
        _ => Ok(()),
    })?;
    products.into_iter().try_for_each(|(cell, product)| machine.sheet.set(cell, product))?;
    group.map_values(|value| value.as_number().map_or_else(|| Ok(value.clone()), scaled))
}

pub(super) fn output(range: &Operand, machine: &mut Machine) -> Result<()> {
    if machine.settings.is_in_place {
        let report = Report::new("`output` chooses a range, but `--in-place` keeps the whole file");
        return Err(report.help("write the range to another file with `--output`").into());
    }
    let area = Group::of(range).only_area();
    machine.export = Some(area.ok_or_else(|| {
        Report::new(format!("`output` needs a range, not {}", range.describe()))
            .help("put the values in the sheet, and give the range that they fill")
    })?);
    Ok(())
}
