//! The data cells of one row or column.
//!
//! Its main stretch of numbers is a [`Window`]. Strings, tuples and numbers too far from that are in pages.

use std::collections::hash_map::Entry;
use std::mem::{size_of, take};
use std::ops::Range;

use super::super::coord::{Coord, FastMap, Line};
use super::super::limits::{Charge, Meter};
use super::super::value::Value;
use super::maybe::Maybe;
use super::page::{PAGE_BITS, PAGE_LEN, Page};
use super::stored::{Stored, map_bytes};
use super::window::Window;

/// The window grows to a new cell if it then takes no more than so many bytes for each cell of the lane, and some to spare.
const BYTES_PER_CELL: usize = 12;
const SPARE_BYTES: usize = 1 << 8;
const SPARE_BYTES_FOR_COMPILED_CODE: usize = 1 << 20;
/// With this many cells in pages and far fewer in the window, the window is taken to be in the wrong place.
const MISPLACED: usize = 64;

pub struct Lane {
    pub line: Line,
    /// It covers every value that was ever stored here.
    pub holds: Holds,
    window: Window,
    pages: FastMap<i64, Page>,
    /// How many cells are in the window, and how many in pages.
    in_window: usize,
    in_pages: usize,
    page_bytes: usize,
    spare_bytes: usize,
    charge: Charge,
}

/// Values besides `None`, the narrowest set first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holds {
    /// Numbers that can be components of a coordinate.
    Wholes,
    Numbers,
    Anything,
}

impl Holds {
    fn of(value: &Value) -> Holds {
        match *value {
            Value::None => Holds::Wholes,
            Value::Number(number) => {
                Coord::component(number).map_or(Holds::Numbers, |_| Holds::Wholes)
            }
            _ => Holds::Anything,
        }
    }
}

/// Whether it is a number or `None`.
fn suits_window(value: &Value) -> bool {
    Holds::of(value) != Holds::Anything
}

/// Where an index is in its page.
fn offset(index: i64) -> usize {
    index as usize % PAGE_LEN
}

/// For compiled code.
impl Lane {
    /// What `$` gives here.
    pub fn value(&self, index: i64) -> Value {
        self.get(index).unwrap_or_default()
    }

    /// What `$` gives in a lane that holds only whole numbers.
    #[inline(always)]
    pub fn whole(&self, index: i64) -> Maybe<i64> {
        self.window.whole(index).unwrap_or_else(|| self.find_whole(index))
    }

    /// The number here, if there is one.
    #[inline(always)]
    pub fn real(&self, index: i64) -> Maybe<f64> {
        self.window.real(index).unwrap_or_else(|| self.find_real(index))
    }

    #[cold]
    #[inline(never)]
    fn find_whole(&self, index: i64) -> Maybe<i64> {
        self.value(index).as_number().and_then(Coord::component).into()
    }

    #[cold]
    #[inline(never)]
    fn find_real(&self, index: i64) -> Maybe<f64> {
        self.value(index).as_number().into()
    }

    /// Stores a number if the window takes it as it is.
    #[inline(always)]
    pub fn try_set_whole(&mut self, index: i64, whole: i64) -> Option<Stored> {
        // An empty place in the window may have a string in a page.
        if self.holds == Holds::Anything {
            return None;
        }
        let stored = self.window.set_whole(index, whole)?;
        Some(self.count(stored))
    }

    #[inline(always)]
    pub fn try_set_real(&mut self, index: i64, real: f64) -> Option<Stored> {
        match self.holds {
            Holds::Numbers => self.window.set_real(index, real).map(|stored| self.count(stored)),
            _ => self.try_set_whole(index, Coord::component(real)?),
        }
    }

    #[inline(always)]
    fn count(&mut self, stored: Stored) -> Stored {
        self.in_window += usize::from(stored == Stored::Created);
        stored
    }
}

impl Lane {
    pub fn new(line: Line, is_compiled: bool, meter: &Meter) -> Lane {
        let spare_bytes = if is_compiled { SPARE_BYTES_FOR_COMPILED_CODE } else { SPARE_BYTES };
        let charge = meter.charge(2 * size_of::<Lane>());
        Lane {
            line,
            holds: Holds::Wholes,
            window: Window::default(),
            pages: FastMap::default(),
            in_window: 0,
            in_pages: 0,
            page_bytes: 0,
            spare_bytes,
            charge,
        }
    }

    pub fn get(&self, index: i64) -> Option<Value> {
        self.window.get(index).or_else(|| self.pages.get(&(index >> PAGE_BITS))?.get(offset(index)))
    }

    pub fn set(&mut self, index: i64, value: Value) -> Stored {
        if let Some(stored) = value.as_number().and_then(|number| self.try_set_real(index, number))
        {
            return stored;
        }
        let old = self.get(index);
        if old.as_ref().is_some_and(|old| old.same(&value)) {
            return Stored::Same;
        }
        let before = self.heap_bytes();
        self.holds = self.holds.max(Holds::of(&value));
        if suits_window(&value) {
            let is_covered = self.cover(index, &value);
            if !is_covered && self.is_misplaced() {
                self.close_window();
                self.cover(index, &value);
            }
        }
        self.put(index, value);
        let after = self.heap_bytes();
        self.charge.adjust(before, after);
        if old.is_some() { Stored::Replaced } else { Stored::Created }
    }

    pub fn remove(&mut self, index: i64) {
        self.remove_from_window(index);
        self.remove_from_page(index);
    }

    pub fn cells(&self) -> impl Iterator<Item = (Coord, Value)> + '_ {
        let in_window =
            self.window.indices().filter_map(move |index| Some((index, self.window.get(index)?)));
        let in_pages = self.pages.iter().flat_map(|(&number, page)| cells_of(number, page));
        in_window.chain(in_pages).map(move |(index, value)| (self.line.at(index), value))
    }

    /// Stores a value in the window if it fits as it is, and else in a page.
    fn put(&mut self, index: i64, value: Value) {
        if let Some(stored) = self.window.set(index, Some(&value)) {
            self.count(stored);
            return self.remove_from_page(index);
        }
        self.remove_from_window(index);
        let entry = self.pages.entry(index >> PAGE_BITS);
        if let Entry::Occupied(old) = &entry {
            self.page_bytes -= old.get().heap_bytes();
        }
        let page = entry.or_default();
        if page.set(offset(index), value) == Stored::Created {
            self.in_pages += 1;
        }
        self.page_bytes += page.heap_bytes();
    }

    fn remove_from_window(&mut self, index: i64) {
        // `Created` means that the cell was empty.
        if let Some(Stored::Same | Stored::Replaced) = self.window.set(index, None) {
            self.in_window -= 1;
        }
    }

    fn remove_from_page(&mut self, index: i64) {
        let Some(page) = self.pages.get_mut(&(index >> PAGE_BITS)) else { return };
        if page.remove(offset(index)).is_some() {
            self.in_pages -= 1;
        }
    }

    /// Makes the window able to take a number or `None`, unless that would leave it too empty.
    fn cover(&mut self, index: i64, value: &Value) -> bool {
        let old = self.window.indices();
        let width = self.window.width_with(value);
        if old.contains(&index) {
            self.window.grow(old, width);
            return true;
        }
        // It grows by a quarter at least, so that a long run of new cells copies it only a few times.
        let room = (old.end - old.start) / 4 + 16;
        let new = match index {
            _ if old.is_empty() => index..index + room,
            _ if index < old.start => index.min(old.start - room)..old.end,
            _ => old.start..(index + 1).max(old.end + room),
        };
        let allowed = BYTES_PER_CELL * (self.in_window + self.in_pages) + self.spare_bytes;
        let is_dense = (new.end - new.start) as u64 <= (allowed / width) as u64;
        if is_dense {
            self.window.grow(new.clone(), width);
            self.absorb(new);
        }
        is_dense
    }

    /// Moves the numbers that pages have at these indices into the window, and drops the pages that that empties.
    fn absorb(&mut self, indices: Range<i64>) {
        if self.pages.is_empty() {
            return;
        }
        let first_page = indices.start >> PAGE_BITS;
        let last_page = (indices.end - 1) >> PAGE_BITS;
        for number in first_page..=last_page {
            let Some(page) = self.pages.remove(&number) else { continue };
            self.page_bytes -= page.heap_bytes();
            for (index, value) in cells_of(number, &page) {
                self.in_pages -= 1;
                if indices.contains(&index) && suits_window(&value) {
                    self.cover(index, &value);
                }
                self.put(index, value);
            }
        }
    }

    /// It can say so only when the pages have doubled, so the window is seldom moved.
    fn is_misplaced(&self) -> bool {
        self.in_pages >= MISPLACED
            && self.in_pages.is_power_of_two()
            && self.in_window < self.in_pages / 4
    }

    /// Moves all the cells of the window to pages.
    fn close_window(&mut self) {
        let window = take(&mut self.window);
        self.in_window = 0;
        for index in window.indices() {
            if let Some(value) = window.get(index) {
                self.put(index, value);
            }
        }
    }

    fn heap_bytes(&self) -> usize {
        self.window.heap_bytes() + self.page_bytes + map_bytes::<i64, Page>(2 * self.pages.len())
    }
}

fn cells_of(number: i64, page: &Page) -> impl Iterator<Item = (i64, Value)> + '_ {
    page.cells()
        .into_iter()
        .map(move |(offset, value)| ((number << PAGE_BITS) + offset as i64, value))
}
