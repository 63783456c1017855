//! Recognising a group that has been asked about before, and telling what has changed in it since.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::{Rc, Weak};

use foldhash::HashMap;

use super::places::Places;
use crate::engine::area::{Area, Position};
use crate::engine::meter;
use crate::engine::sheet::Sheet;
use crate::engine::stop::Result;
use crate::engine::value::{Group, Value};

/// A hash table that outgrows the processor's cache would make ten times the rows cost twenty times as much. Lookups
/// that stand side by side in a short loop wait together, so members are handled this many at a time.
pub(super) const BATCH: usize = 128;

/// A group with fewer members is read each time.
const FEWEST_MEMBERS: u64 = 16;

/// Ranges that are no longer asked about are forgotten after so many new ones.
const RANGES_BETWEEN_SWEEPS: usize = 1024;

/// How many of a group's first members may be filled: a range can reach far below the last row.
///
/// There is none if even those are mostly empty, so that going through them would cost more than their cells do.
pub(in crate::engine) fn extent(group: &Group, sheet: &Sheet) -> Option<u32> {
    let extent = group.only_area().map_or(group.len(), |area| {
        let last = Position { row: area.last.row.min(sheet.lowest_row()), ..area.last };
        Area { last, ..area }.len()
    });
    let is_dense = extent <= 8 * (sheet.most_cells() + group.parts().len()) as u64 + 4096;
    i32::try_from(extent).ok().filter(|_| is_dense).map(i32::unsigned_abs)
}

/// What belongs to a group for as long as it only grows at its end.
struct Record<F> {
    id: u64,
    places: RefCell<Places>,
    is_in_use: Cell<bool>,
    facets: F,
}

/// A list keeps its own record. A range is made anew each time, so it is recognised by its corners.
#[derive(Default)]
pub(super) struct Registry<F> {
    /// By first cell and last column.
    ranges: HashMap<(Position, u32), Vec<KnownRange<F>>>,
    records: u64,
    new_ranges: usize,
    new_members: usize,
}

struct KnownRange<F> {
    last_row: u32,
    record: Rc<Record<F>>,
}

impl<F: Default + 'static> Registry<F> {
    pub fn track(&mut self, group: &Group, sheet: &Sheet) -> Option<Tracked<F>> {
        if group.len() < FEWEST_MEMBERS {
            return None;
        }
        let extent = extent(group, sheet)?;
        let record = match group.only_area() {
            Some(area) => self.of_range(area, extent, sheet),
            None => Rc::clone(group.attachment().get_or_init(|| self.record())).downcast().ok()?,
        };
        Some(Tracked { group: group.clone(), record, extent })
    }

    fn record(&mut self) -> Rc<Record<F>> {
        self.records += 1;
        Rc::new(Record {
            id: self.records,
            places: RefCell::default(),
            is_in_use: Cell::new(false),
            facets: F::default(),
        })
    }

    /// A range such as `[2..r:1]` takes over the record of the longest that it extends.
    fn of_range(&mut self, area: Area, extent: u32, sheet: &Sheet) -> Rc<Record<F>> {
        let key = (area.first, area.last.column);
        let known = self.ranges.get_mut(&key).into_iter().flatten();
        let extended = known.filter(|it| it.last_row <= area.last.row).max_by_key(|it| it.last_row);
        if let Some(known) = extended {
            known.last_row = area.last.row;
            known.record.is_in_use.set(true);
            return Rc::clone(&known.record);
        }
        self.new_ranges += 1;
        self.new_members += extent as usize;
        if self.new_ranges > RANGES_BETWEEN_SWEEPS
            || self.new_members > 2 * sheet.most_cells() + (1 << 20)
        {
            self.sweep();
        }
        let record = self.record();
        let known = KnownRange { last_row: area.last.row, record: Rc::clone(&record) };
        self.ranges.entry(key).or_default().push(known);
        record
    }

    fn sweep(&mut self) {
        self.ranges.retain(|_, known| {
            known.retain(|it| it.record.is_in_use.take());
            !known.is_empty()
        });
        self.new_ranges = 0;
        self.new_members = 0;
    }
}

/// A group with its record, for the length of one call.
pub(super) struct Tracked<F> {
    pub group: Group,
    record: Rc<Record<F>>,
    /// The members after these are empty.
    pub extent: u32,
}

/// Two groups have the same stamp only if they list the same members.
pub(super) type Stamp = (u64, u64);

/// How far something that is known of a group has been brought.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    writes: u64,
    members: u32,
}

pub(super) struct Changes {
    pub written: Vec<u32>,
    pub added: Range<u32>,
}

impl Changes {
    pub fn all(members: usize) -> Result<Changes> {
        let members = u32::try_from(members).map_err(|_| meter::out_of_memory())?;
        Ok(Changes { written: Vec::new(), added: 0..members })
    }

    pub fn is_empty(&self) -> bool {
        self.written.is_empty() && self.added.is_empty()
    }
}

impl<F: 'static> Tracked<F> {
    pub fn facets(&self) -> &F {
        &self.record.facets
    }

    pub fn stamp(&self) -> Stamp {
        (self.record.id, self.group.len())
    }

    /// It tells whether the group is still known.
    pub fn witness(&self) -> Weak<dyn std::any::Any> {
        Rc::<Record<F>>::downgrade(&self.record)
    }

    /// The progress of something that has just been worked out.
    pub fn now(&self, sheet: &Sheet) -> Progress {
        Progress { writes: sheet.journal().writes(), members: self.extent }
    }

    /// What has changed since, unless starting afresh would be quicker.
    pub fn catch_up(&self, progress: &mut Progress, sheet: &Sheet) -> Option<Changes> {
        let before = std::mem::replace(progress, self.now(sheet));
        let mut written = Vec::new();
        if before.members > 0 && before.writes < progress.writes {
            if progress.writes - before.writes > 8 * u64::from(self.extent) {
                return None;
            }
            let mut places = self.record.places.borrow_mut();
            for cell in sheet.journal().since(before.writes)? {
                places.find(&self.group, cell, &mut written).ok()?;
            }
            written.retain(|&member| member < before.members);
        }
        // A range and one that extends it may be arguments of the same call.
        let is_worthwhile =
            before.members <= self.extent && written.len() <= 8 + self.extent as usize / 4;
        is_worthwhile.then_some(Changes { written, added: before.members..self.extent })
    }
}

/// Something that is known of a group's members.
pub(super) trait Facet: Default {
    /// Takes in the present values of the members that have changed.
    fn update(&mut self, changes: &Changes, read: impl Fn(u32) -> Value) -> Result<()>;

    /// Whether its history has made it unfit, so that it should be made afresh.
    fn is_worn(&self) -> bool;
}

#[derive(Default)]
pub(super) enum Kept<T> {
    #[default]
    Unasked,
    AskedOnce,
    Made(Progress, T),
    TooLarge,
}

impl<T: Facet> Kept<T> {
    /// Has the facet made at the next request.
    pub fn hasten(&mut self) {
        if let Kept::Unasked = self {
            *self = Kept::AskedOnce;
        }
    }

    /// The facet as it is now, if it is worth having.
    pub fn current<F: 'static>(&mut self, tracked: &Tracked<F>, sheet: &Sheet) -> Option<&mut T> {
        match self {
            Kept::Unasked => {
                *self = Kept::AskedOnce;
                return None;
            }
            Kept::AskedOnce => *self = Kept::Made(Progress::default(), T::default()),
            Kept::Made(..) | Kept::TooLarge => {}
        }
        let Kept::Made(progress, facet) = self else { return None };
        let read = |member: u32| sheet.value_at(&tracked.group, member.into());
        match tracked.catch_up(progress, sheet).map(|changes| facet.update(&changes, read)) {
            Some(Ok(())) if !facet.is_worn() => {}
            Some(Err(_)) => *self = Kept::TooLarge,
            _ => *self = Kept::AskedOnce,
        }
        self.made()
    }

    /// The facet as the last request left it.
    pub fn made(&mut self) -> Option<&mut T> {
        if let Kept::Made(_, facet) = self { Some(facet) } else { None }
    }
}
