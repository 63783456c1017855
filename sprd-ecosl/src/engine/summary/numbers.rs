//! The count, the sum and the extremes of a group.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::tracking::{Changes, Facet};
use crate::engine::csv::field;
use crate::engine::meter::Charge;
use crate::engine::number::{Number, Sum};
use crate::engine::stop::Result;
use crate::engine::value::{Value, View};

/// What a member is to a function over numbers.
#[derive(Clone, Copy)]
pub(in crate::engine) enum Member {
    Empty,
    Number(Number),
    /// A string with a digit, which may have been meant as a number.
    Suspect,
    Other,
}

impl Member {
    #[inline(always)]
    pub fn of(value: &Value) -> Member {
        if let Value::Field(mark, index, table) = value
            && let Some(number) = field::plain_number(table.bytes(*index), *mark)
        {
            return Member::Number(number);
        }
        match value.view() {
            View::Number(number) => Member::Number(number),
            View::Empty => Member::Empty,
            View::Text(text) if text.contains(is_digit) => Member::Suspect,
            _ => Member::Other,
        }
    }
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
        || (character.is_numeric()
            && character.general_category() == GeneralCategory::DecimalNumber)
}

#[derive(Clone, Default)]
pub(in crate::engine) struct Total {
    pub sum: Sum,
    pub suspects: u64,
}

impl Total {
    #[inline(always)]
    pub fn add(&mut self, member: Member) {
        match member {
            Member::Number(number) => self.sum.add(number),
            Member::Suspect => self.suspects += 1,
            Member::Empty | Member::Other => {}
        }
    }

    pub fn remove(&mut self, member: Member) {
        match member {
            Member::Number(number) => self.sum.remove(number),
            Member::Suspect => self.suspects -= 1,
            Member::Empty | Member::Other => {}
        }
    }

    pub fn merge(&mut self, other: &Total) {
        self.sum.merge(&other.sum);
        self.suspects += other.suspects;
    }
}

#[derive(Default)]
pub(super) struct Numbers {
    members: Vec<Member>,
    pub filled: u64,
    pub total: Total,
    extremes: Extremes,
    charge: Charge,
}

enum Extremes {
    /// Enough for as long as neither is overwritten.
    Running {
        least: Option<Number>,
        greatest: Option<Number>,
    },
    Unknown,
    Ranked(BTreeSet<Ranked>),
}

impl Default for Extremes {
    fn default() -> Extremes {
        Extremes::Running { least: None, greatest: None }
    }
}

/// A number and its member.
#[derive(PartialEq)]
struct Ranked(Number, u32);

impl Eq for Ranked {}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Ranked) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Ranked {
    fn cmp(&self, other: &Ranked) -> Ordering {
        self.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal).then(self.1.cmp(&other.1))
    }
}

impl Facet for Numbers {
    fn update(&mut self, changes: &Changes, read: impl Fn(u32) -> Value) -> Result<()> {
        for &index in &changes.written {
            let member = Member::of(&read(index));
            let before = std::mem::replace(&mut self.members[index as usize], member);
            self.remove(index, before);
            self.add(index, member);
        }
        self.charge.reserve(&mut self.members, changes.added.len())?;
        for index in changes.added.clone() {
            let member = Member::of(&read(index));
            self.members.push(member);
            self.add(index, member);
        }
        Ok(())
    }

    fn is_worn(&self) -> bool {
        self.total.sum.has_overflowed()
    }
}

impl Numbers {
    #[inline]
    fn add(&mut self, index: u32, member: Member) {
        self.filled += u64::from(!matches!(member, Member::Empty));
        self.total.add(member);
        let Member::Number(number) = member else { return };
        match &mut self.extremes {
            Extremes::Running { least, greatest } => {
                if number.beats(*least, Ordering::Less) {
                    *least = Some(number);
                }
                if number.beats(*greatest, Ordering::Greater) {
                    *greatest = Some(number);
                }
            }
            Extremes::Unknown => {}
            Extremes::Ranked(all) => drop(all.insert(Ranked(number, index))),
        }
    }

    fn remove(&mut self, index: u32, member: Member) {
        self.filled -= u64::from(!matches!(member, Member::Empty));
        self.total.remove(member);
        let Member::Number(number) = member else { return };
        match &mut self.extremes {
            Extremes::Running { least, greatest }
                if [*least, *greatest].contains(&Some(number)) =>
            {
                self.extremes = Extremes::Unknown;
            }
            Extremes::Running { .. } | Extremes::Unknown => {}
            Extremes::Ranked(all) => drop(all.remove(&Ranked(number, index))),
        }
    }

    pub fn extreme(&mut self, side: Ordering) -> Result<Option<Number>> {
        Ok(match &self.extremes {
            Extremes::Running { least, .. } if side.is_lt() => *least,
            Extremes::Running { greatest, .. } => *greatest,
            Extremes::Ranked(all) if side.is_lt() => all.first().map(|least| least.0),
            Extremes::Ranked(all) => {
                let first_equal = |last: &Ranked| all.range(Ranked(last.0, 0)..).next();
                all.last().and_then(first_equal).map(|greatest| greatest.0)
            }
            Extremes::Unknown => {
                self.charge.add_bytes(2 * self.members.len() * size_of::<Ranked>())?;
                let ranked = (0..).zip(&self.members).filter_map(|(index, member)| match member {
                    Member::Number(number) => Some(Ranked(*number, index)),
                    _ => None,
                });
                self.extremes = Extremes::Ranked(ranked.collect());
                return self.extreme(side);
            }
        })
    }
}
