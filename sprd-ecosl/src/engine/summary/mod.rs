//! What is known of a group, kept up to date as its cells change and as it grows.
//!
//! A loop may ask about the same large group in each pass. The first question is answered by reading the group. For
//! the second, a [`Facet`] is made that answers it at once. Before each later answer, the facet is told which members
//! are new, and which the sheet's journal shows to have been written. So a pass costs time for what it has changed.
//!
//! Every answer is the one that reading the group would give. Without the memory for a facet, the group is read.

mod buckets;
mod derived;
mod familiar;
mod keys;
mod matches;
mod numbers;
mod places;
mod totals;
mod tracking;

use std::cell::{RefCell, RefMut};
use std::cmp::Ordering;

pub(super) use self::derived::Derived;
pub(super) use self::keys::Distinct;
use self::keys::Keys;
pub(super) use self::matches::{Matches, Selections};
use self::numbers::Numbers;
pub(super) use self::numbers::{Member, Total};
pub(super) use self::tracking::extent;
use self::tracking::{Changes, Facet, Kept, Registry};
use super::meter::Charge;
use super::number::Number;
use super::sheet::Sheet;
use super::stop::Result;
use super::value::{Group, Key};

/// The facets of one group.
#[derive(Default)]
struct Facets {
    numbers: RefCell<Kept<Numbers>>,
    keys: RefCell<Kept<Keys>>,
}

type Tracked = tracking::Tracked<Facets>;

impl Tracked {
    fn numbers(&self, sheet: &Sheet) -> Option<RefMut<'_, Numbers>> {
        RefMut::filter_map(self.facets().numbers.borrow_mut(), |kept| kept.current(self, sheet))
            .ok()
    }

    fn keys(&self, sheet: &Sheet) -> Option<RefMut<'_, Keys>> {
        RefMut::filter_map(self.facets().keys.borrow_mut(), |kept| kept.current(self, sheet)).ok()
    }
}

#[derive(Default)]
pub(super) struct Summaries(Registry<Facets>);

impl Summaries {
    fn track(&mut self, group: &Group, sheet: &Sheet) -> Option<Tracked> {
        self.0.track(group, sheet)
    }

    /// The number of members that are not empty.
    pub fn count(&mut self, group: &Group, sheet: &Sheet) -> Result<u64> {
        if let Some(tracked) = self.track(group, sheet)
            && let Some(numbers) = tracked.numbers(sheet)
        {
            return Ok(numbers.filled);
        }
        let mut count = 0;
        sheet.for_each_member(group, |_| {
            count += 1;
            Ok(())
        })?;
        Ok(count)
    }

    pub fn total(&mut self, group: &Group, sheet: &Sheet) -> Result<Total> {
        if let Some(tracked) = self.track(group, sheet)
            && let Some(numbers) = tracked.numbers(sheet)
        {
            return Ok(numbers.total.clone());
        }
        let mut total = Total::default();
        sheet.for_each_member(group, |entry| {
            total.add(Member::of(&entry.value));
            Ok(())
        })?;
        Ok(total)
    }

    /// The first of the greatest or of the least numbers, and whether any member is a [`Member::Suspect`].
    pub fn extreme(
        &mut self,
        group: &Group,
        side: Ordering,
        sheet: &Sheet,
    ) -> Result<(Option<Number>, bool)> {
        if let Some(tracked) = self.track(group, sheet)
            && let Some(mut numbers) = tracked.numbers(sheet)
            && let Ok(extreme) = numbers.extreme(side)
        {
            return Ok((extreme, numbers.total.suspects > 0));
        }
        let mut extreme = None;
        let mut has_suspects = false;
        sheet.for_each_member(group, |entry| {
            match Member::of(&entry.value) {
                Member::Number(number) if number.beats(extreme, side) => extreme = Some(number),
                Member::Suspect => has_suspects = true,
                _ => {}
            }
            Ok(())
        })?;
        Ok((extreme, has_suspects))
    }

    /// The members that match a key.
    pub fn find(&mut self, group: &Group, key: Key, sheet: &Sheet) -> Result<Matches> {
        if let Some(tracked) = self.track(group, sheet)
            && let Some(classes) = tracked.keys(sheet).map(|keys| keys.matching(key))
        {
            return Ok(Matches::indexed(tracked, classes));
        }
        Matches::search(group, key, sheet)
    }

    pub fn distinct(&mut self, group: &Group, sheet: &Sheet) -> Result<Distinct> {
        if let Some(tracked) = self.track(group, sheet) {
            // Sorting the members into classes is the work in any case, and `sumif` often follows.
            tracked.facets().keys.borrow_mut().hasten();
            if let Some(keys) = tracked.keys(sheet) {
                return keys.distinct(|member| sheet.value_at(group, member.into()));
            }
        }
        let mut values = Vec::new();
        let mut charge = Charge::default();
        sheet.for_each_member(group, |entry| charge.push(&mut values, entry.value))?;
        let read = |member: u32| values[member as usize].clone();
        let mut keys = Keys::default();
        keys.update(&Changes::all(values.len())?, read)?;
        Ok(Distinct { has_empty: (values.len() as u64) < group.len(), ..keys.distinct(read)? })
    }
}
