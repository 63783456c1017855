//! Functions that make groups, change their cells, or tell where they are.

use crate::engine::csv::header;
use crate::engine::machine::Machine;
use crate::engine::meter::{self, Charge};
use crate::engine::operators::Term;
use crate::engine::stop::{Result, Stop};
use crate::engine::value::{Cursor, Group, Item, Number, Operand, Value};
use crate::report::{Report, Span, excerpt};
use crate::syntax::Arithmetic;

/// Headers are as loaded, so each name is looked for, and warned about, once.
pub(super) fn column(name: &Operand, machine: &mut Machine, at: Span) -> Result<Group> {
    if matches!(name.value, Value::Empty | Value::Group(_)) {
        return Err(name.blame(|found| format!("`column` needs a header, not {found}")).into());
    }
    let name = name.value.text();
    let key = header::normalise(&name);
    if let Some((_, group)) = machine.columns.get(&key) {
        return Ok(group.clone());
    }
    if machine.sheet.files().is_empty() {
        let message = format!("there is no input file in which to find \"{}\"", excerpt(&name));
        let help = "name a CSV file on the command line, or `-` for standard input";
        return Err(Report::new(message).help(help).into());
    }
    let found = machine.sheet.files().iter().map(|file| header::column(file, &name));
    let (areas, warnings): (Vec<_>, Vec<_>) = found.collect::<std::result::Result<_, _>>()?;
    warnings.into_iter().flatten().try_for_each(|warning| machine.warn(warning.at(at)))?;
    let group = Group::of_ranges(areas);
    machine.columns.insert(key, (name.trim().into(), group.clone()));
    Ok(group)
}

pub(super) fn row_of(operand: &Operand) -> Result<u32> {
    Group::of(operand).first_cell().map(|cell| cell.row).ok_or_else(|| no_cell(operand))
}

/// A header with nothing below it still has a column.
pub(super) fn column_of(operand: &Operand) -> Result<u32> {
    let group = Group::of(operand);
    let rowless = || group.areas().flatten().find(|area| area.width() > 0).map(|area| area.first);
    group.first_cell().or_else(rowless).map(|cell| cell.column).ok_or_else(|| no_cell(operand))
}

fn no_cell(operand: &Operand) -> Stop {
    match operand.value {
        Value::Group(_) => Stop::new("this group has no cell of the sheet"),
        _ => Stop::new(format!("expected a cell, found {}", operand.describe())),
    }
}

pub(super) fn values(group: &Group, machine: &Machine) -> Result<Group> {
    meter::allow_cells(group.len())?;
    let (mut values, mut cursor) = (Group::default(), Cursor::default());
    for index in 0..group.len() {
        values.push(Item::Value(&group.item(&mut cursor, index).read(&machine.sheet)))?;
    }
    Ok(values)
}

pub(super) fn scale(
    group: &Group,
    factor: Number,
    machine: &mut Machine,
    at: Span,
) -> Result<Group> {
    let scaled = |number: Number| number.apply(Arithmetic::Multiply, factor, at).map(Value::from);
    // Every product comes from the old sheet, so a cell that is listed twice gets the same one.
    let (mut products, mut charge) = (Vec::new(), Charge::default());
    group.for_each_filled(&machine.sheet, |entry| match (entry.cell, entry.value.as_number()) {
        (Some(cell), Some(number)) => charge.push(&mut products, (cell, scaled(number)?)),
        _ => Ok(()),
    })?;
    products.into_iter().try_for_each(|(cell, product)| machine.write(cell, product))?;
    group.map_values(|value| value.as_number().map_or_else(|| Ok(value.clone()), scaled))
}

pub(super) fn output(range: &Operand, machine: &mut Machine) -> Result<()> {
    let area = Group::of(range).only_area();
    machine.export = Some(area.ok_or_else(|| {
        Report::new(format!("`output` needs a range, not {}", range.describe()))
            .help("put the values in the sheet, and give the range that they fill")
    })?);
    Ok(())
}
