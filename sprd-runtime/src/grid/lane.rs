//! The data cells of a row or column that compiled code addresses as an array.
//!
//! Its main stretch is one array, the *window*. The *outliers* are too far from that, or of a type that it does not hold.

use std::convert::TryFrom;
use std::mem::{size_of, take};
use std::ops::{Range, RangeInclusive};

use super::super::coord::{Coord, Line};
use super::super::limits::{Charge, Meter};
use super::super::value::Value;
use super::directory::Directory;
use super::elements::{Elements, Encoding, Entry};
use super::holds::Holds;
use super::maybe::Maybe;
use super::scalar::Scalar;
use super::stored::Stored;
use super::tile::SIDE;
use super::tiles::Tiles;

/// The window grows to a new cell if it then takes no more than so many bytes for each cell of the lane.
const BYTES_PER_CELL: usize = 12;
const BYTES_PER_BOXED_CELL: usize = 36;
/// What it may take besides. A hash table in a row has many gaps, so that grows with the cells, within these bounds.
const SPARE_BYTES: RangeInclusive<usize> = 1 << 20..=1 << 23;
const SPARE_BYTES_PER_CELL: usize = 512;
/// With this many outliers and far fewer cells in the window, that is taken to be in the wrong place or of the wrong type.
const MISPLACED: usize = 64;
const MAX_HEADING: usize = 8;

pub struct Lane {
    pub line: Line,
    /// It covers every value that was ever stored here.
    pub holds: Holds,
    window: Elements,
    /// The index of the window's first cell.
    first: i64,
    /// The lane is their row 0.
    outliers: Tiles,
    in_window: usize,
    in_outliers: usize,
    charge: Charge,
}

fn outlier(index: i64) -> Coord {
    Coord { x: index, y: 0 }
}

/// For compiled code. A read is absent if `$` gives a value of another kind.
impl Lane {
    #[inline(always)]
    pub fn value(&self, index: i64) -> Value {
        self.window.value(self.position(index)).unwrap_or_else(|| self.find(index, Value::clone))
    }

    /// It is for a lane that holds only [`Holds::Wholes`].
    #[inline(always)]
    pub fn whole(&self, index: i64) -> Maybe<i64> {
        self.window.whole(self.position(index)).unwrap_or_else(|| self.find(index, Maybe::whole))
    }

    #[inline(always)]
    pub fn real(&self, index: i64) -> Maybe<f64> {
        self.window.real(self.position(index)).unwrap_or_else(|| self.find(index, Maybe::real))
    }

    #[inline(always)]
    pub fn letter(&self, index: i64) -> Maybe<i64> {
        self.window.letter(self.position(index)).unwrap_or_else(|| self.find(index, Maybe::letter))
    }

    #[inline(always)]
    pub fn pair(&self, index: i64) -> Maybe<i64> {
        self.window.pair(self.position(index)).unwrap_or_else(|| self.find(index, Maybe::pair))
    }

    #[inline(always)]
    pub fn key(&self, index: i64) -> Maybe<i64> {
        self.window.key(self.position(index)).unwrap_or_else(|| self.find(index, Maybe::key))
    }

    #[cold]
    #[inline(never)]
    fn find<T>(&self, index: i64, unbox: fn(&Value) -> T) -> T {
        unbox(&self.get(index).unwrap_or_default())
    }

    /// Stores a value if the window takes it as it is.
    #[inline(always)]
    pub fn try_set(&mut self, index: i64, scalar: Scalar) -> Option<Stored> {
        let stored = self.window.store_scalar(self.position(index), scalar, self.holds)?;
        Some(self.count(stored))
    }

    /// The window, and the positions there from an index on.
    pub(super) fn window_from(&self, index: i64) -> (&Elements, Range<usize>) {
        (&self.window, self.position(index)..self.window.len())
    }

    pub(super) fn replace_numbers(&mut self, index: i64, numbers: &[f64]) -> Option<(usize, bool)> {
        let (_, positions) = self.window_from(index);
        self.window.replace_numbers(positions, numbers, self.holds)
    }

    #[inline(always)]
    fn count(&mut self, stored: Stored) -> Stored {
        self.in_window += usize::from(stored == Stored::Created);
        stored
    }

    /// Where an index is in the window. One before the window wraps round to far beyond it.
    #[inline(always)]
    fn position(&self, index: i64) -> usize {
        usize::try_from(index.wrapping_sub(self.first) as u64).unwrap_or(usize::MAX)
    }
}

impl Lane {
    pub fn new(line: Line, meter: &Meter) -> Lane {
        Lane {
            line,
            holds: Holds::Nothing,
            window: Elements::default(),
            first: 0,
            outliers: Tiles::new(meter),
            in_window: 0,
            in_outliers: 0,
            charge: meter.charge(size_of::<Lane>()),
        }
    }

    pub fn get(&self, index: i64) -> Option<Value> {
        match self.window.get(self.position(index)) {
            Entry::Empty => None,
            Entry::Elsewhere if self.in_outliers == 0 => None,
            Entry::Elsewhere => self.outliers.get(outlier(index)),
            Entry::Value(value) => Some(value),
        }
    }

    pub fn set(&mut self, index: i64, value: Value) -> Stored {
        // A few strings may be the heading of a row of numbers.
        let has_heading = self.in_window <= MAX_HEADING && !self.holds.covers(Holds::Wholes);
        self.holds.admit(&value);
        if has_heading
            && self.holds.covers(Holds::Wholes)
            && self.window.encoding() == Some(Encoding::Values)
        {
            self.move_window(index, &value);
        }
        if let Some(stored) = self.window.store(self.position(index), &value) {
            return self.count(stored);
        }
        let stored = Stored::over(self.get(index), &value);
        if !self.cover(index, &value) && self.is_misplaced() {
            self.move_window(index, &value);
        }
        self.put(index, value);
        self.charge.set(size_of::<Lane>() + self.window.heap_bytes());
        stored
    }

    pub fn remove(&mut self, index: i64) -> Option<Value> {
        let old = self.get(index)?;
        self.window.set(self.position(index), &Entry::Empty);
        match self.outliers.remove(outlier(index)) {
            Some(_) => self.in_outliers -= 1,
            None => self.in_window -= 1,
        }
        Some(old)
    }

    pub fn cells(&self) -> impl Iterator<Item = (Coord, Value)> + '_ {
        let in_window =
            self.indices().filter_map(move |index| match self.window.get(self.position(index)) {
                Entry::Value(value) => Some((index, value)),
                _ => None,
            });
        let outliers = self.outliers.cells().map(|(coord, value)| (coord.x, value));
        in_window.chain(outliers).map(move |(index, value)| (self.line.at(index), value))
    }

    fn indices(&self) -> Range<i64> {
        self.first..self.first + self.window.len() as i64
    }

    /// Stores a value in the window if it fits as it is, and else as an outlier.
    fn put(&mut self, index: i64, value: Value) {
        let at = self.position(index);
        self.in_window -= usize::from(matches!(self.window.get(at), Entry::Value(_)));
        if self.window.set(at, &Entry::Value(value.clone())) {
            self.in_window += 1;
            self.in_outliers -= usize::from(self.outliers.remove(outlier(index)).is_some());
        } else {
            self.window.set(at, &Entry::Elsewhere);
            let stored = self.outliers.set(outlier(index), value, &Directory::default());
            self.in_outliers += usize::from(stored == Stored::Created);
        }
    }

    /// Makes the window able to take a value, unless that would leave it too empty or box its numbers.
    fn cover(&mut self, index: i64, value: &Value) -> bool {
        let encoding = Encoding::with(self.window.encoding(), value).unwrap_or(Encoding::Bytes);
        let would_box = encoding == Encoding::Values && self.window.encoding() != Some(encoding);
        if would_box && self.holds.covers(Holds::Wholes) {
            return false;
        }
        let old = self.indices();
        if old.contains(&index) {
            self.window.grow(encoding, 0, self.window.len());
            return true;
        }
        // It grows by a quarter at least, so that a long run of new cells copies it only a few times.
        let room = (old.end - old.start) / 4 + 16;
        let new = match index {
            _ if old.is_empty() => index..index + room,
            _ if index < old.start => index.min(old.start - room)..old.end,
            _ => old.start..(index + 1).max(old.end + room),
        };
        let per_cell =
            if encoding == Encoding::Values { BYTES_PER_BOXED_CELL } else { BYTES_PER_CELL };
        let cells = self.in_window + self.in_outliers;
        let spare = cells
            .saturating_mul(SPARE_BYTES_PER_CELL)
            .clamp(*SPARE_BYTES.start(), *SPARE_BYTES.end());
        let allowed = per_cell * cells + spare;
        let is_dense = (new.end - new.start) as u64 <= (allowed / encoding.width()) as u64;
        if is_dense {
            self.grow(new, encoding);
        }
        is_dense
    }

    /// Stretches the window over `indices`, and moves the outliers there into it.
    fn grow(&mut self, indices: Range<i64>, encoding: Encoding) {
        let before = if self.indices().is_empty() { 0 } else { self.first - indices.start };
        self.window.grow(encoding, before as usize, (indices.end - indices.start) as usize);
        self.first = indices.start;
        if self.in_outliers == 0 {
            return;
        }
        for start in (indices.start..indices.end + SIDE as i64).step_by(SIDE) {
            for (Coord { x: index, .. }, value) in self.outliers.cells_near(outlier(start)) {
                if indices.contains(&index) {
                    self.cover(index, &value);
                    self.put(index, value);
                }
            }
        }
    }

    /// It can say so only when the outliers have doubled, so the window is seldom moved.
    fn is_misplaced(&self) -> bool {
        self.in_outliers >= MISPLACED
            && self.in_outliers.is_power_of_two()
            && self.in_window < self.in_outliers / 4
    }

    /// Makes outliers of the window's cells, and opens it anew for `value` at `index`.
    fn move_window(&mut self, index: i64, value: &Value) {
        let indices = self.indices();
        let window = take(&mut self.window);
        self.in_window = 0;
        for (at, index) in indices.enumerate() {
            if let Entry::Value(value) = window.get(at) {
                self.put(index, value);
            }
        }
        self.grow(index..index + 1, Encoding::with(None, value).unwrap_or(Encoding::Bytes));
    }
}
