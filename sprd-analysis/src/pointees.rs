//! The cells that a program names, and also reaches by computed address.
//!
//! An address without bounds seems to cover much of the program. So it takes some evidence that it is aimed at a cell.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use sprd_runtime::coord::{Coord, Line};
use sprd_runtime::grid::DeclaredLane;
use sprd_runtime::value::Kind;

use crate::facts::MAX_CASES;
use crate::ir::{Slot, Source};
use crate::places::Region;
use crate::reach::Areas;
use crate::{Analysis, Role};

impl Analysis {
    /// The registers and literals that addresses in these regions are likely to lead to, if they are few.
    pub fn pointees(&self, regions: &[Region]) -> BTreeSet<Coord> {
        let mut slots = Vec::new();
        for region in regions {
            match region {
                Region::Point(coord) => slots.extend(self.slots.at(*coord)),
                Region::Span(line, _) => {
                    let fields =
                        self.computed_on(Some(*line)).into_iter().flat_map(|it| &it.fields);
                    slots.extend(fields.filter(|&&slot| region.contains(self.coord(slot))));
                }
                Region::Area(_) => {}
            }
        }
        slots.retain(|&slot| self.is_variable(slot));
        let mut pointees: BTreeSet<Coord> = slots.iter().map(|&slot| self.coord(slot)).collect();
        // Beside an array, the origin is more likely to be the first value of a pointer that is yet to be set.
        if regions.iter().all(|region| region.point().is_some())
            && regions.contains(&Region::Point(Coord::ORIGIN))
        {
            pointees.insert(Coord::ORIGIN);
        }
        if pointees.len() > MAX_CASES { BTreeSet::new() } else { pointees }
    }

    fn is_variable(&self, slot: Slot) -> bool {
        match self.role(slot) {
            Role::Register => true,
            Role::Fixed => matches!(self.source(slot), Source::Literal(_)),
            _ => false,
        }
    }

    /// The slots that a lane leaves to the program, but that the writes along its line are aimed at.
    pub(crate) fn find_fields(&self, lane: &DeclaredLane) -> BTreeSet<Slot> {
        let on_line = &self.whole_run.computed[&Some(lane.line)];
        let (Some(reserved), Some(written)) = (&lane.reserved, on_line.written.indices()) else {
            return BTreeSet::new();
        };
        let mut fields = if on_line.is_long_array() {
            self.like_literals_at_ends(lane.line, written)
        } else {
            let is_register = |&slot: &Slot| self.writers(slot).by_value.is_some();
            let is_covered = |&slot: &Slot| self.is_within(slot, lane.line, written);
            (0..self.len()).filter(is_register).filter(is_covered).collect()
        };
        fields
            .retain(|&slot| self.body(slot).is_none() && self.is_within(slot, lane.line, reserved));
        fields
    }

    fn is_within(&self, slot: Slot, line: Line, indices: &RangeInclusive<i64>) -> bool {
        let index = line.index_of(self.coord(slot));
        self.slots.part(slot).is_none() && index.is_some_and(|index| indices.contains(&index))
    }

    /// An array that starts at a literal is likely to be a record: that literal, and the next ones of its kind.
    fn like_literals_at_ends(&self, line: Line, indices: &RangeInclusive<i64>) -> BTreeSet<Slot> {
        let literal_at = |index: i64| -> Option<(Slot, Kind)> {
            let slot = self.slots.at(line.at(index)).filter(|_| indices.contains(&index))?;
            let Source::Literal(value) = self.source(slot) else { return None };
            Some((slot, value.kind()))
        };
        let mut literals = BTreeSet::new();
        for (end, step) in [(*indices.start(), 1), (*indices.end(), -1)] {
            let Some((_, first_kind)) = literal_at(end) else { continue };
            for distance in 0..MAX_CASES as i64 {
                match literal_at(end + distance * step) {
                    Some((slot, kind)) if kind == first_kind => _ = literals.insert(slot),
                    _ => break,
                }
            }
        }
        literals
    }

    /// The few slots that are named by constant address, in each written area that holds no code.
    pub(crate) fn find_squares(&self) -> BTreeSet<Slot> {
        let mut squares = BTreeSet::new();
        if !self.has_area() {
            return squares;
        }
        let mut boards = Areas::written(&self.whole_run.accesses);
        boards.remove_those_with(Coord::ORIGIN);
        for slot in 0..self.len() {
            if self.body(slot).is_some() || self.writers(slot).by_code.is_some() {
                boards.remove_those_with(self.coord(slot));
            }
        }
        let is_read = self.constant_reads();
        for board in boards.iter() {
            let is_square = |&slot: &Slot| {
                (is_read[slot] || self.writers(slot).by_value.is_some())
                    && board.contains(self.coord(slot))
                    && DeclaredLane::owner(&self.lanes, self.coord(slot)).is_none()
            };
            // More are likely to be those of a filled-down block, whose loops cannot use the area.
            let named: Vec<Slot> = (0..self.len()).filter(is_square).take(MAX_CASES + 1).collect();
            if named.len() <= MAX_CASES {
                squares.extend(named);
            }
        }
        squares
    }
}
