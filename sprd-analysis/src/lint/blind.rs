//! Where `check` cannot tell whether something is a fault, and why.

use std::ops::Range;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::Coord;

use super::program::Program;
use super::report::{Group, Warning};
use crate::ir::Slot;
use crate::places::Region;
use crate::types::Certainty;

/// Finding the cause of each takes a pass over the sheet.
const MOST_SPOTS: usize = 20;
/// Each cell is tried against each write.
const MOST_WRITES: usize = 64;

/// A fault, unless a write that the analysis cannot follow excuses it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlindSpot {
    /// The warning that there would be without that write.
    pub suspicion: Warning,
    /// What cannot be followed, as a clause.
    pub cause: String,
    /// The tokens of the cell that makes the write, or of the F cell that stores it, if one cell is the cause.
    pub cause_span: Option<Range<usize>>,
}

pub(super) fn explain(
    program: &Program<'_>,
    suspicions: Vec<Group<'_>>,
    warnings: &[Warning],
) -> Vec<BlindSpot> {
    let mut starts: Vec<usize> = warnings.iter().map(|warning| warning.span.start).collect();
    starts.sort_unstable();
    let has_warning = |slot: Slot| {
        let line = &program.sheet.entries[slot].line;
        let next = starts.partition_point(|&start| start < line.start);
        starts.get(next).is_some_and(|&start| start <= line.end)
    };
    let mut spots = Vec::new();
    for group in suspicions.into_iter().filter(|group| !has_warning(group.slot())).take(MOST_SPOTS)
    {
        let (writer, cause) = match find_cause(program, group.slot()) {
            Some((writer, cause)) => (Some(writer), cause),
            None if !program.analysis.whole_run().is_complete => {
                (None, "values pass through too many variables to be followed".to_owned())
            }
            None => continue,
        };
        let cause_span = writer.map(|writer| {
            let switch = program.analysis.switches().get(&writer);
            program.formula_span(switch.map_or(writer, |switch| switch.writer))
        });
        spots.push(BlindSpot { suspicion: group.into_warning(program), cause, cause_span });
    }
    spots
}

/// The setter that may change what the cell at `slot` finds.
fn find_cause(program: &Program<'_>, slot: Slot) -> Option<(Slot, String)> {
    let analysis = program.analysis;
    let setters = analysis.setters();
    if let Some(&setter) = setters.iter().find(|&&setter| analysis.is_unpredictable(setter)) {
        let name = program.name(setter);
        let (target, _) = analysis.accesses(setter).write.as_deref()?;
        let cause = if target.certainty == Certainty::Guessed {
            format!("the target of {name} depends on code that F writes")
        } else {
            format!("{name} may create an S or F cell, which could write anywhere")
        };
        return Some((setter, cause));
    }
    // The nearest cause comes first: a write to a cell that this one reads, and then one to any code.
    let upstream = analysis.read_graph().postorder([slot]);
    let writes = unfollowed_writes(program, &setters);
    for victim in upstream.into_iter().rev().chain(program.code_slots()) {
        let coord = program.coord(victim);
        for (setter, region) in &writes {
            if coord == Coord::ORIGIN || !region.contains(coord) {
                continue;
            }
            let name = program.name(*setter);
            let cause = match region {
                _ if program.marker(*setter) == Some(Marker::Formula) => {
                    format!("{name} may store any code in {coord}")
                }
                Region::Span(line, _) if analysis.body(victim).is_some() => {
                    format!("{name} writes to a computed place in {line}, which may be {coord}")
                }
                Region::Area(_) => {
                    format!(
                        "both halves of the target of {name} are computed, so it may be {coord}"
                    )
                }
                Region::Span(..) | Region::Point(_) => continue,
            };
            return Some((*setter, cause));
        }
    }
    None
}

/// The first few targets of F that are no switches, and computed targets of S.
fn unfollowed_writes(program: &Program<'_>, setters: &[Slot]) -> Vec<(Slot, Region)> {
    let analysis = program.analysis;
    let is_switch =
        |coord| analysis.slots().at(coord).is_some_and(|it| analysis.switches().contains_key(&it));
    let mut writes: Vec<(Slot, Region)> = Vec::new();
    for &setter in setters {
        let writes_code = program.marker(setter) == Some(Marker::Formula);
        for region in analysis.accesses(setter).targets() {
            let is_followed = region.point().is_some_and(|coord| !writes_code || is_switch(coord));
            let is_new = writes.iter().all(|(_, known)| *known != region);
            if !is_followed && is_new && writes.len() < MOST_WRITES {
                writes.push((setter, region));
            }
        }
    }
    writes
}
