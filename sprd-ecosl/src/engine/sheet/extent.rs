//! The highest row, or column, that holds a filled cell.

use std::collections::BTreeMap;

/// Answers `rows()` without a search, since it often stands in a loop's condition.
///
/// A running maximum does for most programs. Only one that empties a cell at the edge and then
/// asks again pays for a count of the cells in each line.
#[derive(Debug)]
pub(super) enum Extent {
    Highest(u32),
    Unknown,
    Counted(BTreeMap<u32, u32>),
}

impl Default for Extent {
    fn default() -> Extent {
        Extent::Highest(0)
    }
}

impl Extent {
    pub fn highest(&self) -> Option<u32> {
        match self {
            Extent::Highest(line) => Some(*line),
            Extent::Unknown => None,
            Extent::Counted(counts) => Some(counts.last_key_value().map_or(0, |(line, _)| *line)),
        }
    }

    #[inline]
    pub fn fill(&mut self, line: u32) {
        match self {
            Extent::Highest(highest) => *highest = line.max(*highest),
            Extent::Unknown => {}
            Extent::Counted(counts) => *counts.entry(line).or_default() += 1,
        }
    }

    pub fn clear(&mut self, line: u32) {
        match self {
            Extent::Highest(highest) if *highest == line => *self = Extent::Unknown,
            Extent::Highest(_) | Extent::Unknown => {}
            Extent::Counted(counts) => match counts.get_mut(&line) {
                Some(count) if *count > 1 => *count -= 1,
                _ => drop(counts.remove(&line)),
            },
        }
    }
}
