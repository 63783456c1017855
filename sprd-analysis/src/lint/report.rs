//! From findings to warnings: one for each mistake, however often it was filled down.

use std::collections::{HashMap, HashSet};
use std::mem::replace;
use std::ops::Range;

use super::{Finding, Program, Standing, Warning};
use crate::ir::Slot;

pub(super) fn select(program: &Program<'_>, mut findings: Vec<Finding>) -> Vec<Warning> {
    let entries = &program.sheet.entries;
    findings.sort_by_key(|finding| (entries[finding.slot].line.start, *finding.tokens.end()));
    let mut blamed = HashSet::new();
    findings.retain(|finding| match finding.standing {
        Standing::OnceFor(slot) | Standing::LastResort(slot) => blamed.insert(slot),
        Standing::Always | Standing::UnlessAtEdge => true,
    });

    let mut groups = group(program, findings);
    if groups.iter().any(|group| group.first.standing == Standing::UnlessAtEdge) {
        let mut copies: HashMap<&str, usize> = HashMap::new();
        for slot in (0..entries.len()).filter(|&slot| program.analysis.body(slot).is_some()) {
            *copies.entry(Layout::of(program, slot).text).or_default() += 1;
        }
        groups.retain(|group| {
            group.first.standing != Standing::UnlessAtEdge || group.cells == copies[group.text]
        });
    }
    let is_last_resort =
        |group: &Group<'_>| matches!(group.first.standing, Standing::LastResort(_));
    if !groups.iter().all(is_last_resort) {
        groups.retain(|group| !is_last_resort(group));
    }
    groups.into_iter().map(|group| group.warning(program)).collect()
}

/// The findings at one token of the cells that have one formula.
struct Group<'a> {
    first: Finding,
    span: Range<usize>,
    text: &'a str,
    cells: usize,
    last: Slot,
}

impl Group<'_> {
    fn warning(self, program: &Program<'_>) -> Warning {
        let Finding { slot, cause, fix, .. } = self.first;
        let cause = format!("in {}, {cause}", program.name(slot));
        Warning { span: self.span, cause, fix, repeats: self.cells - 1 }
    }
}

fn group<'a>(program: &Program<'a>, findings: Vec<Finding>) -> Vec<Group<'a>> {
    let (mut groups, mut numbers) = (Vec::<Group<'a>>::new(), HashMap::new());
    let (mut formulas, mut findings) = (HashMap::new(), findings.into_iter().peekable());
    while let Some(slot) = findings.peek().map(|finding| finding.slot) {
        let Layout { spans, text } = Layout::of(program, slot);
        let formula = *formulas.entry(text).or_insert(slot);
        while let Some(finding) = findings.next_if(|finding| finding.slot == slot) {
            let (first, last) = finding.tokens.clone().into_inner();
            let number = *numbers.entry((formula, last)).or_insert(groups.len());
            match groups.get_mut(number) {
                Some(group) => group.cells += usize::from(replace(&mut group.last, slot) != slot),
                None => {
                    let span = spans[first].start..spans[last].end;
                    groups.push(Group { first: finding, span, text, cells: 1, last: slot });
                }
            }
        }
    }
    groups
}

/// Where a cell's tokens are in the source.
struct Layout<'a> {
    spans: Vec<Range<usize>>,
    /// From the first to the last.
    text: &'a str,
}

impl<'a> Layout<'a> {
    fn of(program: &Program<'a>, slot: Slot) -> Layout<'a> {
        let spans = program.sheet.token_spans(&program.sheet.entries[slot]);
        let extent =
            spans.first().zip(spans.last()).map_or(0..0, |(first, last)| first.start..last.end);
        Layout { spans, text: &program.sheet.source[extent] }
    }
}
