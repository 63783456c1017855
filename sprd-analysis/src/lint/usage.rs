//! How the whole sheet uses each cell.

use crate::Analysis;
use crate::places::Region;

/// The uses that name one cell, as against an array that holds it.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    /// How many `$`s read it by a constant address.
    pub reads: usize,
    /// How many setters have it as a constant target.
    pub writers: usize,
    /// It is one of a few cells that a computed `$` chooses from.
    pub is_read_by_pointer: bool,
    /// Likewise for a computed target.
    pub is_written_by_pointer: bool,
}

impl Usage {
    pub fn is_read(self) -> bool {
        self.reads > 0 || self.is_read_by_pointer
    }

    pub fn is_written(self) -> bool {
        self.writers > 0 || self.is_written_by_pointer
    }
}

pub(super) fn count(analysis: &Analysis) -> Vec<Usage> {
    let mut usages = vec![Usage::default(); analysis.len()];
    let slot_of = |region: &Region| analysis.slots().at(region.point()?);
    for slot in 0..analysis.len() {
        let Some(body) = analysis.body(slot) else { continue };
        let effects = analysis.accesses(slot);
        for (read, _) in body.reads() {
            usages[read].reads += 1;
        }
        for read in effects.computed_reads.iter().filter_map(slot_of) {
            usages[read].is_read_by_pointer = true;
        }
        for target in effects.targets().filter_map(|region| slot_of(&region)) {
            if body.has_constant_target {
                usages[target].writers += 1;
            } else {
                usages[target].is_written_by_pointer = true;
            }
        }
    }
    usages
}
