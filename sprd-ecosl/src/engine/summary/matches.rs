//! The positions at which a group has a key.

use std::cell::RefMut;
use std::ops::Range;

use foldhash::HashMap;

use super::keys::{EMPTY, Keys};
use super::numbers::{Member, Total};
use super::totals::{Pair, Totals};
use super::tracking::Stamp;
use super::{Summaries, Tracked};
use crate::engine::meter::{self, Charge};
use crate::engine::sheet::Sheet;
use crate::engine::stop::Result;
use crate::engine::value::{Group, Key, Value};

/// The most groups whose totals are kept beside one group of keys.
const MAX_TOTALS: usize = 256;

pub(in crate::engine) struct Matches(Found);

enum Found {
    /// Runs of positions in order, since the empty members that a blank key matches may be countless.
    Searched {
        group: Group,
        runs: Vec<Range<u64>>,
        is_blank: bool,
        _charge: Charge,
    },
    Indexed(Indexed),
}

struct Indexed {
    tracked: Tracked,
    classes: Vec<u32>,
}

impl Indexed {
    fn keys(&self) -> RefMut<'_, Keys> {
        let kept = self.tracked.facets().keys.borrow_mut();
        RefMut::map(kept, |kept| kept.made().expect("the classes have just been found in it"))
    }

    /// The positions that match for lying below the last row.
    fn tail(&self) -> Range<u64> {
        let length = self.tracked.group.len();
        if self.classes.contains(&EMPTY) {
            self.tracked.extent.into()..length
        } else {
            length..length
        }
    }

    fn total(&self, summed: &Tracked, sheet: &Sheet) -> Option<Total> {
        let mut keys = self.keys();
        let witness = summed.witness();
        let known = keys.totals.iter().position(|totals| totals.summed.ptr_eq(&witness));
        let mut totals =
            known.map_or_else(|| Totals::new(witness), |at| keys.totals.swap_remove(at));
        let class_of = |position: u32| keys.class_of(position.into());
        let pair = Pair { keys: &self.tracked, summed, classes: keys.classes(), class_of };
        totals.update(&pair, sheet).ok()?;
        let total = Some(totals.of(&self.classes)).filter(|total| !total.sum.has_overflowed())?;
        keys.totals.retain(|totals| totals.summed.strong_count() > 0);
        keys.totals.truncate(MAX_TOTALS - 1);
        keys.totals.push(totals);
        Some(total)
    }
}

impl Matches {
    pub(super) fn indexed(tracked: Tracked, classes: Vec<u32>) -> Matches {
        Matches(Found::Indexed(Indexed { tracked, classes }))
    }

    pub(super) fn search(group: &Group, key: Key, sheet: &Sheet) -> Result<Matches> {
        let is_blank = key.is_blank();
        let mut runs = Vec::<Range<u64>>::new();
        let mut charge = Charge::default();
        let mut include = |run: Range<u64>| {
            match runs.last_mut() {
                Some(last) if last.end == run.start => last.end = run.end,
                _ if run.is_empty() => {}
                _ => charge.push(&mut runs, run)?,
            }
            Ok(())
        };
        let mut next = 0;
        sheet.for_each_member(group, |entry| {
            if is_blank {
                include(next..entry.index)?;
            }
            next = entry.index + 1;
            if entry.value.trimmed_key().matches(key) { include(entry.index..next) } else { Ok(()) }
        })?;
        if is_blank {
            include(next..group.len())?;
        }
        Ok(Matches(Found::Searched { group: group.clone(), runs, is_blank, _charge: charge }))
    }

    pub fn count(&self) -> u64 {
        match &self.0 {
            Found::Searched { runs, .. } => runs.iter().map(|run| run.end - run.start).sum(),
            Found::Indexed(indexed) => {
                let keys = indexed.keys();
                let listed: u64 =
                    indexed.classes.iter().map(|&class| u64::from(keys.count(class))).sum();
                listed + (indexed.tail().end - indexed.tail().start)
            }
        }
    }

    pub fn first(&self) -> Result<Option<u64>> {
        let indexed = match &self.0 {
            Found::Searched { runs, .. } => return Ok(runs.first().map(|run| run.start)),
            Found::Indexed(indexed) => indexed,
        };
        let mut first = indexed.tail().next();
        for &class in &indexed.classes {
            first = first.into_iter().chain(indexed.keys().first(class)?.map(u64::from)).min();
        }
        Ok(first)
    }

    pub fn contains(&self, position: u64) -> bool {
        match &self.0 {
            Found::Searched { runs, .. } => {
                let run = runs.get(runs.partition_point(|run| run.end <= position));
                run.is_some_and(|run| run.contains(&position))
            }
            Found::Indexed(indexed) => indexed.classes.contains(&indexed.keys().class_of(position)),
        }
    }

    /// All of them, in order.
    fn positions(&self, charge: &mut Charge) -> Result<Vec<u64>> {
        meter::allow_cells(self.count())?;
        let mut positions = Vec::new();
        charge.reserve(&mut positions, self.count() as usize)?;
        match &self.0 {
            Found::Searched { runs, .. } => positions.extend(runs.iter().cloned().flatten()),
            Found::Indexed(indexed) => {
                for &class in &indexed.classes {
                    positions.extend(indexed.keys().members(class)?.map(u64::from));
                }
                positions.sort();
                positions.extend(indexed.tail());
            }
        }
        Ok(positions)
    }

    /// Two spellings, among the key's and its matches', that may be different codes.
    pub fn merged(&self, key: &Value, sheet: &Sheet) -> Option<[Value; 2]> {
        let mut spellings = vec![key.clone()];
        let mut meet = |value: &Value| {
            if let Some(other) = spellings.iter().find(|other| other.may_be_another_code(value)) {
                return Some([other.clone(), value.clone()]);
            }
            if spellings.iter().all(|other| other.spelling() != value.spelling()) {
                spellings.push(value.clone());
            }
            None
        };
        match &self.0 {
            Found::Searched { is_blank: true, .. } => None,
            Found::Searched { group, runs, .. } => runs
                .iter()
                .cloned()
                .flatten()
                .find_map(|position| meet(&sheet.value_at(group, position))),
            Found::Indexed(indexed) => {
                let keys = indexed.keys();
                indexed.classes.iter().rev().find_map(|&class| meet(keys.value(class)))
            }
        }
    }

    /// The total of another group's members at these positions.
    pub fn total(&self, summed: &Group, summaries: &mut Summaries, sheet: &Sheet) -> Result<Total> {
        if let Found::Indexed(indexed) = &self.0
            && let Some(total) =
                summaries.track(summed, sheet).and_then(|it| indexed.total(&it, sheet))
        {
            return Ok(total);
        }
        let mut total = Total::default();
        if let Found::Searched { runs, is_blank: false, .. } = &self.0 {
            for position in runs.iter().cloned().flatten() {
                total.add(Member::of(&sheet.value_at(summed, position)));
            }
            return Ok(total);
        }
        sheet.for_each_member(summed, |entry| {
            if self.contains(entry.index) {
                total.add(Member::of(&entry.value));
            }
            Ok(())
        })?;
        Ok(total)
    }
}

/// The larger results of `where`. To give the same group again is to keep what is known of it.
#[derive(Default)]
pub(in crate::engine) struct Selections {
    known: HashMap<Question, Group>,
    members: u64,
}

/// The group that is selected from, and for each condition the group of keys, its version and the matching classes.
type Question = (Stamp, Vec<(Stamp, u64, Vec<u32>)>);

impl Selections {
    const FEWEST_CANDIDATES: u64 = 16;

    /// A group's members at the positions that all conditions have. There is at least one condition.
    pub fn select(
        &mut self,
        group: &Group,
        conditions: &[Matches],
        summaries: &mut Summaries,
        sheet: &Sheet,
    ) -> Result<Group> {
        let rarest = conditions.iter().min_by_key(|it| it.count()).expect("there is a condition");
        let mut question = None;
        if rarest.count() >= Selections::FEWEST_CANDIDATES {
            let identify = |condition: &Matches| match &condition.0 {
                Found::Indexed(it) => {
                    Some((it.tracked.stamp(), it.keys().version, it.classes.clone()))
                }
                Found::Searched { .. } => None,
            };
            let stamp = summaries.track(group, sheet).map(|tracked| tracked.stamp());
            question = stamp.zip(conditions.iter().map(identify).collect());
        }
        if let Some(known) = question.as_ref().and_then(|question| self.known.get(question)) {
            return Ok(known.clone());
        }
        let mut selected = Group::default();
        for position in rarest.positions(&mut Charge::default())? {
            if conditions.iter().all(|condition| condition.contains(position)) {
                selected.push(group.item(position))?;
            }
        }
        if let Some(question) = question {
            self.members += selected.len() + 1;
            if self.members > 2 * sheet.most_cells() as u64 + 4 * group.parts().len() as u64 {
                *self = Selections::default();
            }
            self.known.insert(question, selected.clone());
        }
        Ok(selected)
    }
}
