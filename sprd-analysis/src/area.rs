//! The *area*: the stored values that addresses reach in which both halves vary.
//!
//! Such an address may lead anywhere. So the analysis names the few rectangles that hold the program's other cells, and
//! compiled code only has to tell whether an address is in those.

use sprd_runtime::coord::{Axis, Coord, Line, Rectangle};
use sprd_runtime::value::Kind;

use crate::ir::{Instruction, Slot, Source};
use crate::{Analysis, Role};

/// Fewer literals than this are not taken for a table.
const MIN_TABLE: usize = 9;
/// With more constant targets than this, their setters need a loop, and a loop writes only registers.
const MAX_TARGETS: usize = 64;

impl Analysis {
    /// Whether computed reads in two dimensions are likely to find only stored values.
    pub fn has_area(&self) -> bool {
        let Some(area) = self.computed_on(None).filter(|area| area.rewritten.is_empty()) else {
            return false;
        };
        if !area.written.is_empty() {
            return true;
        }
        let is_read = self.constant_reads();
        let unread = || (0..self.len()).filter(|&slot| !is_read[slot] && !self.is_setter(slot));
        let literals = unread().filter(|&slot| matches!(self.source(slot), Source::Literal(_)));
        literals.count() >= MIN_TABLE && unread().all(|slot| self.body(slot).is_none())
    }

    /// Rectangles that hold all but the area: the slots, and the rows and the columns that are used as arrays.
    pub fn reserved_rectangles(&self) -> Vec<Rectangle> {
        let is_reserved =
            |&slot: &Slot| !matches!(self.role(slot), Role::InArea | Role::Element { .. });
        let slots = (0..self.len()).filter(is_reserved).map(|slot| self.coord(slot));
        let mut rectangles = Vec::from_iter(Rectangle::around(slots.chain([Coord::ORIGIN])));
        for axis in [Axis::Row, Axis::Column] {
            let lines = self.whole_run.computed.keys().flatten().filter(|line| line.axis == axis);
            let ends = lines.flat_map(|line| [line.at(-Coord::MAX), line.at(Coord::MAX)]);
            rectangles.extend(Rectangle::around(ends));
        }
        rectangles
    }

    /// Whether a row or column is written but is no lane, so that the runtime keeps its values with the area's.
    pub fn has_lines_in_tiles(&self) -> bool {
        let is_lane = |line: Line| self.lanes.iter().any(|lane| lane.line == line);
        self.whole_run.computed.iter().any(|(line, on_line)| {
            let is_written = !on_line.written.is_empty() || !on_line.rewritten.is_empty();
            is_written && line.is_some_and(|line| !is_lane(line))
        })
    }

    /// The slots that no address is to lead to: the parts of switches, and the cells of the area that no instruction names.
    ///
    /// `original` is the analysis without switches, from which the functions of the cells are made.
    pub fn unlisted_slots(&self, original: &Analysis) -> Vec<Slot> {
        let mut is_named = vec![false; self.len()];
        for body in self.sources.iter().chain(&original.sources).filter_map(Source::body) {
            for slot in body.instructions.iter().filter_map(Instruction::slot) {
                is_named[slot] = true;
            }
        }
        let is_unlisted = |&slot: &Slot| {
            self.slots.part(slot).is_some() || (self.role(slot) == Role::InArea && !is_named[slot])
        };
        (0..self.len()).filter(is_unlisted).collect()
    }

    /// The slots that serve as neither a register nor a constant, and hold what the area does.
    pub(crate) fn find_area_cells(&self) -> Vec<Slot> {
        if !self.has_area() {
            return Vec::new();
        }
        let is_read = self.constant_reads();
        let stored = self.whole_run.stored_on(None);
        let is_written = stored.kinds().next().is_some();
        let fits = |slot: Slot| {
            let mut kinds = self.value(slot).kinds();
            !is_written || kinds.all(|kind| kind == Kind::None || stored.may_be(kind))
        };
        let is_in_area = |&slot: &Slot| match (self.role(slot), self.source(slot)) {
            (_, Source::Code(_))
            | (Role::Element { .. } | Role::Origin | Role::Open(Some(_)), _) => false,
            _ if self.whole_run.squares.contains(&slot) => true,
            _ if self.slots.part(slot).is_some() || !fits(slot) => false,
            (Role::Open(None), Source::Empty) => true,
            _ => !is_read[slot],
        };
        let mut cells: Vec<Slot> = (0..self.len()).filter(is_in_area).collect();
        let is_target = |slot: Slot| self.role(slot) == Role::Register;
        if cells.iter().filter(|&&slot| is_target(slot)).count() > MAX_TARGETS {
            cells.retain(|&slot| !is_target(slot));
        }
        cells
    }

    /// Whether each slot is read by an address that is one of a few constants.
    pub(crate) fn constant_reads(&self) -> Vec<bool> {
        let mut is_read = vec![false; self.len()];
        for read in (0..self.sources.len()).flat_map(|slot| self.reads(slot)) {
            is_read[read] = true;
        }
        is_read
    }
}
