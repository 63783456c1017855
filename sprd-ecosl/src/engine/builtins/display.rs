//! `displaysheet`

use std::collections::BTreeMap;

use comfy_table::{
    Cell, CellAlignment, ColumnConstraint, ContentLineStyle, LineStyle, Table, TableStyle, Width,
};
use unicode_width::UnicodeWidthStr;

use crate::engine::area::{Area, Position};
use crate::engine::machine::{Concern, Machine};
use crate::engine::meter::{self, Charge};
use crate::engine::operators::Term;
use crate::engine::stop::Result;
use crate::engine::value::{Group, Operand, Value};
use crate::report::{Report, Span, printable};

/// A longer text is cut short.
const MAX_CHARACTERS: usize = 1000;

/// The table is laid out about this many cells at a time, to bound its memory.
const CELLS_IN_PAGE: usize = 10_000;

/// What the table crate spends on a cell beyond its text.
const CELL_OVERHEAD: usize = 400;

/// It has no border above or below, so that pages join without a seam.
const STYLE: TableStyle = TableStyle::new()
    .header_lines(ContentLineStyle::none().junction('│'))
    .header_separator(LineStyle::none().fill('─').junction('┼'))
    .content_lines(ContentLineStyle::none().junction('│'));

pub(super) fn sheet(group: Option<&Operand>, machine: &mut Machine, at: Span) -> Result<()> {
    let group = group.map_or_else(|| Group::of_ranges([Area::EVERYTHING]), Group::of);
    let mut cells = Vec::new();
    let mut charge = Charge::default();
    let mut has_plain_values = false;
    machine.sheet.for_each_member(&group, |entry| {
        has_plain_values |= entry.cell.is_none();
        entry.cell.map_or(Ok(()), |cell| charge.push(&mut cells, (cell, entry.value)))
    })?;
    if has_plain_values {
        machine.warn_once(Concern::ValuesInTable, at, || {
            Report::new("`displaysheet` shows cells, and leaves out this group's plain values")
                .help("`conout` prints any group")
        })?;
    }
    cells.sort_by_key(|(cell, _)| *cell);
    cells.dedup_by_key(|(cell, _)| *cell);
    let Some((last, _)) = cells.last() else { return Ok(()) };

    let mut widths = BTreeMap::new();
    for (cell, value) in &cells {
        let width = widths.entry(cell.column).or_insert_with(|| cell.column.to_string().len());
        *width = shown(value).width().max(*width);
    }
    let rows = cells.chunk_by(|a, b| a.0.row == b.0.row);
    meter::allow_cells(rows.clone().count() as u64 * widths.len() as u64)?;
    charge.add_bytes(widths.values().map(|width| 2 * (CELL_OVERHEAD + width)).sum())?;

    let layout = Layout { row_number_width: last.row.to_string().len(), widths };
    let mut rows = rows.peekable();
    let mut is_first = true;
    while rows.peek().is_some() {
        let page = rows.by_ref().take(CELLS_IN_PAGE.div_ceil(layout.widths.len()));
        machine.print(&layout.page(page, std::mem::take(&mut is_first)))?;
    }
    Ok(())
}

fn shown(value: &Value) -> String {
    printable(&value.text(), MAX_CHARACTERS)
}

struct Layout {
    row_number_width: usize,
    /// By column, for those that are shown.
    widths: BTreeMap<u32, usize>,
}

impl Layout {
    fn page<'a>(
        &self,
        rows: impl Iterator<Item = &'a [(Position, Value)]>,
        is_first: bool,
    ) -> String {
        let mut table = Table::new();
        table.load_style(STYLE);
        if is_first {
            table.set_header([Cell::new("")].into_iter().chain(self.widths.keys().map(Cell::new)));
        }
        for row in rows {
            let number = Cell::new(row[0].0.row).set_alignment(CellAlignment::Right);
            let mut filled = row.iter().peekable();
            let cells = self.widths.keys().map(|&column| {
                let Some((_, value)) = filled.next_if(|(cell, _)| cell.column == column) else {
                    return Cell::new("");
                };
                let is_number = value.as_number().is_some();
                let side = if is_number { CellAlignment::Right } else { CellAlignment::Left };
                Cell::new(shown(value)).set_alignment(side)
            });
            table.add_row([number].into_iter().chain(cells));
        }
        let widths = [&self.row_number_width].into_iter().chain(self.widths.values());
        let with_padding = |&width| ColumnConstraint::Absolute(Width::Fixed(width as u16 + 2));
        table.set_constraints(widths.map(with_padding));
        table.trim_fmt() + "\n"
    }
}
