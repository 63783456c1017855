//! The classes of short fields, by their bytes.
//!
//! A category comes again and again. This recognises it in one step, without reading it or fetching an earlier one.

use foldhash::HashMap;

use crate::engine::value::Value;

/// It is not counted against the limit on memory, so it stays small.
const CAPACITY: usize = 50_000;

#[derive(Default)]
pub(super) struct Familiar {
    classes: HashMap<Bytes, u32>,
    hits: usize,
    misses: usize,
}

/// A field's text, its length and its decimal mark.
type Bytes = (u64, u64);

impl Familiar {
    pub fn recall(&mut self, values: &[Value]) -> Vec<Option<u32>> {
        // Identifiers never come again.
        if self.misses > 2 * CAPACITY + 4 * self.hits {
            return vec![None; values.len()];
        }
        let fields: Vec<_> = values.iter().map(bytes).collect();
        let known: Vec<_> =
            fields.iter().map(|field| self.classes.get(field.as_ref()?).copied()).collect();
        let hits = known.iter().flatten().count();
        self.hits += hits;
        self.misses += values.len() - hits;
        known
    }

    pub fn learn(&mut self, value: &Value, class: u32) {
        if self.classes.len() < CAPACITY {
            self.classes.extend(bytes(value).map(|field| (field, class)));
        }
    }
}

#[inline]
fn bytes(value: &Value) -> Option<Bytes> {
    let Value::Field(mark, index, table) = value else { return None };
    let (window, length) = table.window(*index).filter(|&(_, length)| length < 16)?;
    let text = u128::from_le_bytes(*window) & ((1 << (8 * length)) - 1);
    let packed = text | (2 * length as u128 + *mark as u128) << 120;
    Some((packed as u64, (packed >> 64) as u64))
}
