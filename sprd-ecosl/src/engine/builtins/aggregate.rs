//! Functions over the numbers in groups.

use std::cmp::Ordering;

use crate::engine::machine::{Concern, Machine};
use crate::engine::number::{Number, Sum};
use crate::engine::operators::Term;
use crate::engine::stop::Result;
use crate::engine::summary::Member;
use crate::engine::value::{Group, Item, Operand};
use crate::report::Span;

/// Warns of the first string with digits among the members at the positions that `counts`.
pub(super) fn warn_of_suspect(
    group: &Group,
    counts: impl Fn(u64) -> bool,
    machine: &mut Machine,
    at: Span,
) -> Result<()> {
    if !machine.is_first(Concern::SkippedDigits, at) {
        return Ok(());
    }
    let suspect = machine.sheet.find_member(group, |entry| {
        counts(entry.index) && matches!(Member::of(&entry.value), Member::Suspect)
    });
    let Some(suspect) = suspect else { return Ok(()) };
    machine.warn(
        suspect
            .blame(|text| format!("skipped {text}, which has digits but is not a number"))
            .at(at),
    )
}

pub(super) fn sum(groups: &[Operand], machine: &mut Machine, at: Span) -> Result<Sum> {
    let mut sum = Sum::default();
    for group in groups.iter().map(Group::of) {
        let total = machine.summaries.total(&group, &machine.sheet)?;
        sum.merge(&total.sum);
        if total.suspects > 0 {
            warn_of_suspect(&group, |_| true, machine, at)?;
        }
    }
    Ok(sum)
}

/// The first number that no other lies on that side of.
pub(super) fn extreme(
    groups: &[Operand],
    side: Ordering,
    machine: &mut Machine,
    at: Span,
) -> Result<Option<Number>> {
    let mut best = None;
    for operand in groups {
        let mut own = operand.as_number();
        if own.is_none() {
            let group = Group::of(operand);
            let has_suspects;
            (own, has_suspects) = machine.summaries.extreme(&group, side, &machine.sheet)?;
            if has_suspects {
                warn_of_suspect(&group, |_| true, machine, at)?;
            }
        }
        best = own.filter(|own| own.beats(best, side)).or(best);
    }
    Ok(best)
}

pub(super) fn numbers(group: &Group, machine: &mut Machine, at: Span) -> Result<Group> {
    let mut numbers = Group::default();
    let mut has_suspects = false;
    machine.sheet.for_each_member(group, |entry| {
        match Member::of(&entry.value) {
            Member::Number(_) => {
                numbers.push(entry.cell.map_or(Item::Value(&entry.value), Item::Cell))?
            }
            Member::Suspect => has_suspects = true,
            Member::Empty | Member::Other => {}
        }
        Ok(())
    })?;
    if has_suspects {
        warn_of_suspect(group, |_| true, machine, at)?;
    }
    Ok(numbers)
}

pub(super) fn count(groups: &[Operand], machine: &mut Machine) -> Result<Number> {
    let mut count = 0;
    for group in groups {
        count += machine.summaries.count(&Group::of(group), &machine.sheet)?;
    }
    Ok(Number::count(count))
}
