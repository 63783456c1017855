//! A hash map from the squares of the grid to what they hold.

use std::hash::{Hash, Hasher};
use std::mem::size_of;

use super::super::coord::{Coord, FastMap};
use super::super::value::Value;
use super::tile::{List, corner};

const SHARD_BITS: u32 = 3;

/// A coordinate that stands for its whole square.
#[derive(Clone, Copy)]
pub struct Key(pub Coord);

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        corner(self.0) == corner(other.0)
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        corner(self.0).hash(hasher);
    }
}

/// It is no larger than a value, so a cell far from all others costs what it would in a plain map.
pub enum Square {
    /// The key is the cell's own coordinate.
    Lone(Value),
    Sparse(List),
    /// The number of a tile.
    Dense(u32),
}

/// A map that grows holds its old table beside the new one. These grow one at a time, which takes a third less memory.
#[derive(Default)]
pub struct Squares([FastMap<Key, Square>; 1 << SHARD_BITS]);

impl Squares {
    /// The map that has the square of `coord`, if any does.
    pub fn shard(&self, coord: Coord) -> &FastMap<Key, Square> {
        &self.0[shard_number(coord)]
    }

    pub fn shard_mut(&mut self, coord: Coord) -> &mut FastMap<Key, Square> {
        &mut self.0[shard_number(coord)]
    }

    /// One coordinate in each square.
    pub fn coords(&self) -> impl Iterator<Item = Coord> + '_ {
        self.0.iter().flat_map(FastMap::keys).map(|key| key.0)
    }

    /// Roughly the memory of the maps.
    pub fn bytes(&self) -> usize {
        let len: usize = self.0.iter().map(FastMap::len).sum();
        // A map is at most seven eighths full, and has a control byte for each bucket.
        let buckets = if len == 0 { 0 } else { (len + len / 7).next_power_of_two() };
        buckets * (size_of::<(Key, Square)>() + 1)
    }
}

fn shard_number(coord: Coord) -> usize {
    let Coord { x, y } = corner(coord);
    let across = (x as u64).wrapping_mul(0xd6e8_feb8_6659_fd93);
    let down = (y as u64).wrapping_mul(0xa076_1d64_78bd_642f);
    (across.wrapping_add(down) >> (u64::BITS - SHARD_BITS)) as usize
}
