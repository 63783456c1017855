//! Stored values that have no slot: in lanes where a row or column holds many, and in a hash map otherwise.
//!
//! A value never moves. A new one goes to the older of the lanes through its place, if there is one.

use super::super::coord::{Axis, Coord, FastMap, Line};
use super::super::limits::{Charge, Meter};
use super::super::value::Value;
use super::lane::Lane;
use super::stored::{Stored, map_bytes};

/// So many new cells on one line give it a lane.
const LANE_THRESHOLD: u8 = 16;
const TALLIES: usize = 251;

pub struct Data {
    /// Oldest first.
    pub lanes: Vec<Lane>,
    /// For rows and then columns: the lane of each line that has one.
    lane_numbers: [FastMap<i64, usize>; 2],
    scattered: FastMap<Coord, Value>,
    /// For rows and then columns: a cache of recent lines, by their numbers.
    tallies: Box<[[Tally; TALLIES]; 2]>,
    meter: Meter,
    charge: Charge,
}

/// How many scattered cells a line has got.
#[derive(Clone, Copy, Default)]
struct Tally {
    line: i64,
    cells: u8,
}

impl Data {
    pub fn new(meter: &Meter) -> Data {
        Data {
            lanes: Vec::new(),
            lane_numbers: Default::default(),
            scattered: FastMap::default(),
            tallies: Box::new([[Tally::default(); TALLIES]; 2]),
            meter: meter.clone(),
            charge: meter.charge(0),
        }
    }

    pub fn add_lane(&mut self, line: Line, is_compiled: bool) {
        self.lane_numbers[line.axis as usize].insert(line.number, self.lanes.len());
        self.lanes.push(Lane::new(line, is_compiled, &self.meter));
    }

    /// The lane that new values at `coord` go to, and the index in it.
    #[inline(always)]
    fn lane_at(&self, coord: Coord) -> Option<(usize, i64)> {
        let row = self.lane_numbers[Axis::Row as usize].get(&coord.y).map(|&lane| (lane, coord.x));
        let column =
            self.lane_numbers[Axis::Column as usize].get(&coord.x).map(|&lane| (lane, coord.y));
        match (row, column) {
            (Some(row), Some(column)) => Some(if row.0 < column.0 { row } else { column }),
            _ => row.or(column),
        }
    }

    /// The number at `coord`, if a lane has it. Then no formula or register is there.
    #[inline(always)]
    pub fn number_in_lane(&self, coord: Coord) -> Option<f64> {
        let (lane, index) = self.lane_at(coord)?;
        let found = self.lanes[lane].real(index);
        found.present.then_some(found.value)
    }

    /// Stores a number over one that a lane has, if that is quick.
    #[inline(always)]
    pub fn replace_number(&mut self, coord: Coord, number: f64) -> Option<Stored> {
        let (lane, index) = self.lane_at(coord)?;
        let lane = &mut self.lanes[lane];
        if lane.real(index).present { lane.try_set_real(index, number) } else { None }
    }

    #[inline]
    pub fn get(&self, coord: Coord) -> Option<Value> {
        let in_lane = self.lane_at(coord).and_then(|(lane, index)| self.lanes[lane].get(index));
        in_lane.or_else(|| self.scattered.get(&coord).cloned())
    }

    pub fn set(&mut self, coord: Coord, value: Value) -> Stored {
        if let Some(old) = self.scattered.get_mut(&coord) {
            return Stored::replace(old, value);
        }
        if let Some((lane, index)) = self.lane_at(coord) {
            return self.lanes[lane].set(index, value);
        }
        let before = map_bytes::<Coord, Value>(self.scattered.len());
        self.scattered.insert(coord, value);
        self.charge.adjust(before, map_bytes::<Coord, Value>(self.scattered.len()));
        for &line in &Line::through(coord) {
            self.tally(line);
        }
        Stored::Created
    }

    pub fn remove(&mut self, coord: Coord) -> Option<Value> {
        let old = self.get(coord)?;
        let before = map_bytes::<Coord, Value>(self.scattered.len());
        self.scattered.remove(&coord);
        self.charge.adjust(before, map_bytes::<Coord, Value>(self.scattered.len()));
        if let Some((lane, index)) = self.lane_at(coord) {
            self.lanes[lane].remove(index);
        }
        Some(old)
    }

    pub fn cells(&self) -> impl Iterator<Item = (Coord, Value)> + '_ {
        let scattered = self.scattered.iter().map(|(&coord, value)| (coord, value.clone()));
        scattered.chain(self.lanes.iter().flat_map(Lane::cells))
    }

    /// Counts a new scattered cell on a line, and gives the line a lane once it has enough.
    fn tally(&mut self, line: Line) {
        let bucket = line.number.rem_euclid(TALLIES as i64) as usize;
        let tally = &mut self.tallies[line.axis as usize][bucket];
        if tally.line != line.number {
            *tally = Tally { line: line.number, cells: 0 };
        }
        tally.cells += 1;
        if tally.cells == LANE_THRESHOLD {
            self.add_lane(line, false);
        }
    }
}
