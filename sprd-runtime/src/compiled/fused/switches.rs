//! Cells that F switches among a few *variants*, whose code the fused tick has compiled.
//!
//! While ticks run, such a cell is kept as its *parts*: the number of its variant, and the numbers in that variant's holes.
//! Each part has a slot that no address leads to.

use super::super::super::cell::Cell;
use super::super::super::coord::Coord;
use super::super::super::eval::Grid;
use super::super::super::grid::SlotId;
use super::super::super::number;
use super::super::super::stats::Reason;
use super::super::super::syntax::CellParser;
use super::super::unboxed::Unboxed;
use super::Fused;

pub struct Switch {
    pub slot: SlotId,
    /// The slot of the variant's number. Those of the holes follow it.
    pub first_part: SlotId,
    pub holes: usize,
    /// Whether a fused tick may store its parts. If not, the grid is never behind them.
    pub is_addressed: bool,
    pub variants: &'static [Variant],
}

pub struct Variant {
    /// A cell's line, or nothing for an empty cell. In a switch with setters, that is also any other cell that is no setter.
    pub line: &'static str,
    /// Which of the cell's [numbers](Cell::numbers) vary.
    pub holes: &'static [usize],
}

/// A switch with the cell of each variant.
pub(super) struct ParsedSwitch {
    switch: &'static Switch,
    cells: Vec<Option<Cell>>,
}

impl ParsedSwitch {
    pub(super) fn new(switch: &'static Switch) -> ParsedSwitch {
        let parse = |variant: &Variant| CellParser::default().parse(variant.line).ok();
        ParsedSwitch { switch, cells: switch.variants.iter().map(parse).collect() }
    }

    /// The parts of what the grid holds, if that is one of the variants. Holes that it does not have are 0.
    fn take_apart(&self, grid: &Grid) -> Option<Vec<f64>> {
        let cell = grid.cell_in(self.switch.slot);
        let is_setter = |cell: &Option<Cell>| cell.iter().any(|it| it.marker().is_setter());
        match self.parts_of(&cell) {
            None if !is_setter(&cell) && self.cells.iter().any(is_setter) => self.parts_of(&None),
            parts => parts,
        }
    }

    fn parts_of(&self, cell: &Option<Cell>) -> Option<Vec<f64>> {
        let numbers = cell.as_ref().map(Cell::numbers).unwrap_or_default();
        self.switch.variants.iter().enumerate().find_map(|(number, variant)| {
            let mut parts = vec![number as f64];
            for &hole in variant.holes {
                parts.push(*numbers.get(hole)?);
            }
            parts.resize(1 + self.switch.holes, 0.0);
            (self.put_together(&parts) == *cell).then_some(parts)
        })
    }

    fn put_together(&self, parts: &[f64]) -> Option<Cell> {
        let variant = parts[0] as usize;
        let cell = self.cells[variant].as_ref()?;
        let holes = self.switch.variants[variant].holes;
        if holes.is_empty() {
            return Some(cell.clone());
        }
        let mut numbers = cell.numbers();
        for (&hole, &number) in holes.iter().zip(&parts[1..]) {
            // Adding zero turns -0 into 0, as reading its text would.
            numbers[hole] = number + 0.0;
        }
        Some(cell.with_numbers(&numbers))
    }

    fn part_slots(&self) -> impl Iterator<Item = SlotId> {
        (self.switch.first_part..).take(1 + self.switch.holes)
    }
}

impl Fused<'_> {
    /// Fills in the parts of every switch, or gives `None` if a cell is none of its variants.
    pub(super) fn take_switches_apart(&mut self) -> Option<()> {
        for switch in self.switches {
            let parts = switch.take_apart(self.grid);
            self.require(parts.is_some(), Reason::Unforeseen, switch.switch.slot as usize)?;
            for (slot, part) in switch.part_slots().zip(parts?) {
                self.grid.set_memo(slot, part.into());
            }
        }
        Some(())
    }

    /// Whether a switch that no fused tick changes holds this very cell, so that to write it does nothing.
    pub(super) fn is_standing(&self, coord: Coord, cell: &Cell) -> bool {
        let Some(slot) = self.grid.layout().slot_at(coord) else { return false };
        self.switches.iter().any(|it| it.switch.slot == slot && !it.switch.is_addressed)
            && self.grid.cell_in(slot).as_ref() == Some(cell)
    }

    /// Like [`Fused::store`], for a part of a switch.
    pub fn store_part<T: Unboxed>(&mut self, slot: usize, part: &T) {
        let value = part.boxed();
        let old = self.grid.memo(slot as SlotId).as_number();
        self.has_new_parts |= !old.zip(value.as_number()).is_some_and(|(a, b)| number::same(a, b));
        self.grid.set_memo(slot as SlotId, value);
    }

    /// Brings the switched cells up to date with the parts that have been stored.
    #[inline]
    pub(super) fn update_switches(&mut self) {
        if std::mem::take(&mut self.has_new_parts) {
            self.put_switches_together();
        }
    }

    #[inline(never)]
    fn put_switches_together(&mut self) {
        for switch in self.switches {
            let part = |slot: SlotId| self.grid.memo(slot).as_number().unwrap_or_default();
            let parts: Vec<f64> = switch.part_slots().map(part).collect();
            // No write empties a cell.
            if let Some(cell) = switch.put_together(&parts) {
                self.grid.store(switch.switch.slot, cell);
            }
        }
        self.grid.order_setters();
    }
}
