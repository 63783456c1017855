//! How the whole sheet uses each cell.

use sprd_runtime::value::Value;

use crate::Analysis;
use crate::ir::{Instruction, Source};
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
    /// Its address is a cell's literal, such as the first value of a pointer.
    pub is_held_by_literal: bool,
    /// Its address is that or a branch of a `?`, and so may be on its way to a target.
    pub is_pointed_at: bool,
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
        let source = analysis.source(slot);
        for pointer in pointers(source) {
            if let Some(pointee) = pointer.as_coord().and_then(|at| analysis.slots().at(at)) {
                usages[pointee].is_pointed_at = true;
                usages[pointee].is_held_by_literal |= matches!(source, Source::Literal(_));
            }
        }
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

/// The constants that a cell passes on as they are.
fn pointers(source: &Source) -> Vec<&Value> {
    match source {
        Source::Empty => Vec::new(),
        Source::Literal(value) => vec![value],
        Source::Code(body) => {
            let branches = body.instructions.windows(2).filter_map(|pair| match pair {
                [Instruction::Constant(value), Instruction::Else | Instruction::End] => Some(value),
                _ => None,
            });
            branches.collect()
        }
    }
}
