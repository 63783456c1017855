//! The answers of `sumif` for every key at once.
//!
//! `for (k = unique(keys)) sumif(keys, k, g)` is how totals by category are written. One pass in the order of the rows
//! serves all its calls, which would otherwise take time for rows times categories.

use std::any::Any;
use std::rc::Weak;

use super::numbers::{Member, Total};
use super::tracking::{BATCH, Progress, Tracked};
use crate::engine::meter::Charge;
use crate::engine::sheet::Sheet;
use crate::engine::stop::Result;

/// The total of one group's members beside each class of another's.
pub(super) struct Totals {
    /// The record of the summed group.
    pub summed: Weak<dyn Any>,
    key_progress: Progress,
    summed_progress: Progress,
    by_class: Vec<Total>,
    /// What each position has added, and to which class. They are kept only once a cell has been seen to change.
    terms: Option<Vec<(u32, Member)>>,
    positions: u32,
    charge: Charge,
}

/// The two groups, and the class of each key.
pub(super) struct Pair<'a, F, C> {
    pub keys: &'a Tracked<F>,
    pub summed: &'a Tracked<F>,
    pub classes: usize,
    pub class_of: C,
}

impl Totals {
    pub fn new(summed: Weak<dyn Any>) -> Totals {
        Totals {
            summed,
            key_progress: Progress::default(),
            summed_progress: Progress::default(),
            by_class: Vec::new(),
            terms: None,
            positions: 0,
            charge: Charge::default(),
        }
    }

    pub fn update<F: 'static>(
        &mut self,
        pair: &Pair<F, impl Fn(u32) -> u32>,
        sheet: &Sheet,
    ) -> Result<()> {
        let mut written = Vec::new();
        let of_keys = pair.keys.catch_up(&mut self.key_progress, sheet);
        let of_summed = pair.summed.catch_up(&mut self.summed_progress, sheet);
        let is_followed = of_keys.is_some() && of_summed.is_some();
        if let Some(of_keys) = of_keys {
            // Keys that lay below the last row were taken as empty.
            let newly_in_reach = of_keys.added.start..of_keys.added.end.min(self.positions);
            written.extend(of_keys.written.into_iter().chain(newly_in_reach));
        }
        written.extend(of_summed.into_iter().flat_map(|changes| changes.written));
        written.retain(|&position| position < self.positions);
        if !is_followed || (self.terms.is_none() && !written.is_empty()) {
            self.by_class.clear();
            self.terms.get_or_insert_default().clear();
            self.positions = 0;
            written.clear();
        }

        let more_classes = pair.classes - self.by_class.len();
        self.charge.reserve(&mut self.by_class, more_classes)?;
        self.by_class.resize_with(pair.classes, Total::default);
        let term = |position: u32| {
            (
                (pair.class_of)(position),
                Member::of(&sheet.value_at(&pair.summed.group, position.into())),
            )
        };
        let added = self.positions..pair.summed.extent;
        self.positions = pair.summed.extent;
        if let Some(terms) = &mut self.terms {
            self.charge.reserve(terms, added.len())?;
            for position in written {
                let (class, member) = term(position);
                let (old_class, old) =
                    std::mem::replace(&mut terms[position as usize], (class, member));
                self.by_class[old_class as usize].remove(old);
                self.by_class[class as usize].add(member);
            }
        }
        let mut batch = Vec::new();
        for start in added.clone().step_by(BATCH) {
            batch.clear();
            batch.extend((start..added.end).take(BATCH).map(term));
            for &(class, member) in &batch {
                self.by_class[class as usize].add(member);
            }
            if let Some(terms) = &mut self.terms {
                terms.extend(&batch);
            }
        }
        Ok(())
    }

    pub fn of(&self, classes: &[u32]) -> Total {
        let mut all = Total::default();
        for &class in classes {
            all.merge(&self.by_class[class as usize]);
        }
        all
    }
}
