//! Finding equal values without a search.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::fast::RandomState;

use crate::engine::csv::DecimalMark;
use crate::engine::meter::{self, Charge};
use crate::engine::stop::Result;
use crate::engine::value::{Key, View, folded};

/// The numbers from 0 up, each filed under the hash of a value.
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
    hash: u32,
    /// The link before it under the same head.
    previous: u32,
}

/// The number of no link.
const NONE: u32 = u32::MAX;

impl Buckets {
    /// Files the next number under a key, and gives that number.
    pub fn push(&mut self, key: Key, hash: u32) -> Result<u32> {
        match key.view {
            View::Text(_) => self.has_strings = true,
            _ => self.has_spellings = self.has_spellings || key.value.spelling().is_some(),
        }
        if 3 * self.links.len() >= 2 * self.heads.len() {
            self.grow()?;
        }
        self.charge.push(&mut self.links, Link { hash, previous: NONE })?;
        let link = self.links.len() - 1;
        self.attach(link);
        Ok(link as u32)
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

    /// The numbers that are filed under a hash, the last first.
    #[inline]
    pub fn with_hash(&self, hash: u32) -> impl Iterator<Item = u32> {
        let link = |&number: &u32| Some((number, self.links.get(number as usize)?));
        let last = self.heads.get(self.head(hash)).and_then(link);
        let chain = std::iter::successors(last, move |(_, later)| link(&later.previous));
        chain.filter(move |(_, link)| link.hash == hash).map(|(number, _)| number)
    }

    /// Whether values with different hashes may match.
    pub fn has_strings_and_spellings(&self) -> bool {
        self.has_strings && self.has_spellings
    }

    /// The numbers of all values that match `key` or differ from it in case, and perhaps of others.
    pub fn candidates(&self, key: Key) -> impl Iterator<Item = u32> {
        let mut meanings = [Some(key.view), None, None];
        match key.view {
            // A string equals a loaded number or boolean that is spelled like it.
            View::Text(text) if self.has_spellings => {
                meanings[1] = Some(View::of_field(text, DecimalMark::Point));
                meanings[2] = Some(View::of_field(text, DecimalMark::Comma));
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
        hashes.into_iter().flatten().flat_map(|hash| self.with_hash(hash))
    }

    /// Brings what a search for these hashes will read into the processor's cache.
    pub fn prefetch(&self, hashes: &[u32]) {
        let lasts: Vec<_> =
            hashes.iter().filter_map(|&hash| self.heads.get(self.head(hash)).copied()).collect();
        let links = lasts.iter().filter_map(|&link| self.links.get(link as usize));
        black_box(links.fold(0, |all, link| all ^ link.hash));
    }

    /// It ignores case, so that `unique` meets the keys that differ in nothing else.
    #[inline]
    pub fn hash(&self, view: View) -> u32 {
        let hash = match view {
            View::Empty | View::Group | View::Text("") => 0,
            View::Number(number) => match number.whole() {
                Some(whole) => self.hasher.hash_one(whole),
                None => self.hasher.hash_one(number.to_f64().to_bits()),
            },
            View::Text(text) => self.hash_text(text),
            View::Boolean(boolean) => self.hasher.hash_one(boolean),
        };
        hash as u32
    }

    fn hash_text(&self, text: &str) -> u64 {
        let mut room = [0; 64];
        match room.get_mut(..text.len()) {
            Some(copy) if text.is_ascii() => {
                copy.copy_from_slice(text.as_bytes());
                copy.make_ascii_lowercase();
                self.hasher.hash_one(&*copy)
            }
            _ => self.hasher.hash_one(folded(text).as_bytes()),
        }
    }
}
