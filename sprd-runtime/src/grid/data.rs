//! Stored values that have no slot: in a lane where compiled code has declared one, and in tiles otherwise.

use std::ops::Range;

use super::super::coord::{Coord, Line};
use super::super::limits::Meter;
use super::super::value::Value;
use super::declared::DeclaredLane;
use super::directory::Directory;
use super::holds::Holds;
use super::lane::Lane;
use super::stored::Stored;
use super::tiles::Tiles;
use super::word::Word;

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

    /// The number or `None` at a place, if a lane or the array of a tile has it at hand.
    #[inline(always)]
    pub fn word_in_array(&self, coord: Coord) -> Option<Word> {
        if let Some((_, _, number)) = self.number_in_lane(coord) {
            return Word::number(number);
        }
        let (elements, at) = self.tiles.locate(coord)?;
        let found = elements.real(at)?;
        if found.present { Word::number(found.value) } else { Some(Word::NONE) }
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

/// Neighbouring numbers, many at a time.
impl Data {
    pub fn holds_only_numbers(&self) -> bool {
        let mut holds = self.lanes.iter().map(|lane| lane.holds).chain([self.tiles.holds]);
        holds.all(|holds| Holds::Numbers.covers(holds))
    }

    /// Appends the numbers at the first few of some indices, as far as one array has them, and says how many.
    pub fn copy_numbers(&self, line: Line, indices: Range<i64>, numbers: &mut Vec<f64>) -> usize {
        let most = (indices.end - indices.start) as usize;
        let array = match self.lane_along(line) {
            Some(lane) => Some(self.lanes[lane].window_from(indices.start)),
            None => self.tiles.line_from(line, indices.start),
        };
        array.map_or(0, |(elements, at)| {
            elements.copy_numbers(at.start..at.end.min(at.start.saturating_add(most)), numbers)
        })
    }

    pub(super) fn replace_numbers(
        &mut self,
        line: Line,
        index: i64,
        numbers: &[f64],
    ) -> Option<(usize, bool)> {
        match self.lane_along(line) {
            Some(lane) => self.lanes[lane].replace_numbers(index, numbers),
            None => self.tiles.replace_numbers(line, index, numbers),
        }
    }

    fn lane_along(&self, line: Line) -> Option<usize> {
        self.lanes.iter().position(|lane| lane.line == line)
    }
}
