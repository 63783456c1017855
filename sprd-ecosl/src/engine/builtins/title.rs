//! What to call an axis or a line.

use crate::engine::area::Position;
use crate::engine::layout;
use crate::engine::machine::Machine;
use crate::engine::value::{Group, View};
use crate::report::printable;

const MAX_CHARACTERS: usize = 40;

/// The header of a group that runs down a column, if it has one.
pub(super) fn of(group: &Group, machine: &Machine) -> Option<String> {
    let by_name = machine.columns.iter().filter(|(_, column)| column.areas().eq(group.areas()));
    let title = match by_name.map(|(name, _)| name).min() {
        Some(name) => name.trim().into(),
        None => header_above(top_of_column(group)?, machine)?,
    };
    Some(printable(&title, MAX_CHARACTERS))
}

fn top_of_column(group: &Group) -> Option<Position> {
    let first = group.first_cell()?;
    let mut areas = group.areas().flatten();
    areas.all(|area| area.width() == 1 && area.first.column == first.column).then_some(first)
}

/// A string that heads a block of cells, or else the header of the file that the cell is in.
fn header_above(cell: Position, Machine { sheet, .. }: &Machine) -> Option<String> {
    let above = |rows| Some(sheet.get(Position { row: cell.row.checked_sub(rows)?, ..cell }));
    if let View::Text(text) = above(1)?.view()
        && above(2).is_none_or(|value| value.is_empty())
    {
        return Some(text.trim().into());
    }
    layout::header_above(sheet.file_at(cell.row)?, cell).map(String::from)
}
