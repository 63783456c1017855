//! The answers of `sumif` and `countif` for every key at once.
//!
//! `for (k = unique(keys)) sumif(keys, k, g)` is how totals by category are written. One pass in the order of the rows
//! serves all its calls, which would otherwise take time for rows times categories.

use std::mem::discriminant;

use super::aggregate::{Sieve, Sum};
use super::familiar::{Familiar, in_batches};
use super::index::Buckets;
use crate::engine::meter::Charge;
use crate::engine::sheet::{Position, Sheet};
use crate::engine::stop::Result;
use crate::engine::value::{Cursor, Entry, Group, Key, Value};

/// What the matches of a key add up to. It fills one line of the processor's cache.
#[derive(Default)]
#[repr(align(64))]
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
    /// A key of each class.
    keys: Vec<Value>,
    totals: Vec<Total>,
    buckets: Buckets,
    charge: Charge,
}

impl Totals {
    /// `summed`, if there is one, is as long as `keys`.
    pub fn new(keys: &Group, summed: Option<&Group>, sheet: &Sheet) -> Result<Totals> {
        let (mut all, mut cursor) = (Totals::default(), Cursor::default());
        let mut familiar = Familiar::default();
        in_batches(keys, sheet, |batch| {
            let classes =
                batch.iter().zip(familiar.recall(batch)).map(|(Entry { value, .. }, known)| {
                    known.map_or_else(
                        || all.class_of(value).inspect(|&class| familiar.learn(value, class)),
                        Ok,
                    )
                });
            let classes = classes.collect::<Result<Vec<u32>>>()?;
            classes.iter().for_each(|&class| all.totals[class as usize].count += 1);
            let Some(summed) = summed else { return Ok(()) };
            for (entry, class) in batch.iter().zip(classes) {
                let member = summed.item(&mut cursor, entry.index);
                all.totals[class as usize].add(&member.read(sheet), member.cell());
            }
            Ok(())
        })?;
        Ok(all)
    }

    fn class_of(&mut self, value: &Value) -> Result<u32> {
        let key = value.trimmed_key();
        let is_alike = |&class: &u64| {
            let other = self.keys[class as usize].trimmed_key();
            discriminant(&other.view) == discriminant(&key.view)
                && other.equals(key)
                && other.value.spelling() == value.spelling()
        };
        if let Some(class) = self.buckets.candidates(key).find(is_alike) {
            return Ok(class as u32);
        }
        let class = self.keys.len();
        // It fails before there are more classes than 32 bits can number.
        self.buckets.insert(key, class as u64)?;
        self.charge.push(&mut self.keys, value.clone())?;
        self.charge.push(&mut self.totals, Total::default())?;
        Ok(class as u32)
    }

    pub fn of(&self, key: Key) -> Total {
        let classes = self.buckets.candidates(key).map(|class| class as usize);
        let mut all = Total::default();
        for class in classes.filter(|&class| self.keys[class].trimmed_key().equals(key)) {
            let total = &self.totals[class];
            all.count += total.count;
            all.sum.merge(total.sum);
            all.sieve.merge(&total.sieve);
        }
        all
    }
}
