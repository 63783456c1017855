//! A map from coordinates to values that is as compact as an array where they are dense.

use std::cell::Cell;
use std::collections::hash_map::Entry as MapEntry;
use std::mem::{size_of, take};
use std::ops::Range;

use super::super::coord::{Coord, Line};
use super::super::limits::{Charge, Meter};
use super::super::value::Value;
use super::directory::Directory;
use super::elements::Elements;
use super::holds::Holds;
use super::scalar::Scalar;
use super::squares::{Key, Square, Squares};
use super::stored::Stored;
use super::tile::{List, Offset, SIDE, Surroundings, Tile, corner};

/// A list is tried as a tile each time that it has gained so many cells.
const CELLS_BETWEEN_TRIES: usize = 4;
/// The first tiles need not be dense, so that a small board is quick too.
const SPARE_BYTES: usize = 1 << 16;
/// Until the tiles take so much, a new one of narrow values gets all its lines, since a missing one is slow to read.
const FULL_TILE_BYTES: usize = 1 << 19;
/// The cache of tiles is a square of about this side, laid over the grid again and again.
const CACHE_SIDE: i64 = 67;
const CACHE_LEN: usize = 1 << 12;

/// The number of the tile that one place in the code used last. It is a guess, which the tile's corner confirms.
#[derive(Clone, Default)]
pub struct Hint(Cell<u32>);

pub struct Tiles {
    /// It covers every value that was ever stored here.
    pub holds: Holds,
    squares: Squares,
    tiles: Vec<Tile>,
    /// The tile that was last used in each part of the grid.
    cache: Box<[Hint]>,
    /// What the lists and the tiles hold.
    content_bytes: usize,
    charge: Charge,
}

#[inline(always)]
fn cache_index(coord: Coord) -> usize {
    let bits = SIDE.trailing_zeros();
    (coord.x >> bits).wrapping_add((coord.y >> bits).wrapping_mul(CACHE_SIDE)) as usize % CACHE_LEN
}

/// The quick ways, for a tile that a hint or the cache has.
impl Tiles {
    /// The cache's guess for a place.
    #[inline(always)]
    pub fn hint_at(&self, coord: Coord) -> Hint {
        self.cache.get(cache_index(coord)).cloned().unwrap_or_default()
    }

    pub fn update_hint(&self, hint: &Hint, coord: Coord) {
        hint.0.set(self.hint_at(coord).0.get());
    }

    /// The array of the tile at `coord`, and where the cell is in it or beyond it.
    #[inline(always)]
    pub fn locate(&self, coord: Coord) -> Option<(&Elements, usize)> {
        self.locate_by(&self.hint_at(coord), coord)
    }

    #[inline(always)]
    pub fn locate_by(&self, hint: &Hint, coord: Coord) -> Option<(&Elements, usize)> {
        let tile = self.tiles.get(hint.0.get() as usize)?;
        Some((&tile.elements, tile.locate(coord)?))
    }

    /// Stores a value if the array takes it as it is.
    #[inline(always)]
    pub fn try_set(&mut self, hint: &Hint, coord: Coord, scalar: Scalar) -> Option<Stored> {
        let tile = self.tiles.get_mut(hint.0.get() as usize)?;
        let stored = tile.elements.store_scalar(tile.locate(coord)?, scalar, self.holds)?;
        tile.len += u16::from(stored == Stored::Created);
        Some(stored)
    }

    /// The array of a tile, and the positions there of a line from an index on.
    pub(super) fn line_from(&self, line: Line, index: i64) -> Option<(&Elements, Range<usize>)> {
        let tile = self.tiles.get(self.hint_at(line.at(index)).0.get() as usize)?;
        Some((&tile.elements, tile.line_from(line, index)?))
    }

    pub(super) fn replace_numbers(
        &mut self,
        line: Line,
        index: i64,
        numbers: &[f64],
    ) -> Option<(usize, bool)> {
        let hint = self.hint_at(line.at(index));
        let tile = self.tiles.get_mut(hint.0.get() as usize)?;
        tile.elements.replace_numbers(tile.line_from(line, index)?, numbers, self.holds)
    }

    fn try_set_value(&mut self, coord: Coord, value: &Value) -> Option<Stored> {
        let hint = self.hint_at(coord);
        let tile = self.tiles.get_mut(hint.0.get() as usize)?;
        let stored = tile.elements.store(tile.locate(coord)?, value)?;
        tile.len += u16::from(stored == Stored::Created);
        Some(stored)
    }
}

impl Tiles {
    pub fn new(meter: &Meter) -> Tiles {
        Tiles {
            holds: Holds::Nothing,
            squares: Squares::default(),
            tiles: Vec::new(),
            cache: Box::default(),
            content_bytes: 0,
            charge: meter.charge(0),
        }
    }

    pub fn get(&self, coord: Coord) -> Option<Value> {
        match self.squares.shard(coord).get_key_value(&Key(coord))? {
            (key, Square::Lone(value)) => (key.0 == coord).then(|| value.clone()),
            (_, Square::Sparse(list)) => list.get(Offset::of(coord)),
            (_, &Square::Dense(number)) => {
                self.cache[cache_index(coord)].0.set(number);
                self.tiles[number as usize].get(Offset::of(coord))
            }
        }
    }

    /// Stores a value at a place that `directory` does not list.
    pub fn set(&mut self, coord: Coord, value: Value, directory: &Directory) -> Stored {
        self.holds.admit(&value);
        if let Some(stored) = self.try_set_value(coord, &value) {
            return stored;
        }
        let spare_bytes = SPARE_BYTES.saturating_sub(self.content_bytes);
        let stored = self.set_in_square(
            coord,
            value,
            Surroundings { directory, spare_bytes, is_small: self.content_bytes < FULL_TILE_BYTES },
        );
        self.update_charge();
        stored
    }

    fn set_in_square(&mut self, coord: Coord, value: Value, around: Surroundings<'_>) -> Stored {
        let (key, square) = match self.squares.shard_mut(coord).entry(Key(coord)) {
            MapEntry::Occupied(entry) => (*entry.key(), entry.into_mut()),
            MapEntry::Vacant(entry) => {
                entry.insert(Square::Lone(value));
                return Stored::Created;
            }
        };
        let offset = Offset::of(coord);
        let mut list = match square {
            Square::Lone(old) if key.0 == coord => return Stored::replace(old, value),
            Square::Lone(old) => List(Box::new([(Offset::of(key.0), take(old))])),
            Square::Sparse(list) => {
                self.content_bytes -= list.heap_bytes();
                take(list)
            }
            &mut Square::Dense(number) => {
                self.cache[cache_index(coord)].0.set(number);
                let tile = &mut self.tiles[number as usize];
                self.content_bytes -= tile.heap_bytes();
                let stored = tile.set(offset, value, around);
                self.content_bytes += tile.heap_bytes();
                return stored;
            }
        };
        let stored = list.set(offset, value);
        let is_due = stored == Stored::Created && list.0.len() % CELLS_BETWEEN_TRIES == 0;
        let tile = if is_due { Tile::new(corner(coord), &list.0, around) } else { None };
        if let Some(tile) = tile {
            if self.cache.is_empty() {
                self.cache = vec![Hint::default(); CACHE_LEN].into_boxed_slice();
            }
            *square = Square::Dense(self.tiles.len() as u32);
            self.content_bytes += tile.heap_bytes();
            if self.tiles.len() == self.tiles.capacity() {
                self.tiles.reserve_exact(self.tiles.len() / 4 + 1);
            }
            self.tiles.push(tile);
        } else {
            self.content_bytes += list.heap_bytes();
            *square = Square::Sparse(list);
        }
        stored
    }

    pub fn remove(&mut self, coord: Coord) -> Option<Value> {
        let old = self.get(coord)?;
        let is_emptied = match self.squares.shard_mut(coord).get_mut(&Key(coord))? {
            Square::Lone(_) => true,
            Square::Sparse(list) => {
                self.content_bytes -= list.heap_bytes();
                list.remove(Offset::of(coord));
                self.content_bytes += list.heap_bytes();
                list.0.is_empty()
            }
            &mut Square::Dense(number) => {
                let tile = &mut self.tiles[number as usize];
                self.content_bytes -= tile.heap_bytes();
                tile.remove(Offset::of(coord));
                self.content_bytes += tile.heap_bytes();
                tile.len == 0
            }
        };
        if is_emptied {
            self.drop_square(coord);
        }
        self.update_charge();
        Some(old)
    }

    fn drop_square(&mut self, coord: Coord) {
        let Some(Square::Dense(number)) = self.squares.shard_mut(coord).remove(&Key(coord)) else {
            return;
        };
        self.content_bytes -= self.tiles.swap_remove(number as usize).heap_bytes();
        if let Some(moved) = self.tiles.get(number as usize) {
            self.squares.shard_mut(moved.corner).insert(Key(moved.corner), Square::Dense(number));
        }
    }

    /// Gives an empty cell up to a slot.
    pub fn cede(&mut self, coord: Coord) {
        if let Some(&Square::Dense(number)) = self.squares.shard(coord).get(&Key(coord)) {
            self.tiles[number as usize].cede(Offset::of(coord));
        }
    }

    /// The cells in the square of `coord`.
    pub fn cells_near(&self, coord: Coord) -> Vec<(Coord, Value)> {
        let cells = match self.squares.shard(coord).get_key_value(&Key(coord)) {
            None => Vec::new(),
            Some((key, Square::Lone(value))) => return vec![(key.0, value.clone())],
            Some((_, Square::Sparse(list))) => list.0.to_vec(),
            Some((_, &Square::Dense(number))) => self.tiles[number as usize].cells(),
        };
        cells.into_iter().map(|(offset, value)| (offset.coord(corner(coord)), value)).collect()
    }

    pub fn cells(&self) -> impl Iterator<Item = (Coord, Value)> + '_ {
        self.squares.coords().flat_map(move |coord| self.cells_near(coord))
    }

    fn update_charge(&mut self) {
        let tiles = self.tiles.capacity() * size_of::<Tile>();
        self.charge.set(self.squares.bytes() + tiles + self.content_bytes);
    }
}
