//! From findings to warnings: one for each mistake, however often it was filled down.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::finding::{Finding, Policy};
use super::fix::Fix;
use super::program::Program;
use crate::ir::Slot;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The bytes of source at fault.
    pub span: Range<usize>,
    pub cause: String,
    pub help: String,
    /// The edits that the help names. They are alternatives, the likeliest first, and mend only this cell.
    pub fixes: Vec<Fix>,
    /// How many more cells have the same formula with the same fault.
    pub repeats: usize,
}

pub(super) fn select<'a>(program: &Program<'a>, mut findings: Vec<Finding>) -> Vec<Group<'a>> {
    let entries = &program.sheet.entries;
    findings.sort_by_key(|finding| (entries[finding.slot].line.start, finding.token));
    let mut blamed = HashSet::new();
    findings.retain(|finding| match finding.policy {
        Policy::OnceFor(_) | Policy::LastResort(_) => blamed.insert(finding.policy),
        Policy::Always | Policy::UnlessAtEdge => true,
    });

    let mut groups = group(program, findings);
    if groups.iter().any(Group::may_be_edge) {
        let copies = count_copies(program);
        groups.retain(|group| !group.may_be_edge() || group.cells == copies[group.formula]);
    }
    if !groups.iter().all(Group::is_last_resort) {
        groups.retain(|group| !group.is_last_resort());
    }
    groups
}

/// The findings at one token of the cells that have one formula.
pub(super) struct Group<'a> {
    first: Finding,
    formula: &'a str,
    cells: usize,
    last_cell: Slot,
}

impl Group<'_> {
    fn may_be_edge(&self) -> bool {
        self.first.policy == Policy::UnlessAtEdge
    }

    fn is_last_resort(&self) -> bool {
        matches!(self.first.policy, Policy::LastResort(_))
    }

    /// The first of its cells.
    pub fn slot(&self) -> Slot {
        self.first.slot
    }

    pub fn into_warning(self, program: &Program<'_>) -> Warning {
        let Finding { slot, span, cause, help, fixes, .. } = self.first;
        let cause = format!("in {}, {cause}", program.name(slot));
        Warning { span, cause, help, fixes, repeats: self.cells - 1 }
    }
}

/// The findings of each cell must be next to each other.
fn group<'a>(program: &Program<'a>, findings: Vec<Finding>) -> Vec<Group<'a>> {
    let mut groups: Vec<Group<'a>> = Vec::new();
    // A formula may be long, so it is hashed once for each cell, and is then known by the first cell that has it.
    let mut first_cells: HashMap<&str, Slot> = HashMap::new();
    let mut indices: HashMap<(Slot, usize), usize> = HashMap::new();
    let mut findings = findings.into_iter().peekable();
    while let Some(slot) = findings.peek().map(|finding| finding.slot) {
        let formula = formula_text(program, slot);
        let first_cell = *first_cells.entry(formula).or_insert(slot);
        while let Some(finding) = findings.next_if(|finding| finding.slot == slot) {
            let index = *indices.entry((first_cell, finding.token)).or_insert(groups.len());
            match groups.get_mut(index) {
                None => groups.push(Group { first: finding, formula, cells: 1, last_cell: slot }),
                Some(group) if group.last_cell != slot => {
                    group.cells += 1;
                    group.last_cell = slot;
                }
                Some(_) => {}
            }
        }
    }
    groups
}

/// How many cells have each formula.
fn count_copies<'a>(program: &Program<'a>) -> HashMap<&'a str, usize> {
    let mut copies = HashMap::new();
    for slot in program.source_slots() {
        if program.code(slot).is_some() {
            *copies.entry(formula_text(program, slot)).or_default() += 1;
        }
    }
    copies
}

fn formula_text<'a>(program: &Program<'a>, slot: Slot) -> &'a str {
    &program.sheet.source[program.formula_span(slot)]
}
