//! What every kind of storage reports: the effect of a store, and the memory that it takes.

use std::mem::size_of;

use super::super::value::Value;

/// What storing did to a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stored {
    Same,
    Replaced,
    Created,
}

impl Stored {
    /// Stores `new` over `old`.
    #[inline]
    pub(super) fn replace(old: &mut Value, new: Value) -> Stored {
        if old.same(&new) {
            return Stored::Same;
        }
        *old = new;
        Stored::Replaced
    }

    /// What storing `new` would do to a cell.
    pub(super) fn over(old: Option<Value>, new: &Value) -> Stored {
        match old {
            None => Stored::Created,
            Some(old) if old.same(new) => Stored::Same,
            Some(_) => Stored::Replaced,
        }
    }

    #[inline(always)]
    pub fn is_change(self) -> bool {
        self != Stored::Same
    }
}

/// Roughly the memory of a hash map that has grown to `len` entries.
pub(super) fn map_bytes<K, V>(len: usize) -> usize {
    if len == 0 {
        return 0;
    }
    // A map is at most seven eighths full, and has a control byte for each bucket.
    let buckets = (len + len / 7).next_power_of_two();
    buckets * (size_of::<(K, V)>() + 1)
}
