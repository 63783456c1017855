//! Going through a large group without waiting for memory at each member.
//!
//! A hash table that outgrows the processor's cache would make ten times the rows cost twenty times as much. Lookups
//! that stand side by side in a short loop wait together, so members are handled a batch at a time.

use foldhash::HashMap;

use crate::engine::sheet::Sheet;
use crate::engine::stop::Result;
use crate::engine::value::{Entry, Group, Value};

const BATCH: usize = 128;

/// Visits the members that are not empty, in order.
pub(super) fn in_batches(
    group: &Group,
    sheet: &Sheet,
    mut visit: impl FnMut(&[Entry]) -> Result<()>,
) -> Result<()> {
    let mut batch = Vec::new();
    group.for_each_filled(sheet, |entry| {
        if batch.len() == BATCH {
            visit(&batch)?;
            batch.clear();
        }
        batch.push(entry);
        Ok(())
    })?;
    visit(&batch)
}

/// What has been found out about short fields, by their bytes.
///
/// A category comes again and again. This recognises it in one step, without reading it or fetching an earlier one.
#[derive(Default)]
pub(super) struct Familiar<T>(HashMap<Bytes, T>);

/// A field's text, and in the last byte its length and decimal mark.
type Bytes = [u8; 16];

impl<T: Copy> Familiar<T> {
    /// It is not counted against the limit on memory, so it stays small.
    const CAPACITY: usize = 100_000;

    pub fn recall(&self, batch: &[Entry]) -> Vec<Option<T>> {
        let fields: Vec<_> = batch.iter().map(|entry| bytes(&entry.value)).collect();
        fields.iter().map(|field| self.0.get(field.as_ref()?).copied()).collect()
    }

    pub fn learn(&mut self, value: &Value, found: T) {
        if self.0.len() < Self::CAPACITY {
            self.0.extend(bytes(value).map(|field| (field, found)));
        }
    }
}

#[inline]
fn bytes(value: &Value) -> Option<Bytes> {
    let Value::Field(mark, index, table) = value else { return None };
    let (field, mut bytes) = (table.field(*index).as_bytes(), Bytes::default());
    let [text @ .., last] = &mut bytes;
    text.get_mut(..field.len())?.copy_from_slice(field);
    *last = 2 * field.len() as u8 + *mark as u8;
    Some(bytes)
}
