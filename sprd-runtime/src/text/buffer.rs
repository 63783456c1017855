//! The memory that long strings share.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use super::super::limits::{Budget, Charge, Limits};

/// What a buffer costs besides its bytes, with the allocator's own bookkeeping.
pub(super) const BUFFER_OVERHEAD: usize = 112;

pub(super) struct Buffer {
    pub(super) bytes: RefCell<Vec<u8>>,
    pub(super) charge: Cell<Option<Charge>>,
    /// Where the last search for a code point ended, so that walking along a string does not start over.
    pub(super) bookmark: Cell<Bookmark>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Bookmark {
    pub(super) range_start: u32,
    pub(super) index: u32,
    pub(super) offset: u32,
}

impl Buffer {
    /// Makes `tail` follow `range`, if it does already or nothing else does.
    pub(super) fn continue_with(&self, range: Range<usize>, tail: &[u8], budget: &Budget) -> bool {
        // The buffer is borrowed when `tail` is a part of it.
        let Ok(mut bytes) = self.bytes.try_borrow_mut() else { return false };
        let present = (bytes.len() - range.end).min(tail.len());
        let needed = range.end + tail.len();
        if (present > 0 && bytes[range.end..range.end + present] != tail[..present])
            || needed > Limits::STRING_CEILING
        {
            return false;
        }
        if needed > bytes.capacity() {
            let (len, capacity) = (bytes.len(), needed + needed / 2);
            // A string used as a queue would otherwise keep all that has left it.
            if range.len() < range.start {
                return false;
            }
            let Ok(charge) = budget.reserve(capacity + BUFFER_OVERHEAD) else { return false };
            bytes.reserve_exact(capacity - len);
            self.charge.set(Some(charge));
        }
        match tail[present..] {
            [byte] => bytes.push(byte),
            ref rest => bytes.extend_from_slice(rest),
        }
        true
    }
}
