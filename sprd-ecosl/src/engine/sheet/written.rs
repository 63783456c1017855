//! The cells that the program has written.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use crate::engine::area::{Area, Position};
use crate::engine::meter::Charge;
use crate::engine::stop::Result;
use crate::engine::value::Value;

const STRIP_HEIGHT: u32 = u64::BITS;

/// Cells in strips of 64 rows by one column, each holding only the cells that it has.
///
/// A filled column costs little more than its values, and a lone cell far away only one strip.
#[derive(Debug, Default)]
pub(super) struct Written {
    strips: HashMap<Key, Strip>,
    /// A bit for each column that has been written, modulo 64. Reading any other needs no search.
    columns: u64,
    charge: Charge,
}

/// The first row of a strip, and its column.
type Key = (u32, u32);

#[derive(Debug, Default)]
struct Strip {
    /// One bit for each row that has a value.
    rows: u64,
    values: Vec<Value>,
}

impl Strip {
    /// What the allocator spends on a strip beyond its values.
    const OVERHEAD: usize = 16;

    /// Where a row's value is, or else where it would go.
    #[inline]
    fn slot(&self, row: u32) -> std::result::Result<usize, usize> {
        let bit = row_bit(row);
        let slot = (self.rows & (bit - 1)).count_ones() as usize;
        if self.rows & bit == 0 { Err(slot) } else { Ok(slot) }
    }

    #[inline]
    fn get(&self, row: u32) -> Option<&Value> {
        self.slot(row).ok().map(|slot| &self.values[slot])
    }
}

#[inline]
fn row_bit(row: u32) -> u64 {
    1 << (row % STRIP_HEIGHT)
}

#[inline]
fn column_bit(position: Position) -> u64 {
    1 << (position.column % u64::BITS)
}

#[inline]
fn key(Position { row, column }: Position) -> Key {
    (row - row % STRIP_HEIGHT, column)
}

impl Written {
    /// False only if no cell in the column of this one has been written.
    #[inline(always)]
    pub fn may_have_column(&self, position: Position) -> bool {
        self.columns & column_bit(position) != 0
    }

    #[inline(always)]
    pub fn get(&self, position: Position) -> Option<&Value> {
        if !self.may_have_column(position) {
            return None;
        }
        self.strips.get(&key(position))?.get(position.row)
    }

    /// Stores a value, and gives the one that it replaces.
    pub fn insert(&mut self, position: Position, value: Value) -> Result<Option<Value>> {
        self.charge.reserve_entry(&mut self.strips)?;
        self.columns |= column_bit(position);
        let strip = match self.strips.entry(key(position)) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                self.charge.add_bytes(Strip::OVERHEAD)?;
                entry.insert(Strip::default())
            }
        };
        match strip.slot(position.row) {
            Ok(slot) => Ok(Some(std::mem::replace(&mut strip.values[slot], value))),
            Err(slot) => {
                self.charge.reserve(&mut strip.values, 1)?;
                strip.values.insert(slot, value);
                strip.rows |= row_bit(position.row);
                Ok(None)
            }
        }
    }

    pub fn remove(&mut self, position: Position) -> Option<Value> {
        let strip = self.strips.get_mut(&key(position))?;
        let value = strip.values.remove(strip.slot(position.row).ok()?);
        strip.rows &= !row_bit(position.row);
        if strip.rows == 0 {
            self.charge.release(0, Strip::OVERHEAD + strip.values.capacity() * size_of::<Value>());
            self.strips.remove(&key(position));
        }
        Some(value)
    }

    /// Visits the cells of an area row by row, empty values too.
    pub fn for_each(
        &self,
        area: Area,
        mut visit: impl FnMut(Position, &Value) -> Result<()>,
    ) -> Result<()> {
        for band in self.strips_in(area).chunk_by(|(a, _), (b, _)| a.0 == b.0) {
            let ((top, _), _) = band[0];
            for row in top.max(area.first.row)..=area.last.row.min(top + (STRIP_HEIGHT - 1)) {
                for &((_, column), strip) in band {
                    if let Some(value) = strip.get(row) {
                        visit(Position { row, column }, value)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The strips that touch an area, in order: those that it could have are looked up, or those
    /// that exist are filtered, whichever are fewer.
    fn strips_in(&self, area: Area) -> Vec<(Key, &Strip)> {
        let tops = key(area.first).0..=key(area.last).0;
        let columns = area.first.column..=area.last.column;
        if (area.height() / u64::from(STRIP_HEIGHT) + 1) * area.width() <= self.strips.len() as u64
        {
            let tops = tops.step_by(STRIP_HEIGHT as usize);
            let keys = tops.flat_map(|top| columns.clone().map(move |column| (top, column)));
            return keys.filter_map(|key| Some((key, self.strips.get(&key)?))).collect();
        }
        let strips = self.strips.iter().map(|(&key, strip)| (key, strip));
        let mut inside: Vec<_> =
            strips.filter(|(key, _)| tops.contains(&key.0) && columns.contains(&key.1)).collect();
        inside.sort_unstable_by_key(|&(key, _)| key);
        inside
    }
}
