//! A fixed stretch of a lane, for the cells that its window does not hold.

use std::mem::size_of;

use super::super::value::Value;
use super::stored::Stored;
use super::window::Element;

pub const PAGE_BITS: u32 = 8;
pub const PAGE_LEN: usize = 1 << PAGE_BITS;
/// A page becomes dense once that takes at most this many times the memory of a list of its cells.
const DENSE_FACTOR: usize = 4;
/// What the allocator adds to a block, which counts when the block is small.
const ALLOCATION_BYTES: usize = 16;

pub enum Page {
    /// A few cells, sorted by offset.
    Sparse(Vec<(usize, Value)>),
    Numbers(Vec<u64>),
    Values(Vec<Option<Value>>),
}

impl Default for Page {
    fn default() -> Page {
        // A page far from all others often keeps its one cell.
        Page::Sparse(Vec::with_capacity(1))
    }
}

impl Page {
    pub fn get(&self, offset: usize) -> Option<Value> {
        match self {
            Page::Sparse(cells) => find(cells, offset).ok().map(|at| cells[at].1.clone()),
            Page::Numbers(numbers) => numbers[offset].decode(),
            Page::Values(values) => values[offset].clone(),
        }
    }

    pub fn set(&mut self, offset: usize, value: Value) -> Stored {
        let stored = match self.get(offset) {
            None => Stored::Created,
            Some(old) if old.same(&value) => return Stored::Same,
            Some(_) => Stored::Replaced,
        };
        match (&mut *self, u64::encode(&value)) {
            (Page::Sparse(cells), _) => match find(cells, offset) {
                Ok(at) => cells[at].1 = value,
                Err(at) => cells.insert(at, (offset, value)),
            },
            (Page::Numbers(numbers), Some(bits)) => numbers[offset] = bits,
            (Page::Numbers(numbers), None) => {
                *self = Page::Values(numbers.iter().map(|bits| bits.decode()).collect());
                self.set(offset, value);
            }
            (Page::Values(values), _) => values[offset] = Some(value),
        }
        self.densify();
        stored
    }

    pub fn remove(&mut self, offset: usize) -> Option<Value> {
        let old = self.get(offset)?;
        match self {
            Page::Sparse(cells) => cells.retain(|cell| cell.0 != offset),
            Page::Numbers(numbers) => numbers[offset] = u64::EMPTY,
            Page::Values(values) => values[offset] = None,
        }
        Some(old)
    }

    pub fn cells(&self) -> Vec<(usize, Value)> {
        match self {
            Page::Sparse(cells) => cells.clone(),
            _ => (0..PAGE_LEN).filter_map(|offset| Some((offset, self.get(offset)?))).collect(),
        }
    }

    pub fn heap_bytes(&self) -> usize {
        match self {
            Page::Sparse(cells) => {
                cells.capacity() * size_of::<(usize, Value)>() + ALLOCATION_BYTES
            }
            Page::Numbers(_) => PAGE_LEN * size_of::<u64>(),
            Page::Values(_) => PAGE_LEN * size_of::<Option<Value>>(),
        }
    }

    /// Turns a sparse page into an array, if it has enough cells.
    fn densify(&mut self) {
        let Page::Sparse(cells) = self else { return };
        let affordable_width = cells.len() * size_of::<(usize, Value)>() * DENSE_FACTOR / PAGE_LEN;
        let is_numeric = || cells.iter().all(|(_, value)| u64::encode(value).is_some());
        let mut dense = if affordable_width >= size_of::<u64>() && is_numeric() {
            Page::Numbers(vec![u64::EMPTY; PAGE_LEN])
        } else if affordable_width >= size_of::<Value>() {
            Page::Values(vec![None; PAGE_LEN])
        } else {
            return;
        };
        for (offset, value) in cells.drain(..) {
            dense.set(offset, value);
        }
        *self = dense;
    }
}

fn find(cells: &[(usize, Value)], offset: usize) -> Result<usize, usize> {
    cells.binary_search_by_key(&offset, |cell| cell.0)
}
