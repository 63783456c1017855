//! What has been worked out from ranges of the sheet, kept until one of their cells is written.

use crate::engine::sheet::{Area, Position};
use crate::engine::stop::Result;
use crate::engine::value::Group;

/// Every write to the sheet is checked against each area of each entry.
const MAX_ENTRIES: usize = 16;
const MAX_AREAS: usize = 256;

pub(super) struct Memo<T> {
    entries: Vec<Entry<T>>,
    first_patience: u64,
}

struct Entry<T> {
    areas: Vec<Area>,
    /// How often it has been asked for since the last write.
    requests: u64,
    /// How many requests go by before it is made. Each write that wastes it doubles this.
    patience: u64,
    made: Option<T>,
}

impl<T> Memo<T> {
    /// Nothing is made for the first `patience` requests about the same cells.
    pub fn new(patience: u64) -> Self {
        Memo { entries: Vec::new(), first_patience: patience }
    }

    /// Drops what a write to this cell outdates.
    #[inline]
    pub fn forget(&mut self, cell: Position) {
        for entry in &mut self.entries {
            if entry.requests > 0 && entry.areas.iter().any(|area| area.contains(cell)) {
                entry.requests = 0;
                entry.patience <<= u32::from(entry.made.take().is_some());
            }
        }
    }

    /// What `make` gives for groups of cells of one size, once that is worth having.
    pub fn get(&mut self, groups: &[&Group], make: impl FnOnce() -> Result<T>) -> Option<&T> {
        let areas = groups.iter().flat_map(|group| group.areas()).take(MAX_AREAS + 1);
        let areas = areas.collect::<Option<Vec<_>>>().filter(|all| all.len() <= MAX_AREAS)?;
        let slot =
            self.entries.iter().position(|entry| entry.areas == areas).unwrap_or_else(|| {
                if self.entries.len() == MAX_ENTRIES {
                    self.entries.remove(0);
                }
                self.entries.push(Entry {
                    areas,
                    requests: 0,
                    patience: self.first_patience,
                    made: None,
                });
                self.entries.len() - 1
            });
        let entry = &mut self.entries[slot];
        if entry.requests == entry.patience {
            // Without the memory for it, searching gives the same answers.
            entry.made = make().ok();
        }
        entry.requests += 1;
        entry.made.as_ref()
    }
}
