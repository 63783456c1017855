//! Stored values that have no slot: in a lane where compiled code has declared one, and in tiles otherwise.

use super::super::coord::Coord;
use super::super::limits::Meter;
use super::super::value::Value;
use super::declared::DeclaredLane;
use super::directory::Directory;
use super::lane::Lane;
use super::stored::Stored;
use super::tiles::Tiles;

/// Looking through so many lanes is quicker than asking the directory.
const FEW_LANES: usize = 4;

pub struct Data {
    pub lanes: Vec<Lane>,
    /// A cell that their arrays keep has no slot and is on no lane.
    pub tiles: Tiles,
    pub(super) directory: Directory,
}

impl Data {
    pub fn new(slots: usize, lanes: &[DeclaredLane], meter: &Meter) -> Data {
        Data {
            lanes: lanes.iter().map(|lane| Lane::new(lane.line, meter)).collect(),
            tiles: Tiles::new(meter),
            directory: Directory::new(slots, lanes.iter().map(|lane| lane.line)),
        }
    }

    /// One of the first few lanes, if it has a number at `coord`, with the index and the number. No code is there then.
    #[inline(always)]
    pub fn number_in_lane(&self, coord: Coord) -> Option<(usize, i64, f64)> {
        for (number, lane) in self.lanes.iter().take(FEW_LANES).enumerate() {
            if let Some(index) = lane.line.index_of(coord) {
                let found = lane.real(index);
                return found.present.then_some((number, index, found.value));
            }
        }
        None
    }

    pub fn get(&self, coord: Coord) -> Option<Value> {
        match self.directory.lane_at(coord) {
            Some((lane, index)) => self.lanes[lane].get(index),
            None => self.tiles.get(coord),
        }
    }

    pub fn set(&mut self, coord: Coord, value: Value) -> Stored {
        match self.directory.lane_at(coord) {
            Some((lane, index)) => self.lanes[lane].set(index, value),
            None => self.tiles.set(coord, value, &self.directory),
        }
    }

    pub fn remove(&mut self, coord: Coord) -> Option<Value> {
        match self.directory.lane_at(coord) {
            Some((lane, index)) => self.lanes[lane].remove(index),
            None => self.tiles.remove(coord),
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = (Coord, Value)> + '_ {
        self.tiles.cells().chain(self.lanes.iter().flat_map(Lane::cells))
    }
}
