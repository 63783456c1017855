//! A bit for each position, read and written by ranges.

use std::ops::Range;

const WORD: usize = u64::BITS as usize;

pub struct Bits(Vec<u64>);

impl Bits {
    pub fn new(len: usize, value: bool) -> Bits {
        Bits(vec![spread(value); len.div_ceil(WORD)])
    }

    pub fn get(&self, at: usize) -> bool {
        self.0[at / WORD] >> (at % WORD) & 1 == 1
    }

    pub fn fill(&mut self, value: bool) {
        self.0.fill(spread(value));
    }

    #[inline]
    pub fn assign(&mut self, range: Range<usize>, value: bool) {
        let mut at = range.start;
        while at < range.end {
            let count = (WORD - at % WORD).min(range.end - at);
            let mask = u64::MAX >> (WORD - count) << (at % WORD);
            let word = &mut self.0[at / WORD];
            *word = *word & !mask | spread(value) & mask;
            at += count;
        }
    }

    /// The first position in the range that has this value.
    #[inline]
    pub fn find(&self, range: Range<usize>, value: bool) -> Option<usize> {
        let mut at = range.start;
        while at < range.end {
            let matching = (self.0[at / WORD] ^ spread(!value)) >> (at % WORD);
            if matching != 0 {
                let found = at + matching.trailing_zeros() as usize;
                return (found < range.end).then_some(found);
            }
            at += WORD - at % WORD;
        }
        None
    }

    /// The first stretch of the range that has this value throughout.
    #[inline]
    pub fn find_run(&self, range: Range<usize>, value: bool) -> Option<Range<usize>> {
        let start = self.find(range.clone(), value)?;
        Some(start..self.find(start..range.end, !value).unwrap_or(range.end))
    }
}

fn spread(value: bool) -> u64 {
    if value { u64::MAX } else { 0 }
}
