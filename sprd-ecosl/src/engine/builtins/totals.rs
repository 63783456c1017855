//! The answers of `sumif` and `countif` for every key at once.
//!
//! `for (k = unique(keys)) sumif(keys, k, g)` is how totals by category are written. One pass in the order of the rows
//! serves all its calls, which would otherwise take time for rows times categories.

use std::mem::discriminant;

use super::aggregate::{Sieve, Sum};
use super::index::{Buckets, Familiar};
use crate::engine::meter::Charge;
use crate::engine::sheet::{Position, Sheet};
use crate::engine::stop::Result;
use crate::engine::value::{Cursor, Group, Key, Value};

/// What the matches of a key add up to.
#[derive(Default)]
pub(super) struct Total {
    pub count: u64,
    pub sum: Sum,
    pub sieve: Sieve,
}

impl Total {
    /// Adds the member that stands beside a match.
    #[inline]
    pub fn add(&mut self, value: &Value, cell: Option<Position>) {
        if let Some(number) = self.sieve.pass(value, cell) {
            self.sum.add(number);
        }
    }
}

/// A total for each class of keys that no comparison tells apart. `7` and `07` are two classes, which `7` both equals.
#[derive(Default)]
pub(super) struct Totals {
    classes: Vec<(Value, Total)>,
    buckets: Buckets,
    charge: Charge,
}

impl Totals {
    /// `summed`, if there is one, is as long as `keys`.
    pub fn new(keys: &Group, summed: Option<&Group>, sheet: &Sheet) -> Result<Totals> {
        let (mut totals, mut cursor) = (Totals::default(), Cursor::default());
        let mut familiar = Familiar::default();
        keys.for_each_filled(sheet, |entry| {
            let class = familiar.recall(&entry.value, || totals.class_of(&entry.value))?;
            let total = &mut totals.classes[class as usize].1;
            total.count += 1;
            if let Some(member) = summed.map(|group| group.item(&mut cursor, entry.index)) {
                total.add(&member.read(sheet), member.cell());
            }
            Ok(())
        })?;
        Ok(totals)
    }

    fn class_of(&mut self, value: &Value) -> Result<u32> {
        let key = value.trimmed_key();
        let is_alike = |&class: &u64| {
            let other = self.classes[class as usize].0.trimmed_key();
            discriminant(&other.view) == discriminant(&key.view)
                && other.equals(key)
                && other.value.spelling() == value.spelling()
        };
        if let Some(class) = self.buckets.candidates(key).find(is_alike) {
            return Ok(class as u32);
        }
        let class = self.classes.len();
        // It fails before there are more classes than 32 bits can number.
        self.buckets.insert(key, class as u64)?;
        self.charge.push(&mut self.classes, (value.clone(), Total::default()))?;
        Ok(class as u32)
    }

    pub fn of(&self, key: Key) -> Total {
        let classes = self.buckets.candidates(key).map(|class| &self.classes[class as usize]);
        let mut all = Total::default();
        for (_, total) in classes.filter(|(own, _)| own.trimmed_key().equals(key)) {
            all.count += total.count;
            all.sum.merge(total.sum);
            all.sieve.merge(&total.sieve);
        }
        all
    }
}
