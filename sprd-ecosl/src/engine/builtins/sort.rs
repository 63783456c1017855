//! `sort`

use std::cmp::Ordering;
use std::ops::Range;

use crate::engine::area::{Area, Position};
use crate::engine::calendar::Company;
use crate::engine::machine::Machine;
use crate::engine::meter::Charge;
use crate::engine::number::Number;
use crate::engine::operators::Term;
use crate::engine::stop::{Result, Stop};
use crate::engine::value::{Group, Operand, Origin, Value, View};
use crate::report::{Report, Span};

const ROWS_FETCHED_TOGETHER: usize = 64;

type Cell = (Position, Value);

/// A row that has a filled cell. The others only take up room, so a sparse range sorts quickly.
struct Row {
    /// Indexes into the list of the range's filled cells.
    cells: Range<usize>,
    destination: u32,
}

pub(super) fn sort(arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<()> {
    let range = &arguments[0];
    let (Origin::Range, Some(area)) = (range.origin, Group::of(range).only_area()) else {
        let message = format!("`sort` needs a range or an alias of one, not {}", range.describe());
        return Err(Report::new(message).help("for example `sort([2..rows():1..3], 2)`").into());
    };
    let column = arguments[1].clone().coordinate(at)?;
    let descending = arguments.get(2).map_or(Ok(false), |flag| flag.clone().truth(at))?;
    if !area.has_column(column) {
        let (first, last) = (area.first.column, area.last.column);
        return Err(Stop::new(format!(
            "column {column} is not among the range's, {first}..{last}"
        )));
    }

    let mut cells = Vec::new();
    let mut charge = Charge::default();
    machine.sheet.for_each_filled(area, |cell, value| charge.push(&mut cells, (cell, value)))?;
    let keys = keys(&cells, area, column, machine, &mut charge)?;
    let rows = arrange(&cells, keys, area, column, descending, &mut charge)?;
    // The rows lie all over memory, and fetching many in one short loop lets the waits overlap.
    let moved =
        rows.chunks(ROWS_FETCHED_TOGETHER).flat_map(|rows| {
            let mut fetched = Vec::new();
            for row in rows {
                let cells = cells[row.cells.clone()].iter();
                fetched.extend(cells.map(|(cell, value)| {
                    (Position { row: row.destination, ..*cell }, value.clone())
                }));
            }
            fetched
        });
    machine.sheet.replace(area, moved)
}

/// What each filled cell of the column is ordered by: its instant if all are dates, and else its value.
fn keys<'c>(
    cells: &'c [Cell],
    area: Area,
    column: u32,
    Machine { sheet, calendar, .. }: &mut Machine,
    charge: &mut Charge,
) -> Result<Vec<View<'c>>> {
    let in_column = || cells.iter().filter(|(cell, _)| cell.column == column);
    let group = Group::of_ranges([Area::new((area.first.row, area.last.row), (column, column))]);
    let company = Company::new(&group);
    let mut keys = Vec::new();
    for (cell, value) in in_column() {
        let Some(instant) = calendar.instant(value, Some(*cell), &company, sheet) else {
            keys.clear();
            in_column().try_for_each(|(_, value)| charge.push(&mut keys, value.view()))?;
            break;
        };
        charge.push(&mut keys, View::Number(Number::Float(instant)))?;
    }
    Ok(keys)
}

/// The filled rows in their new order.
fn arrange(
    cells: &[Cell],
    keys: Vec<View>,
    area: Area,
    column: u32,
    descending: bool,
    charge: &mut Charge,
) -> Result<Vec<Row>> {
    let mut keyed = Vec::new();
    let mut keyless = Vec::new();
    let mut keys = keys.into_iter();
    let mut start = 0;
    for row in cells.chunk_by(|a, b| a.0.row == b.0.row) {
        let cells = start..start + row.len();
        start = cells.end;
        match row.binary_search_by_key(&column, |(cell, _)| cell.column) {
            Ok(_) => charge.push(&mut keyed, (keys.next().expect("each cell has a key"), cells))?,
            // For now, its row if those with keys were taken out.
            Err(_) => {
                let destination = row[0].0.row - keyed.len() as u32;
                charge.push(&mut keyless, Row { cells, destination })?;
            }
        }
    }
    drop(keys);
    // The sort's scratch space, and then the list of rows.
    charge.add_bytes(size_of_val(keyed.as_slice()))?;
    keyed.sort_by(|(a, _), (b, _)| order(a, b, descending));

    let count = keyed.len() as u32;
    let keyed = keyed.into_iter().zip(area.first.row..);
    let keyed = keyed.map(|((_, cells), destination)| Row { cells, destination });
    let keyless =
        keyless.into_iter().map(|row| Row { destination: row.destination + count, ..row });
    Ok(keyed.chain(keyless).collect())
}

#[inline]
fn order(a: &View, b: &View, descending: bool) -> Ordering {
    let rank = |view: &View| match view {
        View::Number(_) => 0,
        View::Text(_) => 1,
        View::Boolean(_) | View::Empty | View::Group => 2,
    };
    let within_kind = match (a, b) {
        (View::Number(a), View::Number(b)) => a.partial_cmp(b).unwrap_or(Ordering::Equal),
        (View::Text(a), View::Text(b)) => a.cmp(b),
        (View::Boolean(a), View::Boolean(b)) => a.cmp(b),
        _ => return rank(a).cmp(&rank(b)),
    };
    if descending { within_kind.reverse() } else { within_kind }
}
