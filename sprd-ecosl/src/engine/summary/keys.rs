//! A group's members in classes that no key tells apart. `7` and `07` are two classes, which the key 7 both matches.

use std::collections::BTreeSet;
use std::mem::discriminant;
use std::ops::Range;

use super::buckets::Buckets;
use super::familiar::Familiar;
use super::totals::Totals;
use super::tracking::{BATCH, Changes, Facet};
use crate::engine::meter::Charge;
use crate::engine::stop::Result;
use crate::engine::value::{Group, Item, Key, Value, View, folded};

/// The class of the empty members.
pub(super) const EMPTY: u32 = 0;

#[derive(Default)]
pub(super) struct Keys {
    class_of: Vec<u32>,
    classes: Vec<Class>,
    buckets: Buckets,
    /// Each class and member, once somebody has needed a class's members.
    sorted: Option<BTreeSet<(u32, u32)>>,
    /// It changes whenever a member changes its class.
    pub version: u64,
    /// Whether two classes have had one hash, as those do that one key matches or that differ in case.
    has_relatives: bool,
    /// By class, for the groups that have been summed beside this one.
    pub totals: Vec<Totals>,
    charge: Charge,
}

struct Class {
    value: Value,
    count: u32,
    /// Its first member, or [`UNKNOWN`].
    first: u32,
}

const UNKNOWN: u32 = u32::MAX;

/// The result of `unique`, and what deserves a warning.
#[derive(Default)]
pub(in crate::engine) struct Distinct {
    pub values: Group,
    pub has_empty: bool,
    /// Two spellings of one number that may be different codes.
    pub merged: Option<[Value; 2]>,
    /// Two strings that differ only in case.
    pub split: Option<[Value; 2]>,
}

impl Facet for Keys {
    fn update(&mut self, changes: &Changes, read: impl Fn(u32) -> Value) -> Result<()> {
        if self.classes.is_empty() {
            self.classify(&Value::Empty)?;
        }
        for &member in &changes.written {
            let class = self.classify(&read(member))?;
            self.reassign(member, class);
        }
        self.charge.reserve(&mut self.class_of, changes.added.len())?;
        if changes.added.len() >= BATCH {
            return self.add_many(changes.added.clone(), read);
        }
        for member in changes.added.clone() {
            let class = self.classify(&read(member))?;
            self.append(class);
        }
        Ok(())
    }

    fn is_worn(&self) -> bool {
        self.classes.len() > 2 * self.class_of.len() + 64
    }
}

impl Keys {
    fn add_many(&mut self, members: Range<u32>, read: impl Fn(u32) -> Value) -> Result<()> {
        let mut familiar = Familiar::default();
        let mut values = Vec::new();
        for start in members.clone().step_by(BATCH) {
            values.clear();
            values.extend((start..members.end).take(BATCH).map(&read));
            let known = familiar.recall(&values);
            let strangers = values.iter().zip(&known).filter(|(_, known)| known.is_none());
            let keys: Vec<_> = strangers.map(|(value, _)| value.trimmed_key()).collect();
            let hashes: Vec<_> = keys.iter().map(|key| self.buckets.hash(key.view)).collect();
            self.buckets.prefetch(&hashes);
            let mut strangers = keys.into_iter().zip(hashes);
            for known in known {
                let class = match known {
                    Some(class) => class,
                    None => {
                        let (key, hash) = strangers.next().expect("each stranger has a key");
                        let class = self.classify_hashed(key, hash)?;
                        familiar.learn(key.value, class);
                        class
                    }
                };
                self.append(class);
            }
        }
        Ok(())
    }

    fn classify(&mut self, value: &Value) -> Result<u32> {
        let key = value.trimmed_key();
        self.classify_hashed(key, self.buckets.hash(key.view))
    }

    fn classify_hashed(&mut self, key: Key, hash: u32) -> Result<u32> {
        for class in self.buckets.with_hash(hash) {
            let other = self.classes[class as usize].value.trimmed_key();
            let is_alike = discriminant(&other.view) == discriminant(&key.view)
                && other.matches(key)
                && (matches!(key.view, View::Text(_))
                    || other.value.spelling() == key.value.spelling());
            if is_alike {
                return Ok(class);
            }
            self.has_relatives |= other.matches(key) || differ_in_case(other, key);
        }
        self.charge.push(
            &mut self.classes,
            Class { value: key.value.clone(), count: 0, first: UNKNOWN },
        )?;
        self.buckets.push(key, hash)
    }

    #[inline]
    fn append(&mut self, class: u32) {
        self.class_of.push(class);
        self.join(self.class_of.len() as u32 - 1, class);
    }

    fn reassign(&mut self, member: u32, class: u32) {
        let before = std::mem::replace(&mut self.class_of[member as usize], class);
        if before == class {
            return;
        }
        let left = &mut self.classes[before as usize];
        left.count -= 1;
        if left.first == member {
            left.first = UNKNOWN;
        }
        if let Some(sorted) = &mut self.sorted {
            sorted.remove(&(before, member));
        }
        self.join(member, class);
    }

    #[inline]
    fn join(&mut self, member: u32, class: u32) {
        let joined = &mut self.classes[class as usize];
        if joined.count == 0 || (joined.first != UNKNOWN && member < joined.first) {
            joined.first = member;
        }
        joined.count += 1;
        if let Some(sorted) = &mut self.sorted {
            sorted.insert((class, member));
        }
        self.version += 1;
    }

    /// The classes that a key matches. That of the empty members may have none.
    pub fn matching(&self, key: Key) -> Vec<u32> {
        let is_match = |&class: &u32| {
            let Class { value, count, .. } = &self.classes[class as usize];
            (*count > 0 || class == EMPTY) && value.trimmed_key().matches(key)
        };
        self.buckets.candidates(key).filter(is_match).collect()
    }

    #[inline]
    pub fn class_of(&self, member: u64) -> u32 {
        usize::try_from(member)
            .ok()
            .and_then(|it| self.class_of.get(it))
            .map_or(EMPTY, |&class| class)
    }

    pub fn classes(&self) -> usize {
        self.classes.len()
    }

    pub fn value(&self, class: u32) -> &Value {
        &self.classes[class as usize].value
    }

    pub fn count(&self, class: u32) -> u32 {
        self.classes[class as usize].count
    }

    pub fn first(&mut self, class: u32) -> Result<Option<u32>> {
        match self.classes[class as usize] {
            Class { count: 0, .. } => Ok(None),
            Class { first: UNKNOWN, .. } => Ok(self.members(class)?.next()),
            Class { first, .. } => Ok(Some(first)),
        }
    }

    pub fn members(&mut self, class: u32) -> Result<impl Iterator<Item = u32>> {
        if self.sorted.is_none() {
            self.charge.add_bytes(3 * self.class_of.len() * size_of::<(u32, u32)>())?;
        }
        let sorted =
            self.sorted.get_or_insert_with(|| self.class_of.iter().copied().zip(0..).collect());
        Ok(sorted.range((class, 0)..=(class, u32::MAX)).map(|&(_, member)| member))
    }

    /// The first member of each class, unless it matches an earlier one.
    pub fn distinct(&self, read: impl Fn(u32) -> Value) -> Result<Distinct> {
        #[derive(Clone, Copy, PartialEq)]
        enum State {
            Unseen,
            Listed,
            Skipped,
        }
        let mut distinct = Distinct { has_empty: self.count(EMPTY) > 0, ..Distinct::default() };
        let mut states = vec![State::Unseen; self.classes.len()];
        states[EMPTY as usize] = State::Skipped;
        let may_be_related = self.has_relatives || self.buckets.has_strings_and_spellings();
        for (member, &class) in (0..).zip(&self.class_of) {
            if states[class as usize] != State::Unseen {
                continue;
            }
            let value = read(member);
            let mut state = State::Listed;
            if may_be_related {
                let key = value.trimmed_key();
                let seen = |&other: &u32| other != EMPTY && states[other as usize] != State::Unseen;
                for other in self.buckets.candidates(key).filter(seen) {
                    let earlier = self.value(other);
                    let pair = || [earlier.clone(), value.clone()];
                    if earlier.trimmed_key().matches(key) {
                        if states[other as usize] == State::Listed {
                            state = State::Skipped;
                        }
                        if earlier.may_be_another_code(&value) {
                            distinct.merged.get_or_insert_with(pair);
                        }
                    } else if differ_in_case(earlier.trimmed_key(), key) {
                        distinct.split.get_or_insert_with(pair);
                    }
                }
            }
            states[class as usize] = state;
            if state == State::Listed {
                distinct.values.push(Item::Value(&value))?;
            }
        }
        Ok(distinct)
    }
}

fn differ_in_case(one: Key, other: Key) -> bool {
    matches!((one.view, other.view), (View::Text(one), View::Text(other)) if folded(one) == folded(other))
}
