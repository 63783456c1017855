//! Finding equal values without a search.
//!
//! `for (k = unique(keys)) sumif(keys, k, g)` is how totals by category are written. With an index
//! of `keys` it takes time for the rows, not for rows times categories.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::RandomState;

use crate::engine::csv::{DecimalMark, field};
use crate::engine::meter::Charge;
use crate::engine::sheet::{Area, Position, Sheet};
use crate::engine::stop::Result;
use crate::engine::value::{Group, Key, View};

/// Places in a group, filed under the hash of the value that each holds.
#[derive(Default)]
pub(super) struct Buckets {
    hasher: RandomState,
    /// For each hash, the last of its links.
    heads: HashMap<u64, usize>,
    links: Vec<Link>,
    has_strings: bool,
    has_spellings: bool,
    charge: Charge,
}

struct Link {
    place: u64,
    /// The link before it with the same hash, or else itself.
    previous: usize,
}

impl Buckets {
    pub fn insert(&mut self, key: Key, place: u64) -> Result<()> {
        match key.view {
            View::Text(_) => self.has_strings = true,
            _ => self.has_spellings |= key.value.spelling().is_some(),
        }
        self.charge.reserve_entry(&mut self.heads)?;
        let link = self.links.len();
        let previous = self.heads.insert(self.hash(key.view), link).unwrap_or(link);
        self.charge.push(&mut self.links, Link { place, previous })
    }

    /// The places of all values that equal `key`, and perhaps of others.
    pub fn candidates(&self, key: Key) -> impl Iterator<Item = u64> {
        let mut meanings = [Some(key.view), None, None];
        match key.view {
            // A string equals a loaded number or boolean that is spelled like it.
            View::Text(text) if self.has_spellings => {
                meanings[1] = Some(field::read(text, DecimalMark::Point));
                meanings[2] = Some(field::read(text, DecimalMark::Comma));
            }
            View::Text(_) => {}
            _ if self.has_strings => meanings[1] = key.value.spelling().map(View::Text),
            _ => {}
        }
        let mut hashes = meanings.map(|meaning| meaning.map(|view| self.hash(view)));
        for later in 1..hashes.len() {
            if hashes[..later].contains(&hashes[later]) {
                hashes[later] = None;
            }
        }
        hashes.into_iter().flatten().flat_map(|hash| {
            let earlier = |&link: &usize| Some(self.links[link].previous).filter(|&p| p != link);
            let links = std::iter::successors(self.heads.get(&hash).copied(), earlier);
            links.map(|link| self.links[link].place)
        })
    }

    fn hash(&self, view: View) -> u64 {
        match view {
            View::Number(number) => match number.whole() {
                Some(whole) => self.hasher.hash_one(whole),
                None => self.hasher.hash_one(number.to_f64().to_bits()),
            },
            View::Text(text) => self.hasher.hash_one(text),
            View::Boolean(boolean) => self.hasher.hash_one(boolean),
            View::Empty | View::Group => 0,
        }
    }
}

/// The indexes of the ranges that were searched last.
#[derive(Default)]
pub(in crate::engine) struct Indexes(Vec<Index>);

struct Index {
    areas: Vec<Area>,
    searches: usize,
    buckets: Option<Buckets>,
}

impl Indexes {
    const CAPACITY: usize = 8;
    /// Every write to the sheet is checked against each area.
    const MAX_AREAS: usize = 64;
    /// Building an index costs about as much as this many searches.
    const SEARCHES_BEFORE_BUILDING: usize = 3;

    /// Drops the indexes that a write to this cell outdates.
    #[inline]
    pub fn forget(&mut self, cell: Position) {
        if !self.0.is_empty() {
            self.0.retain(|index| !index.areas.iter().any(|area| area.contains(cell)));
        }
    }

    /// The index of a group that is about to be searched, once it is worth having.
    pub(super) fn get(&mut self, keys: &Group, sheet: &Sheet) -> Option<&Buckets> {
        let areas: Vec<_> = keys.areas().take(Self::MAX_AREAS + 1).collect::<Option<_>>()?;
        if areas.len() > Self::MAX_AREAS {
            return None;
        }
        let slot = self.0.iter().position(|index| index.areas == areas).unwrap_or_else(|| {
            if self.0.len() == Self::CAPACITY {
                self.0.remove(0);
            }
            self.0.push(Index { areas, searches: 0, buckets: None });
            self.0.len() - 1
        });
        let index = &mut self.0[slot];
        if index.searches == Self::SEARCHES_BEFORE_BUILDING {
            let mut buckets = Buckets::default();
            let built =
                keys.for_each_filled(sheet, |e| buckets.insert(e.value.trimmed_key(), e.index));
            // Without the memory for an index, searching gives the same answers.
            index.buckets = built.ok().map(|()| buckets);
        }
        index.searches += 1;
        index.buckets.as_ref()
    }
}
