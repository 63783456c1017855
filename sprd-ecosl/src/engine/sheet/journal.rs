//! Which cells have been written lately.

use crate::engine::area::Position;

/// Whoever has missed more writes than this starts afresh.
const CAPACITY: usize = 1 << 16;

/// It lets what is known of a group catch up when it is next needed, so a write costs the same however much is known.
#[derive(Debug, Default)]
pub(in crate::engine) struct Journal {
    /// Write number `n` is at `n % CAPACITY`.
    recent: Vec<Position>,
    writes: u64,
}

impl Journal {
    #[inline]
    pub(super) fn record(&mut self, position: Position) {
        match self.recent.get_mut(self.writes as usize % CAPACITY) {
            Some(oldest) => *oldest = position,
            None => self.recent.push(position),
        }
        self.writes += 1;
    }

    /// The number of writes so far.
    pub fn writes(&self) -> u64 {
        self.writes
    }

    /// The cells that were written after the first `seen` writes, unless some are forgotten.
    pub fn since(&self, seen: u64) -> Option<impl Iterator<Item = Position>> {
        let cells = (seen..self.writes).map(|write| self.recent[write as usize % CAPACITY]);
        (self.writes - seen <= CAPACITY as u64).then_some(cells)
    }
}
