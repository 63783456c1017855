//! A stretch of a row or column, stored as tightly as its values allow.

use std::convert::TryInto;
use std::mem::size_of;

use super::super::number;
use super::super::value::Value;
use super::Stored;

pub const PAGE_BITS: u32 = 10;
pub const PAGE_LEN: usize = 1 << PAGE_BITS;
/// A page becomes dense once that takes at most this many times the memory of a list of its cells.
const DENSE_FACTOR: usize = 8;

pub const BYTE_NONE: u8 = 254;
pub const BYTE_EMPTY: u8 = 255;
pub const WHOLE_NONE: i32 = i32::MAX - 1;
pub const WHOLE_EMPTY: i32 = i32::MAX;
// NaNs that no stored number is, because `encode_number` gives all NaNs other bits.
pub const NUMBER_NONE: u64 = u64::MAX - 1;
pub const NUMBER_EMPTY: u64 = u64::MAX;

// A plain tag is quicker to test than one that is folded into the vector.
#[repr(u8)]
pub enum Page {
    /// A few cells, sorted by offset.
    Sparse(Vec<(u16, Value)>),
    /// Small whole numbers.
    Bytes(Box<[u8; PAGE_LEN]>),
    Wholes(Box<[i32; PAGE_LEN]>),
    /// The bits of any numbers.
    Numbers(Box<[u64; PAGE_LEN]>),
    Values(Box<[Option<Value>; PAGE_LEN]>),
}

impl Default for Page {
    fn default() -> Page {
        Page::Sparse(Vec::new())
    }
}

impl Page {
    pub fn is_unused(&self) -> bool {
        matches!(self, Page::Sparse(cells) if cells.is_empty())
    }

    #[inline]
    pub fn get(&self, offset: usize) -> Option<Value> {
        match self {
            Page::Sparse(cells) => find(cells, offset).ok().map(|at| cells[at].1.clone()),
            Page::Bytes(bytes) => match bytes[offset] {
                BYTE_EMPTY => None,
                BYTE_NONE => Some(Value::None),
                byte => Some(Value::Number(f64::from(byte))),
            },
            Page::Wholes(wholes) => match wholes[offset] {
                WHOLE_EMPTY => None,
                WHOLE_NONE => Some(Value::None),
                whole => Some(Value::Number(f64::from(whole))),
            },
            Page::Numbers(numbers) => match numbers[offset] {
                NUMBER_EMPTY => None,
                NUMBER_NONE => Some(Value::None),
                bits => Some(Value::Number(f64::from_bits(bits))),
            },
            Page::Values(values) => values[offset].clone(),
        }
    }

    /// Stores a value. With `eager` the page is dense however few cells it holds.
    pub fn set(&mut self, offset: usize, value: Value, eager: bool) -> Stored {
        let stored = match self.get(offset) {
            None => Stored::Created,
            Some(old) if old.same(&value) => return Stored::Same,
            Some(_) => Stored::Replaced,
        };
        if let Err(value) = self.put(offset, value) {
            let mut cells: Vec<_> =
                self.cells().filter(|cell| usize::from(cell.0) != offset).collect();
            cells.insert(
                cells.partition_point(|cell| usize::from(cell.0) < offset),
                (offset as u16, value),
            );
            *self = Page::Sparse(cells);
        }
        self.densify(eager);
        stored
    }

    pub fn remove(&mut self, offset: usize) {
        match self {
            Page::Sparse(cells) => cells.retain(|cell| usize::from(cell.0) != offset),
            Page::Bytes(bytes) => bytes[offset] = BYTE_EMPTY,
            Page::Wholes(wholes) => wholes[offset] = WHOLE_EMPTY,
            Page::Numbers(numbers) => numbers[offset] = NUMBER_EMPTY,
            Page::Values(values) => values[offset] = None,
        }
    }

    pub fn cells(&self) -> Box<dyn Iterator<Item = (u16, Value)> + '_> {
        match self {
            Page::Sparse(cells) => Box::new(cells.iter().cloned()),
            _ => Box::new(
                (0..PAGE_LEN).filter_map(move |offset| Some((offset as u16, self.get(offset)?))),
            ),
        }
    }

    pub fn heap_bytes(&self) -> usize {
        match self {
            Page::Sparse(cells) => cells.capacity() * (size_of::<(u16, Value)>() + 16),
            Page::Bytes(_) => PAGE_LEN,
            Page::Wholes(_) => PAGE_LEN * size_of::<i32>(),
            Page::Numbers(_) => PAGE_LEN * size_of::<u64>(),
            Page::Values(_) => PAGE_LEN * size_of::<Option<Value>>(),
        }
    }

    /// Stores a value, or hands it back if this kind of page cannot hold it.
    fn put(&mut self, offset: usize, value: Value) -> Result<(), Value> {
        match self {
            Page::Sparse(cells) => match find(cells, offset) {
                Ok(at) => cells[at].1 = value,
                Err(at) => {
                    // A page far from all others often keeps its one cell.
                    cells.reserve_exact(usize::from(cells.is_empty()));
                    cells.insert(at, (offset as u16, value));
                }
            },
            Page::Bytes(bytes) => bytes[offset] = as_byte(&value).ok_or(value)?,
            Page::Wholes(wholes) => wholes[offset] = as_whole(&value).ok_or(value)?,
            Page::Numbers(numbers) => numbers[offset] = as_bits(&value).ok_or(value)?,
            Page::Values(values) => values[offset] = Some(value),
        }
        Ok(())
    }

    fn densify(&mut self, eager: bool) {
        let Page::Sparse(cells) = self else { return };
        let affordable = |bytes_per_cell: usize| {
            eager
                || PAGE_LEN * bytes_per_cell
                    <= cells.len() * size_of::<(u16, Value)>() * DENSE_FACTOR
        };
        let dense = if cells.iter().all(|cell| as_byte(&cell.1).is_some()) {
            affordable(1).then(|| Page::Bytes(filled(BYTE_EMPTY)))
        } else if cells.iter().all(|cell| as_whole(&cell.1).is_some()) {
            affordable(size_of::<i32>()).then(|| Page::Wholes(filled(WHOLE_EMPTY)))
        } else if cells.iter().all(|cell| as_bits(&cell.1).is_some()) {
            affordable(size_of::<u64>()).then(|| Page::Numbers(filled(NUMBER_EMPTY)))
        } else {
            affordable(size_of::<Value>()).then(|| Page::Values(filled(None)))
        };
        if let Some(mut dense) = dense {
            for (offset, value) in cells.drain(..) {
                dense
                    .put(usize::from(offset), value)
                    .expect("the page was chosen to hold these values");
            }
            *self = dense;
        }
    }
}

fn find(cells: &[(u16, Value)], offset: usize) -> Result<usize, usize> {
    cells.binary_search_by_key(&offset, |cell| usize::from(cell.0))
}

fn filled<T: Clone>(item: T) -> Box<[T; PAGE_LEN]> {
    vec![item; PAGE_LEN]
        .try_into()
        .unwrap_or_else(|_| unreachable!("the vector has a page's length"))
}

fn as_byte(value: &Value) -> Option<u8> {
    match *value {
        Value::None => Some(BYTE_NONE),
        Value::Number(number) => {
            Some(number as u8).filter(|&byte| byte < BYTE_NONE && f64::from(byte) == number)
        }
        _ => None,
    }
}

fn as_whole(value: &Value) -> Option<i32> {
    match *value {
        Value::None => Some(WHOLE_NONE),
        Value::Number(number) => {
            Some(number as i32).filter(|&whole| whole < WHOLE_NONE && f64::from(whole) == number)
        }
        _ => None,
    }
}

fn as_bits(value: &Value) -> Option<u64> {
    match *value {
        Value::None => Some(NUMBER_NONE),
        Value::Number(number) => Some(encode_number(number)),
        _ => None,
    }
}

/// Bits that are equal exactly when the numbers are [the same](number::same).
#[inline]
pub fn encode_number(number: f64) -> u64 {
    if number::same(number, f64::NAN) { f64::NAN.to_bits() } else { (number + 0.0).to_bits() }
}
