//! Loads and stores: the location that an address leads to, and the value there.

use sprd_analysis::ir::Slot;
use sprd_analysis::types::{Absence, Type};
use sprd_analysis::{Role, Source};
use sprd_runtime::compiled::{Assumption, Holds, Reason};
use sprd_runtime::coord::{Axis, Coord, Line};
use sprd_runtime::grid::DeclaredLane;

use super::Lowering;
use crate::dag::{Access, Element, Node, NodeType, Op};
use crate::demand::Producer;
use crate::effects::{Action, Effect, Effects};
use crate::guard::Guard;
use crate::index::LaneId;
use crate::interval::Interval;
use crate::location::{Field, Location};
use crate::representation::{Form, Numeric, Representation};
use crate::symbol::Symbol;

/// One of the things that a tuple is, as an address.
pub(super) struct Alternative {
    /// This holds for exactly one alternative.
    pub(super) when: Node,
    pub(super) is_coordinate: Node,
    pub(super) coord: [Node; 2],
    /// For a lane it is on that line, though perhaps at a place that the lane does not hold.
    pub(super) location: Location,
}

/// Addresses.
impl Lowering<'_> {
    pub(super) fn alternatives(&mut self, tuple: [Node; 2]) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        for (when, tuple) in self.dag.cases(tuple) {
            self.demands.demand(&tuple);
            let [(x, x_fits), (y, y_fits)] =
                tuple.map(|component| self.dag.exact_whole(component, Interval::EXACT));
            alternatives.push(Alternative {
                when,
                is_coordinate: self.dag.and(x_fits.condition, y_fits.condition),
                coord: [x, y],
                location: self.locate([x, y]),
            });
        }
        alternatives
    }

    fn locate(&self, coord: [Node; 2]) -> Location {
        let [x, y] = coord.map(|component| self.dag.as_whole(component));
        if let (Some(x), Some(y)) = (x, y) {
            let coord = Coord { x, y };
            if coord == Coord::ORIGIN {
                return Location::Output;
            }
            if let Some(slot) = self.analysis.slots().at(coord)
                && !matches!(self.analysis.role(slot), Role::Element { .. })
            {
                return Location::Cell(slot);
            }
        }
        let is_on = |lane: &DeclaredLane| {
            Some(lane.line.number) == if lane.line.axis == Axis::Row { y } else { x }
        };
        match self.analysis.lanes().iter().position(is_on) {
            Some(lane) => Location::Lane(lane.into()),
            None => Location::Grid,
        }
    }

    pub(super) fn lane(&self, lane: LaneId) -> &DeclaredLane {
        &self.analysis.lanes()[usize::from(lane)]
    }

    pub(super) fn line_of(&self, location: Location) -> Option<Line> {
        if let Location::Lane(lane) = location { Some(self.lane(lane).line) } else { None }
    }

    /// The component of a coordinate that varies along a lane.
    pub(super) fn index_on(&self, lane: LaneId, coord: [Node; 2]) -> Node {
        coord[self.lane(lane).line.axis as usize]
    }

    pub(super) fn coord_on(&mut self, lane: LaneId, index: Node) -> [Node; 2] {
        let line = self.lane(lane).line;
        let mut coord = [self.dag.whole(line.number); 2];
        coord[line.axis as usize] = index;
        coord
    }

    /// Whether an index is in the stretch of a lane's line where slots keep their own values.
    pub(super) fn is_reserved(&mut self, lane: LaneId, index: Node) -> Node {
        let Some(stretch) = &self.lane(lane).reserved else { return Node::FALSE };
        self.dag.is_within(index, Interval::new(*stretch.start(), *stretch.end()))
    }

    /// Whether an index is where another lane crosses, and takes the cell from this one.
    pub(super) fn is_crossed(&mut self, lane: LaneId, index: Node) -> Node {
        let lanes = self.analysis.lanes();
        let line = self.lane(lane).line;
        let mut is_crossed = Node::FALSE;
        for other in lanes.iter().filter(|other| other.line.axis != line.axis) {
            let crossing = other.line.number;
            let coord = line.at(crossing);
            let is_own = DeclaredLane::owner(lanes, coord) == Some((lane.into(), crossing));
            if coord != Coord::ORIGIN && !is_own {
                let is_there = self.dag.is_within(index, Interval::exactly(crossing));
                is_crossed = self.dag.or(is_crossed, is_there);
            }
        }
        is_crossed
    }
}

/// Values.
impl Lowering<'_> {
    pub(super) fn load_register(&mut self, slot: Slot) -> Symbol {
        let may_be_empty = matches!(self.analysis.source(slot), Source::Empty)
            && !self.analysis.is_stored_at_start(slot);
        let assumption =
            if may_be_empty { Assumption::RegisterOrEmpty } else { Assumption::Register };
        self.assumptions.slots.insert(slot, assumption);
        self.load(Location::Cell(slot), &[])
    }

    /// The value in a register or a pool.
    pub(super) fn load(&mut self, location: Location, address: &[Node]) -> Symbol {
        let symbol = self.load_as(self.selection.representation(location), location, address);
        self.note_convertible(Producer::Location(location), symbol);
        symbol
    }

    pub(super) fn load_as(
        &mut self,
        representation: Representation,
        location: Location,
        address: &[Node],
    ) -> Symbol {
        let mut load = |field: Field| {
            let access = Access { location, representation, field };
            match access.numeric().and_then(Numeric::interval).and_then(Interval::constant) {
                Some(constant) => self.dag.whole(constant),
                None => self.dag.make(Op::Load(access), address),
            }
        };
        let form = match representation.form {
            Form::Nothing => return Symbol::NONE,
            Form::Number(_) => Form::Number(load(Field::All)),
            Form::Tuple(_) => Form::Tuple([0, 1].map(|axis| load(Field::Component(axis)))),
            Form::Text(()) => Form::Text(load(Field::All)),
            Form::Boxed(()) => Form::Boxed(load(Field::All)),
        };
        let present = if representation.is_optional { load(Field::Present) } else { Node::TRUE };
        Symbol { present, ..Symbol::of(form) }
    }

    /// The value at an index of a lane. `expected` is for one that holds more than numbers.
    pub(super) fn load_from_lane(
        &mut self,
        lane: LaneId,
        index: Node,
        expected: &Type,
        effects: &mut Effects,
    ) -> Symbol {
        let location = Location::Lane(lane);
        if self.selection.element(location) == Some(Element::Letter) {
            return self.look_up(location, Element::Letter, &[index], effects);
        }
        let (ty, holds) = match self.selection.representation(location).form {
            Form::Number(Numeric::Whole(_)) => (NodeType::MaybeWhole, Holds::Wholes),
            Form::Number(_) | Form::Nothing => (NodeType::MaybeReal, Holds::Numbers),
            _ => {
                let value = self.dag.make(Op::LaneValue(lane), &[index]);
                return self.expect(value, &expected.clone().or_none(Absence::Often), effects);
            }
        };
        self.assumptions.lanes.insert(lane, holds);
        let symbol = self.dag.found(Op::Find(lane, ty), &[index]);
        self.note_convertible(Producer::Location(location), symbol);
        symbol
    }

    /// An element of a lane or the grid. That it is one is checked at once, since a formula there might take input.
    pub(super) fn look_up(
        &mut self,
        location: Location,
        element: Element,
        address: &[Node],
        effects: &mut Effects,
    ) -> Symbol {
        let attempt = self.dag.make(Op::LookUp(location, element), address);
        let has_succeeded = self.dag.make(Op::Succeeded, &[attempt]);
        self.check(Guard::new(has_succeeded, Reason::Address), effects);
        let found = self.dag.found(Op::Outcome, &[attempt]);
        if element != Element::Letter {
            self.note_convertible(Producer::Location(location), found);
            return found;
        }
        let code = self.dag.make(Op::Assume(Interval::CODE_POINT), found.form.numbers());
        Symbol { form: Form::Text(self.dag.make(Op::Letter, &[code])), ..found }
    }

    pub(super) fn load_from_grid(
        &mut self,
        coord: [Node; 2],
        expected: &Type,
        effects: &mut Effects,
    ) -> Symbol {
        let value = self.fetch(Op::ReadAt, &coord, effects);
        self.expect(value, expected, effects)
    }

    /// Has the runtime give a boxed value.
    pub(super) fn fetch(&mut self, op: Op, operands: &[Node], effects: &mut Effects) -> Node {
        let node = self.dag.make(op, operands);
        let action = Action::Fetch { node, is_ahead: false };
        effects.push(&mut self.dag, Effect { when: Node::TRUE, action, cell: self.cell });
        node
    }

    /// Unboxes a value if the analysis expects one kind. That is checked at once, since a string could pass a limit.
    pub(super) fn expect(&mut self, value: Node, expected: &Type, effects: &mut Effects) -> Symbol {
        let boxed = Symbol::of(Form::Boxed(value));
        let Some(kind) = expected.sole_kind() else { return boxed };
        let mut narrow = self.dag.narrowed(boxed, kind);
        if !self.selection.expects_none(expected) {
            narrow.guard = Guard::new(narrow.present, Reason::GivesOtherType);
            narrow.present = Node::TRUE;
        }
        self.check(narrow.guard, effects);
        let components = expected.components().into_iter().flatten();
        let mut ranges = expected.number.into_iter().chain(components);
        let is_whole = ranges.all(|range| self.selection.expects_whole(range));
        self.speculate(Symbol { guard: Guard::NONE, ..narrow }, is_whole)
    }

    /// A value as a register or a pool stores it.
    pub(super) fn stored_form(&mut self, location: Location, value: Symbol) -> Symbol {
        self.note_stored(location, value);
        self.dag.convert_to(value, self.selection.representation(location))
    }

    pub(super) fn note_stored(&mut self, location: Location, value: Symbol) {
        let location = location.pool().map_or(location, Location::Pool);
        for (position, &number) in value.form.numbers().iter().enumerate() {
            self.demands.add_input((Producer::Location(location), position), number);
        }
    }
}
