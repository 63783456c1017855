//! Finding equal values without a search.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::HashMap;
use foldhash::fast::RandomState;

use crate::engine::csv::{DecimalMark, field};
use crate::engine::meter::{self, Charge};
use crate::engine::stop::Result;
use crate::engine::value::{Key, View};

/// Places in a list, filed under the hash of the value that each holds.
#[derive(Default)]
pub(super) struct Buckets {
    hasher: RandomState,
    /// For each hash, the last of its links. Short entries keep more of it in the processor's cache.
    heads: HashMap<u32, u32>,
    links: Vec<Link>,
    has_strings: bool,
    has_spellings: bool,
    charge: Charge,
}

struct Link {
    place: u64,
    /// The link before it with the same hash, or else itself.
    previous: u32,
}

impl Buckets {
    pub fn insert(&mut self, key: Key, place: u64) -> Result<()> {
        match key.view {
            View::Text(_) => self.has_strings = true,
            _ => self.has_spellings |= key.value.spelling().is_some(),
        }
        self.charge.reserve_entry(&mut self.heads)?;
        let link = u32::try_from(self.links.len()).map_err(|_| meter::out_of_memory())?;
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
            let earlier =
                |&link: &u32| Some(self.links[link as usize].previous).filter(|&p| p != link);
            let links = std::iter::successors(self.heads.get(&hash).copied(), earlier);
            links.map(|link| self.links[link as usize].place)
        })
    }

    /// Brings what a search for these keys will read into the processor's cache.
    pub fn prefetch<'k>(&self, keys: impl Iterator<Item = Key<'k>>) {
        let hashes: Vec<_> = keys.map(|key| self.hash(key.view)).collect();
        black_box(hashes.iter().filter(|hash| self.heads.contains_key(hash)).count());
    }

    fn hash(&self, view: View) -> u32 {
        let hash = match view {
            View::Number(number) => match number.whole() {
                Some(whole) => self.hasher.hash_one(whole),
                None => self.hasher.hash_one(number.to_f64().to_bits()),
            },
            View::Text(text) => self.hasher.hash_one(text),
            View::Boolean(boolean) => self.hasher.hash_one(boolean),
            View::Empty | View::Group => 0,
        };
        hash as u32
    }
}
