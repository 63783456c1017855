//! Functions that find cells by their header, or tell where they are.

use super::arguments::{remembered, whole};
use crate::engine::area::{Area, Position};
use crate::engine::layout;
use crate::engine::machine::{Concern, Machine};
use crate::engine::meter;
use crate::engine::sheet::Sheet;
use crate::engine::stop::{Result, Stop};
use crate::engine::value::{Group, Item, Operand, Origin, Value};
use crate::report::{Report, Span, counted, excerpt};

pub(super) fn column(arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<Group> {
    let name = header(&arguments[0], "column", machine)?.text();
    let files = machine.sheet.files().len();
    if let Some(number) = arguments.get(1) {
        let file = whole(number, 1, "the file of `column` is a whole number from 1", at)?;
        if file > files as i64 {
            let files = counted(files as u64, "input file");
            return Err(Stop::new(format!("there is no file {file}: the run has {files}")));
        }
        return Ok(Group::of_ranges([below(file as usize - 1, &name, machine, at)?]));
    }
    if let Some(group) = machine.columns.get(&*name) {
        return Ok(group.clone());
    }
    let areas = (0..files).map(|file| below(file, &name, machine, at));
    let group = Group::of_ranges(areas.collect::<Result<Vec<_>>>()?);
    machine.columns.insert(name.into_owned(), group.clone());
    Ok(group)
}

fn header<'a>(name: &'a Operand, function: &str, machine: &Machine) -> Result<&'a Value> {
    if matches!(name.value, Value::Empty | Value::Group(_)) {
        return Err(name.blame(|found| format!("`{function}` needs a header, not {found}")).into());
    }
    if machine.sheet.files().is_empty() {
        let message =
            format!("there is no input file in which to find \"{}\"", excerpt(&name.value.text()));
        let help = "name a CSV file on the command line, or `-` for standard input";
        return Err(Report::new(message).help(help).into());
    }
    Ok(&name.value)
}

/// The cells below a header in one file.
fn below(file: usize, name: &str, machine: &mut Machine, at: Span) -> Result<Area> {
    let mut warnings = Vec::new();
    let area = machine.layouts[file]
        .column(&machine.sheet, &machine.sheet.files()[file], name, &mut warnings)
        .map_err(|missing| explain_written(missing, name, &machine.sheet))?;
    warnings.into_iter().try_for_each(|warning| machine.warn(warning.at(at)))?;
    Ok(area)
}

/// Says why a header that the program has written is not found.
fn explain_written(missing: Report, name: &str, sheet: &Sheet) -> Report {
    let mut written = None;
    let searched = sheet.for_each_written(|cell, value| {
        if written.is_none() && value.text().eq_ignore_ascii_case(name) {
            written = Some(cell);
        }
        Ok(())
    });
    let Some(cell) = searched.ok().and(written) else { return missing };
    missing
        .note(format!("the program wrote it in {cell}, but headers count as they were loaded"))
        .help(format!("in the row of a cell c, that column is `[rowof(c):{}]`", cell.column))
}

pub(super) fn field(arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<Operand> {
    let name = header(&arguments[1], "field", machine)?.text();
    let beside = |cell: Position, machine: &mut Machine| {
        let file = machine.sheet.file_at(cell.row).map(|file| file.table.number);
        let file =
            file.ok_or_else(|| Stop::new(format!("{cell} is in no row of an input file")))?;
        below(file, &name, machine, at)
            .map(|column| Position { column: column.first.column, ..cell })
    };
    if let Value::Group(_) = arguments[0].value {
        let group = remembered(arguments, machine, at, |group, machine| {
            meter::allow_cells(group.len())?;
            let mut cells = Group::default();
            for index in 0..group.len() {
                let member = machine.sheet.member(group, index);
                cells.push(Item::Cell(beside(
                    member.cell().ok_or_else(|| no_cell(&member))?,
                    machine,
                )?))?;
            }
            Ok(cells)
        })?;
        return Ok(group.into());
    }
    let cell = beside(arguments[0].cell().ok_or_else(|| no_cell(&arguments[0]))?, machine)?;
    Ok(Operand { value: machine.sheet.get(cell), origin: Origin::Cell(cell) })
}

pub(super) fn row_of(operand: &Operand) -> Result<u32> {
    let cell = operand.cell().or_else(|| Group::of(operand).first_cell());
    cell.map(|cell| cell.row).ok_or_else(|| no_cell(operand))
}

/// A header with nothing below it still has a column.
pub(super) fn column_of(operand: &Operand, machine: &mut Machine, at: Span) -> Result<u32> {
    let group = Group::of(operand);
    if let Some(report) = different_places(&group, machine, at) {
        machine.warn_unless_said(report.at(at))?;
    }
    let rowless = || group.areas().flatten().find(|area| area.width() > 0).map(|area| area.first);
    group.first_cell().or_else(rowless).map(|cell| cell.column).ok_or_else(|| no_cell(operand))
}

/// The warning for a result of `column` that is not one column of the sheet.
fn different_places(group: &Group, machine: &mut Machine, at: Span) -> Option<Report> {
    if group.parts().len() != machine.sheet.files().len() {
        return None;
    }
    let columns = || group.areas().flatten().map(|area| area.first.column);
    let first = columns().next()?;
    let (file, other) = columns().enumerate().find(|&(_, column)| column != first)?;
    let same = machine.columns.iter().filter(|(_, column)| column.areas().eq(group.areas()));
    let name = same.map(|(name, _)| name).min()?;
    let files = machine.sheet.files();
    let report = layout::different_places(name, (&files[0], first), (&files[file], other));
    machine.is_first(Concern::DifferentPlaces, at).then_some(report)
}

fn no_cell(operand: &Operand) -> Stop {
    match operand.value {
        Value::Group(_) => Stop::new("this group has no cell of the sheet"),
        _ => Stop::new(format!("expected a cell, found {}", operand.describe())),
    }
}
