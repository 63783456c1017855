//! Who can write where, and so what each cell is to compiled code.

use std::ops::RangeInclusive;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::{Coord, Line};
use sprd_runtime::grid::DeclaredLane;
use sprd_runtime::value::Kind;

use super::flow::{Traffic, covers, keys_at};
use super::ir::Slot;
use super::places::{self, Region};
use super::types::Type;
use super::{Analysis, Source};

/// Each address is tried against each lane, so there are only a few.
const MAX_LANES: usize = 32;

/// What a slot is once the program has settled: after the first tick, when the cells that run only once are gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It keeps what the source has there: code, a literal or nothing.
    Fixed,
    /// It holds a value that S stores by constant address.
    Register,
    /// It is an element of an array, at this index of this lane.
    Element { lane: usize, index: i64 },
    /// Its content is known only at run time, because of this writer if it is one in particular.
    Open(Option<Slot>),
    /// The origin, which is empty.
    Origin,
}

/// How setters with constant targets write one slot.
#[derive(Clone, Copy, Debug, Default)]
pub struct Writers {
    pub by_value: Option<Slot>,
    pub by_code: Option<Slot>,
    /// An S cell writes it in the first tick, whatever happens.
    pub surely: bool,
}

impl Analysis {
    pub(super) fn assign_roles(&mut self) {
        self.writers = vec![Writers::default(); self.len()];
        for writer in 0..self.sources.len() {
            let (Some(body), Some(write)) = (self.body(writer), &self.effects[writer].write) else {
                continue;
            };
            let (marker, points) =
                (body.marker, Region::of(&write.0).filter_map(|region| region.point()));
            let is_sure = write.0.kinds().eq([Kind::Tuple])
                && write.0.tuples.len() == 1
                && Region::of(&write.0).count() == 1;
            for slot in points.filter_map(|coord| self.slots.at(coord)) {
                let writers = &mut self.writers[slot];
                match marker {
                    Marker::Formula => writers.by_code = Some(writer),
                    _ => {
                        (writers.by_value, writers.surely) =
                            (Some(writer), writers.surely || is_sure)
                    }
                }
            }
        }
        self.lanes = self.choose_lanes();
        self.roles = (0..self.len()).map(|slot| self.find_role(slot)).collect();
        let is_numeric = |ty: &Type| !ty.may_be(Kind::Text) && !ty.may_be(Kind::Tuple);
        self.numeric_lanes = self
            .lanes
            .iter()
            .map(|lane| is_numeric(self.traffic[&Some(lane.line)].found()))
            .collect();
        for (role, value) in self.roles.iter().zip(&self.values) {
            if let Role::Element { lane, .. } = *role {
                self.numeric_lanes[lane] &= is_numeric(value);
            }
        }
    }

    fn find_role(&self, slot: Slot) -> Role {
        let (coord, writers) = (self.coord(slot), self.writers[slot]);
        let traffic = || {
            keys_at(coord)
                .into_iter()
                .filter_map(|(line, index)| Some((line, self.traffic.get(&line)?, index)))
        };
        if coord == Coord::ORIGIN {
            Role::Origin
        } else if let Some((lane, index)) = DeclaredLane::owner(&self.lanes, coord) {
            Role::Element { lane, index }
        } else if writers.by_code.is_some() {
            Role::Open(writers.by_code)
        } else if writers.by_value.is_some() {
            if self.body(slot).is_none() || writers.surely {
                Role::Register
            } else {
                Role::Open(writers.by_value)
            }
        } else {
            let is_written = |traffic: &Traffic, index| {
                covers(traffic.written.as_ref(), index) || covers(traffic.rewritten.as_ref(), index)
            };
            let is_exposed = traffic().any(|(line, traffic, index)| match self.source(slot) {
                Source::Empty => is_written(traffic, index),
                Source::Literal(_) => line.is_some() && is_written(traffic, index),
                Source::Code(_) => false,
            });
            if is_exposed { Role::Open(None) } else { Role::Fixed }
        }
    }

    /// The lines that are addressed as arrays, those that are read first: they get the cells where two lanes cross.
    fn choose_lanes(&self) -> Vec<DeclaredLane> {
        let arrays = self.traffic.iter().filter(|(_, traffic)| traffic.rewritten.is_none());
        let mut arrays: Vec<(Line, &Traffic)> =
            arrays.filter_map(|(line, traffic)| Some(((*line)?, traffic))).collect();
        arrays.sort_by_key(|(_, traffic)| traffic.read.is_none());
        let lanes = arrays.into_iter().take(MAX_LANES);
        lanes
            .map(|(line, traffic)| DeclaredLane { line, reserved: self.reserved(line, traffic) })
            .collect()
    }

    /// The stretch of a line that holds its code, and the slots that no computed address reaches.
    fn reserved(&self, line: Line, traffic: &Traffic) -> Option<RangeInclusive<i64>> {
        let on_line =
            (0..self.len()).filter_map(|slot| Some((slot, line.index_of(self.coord(slot))?)));
        let reserved = on_line.filter(|&(slot, index)| {
            let is_reached =
                covers(traffic.read.as_ref(), index) || covers(traffic.written.as_ref(), index);
            let writers = self.writers[slot];
            self.coord(slot) != Coord::ORIGIN
                && (self.body(slot).is_some()
                    || writers.by_code.is_some()
                    || (!is_reached && writers.by_value.is_some()))
        });
        reserved.map(|(_, index)| index..=index).reduce(|a, b| places::hull(&a, &b))
    }
}
