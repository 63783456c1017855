//! Finding equal values without a search.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::RandomState;

use crate::engine::csv::{DecimalMark, field};
use crate::engine::meter::{self, Charge};
use crate::engine::stop::Result;
use crate::engine::value::{Key, Value, View};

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

/// What has been found out about short fields, by their bytes.
///
/// A category comes again and again. This recognises it in one step, without reading it or fetching an earlier one.
pub(super) struct Familiar<T>(HashMap<[u8; 16], T>);

impl<T> Default for Familiar<T> {
    fn default() -> Self {
        Familiar(HashMap::default())
    }
}

impl<T: Copy> Familiar<T> {
    /// It is not counted against the limit on memory, so it stays small.
    const CAPACITY: usize = 100_000;

    #[inline]
    pub fn recall(&mut self, value: &Value, find: impl FnOnce() -> Result<T>) -> Result<T> {
        let Value::Field(mark, index, table) = value else { return find() };
        let (field, mut bytes) = (table.field(*index).as_bytes(), [0; 16]);
        let [text @ .., last] = &mut bytes;
        let Some(text) = text.get_mut(..field.len()) else { return find() };
        text.copy_from_slice(field);
        *last = 2 * field.len() as u8 + *mark as u8;
        if let Some(&known) = self.0.get(&bytes) {
            return Ok(known);
        }
        let found = find()?;
        if self.0.len() < Self::CAPACITY {
            self.0.insert(bytes, found);
        }
        Ok(found)
    }
}
