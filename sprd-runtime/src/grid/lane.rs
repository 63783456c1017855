//! The data cells of one row or column, in pages.

use std::mem::{size_of, take};

use super::super::compiled::{Maybe, Unboxed};
use super::super::coord::{Coord, FastMap, Line};
use super::super::limits::{Charge, Meter};
use super::super::value::Value;
use super::page::{
    self, BYTE_EMPTY, BYTE_NONE, NUMBER_EMPTY, NUMBER_NONE, PAGE_BITS, PAGE_LEN, Page, WHOLE_EMPTY,
    WHOLE_NONE,
};
use super::{Stored, map_bytes};

/// So many pages of a lane that compiled code uses are dense from their first cell.
const EAGER_PAGES: usize = 16;

pub struct Lane {
    pub line: Line,
    /// It covers every value that was ever stored here.
    pub holds: Holds,
    /// Pages found by their distance from page `first`.
    near: Vec<Page>,
    first: i64,
    /// Pages too far away for that.
    far: FastMap<i64, Page>,
    used_pages: usize,
    eager_pages: usize,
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

#[inline]
fn offset(index: i64) -> usize {
    index as usize % PAGE_LEN
}

impl Lane {
    pub fn new(line: Line, eager: bool, meter: &Meter) -> Lane {
        Lane {
            line,
            holds: Holds::Wholes,
            near: Vec::new(),
            first: 0,
            far: FastMap::default(),
            used_pages: 0,
            eager_pages: if eager { EAGER_PAGES } else { 0 },
            charge: meter.charge(2 * size_of::<Lane>()),
        }
    }

    #[inline]
    fn near_position(&self, index: i64) -> usize {
        (index >> PAGE_BITS).wrapping_sub(self.first) as usize
    }

    #[inline]
    pub fn get(&self, index: i64) -> Option<Value> {
        self.near
            .get(self.near_position(index))
            .or_else(|| self.far.get(&(index >> PAGE_BITS)))?
            .get(offset(index))
    }

    /// What `$` gives here.
    pub fn value(&self, index: i64) -> Value {
        self.get(index).unwrap_or_default()
    }

    /// What `$` gives in a lane that holds only whole numbers.
    #[inline(always)]
    pub fn whole(&self, index: i64) -> Maybe<i64> {
        match self.near.get(self.near_position(index)) {
            Some(Page::Bytes(bytes)) => {
                let byte = bytes[offset(index)];
                Maybe { present: byte < BYTE_NONE, value: i64::from(byte) }
            }
            Some(Page::Wholes(wholes)) => {
                let whole = wholes[offset(index)];
                Maybe { present: whole < WHOLE_NONE, value: i64::from(whole) }
            }
            _ => self.whole_in_any_page(index),
        }
    }

    #[cold]
    #[inline(never)]
    fn whole_in_any_page(&self, index: i64) -> Maybe<i64> {
        let Maybe { present, value } = self.real(index);
        Maybe { present, value: value as i64 }
    }

    /// The number here, if there is one.
    #[inline(always)]
    pub fn real(&self, index: i64) -> Maybe<f64> {
        match self.near.get(self.near_position(index)) {
            Some(Page::Numbers(numbers)) => {
                let bits = numbers[offset(index)];
                Maybe { present: bits < NUMBER_NONE, value: f64::from_bits(bits) }
            }
            Some(Page::Bytes(bytes)) => {
                let byte = bytes[offset(index)];
                Maybe { present: byte < BYTE_NONE, value: f64::from(byte) }
            }
            Some(Page::Wholes(wholes)) => {
                let whole = wholes[offset(index)];
                Maybe { present: whole < WHOLE_NONE, value: f64::from(whole) }
            }
            _ => self.real_in_any_page(index),
        }
    }

    #[cold]
    #[inline(never)]
    fn real_in_any_page(&self, index: i64) -> Maybe<f64> {
        Maybe::unbox(&self.value(index)).unwrap_or_default()
    }

    /// Stores a number if there is a page that takes it as it is.
    #[inline(always)]
    pub fn try_set_whole(&mut self, index: i64, whole: i64) -> Option<Stored> {
        let position = self.near_position(index);
        match self.near.get_mut(position)? {
            Page::Bytes(bytes) if (0..i64::from(BYTE_NONE)).contains(&whole) => {
                Some(Stored::swap(&mut bytes[offset(index)], whole as u8, BYTE_EMPTY))
            }
            Page::Wholes(wholes)
                if (i64::from(i32::MIN)..i64::from(WHOLE_NONE)).contains(&whole) =>
            {
                Some(Stored::swap(&mut wholes[offset(index)], whole as i32, WHOLE_EMPTY))
            }
            Page::Numbers(numbers) => Some(Stored::swap(
                &mut numbers[offset(index)],
                (whole as f64).to_bits(),
                NUMBER_EMPTY,
            )),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn try_set_real(&mut self, index: i64, real: f64) -> Option<Stored> {
        let position = self.near_position(index);
        match self.near.get_mut(position)? {
            Page::Numbers(numbers) if self.holds > Holds::Wholes => Some(Stored::swap(
                &mut numbers[offset(index)],
                page::encode_number(real),
                NUMBER_EMPTY,
            )),
            _ => self.try_set_whole(index, Coord::component(real)?),
        }
    }

    pub fn set(&mut self, index: i64, value: Value) -> Stored {
        if let Some(stored) = value.as_number().and_then(|number| self.try_set_real(index, number))
        {
            return stored;
        }
        self.holds = self.holds.max(Holds::of(&value));
        if self.page_mut(index).is_none_or(|page| page.is_unused()) {
            self.add_page(index >> PAGE_BITS);
        }
        let eager = self.used_pages <= self.eager_pages;
        let page = self.page_mut(index).expect("the page was just added");
        let before = page.heap_bytes();
        let stored = page.set(offset(index), value, eager);
        let after = page.heap_bytes();
        self.charge.adjust(before, after);
        stored
    }

    pub fn remove(&mut self, index: i64) {
        if let Some(page) = self.page_mut(index) {
            page.remove(offset(index));
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = (Coord, Value)> + '_ {
        let pages = (self.first..)
            .zip(&self.near)
            .chain(self.far.iter().map(|(&number, page)| (number, page)));
        pages.flat_map(move |(number, page)| {
            page.cells().map(move |(offset, value)| {
                (self.line.at((number << PAGE_BITS) + i64::from(offset)), value)
            })
        })
    }

    #[inline]
    fn page_mut(&mut self, index: i64) -> Option<&mut Page> {
        let position = self.near_position(index);
        match self.near.get_mut(position) {
            Some(page) => Some(page),
            None => self.far.get_mut(&(index >> PAGE_BITS)),
        }
    }

    #[cold]
    fn add_page(&mut self, number: i64) {
        let before = self.directory_bytes();
        self.used_pages += 1;
        // The first cells may have been strays, with the bulk of the data somewhere else.
        if self.near.is_empty()
            || (self.far.len().is_power_of_two() && self.far.len() > self.near.len())
        {
            self.far.extend(
                (self.first..).zip(take(&mut self.near)).filter(|(_, page)| !page.is_unused()),
            );
            self.first = number;
        }
        let end = self.first + self.near.len() as i64;
        if ((end.max(number + 1) - self.first.min(number)) as usize) > 8 * self.used_pages + 64 {
            self.far.entry(number).or_default();
        } else if number < self.first {
            // Leaves room, so that growing to the left is not quadratic.
            let first = number - self.near.len() as i64 / 2;
            let pages = self.take_far(first, self.first);
            self.near.splice(0..0, pages);
            self.first = first;
        } else {
            let pages = self.take_far(end, number + 1);
            self.near.extend(pages);
        }
        let after = self.directory_bytes();
        self.charge.adjust(before, after);
    }

    fn take_far(&mut self, from: i64, to: i64) -> Vec<Page> {
        (from..to).map(|number| self.far.remove(&number).unwrap_or_default()).collect()
    }

    /// Counts by length where capacity can shrink unseen.
    fn directory_bytes(&self) -> usize {
        self.near.len() * size_of::<Page>() + map_bytes::<i64, Page>(2 * self.far.len())
    }
}
