//! Places on the grid, and the order in which their cells run.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};
use std::fmt;
use std::hash::{BuildHasherDefault, Hasher};

/// A lattice point whose components are at most [`Coord::MAX`] in magnitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Coord {
    pub x: i64,
    pub y: i64,
}

impl Coord {
    /// 2^53: up to here a double holds every integer.
    pub const MAX: i64 = 1 << 53;
    pub const ORIGIN: Coord = Coord { x: 0, y: 0 };

    /// The coordinate that a tuple names, if it names one.
    #[inline]
    pub fn from_tuple(x: f64, y: f64) -> Option<Coord> {
        Some(Coord { x: Coord::component(x)?, y: Coord::component(y)? })
    }

    /// The number as one half of a coordinate, if it can be one.
    #[inline]
    pub fn component(number: f64) -> Option<i64> {
        // Adding this puts a small whole number in the low bits, which is quicker than a cast that saturates.
        const SHIFT: f64 = (3i64 << 51) as f64;
        let shifted = number + SHIFT;
        if shifted - SHIFT == number && number.abs() < (1i64 << 51) as f64 {
            return Some(shifted.to_bits().wrapping_sub(SHIFT.to_bits()) as i64);
        }
        let whole = number as i64;
        (whole as f64 == number && whole.unsigned_abs() <= Coord::MAX as u64).then_some(whole)
    }

    /// The order of S and F cells: by distance from the origin, then by `atan2(y, x)`, both exactly.
    pub fn tick_order(self, other: Coord) -> Ordering {
        self.squared_distance()
            .cmp(&other.squared_distance())
            .then_with(|| self.angle_key().cmp(&other.angle_key()))
    }

    fn squared_distance(self) -> i128 {
        i128::from(self.x).pow(2) + i128::from(self.y).pow(2)
    }

    /// On one circle the angle rises with x below the axis, and falls with x on and above it.
    fn angle_key(self) -> (bool, i64) {
        if self.y < 0 { (false, self.x) } else { (true, -self.x) }
    }
}

impl fmt::Display for Coord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{})", self.x, self.y)
    }
}

/// The direction of a line of cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Axis {
    Row,
    Column,
}

/// A whole row or column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Line {
    pub axis: Axis,
    /// The y of a row, or the x of a column.
    pub number: i64,
}

impl Line {
    /// The row and the column that meet at `coord`.
    #[inline]
    pub fn through(coord: Coord) -> [Line; 2] {
        [Line { axis: Axis::Row, number: coord.y }, Line { axis: Axis::Column, number: coord.x }]
    }

    /// How far along this line `coord` is, if it is on it.
    #[inline]
    pub fn index_of(self, coord: Coord) -> Option<i64> {
        match self.axis {
            Axis::Row => (coord.y == self.number).then_some(coord.x),
            Axis::Column => (coord.x == self.number).then_some(coord.y),
        }
    }

    pub fn at(self, index: i64) -> Coord {
        match self.axis {
            Axis::Row => Coord { x: index, y: self.number },
            Axis::Column => Coord { x: self.number, y: index },
        }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", if self.axis == Axis::Row { "row" } else { "column" }, self.number)
    }
}

/// A map keyed by a few integers. It is several times as fast as the standard one, and iterates the same in every run.
pub type FastMap<K, V> = HashMap<K, V, BuildHasherDefault<FoldHasher>>;
pub type FastSet<K> = HashSet<K, BuildHasherDefault<FoldHasher>>;

/// Folds the halves of a wide product, so that keys which differ only in high bits still spread.
#[derive(Clone, Copy, Default)]
pub struct FoldHasher(u64);

impl Hasher for FoldHasher {
    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u64(u64::from(byte));
        }
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(u64::from(word));
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }
}

/// The places from one corner to another, both included.
#[derive(Clone, Copy, Debug)]
pub struct Rectangle {
    pub least: Coord,
    pub most: Coord,
}

impl Rectangle {
    /// The smallest that holds all these places, if there are any.
    pub fn around(coords: impl IntoIterator<Item = Coord>) -> Option<Rectangle> {
        coords
            .into_iter()
            .map(|coord| Rectangle { least: coord, most: coord })
            .reduce(Rectangle::hull)
    }

    pub fn hull(self, other: Rectangle) -> Rectangle {
        Rectangle {
            least: Coord { x: self.least.x.min(other.least.x), y: self.least.y.min(other.least.y) },
            most: Coord { x: self.most.x.max(other.most.x), y: self.most.y.max(other.most.y) },
        }
    }

    #[inline]
    pub fn overlaps(self, other: Rectangle) -> bool {
        self.least.y <= other.most.y
            && other.least.y <= self.most.y
            && self.least.x <= other.most.x
            && other.least.x <= self.most.x
    }

    #[inline]
    pub fn contains(self, coord: Coord) -> bool {
        self.overlaps(Rectangle { least: coord, most: coord })
    }
}
