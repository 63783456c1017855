//! Buffers that forked from each other, and so have most of their bytes in common.
//!
//! One that is no longer used leaves its bytes here. The next fork takes them over, and copies only what differs.

use std::cell::RefCell;
use std::mem::size_of;
use std::ops::Range;
use std::rc::Rc;

use super::super::limits::{Budget, Charge};

const MEMBERS: usize = 8;

#[derive(Default)]
pub(super) struct Storage {
    pub bytes: Vec<u8>,
    pub charge: Option<Charge>,
}

pub(super) struct Family {
    members: RefCell<[Member; MEMBERS]>,
    _charge: Charge,
}

#[derive(Default)]
struct Member {
    is_live: bool,
    /// What it left.
    storage: Storage,
    /// For each of the others, where the two are known to have the same bytes.
    common: [Span; MEMBERS],
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    fn len(self) -> u32 {
        self.end.saturating_sub(self.start)
    }

    fn within(self, other: Span) -> Span {
        Span { start: self.start.max(other.start), end: self.end.min(other.end) }
    }
}

impl Family {
    /// The number of the first member.
    pub const FOUNDER: usize = 0;

    pub fn new(budget: &Budget) -> Rc<Family> {
        let mut members = <[Member; MEMBERS]>::default();
        members[Family::FOUNDER].is_live = true;
        let charge = budget.meter.charge(size_of::<Family>());
        Rc::new(Family { members: RefCell::new(members), _charge: charge })
    }

    /// Adds a member that is to have the bytes of `parent` in `range`, unless the family is full. Gives its number, its
    /// storage, and the part of `range` in which that is right already.
    pub fn branch(
        &self,
        parent: usize,
        range: &Range<usize>,
    ) -> Option<(usize, Storage, Range<usize>)> {
        let mut members = self.members.borrow_mut();
        let span = Span { start: range.start as u32, end: range.end as u32 };
        let mut common = members[parent].common.map(|common| common.within(span));
        common[parent] = span;
        let free = (0..MEMBERS).rev().filter(|&number| !members[number].is_live);
        let child = free.max_by_key(|&number| common[number].len())?;
        for (member, &common) in members.iter_mut().zip(&common) {
            member.common[child] = common;
        }
        let kept = common[child];
        let kept = if kept.len() > 0 {
            kept.start as usize..kept.end as usize
        } else {
            range.start..range.start
        };
        let new = Member { is_live: true, storage: Storage::default(), common };
        let old = std::mem::replace(&mut members[child], new);
        Some((child, old.storage, kept))
    }

    /// Notes that a member did not get its bytes after all.
    pub fn forget(&self, number: usize) {
        for member in self.members.borrow_mut().iter_mut() {
            member.common[number] = Span::default();
        }
    }

    pub fn retire(&self, number: usize, storage: Storage) {
        let member = &mut self.members.borrow_mut()[number];
        member.is_live = false;
        member.storage = storage;
    }
}
