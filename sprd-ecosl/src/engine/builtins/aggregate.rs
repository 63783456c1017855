//! Functions over the numbers in groups.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use crate::engine::machine::{Concern, Machine};
use crate::engine::sheet::Position;
use crate::engine::stop::Result;
use crate::engine::value::{Group, Item, Number, Operand, Value, View};
use crate::report::Span;

/// A running sum: exact for integers, and compensated for floats by Neumaier's method.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    count: u64,
    integers: i128,
    floats: Option<f64>,
    /// What rounding has taken from `floats`.
    lost: f64,
}

impl Sum {
    #[inline]
    pub fn add(&mut self, number: Number) {
        self.count += 1;
        match number {
            Number::Integer(integer) => self.integers += i128::from(integer),
            Number::Float(float) => self.add_float(float),
        }
    }

    #[inline]
    fn add_float(&mut self, float: f64) {
        let before = self.floats.unwrap_or(0.0);
        let after = before + float;
        let (larger, smaller) =
            if before.abs() >= float.abs() { (before, float) } else { (float, before) };
        self.lost += (larger - after) + smaller;
        self.floats = Some(after);
    }

    pub fn merge(&mut self, other: Sum) {
        self.count += other.count;
        self.integers += other.integers;
        self.lost += other.lost;
        other.floats.into_iter().for_each(|floats| self.add_float(floats));
    }

    pub fn total(mut self, at: Span) -> Result<Number> {
        if self.floats.is_none() {
            return Ok(Number::wide(self.integers));
        }
        let rounded = self.integers as f64;
        self.add_float(rounded);
        self.add_float((self.integers - rounded as i128) as f64);
        Number::finite(self.floats.unwrap_or(0.0) + self.lost, at)
    }

    pub fn mean(self, at: Span) -> Result<Option<Number>> {
        let total = self.total(at)?.to_f64();
        Ok((self.count > 0).then(|| Number::Float(total / self.count as f64)))
    }
}

/// Lets numbers through, and remembers the first string that may have been meant as one.
#[derive(Default)]
pub(super) struct Sieve {
    suspect: Option<Box<Operand>>,
}

impl Sieve {
    #[inline]
    pub fn pass(&mut self, value: &Value, cell: Option<Position>) -> Option<Number> {
        match value.view() {
            View::Number(number) => return Some(number),
            View::Text(text) if self.suspect.is_none() && text.contains(is_digit) => {
                self.suspect = Some(Box::new(Operand::of_member(value.clone(), cell)));
            }
            _ => {}
        }
        None
    }

    pub fn merge(&mut self, other: &Sieve) {
        self.suspect = self.suspect.take().or_else(|| other.suspect.clone());
    }

    pub fn finish(self, machine: &mut Machine, at: Span) -> Result<()> {
        let Some(suspect) = self.suspect else { return Ok(()) };
        machine.warn_once(Concern::SkippedDigits, at, || {
            suspect.blame(|text| format!("skipped {text}, which has digits but is not a number"))
        })
    }
}

fn is_digit(character: char) -> bool {
    character.is_numeric() && character.general_category() == GeneralCategory::DecimalNumber
}

fn for_each_number(
    groups: &[Operand],
    machine: &mut Machine,
    at: Span,
    mut visit: impl FnMut(Number, Item) -> Result<()>,
) -> Result<()> {
    let mut sieve = Sieve::default();
    for group in groups {
        Group::of(group).for_each_filled(&machine.sheet, |entry| {
            let item = entry.cell.map_or(Item::Value(&entry.value), Item::Cell);
            sieve.pass(&entry.value, entry.cell).map_or(Ok(()), |number| visit(number, item))
        })?;
    }
    sieve.finish(machine, at)
}

pub(super) fn sum(groups: &[Operand], machine: &mut Machine, at: Span) -> Result<Sum> {
    let mut sum = Sum::default();
    for_each_number(groups, machine, at, |number, _| {
        sum.add(number);
        Ok(())
    })?;
    Ok(sum)
}

/// The first number that no other `beats`.
pub(super) fn best(
    groups: &[Operand],
    beats: impl Fn(&Number, &Number) -> bool,
    machine: &mut Machine,
    at: Span,
) -> Result<Option<Number>> {
    let mut best = None;
    for_each_number(groups, machine, at, |number, _| {
        if best.is_none_or(|best| beats(&number, &best)) {
            best = Some(number);
        }
        Ok(())
    })?;
    Ok(best)
}

pub(super) fn numbers(groups: &[Operand], machine: &mut Machine, at: Span) -> Result<Group> {
    let mut numbers = Group::default();
    for_each_number(groups, machine, at, |_, member| numbers.push(member))?;
    Ok(numbers)
}

pub(super) fn count(groups: &[Operand], machine: &Machine) -> Result<Number> {
    let mut count = 0;
    for group in groups {
        Group::of(group).for_each_filled(&machine.sheet, |_| {
            count += 1;
            Ok(())
        })?;
    }
    Ok(Number::count(count))
}
