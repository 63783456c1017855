//! Stored values that have no slot: in a lane where compiled code has declared one, and in tiles otherwise.

use super::super::coord::Coord;
use super::super::limits::Meter;
use super::super::value::Value;
use super::declared::DeclaredLane;
use super::directory::Directory;
use super::lane::Lane;
use super::stored::Stored;
use super::tiles::Tiles;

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
