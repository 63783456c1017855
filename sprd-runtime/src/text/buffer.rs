//! The memory that long strings share.
//!
//! Bytes that are in use never change, and a buffer grows at both ends. When other bytes already stand where new ones
//! should go, as they do after a pop from a stack, the buffer *forks*. The forks of one buffer are a [`Family`].

use std::cell::{Cell, OnceCell, RefCell};
use std::mem::take;
use std::ops::Range;
use std::rc::Rc;

use super::super::limits::{Budget, Charge, Limits};
use super::family::{Family, Storage};

/// What a buffer costs besides its bytes, with the allocator's own bookkeeping.
pub(super) const BUFFER_OVERHEAD: usize = 128;
/// A shorter string is copied as quickly as it forks.
const SHORTEST_FORK: usize = 256;

pub(super) struct Buffer {
    pub(super) bytes: RefCell<Vec<u8>>,
    /// The bytes before this one are room to grow into.
    first: Cell<u32>,
    pub(super) charge: Cell<Option<Charge>>,
    /// Where the last search for a code point ended, so that walking along a string does not start over.
    pub(super) bookmark: Cell<Bookmark>,
    /// Its family, and its number there.
    kin: OnceCell<(Rc<Family>, usize)>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Bookmark {
    pub(super) range_start: u32,
    pub(super) index: u32,
    pub(super) offset: u32,
}

impl Buffer {
    pub(super) fn new(bytes: Vec<u8>, first: usize, charge: Option<Charge>) -> Buffer {
        Buffer {
            bytes: RefCell::new(bytes),
            first: Cell::new(first as u32),
            charge: Cell::new(charge),
            bookmark: Cell::default(),
            kin: OnceCell::new(),
        }
    }

    /// The bytes, emptied for another string, unless a family counts on them.
    pub(super) fn clear(&mut self) -> Option<&mut Vec<u8>> {
        if self.kin.get().is_some() {
            return None;
        }
        self.first.set(0);
        self.bookmark.take();
        self.bytes.get_mut().clear();
        Some(self.bytes.get_mut())
    }

    /// A buffer that has the bytes of `range` in the same place, between `head` and `tail`, unless that takes a copy.
    #[inline]
    pub(super) fn surround(
        self: &Rc<Buffer>,
        head: &[u8],
        range: Range<usize>,
        tail: &[u8],
        budget: &Budget,
    ) -> Option<Rc<Buffer>> {
        if head.len() > range.start || range.end + tail.len() > Limits::STRING_CEILING {
            return None;
        }
        let buffer =
            if self.admits(head, &range, tail) { self.clone() } else { self.fork(&range, budget)? };
        buffer.write(head, &range, tail, budget)?;
        Some(buffer)
    }

    /// Whether the bytes in use around `range` are those of `head` and `tail`.
    #[inline]
    fn admits(&self, head: &[u8], range: &Range<usize>, tail: &[u8]) -> bool {
        let bytes = self.bytes.borrow();
        let before = &bytes[self.first.get() as usize..range.start];
        before.iter().rev().zip(head.iter().rev()).all(|(old, new)| old == new)
            && bytes[range.end..].iter().zip(tail).all(|(old, new)| old == new)
    }

    /// Adds what it lacks of a `head` and a `tail` that it admits.
    #[inline]
    fn write(&self, head: &[u8], range: &Range<usize>, tail: &[u8], budget: &Budget) -> Option<()> {
        // The buffer is borrowed when `head` or `tail` is a part of it.
        let mut bytes = self.bytes.try_borrow_mut().ok()?;
        let needed = range.end + tail.len();
        if needed > bytes.capacity() {
            // A string used as a queue would otherwise keep all that has left it.
            if range.len() < range.start {
                return None;
            }
            self.charge.set(Some(reserve(&mut bytes, needed + needed / 2, budget)?));
        }
        match tail[tail.len().min(bytes.len() - range.end)..] {
            [byte] => bytes.push(byte),
            ref rest => bytes.extend_from_slice(rest),
        }
        let start = range.start - head.len();
        if start < self.first.get() as usize {
            bytes[start..range.start].copy_from_slice(head);
            self.first.set(start as u32);
        }
        Some(())
    }

    /// A buffer in which only the bytes of `range` are in use.
    #[inline(never)]
    fn fork(&self, range: &Range<usize>, budget: &Budget) -> Option<Rc<Buffer>> {
        if range.len() < SHORTEST_FORK || range.start / 4 > range.len() {
            return None;
        }
        let (family, parent) = self.kin.get_or_init(|| (Family::new(budget), Family::FOUNDER));
        let (number, storage, common) = family.branch(*parent, range)?;
        let mut fork = Buffer::new(storage.bytes, range.start, storage.charge);
        fork.kin = OnceCell::from((family.clone(), number));
        let bytes = fork.bytes.get_mut();
        if range.end > bytes.capacity() {
            let spare = if common.is_empty() { SHORTEST_FORK / 8 } else { range.end / 2 };
            let Some(charge) = reserve(bytes, range.end + spare, budget) else {
                family.forget(number);
                return None;
            };
            fork.charge.set(Some(charge));
        }
        let source = self.bytes.borrow();
        bytes.resize(common.end, 0);
        bytes[range.start..common.start].copy_from_slice(&source[range.start..common.start]);
        bytes.extend_from_slice(&source[common.end..range.end]);
        Some(Rc::new(fork))
    }
}

impl Drop for Buffer {
    #[inline]
    fn drop(&mut self) {
        if let Some((family, number)) = self.kin.get() {
            family.retire(
                *number,
                Storage { bytes: take(self.bytes.get_mut()), charge: self.charge.take() },
            );
        }
    }
}

/// Raises the capacity of `bytes`, and gives the charge for all of them.
fn reserve(bytes: &mut Vec<u8>, capacity: usize, budget: &Budget) -> Option<Charge> {
    let charge = budget.reserve(capacity + BUFFER_OVERHEAD).ok()?;
    bytes.reserve_exact(capacity - bytes.len());
    Some(charge)
}
