//! A sheet with its analysis, and the questions that several warnings ask of them.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::ops::Range;

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::coord::Coord;
use sprd_runtime::error::CellName;
use sprd_runtime::syntax::Sheet;

use crate::Analysis;
use crate::ir::Slot;

/// What only a faulty program needs is found on demand.
pub(super) struct Program<'a> {
    pub sheet: &'a Sheet<'a>,
    pub analysis: &'a Analysis,
    /// It has an F cell.
    pub writes_code: bool,
    /// Finding a label takes a pass over its line, which may be long.
    names: RefCell<HashMap<Slot, String>>,
    is_read: OnceCell<Vec<bool>>,
    cycles: OnceCell<Vec<Option<Slot>>>,
}

impl<'a> Program<'a> {
    pub fn new(sheet: &'a Sheet<'a>, analysis: &'a Analysis) -> Program<'a> {
        Program {
            sheet,
            analysis,
            writes_code: sheet.entries.iter().any(|entry| entry.cell.marker() == Marker::Formula),
            names: RefCell::default(),
            is_read: OnceCell::new(),
            cycles: OnceCell::new(),
        }
    }

    /// The slots of the source's cells.
    pub fn source_slots(&self) -> Range<Slot> {
        0..self.sheet.entries.len()
    }

    pub fn cell(&self, slot: Slot) -> Option<&'a Cell> {
        self.sheet.entries.get(slot).map(|entry| &entry.cell)
    }

    pub fn marker(&self, slot: Slot) -> Option<Marker> {
        self.cell(slot).map(Cell::marker)
    }

    pub fn coord(&self, slot: Slot) -> Coord {
        self.analysis.coord(slot)
    }

    /// The slot of the cell that the source has at `coord`.
    pub fn source_at(&self, coord: Coord) -> Option<Slot> {
        self.analysis.slots().at(coord).filter(|&slot| self.cell(slot).is_some())
    }

    pub fn label(&self, slot: Slot) -> Option<&'a str> {
        self.sheet.label(self.sheet.entries.get(slot)?)
    }

    /// The coordinate with its label.
    pub fn name(&self, slot: Slot) -> String {
        let mut names = self.names.borrow_mut();
        let name = names.entry(slot).or_insert_with(|| {
            let label = self.label(slot).map(str::to_owned);
            CellName { coord: self.coord(slot), label }.to_string()
        });
        name.clone()
    }

    /// The bytes of source of each of a cell's tokens.
    pub fn token_spans(&self, slot: Slot) -> Vec<Range<usize>> {
        self.sheet.token_spans(&self.sheet.entries[slot])
    }

    /// The bytes of source of a literal cell's one token.
    pub fn literal_span(&self, slot: Slot) -> Range<usize> {
        self.token_spans(slot).swap_remove(0)
    }

    /// Whether a write may leave something there.
    pub fn may_be_written(&self, slot: Slot) -> bool {
        self.coord(slot) != Coord::ORIGIN && self.analysis.may_be_written(slot)
    }

    pub fn may_be_read(&self, slot: Slot) -> bool {
        let analysis = self.analysis;
        let is_read = self.is_read.get_or_init(|| {
            let mut is_read = vec![analysis.has_stray_writes() || self.writes_code; analysis.len()];
            for read in self.source_slots().flat_map(|reader| analysis.reads(reader)) {
                is_read[read] = true;
            }
            is_read
        });
        is_read[slot] || analysis.is_in_computed_read(slot)
    }

    /// If a cell is on a cycle of reads, one cell that stands for that cycle.
    pub fn cycle(&self, slot: Slot) -> Option<Slot> {
        let cycles = self.cycles.get_or_init(|| {
            let graph = self.analysis.read_graph();
            let is_cyclic = graph.cyclic();
            let mut cycles = vec![None; graph.len()];
            for members in graph.components() {
                for &member in members.iter().filter(|&&member| is_cyclic[member]) {
                    cycles[member] = Some(members[0]);
                }
            }
            cycles
        });
        cycles[slot]
    }
}
