//! Finding equal values without a search.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::fast::RandomState;

use crate::engine::csv::{DecimalMark, field};
use crate::engine::meter::{self, Charge};
use crate::engine::stop::Result;
use crate::engine::value::{Key, View};

/// Places in a list, filed under the hash of the value that each holds.
///
/// Unlike a `HashMap`, it writes only what a search reads, so that [`Buckets::prefetch`] serves an insertion too.
#[derive(Default)]
pub(super) struct Buckets {
    hasher: RandomState,
    /// The last link for each value of a hash's low bits. There are more heads than links.
    heads: Vec<u32>,
    links: Vec<Link>,
    has_strings: bool,
    has_spellings: bool,
    charge: Charge,
}

struct Link {
    place: u64,
    hash: u32,
    /// The link before it under the same head.
    previous: u32,
}

/// The number of no link.
const NONE: u32 = u32::MAX;

impl Buckets {
    pub fn insert(&mut self, key: Key, place: u64) -> Result<()> {
        match key.view {
            View::Text(_) => self.has_strings = true,
            _ => self.has_spellings |= key.value.spelling().is_some(),
        }
        if 2 * self.links.len() >= self.heads.len() {
            self.grow()?;
        }
        let link = Link { place, hash: self.hash(key.view), previous: NONE };
        self.charge.push(&mut self.links, link)?;
        self.attach(self.links.len() - 1);
        Ok(())
    }

    fn grow(&mut self) -> Result<()> {
        let size =
            u32::try_from(2 * self.heads.len().max(8)).map_err(|_| meter::out_of_memory())?;
        self.heads.clear();
        self.charge.reserve(&mut self.heads, size as usize)?;
        self.heads.resize(size as usize, NONE);
        (0..self.links.len()).for_each(|link| self.attach(link));
        Ok(())
    }

    #[inline]
    fn attach(&mut self, link: usize) {
        let head = self.head(self.links[link].hash);
        self.links[link].previous = std::mem::replace(&mut self.heads[head], link as u32);
    }

    #[inline]
    fn head(&self, hash: u32) -> usize {
        hash as usize & self.heads.len().wrapping_sub(1)
    }

    /// The links under the head of a hash, the last first.
    #[inline]
    fn chain(&self, hash: u32) -> impl Iterator<Item = &Link> {
        let last = self.heads.get(self.head(hash)).and_then(|&link| self.links.get(link as usize));
        std::iter::successors(last, |link| self.links.get(link.previous as usize))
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
            self.chain(hash).filter(move |link| link.hash == hash).map(|link| link.place)
        })
    }

    /// Brings what a search for these keys will read into the processor's cache.
    pub fn prefetch<'k>(&self, keys: impl Iterator<Item = Key<'k>>) {
        let hashes: Vec<_> = keys.map(|key| self.hash(key.view)).collect();
        let lasts: Vec<_> =
            hashes.iter().filter_map(|&hash| self.heads.get(self.head(hash)).copied()).collect();
        let links = lasts.iter().filter_map(|&link| self.links.get(link as usize));
        black_box(links.fold(0, |all, link| all ^ link.hash));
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
