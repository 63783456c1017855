//! A sheet with its analysis, and the questions that several warnings ask of them.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::ops::Range;

use sprd_runtime::cell::{Cell, Code, Marker};
use sprd_runtime::coord::Coord;
use sprd_runtime::error::CellName;
use sprd_runtime::syntax::Sheet;

use super::coverage::{Cover, Coverage};
use super::usage::{self, Usage};
use crate::Analysis;
use crate::facts::Accesses;
use crate::graph::Graph;
use crate::ir::{Body, Slot};
use crate::places::Region;
use crate::types::Type;

/// Whether a finding has to hold in every run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Proof {
    Required,
    /// Writes that cannot be followed are taken to do no harm.
    Waived,
}

/// What not every program needs is found on demand.
pub(super) struct Program<'a> {
    pub sheet: &'a Sheet<'a>,
    pub analysis: &'a Analysis,
    /// It has an F cell.
    pub writes_code: bool,
    proof: Proof,
    /// Finding a label takes a pass over its line, which may be long.
    names: RefCell<HashMap<Slot, String>>,
    usages: OnceCell<Vec<Usage>>,
    computed_reads: OnceCell<Coverage>,
    computed_writes: OnceCell<Coverage>,
    cycles: OnceCell<Vec<Option<Slot>>>,
    followers: OnceCell<Vec<bool>>,
    code_area: OnceCell<Option<Region>>,
}

impl<'a> Program<'a> {
    pub fn new(sheet: &'a Sheet<'a>, analysis: &'a Analysis, proof: Proof) -> Program<'a> {
        Program {
            sheet,
            analysis,
            writes_code: sheet.entries.iter().any(|entry| entry.cell.marker() == Marker::Formula),
            proof,
            names: RefCell::default(),
            usages: OnceCell::new(),
            computed_reads: OnceCell::new(),
            computed_writes: OnceCell::new(),
            cycles: OnceCell::new(),
            followers: OnceCell::new(),
            code_area: OnceCell::new(),
        }
    }

    /// Whether any cell might change in any way.
    pub fn is_blind(&self) -> bool {
        self.proof == Proof::Required && self.analysis.has_stray_writes()
    }

    /// Whether a finding may rest on this type.
    pub fn trusts(&self, ty: &Type) -> bool {
        match self.proof {
            // The types of an analysis that did not settle lack values that are sure to come.
            Proof::Waived if self.analysis.whole_run().is_complete => true,
            Proof::Waived | Proof::Required => self.analysis.is_reliable(ty),
        }
    }

    /// The slots of the source's cells.
    pub fn source_slots(&self) -> Range<Slot> {
        0..self.sheet.entries.len()
    }

    /// The slots that have code: the source's, or what F is foreseen to store.
    pub fn code_slots(&self) -> impl Iterator<Item = Slot> {
        (0..self.analysis.len()).filter(|&slot| self.analysis.body(slot).is_some())
    }

    pub fn cell(&self, slot: Slot) -> Option<&'a Cell> {
        self.sheet.entries.get(slot).map(|entry| &entry.cell)
    }

    pub fn code(&self, slot: Slot) -> Option<&'a Code> {
        if let Cell::Code(code) = self.cell(slot)? { Some(code) } else { None }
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

    /// The bytes of source from a cell's first token to its last. For an I cell they are its head.
    pub fn formula_span(&self, slot: Slot) -> Range<usize> {
        let spans = self.token_spans(slot);
        if let (Some(first), Some(last)) = (spans.first(), spans.last()) {
            return first.start..last.end;
        }
        let line = &self.sheet.entries[slot].line;
        let head = self.sheet.source[line.clone()].find(')').map_or(0, |bracket| bracket + 1);
        line.start..line.start + head
    }

    /// The S and F cells that stay as they are.
    pub fn lasting_setters(&self) -> impl Iterator<Item = Slot> {
        self.source_slots()
            .filter(|&slot| self.analysis.is_setter(slot) && self.keeps_its_code(slot))
    }

    /// Whether a source cell outlasts the first tick, and is no setter's named target.
    pub fn keeps_its_code(&self, slot: Slot) -> bool {
        self.coord(slot) != Coord::ORIGIN && !self.usage(slot).is_written()
    }

    pub fn usage(&self, slot: Slot) -> Usage {
        self.usages.get_or_init(|| usage::count(self.analysis))[slot]
    }

    /// Whether a write may leave something there.
    pub fn may_be_written(&self, slot: Slot) -> bool {
        let is_covered = match self.write_cover(slot) {
            Cover::Outside => false,
            Cover::LooseArea => self.proof == Proof::Required,
            Cover::LooseLine | Cover::Close => true,
        };
        self.coord(slot) != Coord::ORIGIN
            && (self.is_blind() || self.usage(slot).is_written() || is_covered)
    }

    pub fn may_be_read(&self, slot: Slot) -> bool {
        self.seems_read(slot) || self.read_cover(slot) != Cover::Outside
    }

    /// Whether a setter names the cell, or writes an array that holds it.
    pub fn seems_written(&self, slot: Slot) -> bool {
        self.is_blind() || self.usage(slot).is_written() || self.write_cover(slot) == Cover::Close
    }

    /// Whether a formula names the cell, or reads an array that holds it. Code that F writes may name any.
    pub fn seems_read(&self, slot: Slot) -> bool {
        self.is_blind()
            || self.writes_code
            || self.usage(slot).is_read()
            || self.read_cover(slot) == Cover::Close
    }

    pub fn read_cover(&self, slot: Slot) -> Cover {
        let coverage = self.computed_reads.get_or_init(|| {
            let regions =
                self.accesses().flat_map(|effects| effects.computed_reads.iter().cloned());
            Coverage::of(regions, &self.setter_coords())
        });
        coverage.at(self.coord(slot))
    }

    pub fn write_cover(&self, slot: Slot) -> Cover {
        self.computed_writes().at(self.coord(slot))
    }

    pub fn computed_writes(&self) -> &Coverage {
        self.computed_writes.get_or_init(|| {
            Coverage::of(self.accesses().flat_map(Accesses::targets), &self.setter_coords())
        })
    }

    fn accesses(&self) -> impl Iterator<Item = &Accesses> {
        self.code_slots().map(|slot| self.analysis.accesses(slot))
    }

    fn setter_coords(&self) -> Vec<Coord> {
        self.lasting_setters().map(|setter| self.coord(setter)).collect()
    }

    /// The smallest rectangle that holds all cells that are not literals.
    pub fn code_area(&self) -> Option<&Region> {
        let area = self.code_area.get_or_init(|| {
            let code = || self.source_slots().filter(|&slot| self.code(slot).is_some());
            let xs = || code().map(|slot| self.coord(slot).x);
            let ys = || code().map(|slot| self.coord(slot).y);
            Some(Region::Area([xs().min()?..=xs().max()?, ys().min()?..=ys().max()?]))
        });
        area.as_ref()
    }

    /// Whether a formula reads, by way of any others, a cell that some setter names.
    pub fn follows_a_variable(&self, slot: Slot) -> bool {
        let followers = self.followers.get_or_init(|| {
            let variables = (0..self.analysis.len()).filter(|&slot| self.usage(slot).is_written());
            self.analysis.read_graph().reversed().reached(variables)
        });
        self.analysis.reads(slot).any(|read| followers[read])
    }

    /// For each cell, those that it reads whenever it is read: by constant address, and outside every branch.
    ///
    /// A cell that may lose its formula has none.
    pub fn certain_reads(&self) -> Graph {
        Graph::new(self.analysis.len(), |slot| {
            let body = self.analysis.body(slot).filter(|_| self.keeps_its_code(slot));
            let reads = body.into_iter().flat_map(Body::reads);
            reads.filter_map(|(read, is_certain)| is_certain.then_some(read))
        })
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
