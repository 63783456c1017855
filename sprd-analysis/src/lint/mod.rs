//! The warnings of `check`: code that is well formed, and cannot do what it seems to be for.
//!
//! Each is read from the [`Analysis`], and only from the types that it vouches for. Where a write may land anywhere, that
//! leaves the faults that a cell's own tokens show.

mod formula;
mod kinds;
mod operands;
mod reads;
mod report;
mod tuples;
mod writes;

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::error::CellName;
use sprd_runtime::syntax::Sheet;

use self::formula::Formula;
pub use self::kinds::fault_in_values;
use crate::Analysis;
use crate::ir::Slot;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The bytes of source at fault.
    pub span: Range<usize>,
    pub cause: String,
    pub fix: String,
    /// How many more cells have the same formula with the same fault.
    pub repeats: usize,
}

/// The warnings about a sheet, in the order of its lines.
pub fn check(sheet: &Sheet<'_>, analysis: &Analysis) -> Vec<Warning> {
    let writes_code = sheet.entries.iter().any(|entry| entry.cell.marker() == Marker::Formula);
    let program = Program {
        sheet,
        analysis,
        writes_code,
        names: RefCell::default(),
        read: OnceCell::new(),
        cycles: OnceCell::new(),
    };
    let mut findings = Vec::new();
    for formula in (0..sheet.entries.len()).filter_map(|slot| Formula::of(&program, slot)) {
        tuples::check(&formula, &mut findings);
        operands::check(&formula, &mut findings);
        reads::check(&formula, &mut findings);
        writes::check(&formula, &mut findings);
    }
    findings.extend(tuples::check_origin(&program));
    let mut warnings = report::select(&program, findings);
    warnings.extend(writes::check_output(&program));
    warnings
}

/// A fault in one cell, which may yet turn out to be meant, or to follow from another.
struct Finding {
    slot: Slot,
    /// The tokens at fault.
    tokens: RangeInclusive<usize>,
    cause: String,
    fix: String,
    standing: Standing,
}

/// When a [`Finding`] becomes a [`Warning`].
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Always,
    /// Once, of all that blame this cell.
    OnceFor(Slot),
    /// Likewise, but any other fault may be the real cause, so it waits until there is none.
    LastResort(Slot),
    /// Unless its formula is sound in another cell: then this one is the edge of a filled range.
    UnlessAtEdge,
}

/// A sheet with its analysis. What only a faulty program needs is found on demand.
struct Program<'a> {
    sheet: &'a Sheet<'a>,
    analysis: &'a Analysis,
    /// It has an F cell.
    writes_code: bool,
    /// Finding a label takes a pass over its line, which may be long.
    names: RefCell<HashMap<Slot, String>>,
    read: OnceCell<Vec<bool>>,
    cycles: OnceCell<Vec<Option<Slot>>>,
}

impl Program<'_> {
    fn cell(&self, slot: Slot) -> Option<&Cell> {
        self.sheet.entries.get(slot).map(|entry| &entry.cell)
    }

    fn marker(&self, slot: Slot) -> Option<Marker> {
        self.cell(slot).map(Cell::marker)
    }

    fn name(&self, slot: Slot) -> String {
        let find = || {
            let label = self.sheet.entries.get(slot).and_then(|entry| self.sheet.label(entry));
            CellName { coord: self.analysis.coord(slot), label: label.map(str::to_owned) }
                .to_string()
        };
        self.names.borrow_mut().entry(slot).or_insert_with(find).clone()
    }

    fn may_be_read(&self, slot: Slot) -> bool {
        let analysis = self.analysis;
        let read = self.read.get_or_init(|| {
            let mut read = vec![analysis.has_stray_writes() || self.writes_code; analysis.len()];
            (0..analysis.len())
                .flat_map(|reader| analysis.reads(reader))
                .for_each(|slot| read[slot] = true);
            read
        });
        read[slot] || analysis.is_in_computed_read(slot)
    }

    /// If a cell is on a cycle of reads, one cell that stands for that cycle.
    fn cycle(&self, slot: Slot) -> Option<Slot> {
        let cycles = self.cycles.get_or_init(|| {
            let graph = self.analysis.read_graph();
            let (cyclic, mut cycles) = (graph.cyclic(), vec![None; graph.len()]);
            for members in graph.components().iter().filter(|members| cyclic[members[0]]) {
                members.iter().for_each(|&member| cycles[member] = Some(members[0]));
            }
            cycles
        });
        cycles[slot]
    }
}
