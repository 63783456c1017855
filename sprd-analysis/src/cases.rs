//! *Cases*: a few formulas on a row or column, of which a computed read picks one, as `CHOOSE` does in a spreadsheet.

use std::collections::BTreeMap;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::Line;

use crate::facts::MAX_CASES;
use crate::graph::Graph;
use crate::ir::Slot;
use crate::places::Region;
use crate::{Analysis, Role};

/// For each line that has cases: their indices there, and their slots.
pub type Cases = BTreeMap<Line, Vec<(i64, Slot)>>;

impl Analysis {
    /// A formula that is also read by constant address counts only if the computed reads keep to a short stretch.
    pub fn cases(&self) -> Cases {
        let is_read = self.constant_reads();
        let mut cases = Cases::new();
        for slot in (0..self.sources.len()).filter(|&slot| self.role(slot) == Role::Fixed) {
            if self.body(slot).is_none_or(|body| body.marker != Marker::Value) {
                continue;
            }
            for (line, on_line, index) in self.whole_run.computed_at(self.coord(slot)) {
                let is_meant = !is_read[slot] || on_line.read.is_within(MAX_CASES);
                if let Some(line) = line
                    && on_line.read.contains(index)
                    && is_meant
                {
                    cases.entry(line).or_default().push((index, slot));
                }
            }
        }
        cases.retain(|_, on_line| on_line.len() <= MAX_CASES);
        cases
    }

    /// [`Analysis::read_graph`], with an edge to each case that a cell may pick.
    pub fn read_graph_with(&self, cases: &Cases) -> Graph {
        Graph::new(self.len(), |slot| {
            let mut reads: Vec<Slot> = self.reads(slot).collect();
            for region in self.whole_run.accesses.get(slot).iter().flat_map(|it| &it.computed_reads)
            {
                let Region::Span(line, _) = region else { continue };
                reads.extend(cases.get(line).into_iter().flatten().map(|&(_, case)| case));
            }
            reads
        })
    }
}
