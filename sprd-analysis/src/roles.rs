//! Who can write where, and so what each cell is to compiled code.

use std::ops::RangeInclusive;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::{Coord, Line, Rectangle};
use sprd_runtime::grid::DeclaredLane;

use crate::Analysis;
use crate::facts::ComputedAccesses;
use crate::ir::{Slot, Source};
use crate::places;

/// Each address is tried against each lane, so there are only a few.
const MAX_LANES: usize = 32;

/// What a slot is once start-up is over, and the cells that run only once are gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It keeps what the source has there: code, a literal or nothing.
    Fixed,
    /// It holds a value that S stores by constant address, or until then its [formula](Analysis::starts_as_formula).
    Register,
    /// It is an element of an array, at this index of this lane.
    Element { lane: usize, index: i64 },
    /// It is one of the values that addresses reach in which both halves vary.
    InArea,
    /// Its content is known only at run time, because of this writer if it is one in particular.
    Open(Option<Slot>),
    /// The origin, which is empty.
    Origin,
}

/// An S cell and an F cell that may write one slot by its own address.
#[derive(Clone, Copy, Debug, Default)]
pub struct Writers {
    pub by_value: Option<Slot>,
    pub by_code: Option<Slot>,
}

impl Analysis {
    pub(crate) fn assign_roles(&mut self) {
        self.writers = self.find_writers();
        self.lanes = self.choose_lanes();
        for lane in &self.lanes {
            let fields = self.find_fields(lane);
            if let (Some(on_line), Some(reserved)) =
                (self.whole_run.computed.get_mut(&Some(lane.line)), &lane.reserved)
            {
                on_line.reserved.extend(reserved);
                on_line.fields = fields;
            }
        }
        self.whole_run.squares = self.find_squares();
        self.roles = (0..self.len()).map(|slot| self.find_role(slot)).collect();
        for slot in self.find_area_cells() {
            self.roles[slot] = Role::InArea;
        }
    }

    /// Whether a register may still have the source's formula when start-up is over.
    pub fn starts_as_formula(&self, slot: Slot) -> bool {
        self.role(slot) == Role::Register
            && self.body(slot).is_some()
            && !self.is_stored_at_start(slot)
    }

    fn find_writers(&self) -> Vec<Writers> {
        let mut writers = vec![Writers::default(); self.len()];
        for setter in 0..self.sources.len() {
            let Some(body) = self.body(setter) else { continue };
            for slot in self.slots_written_by(setter) {
                match (body.marker, self.switches.get(&slot)) {
                    (Marker::Formula, Some(switch)) => {
                        switch.parts.clone().for_each(|part| writers[part].by_value = Some(setter));
                    }
                    (Marker::Formula, None) => writers[slot].by_code = Some(setter),
                    _ => writers[slot].by_value = Some(setter),
                }
            }
        }
        writers
    }

    fn find_role(&self, slot: Slot) -> Role {
        let coord = self.coord(slot);
        let Writers { by_value, by_code } = self.writers[slot];
        if self.is_switched(slot) {
            return Role::Fixed;
        }
        if self.slots.part(slot).is_some() {
            return Role::Register;
        }
        if coord == Coord::ORIGIN {
            return Role::Origin;
        }
        if let Some((lane, index)) = DeclaredLane::owner(&self.lanes, coord) {
            return Role::Element { lane, index };
        }
        if by_code.is_some() {
            return Role::Open(by_code);
        }
        if by_value.is_some() {
            let is_setter = self.is_setter(slot) && !self.is_stored_at_start(slot);
            return if is_setter { Role::Open(by_value) } else { Role::Register };
        }
        let mut entries = self.whole_run.computed_at(coord);
        let is_exposed = entries.any(|(line, on_line, index)| match self.source(slot) {
            Source::Empty => on_line.writes_at(index),
            Source::Literal(_) => line.is_some() && on_line.writes_at(index),
            Source::Code(_) => false,
        });
        if is_exposed { Role::Open(None) } else { Role::Fixed }
    }

    /// The lines that are addressed as arrays.
    ///
    /// Where two cross, the first gets the cell. So those that reserve nothing come first, and among them those that are read.
    fn choose_lanes(&self) -> Vec<DeclaredLane> {
        let mut arrays = Vec::new();
        for (line, on_line) in &self.whole_run.computed {
            if let Some(line) = *line
                && on_line.rewritten.is_empty()
            {
                arrays.push((line, on_line));
            }
        }
        arrays.sort_by_key(|(_, on_line)| on_line.read.is_empty());
        arrays.truncate(MAX_LANES);
        let code = (0..self.sources.len()).filter(|&slot| self.body(slot).is_some());
        let program = Rectangle::around(code.map(|slot| self.coord(slot)).chain([Coord::ORIGIN]));
        let declare = |(line, on_line)| DeclaredLane {
            line,
            reserved: self.reserved(line, on_line, program),
        };
        let mut lanes: Vec<DeclaredLane> = arrays.into_iter().map(declare).collect();
        lanes.sort_by_key(|lane| lane.reserved.is_some());
        lanes
    }

    /// The stretch of a line that holds its code, and the registers that are no elements. `program` holds the origin and all the code.
    fn reserved(
        &self,
        line: Line,
        on_line: &ComputedAccesses,
        program: Option<Rectangle>,
    ) -> Option<RangeInclusive<i64>> {
        let mut cells = Vec::new();
        for (slot, &coord) in self.slots.coords().iter().enumerate() {
            cells.extend(
                line.index_of(coord).filter(|_| coord != Coord::ORIGIN).map(|index| (slot, index)),
            );
        }
        let is_code =
            |slot: Slot| self.body(slot).is_some() || self.writers[slot].by_code.is_some();
        // Nothing bounds a stack's pointer, so a stack seems to cover the part of the program that is on its line.
        let passes_program =
            on_line.is_long_array() && cells.iter().any(|&(slot, _)| is_code(slot));
        let is_register = |slot: Slot, index: i64| {
            let is_amid_code =
                passes_program && program.is_some_and(|it| it.contains(line.at(index)));
            // A computed write alone is likely to fill in settings, and so to be a part of start-up.
            self.writers[slot].by_value.is_some() && (is_amid_code || !on_line.read.contains(index))
        };
        let reserved =
            cells.into_iter().filter(|&(slot, index)| is_code(slot) || is_register(slot, index));
        reserved.map(|(_, index)| index..=index).reduce(|a, b| places::hull(&a, &b))
    }
}
